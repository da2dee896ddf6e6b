//! Decodes a `snd ` resource.

use crate::base::binary::Fields;
use crate::base::limits::WAVE_SAMPLES;
use crate::base::problem::{Problem, Result};
use crate::wave::pcm::{Layout, Number, check_len};
use crate::wave::{Audio, adpcm, compressed};
use septet::format::adpcm::State;
use septet::format::wave::Coding;
use std::ops::Range;

pub struct Sound {
    /// With no loop.
    pub audio: Audio,
    /// As stored; each dialect has its own rule for which loops count.
    pub looped: Range<usize>,
    pub root: u8,
    /// The console's coding that is nearest to the source's.
    pub coding: Coding,
}

struct Data<'a> {
    codec: [u8; 4],
    bytes: Fields<'a>,
    channels: usize,
    bits: u16,
    little_endian: bool,
    frames: usize,
}

pub fn decode(resource: &[u8]) -> Result<Sound> {
    let mut fields = Fields::big(resource, "the sound");
    let modifiers = match fields.u16()? {
        1 => 6 * usize::from(fields.u16()?),
        2 => 2,
        3 => return decode_format_3(Fields::big(resource, "the sound")),
        format => return Err(format!("it is of the unknown format {format}").into()),
    };
    let mut commands = fields.at(modifiers)?;
    let header = commands.u16().and_then(|count| commands.at(8 * usize::from(count)))?;
    let mut fields = header.at(4)?;
    let (count, rate, looped, kind, root) =
        (fields.size()?, fields.u32()?, fields.size()?..fields.size()?, fields.u8()?, fields.u8()?);
    let mut data = Data {
        codec: *b"none",
        bytes: fields,
        channels: 1,
        bits: 8,
        little_endian: false,
        frames: count,
    };
    if kind != 0 {
        (data.channels, data.frames, data.bytes) = (count, fields.size()?, header.at(64)?);
    }
    match kind {
        0 => {}
        0xFF => {
            (data.bits, data.little_endian) = (header.at(48)?.u16()?, header.at(51)?.u8()? != 0)
        }
        0xFE if matches!(header.at(56)?.i16()?, 3 | 4) => data.codec = *b"MAC3",
        0xFE => {
            (data.codec, data.bits) = (header.at(40)?.array()?, header.at(62)?.u16()?);
            data.frames *= if data.codec == *b"ima4" { 64 } else { 1 };
        }
        _ => return Err(format!("it has a header of the unknown kind {kind:#X}").into()),
    }
    let (channels, coding) = data.decode()?;
    Ok(Sound { audio: Audio::new(channels, f64::from(rate) / 65536.0, None), looped, root, coding })
}

fn decode_format_3(header: Fields) -> Result<Sound> {
    let word = |offset| header.at(offset)?.size();
    let [root, channels, bits, _, scrambled, little_endian] = header.at(86)?.array()?;
    let (codec, mut stored): ([u8; 4], _) =
        (header.at(2)?.array()?, header.at(126)?.take(word(18)?)?);
    let plain: Vec<_>;
    if scrambled != 0 {
        plain = super::packing::descramble(stored).collect();
        stored = &plain;
    }
    let (channels, coding) = if codec.starts_with(b"mpg") {
        let (skipped, frames) = (word(26)?, word(10)? / (2 * usize::from(channels.max(1))));
        check_len(frames, WAVE_SAMPLES)?;
        let mut channels = compressed::read_mpeg(stored, WAVE_SAMPLES)?.channels;
        channels.iter_mut().for_each(|channel| {
            *channel = channel.iter().skip(skipped).take(frames).copied().collect()
        });
        (channels, Coding::Adpcm)
    } else {
        let bytes = Fields::big(stored, "the sound");
        Data {
            codec,
            bytes,
            channels: channels.into(),
            bits: bits.into(),
            little_endian: little_endian != 0,
            frames: word(14)?,
        }
        .decode()?
    };
    Ok(Sound {
        audio: Audio::new(channels, word(6)? as f64 / 65536.0, None),
        looped: word(30)?..word(54)?,
        root,
        coding,
    })
}

impl Data<'_> {
    fn decode(mut self) -> Result<(Vec<Vec<f32>>, Coding)> {
        if !(1..=2).contains(&self.channels) {
            return Err(format!("it has {} channels", self.channels).into());
        }
        let (number, bytes, coding) = match &self.codec.to_ascii_lowercase()[..] {
            b"none" | b"raw " | b"twos" | b"sowt" if self.bits == 16 => {
                (Number::Signed, 2, Coding::Pcm16)
            }
            b"twos" | b"sowt" => (Number::Signed, 1, Coding::Pcm8),
            b"none" | b"raw " => (Number::Unsigned, 1, Coding::Pcm8),
            b"ulaw" => (Number::MuLaw, 1, Coding::Pcm16),
            b"alaw" => (Number::ALaw, 1, Coding::Pcm16),
            b"ima4" => return Ok((self.decode_ima4()?, Coding::Adpcm)),
            b"mac3" | b"mac6" => {
                return Err(Problem::new("it is compressed with MACE, which cannot be decoded"));
            }
            _ => {
                return Err(format!(
                    "it is compressed with the unknown codec `{}`",
                    self.codec.escape_ascii()
                )
                .into());
            }
        };
        let layout = Layout {
            number,
            bytes,
            big_endian: !self.little_endian && self.codec != *b"sowt",
            channels: self.channels,
        };
        Ok((
            layout.decode(self.bytes.take(self.frames * self.channels * bytes)?, WAVE_SAMPLES)?,
            coding,
        ))
    }

    fn decode_ima4(&mut self) -> Result<Vec<Vec<f32>>> {
        const PACKET: usize = 34;
        let packets = self.bytes.take(self.frames.div_ceil(64) * self.channels * PACKET)?;
        check_len(self.frames * self.channels, WAVE_SAMPLES)?;
        let channel = |channel| {
            // The header's predictor is coarse, so the exact one is carried on.
            let mut state = State::default();
            let decode = |packet: &[u8]| {
                state.index = (packet[1] & 0x7F).min(88);
                adpcm::decode(&mut state, &packet[2..], State::after_in_stream)
            };
            packets.chunks(PACKET).skip(channel).step_by(self.channels).flat_map(decode).collect()
        };
        Ok((0..self.channels).map(channel).collect())
    }
}
