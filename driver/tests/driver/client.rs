//! The game's interface, on the rig.

use crate::rig::{Rig, drain};
use septet::*;
use testkit::measure::cents;
use testkit::samples::sounds;
use testkit::support::*;

type Setter<'a> = &'a dyn Fn(&mut Sound<Rig>, Volume) -> Result<(), Error>;

pub const TONE: SequenceId = SequenceId(0);
const DUET: SequenceId = SequenceId(1);
const SHORT: SequenceId = SequenceId(2);
const LIMITED: SequenceId = SequenceId(3);
const WIDE: SequenceId = SequenceId(4);
const NOTE: fn() -> Note = || Note {
    bank: BankId(0).into(),
    program: Program(0),
    key: Key::new(69),
    velocity: Velocity::MAX,
};

#[test]
fn every_kind_of_sound_obeys_the_same_controls() {
    let sources: [Source; 5] = [
        TONE.into(),
        EffectId(SequenceArchiveId(0), 0).into(),
        WaveId(WaveArchiveId(0), 0).into(),
        NOTE().into(),
        StreamId(0).into(),
    ];
    for (index, source) in sources.into_iter().enumerate() {
        let (rig, mut sound) = Rig::with(&sounds());
        let handle = sound.play(source).unwrap();
        let full = rig.settled(&mut sound).level();
        assert_near(full, -12.2, 0.2);
        let own_bus = if matches!(index, 0 | 4) { Bus::Music } else { Bus::Effects };
        let setters: [Setter; 4] = [
            &|sound, volume| sound.set_volume(handle, volume),
            &|sound, volume| sound.set_bus_volume(own_bus, volume),
            &|sound, volume| sound.set_master_volume(volume),
            &|sound, volume| sound.fade_to(handle, volume, Ticks(2)),
        ];
        for (setter, volume) in setters.iter().flat_map(|setter| [(setter, 64), (setter, 127)]) {
            setter(&mut sound, Volume::new(volume)).unwrap();
            assert_near(
                rig.settled(&mut sound).level() - full,
                if volume == 64 { -6.0 } else { 0.0 },
                0.2,
            );
        }
        sound.set_pan(handle, Pan::LEFT).unwrap();
        sound.set_pitch(handle, Pitch::semitones(-12)).unwrap();
        let moved = rig.settled(&mut sound);
        assert!(moved.side_level(1) < -80.0, "{source:?}");
        assert_near(cents(moved.pitch(), 220.0), 0.0, 3.0);

        sound.pause(handle).unwrap();
        assert!(rig.settled(&mut sound).is_silent() && sound.is_playing(handle), "{source:?}");
        let position = sound.position(handle);
        rig.listen(&mut sound, 0.2);
        assert_eq!(sound.position(handle), position);
        sound.resume(handle).unwrap();
        // A sequence's notes are not struck again.
        assert_eq!(rig.settled(&mut sound).is_silent(), index < 2, "{source:?}");
        assert_ne!(sound.position(handle), position);

        let next = sound.crossfade(handle, NOTE(), Ticks::from_millis(400)).unwrap();
        assert_near(rig.listen(&mut sound, 0.5).part(0.15, 0.25).key_level(69), -15.2, 0.7);
        assert!(!sound.is_playing(handle) && sound.position(handle).is_none());
        sound.stop(next).unwrap();
        assert!(rig.settled(&mut sound).is_silent() && rig.busy_channels().is_empty());
    }
}

#[test]
fn a_stale_handle_cannot_touch_its_successor() {
    let (rig, mut sound) = Rig::with(&sounds());
    let old = sound.play(SHORT).unwrap();
    rig.listen(&mut sound, 0.5);
    let new = sound.play(TONE).unwrap();
    assert!(old.slot() == new.slot() && !sound.is_playing(old));
    sound
        .set_volume(old, Volume::MIN)
        .and(sound.pause(old))
        .and(sound.fade_out(old, Ticks(0)))
        .and(sound.stop(old))
        .unwrap();
    assert!(!rig.settled(&mut sound).is_silent() && sound.is_playing(new));
}

#[test]
fn sequences_follow_tempo_seek_tracks_and_variables() {
    let (rig, mut sound) = Rig::with(&sounds());
    let duet = sound.play(DUET).unwrap();
    sound
        .set_track_volume(duet, Tracks::only(1), Volume::new(32))
        .and(sound.set_bus_volume(Bus::Player(PlayerId(0)), Volume::new(64)))
        .unwrap();
    let both = rig.settled(&mut sound);
    assert_near(both.key_level(69), -15.2, 0.3);
    assert_near(both.key_level(76) - both.key_level(69), -12.0, 0.5);
    sound.mute_tracks(duet, Tracks::only(1), true).unwrap();
    assert!(rig.settled(&mut sound).key_level(76) < -60.0);

    sound
        .seek(duet, Steps::beats(40))
        .and(sound.set_tempo(duet, TempoRatio::percent(200)))
        .unwrap();
    rig.listen(&mut sound, 48.0 * TICK);
    assert_eq!(
        (sound.position(duet), sound.variable(duet, Variable(1))),
        (Some(Position::Steps(Steps(1920 + 47))), Some(10))
    );
    sound.seek(duet, Steps(0)).unwrap();
    assert!(rig.settled(&mut sound).key_level(69) > -16.0);

    sound.set_variable(Handle::NONE, Variable(16), -77).unwrap();
    let short = sound.play(SHORT).unwrap();
    rig.listen(&mut sound, 0.1);
    assert_eq!(sound.variable(short, Variable(3)), Some(-77));
    let note = sound.play(NOTE()).unwrap();
    assert_eq!(
        (sound.seek(note, Steps(0)), sound.set_variable(duet, Variable(32), 0)),
        (Err(Error::WrongKind), Err(Error::OutOfRange))
    );
}

#[test]
fn events_come_in_order_with_their_ticks_and_overflow_is_counted() {
    use EventKind::*;
    let (rig, mut sound) = Rig::with(&sounds());
    let (start, duet) = (sound.now().0, sound.play(DUET).unwrap());
    rig.listen(&mut sound, 400.0 * TICK);
    sound.stop(duet).unwrap();
    let events: Vec<_> = drain(&mut sound)
        .iter()
        .inspect(|it| assert_eq!(it.sound, duet))
        .map(|it| (it.tick.0 - start, it.kind))
        .collect();
    assert_eq!(
        events,
        [
            (0, Beat(0)),
            (96, Beat(1)),
            (192, Beat(2)),
            (192, Cue(7)),
            (288, Beat(3)),
            (384, Beat(4)),
            (384, Looped),
            (400, Finished)
        ]
    );
    (0..200).for_each(|_| sound.play(NOTE()).and_then(|note| sound.stop(note)).unwrap());
    assert_eq!((drain(&mut sound).len(), sound.events_lost()), (128, 72));
}

#[test]
fn players_keep_their_limits_and_sixteen_sequences_share_32_tracks() {
    let (rig, mut sound) = Rig::with(&sounds());
    let mut play =
        |priority| sound.play_with(LIMITED, Options::new().priority(Priority::new(priority)));
    let [oldest, newer, third] = [50, 50, 50].map(|priority| play(priority).unwrap());
    assert_eq!(play(49), Err(Error::Outranked));
    assert_eq!([oldest, newer, third].map(|it| sound.is_playing(it)), [false, true, true]);
    let all = [(); 16].map(|()| sound.play_with(WIDE, Options::new().beats(false)).unwrap());
    rig.listen(&mut sound, 0.1);
    assert!(
        all.iter().all(|&it| sound.is_playing(it))
            && drain(&mut sound).iter().all(|it| it.kind == EventKind::Finished)
    );
}

#[test]
fn reserved_channels_are_left_alone_however_many_notes_are_asked_for() {
    let (rig, mut sound) = Rig::with(&sounds());
    sound.reserve_channels(Channels(0xFFF0)).unwrap();
    let notes: Vec<_> = (0..500).map(|_| sound.play(NOTE()).unwrap()).collect();
    rig.listen(&mut sound, 0.1);
    assert_eq!(
        (rig.busy_channels(), notes.iter().filter(|&&it| sound.is_playing(it)).count()),
        (vec![0, 1, 2, 3], 4)
    );
    assert_eq!(sound.play(StreamId(0)), Err(Error::ChannelsBusy));
}

#[test]
fn a_full_queue_is_reported_and_loses_nothing() {
    let (rig, mut sound) = Rig::with(&sounds());
    rig.0.borrow_mut().stalled = u32::MAX;
    let accepted = (0..)
        .take_while(|&value| sound.set_variable(Handle::NONE, Variable(16), value).is_ok())
        .count();
    assert_eq!((accepted, sound.play(TONE)), (protocol::COMMANDS, Err(Error::QueueFull)));
    rig.0.borrow_mut().stalled = 0;
    rig.listen(&mut sound, 0.1);
    assert_eq!(sound.variable(Handle::NONE, Variable(16)), Some(255));
}

#[test]
fn a_tick_at_every_step_and_lost_signals_change_nothing() {
    let (rig, mut sound) = Rig::with(&sounds());
    rig.0.borrow_mut().interrupting = true;
    rig.0.borrow_mut().loses_signals = true;
    for _ in 0..100 {
        let note = sound.play_with(NOTE(), Options::new().volume(Volume::MIN)).unwrap();
        assert!(rig.run(0.02, || ()).is_silent() && rig.busy_channels().len() == 1);
        sound.stop(note).unwrap();
        rig.run(0.02, || ());
        assert_eq!(
            drain(&mut sound).iter().map(|it| (it.sound, it.kind)).collect::<Vec<_>>(),
            [(note, EventKind::Finished)]
        );
    }
}

#[test]
fn the_cache_model_notices_a_missing_clean() {
    for skips_cleaning in [false, true] {
        let rig = Rig::new();
        rig.0.borrow_mut().skips_cleaning = skips_cleaning;
        let mut sound = rig.client(MIN_MEMORY);
        let files = bank(&format!("@INSTLIST\n0 : PCM16, \"sine.wav\", an4, {GATE}"), &[]);
        let bank = sound
            .embed_bank(
                rig.embed(&[&files[0].1[..], &[0; 9000]].concat()),
                &[rig.embed(&files[2].1)],
            )
            .unwrap();
        sound.start().and(sound.note_on(bank, Program(0), Key::MIDDLE_C, Velocity::MAX)).unwrap();
        assert_eq!(rig.settled(&mut sound).is_silent(), skips_cleaning);
    }
}

#[test]
fn the_life_cycle_has_named_errors_and_repeats_exactly() {
    let rig = Rig::new();
    let (mut sound, mut rival) = (rig.client(MIN_MEMORY), rig.client(MIN_MEMORY));
    sound.mount(rig.embed(&sounds())).unwrap();
    rig.0.borrow_mut().stalled = 4000;
    assert_eq!((sound.play(TONE), sound.start()), (Err(Error::NotStarted), Err(Error::NoAnswer)));
    let runs = [0, 1].map(|_| {
        assert_eq!(
            [sound.start(), sound.start(), rival.start()],
            [Ok(()), Err(Error::AlreadyStarted), Err(Error::AlreadyStarted)]
        );
        let duet = sound.play(DUET).unwrap();
        let heard = rig.listen(&mut sound, 0.5).from_onset(0.0).part(0.0, 0.4);
        sound.shutdown().unwrap();
        assert!(rig.busy_channels().is_empty() && !sound.is_playing(duet));
        heard
    });
    assert!(runs[0] == runs[1]);
    rival.start().unwrap();
    assert_eq!(sound.mount(sounds().leak()), Err(Error::NotInMainRam));
    assert_eq!(
        sound.mount(&rig.embed(&[&[0], &sounds()[..]].concat())[1..]),
        Err(Error::Misaligned)
    );
}

#[test]
fn a_client_of_another_version_is_refused() {
    let rig = Rig::new();
    let mut sound = rig.client(MIN_MEMORY);
    rig.0.borrow_mut().stalled = 3001;
    assert_eq!(sound.start(), Err(Error::NoAnswer));
    arm7::Machine::mailbox(&rig.0.borrow().board, Region::MAIN_RAM.start)
        .requests
        .version
        .set(protocol::VERSION + 1);
    rig.0.borrow_mut().stalled = 0;
    assert_eq!(sound.start(), Err(Error::VersionMismatch));
}

#[test]
fn power_is_switched_in_order_and_suspending_keeps_every_place() {
    let (rig, mut sound) = Rig::with(&sounds());
    let ramp: Vec<_> = (1..=16).map(|step| ("bias", 32 * step)).collect();
    assert_eq!(
        rig.0.borrow().board.switches.take(),
        [&[("supply", 1)], &ramp[..], &[("amplifier", 1)]].concat()
    );
    let tone = sound.play(TONE).unwrap();
    sound.play_with(StreamId(0), Options::new().pitch(Pitch::semitones(7))).unwrap();
    rig.listen(&mut sound, 0.3);
    let position = sound.position(tone);
    sound.suspend().unwrap();
    let switches = rig.0.borrow().board.switches.take();
    assert_eq!(
        [switches[0], switches[16], switches[17]],
        [("amplifier", 0), ("bias", 0), ("supply", 0)]
    );
    assert!(
        rig.listen(&mut sound, 1.0).is_silent()
            && rig.busy_channels().is_empty()
            && sound.position(tone) == position
    );
    sound.wake().unwrap();
    let heard = rig.settled(&mut sound);
    assert!(heard.key_level(69) > -10.0 && heard.key_level(76) > -10.0);
}

#[test]
fn reverb_echoes_at_its_depth_and_delay_and_gives_its_memory_back() {
    let (rig, mut sound) = Rig::with(&sounds());
    let reverb = Reverb { depth: Volume::new(64), delay: Ticks::from_millis(500) };
    sound.set_reverb(Some(reverb)).and(sound.play(SHORT)).unwrap();
    let settings = septet_tools::preview::Settings { seconds: Some(1.3), reverb: Some(reverb) };
    for heard in [
        rig.listen(&mut sound, 1.3),
        septet_tools::preview::render(&sounds(), &"2".into(), &settings).unwrap().into(),
    ] {
        [1.0, 2.0].into_iter().for_each(|echo| {
            assert_near(
                heard.part(0.5 * echo + 0.03, 0.5 * echo + 0.23).level() + 12.2,
                -6.0 * echo,
                0.3,
            )
        });
        assert!(heard.part(0.3, 0.49).is_silent());
    }
    assert_eq!(sound.reserve_channels(Channels::CAPTURE), Err(Error::ChannelsBusy));
    sound.set_reverb(None).unwrap();
    assert!(rig.settled(&mut sound).is_silent() && sound.memory_used() == 0);
}
