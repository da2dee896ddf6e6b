//! A tick's work on the voices, as one short pass for each thing that moves.

use super::envelope::Phase;
use super::hardware::{Amplitude, Hardware, Waveform};
use super::lfo::target;
use super::pitch;
use super::set::Set;
use super::tables::QUIETEST;
use super::voice::{Voice, replace_term};
use super::voices::Voices;
use crate::Channel;

impl Voice {
    /// Says whether the period has changed.
    #[inline(always)]
    fn retune(&mut self) -> bool {
        let period = pitch::period(self.base_period, self.pitch) & self.period_mask;
        core::mem::replace(&mut self.output.period, period) != period
    }
}

impl Voices {
    /// Writes what the last update changed for the voices in `filter`.
    #[inline(never)]
    pub fn write(&mut self, filter: Set, hardware: &impl Hardware) {
        let mut playing = self.sets.active & filter;
        if (self.sets.to_start | self.to_stop | self.sets.to_leave_loop).meets(filter) {
            playing -= self.write_notes(filter, hardware);
        }
        let unwritten = &mut self.unwritten;
        (unwritten.level.extract(filter) & playing).visit(&mut self.voices, |channel, _, voice| {
            hardware.set_amplitude(channel, voice.output.amplitude);
        });
        (unwritten.pitch.extract(filter) & playing).visit(&mut self.voices, |channel, _, voice| {
            hardware.set_period(channel, voice.output.period);
        });
        for channel in unwritten.pan.extract(filter) & playing {
            hardware.set_pan(Channel::new(channel), self.voices[channel & 15].output.pan);
        }
    }

    /// Returns the voices that it started.
    #[inline(never)]
    fn write_notes(&mut self, filter: Set, hardware: &impl Hardware) -> Set {
        let starting = self.sets.to_start.extract(filter);
        for channel in self.to_stop.extract(filter) - starting {
            hardware.stop(Channel::new(channel));
        }
        for channel in self.sets.to_leave_loop.extract(filter) - starting {
            if let Waveform::Samples(samples) = self.voices[channel & 15].waveform {
                hardware.leave_loop(Channel::new(channel), samples.body_words);
            }
        }
        starting.visit(&mut self.voices, |channel, _, voice| {
            hardware.load(channel, &voice.waveform, voice.output)
        });
        // A second pass, so that a chord begins together.
        starting.visit(&mut self.voices, |channel, _, _| hardware.start(channel));
        starting
    }

    /// Moves the voices in `filter` on by a tick and works out their outputs.
    #[inline(never)]
    pub fn update(&mut self, filter: Set, hardware: &impl Hardware) {
        let mut ran_out = Set::EMPTY;
        for channel in (self.sets.one_shot & filter) - self.sets.to_start {
            ran_out.add_if(!hardware.is_busy(Channel::new(channel)), Set::of(channel));
        }
        if !ran_out.is_empty() {
            self.cut(ran_out);
        }
        if self.sets.shaped.meets(filter) {
            self.advance_shapes(filter, hardware);
        }
        if self.sets.sweeping.meets(filter) {
            self.advance_sweeps(filter);
        }
        if self.sets.wobbling.meets(filter) {
            self.advance_lfos(filter);
        }
        if (self.due.level | self.sets.enveloping).meets(filter) {
            self.update_levels(filter);
        }
        if (self.due.pitch | self.due.pan).meets(filter) {
            self.update_periods_and_pans(filter);
        }
    }

    /// Vibrato is common enough to have a pass of its own, which goes all the way to the period.
    #[inline(never)]
    fn advance_lfos(&mut self, filter: Set) {
        let (mut retuned, mut others) = (Set::EMPTY, Set::EMPTY);
        (self.sets.wobbling & filter).visit(&mut self.voices, |_, this, voice| {
            if voice.mix.lfo.target != target::PITCH {
                others |= this;
            } else if let Some(value) = voice.lfo.advance(&voice.mix.lfo)
                && replace_term(&mut voice.pitch, &mut voice.wobble, (value >> 8) as i16)
            {
                voice.retune();
                retuned |= this;
            }
        });
        self.unwritten.pitch |= retuned;
        if !others.is_empty() {
            self.advance_other_lfos(others);
        }
    }

    #[inline(never)]
    fn advance_other_lfos(&mut self, voices: Set) {
        for channel in voices {
            let (this, voice) = (Set::of(channel), &mut self.voices[channel & 15]);
            let Some(value) = voice.lfo.advance(&voice.mix.lfo) else { continue };
            if voice.mix.lfo.target == target::VOLUME {
                self.due.level.add_if(
                    replace_term(&mut voice.level, &mut voice.wobble, ((value * 60) >> 14) as i16),
                    this,
                );
            } else {
                self.due.pan.add_if(
                    replace_term(&mut voice.pan, &mut voice.wobble, (value >> 8) as i16),
                    this,
                );
            }
        }
    }

    #[inline(never)]
    fn advance_sweeps(&mut self, filter: Set) {
        self.due.pitch |= self.sets.sweeping & filter;
        for channel in self.sets.sweeping & filter {
            let voice = &mut self.voices[channel & 15];
            replace_term(&mut voice.pitch, &mut voice.glide, voice.sweep.pitch() as i16);
            if voice.glide == 0 {
                self.sets.sweeping -= Set::of(channel);
            } else if !self.sets.step_swept.has(channel) {
                voice.sweep.advance();
            }
        }
    }

    #[inline(never)]
    fn update_levels(&mut self, filter: Set) {
        let (mut changed, mut faded, mut resting) = (Set::EMPTY, Set::EMPTY, Set::EMPTY);
        let shaped = self.sets.shaped;
        let due = self.due.level.extract(filter) | (self.sets.enveloping & filter);
        (due & self.sets.active).visit(&mut self.voices, |_, this, voice| {
            voice.envelope.advance();
            let level = voice.level.wrapping_add(voice.envelope.level().to_num());
            resting.add_if(voice.envelope.phase() == Phase::Sustain, this);
            faded.add_if(level <= QUIETEST && voice.envelope.phase() == Phase::Release, this);
            let mut amplitude = Amplitude::from_level(level);
            if shaped.meets(this) {
                amplitude =
                    Amplitude::from_loudness((amplitude.loudness() * u32::from(voice.gain)) >> 12);
            }
            if amplitude != voice.output.amplitude {
                voice.output.amplitude = amplitude;
                voice.rank.set_loudness(amplitude.loudness());
                changed |= this;
            }
        });
        self.sets.enveloping -= resting;
        self.unwritten.level |= changed;
        if !faded.is_empty() {
            self.cut(faded);
        }
    }

    #[inline(never)]
    fn update_periods_and_pans(&mut self, filter: Set) {
        let (pitches, pans, mut retuned) =
            (self.due.pitch.extract(filter), self.due.pan.extract(filter), Set::EMPTY);
        (pitches | pans).visit(&mut self.voices, |_, this, voice| {
            retuned.add_if(voice.retune(), this);
            voice.output.pan = voice.pan.clamp(0, 127) as u8;
        });
        self.unwritten.pitch |= retuned;
        self.unwritten.pan |= pans;
    }
}
