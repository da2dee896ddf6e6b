//! Samples, laid out as the hardware can play them: forwards, with at most one loop at the end.

use std::ops::Range;

/// Samples for each entry of a wave's table of peaks.
const BLOCK: usize = 64;
/// In a ping-pong loop this long, a sample or two makes no audible difference to the pitch.
const LONG_LOOP: usize = 2048;

/// The shape of a vibrato or its kin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Waveform {
    #[default]
    Sine,
    RampDown,
    RampUp,
    Square,
    Random,
}

/// A vibrato that every note of a sample has.
#[derive(Clone, Copy, Debug, Default)]
pub struct AutoVibrato {
    pub waveform: Waveform,
    /// 256ths of a cycle in a frame.
    pub speed: u8,
    pub depth: f64,
    /// What a frame adds to the depth, until it is full.
    pub growth: f64,
}

/// Sound as a file holds it: one side or two, of equal length.
#[derive(Clone, Debug, Default)]
pub struct Pcm {
    pub sides: Vec<Vec<i16>>,
    pub is_16_bit: bool,
}

impl Pcm {
    pub fn len(&self) -> usize {
        self.sides.first().map_or(0, Vec::len)
    }
}

/// A loop as a file gives it, which may lie partly or wholly outside the sample.
#[derive(Clone, Debug)]
pub struct Loop {
    pub range: Range<usize>,
    pub is_ping_pong: bool,
    /// Impulse Tracker plays the sample at which a ping-pong loop turns back only once.
    pub turns_early: bool,
}

impl Loop {
    pub fn forward(range: Range<usize>) -> Self {
        Self { range, is_ping_pong: false, turns_early: false }
    }
}

/// One way through a sample. The way back of a ping-pong loop is written out.
#[derive(Clone, Debug, Default)]
pub struct Wave {
    sides: Vec<Vec<i16>>,
    /// The loop runs from here to the end.
    loop_start: Option<usize>,
    /// Where the way back begins, or else the length.
    turn: usize,
    peaks: Vec<u16>,
    loop_peak: u16,
}

impl Wave {
    pub fn new(pcm: &Pcm, looped: Option<Loop>) -> Self {
        let mut sides = pcm.sides.clone();
        sides.dedup();
        let looped = looped.filter(|looped| looped.range.start < looped.range.end.min(pcm.len()));
        let mut turn = pcm.len();
        if let Some(looped) = &looped {
            let start = looped.range.start;
            turn = turn.min(looped.range.end);
            // A long one is made to fill whole words, which spares it being resampled.
            let is_long = turn - start >= LONG_LOOP;
            if looped.is_ping_pong && is_long {
                turn -= (turn - start) % 2;
            }
            let back = start..turn - usize::from(looped.turns_early && !is_long);
            for side in &mut sides {
                side.truncate(turn);
                if looped.is_ping_pong {
                    side.extend_from_within(back.clone());
                    side[turn..].reverse();
                }
            }
        }
        let loop_start = looped.map(|looped| looped.range.start);
        let peaks = block_peaks(&sides);
        let loop_peaks = loop_start.map_or(&[][..], |start| &peaks[start / BLOCK..]);
        let loop_peak = loop_peaks.iter().copied().max().unwrap_or(0);
        Self { sides, loop_start, turn, peaks, loop_peak }
    }

    pub fn sides(&self) -> &[Vec<i16>] {
        &self.sides
    }

    pub fn len(&self) -> usize {
        self.sides.first().map_or(0, Vec::len)
    }

    pub fn loop_start(&self) -> Option<usize> {
        self.loop_start
    }

    /// The length without any way back.
    pub fn forward_len(&self) -> usize {
        self.turn
    }

    /// Brings a position back into the loop. `None` if the wave has run out there.
    pub fn wrap(&self, position: f64) -> Option<f64> {
        let end = self.len() as f64;
        if position < end {
            return Some(position);
        }
        let start = self.loop_start? as f64;
        Some(start + (position - start) % (end - start))
    }

    /// The place in the file's sample that a position stands for.
    pub fn unfold(&self, position: f64) -> f64 {
        position.min(2.0 * self.turn as f64 - position)
    }

    /// At least the largest sample between two positions, as a share of full scale.
    pub fn peak(&self, from: f64, to: f64) -> f32 {
        let last = (to as usize / BLOCK).saturating_add(1).min(self.peaks.len());
        let first = (from as usize / BLOCK).min(last);
        let mut peak = self.peaks[first..last].iter().copied().max().unwrap_or(0);
        if to >= self.len() as f64 {
            peak = peak.max(self.loop_peak);
        }
        f32::from(peak) / 32768.0
    }
}

fn block_peaks(sides: &[Vec<i16>]) -> Vec<u16> {
    let mut peaks = vec![0; sides.first().map_or(0, Vec::len).div_ceil(BLOCK)];
    for side in sides {
        for (peak, block) in peaks.iter_mut().zip(side.chunks(BLOCK)) {
            *peak = block.iter().map(|sample| sample.unsigned_abs()).fold(*peak, u16::max);
        }
    }
    peaks
}

/// What is wrong with a sample. It is reported only if the song plays it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Defect {
    /// It is an FM patch, with no wave.
    AdLib,
    /// The file ends part-way through it.
    Short,
    /// The file ends before it.
    Missing,
}

#[derive(Clone, Debug, Default)]
pub struct Sample {
    pub name: String,
    pub wave: Wave,
    /// Played in place of `wave` while the key is held.
    pub sustain_wave: Option<Wave>,
    pub is_16_bit: bool,
    /// The pitch of its own rate above the module's middle rate.
    pub tuning: f64,
    /// The part of `tuning` that a finetune command replaces.
    pub finetune: f64,
    pub volume: i32,
    /// The share of full volume that it lacks, whatever the note's volume.
    pub attenuation: f64,
    pub pan: Option<i32>,
    pub vibrato: AutoVibrato,
    pub defect: Option<Defect>,
}

impl Sample {
    /// The wave to play, by whether the key is held.
    pub fn wave(&self, sustained: bool) -> &Wave {
        self.sustain_wave.as_ref().filter(|_| sustained).unwrap_or(&self.wave)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wave(range: Range<usize>, is_ping_pong: bool, turns_early: bool) -> Wave {
        let pcm = Pcm { sides: vec![vec![0, 1, 2, 3, 4]], is_16_bit: true };
        Wave::new(&pcm, Some(Loop { range, is_ping_pong, turns_early }))
    }

    #[test]
    fn a_ping_pong_loop_is_written_out() {
        assert_eq!(wave(1..4, true, false).sides(), [[0, 1, 2, 3, 3, 2, 1]]);
        assert_eq!(wave(1..4, true, true).sides(), [[0, 1, 2, 3, 2, 1]]);
        assert_eq!(wave(1..4, true, false).unfold(6.0), 2.0);
    }

    #[test]
    fn a_loop_is_cut_to_the_data_or_dropped() {
        assert_eq!(wave(3..99, false, false).wrap(6.5), Some(4.5));
        assert_eq!(wave(5..99, false, false).wrap(5.0), None);
    }
}
