//! What a font's zones and generators do to a note.

use super::builder::generator::*;
use super::builder::{DRUM_BANK, Events, Font, Zone, note};
use testkit::measure::{Sound, cents};
use testkit::support::*;

/// The level of the 50 ms from `start`, against that of a plain note.
fn level(sound: &Sound, start: f64) -> f64 {
    sound.part(start, start + 0.05).level() - note(&[Zone::sine(440)]).part(0.5, 0.55).level()
}

#[test]
fn tunings_and_the_root_key_add_up() {
    let tuned = Zone::sine(440).with(COARSE_TUNE, 12).with(FINE_TUNE, -30).with(ROOT_KEY, 70);
    assert_near(cents(note(&[tuned]).part(0.1, 0.9).pitch(), 440.0), 1070.0, 4.0);
}

#[test]
fn attenuation_counts_for_two_fifths_of_its_face_value() {
    assert_near(level(&note(&[Zone::sine(440).with(ATTENUATION, 150)]), 0.5), -6.0, 0.2);
}

#[test]
fn a_note_panned_left_is_not_heard_on_the_right() {
    assert!(note(&[Zone::sine(440).with(PAN, -500)]).side_level(1) < -80.0);
}

#[test]
fn a_sample_loops_only_if_its_zone_says_so() {
    assert!(note(&[Zone::sine(440).with(LOOP_MODE, 0)]).part(0.1, 1.0).is_silent());
}

#[test]
fn decay_and_release_fall_evenly_in_decibels() {
    let shaped = note(&[Zone::sine(440).with(DECAY, 1200).with(SUSTAIN, 200).with(RELEASE, 0)]);
    assert_near(level(&shaped, 0.2), -10.6, 1.2);
    assert_near(level(&shaped, 0.8), -20.0, 1.2);
    assert_near(level(&shaped, 1.1), -32.0, 1.2);
}

#[test]
fn an_attack_rises_evenly_in_amplitude() {
    assert_near(level(&note(&[Zone::sine(440).with(ATTACK, -1200)]), 0.225), -6.0, 0.5);
}

#[test]
fn vibrato_has_its_depth_and_speed() {
    const ONE_HERTZ: i16 = -3637;
    let zone = Zone::sine(440).with(VIBRATO_TO_PITCH, 100).with(VIBRATO_FREQUENCY, ONE_HERTZ);
    assert_near(cents(note(&[zone]).part(0.2, 0.3).pitch(), 440.0), 98.0, 6.0);
}

#[test]
fn the_filter_takes_12_db_from_the_octave_above_it() {
    let zone = Zone::sine(440).with(CUTOFF, 5700).with_range(KEYS, 69, 69);
    assert_near(level(&note(&[zone]), 0.5), -12.3, 0.5);
}

fn font_with_banks() -> Font {
    let split = [
        Zone::sine(440).with_range(VELOCITIES, 0, 63).with_range(KEYS, 0, 69),
        Zone::sine(660).with_range(VELOCITIES, 64, 127),
    ];
    let drum = Zone::sine(110).with(EXCLUSIVE_CLASS, 1).with(SCALE_TUNING, 0);
    let octave_up = Zone::default().with(COARSE_TUNE, 12);
    Font::of(&split).preset_with_global(8, 0, octave_up, &split).preset(DRUM_BANK, 0, &[drum])
}

fn pitch(events: &Events) -> f64 {
    font_with_banks().play(events).part(0.5, 1.0).pitch().round()
}

#[test]
fn key_and_velocity_choose_the_zone() {
    assert_eq!(pitch(&[(0, &[0x90, 69, 60])]), 440.0);
    assert_eq!(pitch(&[(0, &[0x90, 69, 99])]), 660.0);
    assert_has(&font_with_banks().play(&[(0, &[0x90, 70, 60])]).messages, "lacks key 70");
}

#[test]
fn channel_10_plays_drums_and_a_missing_bank_falls_back_to_bank_0() {
    let in_bank = |bank| pitch(&[(0, &[0xB0, 0, bank]), (0, &[0xC0, 0]), (0, &[0x90, 69, 60])]);
    assert_eq!([in_bank(8), in_bank(5)], [880.0, 440.0]);
    assert_eq!(pitch(&[(0, &[0x99, 30, 99])]), 110.0);
}

#[test]
fn a_note_ends_the_others_of_its_exclusive_class() {
    let built = font_with_banks().play(&[(0, &[0x99, 42, 99]), (10, &[46, 99])]);
    let notes = render(&built.archive, "0", None).notes;
    assert!(notes[0].end.0 <= notes[1].start.0 + 2);
}

#[test]
fn a_stereo_pair_is_mixed_into_one_channel() {
    let pair = [Zone::sine(440).with(PAN, -500), Zone::sine(660).with(PAN, 500)];
    let built = Font::of(&pair).play(&[(0, &[0x90, 69, 127])]);
    assert_has(&built.messages, "stereo pairs are mixed down");
    assert_eq!(events(&built.archive, 99, "start").len(), 1);
    let heard = built.part(0.0, 1.0);
    assert_near(heard.key_level(69), heard.key_level(76), 0.1);
}

#[test]
fn a_faint_layer_is_left_out() {
    let layers = [Zone::sine(440).with(ATTENUATION, 600), Zone::sine(660)];
    let built = Font::of(&layers).play(&[(0, &[0x90, 69, 127])]);
    assert_has(&built.messages, "faint layers");
    assert_eq!(events(&built.archive, 99, "start").len(), 1);
    assert_eq!(built.part(0.0, 1.0).pitch().round(), 660.0);
}
