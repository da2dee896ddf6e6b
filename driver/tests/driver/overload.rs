//! More work than a tick has time for: it waits in order, and nothing else suffers.

use rig::{Rig, drain};
use septet::*;
use testkit::support::*;

const BANK: &str = "@INSTLIST\n0 : PCM16, \"sine.wav\", an4, 127, 127, 127, 127";
/// Legal, and hundreds of notes a tick.
const RUNAWAY: &str = "alloctrack 7 / opentrack 1, Spin / opentrack 2, Spin / tempo 65535 / fin
Spin: cn2 1, 1 / jump Spin";
const TUNE: &str = "an4 127, 30000 / fin";
/// A few ticks' worth of arithmetic, and then a note.
const BURST: &str = "setvar 0, 0 / loop_start 250 / addvar 0, 1 / loop_end / an4 127, 96 / fin";

/// An archive of these sequences, each with a higher priority than the one before.
fn archive_of(sequences: &[&str]) -> Vec<u8> {
    let mut definition = String::from(
        "@WAVEARC\nWAVES : AUTO\n@BANK\nBANK : TEXT, \"a.bnk\", WAVES\n@PLAYER\nALL : 16\n@SEQ\n",
    );
    let mut files = vec![
        ("a.bnk".to_owned(), BANK.as_bytes().to_vec()),
        ("sine.wav".to_owned(), sine(440.0, 22000.0, 100, Some(0..100)).to_wav()),
    ];
    for (number, commands) in sequences.iter().enumerate() {
        definition +=
            &format!("S{number} : TEXT, \"{number}.smft\", BANK, 127, {number}, 64, ALL\n");
        files.push((format!("{number}.smft"), commands.replace(" / ", "\n").into()));
    }
    let sources: Vec<_> = files.iter().map(|(name, bytes)| (name.as_str(), &bytes[..])).collect();
    archive(&definition, &sources)
}

/// A sound's errors and its end.
fn troubles_of(handle: Handle, events: &[Event]) -> Vec<EventKind> {
    let own = events.iter().filter(|event| event.sound == handle).map(|event| event.kind);
    own.filter(|kind| matches!(kind, EventKind::Error(_) | EventKind::Finished)).collect()
}

#[test]
fn sequences_that_cannot_keep_up_are_ended_while_another_keeps_time() {
    let (rig, mut sound) = Rig::with(&archive_of(&[RUNAWAY, "Again: an4 127, 6 / jump Again"]));
    let no_beats = Options::new().beats(false);
    let runaways = [(); 3].map(|()| sound.play_with(SequenceId(0), no_beats).unwrap());
    let tune = sound.play_with(SequenceId(1), no_beats).unwrap();
    let mut events = Vec::new();
    for round in 1..=60 {
        let heard = rig.listen(&mut sound, 4.0 * TICK);
        events.extend(drain(&mut sound));
        // It waits for the others' turns at first, and then makes them up.
        if round > 2 {
            assert_eq!(sound.position(tune), Some(Position::Steps(Steps(2 * round))));
            assert!(heard.level() > -15.0);
        }
    }
    for runaway in runaways {
        let expected = [EventKind::Error(Fault::Overloaded), EventKind::Finished];
        assert_eq!(troubles_of(runaway, &events), expected);
    }
    assert_eq!(troubles_of(tune, &events), []);
}

#[test]
fn a_burst_of_commands_is_late_but_whole_and_its_sequence_catches_up() {
    let archive = archive_of(&[BURST]);
    let first_tick = |archive: &[u8], event| events(archive, 400, event)[0].tick;
    assert!((2..12).contains(&first_tick(&archive, "start")));
    assert_eq!(
        first_tick(&archive, "stop"),
        first_tick(&archive_of(&["an4 127, 96 / fin"]), "stop")
    );

    let (rig, mut sound) = Rig::with(&archive);
    let burst = sound.play(SequenceId(0)).unwrap();
    rig.listen(&mut sound, 0.2);
    assert_eq!(sound.variable(burst, Variable(0)), Some(250));
    assert_eq!(troubles_of(burst, &drain(&mut sound)), []);
}

#[test]
fn a_full_queue_is_served_in_order_over_the_next_ticks() {
    let (rig, mut sound) = Rig::with(&archive_of(&[TUNE]));
    let mut sent = 0;
    while sound.set_variable(Handle::NONE, Variable(16), sent + 1).is_ok() {
        sent += 1;
    }
    let mut seen = Vec::new();
    while seen.last() != Some(&sent) {
        assert!(seen.len() < 8, "{seen:?}");
        seen.push(sound.variable(Handle::NONE, Variable(16)).unwrap());
        rig.listen(&mut sound, TICK);
    }
    assert!(seen.len() > 2 && seen.is_sorted(), "{seen:?}");
}

#[test]
fn a_sound_is_started_whole_wherever_the_tick_runs_out() {
    let archive = archive_of(&[TUNE]);
    for earlier_commands in 40..140 {
        let (rig, mut sound) = Rig::with(&archive);
        for _ in 0..earlier_commands {
            sound.set_variable(Handle::NONE, Variable(16), 0).unwrap();
        }
        let tune = sound.play(SequenceId(0)).unwrap();
        let note = sound.note_on(BankId(0), Program(0), Key::MIDDLE_C, Velocity::MAX).unwrap();
        rig.listen(&mut sound, 4.0 * TICK);
        assert!(sound.is_playing(tune) && sound.is_playing(note), "after {earlier_commands}");
    }
}

#[test]
fn a_seek_of_any_length_is_no_overload() {
    let (rig, mut sound) = Rig::with(&archive_of(&["Again: an4 127, 6 / jump Again"]));
    let tune = sound.play(SequenceId(0)).unwrap();
    sound.seek(tune, Steps(u32::MAX / 2)).unwrap();
    rig.listen(&mut sound, 1.5);
    assert_eq!(troubles_of(tune, &drain(&mut sound)), []);
}

#[test]
fn the_build_warns_of_a_sequence_that_cannot_keep_up() {
    let messages =
        |commands: &str| song_with(BANK, commands.replace(" / ", "\n").as_bytes(), &[]).1;
    assert_has(&messages(RUNAWAY), "more to do than the driver has time for");
    assert_has(&messages("wait 4800 / tempo 65535 / Spin: cn2 1, 1 / jump Spin"), "after 51 s");
    assert_eq!(messages(BURST), "");
}
