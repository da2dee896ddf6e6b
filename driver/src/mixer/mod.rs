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

use crate::engine::{Engine, Io, SoftwareVoice, SoftwareVoices};
use crate::units::{MixerBudget, VoiceCount};
use loops::Workspace;
use playhead::{FRAME_PERIOD, Wave};
use rings::RingWriter;
use voice::Voice;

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
        let cycles = self.follow(&mut notes, io);
        if cycles > self.allowed_cycles || !notes.has_channels() {
            self.make_room(&mut notes, address, io);
        }
        if notes.sounding().is_empty() {
            return notes.give_up_channels();
        }
        let length = self.writer.next_length();
        for id in notes.sounding() - notes.paused() {
            let wave = Wave::of(&notes.samples(id), io);
            let voice = &mut self.voices[id.index()];
            if !voice.mix(
                wave,
                notes.amplitude(id),
                length,
                &mut self.workspace,
                memory.history(id),
            ) {
                notes.ran_out(id);
            }
        }
        let block = self.workspace.sums.get_mut(length.first_sum()..).unwrap_or_default();
        self.writer.write(block, memory);
    }

    /// Takes in all that has changed but the volumes, and returns what the voices will cost.
    #[inline(always)]
    fn follow(&mut self, notes: &mut SoftwareVoices, io: &impl Io) -> u32 {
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
        self.cycles(notes)
    }

    #[inline(always)]
    fn cycles(&self, notes: &SoftwareVoices) -> u32 {
        notes.sounding().map(|id| self.voices[id.index()].cycles()).sum()
    }

    /// Gets the two channels if need be, and sheds voices until the rest are within the budget.
    #[inline(never)]
    fn make_room(&mut self, notes: &mut SoftwareVoices, address: u32, io: &impl Io) {
        let mut allowed = self.allowed_cycles;
        if !notes.has_channels() && !notes.sounding().is_empty() {
            self.writer = RingWriter::AT_START;
            if !notes.take_channels(MixerMemory::ring_regions(address), FRAME_PERIOD, io) {
                allowed = 0;
            }
        }
        while self.cycles(notes) > allowed
            && let Some(id) = notes.sounding().min_by_key(|&id| self.audibility(id, notes))
        {
            let voice = &self.voices[id.index()];
            notes.shed(id, voice.words_played(), io);
        }
    }

    /// How much it would be heard if a voice moved to a hardware channel.
    #[inline(never)]
    fn audibility(&self, id: SoftwareVoice, notes: &SoftwareVoices) -> u32 {
        let voice = &self.voices[id.index()];
        if !voice.is_filtered() && voice.words_played() == 0 {
            return 0;
        }
        // A note in its attack counts for what it is about to be.
        let amplitude = notes.amplitude(id);
        let is_rising = voice.is_rising_to(amplitude);
        1 + if is_rising { notes.peak_loudness(id) } else { amplitude.loudness() }
    }
}
