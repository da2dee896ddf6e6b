//! All that comes after the channels: the reverb, the master volume and the power.

use super::machine::Machine;
use super::power::{Power, PowerPolicy};
use super::reverb::Echo;
use crate::Volume;

/// Keeps the game's settings while the hardware is off, and applies them when it comes on.
#[repr(C)]
pub struct Master {
    is_on: bool,
    volume: Volume,
    power: Power,
    echo: Echo,
}

/// The end of a switch, which takes some ticks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Switched {
    On,
    Off,
}

impl Master {
    pub const fn new(policy: PowerPolicy) -> Self {
        Self { is_on: false, volume: Volume::MAX, power: Power::new(policy), echo: Echo::OFF }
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
            machine.set_master(Some(volume));
        }
    }

    pub fn set_echo(&mut self, echo: Echo, machine: &impl Machine) {
        self.echo.stop(machine);
        self.echo = echo;
        if self.is_on {
            self.echo.start(machine);
        }
    }

    /// Starts to power up.
    pub fn switch_on(&mut self, machine: &impl Machine) {
        self.power.switch(true, machine);
    }

    /// Stops the reverb at once, and starts to power down.
    #[inline(never)]
    pub fn switch_off(&mut self, machine: &impl Machine) {
        self.is_on = false;
        self.echo.stop(machine);
        // An SDK saves SOUNDCNT when the console sleeps, and would bring a zero back on waking.
        if self.power.policy() == PowerPolicy::Driver {
            machine.set_master(None);
        }
        self.power.switch(false, machine);
    }

    /// Switches off and forgets the game's settings. An SDK gets its mixer back at full volume.
    pub fn reset(&mut self, machine: &impl Machine) {
        self.switch_off(machine);
        self.echo = Echo::OFF;
        if self.volume != Volume::MAX && self.power.policy() == PowerPolicy::Host {
            machine.set_master(Some(Volume::MAX));
        }
        self.volume = Volume::MAX;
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
        machine.set_master(Some(self.volume));
        self.echo.start(machine);
        Some(Switched::On)
    }
}
