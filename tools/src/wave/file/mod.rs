//! Sound files, known by their content.
//!
//! Each reader gives the samples and the loop as the file states them. What is true of every kind
//! is checked here: the rate is one that can be played, and a loop lies within the sound. A file
//! that is only untidy is read, with a warning. One that could come out as noise is refused.

mod aiff;
mod chunks;
pub mod compressed;
mod loop_tags;
pub mod pcm;
mod reading;
mod wav;

use super::audio::Audio;
use crate::base::limits;
use crate::base::problem::{Problem, Result};
use reading::{Direction, Reading};
use std::ops::RangeInclusive;

const RATES_HZ: RangeInclusive<f64> = 256.0..=768_000.0;

impl Audio {
    /// Reads WAV, AIFF, AIFC, FLAC, Ogg Vorbis or MP3, and says what was untidy about it.
    ///
    /// ```
    /// use septet_tools::Audio;
    ///
    /// let saw = Audio::new(vec![vec![-900.0, -300.0, 300.0, 900.0]], 8000.0, Some(0..4));
    /// let (read, warnings) = Audio::read(&saw.to_wav())?;
    /// assert_eq!(read, saw);
    /// assert!(warnings.is_empty());
    /// # Ok::<(), septet_tools::Problem>(())
    /// ```
    ///
    /// # Errors
    /// If it is of another kind, is damaged, or is over [`limits::STREAM_SAMPLES`].
    pub fn read(bytes: &[u8]) -> Result<(Self, Vec<Problem>)> {
        let Reading { audio, warnings, .. } = read(bytes, limits::STREAM_SAMPLES)?;
        Ok((audio, warnings))
    }

    /// As a 16-bit WAV file, with its loop.
    pub fn to_wav(&self) -> Vec<u8> {
        wav::write(self)
    }
}

/// Reads a file of any kind. The loop that it gives goes forwards.
pub fn read(bytes: &[u8], max_samples: usize) -> Result<Reading> {
    let container = bytes.get(..4).unwrap_or_default();
    let form = bytes.get(8..12).unwrap_or_default();
    let mut reading = match container {
        b"RIFF" | b"RF64" | b"RIFX" if form == b"WAVE" => wav::read(bytes, max_samples)?,
        b"FORM" if form == b"AIFF" || form == b"AIFC" => aiff::read(bytes, max_samples)?,
        b"SWAV" => return Err(Problem::new("is a SWAV file").help("name it with the type `SWAV`")),
        _ => compressed::read(bytes, max_samples)?,
    };
    if !RATES_HZ.contains(&reading.audio.rate) {
        let problem = Problem::new(format!("has a sample rate of {} Hz", reading.audio.rate));
        return Err(problem.help("resample it to between 256 Hz and 768 kHz"));
    }
    keep_loop_within_sound(&mut reading);
    if std::mem::take(&mut reading.direction) == Direction::BackAndForth {
        reading.audio.write_out_way_back();
    }
    Ok(reading)
}

fn keep_loop_within_sound(reading: &mut Reading) {
    let Some(stated) = reading.audio.looped.take() else { return };
    let frames = reading.audio.frames();
    let within = stated.start..stated.end.min(frames);
    if within.is_empty() {
        reading.warn(format!(
            "its loop, {} to {}, holds no samples and is ignored",
            stated.start, stated.end
        ));
        return;
    }
    if stated.end > frames {
        reading.warn(format!(
            "its loop ends at {}, past the data, and is cut to {frames}",
            stated.end
        ));
    }
    reading.audio.looped = Some(within);
}
