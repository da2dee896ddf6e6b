//! Live filters: what they sound like, what they follow, and what is stored for them.

use super::fixture::{BRIGHT_ZONE, bank_text, bright_note, song_and_messages, song_on};
use testkit::measure::Sound;
use testkit::support::{assert_has, assert_near, bank, listen};

/// The keys nearest to the bright wave's harmonics 1, 2, 3, 4, 6 and 8.
const HARMONICS: [u8; 6] = [69, 81, 88, 93, 100, 105];
/// That of the eighth.
const TREBLE: u8 = 105;

fn play(lines: &str, sequence: &str, seconds: f64) -> Sound {
    let lines = format!("{lines} / ZONE 0, 127 : PCM16, \"bright.wav\", an4");
    listen(&song_on(&lines, sequence), seconds)
}

/// Decibels by which the eighth harmonic is above the first, in a tenth of a second from `start`.
fn brightness(sound: &Sound, start: f64) -> f64 {
    let part = sound.part(start, start + 0.1);
    part.key_level(TREBLE) - part.key_level(69)
}

/// The same for a low-pass that stands still.
fn brightness_at(cutoff: &str) -> f64 {
    brightness(&bright_note(&format!("FILTER LOW_PASS, {cutoff}, 0dB"), 0.3), 0.1)
}

#[test]
fn a_live_filter_sounds_like_the_same_one_baked() {
    let filters = [
        ("COMB, 80%, 0%, 1", 0.1),
        ("COMB, -50%, 0%, 1", 0.03),
        ("COMB, 80%, 50%, 27", 0.25),
        ("COMB, 60%, 60%, 0", 0.04),
        ("LOW_PASS, 300Hz, 0dB", 0.75),
        ("LOW_PASS, 1760Hz, 18dB", 0.75),
        ("LOW_PASS, 20kHz, 0dB", 0.3),
    ];
    for (filter, decibels) in filters {
        let live = bright_note(&format!("FILTER {filter}"), 0.6).part(0.1, 0.6);
        let baked = bright_note(&format!("FILTER {filter} / FILTER_BAKED"), 0.6).part(0.1, 0.6);
        let errors = HARMONICS.map(|key| (live.key_level(key) - baked.key_level(key)).abs());
        assert_near(errors.into_iter().fold(0.0, f64::max), 0.0, decibels);
    }
}

#[test]
fn the_cutoff_follows_its_envelope_and_note_off() {
    let lines = "ENVELOPE LINE 100% 0ms, SUSTAIN, LAST 50% 2s / FILTER LOW_PASS, 440Hz, 0dB \
                 / MODULATOR CUTOFF, OFFSET 24st, LINE 100% 200ms, SUSTAIN, LAST 50% 100ms";
    let sound = play(lines, "an4 127, 96", 1.5);
    assert_near(brightness(&sound, 0.5), brightness_at("1760Hz"), 0.05);
    assert_near(brightness(&sound, 1.3), brightness_at("880Hz"), 0.05);
}

#[test]
fn the_cutoff_follows_the_wheel_while_a_note_sounds() {
    let lines =
        "WHEEL OFF / FILTER LOW_PASS, 440Hz, 0dB / CURVE WHEEL, CUTOFF, 0 : 0st, 120 : 24st";
    let sound = play(lines, "notewait_off / an4 127, 96 / wait 48 / mod_depth 120", 1.0);
    assert_near(brightness(&sound, 0.2), brightness_at("440Hz"), 0.05);
    assert_near(brightness(&sound, 0.7), brightness_at("1760Hz"), 0.05);
}

#[test]
fn the_cutoff_follows_the_key_and_the_velocity() {
    let lines = "VELOCITY OFF / FILTER LOW_PASS, 220Hz, 0dB / MODULATOR CUTOFF, OFFSET 24st \
                 / CURVE KEY, CUTOFF, 57 : 0st, 81 : 24st \
                 / CURVE VELOCITY, CUTOFF_DEPTH, 0 : 0%, 100 : 100%";
    let sound = play(lines, "an4 50, 48 / an4 100, 48", 1.0);
    assert_near(brightness(&sound, 0.2), brightness_at("880Hz"), 0.05);
    assert_near(brightness(&sound, 0.7), brightness_at("1760Hz"), 0.05);
}

#[test]
fn a_filters_lfo_keeps_its_period_at_every_key() {
    let lines = "FILTER COMB, 50%, 0%, 1 / MODULATOR FILTER_AMOUNT, SQUARE 45% 400ms";
    for note in ["cn4", "fs4", "bn4"] {
        let sound = play(lines, &format!("{note} 127, 192"), 2.0);
        let level = |start: f64| sound.part(start + 0.02, start + 0.18).level();
        assert_near(level(1.6), level(0.0), 0.05);
        assert_near(level(1.8), level(0.2), 0.05);
        assert!(level(0.0) > level(0.2) + 9.0, "{note}");
    }
}

#[test]
fn a_resonance_dies_with_its_note() {
    let lines = "ENVELOPE LINE 100% 0ms, SUSTAIN, LAST 0% 60ms / FILTER LOW_PASS, 440Hz, 36dB";
    let sound = play(lines, "an4 127, 48", 0.7);
    let windows: Vec<f64> = sound.windows(0.005).map(|window| window.level()).collect();
    let last_heard = windows.iter().rposition(|&level| level > -90.0).unwrap();
    // The envelope's last steps are a sixth and a twelfth of the way up.
    assert_near(windows[last_heard - 1] - windows[80], -16.0, 1.0);
}

#[test]
fn only_a_live_filter_needs_the_second_version() {
    let version = |lines: &str| {
        let (_, sbnk) = bank(&bank_text(lines), &[]).remove(0);
        let extension = sbnk.windows(4).position(|bytes| bytes == b"SPTX").unwrap();
        sbnk[extension + 4]
    };
    let filter = "FILTER LOW_PASS, 900Hz, 0dB";
    assert_eq!(version(filter), 2);
    assert_eq!(version("TUNE 0"), 1);
    for baking in ["FILTER_BAKED", "FILTER_KEYS 12", "FILTER_BUDGET 8KiB"] {
        assert_eq!(version(&format!("{filter} / {baking}")), 1);
    }
    let crowded =
        format!("{filter} / WHEEL VIBRATO{}", " / MODULATOR CUTOFF, OFFSET 1st".repeat(6));
    assert_eq!(version(&crowded), 1);
}

#[test]
fn adpcm_is_stored_as_pcm_for_a_live_filter_and_the_build_says_so() {
    let lines = format!("FILTER LOW_PASS, 440Hz, 0dB / {}", BRIGHT_ZONE.replace("PCM16", "ADPCM"));
    let (archive, messages) = song_and_messages(&lines, "an4 127, 48");
    assert_has(&messages, "a live filter cannot play ADPCM");
    assert_eq!(brightness(&listen(&archive, 0.3), 0.1), brightness_at("440Hz"));
}

#[test]
fn damage_to_a_live_filter_can_only_sound_wrong() {
    let low_pass = "FILTER LOW_PASS, 900Hz, 9dB / MODULATOR CUTOFF, SINE 9st 20ms";
    let comb = "FILTER COMB, 50%, 50%, 9 / MODULATOR FILTER_DELAY, SINE 9 20ms";
    for lines in [low_pass, comb] {
        let archive = song_on(lines, "an4 127, 2");
        assert!(!listen(&archive, 0.03).is_silent());
        let find = |tag: &[u8]| archive.windows(4).position(|bytes| bytes == tag).unwrap();
        let extension = find(b"SPTX");
        for offset in extension..extension + 132 {
            for value in [0x7F, 0x80, 0xFF] {
                let mut damaged = archive.clone();
                damaged[offset] = value;
                assert_near(listen(&damaged, 0.03).seconds(), 0.03, 0.001);
            }
        }
    }
}
