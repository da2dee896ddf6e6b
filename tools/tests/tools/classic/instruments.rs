//! The fields of an INST, in both dialects.

use super::fixture::{Fixture, HIGH_SOUND, LOW_SOUND, inst_flag::*, song_flag};
use super::writing::longs;
use testkit::support::{TICK, assert_has, assert_near, listen, rows};

/// Keys 60, 65 and 77 at velocities 70, 55 and 127.
fn tune() -> Fixture {
    Fixture::new().playing(&[(0, &[0x90, 60, 70]), (9, &[65, 55]), (18, &[77, 127])])
}

/// Middle C, 90 times, each while the last is still in its release.
fn repeated_note() -> Fixture {
    let message = |count: u32| if count.is_multiple_of(2) { &[0x90, 60, 63][..] } else { &[60, 0] };
    let events: Vec<_> = (0..180).map(|count| (2 * count, message(count))).collect();
    Fixture { release: 3, ..Fixture::new() }.playing(&events)
}

/// An extended instrument, with a release of a second and the parameters 48 and 50.
fn beatnik() -> Fixture {
    let stage = |level, micros, tag: &[u8]| [&longs(&[level, micros]), tag].concat();
    let stages = [stage(4096, 0, b"LINE"), stage(0, 0, b"SUST"), stage(0, 1_000_000, b"LAST")];
    let units = [b"\x01ADSR\x03".to_vec(), stages.concat()].concat();
    Fixture { inst_flags: EXTENDED, parameters: [48, 50], units, ..Fixture::new() }
}

#[test]
fn the_root_adds_to_the_sounds_and_a_fixed_pitch_ignores_the_key() {
    assert_eq!(Fixture { root: 72, ..tune() }.pitches(), [-12, -7, 5]);
    assert_eq!(tune().with_inst_flags(FIXED_PITCH).pitches(), [0, 0, 0]);
}

#[test]
fn splits_are_picked_by_key_velocity_octave_or_chance() {
    let splits = Some([HIGH_SOUND, LOW_SOUND]);
    let split = Fixture { splits, ..tune() };
    assert_eq!(split.pitches(), [0, -7]);
    assert_eq!(split.with_inst_flags(SPLIT_BY_VELOCITY).pitches(), [-12, 5]);
    assert_eq!(split.with_inst_flags(FIT_OCTAVES).pitches(), [0, -7, -7]);
    let random = Fixture { splits, inst_flags: RANDOM_SPLIT, ..repeated_note() };
    assert_eq!(random.distinct(|row| row.period), 2);
}

#[test]
fn splits_can_name_other_instruments() {
    let borrowing = Fixture { splits: Some([1, 1]), inst_flags: SPLITS_NAME_INSTS, ..tune() };
    assert_eq!(borrowing.pitches(), [-12, -7]);
}

#[test]
fn a_sound_whose_loop_is_ignored_ends_with_its_data() {
    let end = Fixture::new().with_inst_flags(IGNORE_LOOP).end();
    assert_near(end.into(), 8000.0 / 22254.5 / TICK, 1.0);
}

#[test]
fn a_repeated_note_can_take_over_its_own_voice() {
    assert_eq!(repeated_note().distinct(|row| row.channel), 2);
    assert_eq!(repeated_note().with_inst_flags(NOT_POLYPHONIC).distinct(|row| row.channel), 1);
}

#[test]
fn detuning_needs_both_its_flags() {
    let periods = |song_flags, inst_flags| {
        let fixture = repeated_note().with_song_flags(song_flags).with_inst_flags(inst_flags);
        fixture.distinct(|row| row.period)
    };
    assert_eq!(periods(song_flag::PITCH_RANDOMNESS, 0), 1);
    assert_eq!(periods(0, DETUNE), 1);
    assert!(periods(song_flag::PITCH_RANDOMNESS, DETUNE) > 1);
}

#[test]
fn the_tremolo_list_steps_the_rate_and_loops() {
    let octave_trill = Fixture { tremolo: vec![1024, -1024, 0x80FE], ..Fixture::new() };
    let periods: Vec<_> = rows(&octave_trill.archive(), 12).iter().map(|row| row.period).collect();
    let [high, low, high_again, _] = periods[..] else { panic!("{periods:?}") };
    assert_eq!(high, high_again);
    assert!(low.abs_diff(2 * high) <= 1, "{periods:?}");
}

#[test]
fn modifiers_are_baked_and_an_unknown_one_is_named() {
    let modified =
        |modifier| Fixture { inst_flags: MODIFY, modifier, parameters: [1, 2], ..Fixture::new() };
    let level = |fixture: Fixture| listen(&fixture.archive(), 0.4).level();
    let [halved, squared, slewed, brightened] =
        [0, 1, 2, 3].map(|id| level(modified(id)) - level(Fixture::new()));
    assert_near(halved, -6.0, 0.1);
    assert!(squared > 1.0, "{squared}");
    assert!(slewed < -3.0, "{slewed}");
    assert!(brightened > 0.02, "{brightened}");
    assert_has(&modified(9).messages(), "SMOD 9");
}

#[test]
fn beatnik_takes_rate_root_and_volume_from_the_instrument_if_told_to() {
    assert_eq!(beatnik().pitches(), [0]);
    assert_eq!(beatnik().with_inst_flags(OWN_RATE).pitches(), [-12]);
    let with_root_and_volume = beatnik().with_inst_flags(SPLITS_NAME_INSTS);
    assert_eq!(with_root_and_volume.pitches(), [12]);
    assert_near(with_root_and_volume.gain() / beatnik().gain(), 0.5, 0.02);
}

#[test]
fn beatnik_pans_and_holds_its_loop_through_the_release() {
    assert_eq!(Fixture { pan: 63, ..beatnik() }.starts()[0].pan, 127);
    assert_near(beatnik().with_inst_flags(HOLD).end().into(), 96.0 + 1.054 / TICK, 2.0);
    let frames_after_note_off = 8000.0 - (1000.0 + (0.5 * 22050.0) % 1000.0);
    assert_near(beatnik().end().into(), 96.0 + frames_after_note_off / 22050.0 / TICK, 9.0);
}

#[test]
fn beatnik_pins_channel_10_to_the_percussion_program_or_plays_drums_there() {
    let drums = beatnik().with_song_flags(song_flag::PROGRAM_CHANGES);
    let drums = drums.playing(&[(0, &[0x99, 60, 63])]);
    assert_eq!(Fixture { percussion: 1, ..drums.clone() }.pitches(), [-12]);
    assert!(Fixture { percussion: -1, ..drums }.starts().is_empty());
}
