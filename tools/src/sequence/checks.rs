//! Finds commands that are legal, but leave a part of a sequence silent.

use super::instruction::{Instruction, Operand, is_note};
use super::usage::{MOST_STATES, usage_from};
use crate::bank::Bank;
use crate::base::Job;
use crate::base::problem::Problem;
use septet::format::sequence::{TRACKS, commands_offset, op};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Where a sequence starts, and its bank if that is known.
#[derive(Clone, Copy)]
pub struct Start<'a> {
    pub address: usize,
    pub bank: Option<&'a Bank>,
}

/// The commands that a sequence can reach, by address.
type Reachable = BTreeMap<usize, Instruction>;

/// A warning for each command at fault, by address. It has no place yet.
pub fn silent_parts(commands: &[u8], starts: &[Start]) -> BTreeMap<usize, Problem> {
    let mut warnings = BTreeMap::new();
    // Thousands of effects may share their commands, so they share one limit on the work too.
    let mut states_left = MOST_STATES;
    for start in starts {
        let reachable = reachable(commands, start.address);
        warnings.extend(unallocated_tracks(&reachable, start.address));
        if let Some(bank) = start.bank {
            let played = match usage_from(commands, start.address, &mut states_left) {
                Some(usage) => usage.into_keys().collect(),
                None => reachable.values().filter_map(constant_program).collect(),
            };
            warnings.extend(missing_programs(&reachable, played, bank));
        }
        let Some(left) = states_left.checked_sub(reachable.len()) else { break };
        states_left = left;
    }
    warnings
}

/// Warns of the same in an SSEQ file, where an offset is the only place.
pub fn check_sseq(job: &Job, path: &Path, sseq: &[u8], bank: Option<&Bank>) {
    let Some(offset) = commands_offset(sseq).map(|offset| offset as usize) else { return };
    for (address, warning) in silent_parts(&sseq[offset..], &[Start { address: 0, bank }]) {
        let message = format!("at byte {:#x}: {}", offset + address, warning.message());
        job.warn(Problem::new(message).in_file(path));
    }
}

fn reachable(commands: &[u8], entry: usize) -> Reachable {
    let mut found = Reachable::new();
    let mut pending = vec![entry];
    while let Some(address) = pending.pop() {
        if found.contains_key(&address) {
            continue;
        }
        if let Some((instruction, next)) = Instruction::decode(commands, address, address == entry)
        {
            found.insert(address, instruction);
            pending.extend(instruction.target());
            if !instruction.is_dead_end() && !instruction.always_returns() {
                pending.push(next);
            }
        }
    }
    found
}

fn unallocated_tracks(reachable: &Reachable, entry: usize) -> Vec<(usize, Problem)> {
    let allocated = match reachable.get(&entry) {
        Some(&Instruction { code: op::ALLOC_TRACK, last: Operand::Value(mask), .. }) => mask,
        _ => 0,
    };
    let is_allocated =
        |track: u8| track == 0 || (usize::from(track) < TRACKS && (allocated >> track) & 1 != 0);
    let mut warnings = Vec::new();
    for (&address, &Instruction { code, first: track, .. }) in reachable {
        if code == op::OPEN_TRACK && !is_allocated(track) {
            let message = format!("track {track} is opened but not allocated, so it never plays");
            let help = format!("name it in the first command, as in `alloctrack {{ 0, {track} }}`");
            warnings.push((address, Problem::new(message).help(help)));
        }
    }
    warnings
}

fn constant_program(instruction: &Instruction) -> Option<u16> {
    match *instruction {
        Instruction { code: op::PROGRAM, last: Operand::Value(program), .. } => {
            Some(program as u16)
        }
        _ => None,
    }
}

fn may_select(instruction: &Instruction, program: u16) -> bool {
    match *instruction {
        Instruction { code: op::PROGRAM, last: Operand::Random(from, to), .. } => {
            (i32::from(from.min(to))..=from.max(to).into()).contains(&i32::from(program))
        }
        _ => constant_program(instruction) == Some(program),
    }
}

/// Each at the first command that selects it. A track starts with program 0, which needs none.
fn missing_programs(
    reachable: &Reachable,
    played: BTreeSet<u16>,
    bank: &Bank,
) -> Vec<(usize, Problem)> {
    const MOST_WARNINGS: usize = 128;
    let missing = played.into_iter().filter(|program| !bank.programs.contains_key(program));
    let mut warnings = Vec::new();
    for program in missing.take(MOST_WARNINGS) {
        let problem =
            Problem::new(format!("the bank lacks program {program}, so its notes are silent"));
        let selection = reachable.iter().find(|(_, command)| may_select(command, program));
        if let Some((&address, _)) = selection {
            warnings.push((address, problem.help("`septet info` lists a bank's programs")));
        } else if let Some((&address, _)) =
            reachable.iter().find(|(_, command)| is_note(command.code))
        {
            warnings.push((address, problem.help("give each track a `prg` before its first note")));
        }
    }
    warnings
}

#[cfg(test)]
mod tests {
    use super::*;

    fn faulty_addresses(commands: &[u8], entry: usize) -> Vec<usize> {
        silent_parts(commands, &[Start { address: entry, bank: None }]).into_keys().collect()
    }

    #[test]
    fn each_sequence_must_allocate_the_tracks_that_it_can_open() {
        let commands = [op::ALLOC_TRACK, 0b11, 0, op::OPEN_TRACK, 1, 8, 0, 0, op::FIN];
        assert!(faulty_addresses(&commands, 0).is_empty());
        assert_eq!(faulty_addresses(&commands, 3), [3]);
        assert!(faulty_addresses(&commands, 8).is_empty());
    }
}
