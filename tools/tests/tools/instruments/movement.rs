//! Envelopes, modulators, the wheel and the pitch table.

use super::fixture::{Swing, gain_at, semitones, song_on, stop_seconds};
use testkit::support::{assert_near, rows};

#[test]
fn stages_ramp_sustain_decay_and_release() {
    let envelope = "ENVELOPE LINE 100% 200ms, LINE 20% 200ms, LINE 50% 100ms, \
                    SUSTAIN DECAY 500ms, LINE 100% 100ms, LAST 0% 200ms";
    let archive = song_on(envelope, "an4 127, 96");
    let gains = [(0.1, 0.5), (0.3, 0.6), (0.495, 0.5), (0.995, 0.25), (1.1, 0.5), (1.2, 0.25)];
    for (seconds, gain) in gains {
        assert_near(gain_at(&archive, seconds), gain, 0.03);
    }
    assert_near(stop_seconds(&archive), 1.3, 0.005);
}

#[test]
fn note_off_holds_or_leaves_the_loop() {
    let stop_with = |setting| {
        let lines = format!(
            "AT_NOTE_OFF {setting} / ENVELOPE LINE 100% 0ms, SUSTAIN, LAST 0% 1s \
             / ZONE 0, 127 : ADPCM, \"tailed.wav\", an4"
        );
        stop_seconds(&song_on(&lines, "an4 127, 48"))
    };
    let tail_seconds = 10_000.0 / 22_000.0;
    assert_near(stop_with("HOLD"), 1.5, 0.005);
    assert_near(stop_with("LEAVE_LOOP"), 0.5 + tail_seconds, 0.055);
}

#[test]
fn modulators_move_pitch_volume_and_pan() {
    let lines = "GAIN -6dB / MODULATOR PITCH, OFFSET 1st, TRIANGLE 1st 250ms \
                 / MODULATOR VOLUME, SQUARE 50% 500ms / MODULATOR PAN, RAMP 30 1s";
    let archive = song_on(lines, "an4 127, 192");

    let pitch = Swing::of(&archive, semitones);
    assert_near(pitch.lowest, 0.0, 0.01);
    assert_near(pitch.highest, 2.0, 0.01);
    assert_eq!(pitch.peaks, 4);

    let gain = Swing::of(&archive, |row| row.gain);
    assert_near(gain.lowest, 0.25, 0.01);
    assert_near(gain.highest, 0.75, 0.01);

    let pan = Swing::of(&archive, |row| row.pan.into());
    assert_eq!([pan.lowest, pan.highest], [34.0, 93.0]);
}

#[test]
fn a_modulator_waits_for_its_envelope() {
    let delayed = "MODULATOR PITCH, SINE 1st 100ms, LINE 0% 1s, LINE 100% 0ms";
    let archive = song_on(delayed, "an4 127, 192");
    assert_eq!(rows(&archive, 190).len(), 1);
    assert!(rows(&archive, 200).len() > 1);
}

#[test]
fn the_wheel_gives_the_tracks_lfo_its_own_vibrato_or_nothing() {
    for (setting, highest) in [("TRACK", 1.0), ("VIBRATO", 0.25), ("OFF", 0.0)] {
        let archive = song_on(&format!("WHEEL {setting}"), "mod_depth 127 / an4 127, 192");
        assert_near(Swing::of(&archive, semitones).highest, highest, 0.01);
    }
}

#[test]
fn the_pitch_table_steps_and_loops() {
    let archive = song_on("PITCH_TABLE 100ms, 12st, LOOP 0st, 7st", "an4 127, 192");
    let pitches: Vec<_> = rows(&archive, 90).iter().map(|row| semitones(row).round()).collect();
    assert_eq!(pitches, [12.0, 0.0, 7.0, 0.0, 7.0]);
}
