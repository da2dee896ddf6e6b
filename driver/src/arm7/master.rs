//! All that comes after the channels: the reverb, the master volume and the power.

use super::machine::Machine;
use super::power::{Power, PowerPolicy};
use super::reverb::{Line, SIDES};
use crate::Volume;

/// Keeps the game's settings while the hardware is off, and applies them when it comes on.
#[repr(C)]
pub struct Master {
    is_on: bool,
    volume: Volume,
    power: Power,
    lines: [Line; SIDES],
}

/// The end of a switch, which takes some ticks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Switched {
    On,
    Off,
}

impl Master {
    pub const fn new(policy: PowerPolicy) -> Self {
        Self { is_on: false, volume: Volume::MAX, power: Power::new(policy), lines: [Line::OFF; _] }
    }

    /// Whether switching on has finished, so that sound is heard.
    #[inline(always)]
    pub fn is_on(&self) -> bool {
        self.is_on
    }

    /// Whether switching off has finished.
    pub fn is_off(&self) -> bool {
        self.power.is_off()
    }

    pub fn set_power_policy(&mut self, policy: PowerPolicy) {
        self.power.set_policy(policy);
    }

    pub fn set_volume(&mut self, volume: Volume, machine: &impl Machine) {
        self.volume = volume;
        if self.is_on {
            self.write_mixer(machine);
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn set_reverb_line(&mut self, side: usize, line: Line, machine: &impl Machine) {
        let old = core::mem::replace(&mut self.lines[side % SIDES], line);
        if !self.is_on {
            return;
        }
        if old.buffer == line.buffer {
            line.retune(side, machine);
        } else {
            old.stop(side, machine);
            line.start(side, machine);
        }
        self.write_mixer(machine);
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn write_mixer(&self, machine: &impl Machine) {
        machine.set_master(Some(self.volume));
        machine.set_dry([self.lines[0].is_dry_heard, self.lines[1].is_dry_heard]);
    }

    /// Starts to power up.
    pub fn switch_on(&mut self, machine: &impl Machine) {
        self.power.switch(true, machine);
    }

    /// Stops the reverb at once, and starts to power down.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn switch_off(&mut self, machine: &impl Machine) {
        self.is_on = false;
        for (side, line) in self.lines.iter().enumerate() {
            line.stop(side, machine);
        }
        // An SDK saves SOUNDCNT when the console sleeps, and would bring a zero back on waking.
        if self.power.policy() == PowerPolicy::Driver {
            machine.set_master(None);
        }
        self.power.switch(false, machine);
    }

    /// Switches off and forgets the game's settings. An SDK gets its mixer back at full volume.
    pub fn reset(&mut self, machine: &impl Machine) {
        self.switch_off(machine);
        self.lines = [Line::OFF; _];
        self.volume = Volume::MAX;
        if self.power.policy() == PowerPolicy::Host {
            self.write_mixer(machine);
        }
    }

    /// One tick of switching. Says so if that was the last.
    pub fn advance(&mut self, machine: &impl Machine) -> Option<Switched> {
        if !self.power.advance(machine) {
            return None;
        }
        if !self.power.wants_on() {
            return Some(Switched::Off);
        }
        self.is_on = true;
        self.write_mixer(machine);
        for (side, line) in self.lines.iter().enumerate() {
            line.start(side, machine);
        }
        Some(Switched::On)
    }
}
