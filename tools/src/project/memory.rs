//! Warns of sounds that could never be loaded.

use crate::base::binary::Words;
use crate::base::{Job, Problem};
use crate::sdat::catalogue::{Catalogue, effect_numbers, kind_name};
use septet::format::archive::Kind;
use septet::format::bank::Bank;
use septet::format::sequence;
use septet::format::wave::record_range;
use std::collections::{BTreeMap, BTreeSet};

/// Of the console's 4 MiB, a small game keeps half of one for its program and its pictures.
const MOST_BYTES: usize = 7 << 19;

/// A sequence, or a sequence archive, must be in memory with its banks and their waves. So must a
/// bank by itself, for the game to play its notes. Streams are read as they play.
pub fn warn_of_large_sounds(job: &Job, sdat: &[u8]) {
    if sdat.len() <= MOST_BYTES {
        return;
    }
    let Ok(catalogue) = Catalogue::new(sdat) else { return };
    let directory = catalogue.directory();
    let banks: BTreeMap<_, _> =
        directory.numbers(Kind::Bank).map(|bank| (bank, bank_bytes(catalogue, bank))).collect();
    let warn = |kind, number, bytes| {
        let name = catalogue.name(kind, number).unwrap_or(number.to_string());
        job.warn(too_large(&format!("the {} `{name}`", kind_name(kind)), bytes));
    };
    // A bank that is too large by itself is named once, and not for each of its songs.
    for (&number, &bytes) in banks.iter().filter(|(_, bytes)| **bytes > MOST_BYTES) {
        warn(Kind::Bank, number, bytes);
    }
    for kind in [Kind::Sequence, Kind::SequenceArchive] {
        for number in directory.numbers(kind) {
            let own_bytes = catalogue.file(kind, number).map_or(0, <[u8]>::len);
            let its_banks = banks_of(catalogue, kind, number);
            let largest = its_banks.iter().filter_map(|bank| banks.get(bank)).max().unwrap_or(&0);
            if *largest <= MOST_BYTES && own_bytes + largest > MOST_BYTES {
                warn(kind, number, own_bytes + largest);
            }
        }
    }
}

fn too_large(subject: &str, bytes: usize) -> Problem {
    let mebibytes = bytes as f64 / f64::from(1 << 20);
    Problem::new(format!(
        "{subject} needs {bytes} bytes ({mebibytes:.1} MiB) of memory at once with its waves, \
         and a DS has 4 MiB for the whole game"
    ))
    .help("lower its waves with --budget or ADPCM, split the bank, or make long sounds streams")
}

fn banks_of(catalogue: Catalogue, kind: Kind, number: u16) -> BTreeSet<u16> {
    if kind == Kind::Sequence {
        return catalogue
            .directory()
            .sequence(number)
            .iter()
            .map(|playback| playback.bank)
            .collect();
    }
    let ssar = catalogue.file(kind, number).unwrap_or(&[]);
    let entries = effect_numbers(ssar).filter_map(|entry| sequence::entry(ssar, entry));
    entries.map(|entry| entry.playback.bank).collect()
}

/// With its wave archives, or of those that load wave by wave, with the waves that it names.
fn bank_bytes(catalogue: Catalogue, number: u16) -> usize {
    let directory = catalogue.directory();
    let sbnk = Words::new(catalogue.file(Kind::Bank, number).unwrap_or(&[]));
    let archives = directory.wave_archives(number).unwrap_or_default();
    let mut named_waves = BTreeMap::<u16, BTreeSet<u16>>::new();
    Bank(sbnk.bytes()).for_each_wave_tone(|tone| {
        if let Some(&Some(archive)) = archives.get(usize::from(tone.group)) {
            named_waves.entry(archive).or_default().insert(tone.wave);
        }
    });
    let mut bytes = sbnk.bytes().len();
    for archive in BTreeSet::from_iter(archives.into_iter().flatten()) {
        let swar = catalogue.file(Kind::WaveArchive, archive).unwrap_or(&[]);
        if directory.loads_individually(archive) {
            let swar = Words::new(swar);
            let waves = named_waves.remove(&archive).unwrap_or_default().into_iter();
            let ranges = waves
                .filter_map(|wave| record_range(swar.bytes(), swar.bytes().len() as u32, wave));
            bytes += ranges.map(|range| range.len()).sum::<usize>();
        } else {
            bytes += swar.len();
        }
    }
    bytes
}
