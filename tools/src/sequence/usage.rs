//! Finds every note that a sequence could play, by following both ways at each condition.

use super::instruction::{Instruction, Operand};
use septet::format::sequence::{STACK_DEPTH, commands_offset, op};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// For each program, its keys and velocities.
pub type Usage = BTreeMap<u16, BTreeSet<(u8, u8)>>;

const MOST_STATES: usize = 1 << 21;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    address: usize,
    program: u16,
    /// `None` once it could be anything.
    transpose: Option<i8>,
    stack: [u32; STACK_DEPTH],
    depth: usize,
    track: u8,
}

impl State {
    fn start(track: u8, address: usize, (program, transpose): Settings) -> Self {
        Self { address, program, transpose, stack: [0; STACK_DEPTH], depth: 0, track }
    }
}

/// A program and a transposition.
type Settings = (u16, Option<i8>);

#[derive(Default)]
struct Track {
    starts: BTreeSet<usize>,
    settings: BTreeSet<Settings>,
    /// It may be opened while it runs, and then keeps whatever settings it has.
    reopens: bool,
}

/// `None` if it could play anything.
pub fn usage(sseq: &[u8]) -> Option<Usage> {
    const FIRST: Settings = (0, Some(0));
    let commands = &sseq[commands_offset(sseq)? as usize..];
    let (mut usage, mut seen, mut tracks) =
        (Usage::new(), HashSet::new(), BTreeMap::<u8, Track>::new());
    let (mut pending, mut work) = (vec![State::start(0, 0, FIRST)], 0);
    while let Some(mut state) = pending.pop() {
        let decoded = Instruction::decode(commands, state.address, state.address == 0);
        let waiting = pending.len();
        if let Some((instruction, next)) = decoded.filter(|_| seen.insert(state)) {
            let opened = instruction.target().filter(|_| instruction.code == op::OPEN_TRACK);
            let mut changed = Vec::new();
            changed.extend(
                tracks
                    .entry(state.track)
                    .or_default()
                    .settings
                    .insert((state.program, state.transpose))
                    .then_some(state.track),
            );
            if let Some(start) = opened {
                let track = tracks.entry(instruction.first).or_default();
                track.reopens |= !track.starts.is_empty()
                    || state.track != 0
                    || state.depth > 0
                    || jumps_back_over(commands, state.address);
                track.starts.insert(start);
                pending.push(State::start(instruction.first, start, FIRST));
                changed.push(instruction.first);
            }
            for (number, track) in changed
                .into_iter()
                .map(|number| (number, &tracks[&number]))
                .filter(|(_, track)| track.reopens)
            {
                for &start in &track.starts {
                    pending.extend(
                        track
                            .settings
                            .iter()
                            .map(|&settings| State::start(number, start, settings)),
                    );
                }
            }
            state.address = next;
            pending.extend(instruction.conditional.then_some(state));
            follow(instruction, state, &mut usage, &mut pending)?;
        }
        work = Some(work + pending.len() - waiting).filter(|&work| work < MOST_STATES)?;
    }
    Some(usage)
}

/// Whether the commands after `address` jump back to it or before it.
fn jumps_back_over(commands: &[u8], address: usize) -> bool {
    let mut at = address;
    while let Some((instruction, next)) = Instruction::decode(commands, at, false) {
        if instruction.code == op::JUMP
            && instruction.target().is_some_and(|target| target <= address)
        {
            return true;
        } else if instruction.is_dead_end() {
            break;
        }
        at = next;
    }
    false
}

fn follow(
    instruction: Instruction,
    mut state: State,
    usage: &mut Usage,
    pending: &mut Vec<State>,
) -> Option<()> {
    let values = match instruction.last {
        Operand::Value(value) => Some(value..=value),
        Operand::Random(a, b) => Some(a.min(b).into()..=a.max(b).into()),
        Operand::Variable(_) => None,
    };
    let top = state.depth.checked_sub(1);
    match instruction.code {
        key @ ..=127 => {
            let keys = state.transpose.map_or(0..=127, |it| {
                key.saturating_add_signed(it).min(127)..=key.saturating_add_signed(it).min(127)
            });
            usage
                .entry(state.program)
                .or_default()
                .extend(keys.map(|key| (key, instruction.first.min(127))));
        }
        op::PROGRAM => {
            for program in values? {
                state.program = program as u16;
                pending.push(state);
            }
            return Some(());
        }
        op::TRANSPOSE => {
            state.transpose = values.filter(|it| it.start() == it.end()).map(|it| *it.start() as i8)
        }
        op::FIN => return Some(()),
        op::JUMP => state.address = instruction.target()?,
        op::CALL | op::LOOP_START if state.depth < STACK_DEPTH => {
            (state.stack[state.depth], state.depth) = (state.address as u32, state.depth + 1);
            state.address = instruction.target().unwrap_or(state.address);
        }
        op::RETURN | op::LOOP_END if let Some(top) = top => {
            let back = state.stack[top] as usize;
            pending.extend(
                (instruction.code == op::LOOP_END).then_some(State { address: back, ..state }),
            );
            (state.stack[top], state.depth) = (0, top);
            state.address = if instruction.code == op::RETURN { back } else { state.address };
        }
        _ => {}
    }
    pending.push(state);
    Some(())
}
