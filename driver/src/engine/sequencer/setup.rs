//! How a sequence is to play.

use crate::format::archive::{Playback, Player};
use crate::units::Channels;

/// How a sequence is to play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SequenceSetup {
    /// The address of the first command.
    pub entry: u32,
    /// The channels that its notes may take.
    pub channels: Channels,
    /// Added to each track's priority.
    pub priority: u8,
    /// Whether it reports beats.
    pub beats: bool,
}

impl SequenceSetup {
    /// As an archive describes it. A player that is missing or names no channel allows all.
    pub fn new(entry: u32, playback: Playback, player: Option<Player>, beats: bool) -> Self {
        let channels = match player {
            Some(player) if player.channels != Channels::NONE => player.channels,
            _ => Channels::ALL,
        };
        Self { entry, channels, priority: playback.channel_priority, beats }
    }
}
