//! The buttons and the lid.

use crate::registers::{Arm7Keys, IPCSYNC, Register, registers};

registers! {
    KEYINPUT: Register<u16> = 0x0400_0130;
}

bitflags::bitflags! {
    /// A set of buttons.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Buttons: u16 {
        /// A.
        const A = 1;
        /// B.
        const B = 1 << 1;
        /// Select.
        const SELECT = 1 << 2;
        /// Start.
        const START = 1 << 3;
        /// Right.
        const RIGHT = 1 << 4;
        /// Left.
        const LEFT = 1 << 5;
        /// Up.
        const UP = 1 << 6;
        /// Down.
        const DOWN = 1 << 7;
        /// R.
        const R = 1 << 8;
        /// L.
        const L = 1 << 9;
        /// X.
        const X = 1 << 10;
        /// Y.
        const Y = 1 << 11;
        /// The lid is closed.
        const LID = 1 << 12;
    }
}

/// The buttons from frame to frame.
///
/// ```no_run
/// use septet_rt::{Buttons, Input, wait_for_vblank};
///
/// let mut input = Input::default();
/// while !input.scan().contains(Buttons::START) {
///     wait_for_vblank();
/// }
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Input {
    /// What was down at the last [`Self::scan`].
    pub held: Buttons,
}

impl Input {
    /// Reads the buttons, and returns those that have gone down since the last time.
    pub fn scan(&mut self) -> Buttons {
        let held = buttons_held(KEYINPUT.read(), Arm7Keys::from_bits_truncate(IPCSYNC.read()));
        let pressed = held - self.held;
        self.held = held;
        pressed
    }
}

/// `KEYINPUT` has the first ten buttons, with a bit set for each that is up.
fn buttons_held(keyinput: u16, arm7_keys: Arm7Keys) -> Buttons {
    const OWN_BUTTONS: u16 = 0x3FF;
    let mut held = Buttons::from_bits_retain(!keyinput & OWN_BUTTONS);
    held.set(Buttons::X, arm7_keys.contains(Arm7Keys::X));
    held.set(Buttons::Y, arm7_keys.contains(Arm7Keys::Y));
    held.set(Buttons::LID, arm7_keys.contains(Arm7Keys::LID_SHUT));
    held
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_cpus_buttons_are_joined() {
        assert_eq!(buttons_held(0x3FF, Arm7Keys::empty()), Buttons::empty());
        let held = buttons_held(0x1FE, Arm7Keys::Y | Arm7Keys::LID_SHUT);
        assert_eq!(held, Buttons::A | Buttons::L | Buttons::Y | Buttons::LID);
    }
}
