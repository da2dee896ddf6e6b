//! Moves passages that repeat into subroutines, longest first.

use super::instruction::Instruction;
use super::link::{Item, Label};
use septet::format::sequence::{STACK_DEPTH, op};
use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

const CALL_BYTES: usize = 4;
const RETURN_BYTES: usize = 1;
/// The lengths, in commands, at which repeats are sought. Each find is then stretched.
const LENGTHS: [usize; 14] = [512, 256, 128, 96, 64, 48, 32, 24, 16, 12, 8, 6, 4, 3];

/// `items` with calls in place of their repeats. The subroutines go at the end, and have labels
/// from `first_label` up.
pub fn factor(items: &[Item], first_label: Label) -> Vec<Item> {
    let hasher = BuildHasherDefault::<DefaultHasher>::new();
    let hashes: Vec<_> = items.iter().map(|item| hasher.hash_one(item)).collect();
    let mut factoring = Factoring {
        items,
        movable_bytes: movable_bytes(items),
        calls: HashMap::new(),
        subroutines: Vec::new(),
        next_label: first_label,
    };
    for len in LENGTHS {
        for starts in likely_repeats(&hashes, &factoring.movable_bytes, len) {
            factoring.try_passage(&starts, len);
        }
    }
    factoring.finish()
}

/// Stands for `len` items.
struct Call {
    label: Label,
    len: usize,
}

struct Factoring<'a> {
    items: &'a [Item],
    /// For each item, its size if it may still move into a subroutine.
    movable_bytes: Vec<Option<usize>>,
    /// By the place of the first item that each replaces.
    calls: HashMap<usize, Call>,
    subroutines: Vec<Item>,
    next_label: Label,
}

impl Factoring<'_> {
    /// Makes a subroutine of the passage that seems to be at each of `candidates`, if that pays.
    fn try_passage(&mut self, candidates: &[usize], len: usize) {
        let starts = self.true_repeats(candidates, len);
        if starts.len() < 2 {
            return;
        }
        let len = self.stretched(&starts, len);
        let passage = starts[0]..starts[0] + len;
        let bytes: usize = self.movable_bytes[passage.clone()].iter().flatten().sum();
        let saved = (starts.len() - 1) * bytes;
        if saved <= starts.len() * CALL_BYTES + RETURN_BYTES {
            return;
        }
        let label = self.next_label;
        self.next_label.0 += 1;
        self.subroutines.push(Item::Label(label));
        self.subroutines.extend(&self.items[passage]);
        self.subroutines.push(Item::Command(Instruction::new(op::RETURN, 0)));
        for start in starts {
            self.movable_bytes[start..start + len].fill(None);
            self.calls.insert(start, Call { label, len });
        }
    }

    /// The candidates that equal the first, can still move, and do not overlap.
    fn true_repeats(&self, candidates: &[usize], len: usize) -> Vec<usize> {
        let model = &self.items[candidates[0]..][..len];
        let mut starts = Vec::new();
        let mut last_end = 0;
        for &start in candidates {
            let end = start + len;
            if start >= last_end
                && self.movable_bytes[start..end].iter().all(Option::is_some)
                && self.items[start..end] == *model
            {
                starts.push(start);
                last_end = end;
            }
        }
        starts
    }

    /// How far the passages at `starts` go on agreeing, from `len` up, before they would overlap.
    fn stretched(&self, starts: &[usize], len: usize) -> usize {
        let room = starts.windows(2).map(|pair| pair[1] - pair[0]).min().unwrap_or(0);
        let all_agree = |offset: &usize| {
            starts.iter().all(|start| {
                self.movable_bytes.get(start + offset).is_some_and(Option::is_some)
                    && self.items[start + offset] == self.items[starts[0] + offset]
            })
        };
        len + (len..room).take_while(all_agree).count()
    }

    fn finish(self) -> Vec<Item> {
        let mut result = Vec::new();
        let mut place = 0;
        while place < self.items.len() {
            if let Some(call) = self.calls.get(&place) {
                result.push(Item::Goto(Instruction::new(op::CALL, 0), call.label));
                place += call.len;
            } else {
                result.push(self.items[place]);
                place += 1;
            }
        }
        result.extend(self.subroutines);
        result
    }
}

/// For each item, its size if it may move. Calls and loops share one stack, so loops stay where
/// they are, and nothing moves where they have filled it.
fn movable_bytes(items: &[Item]) -> Vec<Option<usize>> {
    let mut sizes = vec![None; items.len()];
    let mut depth = 0usize;
    for (item, size) in items.iter().zip(&mut sizes) {
        let Item::Command(command) = item else { continue };
        match command.code {
            op::LOOP_START => depth += 1,
            op::LOOP_END => depth = depth.saturating_sub(1),
            op::FIN | op::ALLOC_TRACK => {}
            _ if depth < STACK_DEPTH => *size = Some(command.len()),
            _ => {}
        }
    }
    sizes
}

/// A run of movable items.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Window {
    hash: u64,
    start: usize,
}

/// The starts of each run of `len` movable items whose rolling hash occurs more than once. They
/// are in order of place, so that the result does not depend on the hashes.
fn likely_repeats(hashes: &[u64], movable_bytes: &[Option<usize>], len: usize) -> Vec<Vec<usize>> {
    const BASE: u64 = 0x0100_0000_01B3;
    let oldest_weight = BASE.wrapping_pow(len as u32);
    let mut windows = Vec::new();
    let mut rolling = 0u64;
    let mut movable_run = 0;
    for (place, &hash) in hashes.iter().enumerate() {
        rolling = rolling.wrapping_mul(BASE).wrapping_add(hash);
        if let Some(oldest) = place.checked_sub(len) {
            rolling = rolling.wrapping_sub(hashes[oldest].wrapping_mul(oldest_weight));
        }
        movable_run = if movable_bytes[place].is_some() { movable_run + 1 } else { 0 };
        if movable_run >= len {
            windows.push(Window { hash: rolling, start: place + 1 - len });
        }
    }
    windows.sort_unstable();
    let mut groups: Vec<Vec<_>> = windows
        .chunk_by(|left, right| left.hash == right.hash)
        .filter(|group| group.len() > 1)
        .map(|group| group.iter().map(|window| window.start).collect())
        .collect();
    groups.sort_unstable_by_key(|starts| starts[0]);
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    fn command(code: u8) -> Item {
        Item::Command(Instruction::new(code, 0))
    }

    fn scale(notes: u8) -> Vec<Item> {
        (0..notes).map(command).collect()
    }

    #[test]
    fn a_repeat_is_stretched_to_its_whole_length_and_called() {
        let call = Item::Goto(Instruction::new(op::CALL, 0), Label(5));
        let items = [scale(7), scale(7), vec![command(op::FIN)]].concat();
        let main = vec![call, call, command(op::FIN), Item::Label(Label(5))];
        assert_eq!(factor(&items, Label(5)), [main, scale(7), vec![command(op::RETURN)]].concat());
    }

    #[test]
    fn a_repeat_that_would_save_nothing_stays() {
        let items = [scale(3), scale(3)].concat();
        assert_eq!(factor(&items, Label(0)), items);
    }

    #[test]
    fn nothing_is_called_where_loops_have_filled_the_stack() {
        let items = [vec![command(op::LOOP_START); STACK_DEPTH], scale(8), scale(8)].concat();
        assert_eq!(factor(&items, Label(0)), items);
    }
}
