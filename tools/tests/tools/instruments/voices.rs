//! Software voices in the preview: who gets one, how it sounds, and what the budget does.

use septet::{MixerBudget, VoiceCount};
use septet_tools::plot;
use septet_tools::preview::{Ending, MixedNote, Options, Rendering, Settings, render_with};
use testkit::measure::{Sound, cents};
use testkit::support::{Folder, GATE, assert_has, assert_near, song};

const PLAIN: u8 = 0;
const FILTERED: u8 = 1;
const ADPCM: u8 = 2;
const ONE_SHOT: u8 = 3;
const NARROW: u8 = 4;
const NOISE: u8 = 5;

fn bank() -> String {
    format!(
        "@INSTLIST
        {PLAIN} : PCM16, \"sine.wav\", an4, {GATE}
        {FILTERED} : INSTRUMENT, _FILTERED
        {ADPCM} : ADPCM, \"sine.wav\", an4, {GATE}
        {ONE_SHOT} : PCM16, \"blip.wav\", an4, {GATE}
        {NARROW} : PCM8, \"sine.wav\", an4, 100, 100, 80, 120
        {NOISE} : NOISE, , {GATE}
        @INSTRUMENT
        _FILTERED =
            FILTER LOW_PASS, 2kHz, 0dB
            ZONE 0, 127 : PCM16, \"sine.wav\", an4"
    )
}

/// `count` notes of a second each, on rising keys from `cn2`.
fn chord(program: u8, count: u8, velocity: u8) -> String {
    let notes: String = (36..36 + count)
        .map(|key| {
            let names = ["cn", "cs", "dn", "ds", "en", "fn", "fs", "gn", "gs", "an", "as", "bn"];
            format!(" / {}{} {velocity}, 96", names[usize::from(key % 12)], key / 12 - 1)
        })
        .collect();
    format!("prg {program}{notes}")
}

fn play_within(budget: MixerBudget, voices: u8, sequence: &str) -> Rendering {
    let archive = song(&bank(), &format!("notewait_off / {sequence} / wait 192"));
    let mut options = Options::from(Settings { seconds: Some(1.5), reverb: None });
    options.voices = VoiceCount::new(voices);
    options.mixer_budget = budget;
    render_with(&archive, &"0".into(), &options).unwrap()
}

fn play(voices: u8, sequence: &str) -> Rendering {
    play_within(MixerBudget::DEFAULT, voices, sequence)
}

fn lost(rendering: &Rendering) -> usize {
    rendering.notes.iter().filter(|note| note.ending != Ending::Natural).count()
}

/// The places of the notes that lost their filter.
fn unfiltered(rendering: &Rendering) -> Vec<usize> {
    let notes = rendering.mixed_notes().iter().filter(|mixed| mixed.unfiltered_from().is_some());
    notes.map(|mixed| mixed.note).collect()
}

#[test]
fn a_game_gets_as_many_voices_as_it_asks_for() {
    let lost_with = |voices| lost(&play(voices, &chord(PLAIN, 32, 20)));
    assert_eq!([16, 17, 24, 30].map(lost_with), [16, 15, 8, 2]);
}

#[test]
fn all_thirty_notes_of_a_chord_are_heard_equally() {
    let sound = Sound::from(play(30, &chord(PLAIN, 30, 30))).part(0.1, 0.9);
    let levels = sound.key_levels(36..66);
    for level in &levels {
        assert_near(*level, levels[0], 0.1);
    }
}

/// A note on a channel, and the same on a software voice, behind a chord that cannot be heard.
fn on_both_kinds(notes: &str) -> [Sound; 2] {
    let in_software = play(30, &format!("{} / {notes}", chord(ADPCM, 14, 0)));
    assert_eq!(in_software.mixed_notes().len(), 1);
    assert_eq!(in_software.mixed_notes()[0].on_channel_from, None);
    [play(16, notes).into(), in_software.into()]
}

#[test]
fn both_kinds_of_voice_match_in_start_level_pitch_and_pan() {
    let cases = [
        (PLAIN, 64, "an4 127"),
        (PLAIN, 0, "cn2 40"),
        (PLAIN, 127, "fs5 90"),
        (NARROW, 30, "dn4 100"),
        (NARROW, 100, "cn7 60"),
    ];
    for (program, pan, note) in cases {
        let [hardware, software] =
            on_both_kinds(&format!("prg {program} / pan {pan} / {note}, 96"));
        // The mixer's own channels take a moment to start, as any channel does.
        let lateness = hardware.from_onset(0.0).seconds() - software.from_onset(0.0).seconds();
        assert_near(lateness * hardware.rate, 2.0, 0.01);
        for (hardware, software) in hardware.windows(0.25).zip(software.windows(0.25)).take(4) {
            assert_near(cents(software.pitch(), hardware.pitch()), 0.0, 0.03);
            for side in 0..2 {
                assert_near(software.side_level(side), hardware.side_level(side), 0.005);
            }
        }
    }
}

#[test]
fn a_software_voice_follows_its_track_and_ends_with_its_wave() {
    let moves = "prg 0 / mod_depth 60 / an4 127, 96 / wait 24 / pitchbend 100 / pan 20 / volume 70";
    let [hardware, software] = on_both_kinds(moves);
    for (hardware, software) in hardware.windows(0.1).zip(software.windows(0.1)).take(10) {
        assert_near(cents(software.pitch(), hardware.pitch()), 0.0, 0.15);
        assert_near(software.side_level(1), hardware.side_level(1), 0.015);
    }
    let [hardware, software] = on_both_kinds(&format!("prg {ONE_SHOT} / an4 127, 96"));
    assert_near(software.level(), hardware.level(), 0.01);
    assert!(software.part(0.22, 1.5).is_silent());
}

#[test]
fn the_mixer_holds_two_channels_only_while_it_is_needed() {
    assert_eq!(play(30, &chord(PLAIN, 14, 20)).mixer_spans(), []);
    assert_eq!(play(16, &chord(PLAIN, 20, 20)).mixer_spans(), []);

    let rendering = play(16, &format!("wait 24 / prg {FILTERED} / an4 127, 48"));
    let note = rendering.notes[0];
    assert_eq!(rendering.mixer_spans().len(), 2);
    for span in rendering.mixer_spans() {
        assert_eq!([span.start, span.end], [note.start, note.end]);
    }
}

#[test]
fn noise_keeps_a_channel_beside_the_mixer() {
    let rendering =
        play(30, &format!("{} / wait 9 / prg {NOISE} / cn4 127, 9", chord(PLAIN, 30, 9)));
    assert_eq!(rendering.notes[30].ending, Ending::Natural);
}

#[test]
fn one_filtered_note_does_not_cut_two_held_ones() {
    let rendering = play(16, &format!("{} / {}", chord(PLAIN, 15, 20), chord(FILTERED, 1, 20)));
    assert_eq!((lost(&rendering), unfiltered(&rendering)), (0, vec![15]));

    let rendering = play(16, &format!("{} / {}", chord(PLAIN, 15, 20), chord(FILTERED, 6, 20)));
    assert_eq!((lost(&rendering), unfiltered(&rendering)), (1, vec![]));
}

#[test]
fn past_the_budget_the_quietest_notes_play_on_unfiltered() {
    let notes =
        format!("prg {FILTERED} / cn4 60, 96 / en4 30, 96 / wait 24 / gn4 50, 72 / cn5 20, 72");
    let within = |percent| play_within(MixerBudget::from_percent(percent), 16, &notes);
    assert_eq!(unfiltered(&within(35)), [0; 0]);
    assert_eq!(unfiltered(&within(0)), [0, 1, 2, 3]);

    let tight = within(13);
    assert_eq!((lost(&tight), unfiltered(&tight)), (0, vec![1, 3]));
    let moved = tight.mixed_notes().iter().find_map(MixedNote::unfiltered_from);
    assert_eq!(moved, Some(tight.notes[2].start));
    let plot = plot::channels(&tight, "chord");
    assert_has(&plot, "0 dropped, 2 unfiltered");
    assert_has(&plot, "soft 2");

    let roomy = Sound::from(within(35)).part(0.3, 0.9);
    let tight = Sound::from(tight).part(0.3, 0.9);
    for key in [60, 64, 67, 72] {
        assert_near(tight.key_level(key), roomy.key_level(key), 0.02);
    }
}

/// A folder with the bank, and `song.smft`.
fn sources(sequence: &str) -> Folder {
    let song = format!("notewait_off / {sequence} / wait 96").replace(" / ", "\n");
    let bank = bank().replace("blip.wav", "sine.wav");
    Folder::new(&[("a.bnk", bank.as_bytes()), ("song.smft", song.as_bytes())])
}

fn lost_with_30_voices(archive: &[u8]) -> usize {
    let mut options = Options::default();
    options.voices = VoiceCount::MAX;
    lost(&render_with(archive, &"0".into(), &options).unwrap())
}

#[test]
fn a_build_keeps_as_pcm_only_what_software_voices_need() {
    let build = |folder: &Folder, options: &str| {
        let messages = folder.septet(&format!("build song.smft --bank a.bnk {options}"), 0);
        let has_converted = messages.contains("stored as PCM16 in 1 of the waves");
        (lost_with_30_voices(&folder.read("song.sdat")), has_converted)
    };
    let busy = sources(&chord(ADPCM, 24, 20));
    assert_eq!(build(&busy, "--voices 16"), (8, false));
    assert_eq!(build(&busy, "--voices 30"), (0, true));
    assert_eq!(build(&busy, "--voices 30 --budget 1600"), (0, true));
    assert_eq!(build(&sources(&chord(ADPCM, 16, 20)), "--voices 30"), (0, false));
}

#[test]
fn render_takes_the_games_settings_and_says_what_went_unfiltered() {
    let folder = sources(&format!("{} / {}", chord(PLAIN, 20, 20), chord(FILTERED, 3, 20)));
    let render = |options: &str, status| {
        folder.septet(&format!("render song.smft --bank a.bnk --plot a.svg {options}"), status)
    };
    assert!(!render("--voices 30", 0).contains("warning"));
    assert_has(&folder.text("a.svg"), "23 notes, 0 stolen");
    assert_has(&render("--mixer-budget 0", 0), "no room for 3 of the notes");
    assert_has(&render("--voices 31", 2), "1..=30");
}

#[test]
fn thirty_voices_save_nearly_all_the_notes_that_a_busy_song_loses() {
    let songs = testkit::install::midi_songs().unwrap();
    let song = songs.iter().find(|song| song.ends_with("keep_on_rolling.mid")).unwrap();
    let font = testkit::install::sound_font().unwrap();
    let job = septet_tools::Job::new();
    job.set_voices(30);
    let archive = septet_tools::build_song(&job, song, Some(&font), None).unwrap().sdat;
    let lost = lost_with_30_voices(&archive);
    assert!(lost <= 91, "{lost}");
}
