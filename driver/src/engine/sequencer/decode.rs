//! From bytes to commands, with their prefixes and operands.

use crate::format::sequence::op;

/// A command's last operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Fixed(i32),
    /// From the `_r` prefix; both ends are included.
    Random {
        low: i16,
        high: i16,
    },
    /// From the `_v` prefix.
    Variable(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Command {
    /// One of [`op`], or a note's key.
    pub code: u8,
    /// It runs only if the track's last comparison held.
    pub is_conditional: bool,
    /// A note's velocity, a variable's number or a track's; otherwise 0.
    pub first: u8,
    pub last: Operand,
}

/// What a variable-length number of over four bytes reads as.
const TOO_LONG: i32 = -1;

/// A place in a sequence's commands. Reading past the end gives zeros, and is found out after.
pub struct Cursor<'a> {
    code: &'a [u8],
    address: usize,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn new(code: &'a [u8], address: u32) -> Self {
        Self { code, address: address as usize }
    }

    #[inline(always)]
    pub fn address(&self) -> u32 {
        self.address as u32
    }

    /// Whether it has read bytes that are not there.
    #[inline(always)]
    pub fn has_overrun(&self) -> bool {
        self.address > self.code.len()
    }

    /// Reads a command. One that is not known has the operands of its neighbours.
    #[inline(always)]
    pub fn command(&mut self) -> Command {
        let mut code = self.byte();
        let mut is_conditional = false;
        let mut prefix = None;
        if code & 0xF0 == op::RANDOM {
            if code == op::IF {
                is_conditional = true;
                code = self.byte();
            }
            for candidate in [op::RANDOM, op::VARIABLE] {
                if code == candidate {
                    prefix = Some(candidate);
                    code = self.byte();
                }
            }
        }
        let has_first = code < op::WAIT || code & 0xF0 == op::SET_VAR || code == op::OPEN_TRACK;
        let first = if has_first { self.byte() } else { 0 };
        let last = match (code, prefix) {
            (..0x90 | 0xB0..0xF0, Some(op::RANDOM)) => {
                Operand::Random { low: self.signed(), high: self.signed() }
            }
            (..0x90 | 0xB0..0xF0, Some(_)) => Operand::Variable(self.byte()),
            (..0x90, _) => Operand::Fixed(self.variable_length()),
            (0xC0..0xE0, _) => Operand::Fixed(self.byte().into()),
            (op::OPEN_TRACK..=op::CALL, _) => Operand::Fixed(self.number(3) as i32),
            (0xB0..0xF0, _) => Operand::Fixed(self.signed().into()),
            _ => Operand::Fixed(0),
        };
        Command { code, is_conditional, first, last }
    }

    #[inline(always)]
    fn byte(&mut self) -> u8 {
        let byte = self.code.get(self.address).copied().unwrap_or(0);
        self.address += 1;
        byte
    }

    /// A little-endian number of `len` bytes.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn number(&mut self, len: u32) -> u32 {
        let mut number = 0;
        for place in 0..len {
            number |= u32::from(self.byte()) << (8 * place);
        }
        number
    }

    #[inline(always)]
    fn signed(&mut self) -> i16 {
        self.number(2) as i16
    }

    /// A number as MIDI writes them, seven bits to a byte.
    #[inline(always)]
    fn variable_length(&mut self) -> i32 {
        let mut number = 0;
        loop {
            let byte = self.byte();
            number = number << 7 | i32::from(byte & 0x7F);
            if byte < 0x80 {
                return number;
            }
            if number >= 1 << 21 {
                return TOO_LONG;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(bytes: &[u8]) -> Command {
        let mut cursor = Cursor::new(bytes, 0);
        let command = cursor.command();
        assert_eq!(cursor.address() as usize, bytes.len());
        command
    }

    #[test]
    fn each_kind_of_operand_is_read() {
        assert_eq!(decode(&[60, 100, 0x81, 0x40]).last, Operand::Fixed(192));
        assert_eq!(decode(&[op::WAIT, 0xFF, 0xFF, 0xFF, 0xFF]).last, Operand::Fixed(TOO_LONG));
        assert_eq!(decode(&[op::CALL, 1, 2, 3]).last, Operand::Fixed(0x03_0201));
        assert_eq!(decode(&[op::SWEEP_PITCH, 0xFE, 0xFF]).last, Operand::Fixed(-2));
        assert_eq!(decode(&[op::VARIABLE, op::PAN, 7]).last, Operand::Variable(7));
    }

    #[test]
    fn prefixes_stack() {
        let command = decode(&[op::IF, op::RANDOM, op::ADD_VAR, 3, 0xFF, 0xFF, 9, 0]);
        let last = Operand::Random { low: -1, high: 9 };
        assert_eq!(command, Command { code: op::ADD_VAR, is_conditional: true, first: 3, last });
    }

    #[test]
    fn a_command_that_is_cut_short_is_found_out() {
        let mut cursor = Cursor::new(&[op::JUMP, 0, 0], 0);
        cursor.command();
        assert!(cursor.has_overrun());
    }
}
