//! Puts tracks, rests, the song's loop and subroutines in their places.

use super::markers::Loop;
use super::timed::{Time, Timed};
use crate::base::problem::Result;
use crate::sequence::instruction::{Instruction, Operand};
use crate::sequence::link::{Item, Label, link};
use crate::sequence::subroutines::factor;
use septet::format::sequence::{TRACKS, op};

const FIRST_SUBROUTINE: Label = Label(2 * TRACKS);

fn start_label(track: usize) -> Label {
    Label(track)
}

fn loop_label(track: usize) -> Label {
    Label(TRACKS + track)
}

/// The order of what happens at one tick.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    LoopPoint,
    Command,
    End,
}

struct Placed {
    time: Time,
    turn: Turn,
    item: Item,
}

/// The numbers of the tracks that a sequence opens. It starts in track 0, so that is always one.
pub fn tracks_in_use(tracks: &[Vec<Timed>]) -> Vec<usize> {
    (0..tracks.len()).filter(|&number| number == 0 || !tracks[number].is_empty()).collect()
}

/// The commands of the whole sequence. Every track lasts until `end`, or loops.
pub fn lay_out(tracks: &[Vec<Timed>], looped: Option<&Loop>, end: Time) -> Result<Vec<u8>> {
    let in_use = tracks_in_use(tracks);
    let mut items = Vec::new();
    if in_use.len() > 1 {
        let mask = in_use.iter().map(|number| 1 << number).sum();
        items.push(command(op::ALLOC_TRACK, mask));
    }
    for &number in &in_use[1..] {
        let open = Instruction::with_first(op::OPEN_TRACK, number as u8, 0);
        items.push(Item::Goto(open, start_label(number)));
    }
    for &number in &in_use {
        items.push(Item::Label(start_label(number)));
        items.push(command(op::NOTE_WAIT, 0));
        items.extend(with_rests(place(number, &tracks[number], looped, end)));
    }
    link(&factor(&items, FIRST_SUBROUTINE))
}

fn command(code: u8, value: i32) -> Item {
    Item::Command(Instruction::new(code, value))
}

/// A track's commands with its loop points and its end, in order.
fn place(number: usize, commands: &[Timed], looped: Option<&Loop>, end: Time) -> Vec<Placed> {
    let of_command = |timed: &Timed| Placed {
        time: timed.time,
        turn: Turn::Command,
        item: Item::Command(timed.command),
    };
    let loop_point = |time, item| Placed { time, turn: Turn::LoopPoint, item };
    let fin = |time| Placed { time, turn: Turn::End, item: command(op::FIN, 0) };

    let mut placed: Vec<_> = commands.iter().map(of_command).collect();
    match looped {
        Some(Loop { times, passes: 0 }) => {
            let jump = Item::Goto(Instruction::new(op::JUMP, 0), loop_label(number));
            placed.retain(|placed| placed.time < times.end);
            placed.push(loop_point(times.start, Item::Label(loop_label(number))));
            placed.push(loop_point(times.end, jump));
        }
        Some(Loop { times, passes }) => {
            placed.push(loop_point(times.start, command(op::LOOP_START, (*passes).into())));
            placed.push(loop_point(times.end, command(op::LOOP_END, 0)));
            placed.push(fin(end.max(times.end)));
        }
        None => placed.push(fin(end)),
    }
    placed.sort_by_key(|placed| (placed.time, placed.turn));
    placed
}

/// Of several values for one setting with nothing between them that could read it, the last is kept.
fn with_rests(placed: Vec<Placed>) -> Vec<Item> {
    let mut items = Vec::new();
    let mut now = 0;
    for Placed { time, item, .. } in placed {
        if time.step > now {
            items.push(command(op::WAIT, (time.step - now) as i32));
        }
        now = time.step;
        let mut unread =
            items.iter_mut().rev().take_while(|earlier| plain_setting(earlier).is_some());
        match unread.find(|earlier| plain_setting(earlier) == plain_setting(&item)) {
            Some(earlier) => *earlier = item,
            None => items.push(item),
        }
    }
    items
}

/// The code of a command that only stores a value, and reads none.
fn plain_setting(item: &Item) -> Option<u8> {
    const SETTINGS: [u8; 9] = [
        op::PROGRAM,
        op::PAN,
        op::VOLUME,
        op::VOLUME2,
        op::MAIN_VOLUME,
        op::PITCH_BEND,
        op::BEND_RANGE,
        op::PRIORITY,
        op::MOD_DEPTH,
    ];
    match *item {
        Item::Command(Instruction {
            code, conditional: false, last: Operand::Value(_), ..
        }) => SETTINGS.contains(&code).then_some(code),
        _ => None,
    }
}
