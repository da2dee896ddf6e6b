//! Wave records, as SWAV and SWAR files hold them.

use super::bytes::record_at;
use super::table;
use bytemuck::{Pod, Zeroable};

/// How samples are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u8)]
pub enum Coding {
    /// Signed 8-bit.
    Pcm8 = 0,
    /// Signed 16-bit.
    Pcm16 = 1,
    /// Four bits a sample, after a word of decoder state.
    Adpcm = 2,
}

impl Coding {
    /// The coding that files store as `code`.
    #[inline(always)]
    pub const fn from_code(code: u8) -> Option<Self> {
        match code {
            0 => Some(Self::Pcm8),
            1 => Some(Self::Pcm16),
            2 => Some(Self::Adpcm),
            _ => None,
        }
    }

    /// Samples in four bytes.
    pub const fn samples_per_word(self) -> u32 {
        match self {
            Self::Pcm8 => 4,
            Self::Pcm16 => 2,
            Self::Adpcm => 8,
        }
    }

    /// Words of decoder state before the first sample.
    pub const fn header_words(self) -> u32 {
        matches!(self, Self::Adpcm) as u32
    }
}

/// The twelve bytes before a wave's samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct WaveHeader {
    /// A [`Coding`].
    pub coding: u8,
    /// Non-zero if the body repeats.
    pub looped: u8,
    /// The sample rate, for information only.
    pub rate_hz: u16,
    /// The channel's period at the original key; this sets the pitch.
    pub period: u16,
    /// Words before the loop point.
    pub lead_words: u16,
    /// Words from the loop point to the end.
    pub body_words: u32,
}

impl WaveHeader {
    /// The header's size in bytes.
    pub const LEN: usize = size_of::<Self>();
    /// A shorter wave hangs its channel.
    pub const MIN_WORDS: u32 = 4;
    /// The longest body that every emulator keeps whole.
    pub const MAX_BODY_WORDS: u32 = (1 << 21) - 1;

    /// The header that opens `record`, if a channel can play the wave and all of it is there.
    #[inline(always)]
    pub fn playable(record: &[u8]) -> Option<(&Self, Coding)> {
        let header: &Self = record_at(record, 0)?;
        let coding = Coding::from_code(header.coding)?;
        let fits_a_channel =
            header.body_words <= Self::MAX_BODY_WORDS && header.words() >= Self::MIN_WORDS;
        (fits_a_channel && header.record_len() <= record.len()).then_some((header, coding))
    }

    /// Whether `record` is whole, but too short for a channel. Archives keep such waves in unused
    /// places, and they stand for silence.
    #[inline(always)]
    pub fn is_placeholder(record: &[u8]) -> bool {
        record_at(record, 0).is_some_and(|header: &Self| {
            header.words() < Self::MIN_WORDS && header.record_len() <= record.len()
        })
    }

    /// Words of sample data.
    #[inline(always)]
    pub const fn words(&self) -> u32 {
        self.body_words.wrapping_add(self.lead_words as u32)
    }

    /// Bytes of header and sample data.
    #[inline(always)]
    pub const fn record_len(&self) -> usize {
        (self.words() as usize).wrapping_mul(4).wrapping_add(Self::LEN)
    }
}

/// Where wave `index` lies in a SWAR of `archive_len` bytes, of which `table` holds the start.
///
/// It runs to the next record, so it includes any tail that an extended instrument plays.
pub fn record_range(table: &[u8], archive_len: u32, index: u16) -> Option<core::ops::Range<u32>> {
    let start = table::entry(table, index).filter(|&start| start != 0)?;
    let next = index.checked_add(1).and_then(|next| table::entry(table, next));
    let end = next.filter(|&next| next > start).unwrap_or(archive_len);
    (start < end && end <= archive_len).then_some(start..end)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_playable(header: WaveHeader, stored_words: usize) -> bool {
        let mut record: Vec<u32> = bytemuck::cast::<_, [u32; 3]>(header).into();
        record.resize(record.len() + stored_words, 0);
        WaveHeader::playable(bytemuck::cast_slice(&record)).is_some()
    }

    #[test]
    fn a_wave_plays_only_if_it_is_whole_long_enough_and_of_a_known_coding() {
        let header = WaveHeader { lead_words: 1, body_words: 3, ..WaveHeader::zeroed() };
        assert!(is_playable(header, 4));
        assert!(!is_playable(header, 3));
        assert!(!is_playable(WaveHeader { body_words: 2, ..header }, 4));
        assert!(!is_playable(WaveHeader { body_words: u32::MAX, lead_words: 5, ..header }, 4));
        assert!(!is_playable(WaveHeader { coding: 3, ..header }, 4));
    }
}
