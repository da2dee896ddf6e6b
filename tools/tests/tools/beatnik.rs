//! Real Beatnik files.

use septet::format::archive::{Directory, Kind};
use septet::{Key, Program};
use septet_tools::preview::{self, Settings, Subject};
use septet_tools::{Audio, Job, build_archive, build_song, import};
use std::path::Path;
use testkit::measure::{Sound, correlation};
use testkit::reference;
use testkit::support::{Folder, TICK, assert_has, assert_near, done, imported, render};

/// A peak below this is taken for silence.
const AUDIBLE: f64 = 0.005;

fn has_extension(file: &Path, wanted: &[&str]) -> bool {
    file.extension().is_some_and(|extension| wanted.iter().any(|wanted| extension == *wanted))
}

fn assert_imported_songs_sound(file: &Path, bank: Option<&Path>) {
    let archive = imported(&Job::new(), file, bank);
    for number in Directory::of(&archive).unwrap().numbers(Kind::Sequence) {
        let rendering = render(&archive, &number.to_string(), Some(12.0));
        assert!(rendering.peak > AUDIBLE, "{file:?} {number}: {}", rendering.peak);
        assert_eq!(rendering.faults, [], "{file:?} {number}");
    }
}

fn assert_sounds_without_clipping(song: &Path, bank: &Path) {
    let job = Job::new();
    let archive = done(&job, build_song(&job, song, Some(bank), None));
    let peak = render(&archive.sdat, "SONG", None).peak;
    assert!((AUDIBLE..1.0).contains(&peak), "{song:?} on {bank:?}: {peak}");
}

#[test]
fn every_file_imports_builds_and_renders() {
    let Some(folder) = reference("beatnik", "the real Beatnik files") else { return };
    let files = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = files.collect();
    let songs: Vec<_> = files.iter().filter(|file| has_extension(file, &["rmf", "mid"])).collect();
    let banks: Vec<_> =
        files.iter().filter(|file| has_extension(file, &["hsb", "appledouble"])).collect();
    assert_eq!([songs.len(), banks.len()], [18, 4]);
    let general_midi = folder.join("patches.hsb");
    for song in songs {
        assert_imported_songs_sound(song, Some(&general_midi));
        assert_sounds_without_clipping(song, &general_midi);
    }
    for bank in banks {
        assert_imported_songs_sound(bank, None);
        assert_sounds_without_clipping(&folder.join("expression.mid"), bank);
    }
}

fn spectrogram_of_longest_sound(song: &Path) -> Vec<f64> {
    let job = Job::new();
    let files = done(&job, import(&job, song, None));
    let wavs = files.iter().filter(|(path, _)| path.starts_with("waves"));
    let sounds = wavs.map(|(_, wav)| Sound::from(Audio::read(wav).unwrap().0));
    sounds.max_by_key(|sound| sound.frames.len()).unwrap().semitone_spectrogram()
}

#[test]
fn one_song_in_five_codecs_has_the_same_sounds() {
    let Some(folder) = reference("beatnik", "the Beatnik codecs") else { return };
    let spectrogram =
        |codec| spectrogram_of_longest_sound(&folder.join(format!("LT_RMF_{codec}.rmf")));
    let uncompressed = spectrogram("PCM");
    for codec in ["IMA", "MPEG", "alaw", "ulaw"] {
        let similarity = correlation(&spectrogram(codec), &uncompressed);
        assert_near(similarity, 1.0, 0.01);
    }
}

/// An archive in which sequence N holds middle C of program N for two seconds.
fn one_note_of_each_program(bank: &Path) -> Vec<u8> {
    let job = Job::new();
    for (path, bytes) in done(&job, import(&job, bank, None)) {
        job.provide(path, bytes);
    }
    let mut definition = "@WAVEARC\nW : AUTO\n@BANK\nB : TEXT, \"bank.bnk\", W\n@SEQ\n".to_owned();
    for program in 0..128 {
        job.provide(program.to_string(), format!("prg {program}\ncn4 100, 192\nwait 192"));
        definition += &format!("{program} : TEXT, \"{program}\", B\n");
    }
    job.provide("all.sarc", definition);
    done(&job, build_archive(&job, "all.sarc".as_ref(), None)).sdat
}

/// The mean distance in decibels from `wanted`, which has a level for each tenth of a second.
fn contour_error(archive: &[u8], program: &str, wanted: &[f64]) -> f64 {
    const FLOOR_DB: f64 = -40.0;
    let sound = Sound::from(render(archive, program, Some(3.1))).part(TICK, 3.1);
    let levels: Vec<_> = sound.windows(0.1).map(|window| window.level()).collect();
    let loudest = levels.iter().copied().fold(f64::MIN, f64::max);
    let contour = levels.iter().map(|level| (level - loudest).max(FLOOR_DB));
    let errors = contour.zip(wanted).map(|(level, wanted)| (level - wanted).abs());
    errors.sum::<f64>() / wanted.len() as f64
}

#[test]
fn programs_follow_the_contours_of_beatniks_own_engine() {
    let Some(folder) = reference("beatnik", "Beatnik's loudness contours") else { return };
    let archive = one_note_of_each_program(&folder.join("patches_gm.hsb"));
    let table = std::fs::read_to_string(folder.join("contours.csv")).unwrap();
    let mut errors = Vec::new();
    for line in table.lines().skip(1) {
        let fields: Vec<_> = line.split(',').collect();
        let wanted: Vec<f64> = fields[2..].iter().map(|level| level.parse().unwrap()).collect();
        errors.push(contour_error(&archive, fields[0], &wanted));
    }
    assert_eq!(errors.len(), 128);
    let misses: Vec<_> = errors.iter().enumerate().filter(|(_, error)| **error > 2.0).collect();
    let mean = errors.iter().sum::<f64>() / 128.0;
    println!("{} of 128 within 2 dB, mean error {mean:.3} dB; {misses:.1?}", 128 - misses.len());
    assert!(misses.is_empty(), "{misses:.1?}");
    assert!(mean < 0.22, "{mean}");
}

#[test]
fn credits_become_comments_and_a_truncated_file_is_named() {
    let Some(file) = reference("beatnik/EndGame.rmf", "a real song's credits") else { return };
    let bytes = std::fs::read(file).unwrap();
    let folder = Folder::new(&[("whole.rmf", &bytes), ("cut.rmf", &bytes[..bytes.len() / 2])]);
    assert_has(&folder.septet("import whole.rmf -o a", 0), "what was approximated");
    assert_has(&folder.text("a/sound.sarc"), "; Name: ");
    assert_has(&folder.septet("import cut.rmf -o b", 1), "cut.rmf: the IREZ file is truncated");
}

#[test]
fn the_general_midi_banks_fit_a_mebibyte_with_their_filters_live() {
    let Some(folder) = reference("beatnik", "the sizes of Beatnik's banks") else { return };
    for bank in ["patches_gm.hsb", "patches.hsb"] {
        let job = Job::new();
        let archive = imported(&job, &folder.join(bank), None);
        println!("{bank}: {} bytes", archive.len());
        assert!(archive.len() <= 1 << 20, "{bank}: {}", archive.len());
        let piano = Subject::Note { bank: "BANK".into(), program: Program(0), key: Key::MIDDLE_C };
        let rendering = preview::render(&archive, &piano, &Settings::default()).unwrap();
        let [note] = rendering.mixed_notes() else { panic!("{bank}: the note is not mixed") };
        assert!(note.has_filter && note.unfiltered_from().is_none(), "{bank}");
    }
}
