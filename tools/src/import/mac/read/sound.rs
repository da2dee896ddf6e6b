//! Decodes a `snd ` resource.

use super::packing::descramble;
use super::resources::Tag;
use crate::base::binary::Fields;
use crate::base::limits::WAVE_SAMPLES;
use crate::base::problem::Result;
use crate::wave::pcm::{Layout, Number, check_len};
use crate::wave::{Audio, adpcm, compressed};
use septet::format::adpcm::State;
use septet::format::wave::Coding;
use std::ops::Range;

const IMA4_PACKET_BYTES: usize = 34;
const IMA4_PACKET_FRAMES: usize = 64;

/// Offsets in the Sound Manager's longer headers.
mod long_header {
    pub const CODEC: usize = 40;
    /// Beatnik sets its top bit for a sound that had 8 bits.
    pub const SOURCE: usize = 44;
    pub const EXTENDED_BITS: usize = 48;
    pub const LITTLE_ENDIAN: usize = 51;
    pub const COMPRESSION_ID: usize = 56;
    pub const COMPRESSED_BITS: usize = 62;
    pub const DATA: usize = 64;
}

/// Offsets in Beatnik's own header.
mod format_3 {
    pub const CODEC: usize = 2;
    pub const RATE: usize = 6;
    pub const DECODED_BYTES: usize = 10;
    pub const FRAMES: usize = 14;
    pub const STORED_BYTES: usize = 18;
    pub const SKIPPED_FRAMES: usize = 26;
    pub const LOOP_START: usize = 30;
    pub const LOOP_END: usize = 54;
    pub const ROOT: usize = 86;
    pub const DATA: usize = 126;
}

pub struct Sound {
    /// With no loop.
    pub audio: Audio,
    /// As stored; each dialect has its own rule for which loops count.
    pub looped: Range<usize>,
    pub root: u8,
    /// The console's coding that is nearest to the source's.
    pub coding: Coding,
    /// It was compressed from 8-bit samples, so 16 bits would keep no more of it.
    pub was_eight_bit: bool,
}

/// Samples as they are stored.
struct Encoded<'a> {
    codec: Tag,
    bytes: Fields<'a>,
    channels: usize,
    bits: u16,
    is_little_endian: bool,
    frames: usize,
}

struct Decoded {
    channels: Vec<Vec<f32>>,
    coding: Coding,
}

impl Sound {
    pub fn read(resource: &[u8]) -> Result<Self> {
        const MODIFIER_BYTES: usize = 6;
        const COMMAND_BYTES: usize = 8;
        let start = Fields::big(resource, "the sound");
        let mut fields = start;
        let preamble_bytes = match fields.u16()? {
            1 => MODIFIER_BYTES * usize::from(fields.u16()?),
            2 => 2,
            3 => return Self::read_format_3(start),
            format => return Err(format!("it is of the unknown format {format}").into()),
        };
        fields.take(preamble_bytes)?;
        let commands = usize::from(fields.u16()?);
        Self::read_sound_manager_header(fields.at(COMMAND_BYTES * commands)?)
    }

    fn new(decoded: Decoded, fixed_point_rate: u32, looped: Range<usize>, root: u8) -> Self {
        let audio = Audio::new(decoded.channels, f64::from(fixed_point_rate) / 65536.0, None);
        Self { audio, looped, root, coding: decoded.coding, was_eight_bit: false }
    }

    fn read_sound_manager_header(header: Fields) -> Result<Self> {
        const STANDARD: u8 = 0;
        const COMPRESSED: u8 = 0xFE;
        const EXTENDED: u8 = 0xFF;
        let mut fields = header;
        let _pointer = fields.u32()?;
        let frames_or_channels = fields.size()?;
        let rate = fields.u32()?;
        let looped = fields.size()?..fields.size()?;
        let kind = fields.u8()?;
        let root = fields.u8()?;
        let mut encoded = Encoded {
            codec: *b"none",
            bytes: fields,
            channels: 1,
            bits: 8,
            is_little_endian: false,
            frames: frames_or_channels,
        };
        if kind != STANDARD {
            encoded.channels = frames_or_channels;
            encoded.frames = fields.size()?;
            encoded.bytes = header.at(long_header::DATA)?;
        }
        match kind {
            STANDARD => {}
            EXTENDED => {
                encoded.bits = header.at(long_header::EXTENDED_BITS)?.u16()?;
                encoded.is_little_endian = header.at(long_header::LITTLE_ENDIAN)?.u8()? != 0;
            }
            COMPRESSED => encoded.read_compression(header)?,
            _ => return Err(format!("it has a header of the unknown kind {kind:#X}").into()),
        }
        let was_eight_bit = kind == COMPRESSED && header.at(long_header::SOURCE)?.u8()? & 0x80 != 0;
        Ok(Self { was_eight_bit, ..Self::new(encoded.decode()?, rate, looped, root) })
    }

    fn read_format_3(header: Fields) -> Result<Self> {
        let word = |offset| header.at(offset)?.size();
        let [root, channels, bits, _, scrambled, little_endian] =
            header.at(format_3::ROOT)?.array()?;
        let codec: Tag = header.at(format_3::CODEC)?.array()?;
        let stored = header.at(format_3::DATA)?.take(word(format_3::STORED_BYTES)?)?;
        let plain = if scrambled == 0 { stored.to_vec() } else { descramble(stored) };
        let decoded = if codec.starts_with(b"mpg") {
            // The header's own count of frames is junk for MPEG.
            let frames = word(format_3::DECODED_BYTES)? / (2 * usize::from(channels.max(1)));
            decode_mpeg(&plain, word(format_3::SKIPPED_FRAMES)?, frames)?
        } else {
            let encoded = Encoded {
                codec,
                bytes: Fields::big(&plain, "the sound"),
                channels: channels.into(),
                bits: bits.into(),
                is_little_endian: little_endian != 0,
                frames: word(format_3::FRAMES)?,
            };
            encoded.decode()?
        };
        let looped = word(format_3::LOOP_START)?..word(format_3::LOOP_END)?;
        Ok(Self::new(decoded, header.at(format_3::RATE)?.u32()?, looped, root))
    }
}

fn decode_mpeg(bytes: &[u8], skipped: usize, frames: usize) -> Result<Decoded> {
    check_len(frames, WAVE_SAMPLES)?;
    let whole = compressed::read_mpeg(bytes, WAVE_SAMPLES)?;
    let trim = |channel: &Vec<f32>| channel.iter().skip(skipped).take(frames).copied().collect();
    Ok(Decoded { channels: whole.channels.iter().map(trim).collect(), coding: Coding::Adpcm })
}

impl Encoded<'_> {
    fn read_compression(&mut self, header: Fields) -> Result<()> {
        const MACE_IDS: [i16; 2] = [3, 4];
        if MACE_IDS.contains(&header.at(long_header::COMPRESSION_ID)?.i16()?) {
            self.codec = *b"MAC3";
            return Ok(());
        }
        self.codec = header.at(long_header::CODEC)?.array()?;
        self.bits = header.at(long_header::COMPRESSED_BITS)?.u16()?;
        if self.codec == *b"ima4" {
            // What the header counts is packets.
            self.frames *= IMA4_PACKET_FRAMES;
        }
        Ok(())
    }

    fn decode(self) -> Result<Decoded> {
        if !(1..=2).contains(&self.channels) {
            return Err(format!("it has {} channels", self.channels).into());
        }
        match &self.codec.to_ascii_lowercase()[..] {
            b"none" | b"raw " | b"twos" | b"sowt" if self.bits == 16 => {
                self.decode_pcm(Number::Signed, 2, Coding::Pcm16)
            }
            b"twos" | b"sowt" => self.decode_pcm(Number::Signed, 1, Coding::Pcm8),
            b"none" | b"raw " => self.decode_pcm(Number::Unsigned, 1, Coding::Pcm8),
            b"ulaw" => self.decode_pcm(Number::MuLaw, 1, Coding::Pcm16),
            b"alaw" => self.decode_pcm(Number::ALaw, 1, Coding::Pcm16),
            b"ima4" => self.decode_ima4(),
            b"mac3" | b"mac6" => Err("it is compressed with MACE, which cannot be decoded".into()),
            _ => {
                let codec = self.codec.escape_ascii();
                Err(format!("it is compressed with the unknown codec `{codec}`").into())
            }
        }
    }

    fn decode_pcm(mut self, number: Number, bytes: usize, coding: Coding) -> Result<Decoded> {
        let big_endian = !self.is_little_endian && self.codec != *b"sowt";
        let layout = Layout { number, bytes, big_endian, channels: self.channels };
        let stored = self.bytes.take(self.frames * self.channels * bytes)?;
        Ok(Decoded { channels: layout.decode(stored, WAVE_SAMPLES)?, coding })
    }

    fn decode_ima4(mut self) -> Result<Decoded> {
        const LAST_STEP_INDEX: u8 = 88;
        let packet_count = self.frames.div_ceil(IMA4_PACKET_FRAMES) * self.channels;
        let packets = self.bytes.take(packet_count * IMA4_PACKET_BYTES)?;
        check_len(self.frames * self.channels, WAVE_SAMPLES)?;
        let mut channels = vec![Vec::new(); self.channels];
        let mut states = [State::default(); 2];
        for (number, packet) in packets.chunks(IMA4_PACKET_BYTES).enumerate() {
            let channel = number % self.channels;
            // The packet's own predictor is coarse, so the exact one is carried on.
            let state = &mut states[channel];
            state.index = (packet[1] & 0x7F).min(LAST_STEP_INDEX);
            channels[channel].extend(adpcm::decode(state, &packet[2..], State::after_in_stream));
        }
        Ok(Decoded { channels, coding: Coding::Adpcm })
    }
}
