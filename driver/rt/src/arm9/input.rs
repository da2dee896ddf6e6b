//! The buttons and the lid.

use crate::common::{IPCSYNC, Register, registers};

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
#[derive(Clone, Copy, Debug, Default)]
pub struct Input {
    /// What was down at the last [`Self::scan`].
    pub held: Buttons,
}

impl Input {
    /// Reads the buttons, and returns those that have gone down since the last time.
    pub fn scan(&mut self) -> Buttons {
        let now =
            Buttons::from_bits_truncate(!KEYINPUT.read() & 0x3FF | (IPCSYNC.read() & 7) << 10);
        now - core::mem::replace(&mut self.held, now)
    }
}
