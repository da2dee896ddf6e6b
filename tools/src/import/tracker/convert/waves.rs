//! The WAVs of a module's samples, and how a note starts part-way into one.

use crate::import::tracker::module::{Module, Sample};
use crate::import::tracker::play::Source;
use crate::wave::Audio;
use septet::CHANNEL_HZ;

/// The furthest that a `START` curve reaches, and the size of its table.
const FURTHEST_START: usize = 32_767;
const START_CURVE_BYTES: usize = 256;
/// How nearly a channel's whole periods must give a wave's rate. It is a cent.
const RATE_TOLERANCE: f64 = 0.0006;
const SLOWEST_HZ: f64 = 2000.0;
const FASTEST_HZ: f64 = 65_000.0;

/// The octaves by which a sample's WAV is slower than the sample. Its notes are as much higher.
///
/// A rate that the hardware cannot quite play would be resampled. Halving it loses nothing.
pub fn octaves_lowered(module: &Module, sample: &Sample) -> i32 {
    let mut rate = module.rate_of(sample);
    let mut octaves = 0;
    while rate < SLOWEST_HZ {
        rate *= 2.0;
        octaves -= 1;
    }
    loop {
        let period = f64::from(CHANNEL_HZ) / rate;
        if rate <= FASTEST_HZ && (period.round() / period - 1.0).abs() <= RATE_TOLERANCE {
            return octaves;
        }
        rate /= 2.0;
        octaves += 1;
    }
}

/// One WAV: a side of a sample's wave, from `source.offset` on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WaveFile {
    pub source: Source,
    pub side: usize,
}

impl WaveFile {
    /// The WAV to play for this, and the samples of it to skip. A copy serves where skipping
    /// cannot, or costs more.
    pub fn and_start(self, module: &Module) -> (Self, usize) {
        let Source { sample, is_sustained, offset } = self.source;
        let sample = &module.samples[sample];
        let wave = sample.wave(is_sustained);
        let copy_bytes = (wave.len() - offset) << usize::from(sample.is_16_bit);
        let furthest = wave.loop_start().unwrap_or(usize::MAX).min(FURTHEST_START);
        if offset > furthest || copy_bytes <= START_CURVE_BYTES {
            return (self, 0);
        }
        (Self { source: Source { offset: 0, ..self.source }, ..self }, offset)
    }

    /// What sets its name apart from the sample's other WAVs.
    pub fn suffix(self, module: &Module) -> String {
        let Source { sample, is_sustained, offset } = self.source;
        let mut suffix = String::new();
        if module.samples[sample].wave(is_sustained).sides().len() > 1 {
            suffix += ["_left", "_right"][self.side];
        }
        if is_sustained {
            suffix += "_held";
        }
        if offset > 0 {
            suffix += &format!("_from_{offset}");
        }
        suffix
    }

    pub fn audio(self, module: &Module) -> Audio {
        let Source { sample, is_sustained, offset } = self.source;
        let sample = &module.samples[sample];
        let wave = sample.wave(is_sustained);
        let side = &wave.sides()[self.side];
        // A start inside the loop turns the loop round, so that it needs no lead-in.
        let passed =
            wave.loop_start().and_then(|start| side.get(start..offset)).unwrap_or_default();
        let samples: Vec<_> =
            side[offset..].iter().chain(passed).map(|&point| point.into()).collect();
        let looped = wave.loop_start().map(|start| start.saturating_sub(offset)..samples.len());
        let rate = module.rate_of(sample) / 2f64.powi(octaves_lowered(module, sample));
        Audio::new(vec![samples], rate, looped)
    }
}

/// A sample as it is, at its own rate.
pub fn audio_of(module: &Module, sample: &Sample) -> Audio {
    let wave = &sample.wave;
    let floats = |side: &Vec<i16>| side.iter().map(|&point| point.into()).collect();
    let looped = wave.loop_start().map(|start| start..wave.len());
    Audio::new(wave.sides().iter().map(floats).collect(), module.rate_of(sample), looped)
}
