//! The chunks of a WAV or AIFF file, which may come in any order.

use crate::base::binary::{Chunk, Fields};
use crate::base::problem::{Problem, Result};

/// The container's tag, its length, which is often wrong and is not used, and the form's tag.
const HEADER_LEN: usize = 12;
const MOST_CHUNKS: usize = 10_000;
/// A writer that streams cannot go back to set a length, and leaves 0 or one at least this large.
const UNSET_LEN: usize = 0x7F00_0000;

pub struct Chunks<'a>(Vec<Chunk<'a>>);

/// The body of the chunk that holds the samples.
pub struct SampleData<'a> {
    pub bytes: &'a [u8],
    /// A warning, if the file ends before they do.
    pub truncation: Option<Problem>,
}

impl<'a> Chunks<'a> {
    pub fn of(file: Fields<'a>) -> Result<Self> {
        Ok(Self(file.at(HEADER_LEN)?.chunks().take(MOST_CHUNKS).collect()))
    }

    fn find(&self, tag: &[u8; 4]) -> Result<&Chunk<'a>> {
        let missing =
            || format!("is truncated or damaged: it has no `{}` chunk", tag.escape_ascii());
        Ok(self.0.iter().find(|chunk| chunk.tag == *tag).ok_or_else(missing)?)
    }

    pub fn optional(&self, tag: &[u8; 4]) -> Option<&'a [u8]> {
        self.required(tag).ok()
    }

    pub fn required(&self, tag: &[u8; 4]) -> Result<&'a [u8]> {
        Ok(self.find(tag)?.body)
    }

    pub fn sample_data(&self, tag: &[u8; 4]) -> Result<SampleData<'a>> {
        let chunk = self.find(tag)?;
        if chunk.declared == 0 && !starts_with_tag(chunk.onward) {
            return Ok(SampleData { bytes: chunk.onward, truncation: None });
        }
        let present = chunk.body.len();
        let is_truncated = present < chunk.declared && chunk.declared < UNSET_LEN;
        let truncation = is_truncated.then(|| {
            format!("is truncated: {present} of {} bytes of sound are there", chunk.declared).into()
        });
        Ok(SampleData { bytes: chunk.body, truncation })
    }
}

fn starts_with_tag(bytes: &[u8]) -> bool {
    let fits_a_tag = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b' ';
    bytes.get(..4).is_some_and(|tag| tag.iter().all(fits_a_tag))
}
