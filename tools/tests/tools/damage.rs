//! Damaged input, from fixed seeds: no panic, and no tick without an end.

#[path = "../../../fuzz/exercise.rs"]
mod exercise;

use crate::classic::{Fixture, fork, wrappers};
use crate::soundfont::{LOOPED, font};
use testkit::samples::{DEFINITION, RICH, SEQUENCE, for_damaged_copies, rich_archive};
use testkit::support::*;

/// Sound files for each parser, then whatever has once broken it.
fn samples(parser: &str) -> Vec<Vec<u8>> {
    let mac = fork(&Fixture::new().resources());
    let mut samples = match parser {
        "bank" => vec![RICH.into()],
        "sequence" => vec![SEQUENCE.into()],
        "effects" => vec![format!("@SEQ_TABLE\nE = 0 : Go, B, 99, 64, 64, 0\n@SEQ_DATA\nGo:\n{SEQUENCE}").into()],
        "definition" => vec![DEFINITION.into()],
        "midi" => vec![midi(&[&[(0, b"\xFF\x06\x01["), (0, &[0xFF, 0x51, 3, 7, 0, 0]), (0, &[0xFF, 0x58, 4, 3, 2, 0, 0]), (9, b"\xFF\x01\x10text_all: pan 99")], &[(0, &[0xB0, 64, 127]), (1, &[0x90, 60, 9]), (40, &[60, 0]), (41, &[0xE0, 1, 2])]])],
        "wave" => vec![sine(440.0, 8000.0, 40, Some(3..40)).to_wav(), b"FORM\0\0\0\0AIFFCOMM\0\0\0\x12\0\x01\0\0\0\x04\0\x08\x40\x0C\xFA\0\0\0\0\0\0\0SSND\0\0\0\x0C\0\0\0\0\0\0\0\0abcd".into()],
        "engine" | "sdat" => vec![rich_archive(), song(&format!("@INSTLIST\n0 : NOISE, , {GATE}"), SEQUENCE)],
        "mac" => wrappers(&mac).into_iter().chain([mac]).collect(),
        "soundfont" => vec![font(&[(0, 0, &[&[(41, 0)]])], &[&[&[(8, 9000), (11, 999), (35, 1), (36, 1), (37, 99), (6, 9), (43, 0x3C3C)], &LOOPED]])],
        _ => vec![[&b"\x7FELF\x01\x01\x01\0\0\0\0\0\0\0\0\0\x02\0\x28\0"[..], bytemuck::cast_slice(&[1u32, 1 << 25, 52, 0, 0, 0x20_0034, 1, 0, 1, 84, 1 << 25, 1 << 25, 4, 4, 5, 4, 0])].concat()],
    };
    let regressions =
        std::fs::read_dir(testkit::path("fuzz/regressions").join(parser)).into_iter().flatten();
    samples.extend(regressions.map(|entry| std::fs::read(entry.unwrap().path()).unwrap()));
    samples
}

#[test]
fn every_parser_survives() {
    for (name, exercise) in exercise::ALL {
        for (number, sample) in samples(name).into_iter().enumerate() {
            exercise(&sample);
            for_damaged_copies(&sample, if name == "engine" { 1500 } else { 150 }, exercise);
            // The fuzzer starts from these.
            septet_tools::write_files(&[(
                testkit::path(&format!("target/corpus/{name}/{number}")),
                sample,
            )])
            .unwrap();
        }
    }
}
