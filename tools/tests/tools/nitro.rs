//! Sequences and archives as people and other tools write them: the files of `data/nitro`, and
//! their relatives.

use septet::format::archive::{Directory, Kind};
use septet_tools::Audio;
use testkit::measure::{Sound, cents};
use testkit::support::{Folder, assert_has, assert_near, render, sine, song};

const SQUARE: &str = "@INSTLIST\n0 : PSG, DUTY_4_8, , 127, 127, 127, 125";
const FADE_SECONDS: f64 = 5.0;

fn cases() -> Folder {
    let folder = Folder::new(&[]);
    for entry in std::fs::read_dir(testkit::path("tools/tests/data/nitro")).unwrap() {
        let entry = entry.unwrap();
        folder.write(entry.file_name().to_str().unwrap(), &std::fs::read(entry.path()).unwrap());
    }
    folder
}

struct Heard {
    sound: Sound,
    messages: String,
}

fn hear(folder: &Folder, arguments: &str) -> Heard {
    let messages = folder.septet(&format!("render {arguments} -o out.wav"), 0);
    Heard { sound: Audio::read(&folder.read("out.wav")).unwrap().0.into(), messages }
}

#[track_caller]
fn assert_pitch(sound: &Sound, hertz: f64) {
    assert_near(cents(sound.part(0.05, 0.2).pitch(), hertz), 0.0, 5.0);
}

/// How long the preview plays a sequence, in which ` / ` ends a line. 96 steps are a second.
fn seconds_of(sequence: &str) -> f64 {
    let rendering = render(&song(SQUARE, sequence), "SONG", None);
    assert!(!rendering.gave_up, "{sequence}");
    rendering.seconds()
}

#[test]
fn counted_loops_and_jumps_backwards_play_out() {
    let folder = cases();
    assert_near(hear(&folder, "counted.smft --bank psg.bnk").sound.seconds(), 24.0, 0.1);
    assert_near(hear(&folder, "backwards.smft --bank psg.bnk").sound.seconds(), 20.0, 0.1);
}

#[test]
fn a_loop_that_waits_for_the_game_is_faded_unless_its_variable_is_set() {
    let folder = cases();
    let seconds = |options: &str| {
        hear(&folder, &format!("endless-if.smft --bank psg.bnk{options}")).sound.seconds()
    };
    assert_near(seconds(""), 2.0 + FADE_SECONDS, 0.1);
    assert_near(seconds(" --variable 0=1"), 2.0, 0.1);
    assert_near(seconds(" --variable 0=5 --variable 0=1@40.5"), 42.0, 0.2);
    let starts = |options: &str| {
        let arguments = format!("trace endless-if.smft --bank psg.bnk --ticks 700{options}");
        folder.septet(&arguments, 0).matches("start").count()
    };
    assert_eq!([starts(""), starts(" --variable 0=1")], [4, 2]);
}

#[test]
fn an_endless_song_gets_two_whole_loops() {
    let assert_fades_at = |seconds: f64, sequence: &str| {
        assert_near(seconds_of(sequence), seconds + FADE_SECONDS, 0.1);
    };
    assert_fades_at(5.0, "cn4 99, 96 / L: dn4 99, 96 / en4 99, 96 / jump L");
    let three_passes =
        "setvar 0, 3 / In: cn4 99, 96 / subvar 0, 1 / cmp_le 0, 0 / jump_if Out / jump In";
    assert_fades_at(6.0, &format!("L: {three_passes} / Out: jump L"));
    assert_fades_at(5.0, &format!("{three_passes} / Out: dn4 99, 96 / jump Out"));
    // It counts its passes, so its state never repeats.
    assert_fades_at(2.0, "L: cn4 99, 96 / addvar 0, 1 / jump L");
    let beside_a_short_loop = |melody: &str| {
        format!(
            "alloctrack {{ 0-1 }} / opentrack 1, Drum / {melody} / Drum: cn3 99, 23 / jump Drum"
        )
    };
    assert_fades_at(8.0, &beside_a_short_loop("L: cn4 99, 384 / jump L"));
    // The drums then go round once more by themselves.
    assert_fades_at(40.25, &beside_a_short_loop("cn4 99, 3840 / fin"));
}

#[test]
fn trace_warns_as_render_does() {
    let folder = cases();
    let warning = hear(&folder, "runaway.smft --bank psg.bnk").messages;
    assert_has(&warning, "a track looped with no rest");
    assert_has(&folder.septet("trace runaway.smft --bank psg.bnk --ticks 200", 0), &warning);
    folder.write("loud.smft", b"pan 0\nnotewait_off\ncn4 127, 96\ncn4 127, 96\nwait 96");
    assert_has(&folder.septet("trace loud.smft --bank psg.bnk --ticks 20", 0), "the mix clips");
}

#[test]
fn build_warns_at_the_command_that_leaves_a_part_silent() {
    let folder = cases();
    let build = |file: &str| folder.septet(&format!("build {file} --bank psg.bnk -o out.sdat"), 0);
    assert_has(&build("unreserved.smft"), "track 1 is opened but not allocated");
    assert_has(&build("unreserved.smft"), "unreserved.smft:1:");
    assert_has(&build("no-program.smft"), "the bank lacks program 5");
    assert_has(&build("no-program.smft"), "no-program.smft:1:");
    folder.write("unheard.smft", b"prg 5\nprg 0\ncn4 99, 1\nfin\nopentrack 1, End\nEnd: fin");
    assert_eq!(build("unheard.smft"), "");

    let archive = {
        build("no-program.smft");
        folder.read("out.sdat")
    };
    folder.write("ready.sseq", file_of(&archive, Kind::Sequence));
    assert_has(&build("ready.sseq"), "at byte 0x1c: the bank lacks program 5");
}

#[test]
fn each_effect_is_checked_against_its_own_bank() {
    let folder = cases();
    folder.write("five.bnk", SQUARE.replace("0 :", "5 :").as_bytes());
    let table = "@SEQ_TABLE\nA : One, ZERO\nB : Two, FIVE\n@SEQ_DATA\n";
    folder.write("fx.mus", format!("{table}One: cn4 99, 1\nfin\nTwo: cn4 99, 1\nfin").as_bytes());
    let banks = "@BANK\nZERO : TEXT, \"psg.bnk\"\nFIVE : TEXT, \"five.bnk\"";
    folder.write("fx.sarc", format!("{banks}\n@SEQARC\nFX : TEXT, \"fx.mus\"").as_bytes());
    let messages = folder.septet("build fx.sarc", 0);
    assert_eq!(messages.matches("the bank lacks program 0").count(), 1, "{messages}");
    assert_has(&messages, "fx.mus:7:");
}

#[test]
fn a_label_out_of_sight_is_explained_and_never_suggested() {
    let folder = cases();
    assert_has(&folder.septet("build hint.smft --bank psg.bnk", 1), "`_beep` is local to `One`");
    folder.write("typo.smft", b"One:\n_beep: wait 1\nTwo:\n_boop: wait 1\njump _beop");
    assert_has(&folder.septet("build typo.smft --bank psg.bnk", 1), "did you mean `_boop`?");
}

#[test]
fn one_bank_of_an_archive_can_be_named() {
    let folder = cases();
    let first = hear(&folder, "note.smft --bank two-banks.sdat");
    let named = hear(&folder, "note.smft --bank two-banks.sdat:BANK_B");
    assert_pitch(&first.sound, 440.0);
    assert_pitch(&named.sound, 880.0);
    assert_pitch(&hear(&folder, "note.smft --bank two-banks.sdat:1").sound, 880.0);
    assert_has(&first.messages, "of its 2 banks, number 0 is used (BANK_A)");
    assert_has(&named.messages, "number 1 is used (BANK_B)");
    let mistyped = folder.septet("render note.smft --bank two-banks.sdat:BANK_C -o out.wav", 1);
    assert_has(&mistyped, "has no bank `BANK_C`");
}

#[test]
fn an_archives_bank_of_extended_instruments_plays_as_it_is() {
    let folder = cases();
    let instrument = "@INSTRUMENT\n_UP =\nTUNE 12st\nZONE cnm1, gn9 : PSG, DUTY_4_8, cn4";
    folder.write("up.bnk", format!("@INSTLIST\n0 : INSTRUMENT, _UP\n{instrument}").as_bytes());
    folder.write("a.sarc", b"@BANK\nPLAIN : TEXT, \"psg.bnk\"\nUP : TEXT, \"up.bnk\"");
    folder.septet("build a.sarc", 0);
    let heard = hear(&folder, "note.smft --bank a.sdat:UP");
    assert_pitch(&heard.sound, 880.0);
    assert_has(&heard.messages, "bank number 1 is used whole (UP)");
}

fn file_of(archive: &[u8], kind: Kind) -> &[u8] {
    Directory::of(archive).unwrap().file(kind, 0).unwrap().of(archive).unwrap()
}

#[test]
fn loose_files_render() {
    let folder = cases();
    assert_pitch(&hear(&folder, "rain.strm").sound, 440.0);
    assert_pitch(&hear(&folder, "tone.swav").sound, 440.0);
    folder.write("fx.ssar", file_of(&folder.read("two-banks.sdat"), Kind::SequenceArchive));
    let in_archive = hear(&folder, "two-banks.sdat SE_ONE").sound;
    assert_eq!(hear(&folder, "fx.ssar --bank two-banks.sdat").sound.frames, in_archive.frames);
    assert!(!hear(&folder, "fx.ssar 0 --bank psg.bnk").sound.is_silent());
    assert_has(&folder.septet("render fx.ssar -o out.wav", 1), "name a bank with --bank");
    assert_has(&folder.septet("render fx.ssar 9 --bank psg.bnk -o out.wav", 1), "no entry `9`");
}

#[test]
fn an_import_lists_all_that_it_changes_and_nothing_else() {
    let folder = cases();
    let messages = folder.septet("import odd-entries.sdat -o odd", 0);
    assert_has(&messages, "`BGM 01-title` to SEQ_0_BGM_01_TITLE");
    assert_has(&messages, "the volume of SEQ_0_BGM_01_TITLE, which is 200");
    assert_has(&messages, "are left out (RAIN)");
    assert!(!messages.contains("nothing was approximated"));
    assert_has(&folder.septet("import two-banks.sdat -o plain", 0), "nothing was approximated");
}

#[test]
fn a_placeholder_wave_is_silence() {
    let folder = cases();
    let heard = hear(&folder, "tiny-wave.sdat SEQ_A");
    assert!(heard.sound.is_silent());
    assert_eq!(heard.messages, "");
    assert_has(&folder.septet("import tiny-wave.sdat -o out", 0), "too short for a channel");
    let rebuilt = hear(&folder, "out/sound.sarc SEQ_A");
    assert!(rebuilt.sound.is_silent());
}

#[test]
fn a_sound_too_large_for_the_console_is_named_unless_it_is_a_stream() {
    let long = |hertz| sine(hertz, 32000.0, 1 << 20, None).to_wav();
    let folder = Folder::new(&[("a.wav", &long(440.0)), ("b.wav", &long(550.0))]);
    let tone = |file| format!("PCM16, \"{file}\", cn4, 127, 127, 127, 127");
    folder.write("a.bnk", format!("@INSTLIST\n0 : {}", tone("a.wav")).as_bytes());
    folder.write("b.bnk", format!("@INSTLIST\n0 : {}", tone("b.wav")).as_bytes());
    let build = |archive_option: &str| {
        let banks = "@BANK\nA : TEXT, \"a.bnk\", W\nB : TEXT, \"b.bnk\", W";
        let stream = "@STRM_PLAYER\nP : MONO, 4\n@STRM\nS : PCM16, \"a.wav\", 127, 64, P";
        let text = format!("@WAVEARC\nW : AUTO{archive_option}\n{banks}\n{stream}");
        folder.write("big.sarc", text.as_bytes());
        folder.septet("build big.sarc", 0)
    };
    let messages = build("");
    assert_has(&messages, "the bank `A` needs 4194");
    assert_has(&messages, "--budget");
    assert_eq!(build(", , s"), "");
}
