//! A playing sequence: its clock, and which of its tracks are due.

use super::Io;
use super::arithmetic::Random;
use super::controls::{Controls, Level};
use super::listener::{EventKind, Fault, Slot};
use super::note::BankRegions;
use super::set::Set;
use super::track::Track;
use super::voice::Owner;
use super::voices::Voices;
use crate::format::sequence::{LOCAL_VARIABLES, TRACKS, op};
use crate::{Region, Steps, Volume};

/// The accumulator's value for one step.
const STEP: u32 = 240;
/// Commands that a sequence may run in a tick. No music comes near it; a loop with no rest does.
const COMMAND_BUDGET: u32 = 4096;
/// Commands after which a seek waits for the next tick, so that other sounds keep time.
const SEEK_BUDGET: u32 = 384;
/// Tracks that all sequences share.
pub const TRACK_POOL: usize = 32;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Player {
    accumulator: u32,
    /// Steps run so far.
    pub step: u32,
    /// No track has anything to do before this step.
    next_due: u32,
    pub tempo: u16,
    /// The game's factor on the tempo, in 256ths.
    pub tempo_ratio: u16,
    /// Tracks that have commands to run.
    pub running: Set,
    /// Tracks whose voices have not yet been given their latest settings.
    pub stale: Set,
    /// Tracks that hold a place in the pool.
    pub reserved: Set,
    /// Tracks that have looped since the sequence as a whole last did.
    pub looped: Set,
    /// The step at which it did; a loop with no rest is not reported over and over.
    pub last_loop: u32,
    pub muted_by_game: Set,
    pub channels: Set,
    next_beat: u32,
    seek_target: u32,
    pub seeking: bool,
    pub reports_beats: bool,
    pub main_volume: u8,
    pub priority: u8,
    pub entry: u32,
    pub code: Region,
    pub extension: Region,
    pub bank: BankRegions,
    /// Each reserved track's place in the pool.
    places: [u8; TRACKS],
    pub track_volumes: [Volume; TRACKS],
    pub variables: [i16; LOCAL_VARIABLES],
}

impl Player {
    pub const UNUSED: Self = Self {
        accumulator: 0,
        step: 0,
        next_due: 0,
        tempo: 0,
        tempo_ratio: 0,
        running: Set::EMPTY,
        stale: Set::EMPTY,
        reserved: Set::EMPTY,
        looped: Set::EMPTY,
        last_loop: 0,
        muted_by_game: Set::EMPTY,
        channels: Set::EMPTY,
        next_beat: 0,
        seek_target: 0,
        seeking: false,
        reports_beats: false,
        main_volume: 0,
        priority: 0,
        entry: 0,
        code: Region::EMPTY,
        extension: Region::EMPTY,
        bank: BankRegions::EMPTY,
        places: [0; TRACKS],
        track_volumes: [Volume::MAX; TRACKS],
        variables: [0; LOCAL_VARIABLES],
    };

    /// Where track `number` is in the pool.
    #[inline(always)]
    pub fn place(&self, number: usize) -> usize {
        usize::from(self.places[number % TRACKS]) % TRACK_POOL
    }

    /// What a tick adds to the accumulator.
    #[inline(always)]
    fn speed(&self) -> u32 {
        ((u32::from(self.tempo) * u32::from(self.tempo_ratio)) >> 8).min(0xFFFF)
    }

    /// Runs a tick in which no track has anything to do, if this is one. Most are.
    #[inline(always)]
    pub fn coast(&mut self) -> bool {
        let (mut accumulator, mut step) = (self.accumulator, self.step);
        while accumulator >= STEP {
            if step == self.next_due {
                return false;
            }
            accumulator -= STEP;
            step = step.wrapping_add(1);
        }
        if self.seeking || !self.stale.is_empty() || self.running.is_empty() {
            return false;
        }
        (self.accumulator, self.step) = (accumulator + self.speed(), step);
        true
    }
}

/// What all sequences draw on.
#[repr(C)]
pub struct Shared {
    pub voices: Voices,
    pub random: Random,
    pub free_tracks: Set,
    pub variables: [i16; LOCAL_VARIABLES],
    pub tracks: [Track; TRACK_POOL],
}

/// A sequence with all that it needs in order to run.
pub struct Sequencer<'a, I> {
    pub player: &'a mut Player,
    pub shared: &'a mut Shared,
    pub controls: &'a Controls,
    pub io: &'a I,
    pub slot: Slot,
    pub commands_left: u32,
}

impl<I: Io> Sequencer<'_, I> {
    /// Goes to the start, leaving alone what the game has set.
    pub fn rewind(&mut self) {
        self.close_tracks();
        let player = &mut *self.player;
        (player.accumulator, player.step, player.next_due, player.next_beat) = (STEP, 0, 0, 0);
        (player.tempo, player.main_volume) = (120, 127);
        (player.looped, player.last_loop, player.seeking) = (Set::EMPTY, 0, false);

        let (mut wanted, mut cursor) = (Set::of(0), player.entry);
        let code = self.io.memory(player.code);
        if let Some(&[op::ALLOC_TRACK, low, high, ..]) = code.get(cursor as usize..) {
            wanted |= Set(u16::from_le_bytes([low, high]).into());
            cursor += 3;
        }
        for number in wanted {
            let Some(place) = self.shared.free_tracks.next() else {
                self.io.event(self.slot, EventKind::Error(Fault::OutOfTracks));
                break;
            };
            self.shared.tracks[place % TRACK_POOL] = Track::FIRST;
            self.shared.tracks[place % TRACK_POOL].cursor = cursor;
            player.places[number % TRACKS] = place as u8;
            player.reserved |= Set::of(number);
        }
        (player.running, player.stale) = (player.reserved & Set::of(0), Set::ALL);
    }

    pub fn seek(&mut self, target: Steps) {
        self.let_go_of_voices();
        if target.0 < self.player.step {
            self.rewind();
        }
        (self.player.seek_target, self.player.seeking) = (target.0, true);
    }

    /// Silences every note, as pausing does.
    pub fn let_go_of_voices(&mut self) {
        self.player.reserved.for_each(|number| self.let_go(number, true));
        self.shared.voices.silence_endless(self.slot);
    }

    pub fn close_tracks(&mut self) {
        self.player.reserved.for_each(|number| self.close_track(number));
    }

    /// Runs a tick's steps, then updates the voices and ends the notes whose time is up.
    #[inline(never)]
    pub fn tick(&mut self) {
        self.commands_left = COMMAND_BUDGET;
        if self.player.seeking {
            self.continue_seek();
        } else {
            while self.player.accumulator >= STEP {
                self.player.accumulator -= STEP;
                if self.player.step == self.player.next_due {
                    self.run_step();
                }
                self.player.step = self.player.step.wrapping_add(1);
            }
            self.player.accumulator += self.player.speed();
        }
        for number in self.player.stale.extract(Set::ALL) & self.player.reserved {
            self.refresh(number);
        }
        let voices = &mut self.shared.voices;
        if !voices.sets.expired.is_empty() {
            let expired = voices.sets.expired.extract(Set::ALL);
            voices.release(expired);
        }
    }

    #[inline(never)]
    fn continue_seek(&mut self) {
        for _ in 0..SEEK_BUDGET {
            if self.player.next_due >= self.player.seek_target || self.player.running.is_empty() {
                self.player.step = self.player.seek_target;
                (self.player.accumulator, self.player.seeking) = (STEP, false);
                return;
            }
            self.player.step = self.player.next_due;
            self.run_step();
            self.player.step = self.player.step.wrapping_add(1);
            if self.commands_left < COMMAND_BUDGET - SEEK_BUDGET {
                return;
            }
        }
    }

    /// Runs the tracks that are due in this step, and finds the next step that has any.
    #[inline(never)]
    fn run_step(&mut self) {
        let step = self.player.step;
        let mut wait = u32::MAX;
        if self.player.reports_beats {
            let beat_step = self.player.next_beat.wrapping_mul(Steps::PER_BEAT);
            wait = beat_step.wrapping_sub(step);
            if wait == 0 {
                self.report(EventKind::Beat(self.player.next_beat));
                self.player.next_beat = self.player.next_beat.wrapping_add(1);
                wait = Steps::PER_BEAT;
            }
        }
        // Tracks open one another, so the running ones are looked up afresh each time.
        let mut opened_earlier = false;
        let mut number = 0;
        while self.player.running.0 >> number != 0 {
            if self.player.running.has(number) {
                let place = self.player.place(number);
                if self.shared.tracks[place].due == step {
                    opened_earlier |= self.step_track(number, place);
                }
                wait = wait.min(self.shared.tracks[place].due.wrapping_sub(step));
            }
            number += 1;
        }
        self.player.next_due = step.wrapping_add(if opened_earlier { 1 } else { wait });
    }

    /// Says whether the track opened one that this step has already passed.
    #[inline(always)]
    fn step_track(&mut self, number: usize, place: usize) -> bool {
        let step = self.player.step;
        let owner = Owner::track(place);
        let voices = &mut self.shared.voices;
        let own = voices.attached(owner);
        if own.meets(voices.sets.step_swept) {
            voices.step_sweeps(own);
        }
        let track = &mut self.shared.tracks[place % TRACK_POOL];
        let running = self.player.running;
        if track.wake == step {
            if track.waits_for_notes && !own.is_empty() {
                track.wake = step.wrapping_add(1);
            } else {
                track.waits_for_notes = false;
                self.run_commands(number, place);
            }
        }

        let track = &mut self.shared.tracks[place % TRACK_POOL];
        let voices = &mut self.shared.voices;
        let own = voices.attached(owner);
        let mut wait = track.wake.wrapping_sub(step);
        for channel in own & voices.sets.timed {
            match voices.voice(channel).note_off.wrapping_sub(step) {
                0 => {
                    voices.sets.timed -= Set::of(channel);
                    voices.sets.expired |= Set::of(channel);
                }
                left => wait = wait.min(left),
            }
        }
        if own.meets(voices.sets.step_swept & voices.sets.sweeping) {
            wait = 1;
        }
        track.due = step.wrapping_add(wait);
        (self.player.running - running).0 & ((1 << number) - 1) != 0
    }

    /// Starts or restarts track `number` at `address`, on behalf of track `opener`.
    pub fn open_track(&mut self, number: usize, address: u32, opener: usize) {
        if number >= TRACKS || number == opener || !self.player.reserved.has(number) {
            return;
        }
        self.let_go(number, false);
        let track = &mut self.shared.tracks[self.player.place(number)];
        track.cursor = address;
        if !self.player.running.has(number) {
            track.wake = self.player.step.wrapping_add((number < opener).into());
            track.due = track.wake;
            self.player.running |= Set::of(number);
        }
    }

    pub fn close_track(&mut self, number: usize) {
        self.let_go(number, false);
        let place = self.player.place(number);
        self.shared.tracks[place].wake = self.player.step.wrapping_sub(1);
        self.shared.free_tracks |= Set::of(place);
        self.player.reserved -= Set::of(number);
        self.player.running -= Set::of(number);
    }

    /// Releases and detaches a track's voices, with its present settings.
    #[inline(never)]
    pub fn let_go(&mut self, number: usize, fast: bool) {
        if self.player.stale.has(number) {
            self.refresh(number);
        }
        self.shared.voices.let_go(Owner::track(self.player.place(number)), fast);
    }

    /// Gives a track's voices its present settings.
    #[inline(never)]
    pub fn refresh(&mut self, number: usize) {
        let place = self.player.place(number);
        let track_level = Level::of(self.player.track_volumes[number % TRACKS]);
        let track = &mut self.shared.tracks[place];
        track.mix = track.work_out_mix(
            self.player.main_volume,
            self.controls.fader() + i32::from(track_level.0),
            self.controls.pitch.0.into(),
            self.controls.pan.0.into(),
        );
        self.shared.voices.apply(Owner::track(place), &track.mix);
    }

    /// Reports a musical event, unless a seek is passing over it.
    pub fn report(&self, event: EventKind) {
        if !self.player.seeking {
            self.io.event(self.slot, event);
        }
    }
}
