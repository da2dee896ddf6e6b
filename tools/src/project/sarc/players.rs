//! `@PLAYER`: the limits that sequences share.

use super::definition::Definition;
use crate::base::problem::Result;
use septet::Channels;
use septet::format::archive::Player;

pub fn define(Definition { draft, number, line, .. }: Definition) -> Result<()> {
    let max_sequences = line.number("the most sequences", 0..=255)?;
    let mut player = Player { max_sequences, channels: Channels::NONE, heap_bytes: 0 };
    if line.has_field() {
        player.heap_bytes = line.number("the heap size", 0..=u32::MAX)?;
    }
    if line.has_field() {
        player.channels = Channels(line.number("the channel mask", 0..=u16::MAX)?);
    }
    draft.set_player(number, player);
    Ok(())
}
