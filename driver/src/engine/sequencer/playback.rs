//! Runs one sequence: its steps, its seeks, and the opening and closing of its tracks.

use super::interpreter::{Halt, Interpreter};
use super::interruption::Interruption;
use super::loop_counter::LoopCounter;
use super::player::{Player, Schedule};
use super::roster::{TrackNumber, TrackSet};
use super::shared::Shared;
use super::track_pool::TrackPool;
use crate::engine::budget::{OutOfTime, cost};
use crate::engine::io::{EventKind, Fault, Io};
use crate::engine::math::Member;
use crate::engine::voices::Release;
use crate::format::sequence::{TRACKS, op};
use crate::hint::rarely;
use crate::units::Steps;

/// A player, with all that it needs in order to run.
pub struct Playback<'a, I> {
    pub player: &'a mut Player,
    pub tracks: &'a mut TrackPool,
    pub shared: &'a mut Shared,
    pub io: &'a I,
}

impl<I: Io> Playback<'_, I> {
    /// Goes to the start, leaving alone what the game has set. The tracks must be closed.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn rewind(&mut self) {
        let player = &mut *self.player;
        player.clock.rewind();
        player.schedule = Schedule::START;
        player.loops = LoopCounter::NEW;
        player.interruption = Interruption::NONE;
        player.mixer.set_main_volume(127);

        let mut wanted = TrackSet::of(TrackNumber::FIRST);
        let mut entry = player.song.setup.entry;
        let code = self.io.memory(player.song.code);
        if let Some(&[op::ALLOC_TRACK, low, high, ..]) = code.get(entry as usize..) {
            wanted |= TrackSet::from_bits(u16::from_le_bytes([low, high]).into());
            entry += 3;
        }
        self.shared.budget.spend_on_each(wanted, cost::TRACK);
        for number in wanted {
            let Some(place) = self.tracks.allocate() else {
                self.io.event(player.slot, EventKind::Error(Fault::OutOfTracks));
                break;
            };
            self.tracks[place].reset(place, player.slot, number, &player.song);

            player.roster.add(number, place);
        }
        player.roster.start(TrackNumber::FIRST);
        for number in player.roster.running() {
            let flow = &mut self.tracks[player.roster.place(number)].flow;
            flow.address = entry;
            flow.wake = 0;
        }
    }

    /// Starts to run silently to `target`, from the start if that lies behind.
    pub fn seek(&mut self, target: Steps) {
        self.silence();
        if target.0 < self.player.clock.step() {
            self.close_tracks();
            self.rewind();
        }
        self.player.seek_target = target.0;
        self.player.mixer.set_seeking(true);
    }

    /// Silences every note.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn silence(&mut self) {
        self.let_go(TrackSet::ALL, Release::Fastest);
        self.shared.voices.silence_endless(self.player.slot);
    }

    /// Releases and detaches the voices of `tracks`.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn let_go(&mut self, tracks: TrackSet, release: Release) {
        let Player { roster, mixer, .. } = self.player;
        for number in tracks & roster.allocated() {
            let track = &mut self.tracks[roster.place(number)];
            track.let_go(release, mixer, self.shared);
            track.may_be_silenced();
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn close_tracks(&mut self) {
        for number in self.player.roster.allocated() {
            self.close_track(number);
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn close_track(&mut self, number: TrackNumber) {
        let place = self.player.roster.place(number);
        self.tracks[place].let_go(Release::Normal, &mut self.player.mixer, self.shared);
        self.tracks.free(place);
        self.player.roster.remove(number);
    }

    /// Runs a tick's steps, then updates the voices' mixes and ends the notes whose time is up.
    #[inline(always)]
    pub fn tick(&mut self) -> Result<(), OutOfTime> {
        self.shared.budget.spend(cost::SEQUENCE);
        let result = if self.player.mixer.is_seeking() {
            self.aside().continue_seek()
        } else {
            let result = self.run_steps();
            self.player.clock.end_tick();
            result
        };
        if !self.player.mixer.stale().is_empty() {
            self.aside().update_mixes();
        }
        self.shared.voices.release_expired();
        result
    }

    #[inline(always)]
    fn run_steps(&mut self) -> Result<(), OutOfTime> {
        while self.player.clock.has_step() {
            if !self.shared.budget.allows_sequences() {
                return Err(OutOfTime);
            }
            if self.player.clock.is_due() {
                run_step(self.player, self.tracks, self.shared, self.io)?;
            } else {
                self.shared.budget.spend(cost::IDLE_STEP);
            }
            self.player.clock.end_step();
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn continue_seek(&mut self) -> Result<(), OutOfTime> {
        while self.shared.budget.allows_sequences() {
            let Player { clock, roster, seek_target, mixer, .. } = self.player;
            if clock.next_due() >= *seek_target || roster.running().is_empty() {
                clock.jump_to(*seek_target);
                mixer.set_seeking(false);
                return Ok(());
            }
            clock.jump_to(clock.next_due());
            run_step(self.player, self.tracks, self.shared, self.io)?;
            self.player.clock.end_step();
        }
        Err(OutOfTime)
    }

    #[inline(never)]
    fn update_mixes(&mut self) {
        let Player { roster, mixer, .. } = self.player;
        mixer.mark_fresh(TrackSet::ALL - roster.allocated());
        for number in mixer.stale() {
            if !self.shared.budget.allows_upkeep() {
                return;
            }
            self.tracks[roster.place(number)].follow_mixer(mixer, self.shared);
        }
    }

    /// Runs the tracks whose rest is over, and finds the next step at which one's is.
    #[inline(always)]
    fn run_tracks(&mut self) -> Result<(), OutOfTime> {
        let step = self.player.clock.step();
        let mut wait = u32::MAX;
        if self.player.song.setup.beats {
            wait = self.player.count_beat(self.io);
        }
        let has_sweeps = self.shared.voices.has_step_sweeps();
        // Tracks open one another, so the running ones are looked up afresh each time.
        let mut index = 0;
        while let onward @ 1.. = self.player.roster.running().bits() >> index {
            if onward & 1 != 0 {
                let number = TrackNumber::from_index(index);
                if has_sweeps {
                    rarely();
                    self.aside().advance_step_sweeps(number);
                }
                wait = wait.min(self.run_track(number, step)?);
            }
            index += 1;
        }
        self.shared.budget.spend(index as i32 * cost::TURN);
        if core::mem::take(&mut self.player.schedule.wakes_next_step) {
            wait = 1;
        }
        self.player.schedule.wake = step.wrapping_add(wait);
        Ok(())
    }

    /// Gives a track its turn in a step, and returns the steps until it next needs one.
    #[inline(always)]
    fn run_track(&mut self, number: TrackNumber, step: u32) -> Result<u32, OutOfTime> {
        let place = self.player.roster.place(number);
        let wake = self.tracks[place].flow.wake;
        if wake != step {
            return Ok(wake.wrapping_sub(step));
        }
        loop {
            let Self { player, tracks, shared, io } = self;
            let track = &mut tracks[place];
            let halt = Interpreter { track, player, shared, io: *io }.run();
            if let Halt::Rest(steps @ 1..) = halt {
                track.flow.wake = step.wrapping_add(steps as u32);
                return Ok(steps as u32);
            }
            rarely();
            let number = track.number();
            let fault = match halt {
                Halt::OpenTrack { number: opened, address } => {
                    self.aside().open_track(opened, address, number);
                    continue;
                }
                Halt::OutOfTime if !self.aside().is_looping_endlessly(number) => {
                    return Err(OutOfTime);
                }
                Halt::OutOfTime => Some(Fault::EndlessLoop),
                Halt::Rest(_) => Some(Fault::BadRest),
                Halt::End => None,
            };
            self.aside().end_track(number, fault);
            return Ok(u32::MAX);
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn advance_step_sweeps(&mut self, number: TrackNumber) {
        if !self.player.interruption.has_begun(self.player.clock.step(), number) {
            let owner = self.tracks[self.player.roster.place(number)].owner();
            let swept = self.shared.voices.advance_step_sweeps(owner);
            self.shared.budget.spend(cost::COMMAND);
            self.shared.budget.spend_on_each(swept, cost::COMMAND);
        }
    }

    /// A copy to hand to a call that is not inlined, so that `self` can stay in registers.
    #[inline(always)]
    fn aside(&mut self) -> Playback<'_, I> {
        Playback { player: self.player, tracks: self.tracks, shared: self.shared, io: self.io }
    }

    /// Notes that a track has run out of time, and says whether that is for lack of a rest.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn is_looping_endlessly(&mut self, number: TrackNumber) -> bool {
        let Player { interruption, clock, roster, .. } = self.player;
        interruption.record(clock.step(), number, self.tracks[roster.place(number)].flow.laps)
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn end_track(&mut self, number: TrackNumber, fault: Option<Fault>) {
        if let Some(fault) = fault {
            self.io.event(self.player.slot, EventKind::Error(fault));
        }
        self.close_track(number);
    }

    /// Starts or restarts a track at `address`, on behalf of `opener`.
    #[inline(never)]
    fn open_track(&mut self, index: u8, address: u32, opener: TrackNumber) {
        let Player { roster, mixer, clock, schedule, .. } = self.player;
        let number = TrackNumber::from_index(index.into());
        if usize::from(index) >= TRACKS || number == opener || !roster.allocated().contains(number)
        {
            return;
        }
        let track = &mut self.tracks[roster.place(number)];
        track.let_go(Release::Normal, mixer, self.shared);
        track.flow.address = address;
        if !roster.running().contains(number) {
            roster.start(number);
            // One whose turn in this step has passed starts in the next.
            let has_missed_turn = number < opener;
            track.flow.wake = clock.step().wrapping_add(has_missed_turn.into());
            schedule.wakes_next_step |= has_missed_turn;
        }
    }
}

/// Does what is due in the present step, and finds the next step that has anything.
///
/// As arguments, the four references arrive in registers and are known not to overlap.
#[inline(never)]
fn run_step(
    player: &mut Player,
    tracks: &mut TrackPool,
    shared: &mut Shared,
    io: &impl Io,
) -> Result<(), OutOfTime> {
    shared.budget.spend(cost::STEP);
    let step = player.clock.step();
    if player.schedule.note_off == step {
        shared.budget.spend(cost::NOTE_ENDS);
        player.schedule.note_off = step.wrapping_add(shared.voices.expire(player.slot, step));
    }
    if player.schedule.wake == step || shared.voices.has_step_sweeps() {
        Playback { player, tracks, shared, io }.run_tracks()?;
    }
    let Schedule { wake, note_off, .. } = player.schedule;
    let wait = wake.wrapping_sub(step).min(note_off.wrapping_sub(step));
    player.clock.sleep(if shared.voices.has_step_sweeps() { 1 } else { wait });
    Ok(())
}
