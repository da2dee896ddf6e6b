//! What was written or built with a release keeps working.
//!
//! The folder `03dcc31` holds sources, and what that release made of them. Nothing in it is ever
//! made again: a test that fails here has found a broken promise.

mod interface;

use septet::format::archive::{Directory, Kind};
use std::path::Path;
use testkit::support::{Folder, assert_has};

/// The sounds of `sound.sarc` that have stored traces.
const TRACED: [&str; 4] = ["PLAIN", "SHAPED", "FROM_MIDI", "CLICK"];

fn copy_into(folder: &Folder, from: &Path, prefix: &str) {
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            copy_into(folder, &entry.path(), &format!("{name}/"));
        } else {
            folder.write(&name, &std::fs::read(entry.path()).unwrap());
        }
    }
}

fn release() -> Folder {
    let folder = Folder::new(&[]);
    copy_into(&folder, &testkit::path("tools/tests/release/03dcc31"), "");
    folder
}

/// Warnings follow a trace, and a later release may have more to say.
#[track_caller]
fn assert_traces_as_stored(folder: &Folder, archive: &str) {
    for name in TRACED {
        let stored = folder.text(&format!("traces/{name}.csv"));
        let printed = folder.septet(&format!("trace {archive} {name} --ticks 300"), 0);
        let rows = printed.lines().take_while(|line| line.split(',').count() >= 8);
        assert!(rows.eq(stored.lines()), "{name} of {archive}:\n{printed}");
    }
}

/// The bytes of every wave archive and stream.
fn waves_and_streams(archive: &[u8]) -> Vec<&[u8]> {
    let directory = Directory::of(archive).unwrap();
    let count =
        directory.numbers(Kind::WaveArchive).count() + directory.numbers(Kind::Stream).count();
    let mut files = Vec::new();
    for start in (0..archive.len()).step_by(4) {
        let rest = &archive[start..];
        if rest.starts_with(b"SWAR\xFF\xFE") || rest.starts_with(b"STRM\xFF\xFE") {
            let len = u32::from_le_bytes(*rest[8..].first_chunk().unwrap());
            files.push(&rest[..len as usize]);
        }
    }
    assert_eq!(files.len(), count);
    files
}

#[test]
fn its_archive_with_version_1_instruments_plays_as_it_did() {
    let folder = release();
    assert!(folder.read("built/sound.sdat").windows(4).any(|tag| tag == b"SPTX"));
    assert_traces_as_stored(&folder, "built/sound.sdat");
    for name in ["SHAPED", "RAIN"] {
        folder.septet(&format!("render built/sound.sdat {name} --seconds 0.25 -o now.wav"), 0);
        assert!(folder.read("now.wav") == folder.read(&format!("heard/{name}.wav")), "{name}");
    }
}

#[test]
fn its_sources_build_to_the_same_sounds_and_ids() {
    let folder = release();
    folder.septet("build sources/sound.sarc -o sound.sdat", 0);
    assert_traces_as_stored(&folder, "sound.sdat");
    let stored = folder.read("built/sound.sdat");
    assert!(waves_and_streams(&folder.read("sound.sdat")) == waves_and_streams(&stored));
    for ids in ["sound.h", "sound.rs", "sound.sadl"] {
        let written = folder.text(ids);
        for line in folder.text(&format!("built/{ids}")).lines() {
            if line.contains("#define") || line.contains("pub const") {
                assert_has(&written, line);
            }
        }
    }
}

#[test]
fn what_it_imported_builds_back_to_the_original_waves() {
    let folder = release();
    folder.septet("build imported/sound.sarc -o again.sdat", 0);
    let original = folder.read("built/plain.sdat");
    // Encoding ADPCM again would change it, so this holds only if the chunk `spt1` is read.
    assert!(waves_and_streams(&folder.read("again.sdat")) == waves_and_streams(&original));
}

#[test]
fn its_command_lines_still_work_and_write_their_files() {
    let folder = release();
    let script = folder.text("commands.txt");
    for line in script.lines().filter(|line| !line.starts_with('#')) {
        let (arguments, written) = line.split_once(" => ").unwrap_or((line, ""));
        folder.septet(arguments, 0);
        for file in written.split_whitespace() {
            assert!(!folder.read(file).is_empty(), "{line}");
        }
    }
    // These need a sound device or two programs, so only their options are looked for.
    let play = folder.septet("play --help", 0);
    let rom = folder.septet("rom --help", 0);
    for option in ["--bank", "--seconds", "--reverb", "--budget", "--program", "--key", "--watch"] {
        assert_has(&play, option);
    }
    for option in ["--arm9", "--arm7", "--output", "--title", "--icon", "--file"] {
        assert_has(&rom, option);
    }
}
