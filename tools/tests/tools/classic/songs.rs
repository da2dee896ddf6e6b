//! The fields of a SONG.

use super::fixture::{Fixture, inst_flag, song_flag::*};
use testkit::support::{assert_has, assert_near, rows};

#[test]
fn transpose_applies_unless_it_would_leave_the_keyboard() {
    let pitches = |transpose| Fixture { transpose, ..Fixture::new() }.pitches();
    assert_eq!([0, -5, 100].map(pitches), [[0], [-5], [0]]);
}

#[test]
fn tempo_release_and_click_removal_set_a_notes_end() {
    assert_eq!(Fixture::new().end(), 96);
    assert_eq!(Fixture { tempo: 33334, ..Fixture::new() }.end(), 48);
    assert_eq!(Fixture { release: 12, ..Fixture::new() }.end(), 134);
    assert_eq!(Fixture { song_flags: 0, ..Fixture::new() }.end(), 98);
}

#[test]
fn the_mix_level_divides_the_volume() {
    let with_room_for_eight = Fixture { mix_level: 8, ..Fixture::new() };
    assert_near(with_room_for_eight.gain() / Fixture::new().gain(), 0.25, 0.01);
}

#[test]
fn a_remap_is_applied_once() {
    let remaps = vec![[5, 0], [0, 1], [1, 0]];
    assert_eq!(Fixture { remaps, ..Fixture::new() }.pitches(), [-12]);
}

#[test]
fn programs_start_as_the_channel_or_the_track_and_change_only_if_allowed() {
    assert_eq!(Fixture::new().with_song_flags(PROGRAMS_BY_TRACK).pitches(), [-12]);
    let changing =
        Fixture::new().playing(&[(0, &[0xC0, 1]), (0, &[0x90, 60, 63]), (9, &[0x91, 61, 63])]);
    assert_eq!(changing.pitches(), [0, -11]);
    assert_eq!(changing.with_song_flags(PROGRAM_CHANGES).pitches(), [-12, -11]);
}

#[test]
fn notes_past_the_songs_voices_are_dropped() {
    let chord = Fixture::new().playing(&[(0, &[0x90, 60, 63]), (1, &[62, 63]), (2, &[64, 63])]);
    assert_eq!(chord.starts().len(), 3);
    assert_eq!(Fixture { max_notes: 2, ..chord.clone() }.starts().len(), 2);
    assert_eq!(Fixture { max_notes: 9, effect_voices: 15, ..chord }.starts().len(), 1);
}

#[test]
fn decaying_notes_can_be_made_to_give_way() {
    let run = Fixture { release: 30, ..Fixture::new() }.playing(&[
        (0, &[0x90, 60, 63]),
        (1, &[60, 0]),
        (2, &[62, 63]),
        (3, &[62, 0]),
        (4, &[64, 63]),
    ]);
    assert_eq!(run.distinct(|row| row.channel), 3);
    assert_eq!(run.with_song_flags(END_DECAYING_NOTES).distinct(|row| row.channel), 2);
}

#[test]
fn velocity_counts_only_where_the_flags_allow() {
    let plain = Fixture::new();
    let scaled = plain.with_inst_flags(inst_flag::SCALE_AMPLITUDE);
    assert_near(scaled.gain(), 1.0, 0.01);
    assert_near(scaled.with_song_flags(FORCE_SCALING).gain(), 1.0, 0.01);
    assert_near(plain.with_song_flags(ALLOW_SCALING).gain(), 1.0, 0.01);
    assert_near(scaled.with_song_flags(ALLOW_SCALING).gain(), 0.5, 0.01);
    let forced = plain.with_song_flags(ALLOW_SCALING | FORCE_SCALING);
    assert_near(forced.gain(), 0.5, 0.01);
    let at_half_volume = forced.playing(&[(0, &[0xB0, 7, 64]), (0, &[0x90, 60, 63])]);
    assert_near(at_half_volume.gain(), 0.25, 0.01);
}

#[test]
fn flags_with_no_effect_in_the_original_have_none_and_are_reported() {
    let flagged = Fixture { lead: 1, percussion: 5, ..Fixture::new() };
    let flagged = flagged.with_song_flags(0xB188).with_inst_flags(0x9C80);
    assert_eq!(rows(&flagged.archive(), 200), rows(&Fixture::new().archive(), 200));
    assert_has(&flagged.messages(), "cannot interpolate");
    assert_has(&flagged.messages(), "lead instrument");
}
