//! Damaged input, from fixed seeds: no panic, and no tick without an end.

#[path = "../../../fuzz/exercise.rs"]
mod exercise;

use crate::classic::{Fixture, fork, wrappers};
use crate::rig::Rig;
use crate::soundfont::{LOOPED, font};
use crate::support::*;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use septet::*;

const RICH: &str = "@INSTLIST\n0 : INSTRUMENT, _I\nA = 1 : DRUM_SET, _D\n{1} : KEY_SPLIT, _K\n@MIDI_MAP\nDRUMS, 0 : A\n@DRUM_SET\n_D =\ncn5 : ADPCM, \"w\", , 9, 9, 9, 9\n\
    @KEY_SPLIT\n_K =\n(1 << 6) : PSG, DUTY_1_8, , 1, 2, 3, DISABLE, 4\n@INSTRUMENT\n_I =\nENVELOPE LINE 90% 9ms, SUSTAIN DECAY 1s, LAST 0% 20ms\nWHEEL VIBRATO\n\
    MODULATOR PAN, SINE 9 50ms, LINE 100% 9ms\nCURVE KEY, START, 0 : 4, 99 : 9\nCURVE VELOCITY, DECAY_TIME, 9 : 50%\nPITCH_TABLE 9ms, 1st, LOOP 2st\nDETUNE 9ct\n\
    AT_NOTE_OFF LEAVE_LOOP\nFIT_OCTAVES\nFILTER COMB, 9%, 9%, 9\nMODULATOR FILTER_AMOUNT, RAMP 9% 20ms\nFILTER_BUDGET 1KiB\nZONE 50, 61 : PCM8, \"w\"\nMODIFIER SLEW, 3";
const SEQUENCE: &str = "#define N (2 * 3)\n#if defined N\nalloctrack 3\n#endif\nopentrack 1, B\nA: loop_start 2\ncn4_r 99, 1, N\nloop_end\ncall _c\njump A\n_c: porta 9\nret\n\
    B: tieon\nmod_depth 99\nprg_r 0, 2\ncn5 99, 3\ndivvar 1, -3\ncmp_lt 1, 0\ntempo_if 999\nsweep_pitch_v 1\njump B";
const DEFINITION: &str = "@WAVEARC\nW : TEXT, \"l\", s\n@BANK\nB : TEXT, \"b\", W\n@PLAYER\nP : 2, 0, 0xFF\n@SEQ\nQ : TEXT, \"s\", B, 99, 64, 64, P\n\
    @STRM_PLAYER\nM : MONO, 4\n@STRM\nS : ADPCM, \"w\", 99, 64, M, LOOP 3\n@GROUP\nG :\nQ, sb\nW\n";

fn rich_archive() -> Vec<u8> {
    let (wave, effects) = (
        sine(440.0, 8000.0, 64, Some(8..48)).to_wav(),
        "@SEQ_TABLE\n0 : A, 0\n@SEQ_DATA\nA: cn4 9, 9",
    );
    let sources = [
        ("w", &wave[..]),
        ("l", b"w"),
        ("b", RICH.as_bytes()),
        ("s", SEQUENCE.as_bytes()),
        ("e", effects.as_bytes()),
    ];
    archive(&format!("{DEFINITION}@SEQARC\nE : TEXT, \"e\""), &sources)
}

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
        std::fs::read_dir(xtask::path("fuzz/regressions").join(parser)).into_iter().flatten();
    samples.extend(regressions.map(|entry| std::fs::read(entry.unwrap().path()).unwrap()));
    samples
}

fn for_damaged_copies(sample: &[u8], cases: u32, test: impl Fn(&[u8])) {
    let value =
        prop_oneof![any::<u8>(), prop::sample::select(&[0, 1, 127, 128, 255, b'9', b'\n'][..])];
    let damage = (
        prop::collection::vec((any::<Index>(), value), 0..6),
        prop::option::weighted(0.1, any::<Index>()),
    );
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        max_shrink_iters: 50,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&damage, |(changes, cut)| {
        let mut bytes = sample.to_vec();
        changes.into_iter().for_each(|(place, value)| *place.get_mut(&mut bytes) = value);
        test(&bytes[..cut.map_or(bytes.len(), |cut| cut.index(bytes.len()))]);
        Ok(())
    });
    assert!(outcome.is_ok(), "{outcome:?}");
}

#[test]
fn every_parser_survives() {
    for (name, exercise) in exercise::ALL {
        for (number, sample) in samples(name).into_iter().enumerate() {
            exercise(&sample);
            for_damaged_copies(&sample, if name == "engine" { 1500 } else { 150 }, exercise);
            // The fuzzer starts from these.
            septet_tools::write_files(&[(
                xtask::path(&format!("target/corpus/{name}/{number}")),
                sample,
            )])
            .unwrap();
        }
    }
}

#[test]
fn the_client_and_the_driver_survive_damaged_archives() {
    for_damaged_copies(&rich_archive(), 500, |mut bytes| {
        let rig = Rig::new();
        let mut sound = rig.client(40_000);
        sound.start().unwrap();
        if sound.mount_reader(&mut bytes).is_ok() {
            let items: [Item; 4] = [
                GroupId(0).into(),
                SequenceId(0).into(),
                SequenceArchiveId(0).into(),
                WaveArchiveId(0).into(),
            ];
            items.into_iter().for_each(|item| _ = sound.load(item));
            let sources: [Source; 4] = [
                SequenceId(0).into(),
                EffectId(SequenceArchiveId(0), 0).into(),
                StreamId(0).into(),
                WaveId(WaveArchiveId(0), 0).into(),
            ];
            sources.into_iter().for_each(|source| _ = sound.play(source));
            rig.run(0.1, || _ = sound.update());
        }
        sound.unmount().unwrap();
        assert_eq!(sound.memory_used(), 0);
    });
}
