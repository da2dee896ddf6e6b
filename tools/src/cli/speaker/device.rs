//! The default output device, through cpal.

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{FromSample, SampleFormat, SizedSample};
use septet_tools::Problem;
use septet_tools::preview::SAMPLE_RATE;
use std::sync::{Arc, OnceLock};

pub struct Speaker {
    device: cpal::Device,
    config: cpal::SupportedStreamConfig,
}

/// A sound that plays until this is dropped.
pub struct Playback {
    _stream: cpal::Stream,
    /// Set by the audio thread when the sound ends or the device goes.
    outcome: Arc<OnceLock<Result<(), Problem>>>,
}

/// Reads the console's frames at the device's rate, by linear interpolation.
struct Playhead {
    frames: Vec<[i16; 2]>,
    position: f64,
    /// Source frames for each of the device's.
    step: f64,
}

impl Playhead {
    fn next_frame(&mut self) -> [f32; 2] {
        let frame_at = |index: usize| self.frames.get(index).copied().unwrap_or_default();
        let before = frame_at(self.position as usize).map(f32::from);
        let after = frame_at(self.position as usize + 1).map(f32::from);
        let share = self.position.fract() as f32;
        self.position += self.step;
        [0, 1].map(|side| (before[side] + (after[side] - before[side]) * share) / 32768.0)
    }

    /// Fills one frame of a device with any number of channels.
    fn write_frame<T: SizedSample + FromSample<f32>>(&mut self, channels: &mut [T]) {
        let [left, right] = self.next_frame();
        channels.fill(T::EQUILIBRIUM);
        match channels {
            [] => {}
            [mono] => *mono = T::from_sample((left + right) / 2.0),
            [first, second, ..] => {
                *first = T::from_sample(left);
                *second = T::from_sample(right);
            }
        }
    }

    fn has_ended(&self) -> bool {
        self.position as usize > self.frames.len()
    }
}

fn unusable(cause: impl std::fmt::Display) -> Problem {
    Problem::new(format!("no sound device can be used: {cause}"))
        .help("connect one, or write a WAV with `septet render`")
}

impl Speaker {
    pub fn open() -> Result<Self, Problem> {
        let device = cpal::default_host().default_output_device();
        let device = device.ok_or_else(|| unusable("none was found"))?;
        let config = device.default_output_config().map_err(unusable)?;
        Ok(Self { device, config })
    }

    pub fn play(&self, frames: Vec<[i16; 2]>) -> Result<Playback, Problem> {
        match self.config.sample_format() {
            SampleFormat::I16 => self.play_as::<i16>(frames),
            SampleFormat::I32 => self.play_as::<i32>(frames),
            _ => self.play_as::<f32>(frames),
        }
    }

    fn play_as<T: SizedSample + FromSample<f32>>(
        &self,
        frames: Vec<[i16; 2]>,
    ) -> Result<Playback, Problem> {
        let config = self.config.config();
        let channel_count = usize::from(config.channels);
        let step = SAMPLE_RATE / f64::from(config.sample_rate);
        let mut playhead = Playhead { frames, position: 0.0, step };
        let outcome = Arc::new(OnceLock::new());

        let on_end = outcome.clone();
        let fill = move |buffer: &mut [T], _: &_| {
            for frame in buffer.chunks_mut(channel_count) {
                playhead.write_frame(frame);
            }
            if playhead.has_ended() {
                _ = on_end.set(Ok(()));
            }
        };
        let on_error = outcome.clone();
        let fail = move |error: cpal::Error| {
            if error.kind() == cpal::ErrorKind::DeviceNotAvailable {
                _ = on_error.set(Err(unusable(error)));
            }
        };
        let stream = self.device.build_output_stream(config, fill, fail, None).map_err(unusable)?;
        stream.play().map_err(unusable)?;
        Ok(Playback { _stream: stream, outcome })
    }
}

impl Playback {
    /// Fails if the device has gone.
    pub fn is_over(&self) -> Result<bool, Problem> {
        match self.outcome.get() {
            None => Ok(false),
            Some(Ok(())) => Ok(true),
            Some(Err(problem)) => Err(problem.clone()),
        }
    }
}
