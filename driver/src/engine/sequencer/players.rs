//! The 16 players, and the calls that the engine makes on them.

use super::playback::Playback;
use super::player::{Player, Song};
use super::roster::TrackSet;
use super::setup::SequenceSetup;
use super::shared::Shared;
use super::track::TrackFlow;
use super::track_mixer::TrackMixer;
use super::track_pool::TrackPool;
use super::variables::{UNSET, variable};
use crate::engine::io::{Io, Listener, Slot};
use crate::engine::math::Member;
use crate::engine::voices::{BankRegions, GameMix, Instruments, Release};
use crate::format::sequence::LOCAL_VARIABLES;
use crate::units::{Region, Steps, TempoRatio, Volume};

/// All the sequences. Every `slot` given to it must be one that [holds a sequence](Slot::holds_sequence).
#[repr(C)]
pub struct Sequencer {
    players: [Player; Slot::SEQUENCES],
    tracks: TrackPool,
}

impl Sequencer {
    pub const NEW: Self = Self { players: [Player::UNUSED; _], tracks: TrackPool::NEW };

    #[inline(always)]
    fn player(&mut self, slot: Slot) -> &mut Player {
        &mut self.players[slot.index() % Slot::SEQUENCES]
    }

    #[inline(always)]
    fn playback<'a, I>(
        &'a mut self,
        slot: Slot,
        shared: &'a mut Shared,
        io: &'a I,
    ) -> Playback<'a, I> {
        let player = &mut self.players[slot.index() % Slot::SEQUENCES];
        Playback { player, tracks: &mut self.tracks, shared, io }
    }

    /// Says what the player in `slot` is to play, which must have been stopped.
    #[inline(always)]
    pub fn load(
        &mut self,
        slot: Slot,
        code: Region,
        bank: &BankRegions,
        setup: SequenceSetup,
        io: &impl Io,
    ) {
        let player = self.player(slot);
        player.slot = slot;
        player.song = Song { code, setup, instruments: Instruments::new(bank, io) };
    }

    /// Plays what has been loaded, from the next tick on.
    #[inline(always)]
    pub fn start(&mut self, slot: Slot, mix: GameMix, shared: &mut Shared, io: &impl Io) {
        let player = self.player(slot);
        player.clock.set_ratio(TempoRatio::NORMAL);
        player.mixer = TrackMixer::new(mix);
        player.variables = [UNSET; _];
        self.playback(slot, shared, io).rewind();
        for number in 0..LOCAL_VARIABLES {
            io.variable(slot, number, UNSET);
        }
    }

    /// Runs a tick of a sequence, and says whether it goes on.
    #[inline(always)]
    pub fn advance(&mut self, slot: Slot, shared: &mut Shared, io: &impl Io) -> bool {
        let mut goes_on = true;
        if !self.player(slot).pass_idle_tick() {
            self.playback(slot, shared, io).tick();
            goes_on = !self.player(slot).roster.running().is_empty();
        }
        io.position(slot, self.player(slot).clock.step());
        goes_on
    }

    /// Ends a sequence. Its notes are released.
    #[inline(always)]
    pub fn stop(&mut self, slot: Slot, shared: &mut Shared, io: &impl Io) {
        self.playback(slot, shared, io).close_tracks();
    }

    #[inline(always)]
    pub fn seek(&mut self, slot: Slot, target: Steps, shared: &mut Shared, io: &impl Io) {
        self.playback(slot, shared, io).seek(target);
    }

    #[inline(always)]
    pub fn mute_tracks(
        &mut self,
        slot: Slot,
        tracks: u16,
        muted: bool,
        shared: &mut Shared,
        io: &impl Io,
    ) {
        let tracks = TrackSet::from_bits(tracks.into());
        self.player(slot).mixer.set_muted(tracks, muted);
        if muted {
            self.playback(slot, shared, io).let_go(tracks, Release::Normal);
        }
    }

    #[inline(always)]
    pub fn set_game_mix(&mut self, slot: Slot, mix: GameMix) {
        self.player(slot).mixer.set_game_mix(mix);
    }

    #[inline(always)]
    pub fn set_track_volume(&mut self, slot: Slot, tracks: u16, volume: Volume) {
        self.player(slot).mixer.set_volume(TrackSet::from_bits(tracks.into()), volume);
    }

    #[inline(always)]
    pub fn set_tempo_ratio(&mut self, slot: Slot, ratio: TempoRatio) {
        self.player(slot).clock.set_ratio(ratio);
    }

    pub fn track_flow(&self, slot: Slot, track: usize) -> Option<TrackFlow> {
        let Player { roster, clock, .. } = self.players.get(slot.index())?;
        let number = roster.running().find(|number| number.index() == track)?;
        Some(self.tracks[roster.place(number)].flow.snapshot(clock.step()))
    }

    /// Sets a variable, if there is one of that `number`. For a shared one, any slot will do.
    #[inline(always)]
    pub fn set_variable(
        &mut self,
        slot: Slot,
        number: usize,
        value: i16,
        shared: &mut Shared,
        listener: &impl Listener,
    ) {
        if let Some(variable) =
            variable(number, &mut self.player(slot).variables, &mut shared.variables)
        {
            *variable = value;
            listener.variable(slot, number, value);
        }
    }
}
