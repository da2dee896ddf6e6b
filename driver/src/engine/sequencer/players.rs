//! The 16 players, and the calls that the engine makes on them.

use super::backlog::Backlog;
use super::playback::Playback;
use super::player::{Player, Song};
use super::roster::TrackSet;
use super::setup::SequenceSetup;
use super::shared::Shared;
use super::track::TrackFlow;
use super::track_mixer::TrackMixer;
use super::track_pool::TrackPool;
use super::variables::{UNSET, variable};
use crate::engine::budget::OutOfTime;
use crate::engine::io::{EventKind, Fault, Io, Listener, Slot};
use crate::engine::math::{Member, Set};
use crate::engine::voices::{BankRegions, GameMix, Instruments, Release};
use crate::format::sequence::LOCAL_VARIABLES;
use crate::units::{Region, Steps, TempoRatio, Volume};

/// All the sequences. Every `slot` given to it must be one that [holds a sequence](Slot::holds_sequence).
#[repr(C)]
pub struct Sequencer {
    backlog: Backlog,
    players: [Player; Slot::SEQUENCES],
    tracks: TrackPool,
}

impl Sequencer {
    pub const NEW: Self =
        Self { backlog: Backlog::EMPTY, players: [Player::UNUSED; _], tracks: TrackPool::NEW };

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

    /// The sequences that are behind or seeking. They must be run after the others.
    #[inline(always)]
    pub fn late(&self) -> Set<Slot> {
        self.backlog.late()
    }

    /// The late ones among `slots`: those to be run first, and those to follow.
    #[inline(always)]
    pub fn late_in_turn(&self, slots: Set<Slot>) -> [Set<Slot>; 2] {
        self.backlog.turns(slots)
    }

    /// Runs a tick of a sequence that is not late if it has nothing to do, and says whether it did.
    #[inline(always)]
    pub fn pass_idle_tick(&mut self, slot: Slot, listener: &impl Listener) -> bool {
        let player = self.player(slot);
        let is_idle = player.pass_idle_tick();
        if is_idle {
            listener.position(slot, player.clock.step());
        }
        is_idle
    }

    /// Runs any tick of a sequence, and says whether it goes on.
    #[inline(always)]
    pub fn advance(&mut self, slot: Slot, shared: &mut Shared, io: &impl Io) -> bool {
        let had_time = shared.budget.allows_sequences();
        let result = self.playback(slot, shared, io).tick();
        io.position(slot, self.player(slot).clock.step());
        if self.player(slot).roster.running().is_empty() {
            return false;
        }
        match result {
            Ok(()) => self.backlog.remove(slot),
            Err(OutOfTime) => return self.fall_behind(slot, had_time, io),
        }
        true
    }

    /// For a sequence that has not finished its tick. Says whether it goes on.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn fall_behind(&mut self, slot: Slot, had_time: bool, listener: &impl Listener) -> bool {
        if had_time {
            self.backlog.end_turn(slot);
        }
        if self.player(slot).mixer.is_seeking() {
            return true;
        }
        // One that has only been waiting for its turn is not to blame.
        let is_overloaded = self.backlog.count_late_tick(slot) && had_time;
        if is_overloaded {
            listener.event(slot, EventKind::Error(Fault::Overloaded));
        }
        !is_overloaded
    }

    /// Ends a sequence. Its notes are released.
    #[inline(always)]
    pub fn stop(&mut self, slot: Slot, shared: &mut Shared, io: &impl Io) {
        self.playback(slot, shared, io).close_tracks();
        self.backlog.remove(slot);
    }

    #[inline(always)]
    pub fn seek(&mut self, slot: Slot, target: Steps, shared: &mut Shared, io: &impl Io) {
        self.playback(slot, shared, io).seek(target);
        self.backlog.put_behind(slot);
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
