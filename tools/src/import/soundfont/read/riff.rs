//! What SoundFont and DLS share: lists of chunks, their texts, and the sorting of modulators.

use crate::base::binary::{Chunk, Fields};
use crate::base::problem::{Problem, Result};
use crate::import::soundfont::font::modulator::{Fate, Modulator};
use crate::import::soundfont::font::{Changes, Credit};
use std::sync::Arc;

/// Where a file's chunks start, after its tag, its length and its form.
const BODY_OFFSET: usize = 12;
/// How far a search for one chunk goes.
const CHUNKS_SEARCHED: usize = 64;
/// In one zone.
pub const MOST_MODULATORS: usize = 64;

/// The chunks of a file or a `LIST`.
#[derive(Clone, Copy, Default)]
pub struct List<'a>(pub &'a [u8]);

impl<'a> List<'a> {
    pub fn of_file(file: &'a [u8]) -> Self {
        Self(file.get(BODY_OFFSET..).unwrap_or_default())
    }

    pub fn chunks(self) -> impl Iterator<Item = Chunk<'a>> {
        Fields::little(self.0, "a list").chunks()
    }

    /// The body of the first whole chunk with `tag`.
    pub fn find(self, tag: &[u8; 4]) -> Option<&'a [u8]> {
        let is_wanted = |chunk: &Chunk| chunk.tag == *tag && chunk.body.len() == chunk.declared;
        self.chunks().take(CHUNKS_SEARCHED).find(is_wanted).map(|chunk| chunk.body)
    }

    pub fn require(self, tag: &[u8; 4]) -> Result<&'a [u8]> {
        self.find(tag).ok_or_else(|| lacks(tag))
    }

    /// The lists in it that are of one of `kinds`.
    pub fn lists(self, kinds: &'static [&'static [u8; 4]]) -> impl Iterator<Item = Self> {
        self.chunks().filter_map(move |chunk| {
            let (kind, body) = chunk.body.split_first_chunk()?;
            (chunk.tag == *b"LIST" && kinds.contains(&kind)).then_some(Self(body))
        })
    }

    /// A text of its `INFO` list.
    pub fn info(self, tag: &[u8; 4]) -> Option<String> {
        self.lists(&[b"INFO"]).next()?.find(tag).map(text)
    }

    pub fn credits(self) -> Vec<Credit> {
        let topics =
            [(b"INAM", "Name"), (b"IENG", "Author"), (b"ICOP", "Copyright"), (b"ICMT", "Note")];
        let credit = |(tag, topic)| Some(Credit { topic, text: self.info(tag)? });
        topics.into_iter().filter_map(credit).collect()
    }
}

pub fn lacks(tag: &[u8; 4]) -> Problem {
    format!("is truncated or damaged: it has no whole `{}` chunk", tag.escape_ascii()).into()
}

pub fn over_the_limit(limit: usize, what: &str) -> Problem {
    format!("is over the limit of {limit} {what}").into()
}

pub fn text(bytes: &[u8]) -> String {
    let len = bytes.iter().position(|&byte| byte == 0).unwrap_or(bytes.len());
    encoding_rs::WINDOWS_1252.decode_without_bom_handling(&bytes[..len]).0.into()
}

/// Those of `modulators` that a region needs. What is lost of the others goes into `changes`.
pub fn keep_playable(modulators: &[Modulator], changes: &mut Changes) -> Arc<[Modulator]> {
    let mut kept = Vec::new();
    for &modulator in modulators {
        match modulator.fate() {
            Fate::Played => kept.push(modulator),
            Fate::Needless => {}
            Fate::Dropped => {
                changes.insert("volume, expression, pan and bend act as usual, not as the font's modulators say");
            }
            Fate::Frozen => {
                changes.insert("modulators follow only the key, the velocity and the wheel");
                kept.push(modulator);
            }
        }
    }
    kept.retain(|modulator| modulator.amount != 0);
    kept.into()
}
