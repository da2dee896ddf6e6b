//! A model of the DS's 16 channels, mixer and capture units.

use septet::arm7::CaptureUnits;
use septet::engine::{Amplitude, Hardware, Output, Samples, Waveform};
use septet::format::adpcm::State;
use septet::format::wave::Coding;
use septet::{Channel, Region};
use std::cell::{Cell, RefCell};

/// Channel clock cycles in a sample of output.
const OUTPUT_PERIOD: u32 = 512;

#[derive(Clone, Copy)]
struct Voice {
    waveform: Waveform,
    output: Output,
    busy: bool,
    /// Cycles since the sample last changed.
    elapsed: u32,
    /// The sample being held; the first comes a few periods after the start.
    position: i32,
    sample: i16,
    adpcm: State,
    adpcm_at_loop: State,
    noise: u16,
}

impl Voice {
    const STOPPED: Self = Self {
        waveform: Waveform::Noise,
        output: Output { amplitude: Amplitude::SILENT, period: u16::MAX, pan: 0 },
        busy: false,
        elapsed: 0,
        position: 0,
        sample: 0,
        adpcm: State { predictor: 0, index: 0 },
        adpcm_at_loop: State { predictor: 0, index: 0 },
        noise: 0x7FFF,
    };

    /// Holds each sample, with no smoothing, calling `step` when the next is due.
    #[inline(always)]
    fn run(&mut self, out: &mut [[i32; 2]], mut step: impl FnMut(&mut Self)) {
        let full_if_top = |value: u8| i64::from(value) + i64::from(value == 127);
        let gain =
            full_if_top(self.output.amplitude.multiplier()) << (4 - self.output.amplitude.shift());
        let right = full_if_top(self.output.pan);
        let (gains, period) =
            ([gain * (128 - right), gain * right], u32::from(self.output.period.max(1)));
        for frame in out {
            self.elapsed += OUTPUT_PERIOD;
            while self.elapsed >= period && self.busy {
                self.elapsed -= period;
                self.position += 1;
                step(self);
            }
            if !self.busy {
                return;
            }
            frame
                .iter_mut()
                .zip(gains)
                .for_each(|(sum, gain)| *sum += ((i64::from(self.sample) * gain) >> 10) as i32);
        }
    }

    fn mix(&mut self, memory: &[u8], out: &mut [[i32; 2]]) {
        match self.waveform {
            Waveform::Square { duty } => self.run(out, |voice| {
                voice.position &= 7;
                voice.sample =
                    if duty != 7 && voice.position >= 7 - i32::from(duty) { 32767 } else { -32767 };
            }),
            Waveform::Noise => self.run(out, |voice| {
                let dropped = voice.noise & 1;
                (voice.noise, voice.position) = ((voice.noise >> 1) ^ (dropped * 0x6000), 0);
                voice.sample = if dropped == 1 { -32767 } else { 32767 };
            }),
            Waveform::Samples(samples) => self.mix_samples(samples, memory, out),
        }
    }

    fn mix_samples(&mut self, samples: Samples, memory: &[u8], out: &mut [[i32; 2]]) {
        let data = memory
            .get(samples.address.wrapping_sub(Region::MAIN_RAM.start) as usize..)
            .unwrap_or(&[]);
        let byte = |offset: i32| data.get(offset as usize).copied().unwrap_or(0);
        let per_word = samples.coding.samples_per_word() as i32;
        let loop_start = i32::from(samples.lead_words) * per_word;
        let end = loop_start + samples.body_words as i32 * per_word;
        let wrap = |voice: &mut Self| {
            let is_over = voice.position >= end;
            if is_over {
                (voice.position, voice.busy) = (loop_start, samples.looped);
            }
            is_over
        };
        match samples.coding {
            Coding::Pcm8 => self.run(out, |voice| {
                wrap(voice);
                voice.sample = i16::from_le_bytes([0, byte(voice.position)]);
            }),
            Coding::Pcm16 => self.run(out, |voice| {
                wrap(voice);
                voice.sample =
                    i16::from_le_bytes([byte(2 * voice.position), byte(2 * voice.position + 1)]);
            }),
            Coding::Adpcm => self.run(out, |voice| {
                if voice.position < per_word {
                    voice.adpcm = State::from_header([0, 1, 2, 3].map(byte));
                    return;
                } else if wrap(voice) {
                    voice.adpcm = voice.adpcm_at_loop;
                } else if voice.position == loop_start {
                    voice.adpcm_at_loop = voice.adpcm;
                }
                voice.adpcm =
                    voice.adpcm.after(byte(voice.position / 2) >> (4 * (voice.position & 1)) & 15);
                voice.sample = voice.adpcm.predictor;
            }),
        }
    }
}

/// Main RAM and the sound hardware. It is a [`Hardware`], so an engine can play on it.
pub struct Mixer {
    memory: Vec<u32>,
    voices: RefCell<[Voice; 16]>,
    /// Each unit's buffer, and the bytes of it written in this lap.
    captures: [Cell<(Region, u32)>; 2],
    sums: Vec<[i32; 2]>,
}

impl Mixer {
    /// With `memory` at the start of main RAM.
    pub fn new(memory: &[u8]) -> Self {
        let captures = [const { Cell::new((Region::EMPTY, 0)) }; 2];
        let mut mixer = Self {
            memory: vec![0; memory.len().div_ceil(4)],
            voices: [Voice::STOPPED; 16].into(),
            captures,
            sums: Vec::new(),
        };
        mixer.memory_mut()[..memory.len()].copy_from_slice(memory);
        mixer
    }

    /// Main RAM.
    pub fn memory_mut(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.memory)
    }

    /// The next `frames` of output, left and right, before they are clipped to 16 bits.
    ///
    /// No more than a tick's worth may be asked for while the reverb is on.
    pub fn mix(&mut self, frames: usize) -> &[[i32; 2]] {
        self.sums.clear();
        self.sums.resize(frames, [0; 2]);
        let memory: &mut [u8] = bytemuck::cast_slice_mut(&mut self.memory);
        self.voices
            .get_mut()
            .iter_mut()
            .filter(|voice| voice.busy)
            .for_each(|voice| voice.mix(memory, &mut self.sums));
        self.sums.as_flattened_mut().iter_mut().for_each(|sum| *sum >>= 8);
        for (side, capture) in self.captures.iter_mut().enumerate() {
            let (buffer, written) = capture.get_mut();
            for frame in self.sums.iter().take(if buffer.len == 0 { 0 } else { frames }) {
                let at = (buffer.start - Region::MAIN_RAM.start + *written) as usize;
                if let Some(place) = memory.get_mut(at..at + 2) {
                    place.copy_from_slice(&(frame[side].clamp(-32768, 32767) as i16).to_le_bytes());
                }
                *written = (*written + 2) % buffer.len;
            }
        }
        &self.sums
    }

    fn change(&self, channel: Channel, change: impl FnOnce(&mut Voice)) {
        change(&mut self.voices.borrow_mut()[channel.index()]);
    }
}

impl Hardware for Mixer {
    fn memory(&self, region: Region) -> &[u8] {
        let all: &[u8] = bytemuck::cast_slice(&self.memory);
        let rest =
            all.get(region.start.wrapping_sub(Region::MAIN_RAM.start) as usize..).unwrap_or(&[]);
        rest.get(..region.len as usize).unwrap_or(rest)
    }

    fn load(&self, channel: Channel, &waveform: &Waveform, output: Output) {
        let position = if matches!(waveform, Waveform::Samples(_)) { -3 } else { -1 };
        self.change(channel, |voice| {
            *voice = Voice { waveform, output, position, ..Voice::STOPPED }
        });
    }

    fn start(&self, channel: Channel) {
        self.change(channel, |voice| voice.busy = true);
    }

    fn stop(&self, channel: Channel) {
        self.change(channel, |voice| voice.busy = false);
    }

    fn set_amplitude(&self, channel: Channel, amplitude: Amplitude) {
        self.change(channel, |voice| voice.output.amplitude = amplitude);
    }

    fn set_period(&self, channel: Channel, period: u16) {
        // The new period counts from the next reload, so what is left of the present one is kept.
        self.change(channel, |voice| {
            let left = u32::from(voice.output.period).saturating_sub(voice.elapsed);
            (voice.elapsed, voice.output.period) = (u32::from(period).saturating_sub(left), period);
        });
    }

    fn set_pan(&self, channel: Channel, pan: u8) {
        self.change(channel, |voice| voice.output.pan = pan);
    }

    fn leave_loop(&self, channel: Channel, body_words: u32) {
        self.change(channel, |voice| {
            if let Waveform::Samples(samples) = &mut voice.waveform {
                (samples.looped, samples.body_words) = (false, body_words);
            }
        });
    }

    fn is_busy(&self, channel: Channel) -> bool {
        self.voices.borrow()[channel.index()].busy
    }
}

impl CaptureUnits for Mixer {
    fn set_capture(&self, unit: usize, buffer: Region) {
        self.captures[unit % 2].set((buffer, 0));
    }
}
