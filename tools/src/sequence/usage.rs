//! Finds every note that a sequence could play, by following both ways at each condition.
//!
//! It may find too many, which only keeps an instrument in a bank. It never finds too few.

use super::instruction::{Instruction, Operand, is_note};
use septet::format::sequence::{STACK_DEPTH, commands_offset, op};
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::RangeInclusive;

/// For each program, its keys and velocities.
pub type Usage = BTreeMap<u16, BTreeSet<(u8, u8)>>;

/// Past this, the search gives up.
pub const MOST_STATES: usize = 1 << 21;

/// The notes of an SSEQ file, or `None` if it could play anything.
pub fn usage(sseq: &[u8]) -> Option<Usage> {
    usage_from(&sseq[commands_offset(sseq)? as usize..], 0, &mut { MOST_STATES })
}

/// The notes of the sequence that starts at `entry`. The search uses up `states_left`.
pub fn usage_from(commands: &[u8], entry: usize, states_left: &mut usize) -> Option<Usage> {
    let mut search = Search { commands, entry, ..Search::default() };
    search.pending.push(State::start(0, entry, Settings::FIRST));
    let mut seen = HashSet::new();
    while let Some(state) = search.pending.pop() {
        let waiting = search.pending.len();
        if seen.insert(state) {
            search.visit(state)?;
        }
        *states_left = states_left.checked_sub(search.pending.len() - waiting)?;
    }
    Some(search.usage)
}

/// What decides which tone a note plays.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Settings {
    program: u16,
    /// `None` once it could be anything.
    transpose: Option<i8>,
}

impl Settings {
    const FIRST: Self = Self { program: 0, transpose: Some(0) };

    /// The keys at which a written key may sound.
    fn sounding_keys(&self, key: u8) -> RangeInclusive<u8> {
        let Some(transpose) = self.transpose else { return 0..=127 };
        let key = key.saturating_add_signed(transpose).min(127);
        key..=key
    }
}

/// A track, about to run a command.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    track: u8,
    address: usize,
    settings: Settings,
    /// Return addresses and loop starts. Unused places hold 0, so that equal states compare equal.
    stack: [u32; STACK_DEPTH],
    depth: usize,
}

impl State {
    fn start(track: u8, address: usize, settings: Settings) -> Self {
        Self { track, address, settings, stack: [0; STACK_DEPTH], depth: 0 }
    }

    fn push_address(&mut self) {
        self.stack[self.depth] = self.address as u32;
        self.depth += 1;
    }

    fn pop_address(&mut self) -> usize {
        self.depth -= 1;
        std::mem::take(&mut self.stack[self.depth]) as usize
    }
}

#[derive(Default)]
struct Track {
    starts: BTreeSet<usize>,
    settings: BTreeSet<Settings>,
    /// It may be opened while it runs, and then keeps whatever settings it has.
    reopens: bool,
}

#[derive(Default)]
struct Search<'a> {
    commands: &'a [u8],
    entry: usize,
    tracks: BTreeMap<u8, Track>,
    pending: Vec<State>,
    usage: Usage,
}

impl Search<'_> {
    /// Runs one command, and queues every state that can follow. `None` gives up the search.
    fn visit(&mut self, mut state: State) -> Option<()> {
        let is_entry = state.address == self.entry;
        let Some((instruction, next)) = Instruction::decode(self.commands, state.address, is_entry)
        else {
            // The driver ends a track that leaves its sequence.
            return Some(());
        };
        let track = self.tracks.entry(state.track).or_default();
        let has_new_settings = track.settings.insert(state.settings);
        if has_new_settings {
            self.queue_reopenings(state.track);
        }
        if instruction.code == op::OPEN_TRACK {
            self.open_track(instruction.first, instruction.target()?, &state);
        }
        state.address = next;
        if instruction.conditional {
            self.pending.push(state);
        }
        self.follow(instruction, state)
    }

    fn open_track(&mut self, number: u8, start: usize, opener: &State) {
        let may_repeat =
            opener.track != 0 || opener.depth > 0 || jumps_back_over(self.commands, opener.address);
        let track = self.tracks.entry(number).or_default();
        track.reopens |= may_repeat || !track.starts.is_empty();
        track.starts.insert(start);
        self.pending.push(State::start(number, start, Settings::FIRST));
        self.queue_reopenings(number);
    }

    fn queue_reopenings(&mut self, number: u8) {
        let track = &self.tracks[&number];
        if !track.reopens {
            return;
        }
        for &start in &track.starts {
            for &settings in &track.settings {
                self.pending.push(State::start(number, start, settings));
            }
        }
    }

    /// Carries out `instruction` for a `state` that is already past it.
    fn follow(&mut self, instruction: Instruction, mut state: State) -> Option<()> {
        let values = possible_values(instruction.last);
        match instruction.code {
            key if is_note(key) => {
                let velocity = instruction.first.min(127);
                let notes = self.usage.entry(state.settings.program).or_default();
                notes.extend(state.settings.sounding_keys(key).map(|key| (key, velocity)));
            }
            op::PROGRAM => {
                for program in values? {
                    state.settings.program = program as u16;
                    self.pending.push(state);
                }
                return Some(());
            }
            op::TRANSPOSE => {
                let certain = values.filter(|values| values.start() == values.end());
                state.settings.transpose = certain.map(|values| *values.start() as i8);
            }
            op::FIN => return Some(()),
            op::JUMP => state.address = instruction.target()?,
            op::CALL if state.depth < STACK_DEPTH => {
                state.push_address();
                state.address = instruction.target()?;
            }
            op::LOOP_START if state.depth < STACK_DEPTH => state.push_address(),
            op::RETURN if state.depth > 0 => state.address = state.pop_address(),
            op::LOOP_END if state.depth > 0 => {
                let mut again = state;
                again.address = state.pop_address();
                self.pending.push(again);
            }
            _ => {}
        }
        self.pending.push(state);
        Some(())
    }
}

/// `None` if it could be anything.
fn possible_values(operand: Operand) -> Option<RangeInclusive<i32>> {
    match operand {
        Operand::Value(value) => Some(value..=value),
        Operand::Random(low, high) => Some(low.min(high).into()..=low.max(high).into()),
        Operand::Variable(_) => None,
    }
}

/// Whether the commands after `address` jump back to it or before it.
fn jumps_back_over(commands: &[u8], address: usize) -> bool {
    let mut cursor = address;
    while let Some((instruction, next)) = Instruction::decode(commands, cursor, false) {
        let goes_back = instruction.target().is_some_and(|target| target <= address);
        if instruction.code == op::JUMP && goes_back {
            return true;
        }
        if instruction.is_dead_end() {
            break;
        }
        cursor = next;
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sequence::link::write_sseq;

    fn programs(commands: &[u8]) -> Option<Vec<u16>> {
        Some(usage(&write_sseq(commands))?.into_keys().collect())
    }

    #[test]
    fn both_ways_of_a_condition_are_followed() {
        assert_eq!(programs(&[op::IF, op::PROGRAM, 5, 60, 9, 1, op::FIN]), Some(vec![0, 5]));
    }

    #[test]
    fn a_loop_comes_round_with_the_program_that_it_ended_on() {
        let commands = [op::LOOP_START, 2, 60, 9, 1, op::PROGRAM, 3, op::LOOP_END, op::FIN];
        assert_eq!(programs(&commands), Some(vec![0, 3]));
    }

    #[test]
    fn a_program_from_a_variable_could_be_any() {
        assert_eq!(programs(&[op::VARIABLE, op::PROGRAM, 0, 60, 9, 1, op::FIN]), None);
    }
}
