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
use crate::hint::rarely;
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
    /// What a tick adds to the accumulator.
    speed: u32,
    /// Steps run so far.
    pub step: u32,
    /// Nothing happens before this step.
    next_due: u32,
    /// No track wakes and no beat falls before this step.
    next_wake: u32,
    /// No note's length is up before this step.
    pub next_note_off: u32,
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
    /// This step has opened a track whose turn it had already passed.
    opened_passed_track: bool,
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
        speed: 0,
        step: 0,
        next_due: 0,
        next_wake: 0,
        next_note_off: 0,
        opened_passed_track: false,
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

    pub fn set_tempo(&mut self, tempo: u16, ratio: u16) {
        (self.tempo, self.tempo_ratio) = (tempo, ratio);
        self.speed = ((u32::from(tempo) * u32::from(ratio)) >> 8).min(0xFFFF);
    }

    /// Runs a tick in which no track has anything to do, if this is one. Most are.
    #[inline(always)]
    pub fn coast(&mut self) -> bool {
        let (mut accumulator, mut step) = (self.accumulator, self.step);
        if accumulator >= STEP {
            // Only tempos above 240 give a tick a second step, and those take the long way.
            if step == self.next_due || accumulator >= 2 * STEP {
                return false;
            }
            accumulator -= STEP;
            step = step.wrapping_add(1);
        }
        if self.seeking || !self.stale.is_empty() || self.running.is_empty() {
            return false;
        }
        (self.accumulator, self.step) = (accumulator + self.speed, step);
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
        (player.next_wake, player.next_note_off) = (0, 0);
        player.set_tempo(120, player.tempo_ratio);
        player.main_volume = 127;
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
            let track = &mut self.shared.tracks[place % TRACK_POOL];
            *track = Track::FIRST;
            (track.note.origin.slot, track.note.origin.track) = (self.slot, number as u8);
            (track.note.owner, track.note.channels) = (Owner::track(place), player.channels);
            track.cursor = cursor;
            track.review(player.priority);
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
            self.player.accumulator += self.player.speed;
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

    /// Does what is due in this step, and finds the next step that has anything.
    #[inline(never)]
    fn run_step(&mut self) {
        let step = self.player.step;
        if self.player.next_note_off == step {
            self.end_notes();
        }
        let sets = &self.shared.voices.sets;
        if self.player.next_wake == step || sets.step_swept.meets(sets.sweeping) {
            self.run_tracks();
        }
        let (player, sets) = (&mut *self.player, &self.shared.voices.sets);
        let mut wait =
            player.next_wake.wrapping_sub(step).min(player.next_note_off.wrapping_sub(step));
        if sets.step_swept.meets(sets.sweeping) {
            wait = 1;
        }
        player.next_due = step.wrapping_add(wait);
    }

    /// Marks the notes whose length is up, and finds when the next one's is.
    #[inline(never)]
    fn end_notes(&mut self) {
        let (step, voices) = (self.player.step, &mut self.shared.voices);
        let (mut ended, mut wait) = (Set::EMPTY, u32::MAX);
        voices.sets.timed.visit(&mut voices.voices, |_, this, voice| {
            match voice.note_off.wrapping_sub(step) {
                _ if voice.slot != self.slot => {}
                0 => ended |= this,
                left => wait = wait.min(left),
            }
        });
        voices.sets.timed -= ended;
        voices.sets.expired |= ended;
        self.player.next_note_off = step.wrapping_add(wait);
    }

    #[inline(always)]
    fn run_tracks(&mut self) {
        let (step, mut wait) = (self.player.step, u32::MAX);
        if self.player.reports_beats {
            wait = self.count_beat();
        }
        // Tracks open one another, so the running ones are looked up afresh each time.
        for number in 0..TRACKS {
            let onward = self.player.running.0 >> number;
            if onward == 0 {
                break;
            } else if onward & 1 != 0 {
                let (place, voices) = (self.player.place(number), &mut self.shared.voices);
                if !voices.sets.step_swept.is_empty() {
                    rarely();
                    voices.step_sweeps(Owner::track(place));
                }
                if self.shared.tracks[place].wake == step {
                    self.run_commands(number, place);
                }
                wait = wait.min(self.shared.tracks[place].wake.wrapping_sub(step));
            }
        }
        if core::mem::take(&mut self.player.opened_passed_track) {
            wait = 1;
        }
        self.player.next_wake = step.wrapping_add(wait);
    }

    /// Reports a beat if this step is one, and returns the steps to the next.
    #[inline(never)]
    fn count_beat(&mut self) -> u32 {
        let beat = self.player.next_beat;
        let wait = beat.wrapping_mul(Steps::PER_BEAT).wrapping_sub(self.player.step);
        if wait != 0 {
            return wait;
        }
        self.report(EventKind::Beat(beat));
        self.player.next_beat = beat.wrapping_add(1);
        Steps::PER_BEAT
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
            self.player.opened_passed_track |= number < opener;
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
        track.note.mix = track.work_out_mix(
            self.player.main_volume,
            self.controls.fader() + i32::from(track_level.0),
            self.controls.pitch.0.into(),
            self.controls.pan.0.into(),
        );
        self.shared.voices.apply(Owner::track(place), &track.note.mix);
    }

    /// Reports a musical event, unless a seek is passing over it.
    pub fn report(&self, event: EventKind) {
        if !self.player.seeking {
            self.io.event(self.slot, event);
        }
    }
}
