//! One track: where it is in its commands, what they have set, and the notes that it plays.

use super::call_stack::CallStack;
use super::player::{Player, Song};
use super::roster::{Place, TrackNumber, TrackSet};
use super::settings::Settings;
use super::shared::Shared;
use super::track_mixer::TrackMixer;
use crate::engine::budget::{OutOfTime, cost};
use crate::engine::io::{Io, Slot};
use crate::engine::math::{Member, SEMITONE, Sweep};
use crate::engine::voices::{
    self, Instruments, Note, Owner, Patch, Release, SweepClock, VoiceId, VoiceSet, Voices,
};
use crate::format::sequence::{STACK_DEPTH, op};
use crate::hint::rarely;
use crate::units::{Key, Program, Velocity};

/// Where a track is in its commands. Only the interpreter gives these a meaning.
#[repr(C)]
pub struct Flow {
    /// The address of the next command.
    pub address: u32,
    /// The step at which the rest ends.
    pub wake: u32,
    pub stack: CallStack,
    /// The result of the last comparison.
    pub condition: bool,
    /// The rest lasts until the track's voices have all ended.
    pub waits_for_voices: bool,
    /// Counts, round and round, the commands that could make a loop.
    pub laps: u16,
}

/// Where a track is in its commands. A sequence whose tracks and variables are as they once were
/// has looped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TrackFlow {
    /// The address of the next command.
    pub address: u32,
    /// Steps until it is run.
    pub rest: u32,
    /// Return addresses, each with the passes left of a loop in its top byte; then zeros.
    pub stack: [u32; STACK_DEPTH],
    /// The result of the last comparison.
    pub condition: bool,
}

impl Flow {
    #[inline(always)]
    pub fn count_lap(&mut self) {
        self.laps = self.laps.wrapping_add(1);
    }
    /// As it stands at `step`.
    pub fn snapshot(&self, step: u32) -> TrackFlow {
        let Self { address, condition, .. } = *self;
        TrackFlow {
            address,
            rest: self.wake.wrapping_sub(step),
            stack: self.stack.words(),
            condition,
        }
    }
}

bitflags::bitflags! {
    /// What a track's next note needs beyond its tone. Most need nothing.
    #[derive(Clone, Copy)]
    struct Needs: u8 {
        /// The settings are not [simple](Settings::are_simple).
        const ARTICULATION = 1;
        /// The note's mix is out of date. It is not worked out for a track that has no voices.
        const MIX = 2;
 /// The bank has extended instruments.
 const ZONE_SEARCH = 4;
 /// The game may have muted the track, or be seeking.
 const PERMISSION = 8;
    }
}

/// The note, the patch and the needs are caches, which follow the settings.
#[repr(C)]
pub struct Track {
    pub flow: Flow,
    settings: Settings,
    /// Its latest note, with the mix that its voices were last given.
    note: Note,
    patch: Patch,
    needs: Needs,
}

impl Track {
    pub const UNUSED: Self = Self {
        flow: Flow {
            address: 0,
            wake: 0,
            stack: CallStack::new(),
            condition: true,
            waits_for_voices: false,
            laps: 0,
        },
        settings: Settings::DEFAULT,
        note: Note::new(Slot::new(0), 0),
        patch: Patch::SILENT,
        needs: Needs::MIX,
    };

    /// Readies the track at `place` to be track `number` of the sequence in `slot`.
    #[inline(always)]
    pub fn reset(&mut self, place: Place, slot: Slot, number: TrackNumber, song: &Song) {
        self.flow.stack.clear();
        self.flow.condition = true;
        self.flow.waits_for_voices = false;
        self.settings = Settings::DEFAULT;
        self.needs = Needs::MIX | Needs::PERMISSION;
        self.needs.set(Needs::ZONE_SEARCH, song.instruments.has_extension());
        self.patch.invalidate();
        self.note.origin.slot = slot;
        self.note.origin.program = Program(0);
        self.note.origin.track = number.index() as u8;
        self.note.owner = Owner::track(place.index());
        self.note.voices = VoiceSet::on(song.setup.channels);
        self.set_base_priority(song.setup.priority);
    }

    #[inline(always)]
    pub fn number(&self) -> TrackNumber {
        TrackNumber::from_index(self.note.origin.track.into())
    }

    #[inline(always)]
    pub fn owner(&self) -> Owner {
        self.note.owner
    }

    #[inline(always)]
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Carries out a one-byte setting that is [plain](Settings::is_plain).
    #[inline(always)]
    pub fn set(&mut self, code: u8, value: u8) {
        self.settings.set(code, value);
    }

    /// Carries out one that changes how notes start.
    #[inline(always)]
    pub fn set_articulation(&mut self, code: u8, value: u8) {
        self.settings.set(code, value);
        self.needs.set(Needs::ARTICULATION, !self.settings.are_simple());
    }

    /// Its notes' priority is its own plus that of its sequence.
    #[inline(always)]
    pub fn set_base_priority(&mut self, base: u8) {
        self.note.priority = u16::from(base) + u16::from(self.settings.get(op::PRIORITY));
    }

    #[inline(always)]
    pub fn set_sweep_pitch(&mut self, pitch: i16) {
        self.settings.sweep_pitch = pitch;
        self.needs.set(Needs::ARTICULATION, !self.settings.are_simple());
    }

    #[inline(always)]
    pub fn set_mod_delay(&mut self, ticks: u16) {
        self.settings.mod_delay = ticks;
    }

    #[inline(always)]
    pub fn set_program(&mut self, program: Program) {
        if program != self.note.origin.program {
            self.note.origin.program = program;
            self.patch.invalidate();
        }
    }

    /// Makes its next notes ask whether they are [silenced](TrackMixer::is_silenced).
    #[inline(always)]
    pub fn may_be_silenced(&mut self) {
        self.needs.insert(Needs::PERMISSION);
    }

    /// Takes in a change of its settings or of the mixer's.
    #[inline(always)]
    pub fn follow_mixer(&mut self, mixer: &mut TrackMixer, shared: &mut Shared) {
        if shared.voices.voices_of(self.owner()).is_empty() {
            shared.budget.spend(cost::IDLE_STEP);
            self.needs.insert(Needs::MIX);
            mixer.mark_fresh(TrackSet::of(self.number()));
        } else {
            self.update_mix(mixer, shared);
        }
    }

    /// Works out its mix, and gives it to its voices.
    #[inline(never)]
    fn update_mix(&mut self, mixer: &mut TrackMixer, shared: &mut Shared) {
        self.note.mix = mixer.mix(self.number(), &self.settings);
        self.needs.remove(Needs::MIX);
        mixer.mark_fresh(TrackSet::of(self.number()));
        shared.budget.spend(cost::MIX);
        let voices = shared.voices.voices_of(self.owner());
        if !voices.is_empty() {
            shared.budget.spend_on_each(voices, cost::VOICE);
            shared.voices.set_mix(self.owner(), &self.note.mix);
        }
    }

    /// Releases its voices with its present settings, and keeps them.
    #[inline(always)]
    pub fn release_voices(&mut self, mixer: &mut TrackMixer, shared: &mut Shared) {
        self.update_mix(mixer, shared);
        shared.voices.note_off(shared.voices.voices_of(self.owner()), Release::Normal);
    }

    /// Releases and detaches its voices, with its present settings.
    #[inline(always)]
    pub fn let_go(&mut self, release: Release, mixer: &mut TrackMixer, shared: &mut Shared) {
        shared.budget.spend(cost::TRACK);
        if !shared.voices.voices_of(self.owner()).is_empty() {
            self.let_go_of_voices(release, mixer, shared);
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn let_go_of_voices(&mut self, release: Release, mixer: &mut TrackMixer, shared: &mut Shared) {
        if mixer.stale().contains(self.number()) {
            self.update_mix(mixer, shared);
        }
        shared.budget.spend_on_each(shared.voices.voices_of(self.owner()), cost::VOICE);
        shared.voices.let_go(self.owner(), release);
    }

    /// Plays a note of `length` steps.
    #[inline(always)]
    pub fn play(
        &mut self,
        key: u8,
        velocity: u8,
        length: i32,
        player: &mut Player,
        shared: &mut Shared,
        io: &impl Io,
    ) -> Result<(), OutOfTime> {
        shared.budget.spend(cost::NOTE);
        let transposed = i32::from(key) + i32::from(self.settings.get(op::TRANSPOSE) as i8);
        let key = Key::new(transposed.clamp(0, 127) as u8);
        self.note.origin.key = key;
        self.note.velocity = Velocity::new(velocity);
        self.note.end = player.clock.step().wrapping_add(length as u32);
        self.note.is_timed = length > 0;
        let is_plain = self.needs.is_empty() || {
            rarely();
            self.meet_needs(length, player, shared, io)?
        };
        // The next portamento glides from here.
        self.settings.set(op::PORTA, key.get());
        if is_plain {
            player.schedule_note_off(length);
            if !self.patch.holds(key) {
                let bank = player.song.instruments.regions();
                self.patch.look_up(bank, self.note.origin.program, key, io);
            }
            shared.voices.note_on(&self.note, &self.patch, io);
        }
        Ok(())
    }

    /// Does what the latest note needs, and says whether it has then still to be played as a plain one.
    #[inline(always)]
    fn meet_needs(
        &mut self,
        length: i32,
        player: &mut Player,
        shared: &mut Shared,
        io: &impl Io,
    ) -> Result<bool, OutOfTime> {
        if player.mixer.is_silenced(self.number()) {
            shared.budget.refund(cost::NOTE);
            return Ok(false);
        }
        self.needs.remove(Needs::PERMISSION);
        let Player { song: Song { instruments, .. }, mixer, .. } = player;
        // The curves of extended instruments read the wheel as the note starts.
        let reads_wheel = instruments.has_extension() && mixer.stale().contains(self.number());
        if self.needs.contains(Needs::MIX) || reads_wheel {
            self.update_mix(mixer, shared);
        }
        if self.needs.is_empty() {
            return Ok(true);
        }
        player.schedule_note_off(length);
        let bank = &player.song.instruments;
        if self.needs.contains(Needs::ARTICULATION) {
            self.play_articulated(length, bank, shared, io)?;
        } else if bank.has_extension() {
            self.start_voice(bank, shared, io)?;
        }
        Ok(false)
    }

    /// Starts the latest note on any kind of instrument, and returns its voice unless it is silent.
    #[inline(always)]
    fn start_voice(
        &mut self,
        bank: &Instruments,
        shared: &mut Shared,
        io: &impl Io,
    ) -> Result<Option<VoiceId>, OutOfTime> {
        let Shared { voices, random, budget, .. } = shared;
        voices::play(voices, &self.note, &mut self.patch, bank, random, budget, io)
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn play_articulated(
        &mut self,
        length: i32,
        bank: &Instruments,
        shared: &mut Shared,
        io: &impl Io,
    ) -> Result<(), OutOfTime> {
        if self.settings.get(op::MUTE) != 0 {
            return Ok(());
        }
        shared.budget.spend(cost::ARTICULATION);
        let mut voice = None;
        if self.settings.is_on(op::TIE) {
            self.note.is_timed = false;
            // Switching ties on detaches every voice, so a tied track has at most one.
            voice = shared.voices.voices_of(self.owner()).next();
        }
        match voice {
            Some(id) => shared.voices.tie(id, self.note.origin.key, self.note.velocity),
            None => voice = self.start_voice(bank, shared, io)?,
        }
        if let Some(id) = voice {
            self.articulate(id, length, &mut shared.voices);
        }
        Ok(())
    }

    /// Gives a new note the track's envelope overrides, sweep and portamento.
    #[inline(always)]
    fn articulate(&self, id: VoiceId, length: i32, voices: &mut Voices) {
        let settings = &self.settings;
        if let Some(values) = settings.envelope() {
            voices.override_envelope(id, values);
        }
        let mut amount = settings.sweep_pitch;
        if settings.is_on(op::PORTA_SWITCH) {
            let semitones =
                i16::from(settings.get(op::PORTA)) - i16::from(self.note.origin.key.get());
            amount = amount.wrapping_add(SEMITONE as i16 * semitones);
        }
        // A tied note's sweep replaces the last one even if it is of nothing.
        if amount == 0 && !settings.is_on(op::TIE) {
            return;
        }
        let (clock, duration) = match u32::from(settings.get(op::PORTA_TIME)) {
            0 => (SweepClock::Steps, length.max(0) as u32),
            time => (SweepClock::Ticks, (time * time * u32::from(amount.unsigned_abs())) >> 11),
        };
        voices.start_sweep(id, Sweep::new(amount, duration), clock);
    }
}
