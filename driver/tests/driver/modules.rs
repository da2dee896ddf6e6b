//! The calls for tracker modules, on the rig.

use rig::{Disk, Rig, drain};
use septet::*;
use testkit::measure::cents;
use testkit::modules::{Kind, Song};
use testkit::support::*;

const MODULE: SequenceId = SequenceId(0);
const PLAIN: SequenceId = SequenceId(1);
/// At speed 6 and 125 BPM.
const ROW_SECONDS: f64 = 0.12;
const C5_HERTZ: f64 = 8363.0 / 16.0;

fn archive_of(song: &Song) -> Vec<u8> {
    let definition = "@WAVEARC\nW : AUTO\n@BANK\nB : TEXT, \"b\", W\n\
                      @SEQ\nMODULE : SONG, \"m\"\nPLAIN : TEXT, \"s\", B";
    let bank = b"@INSTLIST\n0 : NOISE, , 127, 127, 127, 127";
    archive(definition, &[("m", &song.to_bytes()), ("b", bank), ("s", b"cn4 127, 999")])
}

fn kinds(sound: &mut Sound<Rig>) -> Vec<EventKind> {
    let events = drain(sound).into_iter().map(|event| event.kind);
    events.filter(|kind| !matches!(kind, EventKind::Beat(_))).collect()
}

#[test]
fn a_module_sends_its_cues_and_loops_until_the_game_says_once() {
    use EventKind::{Cue, Finished, Looped};
    // The last of these takes several passes to settle.
    let songs = [
        Song::new(Kind::Mod, "C-5 i1 EF3 / . | EFA / ."),
        Song::new(Kind::It, "C-5 i1 SF3 / . | SFA / ."),
        Song::new(Kind::Xm, "C-5 i1 EF3 / H02 | EFA / ."),
    ];
    for song in songs {
        let (rig, mut sound) = Rig::with(&archive_of(&song));
        let once = sound.play(MODULE).unwrap();
        sound.set_looping(once, false).unwrap();
        let heard = rig.listen(&mut sound, 0.6);
        assert_eq!(kinds(&mut sound), [Cue(3), Cue(10), Finished]);
        assert!(!heard.part(0.3, 0.35).is_silent() && heard.part(0.4, 0.6).is_silent());

        let looped = sound.play(MODULE).unwrap();
        rig.listen(&mut sound, 8.5 * 3.0 * ROW_SECONDS);
        sound.set_looping(looped, false).unwrap();
        rig.listen(&mut sound, 0.5);
        // A pass's first cue is in the tick that reports the loop, and comes first.
        let passes = [Cue(10), Cue(3), Looped].repeat(8);
        assert_eq!(kinds(&mut sound), [&[Cue(3)], &passes[..], &[Cue(10), Finished]].concat());
    }
}

#[test]
fn the_position_follows_breaks_loops_and_the_restart() {
    let song =
        Song { restart: 1, ..Song::new(Kind::Xm, "C-5 i1 / D01 / . ; . / E60 / E61 / D00 ; .") };
    let (rig, mut sound) = Rig::with(&archive_of(&song));
    let music = sound.play(MODULE).unwrap();
    assert_eq!(sound.module_position(music), Some(ModulePosition::default()));
    let mut seen = Vec::new();
    for _ in 0..75 {
        rig.listen(&mut sound, 1.0 / 60.0);
        seen.extend(sound.module_position(music).map(|position| [position.order, position.row]));
    }
    seen.dedup();
    let rows = [[0, 0], [0, 1], [1, 1], [1, 2], [1, 1], [1, 2], [1, 3], [2, 0], [1, 0], [1, 1]];
    assert_eq!(seen[..rows.len()], rows);
    sound.stop(music).unwrap();
    assert_eq!(sound.module_position(music), None);
}

#[test]
fn a_game_can_jump_to_any_row_even_of_a_hidden_song() {
    let song = Song::new(Kind::It, "C-5 i1 / D-5 V40 ; E-5 i1 / F-5 / F-5 B00 ; G-5 i1 / A-5");
    let disk = Disk::new(&archive_of(&song));
    let rig = Rig::new();
    let mut sound = rig.started_on(&disk, 64 << 10);
    sound.load(MODULE).unwrap();
    let music = sound.play(MODULE).unwrap();
    let full_level = rig.listen(&mut sound, 0.1).part(0.04, 0.1).level();
    for (order, row, semitones, decibels) in
        [(1, 1, 5, -6.0), (2, 1, 9, 0.0), (1, 0, 4, -6.0), (0, 0, 0, 0.0), (2, 0, 7, 0.0)]
    {
        let position = ModulePosition { order, row };
        sound.seek_module(music, position).unwrap();
        let heard = rig.listen(&mut sound, 0.1).part(0.04, 0.1);
        assert_eq!(sound.module_position(music), Some(position));
        assert_near(cents(heard.pitch(), C5_HERTZ), 100.0 * f64::from(semitones), 3.0);
        assert_near(heard.level() - full_level, decibels, 0.3);
    }
    rig.listen(&mut sound, 1.0);
    assert_eq!(sound.module_position(music).unwrap().order, 2, "the hidden song loops by itself");
    for (order, row) in [(3, 0), (0, 2)] {
        assert_eq!(sound.seek_module(music, ModulePosition { order, row }), Err(Error::OutOfRange));
    }
}

#[test]
fn a_jump_far_into_a_busy_song_is_quick_and_lands_on_its_row() {
    let row = |note: &str| format!("{note} i1 v32 48F {}", "| C-3 i1 v1 48F".repeat(11));
    let pattern = |note: &str| {
        [row(note), row("C-5")].join("/") + &"/ 400 | 400 | 400 | 400 | 400 | 400".repeat(62)
    };
    let mut song = Song::new(Kind::Xm, &[pattern("C-5"), pattern("C-6")].join(";"));
    song.orders = (0..40).map(|order| u8::from(order % 3 == 0)).collect();
    let (rig, mut sound) = Rig::with(&archive_of(&song));
    let music = sound.play(MODULE).unwrap();
    for order in (0..40).rev() {
        sound.seek_module(music, ModulePosition::start_of(order)).unwrap();
        rig.listen(&mut sound, 2.0 / 60.0);
        let is_heard = |_: &u32| rig.listen(&mut sound, 1.0 / 60.0).level() > -40.0;
        assert!((0..30).find(is_heard).is_some(), "order {order} takes over half a second");
        assert_eq!(sound.module_position(music), Some(ModulePosition::start_of(order)));
        let octaves = (rig.listen(&mut sound, 0.04).pitch() / C5_HERTZ).log2().round();
        assert_eq!(octaves, f64::from(order % 3 == 0), "order {order}");
    }
}

#[test]
fn other_sounds_have_no_rows() {
    let (_rig, mut sound) = Rig::with(&archive_of(&Song::new(Kind::Xm, "C-5 i1")));
    let plain = sound.play(PLAIN).unwrap();
    assert_eq!(sound.module_position(plain), None);
    assert_eq!(sound.set_looping(plain, false), Err(Error::WrongKind));
    assert_eq!(sound.seek_module(plain, ModulePosition::default()), Err(Error::WrongKind));
    assert_eq!(sound.seek_module(Handle::NONE, ModulePosition::default()), Ok(()));
}
