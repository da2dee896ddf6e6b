//! Puts phrases in an order in which their last calls can be jumps, and folds runs into loops.
//!
//! A phrase that ends by calling another needs no stack for that. It lies just before the other
//! and runs on into it, or else jumps there. Only jumps forwards will do, since the driver counts
//! one backwards as the song's loop.

use super::parsing::Parsed;
use crate::import::tracker::convert::command::{Command, bytes_of};
use septet::format::sequence::STACK_DEPTH;

/// The most commands in a loop's body that are tried.
const LONGEST_BODY: usize = 24;

pub struct Shared {
    pub blocks: Vec<Vec<Command>>,
    /// Each ends in a return or a jump, or runs on into the next.
    pub subroutines: Vec<Vec<Command>>,
}

/// A phrase without any call at its end, and the phrase that that calls.
fn split_tail(phrase: &[Command]) -> (&[Command], Option<usize>) {
    match phrase.last().and_then(Command::callee) {
        Some(tail) => (&phrase[..phrase.len() - 1], Some(tail)),
        None => (phrase, None),
    }
}

/// For each phrase, the most places on the stack that are taken as it starts.
fn depths(parsed: &Parsed) -> Vec<usize> {
    let mut depths = vec![0; parsed.phrases.len()];
    for called in parsed.blocks.iter().flatten().filter_map(Command::callee) {
        depths[called] = 1;
    }
    for (index, phrase) in parsed.phrases.iter().enumerate().rev() {
        let (body, tail) = split_tail(phrase);
        for called in body.iter().filter_map(Command::callee) {
            depths[called] = depths[called].max(depths[index] + 1);
        }
        if let Some(tail) = tail {
            depths[tail] = depths[tail].max(depths[index]);
        }
    }
    depths
}

/// Folds runs into loops where the stack has `room`. `heights` are the places that phrases take.
fn fold(commands: &[Command], room: usize, heights: &[usize]) -> Vec<Command> {
    let mut folded = Vec::new();
    let mut rest = commands;
    while !rest.is_empty() {
        let mut best = None;
        let mut best_saving = 0;
        let is_outside_loops = |command: &&Command| !matches!(command, Command::LoopStart { .. });
        let longest = rest.iter().take(LONGEST_BODY).take_while(is_outside_loops).count();
        for body in (1..=longest).map(|len| &rest[..len]) {
            let repeats = rest.chunks(body.len()).take(u8::MAX.into());
            let times = repeats.take_while(|next| next == &body).count();
            let saving = ((times - 1) * bytes_of(body)).saturating_sub(Command::LOOP_BYTES);
            if saving > best_saving && height(body, heights) < room {
                best = Some((body, times));
                best_saving = saving;
            }
        }
        let Some((body, times)) = best else {
            // A loop that is there already is passed over whole.
            let end =
                rest.iter().take_while(|_| longest == 0).position(|&next| next == Command::LoopEnd);
            let (passed, after) = rest.split_at(end.unwrap_or(0) + 1);
            folded.extend(passed);
            rest = after;
            continue;
        };
        folded.push(Command::LoopStart { times: times as u8 });
        folded.extend(body);
        folded.push(Command::LoopEnd);
        rest = &rest[times * body.len()..];
    }
    folded
}

/// The most places on the stack that some commands take.
fn height(commands: &[Command], heights: &[usize]) -> usize {
    let mut open_loops = 0;
    let mut height = 0;
    for command in commands {
        match command {
            Command::LoopStart { .. } => open_loops += 1,
            Command::LoopEnd => open_loops -= 1,
            _ => {}
        }
        height = height.max(open_loops + command.callee().map_or(0, |called| 1 + heights[called]));
    }
    height
}

/// The phrases that are called, each one just after a phrase that ends in it if there is one.
fn order(phrases: &[Vec<Command>]) -> Vec<usize> {
    let mut forerunners = vec![None; phrases.len()];
    let mut runs_on = vec![false; phrases.len()];
    for (index, phrase) in phrases.iter().enumerate() {
        if let Some(tail) = split_tail(phrase).1.filter(|&tail| forerunners[tail].is_none()) {
            forerunners[tail] = Some(index);
            runs_on[index] = true;
        }
    }
    // Built from the back, where the shortest lie. A phrase only ever jumps to a shorter one.
    let chain_ends =
        (0..phrases.len()).filter(|&index| !runs_on[index] && !phrases[index].is_empty());
    let chain = |end| std::iter::successors(Some(end), |&index: &usize| forerunners[index]);
    let mut order: Vec<_> = chain_ends.flat_map(chain).collect();
    order.reverse();
    order
}

pub fn link(parsed: Parsed) -> Shared {
    let depths = depths(&parsed);
    let mut heights = Vec::new();
    let mut bodies = Vec::new();
    for (phrase, depth) in parsed.phrases.iter().zip(depths) {
        let (body, tail) = split_tail(phrase);
        let body = fold(body, STACK_DEPTH - depth, &heights);
        heights.push(height(&body, &heights).max(tail.map_or(0, |tail| heights[tail])));
        bodies.push(body);
    }

    let order = order(&parsed.phrases);
    let mut numbers = vec![0; bodies.len()];
    for (number, &phrase) in (0..).zip(&order) {
        numbers[phrase] = number;
    }
    let renumbered = |commands: &[Command]| -> Vec<Command> {
        let call = |called: usize| Command::Call { subroutine: numbers[called] };
        commands.iter().map(|command| command.callee().map_or(*command, call)).collect()
    };
    let mut subroutines = Vec::new();
    for &phrase in &order {
        let mut commands = renumbered(&bodies[phrase]);
        match split_tail(&parsed.phrases[phrase]).1.map(|tail| numbers[tail]) {
            None => commands.push(Command::Return),
            Some(next) if next == numbers[phrase] + 1 => {}
            Some(subroutine) => commands.push(Command::Jump { subroutine }),
        }
        subroutines.push(commands);
    }
    let blocks = parsed.blocks.iter().map(|block| renumbered(&fold(block, STACK_DEPTH, &heights)));
    Shared { blocks: blocks.collect(), subroutines }
}
