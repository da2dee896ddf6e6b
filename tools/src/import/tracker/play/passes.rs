//! Plays a song until it repeats itself, and then the orders that it never reached.
//!
//! A loop's second pass need not sound like its first: notes ring across the jump, and volumes,
//! tempo and effect memory stay as the end left them. So passes are played until two in a row are
//! the same.

use super::flow::next_pattern;
use super::performance::{Performance, Section};
use super::player::Player;
use crate::base::problem::{Problem, Result};
use crate::import::tracker::limits;
use crate::import::tracker::module::{Module, Order};
use std::collections::HashSet;

/// A loop that has not settled by then is taken as it is on its second pass.
const MOST_PASSES: usize = 132;
const SETTLING_FRAMES: usize = 30_000;

/// What the sections that are still to come may use.
struct Room {
    frames: usize,
    moments: usize,
}

pub fn perform(module: &Module) -> Result<Performance> {
    let mut performance = Performance::default();
    let mut room = Room { frames: 4 * limits::FRAMES, moments: limits::NOTE_FRAMES };
    let mut reached = vec![false; module.orders.len()];
    for order in 0..module.orders.len() {
        if reached[order] || !matches!(module.orders[order], Order::Pattern(_)) {
            continue;
        }
        let is_main = performance.sections.is_empty();
        // A hidden song goes back to its own start.
        let restart = next_pattern(module, module.restart).filter(|_| is_main).unwrap_or(order);
        let mut player = Player::new(module, order, restart);
        let outcome = play_until_settled(&mut player, &room);
        let recorder = player.into_recorder();
        room.frames = room.frames.saturating_sub(recorder.frame_count());
        room.moments = room.moments.saturating_sub(recorder.moment_count());
        let (mut section, omissions) = recorder.finish();
        match outcome {
            Ok(settled_pass) => keep_passes(&mut section, settled_pass),
            Err(problem) if is_main => return Err(problem),
            Err(_) => {
                performance.orders_left_out.push(order);
                continue;
            }
        }
        for frame in &section.frames[section.passes[0].clone()] {
            // An order that is only ever entered part-way still needs a way to its first row.
            reached[frame.position.order] |= frame.position.row == 0;
        }
        for (omission, place) in omissions {
            performance.omissions.entry(omission).or_insert(place);
        }
        performance.sections.push(section);
    }
    Ok(performance)
}

/// Returns the first pass, after the opening one, that the next pass repeats exactly.
fn play_until_settled(player: &mut Player, room: &Room) -> Result<Option<usize>> {
    play_pass(player, room)?;
    let mut digest = play_pass(player, room)?;
    for pass in 1..MOST_PASSES {
        let next_digest = play_pass(player, room)?;
        if next_digest == digest {
            return Ok(Some(pass));
        }
        let recorder = player.recorder();
        if recorder.frame_count() > SETTLING_FRAMES || recorder.moment_count() > room.moments / 2 {
            break;
        }
        digest = next_digest;
    }
    Ok(None)
}

/// Plays until a row comes round again, and returns the pass's digest.
fn play_pass(player: &mut Player, room: &Room) -> Result<u64> {
    let last_frame = room.frames.min(player.recorder().frame_count() + limits::FRAMES);
    let mut landmarks = HashSet::new();
    while landmarks.insert(player.flow().landmark()) {
        let position = player.flow().position();
        player.play_row();
        if player.recorder().frame_count() > last_frame {
            let message = format!(
                "has neither ended nor repeated at {position}, after the limit of {} frames",
                limits::FRAMES
            );
            return Err(Problem::new(message).help("look for pattern loops inside one another"));
        }
        if player.recorder().moment_count() > room.moments {
            let message = format!(
                "at {position}, its notes are over the limit of {} Mi frames in all",
                limits::NOTE_FRAMES >> 20
            );
            return Err(Problem::new(message).help("shorten the song, or let its notes end sooner"));
        }
    }
    Ok(player.recorder().end_pass())
}

/// Keeps the passes up to the one that will repeat, and the notes up to the end of the next.
fn keep_passes(section: &mut Section, settled_pass: Option<usize>) {
    let last = settled_pass.unwrap_or(1);
    let end = section.passes[last + 1].end;
    section.never_settles = settled_pass.is_none();
    section.passes.truncate(last + 1);
    section.frames.truncate(end);
    section.takes.retain(|take| take.first_frame < end);
    for take in section.takes.iter_mut().filter(|take| take.frames().end > end) {
        take.moments.truncate(end - take.first_frame);
        take.runs_out = false;
    }
}
