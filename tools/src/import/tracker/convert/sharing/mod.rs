//! Moves what repeats into subroutines and loops, nested as deeply as a track's stack allows.
//!
//! MIDI's [`factor`](crate::sequence::subroutines::factor) nests one deep, which leaves a module
//! twice the size. Here it takes four steps:
//!
//! 1. `grammar` finds everything that repeats, at any depth.
//! 2. `ranking` chooses the phrases that are worth a call, and how deep each may lie.
//! 3. `parsing` spells each block and phrase in the fewest bytes that those phrases allow.
//! 4. `linking` turns calls at a phrase's end into jumps or nothing, and runs into loops.

mod grammar;
mod linking;
mod parsing;
mod ranking;

use super::command::Command;
pub use linking::Shared;

pub fn share(blocks: &[Vec<Command>]) -> Shared {
    let phrases = ranking::choose_phrases(&grammar::Grammar::of(blocks));
    linking::link(parsing::parse(blocks, phrases))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::import::tracker::convert::command::bytes_of;
    use septet::format::sequence::STACK_DEPTH;

    /// Plays commands as a track would, from a block or from a subroutine on.
    fn play(
        shared: &Shared,
        commands: &[Command],
        depth: usize,
        played: &mut Vec<Command>,
    ) -> bool {
        assert!(depth <= STACK_DEPTH);
        let enter = |first: u32, depth, played: &mut Vec<Command>| {
            let mut onward = shared.subroutines[first as usize..].iter();
            assert!(onward.any(|commands| play(shared, commands, depth, played)));
        };
        let mut rest = commands;
        while let Some((&command, after)) = rest.split_first() {
            rest = after;
            match command {
                Command::Call { subroutine } => enter(subroutine, depth + 1, played),
                Command::Jump { subroutine } => {
                    enter(subroutine, depth, played);
                    return true;
                }
                Command::Return => return true,
                Command::LoopStart { times } => {
                    let len = rest.iter().position(|&next| next == Command::LoopEnd).unwrap();
                    for _ in 0..times {
                        play(shared, &rest[..len], depth + 1, played);
                    }
                    rest = &rest[len + 1..];
                }
                other => played.push(other),
            }
        }
        false
    }

    #[test]
    fn shared_blocks_play_the_same_within_the_stack_and_are_far_smaller() {
        // Each joins the two before it, so repeats nest many levels deep.
        let mut blocks = vec![vec![Command::Cut], vec![Command::Wait { frames: 3 }], Vec::new()];
        for index in 1..20 {
            blocks.push([&blocks[index + 1][..], &blocks[index], &blocks[0]].concat());
        }
        blocks.push(vec![Command::Cue(1); 1001]);
        let shared = share(&blocks);
        for (block, original) in shared.blocks.iter().zip(&blocks) {
            let mut played = Vec::new();
            play(&shared, block, 0, &mut played);
            assert_eq!(&played, original);
        }
        let bytes =
            |lists: &[Vec<Command>]| -> usize { lists.iter().map(|list| bytes_of(list)).sum() };
        assert!((bytes(&shared.blocks) + bytes(&shared.subroutines)) * 40 < bytes(&blocks));
    }
}
