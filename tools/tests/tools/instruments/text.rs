//! What the compiler says of an instrument, and what other readers make of it.

use super::fixture::bank_text;
use serde_json::json;
use testkit::support::{Folder, GATE, assert_has, bank, bank_errors};

#[test]
fn a_plain_bank_has_no_extension_data() {
    let (_, sbnk) = bank(&format!("@INSTLIST\n0 : NOISE, , {GATE}"), &[]).remove(0);
    let declared_len = &sbnk[8..12];
    assert_eq!(declared_len, (sbnk.len() as u32).to_le_bytes());
}

#[test]
fn other_readers_see_the_nearest_plain_instrument() {
    let text = bank_text("ENVELOPE LINE 100% 0ms, LINE 25% 500ms, SUSTAIN, LAST 0% 300ms");
    let folder = Folder::new(&[("a.bnk", text.as_bytes())]);
    folder.septet("build a.bnk", 0);
    let tone = json!([1, 0, 0, 69, 127, 78, 64, 114, 64]);
    assert_eq!(folder.ndspy("bank a.sbnk")[0], json!({ "splits": [[127, tone]] }));
}

#[test]
fn faults_in_instruments_are_explained() {
    let cases = [
        ("ENVELOPE LINE 100% 20", "like `12ms` or `12s`"),
        ("MODULATOR PITH", "did you mean `PITCH`?"),
        ("CURVE KEY, GAIN, 9 : 1%, 3 : 1%", "use 10 to 127"),
        ("FILTER LOW_PASS, 900Hz, 0dB / ZONE 0, 9 : NOISE", "only a wave can be filtered"),
    ];
    let messages = bank_errors(&bank_text(&cases.map(|(lines, _)| lines).join(" / ")), &[]);
    for (_, explanation) in cases {
        assert_has(&messages, explanation);
    }
}
