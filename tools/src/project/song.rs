//! One song with its instruments, before it has a place in an archive.

use super::draft::{Draft, Sequence};
use crate::bank::Bank;
use crate::sequence::usage::usage;
use septet::Channels;
use septet::format::archive::{Playback, Player};

const FULL_VOLUME: u8 = 127;
/// Both priorities of a sequence that states none.
const NORMAL_PRIORITY: u8 = 64;

/// A player that has every channel.
pub const ONE_AT_A_TIME: Player =
    Player { max_sequences: 1, channels: Channels::NONE, heap_bytes: 0 };

/// How a sequence on `bank` plays if it states nothing else.
pub fn default_playback(bank: u16) -> Playback {
    Playback {
        bank,
        volume: FULL_VOLUME,
        channel_priority: NORMAL_PRIORITY,
        player_priority: NORMAL_PRIORITY,
        player: 0,
    }
}

pub struct Song {
    pub sseq: Vec<u8>,
    pub bank: Bank,
    pub volume: u8,
    pub player: Player,
    /// The text of each marker that became a cue, with the cue's number.
    pub cues: Vec<(String, u8)>,
}

impl Song {
    /// At full volume, on a player of its own that has every channel.
    pub fn new(sseq: Vec<u8>, bank: Bank) -> Self {
        Self { sseq, bank, volume: FULL_VOLUME, player: ONE_AT_A_TIME, cues: Vec::new() }
    }

    /// The first song of a draft, if it has one on a bank from text.
    pub fn first_of(mut draft: Draft) -> Option<Self> {
        let Sequence { sseq, playback } = draft.take_first_sequence()?;
        let player = draft.player(playback.player.into())?;
        let bank = draft.take_bank(playback.bank)?;
        Some(Self { sseq, bank, volume: playback.volume, player, cues: Vec::new() })
    }

    /// Drops the programs and zones that the song can never play.
    pub fn trim_bank(&mut self) {
        if let Some(usage) = usage(&self.sseq) {
            self.bank.keep_only(&usage);
        }
    }
}
