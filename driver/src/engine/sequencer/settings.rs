//! What a track's commands have set.

use crate::engine::math::squared_level;
use crate::engine::voices::{LfoSettings, LfoTarget};
use crate::format::bank::{Adsr, Tone};
use crate::format::sequence::op;

const BYTE_COMMANDS: usize = (op::MUTE - op::PAN + 1) as usize;
/// The four envelope values while none overrides the instrument's.
const NO_OVERRIDES: Adsr = Adsr { attack: 255, decay: 255, sustain: 255, release: 255 };

#[derive(Clone, Copy)]
#[repr(C, align(4))]
pub struct Settings {
    /// The operands of the one-byte commands from `pan` to `mute`, each as last given. Keeping them
    /// by their codes lets one store carry out any of them.
    operands: [u8; BYTE_COMMANDS],
    pub sweep_pitch: i16,
    pub mod_delay: u16,
}

impl Settings {
    pub const DEFAULT: Self = Self { operands: [0; _], sweep_pitch: 0, mod_delay: 0 }
        .with(op::PAN, Tone::CENTRE)
        .with(op::VOLUME, 127)
        .with(op::VOLUME2, 127)
        .with(op::BEND_RANGE, 2)
        .with(op::PRIORITY, 64)
        .with(op::NOTE_WAIT, 1)
        .with(op::PORTA, 60)
        .with(op::MOD_SPEED, 16)
        .with(op::MOD_RANGE, 1)
        .with(op::ATTACK, NO_OVERRIDES.attack)
        .with(op::DECAY, NO_OVERRIDES.decay)
        .with(op::SUSTAIN, NO_OVERRIDES.sustain)
        .with(op::RELEASE, NO_OVERRIDES.release);

    /// Whether a one-byte command only stores its operand, for the mix or for later notes to read.
    #[inline(always)]
    pub fn is_plain(code: u8) -> bool {
        const fn bit(code: u8) -> u32 {
            1 << (code % 32)
        }
        const ENVELOPE: u32 =
            bit(op::ATTACK) | bit(op::DECAY) | bit(op::SUSTAIN) | bit(op::RELEASE);
        const ARTICULATION: u32 =
            bit(op::TIE) | bit(op::PORTA) | bit(op::PORTA_SWITCH) | bit(op::MUTE);
        const OTHERS: u32 =
            bit(op::MAIN_VOLUME) | bit(op::PRIORITY) | bit(op::LOOP_START) | bit(op::PRINT_VAR);
        bit(code) & (ENVELOPE | ARTICULATION | OTHERS) == 0
    }

    const fn with(mut self, code: u8, value: u8) -> Self {
        self.operands[(code - op::PAN) as usize] = value;
        self
    }

    #[inline(always)]
    pub fn get(&self, code: u8) -> u8 {
        self.operands.get(usize::from(code.wrapping_sub(op::PAN))).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn is_on(&self, code: u8) -> bool {
        self.get(code) & 1 != 0
    }

    #[inline(always)]
    pub fn set(&mut self, code: u8, value: u8) {
        if let Some(operand) = self.operands.get_mut(usize::from(code.wrapping_sub(op::PAN))) {
            *operand = value;
        }
    }

    /// The envelope overrides, unless all four are off.
    #[inline(always)]
    pub fn envelope(&self) -> Option<Adsr> {
        // As one word, they take one load and one comparison.
        let values = [op::ATTACK, op::DECAY, op::SUSTAIN, op::RELEASE].map(|code| self.get(code));
        let word = u32::from_ne_bytes(values);
        (word != bytemuck::cast::<_, u32>(NO_OVERRIDES)).then(|| bytemuck::cast(word))
    }

    /// Whether a note needs no tie, sweep, mute or override of its envelope.
    #[inline(always)]
    pub fn are_simple(&self) -> bool {
        !self.is_on(op::TIE)
            && !self.is_on(op::PORTA_SWITCH)
            && self.get(op::MUTE) == 0
            && self.sweep_pitch == 0
            && self.envelope().is_none()
    }

    /// The track's two volumes together.
    #[inline(always)]
    pub fn level(&self) -> i32 {
        i32::from(squared_level(self.get(op::VOLUME)))
            + i32::from(squared_level(self.get(op::VOLUME2)))
    }

    /// The pitch bend. A bend of 128 is the whole range, which is in semitones.
    #[inline(always)]
    pub fn pitch(&self) -> i32 {
        (i32::from(self.get(op::PITCH_BEND) as i8) * i32::from(self.get(op::BEND_RANGE))) >> 1
    }

    /// From the centre.
    #[inline(always)]
    pub fn pan(&self) -> i32 {
        i32::from(self.get(op::PAN)) - i32::from(Tone::CENTRE)
    }

    #[inline(always)]
    pub fn lfo(&self) -> LfoSettings {
        let depth = u16::from(self.get(op::MOD_DEPTH));
        let target = LfoTarget::from_code(self.get(op::MOD_TYPE));
        LfoSettings {
            swing: if target.is_some() { depth * u16::from(self.get(op::MOD_RANGE)) } else { 0 },
            delay: self.mod_delay,
            speed: self.get(op::MOD_SPEED),
            target: target.unwrap_or(LfoTarget::Pan),
            wheel: depth,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_track_changes_nothing() {
        let settings = Settings::DEFAULT;
        assert_eq!([settings.level(), settings.pitch(), settings.pan()], [0; 3]);
        assert!(settings.are_simple() && !settings.lfo().is_audible());
    }

    #[test]
    fn a_full_bend_down_is_the_whole_range() {
        let settings = Settings::DEFAULT.with(op::PITCH_BEND, 0x80).with(op::BEND_RANGE, 12);
        assert_eq!(settings.pitch(), -12 * 64);
    }

    #[test]
    fn an_lfo_with_an_unknown_target_is_not_heard() {
        let settings = Settings::DEFAULT.with(op::MOD_DEPTH, 50);
        assert!(settings.lfo().is_audible());
        assert!(!settings.with(op::MOD_TYPE, 3).lfo().is_audible());
    }
}
