//! The tags with which game engines loop Ogg and FLAC files: `LOOPSTART`, and `LOOPLENGTH` or
//! `LOOPEND`.

use crate::base::problem::{Problem, Result};
use std::ops::Range;

/// Each is the tag's value as written.
#[derive(Default)]
pub struct LoopTags {
    start: Option<String>,
    length: Option<String>,
    /// The first frame after the loop.
    end: Option<String>,
}

impl LoopTags {
    /// Keeps a tag if it is one of these, in any letter case and with or without a separator.
    pub fn note(&mut self, key: &str, value: &str) {
        let slot = match key.to_ascii_uppercase().replace(['_', '-', ' '], "").as_str() {
            "LOOPSTART" => &mut self.start,
            "LOOPLENGTH" => &mut self.length,
            "LOOPEND" => &mut self.end,
            _ => return,
        };
        *slot = Some(value.into());
    }

    /// The loop in a sound of `len` frames. A missing start or end is the sound's own.
    pub fn frames(&self, rate: f64, len: usize) -> Result<Option<Range<usize>>> {
        let parse = |name: &str, tag: &Option<String>| {
            let Some(value) = tag else { return Ok(None) };
            parse_frames(value.trim(), rate).map(Some).ok_or_else(|| unreadable(name, value))
        };
        let start = parse("LOOPSTART", &self.start)?;
        let length = parse("LOOPLENGTH", &self.length)?;
        let end = parse("LOOPEND", &self.end)?;
        if start.or(length).or(end).is_none() {
            return Ok(None);
        }
        let start = start.unwrap_or(0);
        // A length or an end of 0 is written for one that is not set.
        let end_by_length = length.filter(|&length| length != 0).map(|length| start + length);
        let end = end_by_length.or(end.filter(|&end| end != 0));
        Ok(Some(start..end.unwrap_or(len)))
    }
}

/// A count of frames, or a time such as `1:02.5`.
fn parse_frames(value: &str, rate: f64) -> Option<usize> {
    if !value.contains([':', '.']) {
        return value.parse::<u32>().ok().map(|frames| frames as usize);
    }
    let mut seconds = 0.0;
    for part in value.split(':') {
        seconds = 60.0 * seconds + part.parse::<f64>().ok().filter(|part| *part >= 0.0)?;
    }
    Some((seconds * rate).round() as u32 as usize)
}

fn unreadable(name: &str, value: &str) -> Problem {
    let value = crate::text::one_line(value);
    Problem::new(format!("its tag {name} is `{value}`, so its loop is ignored"))
        .help("give a number of frames, or a time such as 1:02.5")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn looped(comments: &str) -> Result<Option<Range<usize>>> {
        let mut tags = LoopTags::default();
        for (key, value) in comments.split(',').filter_map(|comment| comment.split_once('=')) {
            tags.note(key, value);
        }
        tags.frames(100.0, 9000)
    }

    #[test]
    fn every_spelling_gives_its_loop() {
        assert_eq!(looped("TITLE=1").unwrap(), None);
        assert_eq!(looped("LOOPSTART=10,LOOPLENGTH=20").unwrap(), Some(10..30));
        assert_eq!(looped("loop_end=20,Loop-Start= 10").unwrap(), Some(10..20));
        assert_eq!(looped("LoopStart=10,LOOPLENGTH=0").unwrap(), Some(10..9000));
        assert_eq!(looped("LOOPSTART=0.5,LOOPEND=1:02.5").unwrap(), Some(50..6250));
        assert!(looped("LOOPSTART=-3").unwrap_err().message().contains("LOOPSTART is `-3`"));
    }
}
