//! A tick's work on the voices, as one short pass for each thing that moves.

use super::envelope::Phase;
use super::hardware::{Amplitude, Hardware, Output, Waveform};
use super::lfo::target;
use super::pitch;
use super::set::{Set, each_channel};
use super::voice::{Voice, replace_term};
use super::voices::{Outputs, Voices};
use crate::Channel;

impl Voice {
    #[inline(always)]
    fn period(&self) -> u16 {
        pitch::period(self.base_period, self.pitch) & self.period_mask
    }

    #[inline(always)]
    fn bounded_pan(&self) -> u8 {
        self.pan.clamp(0, 127) as u8
    }
}

impl Outputs {
    #[inline(never)]
    fn write_amplitudes(&self, voices: Set, hardware: &impl Hardware) {
        each_channel!(|channel| if voices.has(channel) {
            hardware.set_amplitude(Channel::new(channel), self.amplitudes[channel]);
        });
    }

    #[inline(never)]
    fn write_periods(&self, voices: Set, hardware: &impl Hardware) {
        each_channel!(|channel| if voices.has(channel) {
            hardware.set_period(Channel::new(channel), self.periods[channel]);
        });
    }
}

impl Voices {
    /// Writes what the last update changed for the voices in `filter`.
    #[inline(never)]
    pub fn write(&mut self, filter: Set, hardware: &impl Hardware) {
        self.write_inline(filter, hardware);
    }

    /// For the tick, where the filter is known and falls away.
    #[inline(always)]
    pub fn write_inline(&mut self, filter: Set, hardware: &impl Hardware) {
        if (self.sets.to_start | self.to_stop | self.sets.to_leave_loop | self.unwritten.pan)
            .meets(filter)
        {
            self.write_notes(filter, hardware);
        }
        if self.unwritten.level.meets(filter) {
            self.outputs.write_amplitudes(self.unwritten.level.extract(filter), hardware);
        }
        if self.unwritten.pitch.meets(filter) {
            self.outputs.write_periods(self.unwritten.pitch.extract(filter), hardware);
        }
    }

    /// Stops, starts and pans, which most ticks have none of.
    #[inline(never)]
    fn write_notes(&mut self, filter: Set, hardware: &impl Hardware) {
        let starting = self.sets.to_start.extract(filter);
        for channel in self.to_stop.extract(filter) - starting {
            hardware.stop(Channel::new(channel));
        }
        for channel in self.sets.to_leave_loop.extract(filter) - starting {
            if let Waveform::Samples(samples) = self.voices[channel & 15].waveform {
                hardware.leave_loop(Channel::new(channel), samples.body_words);
            }
        }
        // Period and pan wait until now, which spares the busy tick that struck the notes.
        starting.visit(&mut self.voices, |channel, _, voice| {
            let output = Output {
                amplitude: self.outputs.amplitudes[channel.index()],
                period: voice.period(),
                pan: voice.bounded_pan(),
            };
            // Streams count their frames by it.
            self.outputs.periods[channel.index()] = output.period;
            hardware.load(channel, &voice.waveform, output)
        });
        // A second pass, so that a chord begins together.
        each_channel!(|channel| if starting.has(channel) {
            hardware.start(Channel::new(channel));
        });
        // A stopped channel may be the game's by now.
        let settled = starting | (filter - self.sets.active);
        self.unwritten.level -= settled;
        self.unwritten.pitch -= settled;
        for channel in self.unwritten.pan.extract(filter) - settled {
            hardware.set_pan(Channel::new(channel), self.outputs.pans[channel & 15]);
        }
    }

    /// Moves the voices in `filter` on by a tick and works out their outputs.
    #[inline(never)]
    pub fn update(&mut self, filter: Set, hardware: &impl Hardware) {
        self.update_inline(filter, hardware);
    }

    /// For the tick, where the filter is known and falls away.
    #[inline(always)]
    pub fn update_inline(&mut self, filter: Set, hardware: &impl Hardware) {
        let fresh = self.sets.to_start & filter;
        if !fresh.is_empty() {
            self.sets.enveloping |= fresh;
        }
        if (self.sets.one_shot | self.sets.shaped | self.sets.sweeping).meets(filter) {
            self.update_unusual(filter, hardware);
        }
        if self.sets.wobbling.meets(filter) {
            self.advance_lfos(filter);
        }
        let levels = (self.due.level | self.sets.enveloping) & filter;
        if !levels.is_empty() {
            self.due.level -= levels;
            let (levels, shaped) = (levels & self.sets.active, self.sets.shaped);
            if levels.meets(shaped) {
                self.update_levels::<true>(levels & shaped);
            }
            self.update_levels::<false>(levels - shaped);
        }
        if (self.due.pitch | self.due.pan).meets(filter) {
            self.update_periods_and_pans(filter);
        }
    }

    #[inline(never)]
    fn update_unusual(&mut self, filter: Set, hardware: &impl Hardware) {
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
    }

    /// Vibrato is common enough to have a pass of its own, which goes all the way to the period.
    #[inline(never)]
    fn advance_lfos(&mut self, filter: Set) {
        self.sets.vibrating &= self.sets.wobbling - self.sets.to_start;
        let (vibrating, mut retuned) = (self.sets.vibrating & filter, Set::EMPTY);
        vibrating.visit(&mut self.voices, |channel, this, voice| {
            let value = voice.lfo.advance(&voice.mix.lfo);
            if replace_term(&mut voice.pitch, &mut voice.wobble, (value >> 8) as i16) {
                self.outputs.periods[channel.index()] = voice.period();
                retuned |= this;
            }
        });
        self.unwritten.pitch |= retuned;
        let others = (self.sets.wobbling & filter) - vibrating;
        if !others.is_empty() {
            self.advance_other_lfos(others);
        }
    }

    #[inline(never)]
    fn advance_other_lfos(&mut self, voices: Set) {
        for channel in voices {
            let (this, voice) = (Set::of(channel), &mut self.voices[channel & 15]);
            if voice.lfo.wait(&voice.mix.lfo) {
                continue;
            }
            let value = voice.lfo.advance(&voice.mix.lfo);
            let (due, sum, term) = match voice.mix.lfo.target {
                target::PITCH => {
                    self.sets.vibrating |= this;
                    (&mut self.due.pitch, &mut voice.pitch, value >> 8)
                }
                target::VOLUME => (&mut self.due.level, &mut voice.level, (value * 60) >> 14),
                _ => (&mut self.due.pan, &mut voice.pan, value >> 8),
            };
            due.add_if(replace_term(sum, &mut voice.wobble, term as i16), this);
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

    /// Plain and `SHAPED` voices have a copy each, so that the plain ones pay nothing for a gain.
    #[inline(never)]
    fn update_levels<const SHAPED: bool>(&mut self, voices: Set) {
        let (mut faded, mut resting) = (Set::EMPTY, Set::EMPTY);
        voices.visit(&mut self.voices, |channel, _, voice| {
            let moves = !SHAPED || self.sets.enveloping.has(channel.index());
            if moves && voice.envelope.advance() {
                resting |= Set::of(channel.index());
            }
            let level = voice.level.wrapping_add(voice.envelope.level().to_num());
            let mut amplitude = Amplitude::above_quietest(level).unwrap_or_else(|| {
                let has_faded = level < 0 && voice.envelope.phase() == Phase::Release;
                faded.add_if(has_faded, Set::of(channel.index()));
                Amplitude::from_level(level)
            });
            if SHAPED {
                amplitude =
                    Amplitude::from_loudness((amplitude.loudness() * u32::from(voice.gain)) >> 12);
            }
            self.outputs.amplitudes[channel.index()] = amplitude;
        });
        self.sets.enveloping -= resting;
        // Writing a register again costs less than finding out whether it has changed.
        self.unwritten.level |= voices;
        self.ranks.outdated |= voices;
        if !faded.is_empty() {
            self.cut(faded);
        }
    }

    #[inline(never)]
    fn update_periods_and_pans(&mut self, filter: Set) {
        let periods = self.due.pitch.extract(filter) - self.sets.to_start;
        periods.visit(&mut self.voices, |channel, _, voice| {
            self.outputs.periods[channel.index()] = voice.period();
        });
        self.unwritten.pitch |= periods & self.sets.active;
        let pans = self.due.pan.extract(filter) - self.sets.to_start;
        pans.visit(&mut self.voices, |channel, _, voice| {
            self.outputs.pans[channel.index()] = voice.bounded_pan();
        });
        self.unwritten.pan |= pans;
    }
}
