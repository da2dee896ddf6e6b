//! The `septet` command as a whole: usage, output, and what it refuses to replace.

use septet_tools::Audio;
use testkit::measure::Sound;
use testkit::support::{Folder, assert_has, assert_near};

const DONE: i32 = 0;
const BAD_INPUT: i32 = 1;
const BAD_USAGE: i32 = 2;

/// With `a.bnk`, and `a.smft`, which plays one note on it.
fn folder() -> Folder {
    Folder::new(&[
        ("a.bnk", b"@INSTLIST\nLEAD = 4 : PCM16, \"sine.wav\", an4, 100, 100, 90, 110"),
        ("a.smft", b"prg LEAD\nan4 127, 48"),
    ])
}

#[test]
fn every_help_has_an_example() {
    let folder = folder();
    let help = folder.septet("--help", DONE);
    assert_has(&help, "Example");
    let list = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = list.map_while(|line| line.split_whitespace().next());
    let commands: Vec<_> = names.filter(|name| *name != "help").collect();
    assert!(commands.contains(&"build"), "{help}");
    for command in commands {
        assert_has(&folder.septet(&format!("{command} --help"), DONE), "Example");
    }
}

#[test]
fn bad_usage_and_bad_input_have_their_own_statuses() {
    let folder = folder();
    for arguments in [
        "",
        "build",
        "render a.bnk -o a.wav",
        "build a.bnk --bank a.bnk",
        "build a.smft --budget lots",
    ] {
        assert_has(&folder.septet(arguments, BAD_USAGE), "help");
    }
    assert_has(&folder.septet("build a.smft", BAD_INPUT), "--bank");
    assert_has(&folder.septet("play a.smft --bank a.bnk", BAD_INPUT), "--features play");
}

#[test]
fn a_song_builds_and_renders_the_same_each_way() {
    let folder = folder();
    folder.septet("build a.smft --bank a.bnk", DONE);
    folder.septet("build a.smft --bank a.bnk -o b.sdat", DONE);
    assert!(folder.read("a.sdat") == folder.read("b.sdat"));
    folder.septet("render a.sdat SONG -o a.wav", DONE);
    folder.septet("render a.smft --bank a.bnk -o b.wav", DONE);
    assert!(folder.read("a.wav") == folder.read("b.wav"));
}

#[test]
fn trace_and_info_describe_what_was_built() {
    let folder = folder();
    folder.septet("build a.smft --bank a.bnk", DONE);
    assert_has(&folder.septet("trace a.sdat SONG --ticks 1", DONE), "period\n0,4,start,pcm:0:0,");
    assert_has(&folder.septet("trace a.sdat SNOG --ticks 1", BAD_INPUT), "did you mean `SONG`?");
    let info: serde_json::Value = folder.septet("info a.sdat --json", DONE).parse().unwrap();
    assert_eq!(info["bytes"], folder.read("a.sdat").len());
    assert_eq!(info["wave_archives"][0]["waves"][0]["bytes"], 2012);
    assert_has(&folder.septet("info a.sdat", DONE), "0: bytes 2012, coding PCM16, rate 21990");
}

#[test]
fn one_note_of_a_bank_or_an_archive_can_be_heard() {
    let folder = folder();
    folder.septet("build a.smft --bank a.bnk", DONE);
    for audition in ["a.bnk --program LEAD", "a.sdat --program 4"] {
        folder.septet(&format!("render {audition} --key an5 --seconds 0.5 -o note.wav"), DONE);
        let (audio, _) = Audio::read(&folder.read("note.wav")).unwrap();
        let heard = Sound::from(audio);
        assert_near(heard.seconds(), 0.5, 0.001);
        assert_near(heard.pitch(), 880.0, 2.0);
    }
}

#[test]
fn plots_mark_lost_notes_and_keep_names_as_text() {
    let folder = folder();
    let full_chord = "cn4 20, 96\n".repeat(16);
    let crowded = format!(
        "prg LEAD
        notewait_off
        {full_chord}
        wait 9
        an4 9, 9 ; steals a channel
        prio 0
        an4 9, 9 ; gets none
        wait 99"
    );
    folder.write("<a&b>.smft", crowded.as_bytes());
    folder.septet("render <a&b>.smft --bank a.bnk --plot a.svg", DONE);
    assert_has(&folder.text("a.svg"), "&lt;a&amp;b&gt;.smft: 18 notes, 1 stolen, 1 dropped");
    folder.septet("info a.bnk --program LEAD --plot b.svg", DONE);
    assert_has(&folder.text("b.svg"), "cnm1 to gn9: wave 0");
}

#[test]
fn an_import_replaces_edited_sources_only_when_forced() {
    let folder = folder();
    folder.septet("build a.smft --bank a.bnk", DONE);
    folder.septet("import a.sdat -o out", DONE);
    // Nothing differs the second time.
    folder.septet("import a.sdat -o out", DONE);
    folder.write("out/sound.sarc", b"edited");
    assert_has(&folder.septet("import a.sdat -o out", BAD_INPUT), "--force");
    assert_eq!(folder.text("out/sound.sarc"), "edited");
    folder.septet("import a.sdat -o out --force", DONE);
    assert_has(&folder.text("out/sound.sarc"), "@SEQ");
}

#[cfg(unix)]
#[test]
fn an_import_follows_no_link_out_of_its_folder() {
    let folder = folder();
    folder.septet("build a.smft --bank a.bnk", DONE);
    folder.septet("import a.sdat -o out", DONE);
    std::fs::rename(folder.path("out/banks"), folder.path("elsewhere")).unwrap();
    std::os::unix::fs::symlink("../elsewhere", folder.path("out/banks")).unwrap();
    assert_has(&folder.septet("import a.sdat -o out --force", BAD_INPUT), "is a link");
}

#[test]
fn output_replaces_neither_an_input_nor_a_source_of_the_game() {
    let folder = folder();
    folder.write("main.rs", b"fn main() {}");
    let refusal = folder.septet("build a.smft --bank a.bnk -o main.sdat", BAD_INPUT);
    assert_has(&refusal, "was not written by septet");
    assert_eq!(folder.text("main.rs"), "fn main() {}");
    assert!(!folder.path("main.sdat").exists());
    assert_has(&folder.septet("render a.smft --bank a.bnk -o sine.wav", BAD_INPUT), "is an input");
}
