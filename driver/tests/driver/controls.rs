//! Playing sounds and changing them, on the rig.

use rig::{Rig, drain};
use septet::*;
use septet_tools::preview;
use testkit::measure::cents;
use testkit::samples::sounds;
use testkit::support::*;

pub const TONE: SequenceId = SequenceId(0);
pub const DUET: SequenceId = SequenceId(1);
const SHORT: SequenceId = SequenceId(2);
const LIMITED: SequenceId = SequenceId(3);
const WIDE: SequenceId = SequenceId(4);
const EFFECT: EffectId = EffectId(SequenceArchiveId(0), 0);
const WAVE: WaveId = WaveId(WaveArchiveId(0), 0);
const STREAM: StreamId = StreamId(0);
/// Of each of those sounds, in decibels.
const FULL_LEVEL: f64 = -12.2;
const A4: u8 = 69;
const E5: u8 = 76;

pub fn note() -> Note {
    Note { bank: BankId(0).into(), program: Program(0), key: Key::new(A4), velocity: Velocity::MAX }
}

/// Runs `test` on one sound of each kind, once it is playing.
fn for_each_kind(test: impl Fn(&Rig, &mut Sound<Rig>, Source, Handle)) {
    let archive = sounds();
    for source in [TONE.into(), EFFECT.into(), WAVE.into(), note().into(), STREAM.into()] {
        let source: Source = source;
        let (rig, mut sound) = Rig::with(&archive);
        let handle = sound.play(source).unwrap();
        assert_near(rig.settled(&mut sound).level(), FULL_LEVEL, 0.2);
        test(&rig, &mut sound, source, handle);
    }
}

#[test]
fn every_kind_of_sound_obeys_every_volume() {
    type Setter<'a> = &'a dyn Fn(&mut Sound<Rig>, Volume) -> Result<(), Error>;
    for_each_kind(|rig, sound, source, handle| {
        let is_music = matches!(source, Source::Sequence(_) | Source::Stream(_));
        let own_bus = if is_music { Bus::Music } else { Bus::Effects };
        let setters: [Setter; 4] = [
            &|sound, volume| sound.set_volume(handle, volume),
            &|sound, volume| sound.set_bus_volume(own_bus, volume),
            &|sound, volume| sound.set_master_volume(volume),
            &|sound, volume| sound.fade_to(handle, volume, Ticks(2)),
        ];
        for set in setters {
            set(sound, Volume::new(64)).unwrap();
            assert_near(rig.settled(sound).level(), FULL_LEVEL - 6.0, 0.2);
            set(sound, Volume::MAX).unwrap();
            assert_near(rig.settled(sound).level(), FULL_LEVEL, 0.2);
        }
    });
}

#[test]
fn every_kind_of_sound_pans_bends_and_crossfades() {
    for_each_kind(|rig, sound, source, handle| {
        sound.set_pan(handle, Pan::LEFT).unwrap();
        sound.set_pitch(handle, Pitch::semitones(-12)).unwrap();
        let moved = rig.settled(sound);
        assert!(moved.side_level(1) < -80.0, "{source:?}");
        assert_near(cents(moved.pitch(), 220.0), 0.0, 3.0);

        let next = sound.crossfade(handle, note(), Ticks::from_millis(400)).unwrap();
        let half_way = rig.listen(sound, 0.5).part(0.15, 0.25);
        assert_near(half_way.key_level(A4), -15.2, 0.7);
        assert!(!sound.is_playing(handle));
        assert_eq!(sound.position(handle), None);

        sound.stop(next).unwrap();
        assert!(rig.settled(sound).is_silent());
        assert!(rig.busy_channels().is_empty());
    });
}

#[test]
fn every_kind_of_sound_pauses() {
    for_each_kind(|rig, sound, source, handle| {
        sound.pause(handle).unwrap();
        assert!(rig.settled(sound).is_silent(), "{source:?}");
        assert!(sound.is_playing(handle));
        let position = sound.position(handle);
        rig.listen(sound, 0.2);
        assert_eq!(sound.position(handle), position);

        sound.resume(handle).unwrap();
        assert_near(rig.settled(sound).level(), FULL_LEVEL, 0.2);
        assert_ne!(sound.position(handle), position);
    });
}

#[test]
fn a_stale_handle_cannot_touch_its_successor() {
    let (rig, mut sound) = Rig::with(&sounds());
    let old = sound.play(SHORT).unwrap();
    rig.listen(&mut sound, 0.5);
    let new = sound.play(TONE).unwrap();
    assert_eq!(old.slot(), new.slot());
    assert!(!sound.is_playing(old));

    sound.set_volume(old, Volume::MIN).unwrap();
    sound.pause(old).unwrap();
    sound.fade_out(old, Ticks(0)).unwrap();
    sound.stop(old).unwrap();
    assert!(!rig.settled(&mut sound).is_silent());
    assert!(sound.is_playing(new));
}

#[test]
fn tracks_and_players_have_volumes_and_tracks_can_be_muted() {
    let (rig, mut sound) = Rig::with(&sounds());
    let duet = sound.play(DUET).unwrap();
    sound.set_track_volume(duet, Tracks::only(1), Volume::new(32)).unwrap();
    sound.set_bus_volume(Bus::Player(PlayerId(0)), Volume::new(64)).unwrap();
    let both = rig.settled(&mut sound);
    assert_near(both.key_level(A4), -15.2, 0.3);
    assert_near(both.key_level(E5) - both.key_level(A4), -12.0, 0.5);

    sound.mute_tracks(duet, Tracks::only(1), true).unwrap();
    assert!(rig.settled(&mut sound).key_level(E5) < -60.0);
}

#[test]
fn sequences_seek_both_ways_and_follow_a_tempo() {
    let (rig, mut sound) = Rig::with(&sounds());
    let duet = sound.play(DUET).unwrap();
    rig.listen(&mut sound, 0.6);
    sound.seek(duet, Steps::beats(40)).unwrap();
    sound.set_tempo(duet, TempoRatio::percent(200)).unwrap();
    rig.listen(&mut sound, 48.0 * TICK);
    assert_eq!(sound.position(duet), Some(Position::Steps(Steps(40 * 48 + 47))));
    // It counts the passes of its loop, from -1.
    assert_eq!(sound.variable(duet, Variable(1)), Some(10));

    sound.seek(duet, Steps(0)).unwrap();
    assert!(rig.settled(&mut sound).key_level(A4) > -10.0);
    let note = sound.play(note()).unwrap();
    assert_eq!(sound.seek(note, Steps(0)), Err(Error::WrongKind));
}

#[test]
fn a_sequence_reads_a_shared_variable() {
    let (rig, mut sound) = Rig::with(&sounds());
    sound.set_variable(Handle::NONE, Variable(16), -77).unwrap();
    let short = sound.play(SHORT).unwrap();
    rig.listen(&mut sound, 0.1);
    assert_eq!(sound.variable(short, Variable(3)), Some(-77));
    assert_eq!(sound.set_variable(short, Variable(32), 0), Err(Error::OutOfRange));
}

#[test]
fn events_come_in_order_with_their_ticks() {
    let (rig, mut sound) = Rig::with(&sounds());
    let start = sound.now().0;
    let duet = sound.play(DUET).unwrap();
    rig.listen(&mut sound, 400.0 * TICK);
    sound.stop(duet).unwrap();
    let wanted = [
        (0, EventKind::Beat(0)),
        (96, EventKind::Beat(1)),
        (192, EventKind::Beat(2)),
        (192, EventKind::Cue(7)),
        (288, EventKind::Beat(3)),
        (384, EventKind::Beat(4)),
        (384, EventKind::Looped),
        (400, EventKind::Finished),
    ];
    let wanted = wanted.map(|(tick, kind)| Event { sound: duet, tick: Ticks(start + tick), kind });
    assert_eq!(drain(&mut sound), wanted);
}

#[test]
fn events_that_find_no_room_are_counted() {
    let (rig, mut sound) = Rig::with(&sounds());
    for _ in 0..200 {
        let note = sound.play(note()).unwrap();
        sound.stop(note).unwrap();
        rig.listen(&mut sound, TICK);
    }
    assert_eq!(drain(&mut sound).len(), 128);
    assert_eq!(sound.events_lost(), 72);
}

#[test]
fn players_keep_their_limits_and_sixteen_sequences_share_32_tracks() {
    let (rig, mut sound) = Rig::with(&sounds());
    let mut play =
        |priority| sound.play_with(LIMITED, Options::new().priority(Priority::new(priority)));
    let three = [50; 3].map(|priority| play(priority).unwrap());
    assert_eq!(play(49), Err(Error::Outranked));
    assert_eq!(three.map(|handle| sound.is_playing(handle)), [false, true, true]);

    let all = [(); 16].map(|()| sound.play_with(WIDE, Options::new().beats(false)).unwrap());
    rig.listen(&mut sound, 0.1);
    assert!(all.iter().all(|&handle| sound.is_playing(handle)));
    assert!(!drain(&mut sound).iter().any(|event| matches!(event.kind, EventKind::Error(_))));
}

#[test]
fn reserved_channels_are_left_alone_however_many_notes_are_asked_for() {
    let (rig, mut sound) = Rig::with(&sounds());
    sound.reserve_channels(Channels(0xFFF0)).unwrap();
    let mut notes = Vec::new();
    for _ in 0..50 {
        notes.extend([(); 10].map(|()| sound.play(note()).unwrap()));
        rig.listen(&mut sound, 6.0 * TICK);
    }
    assert_eq!(rig.busy_channels(), [0, 1, 2, 3]);
    assert_eq!(notes.iter().filter(|&&note| sound.is_playing(note)).count(), 4);
    assert_eq!(sound.play(STREAM), Err(Error::ChannelsBusy));
}

#[test]
fn reverb_echoes_at_its_depth_and_delay_and_gives_its_memory_back() {
    let (rig, mut sound) = Rig::with(&sounds());
    let reverb = Reverb { depth: Volume::new(64), delay: Ticks::from_millis(500) };
    sound.set_reverb(Some(reverb)).unwrap();
    sound.play(SHORT).unwrap();
    let settings = preview::Settings { seconds: Some(1.3), reverb: Some(reverb) };
    let previewed = preview::render(&sounds(), &"2".into(), &settings).unwrap();
    for heard in [rig.listen(&mut sound, 1.3), previewed.into()] {
        assert!(heard.part(0.3, 0.49).is_silent());
        assert_near(heard.part(0.53, 0.73).level(), FULL_LEVEL - 6.0, 0.3);
        assert_near(heard.part(1.03, 1.23).level(), FULL_LEVEL - 12.0, 0.3);
    }
    assert_eq!(sound.reserve_channels(Channels::CAPTURE), Err(Error::ChannelsBusy));

    sound.set_reverb(None).unwrap();
    assert!(rig.settled(&mut sound).is_silent());
    assert_eq!(sound.memory_used(), 0);
}

#[test]
fn each_side_of_the_reverb_has_its_own_delay_depth_and_pan() {
    let (rig, mut sound) = Rig::with(&sounds());
    let left = ReverbSide::new(Frames(16_364), Volume::new(64));
    let right = ReverbSide::new(Frames(32_728), Volume::new(32));
    sound.set_reverb_side(Side::Left, Some(left)).unwrap();
    sound.set_reverb_side(Side::Right, Some(right)).unwrap();
    sound.play(SHORT).unwrap();
    let heard = rig.listen(&mut sound, 1.3);
    let dry = heard.part(0.03, 0.23).side_level(0);
    assert_near(heard.part(0.53, 0.73).side_level(0), dry - 6.0, 0.3);
    assert!(heard.part(0.53, 0.73).side_level(1) < -80.0);
    assert_near(heard.part(1.03, 1.23).side_level(1), dry - 12.0, 0.3);

    // The echo that is in the line stays there, and is next heard on the other side.
    let mut crossed = left;
    crossed.pan = Some(Pan::RIGHT);
    sound.set_reverb_side(Side::Left, Some(crossed)).unwrap();
    sound.set_reverb_side(Side::Right, None).unwrap();
    let next = rig.listen(&mut sound, 0.5).part(0.23, 0.43);
    assert_near(next.side_level(1), dry - 18.0, 0.5);
    assert_eq!(rig.busy_channels(), [1]);
    sound.reserve_channels(Channels(1 << 3)).unwrap();
    assert_eq!(sound.set_reverb_side(Side::Right, Some(right)), Err(Error::ChannelsBusy));

    sound.set_reverb(None).unwrap();
    assert!(rig.settled(&mut sound).is_silent());
    assert_eq!(sound.memory_used(), 0);
}

#[test]
fn stopping_a_bus_leaves_the_others_playing() {
    let (_rig, mut sound) = Rig::with(&sounds());
    let sources: [Source; 5] =
        [TONE.into(), LIMITED.into(), STREAM.into(), EFFECT.into(), WAVE.into()];
    let handles = sources.map(|source| sound.play(source).unwrap());
    let mut playing_after = |bus| {
        sound.stop_bus(bus).unwrap();
        handles.map(|handle| sound.is_playing(handle))
    };
    assert_eq!(playing_after(Bus::Player(PlayerId(1))), [true, false, true, true, true]);
    assert_eq!(playing_after(Bus::Effects), [true, false, true, false, false]);
    assert_eq!(playing_after(Bus::Music), [false; 5]);
}

#[test]
fn a_wave_whose_priority_is_lowered_gives_its_channel_to_the_music() {
    let (rig, mut sound) = Rig::with(&sounds());
    sound.reserve_channels(Channels(0xFFFE)).unwrap();
    let wave = sound.play_with(WAVE, Options::new().priority(Priority::MAX)).unwrap();
    for is_lowered in [false, true] {
        if is_lowered {
            sound.set_priority(wave, Priority::MIN).unwrap();
        }
        sound.play(SHORT).unwrap();
        rig.listen(&mut sound, 0.1);
        assert_eq!(sound.is_playing(wave), !is_lowered);
    }
}

#[test]
fn samples_with_no_header_play_at_their_rate_and_loop() {
    let (rig, mut sound) = Rig::with(&sounds());
    let square = rig.embed(&[[64; 8], [192; 8]].as_flattened().repeat(50));
    let mut format = SampleFormat::new(format::wave::Coding::Pcm8, Hertz(8000));
    for (loop_start, plays_on) in [(None, false), (Some(400), true)] {
        format.loop_start = loop_start;
        let wave = sound.play(sound.embed_samples(square, format).unwrap()).unwrap();
        let heard = rig.listen(&mut sound, 0.3);
        assert_near(cents(heard.part(0.0, 0.1).pitch(), 500.0), 0.0, 3.0);
        assert_eq!(sound.is_playing(wave), plays_on);
    }
    for loop_start in [2, 800] {
        format.loop_start = Some(loop_start);
        assert_eq!(sound.embed_samples(square, format), Err(Error::OutOfRange));
    }
}
