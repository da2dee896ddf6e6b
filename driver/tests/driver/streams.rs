//! Streams, sample for sample.

use rig::{Disk, Rig, drain};
use septet::*;
use testkit::measure::{self, cents};
use testkit::samples::{MIXER_RATE, sounds, wandering};
use testkit::support::*;

const STREAM: StreamId = StreamId(0);

type Frame = [f32; 2];

/// An archive whose only sound is `file`, as a stereo stream.
fn stream(coding: &str, file: &[u8], options: &str) -> Vec<u8> {
    let definition =
        format!("@STRM_PLAYER\nP : STEREO, 4, 5\n@STRM\nS : {coding}, \"in\", 127, 64, P{options}");
    archive(&definition, &[("in", file)])
}

fn is_audible(frame: &Frame) -> bool {
    frame[0] > 0.01
}

/// The frames that are not silent. A channel repeats nothing and drops nothing between them.
fn audible(sound: &measure::Sound) -> Vec<Frame> {
    sound.frames.iter().copied().filter(is_audible).collect()
}

fn previewed(archive: &[u8], seconds: Option<f64>) -> Vec<Frame> {
    audible(&render(archive, "S", seconds).into())
}

/// A restart may cost the few samples by which a channel starts late.
#[track_caller]
fn assert_goes_on_in_place(heard: &[Frame], whole: &[Frame]) {
    let common = heard.iter().zip(whole).take_while(|(heard, wanted)| heard == wanted).count();
    let after_restart = &heard[common..];
    assert!(after_restart.is_empty() || after_restart.len() > 5000);
    let goes_on = (0..=3).any(|lost| whole[common + lost..].starts_with(after_restart));
    assert!(goes_on, "it jumps at {common}");
}

#[test]
fn loops_are_exact_for_intros_and_loops_shorter_and_longer_than_the_ring() {
    for coding in CODINGS {
        for looped in [0..37, 100..4196, 4096..5113, 9001..18_004] {
            let archive = stream(coding, &wandering(looped.end, Some(looped.clone())), "");
            let (rig, mut sound) = Rig::with(&archive);
            sound.play(STREAM).unwrap();
            let heard = audible(&rig.listen(&mut sound, 1.0));
            assert!(heard.len() > 32_000);
            assert!(previewed(&archive, Some(1.1)).starts_with(&heard), "{coding} {looped:?}");
            assert!(heard[looped.end..].starts_with(&heard[looped]));
            assert_eq!(drain(&mut sound)[0].kind, EventKind::Looped);
        }
    }
}

#[test]
fn a_stream_ends_in_silence_and_frees_its_rings() {
    let (rig, mut sound) = Rig::with(&stream("ADPCM", &wandering(10_001, None), ""));
    let handle = sound.play(STREAM).unwrap();
    assert_eq!(audible(&rig.listen(&mut sound, 1.0)).len(), 10_001);
    assert!(!sound.is_playing(handle));
    assert_eq!(sound.memory_used(), 0);
    assert!(rig.busy_channels().is_empty());
}

#[test]
fn starting_reads_no_more_for_the_longest_ring_and_never_waits_for_the_arm7() {
    const FIRST_BYTES: usize = 2048 * 4 + format::stream::StreamHeader::LEN;
    let rig = Rig::new();
    let disk = Disk::new(&stream("PCM16", &wandering(60_000, None), ""));
    let mut sound = rig.started_on(&disk, 400_000);
    rig.stall();
    for frames in [4096, 4096, 65_536] {
        sound.play_with(STREAM, Options::new().buffer(Frames(frames))).unwrap();
        assert_eq!(disk.take_count(), FIRST_BYTES);
    }
    rig.unstall();
    assert!(rig.settled(&mut sound).frames.iter().all(is_audible));
}

#[test]
fn a_stalled_game_or_a_failing_reader_gives_silence_and_then_recovers() {
    let archive = stream("ADPCM", &wandering(60_000, None), "");
    for reader_fails in [false, true] {
        let rig = Rig::new();
        let disk = Disk::new(&archive);
        let mut sound = rig.started_on(&disk, 40_000);
        sound.play(STREAM).unwrap();
        let before = rig.listen(&mut sound, 0.3);

        disk.take_count();
        disk.set_failing(reader_fails);
        let during = rig.run(0.2, || {
            if reader_fails {
                assert!(matches!(sound.update(), Ok(()) | Err(Error::ReadFailed)));
            }
        });
        assert!(during.part(0.13, 0.2).frames.iter().all(|&frame| frame == [0.0; 2]));
        // Only the game's own calls read.
        assert_eq!(disk.take_count() != 0, reader_fails);

        disk.set_failing(false);
        let after = rig.listen(&mut sound, 0.5);
        assert!(after.part(0.04, 0.5).frames.iter().all(is_audible));
        let heard = [before, during, after].each_ref().map(audible).concat();
        assert_goes_on_in_place(&heard, &previewed(&archive, None));
        assert_eq!(drain(&mut sound)[0].kind, EventKind::Error(Fault::Starved));
    }
}

#[test]
fn an_adpcm_stream_resumes_in_place() {
    let archive = stream("ADPCM", &wandering(60_000, None), "");
    let (rig, mut sound) = Rig::with(&archive);
    let handle = sound.play(STREAM).unwrap();
    let mut heard = audible(&rig.listen(&mut sound, 0.3));
    sound.pause(handle).unwrap();
    heard.extend(audible(&rig.listen(&mut sound, 0.3)));
    let Some(Position::Frames(position)) = sound.position(handle) else { panic!("it has ended") };
    assert_near(position.0.into(), heard.len() as f64, 3.0);

    sound.resume(handle).unwrap();
    heard.extend(audible(&rig.listen(&mut sound, 0.4)));
    assert_goes_on_in_place(&heard, &previewed(&archive, None));
}

#[test]
fn lost_ticks_never_leave_a_stream_out_of_step() {
    /// What BlocksDS's sleep costs.
    const LOST: u32 = 18;
    let archive = stream("PCM16", &wandering(200_000, None), "");
    let whole = previewed(&archive, None);
    let (rig, mut sound) = Rig::with(&archive);
    let handle = sound.play(STREAM).unwrap();
    rig.listen(&mut sound, 0.2);
    for _ in 0..20 {
        rig.stall();
        rig.listen(&mut sound, f64::from(LOST) * TICK);
        rig.unstall();
        rig.on_arm7(|driver, board| driver.ticks_lost(LOST, board));
        rig.listen(&mut sound, 0.05);

        let Some(Position::Frames(Frames(position))) = sound.position(handle) else {
            panic!("it has ended")
        };
        let heard = rig.listen(&mut sound, 0.2).frames;
        let is_in_step = (0..=4).any(|late| whole[position as usize - late..].starts_with(&heard));
        assert!(is_in_step, "at {position}");
    }
}

#[test]
fn a_feed_plays_what_the_game_makes() {
    let (rig, mut sound) = Rig::with(&sounds());
    let made: Vec<[i16; 2]> = (1000..10_000).map(|left| [left, -7]).collect();
    let feed = sound.play(Feed { rate: Hertz(MIXER_RATE as u32), stereo: true }).unwrap();
    let mut rest = made.as_flattened();
    let mut feeder = |handle, room: &mut [i16]| {
        assert_eq!(handle, feed);
        let samples = rest.split_off(..room.len().min(rest.len())).unwrap();
        room[..samples.len()].copy_from_slice(samples);
        let frames = samples.len() / 2;
        if rest.is_empty() { Fed::Last(frames) } else { Fed::Frames(frames) }
    };
    let heard = rig.run(0.6, || sound.update_with(&mut feeder).unwrap());
    assert!(audible(&heard) == measure::Sound::new(&made, MIXER_RATE, 1.0).frames);
    assert!(!sound.is_playing(feed));
}

#[test]
fn a_feed_of_eight_bits_plays_at_full_scale() {
    let (rig, mut sound) = Rig::with(&sounds());
    sound.play(Feed { rate: Hertz(8000), stereo: true }).unwrap();
    let mut feeder = |_, room: &mut [i8]| {
        room.as_chunks_mut().0.fill([64, -128]);
        Fed::Frames(room.len() / 2)
    };
    let heard = rig.run(0.5, || sound.update_with_pcm8(&mut feeder).unwrap());
    assert!(heard.part(0.05, 0.5).frames.iter().all(|&frame| frame == [0.5, -1.0]));
}

#[test]
fn every_source_format_keeps_its_pitch_and_a_stated_loop() {
    let folder = Folder::new(&[("in.wav", &sine(440.0, 44100.0, 44100, None).to_wav())]);
    let ffmpeg = testkit::install::program("ffmpeg", None).unwrap();
    for output in ["out.aiff", "-ac 2 out.flac", "-ac 2 out.ogg", "out.mp3", "-ar 96000 out.wav"] {
        folder.run(ffmpeg, &format!("-v error -i in.wav {output}"));
        let file = folder.read(output.rsplit(' ').next().unwrap());
        assert_near(render(&stream("PCM8", &file, ""), "S", None).seconds(), 1.0, 0.01);

        let (rig, mut sound) = Rig::with(&stream("ADPCM", &file, ", LOOP 19200 38400"));
        sound.play(STREAM).unwrap();
        let heard = rig.listen(&mut sound, 1.6);
        assert_near(cents(heard.part(0.05, 0.35).pitch(), 440.0), 0.0, 3.0);
        assert!(heard.part(1.2, 1.6).level() > -14.0, "{output}");
    }
}
