//! Writes the bank text and the WAVs for a set of instruments.

use super::container::Resources;
use super::inst::{Inst, Split, flag};
use super::song::Song;
use super::sound::{self, Sound};
use super::{Dialect, FIRST_KIT, SOUND_TYPES, beatnik, classic, packing};
use crate::bank::shape::{Scaled, Shape, SplitBy};
use crate::base::binary::Fields;
use crate::base::problem::Result;
use crate::import::sources::{Sources, Zone, comment, file_name, instrument_text};
use crate::text::{identifier, key_name};
use crate::wave::record::coding_name;
use septet::format::wave::Coding;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::RangeInclusive;
use std::rc::Rc;

const CLASSIC_HZ: f64 = 22_254.5;
const BEATNIK_HZ: f64 = 22_050.0;

/// The files in which things are looked up, the song's own first.
pub struct Library<'a> {
    files: &'a [Resources],
    dialect: Dialect,
    aliases: Vec<(u32, u32)>,
    /// Each with its file's name, or `None` if it cannot be used.
    sounds: HashMap<i16, Option<Rc<(String, Sound)>>>,
}

impl<'a> Library<'a> {
    pub fn new(files: &'a [Resources], dialect: Dialect) -> Self {
        let pairs = files.iter().flat_map(|file| file.of(b"ALIS")).flat_map(|(_, table)| {
            let mut fields = Fields::big(table.bytes.get(4..).unwrap_or(&[]), "");
            (0..fields.u32().unwrap_or(0).min(4096))
                .map_while(move |_| fields.u32().ok().zip(fields.u32().ok()))
        });
        Self { files, dialect, aliases: pairs.collect(), sounds: HashMap::new() }
    }

    /// The instruments of the first file, each by itself and drums also in their kits.
    pub fn own_instruments(&self) -> BTreeSet<(u16, bool)> {
        let aliased =
            self.aliases.iter().map(|alias| alias.0 as i32).filter(|_| self.files.len() == 1);
        let ids = self.files[0]
            .of(b"INST")
            .map(|(id, _)| id)
            .chain(aliased)
            .filter_map(|id| u16::try_from(id).ok());
        let is_drum = |id: u16| self.dialect == Dialect::Beatnik && id % 256 >= 128 && id < 768;
        ids.filter(|&id| id < FIRST_KIT).flat_map(|id| [(id, false), (id, is_drum(id))]).collect()
    }

    fn resolve(&self, asked: u16) -> Option<i32> {
        let exists = |id: &i32| self.files.iter().any(|file| file.find(&[b"INST"], *id).is_some());
        let find = |id: u16| {
            let alias = self
                .aliases
                .iter()
                .find(|alias| alias.0 == u32::from(id))
                .map(|alias| alias.1 as i32);
            alias.filter(exists).or(Some(id.into()).filter(exists))
        };
        find(asked).or_else(|| find(asked % 256).filter(|_| self.dialect == Dialect::Beatnik))
    }

    /// The text of a bank that holds `wanted`, each an id and whether it is played as part of a kit.
    pub fn bank_text(
        &mut self,
        sources: &mut Sources,
        wanted: &BTreeSet<(u16, bool)>,
        song: &Song,
    ) -> Result<String> {
        let (mut programs, mut kits, mut texts) =
            (String::new(), BTreeMap::<u16, Vec<Zone>>::new(), BTreeMap::new());
        let mut missing = Vec::new();
        for &(asked, in_kit) in wanted {
            let id = self.resolve(asked);
            missing.extend(id.is_none().then(|| asked.to_string()));
            let label = id
                .map(|id| self.instrument(sources, id, song, &mut texts, true))
                .transpose()?
                .flatten();
            let Some((id, label)) = id.zip(label) else {
                // Left undefined, it would fall back to a program of MIDI's first bank.
                if in_kit {
                    kits.entry(asked / 256).or_default();
                } else {
                    programs += &format!("{asked} : NULL\n");
                }
                continue;
            };
            let tone = format!("INSTRUMENT, {label}");
            if in_kit {
                let key = (asked % 128) as u8;
                kits.entry(asked / 256).or_default().push(Zone {
                    range: key..=key,
                    tone,
                    shape: None,
                });
            } else {
                programs += &format!(
                    "{} = {asked} : {tone}\n",
                    identifier(&format!("PRG {asked} {}", self.name(id)))
                );
            }
        }
        missing.dedup();
        if !self.sounds.is_empty()
            && self.sounds.values().all(Option::is_none)
            && self
                .files
                .iter()
                .any(|file| SOUND_TYPES.iter().any(|tag| file.of(tag).next().is_some()))
        {
            return Err("none of its sounds can be used".into());
        }
        if !missing.is_empty() {
            let hint = if self.files.len() == 1 {
                "; name the bank that has them with --bank"
            } else {
                ""
            };
            sources.warn(format!(
                "these instruments are missing, so their notes are silent: {}{hint}",
                missing.join(", ")
            ));
        }
        let mut instruments: String = texts.into_values().flatten().map(|(_, text)| text).collect();
        for (bank, zones) in kits {
            if zones.is_empty() {
                programs += &format!("{} : NULL\n", FIRST_KIT + bank);
                continue;
            }
            programs +=
                &format!("PRG_KIT_{bank} = {} : INSTRUMENT, _KIT_{bank}\n", FIRST_KIT + bank);
            instruments += &instrument_text(&format!("_KIT_{bank}"), &Shape::default(), &zones);
        }
        Ok(format!("@PATH \"waves\"\n\n@INSTLIST\n{programs}\n@INSTRUMENT\n{instruments}"))
    }

    fn name(&self, id: i32) -> &'a str {
        self.files
            .iter()
            .find_map(|file| file.find(&[b"INST"], id))
            .map_or("", |(_, resource)| &resource.name)
    }

    /// Adds an instrument's label and text to `texts`, and returns the label unless it is silent.
    fn instrument(
        &mut self,
        sources: &mut Sources,
        id: i32,
        song: &Song,
        texts: &mut BTreeMap<i32, Option<(String, String)>>,
        may_borrow: bool,
    ) -> Result<Option<String>> {
        let (name, subject) = (self.name(id), format!("INST {id}"));
        let resource = self.files.iter().find_map(|file| file.find(&[b"INST"], id));
        let inst = resource
            .ok_or("it is missing".into())
            .and_then(|(_, resource)| Inst::read(&resource.bytes))
            .and_then(|inst| {
                let borrows = self.dialect == Dialect::Classic
                    && inst.has(flag::CLASSIC_SPLITS_NAME_INSTS)
                    && !inst.splits.is_empty();
                if borrows && !may_borrow {
                    Err("a split names it, and its own splits name instruments too".into())
                } else {
                    Ok((inst, borrows))
                }
            });
        let Ok((inst, borrows)) = inst.inspect_err(|problem| {
            sources.warn(format!("{subject} is left out: {}", problem.message()))
        }) else {
            return Ok(None);
        };
        if let Some(known) = texts.get(&id) {
            return Ok(known.as_ref().map(|(label, _)| label.clone()));
        }
        let mut approximate = |change| sources.approximate(change, &subject);
        let (whole, shape, fewest_splits) = match self.dialect {
            Dialect::Classic => (classic::choosing(&inst), classic::shape(&inst, song), 1),
            Dialect::Beatnik => (Shape::default(), beatnik::shape(&inst, &mut approximate), 2),
        };
        let changes = [
            (
                inst.is_untidy,
                "units that end early or are damaged are used as far as they can be read",
            ),
            (inst.has(flag::INTERPOLATE), super::NO_INTERPOLATION),
            (
                self.dialect == Dialect::Beatnik && inst.has(flag::BEATNIK_NO_REVERB),
                "the console's reverb cannot leave an instrument out",
            ),
            (shape.detune != 0.0, "random detuning moves in steps of 1.6 cents"),
        ];
        changes.into_iter().filter(|change| change.0).for_each(|(_, change)| approximate(change));
        let mut zones = Vec::new();
        for split in if inst.splits.len() < fewest_splits {
            std::slice::from_ref(&inst.whole)
        } else {
            &inst.splits[..inst.splits.len().min(128)]
        } {
            let Some(range) = self.range(&inst, split, &whole, inst.splits.len() < fewest_splits)
            else {
                continue;
            };
            zones.extend(if borrows {
                let label = self.instrument(sources, split.sound.into(), song, texts, false)?;
                label.map(|label| Zone { range, tone: format!("INSTRUMENT, {label}"), shape: None })
            } else {
                self.zone(sources, &subject, (&inst, split), range, shape.clone())?
            });
        }
        let label = format!("_{}", identifier(&format!("INST {} {name}", file_name(id, ""))));
        let credits = ["Copyright: ", "Author: "]
            .iter()
            .zip(&inst.credits)
            .map(|(topic, text)| comment(topic, text));
        let text = comment("", name)
            + &credits.collect::<String>()
            + &instrument_text(&label, &whole, &zones);
        texts.insert(id, (!zones.is_empty()).then(|| (label.clone(), text)));
        Ok((!zones.is_empty()).then_some(label))
    }

    /// A split's range is of the key after the instrument's root has shifted it.
    fn range(
        &self,
        inst: &Inst,
        split: &Split,
        whole: &Shape,
        is_only: bool,
    ) -> Option<RangeInclusive<u8>> {
        let shift = if whole.split_by == SplitBy::Key { inst.shift } else { 0 };
        let is_open =
            |end: u8, edge: u8| is_only || (self.dialect == Dialect::Classic && end == edge);
        let low = if is_open(split.low, 0) { 0 } else { (i32::from(split.low) + shift).max(0) };
        let high =
            if is_open(split.high, 127) { 127 } else { (i32::from(split.high) + shift).min(127) };
        (low <= high).then_some(low as u8..=high as u8)
    }

    fn zone(
        &mut self,
        sources: &mut Sources,
        subject: &str,
        (inst, split): (&Inst, &Split),
        range: RangeInclusive<u8>,
        mut shape: Shape,
    ) -> Result<Option<Zone>> {
        let Some(loaded) = self.sound(sources, split.sound) else { return Ok(None) };
        let ((name, sound), mut root) = (&*loaded, i32::from(loaded.1.root));
        let (base_hz, is_loop) = if self.dialect == Dialect::Classic {
            shape.modifier = classic::modifier(inst, split).unwrap_or_else(|id| {
                sources.warn(format!(
                    "{subject} uses the unknown sound modifier SMOD {id}, and plays without it"
                ));
                None
            });
            (CLASSIC_HZ, sound.looped.start != 0 && sound.looped.len() >= 100)
        } else {
            if inst.has(flag::BEATNIK_ROOT_AND_VOLUME) {
                let [own_root, percent] = split.parameters;
                root = own_root.into();
                shape.gain += if percent == 0 {
                    0.0
                } else {
                    20.0 * (f64::from(percent.max(1)) / 100.0).log10()
                };
            }
            (
                if inst.has(flag::OWN_RATE) { sound.audio.rate } else { BEATNIK_HZ },
                sound.looped.len() >= 20,
            )
        };
        let is_loop = is_loop && sound.looped.end <= sound.audio.frames();
        let file = format!(
            "{name}{}.wav",
            if is_loop && inst.has(flag::IGNORE_LOOP) { "_once" } else { "" }
        );
        if !sources.has(&format!("waves/{file}")) {
            let mut audio = sound.audio.clone();
            audio.looped = (is_loop && !inst.has(flag::IGNORE_LOOP)).then(|| sound.looped.clone());
            sources.add(&format!("waves/{file}"), audio.to_wav())?;
        }
        // Whole semitones go into the original key, as far as it reaches.
        let tune = 12.0 * (base_hz / sound.audio.rate.round()).log2();
        let natural = f64::from(root + inst.shift) - tune;
        let key = natural.round().clamp(0.0, 127.0);
        shape.tune = if shape.fixed_pitch { tune } else { key - natural };
        let coding = match sound.coding {
            _ if shape.curves.iter().any(|curve| curve.scaled == Scaled::Start) => Coding::Pcm16,
            _ if shape.filter.is_some() => Coding::Adpcm,
            own => own,
        };
        Ok(Some(Zone {
            range,
            tone: format!("{}, \"{file}\", {}", coding_name(coding), key_name(key as u8)),
            shape: Some(shape),
        }))
    }

    fn sound(&mut self, sources: &mut Sources, id: i16) -> Option<Rc<(String, Sound)>> {
        if let Some(known) = self.sounds.get(&id) {
            return known.clone();
        }
        let mut load = || {
            let found = self.files.iter().find_map(|file| file.find(&SOUND_TYPES, id.into()));
            let (tag, resource) = found.ok_or("it is missing")?;
            let mut sound = sound::decode(&packing::unpack(tag, &resource.bytes)?)?;
            sound.audio.rate = if sound.audio.rate < 256.0 { BEATNIK_HZ } else { sound.audio.rate };
            if sound.audio.channels.len() > 1 {
                sources.approximate("stereo sounds are mixed down", format!("sound {id}"));
                sound.audio = sound.audio.into_mono().into();
            }
            Result::<_>::Ok(Rc::new((file_name(id, &resource.name), sound)))
        };
        let loaded = load().inspect_err(|problem| {
            sources.warn(format!("sound {id} is left out with its zones: {}", problem.message()))
        });
        self.sounds.entry(id).or_insert(loaded.ok()).clone()
    }
}
