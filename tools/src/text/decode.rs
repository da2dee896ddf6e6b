//! From a file's bytes, in whatever form an editor saved them, to lines.

use crate::base::problem::{Line, Problem, Result};
use crate::base::{Job, limits};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::path::Path;
use std::sync::Arc;

/// What DOS editors end a file with.
pub const END_OF_FILE_MARK: char = '\x1A';

/// The lines of a file that are not blank.
pub(crate) fn read_lines(job: &Job, path: &Path) -> Result<Lines> {
    let bytes = job.read_at_most(path, limits::TEXT_BYTES)?;
    let (text, ..) = encoding_of(&bytes).decode(&bytes);
    let text = text.trim_end_matches([END_OF_FILE_MARK, '\0', '\r', '\n']);
    if text.contains('\0') {
        return Err(Problem::new("is not a text file").in_file(path));
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    Ok(Lines { path: path.into(), text, next_offset: 0, number: 0 })
}

/// Makes each line only when it is asked for, since a huge file may be given up early.
pub(crate) struct Lines {
    path: Arc<Path>,
    text: String,
    next_offset: usize,
    number: usize,
}

impl Iterator for Lines {
    type Item = Arc<Line>;

    fn next(&mut self) -> Option<Arc<Line>> {
        loop {
            let text = self.text.get(self.next_offset..)?.split('\n').next()?;
            self.next_offset += text.len() + 1;
            self.number += 1;
            if !text.trim().is_empty() {
                let line = Line { path: self.path.clone(), number: self.number, text: text.into() };
                return Some(Arc::new(line));
            }
        }
    }
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        marked
    } else if let Some(utf_16) = unmarked_utf_16(bytes) {
        utf_16
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else if is_japanese(bytes) {
        SHIFT_JIS
    } else {
        WINDOWS_1252
    }
}

/// The languages are mostly ASCII, so in UTF-16 one byte of most pairs is zero.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros_from = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let even_zeros = zeros_from(0);
    let odd_zeros = zeros_from(1);
    if even_zeros.max(odd_zeros) <= bytes.len() / 8 {
        return None;
    }
    Some(if odd_zeros > even_zeros { UTF_16LE } else { UTF_16BE })
}

/// Many Windows-1252 texts are also valid Shift-JIS, so validity alone cannot tell them apart.
fn is_japanese(bytes: &[u8]) -> bool {
    let Some(text) = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes) else {
        return false;
    };
    let is_kana_or_wide_space = |letter| ('\u{3000}'..='\u{30FF}').contains(&letter);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    text.contains(is_kana_or_wide_space)
        || !detector.guess(None, Utf8Detection::Deny).is_single_byte()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blank_lines_are_counted_whatever_ends_them() {
        let job = Job::new();
        job.provide("text", "a\r\n\r\nb\r \nc\x1A");
        let lines = read_lines(&job, "text".as_ref()).unwrap();
        let numbered: Vec<_> = lines.map(|line| format!("{} {}", line.number, line.text)).collect();
        assert_eq!(numbered, ["1 a", "3 b", "5 c"]);
    }

    #[test]
    fn encodings_are_told_apart_without_a_mark() {
        assert_eq!(encoding_of(b"p\0r\0g\0"), UTF_16LE);
        assert_eq!(encoding_of(b"\0p\0r\0g"), UTF_16BE);
        assert_eq!(encoding_of(&SHIFT_JIS.encode("; ピアノ").0), SHIFT_JIS);
        assert_eq!(encoding_of(&WINDOWS_1252.encode("; flûte légère").0), WINDOWS_1252);
    }
}
