//! From a file's bytes, in whatever form an editor saved them, to lines.

use crate::base::problem::{Line, Problem, Result};
use crate::base::{Job, limits};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::path::Path;
use std::sync::Arc;

/// The lines of a file that are not blank.
pub fn read_lines(job: &Job, path: &Path) -> Result<impl Iterator<Item = Arc<Line>> + use<>> {
    let bytes = job.read_at_most(path, limits::TEXT_BYTES)?;
    let text = encoding_of(&bytes).decode(&bytes).0;
    let text =
        text.trim_end_matches(['\x1A', '\0', '\r', '\n']).replace("\r\n", "\n").replace('\r', "\n");
    if text.contains('\0') {
        return Err(Problem::new("is not a text file").in_file(path));
    }
    let (path, mut start, mut number) = (Arc::<Path>::from(path), 0, 0);
    Ok(std::iter::from_fn(move || {
        loop {
            let line = text.get(start..)?.split('\n').next()?;
            (start, number) = (start + line.len() + 1, number + 1);
            if !line.trim().is_empty() {
                return Some(Arc::new(Line { path: path.clone(), number, text: line.into() }));
            }
        }
    }))
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return encoding;
    } else if zeros(0).max(zeros(1)) > bytes.len() / 8 {
        return if zeros(1) > zeros(0) { UTF_16LE } else { UTF_16BE };
    } else if std::str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    // Many Windows-1252 texts are also valid Shift-JIS, so validity alone cannot tell them apart.
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let japanese = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes);
    let has_kana_or_wide_space =
        |text: &str| text.contains(|it| ('\u{3000}'..='\u{30FF}').contains(&it));
    match japanese {
        Some(text)
            if has_kana_or_wide_space(&text)
                || !detector.guess(None, Utf8Detection::Deny).is_single_byte() =>
        {
            SHIFT_JIS
        }
        _ => WINDOWS_1252,
    }
}
