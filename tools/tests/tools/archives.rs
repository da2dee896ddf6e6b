//! `.sarc`, text sequences, and taking archives apart.

use septet::format::archive::{Directory, Kind};
use serde_json::json;
use testkit::measure::{Sound, cents};
use testkit::support::*;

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

fn folder() -> Folder {
    let bank = format!(
        "@INSTLIST\nPRG_A : PCM8, \"blip.wav\", an4, {GATE}\n@WGROUP 1\nPRG_B : PCM16, \"sine.wav\", an4, {GATE}"
    );
    let effects = "#include \"x.sbdl\"\n@SEQ_TABLE\nSE_A : A, BANK_TOWN, 80, 64, 64, MUSIC\nSE_B = 1 : B, 1, 127, 64, 64, 0\n\
        @SEQ_DATA\nA: an5 127, 24\nB: cn4 127, 24\ncall Shared\nfin\nShared: dn4 100, 24\nret";
    let folder = Folder::new(&[
        ("x.sarc", DEFINITION.as_bytes()),
        ("more.h", b"#pragma once\n#ifndef LOUD\n#define LOUD (50 * 2) /* of 127 */\n#else\n#define LOUD 1\n#endif"),
        ("town.bnk", bank.as_bytes()),
        ("town.smft", b"#include \"town.spdl\"\nprg PRG_B\nan4 127, 48\nfin"),
        ("cave.mid", &midi(&[&[(0, &[0xFF, 6, 4, b'b', b'o', b's', b's']), (0, &[0x90, 60, 99]), (48, &[60, 0])]])),
        ("se.mus", effects.as_bytes()),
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
    assert_eq!(folder().ndspy("archive out/x.sdat"), expected);
}

#[test]
fn volumes_masks_groups_and_wave_numbers_apply() {
    let archive = folder().read("out/x.sdat");
    assert_has(&trace(&archive, "Seq_town", 1), "0,14,start,pcm:1:0,101,1,64,");
    assert_has(&trace(&archive, "3", 1), "start,pcm:0:1,");
    assert_eq!(["SE_A", "SE:1"].map(|name| render(&archive, name, None).notes.len()), [3, 2]);
}

#[test]
fn ids_compile_in_c_and_are_typed_in_rust() {
    let folder = folder();
    folder.write("a.c", b"#include \"out/x.h\"\n_Static_assert(Seq_town == 2 && SE_B == 1 && PRG_B == 1 && LISTED_BLIP == 1, \"\");");
    folder.run("gcc", "-Wall -Werror -c a.c");
    assert_has(&folder.text("out/x.sadl"), "#define BANK_CAVE 1\n");
    let rust = folder.text("out/x.rs");
    assert_has(&rust, "pub const type_: septet::SequenceId = septet::SequenceId(3);");
    assert_has(
        &rust,
        "SE_B: septet::EffectId = septet::EffectId(septet::SequenceArchiveId(0), 1);",
    );
    assert_has(&rust, "type_CUE_BOSS: u8 = 0;");
}

#[test]
fn we_play_an_archive_that_ndspy_wrote() {
    let folder = Folder::new(&[]);
    folder.ndspy("write theirs.sdat");
    let sound = Sound::from(render(&folder.read("theirs.sdat"), "TUNE", None));
    assert_near(cents(sound.part(0.1, 0.9).pitch(), 440.0), 0.0, 3.0);
}

fn sequence_bytes(text: &str) -> Vec<u8> {
    let archive = song("@INSTLIST\nLEAD = 300 : NULL", text);
    Directory::of(&archive).unwrap().file(Kind::Sequence, 0).unwrap().of(&archive).unwrap()[0x1C..]
        .to_vec()
}

#[test]
fn every_mnemonic_has_its_code() {
    let cases: [(&str, &[u8]); 9] = [
        (
            "cn4_r 100, 12, 24 / volume_v_if 3 / gn9 1, 200",
            &[0xA0, 0x3C, 0x64, 12, 0, 24, 0, 0xA2, 0xA1, 0xC1, 3, 127, 1, 0x81, 0x48],
        ),
        (
            "alloctrack 0x00ff / A: opentrack 1, A / call _b / _b: jump_if A / ret",
            &[0xFE, 255, 0, 0x93, 1, 3, 0, 0, 0x95, 12, 0, 0, 0xA2, 0x94, 3, 0, 0, 0xFD],
        ),
        (
            "wait 48 / prg LEAD / tempo 300 / mod_delay 258 / sweep_pitch -2",
            &[0x80, 48, 0x81, 0x82, 0x2C, 0xE1, 44, 1, 0xE0, 2, 1, 0xE3, 254, 255],
        ),
        (
            "setvar 1, -1 / addvar 2, 0 / subvar 3, 0 / mulvar 4, 0",
            &[0xB0, 1, 255, 255, 0xB1, 2, 0, 0, 0xB2, 3, 0, 0, 0xB3, 4, 0, 0],
        ),
        (
            "divvar 0, 0 / shiftvar 0, 0 / randvar 31, 0 / cmp_eq 0, 0",
            &[0xB4, 0, 0, 0, 0xB5, 0, 0, 0, 0xB6, 31, 0, 0, 0xB8, 0, 0, 0],
        ),
        (
            "cmp_ge_v 0, 1 / cmp_gt_v 0, 1 / cmp_le_v 0, 1",
            &[0xA1, 0xB9, 0, 1, 0xA1, 0xBA, 0, 1, 0xA1, 0xBB, 0, 1],
        ),
        (
            "cmp_lt 0, 0 / cmp_ne 0, 0 / loop_end / transpose -12 / cue 2",
            &[0xBC, 0, 0, 0, 0xBD, 0, 0, 0, 0xFC, 0xC3, 244, 0xD6, 34],
        ),
        (
            "notewait_on / notewait_off / tieon / tieoff / porta_on / porta_off",
            &[0xC7, 1, 0xC7, 0, 0xC8, 1, 0xC8, 0, 0xCE, 1, 0xCE, 0],
        ),
        ("fin", &[0xFF]),
    ];
    cases.into_iter().for_each(|(text, bytes)| {
        assert_eq!(&sequence_bytes(text)[..bytes.len()], bytes, "{text}")
    });
    let settings = "pan volume main_volume transpose pitchbend bendrange prio - - porta mod_depth mod_speed mod_type mod_range - porta_time \
        attack decay sustain release loop_start volume2 printvar mute";
    for (name, code) in settings.split(' ').zip(0xC0..).filter(|(name, _)| *name != "-") {
        assert_eq!(sequence_bytes(&format!("{name} 2"))[..2], [code, 2]);
    }
}

#[test]
fn faults_in_definitions_and_sequences_are_placed() {
    let definition = "@BANK\nB : TEXT, \"b.bnk\"\n@SEQ\nS : TEXT, \"s.smft\", B\nT : TEXT, \"s.smft\", S\nU : SMF, \"gone.mid\", B";
    let bank = format!("@INSTLIST\n0 : PCM8, \"sine.wav\", , {GATE}");
    let job = job(&[
        ("x.sarc", definition.as_bytes()),
        ("b.bnk", bank.as_bytes()),
        ("s.smft", b"A:\n_x: volme 3\nB: jump _x"),
    ]);
    assert!(septet_tools::build_archive(&job, "x.sarc".as_ref(), None).is_err());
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

#[test]
fn a_song_keeps_only_what_it_can_play() {
    let bank = format!(
        "@INSTLIST\n0 : PCM16, \"blip.wav\", , {GATE}\n1 : KEY_SPLIT, _K\n@KEY_SPLIT\n_K =\n70 : PCM8, \"sine.wav\", , {GATE}\n127 : PCM16, \"blip.wav\", , {GATE}"
    );
    let has_blip = |sequence| song(&bank, sequence).len() > 8000;
    assert!(!has_blip("prg 1 / cn4 127, 4"));
    assert!(has_blip("prg 1 / transpose 12 / cn4 127, 4"));
    assert!(has_blip("prg 1 / A: cn4 127, 4 / prg_if 0 / jump A"));
    assert!(has_blip("prg_v 0 / cn4 127, 4"));
}

fn files(archive: &[u8], kind: Kind) -> Vec<(u16, &[u8])> {
    let directory = Directory::of(archive).unwrap();
    directory
        .numbers(kind)
        .map(|number| (number, directory.file(kind, number).unwrap().of(archive).unwrap()))
        .collect()
}

#[test]
fn an_imported_archive_builds_to_the_same_traces_and_samples() {
    let mut nameless = [data("conformance.sdat"), b"stray bytes".to_vec()].concat();
    nameless[0x10..0x18].fill(0);
    let extended = archive_at(&testkit::path("examples/selftest/selftest.sarc"));
    for (original, is_plain) in [
        (nameless, true),
        (data("workloads.sdat"), true),
        (folder().read("out/x.sdat"), true),
        (extended, false),
    ] {
        let job = job(&[("in.sdat", &original)]);
        let again = imported(&job, "in.sdat".as_ref(), None);
        assert_eq!(
            job.messages().contains("nothing was approximated"),
            is_plain,
            "{}",
            job.messages()
        );
        for (number, _) in files(&original, Kind::Sequence) {
            assert!(
                trace(&original, &number.to_string(), 2500)
                    == trace(&again, &number.to_string(), 2500),
                "sequence {number}"
            );
        }
        assert!(files(&original, Kind::Stream) == files(&again, Kind::Stream));
        assert!(files(&original, Kind::WaveArchive) == files(&again, Kind::WaveArchive));
        assert!(files(&original, Kind::SequenceArchive) == files(&again, Kind::SequenceArchive));
    }
}

#[test]
fn loose_files_import_and_an_edited_wave_counts() {
    let folder = folder();
    let archive = folder.read("out/x.sdat");
    folder.septet("build town.bnk", 0);
    for (kind, name) in
        [(Kind::Sequence, "a.sseq"), (Kind::SequenceArchive, "a.ssar"), (Kind::Stream, "a.strm")]
    {
        folder.write(name, files(&archive, kind)[0].1);
    }
    for (number, input) in
        ["a.sseq --bank town.sbnk", "a.ssar", "a.strm", "town.sbnk", "town.swar"].iter().enumerate()
    {
        folder.septet(&format!("import {input} -o {number}"), 0);
        folder.septet(&format!("build {number}/sound.sarc"), 0);
    }
    assert_has(&folder.text("0/sequences/000_seq_a.smft"), "prg 1\n    an4 127, 48");
    let wave = "0/waves/001_waves_town_1/000.pcm16.wav";
    let mut audio = septet_tools::Audio::read(&folder.read(wave)).unwrap().0;
    audio.channels[0].iter_mut().for_each(|sample| *sample /= 2.0);
    folder.write(wave, &audio.to_wav());
    let before = listen(&folder.read("0/sound.sdat"), 0.4).level();
    folder.septet("build 0/sound.sarc", 0);
    assert_near(listen(&folder.read("0/sound.sdat"), 0.4).level() - before, -6.0, 0.1);
}
