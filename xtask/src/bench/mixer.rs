//! What software voices cost.

use super::figures::Figures;
use super::stopwatch::Timing;
use crate::emulator::Emulator;
use anyhow::{Context, Result};
use septet::MixerBudget;
use septet_tools::{Job, build_song};
use serde_json::json;
use std::f64::consts::TAU;
use std::ops::Range;
use testkit::signal::synthesise;
use testkit::support::TICK;

/// How long each chord has.
const CHORD_TICKS: usize = 48;
/// Its ticks once the notes have started. Sixteen go once round the lengths of the blocks.
const STEADY: Range<usize> = 10..42;
/// A voice's cost is the difference between so many and one, shared out.
const MANY: u32 = 7;

/// One kind of software voice. Its wave was recorded at 22 kHz, and loops every 2,000 samples.
pub struct Kind {
    pub name: &'static str,
    coding: &'static str,
    /// The keys above the wave's own that it is played at.
    semitones: u8,
    settings: &'static str,
}

const ONE_POLE: &str = "FILTER COMB, 80%, 0%, 1";
const COMB: &str = "FILTER COMB, 80%, 50%, 30";
const TWO_POLES: &str = "FILTER LOW_PASS, 1kHz, 6dB";

const fn kind(
    name: &'static str,
    coding: &'static str,
    semitones: u8,
    settings: &'static str,
) -> Kind {
    Kind { name, coding, semitones, settings }
}

pub const USUAL_KINDS: [Kind; 4] = [
    kind("plain", "PCM8", 0, ""),
    kind("one_pole", "PCM8", 0, ONE_POLE),
    kind("comb", "PCM8", 0, COMB),
    kind("two_poles", "PCM8", 0, TWO_POLES),
];

pub const COSTLY_KINDS: [Kind; 8] = [
    kind("plain_pcm16", "PCM16", 0, ""),
    kind("plain_octave_up", "PCM8", 12, ""),
    kind("plain_pcm16_18_up", "PCM16", 18, ""),
    kind("plain_pcm16_36_up", "PCM16", 36, ""),
    kind("two_poles_pcm16", "PCM16", 0, TWO_POLES),
    kind("longest_comb", "PCM8", 0, "FILTER COMB, 80%, 50%, 127"),
    kind(
        "swept_comb",
        "PCM8",
        0,
        "FILTER COMB, 60%, 50%, 30\nMODULATOR FILTER_AMOUNT, SINE 30% 300ms",
    ),
    kind(
        "swept_two_poles",
        "PCM8",
        0,
        "FILTER LOW_PASS, 1kHz, 6dB\nMODULATOR CUTOFF, SINE 20st 300ms",
    ),
];

impl Kind {
    fn tone(&self) -> String {
        let original_key = 60 - self.semitones;
        format!("{}, \"wave.wav\", {original_key}, 127, 127, 127, 127, 40", self.coding)
    }
}

/// So many notes of one kind, off centre.
pub struct Chord<'a> {
    pub kind: &'a Kind,
    pub notes: u32,
}

/// An archive whose sequence 0 holds 14 notes on channels, and plays `chords` in turn beside them.
fn archive(chords: &[Chord]) -> Result<Vec<u8>> {
    let mut programs = format!("@INSTLIST\n0 : {}\n", kind("", "ADPCM", 0, "").tone());
    let mut instruments = String::from("@INSTRUMENT\n");
    let mut song = format!("notewait_off\n{}", "cn4 24, 9600\n".repeat(14));
    let steps = CHORD_TICKS / 2;
    for (program, Chord { kind, notes }) in (1..).zip(chords) {
        programs += &format!("{program} : INSTRUMENT, _{program}\n");
        instruments += &format!("_{program} =\n{}\nZONE 0, 127 : {}\n", kind.settings, kind.tone());
        let notes = format!("cn4 24, {}\n", steps - 2).repeat(*notes as usize);
        song += &format!("prg {program}\n{notes}wait {steps}\n");
    }
    let mut wave = synthesise(22_000.0, 2_000, |time| 0.9 * (TAU * 440.0 * time).sin());
    wave.looped = Some(0..2_000);

    let job = Job::new();
    job.provide("wave.wav", wave.to_wav());
    job.provide("bank.bnk", programs + &instruments);
    job.provide("song.smft", song + "fin");
    let archive = build_song(&job, "song.smft".as_ref(), Some("bank.bnk".as_ref()), None);
    Ok(archive.ok().with_context(|| job.messages())?.sdat)
}

/// The cycles of the ticks in which one chord sounds.
pub struct ChordCycles {
    /// Once its notes have started.
    pub mean: u32,
    /// Likewise.
    pub peak: u32,
    /// With the ticks that start them.
    pub start_peak: u32,
}

/// Times `chords` in a game with 30 voices.
pub fn time(emulator: Emulator, chords: &[Chord], budget: MixerBudget) -> Result<Vec<ChordCycles>> {
    let script = format!("voices 30 {}; sequence 0", budget.percent());
    let seconds = 1.0 + (chords.len() * CHORD_TICKS) as f64 * TICK;
    let timing = Timing::of(emulator, &archive(chords)?, &script, seconds)?;
    let cycles_of = |chord: usize| {
        let start = chord * CHORD_TICKS;
        let steady = timing.window(start + STEADY.start..start + STEADY.end)?;
        let cycles = || steady.iter().map(|tick| tick.cycles);
        Ok(ChordCycles {
            mean: cycles().sum::<u32>() / steady.len() as u32,
            peak: cycles().max().unwrap_or(0),
            start_peak: timing.costliest(start..start + STEADY.end)?,
        })
    };
    (0..chords.len()).map(cycles_of).collect()
}

pub fn measure(figures: &mut Figures) -> Result<()> {
    for (emulator, prefix) in [(Emulator::DeSmuMe, ""), (Emulator::MelonDs, "melonds.")] {
        let usual = USUAL_KINDS.iter().map(|kind| ("mixer_voice_cycles", kind));
        let costly = COSTLY_KINDS.iter().map(|kind| ("costly_mixer_voice_cycles", kind));
        let kinds: Vec<_> = usual.chain(costly).collect();
        let pairs =
            kinds.iter().flat_map(|&(_, kind)| [1, MANY].map(|notes| Chord { kind, notes }));
        let cycles = time(emulator, &pairs.collect::<Vec<_>>(), MixerBudget::MAX)?;
        for ((group, kind), [one, many]) in kinds.iter().zip(cycles.as_chunks().0) {
            let each = (many.mean - one.mean) / (MANY - 1);
            figures.set(&format!("{prefix}{group}.{}", kind.name), each);
        }

        let [plain, .., two_poles] = &USUAL_KINDS;
        let workloads = [
            ("VOICES_15", Chord { kind: plain, notes: 1 }),
            ("VOICES_30", Chord { kind: plain, notes: 16 }),
            ("OVER_BUDGET", Chord { kind: two_poles, notes: 16 }),
        ];
        let (names, chords): (Vec<_>, Vec<_>) = workloads.into_iter().unzip();
        for (name, cycles) in names.iter().zip(time(emulator, &chords, MixerBudget::DEFAULT)?) {
            let ChordCycles { mean, peak, start_peak } = cycles;
            figures.set(&format!("{prefix}cycles.{name}"), json!({ "mean": mean, "peak": peak }));
            figures.set(&format!("{prefix}start_cycles.{name}"), start_peak);
        }
    }
    Ok(())
}
