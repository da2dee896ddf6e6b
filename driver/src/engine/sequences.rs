//! The engine's interface to sequences.

use super::listener::Slot;
use super::note::BankRegions;
use super::player::Sequencer;
use super::set::Set;
use super::{Engine, Io};
use crate::format::archive::{Playback, Player};
use crate::format::sequence::{LOCAL_VARIABLES, TRACKS};
use crate::{Channels, Region, Steps, TempoRatio, Volume};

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
        let channels = player.map(|player| player.channels).filter(|&it| it != Channels::NONE);
        Self {
            entry,
            channels: channels.unwrap_or(Channels::ALL),
            priority: playback.channel_priority,
            beats,
        }
    }
}

impl Engine {
    #[inline(always)]
    pub(super) fn sequencer<'a, I>(&'a mut self, slot: Slot, io: &'a I) -> Sequencer<'a, I> {
        Sequencer {
            player: &mut self.players[slot.index() % Slot::SEQUENCES],
            shared: &mut self.shared,
            controls: &self.controls[slot.index()],
            io,
            slot,
            commands_left: 0,
        }
    }

    fn has_sequence(&self, slot: Slot) -> bool {
        slot.holds_sequence() && self.live.has(slot.index())
    }

    /// Starts the commands in `code` in an opened sequence slot. They first run in the next tick.
    #[inline(never)]
    pub fn start_sequence(
        &mut self,
        slot: Slot,
        code: Region,
        bank: &BankRegions,
        setup: SequenceSetup,
        io: &impl Io,
    ) {
        if !self.has_sequence(slot) {
            return;
        }
        let mut sequencer = self.sequencer(slot, io);
        let player = &mut *sequencer.player;
        (player.code, player.bank, player.extension) = (code, *bank, bank.extension(io));
        (player.entry, player.priority, player.reports_beats) =
            (setup.entry, setup.priority, setup.beats);
        (player.channels, player.muted_by_game) = (Set(setup.channels.0.into()), Set::EMPTY);
        player.tempo_ratio = TempoRatio::NORMAL.0.to_bits();
        player.track_volumes = [Volume::MAX; TRACKS];
        sequencer.rewind();
        (0..LOCAL_VARIABLES).for_each(|number| self.set_variable(slot, number, -1, io));
    }

    #[inline(always)]
    pub(super) fn advance_sequence(&mut self, slot: Slot, io: &impl Io) {
        let index = slot.index() % Slot::SEQUENCES;
        if !self.players[index].coast() {
            self.sequencer(slot, io).tick();
            if self.players[index].running.is_empty() {
                self.stop(slot, io);
            }
        }
        io.position(slot, self.players[index].step);
    }

    /// Sets the game's factor on a sequence's tempo.
    pub fn set_tempo_ratio(&mut self, slot: Slot, ratio: TempoRatio) {
        if let Some(player) = self.players.get_mut(slot.index()) {
            player.set_tempo(player.tempo, ratio.0.to_bits());
        }
    }

    /// Runs a sequence silently to `target`, from its start if need be, over as many ticks as it
    /// takes. Variables keep their values except where the sequence sets them on the way.
    pub fn seek(&mut self, slot: Slot, target: Steps, io: &impl Io) {
        if self.has_sequence(slot) {
            self.sequencer(slot, io).seek(target);
        }
    }

    /// Mutes the tracks whose bits are set, releasing their notes, or lets them play again.
    pub fn mute_tracks(&mut self, slot: Slot, tracks: u16, muted: bool, io: &impl Io) {
        if self.has_sequence(slot) {
            let (mut sequencer, tracks) = (self.sequencer(slot, io), Set(tracks.into()));
            sequencer.player.muted_by_game.assign(tracks, muted);
            if muted {
                (tracks & sequencer.player.reserved)
                    .for_each(|number| sequencer.let_go(number, false));
            }
        }
    }

    /// Sets the game's volume for the tracks whose bits are set.
    pub fn set_track_volume(&mut self, slot: Slot, tracks: u16, volume: Volume) {
        if let Some(player) = self.players.get_mut(slot.index()) {
            Set(tracks.into()).for_each(|number| player.track_volumes[number % TRACKS] = volume);
            player.stale = Set::ALL;
        }
    }

    /// Sets one of a sequence's variables (0 to 15) or a shared one (16 to 31).
    #[inline(never)]
    pub fn set_variable(&mut self, slot: Slot, number: usize, value: i16, io: &impl Io) {
        if let Ok(variable) = self.sequencer(slot, io).variable(number) {
            *variable = value;
            io.variable(slot, number, value);
        }
    }
}
