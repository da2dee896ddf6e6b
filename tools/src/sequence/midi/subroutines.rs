//! Moves passages that repeat into subroutines, longest first.

use crate::sequence::instruction::Instruction;
use septet::format::sequence::{STACK_DEPTH, op};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

const CALL_BYTES: usize = 4;
/// The lengths, in commands, at which repeats are sought. Each find is then stretched.
const LENGTHS: [usize; 14] = [512, 256, 128, 96, 64, 48, 32, 24, 16, 12, 8, 6, 4, 3];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Item {
    Command(Instruction),
    Label(usize),
    /// A command whose address is that of a label.
    Goto(Instruction, usize),
}

/// For each item, its bytes if it may move into a subroutine.
fn movable(items: &[Item]) -> Vec<Option<usize>> {
    let mut depth = 0usize;
    let size = |item: &Item| {
        let Item::Command(command) = item else { return None };
        match command.code {
            op::LOOP_START => depth += 1,
            op::LOOP_END => depth = depth.saturating_sub(1),
            op::FIN | op::ALLOC_TRACK => {}
            _ => return (depth < STACK_DEPTH).then(|| command.len()),
        }
        None
    };
    items.iter().map(size).collect()
}

/// The subroutines go at the end, with labels from `first_label` up.
pub fn factor(items: &[Item], first_label: usize) -> Vec<Item> {
    let mut free = movable(items);
    let hash = |item: &Item| {
        let mut hasher = DefaultHasher::new();
        item.hash(&mut hasher);
        hasher.finish()
    };
    let hashes: Vec<_> = items.iter().map(hash).collect();
    // For the first item of each call, the subroutine's label and length.
    let (mut calls, mut subroutines) = (HashMap::new(), Vec::new());
    for len in LENGTHS {
        for mut starts in repeats(&hashes, &free, len) {
            let (first, mut end) = (starts[0], 0);
            starts.retain(|&start| {
                let fits = start >= end
                    && free[start..start + len].iter().all(Option::is_some)
                    && items[start..start + len] == items[first..first + len];
                end = if fits { start + len } else { end };
                fits
            });
            let Some(&first) = starts.first().filter(|_| starts.len() > 1) else { continue };
            let room = starts.windows(2).map(|pair| pair[1] - pair[0]).min().unwrap_or(0);
            let all_agree = |at: &usize| {
                starts.iter().all(|start| {
                    free.get(start + at).is_some_and(Option::is_some)
                        && items[start + at] == items[first + at]
                })
            };
            let len = len + (len..room).take_while(all_agree).count();
            let bytes: usize = free[first..first + len].iter().flatten().sum();
            if (starts.len() - 1) * bytes > starts.len() * CALL_BYTES + 1 {
                let label = first_label + calls.len();
                subroutines.push(Item::Label(label));
                subroutines.extend(
                    items[first..first + len]
                        .iter()
                        .copied()
                        .chain([Item::Command(Instruction::new(op::RETURN, 0))]),
                );
                for start in starts {
                    free[start..start + len].fill(None);
                    calls.insert(start, (label, len));
                }
            }
        }
    }
    let (mut result, mut at) = (Vec::new(), 0);
    while at < items.len() {
        let call = calls
            .get(&at)
            .map(|&(label, len)| (Item::Goto(Instruction::new(op::CALL, 0), label), len));
        let (item, len) = call.unwrap_or((items[at], 1));
        result.push(item);
        at += len;
    }
    result.into_iter().chain(subroutines).collect()
}

/// The starts of each run of `len` free items that seems to occur more than once, in order.
fn repeats(hashes: &[u64], free: &[Option<usize>], len: usize) -> Vec<Vec<usize>> {
    const BASE: u64 = 0x0100_0000_01B3;
    let (mut windows, mut rolling, mut run) = (Vec::new(), 0u64, 0);
    let oldest_weight = BASE.wrapping_pow(len as u32);
    for (at, &hash) in hashes.iter().enumerate() {
        let leaving =
            at.checked_sub(len).map_or(0, |oldest| hashes[oldest].wrapping_mul(oldest_weight));
        rolling = rolling.wrapping_mul(BASE).wrapping_add(hash).wrapping_sub(leaving);
        run = if free[at].is_some() { run + 1 } else { 0 };
        windows.extend((run >= len).then(|| (rolling, at + 1 - len)));
    }
    windows.sort_unstable();
    let groups = windows.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1);
    let mut groups: Vec<Vec<_>> =
        groups.map(|group| group.iter().map(|&(_, start)| start).collect()).collect();
    groups.sort_unstable_by_key(|starts| starts[0]);
    groups
}
