//! Wave records, and the SWAR files that hold them.

use super::fit::{Plan, period};
use super::{Mono, adpcm, to_i16};
use crate::base::binary::{Put, Words, data_file};
use crate::base::problem::{Problem, Result};
use septet::format::adpcm::State;
use septet::format::wave::{Coding, WaveHeader, record_range};
use septet::format::{BODY_OFFSET, declared_len, table};

pub const CODINGS: [(&str, Coding); 3] =
    [("PCM8", Coding::Pcm8), ("PCM16", Coding::Pcm16), ("ADPCM", Coding::Adpcm)];

pub fn coding_name(coding: Coding) -> &'static str {
    CODINGS[coding as usize].0
}

/// A whole header, its samples, and any tail.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Record(Vec<u8>);

pub fn encode_samples(
    samples: &[f32],
    coding: Coding,
    step: impl Fn(State, u8) -> State + Copy,
) -> Vec<u8> {
    match coding {
        Coding::Pcm8 => samples.iter().map(|sample| (sample / 256.0).round() as i8 as u8).collect(),
        Coding::Pcm16 => samples.iter().flat_map(|&sample| to_i16(sample).to_le_bytes()).collect(),
        Coding::Adpcm => {
            adpcm::encode(&samples.iter().map(|&sample| to_i16(sample)).collect::<Vec<_>>(), step)
        }
    }
}

pub fn decode_samples(data: &[u8], coding: Coding, step: impl Fn(State, u8) -> State) -> Vec<f32> {
    match (coding, data.split_first_chunk()) {
        (Coding::Pcm8, _) => data.iter().map(|&byte| f32::from(byte as i8) * 256.0).collect(),
        (Coding::Pcm16, _) => {
            data.as_chunks().0.iter().map(|&pair| i16::from_le_bytes(pair).into()).collect()
        }
        (Coding::Adpcm, Some((&opening, codes))) => {
            adpcm::decode(&mut State::from_header(opening), codes, step)
        }
        (Coding::Adpcm, None) => Vec::new(),
    }
}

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
        Self(
            [bytemuck::bytes_of(&header), &encode_samples(samples, plan.coding, State::after)]
                .concat(),
        )
    }

    /// The record that `bytes` start with.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let header: WaveHeader =
            bytemuck::pod_read_unaligned(bytes.get(..WaveHeader::LEN).ok_or("is truncated")?);
        Coding::from_code(header.coding)
            .ok_or(format!("has the unknown coding {}", header.coding))?;
        let bytes = bytes
            .get(..header.record_len())
            .filter(|_| header.body_words <= WaveHeader::MAX_BODY_WORDS);
        Ok(Self(bytes.ok_or("is truncated: it has fewer samples than its header says")?.to_vec()))
    }

    /// As [`Self::parse`], keeping the whole words after a loop as its tail.
    pub fn parse_with_tail(bytes: &[u8]) -> Result<Self> {
        let record = Self::parse(bytes)?;
        Ok(if record.header().looped == 0 {
            record
        } else {
            Self(bytes[..bytes.len() / 4 * 4].to_vec())
        })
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
        Coding::from_code(self.0[0]).unwrap_or(Coding::Pcm8)
    }

    pub fn tail_words(&self) -> u32 {
        ((self.0.len() - self.header().record_len()) / 4) as u32
    }

    pub fn all_samples(&self) -> Vec<f32> {
        decode_samples(&self.0[WaveHeader::LEN..], self.coding(), State::after)
    }

    /// What a channel plays on its first pass.
    pub fn decode(&self) -> Mono {
        let (header, coding) = (self.header(), self.coding());
        let samples =
            decode_samples(&self.0[WaveHeader::LEN..header.record_len()], coding, State::after);
        let start = (u32::from(header.lead_words).saturating_sub(coding.header_words())
            * coding.samples_per_word()) as usize;
        let looped = (header.looped != 0 && start < samples.len()).then_some(start..samples.len());
        // Some writers leave the rate field empty or wrong; the period is what is heard.
        let is_trusted =
            header.rate_hz >= 256 && period(header.rate_hz).abs_diff(header.period) <= 1;
        let rate = if is_trusted {
            header.rate_hz.into()
        } else {
            septet::CHANNEL_HZ / u32::from(header.period.max(32))
        };
        Mono { samples, rate: rate.max(256).into(), looped }
    }
}

pub fn write_swar<'a>(records: impl ExactSizeIterator<Item = &'a Record>) -> Vec<u8> {
    data_file(b"SWAR", |file| {
        file.bytes(&[0; 32]).u32(records.len() as u32).bytes(&vec![0; 4 * records.len()]);
        for (index, record) in records.enumerate() {
            file.patch(table::ENTRIES_OFFSET + 4 * index, file.len());
            file.bytes(&record.0);
        }
    })
}

/// Every wave of a SWAR, each with its tail.
pub fn read_swar(file: &[u8]) -> Result<Vec<Result<Record>>> {
    let words = Words::new(file);
    let count =
        declared_len(file, b"SWAR").and(table::count(words.bytes())).ok_or("is not a SWAR file")?;
    let count = u16::try_from(count)
        .ok()
        .filter(|&count| usize::from(count) <= file.len() / 4)
        .ok_or("is truncated")?;
    // Entries that all name one long wave must not multiply the file.
    let mut room = 4 * file.len() + (1 << 20);
    let mut wave = |index| {
        let range = record_range(words.bytes(), file.len() as u32, index).ok_or("is missing")?;
        let own = &file[range.start as usize..range.end as usize];
        let record = Record::parse_with_tail(own)
            .or_else(|_| Record::parse(&file[range.start as usize..]))?;
        room = room.checked_sub(record.0.len()).ok_or("overlaps too many others")?;
        Ok(record)
    };
    Ok((0..count).map(&mut wave).collect())
}
