//! The state of one track.

use super::lfo::{LfoSettings, target};
use super::listener::Slot;
use super::note::{Note, Patch};
use super::tables::SQUARED_LEVEL;
use super::voice::{Mix, term};
use crate::format::bank::Adsr;
use crate::format::sequence::{STACK_DEPTH, op};

/// The operands of the one-byte commands from `pan` to `mute`, each as last given.
#[derive(Clone, Copy)]
#[repr(C, align(4))]
pub struct Settings([u8; Self::COUNT]);

impl Settings {
    const COUNT: usize = (op::MUTE - op::PAN + 1) as usize;

    const FIRST: Self = Self([0; Self::COUNT])
        .with(op::PAN, 64)
        .with(op::VOLUME, 127)
        .with(op::VOLUME2, 127)
        .with(op::BEND_RANGE, 2)
        .with(op::PRIORITY, 64)
        .with(op::NOTE_WAIT, 1)
        .with(op::PORTA, 60)
        .with(op::MOD_SPEED, 16)
        .with(op::MOD_RANGE, 1)
        .with(op::ATTACK, 255)
        .with(op::DECAY, 255)
        .with(op::SUSTAIN, 255)
        .with(op::RELEASE, 255);

    const fn with(mut self, command: u8, value: u8) -> Self {
        self.0[(command - op::PAN) as usize] = value;
        self
    }

    #[inline(always)]
    pub fn get(&self, command: u8) -> u8 {
        self.0.get(usize::from(command.wrapping_sub(op::PAN))).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn is_on(&self, command: u8) -> bool {
        self.get(command) & 1 != 0
    }

    #[inline(always)]
    pub fn set(&mut self, command: u8, value: u8) {
        if let Some(setting) = self.0.get_mut(usize::from(command.wrapping_sub(op::PAN))) {
            *setting = value;
        }
    }

    /// The envelope overrides, unless all four are off.
    #[inline(always)]
    pub fn envelope(&self) -> Option<Adsr> {
        let values = [
            self.get(op::ATTACK),
            self.get(op::DECAY),
            self.get(op::SUSTAIN),
            self.get(op::RELEASE),
        ];
        (u32::from_ne_bytes(values) != u32::MAX).then(|| bytemuck::cast(values))
    }
}

#[derive(Clone, Copy)]
pub struct Track {
    /// The address of the next command.
    pub cursor: u32,
    /// The step at which the rest ends.
    pub wake: u32,
    /// Return addresses, each with the passes left of a loop in its top byte.
    stack: [u32; STACK_DEPTH],
    pub settings: Settings,
    /// Its latest note, with the mix that its voices were last given.
    pub note: Note,
    pub patch: Patch,
    pub sweep_pitch: i16,
    pub mod_delay: u16,
    depth: u8,
    /// The result of the last comparison.
    pub condition: bool,
    pub waits_for_notes: bool,
    /// No tie, sweep, mute or override of the envelope is in force, so a note needs none of that.
    pub is_simple: bool,
}

/// Where `loop_end` goes.
pub enum LoopEnd {
    Onward,
    Again(u32),
    Forever(u32),
}

impl Track {
    pub const FIRST: Self = Self {
        cursor: 0,
        wake: 0,
        stack: [0; STACK_DEPTH],
        settings: Settings::FIRST,
        note: Note::new(Slot::new(0), 0),
        patch: Patch::SILENT,
        sweep_pitch: 0,
        mod_delay: 0,
        depth: 0,
        condition: true,
        waits_for_notes: false,
        is_simple: true,
    };

    const ADDRESS: u32 = 0xFF_FFFF;

    /// Works out what follows from the settings and from its sequence's `priority`.
    pub fn review(&mut self, priority: u8) {
        let settings = &self.settings;
        self.note.priority = u32::from(priority) + u32::from(settings.get(op::PRIORITY));
        let is_plain = !settings.is_on(op::TIE)
            && !settings.is_on(op::PORTA_SWITCH)
            && settings.get(op::MUTE) == 0;
        self.is_simple = is_plain && self.sweep_pitch == 0 && settings.envelope().is_none();
    }

    /// Says whether there was room.
    pub fn push(&mut self, address: u32, passes: u8) -> bool {
        let Some(frame) = self.stack.get_mut(usize::from(self.depth)) else { return false };
        *frame = address & Self::ADDRESS | u32::from(passes) << 24;
        self.depth += 1;
        true
    }

    pub fn pop(&mut self) -> Option<u32> {
        self.depth = self.depth.checked_sub(1)?;
        self.stack.get(usize::from(self.depth)).map(|frame| frame & Self::ADDRESS)
    }

    pub fn end_loop(&mut self) -> LoopEnd {
        let Some(frame) = self.stack.get_mut(usize::from(self.depth).wrapping_sub(1)) else {
            return LoopEnd::Onward;
        };
        match *frame >> 24 {
            0 => LoopEnd::Forever(*frame),
            1 => {
                self.depth -= 1;
                LoopEnd::Onward
            }
            _ => {
                *frame -= 1 << 24;
                LoopEnd::Again(*frame & Self::ADDRESS)
            }
        }
    }

    /// What the track's voices get, given what its sequence and the game add.
    #[inline(always)]
    pub fn work_out_mix(&self, main_volume: u8, fader: i32, pitch: i32, pan: i32) -> Mix {
        let get = |command| self.settings.get(command);
        let level = |volume: u8| i32::from(SQUARED_LEVEL[usize::from(volume.min(127))]);
        let bend = (i32::from(get(op::PITCH_BEND) as i8) * i32::from(get(op::BEND_RANGE))) >> 1;
        let depth = if get(op::MOD_TYPE) <= target::PAN { get(op::MOD_DEPTH) } else { 0 };
        Mix {
            level: term(level(get(op::VOLUME)) + level(get(op::VOLUME2)) + level(main_volume)),
            fader: term(fader),
            pitch: term(bend + pitch),
            pan: (i32::from(get(op::PAN)) - 64 + pan).clamp(-128, 127) as i16,
            lfo: LfoSettings {
                swing: u16::from(depth) * u16::from(get(op::MOD_RANGE)),
                delay: self.mod_delay,
                speed: get(op::MOD_SPEED),
                target: get(op::MOD_TYPE),
                wheel: get(op::MOD_DEPTH).into(),
            },
        }
    }
}
