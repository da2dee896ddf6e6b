//! Sources that use every feature, and damaged copies of a sample.

use crate::support::{GATE, archive, sine};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use septet_tools::Audio;
pub const RICH: &str = "@INSTLIST\n0 : INSTRUMENT, _I\nA = 1 : DRUM_SET, _D\n{1} : KEY_SPLIT, _K\n@MIDI_MAP\nDRUMS, 0 : A\n@DRUM_SET\n_D =\ncn5 : ADPCM, \"w\", , 9, 9, 9, 9\n\
    @KEY_SPLIT\n_K =\n(1 << 6) : PSG, DUTY_1_8, , 1, 2, 3, DISABLE, 4\n@INSTRUMENT\n_I =\nENVELOPE LINE 90% 9ms, SUSTAIN DECAY 1s, LAST 0% 20ms\nWHEEL VIBRATO\n\
    MODULATOR PAN, SINE 9 50ms, LINE 100% 9ms\nCURVE KEY, START, 0 : 4, 99 : 9\nCURVE VELOCITY, DECAY_TIME, 9 : 50%\nPITCH_TABLE 9ms, 1st, LOOP 2st\nDETUNE 9ct\n\
    AT_NOTE_OFF LEAVE_LOOP\nFIT_OCTAVES\nFILTER COMB, 9%, 9%, 9\nMODULATOR FILTER_AMOUNT, RAMP 9% 20ms\nFILTER_BUDGET 1KiB\nZONE 50, 61 : PCM8, \"w\"\nMODIFIER SLEW, 3";
pub const SEQUENCE: &str = "#define N (2 * 3)\n#if defined N\nalloctrack 3\n#endif\nopentrack 1, B\nA: loop_start 2\ncn4_r 99, 1, N\nloop_end\ncall _c\njump A\n_c: porta 9\nret\n\
    B: tieon\nmod_depth 99\nprg_r 0, 2\ncn5 99, 3\ndivvar 1, -3\ncmp_lt 1, 0\ntempo_if 999\nsweep_pitch_v 1\njump B";
pub const DEFINITION: &str = "@WAVEARC\nW : TEXT, \"l\", s\n@BANK\nB : TEXT, \"b\", W\n@PLAYER\nP : 2, 0, 0xFF\n@SEQ\nQ : TEXT, \"s\", B, 99, 64, 64, P\n\
    @STRM_PLAYER\nM : MONO, 4\n@STRM\nS : ADPCM, \"w\", 99, 64, M, LOOP 3\n@GROUP\nG :\nQ, sb\nW\n";

pub fn rich_archive() -> Vec<u8> {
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

pub fn for_damaged_copies(sample: &[u8], cases: u32, test: impl Fn(&[u8])) {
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

/// Sequence 0, effect 0, wave 0, program 0 and stream 0 all play 440 Hz for ever.
pub fn sounds() -> Vec<u8> {
    let definition = "@WAVEARC\nW : AUTO\n@BANK\nB : TEXT, \"b.bnk\", W\n@PLAYER\nMANY : 16\nTWO : 2\n@SEQ\n0 : TEXT, \"tone\", B\n1 : TEXT, \"duet\", B\n\
        2 : TEXT, \"short\", B\n3 : TEXT, \"tone\", B, 127, 64, 64, TWO\n4 : TEXT, \"wide\", B\n@SEQARC\nE : TEXT, \"e.mus\"\n\
        @STRM_PLAYER\nP : MONO, 6\n@STRM\nS : PCM16, \"sine.wav\", 127, 64, P";
    let duet = "alloctrack 3\nopentrack 1, High\nLow: addvar 1, 1\nan4 127, 96\ncue 7\nwait 96\njump Low\nHigh: en5 127, 192\njump High";
    archive(
        definition,
        &[
            ("b.bnk", format!("@INSTLIST\n0 : PCM16, \"sine.wav\", an4, {GATE}").as_bytes()),
            ("tone", b"A: an4 127, 9600\njump A"),
            ("duet", duet.as_bytes()),
            ("short", b"setvar_v 3, 16\nan4 127, 24\nfin"),
            ("wide", b"alloctrack 3\nopentrack 1, A\nA: wait 48\njump A"),
            ("e.mus", b"@SEQ_TABLE\n0 : A, 0\n@SEQ_DATA\nA: an4 127, 9600\njump A"),
        ],
    )
}

/// Two sides that never repeat and are never silent.
pub fn wandering(frames: usize, looped: Option<std::ops::Range<usize>>) -> Vec<u8> {
    let side = |speed: f64| {
        crate::signal::synthesise(MIXER_RATE, frames, |time| {
            0.4 + 0.3 * (speed * time * (1.0 + time)).sin()
        })
        .channels
        .remove(0)
    };
    Audio::new(vec![side(2000.0), side(3100.0)], MIXER_RATE, looped).to_wav()
}

/// At this rate each sample is one of the mixer's.
pub const MIXER_RATE: f64 = 32728.0;
