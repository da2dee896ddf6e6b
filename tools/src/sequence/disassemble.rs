//! From commands back to text.

use super::instruction::Instruction;
use super::mnemonics;
use septet::format::sequence::op;
use std::collections::{BTreeMap, BTreeSet};

/// The label that the text gives an address.
pub fn label(address: usize) -> String {
    format!("At_{address:04X}")
}

/// All that can run from `entries`. `None` if text cannot say it, as when commands overlap.
pub fn disassemble(commands: &[u8], entries: &[usize]) -> Option<String> {
    let entries: BTreeSet<_> = entries.iter().copied().collect();
    let reachable = reachable(commands, &entries)?;
    let mut labelled = entries;
    labelled.extend(reachable.values().filter_map(|found| found.instruction.target()));

    let mut text = String::new();
    let mut last_end = 0;
    for (&address, found) in &reachable {
        if address < last_end {
            return None;
        }
        last_end = found.end;
        if labelled.contains(&address) {
            text += &format!("\n{}:\n", label(address));
        }
        text += &format!("    {}\n", mnemonics::write(&found.instruction, label)?);
    }
    Some(text)
}

struct Found {
    instruction: Instruction,
    end: usize,
}

/// The commands that can run, by address.
fn reachable(commands: &[u8], entries: &BTreeSet<usize>) -> Option<BTreeMap<usize, Found>> {
    let mut found = BTreeMap::new();
    let mut pending: Vec<_> = entries.iter().copied().collect();
    while let Some(address) = pending.pop() {
        if found.contains_key(&address) {
            continue;
        }
        let is_entry = entries.contains(&address);
        let (instruction, end) = Instruction::decode(commands, address, is_entry)?;
        if instruction.code == op::ALLOC_TRACK && !is_entry {
            return None;
        }
        found.insert(address, Found { instruction, end });
        pending.extend(instruction.target());
        // With an empty stack `ret` does nothing, so what follows it is kept if it can be read.
        let goes_on = if instruction.always_returns() {
            runs_to_an_end(commands, end)
        } else {
            !instruction.is_dead_end()
        };
        if goes_on {
            pending.push(end);
        }
    }
    Some(found)
}

/// Whether the bytes from `address` on are commands, and not padding.
fn runs_to_an_end(commands: &[u8], mut address: usize) -> bool {
    while let Some((instruction, next)) = Instruction::decode(commands, address, false) {
        let leaves_the_file = instruction.target().is_some_and(|target| target >= commands.len());
        if leaves_the_file || instruction.code == op::ALLOC_TRACK {
            return false;
        }
        if instruction.is_dead_end() || instruction.code == op::RETURN {
            return true;
        }
        address = next;
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn targets_get_labels_and_padding_is_left_out() {
        let commands = [op::CALL, 5, 0, 0, op::FIN, 60, 100, 48, op::RETURN, 0, 0];
        let text = "\nAt_0000:\n    call At_0005\n    fin\n\nAt_0005:\n    cn4 100, 48\n    ret\n";
        assert_eq!(disassemble(&commands, &[0]).unwrap(), text);
    }

    #[test]
    fn a_jump_into_the_middle_of_a_command_has_no_text() {
        let commands = [op::BEND_RANGE, op::FIN, op::JUMP, 1, 0, 0];
        assert_eq!(disassemble(&commands, &[0]), None);
    }
}
