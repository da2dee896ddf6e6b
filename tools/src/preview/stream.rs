//! Renders a stream or a wave as its channels would play it: at the nearest rate that they have, unsmoothed.

use super::performance::FADE_SECONDS;
use super::rendering::{Rendering, SAMPLE_RATE};
use crate::base::limits::RENDER_SECONDS;
use crate::base::problem::Result;
use crate::sdat::catalogue::Catalogue;
use crate::wave::record::Record;
use crate::wave::{Audio, stream};
use septet::CHANNEL_HZ;
use septet::format::archive::Kind;
use std::ops::Range;

/// Without a `length` in frames, it plays to its end, or loops twice and fades.
pub fn render(catalogue: Catalogue, number: u16, length: Option<usize>) -> Result<Rendering> {
    let audio = stream::decode(catalogue.file(Kind::Stream, number)?)?.audio;
    let gain = gain(catalogue, number, audio.channels.len())?;
    Ok(play(&audio, gain, length))
}

/// A STRM or a SWAV that is in no archive, at full volume. One channel of sound is centred.
pub fn render_file(file: &[u8], length: Option<usize>) -> Result<Rendering> {
    let audio = if file.starts_with(b"STRM") {
        stream::decode(file)?.audio
    } else {
        Record::from_swav(file)?.decode().into()
    };
    Ok(play(&audio, if audio.channels.len() == 1 { 0.5 } else { 1.0 }, length))
}

fn play(audio: &Audio, gain: f32, length: Option<usize>) -> Rendering {
    let period = (f64::from(CHANNEL_HZ) / audio.rate).round();
    let speed = f64::from(CHANNEL_HZ) / period / SAMPLE_RATE;

    let fades = audio.looped.is_some() && length.is_none();
    let fade_frames = if fades { output_frames(FADE_SECONDS) } else { 0 };
    let played = audio.frames() + audio.looped.as_ref().map_or(0, Range::len);
    let own_length = (played as f64 / speed) as usize + fade_frames;
    let length = length.unwrap_or(own_length.min(output_frames(RENDER_SECONDS)));

    let sides = [&audio.channels[0], &audio.channels[audio.channels.len() - 1]];
    let frame = |index: usize| {
        let position = wrap((index as f64 * speed) as usize, audio.looped.as_ref());
        let fade =
            if fades { ((length - index) as f32 / fade_frames as f32).min(1.0) } else { 1.0 };
        sides.map(|side| (side.get(position).unwrap_or(&0.0) * (gain * fade)) as i16)
    };
    Rendering { frames: (0..length).map(frame).collect(), ..Rendering::default() }
}

fn output_frames(seconds: u32) -> usize {
    (f64::from(seconds) * SAMPLE_RATE) as usize
}

/// The factor on each side. A centred channel gives half to each.
fn gain(catalogue: Catalogue, number: u16, channels: usize) -> Result<f32> {
    let directory = catalogue.directory();
    let record = directory.stream(number).ok_or("the stream's record is truncated")?;
    let player_channels = directory.stream_channels(record.player.into()).map_or(0, <[u8]>::len);
    let is_centred = player_channels <= 1 || (channels == 1 && !record.both_sides);
    let volume = f32::from(record.volume.min(127)) / 127.0;
    Ok(if is_centred { volume * 0.5 } else { volume })
}

/// Where in the sound a channel is once it has played this many frames.
fn wrap(played: usize, looped: Option<&Range<usize>>) -> usize {
    match looped {
        Some(looped) if played >= looped.end => {
            looped.start + (played - looped.start) % looped.len()
        }
        _ => played,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_wrap_from_the_loops_end_to_its_start() {
        assert_eq!([9, 10, 15, 16].map(|played| wrap(played, Some(&(4..10)))), [9, 4, 9, 4]);
        assert_eq!(wrap(16, None), 16);
    }
}
