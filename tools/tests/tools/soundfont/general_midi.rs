//! MIDI files on a font, where General MIDI's meanings hold.
//!
//! Key 69 sounds at 440 Hz in program 0, at 660 Hz in program 1, and at 110 Hz in the drum kit.

use super::builder::generator::*;
use super::builder::{Built, DRUM_BANK, Events, Font, Zone, build, retimed, summary};
use testkit::measure::cents;
use testkit::support::*;

const ON: &[u8] = &[0x90, 69, 127];
const OFF: &[u8] = &[0x80, 69, 0];
const LOOP_START: &[u8] = b"\xFF\x06\x09loopStart";
const LOOP_END: &[u8] = b"\xFF\x06\x07loopEnd";
const GM_ON: &[u8] = &[0xF0, 5, 0x7E, 0x7F, 9, 1, 0xF7];
const GM2_ON: &[u8] = &[0xF0, 5, 0x7E, 0x7F, 9, 3, 0xF7];
const XG_ON: &[u8] = &[0xF0, 8, 0x43, 0x10, 0x4C, 0, 0, 0x7E, 0, 0xF7];

fn font() -> Font {
    let with_a_tail = Zone::sine(440).with(RELEASE, 2400);
    Font::of(&[Zone::sine(440)])
        .preset(0, 1, &[Zone::sine(660)])
        .preset(0, 2, &[with_a_tail])
        .preset(DRUM_BANK, 0, &[Zone::sine(110)])
}

/// A song of one track with 480 ticks a beat, so that ten of them round to one step.
fn play_finely(events: &Events) -> Built {
    build(&font().to_bytes(), &retimed(midi(&[events]), 480))
}

/// The pitch early in each of the first half seconds, in hertz.
fn pitches<const N: usize>(built: &Built) -> [u32; N] {
    let pitch = |start: f64| built.part(start + 0.05, start + 0.2).pitch().round() as u32;
    std::array::from_fn(|index| pitch(index as f64 / 2.0))
}

#[test]
fn a_program_change_just_after_a_note_is_for_the_next() {
    let events: &Events = &[(0, ON), (3, &[0xC0, 1]), (240, OFF), (480, ON), (720, OFF)];
    assert_eq!(pitches(&play_finely(events)), [440, 660]);
}

#[test]
fn a_program_change_in_the_tick_of_a_note_keeps_its_place_except_at_the_very_start() {
    let later: &Events = &[(0, ON), (240, OFF), (480, ON), (480, &[0xC0, 1]), (720, OFF)];
    assert_eq!(pitches(&play_finely(later)), [440, 440]);
    assert_eq!(pitches(&play_finely(&[(0, ON), (0, &[0xC0, 1]), (240, OFF)])), [660]);
}

#[test]
fn a_key_struck_twice_and_lifted_once_ends() {
    let built = font().play(&[(0, ON), (48, ON), (96, OFF), (192, ON), (216, OFF), (384, OFF)]);
    assert!(!built.part(0.6, 0.9).is_silent() && !built.part(2.05, 2.2).is_silent());
    assert!(built.part(1.05, 1.95).is_silent() && built.part(2.3, 4.0).is_silent());
}

#[test]
fn a_note_off_that_is_written_after_the_next_note_on_does_not_cut_that_note() {
    let built = font().play(&[(0, ON), (48, ON), (48, OFF), (96, OFF)]);
    assert!(!built.part(0.8, 0.95).is_silent() && built.part(1.05, 2.0).is_silent());
}

#[test]
fn an_event_just_before_the_loops_end_is_inside_the_loop() {
    let events: &Events = &[
        (0, LOOP_START),
        (0, ON),
        (240, OFF),
        (470, &[0xE0, 0x7F, 0x7F]),
        (480, ON),
        (720, OFF),
        (957, &[0xE0, 0, 0x40]),
        (960, LOOP_END),
    ];
    assert_eq!(pitches(&play_finely(events)), [440, 494, 440, 494]);
}

#[test]
fn a_note_just_before_a_loop_point_stays_on_its_side() {
    let high: &[u8] = &[0x90, 81, 127];
    let events: &Events = &[
        (0, ON),
        (240, OFF),
        (477, ON),
        (480, LOOP_START),
        (720, OFF),
        (957, high),
        (960, LOOP_END),
        (1200, &[81, 0]),
    ];
    assert_eq!(pitches(&play_finely(events)), [440, 440, 880, 880]);
}

/// An introduction of one note, then a loop of two with `change` between them.
fn loop_with(marker: &[u8], change: &Events) -> Built {
    let before: &Events = &[(0, ON), (24, OFF), (48, marker), (48, ON), (72, OFF)];
    let after: &Events = &[(96, ON), (120, OFF), (144, LOOP_END), (144, ON), (168, OFF)];
    font().play(&[before, change, after].concat())
}

#[test]
fn each_pass_starts_with_the_program_and_the_tuning_of_the_first() {
    assert_eq!(pitches(&loop_with(LOOP_START, &[(90, &[0xC0, 1])])), [440, 440, 660, 440, 660]);
    let octave_up: &Events = &[(90, &[0xB0, 101, 0]), (90, &[100, 2]), (90, &[6, 76])];
    assert_eq!(pitches(&loop_with(LOOP_START, octave_up)), [440, 440, 880, 440, 880]);
}

#[test]
fn each_pass_starts_at_the_volume_of_the_first() {
    let built = loop_with(LOOP_START, &[(90, &[0xB0, 7, 30])]);
    let level = |start: f64| built.part(start + 0.05, start + 0.2).level();
    assert_near(level(1.0) - level(0.5), -20.9, 0.1);
    assert_near(level(1.5), level(0.5), 0.01);
}

#[test]
fn each_pass_starts_at_the_tempo_of_the_first() {
    let twice_as_fast: &Events = &[(96, &[0xFF, 0x51, 3, 0x03, 0xD0, 0x90])];
    let notes = render(&loop_with(LOOP_START, twice_as_fast).archive, "0", Some(2.0)).notes;
    let starts: Vec<_> = notes.iter().map(|note| note.start.0).collect();
    assert_eq!(starts, [0, 96, 192, 240, 336]);
}

#[test]
fn after_a_counted_loop_the_song_goes_on_with_what_the_last_pass_left() {
    let built = loop_with(b"\xFF\x06\x0BloopStart=2", &[(90, &[0xC0, 1])]);
    assert_eq!(pitches(&built), [440, 440, 660, 440, 660, 660]);
}

#[test]
fn a_long_song_keeps_real_time() {
    let ten_minutes = 600 * 96;
    let built = font().play(&[(0, ON), (9, OFF), (ten_minutes, ON), (ten_minutes + 9, OFF)]);
    let start = f64::from(events(&built.archive, 116_000, "start")[1].tick) * TICK;
    assert_near(start, 600.0, 0.011);
}

/// How far a note is from 440 Hz after these controllers and values.
fn cents_after(controls: &[[u8; 2]], wheel: u8) -> f64 {
    let mut messages: Vec<_> =
        controls.iter().map(|&[number, value]| [0xB0, number, value]).collect();
    messages.extend([[0xE0, 0, wheel], [0x90, 69, 127]]);
    let events: Vec<_> = messages.iter().map(|message| (0, &message[..])).collect();
    cents(font().play(&events).part(0.1, 0.9).pitch(), 440.0)
}

#[test]
fn registered_parameters_tune_the_channel() {
    let coarse = [[101, 0], [100, 2], [6, 69]];
    let fine = [[101, 0], [100, 1], [6, 96], [38, 0]];
    let range_of_150_cents = [[101, 0], [100, 0], [6, 1], [38, 50]];
    assert_near(cents_after(&coarse, 64), 500.0, 2.0);
    assert_near(cents_after(&fine, 64), 50.0, 2.0);
    assert_near(cents_after(&range_of_150_cents, 0), -150.0, 2.0);
    assert_near(cents_after(&[&coarse[..], &fine].concat(), 32), 450.0, 2.0);
    assert_near(cents_after(&[&coarse[..], &[[121, 0]]].concat(), 64), 500.0, 2.0);
}

/// The pitch of key 69 on `channel`, from 1, after `set_up` and a change to `program`.
fn pitch_on(channel: u8, set_up: &[&[u8]], program: u8) -> u32 {
    let change = [0xC0 + channel - 1, program];
    let note_on = [0x90 + channel - 1, 69, 127];
    let mut events: Vec<_> = set_up.iter().map(|&message| (0, message)).collect();
    events.extend([(0, &change[..]), (0, &note_on)]);
    pitches::<1>(&font().play(&events))[0]
}

fn gs_part_mode(block: u8, kit: u8) -> [u8; 12] {
    let checksum = (0x40 + block + 0x15 + kit).wrapping_neg() & 0x7F;
    [0xF0, 10, 0x41, 0x10, 0x42, 0x12, 0x40, block, 0x15, kit, checksum, 0xF7]
}

#[test]
fn gs_xg_and_gm2_each_make_a_drum_part() {
    assert_eq!(pitch_on(11, &[&gs_part_mode(0x1A, 1)], 0), 110);
    assert_eq!(pitch_on(11, &[XG_ON, &[0xBA, 0, 127]], 0), 110);
    assert_eq!(pitch_on(11, &[XG_ON, &[0xF0, 8, 0x43, 0x10, 0x4C, 8, 10, 7, 2, 0xF7]], 0), 110);
    assert_eq!(pitch_on(11, &[GM2_ON, &[0xBA, 0, 120]], 0), 110);
    assert_eq!(pitch_on(10, &[&[0xB9, 0, 127]], 0), 110);
}

#[test]
fn gs_xg_and_gm2_each_make_a_melody_part() {
    assert_eq!(pitch_on(10, &[&gs_part_mode(0x10, 0)], 1), 660);
    assert_eq!(pitch_on(10, &[XG_ON, &[0xB9, 0, 0]], 1), 660);
    assert_eq!(pitch_on(10, &[GM2_ON, &[0xB9, 0, 121]], 1), 660);
    assert_eq!(pitch_on(11, &[GM2_ON, &[0xBA, 0, 121]], 1), 660);
}

#[test]
fn a_reset_undoes_the_set_up_unless_it_is_at_the_very_start() {
    let events: &Events = &[(0, &[0xC0, 1]), (0, GM_ON), (0, ON), (40, GM_ON), (48, ON)];
    assert_eq!(pitches(&font().play(events)), [660, 440]);
}

#[test]
fn all_sound_off_cuts_a_tail() {
    let built =
        font().play(&[(0, &[0xC0, 2]), (0, ON), (24, OFF), (48, &[0xB0, 120, 0]), (96, ON)]);
    assert!(!built.part(0.4, 0.5).is_silent() && built.part(0.55, 0.95).is_silent());
    assert!(!built.part(1.05, 1.5).is_silent());
}

#[test]
fn each_port_has_channels_of_its_own() {
    let by_number: [&[u8]; 2] = [b"\xFF\x21\x01\x00", b"\xFF\x21\x01\x01"];
    let by_name: [&[u8]; 2] = [b"\xFF\x09\x01A", b"\xFF\x09\x01B"];
    for [first_port, second_port] in [by_number, by_name] {
        let first: &Events = &[(0, first_port), (0, &[0xC0, 0]), (0, ON), (24, OFF)];
        let second: &Events = &[(0, &[0xC0, 1]), (0, second_port), (48, ON), (72, OFF)];
        assert_eq!(pitches(&build(&font().to_bytes(), &midi(&[first, second]))), [440, 660]);
    }
}

#[test]
fn parts_that_do_not_fit_16_tracks_are_named() {
    let note_ons: Vec<_> = (0..16).map(|channel| [0x90 + channel, 69, 9]).collect();
    let first: Vec<_> = note_ons.iter().map(|note_on| (0, &note_on[..])).collect();
    let second: &Events = &[(0, b"\xFF\x21\x01\x02"), (9, &[0x92, 69, 9]), (20, &[70, 9])];
    let built = build(&font().to_bytes(), &midi(&[&first, second]));
    assert_has(&built.messages, "has 17 parts and a sequence has 16 tracks");
    assert_has(&built.messages, "are left out: channel 16 of port 1\n");
}

#[test]
fn what_is_ignored_is_listed_with_its_place_unless_it_is_at_rest() {
    let at_rest: &Events =
        &[(0, GM_ON), (0, &[0xB0, 91, 0]), (0, &[74, 64]), (0, &[65, 0]), (0, ON)];
    let summary = |events: &Events| summary(&font().to_bytes(), &midi(&[events]));
    assert_has(&summary(at_rest), "nothing was approximated");
    assert_eq!(font().play(at_rest).messages, "");

    let gliding: &Events = &[(0, ON), (48, &[0xB0, 65, 127])];
    assert_has(&summary(gliding), "portamento is ignored (song.mid)");
    assert_has(&font().play(gliding).messages, "portamento is ignored (first at bar 1, beat 2)");
}
