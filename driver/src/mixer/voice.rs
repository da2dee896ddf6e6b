//! What the mixer keeps for one software voice: its place in its wave, and its filter.

use super::cost::voice_cycles;
use super::loops::{BlockLength, FilterKind, LONGEST_DELAY, Pass, UNIT_GAIN, Workspace};
use super::loops::{copy_words, mix};
use super::playhead::{Playhead, Wave};
use super::rings::History;
use super::tuning::Tuning;
use crate::engine::{Amplitude, FilterSettings, Samples, divide};
use crate::format::wave::Coding;
use crate::hint::rarely;

/// A loudness that leaves samples as they are.
const FULL_LOUDNESS: u32 = 2048;
/// How much further back than its delay a comb remembers, so that the delay can grow.
const SPARE_HISTORY: usize = 4;

/// How far a note has got, for judging how audible it is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Unheard,
    Rising,
    Fallen,
}

/// The alignment pads it to 64 bytes, so that finding a voice takes one shift.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub struct Voice {
    pass: Pass,
    playhead: Playhead,
    /// What the filter was last tuned to.
    filter: Option<FilterSettings>,
    /// The filter's own gain, of [`UNIT_GAIN`].
    filter_gain: u16,
    amplitude: Amplitude,
    /// The amplitude as the hardware would apply it, of [`FULL_LOUDNESS`].
    loudness: u16,
    cycles: u16,
    /// How many outputs at the end of its history are this note's.
    history_len: u8,
    progress: Progress,
    /// Its filter has moved, and so may again in any tick.
    is_swept: bool,
}

impl Voice {
    pub const UNUSED: Self = Self::at_start(Coding::Pcm8);

    /// Silent and unfiltered, until it is given its settings.
    #[inline(always)]
    pub const fn at_start(coding: Coding) -> Self {
        Self {
            pass: Pass::SILENT,
            playhead: Playhead::at_start(coding),
            filter: None,
            filter_gain: UNIT_GAIN as u16,
            amplitude: Amplitude::SILENT,
            loudness: 0,
            cycles: 0,
            history_len: 0,
            progress: Progress::Unheard,
            is_swept: false,
        }
    }

    /// What it costs in a tick, as of the last [`Self::estimate_cycles`].
    #[inline(always)]
    pub fn cycles(&self) -> u32 {
        self.cycles.into()
    }

    #[inline(always)]
    pub fn estimate_cycles(&mut self, samples: &Samples) {
        self.cycles = voice_cycles(&self.pass, self.is_swept, self.playhead.step(), samples);
    }

    #[inline(always)]
    pub fn is_filtered(&self) -> bool {
        self.filter.is_some()
    }

    #[inline(always)]
    pub fn words_played(&self) -> u32 {
        self.playhead.words_played()
    }

    /// Whether it has yet to make a sound.
    #[inline(always)]
    pub fn is_unheard(&self) -> bool {
        self.progress == Progress::Unheard
    }

    /// Whether it is past its loudest.
    #[inline(always)]
    pub fn has_fallen(&self) -> bool {
        self.progress == Progress::Fallen
    }

    #[inline(always)]
    pub fn set_period(&mut self, period: u16) {
        if period != self.playhead.period() {
            self.playhead.set_period(period);
        }
    }

    /// 0 is left, 127 right.
    #[inline(always)]
    pub fn set_pan(&mut self, pan: u8) {
        self.pass.pan = as_hardware_counts(pan) as i32 - 64;
    }

    #[inline(always)]
    pub fn set_filter(&mut self, settings: FilterSettings) {
        if self.filter == Some(settings) {
            return;
        }
        self.is_swept = self.is_filtered();
        self.filter = Some(settings);
        let Tuning { kind, gain, a, b, delay } = Tuning::of(settings);
        let recursion = &mut self.pass.recursion;
        if kind == FilterKind::OnePole {
            // Its resonance may just have ended, and without one the loop has less headroom.
            recursion.output = recursion.output.clamp(-(1 << 23), (1 << 23) - 1);
            self.history_len = 0;
        }
        recursion.a = a;
        recursion.b = b;
        self.pass.kind = kind;
        self.pass.delay = delay;
        self.filter_gain = gain;
        self.update_gain();
    }

    #[inline(always)]
    fn update_gain(&mut self) {
        self.pass.gain =
            (u32::from(self.filter_gain) * u32::from(self.loudness) / FULL_LOUDNESS) as i32;
    }

    /// It must come before each [`Self::mix`].
    #[inline(always)]
    pub fn set_amplitude(&mut self, amplitude: Amplitude, history: &mut History) {
        if amplitude != self.amplitude {
            self.change_amplitude(amplitude, history);
        }
    }

    #[inline(never)]
    fn change_amplitude(&mut self, amplitude: Amplitude, history: &mut History) {
        let before = u32::from(self.loudness);
        let loudness = as_hardware_counts(amplitude.multiplier()) << 4 >> amplitude.shift();
        self.amplitude = amplitude;
        self.loudness = loudness as u16;
        self.update_gain();
        if loudness < before {
            self.progress = Progress::Fallen;
        } else if self.is_unheard() {
            self.progress = Progress::Rising;
        }
        if loudness < before - before / 8 && self.is_filtered() {
            rarely();
            self.damp_ringing(divide(loudness << 8, before).quotient as i32, history);
        }
    }

    /// The gain comes before the filter, where it is cheapest. After a sudden fall, a resonance
    /// would ring on at the old level and click when the note ends. This scales it, in 256ths.
    #[inline(always)]
    fn damp_ringing(&mut self, factor: i32, history: &mut History) {
        let scale = |signal: i32| ((i64::from(signal) * i64::from(factor)) >> 8) as i32;
        let recursion = &mut self.pass.recursion;
        recursion.output = scale(recursion.output);
        recursion.slope = scale(recursion.slope);
        for output in history.iter_mut().rev().take(self.history_len.into()) {
            *output = scale(*output as i32) as u32;
        }
    }

    /// Adds a block to the sums, and says whether the wave goes on.
    #[inline(always)]
    pub fn mix(
        &mut self,
        wave: Wave,
        length: BlockLength,
        workspace: &mut Workspace,
        history: &mut History,
    ) -> bool {
        if self.loudness != 0 {
            let feed = self.playhead.fetch(wave, length, &mut workspace.source);
            if self.pass.kind == FilterKind::Comb {
                self.recall_history(history, workspace);
                mix(workspace, length, feed, &mut self.pass);
                self.keep_history(history, workspace, length);
            } else {
                mix(workspace, length, feed, &mut self.pass);
            }
        }
        self.playhead.advance(wave, length)
    }

    /// Puts the comb's past outputs before the block's in the delay line.
    #[inline(never)]
    fn recall_history(&self, history: &History, workspace: &mut Workspace) {
        let needed = LONGEST_DELAY.saturating_sub(self.pass.delay.into());
        let kept = LONGEST_DELAY.saturating_sub(self.history_len.into()).max(needed);
        if kept > needed {
            workspace.delay_line[needed..kept].fill(0);
        }
        copy_words(&mut workspace.delay_line[kept..], &history[kept..]);
    }

    #[inline(never)]
    fn keep_history(&mut self, history: &mut History, workspace: &Workspace, length: BlockLength) {
        let len = (usize::from(self.pass.delay) + SPARE_HISTORY).min(LONGEST_DELAY);
        let first = LONGEST_DELAY - len;
        let latest = workspace.delay_line.get(first + length.frames()..).unwrap_or(&[]);
        copy_words(&mut history[first..], latest);
        self.history_len = len as u8;
    }
}

/// A channel takes a volume or a pan of 127 as 128.
#[inline(always)]
fn as_hardware_counts(value: u8) -> u32 {
    u32::from(value) + (u32::from(value) + 1) / 128
}
