//! Real songs on a real font, with FluidSynth as the judge.

use septet_tools::{Audio, Budget, Job, build_song};
use std::path::{Path, PathBuf};
use testkit::install;
use testkit::measure::{Sound, correlation};
use testkit::support::*;

pub fn fluidsynth(font: &Path, song: &Path) -> Sound {
    let folder = Folder::new(&[]);
    let options = "-niq -R 0 -C 0 -r 32728 -F theirs.wav";
    let arguments = format!("{options} {} {}", font.display(), song.display());
    folder.run(install::program("fluidsynth", None).unwrap(), &arguments);
    Audio::read(&folder.read("theirs.wav")).unwrap().0.into()
}

pub fn fluid_r3() -> PathBuf {
    install::file("/usr/share/sounds/sf3/FluidR3Mono_GM.sf3", "fluidr3mono-gm-soundfont").unwrap()
}

fn likeness(one: &Sound, other: &Sound) -> f64 {
    correlation(&one.semitone_spectrogram(), &other.semitone_spectrogram())
}

#[test]
fn every_real_song_fits_does_not_clip_and_is_the_piece_that_fluidsynth_plays() {
    let font = install::sound_font().unwrap();
    let songs = install::midi_songs().unwrap();
    assert_eq!(songs.len(), 31);
    let mut least_likeness = 1.0;
    for song in songs {
        let job = Job::new();
        let archive = done(&job, build_song(&job, &song, Some(&font), None)).sdat;
        let rendering = render(&archive, "SONG", None);
        let peak = rendering.peak;
        let ours = Sound::from(rendering);
        let likeness = likeness(&ours, &fluidsynth(&font, &song).part(0.0, ours.seconds()));
        let name = song.file_name().unwrap().display();
        println!("{name}: {} bytes, peak {peak:.2}, correlation {likeness:.3}", archive.len());
        assert!(archive.len() <= 1 << 20 && peak < 1.0, "{name}");
        least_likeness = likeness.min(least_likeness);
    }
    assert!(least_likeness >= 0.92);
}

#[test]
fn a_busy_song_on_a_large_font_is_cut_to_size_and_is_still_the_piece() {
    let songs = install::midi_songs().unwrap();
    let song = songs.iter().find(|song| song.ends_with("tttheme2.mid")).unwrap();
    let job = Job::new();
    let archive = done(&job, build_song(&job, song, Some(&fluid_r3()), None)).sdat;
    assert!(archive.len() <= 1 << 20);
    assert_has(&job.messages(), "waves end where the songs' longest notes have died away");
    assert_has(&job.messages(), "share one filter");
    let ours = Sound::from(render(&archive, "SONG", None));
    let likeness = likeness(&ours, &fluidsynth(&fluid_r3(), song).part(0.0, ours.seconds()));
    println!("correlation {likeness:.3}");
    assert!(likeness >= 0.965, "{likeness}");
}

/// The archive of one real song, or the messages of its failure; and the messages.
fn build_within(budget: Option<usize>) -> (Option<Vec<u8>>, String) {
    let font = install::sound_font().unwrap();
    let song = &install::midi_songs().unwrap()[4];
    let job = Job::new();
    let archive = build_song(&job, song, Some(&font), budget.map(Budget)).ok();
    (archive.map(|archive| archive.sdat), job.messages())
}

#[test]
fn a_budget_is_met_with_little_change_in_the_sound() {
    let full = build_within(None).0.unwrap();
    let budget = full.len() / 2;
    let (half, report) = build_within(Some(budget));
    let half = half.unwrap();
    assert_has(&report, " Hz to ADPCM at ");
    assert!((budget * 4 / 5..=budget).contains(&half.len()), "{} of {budget}", half.len());
    let likeness = likeness(&listen(&half, 30.0), &listen(&full, 30.0));
    assert!(likeness > 0.9, "{likeness}");
}

#[test]
fn an_impossible_budget_names_the_smallest_that_works() {
    let (_, refusal) = build_within(Some(1000));
    let (_, rest) = refusal.split_once("the smallest size that works is ").unwrap();
    let smallest: usize = rest.lines().next().unwrap().parse().unwrap();
    assert!(build_within(Some(smallest)).0.unwrap().len() <= smallest);
    assert_eq!(build_within(Some(smallest - 1)).0, None);
}
