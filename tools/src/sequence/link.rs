//! Gives labels their addresses, and wraps commands as an SSEQ.

use super::instruction::{ADDRESS_BYTES, Instruction};
use crate::base::binary::{Put, data_file};
use crate::base::problem::Result;
use std::collections::HashMap;

/// Where the commands start in an SSEQ file.
const COMMANDS_OFFSET: u32 = 0x1C;

/// A place in a list of [`Item`]s. Its number only tells it from other labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub usize);

/// A piece of a sequence whose addresses are not yet known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Command(Instruction),
    Label(Label),
    /// A command whose address is that of a label.
    Goto(Instruction, Label),
}

/// The bytes of `items`.
///
/// # Panics
///
/// If a label that is gone to is not among them.
pub fn link(items: &[Item]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut addresses = HashMap::new();
    let mut references = Vec::new();
    for item in items {
        match *item {
            Item::Label(label) => {
                addresses.insert(label, bytes.len());
            }
            Item::Command(command) => command.encode(&mut bytes),
            Item::Goto(command, label) => {
                command.encode(&mut bytes);
                references.push((bytes.len(), label));
            }
        }
    }
    for (command_end, label) in references {
        patch_address(&mut bytes, command_end, addresses[&label]);
    }
    check_size(&bytes)?;
    Ok(bytes)
}

/// Writes `address` into the command that ends just before `command_end`.
pub(super) fn patch_address(commands: &mut [u8], command_end: usize, address: usize) {
    let field = &mut commands[command_end - ADDRESS_BYTES..command_end];
    field.copy_from_slice(&address.to_le_bytes()[..ADDRESS_BYTES]);
}

/// Fails if an address could not reach all of `commands`.
pub(super) fn check_size(commands: &[u8]) -> Result<()> {
    if commands.len() >= 1 << (8 * ADDRESS_BYTES) {
        return Err("is over the 16 MiB that a sequence can address".into());
    }
    Ok(())
}

/// The SSEQ file that holds `commands`.
pub fn write_sseq(commands: &[u8]) -> Vec<u8> {
    data_file(b"SSEQ", |file| {
        file.u32(COMMANDS_OFFSET).bytes(commands);
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use septet::format::sequence::op;

    #[test]
    fn labels_are_found_both_ahead_and_behind() {
        let jump = |label| Item::Goto(Instruction::new(op::JUMP, 0), Label(label));
        let items = [Item::Label(Label(7)), jump(9), Item::Label(Label(9)), jump(7)];
        assert_eq!(link(&items).unwrap(), [op::JUMP, 4, 0, 0, op::JUMP, 0, 0, 0]);
    }
}
