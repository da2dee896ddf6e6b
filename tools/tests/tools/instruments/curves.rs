//! What curves read, and what they scale.

use super::fixture::{Swing, ZONE, gain_at, semitones, song_on, stop_seconds};
use testkit::support::assert_near;

/// A note for which a curve halves `target`.
fn halved(target: &str, lines: &str) -> Vec<u8> {
    song_on(&format!("{lines} / CURVE KEY, {target}, 57 : 100%, 81 : 0%"), "an4 127, 192")
}

#[test]
fn curves_scale_the_envelope() {
    let envelope = "ENVELOPE LINE 100% 200ms, LINE 80% 100ms, SUSTAIN DECAY 1s, LAST 0% 400ms";
    let cases = [
        ("GAIN", 0.195, 0.5),
        ("ATTACK_TIME", 0.045, 0.5),
        ("ATTACK_LEVEL", 0.195, 0.5),
        ("DECAY_TIME", 0.8, 0.4),
        ("SUSTAIN_LEVEL", 0.3, 0.4),
    ];
    for (target, seconds, gain) in cases {
        assert_near(gain_at(&halved(target, envelope), seconds), gain, 0.03);
    }
    assert_near(stop_seconds(&halved("RELEASE_TIME", envelope)), 2.2, 0.005);
}

#[test]
fn curves_scale_vibrato_and_tremolo() {
    let vibrato = "MODULATOR PITCH, TRIANGLE 2st 250ms";
    let pitch = |target| Swing::of(&halved(target, vibrato), semitones);
    assert_near(pitch("PITCH_DEPTH").highest, 1.0, 0.01);
    assert_eq!(pitch("PITCH_PERIOD").peaks, 8);

    let tremolo = "GAIN -6dB / MODULATOR VOLUME, TRIANGLE 80% 250ms";
    let gain = |target| Swing::of(&halved(target, tremolo), |row| row.gain);
    assert_near(gain("VOLUME_DEPTH").highest, 0.7, 0.005);
    assert_eq!(gain("VOLUME_PERIOD").peaks, 8);
}

#[test]
fn a_curve_starts_a_wave_part_way() {
    let lines = "CURVE KEY, START, 0 : 2200 / ZONE 0, 127 : PCM16, \"blip.wav\", an4";
    assert_near(stop_seconds(&song_on(lines, "an4 127, 96")), 0.1, 0.005);
}

#[test]
fn curves_read_each_source() {
    for (source, gain) in [("KEY", 0.65), ("VELOCITY", 0.5), ("WHEEL", 0.3), ("SPLIT", 0.11)] {
        let curve = format!("CURVE {source}, GAIN, 0 : 10%, 100 : 90%");
        let lines = format!("VELOCITY OFF / {curve} / ZONE 0 : NULL / {ZONE}");
        assert_near(gain_at(&song_on(&lines, "mod_depth 25 / an4 50, 96"), 0.1), gain, 0.005);
    }
}

#[test]
fn the_wheel_is_read_again_while_a_note_sounds() {
    let lines = "WHEEL OFF / MODULATOR PITCH, SQUARE 2st 9s \
                 / CURVE WHEEL, PITCH_DEPTH, 0 : 0%, 100 : 100%";
    let archive = song_on(lines, "notewait_off / an4 127, 96 / wait 9 / mod_depth 50");
    assert_near(Swing::of(&archive, semitones).lowest, -1.0, 0.01);
}
