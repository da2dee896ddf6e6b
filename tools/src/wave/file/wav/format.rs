//! The `fmt ` chunk. It says the size of a frame twice over, and the two must agree.

use super::adpcm::{Blocks, Codec};
use super::codes::{A_LAW, EXTENSIBLE, FLOAT, IMA_ADPCM, MICROSOFT_ADPCM, MU_LAW, PCM};
use super::padded::Padded;
use crate::base::binary::Fields;
use crate::base::problem::{Problem, Result};
use crate::wave::file::pcm::{Layout, Number};
use crate::wave::file::reading::contradiction;

pub struct Format {
    tag: u16,
    channels: usize,
    rate: u32,
    bytes_a_second: u32,
    /// The "block align": the bytes in a frame, or in a block of ADPCM. 0 if it is not set.
    block_len: usize,
    bits: u16,
    /// For ADPCM, the frames in a block; in the extensible form, how many of the bits are used.
    detail: Option<u16>,
    big_endian: bool,
}

/// How the samples lie in the `data` chunk.
pub enum Storage {
    Plain(Layout),
    Padded(Padded),
    Adpcm(Blocks),
}

impl Format {
    pub fn read(mut fields: Fields, big_endian: bool) -> Result<Self> {
        let mut format = Self {
            tag: fields.u16()?,
            channels: fields.u16()?.into(),
            rate: fields.u32()?,
            bytes_a_second: fields.u32()?,
            block_len: fields.u16()?.into(),
            bits: fields.u16()?,
            // After the extension's length.
            detail: fields.at(2).and_then(|mut extension| extension.u16()).ok(),
            big_endian,
        };
        if format.tag == EXTENSIBLE {
            // The real tag opens an id, which follows the detail and a mask of speakers.
            format.tag = fields.at(8)?.u16()?;
            if let Some(used) = format.detail.take().filter(|&used| used > format.bits) {
                return Err(contradiction(&format!("it uses {used} of {} bits", format.bits)));
            }
        }
        Ok(format)
    }

    pub fn rate(&self) -> u32 {
        self.rate
    }

    pub fn storage(&self) -> Result<Storage> {
        match self.tag {
            PCM if self.bits <= 8 => self.frames(Number::Unsigned),
            PCM => self.frames(Number::Signed),
            FLOAT => self.frames(Number::Float),
            A_LAW => self.frames(Number::ALaw),
            MU_LAW => self.frames(Number::MuLaw),
            IMA_ADPCM => self.blocks(Codec::Ima),
            MICROSOFT_ADPCM => self.blocks(Codec::Microsoft),
            tag => {
                let message = format!("is a WAV in the compressed format {tag:#X}");
                Err(Problem::new(message).help("save it as PCM"))
            }
        }
    }

    fn frames(&self, number: Number) -> Result<Storage> {
        let Self { channels, block_len, bits, big_endian, .. } = *self;
        let layout = Layout { number, bytes: usize::from(bits).div_ceil(8), big_endian, channels };
        layout.check()?;
        if matches!(number, Number::ALaw | Number::MuLaw) && bits != 8 {
            return Err(contradiction(&format!(
                "A-law and µ-law have 8 bits, and it gives {bits}"
            )));
        }
        let frame_len = layout.bytes * channels;
        if block_len == frame_len || block_len == 0 {
            return Ok(Storage::Plain(layout));
        }
        if number == Number::Signed && layout.bytes == 3 && block_len == 4 * channels {
            return Ok(Storage::Padded(Padded { channels, big_endian }));
        }
        Err(contradiction(&format!(
            "{channels} × {bits} bits take {frame_len} bytes, but its block align is {block_len}"
        )))
    }

    fn blocks(&self, codec: Codec) -> Result<Storage> {
        if self.bits != 4 || !(1..=2).contains(&self.channels) || self.big_endian {
            let message = format!("is ADPCM in {} channels of {} bits", self.channels, self.bits);
            return Err(Problem::new(message).help("save it as PCM, or as 4-bit mono or stereo"));
        }
        Blocks::new(codec, self.channels, self.block_len, self.detail).map(Storage::Adpcm)
    }

    /// A warning if the bytes a second stand for another rate. Writers often get that field wrong,
    /// and the samples are the same either way, so the rate is believed.
    pub fn doubt_about_rate(&self) -> Option<Problem> {
        let is_adpcm = matches!(self.tag, IMA_ADPCM | MICROSOFT_ADPCM);
        let implied = self.bytes_a_second.checked_div(self.block_len as u32)?;
        if is_adpcm || implied == 0 || implied.abs_diff(self.rate) <= 1 {
            return None;
        }
        let rate = self.rate;
        let message =
            format!("is read at its rate of {rate} Hz, though its byte rate means {implied}");
        Some(Problem::new(message).help("if its pitch is wrong, export it again"))
    }
}
