//! Chooses which of the grammar's rules become subroutines.
//!
//! The grammar has far more levels than the stack, and most of its rules are too short to be worth
//! a call. So each rule gets a rank, or none. Code may call the rules of lower rank than its own,
//! and spells out all others; the tracks themselves outrank every rule. Ranks are improved one rule
//! at a time until the size settles.

use super::grammar::{Grammar, Symbol};
use crate::import::tracker::convert::command::Command;
use septet::format::sequence::STACK_DEPTH;

/// The rank of the tracks, and of a rule that is no subroutine: nothing outranks it.
pub const TOP: usize = STACK_DEPTH;
const CALL_COST: usize = Command::CALL_BYTES;
const ROUNDS: usize = 6;
/// Guesses to start from: the bytes at which rules move up to rank 1 and to rank 2.
const FIRST_GUESSES: [[usize; 2]; 12] = [
    [24, 120],
    [40, 320],
    [80, 1000],
    [16, 64],
    [32, 64],
    [64, 256],
    [12, 96],
    [24, 400],
    [48, 100],
    [100, 200],
    [160, 640],
    [16, 640],
];
/// Rules times guesses. A long song gets fewer guesses, so that it builds as quickly.
const EFFORT: usize = 200_000;

/// A number for code of each rank.
type ByRank = [usize; TOP + 1];

/// Commands that are worth a subroutine.
pub struct Phrase {
    pub commands: Vec<Command>,
    pub rank: usize,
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

    fn total_bytes(&self) -> usize {
        let costs = self.spelling_costs();
        let in_block = |id: usize| if self.ranks[id] < TOP { CALL_COST } else { costs[id][TOP] };
        let blocks = self.grammar.blocks.iter().flatten().map(|&id| in_block(id as usize));
        let ranked = costs.iter().zip(&self.ranks).filter(|&(_, &rank)| rank < TOP);
        blocks.chain(ranked.map(|(costs, &rank)| costs[rank] + 1)).sum()
    }
}

pub fn choose_phrases(grammar: &Grammar) -> Vec<Phrase> {
    let attempt = |thresholds| {
        let mut ranking = Ranking::guess(grammar, thresholds);
        for _ in 0..ROUNDS {
            ranking.improve();
        }
        ranking
    };
    let guesses = (EFFORT / (grammar.symbols.len() + 1)).max(1);
    let best =
        FIRST_GUESSES.into_iter().take(guesses).map(attempt).min_by_key(Ranking::total_bytes);
    let ranks = best.into_iter().flat_map(|ranking| ranking.ranks).enumerate();
    let phrase = |(id, rank)| Phrase { commands: grammar.commands_of(id), rank };
    ranks.filter(|&(_, rank)| rank < TOP).map(phrase).collect()
}
