//! Software voices: up to 16 notes that the ARM7 resamples, filters and sums by itself, and plays on
//! two hardware channels.
//!
//! The engine treats a software voice like any other. It picks one for a note, runs its envelopes,
//! and works out its volume, period and pan. Where a hardware voice's results go to registers, a
//! software voice's come here, along with its filter's settings. Out goes one block of PCM16 a tick
//! for each side, which plays during the next tick, when those registers are written. So both kinds
//! of voice start together.
//!
//! Call [`Mixer::attach`] once, and [`Mixer::mix`] after each [`Engine::advance`] for which
//! [`Engine::needs_mixer`] holds. The mixer knows no hardware, and only reads waves.
//!
//! | Part | Job |
//! |---|---|
//! | `loops` | the inner loops, in assembly and in Rust; the only `unsafe` here |
//! | `playhead` | a voice's place in its wave |
//! | `tuning` | from a filter's settings to its coefficients |
//! | `cost` | the cycles that a voice takes |
//! | `rings` | the buffers that the two channels play |
//! | `voice` | one voice, from its wave to the sums |
//!
//! Two things must stay true. The voices that are mixed never cost more than the budget: the least
//! audible move to hardware channels first, and lose their filters. And the two channels are held
//! only while a software voice sounds.

mod cost;
#[doc(hidden)]
pub mod loops;
mod playhead;
mod rings;
mod tuning;
mod voice;

pub use rings::MixerMemory;

use crate::engine::{Engine, Io, Set, SoftwareVoice, SoftwareVoices};
use crate::units::{MixerBudget, VoiceCount};
use loops::Workspace;
use playhead::{FRAME_PERIOD, Wave};
use rings::RingWriter;
use voice::Voice;

/// How many notes may leave the mixer in a tick, while any that are new can wait instead.
const SHEDS_A_TICK: u32 = 2;

/// The software voices' state, and the buffers that the inner loops need in fast memory.
#[repr(C)]
pub struct Mixer {
    /// What the voices may cost in a tick.
    allowed_cycles: u32,
    writer: RingWriter,
    voices: [Voice; SoftwareVoice::COUNT],
    workspace: Workspace,
}

impl Default for Mixer {
    fn default() -> Self {
        Self::new()
    }
}

impl Mixer {
    /// One that no engine knows of yet.
    pub const fn new() -> Self {
        Self {
            allowed_cycles: 0,
            writer: RingWriter::AT_START,
            voices: [Voice::UNUSED; _],
            workspace: Workspace::SILENT,
        }
    }

    /// Lets `engine` put notes on software voices: those with a live filter, and any others that
    /// it takes to have `voices` in all. Call it again to change either setting.
    #[inline(always)]
    pub fn attach(&mut self, engine: &mut Engine, voices: VoiceCount, budget: MixerBudget) {
        self.allowed_cycles = cost::cycles_for_voices(budget);
        engine.software_voices().admit(self.allowed_cycles != 0, voices);
    }

    /// The third part of a tick: mixes the block that plays during the next. Channels must be able
    /// to read `memory` at `address`, which stays the same from tick to tick.
    #[inline(never)]
    pub fn mix(
        &mut self,
        engine: &mut Engine,
        memory: &mut MixerMemory,
        address: u32,
        io: &impl Io,
    ) {
        let mut notes = engine.software_voices();
        self.follow(&mut notes, io);
        let mut playing = notes.playing();
        if !playing.is_empty()
            && (self.cycles(playing) > self.allowed_cycles || !notes.has_channels())
        {
            playing = self.make_room(&mut notes, address, io);
        }
        if notes.playing().is_empty() {
            return notes.give_up_channels();
        }
        let length = self.writer.next_length();
        for id in playing {
            let wave = Wave::of(&notes.samples(id), io);
            let voice = &mut self.voices[id.index()];
            voice.set_amplitude(notes.amplitude(id), memory.history(id));
            if !voice.mix(wave, length, &mut self.workspace, memory.history(id)) {
                notes.ran_out(id);
            }
        }
        let block = self.workspace.sums.get_mut(length.first_sum()..).unwrap_or_default();
        self.writer.write(block, memory);
    }

    /// Takes in all that has changed but the volumes.
    #[inline(always)]
    fn follow(&mut self, notes: &mut SoftwareVoices, io: &impl Io) {
        let changes = notes.take_changes();
        for id in changes.started | changes.retuned | changes.filtered {
            let voice = &mut self.voices[id.index()];
            let samples = notes.samples(id);
            if changes.started.contains(id) {
                *voice = Voice::at_start(samples.coding);
            }
            voice.set_period(notes.period(id));
            voice.set_pan(notes.pan(id));
            if changes.filtered.contains(id)
                && let Some(settings) = notes.filter(id, io)
            {
                voice.set_filter(settings);
            }
            voice.estimate_cycles(&samples);
        }
    }

    #[inline(never)]
    fn cycles(&self, voices: Set<SoftwareVoice>) -> u32 {
        let mut cycles = 0;
        voices.visit(|id| cycles += self.voices[id.index()].cycles());
        cycles
    }

    /// Gets the two channels if need be, and sheds voices until the rest are within the budget.
    /// Returns those that are to be mixed in this tick.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn make_room(
        &mut self,
        notes: &mut SoftwareVoices,
        address: u32,
        io: &impl Io,
    ) -> Set<SoftwareVoice> {
        let mut allowed = self.allowed_cycles;
        if !notes.has_channels() {
            self.writer = RingWriter::AT_START;
            if !notes.take_channels(MixerMemory::ring_regions(address), FRAME_PERIOD, io) {
                allowed = 0;
            }
        }
        let mut playing = notes.playing();
        let mut sheds = 0;
        loop {
            let cycles = self.cycles(playing);
            let unheard = playing.filter(|id| self.voices[id.index()].is_unheard()).last();
            if cycles > allowed
                && (sheds < SHEDS_A_TICK || unheard.is_none())
                && let Some(id) = self.least_audible(playing, notes)
            {
                notes.shed(id, self.voices[id.index()].words_played(), io);
                playing &= notes.playing();
                sheds += 1;
            } else if cycles + sheds * cost::SHEDDING_CYCLES > allowed
                && let Some(id) = unheard
            {
                // Shedding takes time too, so some notes of too large a chord wait a tick or two.
                playing.remove(id);
            } else {
                return playing;
            }
        }
    }

    /// The voice whose move to a hardware channel would be heard the least.
    #[inline(never)]
    fn least_audible(
        &self,
        voices: Set<SoftwareVoice>,
        notes: &SoftwareVoices,
    ) -> Option<SoftwareVoice> {
        let mut least = None;
        let mut lowest = u32::MAX;
        for id in voices {
            let voice = &self.voices[id.index()];
            if !voice.is_filtered() && voice.is_unheard() {
                return Some(id);
            }
            // A note in its attack counts for what it is about to be.
            let loudness = if voice.has_fallen() {
                notes.amplitude(id).loudness()
            } else {
                notes.peak_loudness(id)
            };
            if loudness < lowest {
                least = Some(id);
                lowest = loudness;
            }
        }
        least
    }
}
