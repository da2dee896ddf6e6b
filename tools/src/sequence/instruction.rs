//! One sequence command, and its bytes.

use crate::base::binary::{Fields, Put};
use septet::format::sequence::op;

/// The most steps that a rest or a note can last.
pub const LONGEST: i32 = (1 << 28) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Value(i32),
    Random(i16, i16),
    Variable(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instruction {
    pub code: u8,
    pub conditional: bool,
    /// A velocity, a variable or a track.
    pub first: u8,
    pub last: Operand,
}

/// How the last operand is stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Width {
    VariableLength,
    Bytes(usize),
}

pub fn has_first(code: u8) -> bool {
    code < op::WAIT || code & 0xF0 == op::SET_VAR || code == op::OPEN_TRACK
}

pub fn has_address(code: u8) -> bool {
    (op::OPEN_TRACK..=op::CALL).contains(&code)
}

/// Whether `_r` and `_v` apply.
pub fn is_computable(code: u8) -> bool {
    matches!(code, ..0x90 | 0xB0..0xF0)
}

fn width(code: u8) -> Width {
    match code {
        ..0x90 => Width::VariableLength,
        0xC0..0xE0 => Width::Bytes(1),
        0xB0..0xF0 | op::ALLOC_TRACK => Width::Bytes(2),
        _ => Width::Bytes(if has_address(code) { 3 } else { 0 }),
    }
}

impl Instruction {
    pub fn new(code: u8, value: i32) -> Self {
        Self { code, conditional: false, first: 0, last: Operand::Value(value) }
    }

    pub fn with_first(code: u8, first: u8, value: i32) -> Self {
        Self { first, ..Self::new(code, value) }
    }

    /// Where it may go, other than on to the next.
    pub fn target(&self) -> Option<usize> {
        if let Operand::Value(address) = self.last {
            has_address(self.code).then_some(address as usize)
        } else {
            None
        }
    }

    /// Whether the next command never runs after it.
    pub fn is_dead_end(&self) -> bool {
        !self.conditional && matches!(self.code, op::JUMP | op::FIN)
    }

    pub fn encode(&self, out: &mut Vec<u8>) {
        out.extend(self.conditional.then_some(op::IF));
        out.extend(match self.last {
            Operand::Value(_) => None,
            Operand::Random(..) => Some(op::RANDOM),
            Operand::Variable(_) => Some(op::VARIABLE),
        });
        out.push(self.code);
        out.extend(has_first(self.code).then_some(self.first));
        match (self.last, width(self.code)) {
            (Operand::Random(low, high), _) => _ = out.u16(low as u16).u16(high as u16),
            (Operand::Variable(variable), _) => out.push(variable),
            (Operand::Value(value), Width::Bytes(len)) => {
                _ = out.bytes(&value.to_le_bytes()[..len])
            }
            (Operand::Value(value), Width::VariableLength) => {
                out.extend(
                    [21, 14, 7]
                        .into_iter()
                        .filter(|shift| value >> shift != 0)
                        .map(|shift| (value >> shift) as u8 | 0x80),
                );
                out.push(value as u8 & 0x7F);
            }
        }
    }

    pub fn len(&self) -> usize {
        let mut bytes = Vec::new();
        self.encode(&mut bytes);
        bytes.len()
    }

    /// The command at `address` and the address after it. `alloctrack` is whole only at an `entry`.
    pub fn decode(commands: &[u8], address: usize, is_entry: bool) -> Option<(Self, usize)> {
        let mut bytes = Fields::little(commands.get(address..)?, "");
        let mut prefix = |code: u8| bytes.rest.first() == Some(&code) && bytes.u8().is_ok();
        let (conditional, random, variable) =
            (prefix(op::IF), prefix(op::RANDOM), prefix(op::VARIABLE));
        let code = bytes.u8().ok()?;
        let first = if has_first(code) { bytes.u8().ok()? } else { 0 };
        let last = match width(code) {
            _ if variable && is_computable(code) => Operand::Variable(bytes.u8().ok()?),
            _ if random && is_computable(code) => {
                Operand::Random(bytes.i16().ok()?, bytes.i16().ok()?)
            }
            _ if code == op::ALLOC_TRACK && !is_entry => Operand::Value(0),
            Width::Bytes(len) => Operand::Value(
                bytes.take(len).ok()?.iter().rfold(0, |value, &byte| value << 8 | i32::from(byte)),
            ),
            Width::VariableLength => {
                let len = 1 + bytes.rest.iter().take(4).position(|&byte| byte < 0x80)?;
                Operand::Value(
                    bytes
                        .take(len)
                        .ok()?
                        .iter()
                        .fold(0, |value, &byte| value << 7 | i32::from(byte & 0x7F)),
                )
            }
        };
        Some((Self { code, conditional, first, last }, commands.len() - bytes.rest.len()))
    }
}
