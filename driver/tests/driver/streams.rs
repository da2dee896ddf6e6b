//! Streams, sample for sample.

use crate::loading::Disk;
use crate::rig::{Rig, drain};
use septet::*;
use std::cell::Cell;
use testkit::measure::{self, cents};
use testkit::samples::wandering;
use testkit::support::*;

/// At this rate each sample is one of the mixer's.
pub const RATE: f64 = 32728.0;

pub fn stream(coding: &str, file: &[u8], options: &str) -> Vec<u8> {
    archive(
        &format!(
            "@STRM_PLAYER\nP : STEREO, 4, 5\n@STRM\nS : {coding}, \"in\", 127, 64, P{options}"
        ),
        &[("in", file)],
    )
}

/// The frames that are not silent. A channel repeats nothing and drops nothing between them.
pub fn audible(sound: &measure::Sound) -> Vec<[f32; 2]> {
    sound.frames.iter().copied().filter(|frame| frame[0] > 0.01).collect()
}

#[test]
fn loops_are_exact_for_intros_and_loops_shorter_and_longer_than_the_ring() {
    let lengths = [(0, 37), (100, 4096), (4096, 1017), (9001, 9003)];
    for (coding, (intro, body)) in
        CODINGS.into_iter().flat_map(|coding| lengths.map(|it| (coding, it)))
    {
        let archive = stream(coding, &wandering(intro + body, Some(intro..intro + body)), "");
        let (rig, mut sound) = Rig::with(&archive);
        sound.play(StreamId(0)).unwrap();
        let heard = audible(&rig.listen(&mut sound, 1.0));
        assert!(
            heard.len() > 32000
                && heard == audible(&render(&archive, "S", Some(1.1)).into())[..heard.len()],
            "{coding} {intro} {body}"
        );
        assert!(heard[intro..intro + body] == heard[intro + body..intro + 2 * body]);
        assert_eq!(drain(&mut sound)[0].kind, EventKind::Looped);
    }
}

#[test]
fn a_stream_ends_in_silence_and_frees_its_rings() {
    let (rig, mut sound) = Rig::with(&stream("ADPCM", &wandering(10_001, None), ""));
    let handle = sound.play(StreamId(0)).unwrap();
    assert_eq!(audible(&rig.listen(&mut sound, 1.0)).len(), 10_001);
    assert!(
        !sound.is_playing(handle) && sound.memory_used() == 0 && rig.busy_channels().is_empty()
    );
}

/// A restart may cost the few samples by which a channel starts late.
fn assert_goes_on_in_place(heard: &[[f32; 2]], whole: &[[f32; 2]]) {
    let common = heard.iter().zip(whole).take_while(|(a, b)| a == b).count();
    assert!(heard.len() > common + 5000 || common == heard.len());
    assert!(
        (0..=3).any(|lost| whole[common + lost..].starts_with(&heard[common..])),
        "it jumps at {common}"
    );
}

#[test]
fn a_stalled_or_failing_reader_gives_silence_and_then_recovers() {
    let archive = stream("ADPCM", &wandering(60_000, None), "");
    for fails in [false, true] {
        let (rig, read, failing) = (Rig::new(), Cell::new(0), Cell::new(false));
        let mut disk = Disk { bytes: &archive, read: &read, failing: &failing };
        let mut sound = rig.client(40_000);
        sound.start().and(sound.mount_reader(&mut disk)).and(sound.play(StreamId(0))).unwrap();
        let before = rig.listen(&mut sound, 0.3);
        read.set(0);
        failing.set(fails);
        let stall = rig.run(0.2, || _ = fails.then(|| sound.update()));
        assert!(
            stall.part(0.13, 0.2).frames.iter().all(|&frame| frame == [0.0; 2])
                && (fails || read.get() == 0)
        );
        failing.set(false);
        let after = rig.listen(&mut sound, 0.5);
        assert!(after.part(0.04, 0.5).frames.iter().all(|frame| frame[0] > 0.01));
        assert_goes_on_in_place(
            &[before, stall, after].map(|it| audible(&it)).concat(),
            &audible(&render(&archive, "S", None).into()),
        );
        assert_eq!(drain(&mut sound)[0].kind, EventKind::Error(Fault::Starved));
    }
}

#[test]
fn an_adpcm_stream_resumes_in_place() {
    let archive = stream("ADPCM", &wandering(60_000, None), "");
    let (rig, mut sound) = Rig::with(&archive);
    let handle = sound.play(StreamId(0)).unwrap();
    let mut heard = audible(&rig.listen(&mut sound, 0.3));
    sound.pause(handle).unwrap();
    heard.extend(audible(&rig.listen(&mut sound, 0.3)));
    let Some(Position::Frames(position)) = sound.position(handle) else { panic!() };
    assert_near(position.0.into(), heard.len() as f64, 3.0);
    sound.resume(handle).unwrap();
    heard.extend(audible(&rig.listen(&mut sound, 0.4)));
    assert_goes_on_in_place(&heard, &audible(&render(&archive, "S", None).into()));
}

#[test]
fn a_feed_plays_what_the_game_makes() {
    let (rig, mut sound) = Rig::with(&testkit::samples::sounds());
    let (feed, mut made) =
        (sound.play(Feed { rate: Hertz(RATE as u32), stereo: true }).unwrap(), 0);
    let mut feeder = |handle, room: &mut [i16]| {
        assert_eq!(handle, feed);
        let frames = (room.len() / 2).min(9000 - made);
        room.chunks_mut(2)
            .zip(made..made + frames)
            .for_each(|(frame, index)| frame.copy_from_slice(&[1000 + index as i16, -7]));
        made += frames;
        if made == 9000 { Fed::Last(frames) } else { Fed::Frames(frames) }
    };
    let heard = audible(&rig.run(0.6, || sound.update_with(&mut feeder).unwrap()));
    assert!(
        heard == (1000..10_000).map(|it| [it as f32 / 32768.0, -7.0 / 32768.0]).collect::<Vec<_>>()
            && !sound.is_playing(feed)
    );
}

#[test]
fn every_source_format_keeps_its_pitch_and_a_stated_loop() {
    let folder = Folder::new(&[("in.wav", &sine(440.0, 44100.0, 44100, None).to_wav())]);
    for (extension, options) in
        [("aiff", ""), ("flac", "-ac 2"), ("ogg", "-ac 2"), ("mp3", ""), ("wav", "-ar 96000")]
    {
        folder.run(
            testkit::install::program("ffmpeg", None).unwrap(),
            &format!("-v error -i in.wav {options} out.{extension}"),
        );
        let file = folder.read(&format!("out.{extension}"));
        assert_near(render(&stream("PCM8", &file, ""), "S", None).seconds(), 1.0, 0.01);
        let (rig, mut sound) = Rig::with(&stream("ADPCM", &file, ", LOOP 19200 38400"));
        sound.play(StreamId(0)).unwrap();
        let heard = rig.listen(&mut sound, 1.6);
        assert!(
            cents(heard.part(0.05, 0.35).pitch(), 440.0).abs() < 3.0
                && heard.part(1.2, 1.6).level() > -14.0,
            "{extension}"
        );
    }
}
