//! Decodes each sound once, when an instrument first needs it, and at the end those that none did.

use super::library::Library;
use crate::base::mac_options::Dialect;
use crate::base::problem::Result;
use crate::import::mac::read::packing::unpack;
use crate::import::mac::read::resources::{Resource, SOUND_TYPES};
use crate::import::mac::read::sound::Sound;
use crate::import::sources::{Sources, file_name};
use crate::import::summary::Choice;
use std::collections::{BTreeSet, HashMap};

/// The rate that Beatnik takes a sound to have, unless its instrument says otherwise.
pub const BEATNIK_HZ: f64 = 22_050.0;
/// No channel plays slower, so a lower rate can only be an unfilled field.
const LOWEST_HZ: f64 = 256.0;
/// Shorter loops, in frames, stand for no loop.
const SHORTEST_CLASSIC_LOOP: usize = 100;
const SHORTEST_BEATNIK_LOOP: usize = 20;

pub struct NamedSound {
    /// Of its WAV, with no extension.
    pub file_stem: String,
    /// In mono.
    pub sound: Sound,
}

#[derive(Default)]
pub struct Sounds {
    /// `None` for one that cannot be used.
    by_id: HashMap<i16, Option<NamedSound>>,
}

impl Sounds {
    /// Warns, the first time, if the sound cannot be used.
    pub fn get(
        &mut self,
        library: &Library,
        sources: &mut Sources,
        id: i16,
    ) -> Option<&NamedSound> {
        let entry = self.by_id.entry(id).or_insert_with(|| match load(library, sources, id) {
            Ok(sound) => Some(sound),
            Err(problem) => {
                let cause = problem.message();
                sources.warn(format!("sound {id} is left out with its zones: {cause}"));
                None
            }
        });
        entry.as_ref()
    }

    /// Writes a WAV of each sound of the own file that has not been asked for, and counts them.
    pub fn write_unused(&self, library: &Library, sources: &mut Sources) -> Result<usize> {
        let file = library.own_file();
        let ids = SOUND_TYPES.iter().flat_map(|tag| file.of(tag)).map(|resource| resource.id);
        let is_used = |id| i16::try_from(id).is_ok_and(|id| self.by_id.contains_key(&id));
        let unused: BTreeSet<_> = ids.filter(|&id| !is_used(id)).collect();
        let mut written = 0;
        for resource in unused.into_iter().filter_map(|id| file.find(&SOUND_TYPES, id)) {
            let id = resource.id;
            let mut sound = match decode(resource, sources) {
                Ok(sound) => sound,
                Err(problem) => {
                    sources.warn(format!("sound {id} is left out: {}", problem.message()));
                    continue;
                }
            };
            sound.audio.looped = has_a_loop(&sound, library.dialect()).then_some(sound.looped);
            let path = format!("waves/{}.wav", file_name(id, &resource.name));
            sources.add(&path, sound.audio.to_wav())?;
            let choice = Choice {
                made: "sounds that no instrument plays are written as WAVs, in no bank".into(),
                way_to_change: "to use one, name it in bank text or in the .sarc",
            };
            sources.chose(choice, path);
            written += 1;
        }
        Ok(written)
    }

    /// Whether sounds have been asked for, and none could be used.
    pub fn all_failed(&self) -> bool {
        !self.by_id.is_empty() && self.by_id.values().all(Option::is_none)
    }
}

fn load(library: &Library, sources: &mut Sources, id: i16) -> Result<NamedSound> {
    let resource = library.find(&SOUND_TYPES, id.into()).ok_or("it is missing")?;
    let mut sound = decode(resource, sources)?;
    if sound.audio.channels.len() > 1 {
        sources.approximate("stereo sounds are mixed down", format!("sound {id}"));
        sound.audio = sound.audio.into_mono().into();
    }
    Ok(NamedSound { file_stem: file_name(id, &resource.name), sound })
}

fn decode(resource: &Resource, sources: &mut Sources) -> Result<Sound> {
    let mut sound = Sound::read(&unpack(resource)?)?;
    if sound.audio.rate < LOWEST_HZ {
        let change = "sounds with no usable rate are given 22,050 Hz";
        sources.approximate(change, format!("sound {}", resource.id));
        sound.audio.rate = BEATNIK_HZ;
    }
    Ok(sound)
}

pub fn has_a_loop(sound: &Sound, dialect: Dialect) -> bool {
    let looped = &sound.looped;
    let counts = match dialect {
        Dialect::Classic => looped.start != 0 && looped.len() >= SHORTEST_CLASSIC_LOOP,
        Dialect::Beatnik => looped.len() >= SHORTEST_BEATNIK_LOOP,
    };
    counts && looped.end <= sound.audio.frames()
}
