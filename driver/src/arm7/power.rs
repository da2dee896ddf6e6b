//! Switches the sound hardware on and off without a pop, a little each tick.

use super::machine::Machine;

/// Who switches the supply, the bias and the amplifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PowerPolicy {
    /// The driver does. It then uses the SPI bus during a tick, so nothing else may be part-way
    /// through a transfer when one runs.
    Driver,
    /// The SDK has powered the hardware, and looks after sleep. The driver never disables the
    /// mixer, which the SDK's own sounds need too.
    Host,
}

/// The middle of the output's range.
const RESTING_BIAS: u16 = 0x200;
const BIAS_STEP: u16 = 32;
/// The amplifier needs 15 ms before it is given sound.
const WARM_UP_TICKS: u8 = 4;

/// The supply, the bias and the amplifier, on their way to on or to off.
pub struct Power {
    policy: PowerPolicy,
    wants_on: bool,
    is_steady: bool,
    warm_ticks: u8,
}

impl Power {
    pub const fn new(policy: PowerPolicy) -> Self {
        Self { policy, wants_on: false, is_steady: true, warm_ticks: 0 }
    }

    pub fn policy(&self) -> PowerPolicy {
        self.policy
    }

    pub fn set_policy(&mut self, policy: PowerPolicy) {
        self.policy = policy;
    }

    pub fn wants_on(&self) -> bool {
        self.wants_on
    }

    /// Whether switching off has finished.
    pub fn is_off(&self) -> bool {
        self.is_steady && !self.wants_on
    }

    /// Starts to switch. [`Self::advance`] does the rest.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn switch(&mut self, on: bool, machine: &impl Machine) {
        if on == self.wants_on {
            return;
        }
        self.wants_on = on;
        self.is_steady = false;
        self.warm_ticks = 0;
        match self.policy {
            PowerPolicy::Driver if on => machine.set_powered(true),
            PowerPolicy::Driver => machine.set_amplifier(false),
            PowerPolicy::Host => {}
        }
    }

    /// One tick; says whether the wanted state has just been reached.
    pub fn advance(&mut self, machine: &impl Machine) -> bool {
        if self.is_steady {
            return false;
        }
        self.is_steady = match self.policy {
            PowerPolicy::Driver => self.step(machine),
            PowerPolicy::Host => true,
        };
        self.is_steady
    }

    /// Says whether that was the last step. The bias moves while the amplifier is off, so it is
    /// not heard.
    fn step(&mut self, machine: &impl Machine) -> bool {
        let bias = machine.bias();
        let target = if self.wants_on { RESTING_BIAS } else { 0 };
        if bias != target {
            machine.set_bias(next_bias(bias, target));
            return false;
        }
        if !self.wants_on {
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

fn next_bias(bias: u16, target: u16) -> u16 {
    // Not `clamp`, which can panic.
    target.max(bias.saturating_sub(BIAS_STEP)).min(bias + BIAS_STEP)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bias_steps_from_either_side_and_never_overshoots() {
        assert_eq!(next_bias(0, RESTING_BIAS), BIAS_STEP);
        assert_eq!(next_bias(0x3FF, RESTING_BIAS), 0x3FF - BIAS_STEP);
        assert_eq!(next_bias(RESTING_BIAS - 1, RESTING_BIAS), RESTING_BIAS);
        assert_eq!(next_bias(5, 0), 0);
    }
}
