//! MIDI files on a plain bank, where NITRO's conventions hold.

use midly::{MetaMessage, MidiMessage, Smf, Timing, TrackEventKind};
use septet::format::archive::{Directory, Kind};
use testkit::install;
use testkit::support::*;

/// The ticks and the bytes of a track's messages. A tick is a step.
type Events<'a> = [(u32, &'a [u8])];

/// A sine wave as every program.
fn plain_bank() -> String {
    let program = |number| format!("{number} : PCM8, \"sine.wav\", an4, {GATE}\n");
    format!("@INSTLIST\n{}", (0..128).map(program).collect::<String>())
}

fn convert(file: &[u8]) -> Vec<u8> {
    song_with(&plain_bank(), file, &[]).0
}

fn sseq(archive: &[u8]) -> &[u8] {
    let file = Directory::of(archive).unwrap().file(Kind::Sequence, 0).unwrap();
    file.of(archive).unwrap()
}

/// A note as it was played, in steps.
#[derive(Debug, PartialEq)]
struct Played {
    key: u8,
    start: u32,
    length: u32,
}

fn played(key: u8, start: u32, length: u32) -> Played {
    Played { key, start, length }
}

/// The notes of a track's first four seconds.
fn notes(events: &Events) -> Vec<Played> {
    // At 120 beats a minute.
    const TICKS_A_STEP: u32 = 2;
    let mut notes = Vec::new();
    for note in render(&convert(&midi(&[events])), "0", Some(4.0)).notes {
        let length = (note.end.0 - note.start.0) / TICKS_A_STEP;
        notes.push(played(note.origin.key.get(), note.start.0 / TICKS_A_STEP, length));
    }
    notes
}

/// The seconds at which the last note starts, by an independent reading of the file.
fn last_written_onset(file: &[u8]) -> f64 {
    let smf = Smf::parse(file).unwrap();
    let Timing::Metrical(ticks_a_beat) = smf.header.timing else { panic!("it has SMPTE time") };
    let mut events = Vec::new();
    for track in &smf.tracks {
        let mut tick = 0;
        for event in track {
            tick += event.delta.as_int();
            events.push((tick, event.kind));
        }
    }
    events.sort_by_key(|&(tick, _)| tick);

    let mut beat_seconds = 0.5;
    let mut seconds = 0.0;
    let mut last_tick = 0;
    let mut onset = 0.0;
    for (tick, kind) in events {
        seconds += f64::from(tick - last_tick) / f64::from(ticks_a_beat.as_int()) * beat_seconds;
        last_tick = tick;
        match kind {
            TrackEventKind::Meta(MetaMessage::Tempo(microseconds)) => {
                beat_seconds = f64::from(microseconds.as_int()) / 1e6;
            }
            TrackEventKind::Midi { message: MidiMessage::NoteOn { vel, .. }, .. } if vel > 0 => {
                onset = seconds;
            }
            _ => {}
        }
    }
    onset
}

fn last_played_onset(file: &[u8]) -> f64 {
    let notes = render(&convert(file), "0", None).notes;
    f64::from(notes.last().unwrap().start.0) * TICK
}

/// How much longer than written everything takes, since a tick is not quite 1/192 of a second.
const CLOCK_RATIO: f64 = 192.0 * TICK;

#[test]
fn all_31_real_songs_convert_and_keep_time() {
    let songs = install::midi_songs().unwrap();
    assert_eq!(songs.len(), 31);
    for song in songs {
        let file = std::fs::read(&song).unwrap();
        let late = last_played_onset(&file) - last_written_onset(&file) * CLOCK_RATIO;
        assert!(late.abs() < 0.007, "{} ends {late} s late", song.display());
    }
}

#[test]
fn a_tempo_between_whole_numbers_does_not_drift() {
    let sixty_and_a_half = [0xFF, 0x51, 3, 0x0F, 0x21, 0xF9];
    let file = midi(&[&[(0, &sixty_and_a_half), (48 * 200, &[0x90, 60, 9]), (48 * 201, &[60, 0])]]);
    assert_near(last_played_onset(&file), last_written_onset(&file) * CLOCK_RATIO, 0.002);
}

#[test]
fn the_pedal_holds_notes() {
    let events: &Events = &[
        (0, &[0xB0, 64, 127]),
        (0, &[0x90, 60, 127]),
        (10, &[60, 0]),
        (20, &[62, 127]),
        (25, &[62, 0]),
        (40, &[0xB0, 64, 0]),
        (99, &[7, 127]),
    ];
    assert_eq!(notes(events), [played(60, 0, 40), played(62, 20, 20)]);
}

#[test]
fn overlapping_empty_and_unended_notes_all_play() {
    let events: &Events = &[
        (0, &[0x90, 60, 127]),
        (10, &[60, 127]),
        (20, &[60, 0]),
        (50, &[60, 0]),
        (60, &[64, 127]),
        (60, &[64, 0]),
        (70, &[65, 127]),
        (99, &[1, 0]),
    ];
    let wanted = [played(60, 0, 20), played(60, 10, 40), played(64, 60, 1), played(65, 70, 29)];
    assert_eq!(notes(events), wanted);
}

#[test]
fn running_status_outlasts_a_meta_event() {
    let events: &Events =
        &[(0, &[0x90, 60, 127]), (5, b"\xFF\x01\x01x"), (10, &[60, 0]), (20, &[1, 0])];
    assert_eq!(notes(events), [played(60, 0, 10)]);
}

#[test]
fn markers_loop_every_track() {
    let events: &Events = &[
        (0, &[0x90, 50, 99]),
        (9, &[50, 0]),
        (96, b"\xFF\x06\x01["),
        (96, &[0x91, 60, 99]),
        (105, &[60, 0]),
        (192, b"\xFF\x06\x01]"),
    ];
    let wanted = [played(50, 0, 9), played(60, 96, 9), played(60, 192, 9), played(60, 288, 9)];
    assert_eq!(notes(events), wanted);
}

#[test]
fn each_controller_and_text_event_does_what_its_command_does() {
    let commands_by_controller_and_value = [
        (1, 90, "mod_depth 90"),
        (5, 20, "porta_time 20"),
        (7, 90, "volume 90"),
        (10, 9, "pan 9"),
        (11, 90, "volume2 90"),
        (12, 90, "main_volume 90"),
        (13, 70, "transpose 6"),
        (14, 9, "prio 9"),
        (18, 9, "setvar 2, 9"),
        (20, 9, "bendrange 9"),
        (21, 9, "mod_speed 9"),
        (22, 1, "mod_type 1"),
        (23, 3, "mod_range 3"),
        (26, 9, "mod_delay 9"),
        (27, 3, "mod_delay 30"),
        (28, 9, "sweep_pitch -55"),
        (29, 66, "sweep_pitch 48"),
        (65, 64, "porta_on"),
        (84, 9, "porta 9"),
        (85, 9, "attack 9"),
        (86, 9, "decay 9"),
        (87, 9, "sustain 9"),
        (88, 9, "release 9"),
        (89, 2, "loop_start 2"),
        (90, 0, "loop_end"),
    ];
    for (controller, value, command) in commands_by_controller_and_value {
        let text = format!("notewait_off / {command} / cn4 99, 48 / wait 48 / fin");
        let from_text = song(&plain_bank(), &text);
        let event_text = format!("text_00: {command}");
        let text_event = [&[0xFF, 1, event_text.len() as u8], event_text.as_bytes()].concat();
        for message in [&[0xB0, controller, value][..], &text_event] {
            let file = midi(&[&[(0, message), (0, &[0x90, 60, 99]), (48, &[60, 0])]]);
            assert_eq!(sseq(&convert(&file)), sseq(&from_text), "{command}");
        }
    }
}

#[test]
fn the_wheel_bends_by_its_registered_range() {
    let an_octave_down = midi(&[&[
        (0, &[0xB0, 101, 0]),
        (0, &[100, 0]),
        (0, &[6, 12]),
        (0, &[0xE0, 0, 0]),
        (0, &[0x90, 69, 99]),
        (48, &[69, 0]),
    ]]);
    assert_near(listen(&convert(&an_octave_down), 0.4).pitch(), 220.0, 0.2);
}

#[test]
fn repeated_passages_become_subroutines() {
    let keys: Vec<u8> = (40..65).cycle().take(1000).collect();
    let messages: Vec<_> = keys.iter().flat_map(|&key| [[0x90, key, 99], [0x90, key, 0]]).collect();
    let events: Vec<_> = (0..).step_by(3).zip(messages.iter().map(|bytes| &bytes[..])).collect();
    let archive = convert(&midi(&[&events]));
    // Written out, its notes and rests take 5,000 bytes.
    assert!(sseq(&archive).len() <= 1928);
    let heard = render(&archive, "0", None).notes;
    assert_eq!(heard.iter().map(|note| note.origin.key.get()).collect::<Vec<_>>(), keys);
}

#[test]
fn warnings_give_bar_and_beat() {
    let three_four = [0xFF, 0x58, 4, 3, 2, 24, 8];
    let tune: &Events = &[
        (0, &three_four),
        (48, &[0x90, 70, 99]),
        (50, &[70, 0]),
        (48 * 4, &[0xC0, 5]),
        (48 * 4, &[0x90, 36, 99]),
        (200, &[36, 0]),
    ];
    let chord: Vec<_> = (40..57).map(|key| [0x92, key, 99]).collect();
    let mut crowd = vec![(0, &[0xC2, 1][..])];
    crowd.extend(chord.iter().map(|note_on| (48 * 6, &note_on[..])));
    let bank = format!(
        "@INSTLIST\n0 : DRUM_SET, _D\n1 : NOISE, , {GATE}\n@DRUM_SET\n_D =\n36 : NOISE, , {GATE}"
    );
    let (_, messages) = song_with(&bank, &midi(&[tune, &crowd]), &[]);
    assert_has(&messages, "bar 1, beat 2: MIDI channel 1 plays program 0, which lacks key 70");
    assert_has(&messages, "bar 2, beat 2: MIDI channel 1 plays program 5, which the bank lacks");
    assert_has(&messages, "bar 3, beat 1: the song needs more than 16 channels");
}

#[test]
fn untidy_files_give_the_same_bytes() {
    const TRACK_LENGTH_BYTE: usize = 21;
    let clean = midi(&[&[(24, &[0x90, 60, 99]), (72, &[60, 0])]]);
    let len = (clean.len() as u32).to_le_bytes();
    let cut_short = clean[..clean.len() - 4].to_vec();
    let mut unended = cut_short.clone();
    unended[TRACK_LENGTH_BYTE] -= 4;
    let system_on = [0xF0, 5, 0x7E, 0x7F, 9, 1, 0xF7];
    let format_0 = [&clean[..9], &[0], &clean[10..14]].concat();
    let forms = [
        ("an RMID wrapper", [b"RIFF", &len[..], b"RMIDdata", &len, &clean].concat()),
        ("GM System On", midi(&[&[(0, &system_on), (24, &[0x90, 60, 99]), (72, &[60, 0])]])),
        ("bytes after the end", [&clean[..], b"\x1A\x1Astray bytes"].concat()),
        ("a foreign chunk", [&format_0[..], b"XFIH\0\0\0\x01x", &clean[14..]].concat()),
        ("a cut end of track", cut_short),
        ("no end of track", unended),
        ("SMPTE time", [&clean[..12], &[-24i8 as u8, 4], &clean[14..]].concat()),
    ];
    for (name, form) in forms {
        assert!(convert(&form) == convert(&clean), "{name}");
    }
}

#[test]
fn a_key_that_is_struck_twice_and_lifted_once_ends() {
    let events: &Events = &[
        (0, &[0x90, 60, 127]),
        (10, &[60, 127]),
        (20, &[60, 0]),
        (50, &[60, 127]),
        (60, &[60, 0]),
        (99, &[0xB0, 123, 0]),
    ];
    assert_eq!(notes(events), [played(60, 0, 10), played(60, 10, 10), played(60, 50, 10)]);
}

#[test]
fn a_transposition_inside_the_loop_does_not_reach_the_next_pass() {
    let events: &Events = &[
        (0, &[0xB0, 116, 0]),
        (0, &[0x90, 60, 99]),
        (9, &[60, 0]),
        (96, &[0xB0, 13, 69]),
        (96, &[0x90, 60, 99]),
        (105, &[60, 0]),
        (192, &[0xB0, 117, 0]),
    ];
    let keys: Vec<_> = notes(events).iter().map(|note| note.key).collect();
    assert_eq!(keys, [60, 65, 60, 65]);
}

#[test]
fn general_midis_resets_and_tuning_mean_nothing_here_and_the_tuning_is_told_of() {
    let set_up: &Events = &[(0, &[0xC9, 5]), (0, &[0xB9, 7, 50])];
    let general_midi: &Events = &[
        (0, &[0xB9, 101, 0]),
        (0, &[100, 2]),
        (0, &[6, 69]),
        (5, &[0xF0, 5, 0x7E, 0x7F, 9, 1, 0xF7]),
    ];
    let note: &Events = &[(9, &[0x99, 60, 99]), (48, &[60, 0])];
    let file = midi(&[&[set_up, general_midi, note].concat()]);
    let (archive, messages) = song_with(&plain_bank(), &file, &[]);
    assert_eq!(sseq(&archive), sseq(&convert(&midi(&[&[set_up, note].concat()]))));
    assert_has(&messages, "tuning by RPN is ignored");
}
