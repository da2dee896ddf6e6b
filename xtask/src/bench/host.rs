//! The speed of the tools. These are wall-clock times, so they need a quiet machine.

use super::figures::Figures;
use super::workloads;
use crate::{command, install, output, path};
use anyhow::Result;
use septet_tools::preview;
use serde_json::{Value, json};
use std::time::Instant;
use testkit::signal::{noise, synthesise};

pub fn measure(figures: &mut Figures) -> Result<()> {
    let archive = workloads::song_on(&workloads::busy_song()?, &install::sound_font()?)?;
    let started = Instant::now();
    let rendered = preview::render(&archive, &"SONG".into(), &Default::default())?.seconds();
    figures.set("render_times_real_time", (rendered / started.elapsed().as_secs_f64()) as u32);
    figures.set("bank_builds", [build_cost(50)?, build_cost(500)?]);
    Ok(())
}

/// Seconds and peak KiB for a bank of so many one-second ADPCM waves.
fn build_cost(waves: u32) -> Result<Value> {
    let folder = tempfile::tempdir()?;
    let mut text = String::from("@INSTLIST\n");
    for number in 0..waves {
        std::fs::write(folder.path().join(format!("{number}.wav")), noisy_tone(number))?;
        text += &format!("{number} : ADPCM, \"{number}.wav\", cn4, 127, 127, 127, 127\n");
    }
    std::fs::write(folder.path().join("bank.bnk"), text)?;

    let mut build = command(install::program("time", None)?, "-f %M -o memory");
    build.arg(path("target/debug/septet")).args(["build", "bank.bnk"]).current_dir(&folder);
    let started = Instant::now();
    output(&mut build)?;
    let seconds = (started.elapsed().as_secs_f64() * 100.0).round() / 100.0;
    let peak_kib: u32 = std::fs::read_to_string(folder.path().join("memory"))?.trim().parse()?;
    Ok(json!({ "waves": waves, "seconds": seconds, "peak_kib": peak_kib }))
}

/// A WAV file that differs for each `number`.
fn noisy_tone(number: u32) -> Vec<u8> {
    let mut hiss = noise(number);
    let radians_a_second = 700.0 + f64::from(number) * 7.0;
    let wave = synthesise(32768.0, 32768, |time| {
        let phase = radians_a_second * time;
        (0.5 * phase.sin() + 0.2 * (5.0 * phase).sin() + 0.05 * hiss()) * (1.0 - 0.8 * time)
    });
    wave.to_wav()
}
