//! What the game does to notes from outside the music: pausing, suspending and cutting them short.

use super::Voices;
use crate::engine::budget::Budget;
use crate::engine::io::{Hardware, Slot};
use crate::engine::math::Set;
use crate::engine::voices::id::{VoiceId, VoiceSet};

/// A hushed voice's first release value, which goes up by one each tick. The eight from here to the
/// fastest take about equal steps of amplitude, and so are as far from a click as 42 ms allow.
const FIRST_HUSH_RELEASE: u8 = 120;

impl Voices {
    /// Starts the channels of a sound's new voices without waiting for a tick, and follows them so
    /// that they can be paused in place.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn sound_now(&mut self, voices: VoiceSet, budget: &mut Budget, hardware: &impl Hardware) {
        self.update_now(voices, budget, hardware);
        // One that is followed already has a loop to leave. That takes an exact count, so it starts
        // with the next tick's write.
        self.write_now(voices - self.playheads.followed(), hardware);
        self.special |= voices;
        for id in voices {
            self.playheads.start(id, self.lfos.now());
            self.playheads.follow(id, self.outputs.period(id));
        }
    }

    /// For a voice that has just been started on a plain wave. See [`Self::freeze`].
    #[inline(always)]
    pub fn mark_as_wave(&mut self, id: VoiceId) {
        self.special.insert(id);
        self.parking.mark_as_wave(id);
    }

    /// Changes the claim of those of `voices` that are still held.
    pub fn set_priority(&mut self, voices: VoiceSet, priority: u16) {
        for id in voices - self.gates.released() {
            self.allocator.set_priority(id, priority);
        }
    }

    /// Parks the voices that follow the sound in `slot`.
    ///
    /// A sequence's may be taken by any note meanwhile, or a pause menu could have no sound. A single
    /// note's is all that it has, so it is not made easier to take.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn pause(&mut self, slot: Slot) {
        let voices = self.attached(self.gates.active_in(Set::of(slot)) - self.parking.paused());
        self.park(voices);
        self.parking.set_paused(voices, true);
        for id in voices {
            self.allocator.set_aside(id, slot.holds_sequence());
        }
    }

    /// Lets the paused voices of the sound in `slot` go on, and ends those that it has let go of.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn resume(&mut self, slot: Slot) {
        let voices = self.gates.active_in(Set::of(slot)) & self.parking.paused();
        self.parking.set_paused(voices, false);
        for id in voices - self.gates.released() {
            self.allocator.bring_back(id);
        }
        self.cut(voices - self.attached(voices));
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn attached(&self, voices: VoiceSet) -> VoiceSet {
        let mut attached = VoiceSet::EMPTY;
        for id in voices {
            attached.insert_if(self.ownership.is_attached(id), id);
        }
        attached
    }

    fn park(&mut self, voices: VoiceSet) {
        self.special |= voices;
        self.parking.park(voices, self.lfos.now(), &mut self.playheads, &mut self.outputs);
    }

    /// Stops all channels. Notes go on from their place once there are ticks again, except that a
    /// plain wave with no loop ends unless it is paused. Games count on that.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn freeze(&mut self, hardware: &impl Hardware) {
        // The mixer takes channels again when it next runs.
        self.cut(self.software.rings());
        self.cut(self.parking.unpaused_waves() & self.gates.one_shot());
        self.park(self.gates.active());
        self.parking.lose_channels();
        self.outputs.halt_channels(self.gates.active(), hardware);
    }

    /// Fades out, within 50 ms, every note that the sounds in `slots` have started.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn hush(&mut self, slots: Set<Slot>) {
        let voices = self.gates.active_in(slots) - self.software.rings();
        self.cut(voices & self.parking.parked());
        let voices = voices & self.gates.active();
        self.shapers.use_plain_release(voices);
        for id in voices - self.hushed {
            self.gates.set_endless(id, false);
            self.voices[id].envelope().set_release(FIRST_HUSH_RELEASE - 1);
        }
        self.special |= voices;
        self.hushed |= voices;
        self.release(voices);
    }

    /// Whether [`Self::update_interrupted`] is needed. Most ticks stop at the first test.
    #[inline(always)]
    pub(super) fn is_interrupted(&self) -> bool {
        !self.special.is_empty() && !(self.parking.parked() | self.hushed).is_empty()
    }

    /// The tick's passes, while some voices are parked or hushed.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub(super) fn update_interrupted(&mut self, budget: &mut Budget, hardware: &impl Hardware) {
        for id in self.hushed - self.parking.parked() {
            let envelope = self.voices[id].envelope();
            envelope.set_release(envelope.release_value().saturating_add(1));
        }
        let now = self.lfos.now();
        for id in self.playheads.advance(self.parking.parked(), now, &mut self.outputs) {
            // Not while it is parked.
            self.playheads.ask_to_leave_loop(id);
        }
        for id in self.parking.parked() {
            self.steer(id, now.wrapping_add(1));
        }
        self.update_now(VoiceSet::ALL - self.parking.parked(), budget, hardware);
    }

    #[inline(always)]
    fn steer(&mut self, id: VoiceId, next_tick: u32) {
        let period = self.voices[id].period();
        if self.parking.steer(id, period, next_tick, &mut self.playheads, &mut self.outputs) {
            self.due.insert(id);
        }
    }
}
