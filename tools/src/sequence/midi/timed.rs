//! A command before it has rests around it.

use crate::sequence::instruction::Instruction;

/// When something happens. The tick only orders what happens in one step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time {
    pub step: u32,
    pub tick: u64,
}

impl Time {
    pub const START: Self = Self { step: 0, tick: 0 };

    /// For a file that has a tick to each step.
    #[cfg(test)]
    pub fn at(step: u32) -> Self {
        Self { step, tick: step.into() }
    }
}

/// A command, and when it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timed {
    pub time: Time,
    pub command: Instruction,
}

impl Timed {
    /// A command with one plain operand.
    pub fn new(time: Time, code: u8, value: i32) -> Self {
        Self { time, command: Instruction::new(code, value) }
    }
}
