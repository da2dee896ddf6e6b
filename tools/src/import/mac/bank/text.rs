//! Writes a whole bank: its programs, its kits, and the instruments that they name.

use super::instrument::Instruments;
use super::library::Library;
use super::sounds::Sounds;
use crate::bank::shape::Shape;
use crate::base::problem::Result;
use crate::import::bank_text::{Zone, instrument_text};
use crate::import::mac::programs::{FIRST_KIT, Played};
use crate::import::mac::read::song::Song;
use crate::import::sources::Sources;
use crate::text::identifier;
use std::collections::{BTreeMap, BTreeSet};

/// The text of a bank that holds `wanted`, as they sound in `song`.
pub fn bank_text(
    library: &Library,
    sounds: &mut Sounds,
    sources: &mut Sources,
    wanted: &BTreeSet<Played>,
    song: &Song,
) -> Result<String> {
    let mut instruments = Instruments::new(library, sounds, sources, song);
    let mut programs = Programs::default();
    let mut missing = BTreeSet::new();
    for &played in wanted {
        let Some(resource) = library.instrument(played.id) else {
            missing.insert(played.id);
            programs.add_silent(played);
            continue;
        };
        match instruments.add(resource)? {
            Some(label) => programs.add(played, &resource.name, &label),
            None => programs.add_silent(played),
        }
    }
    let instruments = instruments.into_text();
    if sounds.all_failed() && library.has_sounds() {
        return Err("none of its sounds can be used".into());
    }
    if !missing.is_empty() {
        let ids: Vec<_> = missing.iter().map(u16::to_string).collect();
        let ids = ids.join(", ");
        let hint =
            if library.has_a_bank() { "" } else { "; name the bank that has them with --bank" };
        sources
            .warn(format!("these instruments are missing, so their notes are silent: {ids}{hint}"));
    }
    Ok(programs.into_text(&instruments))
}

#[derive(Default)]
struct Programs {
    /// The lines of `@INSTLIST` for single instruments.
    lines: String,
    /// The keys of each bank's kit.
    kits: BTreeMap<u16, Vec<Zone>>,
}

impl Programs {
    fn add(&mut self, played: Played, name: &str, instrument_label: &str) {
        let tone = format!("INSTRUMENT, {instrument_label}");
        if played.in_kit {
            let zone = Zone { range: played.key()..=played.key(), tone, shape: None };
            self.kits.entry(played.bank()).or_default().push(zone);
        } else {
            let label = identifier(&format!("PRG {} {name}", played.id));
            self.lines += &format!("{label} = {} : {tone}\n", played.id);
        }
    }

    /// Left undefined, it would fall back to a program of MIDI's first bank.
    fn add_silent(&mut self, played: Played) {
        if played.in_kit {
            self.kits.entry(played.bank()).or_default();
        } else {
            self.lines += &format!("{} : NULL\n", played.id);
        }
    }

    fn into_text(self, instruments: &str) -> String {
        let mut lines = self.lines;
        let mut kits = String::new();
        for (bank, zones) in self.kits {
            let program = FIRST_KIT + bank;
            if zones.is_empty() {
                lines += &format!("{program} : NULL\n");
            } else {
                lines += &format!("PRG_KIT_{bank} = {program} : INSTRUMENT, _KIT_{bank}\n");
                kits += &instrument_text(&format!("_KIT_{bank}"), &Shape::default(), &zones);
            }
        }
        format!("@PATH \"waves\"\n\n@INSTLIST\n{lines}\n@INSTRUMENT\n{instruments}{kits}")
    }
}
