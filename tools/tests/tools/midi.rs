//! MIDI conversion.

use midly::{MetaMessage, MidiMessage, Smf, Timing, TrackEventKind};
use septet::format::archive::{Directory, Kind};
use testkit::support::*;

pub fn plain_bank() -> String {
    format!(
        "@INSTLIST\n{}",
        (0..128)
            .map(|program| format!("{program} : PCM8, \"sine.wav\", an4, {GATE}\n"))
            .collect::<String>()
    )
}

fn convert(file: &[u8]) -> Vec<u8> {
    song_with(&plain_bank(), file, &[]).0
}

/// Each note's key, start and length, in steps at 120 beats a minute.
fn notes(events: &[(u32, &[u8])]) -> Vec<[u32; 3]> {
    let notes = render(&convert(&midi(&[events])), "0", Some(4.0)).notes;
    notes
        .iter()
        .map(|note| {
            [note.origin.key.get().into(), note.start.0 / 2, (note.end.0 - note.start.0) / 2]
        })
        .collect()
}

/// When the last note starts, by an independent reading of the file.
fn last_onset(file: &[u8]) -> f64 {
    let smf = Smf::parse(file).unwrap();
    let Timing::Metrical(division) = smf.header.timing else { panic!() };
    let timed = smf.tracks.iter().flat_map(|track| {
        track
            .iter()
            .scan(0, |now, event| Some(((*now += event.delta.as_int(), *now).1, event.kind)))
    });
    let mut events: Vec<_> = timed.collect();
    events.sort_by_key(|event| event.0);
    let (mut tempo, mut seconds, mut now, mut last) = (500_000, 0.0, 0, 0.0);
    for (tick, kind) in events {
        seconds += f64::from(tick - std::mem::replace(&mut now, tick)) * f64::from(tempo)
            / 1e6
            / f64::from(division.as_int());
        match kind {
            TrackEventKind::Meta(MetaMessage::Tempo(new)) => tempo = new.as_int(),
            TrackEventKind::Midi { message: MidiMessage::NoteOn { vel, .. }, .. } if vel > 0 => {
                last = seconds
            }
            _ => {}
        }
    }
    last
}

fn last_start(archive: &[u8]) -> f64 {
    f64::from(render(archive, "0", None).notes.last().unwrap().start.0) * TICK
}

#[test]
fn all_31_real_songs_convert_and_keep_time() {
    let songs = testkit::install::midi_songs().unwrap();
    assert_eq!(songs.len(), 31);
    for song in songs {
        let file = std::fs::read(&song).unwrap();
        assert_near(last_start(&convert(&file)) / last_onset(&file), 1.0, 0.001);
    }
}

#[test]
fn a_tempo_between_whole_numbers_does_not_drift() {
    let file = midi(&[&[
        (0, &[0xFF, 0x51, 3, 0x0F, 0x21, 0xF9]),
        (48 * 200, &[0x90, 60, 9]),
        (48 * 201, &[60, 0]),
    ]]);
    assert_near(last_start(&convert(&file)), last_onset(&file) * 1.00023, 0.02);
}

#[test]
fn pedal_overlaps_and_unended_notes() {
    let pedal = [
        (0, &[0xB0, 64, 127][..]),
        (0, &[0x90, 60, 127]),
        (10, &[60, 0]),
        (20, &[62, 127]),
        (25, &[62, 0]),
        (40, &[0xB0, 64, 0]),
        (99, &[7, 127]),
    ];
    assert_eq!(notes(&pedal), [[60, 0, 40], [62, 20, 20]]);
    let overlap = [
        (0, &[0x90, 60, 127][..]),
        (10, &[60, 127]),
        (20, &[60, 0]),
        (50, &[60, 0]),
        (60, &[64, 127]),
        (60, &[64, 0]),
        (70, &[65, 127]),
        (99, &[1, 0]),
    ];
    assert_eq!(notes(&overlap), [[60, 0, 20], [60, 10, 40], [64, 60, 1], [65, 70, 29]]);
    assert_eq!(
        notes(&[(0, &[0x90, 60, 127]), (5, &[0xFF, 1, 1, b'x']), (10, &[60, 0]), (20, &[1, 0])]),
        [[60, 0, 10]]
    );
}

#[test]
fn markers_loop_every_track() {
    let song = [
        (0, &[0x90, 50, 99][..]),
        (9, &[50, 0]),
        (96, b"\xFF\x06\x01["),
        (96, &[0x91, 60, 99]),
        (105, &[60, 0]),
        (192, b"\xFF\x06\x01]"),
    ];
    assert_eq!(notes(&song), [[50, 0, 9], [60, 96, 9], [60, 192, 9], [60, 288, 9]]);
}

#[test]
fn each_controller_does_what_its_command_does() {
    let table = [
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
    let file = |archive: &[u8]| {
        Directory::of(archive)
            .unwrap()
            .file(Kind::Sequence, 0)
            .unwrap()
            .of(archive)
            .unwrap()
            .to_vec()
    };
    for (controller, value, command) in table {
        let text = file(&song(
            &plain_bank(),
            &format!("notewait_off / {command} / cn4 99, 48 / wait 48 / fin"),
        ));
        let marked =
            [&[0xFF, 1, 9 + command.len() as u8], format!("text_00: {command}").as_bytes()]
                .concat();
        for message in [&[0xB0, controller, value][..], &marked] {
            assert_eq!(
                file(&convert(&midi(&[&[(0, message), (0, &[0x90, 60, 99]), (48, &[60, 0])]]))),
                text,
                "{command}"
            );
        }
    }
}

#[test]
fn the_wheel_bends_by_its_registered_range() {
    let bent = midi(&[&[
        (0, &[0xB0, 101, 0]),
        (0, &[100, 0]),
        (0, &[6, 12]),
        (0, &[0xE0, 0, 0]),
        (0, &[0x90, 69, 99]),
        (48, &[69, 0]),
    ]]);
    assert_near(listen(&convert(&bent), 0.4).pitch(), 220.0, 0.5);
}

#[test]
fn repeated_passages_become_subroutines() {
    let messages: Vec<_> = (0..2000)
        .map(|index| [0x90, 40 + (index / 2 % 25) as u8, if index % 2 == 0 { 99 } else { 0 }])
        .collect();
    let archive = convert(&midi(&[&(0..)
        .step_by(3)
        .zip(messages.iter().map(|it| &it[..]))
        .collect::<Vec<_>>()]));
    assert!(Directory::of(&archive).unwrap().file(Kind::Sequence, 0).unwrap().len < 2000);
    let keys: Vec<_> =
        render(&archive, "0", None).notes.iter().map(|note| note.origin.key.get()).collect();
    assert_eq!(keys, messages.iter().step_by(2).map(|it| it[1]).collect::<Vec<_>>());
}

#[test]
fn warnings_give_bar_and_beat() {
    let chord: Vec<_> = (40..57).map(|key| [0x92, key, 99]).collect();
    let crowd: Vec<_> =
        [(0, &[0xC2, 1][..])].into_iter().chain(chord.iter().map(|it| (48 * 6, &it[..]))).collect();
    let file = midi(&[
        &[
            (0, &[0xFF, 0x58, 4, 3, 2, 24, 8]),
            (48, &[0x90, 70, 99]),
            (50, &[70, 0]),
            (48 * 4, &[0xC0, 5]),
            (48 * 4, &[0x90, 36, 99]),
            (200, &[36, 0]),
        ],
        &crowd,
    ]);
    let messages = song_with(&format!("@INSTLIST\n0 : DRUM_SET, _D\n1 : NOISE, , {GATE}\n@DRUM_SET\n_D =\n36 : NOISE, , {GATE}"), &file, &[]).1;
    assert_has(&messages, "bar 1, beat 2: MIDI channel 1 plays program 0, which lacks key 70");
    assert_has(&messages, "bar 2, beat 2: MIDI channel 1 plays program 5, which the bank lacks");
    assert_has(&messages, "bar 3, beat 1: the song needs more than 16 channels");
}

#[test]
fn untidy_files_give_the_same_bytes() {
    let clean = midi(&[&[(24, &[0x90, 60, 99]), (72, &[60, 0])]]);
    let len = (clean.len() as u32).to_le_bytes();
    let mut unended = clean[..clean.len() - 4].to_vec();
    unended[21] -= 4;
    let timecode = [&clean[..12], &[-24i8 as u8, 4], &clean[14..]].concat();
    let forms = [
        [b"RIFF", &len[..], b"RMIDdata", &len, &clean].concat(),
        midi(&[&[(0, &[0xF0, 5, 0x7E, 0x7F, 9, 1, 0xF7]), (24, &[0x90, 60, 99]), (72, &[60, 0])]]),
        [&clean[..], b"\x1A\x1Astray bytes"].concat(),
        [&clean[..9], &[0], &clean[10..14], b"XFIH\0\0\0\x01x", &clean[14..]].concat(),
        clean[..clean.len() - 4].to_vec(),
        unended,
        timecode,
    ];
    forms
        .iter()
        .enumerate()
        .for_each(|(index, form)| assert!(convert(form) == convert(&clean), "form {index}"));
}
