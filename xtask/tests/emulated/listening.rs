//! Booting a ROM, and judging its sound against the preview.

use septet_tools::rom::Rom;
use testkit::support::listen;
use xtask::console::probe;
use xtask::emulator::{Emulator, Recording};
use xtask::measure::Sound;

/// The seconds in which the hardware is switched on, and its bias moves.
pub const POWER_UP: f64 = 0.15;

pub fn boot(emulator: Emulator, rom: &Rom, seconds: f64) -> Recording {
    emulator.run(&rom.pack().unwrap(), seconds, &[]).unwrap()
}

/// Runs the probe's script on an archive.
pub fn run_script(emulator: Emulator, archive: &[u8], script: &str, seconds: f64) -> Recording {
    boot(emulator, &probe(archive, script).unwrap(), seconds)
}

/// Compares a recording with the preview of sequence 0, in windows of a tenth of a second. Each
/// side's level must be within `decibels`, and the strong keys on average within twice that.
#[track_caller]
pub fn assert_matches_preview(heard: &Sound, archive: &[u8], seconds: f64, decibels: f64) {
    const QUIETEST_WINDOW: f64 = -45.0;
    let preview = listen(archive, seconds + 0.5).from_onset(0.0).part(0.0, seconds);
    assert!(heard.seconds() >= seconds);
    for (index, (heard, wanted)) in heard.windows(0.1).zip(preview.windows(0.1)).enumerate() {
        if wanted.level() > QUIETEST_WINDOW {
            let level = level_error(&heard, &wanted);
            assert!(level < decibels, "the level is {level} dB off in window {index}");
            let spectrum = spectrum_error(&heard, &wanted);
            assert!(spectrum < 2.0 * decibels, "the keys are {spectrum} dB off in window {index}");
        }
    }
}

/// On the worse side.
fn level_error(heard: &Sound, wanted: &Sound) -> f64 {
    const FLOOR: f64 = -50.0;
    let error = |side| heard.side_level(side).max(FLOOR) - wanted.side_level(side).max(FLOOR);
    f64::max(error(0).abs(), error(1).abs())
}

/// The mean over the keys that are near the loudest.
fn spectrum_error(heard: &Sound, wanted: &Sound) -> f64 {
    const NEAR: f64 = 15.0;
    let heard = heard.key_levels(45..108);
    let wanted = wanted.key_levels(45..108);
    let loudest = wanted.iter().copied().fold(f64::MIN, f64::max);
    let strong_keys = (0..wanted.len()).filter(|&key| wanted[key] > loudest - NEAR);
    let errors: Vec<_> = strong_keys.map(|key| (heard[key] - wanted[key]).abs()).collect();
    errors.iter().sum::<f64>() / errors.len() as f64
}
