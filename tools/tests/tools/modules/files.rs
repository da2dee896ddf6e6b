//! Modules as files: untidy, damaged, over the limits, and given to each command.

use super::harness::{build, play, refusal};
use testkit::measure::cents;
use testkit::modules::{Kind, Sample, Song};
use testkit::support::*;

const MOD_HEADER_BYTES: usize = 1084;

fn tune(kind: Kind) -> Song {
    Song::new(kind, "C-5 i1 / E-5 i2 ; G-5 i3")
}

#[test]
fn data_after_the_end_changes_nothing() {
    for kind in Kind::ALL {
        let file = tune(kind).to_bytes();
        let padded = [&file[..], b"XTPM and whatever else a tracker likes to add"].concat();
        assert!(build(&padded).sdat == build(&file).sdat, "{kind:?}");
    }
}

#[test]
fn a_short_last_sample_plays_with_a_warning() {
    for kind in Kind::ALL {
        let file = tune(kind).to_bytes();
        let built = build(&file[..file.len() - 16]);
        assert_has(&built.messages, "order 1, row 0, channel 1: sample 3 is cut short");
        let pitch = listen(&built.sdat, 0.36).part(0.26, 0.35).pitch();
        assert_near(cents(pitch, 780.0), 0.0, 12.0);
    }
}

#[test]
fn a_lost_sample_matters_only_if_it_is_played() {
    for kind in Kind::ALL {
        let without_last_sample = |song: Song| {
            let file = song.to_bytes();
            file[..file.len() - 64].to_vec()
        };
        let message = refusal(&without_last_sample(tune(kind)));
        assert_has(
            &message,
            "is truncated: it ends before sample 3, which order 1, row 0, channel 1 plays",
        );
        assert_eq!(build(&without_last_sample(Song::new(kind, "C-5 i1"))).messages, "");
    }
}

#[test]
fn odd_loops_play_in_tune() {
    for kind in Kind::ALL {
        let sine = |cycle: usize, len: usize| {
            Sample::new(
                (0..len)
                    .map(move |index| (std::f64::consts::TAU * index as f64 / cycle as f64).sin()),
            )
        };
        let middle_rate = if kind == Kind::Mod { 8287.0 } else { 8363.0 };
        let odd = if kind == Kind::Mod { 2..20 } else { 3..20 };
        for (cycle, len, looped) in [(odd.len(), 40, odd), (6, 6, 0..6), (10, 30, 20..900)] {
            let sample = Sample { looped: Some(looped), ..sine(cycle, len) };
            let song = Song { samples: vec![sample], ..Song::new(kind, "C-5 i1 / / /") };
            let pitch = play(&song.to_bytes(), 0.4).part(0.1, 0.4).pitch();
            assert_near(cents(pitch, middle_rate / cycle as f64), 0.0, 2.0);
        }
    }
}

#[test]
fn a_pattern_that_was_never_written_is_64_empty_rows() {
    for kind in [Kind::S3m, Kind::Xm, Kind::It] {
        let song = Song { orders: vec![0, 9, 0], ..Song::new(kind, "C-5 i1") };
        let starts = events(&build(&song.to_bytes()).sdat, 1510, "start");
        assert_near(f64::from(starts[1].tick) * TICK, 65.0 * 0.12, 2.0 * TICK);
    }
}

#[test]
fn soundtracker_and_startrekker_files_play_as_protracker_ones_do() {
    let looped_from_start = Sample { looped: Some(0..64), ..Sample::tone() };
    let file = Song { samples: vec![looped_from_start], ..Song::new(Kind::Mod, "C-5 i1 / E-5") }
        .to_bytes();
    let soundtracker =
        [&file[..20 + 15 * 30], &file[950..1080], &file[MOD_HEADER_BYTES..]].concat();
    assert!(build(&soundtracker).sdat == build(&file).sdat);

    let file = Song::new(Kind::Mod, "C-5 i1 | | | | | E-5 i1 | / G-5").to_bytes();
    let (rows, samples) = file[MOD_HEADER_BYTES..].split_at(64 * 32);
    let half = |start: usize| rows.chunks(32).flat_map(move |row| &row[start..start + 16]).copied();
    let halves: Vec<_> = half(0).chain(half(16)).collect();
    let startrekker = [&file[..1080], b"FLT8", &halves, samples].concat();
    assert!(build(&startrekker).sdat == build(&file).sdat);
}

#[test]
fn what_cannot_be_played_is_named_with_its_place() {
    let mut adlib = Song::new(Kind::S3m, "C-5 i1 ; . / . | C-5 i2");
    adlib.samples[1] = Sample { is_adlib: true, name: "organ".into(), ..Sample::tone() };
    let cases = [
        (adlib, "order 1, row 1, channel 2: sample 2 \"organ\" is an AdLib instrument"),
        (Song::new(Kind::Mod, "C-5 i1 / E00"), "order 0, row 1, channel 1: the Amiga's filter"),
        (
            Song::new(Kind::It, "C-5 i1 | S9F"),
            "channel 2: ModPlug's own `S9x` commands cannot be played",
        ),
        (Song::new(Kind::Xm, "."), "plays no notes"),
    ];
    for (song, message) in cases {
        assert_has(&build(&song.to_bytes()).messages, message);
    }
}

#[test]
fn damage_is_an_error_that_names_the_part() {
    let cut = |kind, len: usize| refusal(&tune(kind).to_bytes()[..len]);
    assert_has(&cut(Kind::Mod, MOD_HEADER_BYTES + 1030), "pattern 1: its data is truncated");
    assert_has(&cut(Kind::S3m, 0x50), "the header is truncated");
    assert_has(&cut(Kind::S3m, 0x200), "pattern 0: its data is truncated");
    assert_has(&cut(Kind::Xm, 350), "pattern 0: its data is truncated");
    assert_has(&cut(Kind::It, 0x80), "the header is truncated");
    assert_has(
        &refusal(&Song { orders: vec![254], ..tune(Kind::It) }.to_bytes()),
        "no pattern in its order list",
    );

    let mut packed = tune(Kind::It);
    packed.samples[2].is_compressed = true;
    let mut file = packed.to_bytes();
    let data = file.len() - 72;
    file[data..].fill(0x7F);
    assert_has(&refusal(&file), "sample 3: its compressed data is damaged");
}

#[test]
fn limits_are_stated() {
    let wide = Song::new(Kind::Xm, &"|".repeat(65));
    assert_has(&refusal(&wide.to_bytes()), "has 66 channels, over the limit of 64");
    let long = Song::new(Kind::It, &"/".repeat(256));
    assert_has(&refusal(&long.to_bytes()), "pattern 0: has 257 rows, over the limit of 256");

    let nested: Vec<_> = (0..6).map(|channel| format!("{} E6F", "|".repeat(channel))).collect();
    let endless = refusal(&Song::new(Kind::Xm, &nested.join("/")).to_bytes());
    assert_has(&endless, "has neither ended nor repeated at order 0, row");
    assert_has(&endless, "after the limit of 180000 frames");
}

#[test]
fn every_command_knows_a_module_by_its_contents() {
    for kind in Kind::ALL {
        let file = tune(kind).to_bytes();
        let folder = Folder::new(&[("song.mid", &file), ("music/Boss Fight.dat", &file)]);
        folder.septet("build song.mid -o direct.sdat", 0);
        assert_has(&folder.septet("info song.mid", 0), "0 SONG: bytes");
        assert_has(&folder.septet("import song.mid -o out", 0), "nothing was approximated");
        folder.septet("build out/sound.sarc -o edited.sdat", 0);
        folder.septet("build music -o folder.sdat", 0);
        assert_has(&folder.text("folder.h"), "SEQ_BOSS_FIGHT");

        folder.septet("render song.mid --seconds 1 -o song.wav", 0);
        for name in ["direct", "edited", "folder"] {
            folder.septet(&format!("render {name}.sdat --seconds 1 -o {name}.wav"), 0);
            assert!(
                folder.read(&format!("{name}.wav")) == folder.read("song.wav"),
                "{kind:?}, {name}"
            );
        }
        assert_has(
            &folder.septet("build song.mid --bank song.mid -o no.sdat", 1),
            "has its own instruments",
        );
    }
}

#[test]
fn text_with_a_tags_letters_is_still_text() {
    let text = format!("{:1080}M.K.\ncn4 127, 48\nfin", ";");
    song("@INSTLIST\n0 : NOISE, , 127, 127, 127, 127", &text);
}

#[test]
fn a_modules_samples_can_be_taken_out() {
    let mut song = tune(Kind::It);
    song.samples[1] = Sample { name: "#jump".into(), rate: 22_050, ..Sample::tone() };
    let job = job(&[("music", &song.to_bytes())]);
    let samples = done(&job, septet_tools::module_samples(&job, "music".as_ref()));
    assert_eq!((samples.len(), samples[1].name.as_str()), (3, "#jump"));
    assert_eq!(samples[1].audio.looped, Some(32..64));
    assert_near(samples[1].audio.rate, 22_050.0, 0.01);
}
