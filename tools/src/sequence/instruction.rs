//! One sequence command, and its bytes.

use crate::base::binary::{Fields, Put};
use septet::format::sequence::op;

/// The most steps that a rest or a note can last.
pub const LONGEST: i32 = (1 << 28) - 1;
/// The bytes of an address. They are the last of their command.
pub const ADDRESS_BYTES: usize = 3;

/// A variable-length number has seven bits in each byte, highest first.
const DIGIT_MASK: u8 = 0x7F;
/// Set in every byte of a variable-length number but its last.
const MORE_DIGITS: u8 = 0x80;
const MOST_DIGITS: usize = 4;

/// A command's last operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Value(i32),
    /// Drawn anew each time, from the first value to the second.
    Random(i16, i16),
    /// Read from this variable.
    Variable(u8),
}

/// One command, with its prefixes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instruction {
    /// One of [`op`], or the key of a note.
    pub code: u8,
    /// It runs only if the track's last comparison held.
    pub conditional: bool,
    /// A velocity, a variable or a track, if [`has_first`] says so.
    pub first: u8,
    pub last: Operand,
}

/// How a last operand that is a plain value is stored.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Width {
    VariableLength,
    Bytes(usize),
}

/// Whether `code` is a key, and not one of [`op`].
pub fn is_note(code: u8) -> bool {
    code < op::WAIT
}

/// Whether a byte comes before the last operand.
pub fn has_first(code: u8) -> bool {
    is_note(code) || code & 0xF0 == op::SET_VAR || code == op::OPEN_TRACK
}

/// Whether the last operand is an address.
pub fn has_address(code: u8) -> bool {
    (op::OPEN_TRACK..=op::CALL).contains(&code)
}

/// Whether the last operand may be random or a variable.
pub fn is_computable(code: u8) -> bool {
    matches!(code, ..0x90 | 0xB0..0xF0)
}

/// The driver goes by a code's range, so even an unassigned code has a width.
fn width(code: u8) -> Width {
    match code {
        ..0x90 => Width::VariableLength,
        0xC0..0xE0 => Width::Bytes(1),
        0xB0..0xF0 | op::ALLOC_TRACK => Width::Bytes(2),
        _ if has_address(code) => Width::Bytes(ADDRESS_BYTES),
        _ => Width::Bytes(0),
    }
}

impl Instruction {
    /// An unconditional command with one plain operand, or with none.
    pub fn new(code: u8, value: i32) -> Self {
        Self { code, conditional: false, first: 0, last: Operand::Value(value) }
    }

    /// An unconditional command with two plain operands.
    pub fn with_first(code: u8, first: u8, value: i32) -> Self {
        Self { first, ..Self::new(code, value) }
    }

    /// Where it may go, other than on to the next.
    pub fn target(&self) -> Option<usize> {
        match self.last {
            Operand::Value(address) if has_address(self.code) => Some(address as usize),
            _ => None,
        }
    }

    /// Whether the next command never runs after it.
    pub fn is_dead_end(&self) -> bool {
        !self.conditional && matches!(self.code, op::JUMP | op::FIN)
    }

    /// Whether it is a `ret` that always runs.
    pub fn always_returns(&self) -> bool {
        !self.conditional && self.code == op::RETURN
    }

    /// Appends its bytes to `out`.
    pub fn encode(&self, out: &mut Vec<u8>) {
        if self.conditional {
            out.push(op::IF);
        }
        match self.last {
            Operand::Value(_) => {}
            Operand::Random(..) => out.push(op::RANDOM),
            Operand::Variable(_) => out.push(op::VARIABLE),
        }
        out.push(self.code);
        if has_first(self.code) {
            out.push(self.first);
        }
        match self.last {
            Operand::Random(low, high) => {
                out.u16(low as u16).u16(high as u16);
            }
            Operand::Variable(variable) => out.push(variable),
            Operand::Value(value) => match width(self.code) {
                Width::Bytes(len) => out.extend(&value.to_le_bytes()[..len]),
                Width::VariableLength => write_variable_length(value, out),
            },
        }
    }

    /// How many bytes it takes.
    pub fn len(&self) -> usize {
        let mut bytes = Vec::new();
        self.encode(&mut bytes);
        bytes.len()
    }

    /// The command at `address` and the address after it, unless it runs past the end.
    ///
    /// The driver reads the operand of `alloctrack` only where a sequence starts, which is what
    /// `is_entry` says.
    pub fn decode(commands: &[u8], address: usize, is_entry: bool) -> Option<(Self, usize)> {
        let mut bytes = Fields::little(commands.get(address..)?, "a command");
        let conditional = eat_prefix(&mut bytes, op::IF);
        let is_random = eat_prefix(&mut bytes, op::RANDOM);
        let is_variable = eat_prefix(&mut bytes, op::VARIABLE);
        let code = bytes.u8().ok()?;
        let first = if has_first(code) { bytes.u8().ok()? } else { 0 };
        let last = if is_variable && is_computable(code) {
            Operand::Variable(bytes.u8().ok()?)
        } else if is_random && is_computable(code) {
            Operand::Random(bytes.i16().ok()?, bytes.i16().ok()?)
        } else if code == op::ALLOC_TRACK && !is_entry {
            Operand::Value(0)
        } else {
            Operand::Value(read_value(&mut bytes, width(code))?)
        };
        let next = commands.len() - bytes.rest.len();
        Some((Self { code, conditional, first, last }, next))
    }
}

/// Passes over `prefix` if it comes next, and says whether it did.
fn eat_prefix(bytes: &mut Fields, prefix: u8) -> bool {
    bytes.rest.first() == Some(&prefix) && bytes.u8().is_ok()
}

/// How many bytes the variable-length number at the start of `bytes` has, if it ends in time.
pub fn variable_length_size(bytes: &[u8]) -> Option<usize> {
    let last = bytes.iter().take(MOST_DIGITS).position(|byte| byte & MORE_DIGITS == 0)?;
    Some(last + 1)
}

fn read_value(bytes: &mut Fields, width: Width) -> Option<i32> {
    match width {
        Width::Bytes(len) => {
            let lowest_first = bytes.take(len).ok()?;
            Some(lowest_first.iter().rfold(0, |value, &byte| value << 8 | i32::from(byte)))
        }
        Width::VariableLength => {
            let digits = bytes.take(variable_length_size(bytes.rest)?).ok()?;
            Some(digits.iter().fold(0, |value, &byte| value << 7 | i32::from(byte & DIGIT_MASK)))
        }
    }
}

fn write_variable_length(value: i32, out: &mut Vec<u8>) {
    for shift in [21, 14, 7] {
        if value >> shift != 0 {
            out.push((value >> shift) as u8 | MORE_DIGITS);
        }
    }
    out.push(value as u8 & DIGIT_MASK);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_round_trip(instruction: Instruction, wanted: &[u8]) {
        let mut bytes = Vec::new();
        instruction.encode(&mut bytes);
        assert_eq!(bytes, wanted);
        assert_eq!(Instruction::decode(&bytes, 0, true), Some((instruction, wanted.len())));
    }

    #[test]
    fn lengths_take_as_few_bytes_as_they_need() {
        assert_round_trip(Instruction::new(op::WAIT, 127), &[0x80, 0x7F]);
        assert_round_trip(Instruction::new(op::WAIT, 128), &[0x80, 0x81, 0]);
        assert_round_trip(Instruction::new(op::WAIT, LONGEST), &[0x80, 0xFF, 0xFF, 0xFF, 0x7F]);
    }

    #[test]
    fn prefixes_come_before_the_code_and_replace_the_last_operand() {
        let note = Instruction::with_first(60, 100, 0);
        let random = Instruction { conditional: true, last: Operand::Random(-1, 2), ..note };
        assert_round_trip(random, &[0xA2, 0xA0, 60, 100, 0xFF, 0xFF, 2, 0]);
        assert_round_trip(Instruction { last: Operand::Variable(3), ..note }, &[0xA1, 60, 100, 3]);
    }

    #[test]
    fn alloctrack_has_its_operand_only_at_an_entry() {
        let bytes = [op::ALLOC_TRACK, 3, 0];
        assert_round_trip(Instruction::new(op::ALLOC_TRACK, 3), &bytes);
        let elsewhere = Instruction::decode(&bytes, 0, false);
        assert_eq!(elsewhere, Some((Instruction::new(op::ALLOC_TRACK, 0), 1)));
    }

    #[test]
    fn a_command_that_runs_past_the_end_is_not_decoded() {
        assert_eq!(Instruction::decode(&[op::JUMP, 0, 0], 0, false), None);
        assert_eq!(Instruction::decode(&[op::WAIT, 0x81, 0x81, 0x81, 0x81, 0], 0, false), None);
    }
}
