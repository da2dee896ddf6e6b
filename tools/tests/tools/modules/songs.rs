//! Whole songs: their loops, their level, and what they share.

use super::harness::{build, play};
use super::oracle::{assert_as_judged, slow};
use septet::format::archive::{Directory, Kind as ItemKind};
use testkit::install;
use testkit::modules::{Envelope, Instrument, Kind, Sample, Song, openmpt, similarity};
use testkit::support::*;

#[test]
fn every_pass_of_a_loop_has_the_state_that_the_last_one_left() {
    let xm = |patterns| Song { speed: 3, ..slow(Kind::Xm, patterns) };
    let fading = Instrument { actions: [3, 0, 0], fade_out: 100, ..Instrument::default() };
    let ringing = slow(Kind::It, "A03 / . / . / . / C-5 i1 X00 / G-5 i1 v1 XFF");
    assert_as_judged([
        ("a note across the jump", xm(". / A04 / E-5 i1 / 104")),
        ("a note from the introduction", Song { restart: 1, ..xm("C-5 i1 ; . / 804 / 8F0") }),
        ("speed, tempo and volume", xm("C-5 i1 / D-5 G20 / E-5 F04 / F-5 F30")),
        ("effect memory", xm("C-5 i1 100 / 100 / 108")),
        ("a slide over many passes", Song { restart: 1, ..xm("C-5 i1 ; EB4") }),
        ("a pattern loop with no end", xm("C-5 i1 E60 / D-5 E61 / E-5 E61")),
        ("a background note", Song { instruments: vec![fading], ..ringing }),
    ]);
}

#[test]
fn a_held_note_goes_through_the_loop_untouched() {
    let song = Song { restart: 1, ..Song::new(Kind::It, "C-5 i1 ; . / B01") };
    let rows = rows(&build(&song.to_bytes()).sdat, 2000);
    assert_eq!(rows.len(), 1, "{rows:?}");
}

#[test]
fn settings_between_a_cut_and_the_next_note_reach_that_note() {
    let sequence = "notewait_off / volume 64 / cn4 127, 0 / wait 4 / tieoff / volume 127 / cn4 127, 0 / wait 4 / fin";
    let starts = events(&song("@INSTLIST\n0 : NOISE, , 127, 127, 127, 127", sequence), 20, "start");
    assert_near(starts[1].gain, 1.0, 0.0);
}

#[test]
fn a_loop_keeps_its_time() {
    let song = Song::new(Kind::S3m, "C-5 i1 / E-5 / G-5");
    let starts = events(&build(&song.to_bytes()).sdat, 20_000, "start");
    for (row, start) in starts.iter().enumerate() {
        // The driver's tick is 0.023 % slower than music's.
        assert_near(f64::from(start.tick) * TICK, row as f64 * 0.12 * 1.00023, 1.1 * TICK);
    }
    assert!(starts.len() > 860);
}

#[test]
fn a_loop_that_never_sounds_the_same_twice_is_reported() {
    let drifting = Sample { vibrato: [0, 0, 8, 1], ..Sample::tone() };
    let song =
        Song { restart: 1, samples: vec![drifting], ..Song::new(Kind::Xm, "C-5 i1 ; . / . / .") };
    assert_has(
        &build(&song.to_bytes()).messages,
        "different on every pass repeats its second (from order 1, row 0)",
    );
}

#[test]
fn a_tail_that_outlasts_the_loop_is_reported() {
    let fading = Instrument { actions: [3, 0, 0], fade_out: 100, ..Instrument::default() };
    let song = Song { instruments: vec![fading], ..Song::new(Kind::It, "C-5 i1") };
    assert_has(&build(&song.to_bytes()).messages, "a note that rings into the loop's third pass");
}

/// A chord of `voices` notes, each quieter than the one before, that fade from when they are struck.
pub fn chord(voices: usize) -> Song {
    let names = ["C-", "D-", "E-", "F#", "G#", "A#"];
    let cell = |voice: usize| format!("{}{} i1 v{}", names[voice % 6], 3 + voice / 6, 40 - voice);
    let row: Vec<_> = (0..voices).map(cell).collect();
    let volume_envelope = Envelope::through(&[(0, 64), (20, 64), (40, 16)]);
    let instruments = vec![Instrument { volume_envelope, ..Instrument::default() }];
    Song { instruments, ..Song::new(Kind::It, &format!("{} {}", row.join("|"), "/".repeat(9))) }
}

#[test]
fn over_16_voices_the_quietest_give_way_and_nothing_is_stolen() {
    let built = build(&chord(20).to_bytes());
    assert_has(&built.messages, "needs 20 voices and has 16, so from order 0, row 0 on, 4 notes");
    assert_has(&built.messages, "--voices 30");
    let heard = listen(&built.sdat, 3.0);
    for start in [0.05, 1.25, 2.45] {
        let levels = heard.part(start, start + 0.3).key_levels((0..20).map(|voice| 48 + 2 * voice));
        let is_heard: Vec<_> = levels.iter().map(|level| level - levels[0] > -15.0).collect();
        assert_eq!(is_heard, (0..20).map(|voice| voice < 16).collect::<Vec<_>>(), "{levels:?}");
    }
}

#[test]
fn a_loud_song_is_turned_down_only_as_far_as_it_must_be() {
    let unison = Song::new(Kind::Xm, &["C-5 i1"; 12].join("|"));
    for (song, least_peak) in [(unison, 0.8), (Song { mix_volume: 128, ..chord(16) }, 0.7)] {
        let built = build(&song.to_bytes());
        assert_has(&built.messages, "turned down so that it does not clip");
        let peak = render(&built.sdat, "SONG", Some(10.0)).peak;
        assert!((least_peak..1.0).contains(&peak), "{peak}");
    }
}

#[test]
fn surround_and_mono_play_in_the_centre() {
    let centre = play(&Song::new(Kind::It, "C-5 i1").to_bytes(), 0.1);
    let surround = Song::new(Kind::It, "C-5 i1 w80 S91");
    let mono = Song { flags: 8, ..Song::new(Kind::It, "C-5 i1 X00") };
    for song in [surround, mono] {
        assert_eq!(play(&song.to_bytes(), 0.1), centre);
    }
}

#[test]
fn sample_offsets_need_no_copies() {
    let offsets: Vec<_> = (0..16).map(|offset| format!("C-5 i2 9{offset:02X}")).collect();
    let size = |patterns: &str| build(&Song::new(Kind::Xm, patterns).to_bytes()).sdat.len();
    assert!(size(&offsets.join("/")) - size("C-5 i2") < 15 * 450);
}

#[test]
fn an_offset_keeps_its_place_when_a_budget_lowers_the_rate() {
    let job = job(&[("music", &Song::new(Kind::Xm, "C-5 i2 908 / / /").to_bytes())]);
    let level = |budget: Option<usize>| {
        let archive = septet_tools::build_song(
            &job,
            "music".as_ref(),
            None,
            budget.map(septet_tools::Budget),
        );
        listen(&done(&job, archive).sdat, 0.1).part(0.02, 0.1).level()
    };
    // At half the rate, the same count of samples would start two stairs further down.
    assert_near(level(Some(3900)), level(None), 1.0);
    assert_has(&job.messages(), "PCM8 at");
}

#[test]
fn songs_share_equal_samples_even_across_formats() {
    let first = Song::new(Kind::Xm, "C-5 i2").to_bytes();
    let second = Song::new(Kind::It, "E-5 i2 / G-5 i1").to_bytes();
    let sdat = archive("@SEQ\nA : SONG, \"a\"\nB : SONG, \"b\"", &[("a", &first), ("b", &second)]);
    let waves = Directory::of(&sdat).unwrap().file(ItemKind::WaveArchive, 0).unwrap();
    assert_eq!(septet::format::table::count(waves.of(&sdat).unwrap()), Some(2));
}

#[test]
fn real_modules_are_the_pieces_that_openmpt_plays() {
    let names = ["area2-game.mod", "ambient.s3m", "area1-game2.mod", "pingus-2.it"];
    let paths = install::modules().unwrap();
    for (name, least) in names.into_iter().zip([0.96, 0.94, 0.88, 0.97]) {
        let module =
            std::fs::read(paths.iter().find(|path| path.ends_with(name)).unwrap()).unwrap();
        let rendering = render(&build(&module).sdat, "SONG", Some(28.0));
        assert!(rendering.peak < 1.0 && rendering.faults.is_empty(), "{name}");
        let likeness = similarity(&rendering.into(), &openmpt(&module, 28.0).unwrap());
        assert!(likeness >= least, "{name}: {likeness:.3}");
    }
}
