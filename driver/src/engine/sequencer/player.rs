//! The state of one playing sequence.

use super::clock::Clock;
use super::interruption::Interruption;
use super::loop_counter::LoopCounter;
use super::roster::Roster;
use super::setup::SequenceSetup;
use super::track_mixer::TrackMixer;
use super::variables::{UNSET, Variables};
use crate::engine::io::{EventKind, Listener, Slot};
use crate::engine::voices::{GameMix, Instruments};
use crate::units::{Channels, Region, Steps};

/// What a player plays. It stays the same from start to end.
#[derive(Clone, Copy)]
pub struct Song {
    pub code: Region,
    pub setup: SequenceSetup,
    pub instruments: Instruments,
}

/// The next step at which each kind of thing happens. None happens sooner.
pub struct Schedule {
    /// A track's rest ends, or a beat falls.
    pub wake: u32,
    /// A note's length is up.
    pub note_off: u32,
    /// The number of the next beat.
    pub beat: u32,
    /// This step has opened a track whose turn it had already passed.
    pub wakes_next_step: bool,
}

impl Schedule {
    pub const START: Self = Self { wake: 0, note_off: 0, beat: 0, wakes_next_step: false };
}

/// The parts of a playing sequence. Each keeps its own rules.
#[repr(C)]
pub struct Player {
    pub clock: Clock,
    pub slot: Slot,

    pub mixer: TrackMixer,
    pub roster: Roster,
    pub schedule: Schedule,
    pub loops: LoopCounter,
    pub interruption: Interruption,
    /// Where a seek ends.
    pub seek_target: u32,
    pub song: Song,
    pub variables: Variables,
}

impl Player {
    pub const UNUSED: Self = Self {
        clock: Clock::STOPPED,
        slot: Slot::new(0),

        mixer: TrackMixer::new(GameMix::NEUTRAL),
        roster: Roster::EMPTY,
        schedule: Schedule::START,
        loops: LoopCounter::NEW,
        interruption: Interruption::NONE,
        seek_target: 0,
        song: Song {
            code: Region::EMPTY,
            setup: SequenceSetup { entry: 0, channels: Channels::NONE, priority: 0, beats: false },
            instruments: Instruments::NONE,
        },
        variables: [UNSET; _],
    };

    /// Runs a tick in which no track has anything to do, and says whether this was one.
    #[inline(always)]
    pub fn pass_idle_tick(&mut self) -> bool {
        self.mixer.stale().is_empty() && self.clock.pass_idle_tick()
    }

    /// Makes sure to wake for the end of a note that starts now.
    #[inline(always)]
    pub fn schedule_note_off(&mut self, length: i32) {
        let step = self.clock.step();
        if length > 0 && (length as u32) < self.schedule.note_off.wrapping_sub(step) {
            self.schedule.note_off = step.wrapping_add(length as u32);
        }
    }

    /// Reports a beat if this step is one, and returns the steps to the next.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn count_beat(&mut self, listener: &impl Listener) -> u32 {
        let beat = self.schedule.beat;
        let wait = beat.wrapping_mul(Steps::PER_BEAT).wrapping_sub(self.clock.step());
        if wait != 0 {
            return wait;
        }
        self.report(EventKind::Beat(beat), listener);
        self.schedule.beat = beat.wrapping_add(1);
        Steps::PER_BEAT
    }

    /// Reports a musical event, unless a seek is passing over it.
    #[inline(always)]
    pub fn report(&self, event: EventKind, listener: &impl Listener) {
        if !self.mixer.is_seeking() {
            listener.event(self.slot, event);
        }
    }
}
