//! [`Voices`], which keeps the parts in step as notes start, change and end.

#[cfg(feature = "mixer")]
mod handover;
mod interruptions;

#[cfg(feature = "mixer")]
pub use handover::SoftwareVoices;

use super::allocator::Allocator;
use super::envelope::Envelope;
use super::extended::{ShapedNote, Shapers};
use super::gates::Gates;
use super::id::{Changes, PerVoice, VoiceId, VoiceSet};
use super::levels::Levels;
use super::lfo::LfoSettings;
use super::lfos::Lfos;
use super::mix::Mix;
use super::note::Note;
use super::outputs::Outputs;
use super::ownership::{Owner, Ownership};
use super::parking::Parking;
use super::patch::{Patch, Route};
use super::playheads::Playheads;
use super::software::{Candidates, MIXER_PRIORITY, Software};
use super::sweeps::{SweepClock, Sweeps};
use super::voice::Voice;
use crate::engine::budget::{Budget, cost};
use crate::engine::io::{Amplitude, EventKind, Fault, Hardware, Io, Slot};
use crate::engine::math::{Random, Sweep};
use crate::format::bank::Adsr;
use crate::format::extension::Flags;
use crate::hint::rarely;
use crate::units::{Key, Region, Velocity};

/// How fast a note fades after note-off.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Release {
    /// As its instrument says.
    Normal,
    /// Within two ticks.
    Fastest,
}

/// All the voices. The small parts come first, where one instruction reaches their fields.
#[repr(C)]
pub struct Voices {
    /// Values to be computed in this tick.
    due: Changes,
    /// Voices that may be a one-shot, sweeping, shaped and so on. The rest are spared the undoing.
    special: VoiceSet,
    software: Software,
    /// Voices that are being faded out fast.
    hushed: VoiceSet,
    levels: Levels,
    lfos: Lfos,
    allocator: Allocator,
    ownership: Ownership,
    gates: Gates,
    outputs: Outputs,
    playheads: Playheads,
    parking: Parking,
    sweeps: Sweeps,
    voices: PerVoice<Voice>,
    shapers: Shapers,
}

/// Starting notes.
impl Voices {
    pub const NEW: Self = Self {
        due: Changes::NONE,
        special: VoiceSet::EMPTY,
        software: Software::NEW,
        hushed: VoiceSet::EMPTY,
        levels: Levels::NEW,
        lfos: Lfos::NEW,
        allocator: Allocator::NEW,
        ownership: Ownership::NEW,
        gates: Gates::NEW,
        outputs: Outputs::NEW,
        playheads: Playheads::NEW,
        parking: Parking::NEW,
        sweeps: Sweeps::NEW,
        voices: PerVoice::filled_with(Voice::UNUSED),
        shapers: Shapers::NEW,
    };

    /// Finds a note a voice, stealing one if it must, and returns it unless the note is silent.
    #[inline(never)]
    pub fn note_on(&mut self, note: &Note, patch: &Patch, io: &impl Io) -> Option<VoiceId> {
        let usable = note.voices & patch.voices();
        let choice = if self.software.admits(patch.route()) {
            rarely();
            self.choose_of_either_kind(note, patch)
        } else {
            self.allocator.choose(usable, note.priority, self.outputs.amplitudes())
        };
        let Some(id) = choice else {
            rarely();
            if !patch.voices().is_empty() {
                io.note_dropped(note.origin);
            }
            return None;
        };
        if self.gates.active().contains(id) {
            let was_held = self.gates.held().contains(id);
            match id.software() {
                None => io.note_stolen(note.origin, id.channel(), was_held),
                Some(voice) => io.software_note_stolen(voice, was_held),
            }
        }
        self.allocator.claim(id, note.priority);
        self.ownership.attach(id, note.owner);
        self.gates.open(id, note);
        self.lfos.start(id, &note.mix.lfo);
        self.outputs.start(id, patch.waveform());
        self.playheads.start(id, self.lfos.now().wrapping_add(1));
        self.voices[id].start(patch, note, self.lfos.now());
        if self.special.contains(id) || patch.is_special() {
            rarely();
            if !self.start_special(id, patch, io) {
                return None;
            }
        }
        report_start(id, note, patch, io);
        Some(id)
    }

    #[inline(never)]
    fn choose_of_either_kind(&mut self, note: &Note, patch: &Patch) -> Option<VoiceId> {
        let Self { software, allocator, gates, outputs, .. } = self;
        let candidates = Candidates { allocator, gates, amplitudes: outputs.amplitudes() };
        software.choose(patch.route(), note.voices & patch.voices(), note.priority, candidates)
    }

    /// Says whether the note goes on.
    #[inline(never)]
    fn start_special(&mut self, id: VoiceId, patch: &Patch, io: &impl Io) -> bool {
        self.stop_special(VoiceSet::of(id));
        self.special.insert_if(patch.is_special(), id);
        self.gates.open_special(id, patch);
        if patch.is_missing() {
            // As in the retail driver, the voice is taken before the wave is found to be missing.
            self.cut(VoiceSet::of(id));
            io.event(self.gates.slot(id), EventKind::Error(Fault::MissingWave));
        }
        !patch.is_missing()
    }

    /// Starts a note on a voice that may be reserved, in place of whatever it plays.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn note_on_reserved(&mut self, id: VoiceId, note: &mut Note, patch: &Patch, io: &impl Io) {
        note.voices = VoiceSet::of(id);
        self.cut(note.voices);
        let reserved = self.allocator.reserve(VoiceSet::EMPTY);
        self.note_on(note, &patch.for_channel(), io);
        self.allocator.reserve(reserved);
    }

    /// Ends an owner's earlier notes that may not sound together with `note`.
    #[inline(always)]
    pub fn end_rivals(
        &mut self,
        owner: Owner,
        note: &ShapedNote,
        budget: &mut Budget,
        hardware: &impl Hardware,
    ) {
        let by_key = note.shape.flags.contains(Flags::ONE_VOICE_PER_KEY);
        let class = note.shape.exclusive_class;
        let earlier = self.voices_of(owner) & self.shapers.shaped();
        if (by_key || class != 0) && !earlier.is_empty() {
            budget.spend_on_each(earlier, cost::VOICE);
            self.end_rivals_among(earlier, by_key.then_some(note.sources.key), class, hardware);
        }
    }

    /// Cuts those of `voices` that play `key`, and silences those of an exclusive `class`.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn end_rivals_among(
        &mut self,
        voices: VoiceSet,
        key: Option<u8>,
        class: u8,
        hardware: &impl Hardware,
    ) {
        for id in voices {
            if Some(self.voices[id].key().get()) == key {
                self.cut(VoiceSet::of(id));
            } else if class != 0 && self.shapers.exclusive_class(id, hardware) == class {
                self.note_off(VoiceSet::of(id), Release::Fastest);
            }
        }
    }

    /// Makes a voice that has just been started into a note of an extended instrument.
    #[inline(always)]
    pub fn shape(&mut self, id: VoiceId, note: &ShapedNote, budget: &mut Budget) {
        self.special.insert(id);
        self.shapers.start(id, note, budget);
        let voice = &mut self.voices[id];
        if note.shape.has_staged_release() {
            *voice.envelope() = Envelope::GATE;
        }
        // If its shaper has to wait, it is silent till then.
        voice.set_gain(0);
        note.tune(voice);
        if note.shape.flags.contains(Flags::OWN_WHEEL) {
            voice.start_without_lfo();
            self.lfos.stop(VoiceSet::of(id));
        }
        if note.shape.flags.contains(Flags::RINGS_ON) {
            self.gates.set_endless(id, true);
        }
    }

    /// The rest of [`Self::shape`], for a note that [has extras](ShapedNote::has_extras). Its wave's
    /// record, if it has one, is `record_len` bytes long.
    #[inline(always)]
    pub fn add_extras(
        &mut self,
        id: VoiceId,
        note: &ShapedNote,
        record_len: u32,
        random: &mut Random,
    ) {
        note.detune(&mut self.voices[id], random);
        if let Some(samples) = self.outputs.samples(id) {
            self.shapers.trim(id, note, samples, record_len);
        }
        if self.shapers.tail_words(id) != 0 {
            self.playheads.follow(id, self.outputs.period(id));
        }
    }
}

/// On the console nobody listens, and this compiles to nothing.
#[inline(always)]
fn report_start(id: VoiceId, note: &Note, patch: &Patch, io: &impl Io) {
    let has_filter = patch.route() == Route::Filtered;
    if let Some(voice) = id.software() {
        io.software_note_started(note.origin, voice, has_filter);
    } else if note.priority == MIXER_PRIORITY {
        io.mixer_took(id.channel());
    } else {
        io.note_started(note.origin, id.channel(), patch.tone());
        if has_filter {
            io.note_unfiltered(id.channel());
        }
    }
}

/// Changing notes.
impl Voices {
    /// Gives a tied voice its next key and velocity.
    #[inline(always)]
    pub fn tie(&mut self, id: VoiceId, key: Key, velocity: Velocity) {
        let flags = self.shapers.flags(id);
        self.voices[id].set_key(key, !flags.contains(Flags::FIXED_PITCH));
        if !flags.contains(Flags::OWN_VELOCITY) {
            self.voices[id].set_velocity(velocity);
        }
        self.due.insert(id);
    }

    /// Applies a track's envelope values; 255 leaves a value alone.
    #[inline(always)]
    pub fn override_envelope(&mut self, id: VoiceId, values: Adsr) {
        self.voices[id].envelope().override_with(values);
        if Envelope::overrides_release(values) {
            self.gates.set_endless(id, false);
            self.shapers.use_plain_release(VoiceSet::of(id));
        }
    }

    #[inline(always)]
    pub fn start_sweep(&mut self, id: VoiceId, sweep: Sweep, clock: SweepClock) {
        self.special.insert(id);
        self.sweeps.start(id, sweep, clock);
    }

    /// One step of a track's sequence, for the sweeps that count steps. Returns its voices.
    #[inline(always)]
    pub fn advance_step_sweeps(&mut self, owner: Owner) -> VoiceSet {
        self.sweeps.advance_by_step(self.voices_of(owner));
        self.voices_of(owner)
    }

    /// Passes `mix` to the voices of `owner`. Released ones follow only the fader, as in the retail
    /// driver, unless their instrument says otherwise.
    #[inline(never)]
    pub fn set_mix(&mut self, owner: Owner, mix: &Mix) {
        for id in self.voices_of(owner) {
            let voice = &mut self.voices[id];
            self.due.level.insert_if(voice.follow_fader(mix), id);
            if self.gates.released().contains(id)
                && !self.shapers.flags(id).contains(Flags::FOLLOW_IN_RELEASE)
            {
                continue;
            }
            self.due.level.insert_if(voice.follow_level(mix), id);
            self.due.pitch.insert_if(voice.follow_pitch(mix), id);
            if voice.follow_pan(mix) {
                self.due.pan.insert(id);
                self.shapers.follow_pan(id);
            }
            if *voice.lfo_settings() != mix.lfo {
                self.set_lfo(id, &mix.lfo);
            }
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn set_lfo(&mut self, id: VoiceId, settings: &LfoSettings) {
        let mut settings = *settings;
        self.shapers.turn_wheel(id, settings.wheel as u8);
        if self.shapers.flags(id).contains(Flags::OWN_WHEEL) {
            settings.swing = 0;
        }
        if self.lfos.change(id, &mut self.voices[id], settings) {
            self.due.insert(id);
        }
    }
}

/// Ending notes.
impl Voices {
    /// Note-off. The voices stay attached.
    #[inline(always)]
    pub fn note_off(&mut self, voices: VoiceSet, release: Release) {
        if release == Release::Fastest {
            self.hasten_release(voices);
        }
        self.release(voices);
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn hasten_release(&mut self, voices: VoiceSet) {
        self.shapers.use_plain_release(voices);
        voices.visit(|id| self.voices[id].envelope().set_fastest_release());
    }

    #[inline(never)]
    fn release(&mut self, voices: VoiceSet) {
        self.gates.release(voices);
        self.levels.wake(voices);
        let staged = self.shapers.release(voices);
        for id in voices {
            self.allocator.demote(id);
            if !staged.contains(id) {
                self.voices[id].envelope().release();
            }
        }
    }

    /// Note-off as the game gives it, which a `DISABLE` release ignores.
    #[inline(always)]
    pub fn lift_key(&mut self, owner: Owner) {
        self.release(self.voices_of(owner) - self.gates.ignores_note_off());
    }

    /// Releases the voices of `owner`, and lets them ring on without it.
    #[inline(always)]
    pub fn let_go(&mut self, owner: Owner, release: Release) {
        let voices = self.ownership.detach_all(owner);
        self.note_off(voices, release);
    }

    /// Silences the voices of `slot` that a release would leave ringing.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn silence_endless(&mut self, slot: Slot) {
        self.note_off(self.gates.endless_of(slot), Release::Fastest);
    }

    /// Marks the notes of a sequence whose length is up at `step`, and returns the steps until the
    /// next one's is. [`Self::release_expired`] must follow within the tick.
    #[inline(always)]
    pub fn expire(&mut self, slot: Slot, step: u32) -> u32 {
        self.gates.expire(slot, step)
    }

    #[inline(always)]
    pub fn release_expired(&mut self) {
        let expired = self.gates.take_expired();
        if !expired.is_empty() {
            self.release(expired);
        }
    }

    /// Ends voices at once. Their channels stop at the next write.
    #[inline(never)]
    pub fn cut(&mut self, voices: VoiceSet) {
        let voices = self.gates.close(voices);
        self.levels.stop(voices);
        self.lfos.stop(voices);
        self.outputs.stop(voices);
        if self.special.intersects(voices) {
            self.stop_special(voices);
        }
        for id in voices {
            self.ownership.detach(id);
            self.allocator.free(id);
        }
    }

    #[inline(never)]
    fn stop_special(&mut self, voices: VoiceSet) {
        self.special -= voices;
        self.software.stop(voices);
        self.gates.close_special(voices);
        self.hushed -= voices;
        self.playheads.stop(voices);
        self.parking.stop(voices);
        self.sweeps.stop(voices);
        self.shapers.stop(voices);
        self.outputs.cancel_leave_loop(voices);
    }

    /// Stops at once every voice that reads samples or a shape from `region`.
    pub fn cut_readers(&mut self, region: Region, hardware: &impl Hardware) {
        for id in self.gates.active() {
            let samples = self.outputs.samples(id);
            let reads_samples = samples.is_some_and(|samples| region.contains(samples.address));
            if reads_samples || self.shapers.reads(id, region) {
                self.cut(VoiceSet::of(id));
            }
        }
        self.write_now(self.outputs.stopping() - self.gates.active(), hardware);
    }

    /// Keeps notes off `voices` and no others, and stops at once those that are newly reserved.
    pub fn reserve(&mut self, voices: VoiceSet, hardware: &impl Hardware) {
        let taken = voices - self.allocator.reserve(voices);
        self.cut(taken);
        self.write_now(taken, hardware);
    }
}

/// The tick.
impl Voices {
    /// Gives the hardware what the last update changed.
    #[inline(always)]
    pub fn write(&mut self, hardware: &impl Hardware) {
        self.outputs.write(VoiceSet::ALL, &self.voices, hardware);
    }

    /// As [`Self::write`], between ticks and for some voices only.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn write_now(&mut self, voices: VoiceSet, hardware: &impl Hardware) {
        self.outputs.write(voices, &self.voices, hardware);
    }

    /// Moves every voice on by a tick, and works out its outputs.
    #[inline(always)]
    pub fn update(&mut self, budget: &mut Budget, hardware: &impl Hardware) {
        if !self.gates.active().is_empty() {
            if self.is_interrupted() {
                rarely();
                budget.set_aside_for_each(self.parking.parked(), 2 * cost::RARE_PASS);
                self.update_interrupted(budget, hardware);
            } else {
                self.run_passes(VoiceSet::ALL, budget, hardware);
            }
        }
        self.lfos.count_tick();
    }

    /// As [`Self::update`], between ticks and for some voices only.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn update_now(&mut self, voices: VoiceSet, budget: &mut Budget, hardware: &impl Hardware) {
        self.run_passes(voices, budget, hardware);
    }

    /// Inlined twice, so that in the tick the filter is known and falls away.
    #[inline(always)]
    fn run_passes(&mut self, filter: VoiceSet, budget: &mut Budget, hardware: &impl Hardware) {
        let starting = self.outputs.starting() & filter;
        if !starting.is_empty() {
            self.levels.wake(starting);
        }
        if self.special.intersects(filter) {
            self.advance_special(filter, budget, hardware);
        }
        if self.lfos.audible().intersects(filter) {
            let others = self.lfos.advance_vibratos(filter, &mut self.voices, &mut self.outputs);
            if !others.is_empty() {
                self.lfos.advance_others(others, &mut self.voices, &mut self.due, budget);
            }
        }
        let levels = (self.due.level | self.levels.moving()) & filter;
        if !levels.is_empty() {
            self.advance_levels(levels);
        }
        if (self.due.pitch | self.due.pan).intersects(filter) {
            self.compute_periods_and_pans(filter);
        }
    }

    #[inline(never)]
    fn advance_special(&mut self, filter: VoiceSet, budget: &mut Budget, hardware: &impl Hardware) {
        let mut ran_out = VoiceSet::EMPTY;
        for id in (self.gates.one_shot() & filter & VoiceSet::HARDWARE) - self.outputs.starting() {
            ran_out.insert_if(!hardware.is_busy(id.channel()), id);
        }
        if !ran_out.is_empty() {
            self.cut(ran_out);
        }
        if self.shapers.shaped().intersects(filter) {
            self.advance_shapers(filter, budget, hardware);
        }
        if self.playheads.followed().intersects(filter) {
            self.advance_playheads(filter, budget);
        }
        if self.sweeps.active().intersects(filter) {
            self.sweeps.advance(filter, &mut self.voices, &mut self.due, budget);
        }
    }

    #[inline(always)]
    fn advance_shapers(&mut self, filter: VoiceSet, budget: &mut Budget, hardware: &impl Hardware) {
        let Self { shapers, voices, due, gates, .. } = self;
        let busy = shapers.advance_envelopes(filter, voices, due);
        if busy.is_empty() {
            return;
        }
        let outcome =
            shapers.advance_in_full(busy, gates.released(), voices, due, budget, hardware);
        if !outcome.leaving_loop.is_empty() {
            self.start_leaving_loops(outcome.leaving_loop);
        }
        if !outcome.ended.is_empty() {
            self.cut(outcome.ended);
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn leave_loop(&mut self, id: VoiceId) {
        if self.outputs.leave_loop(id, self.shapers.tail_words(id)) {
            self.gates.set_one_shot(id);
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn start_leaving_loops(&mut self, voices: VoiceSet) {
        for id in voices {
            // Only a channel fetches ahead, and that does no harm where there is no tail.
            let is_counted = self.playheads.followed().contains(id) && id.software().is_none();
            if self.shapers.tail_words(id) == 0 || !is_counted {
                self.leave_loop(id);
            } else {
                self.playheads.ask_to_leave_loop(id);
            }
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn advance_playheads(&mut self, filter: VoiceSet, budget: &mut Budget) {
        budget.set_aside_for_each(self.playheads.followed() & filter, cost::RARE_PASS);
        for id in self.playheads.advance(filter, self.lfos.now(), &mut self.outputs) {
            self.leave_loop(id);
        }
    }

    #[inline(always)]
    fn advance_levels(&mut self, due: VoiceSet) {
        self.due.level -= due;
        let due = due & self.gates.active();
        let shaped = due & self.shapers.shaped();
        self.allocator.loudness_changed(due);
        let mut silent = VoiceSet::EMPTY;
        if due != shaped {
            silent =
                self.levels.advance::<false>(due - shaped, &mut self.voices, &mut self.outputs);
        }
        if !shaped.is_empty() {
            silent |= self.levels.advance::<true>(shaped, &mut self.voices, &mut self.outputs);
        }
        if !silent.is_empty() {
            self.cut(silent);
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn compute_periods_and_pans(&mut self, filter: VoiceSet) {
        let periods = self.due.pitch.extract(filter) & self.gates.active();
        let pans = self.due.pan.extract(filter) & self.gates.active();
        self.outputs.compute_periods(periods, &self.voices);
        self.outputs.compute_pans(pans, &self.voices);
    }
}

/// Questions.
impl Voices {
    #[inline(always)]
    pub fn voices_of(&self, owner: Owner) -> VoiceSet {
        self.ownership.voices_of(owner)
    }

    /// Whether any sweep counts the steps of its sequence, so that none of them may be skipped.
    #[inline(always)]
    pub fn has_step_sweeps(&self) -> bool {
        !self.sweeps.moving_by_steps().is_empty()
    }

    /// Whether the mixer has work in this tick.
    #[inline(always)]
    pub fn needs_mixer(&self) -> bool {
        self.software.is_wanted()
    }

    /// Whether every channel has stopped.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        (self.gates.active() | self.outputs.stopping()).is_empty()
    }

    /// How loud a voice is set to be; `None` if it is free.
    #[inline(always)]
    pub fn amplitude(&self, id: VoiceId) -> Option<Amplitude> {
        self.gates.active().contains(id).then_some(self.outputs.amplitudes()[id])
    }

    #[inline(always)]
    pub fn period(&self, id: VoiceId) -> u16 {
        self.outputs.period(id)
    }
}
