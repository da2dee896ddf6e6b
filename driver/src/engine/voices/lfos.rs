//! The pass that moves the tracks' LFOs.

use super::id::{Changes, PerVoice, VoiceId, VoiceSet};
use super::lfo::{LfoSettings, LfoTarget};
use super::outputs::Outputs;
use super::voice::Voice;
use crate::engine::budget::{Budget, cost};

#[repr(C)]
pub struct Lfos {
    /// Voices whose LFO can be heard. The others' sleep.
    audible: VoiceSet,
    /// Those whose LFO moves the pitch, and whose delay is over. To spare note-on the work, the
    /// pass itself drops ended and restarted voices from this.
    vibrato: VoiceSet,
    /// Ticks so far.
    now: u32,
}

impl Lfos {
    pub const NEW: Self = Self { audible: VoiceSet::EMPTY, vibrato: VoiceSet::EMPTY, now: 0 };

    #[inline(always)]
    pub fn audible(&self) -> VoiceSet {
        self.audible
    }

    #[inline(always)]
    pub fn now(&self) -> u32 {
        self.now
    }

    #[inline(always)]
    pub fn count_tick(&mut self) {
        self.now = self.now.wrapping_add(1);
    }

    /// For a voice that has just been started with `settings`.
    #[inline(always)]
    pub fn start(&mut self, id: VoiceId, settings: &LfoSettings) {
        self.audible.assign(VoiceSet::of(id), settings.is_audible());
    }

    #[inline(always)]
    pub fn stop(&mut self, voices: VoiceSet) {
        self.audible -= voices;
    }

    /// For a note that moves to another voice.
    #[inline(always)]
    pub fn copy(&mut self, from: VoiceId, to: VoiceId) {
        self.audible.copy(from, to);
    }

    /// Gives a playing voice other settings, and says whether that moved its level, pitch or pan.
    #[inline(always)]
    pub fn change(&mut self, id: VoiceId, voice: &mut Voice, settings: LfoSettings) -> bool {
        self.start(id, &settings);
        self.vibrato.remove(id);
        voice.set_lfo_settings(settings, self.now)
    }

    /// One tick of the vibratos in `filter`. Returns the voices left for [`Self::advance_others`].
    ///
    /// Vibrato is common enough to have a pass of its own, which goes all the way to the period.
    #[inline(never)]
    pub fn advance_vibratos(
        &mut self,
        filter: VoiceSet,
        voices: &mut PerVoice<Voice>,
        outputs: &mut Outputs,
    ) -> VoiceSet {
        self.vibrato &= self.audible - outputs.starting();
        let others = (self.audible - self.vibrato) & filter;
        let mut retuned = VoiceSet::EMPTY;
        (self.vibrato & filter).visit(|id| {
            let voice = &mut voices[id];
            if voice.advance_vibrato() {
                outputs.store_period(id, voice.period());
                retuned.insert(id);
            }
        });
        outputs.periods_changed(retuned);
        others
    }

    /// One tick of LFOs that are in their delay, have just left it, or do not move the pitch.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn advance_others(
        &mut self,
        others: VoiceSet,
        voices: &mut PerVoice<Voice>,
        due: &mut Changes,
        budget: &mut Budget,
    ) {
        budget.set_aside_for_each(others, cost::RARE_PASS);
        for id in others {
            let voice = &mut voices[id];
            if voice.wait_for_lfo() {
                continue;
            }
            let changed = voice.advance_lfo();
            match voice.lfo_settings().target {
                LfoTarget::Pitch => {
                    self.vibrato.insert(id);
                    due.pitch.insert_if(changed, id);
                }
                LfoTarget::Volume => due.level.insert_if(changed, id),
                LfoTarget::Pan => due.pan.insert_if(changed, id),
            }
        }
    }
}
