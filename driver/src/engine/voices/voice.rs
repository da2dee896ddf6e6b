//! One voice's level, pitch and pan.

use super::envelope::Envelope;
use super::lfo::{Lfo, LfoSettings, LfoTarget};
use super::mix::Mix;
use super::note::Note;
use super::patch::Patch;
use crate::engine::math::{SEMITONE, period, squared_level};
use crate::units::{Key, Velocity};

/// Changes one term of a running sum, and says whether that was a change.
#[inline(always)]
fn replace_term(sum: &mut i32, term: &mut i16, value: i16) -> bool {
    let change = i32::from(value) - i32::from(*term);
    if change != 0 {
        *sum = sum.wrapping_add(change);
        *term = value;
    }
    change != 0
}

/// Level, pitch and pan are running sums, since their terms each change on their own schedule.
/// A method that replaces a term says whether the sum changed.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Voice {
    /// Without the envelope.
    level: i32,
    pitch: i32,
    pan: i32,
    envelope: Envelope,
    mix: Mix,
    lfo: Lfo,
    /// In the sum that the LFO moves.
    lfo_term: i16,
    sweep_term: i16,
    velocity_term: i16,
    /// From an extended instrument's envelope and modulators, in 4096ths.
    gain: u16,
    base_period: u16,
    ignored_period_bits: u8,
    key: Key,
}

const _: () = assert!(size_of::<Voice>().is_power_of_two(), "finding a voice takes one shift");

impl Voice {
    pub const UNUSED: Self = Self {
        level: 0,
        pitch: 0,
        pan: 0,
        envelope: Envelope::GATE,
        mix: Mix::NEUTRAL,
        lfo: Lfo::new(0),
        lfo_term: 0,
        sweep_term: 0,
        velocity_term: 0,
        gain: 0,
        base_period: 0,
        ignored_period_bits: 0,
        key: Key::MIN,
    };

    /// Note-on, at tick `now`.
    #[inline(always)]
    pub fn start(&mut self, patch: &Patch, note: &Note, now: u32) {
        let tone = patch.tone();
        let mix = &note.mix;
        self.envelope = *patch.envelope();
        self.base_period = patch.base_period();
        self.ignored_period_bits = patch.ignored_period_bits();
        self.lfo = Lfo::new(now);
        self.lfo_term = 0;
        self.sweep_term = 0;
        self.key = note.origin.key;
        self.velocity_term = squared_level(note.velocity.get());
        self.level = i32::from(self.velocity_term) + i32::from(mix.level) + i32::from(mix.fader);
        let semitones = i32::from(self.key.get()) - i32::from(tone.original_key);
        self.pitch = SEMITONE * semitones + i32::from(mix.pitch);
        self.pan = i32::from(tone.pan) + i32::from(mix.pan);
        self.mix = *mix;
    }

    /// With the envelope, in tenths of a decibel.
    #[inline(always)]
    pub fn level(&self) -> i32 {
        self.level.wrapping_add(self.envelope.level().to_num())
    }

    #[inline(always)]
    pub fn level_without_envelope(&self) -> i32 {
        self.level
    }

    #[inline(always)]
    pub fn period(&self) -> u16 {
        period(self.base_period, self.pitch) & !u16::from(self.ignored_period_bits)
    }

    /// 0 is left, 127 right.
    #[inline(always)]
    pub fn pan(&self) -> u8 {
        self.pan.clamp(0, 127) as u8
    }

    /// The sum that [`Self::pan`] limits.
    #[inline(always)]
    pub fn pan_sum(&self) -> i32 {
        self.pan
    }

    #[inline(always)]
    pub fn key(&self) -> Key {
        self.key
    }

    #[inline(always)]
    pub fn envelope(&mut self) -> &mut Envelope {
        &mut self.envelope
    }

    /// In 4096ths. It counts only for a voice of an extended instrument.
    #[inline(always)]
    pub fn gain(&self) -> u16 {
        self.gain
    }

    #[inline(always)]
    pub fn set_gain(&mut self, gain: u16) -> bool {
        core::mem::replace(&mut self.gain, gain) != gain
    }

    /// Moves to another key, as a tied note does. The pitch goes with it if it `follows_key`.
    #[inline(always)]
    pub fn set_key(&mut self, key: Key, follows_key: bool) {
        if follows_key {
            self.pitch += SEMITONE * (i32::from(key.get()) - i32::from(self.key.get()));
        }
        self.key = key;
    }

    #[inline(always)]
    pub fn set_velocity(&mut self, velocity: Velocity) {
        replace_term(&mut self.level, &mut self.velocity_term, squared_level(velocity.get()));
    }

    /// Adds to the level for the rest of the note.
    #[inline(always)]
    pub fn add_level(&mut self, level: i32) {
        self.level += level;
    }

    /// Adds to the pitch for the rest of the note.
    #[inline(always)]
    pub fn add_pitch(&mut self, pitch: i32) {
        self.pitch += pitch;
    }

    /// Replaces a term of the pitch that the caller keeps.
    #[inline(always)]
    pub fn replace_pitch_term(&mut self, term: &mut i16, pitch: i16) -> bool {
        replace_term(&mut self.pitch, term, pitch)
    }

    /// Replaces a term of the pan that the caller keeps.
    #[inline(always)]
    pub fn replace_pan_term(&mut self, term: &mut i16, pan: i16) -> bool {
        replace_term(&mut self.pan, term, pan)
    }

    #[inline(always)]
    pub fn follow_fader(&mut self, mix: &Mix) -> bool {
        replace_term(&mut self.level, &mut self.mix.fader, mix.fader)
    }

    #[inline(always)]
    pub fn follow_level(&mut self, mix: &Mix) -> bool {
        replace_term(&mut self.level, &mut self.mix.level, mix.level)
    }

    #[inline(always)]
    pub fn follow_pitch(&mut self, mix: &Mix) -> bool {
        replace_term(&mut self.pitch, &mut self.mix.pitch, mix.pitch)
    }

    #[inline(always)]
    pub fn follow_pan(&mut self, mix: &Mix) -> bool {
        replace_term(&mut self.pan, &mut self.mix.pan, mix.pan)
    }

    #[inline(always)]
    pub fn set_sweep_term(&mut self, pitch: i16) {
        replace_term(&mut self.pitch, &mut self.sweep_term, pitch);
    }

    #[inline(always)]
    pub fn lfo_settings(&self) -> &LfoSettings {
        &self.mix.lfo
    }

    /// Turns off the LFO of a voice that has yet to have a tick.
    #[inline(always)]
    pub fn start_without_lfo(&mut self) {
        self.mix.lfo.swing = 0;
    }

    /// Gives the LFO other settings at tick `now`, and takes its old term out of its sum.
    #[inline(always)]
    pub fn set_lfo_settings(&mut self, settings: LfoSettings, now: u32) -> bool {
        let changed = self.set_lfo_term(0);
        self.lfo.catch_up(&self.mix.lfo, now);
        self.mix.lfo = settings;
        changed
    }

    /// Spends a tick of the LFO's delay, if any is left, and says whether it did.
    #[inline(always)]
    pub fn wait_for_lfo(&mut self) -> bool {
        self.lfo.wait(&self.mix.lfo)
    }

    /// One tick of an LFO whose delay is over.
    #[inline(always)]
    pub fn advance_lfo(&mut self) -> bool {
        let value = self.lfo.advance(&self.mix.lfo);
        let term = match self.mix.lfo.target {
            LfoTarget::Pitch | LfoTarget::Pan => value >> 8,
            // At a range of 1, full depth is 6 dB.
            LfoTarget::Volume => (value * 60) >> 14,
        };
        self.set_lfo_term(term as i16)
    }

    /// As [`Self::advance_lfo`], for one that is known to move the pitch.
    #[inline(always)]
    pub fn advance_vibrato(&mut self) -> bool {
        let value = self.lfo.advance(&self.mix.lfo);
        replace_term(&mut self.pitch, &mut self.lfo_term, (value >> 8) as i16)
    }

    #[inline(always)]
    fn set_lfo_term(&mut self, term: i16) -> bool {
        let sum = match self.mix.lfo.target {
            LfoTarget::Pitch => &mut self.pitch,
            LfoTarget::Volume => &mut self.level,
            LfoTarget::Pan => &mut self.pan,
        };
        replace_term(sum, &mut self.lfo_term, term)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::io::Slot;

    fn started(mix: Mix) -> Voice {
        let mut voice = Voice::UNUSED;
        voice.start(&Patch::SILENT, &Note { mix, ..Note::new(Slot::new(0), 0) }, 0);
        voice
    }

    #[test]
    fn following_a_mix_gives_what_starting_with_it_gives() {
        let mix = Mix { level: -50, fader: -20, pitch: 768, pan: -30, lfo: LfoSettings::OFF };
        let expected = started(mix);
        let mut voice = started(Mix { level: i16::MIN, pitch: -5, ..Mix::NEUTRAL });
        assert!(voice.follow_level(&mix) && voice.follow_fader(&mix));
        assert!(voice.follow_pitch(&mix) && voice.follow_pan(&mix));
        assert!(!voice.follow_pitch(&mix));
        assert_eq!(voice.level(), expected.level());
        assert_eq!(voice.period(), expected.period());
        assert_eq!(voice.pan(), 34);
    }

    #[test]
    fn an_lfo_that_changes_its_target_leaves_nothing_behind() {
        let vibrato = LfoSettings { swing: 500, speed: 16, ..LfoSettings::OFF };
        let mut voice = started(Mix { lfo: vibrato, ..Mix::NEUTRAL });
        let at_rest = voice.period();
        voice.advance_vibrato();
        voice.advance_vibrato();
        assert_ne!(voice.period(), at_rest);
        assert!(voice.set_lfo_settings(LfoSettings { target: LfoTarget::Pan, ..vibrato }, 2));
        assert_eq!(voice.period(), at_rest);
    }
}
