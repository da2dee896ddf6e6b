//! The bank language.

use serde_json::{Value, json};
use testkit::support::{Folder, GATE, assert_has, bank, bank_errors, rows, sine, song};

const EVERYTHING: &str = r#"
@PATH "waves"                 ; a comment
@INSTLIST
FIRST        : PCM16, "a.wav", an3, 120, 100, 90, 118
LEAD = 4     : ADPCM, "a.wav", , 1, 2, 3, DISABLE, 5
BEEP         : PSG, DUTY_2_8, , 127, 127, 127, 125, 40
0b110        : NOISE, cn6, 0x7F, {1,3,4-5}, 2 + 3 * 4, 255
(1 << 3) - 1 : KEY_SPLIT, _KEYS
8            : DRUM_SET, DRUM_SET
9            : NULL
@WGROUP 2
10           : SWAV, "b.swav", 61, 4, 3, 2, 1
@DRUM_SET
DRUM_SET =
fs2 : NOISE, , 127, 120, 0, 127, 80
@WGROUP 0
en2 : PCM8, "a.wav" , , 127, 127, 127, DISABLE
gn2 : NULL
@KEY_SPLIT
_KEYS =
bn2 : NULL
cn5 : PCM16, "a.wav", , 127, 80, 0, 110
@WGROUP 1
127 : PCM16, "a.wav", cn5, 127, 80, 0, 110
"#;

fn ready_swav() -> Vec<u8> {
    std::fs::read(testkit::path("examples/sounds/waves/bell.swav")).unwrap()
}

/// A folder in which [`EVERYTHING`] has been built into `out`.
fn built_everything() -> Folder {
    let wave = sine(400.0, 16000.0, 400, Some(80..400)).to_wav();
    let folder = Folder::new(&[
        ("all.bnk", EVERYTHING.as_bytes()),
        ("waves/a.wav", &wave),
        ("waves/b.swav", &ready_swav()),
    ]);
    folder.septet("build all.bnk -o out", 0);
    folder
}

#[test]
fn ndspy_reads_back_every_field_of_the_programs() {
    let folder = built_everything();
    // A tone is its type, its group and wave or its duty, its original key, its envelope and its pan.
    let silent = json!([5, 0, 0, 0, 0, 0, 0]);
    let kick = json!([1, 0, 2, 40, 127, 127, 127, 255, 64]);
    let hat = json!([3, 42, 127, 120, 0, 127, 80]);
    let low_keys = json!([1, 0, 0, 48, 127, 80, 0, 110, 64]);
    let high_keys = json!([1, 1, 0, 72, 127, 80, 0, 110, 64]);
    let expected = json!([
        [1, 0, 0, 57, 120, 100, 90, 118, 64],
        null,
        null,
        null,
        [1, 0, 1, 60, 1, 2, 3, 255, 5],
        [2, 1, 60, 127, 127, 127, 125, 40],
        [3, 84, 127, 58, 14, 255, 64],
        { "splits": [[47, silent], [72, low_keys], [127, high_keys]] },
        { "lowest": 40, "drums": [kick, kick, hat, silent] },
        null,
        [1, 2, 0, 61, 4, 3, 2, 1, 64],
    ]);
    assert_eq!(folder.ndspy("bank out/all.sbnk"), expected);
    assert_eq!(folder.text("out/all.spdl"), "#define FIRST 0\n#define LEAD 4\n#define BEEP 5\n");
}

/// For each wave: its coding, whether it loops, its rate and period, and its two lengths in words.
fn wave_headers(folder: &Folder, file: &str) -> Value {
    let waves = folder.ndspy(&format!("waves out/{file}"));
    let header = |wave: &Value| json!(wave.as_array().unwrap()[..6]);
    waves.as_array().unwrap().iter().map(header).collect()
}

#[test]
fn ndspy_reads_back_the_waves_of_each_group() {
    let folder = built_everything();
    let pcm16 = json!([1, true, 16000, 1047, 40, 200]);
    let adpcm = json!([2, true, 16000, 1047, 11, 51]);
    let pcm8 = json!([0, true, 16000, 1047, 20, 100]);
    assert_eq!(wave_headers(&folder, "all.swar"), json!([pcm16, adpcm, pcm8]));
    assert_eq!(wave_headers(&folder, "all.1.swar"), json!([pcm16]));
    // A ready wave's record is copied as it is, past each file's headers.
    assert_eq!(folder.read("out/all.2.swar")[0x40..], ready_swav()[0x18..]);
}

#[test]
fn expressions_follow_the_manuals_precedence() {
    let cases = [
        ("2 + 3 * 4", 14),
        ("(2 + 3) * 4", 20),
        ("7 / 2", 3),
        ("10 - 3 - 2", 5),
        ("1 << 2 + 1", 8),
        ("256 >> 4 > 15", 1),
        ("3 <= 2", 0),
        ("2 >= 2 == 1", 1),
        ("1 < 2", 1),
        ("6 & 2 == 2", 0),
        ("1 | 6 & 2", 3),
        ("{ 1,3,6-8 }", 0b111001010),
        ("0x7fff", 32767),
        ("cnm1 + gn9", 127),
    ];
    for (expression, value) in cases {
        let files = bank(&format!("@INSTLIST\nA = {expression} : NULL"), &[]);
        let (_, program_list) = &files[1];
        assert_eq!(program_list, format!("#define A {value}\n").as_bytes(), "{expression}");
    }
}

#[test]
fn the_last_program_plays() {
    let archive =
        song(&format!("@INSTLIST\n32767 : PSG, DUTY_3_8, , {GATE}"), "prg 32767 / cn4 127, 48");
    assert_eq!(rows(&archive, 2)[0].source, "psg:3");
}

#[test]
fn every_error_comes_in_one_run_with_its_place_and_a_fix() {
    let lines = [
        ("0 : PCM61, \"sine.wav\"", ":2:5", "did you mean `PCM16`?"),
        ("1 : NOISE, , 128, 0, 0, 0, 300", ":3:14", "use 0 to 127"),
        ("1 : NULL", ":4:1", "already defined at test.bnk:3"),
        ("2 : PCM8, \"absent.wav\", , 0, 0, 0, 0", ":5:11", "cannot be read"),
        ("3 : DRUM_SET, _KTI", ":6:15", "did you mean `_KIT`?"),
        ("32768 : NULL", ":7:1", "use 0 to 32767"),
        ("4 : NOISE, bf4, 0, 0, 0, 0", ":8:12", "there are no flats"),
        ("5 : NOISE, , 0, 0", ":9:18", "add a comma and the sustain"),
        ("6 : PCM8, “sine.wav”", ":10:11", "curly quotes"),
        ("7 / 0 : NULL", ":11:3", "division by zero"),
        ("@DRUM_SET", "", ""),
        ("_KIT =", "", ""),
        ("cn2 : KEY_SPLIT, _KIT", ":14:7", "sets do not nest"),
        ("@KEY_SPLIT\n_KEYS =\n60 : NULL\n50 : NULL", ":18:1", "from low to high"),
    ];
    let text = lines.map(|(line, _, _)| line).join("\n");
    let messages = bank_errors(&format!("@INSTLIST\n{text}"), &[]);
    for (_, place, fix) in lines {
        assert_has(&messages, &format!("test.bnk{place}"));
        assert_has(&messages, fix);
    }
    assert_has(&messages, "300 is out of range for the pan");
    assert_has(&messages, "^^^^^");
}

#[test]
fn a_failed_build_touches_no_output() {
    let folder = Folder::new(&[("a.bnk", b"@INSTLIST\n0 : PCM8, \"sine.wav\", , 1, 1, 1, 1")]);
    folder.septet("build a.bnk -o out", 0);
    let before = folder.read("out/a.sbnk");
    folder.write("a.bnk", b"@INSTLIST\n0 : NULL\n1 : NULL, 5");
    assert_has(&folder.septet("build a.bnk -o out", 1), "a.bnk:3:9");
    assert_eq!(folder.read("out/a.sbnk"), before);
    assert_eq!(std::fs::read_dir(folder.path("out")).unwrap().count(), 3);
}
