//! Each program of a real font, against FluidSynth's loudness through a note.
//!
//! A note has velocity 100 and is held for 2 s. Its contour is the level of each 100 ms of its
//! first 3 s, in decibels below the loudest of them and floored at -40.

use super::real_fonts::{fluid_r3, fluidsynth};
use septet_tools::{Budget, Job, build_song};
use std::path::Path;
use testkit::install;
use testkit::measure::Sound;
use testkit::support::*;

const SLOT_SECONDS: f64 = 3.5;
const SLOT_TICKS: u32 = 336;
/// A program follows if its contour is on average within this many decibels.
const TOLERANCE: f64 = 2.0;

/// Each program in turn, with all sound cut between them.
fn song(programs: &[u8], key: u8) -> Vec<u8> {
    let mut messages = Vec::new();
    for (slot, &program) in (0..).zip(programs) {
        let start = slot * SLOT_TICKS;
        messages.push((start, vec![0xC0, program]));
        messages.push((start, vec![0x90, key, 100]));
        messages.push((start + 192, vec![0x80, key, 0]));
        messages.push((start + 300, vec![0xB0, 120, 0]));
    }
    midi(&[&messages.iter().map(|(tick, message)| (*tick, &message[..])).collect::<Vec<_>>()])
}

fn contour(sound: &Sound, start: f64) -> Vec<f64> {
    let windows = (0..30).map(|window| start + 0.1 * f64::from(window));
    let levels: Vec<_> = windows.map(|start| sound.part(start, start + 0.1).level()).collect();
    let loudest = levels.iter().copied().fold(f64::MIN, f64::max);
    levels.iter().map(|level| (level - loudest).max(-40.0)).collect()
}

/// The programs that do not follow.
fn misses(font: &Path, programs: &[u8], key: u8) -> Vec<u8> {
    let folder = Folder::new(&[("song.mid", &song(programs, key))]);
    let job = Job::new();
    // A song of one program would be under the usual budget, so no rate is lowered to meet it.
    let built = build_song(&job, &folder.path("song.mid"), Some(font), Some(Budget(64 << 20)));
    let seconds = SLOT_SECONDS * programs.len() as f64 + 1.0;
    let ours = Sound::from(render(&done(&job, built).sdat, "SONG", Some(seconds)));
    let theirs = fluidsynth(font, &folder.path("song.mid"));

    let mut misses = Vec::new();
    for (slot, &program) in (0..).zip(programs) {
        let start = SLOT_SECONDS * f64::from(slot);
        // A note is heard from the tick after it is read.
        let played = contour(&ours, start + TICK);
        let wanted = contour(&theirs, start);
        let error =
            played.iter().zip(&wanted).map(|(one, other)| (one - other).abs()).sum::<f64>() / 30.0;
        if error > TOLERANCE {
            println!("program {program} is {error:.1} dB out:\n  {played:3.0?}\n  {wanted:3.0?}");
            misses.push(program);
        }
    }
    let name = font.file_name().unwrap().display();
    println!("{name}, key {key}: {} of {} follow", programs.len() - misses.len(), programs.len());
    misses
}

#[test]
fn pianos_pads_and_effects_follow_on_both_fonts() {
    for font in [install::sound_font().unwrap(), fluid_r3()] {
        assert_eq!(misses(&font, &[0, 29, 48, 89, 101, 125], 60), [0u8; 0]);
    }
}

#[test]
#[ignore = "takes minutes"]
fn nearly_all_programs_follow_at_three_keys() {
    let programs: Vec<_> = (0..128).collect();
    let mut most_misses = 0;
    for font in [install::sound_font().unwrap(), fluid_r3()] {
        for key in [48, 60, 72] {
            most_misses = most_misses.max(misses(&font, &programs, key).len());
        }
    }
    assert!(most_misses <= 7);
}
