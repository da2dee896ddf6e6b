//! The two CPUs together: the queue, the cache, starting, power, sleep and leaving.

use crate::controls::{DUET, TONE, note};
use rig::{Rig, Switch, drain};
use septet::arm7::{Machine, PowerPolicy};
use septet::*;
use testkit::samples::sounds;
use testkit::support::*;

#[test]
fn a_full_queue_is_reported_and_loses_nothing() {
    let (rig, mut sound) = Rig::with(&sounds());
    rig.stall();
    for value in 0..protocol::COMMANDS as i16 {
        sound.set_variable(Handle::NONE, Variable(16), value).unwrap();
    }
    assert_eq!(sound.set_variable(Handle::NONE, Variable(16), 0), Err(Error::QueueFull));
    assert_eq!(sound.play(TONE), Err(Error::QueueFull));
    rig.unstall();
    rig.listen(&mut sound, 0.1);
    assert_eq!(sound.variable(Handle::NONE, Variable(16)), Some(255));
}

#[test]
fn a_tick_at_every_step_and_lost_signals_change_nothing() {
    let (rig, mut sound) = Rig::with(&sounds());
    rig.interrupt_every_step();
    rig.set_losing_signals(true);
    for _ in 0..100 {
        let note = sound.play_with(note(), Options::new().volume(Volume::MIN)).unwrap();
        assert!(rig.run(0.02, || ()).is_silent());
        assert_eq!(rig.busy_channels().len(), 1);
        sound.stop(note).unwrap();
        rig.run(0.02, || ());
        let [event] = drain(&mut sound)[..] else { panic!("not one event") };
        assert_eq!(event.sound, note);
        assert_eq!(event.kind, EventKind::Finished);
    }
}

#[test]
fn the_cache_model_notices_a_missing_clean() {
    let files = bank(&format!("@INSTLIST\n0 : PCM16, \"sine.wav\", an4, {GATE}"), &[]);
    let [(_, sbnk), _, (_, swar)] = &files[..] else { panic!("not three files") };
    for skips_cleaning in [false, true] {
        let rig = Rig::new();
        if skips_cleaning {
            rig.clean_only_mailboxes();
        }
        let mut sound = rig.client(MIN_MEMORY);
        let bank = sound.embed_bank(rig.embed(sbnk), &[rig.embed(swar)]).unwrap();
        sound.start().unwrap();
        sound.note_on(bank, Program(0), Key::MIDDLE_C, Velocity::MAX).unwrap();
        assert_eq!(rig.settled(&mut sound).is_silent(), skips_cleaning);
    }
}

#[test]
fn the_life_cycle_has_named_errors_and_repeats_exactly() {
    let rig = Rig::new();
    let mut sound = rig.client(MIN_MEMORY);
    let mut rival = rig.client(MIN_MEMORY);
    sound.mount(rig.embed(&sounds())).unwrap();
    rig.stall_for(4000);
    assert_eq!(sound.play(TONE), Err(Error::NotStarted));
    assert_eq!(sound.start(), Err(Error::NoAnswer));

    let mut session = || {
        sound.start().unwrap();
        assert_eq!(sound.start(), Err(Error::AlreadyStarted));
        assert_eq!(rival.start(), Err(Error::AlreadyStarted));
        let duet = sound.play(DUET).unwrap();
        let heard = rig.listen(&mut sound, 0.5).from_onset(0.0).part(0.0, 0.4);
        sound.shutdown().unwrap();
        assert!(rig.busy_channels().is_empty());
        assert!(!sound.is_playing(duet));
        heard
    };
    assert!(session() == session());
    rival.start().unwrap();
}

#[test]
fn an_archive_that_the_arm7_cannot_read_is_refused() {
    let (rig, mut sound) = Rig::with(&sounds());
    assert_eq!(sound.mount(sounds().leak()), Err(Error::NotInMainRam));
    let shifted = rig.embed(&[&[0], &sounds()[..]].concat());
    assert_eq!(sound.mount(&shifted[1..]), Err(Error::Misaligned));
    sound.play(TONE).unwrap();
}

#[test]
fn a_client_of_another_version_is_refused() {
    let rig = Rig::new();
    let mut sound = rig.client(MIN_MEMORY);
    rig.stall();
    assert_eq!(sound.start(), Err(Error::NoAnswer));
    rig.set_client_version(protocol::VERSION + 1);
    rig.unstall();
    assert_eq!(sound.start(), Err(Error::VersionMismatch));
}

#[test]
fn an_arm7_that_never_answers_is_sent_only_a_dozen_words() {
    let rig = Rig::new();
    rig.stall();
    assert_eq!(rig.client(MIN_MEMORY).start(), Err(Error::NoAnswer));
    assert_eq!(rig.words_waiting(), 12);
}

/// Lets a stalled ARM7 go on after the first client has been dropped and its memory filled.
fn assert_leaves_the_mailbox_alone(rig: &Rig, filling: Option<u8>) {
    if let Some(byte) = filling {
        rig.fill_mailbox(byte);
    }
    let before = rig.mailbox_bytes();
    rig.unstall();
    rig.run(0.3, || ());
    assert!(rig.mailbox_bytes() == before, "{filling:?}");
    assert!(rig.busy_channels().is_empty());

    let mut next = rig.started(&sounds());
    assert_eq!(drain(&mut next), []);
    assert!(rig.settled(&mut next).is_silent());
    next.play(TONE).unwrap();
    assert!(!rig.settled(&mut next).is_silent());
}

#[test]
fn a_late_arm7_does_not_take_up_the_offer_of_a_dropped_sound() {
    let rig = Rig::new();
    rig.stall();
    assert_eq!(rig.client(MIN_MEMORY).start(), Err(Error::NoAnswer));
    assert_leaves_the_mailbox_alone(&rig, None);
}

#[test]
fn an_offer_that_was_taken_up_too_late_is_shut_down_on_drop() {
    let rig = Rig::new();
    let mut sound = rig.client(MIN_MEMORY);
    rig.stall();
    assert_eq!(sound.start(), Err(Error::NoAnswer));
    rig.unstall();
    rig.run(0.02, || ());
    drop(sound);
    assert!(!rig.on_arm7(|driver, _| driver.has_client()));
    assert_leaves_the_mailbox_alone(&rig, None);
}

#[test]
fn a_sound_that_is_dropped_while_the_arm7_hangs_is_not_written_to_again() {
    for filling in [None, Some(0), Some(0xFF)] {
        let (rig, mut sound) = Rig::with(&sounds());
        sound.play(DUET).unwrap();
        sound.play(StreamId(0)).unwrap();
        sound.set_meters(true).unwrap();
        rig.listen(&mut sound, 0.1);
        rig.stall();
        // With no nudge, it is a tick that first comes to the mailbox.
        rig.set_losing_signals(true);
        drop(sound);
        rig.set_losing_signals(false);
        assert_leaves_the_mailbox_alone(&rig, filling);
    }
}

#[test]
fn power_is_switched_in_order_and_suspending_keeps_every_place() {
    let (rig, mut sound) = Rig::with(&sounds());
    let mut rising = vec![Switch::Supply(true)];
    rising.extend((1..=16).map(|step| Switch::Bias(32 * step)));
    rising.push(Switch::Amplifier(true));
    assert_eq!(rig.take_switches(), rising);

    let tone = sound.play(TONE).unwrap();
    sound.play_with(StreamId(0), Options::new().pitch(Pitch::semitones(7))).unwrap();
    rig.listen(&mut sound, 0.3);
    let position = sound.position(tone);
    sound.suspend().unwrap();
    let mut falling = vec![Switch::Amplifier(false)];
    falling.extend((0..16).rev().map(|step| Switch::Bias(32 * step)));
    falling.push(Switch::Supply(false));
    assert_eq!(rig.take_switches(), falling);

    assert!(rig.listen(&mut sound, 1.0).is_silent());
    assert!(rig.busy_channels().is_empty());
    assert_eq!(sound.position(tone), position);
    sound.wake().unwrap();
    let heard = rig.settled(&mut sound);
    assert!(heard.key_level(69) > -10.0 && heard.key_level(76) > -10.0);
}

/// calico tells Septet of sleep first and then saves SOUNDCNT. On waking it tells Septet, lets a
/// tick fall inside its ramp of the bias, and only then writes the saved value back.
#[test]
fn an_sdk_that_saves_and_restores_the_master_volume_never_finds_it_cleared() {
    let rig = Rig::with_policy(PowerPolicy::Host);
    let mut sound = rig.started(&sounds());
    sound.play(TONE).unwrap();
    let level = rig.settled(&mut sound).level();
    for _ in 0..20 {
        rig.on_arm7(|driver, board| driver.set_asleep(true, board));
        sound.set_master_volume(Volume::MAX).unwrap();
        let saved = rig.master();
        assert!(rig.listen(&mut sound, 0.02).is_silent());
        rig.on_arm7(|driver, board| driver.set_asleep(false, board));
        rig.listen(&mut sound, TICK);
        rig.on_arm7(|_, board| board.set_master(saved));
        assert_near(rig.settled(&mut sound).level(), level, 0.1);
    }
    assert_eq!(rig.take_switches(), []);
}

#[test]
fn an_sdk_gets_its_mixer_back_at_full_volume() {
    let rig = Rig::with_policy(PowerPolicy::Host);
    let mut sound = rig.started(&sounds());
    sound.set_master_volume(Volume::MIN).unwrap();
    sound.shutdown().unwrap();
    assert_eq!(rig.master(), Some(Volume::MAX));
}

#[test]
fn what_the_game_has_suspended_stays_silent_through_sleep_and_new_notes() {
    let rig = Rig::with_policy(PowerPolicy::Host);
    let mut sound = rig.started(&sounds());
    sound.suspend().unwrap();
    sound.play(note()).unwrap();
    for asleep in [true, false] {
        rig.on_arm7(|driver, board| driver.set_asleep(asleep, board));
        assert!(rig.listen(&mut sound, 0.1).is_silent());
    }
    sound.wake().unwrap();
    assert!(!rig.settled(&mut sound).is_silent());
}
