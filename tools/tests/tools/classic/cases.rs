//! The files of `data/beatnik`, through the command. The right values are those of Beatnik's own
//! engine, or of the resource templates for the fields that it ignores.

use septet_tools::Audio;
use testkit::measure::{Sound, cents, correlation};
use testkit::support::{Folder, assert_has, assert_near};

/// A folder that has a case as `in`.
fn folder(case: &str) -> Folder {
    let bytes = std::fs::read(testkit::path("tools/tests/data/beatnik").join(case)).unwrap();
    Folder::new(&[("in", &bytes)])
}

fn read_wav(folder: &Folder, name: &str) -> Audio {
    Audio::read(&folder.read(name)).unwrap().0
}

/// `case` is a file, and perhaps more arguments.
fn render(case: &str) -> Sound {
    let (file, arguments) = case.split_once(' ').unwrap_or((case, ""));
    let folder = folder(file);
    folder.septet(format!("render in -o out.wav {arguments}").trim_end(), 0);
    read_wav(&folder, "out.wav").into()
}

fn import(file: &str, options: &str) -> String {
    folder(file).septet(format!("import in -o out {options}").trim_end(), 0)
}

/// Most cases play a note from 0.1 s, and some another from 0.8 s.
fn note(sound: &Sound, number: u8) -> Sound {
    let start = 0.1 + 0.7 * f64::from(number);
    sound.part(start + 0.1, start + 0.4)
}

/// How much louder the second note is than the first.
fn step(sound: &Sound) -> f64 {
    note(sound, 1).level() - note(sound, 0).level()
}

#[track_caller]
fn assert_pitch(sound: &Sound, hertz: f64) {
    assert!(cents(sound.pitch(), hertz).abs() < 12.0, "{} Hz for {hertz}", sound.pitch());
}

fn louder_side(sound: &Sound) -> f64 {
    sound.side_level(0).max(sound.side_level(1))
}

fn spread(values: impl Iterator<Item = f64> + Clone) -> f64 {
    values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
}

#[test]
fn pan_lowers_only_the_far_side() {
    let sound = render("pan-gain/controller.rmf");
    let notes = [0.0, 1.0, 2.0, 3.0, 4.0].map(|second| sound.part(second + 0.2, second + 0.8));
    assert_near(spread(notes.iter().map(louder_side)), 0.0, 0.15);
    let [centre, hard_left, left, right, hard_right] =
        notes.map(|note| note.side_level(1) - note.side_level(0));
    assert_near(centre, 0.0, 0.1);
    assert_near(left, -2.0, 0.3);
    assert_near(right, 2.0, 0.3);
    assert!(hard_left < -60.0 && hard_right > 60.0, "{hard_left} {hard_right}");
}

#[test]
fn a_pan_lfo_leaves_the_louder_side_level() {
    let windows: Vec<_> = render("pan-gain/lfo.rmf").part(0.2, 1.6).windows(0.05).collect();
    assert_near(spread(windows.iter().map(louder_side)), 0.0, 0.4);
    assert!(spread(windows.iter().map(|window| window.side_level(0))) > 10.0);
}

#[test]
fn released_notes_follow_their_channel() {
    let before = |sound: &Sound| sound.part(0.7, 0.95);
    let after = |sound: &Sound| sound.part(1.1, 1.5);
    let bent = render("released-notes/bend.rmf");
    assert_pitch(&before(&bent), 441.0);
    assert_pitch(&after(&bent), 393.0);
    let panned = after(&render("released-notes/pan.rmf"));
    assert!(panned.side_level(1) < panned.side_level(0) - 60.0);
    let silenced = render("released-notes/volume.rmf");
    assert!(!before(&silenced).is_silent());
    assert!(after(&silenced).is_silent());
}

#[test]
fn an_instrument_that_does_not_ask_keeps_the_consoles_release_and_pan() {
    let without = |setting: &str, file: &str| {
        let folder = folder(file);
        folder.septet("import in -o out", 0);
        folder.write("out/bank.bnk", folder.text("out/bank.bnk").replace(setting, "").as_bytes());
        folder.septet("render out/sound.sarc -o out.wav", 0);
        Sound::from(read_wav(&folder, "out.wav"))
    };
    let tail = without("IN_RELEASE FOLLOW", "released-notes/bend.rmf").part(1.1, 1.5);
    assert_pitch(&tail, 441.0);
    let panned = without("PAN_LAW BALANCE", "pan-gain/controller.rmf");
    let rise = louder_side(&panned.part(1.2, 1.8)) - louder_side(&panned.part(0.2, 0.8));
    assert_near(rise, 6.0, 0.1);
}

#[test]
fn fields_that_only_beatnik_has_show_the_dialect() {
    assert_pitch(&note(&render("dialect/own-rate.rsrc"), 0), 441.0);
    assert_pitch(&note(&render("dialect/root-in-splits.rsrc"), 0), 882.0);
    let panned = note(&render("dialect/pan.rsrc"), 0);
    assert_pitch(&panned, 441.0);
    assert!(panned.side_level(0) < panned.side_level(1) - 60.0);
    let rooted = render("dialect/root-and-volume.rsrc");
    assert_pitch(&note(&rooted, 0), 441.0);
    assert_pitch(&note(&rooted, 1), 220.5);
    assert_near(step(&rooted), -6.0, 0.3);
}

#[test]
fn a_dialect_in_doubt_is_reported_and_can_be_stated() {
    assert_has(&import("dialect/no-reverb.rsrc", ""), "--dialect beatnik");
    assert!(!import("dialect/no-reverb.rsrc", "--dialect classic").contains("--dialect"));
    let stated = render("dialect/no-reverb.rsrc --dialect beatnik");
    assert_pitch(&note(&stated, 0), 220.5);
    assert_pitch(&note(&stated, 1), 2205.0);
    assert_pitch(&note(&render("dialect/own-rate.rsrc --dialect classic"), 0), 891.0);
}

/// A case of `template-fields` by its template and by the original engine. Both summaries say so.
fn both_ways(file: &str) -> [Sound; 2] {
    let file = format!("template-fields/{file}");
    assert_has(&import(&file, ""), "does what its template says; the original engine ignores it");
    assert_has(&import(&file, "--original-engine"), "is ignored, as by the original engine");
    [render(&file), render(&format!("{file} --original-engine"))]
}

#[test]
fn the_percussion_program_and_the_lead_take_their_notes() {
    for file in ["percussion.rsrc", "lead-for-all.rsrc"] {
        let [template, original] = both_ways(file);
        assert_pitch(&note(&template, 0), 1113.0);
        assert_pitch(&note(&original, 0), 445.0);
    }
}

#[test]
fn the_lead_is_scaled_and_the_modifier_applied() {
    for (file, decibels) in [("scale-lead.rsrc", -12.0), ("modifier.rmf", -6.0)] {
        let [template, original] = both_ways(file);
        assert_near(step(&template), decibels, 0.3);
        assert_near(step(&original), 0.0, 0.1);
    }
}

#[test]
fn a_note_that_is_not_polyphonic_cuts_the_last_on_its_key() {
    let [template, original] = both_ways("not-polyphonic.rmf");
    assert_near(step(&template), -24.0, 1.0);
    assert!(step(&original) > -6.0, "{}", step(&original));
}

#[test]
fn the_tremolo_list_moves_a_beatnik_note() {
    let [template, original] = both_ways("tremolo.rmf");
    assert_pitch(&template.part(0.42, 0.58), 551.0);
    assert_pitch(&original.part(0.42, 0.58), 441.0);
}

#[test]
fn interpolation_is_not_mentioned() {
    assert_has(&import("template-fields/interpolate.rmf", ""), "nothing was approximated");
}

#[test]
fn a_far_off_event_does_not_cost_the_song() {
    for file in ["far-end/song.rmf", "far-end/stray.rmf"] {
        let sound = render(file);
        assert_pitch(&note(&sound, 0), 441.0);
        assert!(sound.seconds() < 3.0, "{file}: {}", sound.seconds());
        let messages = import(file, "");
        assert_has(&messages, "with no new note, which are left out");
        assert!(!messages.contains("nothing was approximated"), "{messages}");
    }
}

#[test]
fn sounds_that_no_instrument_plays_are_kept() {
    for (file, count) in [("spare.rsrc", 3), ("only-sounds.rsrc", 2)] {
        let folder = folder(&format!("unused-sounds/{file}"));
        assert_has(&folder.septet("import in -o out", 0), "sounds that no instrument plays");
        let wavs = std::fs::read_dir(folder.path("out/waves")).unwrap();
        let names = wavs.map(|wav| format!("out/waves/{}", wav.unwrap().file_name().display()));
        let lengths: Vec<_> = names.map(|name| read_wav(&folder, &name).frames()).collect();
        assert_eq!(lengths, vec![2000; count]);
        folder.septet("build out/sound.sarc", 0);
    }
}

#[test]
fn a_later_song_is_picked_as_info_lists_it() {
    let folder = folder("second-song/two.rsrc");
    assert_has(&folder.septet("info in", 0), "1 SEQ_129_SECOND");
    for song in ["in 1", "in SEQ_129_SECOND", "in:1"] {
        folder.septet(&format!("render {song} -o out.wav"), 0);
        assert_pitch(&note(&read_wav(&folder, "out.wav").into(), 0), 890.0);
    }
    assert_has(&folder.septet("render in -o out.wav", 0), "of its 2 songs, the first is used");
    assert_has(&folder.septet("render in SEQ_129_SECND -o out.wav", 1), "did you mean");
}

/// Of a square wave at 441 Hz, the fifth harmonic against the first.
fn brightness(sound: &Sound) -> f64 {
    sound.key_level(97) - sound.key_level(69)
}

#[test]
fn a_filter_follows_the_wheel_and_note_off() {
    let wheel = render("filter/wheel.rmf");
    assert_near(brightness(&note(&wheel, 1)) - brightness(&note(&wheel, 0)), -10.6, 0.5);
    let release = render("filter/release.rmf");
    assert_near(brightness(&release.part(1.06, 1.14)) - brightness(&note(&release, 0)), -10.6, 0.5);
}

#[test]
fn a_filter_lfo_has_the_same_period_at_every_key() {
    const WINDOW_SECONDS: f64 = 0.02;
    let sound = render("filter/lfo.rmf");
    for start in [0.3, 4.3, 8.3] {
        let part = sound.part(start, start + 3.4);
        let levels: Vec<_> = part.windows(WINDOW_SECONDS).map(|window| window.level()).collect();
        let likeness = |lag: usize| correlation(&levels[lag..], &levels[..levels.len() - lag]);
        // Three periods measure it more finely than one.
        let lag =
            (66..92).max_by(|&one, &other| likeness(one).total_cmp(&likeness(other))).unwrap();
        assert_near(lag as f64 * WINDOW_SECONDS / 3.0, 0.527, 0.01);
        assert!(likeness(lag) > 0.8 && likeness(lag / 6) < 0.0, "{start}");
    }
}
