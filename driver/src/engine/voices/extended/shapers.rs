//! The shapers of all the voices, and the pass that moves them.

use super::filter::FilterSettings;
use super::shaper::{Activity, Shaper};
use super::zone::{ShapedNote, skip_samples, words_after};
use crate::engine::budget::Budget;
use crate::engine::io::{Hardware, Samples};
use crate::engine::math::Member;
use crate::engine::voices::id::{Changes, PerVoice, VoiceId, VoiceSet};
use crate::engine::voices::voice::Voice;
use crate::format::extension::{Flags, UNIT_FACTOR};
use crate::units::{Key, Region};

/// A build without extended instruments has no shapers, and no voice is ever shaped.
const COUNT: usize = if cfg!(feature = "extended") { VoiceId::COUNT } else { 0 };

/// What a tick of the shapers asks of the other parts.
pub struct Outcome {
    /// Voices whose stages are over.
    pub ended: VoiceSet,
    /// Voices that have just been released, and are to run out of their loops.
    pub leaving_loop: VoiceSet,
}

/// Every set here but the last is part of `shaped`.
#[repr(C)]
pub struct Shapers {
    shaped: VoiceSet,
    /// The stages, and not the ADSR envelope, end the note.
    staged_release: VoiceSet,
    /// The next tick must read the shape.
    busy: VoiceSet,
    /// Only the amplitude envelope moves.
    ramping: VoiceSet,
    /// Busy voices that the last tick had no time for. No other gets a turn until they have.
    waiting: VoiceSet,
    /// Voices that have been through a full tick since the mixer last asked. It may have others too.
    advanced: VoiceSet,
    shapers: [Shaper; COUNT],
}

impl Shapers {
    pub const NEW: Self = Self {
        shaped: VoiceSet::EMPTY,
        staged_release: VoiceSet::EMPTY,
        busy: VoiceSet::EMPTY,
        ramping: VoiceSet::EMPTY,
        waiting: VoiceSet::EMPTY,
        advanced: VoiceSet::EMPTY,
        shapers: [Shaper::UNUSED; COUNT],
    };

    /// The voices of extended instruments.
    #[inline(always)]
    pub fn shaped(&self) -> VoiceSet {
        if COUNT == 0 { VoiceSet::EMPTY } else { self.shaped }
    }

    /// A voice's switches; a plain voice has none.
    #[inline(always)]
    pub fn flags(&self, id: VoiceId) -> Flags {
        if self.shaped().contains(id) { self.shapers[id.index()].flags() } else { Flags::empty() }
    }

    /// Whether a voice reads its shape from `region`.
    #[inline(always)]
    pub fn reads(&self, id: VoiceId, region: Region) -> bool {
        self.shaped().contains(id) && self.shapers[id.index()].reads(region)
    }

    /// The exclusive class of a shaped voice, or 0.
    #[inline(always)]
    pub fn exclusive_class(&self, id: VoiceId, hardware: &impl Hardware) -> u8 {
        self.shapers[id.index()]
            .records(hardware)
            .map_or(0, |records| records.shape.exclusive_class)
    }

    #[inline(always)]
    pub fn tail_words(&self, id: VoiceId) -> u32 {
        self.shapers[id.index()].tail_words()
    }

    /// Sets a shaper over a voice that has just been started.
    #[inline(always)]
    pub fn start(&mut self, id: VoiceId, note: &ShapedNote, budget: &mut Budget) {
        self.shaped.insert(id);
        self.busy.insert(id);
        self.staged_release.insert_if(note.shape.has_staged_release(), id);
        self.shapers[id.index()].start(note, id.software().is_some(), budget);
    }

    /// Gives a shaped voice's `samples`, which are from a record of `record_len` bytes, the tail and
    /// the starting point that its note asks for.
    #[inline(always)]
    pub fn trim(&mut self, id: VoiceId, note: &ShapedNote, samples: &mut Samples, record_len: u32) {
        let shaper = &mut self.shapers[id.index()];
        // The tail must lie in the wave's own memory, whatever the zone says.
        shaper.set_tail_words(note.zone.tail_words.min(words_after(samples, record_len)));
        if note.shape.start_curves != 0 {
            let skipped = shaper.factors().scale(UNIT_FACTOR, note.shape.start_curves);
            skip_samples(samples, skipped.max(0) as u32);
        }
    }

    #[inline(always)]
    pub fn stop(&mut self, voices: VoiceSet) {
        if COUNT == 0 {
            return;
        }
        self.shaped -= voices;
        self.staged_release -= voices;
        self.busy -= voices;
        self.ramping -= voices;
    }

    /// For a note that moves to another voice.
    #[inline(always)]
    pub fn copy(&mut self, from: VoiceId, to: VoiceId) {
        self.shaped.copy(from, to);
        self.staged_release.copy(from, to);
        self.busy.copy(from, to);
        self.ramping.copy(from, to);
        if self.shaped().contains(to) {
            self.shapers[to.index()] = self.shapers[from.index()];
        }
    }

    /// The voices whose filter may have moved since the last call.
    #[inline(always)]
    pub fn take_advanced(&mut self) -> VoiceSet {
        self.advanced.extract(VoiceSet::ALL)
    }

    /// The live filter of a shaped voice that plays `key`.
    #[inline(always)]
    pub fn filter(
        &self,
        id: VoiceId,
        key: Key,
        hardware: &impl Hardware,
    ) -> Option<FilterSettings> {
        self.shapers[id.index()].filter(key, hardware)
    }

    /// `loudness`, as a voice's curves scale it for the whole note.
    #[inline(always)]
    pub fn apply_note_gain(&self, id: VoiceId, loudness: u32) -> u32 {
        if self.shaped().contains(id) {
            (loudness * u32::from(self.shapers[id.index()].note_gain())) >> 12
        } else {
            loudness
        }
    }

    /// Lets the ADSR envelope end these notes after all.
    #[inline(always)]
    pub fn use_plain_release(&mut self, voices: VoiceSet) {
        self.staged_release -= voices;
    }

    /// Note-off, which the next tick takes in. Returns the voices that their stages will end.
    #[inline(always)]
    pub fn release(&mut self, voices: VoiceSet) -> VoiceSet {
        if !self.shaped().intersects(voices) {
            return VoiceSet::EMPTY;
        }
        self.busy |= voices & self.shaped;
        voices & self.staged_release
    }

    #[inline(always)]
    pub fn turn_wheel(&mut self, id: VoiceId, wheel: u8) {
        if self.shaped().contains(id) && self.shapers[id.index()].turn_wheel(wheel) {
            self.busy.insert(id);
        }
    }

    /// For a voice whose track has moved its pan.
    #[inline(always)]
    pub fn follow_pan(&mut self, id: VoiceId) {
        if self.shaped().contains(id) && self.shapers[id.index()].is_balanced() {
            self.busy.insert(id);
        }
    }

    /// One tick for the voices in `filter` that need nothing from their banks, which most do not.
    /// Returns those left for [`Self::advance_in_full`].
    #[inline(never)]
    pub fn advance_envelopes(
        &mut self,
        filter: VoiceSet,
        voices: &mut PerVoice<Voice>,
        due: &mut Changes,
    ) -> VoiceSet {
        let mut busy = self.busy & filter;
        let mut changed = VoiceSet::EMPTY;
        ((self.ramping & filter) - busy).visit(|id| {
            match self.shapers[id.index()].advance_envelope() {
                Some(gain) => changed.insert_if(voices[id].set_gain(gain), id),
                None => busy.insert(id),
            }
        });
        due.level |= changed;
        busy
    }

    /// One tick for the `busy` voices, of which some may have been `released`.
    #[inline(never)]
    pub fn advance_in_full(
        &mut self,
        busy: VoiceSet,
        released: VoiceSet,
        voices: &mut PerVoice<Voice>,
        due: &mut Changes,
        budget: &mut Budget,
        hardware: &impl Hardware,
    ) -> Outcome {
        let mut outcome = Outcome { ended: VoiceSet::EMPTY, leaving_loop: VoiceSet::EMPTY };
        self.ramping -= busy;
        self.busy |= busy;
        let waiting = busy & core::mem::replace(&mut self.waiting, VoiceSet::EMPTY);
        let mut turns = if waiting.is_empty() { busy } else { waiting };
        self.busy -= turns;
        self.advanced |= busy;
        while budget.allows_upkeep()
            && let Some(id) = turns.next()
        {
            let shaper = &mut self.shapers[id.index()];
            let Some(records) = shaper.records(hardware) else { continue };
            if released.contains(id) && !shaper.is_released() {
                shaper.release(&records);
                outcome.leaving_loop.insert_if(shaper.flags().contains(Flags::LEAVE_LOOP), id);
            }
            let changed = shaper.advance(&records, &mut voices[id], budget);
            due.level.insert_if(changed.level, id);
            due.pitch.insert_if(changed.pitch, id);
            due.pan.insert_if(changed.pan, id);
            outcome.ended.insert_if(shaper.is_over(), id);
            match shaper.activity(&records) {
                Activity::Nothing => {}
                Activity::Envelope => self.ramping.insert(id),
                Activity::Anything => self.busy.insert(id),
            }
        }
        self.busy |= turns;
        self.waiting = turns;
        outcome
    }
}
