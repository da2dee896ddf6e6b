//! The software voices as the mixer sees them: all that it may ask of the voices, or do to them.

use super::Voices;
use crate::engine::budget::Budget;
use crate::engine::io::{Amplitude, Hardware, Io, Samples, Slot, SoftwareVoice};
use crate::engine::math::Set;
use crate::engine::voices::extended::{FilterSettings, skip_samples};
use crate::engine::voices::id::{VoiceId, VoiceSet};
use crate::engine::voices::instruments::Wave;
use crate::engine::voices::note::Note;
use crate::engine::voices::patch::Patch;
use crate::engine::voices::software::{Candidates, MIXER_PRIORITY};
use crate::units::{Region, VoiceCount};

/// What is new since the mixer last looked. Volumes are not here, since it reads them all.
pub struct SoftwareChanges {
    /// They have a new note.
    pub started: Set<SoftwareVoice>,
    /// Their period or pan may have changed.
    pub retuned: Set<SoftwareVoice>,
    /// Their filter may have moved.
    pub filtered: Set<SoftwareVoice>,
}

pub struct SoftwareVoices<'a>(pub &'a mut Voices);

/// Reading.
impl SoftwareVoices<'_> {
    /// Those that have a note which is not paused.
    #[inline(always)]
    pub fn playing(&self) -> Set<SoftwareVoice> {
        (self.0.gates.active() - self.0.parking.parked()).software()
    }

    #[inline(always)]
    pub fn take_changes(&mut self) -> SoftwareChanges {
        let Voices { outputs, voices, shapers, software, gates, .. } = self.0;
        let started = outputs.take_software_starts(voices);
        let retuned = outputs.take_software_changes() & gates.active();
        let filtered = (shapers.take_advanced() | started) & software.filtered() & gates.active();
        SoftwareChanges {
            started: started.software(),
            retuned: retuned.software(),
            filtered: filtered.software(),
        }
    }

    #[inline(always)]
    pub fn samples(&mut self, voice: SoftwareVoice) -> Samples {
        const NONE: Samples = Samples::ring(Region::EMPTY);
        self.0.outputs.samples(voice.into()).map_or(NONE, |samples| *samples)
    }

    #[inline(always)]
    pub fn amplitude(&self, voice: SoftwareVoice) -> Amplitude {
        self.0.outputs.amplitudes()[voice.into()]
    }

    /// As loud as it would be with its envelopes at their top, in 2048ths.
    #[inline(always)]
    pub fn peak_loudness(&self, voice: SoftwareVoice) -> u32 {
        let id = voice.into();
        let loudness = Amplitude::from_level(self.0.voices[id].level_without_envelope()).loudness();
        self.0.shapers.apply_note_gain(id, loudness)
    }

    #[inline(always)]
    pub fn period(&self, voice: SoftwareVoice) -> u16 {
        self.0.outputs.period(voice.into())
    }

    #[inline(always)]
    pub fn pan(&self, voice: SoftwareVoice) -> u8 {
        self.0.voices[voice.into()].pan()
    }

    #[inline(always)]
    pub fn filter(&self, voice: SoftwareVoice, hardware: &impl Hardware) -> Option<FilterSettings> {
        let id = voice.into();
        self.0.shapers.filter(id, self.0.voices[id].key(), hardware)
    }

    /// Whether both of the mixer's channels are playing, or about to. They are lost when the game
    /// reserves one, and when the channels are frozen.
    #[inline(always)]
    pub fn has_channels(&self) -> bool {
        self.0.software.has_both_rings()
    }
}

/// Acting.
impl SoftwareVoices<'_> {
    /// Opens the software voices to notes, or closes them.
    #[inline(always)]
    pub fn admit(&mut self, is_open: bool, voices: VoiceCount) {
        self.0.software.admit(is_open, voices);
    }

    /// Ends a note whose wave is over.
    #[inline(always)]
    pub fn ran_out(&mut self, voice: SoftwareVoice) {
        self.0.cut(VoiceSet::of(voice.into()));
    }

    /// Starts two channels on the left and the right ring at the next write, if two can be had.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn take_channels(&mut self, rings: [Region; 2], period: u16, io: &impl Io) -> bool {
        let pool = &mut *self.0;
        pool.cut(pool.software.rings());
        let Voices { software, allocator, gates, outputs, .. } = pool;
        let candidates = Candidates { allocator, gates, amplitudes: outputs.amplitudes() };
        let Some(ids) = software.choose_rings(candidates) else { return false };
        let mut note = Note::new(Slot::new(0), MIXER_PRIORITY);
        for ((id, ring), pan) in ids.into_iter().zip(rings).zip([0, 127]) {
            report_theft(pool, id, io);
            let patch = Patch::of_wave(Wave { samples: Samples::ring(ring), period }, pan);
            pool.note_on_reserved(id, &mut note, &patch, io);
            pool.ownership.detach(id);
            pool.special.insert(id);
            pool.software.add_ring(id);
        }
        // Only shapers draw on a budget, and rings have none.
        let mut unused = Budget::FULL;
        pool.update_now(pool.software.rings(), &mut unused, io);
        true
    }

    /// Stops the mixer's channels at the next write.
    #[inline(always)]
    pub fn give_up_channels(&mut self) {
        if !self.0.software.rings().is_empty() {
            self.0.cut(self.0.software.rings());
        }
        // A paused note may go on at any time.
        if !self.0.gates.active().intersects(VoiceSet::SOFTWARE) {
            self.0.software.rest();
        }
    }

    /// Frees one software voice. The note of `voice` moves to a channel, unless a software voice has
    /// a weaker claim than any channel's, and then that one is cut.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn shed(&mut self, voice: SoftwareVoice, words_played: u32, io: &impl Io) {
        let pool = &mut *self.0;
        let Voices { software, allocator, gates, outputs, .. } = pool;
        let candidates = Candidates { allocator, gates, amplitudes: outputs.amplitudes() };
        let victim = software.choose_victim(voice, candidates);
        report_theft(pool, victim, io);
        pool.cut(VoiceSet::of(victim));
        if victim.software().is_some() {
            return;
        }
        self.transfer(voice.into(), victim);
        // A channel cannot start inside a loop, so from there it starts at the loop's beginning.
        if let Some(samples) = self.0.outputs.samples(victim) {
            skip_samples(samples, words_played * samples.coding.samples_per_word());
        }
        io.note_moved(voice, victim.channel());
    }

    /// Gives a note another voice, which is free.
    #[inline(always)]
    fn transfer(&mut self, from: VoiceId, to: VoiceId) {
        let pool = &mut *self.0;
        pool.special.copy(from, to);
        pool.levels.copy(from, to);
        pool.lfos.copy(from, to);
        pool.allocator.copy(from, to);
        pool.ownership.copy(from, to);
        pool.gates.copy(from, to);
        pool.outputs.copy(from, to);
        pool.sweeps.copy(from, to);
        pool.shapers.copy(from, to);
        pool.voices.copy(from, to);
        pool.hushed.copy(from, to);
        pool.parking.copy(from, to);
        pool.playheads.start(to, pool.lfos.now());
        if pool.playheads.followed().contains(from) {
            pool.playheads.follow(to, pool.outputs.period(from));
        }
        pool.cut(VoiceSet::of(from));
    }
}

#[inline(always)]
fn report_theft(pool: &Voices, id: VoiceId, io: &impl Io) {
    if pool.gates.active().contains(id) {
        let was_held = pool.gates.held().contains(id);
        match id.software() {
            None => io.note_displaced(id.channel(), was_held),
            Some(voice) => io.software_note_stolen(voice, was_held),
        }
    }
}
