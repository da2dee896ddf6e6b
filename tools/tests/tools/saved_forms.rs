//! Texts as people really save them.

use encoding_rs::{Encoding, SHIFT_JIS, WINDOWS_1252};
use testkit::support::*;

const TEXTS: [(&str, &str); 3] = [
    (
        "x.sarc",
        "; NOTE\n@WAVEARC\nW : AUTO\n@BANK\nB : TEXT, \"x.bnk\", W\n@SEQ\nS : TEXT, \"x.smft\", B, 100, 64, 64, 0\n",
    ),
    (
        "x.bnk",
        "; NOTE\n@PATH \"sub/../sub/deep\"\n@INSTLIST\n0 : PCM8, \"NAME.wav\", an4, 127, 127, 127, DISABLE\n1 : PSG, DUTY_2_8, cs4, 1, 2, 3, 4\n",
    ),
    ("x.smft", "; NOTE\nprg 1\ncs4 100, 48\nnotewait_off\nfin\n"),
];

/// The archive, and the messages that building it gave.
#[derive(PartialEq)]
struct Built {
    sdat: Vec<u8>,
    messages: String,
}

/// Builds the texts as `save` writes them, with `name` in a comment and as the wave's name.
fn build(name: &str, save: impl Fn(String) -> Vec<u8>) -> Built {
    let wave = sine(440.0, 8000.0, 99, None).to_wav();
    let folder = Folder::new(&[(&format!("sub/deep/{name}.wav"), &wave)]);
    for (file, text) in TEXTS {
        folder.write(file, &save(text.replace("NAME", name).replace("NOTE", name)));
    }
    let messages = folder.septet("build x.sarc", 0);
    Built { sdat: folder.read("x.sdat"), messages }
}

fn clean() -> Built {
    build("a", String::into_bytes)
}

#[track_caller]
fn assert_reads_as_clean(name: &str, save: impl Fn(String) -> Vec<u8>) {
    let built = build(name, save);
    assert!(built == clean(), "{}", built.messages);
}

/// Changes what is outside quotes.
fn outside_names(text: &str, change: impl Fn(&str) -> String) -> Vec<u8> {
    let mut parts: Vec<_> = text.split('"').map(String::from).collect();
    for part in parts.iter_mut().step_by(2) {
        *part = change(part);
    }
    parts.join("\"").into()
}

fn utf_16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn encoded(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    let (bytes, ..) = encoding.encode(text);
    bytes.into()
}

#[test]
fn text_in_any_encoding_gives_the_same_bytes() {
    assert_reads_as_clean("é ü 音", String::into_bytes);
    assert_reads_as_clean("é", |text| format!("\u{FEFF}{text}").into());
    assert_reads_as_clean("音", |text| utf_16(&format!("\u{FEFF}{text}"), u16::to_le_bytes));
    assert_reads_as_clean("音", |text| utf_16(&format!("\u{FEFF}{text}"), u16::to_be_bytes));
    assert_reads_as_clean("a", |text| utf_16(&text, u16::to_le_bytes));
    assert_reads_as_clean("ソの音表", |text| encoded(&text, SHIFT_JIS));
    assert_reads_as_clean("太鼓", |text| encoded(&text, SHIFT_JIS));
    assert_reads_as_clean("flûte légère", |text| encoded(&text, WINDOWS_1252));
    assert_reads_as_clean("a", |text| encoded(&text.replace(", ", ",\u{A0}"), WINDOWS_1252));
}

#[test]
fn line_ends_blanks_and_separators_make_no_difference() {
    assert_reads_as_clean("a", |text| text.replace('\n', "\r\n").into());
    assert_reads_as_clean("a", |text| text.replace('\n', "\r").into());
    assert_reads_as_clean("a", |text| format!("{}\x1A", text.trim_end()).into());
    assert_reads_as_clean("a", |text| text.replace('\n', ",\n").into());
    assert_reads_as_clean("a", |text| text.replace('/', "\\").into());
    let odd_blanks = |part: &str| part.replace(' ', "\t\u{A0}\u{3000}");
    assert_reads_as_clean("a b", |text| outside_names(&text, odd_blanks));
}

#[test]
fn keywords_take_any_letter_case_and_file_names_do_with_a_warning() {
    assert_reads_as_clean("a", |text| outside_names(&text, str::to_uppercase));
    assert_reads_as_clean("a", |text| {
        // Labels keep their case, and only the `.sarc` has any.
        if text.contains("@SEQ") {
            text.replace("TEXT", "Text").replace("@SEQ", "@seq").into()
        } else {
            outside_names(&text, str::to_lowercase)
        }
    });
    let built = build("a", |text| text.replace("a.wav", "A.WAV").replace("deep", "Deep").into());
    assert!(built.sdat == clean().sdat);
    assert_has(&built.messages, "letter case differs");
}

#[test]
fn a_name_that_fits_two_files_is_refused() {
    let wave = sine(440.0, 8000.0, 99, None).to_wav();
    let folder = Folder::new(&[
        ("ab.wav", &wave),
        ("AB.wav", &wave),
        ("x.bnk", b"@INSTLIST\n0 : PCM8, \"Ab.wav\", , 1, 1, 1, 1"),
    ]);
    assert_has(&folder.septet("build x.bnk", 1), "cannot be read");
}

#[test]
fn an_empty_file_gets_a_warning() {
    let folder = Folder::new(&[("empty.bnk", b"\r\n")]);
    assert_has(&folder.septet("build empty.bnk", 0), "empty.bnk: is empty");
}
