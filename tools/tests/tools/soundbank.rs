//! `septet mmutil`.

use septet::format::archive::{Directory, Kind as ItemKind};
use septet::format::table;
use septet::format::wave::{Coding, WaveHeader};
use testkit::modules::{Kind, Song};
use testkit::support::{Folder, assert_has, listen, sine};

/// A module whose first sample has this name.
fn module(sample_name: &str) -> Vec<u8> {
    let mut bytes = Song::new(Kind::Mod, "C-5 i1 / . / .").to_bytes();
    bytes[20..42].fill(0);
    bytes[20..][..sample_name.len()].copy_from_slice(sample_name.as_bytes());
    bytes
}

#[test]
fn the_header_has_mmutil_s_names_and_the_last_wave_archives_are_the_samples() {
    let long = sine(300.0, 8000.0, 20_000, None).to_wav();
    let folder = Folder::new(&[
        ("audio/level_1_-_get.away.mod", &module("#door bell")),
        ("audio/boss.mod", &module("#door bell")),
        ("audio/Long.wav", &long),
    ]);
    let files = "audio/Long.wav audio/level_1_-_get.away.mod sine.wav audio/boss.mod";
    folder.septet(&format!("mmutil {files} -d -obuild/soundbank.bin -hbuild/soundbank.h"), 0);
    let header = folder.text("build/soundbank.h");
    let names: Vec<_> = header.lines().filter_map(|line| line.strip_prefix("#define ")).collect();
    let wanted = [
        "SFX_LONG 0",
        "SFX_DOOR_BELL 1",
        "SFX_SINE 2",
        "MOD_LEVEL_1___GET 0",
        "MOD_BOSS 1",
        "MSL_NSONGS 2",
        "MSL_NSAMPS 3",
        "MSL_BANKSIZE 5",
    ];
    assert_eq!(names, wanted);

    let bank = folder.read("build/soundbank.bin");
    let directory = Directory::of(&bank).unwrap();
    let wave = |number| {
        let swar = directory.file(ItemKind::WaveArchive, number).unwrap().of(&bank).unwrap();
        let record = &swar[table::entry(swar, 0).unwrap() as usize..];
        let (header, coding) = WaveHeader::playable(record).unwrap();
        (coding, header.looped != 0)
    };
    assert_eq!(
        [1, 2, 3].map(wave),
        [(Coding::Pcm16, false), (Coding::Pcm8, true), (Coding::Pcm16, true)]
    );
    assert_eq!(directory.numbers(ItemKind::SequenceArchive).count(), 3);
    assert_eq!(directory.numbers(ItemKind::WaveArchive).count(), 4);
    assert!(!listen(&bank, 0.2).is_silent());
}

#[test]
fn what_cannot_go_in_a_bank_is_named_and_nothing_is_written() {
    let other = sine(9.0, 8000.0, 99, None).to_wav();
    let folder = Folder::new(&[("other/sine.wav", &other), ("bad.xm", b"Extended")]);
    let refusal =
        |arguments: &str, status| folder.septet(&format!("mmutil {arguments} -obank.bin"), status);
    assert_has(&refusal("sine.wav other/sine.wav", 1), "gives `SFX_SINE`, and so does sine.wav");
    assert_has(&refusal("bad.xm", 1), "bad.xm");
    assert_has(&refusal("missing.wav", 1), "missing.wav");
    assert_has(&refusal("sine.wav -m", 2), "cannot write or play MAS files");
    assert!(!folder.path("bank.bin").exists());
}
