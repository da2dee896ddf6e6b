//! A model of one of the DS's sound channels.

use super::loaded::bytes_at;
use septet::Region;
use septet::engine::{Amplitude, Output, Samples, Waveform};
use septet::format::adpcm::State;
use septet::format::wave::Coding;

/// Bits below a 16-bit sample's lowest that the hardware keeps until all channels are summed.
pub const FRACTION_BITS: u32 = 8;
/// Cycles of the channel clock in a frame of output.
const FRAME_PERIOD: u32 = 512;
/// The two levels of a square wave and of noise are this far from zero.
const PSG_LEVEL: i16 = i16::MAX;
const NOISE_SEED: u16 = 0x7FFF;
const NOISE_TAPS: u16 = 0x6000;

#[derive(Clone, Copy)]
pub struct ChannelModel {
    waveform: Waveform,
    output: Output,
    is_busy: bool,
    /// Cycles since the sample last changed.
    elapsed: u32,
    /// The sample being held. It starts below 0, since the first comes a few periods late.
    position: i32,
    sample: i16,
    adpcm: State,
    adpcm_at_loop: State,
    noise: u16,
}

impl ChannelModel {
    pub const STOPPED: Self = Self {
        waveform: Waveform::Noise,
        output: Output { amplitude: Amplitude::SILENT, period: u16::MAX, pan: 0 },
        is_busy: false,
        elapsed: 0,
        position: 0,
        sample: 0,
        adpcm: State { predictor: 0, index: 0 },
        adpcm_at_loop: State { predictor: 0, index: 0 },
        noise: NOISE_SEED,
    };

    /// Set up, and not yet started.
    pub fn loaded(waveform: Waveform, output: Output) -> Self {
        let delay = if matches!(waveform, Waveform::Samples(_)) { 3 } else { 1 };
        Self { waveform, output, position: -delay, ..Self::STOPPED }
    }

    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    pub fn set_busy(&mut self, is_busy: bool) {
        self.is_busy = is_busy;
    }

    pub fn set_amplitude(&mut self, amplitude: Amplitude) {
        self.output.amplitude = amplitude;
    }

    pub fn set_pan(&mut self, pan: u8) {
        self.output.pan = pan;
    }

    /// The new period counts from the next reload, so what is left of the present one is kept.
    pub fn set_period(&mut self, period: u16) {
        let left = u32::from(self.output.period).saturating_sub(self.elapsed);
        self.elapsed = u32::from(period).saturating_sub(left);
        self.output.period = period;
    }

    pub fn leave_loop(&mut self, body_words: u32) {
        if let Waveform::Samples(samples) = &mut self.waveform {
            samples.looped = false;
            samples.body_words = body_words;
        }
    }

    /// Adds its next frames to `sums`, which have [`FRACTION_BITS`].
    pub fn mix(&mut self, ram: &[u8], sums: &mut [[i32; 2]]) {
        match self.waveform {
            Waveform::Square { duty } => self.run(sums, |channel| channel.step_square(duty)),
            Waveform::Noise => self.run(sums, Self::step_noise),
            Waveform::Samples(samples) => {
                let wave = Wave::new(samples, ram);
                match samples.coding {
                    Coding::Pcm8 => self.run(sums, |channel| channel.step_pcm8(&wave)),
                    Coding::Pcm16 => self.run(sums, |channel| channel.step_pcm16(&wave)),
                    Coding::Adpcm => self.run(sums, |channel| channel.step_adpcm(&wave)),
                }
            }
        }
    }

    /// The factors on a sample for the left and the right, where 2^18 is 1.
    fn gains(&self) -> [i64; 2] {
        // The hardware takes a volume or a pan of 127 as 128.
        let of_128 = |value: u8| i64::from(value) + i64::from(value == 127);
        let amplitude = self.output.amplitude;
        let gain = of_128(amplitude.multiplier()) << (4 - amplitude.shift());
        let right = of_128(self.output.pan);
        [gain * (128 - right), gain * right]
    }

    /// Holds each sample, with no smoothing, calling `step` when the next is due.
    #[inline(always)]
    fn run(&mut self, sums: &mut [[i32; 2]], mut step: impl FnMut(&mut Self)) {
        let gains = self.gains();
        let period = u32::from(self.output.period.max(1));
        for frame in sums {
            self.elapsed += FRAME_PERIOD;
            while self.elapsed >= period && self.is_busy {
                self.elapsed -= period;
                self.position += 1;
                step(self);
            }
            if !self.is_busy {
                return;
            }
            for (sum, gain) in frame.iter_mut().zip(gains) {
                *sum += ((i64::from(self.sample) * gain) >> (18 - FRACTION_BITS)) as i32;
            }
        }
    }

    fn step_square(&mut self, duty: u8) {
        self.position &= 7;
        // The last duty is not full but empty.
        let is_high = duty != 7 && self.position >= 7 - i32::from(duty);
        self.sample = if is_high { PSG_LEVEL } else { -PSG_LEVEL };
    }

    fn step_noise(&mut self) {
        let carry = self.noise & 1;
        self.noise = (self.noise >> 1) ^ (carry * NOISE_TAPS);
        self.position = 0;
        self.sample = if carry == 1 { -PSG_LEVEL } else { PSG_LEVEL };
    }

    /// Loops or stops if the wave is over, and says whether it was.
    #[inline(always)]
    fn wrap(&mut self, wave: &Wave) -> bool {
        let is_over = self.position >= wave.end;
        if is_over {
            self.position = wave.loop_start;
            self.is_busy = wave.is_looped;
        }
        is_over
    }

    #[inline(always)]
    fn step_pcm8(&mut self, wave: &Wave) {
        self.wrap(wave);
        self.sample = i16::from_le_bytes([0, wave.byte(self.position)]);
    }

    #[inline(always)]
    fn step_pcm16(&mut self, wave: &Wave) {
        self.wrap(wave);
        let offset = 2 * self.position;
        self.sample = i16::from_le_bytes([wave.byte(offset), wave.byte(offset + 1)]);
    }

    #[inline(always)]
    fn step_adpcm(&mut self, wave: &Wave) {
        // The header takes as long to read as the samples that would fit in it.
        if self.position < Coding::Adpcm.samples_per_word() as i32 {
            self.adpcm = State::from_header([0, 1, 2, 3].map(|offset| wave.byte(offset)));
            return;
        }
        if self.wrap(wave) {
            self.adpcm = self.adpcm_at_loop;
        } else if self.position == wave.loop_start {
            self.adpcm_at_loop = self.adpcm;
        }
        let nibble = (wave.byte(self.position / 2) >> (4 * (self.position & 1))) & 15;
        self.adpcm = self.adpcm.after(nibble);
        self.sample = self.adpcm.predictor;
    }
}

/// A channel's wave, with its places counted in samples.
struct Wave<'a> {
    data: &'a [u8],
    loop_start: i32,
    end: i32,
    is_looped: bool,
}

impl<'a> Wave<'a> {
    fn new(samples: Samples, ram: &'a [u8]) -> Self {
        let per_word = samples.coding.samples_per_word() as i32;
        let loop_start = i32::from(samples.lead_words) * per_word;
        Self {
            data: bytes_at(ram, Region { start: samples.address, len: u32::MAX }),
            loop_start,
            end: loop_start + samples.body_words as i32 * per_word,
            is_looped: samples.looped,
        }
    }

    /// Zero outside memory.
    #[inline(always)]
    fn byte(&self, offset: i32) -> u8 {
        self.data.get(offset as usize).copied().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_square_wave_is_high_for_its_duty_and_the_last_duty_never() {
        let high_eighths = |duty| {
            let mut channel = ChannelModel::STOPPED;
            let mut count = 0;
            for position in 0..8 {
                channel.position = position;
                channel.step_square(duty);
                count += i32::from(channel.sample > 0);
            }
            count
        };
        assert_eq!([0, 3, 6, 7].map(high_eighths), [1, 4, 7, 0]);
    }

    #[test]
    fn noise_repeats_after_32767_samples() {
        let mut channel = ChannelModel::STOPPED;
        let mut samples = 1;
        channel.step_noise();
        while channel.noise != NOISE_SEED {
            channel.step_noise();
            samples += 1;
        }
        assert_eq!(samples, 32767);
    }
}
