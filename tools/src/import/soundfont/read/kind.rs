//! Tells the formats apart.

use super::{dls, sf2};
use crate::base::problem::{Problem, Result};
use crate::import::soundfont::font::Font;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// SF2 or SF3.
    SoundFont,
    Dls,
    /// Known only so that it can be refused by name.
    Sfz,
}

impl Kind {
    fn of(file: &[u8]) -> Option<Self> {
        match file.strip_prefix(b"RIFF").and_then(|rest| rest.get(4..8)) {
            Some(b"sfbk") => Some(Self::SoundFont),
            Some(b"DLS ") => Some(Self::Dls),
            Some(_) => None,
            None => is_sfz(file).then_some(Self::Sfz),
        }
    }
}

/// Whether a line starts with one of SFZ's headers, as none in a language of ours can.
fn is_sfz(file: &[u8]) -> bool {
    const BYTES_SEARCHED: usize = 64 << 10;
    const HEADERS: [&str; 5] = ["<region>", "<group>", "<master>", "<global>", "<control>"];
    // This also drops byte order marks, and the zeros of UTF-16.
    let is_kept = |byte: &&u8| matches!(byte, 1..0x80);
    let text: String =
        file.iter().take(BYTES_SEARCHED).filter(is_kept).map(|&byte| char::from(byte)).collect();
    let text = text.to_ascii_lowercase();
    let mut lines = text.split(['\r', '\n']).map(str::trim_start);
    lines.any(|line| HEADERS.iter().any(|header| line.starts_with(header)))
}

pub fn recognises(file: &[u8]) -> bool {
    Kind::of(file).is_some()
}

pub fn read(file: &[u8]) -> Result<Font<'_>> {
    match Kind::of(file) {
        Some(Kind::SoundFont) => sf2::read(file),
        Some(Kind::Dls) => dls::read(file),
        Some(Kind::Sfz) => Err(Problem::new("is an SFZ instrument, which cannot be read").help(
            "convert it to SF2, for example with Polyphone, or name its samples in bank text",
        )),
        None => Err("is not an SF2, SF3 or DLS file".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sfz_is_known_after_comments_and_in_any_encoding() {
        assert!(is_sfz(b"\xEF\xBB\xBF// Piano\r\n#define $V 9\r\n  <Group> lovel=1"));
        assert!(is_sfz(b"\xFF\xFE<\0g\0r\0o\0u\0p\0>\0"));
        assert!(!is_sfz(b"; made from a <region> of piano.sfz\n@INSTLIST"));
    }
}
