//! A command before it has rests around it.

use crate::sequence::instruction::Instruction;

/// A command, and the step at which it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timed {
    pub step: u32,
    pub command: Instruction,
}

impl Timed {
    /// A command with one plain operand.
    pub fn new(step: u32, code: u8, value: i32) -> Self {
        Self { step, command: Instruction::new(code, value) }
    }
}
