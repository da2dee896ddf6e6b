//! The rules that a file is read by: its dialect, and whether its templates or its engine decide.

use super::read::inst::{Flag, Inst};
use super::read::resources::{Resources, SOUND_TYPES};
use crate::base::mac_options::{Dialect, MacOptions};
use crate::import::sources::Sources;
use crate::import::summary::Choice;

/// A field that the resource templates describe, and that an original engine ignores.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Disputed {
    PercussionProgram,
    LeadForAll,
    ScaleLead,
    Remaps,
    Modifier,
    NotPolyphonic,
    Tremolo,
}

impl Disputed {
    fn name(self) -> &'static str {
        match self {
            Self::PercussionProgram => "the percussion program",
            Self::LeadForAll => "the flag that gives every note to the lead instrument",
            Self::ScaleLead => "the flag that lets velocity scale the lead instrument",
            Self::Remaps => "the list of remapped programs",
            Self::Modifier => "the sound modifier",
            Self::NotPolyphonic => "the flag that lets a note cut the last on its key",
            Self::Tremolo => "the tremolo list",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Rules {
    pub dialect: Dialect,
    /// Disputed fields do what their templates say.
    pub follows_templates: bool,
}

impl Rules {
    /// A song and its bank are read alike, so a sign of Beatnik in either counts for both.
    pub fn choose(files: &[Resources], options: MacOptions, sources: &mut Sources) -> Self {
        let dialect = options.dialect.unwrap_or_else(|| detect_dialect(files, sources));
        Self { dialect, follows_templates: !options.original_engine }
    }

    /// Says whether to apply a field that would change the sound, and puts that in the summary.
    pub fn settle(self, field: Disputed, subject: &str, sources: &mut Sources) -> bool {
        let name = field.name();
        let choice = if self.follows_templates {
            Choice {
                made: format!("{name} does what its template says; the original engine ignores it"),
                way_to_change: "--original-engine ignores it too",
            }
        } else {
            Choice {
                made: format!("{name} is ignored, as by the original engine"),
                way_to_change: "without --original-engine it does what its template says",
            }
        };
        sources.chose(choice, subject);
        self.follows_templates
    }
}

fn detect_dialect(files: &[Resources], sources: &mut Sources) -> Dialect {
    if files.iter().any(has_beatnik_resources) {
        return Dialect::Beatnik;
    }
    let mut in_doubt = Vec::new();
    for resource in files.iter().flat_map(|file| file.of(b"INST")) {
        let Ok(inst) = Inst::read(&resource.bytes) else { continue };
        if is_only_beatniks(&inst, files) {
            return Dialect::Beatnik;
        }
        if !inst.splits.is_empty() && (inst.has(Flag::A01) || inst.has(Flag::B08)) {
            in_doubt.push(resource.id);
        }
    }
    for id in in_doubt {
        let choice = Choice {
            made: "it is read as classic SoundMusicSys, but Beatnik would pick other splits".into(),
            way_to_change: "state which it is with --dialect classic or --dialect beatnik",
        };
        sources.chose(choice, format!("INST {id}"));
    }
    Dialect::Classic
}

fn has_beatnik_resources(file: &Resources) -> bool {
    const LAYOUT_OFFSET: usize = 6;
    const RMF_LAYOUT: u8 = 1;
    file.is_irez()
        || file.has_any(&[b"BANK", b"VERS", b"ALIS"])
        || file.of(b"SONG").any(|song| song.bytes.get(LAYOUT_OFFSET) == Some(&RMF_LAYOUT))
}

/// Whether it has a field that would mean nothing to the classic driver.
fn is_only_beatniks(inst: &Inst, files: &[Resources]) -> bool {
    let has_beatnik_flag = [Flag::Extended, Flag::OwnRate, Flag::Hold].map(|flag| inst.has(flag));
    inst.pan != 0
        || has_beatnik_flag.contains(&true)
        || (inst.has(Flag::B08) && has_roots_for_parameters(inst, files))
}

/// With B 0x08, classic splits name instruments. With no splits, or with one that can only name a
/// sound, the flag must be Beatnik's.
fn has_roots_for_parameters(inst: &Inst, files: &[Resources]) -> bool {
    let exists =
        |tags: &[_], id: i16| files.iter().any(|file| file.find(tags, id.into()).is_some());
    if inst.splits.is_empty() {
        let [root, _] = inst.whole.parameters;
        return (1..=127).contains(&root) && !inst.has(Flag::Modify);
    }
    let names_only_a_sound = |id| exists(&SOUND_TYPES, id) && !exists(&[b"INST"], id);
    inst.splits.iter().any(|split| names_only_a_sound(split.sound))
}
