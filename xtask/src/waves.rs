//! Synthesises the examples' waves.

use crate::measure::hertz;
use crate::path;
use anyhow::{Context, Result};
use septet_tools::{Audio, Job, build_bank, write_files};
use std::f64::consts::TAU;
use testkit::signal::{noise, synthesise};

/// Harmonics of a key, each with a level that changes over `lead` cycles and then loops.
fn tone(key: f64, cycle: usize, lead: usize, level: impl Fn(f64, f64) -> f64) -> Audio {
    let (rate, count) = ((hertz(key) * cycle as f64).round(), (cycle / 3).min(14));
    let mut audio = synthesise(rate, cycle * (lead + 4), |time| {
        let cycles = time * rate / cycle as f64;
        let progress = (cycles / lead.max(1) as f64).min(1.0);
        (1..=count)
            .map(|number| number as f64)
            .map(|number| level(number, progress) * (TAU * number * cycles).sin())
            .sum()
    });
    audio.looped = Some(cycle * lead..audio.frames());
    audio
}

fn bell() -> Audio {
    let partials = [(1.0, 0.5, 4.0), (2.0, 0.2, 6.0), (3.01, 0.15, 9.0), (4.2, 0.12, 14.0)];
    let partial = |time: f64, (ratio, level, decay): (f64, f64, f64)| {
        level * (-decay * time).exp() * (TAU * ratio * hertz(81.0) * time).sin()
    };
    synthesise(16000.0, 12000, |time| {
        partials.map(|it| partial(time, it)).iter().sum::<f64>() * (1.0 - time / 0.75)
    })
}

/// Two seconds of a chord in which the sides swell in turn; every partial fits the loop.
fn drone() -> Audio {
    let side = |pitches: [f64; 2], phase: f64| {
        let wave = |time: f64| {
            pitches.map(|it| (TAU * it * time).sin()).iter().sum::<f64>()
                * (0.2 + 0.08 * (TAU * (time / 2.0 + phase)).sin())
        };
        synthesise(11025.0, 22050, wave).channels.remove(0)
    };
    Audio::new(vec![side([220.0, 329.5], 0.0), side([277.0, 440.0], 0.5)], 11025.0, Some(0..22050))
}

/// A SWAV is the one record of a wave archive under another header.
fn as_swav(audio: &Audio) -> Result<Vec<u8>> {
    let job = Job::new();
    job.provide("wave.wav", audio.to_wav());
    job.provide("wave.bnk", "@INSTLIST\n0 : ADPCM, \"wave.wav\", , 127, 127, 127, 127");
    let swar =
        build_bank(&job, "wave.bnk".as_ref()).ok().with_context(|| job.messages())?.remove(2).1;
    let mut swav = [b"SWAV", &swar[4..0x18], &swar[0x40..]].concat();
    let len = swav.len() as u32;
    swav[8..12].copy_from_slice(&len.to_le_bytes());
    swav[0x14..0x18].copy_from_slice(&(len - 0x10).to_le_bytes());
    Ok(swav)
}

pub fn write() -> Result<()> {
    let mut hiss = noise(7);
    let pluck =
        |number: f64, progress: f64| 0.55 / number * (-(number - 0.7) * 0.8 * progress).exp();
    let waves = [
        ("pluck_low", tone(57.0, 96, 50, pluck)),
        ("pluck_high", tone(69.0, 60, 90, pluck)),
        ("pad", tone(60.0, 80, 8, |number, _| 0.5 / number.powf(1.4))),
        ("bass", tone(45.0, 128, 16, |number, progress| 0.65 / number.powf(1.5 + progress))),
        (
            "kick",
            synthesise(16000.0, 3200, |time| {
                (TAU * (52.0 * time - 2.6 * (-38.0 * time).exp() + 2.6)).sin()
                    * (1.0 - time / 0.2).powi(2)
            }),
        ),
        (
            "snare",
            synthesise(22050.0, 4000, |time| {
                (0.6 * hiss() + 0.35 * (TAU * 185.0 * time).sin()) * (-26.0 * time).exp()
            }),
        ),
        ("drone", drone()),
    ];
    let mut files: Vec<_> = waves
        .iter()
        .map(|(name, audio)| (path(&format!("examples/sounds/waves/{name}.wav")), audio.to_wav()))
        .collect();
    files.push((path("examples/sounds/waves/bell.swav"), as_swav(&bell())?));
    Ok(write_files(&files)?)
}
