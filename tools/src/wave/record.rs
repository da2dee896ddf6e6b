//! Wave records, and the SWAR files that hold them.

use super::audio::Mono;
use super::coding::{decode_samples, encode_samples};
use super::fit::{LOWEST_RATE_HZ, Plan, period};
use crate::base::binary::{Put, Words, data_file};
use crate::base::problem::{Problem, Result};
use septet::format::adpcm::State;
use septet::format::wave::{Coding, WaveHeader, record_range};
use septet::format::{BODY_OFFSET, declared_len, table};

/// As the text languages spell them, in the order of their codes.
pub const CODINGS: [(&str, Coding); 3] =
    [("PCM8", Coding::Pcm8), ("PCM16", Coding::Pcm16), ("ADPCM", Coding::Adpcm)];

pub fn coding_name(coding: Coding) -> &'static str {
    let (name, _) = CODINGS[coding as usize];
    name
}

/// A wave as a SWAR holds it: a whole header, as many samples as that says, and any tail.
///
/// A tail is what follows the loop. Only a note that leaves its loop plays it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Record(Vec<u8>);

impl Record {
    pub fn encode(plan: &Plan, samples: &[f32]) -> Self {
        let word = plan.coding.samples_per_word() as usize;
        let header = WaveHeader {
            coding: plan.coding as u8,
            looped: plan.looped.into(),
            rate_hz: plan.rate_hz,
            period: period(plan.rate_hz),
            lead_words: (plan.lead / word) as u16 + plan.coding.header_words() as u16,
            body_words: (plan.body / word) as u32,
        };
        let mut bytes = bytemuck::bytes_of(&header).to_vec();
        bytes.extend(encode_samples(samples, plan.coding, State::after));
        Self(bytes)
    }

    /// From the [`Self::bytes`] of one that was encoded here.
    pub fn from_encoded(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }

    /// The record that `bytes` start with.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let header_bytes = bytes.get(..WaveHeader::LEN).ok_or("is truncated")?;
        let header: WaveHeader = bytemuck::pod_read_unaligned(header_bytes);
        if Coding::from_code(header.coding).is_none() {
            return Err(format!("has the unknown coding {}", header.coding).into());
        }
        if header.body_words > WaveHeader::MAX_BODY_WORDS || header.record_len() > bytes.len() {
            return Err("is truncated: it has fewer samples than its header says".into());
        }
        Ok(Self(bytes[..header.record_len()].to_vec()))
    }

    /// As [`Self::parse`], keeping the whole words after a loop as its tail.
    pub fn parse_with_tail(bytes: &[u8]) -> Result<Self> {
        let record = Self::parse(bytes)?;
        if record.header().looped == 0 {
            return Ok(record);
        }
        let (words, _) = bytes.as_chunks::<4>();
        Ok(Self(words.as_flattened().to_vec()))
    }

    pub fn from_swav(file: &[u8]) -> Result<Self> {
        let other = || {
            Problem::new("is not a SWAV file")
                .help("name a WAV or AIFF with PCM16, PCM8 or ADPCM instead")
        };
        declared_len(file, b"SWAV").ok_or_else(other)?;
        Self::parse(file.get(BODY_OFFSET..).unwrap_or(&[]))
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn header(&self) -> WaveHeader {
        bytemuck::pod_read_unaligned(&self.0[..WaveHeader::LEN])
    }

    pub fn coding(&self) -> Coding {
        Coding::from_code(self.header().coding).unwrap_or(Coding::Pcm8)
    }

    pub fn tail_words(&self) -> u32 {
        ((self.0.len() - self.header().record_len()) / 4) as u32
    }

    /// With the tail.
    pub fn all_samples(&self) -> Vec<f32> {
        decode_samples(&self.0[WaveHeader::LEN..], self.coding(), State::after)
    }

    /// What a channel plays on its first pass.
    pub fn decode(&self) -> Mono {
        let header = self.header();
        let coding = self.coding();
        let data = &self.0[WaveHeader::LEN..header.record_len()];
        let samples = decode_samples(data, coding, State::after);
        let lead_words = u32::from(header.lead_words).saturating_sub(coding.header_words());
        let body = (lead_words * coding.samples_per_word()) as usize..samples.len();
        let looped = (header.looped != 0 && !body.is_empty()).then_some(body);
        Mono { samples, rate: heard_rate(&header).into(), looped }
    }
}

/// Some writers leave the rate field empty or wrong; the period is what is heard.
fn heard_rate(header: &WaveHeader) -> u32 {
    const SHORTEST_PERIOD: u16 = 32;
    let agrees_with_period = period(header.rate_hz).abs_diff(header.period) <= 1;
    if header.rate_hz >= LOWEST_RATE_HZ && agrees_with_period {
        return header.rate_hz.into();
    }
    let rate = septet::CHANNEL_HZ / u32::from(header.period.max(SHORTEST_PERIOD));
    rate.max(LOWEST_RATE_HZ.into())
}

pub fn write_swar<'a>(records: impl ExactSizeIterator<Item = &'a Record>) -> Vec<u8> {
    const RESERVED: [u8; 32] = [0; 32];
    data_file(b"SWAR", |file| {
        let offsets = vec![0; 4 * records.len()];
        file.bytes(&RESERVED).u32(records.len() as u32).bytes(&offsets);
        for (index, record) in records.enumerate() {
            file.patch(table::ENTRIES_OFFSET + 4 * index, file.len());
            file.bytes(record.bytes());
        }
    })
}

/// Every wave of a SWAR, each with its tail. One that is damaged does not spoil the others.
pub fn read_swar(file: &[u8]) -> Result<Vec<Result<Record>>> {
    let words = Words::new(file);
    let file = words.bytes();
    let count = declared_len(file, b"SWAR").and(table::count(file)).ok_or("is not a SWAR file")?;
    let has_room_for_offsets = |&count: &u16| usize::from(count) <= file.len() / 4;
    let count = u16::try_from(count).ok().filter(has_room_for_offsets).ok_or("is truncated")?;
    // Entries that all name one long wave must not multiply the file.
    let mut bytes_allowed = 4 * file.len() + (1 << 20);
    let read_wave = |index| {
        let record = record_in_swar(file, index)?;
        let left = bytes_allowed.checked_sub(record.bytes().len());
        bytes_allowed = left.ok_or("overlaps too many others")?;
        Ok(record)
    };
    Ok((0..count).map(read_wave).collect())
}

fn record_in_swar(file: &[u8], index: u16) -> Result<Record> {
    let range = record_range(file, file.len() as u32, index).ok_or("is missing")?;
    let onward = &file[range.start as usize..];
    // Where entries overlap, a record runs on past the start of the next.
    Record::parse_with_tail(&onward[..range.len()]).or_else(|_| Record::parse(onward))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wave_archive_gives_back_its_records_with_their_tails() {
        let samples = (0..100u8).map(f32::from).collect();
        let sound = Mono { samples, rate: 16_000.0, looped: Some(10..90) };
        let plan = Plan::new(&sound, Coding::Pcm16, 1.0).unwrap();
        let record = Record::encode(&plan, &plan.samples(&sound, true));
        assert_eq!(record.tail_words(), 5);
        assert_eq!(record.decode().looped, sound.looped);
        assert_eq!(record.all_samples(), sound.samples);

        let read = read_swar(&write_swar([&record, &record].into_iter())).unwrap();
        assert_eq!(read.len(), 2);
        assert!(read.iter().all(|wave| wave.as_ref().unwrap() == &record));
    }
}
