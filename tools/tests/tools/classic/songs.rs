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
fn flags_that_the_console_has_no_use_for_change_nothing_and_are_not_reported() {
    const LOCKED_AND_INTERPOLATE: u16 = 0xB080;
    const INTERPOLATE_OR_NEVER: u16 = 0x9080;
    let flagged = Fixture::new().with_song_flags(LOCKED_AND_INTERPOLATE);
    let flagged = flagged.with_inst_flags(INTERPOLATE_OR_NEVER);
    assert_eq!(rows(&flagged.archive(), 200), rows(&Fixture::new().archive(), 200));
    assert_has(&flagged.messages(), "nothing was approximated");
}

#[test]
fn a_disputed_field_is_reported_only_if_it_changes_a_note() {
    let with_percussion = Fixture { percussion: 1, ..Fixture::new() };
    assert!(!with_percussion.messages().contains("original engine"));
    let on_channel_10 = with_percussion.playing(&[(0, &[0x99, 60, 63])]);
    assert_eq!(on_channel_10.pitches(), [-12]);
    assert_has(&on_channel_10.messages(), "the percussion program does what its template says");
}

#[test]
fn beatnik_remaps_unless_it_is_to_be_as_the_original() {
    let remapped = Fixture { remaps: vec![[0, 1]], pan: 1, ..Fixture::new() };
    assert_eq!(remapped.pitches(), [-12]);
    assert_eq!(Fixture { original_engine: true, ..remapped }.pitches(), [0]);
}

#[test]
fn one_stray_note_far_past_the_end_is_left_out() {
    // A track's times are relative, and the helper writes at most three bytes of one.
    let filler: &[u8] = &[0xB0, 1, 0];
    let mut fixture = Fixture::new();
    fixture.events.extend([2_000_000, 4_000_000].map(|tick| (tick, filler.to_vec())));
    fixture.events.push((6_000_000, vec![0x90, 72, 63]));
    assert_eq!(fixture.pitches(), [0]);
    assert_has(&fixture.messages(), "with one stray note, which are left out");
}
