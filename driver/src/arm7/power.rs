//! Switches the sound hardware on and off without a pop, a little each tick.

use super::Machine;

/// Who switches the supply, the bias and the amplifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PowerPolicy {
    /// The driver does. It then uses the SPI bus during a tick, so nothing else may be part-way
    /// through a transfer when one runs.
    Driver,
    /// The SDK has powered the hardware, and looks after sleep.
    Host,
}

const RESTING_BIAS: u16 = 0x200;
const BIAS_STEP: u16 = 32;
/// The amplifier needs 15 ms before it is given sound.
const WARM_UP_TICKS: u8 = 4;

pub struct Power {
    pub policy: PowerPolicy,
    pub wanted: bool,
    steady: bool,
    warm_ticks: u8,
}

impl Power {
    pub const fn new(policy: PowerPolicy) -> Self {
        Self { policy, wanted: false, steady: true, warm_ticks: 0 }
    }

    pub fn want(&mut self, on: bool, machine: &impl Machine) {
        if on == self.wanted {
            return;
        }
        (self.wanted, self.steady, self.warm_ticks) = (on, false, 0);
        match self.policy {
            PowerPolicy::Driver if on => machine.set_powered(true),
            PowerPolicy::Driver => machine.set_amplifier(false),
            PowerPolicy::Host => {}
        }
    }

    /// One tick; says whether the wanted state has just been reached.
    pub fn advance(&mut self, machine: &impl Machine) -> bool {
        if self.steady {
            return false;
        }
        self.steady = self.policy == PowerPolicy::Host || self.switch(machine);
        self.steady
    }

    /// The bias moves while the amplifier is off, so its steps are not heard.
    fn switch(&mut self, machine: &impl Machine) -> bool {
        let (bias, target) = (machine.bias(), if self.wanted { RESTING_BIAS } else { 0 });
        if bias != target {
            machine.set_bias(target.max(bias.saturating_sub(BIAS_STEP)).min(bias + BIAS_STEP));
            return false;
        }
        if !self.wanted {
            machine.set_powered(false);
            return true;
        }
        if self.warm_ticks == 0 {
            machine.set_amplifier(true);
        }
        self.warm_ticks += 1;
        self.warm_ticks > WARM_UP_TICKS
    }
}
