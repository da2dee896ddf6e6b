//! Runs one sequence: its steps, its seeks, and the opening and closing of its tracks.

use super::interpreter::{Halt, Interpreter};
use super::loop_counter::LoopCounter;
use super::player::{Player, Schedule};
use super::roster::{TrackNumber, TrackSet};
use super::shared::Shared;
use super::track_pool::TrackPool;
use crate::engine::io::{EventKind, Fault, Io};
use crate::engine::math::Member;
use crate::engine::voices::Release;
use crate::format::sequence::{TRACKS, op};
use crate::hint::rarely;
use crate::units::Steps;

/// Commands that a sequence may run in a tick. No music comes near it; a loop with no rest does.
const COMMANDS_A_TICK: u32 = 4096;
/// Commands after which a seek waits for the next tick, so that other sounds keep time.
const SEEK_COMMANDS_A_TICK: u32 = 384;

/// A player, with all that it needs in order to run.
pub struct Playback<'a, I> {
    pub player: &'a mut Player,
    pub tracks: &'a mut TrackPool,
    pub shared: &'a mut Shared,
    pub io: &'a I,
}

impl<I: Io> Playback<'_, I> {
    /// Goes to the start, leaving alone what the game has set. The tracks must be closed.
    #[inline(never)]
    pub fn rewind(&mut self) {
        let player = &mut *self.player;
        player.clock.rewind();
        player.schedule = Schedule::START;
        player.loops = LoopCounter::NEW;
        player.is_seeking = false;
        player.mixer.set_main_volume(127);

        let mut wanted = TrackSet::of(TrackNumber::FIRST);
        let mut entry = player.song.setup.entry;
        let code = self.io.memory(player.song.code);
        if let Some(&[op::ALLOC_TRACK, low, high, ..]) = code.get(entry as usize..) {
            wanted |= TrackSet::from_bits(u16::from_le_bytes([low, high]).into());
            entry += 3;
        }
        for number in wanted {
            let Some(place) = self.tracks.allocate() else {
                self.io.event(player.slot, EventKind::Error(Fault::OutOfTracks));
                break;
            };
            self.tracks[place].reset(place, player.slot, number, &player.song.setup);
            self.tracks[place].flow.address = entry;
            player.roster.add(number, place);
        }
        player.roster.start(TrackNumber::FIRST);
    }

    /// Starts to run silently to `target`, from the start if that lies behind.
    pub fn seek(&mut self, target: Steps) {
        self.silence();
        if target.0 < self.player.clock.step() {
            self.close_tracks();
            self.rewind();
        }
        self.player.seek_target = target.0;
        self.player.is_seeking = true;
    }

    /// Silences every note.
    pub fn silence(&mut self) {
        self.let_go(TrackSet::ALL, Release::Fastest);
        self.shared.voices.silence_endless(self.player.slot);
    }

    /// Releases and detaches the voices of `tracks`.
    #[inline(never)]
    pub fn let_go(&mut self, tracks: TrackSet, release: Release) {
        let Player { roster, mixer, .. } = self.player;
        for number in tracks & roster.allocated() {
            self.tracks[roster.place(number)].let_go(release, mixer, &mut self.shared.voices);
        }
    }

    #[inline(never)]
    pub fn close_tracks(&mut self) {
        for number in self.player.roster.allocated() {
            self.close_track(number);
        }
    }

    #[inline(never)]
    fn close_track(&mut self, number: TrackNumber) {
        let place = self.player.roster.place(number);
        self.tracks[place].let_go(Release::Normal, &self.player.mixer, &mut self.shared.voices);
        self.tracks.free(place);
        self.player.roster.remove(number);
    }

    /// Runs a tick's steps, then updates the voices' mixes and ends the notes whose time is up.
    #[inline(never)]
    pub fn tick(&mut self) {
        self.shared.commands_left = COMMANDS_A_TICK;
        if self.player.is_seeking {
            self.continue_seek();
        } else {
            while self.player.clock.has_step() {
                if self.player.clock.is_due() {
                    self.run_step();
                }
                self.player.clock.end_step();
            }
            self.player.clock.end_tick();
        }
        let Player { roster, mixer, .. } = self.player;
        for number in mixer.take_stale() & roster.allocated() {
            self.tracks[roster.place(number)].update_mix(mixer, &mut self.shared.voices);
        }
        self.shared.voices.release_expired();
    }

    #[inline(never)]
    fn continue_seek(&mut self) {
        for _ in 0..SEEK_COMMANDS_A_TICK {
            let Player { clock, roster, seek_target, is_seeking, .. } = self.player;
            if clock.next_due() >= *seek_target || roster.running().is_empty() {
                clock.jump_to(*seek_target);
                *is_seeking = false;
                return;
            }
            clock.jump_to(clock.next_due());
            self.run_step();
            self.player.clock.end_step();
            if self.shared.commands_left < COMMANDS_A_TICK - SEEK_COMMANDS_A_TICK {
                return;
            }
        }
    }

    #[inline(always)]
    fn run_step(&mut self) {
        run_step(self.player, self.tracks, self.shared, self.io);
    }

    /// Runs the tracks whose rest is over, and finds the next step at which one's is.
    #[inline(always)]
    fn run_tracks(&mut self) {
        let step = self.player.clock.step();
        let mut wait = u32::MAX;
        if self.player.song.setup.beats {
            wait = self.player.count_beat(self.io);
        }
        // Tracks open one another, so the running ones are looked up afresh each time.
        for index in 0..TRACKS {
            let onward = self.player.roster.running().bits() >> index;
            if onward == 0 {
                break;
            } else if onward & 1 != 0 {
                wait = wait.min(self.run_track(TrackNumber::from_index(index), step));
            }
        }
        self.player.schedule.wake = step.wrapping_add(wait);
    }

    /// Gives a track its turn in a step, and returns the steps until it next needs one.
    #[inline(always)]
    fn run_track(&mut self, number: TrackNumber, step: u32) -> u32 {
        let place = self.player.roster.place(number);
        if self.shared.voices.has_step_sweeps() {
            rarely();
            self.shared.voices.advance_step_sweeps(self.tracks[place].owner());
        }
        let wake = self.tracks[place].flow.wake;
        if wake != step {
            return wake.wrapping_sub(step);
        }
        let mut wait = u32::MAX;
        loop {
            let track = &mut self.tracks[place];
            let halt =
                Interpreter { track, player: self.player, shared: self.shared, io: self.io }.run();
            if let Halt::Rest(steps @ 1..) = halt {
                self.tracks[place].flow.wake = step.wrapping_add(steps as u32);
                return wait.min(steps as u32);
            }
            rarely();
            if let Halt::OpenTrack { number: opened, address } = halt {
                wait = wait.min(self.aside().open_track(opened, address, number));
            } else {
                self.aside().end_track(number, halt);
                return wait;
            }
        }
    }

    /// A copy to hand to a call that is not inlined, so that `self` can stay in registers.
    #[inline(always)]
    fn aside(&mut self) -> Playback<'_, I> {
        Playback { player: self.player, tracks: self.tracks, shared: self.shared, io: self.io }
    }

    #[inline(never)]
    fn end_track(&mut self, number: TrackNumber, halt: Halt) {
        match halt {
            Halt::Rest(_) => self.io.event(self.player.slot, EventKind::Error(Fault::BadRest)),
            Halt::Fault(fault) => self.io.event(self.player.slot, EventKind::Error(fault)),
            Halt::Finished | Halt::OpenTrack { .. } => {}
        }
        self.close_track(number);
    }

    /// Starts or restarts a track at `address`, on behalf of `opener`.
    ///
    /// A track whose turn in this step has passed starts in the next, so this returns the steps
    /// within which the tracks must run again.
    #[inline(never)]
    fn open_track(&mut self, index: u8, address: u32, opener: TrackNumber) -> u32 {
        let Player { roster, mixer, clock, .. } = self.player;
        let number = TrackNumber::from_index(index.into());
        if usize::from(index) >= TRACKS || number == opener || !roster.allocated().contains(number)
        {
            return u32::MAX;
        }
        let track = &mut self.tracks[roster.place(number)];
        track.let_go(Release::Normal, mixer, &mut self.shared.voices);
        track.flow.address = address;
        if roster.running().contains(number) {
            return u32::MAX;
        }
        roster.start(number);
        let has_missed_turn = number < opener;
        track.flow.wake = clock.step().wrapping_add(has_missed_turn.into());
        if has_missed_turn { 1 } else { u32::MAX }
    }
}

/// Does what is due in the present step, and finds the next step that has anything.
///
/// As arguments, the four references arrive in registers and are known not to overlap.
#[inline(never)]
fn run_step(player: &mut Player, tracks: &mut TrackPool, shared: &mut Shared, io: &impl Io) {
    let step = player.clock.step();
    if player.schedule.note_off == step {
        player.schedule.note_off = step.wrapping_add(shared.voices.expire(player.slot, step));
    }
    if player.schedule.wake == step || shared.voices.has_step_sweeps() {
        Playback { player, tracks, shared, io }.run_tracks();
    }
    let Schedule { wake, note_off, .. } = player.schedule;
    let wait = wake.wrapping_sub(step).min(note_off.wrapping_sub(step));
    player.clock.sleep(if shared.voices.has_step_sweeps() { 1 } else { wait });
}
