//! Sources that use every feature, archives that many tests play, and damaged copies of a sample.

use crate::signal::{sine, synthesise};
use crate::support::{GATE, archive};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use septet_tools::Audio;
use std::ops::Range;

/// At this rate each sample is one of the mixer's.
pub const MIXER_RATE: f64 = 32728.0;

/// A bank of every kind of program, on the wave `w`.
pub const RICH: &str = r#"@INSTLIST
0 : INSTRUMENT, _I
A = 1 : DRUM_SET, _D
{1} : KEY_SPLIT, _K
@MIDI_MAP
DRUMS, 0 : A
@DRUM_SET
_D =
cn5 : ADPCM, "w", , 9, 9, 9, 9
@KEY_SPLIT
_K =
(1 << 6) : PSG, DUTY_1_8, , 1, 2, 3, DISABLE, 4
@INSTRUMENT
_I =
ENVELOPE LINE 90% 9ms, SUSTAIN DECAY 1s, LAST 0% 20ms
WHEEL VIBRATO
MODULATOR PAN, SINE 9 50ms, LINE 100% 9ms
CURVE KEY, START, 0 : 4, 99 : 9
CURVE VELOCITY, DECAY_TIME, 9 : 50%
PITCH_TABLE 9ms, 1st, LOOP 2st
DETUNE 9ct
AT_NOTE_OFF LEAVE_LOOP
FIT_OCTAVES
FILTER COMB, 9%, 9%, 9
MODULATOR FILTER_AMOUNT, RAMP 9% 20ms
FILTER_BUDGET 1KiB
ZONE 50, 61 : PCM8, "w"
MODIFIER SLEW, 3"#;

/// A text sequence with every kind of command and argument.
pub const SEQUENCE: &str = "#define N (2 * 3)
#if defined N
alloctrack 3
#endif
opentrack 1, B
A: loop_start 2
cn4_r 99, 1, N
loop_end
call _c
jump A
_c: porta 9
ret
B: tieon
mod_depth 99
prg_r 0, 2
cn5 99, 3
divvar 1, -3
cmp_lt 1, 0
tempo_if 999
sweep_pitch_v 1
jump B";

/// A `.sarc` on the wave list `l`, the bank `b`, the sequence `s` and the wave `w`.
pub const DEFINITION: &str = r#"@WAVEARC
W : TEXT, "l", s
@BANK
B : TEXT, "b", W
@PLAYER
P : 2, 0, 0xFF
@SEQ
Q : TEXT, "s", B, 99, 64, 64, P
@STRM_PLAYER
M : MONO, 4
@STRM
S : ADPCM, "w", 99, 64, M, LOOP 3
@GROUP
G :
Q, sb
W
"#;

/// All of the above, and an effect.
pub fn rich_archive() -> Vec<u8> {
    let wave = sine(440.0, 8000.0, 64, Some(8..48)).to_wav();
    let sources = [
        ("w", &wave[..]),
        ("l", b"w"),
        ("b", RICH.as_bytes()),
        ("s", SEQUENCE.as_bytes()),
        ("e", b"@SEQ_TABLE\n0 : A, 0\n@SEQ_DATA\nA: cn4 9, 9"),
    ];
    archive(&format!("{DEFINITION}@SEQARC\nE : TEXT, \"e\""), &sources)
}

/// Sequence 0, effect 0, wave 0, program 0 and stream 0 all play 440 Hz for ever.
pub fn sounds() -> Vec<u8> {
    let definition = r#"
        @WAVEARC
        W : AUTO
        @BANK
        B : TEXT, "b.bnk", W
        @PLAYER
        MANY : 16
        TWO : 2
        @SEQ
        0 : TEXT, "tone", B
        1 : TEXT, "duet", B
        2 : TEXT, "short", B
        3 : TEXT, "tone", B, 127, 64, 64, TWO
        4 : TEXT, "wide", B
        @SEQARC
        E : TEXT, "e.mus"
        @STRM_PLAYER
        P : MONO, 6
        @STRM
        S : PCM16, "sine.wav", 127, 64, P"#;
    let duet = "
        alloctrack 3
        opentrack 1, High
        Low: addvar 1, 1
        an4 127, 96
        cue 7
        wait 96
        jump Low
        High: en5 127, 192
        jump High";
    let bank = format!("@INSTLIST\n0 : PCM16, \"sine.wav\", an4, {GATE}");
    let sources = [
        ("b.bnk", bank.as_bytes()),
        ("tone", b"A: an4 127, 9600\njump A"),
        ("duet", duet.as_bytes()),
        ("short", b"setvar_v 3, 16\nan4 127, 24\nfin"),
        ("wide", b"alloctrack 3\nopentrack 1, A\nA: wait 48\njump A"),
        ("e.mus", b"@SEQ_TABLE\n0 : A, 0\n@SEQ_DATA\nA: an4 127, 9600\njump A"),
    ];
    archive(definition, &sources)
}

/// A WAV file of two sides that never repeat and are never silent.
pub fn wandering(frames: usize, looped: Option<Range<usize>>) -> Vec<u8> {
    let side = |speed: f64| {
        let chirp = |time: f64| 0.4 + 0.3 * (speed * time * (1.0 + time)).sin();
        synthesise(MIXER_RATE, frames, chirp).channels.remove(0)
    };
    Audio::new(vec![side(2000.0), side(3100.0)], MIXER_RATE, looped).to_wav()
}

/// Runs `test` on copies with up to five bytes changed, of which one in ten is also cut short.
/// The copies are the same on every run, and one that panics is shrunk before it is shown.
pub fn for_damaged_copies(sample: &[u8], cases: u32, test: impl Fn(&[u8])) {
    const EDGE_VALUES: &[u8] = &[0, 1, 127, 128, 255, b'9', b'\n'];
    let value = prop_oneof![any::<u8>(), prop::sample::select(EDGE_VALUES)];
    let changes = prop::collection::vec((any::<Index>(), value), 0..6);
    let cut = prop::option::weighted(0.1, any::<Index>());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        max_shrink_iters: 50,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&(changes, cut), |(changes, cut)| {
        let mut bytes = sample.to_vec();
        for (place, value) in changes {
            *place.get_mut(&mut bytes) = value;
        }
        if let Some(cut) = cut {
            bytes.truncate(cut.index(bytes.len()));
        }
        test(&bytes);
        Ok(())
    });
    assert!(outcome.is_ok(), "{outcome:?}");
}
