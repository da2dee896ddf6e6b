//! A tick's work on the voices, as one short pass for each thing that moves.

use super::envelope::Phase;
use super::hardware::{Amplitude, Hardware, Waveform};
use super::lfo::target;
use super::pitch;
use super::set::Set;
use super::tables::QUIETEST;
use super::voices::Voices;
use crate::Channel;

impl Voices {
    /// Writes what the last update changed for the voices in `filter`.
    #[inline(never)]
    pub fn write(&mut self, filter: Set, hardware: &impl Hardware) {
        let starting = self.sets.to_start.extract(filter);
        let stopping = self.to_stop.extract(filter) - starting;
        let leaving = self.sets.to_leave_loop.extract(filter) - starting;
        if !(starting | stopping | leaving).is_empty() {
            self.write_notes(starting, stopping, leaving, hardware);
        }
        let playing = self.sets.active - starting;
        let output = |channel: usize| &self.voices[channel & 15].output;
        for channel in self.unwritten.level.extract(filter) & playing {
            hardware.set_amplitude(Channel::new(channel), output(channel).amplitude);
        }
        for channel in self.unwritten.pitch.extract(filter) & playing {
            hardware.set_period(Channel::new(channel), output(channel).period);
        }
        for channel in self.unwritten.pan.extract(filter) & playing {
            hardware.set_pan(Channel::new(channel), output(channel).pan);
        }
    }

    #[inline(never)]
    fn write_notes(&self, starting: Set, stopping: Set, leaving: Set, hardware: &impl Hardware) {
        for channel in stopping {
            hardware.stop(Channel::new(channel));
        }
        for channel in leaving {
            if let Waveform::Samples(samples) = self.voices[channel & 15].waveform {
                hardware.leave_loop(Channel::new(channel), samples.body_words);
            }
        }
        for channel in starting {
            let voice = &self.voices[channel & 15];
            hardware.load(Channel::new(channel), &voice.waveform, voice.output);
        }
        // A second pass, so that a chord begins together.
        for channel in starting {
            hardware.start(Channel::new(channel));
        }
    }

    /// Moves the voices in `filter` on by a tick and works out their outputs.
    #[inline(never)]
    pub fn update(&mut self, filter: Set, hardware: &impl Hardware) {
        let mut ran_out = Set::EMPTY;
        for channel in (self.sets.one_shot & filter) - self.sets.to_start {
            if !hardware.is_busy(Channel::new(channel)) {
                ran_out |= Set::of(channel);
            }
        }
        if !ran_out.is_empty() {
            self.cut(ran_out);
        }
        if self.sets.shaped.meets(filter) {
            self.advance_shapes(filter, hardware);
        }
        if self.sets.wobbling.meets(filter) {
            self.advance_lfos(filter);
        }
        if self.sets.sweeping.meets(filter) {
            self.advance_sweeps(filter);
        }
        if (self.due.level | self.sets.enveloping).meets(filter) {
            self.update_levels(filter);
        }
        if self.due.pitch.meets(filter) {
            self.update_periods(filter);
        }
        if self.due.pan.meets(filter) {
            self.update_pans(filter);
        }
    }

    #[inline(never)]
    fn advance_lfos(&mut self, filter: Set) {
        let mut due = self.due;
        for channel in self.sets.wobbling & filter {
            let voice = &mut self.voices[channel & 15];
            let value = voice.lfo.advance();
            if voice.lfo.settings.target == target::PITCH {
                voice.pitch.lfo = (value >> 8) as i16;
                due.pitch |= Set::of(channel);
            } else if voice.lfo.settings.target == target::VOLUME {
                voice.level.lfo = ((value * 60) >> 14) as i16;
                due.level |= Set::of(channel);
            } else {
                voice.pan.lfo = (value >> 8) as i16;
                due.pan |= Set::of(channel);
            }
        }
        self.due = due;
    }

    #[inline(never)]
    fn advance_sweeps(&mut self, filter: Set) {
        self.due.pitch |= self.sets.sweeping & filter;
        for channel in self.sets.sweeping & filter {
            let voice = &mut self.voices[channel & 15];
            voice.pitch.extra = voice.sweep.pitch() as i16;
            if voice.pitch.extra == 0 {
                self.sets.sweeping -= Set::of(channel);
            } else if !self.sets.step_swept.has(channel) {
                voice.sweep.advance();
            }
        }
    }

    #[inline(never)]
    fn update_levels(&mut self, filter: Set) {
        let (mut changed, mut faded) = (Set::EMPTY, Set::EMPTY);
        let shaped = self.sets.shaped;
        let due = self.due.level.extract(filter) | (self.sets.enveloping & filter);
        for channel in due & self.sets.active {
            let this = Set::of(channel);
            let voice = &mut self.voices[channel & 15];
            voice.envelope.advance();
            let level = voice.level.sum() + voice.envelope.level().to_num::<i32>();
            match voice.envelope.phase() {
                Phase::Sustain => self.sets.enveloping -= this,
                Phase::Release if level <= QUIETEST => faded |= this,
                _ => {}
            }
            let mut amplitude = Amplitude::from_level(level);
            if shaped.meets(this) {
                let loudness = (amplitude.loudness() * u32::from(voice.gain)) >> 12;
                amplitude = Amplitude::from_loudness(loudness);
            }
            self.ranks[channel & 15].set_loudness(amplitude.loudness());
            if amplitude != voice.output.amplitude {
                voice.output.amplitude = amplitude;
                changed |= this;
            }
        }
        self.unwritten.level |= changed;
        if !faded.is_empty() {
            self.cut(faded);
        }
    }

    #[inline(never)]
    fn update_periods(&mut self, filter: Set) {
        let mut changed = Set::EMPTY;
        for channel in self.due.pitch.extract(filter) {
            let voice = &mut self.voices[channel & 15];
            let period = pitch::period(voice.base_period, voice.pitch.sum()) & voice.period_mask;
            if period != voice.output.period {
                voice.output.period = period;
                changed |= Set::of(channel);
            }
        }
        self.unwritten.pitch |= changed;
    }

    #[inline(never)]
    fn update_pans(&mut self, filter: Set) {
        let due = self.due.pan.extract(filter);
        for channel in due {
            let voice = &mut self.voices[channel & 15];
            voice.output.pan = voice.pan.sum().clamp(0, 127) as u8;
        }
        self.unwritten.pan |= due;
    }
}
