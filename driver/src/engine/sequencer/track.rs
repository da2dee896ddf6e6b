//! One track: where it is in its commands, what they have set, and the notes that it plays.

use super::call_stack::CallStack;
use super::roster::{Place, TrackNumber};
use super::settings::Settings;
use super::setup::SequenceSetup;
use super::shared::Shared;
use super::track_mixer::TrackMixer;
use crate::engine::io::{Io, Slot};
use crate::engine::math::{Member, SEMITONE, Sweep};
use crate::engine::voices::{
    self, Instruments, Note, Owner, Patch, Release, SweepClock, VoiceId, VoiceSet, Voices,
};
use crate::format::sequence::{STACK_DEPTH, op};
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

/// The note, the patch and `is_simple` are caches, which follow the settings.
#[repr(C)]
pub struct Track {
    pub flow: Flow,
    settings: Settings,
    /// Its latest note, with the mix that its voices were last given.
    note: Note,
    patch: Patch,
    /// As [`Settings::are_simple`] says.
    is_simple: bool,
}

impl Track {
    pub const UNUSED: Self = Self {
        flow: Flow {
            address: 0,
            wake: 0,
            stack: CallStack::new(),
            condition: true,
            waits_for_voices: false,
        },
        settings: Settings::DEFAULT,
        note: Note::new(Slot::new(0), 0),
        patch: Patch::SILENT,
        is_simple: true,
    };

    /// Readies the track at `place` to be track `number` of the sequence in `slot`.
    #[inline(always)]
    pub fn reset(&mut self, place: Place, slot: Slot, number: TrackNumber, setup: &SequenceSetup) {
        self.flow.wake = 0;
        self.flow.stack.clear();
        self.flow.condition = true;
        self.flow.waits_for_voices = false;
        self.settings = Settings::DEFAULT;
        self.is_simple = true;
        self.patch.invalidate();
        self.note = Note::new(slot, 0);
        self.note.origin.track = number.index() as u8;
        self.note.owner = Owner::track(place.index());
        self.note.voices = VoiceSet::on(setup.channels);
        self.set_base_priority(setup.priority);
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

    /// Carries out a one-byte setting that only the mix, or nothing, depends on.
    #[inline(always)]
    pub fn set(&mut self, code: u8, value: u8) {
        self.settings.set(code, value);
    }

    /// Carries out one that changes how notes start.
    #[inline(always)]
    pub fn set_articulation(&mut self, code: u8, value: u8) {
        self.settings.set(code, value);
        self.is_simple = self.settings.are_simple();
    }

    /// Its notes' priority is its own plus that of its sequence.
    #[inline(always)]
    pub fn set_base_priority(&mut self, base: u8) {
        self.note.priority = u16::from(base) + u16::from(self.settings.get(op::PRIORITY));
    }

    #[inline(always)]
    pub fn set_sweep_pitch(&mut self, pitch: i16) {
        self.settings.sweep_pitch = pitch;
        self.is_simple = self.settings.are_simple();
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

    /// Gives its voices its present settings.
    #[inline(never)]
    pub fn update_mix(&mut self, mixer: &TrackMixer, voices: &mut Voices) {
        self.note.mix = mixer.mix(self.number(), &self.settings);
        voices.set_mix(self.owner(), &self.note.mix);
    }

    /// Releases and detaches its voices, with its present settings.
    #[inline(never)]
    pub fn let_go(&mut self, release: Release, mixer: &TrackMixer, voices: &mut Voices) {
        if mixer.stale().contains(self.number()) {
            self.update_mix(mixer, voices);
        }
        voices.let_go(self.owner(), release);
    }

    /// Makes this its latest note: one of `length` steps that starts at `step`.
    #[inline(always)]
    pub fn set_note(&mut self, key: u8, velocity: u8, step: u32, length: i32) {
        let transposed = i32::from(key) + i32::from(self.settings.get(op::TRANSPOSE) as i8);
        self.note.origin.key = Key::new(transposed.clamp(0, 127) as u8);
        self.note.velocity = Velocity::new(velocity);
        self.note.end = step.wrapping_add(length as u32);
        self.note.is_timed = length > 0;
    }

    /// Makes the latest note the one that the next portamento glides from.
    #[inline(always)]
    pub fn finish_note(&mut self) {
        self.settings.set(op::PORTA, self.note.origin.key.get());
    }

    /// Plays the latest note if it needs nothing but the patch at hand, and says whether it did.
    #[inline(always)]
    pub fn play_simply(&mut self, voices: &mut Voices, io: &impl Io) -> bool {
        let is_ready = self.is_simple && self.patch.holds(self.note.origin.key);
        if is_ready {
            voices.note_on(&self.note, &self.patch, io);
        }
        is_ready
    }

    /// Plays the latest note, which is `length` steps long, whatever it needs.
    #[inline(always)]
    pub fn play(&mut self, length: i32, bank: &Instruments, shared: &mut Shared, io: &impl Io) {
        if self.settings.get(op::MUTE) != 0 {
            return;
        }
        let Shared { voices, random, .. } = shared;
        let mut tied = None;
        if self.settings.is_on(op::TIE) {
            self.note.is_timed = false;
            // Switching ties on detaches every voice, so a tied track has at most one.
            tied = voices.voices_of(self.owner()).next();
        }
        let id = match tied {
            Some(id) => {
                voices.tie(id, self.note.origin.key, self.note.velocity);
                Some(id)
            }
            None => voices::play(voices, &self.note, &mut self.patch, bank, random, io),
        };
        if let Some(id) = id
            && !self.is_simple
        {
            self.articulate(id, length, voices);
        }
    }

    /// Gives a new note the track's envelope overrides, sweep and portamento.
    #[inline(never)]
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
