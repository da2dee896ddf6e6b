//! Spells commands in the fewest bytes, given the phrases that may be called.
//!
//! The grammar cut the text up as it went, before it knew which phrases would last. This is the
//! shortest path through it now that they are known.

use super::ranking::{Phrase, TOP};
use crate::import::tracker::convert::command::{Command, bytes_of};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// Phrases are looked up by so many of their first commands. None is shorter.
const KEY_COMMANDS: usize = 2;
/// The most commands in the body of a loop that calls nothing.
const LONGEST_BODY: usize = 8;

/// Blocks and phrases in which calls stand for phrases, by their places in `phrases`.
pub struct Parsed {
    pub blocks: Vec<Vec<Command>>,
    /// The shortest first. One that nothing calls is empty.
    pub phrases: Vec<Vec<Command>>,
}

/// Gives the hash of any run of some commands at once.
struct Hashes {
    prefixes: Vec<u64>,
}

impl Hashes {
    const BASE: u64 = 0x9E37_79B9_7F4A_7C15;

    fn of(commands: &[Command], codes: &mut HashMap<Command, u64>) -> Self {
        let mut prefixes = vec![0u64];
        for command in commands {
            let code = *codes.entry(*command).or_insert_with(|| {
                let mut hasher = DefaultHasher::new();
                command.hash(&mut hasher);
                hasher.finish()
            });
            prefixes.push(prefixes[prefixes.len() - 1].wrapping_mul(Self::BASE).wrapping_add(code));
        }
        Self { prefixes }
    }

    fn len(&self) -> usize {
        self.prefixes.len() - 1
    }

    fn weight(len: usize) -> u64 {
        Self::BASE.wrapping_pow(len as u32)
    }

    /// `weight` must be that of `len`.
    fn run(&self, start: usize, len: usize, weight: u64) -> Option<u64> {
        let end = self.prefixes.get(start + len)?;
        Some(end.wrapping_sub(self.prefixes[start].wrapping_mul(weight)))
    }

    fn key(&self, start: usize) -> Option<u64> {
        self.run(start, KEY_COMMANDS, Self::weight(KEY_COMMANDS))
    }
}

#[derive(Clone, Copy)]
enum PieceKind {
    Plain,
    Call { phrase: usize },
    Loop { times: u8 },
}

/// One way to spell the next `len` commands.
#[derive(Clone, Copy)]
struct Piece {
    kind: PieceKind,
    len: usize,
    bytes: usize,
}

/// For each distance from 1, how many commands in a row equal the one that far ahead.
#[derive(Default)]
struct Runs([usize; LONGEST_BODY]);

impl Runs {
    /// Takes in the first of `commands`, having seen the others.
    fn extend_back(&mut self, commands: &[Command]) {
        for (distance, run) in (1..).zip(&mut self.0) {
            *run = if commands.get(distance) == commands.first() { *run + 1 } else { 0 };
        }
    }

    fn loops(&self, commands: &[Command]) -> impl Iterator<Item = Piece> {
        (1..).zip(self.0).filter(|(body_len, run)| run >= body_len).map(|(body_len, run)| {
            let times = u8::try_from(run / body_len + 1).unwrap_or(u8::MAX);
            let bytes = Command::LOOP_BYTES + bytes_of(&commands[..body_len]);
            Piece { kind: PieceKind::Loop { times }, len: body_len * usize::from(times), bytes }
        })
    }
}

#[derive(Clone, Copy)]
struct Candidate {
    phrase: usize,
    len: usize,
    rank: usize,
    weight: u64,
    hash: u64,
}

struct Dictionary<'a> {
    phrases: &'a [Phrase],
    by_key: HashMap<u64, Vec<Candidate>>,
}

impl<'a> Dictionary<'a> {
    fn new(phrases: &'a [Phrase], hashes: &[Hashes]) -> Self {
        let mut by_key: HashMap<_, Vec<_>> = HashMap::new();
        for (index, phrase) in phrases.iter().enumerate() {
            let len = phrase.commands.len();
            let hash = hashes[index].prefixes[len];
            let candidate = Candidate {
                phrase: index,
                len,
                rank: phrase.rank,
                weight: Hashes::weight(len),
                hash,
            };
            by_key.entry(hashes[index].key(0).unwrap_or(0)).or_default().push(candidate);
        }
        Self { phrases, by_key }
    }

    /// The phrases that code of `rank` can call at `start`. A phrase may end in a call to one of its
    /// own rank, since that becomes a jump.
    fn calls_at(&self, hashes: &Hashes, start: usize, rank: usize) -> impl Iterator<Item = Piece> {
        let candidates = hashes.key(start).and_then(|key| self.by_key.get(&key));
        candidates.into_iter().flatten().filter_map(move |candidate| {
            let Candidate { phrase, len, weight, hash, .. } = *candidate;
            let is_tail = start + len == hashes.len() && rank < TOP;
            let may_call =
                if is_tail { start > 0 && candidate.rank <= rank } else { candidate.rank < rank };
            // A jump takes the place of the return.
            let bytes = Command::CALL_BYTES - usize::from(is_tail);
            let is_here = may_call && hashes.run(start, len, weight) == Some(hash);
            is_here.then_some(Piece { kind: PieceKind::Call { phrase }, len, bytes })
        })
    }

    /// For each place, the first piece of the cheapest spelling from there on.
    fn best_pieces(&self, commands: &[Command], hashes: &Hashes, rank: usize) -> Vec<Piece> {
        let mut costs = vec![0; commands.len() + 1];
        let mut pieces = Vec::new();
        let mut runs = Runs::default();
        for start in (0..commands.len()).rev() {
            let rest = &commands[start..];
            runs.extend_back(rest);
            // A loop takes a place on the stack, as a call does.
            let loops = runs.loops(rest).filter(|_| rank > 0);
            let cost = |piece: &Piece| piece.bytes + costs[start + piece.len];
            let mut best = Piece { kind: PieceKind::Plain, len: 1, bytes: rest[0].bytes() };
            for piece in loops.chain(self.calls_at(hashes, start, rank)) {
                if cost(&piece) < cost(&best) {
                    best = piece;
                }
            }
            costs[start] = cost(&best);
            pieces.push(best);
        }
        pieces.reverse();
        pieces
    }

    fn spell(&self, commands: &[Command], hashes: &Hashes, rank: usize) -> Vec<Command> {
        let pieces = self.best_pieces(commands, hashes, rank);
        let mut spelling = Vec::new();
        let mut start = 0;
        while let Some(&Piece { kind, len, .. }) = pieces.get(start) {
            let covered = &commands[start..start + len];
            match kind {
                // Equal hashes do not quite prove equal commands.
                PieceKind::Call { phrase } if self.phrases[phrase].commands == covered => {
                    spelling.push(Command::Call { subroutine: phrase as u32 });
                }
                PieceKind::Loop { times } => {
                    spelling.push(Command::LoopStart { times });
                    spelling.extend(&covered[..len / usize::from(times)]);
                    spelling.push(Command::LoopEnd);
                }
                _ => spelling.extend(covered),
            }
            start += len;
        }
        spelling
    }
}

pub fn parse(blocks: &[Vec<Command>], mut phrases: Vec<Phrase>) -> Parsed {
    phrases.sort_by_key(|phrase| phrase.commands.len());
    let mut codes = HashMap::new();
    let hashes: Vec<_> =
        phrases.iter().map(|phrase| Hashes::of(&phrase.commands, &mut codes)).collect();
    let dictionary = Dictionary::new(&phrases, &hashes);
    let mut parsed = Parsed { blocks: Vec::new(), phrases: vec![Vec::new(); phrases.len()] };
    let mut is_called = vec![false; phrases.len()];
    for block in blocks {
        let spelling = dictionary.spell(block, &Hashes::of(block, &mut codes), TOP);
        mark_calls(&spelling, &mut is_called);
        parsed.blocks.push(spelling);
    }
    for (index, phrase) in phrases.iter().enumerate().rev() {
        if is_called[index] {
            parsed.phrases[index] = dictionary.spell(&phrase.commands, &hashes[index], phrase.rank);
            mark_calls(&parsed.phrases[index], &mut is_called);
        }
    }
    parsed
}

fn mark_calls(commands: &[Command], is_called: &mut [bool]) {
    for called in commands.iter().filter_map(Command::callee) {
        is_called[called] = true;
    }
}
