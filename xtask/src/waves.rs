//! Synthesises the examples' waves.

use crate::measure::hertz;
use crate::path;
use anyhow::{Context, Result};
use septet_tools::{Audio, Job, build_bank, write_files};
use std::f64::consts::TAU;
use testkit::signal::{noise, synthesise};

/// A pitched wave whose harmonics change during its attack, after which it loops.
struct Tone {
    key: f64,
    frames_a_cycle: usize,
    attack_cycles: usize,
    /// A harmonic's level, from its number and how much of the attack has passed, 0 to 1.
    level: fn(f64, f64) -> f64,
}

impl Tone {
    fn synthesise(self) -> Audio {
        const LOOP_CYCLES: usize = 4;
        const MOST_HARMONICS: usize = 14;
        let Self { key, frames_a_cycle, attack_cycles, level } = self;
        let rate = (hertz(key) * frames_a_cycle as f64).round();
        let harmonics = (frames_a_cycle / 3).min(MOST_HARMONICS);
        let frames = frames_a_cycle * (attack_cycles + LOOP_CYCLES);
        let mut audio = synthesise(rate, frames, |time| {
            let cycles = time * rate / frames_a_cycle as f64;
            let progress = (cycles / attack_cycles as f64).min(1.0);
            let numbers = (1..=harmonics).map(|number| number as f64);
            numbers.map(|number| level(number, progress) * (TAU * number * cycles).sin()).sum()
        });
        audio.looped = Some(frames_a_cycle * attack_cycles..frames);
        audio
    }
}

fn pluck(key: f64, frames_a_cycle: usize, attack_cycles: usize) -> Audio {
    let level =
        |number: f64, progress: f64| 0.55 / number * (-(number - 0.7) * 0.8 * progress).exp();
    Tone { key, frames_a_cycle, attack_cycles, level }.synthesise()
}

fn pad() -> Audio {
    let level = |number: f64, _| 0.5 / number.powf(1.4);
    Tone { key: 60.0, frames_a_cycle: 80, attack_cycles: 8, level }.synthesise()
}

fn bass() -> Audio {
    let level = |number: f64, progress: f64| 0.65 / number.powf(1.5 + progress);
    Tone { key: 45.0, frames_a_cycle: 128, attack_cycles: 16, level }.synthesise()
}

/// A sine that falls to 52 Hz.
fn kick() -> Audio {
    synthesise(16000.0, 3200, |time| {
        let cycles = 52.0 * time - 2.6 * (-38.0 * time).exp() + 2.6;
        let envelope = (1.0 - time / 0.2).powi(2);
        (TAU * cycles).sin() * envelope
    })
}

fn snare() -> Audio {
    let mut hiss = noise(7);
    synthesise(22050.0, 4000, |time| {
        let skin = (TAU * 185.0 * time).sin();
        (0.6 * hiss() + 0.35 * skin) * (-26.0 * time).exp()
    })
}

struct Partial {
    ratio: f64,
    level: f64,
    decay: f64,
}

impl Partial {
    fn sample(&self, fundamental: f64, time: f64) -> f64 {
        self.level * (-self.decay * time).exp() * (TAU * self.ratio * fundamental * time).sin()
    }
}

fn bell() -> Audio {
    let partials = [
        Partial { ratio: 1.0, level: 0.5, decay: 4.0 },
        Partial { ratio: 2.0, level: 0.2, decay: 6.0 },
        Partial { ratio: 3.01, level: 0.15, decay: 9.0 },
        Partial { ratio: 4.2, level: 0.12, decay: 14.0 },
    ];
    synthesise(16000.0, 12000, |time| {
        let sum: f64 = partials.iter().map(|partial| partial.sample(hertz(81.0), time)).sum();
        sum * (1.0 - time / 0.75)
    })
}

/// Two seconds of a chord in which the sides swell in turn; every partial fits the loop.
fn drone() -> Audio {
    const RATE: f64 = 11025.0;
    const FRAMES: usize = 22050;
    let side = |pitches: [f64; 2], phase: f64| {
        let mut mono = synthesise(RATE, FRAMES, |time| {
            let chord: f64 = pitches.iter().map(|pitch| (TAU * pitch * time).sin()).sum();
            let swell = 0.2 + 0.08 * (TAU * (time / 2.0 + phase)).sin();
            chord * swell
        });
        mono.channels.remove(0)
    };
    let sides = vec![side([220.0, 329.5], 0.0), side([277.0, 440.0], 0.5)];
    Audio::new(sides, RATE, Some(0..FRAMES))
}

/// A SWAV is the one record of a wave archive under another header.
fn as_swav(audio: &Audio) -> Result<Vec<u8>> {
    const FILE_SIZE_AT: usize = 8;
    const BLOCK_START: usize = 0x10;
    const BLOCK_SIZE_AT: usize = 0x14;
    const HEADER_END: usize = 0x18;
    const FIRST_RECORD: usize = 0x40;
    let job = Job::new();
    job.provide("wave.wav", audio.to_wav());
    job.provide("wave.bnk", "@INSTLIST\n0 : ADPCM, \"wave.wav\", , 127, 127, 127, 127");
    let files = build_bank(&job, "wave.bnk".as_ref()).ok().with_context(|| job.messages())?;
    let mut contents = files.iter().map(|(_, bytes)| bytes);
    let swar = contents.find(|bytes| bytes.starts_with(b"SWAR")).context("no wave archive")?;

    let mut swav = [b"SWAV", &swar[4..HEADER_END], &swar[FIRST_RECORD..]].concat();
    let file_size = swav.len() as u32;
    let block_size = file_size - BLOCK_START as u32;
    swav[FILE_SIZE_AT..][..4].copy_from_slice(&file_size.to_le_bytes());
    swav[BLOCK_SIZE_AT..][..4].copy_from_slice(&block_size.to_le_bytes());
    Ok(swav)
}

pub fn write() -> Result<()> {
    let waves = [
        ("pluck_low.wav", pluck(57.0, 96, 50).to_wav()),
        ("pluck_high.wav", pluck(69.0, 60, 90).to_wav()),
        ("pad.wav", pad().to_wav()),
        ("bass.wav", bass().to_wav()),
        ("kick.wav", kick().to_wav()),
        ("snare.wav", snare().to_wav()),
        ("drone.wav", drone().to_wav()),
        ("bell.swav", as_swav(&bell())?),
    ];
    let folder = path("examples/sounds/waves");
    Ok(write_files(&waves.map(|(name, bytes)| (folder.join(name), bytes)))?)
}
