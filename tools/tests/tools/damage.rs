//! Each parser accepts its intact samples, and neither panics nor hangs on damaged copies of them.

#[path = "../../../fuzz/exercise.rs"]
mod exercise;

use crate::classic::{Fixture, fork, wrappers};
use crate::modules::busy_module;
use crate::soundfont::seeds;
use exercise::{Outcome, TARGETS};
use testkit::modules::Kind;
use testkit::samples::{DEFINITION, RICH, SEQUENCE, for_damaged_copies, rich_archive};
use testkit::support::*;

/// Sound files for a target.
fn samples(target: &str) -> Vec<Vec<u8>> {
    match target {
        "bank" => vec![RICH.into()],
        "sequence" => vec![SEQUENCE.into()],
        "effects" => vec![effects_text().into()],
        "definition" => vec![DEFINITION.into()],
        "midi" => vec![midi_song()],
        "wave" => sound_files(),
        "engine" | "sdat" => archives(),
        "mac" => macintosh_files(),
        "soundfont" => vec![seeds::sf2()],
        "sf3" => vec![seeds::sf3()],
        "dls" => vec![seeds::dls()],
        "rmid" => vec![seeds::song_with_bank()],
        "mod" => vec![busy_module(Kind::Mod)],
        "s3m" => vec![busy_module(Kind::S3m)],
        "xm" => vec![busy_module(Kind::Xm)],
        "it" => vec![busy_module(Kind::It)],
        "elf" => vec![elf_program()],
        _ => panic!("the target `{target}` has no samples"),
    }
}

/// What has once broken a target.
fn regressions(target: &str) -> Vec<Vec<u8>> {
    let Ok(entries) = testkit::path("fuzz/regressions").join(target).read_dir() else {
        return Vec::new();
    };
    entries.map(|entry| std::fs::read(entry.unwrap().path()).unwrap()).collect()
}

#[test]
fn every_intact_sample_is_accepted_and_heard() {
    for target in TARGETS {
        let wanted = if target.name == "elf" { Outcome::Accepted } else { Outcome::Heard };
        for (number, sample) in samples(target.name).into_iter().enumerate() {
            assert_eq!((target.exercise)(&sample), wanted, "sample {number} of `{}`", target.name);
            // The fuzzer starts from these.
            let seed = testkit::path(&format!("target/corpus/{}/{number}", target.name));
            septet_tools::write_files(&[(seed, sample)]).unwrap();
        }
    }
}

#[test]
fn every_parser_survives_damage_and_refuses_some_of_it() {
    for target in TARGETS {
        // Archives reach the console unchecked, so the engine gets the most.
        let cases = if target.name == "engine" { 1500 } else { 150 };
        let refusals = std::cell::Cell::new(0);
        let exercise = |bytes: &[u8]| {
            if (target.exercise)(bytes) == Outcome::Refused {
                refusals.set(refusals.get() + 1);
            }
        };
        for sample in [samples(target.name), regressions(target.name)].concat() {
            (target.exercise)(&sample);
            for_damaged_copies(&sample, cases, exercise);
        }
        assert!(refusals.get() > 0, "`{}` took every damaged copy", target.name);
    }
}

fn effects_text() -> String {
    format!("@SEQ_TABLE\nE = 0 : Go, B, 99, 64, 64, 0\n@SEQ_DATA\nGo:\n{SEQUENCE}")
}

fn midi_song() -> Vec<u8> {
    let loop_marker = b"\xFF\x06\x01[";
    let tempo = &[0xFF, 0x51, 3, 7, 0, 0];
    let metre = &[0xFF, 0x58, 4, 3, 2, 0, 0];
    let command = b"\xFF\x01\x10text_all: pan 99";
    let pedal = &[0xB0, 64, 127];
    let bend = &[0xE0, 1, 2];
    midi(&[
        &[(0, loop_marker), (0, tempo), (0, metre), (9, command)],
        &[(0, pedal), (1, &[0x90, 60, 99]), (40, &[60, 0]), (41, bend)],
    ])
}

fn sound_files() -> Vec<Vec<u8>> {
    let folder = Folder::new(&[("looped.wav", &sine(440.0, 8000.0, 160, Some(3..160)).to_wav())]);
    let mut files = vec![folder.read("looped.wav")];
    let forms = [
        "out.aiff",
        "-e ima-adpcm out.wav",
        "-e ms-adpcm -c 2 out.wav",
        "--comment LOOPSTART=20 out.flac",
    ];
    for form in forms {
        folder
            .run(testkit::install::program("sox", None).unwrap(), &format!("-R looped.wav {form}"));
        files.push(folder.read(form.rsplit(' ').next().unwrap()));
    }
    files
}

fn archives() -> Vec<Vec<u8>> {
    vec![rich_archive(), song(&format!("@INSTLIST\n0 : NOISE, , {GATE}"), SEQUENCE)]
}

fn macintosh_files() -> Vec<Vec<u8>> {
    let bare = fork(&Fixture::new().resources());
    wrappers(&bare).into_iter().chain([bare]).collect()
}

/// An ARM program of one segment of one word.
fn elf_program() -> Vec<u8> {
    const MAIN_RAM: u32 = 0x0200_0000;
    let identity = b"\x7FELF\x01\x01\x01\0\0\0\0\0\0\0\0\0\x02\0\x28\0";
    let header = [1, MAIN_RAM, 52, 0, 0, 0x20_0034, 1, 0];
    let segment = [1, 84, MAIN_RAM, MAIN_RAM, 4, 4, 5, 4];
    let words = header.into_iter().chain(segment).chain([0]);
    identity.iter().copied().chain(words.flat_map(u32::to_le_bytes)).collect()
}
