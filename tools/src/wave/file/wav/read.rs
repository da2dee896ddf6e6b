//! Reads WAV files.

use super::codes::{BACK_AND_FORTH, FORWARDS, ORIGIN};
use super::format::{Format, Storage};
use crate::base::binary::Fields;
use crate::base::problem::Result;
use crate::wave::audio::Audio;
use crate::wave::file::chunks::Chunks;
use crate::wave::file::reading::{Direction, Reading};

/// In the `smpl` chunk.
const LOOP_COUNT_OFFSET: usize = 28;

pub fn read(bytes: &[u8], max_samples: usize) -> Result<Reading> {
    let big_endian = bytes.starts_with(b"RIFX");
    let fields = if big_endian { Fields::big } else { Fields::little };
    let chunks = Chunks::of(fields(bytes, "the file"))?;
    let format = Format::read(fields(chunks.required(b"fmt ")?, "its `fmt ` chunk"), big_endian)?;
    let data = chunks.sample_data(b"data")?;

    let channels = match format.storage()? {
        Storage::Plain(layout) => layout.decode(data.bytes, max_samples)?,
        Storage::Padded(padded) => padded.decode(data.bytes, max_samples)?,
        Storage::Adpcm(blocks) => {
            let fact = chunks.optional(b"fact").unwrap_or_default();
            let stated_frames = fields(fact, "its `fact` chunk").size().ok();
            blocks.decode(data.bytes, stated_frames, max_samples)?
        }
    };
    let mut reading = Reading::of(Audio::new(channels, format.rate().into(), None));
    reading.warnings.extend(format.doubt_about_rate());
    reading.warnings.extend(data.truncation);
    reading.audio.origin = chunks.optional(ORIGIN).map(<[u8]>::to_vec);
    if let Some(sampler) = chunks.optional(b"smpl") {
        read_loop(fields(sampler, "its `smpl` chunk"), &mut reading)?;
    }
    Ok(reading)
}

fn read_loop(sampler: Fields, reading: &mut Reading) -> Result<()> {
    let mut fields = sampler.at(LOOP_COUNT_OFFSET)?;
    let loops = fields.u32()?;
    if loops == 0 {
        return Ok(());
    }
    if loops > 1 {
        reading.warn(format!("has {loops} loops, and only the first is used"));
    }
    let _sampler_data_len = fields.u32()?;
    let _loop_id = fields.u32()?;
    match fields.u32()? {
        FORWARDS => {}
        BACK_AND_FORTH => reading.direction = Direction::BackAndForth,
        _ => reading.warn("has a backward loop, which is played forwards"),
    }
    let first = fields.size()?;
    let last = fields.size()?;
    // Editors write a loop that ends where it starts to say that there is none. In a file that an
    // import wrote, it is what the original had.
    let is_placeholder = first == last && reading.audio.origin.is_none();
    let end = if is_placeholder { last } else { last + 1 };
    reading.audio.looped = Some(first..end);
    Ok(())
}
