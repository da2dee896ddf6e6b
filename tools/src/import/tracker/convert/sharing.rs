//! Moves what repeats into subroutines, nested as deeply as a track's stack allows.
//!
//! The grammar has far more levels than that, and most of its rules are too short to be worth a
//! call. So each rule gets a rank, or none. Code may call the rules of lower rank than its own, and
//! spells out all others; the tracks themselves outrank every rule. Ranks are improved one rule at a
//! time until the size settles. MIDI's [`factor`](crate::sequence::subroutines::factor) nests one
//! deep, which leaves a module twice the size.

use super::command::Command;
use super::grammar::{Grammar, Symbol, SymbolId};
use septet::format::sequence::STACK_DEPTH;

/// The rank of the tracks, and of a rule that is no subroutine: nothing outranks it.
const TOP: usize = STACK_DEPTH;
/// A call costs the ARM7 time as well, so it has to save more than its own bytes.
const CALL_COST: usize = Command::CALL_BYTES + 1;
const ROUNDS: usize = 6;
/// Guesses to start from: the bytes at which rules move up to rank 1 and to rank 2.
const FIRST_GUESSES: [[usize; 2]; 3] = [[24, 120], [40, 300], [80, 1000]];

/// A number for code of each rank.
type ByRank = [usize; TOP + 1];

pub struct Shared {
    pub blocks: Vec<Vec<Command>>,
    pub subroutines: Vec<Vec<Command>>,
}

struct Ranking<'a> {
    grammar: &'a Grammar,
    ranks: Vec<usize>,
}

impl<'a> Ranking<'a> {
    fn guess(grammar: &'a Grammar, thresholds: [usize; 2]) -> Self {
        let mut ranking = Self { grammar, ranks: vec![TOP; grammar.symbols.len()] };
        let rank = |costs: &ByRank| match costs[0] {
            bytes if bytes <= 2 * CALL_COST => TOP,
            bytes => thresholds.partition_point(|&threshold| threshold <= bytes),
        };
        ranking.ranks = ranking.spelling_costs().iter().map(rank).collect();
        ranking
    }

    /// For each symbol, the bytes of spelling it out.
    fn spelling_costs(&self) -> Vec<ByRank> {
        let mut costs: Vec<ByRank> = Vec::with_capacity(self.ranks.len());
        for symbol in &self.grammar.symbols {
            let cost = std::array::from_fn(|rank| match *symbol {
                Symbol::Command(command) => command.bytes(),
                Symbol::Pair(pair) => {
                    let part =
                        |id: usize| if self.ranks[id] < rank { CALL_COST } else { costs[id][rank] };
                    part(pair[0] as usize) + part(pair[1] as usize)
                }
            });
            costs.push(cost);
        }
        costs
    }

    /// Gives each rule its best rank, the longest first, since they decide where the shorter occur.
    fn improve(&mut self) {
        let costs = self.spelling_costs();
        let mut uses = vec![ByRank::default(); costs.len()];
        for &id in self.grammar.blocks.iter().flatten() {
            uses[id as usize][TOP] += 1;
        }
        for (id, symbol) in self.grammar.symbols.iter().enumerate().rev() {
            let Symbol::Pair(pair) = *symbol else { continue };
            // With a rank it is spelt once in its subroutine, and wherever that cannot be called.
            let spellings = |own: usize| -> ByRank {
                let body = |rank| usize::from(rank == own && own != TOP);
                std::array::from_fn(|rank| if rank > own { 0 } else { uses[id][rank] + body(rank) })
            };
            let total = |&own: &usize| {
                let spelt: usize =
                    spellings(own).iter().zip(costs[id]).map(|(times, cost)| times * cost).sum();
                let calls: usize = uses[id][own + 1..].iter().sum();
                spelt + calls * CALL_COST + usize::from(own != TOP)
            };
            let best = (0..=TOP).min_by_key(total).unwrap_or(TOP);
            self.ranks[id] = best;
            for (rank, times) in spellings(best).into_iter().enumerate() {
                uses[pair[0] as usize][rank] += times;
                uses[pair[1] as usize][rank] += times;
            }
        }
    }

    fn write(&self) -> Shared {
        let mut called = Vec::new();
        let mut numbers = vec![None; self.ranks.len()];
        let mut spell = |symbols: &[SymbolId], rank: usize, called: &mut Vec<usize>| {
            let mut commands = Vec::new();
            let mut pending: Vec<_> = symbols.iter().rev().map(|&id| id as usize).collect();
            while let Some(id) = pending.pop() {
                match self.grammar.symbols[id] {
                    Symbol::Command(command) => commands.push(command),
                    Symbol::Pair(_) if self.ranks[id] < rank => {
                        let number = *numbers[id].get_or_insert(called.len());
                        if number == called.len() {
                            called.push(id);
                        }
                        commands.push(Command::Call { subroutine: number as u32 });
                    }
                    Symbol::Pair([first, second]) => {
                        pending.extend([second as usize, first as usize])
                    }
                }
            }
            commands
        };
        let mut shared = Shared { blocks: Vec::new(), subroutines: Vec::new() };
        for block in &self.grammar.blocks {
            shared.blocks.push(spell(block, TOP, &mut called));
        }
        while let Some(&id) = called.get(shared.subroutines.len()) {
            shared.subroutines.push(spell(&[id as SymbolId], self.ranks[id], &mut called));
        }
        shared
    }
}

impl Shared {
    fn bytes(&self) -> usize {
        let commands = self.blocks.iter().chain(&self.subroutines).flatten();
        commands.map(|command| command.bytes()).sum::<usize>() + self.subroutines.len()
    }
}

pub fn share(blocks: &[Vec<Command>]) -> Shared {
    let grammar = Grammar::of(blocks);
    let attempt = |thresholds| {
        let mut ranking = Ranking::guess(&grammar, thresholds);
        for _ in 0..ROUNDS {
            ranking.improve();
        }
        ranking.write()
    };
    let [first, others @ ..] = FIRST_GUESSES.map(attempt);
    others
        .into_iter()
        .fold(first, |best, other| if other.bytes() < best.bytes() { other } else { best })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expand(shared: &Shared, commands: &[Command], depth: usize) -> Vec<Command> {
        assert!(depth <= STACK_DEPTH);
        let expand_one = |command: &Command| match *command {
            Command::Call { subroutine } => {
                expand(shared, &shared.subroutines[subroutine as usize], depth + 1)
            }
            other => vec![other],
        };
        commands.iter().flat_map(expand_one).collect()
    }

    #[test]
    fn shared_blocks_play_the_same_within_the_stack_and_are_far_smaller() {
        // Each is the two before it joined, so repeats nest many levels deep.
        let mut blocks = vec![vec![Command::Cut], vec![Command::Wait { frames: 3 }], Vec::new()];
        for index in 1..20 {
            blocks.push([&blocks[index + 1][..], &blocks[index], &blocks[0]].concat());
        }
        blocks.push(vec![Command::NextRow; 1001]);
        let shared = share(&blocks);
        for (block, original) in shared.blocks.iter().zip(&blocks) {
            assert_eq!(&expand(&shared, block, 0), original);
        }
        let unshared = Shared { blocks, subroutines: Vec::new() };
        assert!(shared.bytes() * 50 < unshared.bytes(), "{}", shared.bytes());
    }
}
