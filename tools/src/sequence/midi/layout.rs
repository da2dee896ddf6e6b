//! Puts tracks, rests, the song's loop and subroutines in their places.

use super::Timed;
use super::markers::Loop;
use super::subroutines::{Item, factor};
use crate::base::problem::Result;
use crate::sequence::instruction::Instruction;
use septet::format::sequence::op;
use std::collections::HashMap;

/// A track's commands with their rests. Its start has the track's number as its label.
fn items(number: usize, commands: &[Timed], looped: Option<&Loop>, end: u32) -> Vec<Item> {
    let loop_label = 16 + number;
    let mut events: Vec<_> =
        commands.iter().map(|&(step, command)| (step, 1, Item::Command(command))).collect();
    let plain = |code, value| Item::Command(Instruction::new(code, value));
    match looped {
        Some(Loop { steps, passes: 0 }) => {
            events.retain(|&(step, ..)| step < steps.end);
            events.extend([
                (steps.start, 0, Item::Label(loop_label)),
                (steps.end, 0, Item::Goto(Instruction::new(op::JUMP, 0), loop_label)),
            ]);
        }
        Some(Loop { steps, passes }) => {
            events.extend([
                (steps.start, 0, plain(op::LOOP_START, (*passes).into())),
                (steps.end, 0, plain(op::LOOP_END, 0)),
            ]);
            events.push((end.max(steps.end), 2, plain(op::FIN, 0)));
        }
        None => events.push((end, 2, plain(op::FIN, 0))),
    }
    events.sort_by_key(|&(step, order, _)| (step, order));
    let (mut items, mut now) = (vec![Item::Label(number), plain(op::NOTE_WAIT, 0)], 0);
    for (step, _, item) in events {
        items.extend((step > now).then(|| plain(op::WAIT, (step - now) as i32)));
        items.push(item);
        now = step;
    }
    items
}

pub fn lay_out(tracks: &[Vec<Timed>], looped: Option<&Loop>, end: u32) -> Result<Vec<u8>> {
    let used: Vec<_> =
        (0..tracks.len()).filter(|&number| number == 0 || !tracks[number].is_empty()).collect();
    let mut all = Vec::new();
    if used.len() > 1 {
        all.push(Item::Command(Instruction::new(
            op::ALLOC_TRACK,
            used.iter().map(|number| 1 << number).sum(),
        )));
        all.extend(used[1..].iter().map(|&number| {
            Item::Goto(Instruction::with_first(op::OPEN_TRACK, number as u8, 0), number)
        }));
    }
    all.extend(used.iter().flat_map(|&number| items(number, &tracks[number], looped, end)));

    let (mut bytes, mut addresses, mut references) = (Vec::new(), HashMap::new(), Vec::new());
    for item in factor(&all, 32) {
        match item {
            Item::Label(label) => _ = addresses.insert(label, bytes.len()),
            Item::Command(command) => command.encode(&mut bytes),
            Item::Goto(command, label) => {
                command.encode(&mut bytes);
                references.push((bytes.len() - 3, label));
            }
        }
    }
    references.into_iter().for_each(|(at, label)| {
        bytes[at..at + 3].copy_from_slice(&addresses[&label].to_le_bytes()[..3])
    });
    if bytes.len() >> 24 == 0 {
        Ok(bytes)
    } else {
        Err("is over the 16 MiB that a sequence can address".into())
    }
}
