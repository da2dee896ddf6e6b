//! `septet play`.

use crate::arguments::Play;
use crate::{listen, with_job};
use septet_tools::{Failed, Job, Problem};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

/// Editors save in many ways, and looking at the files themselves catches them all.
const POLL: Duration = Duration::from_millis(100);

fn stamps(paths: &[PathBuf]) -> Vec<Option<(SystemTime, u64)>> {
    paths
        .iter()
        .map(|path| path.metadata().ok().and_then(|it| Some((it.modified().ok()?, it.len()))))
        .collect()
}

pub fn play(job: &Job, arguments: &Play) -> Result<(), Failed> {
    let speaker = job.attempt(device::Speaker::open())?;
    loop {
        let mut inputs = Vec::new();
        let began = SystemTime::now();
        let performed =
            with_job(|job| (listen::perform(job, &arguments.performance), inputs = job.inputs()).0);
        let playing = match performed {
            Ok((rendering, title)) => {
                eprintln!("playing {title}, {:.1} s", rendering.seconds());
                Some(job.attempt(speaker.play(rendering.frames))?)
            }
            Err(Failed) if !arguments.watch => return Err(Failed),
            Err(Failed) => None,
        };
        let before = stamps(&inputs);
        let was_saved_meanwhile = before
            .iter()
            .flatten()
            .any(|(modified, _)| (began..SystemTime::now()).contains(modified));
        while !(arguments.watch && (was_saved_meanwhile || stamps(&inputs) != before)) {
            let is_over =
                job.attempt(playing.as_ref().map_or(Ok(true), device::Playing::is_over))?;
            // Also lets the device's own buffer drain.
            std::thread::sleep(POLL);
            if is_over && !arguments.watch {
                return Ok(());
            }
        }
        std::thread::sleep(POLL);
    }
}

#[cfg(feature = "play")]
mod device {
    use super::Problem;
    use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
    use cpal::{FromSample, SampleFormat, SizedSample};
    use septet_tools::preview::SAMPLE_RATE;
    use std::sync::{Arc, OnceLock};

    pub struct Speaker(cpal::Device, cpal::SupportedStreamConfig);

    pub struct Playing {
        _stream: cpal::Stream,
        outcome: Arc<OnceLock<Result<(), Problem>>>,
    }

    fn unusable(cause: impl std::fmt::Display) -> Problem {
        Problem::new(format!("no sound device can be used: {cause}"))
            .help("connect one, or write a WAV with `septet render`")
    }

    impl Speaker {
        pub fn open() -> Result<Self, Problem> {
            let device = cpal::default_host()
                .default_output_device()
                .ok_or_else(|| unusable("none was found"))?;
            let config = device.default_output_config().map_err(unusable)?;
            Ok(Self(device, config))
        }

        pub fn play(&self, frames: Vec<[i16; 2]>) -> Result<Playing, Problem> {
            match self.1.sample_format() {
                SampleFormat::I16 => self.play_as::<i16>(frames),
                SampleFormat::I32 => self.play_as::<i32>(frames),
                _ => self.play_as::<f32>(frames),
            }
        }

        fn play_as<T: SizedSample + FromSample<f32>>(
            &self,
            frames: Vec<[i16; 2]>,
        ) -> Result<Playing, Problem> {
            let (config, outcome) = (self.1.config(), Arc::new(OnceLock::new()));
            let (width, step, mut position) =
                (usize::from(config.channels), SAMPLE_RATE / f64::from(config.sample_rate), 0.0f64);
            let (on_end, on_error) = (outcome.clone(), outcome.clone());
            let fill = move |out: &mut [T], _: &_| {
                for out in out.chunks_mut(width) {
                    let at = |offset: usize, side: usize| {
                        frames
                            .get(position as usize + offset)
                            .map_or(0.0, |it| f32::from(it[side % 2]) / 32768.0)
                    };
                    let between =
                        |side| at(0, side) + (at(1, side) - at(0, side)) * position.fract() as f32;
                    let sample = |side| {
                        if width == 1 {
                            (between(0) + between(1)) / 2.0
                        } else if side < 2 {
                            between(side)
                        } else {
                            0.0
                        }
                    };
                    out.iter_mut()
                        .enumerate()
                        .for_each(|(side, out)| *out = T::from_sample(sample(side)));
                    position += step;
                }
                if position as usize > frames.len() {
                    _ = on_end.set(Ok(()));
                }
            };
            let fail = move |error: cpal::Error| {
                if error.kind() == cpal::ErrorKind::DeviceNotAvailable {
                    _ = on_error.set(Err(unusable(error)));
                }
            };
            let stream = self.0.build_output_stream(config, fill, fail, None).map_err(unusable)?;
            stream.play().map_err(unusable)?;
            Ok(Playing { _stream: stream, outcome })
        }
    }

    impl Playing {
        pub fn is_over(&self) -> Result<bool, Problem> {
            self.outcome.get().cloned().transpose().map(|ended| ended.is_some())
        }
    }
}

/// Without the audio library no speaker can exist.
#[cfg(not(feature = "play"))]
mod device {
    use super::Problem;

    pub enum Speaker {}
    pub enum Playing {}

    impl Speaker {
        pub fn open() -> Result<Self, Problem> {
            let help = "install it again with `--features play` (on Linux that needs ALSA's headers), or use `septet render`";
            Err(Problem::new("this septet was built without support for a sound device").help(help))
        }

        pub fn play(&self, _: Vec<[i16; 2]>) -> Result<Playing, Problem> {
            match *self {}
        }
    }

    impl Playing {
        pub fn is_over(&self) -> Result<bool, Problem> {
            match *self {}
        }
    }
}
