//! IMA and Microsoft ADPCM: blocks that each open with the decoder's state. `symphonia` decodes them.

use crate::base::problem::{Problem, Result};
use crate::wave::audio::Audio;
use crate::wave::file::compressed::{append, damaged};
use crate::wave::file::pcm::check_len;
use crate::wave::file::reading::contradiction;
use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::well_known::{CODEC_ID_ADPCM_IMA_WAV, CODEC_ID_ADPCM_MS};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder, AudioDecoderOptions};
use symphonia::core::packet::Packet;
use symphonia::core::units::{Duration, Timestamp};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Codec {
    Ima,
    Microsoft,
}

impl Codec {
    /// The bytes that open a block, for each channel.
    fn opening_len(self) -> usize {
        match self {
            Self::Ima => 4,
            Self::Microsoft => 7,
        }
    }

    /// The frames in `len` bytes from the start of a block.
    fn frames_in(self, len: usize, channels: usize) -> usize {
        let Some(code_len) = len.checked_sub(self.opening_len() * channels) else { return 0 };
        match self {
            // In stereo the sides take turns, a word each.
            Self::Ima if channels == 2 => 1 + code_len / 8 * 8,
            Self::Ima => 1 + 2 * code_len,
            Self::Microsoft => 2 + 2 * code_len / channels,
        }
    }
}

pub struct Blocks {
    codec: Codec,
    channels: usize,
    /// In bytes.
    len: usize,
    /// Those of a block's frames that are sound.
    frames: usize,
}

impl Blocks {
    pub fn new(codec: Codec, channels: usize, len: usize, frames: Option<u16>) -> Result<Self> {
        let room = codec.frames_in(len, channels);
        let frames = frames.filter(|&frames| frames != 0).map_or(room, usize::from);
        // A block is filled up to a whole word for each channel, and no further.
        if room == 0 || frames > room || room - frames >= 8 {
            let cause =
                format!("a block of {len} bytes holds {room} frames, and it gives {frames}");
            return Err(contradiction(&cause));
        }
        Ok(Self { codec, channels, len, frames })
    }

    /// `stated_frames` is the `fact` chunk's count, which cuts the padding of the last block.
    pub fn decode(
        &self,
        data: &[u8],
        stated_frames: Option<usize>,
        max_samples: usize,
    ) -> Result<Vec<Vec<f32>>> {
        check_len(data.len().div_ceil(self.len) * self.frames * self.channels, max_samples)?;
        let room = self.codec.frames_in(self.len, self.channels);
        let mut decoder = self.decoder(room)?;
        let mut audio = Audio::new(vec![Vec::new(); self.channels], 0.0, None);
        for (number, present) in data.chunks(self.len).enumerate() {
            let frames = self.frames.min(self.codec.frames_in(present.len(), self.channels));
            if frames == 0 {
                break;
            }
            // The last block may be short.
            let mut block = present.to_vec();
            block.resize(self.len, 0);
            if self.codec == Codec::Microsoft && !steps_stay_in_range(&block, self.channels) {
                let message = format!("is damaged: the steps of ADPCM block {number} run away");
                return Err(Problem::new(message));
            }
            let end = audio.frames() + frames;
            let packet = Packet::new(0, Timestamp::ZERO, Duration::new(room as u64), block);
            append(&mut audio, &decoder.decode(&packet).map_err(damaged)?)?;
            truncate(&mut audio, end);
        }
        // Some writers count wrongly, so a count is believed only if it ends in the last block.
        let last_block = audio.frames().saturating_sub(self.frames) + 1..audio.frames();
        if let Some(frames) = stated_frames.filter(|frames| last_block.contains(frames)) {
            truncate(&mut audio, frames);
        }
        Ok(audio.channels)
    }

    fn decoder(&self, block_frames: usize) -> Result<Box<dyn AudioDecoder>> {
        /// It must be given one, and makes no use of it.
        const ANY_RATE: u32 = 8000;
        let mut parameters = AudioCodecParameters::new();
        parameters
            .for_codec(match self.codec {
                Codec::Ima => CODEC_ID_ADPCM_IMA_WAV,
                Codec::Microsoft => CODEC_ID_ADPCM_MS,
            })
            .with_sample_rate(ANY_RATE)
            .with_channels(Channels::Discrete(self.channels as u16))
            .with_frames_per_block(block_frames as u64)
            .with_max_frames_per_packet(block_frames as u64);
        symphonia::default::get_codecs()
            .make_audio_decoder(&parameters, &AudioDecoderOptions::default())
            .map_err(damaged)
    }
}

fn truncate(audio: &mut Audio, frames: usize) {
    for channel in &mut audio.channels {
        channel.truncate(frames);
    }
}

/// In Microsoft's ADPCM nothing bounds the step. Codes that no encoder would write make it grow
/// until the decoder overflows, so a block is checked first.
fn steps_stay_in_range(block: &[u8], channels: usize) -> bool {
    /// What a code of each size multiplies the step by, in 256ths.
    const GROWTH: [i32; 9] = [230, 230, 230, 230, 307, 409, 512, 614, 768];
    const SMALLEST_STEP: i32 = 16;
    const LARGEST_STEP: i32 = i32::MAX / 768;
    let (opening, codes) = block.split_at(Codec::Microsoft.opening_len() * channels);
    (0..channels).all(|channel| {
        // The first steps follow a byte for each channel.
        let offset = channels + 2 * channel;
        let mut step = i32::from(u16::from_le_bytes([opening[offset], opening[offset + 1]]));
        let signed_codes = codes.iter().flat_map(|&byte| [byte as i8 >> 4, (byte << 4) as i8 >> 4]);
        for code in signed_codes.skip(channel).step_by(channels) {
            step = (GROWTH[usize::from(code.unsigned_abs())] * step / 256).max(SMALLEST_STEP);
            if step > LARGEST_STEP {
                return false;
            }
        }
        true
    })
}
