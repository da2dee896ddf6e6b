//! Which zone a note gets, how it is tuned, and which notes it cuts.

use super::fixture::{semitones, song_on};
use testkit::support::{Row, assert_near, events, render, rows};

/// The start of a note an octave above the wave's own key, at half velocity.
fn start_of_note(lines: &str) -> Row {
    rows(&song_on(lines, "an5 64, 9"), 1).remove(0)
}

#[test]
fn tuning_is_added_and_a_fixed_pitch_ignores_the_key() {
    assert_near(semitones(&start_of_note("TUNE -50ct")), 11.5, 0.01);
    assert_eq!(semitones(&start_of_note("FIXED_PITCH")), 0.0);
}

#[test]
fn gain_and_velocity_laws_set_the_volume() {
    let gains = [
        ("GAIN 6dB", 0.51),
        ("VELOCITY LINEAR", 0.51),
        ("VELOCITY BEATNIK", 0.34),
        ("VELOCITY OFF", 1.0),
        ("VELOCITY SQUARED", 0.255),
    ];
    for (setting, gain) in gains {
        assert_near(start_of_note(setting).gain, gain, 0.007);
    }
}

#[test]
fn detuning_goes_both_ways_and_stays_within_its_bound() {
    let archive = song_on("DETUNE 50ct", "loop_start 40 / an4 127, 2 / loop_end");
    let pitches: Vec<_> = events(&archive, 160, "start").iter().map(semitones).collect();
    assert!(pitches.iter().all(|pitch| pitch.abs() < 0.53));
    assert!(pitches.iter().any(|&pitch| pitch > 0.3));
    assert!(pitches.iter().any(|&pitch| pitch < -0.3));
}

/// The duty of each note, on 14 zones of two keys each from `cn3`, whose duties count 1 to 7 twice.
fn duties(setting: &str, sequence: &str) -> String {
    let mut lines = setting.to_owned();
    for zone in 0..14 {
        let low = 48 + 2 * zone;
        lines += &format!(" / ZONE {low}, {} : PSG, DUTY_{}_8", low + 1, zone % 7 + 1);
    }
    let starts = events(&song_on(&lines, sequence), 999, "start");
    starts.iter().map(|row| row.source.trim_start_matches("psg:")).collect()
}

#[test]
fn zones_are_picked_by_key_velocity_octave_or_chance() {
    let notes = "cn3 74, 4 / ds5 50, 4 / fn2 127, 4";
    assert_eq!(duties("SPLIT_BY KEY", notes), "17");
    assert_eq!(duties("SPLIT_BY VELOCITY", notes), "72");
    assert_eq!(duties("FIT_OCTAVES", notes), "173");

    let random = duties("SPLIT_BY RANDOM", "loop_start 200 / cn3 127, 2 / loop_end");
    assert!(('1'..='7').all(|duty| random.contains(duty)));
}

#[test]
fn rivals_on_a_key_or_in_a_class_are_cut() {
    let notes_left = |setting| {
        let notes = "notewait_off / an4 127, 96 / wait 4 / an4 127, 96 / wait 4 / bn4 127, 96";
        let rendering = render(&song_on(setting, notes), "0", None);
        rendering.notes.iter().filter(|note| note.end.0 > 100).count()
    };
    assert_eq!(["TUNE 0", "ONE_VOICE_PER_KEY", "EXCLUSIVE 1"].map(notes_left), [3, 2, 1]);
}
