//! `.sarc` files, and taking archives apart again.

use septet::format::archive::{Directory, Kind};
use septet_tools::{Audio, build_archive};
use serde_json::json;
use testkit::measure::{Sound, cents};
use testkit::support::{
    Folder, GATE, archive_at, assert_has, assert_near, data, imported, job, listen, midi, render,
    sine, trace,
};

/// Has every section, out of order, and labels that C and Rust would not take as they are.
const DEFINITION: &str = r#"#include "more.h"
@SEQ
Seq_town = 2 : TEXT, "town.smft", BANK_TOWN, LOUD, 65, 66, MUSIC
type         : SMF, "cave.mid", 1, 90, 64, 64, 0
@SEQARC
SE : TEXT, "se.mus"
@WAVEARC
OWN    : AUTO, "own.swls"
SHARED : AUTO, "shared.swls", s
LISTED : TEXT, "list.swls"
@BANK
BANK_TOWN : TEXT, "town.bnk", OWN, SHARED
BANK_CAVE : TEXT, "town.bnk", LISTED, SHARED
@PLAYER
MUSIC : 2, 24200, 0xC000
@STRM_PLAYER
WIDE : STEREO, 6, 7
@STRM
WIND : ADPCM, "blip.wav", 100, 64, WIDE
@GROUP
TOWN :
    Seq_town
    BANK_CAVE, b
    SE
"#;

const HEADER: &str = "#pragma once
#ifndef LOUD
#define LOUD (50 * 2) /* of 127 */
#else
#define LOUD 1
#endif";

const EFFECTS: &str = r#"#include "x.sbdl"
@SEQ_TABLE
SE_A     : A, BANK_TOWN, 80, 64, 64, MUSIC
SE_B = 1 : B, 1, 127, 64, 64, 0
@SEQ_DATA
A: an5 127, 24
B: cn4 127, 24
   call Shared
   fin
Shared: dn4 100, 24
   ret"#;

/// A folder in which `DEFINITION` has been built into `out/x.sdat`.
fn built_example() -> Folder {
    let bank = format!(
        r#"@INSTLIST
        PRG_A : PCM8, "blip.wav", an4, {GATE}
        @WGROUP 1
        PRG_B : PCM16, "sine.wav", an4, {GATE}"#
    );
    let marker = b"\xFF\x06\x04boss";
    let cave = midi(&[&[(0, marker), (0, &[0x90, 60, 99]), (48, &[60, 0])]]);
    let folder = Folder::new(&[
        ("x.sarc", DEFINITION.as_bytes()),
        ("more.h", HEADER.as_bytes()),
        ("town.bnk", bank.as_bytes()),
        ("town.smft", b"#include \"town.spdl\"\nprg PRG_B\nan4 127, 48\nfin"),
        ("cave.mid", &cave),
        ("se.mus", EFFECTS.as_bytes()),
        ("list.swls", b"sine.wav\nblip.pcm8.swav\n"),
        ("blip.wav", &sine(440.0, 22000.0, 4400, None).to_wav()),
    ]);
    folder.septet("build x.sarc -o out/x.sdat", 0);
    folder
}

#[test]
fn ndspy_opens_an_archive_with_every_section() {
    let expected = json!({
        "sequences": [null, null, ["Seq_town", 0, 100, 65, 66, 0], ["type", 1, 90, 64, 64, 0]],
        "effects": [["SE", [["SE_A", 0, 80], ["SE_B", 1, 127]]]],
        "banks": [["BANK_TOWN", [0, 1], 2], ["BANK_CAVE", [2, 1], 2]],
        "waves": [["OWN", 1, 0], ["SHARED", 1, 256], ["LISTED", 2, 0]],
        "players": [["MUSIC", 2, [14, 15], 24200]],
        "groups": [["TOWN", [[0, 2, true, true, false], [1, 1, false, false, false], [3, 0, false, false, true]]]],
        "stream_players": [["WIDE", [6, 7]]],
        "streams": [["WIND", 2, 1, 22000, 100]],
    });
    assert_eq!(built_example().ndspy("archive out/x.sdat"), expected);
}

#[test]
fn volumes_masks_groups_and_wave_numbers_apply() {
    let archive = built_example().read("out/x.sdat");
    assert_has(&trace(&archive, "Seq_town", 1), "0,14,start,pcm:1:0,101,1,64,");
    assert_has(&trace(&archive, "3", 1), "start,pcm:0:1,");
    assert_eq!(render(&archive, "SE_A", None).notes.len(), 3);
    assert_eq!(render(&archive, "SE:1", None).notes.len(), 2);
}

#[test]
fn ids_compile_in_c_and_are_typed_in_rust() {
    let folder = built_example();
    let program = r#"#include "out/x.h"
        _Static_assert(Seq_town == 2 && SE_B == 1 && PRG_B == 1 && LISTED_BLIP == 1, "");"#;
    folder.write("a.c", program.as_bytes());
    folder.run("gcc", "-Wall -Werror -c a.c");
    assert_has(&folder.text("out/x.sadl"), "#define BANK_CAVE 1\n");
    let rust = folder.text("out/x.rs");
    for constant in [
        "pub const type_: septet::SequenceId = septet::SequenceId(3);",
        "pub const SE_B: septet::EffectId = septet::EffectId(septet::SequenceArchiveId(0), 1);",
        "pub const type_CUE_BOSS: u8 = 0;",
    ] {
        assert_has(&rust, constant);
    }
}

#[test]
fn we_play_an_archive_that_ndspy_wrote() {
    let folder = Folder::new(&[]);
    folder.ndspy("write theirs.sdat");
    let sound = Sound::from(render(&folder.read("theirs.sdat"), "TUNE", None));
    assert_near(cents(sound.part(0.1, 0.9).pitch(), 440.0), 0.0, 3.0);
}

#[test]
fn faults_in_definitions_and_sequences_are_placed() {
    let definition = r#"@BANK
B : TEXT, "b.bnk"
@SEQ
S : TEXT, "s.smft", B
T : TEXT, "s.smft", S
U : SMF, "gone.mid", B"#;
    let bank = format!("@INSTLIST\n0 : PCM8, \"sine.wav\", , {GATE}");
    let job = job(&[
        ("x.sarc", definition.as_bytes()),
        ("b.bnk", bank.as_bytes()),
        ("s.smft", b"A:\n_x: volme 3\nB: jump _x"),
    ]);
    assert!(build_archive(&job, "x.sarc".as_ref(), None).is_err());
    for wanted in [
        "has no wave archive",
        "s.smft:2:5",
        "did you mean `volume`?",
        "s.smft:3:9",
        "`S` is an entry of `@SEQ`",
        "x.sarc:6:10",
    ] {
        assert_has(&job.messages(), wanted);
    }
}

/// The files of one kind, each with its entry's number.
fn files(archive: &[u8], kind: Kind) -> Vec<(u16, &[u8])> {
    let directory = Directory::of(archive).unwrap();
    let file = |number| directory.file(kind, number).unwrap().of(archive).unwrap();
    directory.numbers(kind).map(|number| (number, file(number))).collect()
}

/// Imports an archive and builds it again, and gives the import's messages.
#[track_caller]
fn assert_survives_import(original: &[u8]) -> String {
    const TICKS: u32 = 2500;
    let job = job(&[("in.sdat", original)]);
    let rebuilt = imported(&job, "in.sdat".as_ref(), None);
    for (number, _) in files(original, Kind::Sequence) {
        let name = number.to_string();
        assert!(trace(original, &name, TICKS) == trace(&rebuilt, &name, TICKS), "sequence {name}");
    }
    for kind in [Kind::Stream, Kind::WaveArchive, Kind::SequenceArchive] {
        assert!(files(original, kind) == files(&rebuilt, kind), "{kind:?}");
    }
    job.messages()
}

#[test]
fn an_imported_archive_builds_to_the_same_traces_and_samples() {
    const EXACT: &str = "nothing was approximated";
    const NAMES_FIELD: std::ops::Range<usize> = 0x10..0x18;
    let mut nameless = [data("conformance.sdat"), b"stray bytes".to_vec()].concat();
    nameless[NAMES_FIELD].fill(0);
    for plain in [nameless, data("workloads.sdat"), built_example().read("out/x.sdat")] {
        assert_has(&assert_survives_import(&plain), EXACT);
    }
    let extended = archive_at(&testkit::path("examples/selftest/selftest.sarc"));
    assert!(!assert_survives_import(&extended).contains(EXACT));
}

#[test]
fn loose_files_import_and_an_edited_wave_counts() {
    let folder = built_example();
    let archive = folder.read("out/x.sdat");
    folder.septet("build town.bnk", 0);
    for (kind, name) in
        [(Kind::Sequence, "a.sseq"), (Kind::SequenceArchive, "a.ssar"), (Kind::Stream, "a.strm")]
    {
        let (_, first) = files(&archive, kind)[0];
        folder.write(name, first);
    }
    let inputs = ["a.sseq --bank town.sbnk", "a.ssar", "a.strm", "town.sbnk", "town.swar"];
    for (number, input) in inputs.iter().enumerate() {
        folder.septet(&format!("import {input} -o {number}"), 0);
        folder.septet(&format!("build {number}/sound.sarc"), 0);
    }
    assert_has(&folder.text("0/sequences/000_seq_a.smft"), "prg 1\n    an4 127, 48");

    let level = || listen(&folder.read("0/sound.sdat"), 0.4).level();
    let before = level();
    let wave = "0/waves/001_waves_town_1/000.pcm16.wav";
    let (mut audio, _) = Audio::read(&folder.read(wave)).unwrap();
    for sample in &mut audio.channels[0] {
        *sample /= 2.0;
    }
    folder.write(wave, &audio.to_wav());
    folder.septet("build 0/sound.sarc", 0);
    assert_near(level() - before, -6.02, 0.02);
}
