//! From commands back to text.

use super::instruction::Instruction;
use super::mnemonics;
use septet::format::sequence::op;
use std::collections::{BTreeMap, BTreeSet};

pub fn label(address: usize) -> String {
    format!("At_{address:04X}")
}

/// All that can run from `entries`. `None` if the text could not say it, as when commands overlap.
pub fn disassemble(commands: &[u8], entries: &[usize]) -> Option<String> {
    let (mut found, mut targets, mut pending) =
        (BTreeMap::new(), BTreeSet::from_iter(entries.iter().copied()), entries.to_vec());
    let starts = targets.clone();
    while let Some(address) = pending.pop() {
        if found.contains_key(&address) {
            continue;
        }
        let (instruction, next) =
            Instruction::decode(commands, address, starts.contains(&address))?;
        if instruction.code == op::ALLOC_TRACK && !starts.contains(&address) {
            return None;
        }
        found.insert(address, (instruction, next));
        targets.extend(instruction.target());
        pending.extend(instruction.target());
        // With an empty stack `ret` does nothing, so what follows it is kept if it can be read.
        let is_return = instruction.code == op::RETURN && !instruction.conditional;
        if !instruction.is_dead_end() && (!is_return || runs_to_an_end(commands, next)) {
            pending.push(next);
        }
    }
    let (mut text, mut end) = (String::new(), 0);
    for (&address, (instruction, next)) in &found {
        if address < std::mem::replace(&mut end, *next) {
            return None;
        } else if targets.contains(&address) {
            text += &format!("\n{}:\n", label(address));
        }
        text += &format!("    {}\n", mnemonics::write(instruction, label)?);
    }
    Some(text)
}

fn runs_to_an_end(commands: &[u8], mut address: usize) -> bool {
    while let Some((instruction, next)) = Instruction::decode(commands, address, false) {
        if instruction.code == op::ALLOC_TRACK
            || instruction.target().is_some_and(|target| target >= commands.len())
        {
            break;
        } else if instruction.is_dead_end() || instruction.code == op::RETURN {
            return true;
        }
        address = next;
    }
    false
}
