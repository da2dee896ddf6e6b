//! The pass that moves ADSR envelopes and works out amplitudes.

use super::envelope::Phase;
use super::id::{PerVoice, VoiceId, VoiceSet};
use super::outputs::Outputs;
use super::voice::Voice;
use crate::engine::io::Amplitude;

pub struct Levels {
    /// Voices whose envelope is not resting in its sustain.
    moving: VoiceSet,
}

impl Levels {
    pub const NEW: Self = Self { moving: VoiceSet::EMPTY };

    #[inline(always)]
    pub fn moving(&self) -> VoiceSet {
        self.moving
    }

    /// For envelopes that have been started or released.
    #[inline(always)]
    pub fn wake(&mut self, voices: VoiceSet) {
        self.moving |= voices;
    }

    #[inline(always)]
    pub fn stop(&mut self, voices: VoiceSet) {
        self.moving -= voices;
    }

    /// For a note that moves to another voice.
    #[inline(always)]
    pub fn copy(&mut self, from: VoiceId, to: VoiceId) {
        self.moving.copy(from, to);
    }

    /// One tick for the voices in `due`. Returns those whose release has reached silence.
    ///
    /// Plain and `SHAPED` voices have a copy each, so that the plain ones pay nothing for a gain.
    #[inline(never)]
    pub fn advance<const SHAPED: bool>(
        &mut self,
        due: VoiceSet,
        voices: &mut PerVoice<Voice>,
        outputs: &mut Outputs,
    ) -> VoiceSet {
        let mut silent = VoiceSet::EMPTY;
        let mut moving = self.moving;
        due.visit(|id| {
            let voice = &mut voices[id];
            // Advancing one that rests does no harm, and only shaped voices are often due with one.
            let moves = !SHAPED || moving.contains(id);
            if moves && voice.envelope().advance() {
                moving.remove(id);
            }
            let level = voice.level();
            let mut amplitude = match Amplitude::above_quietest(level) {
                Some(amplitude) => amplitude,
                None => {
                    silent.insert_if(level < 0 && voice.envelope().phase() == Phase::Release, id);
                    Amplitude::from_level(level)
                }
            };
            if SHAPED {
                let loudness = (amplitude.loudness() * u32::from(voice.gain())) >> 12;
                amplitude = Amplitude::from_loudness(loudness);
            }
            outputs.store_amplitude(id, amplitude);
        });
        self.moving = moving;
        // Writing a register again costs less than finding out whether it has changed.
        outputs.amplitudes_changed(due);
        silent
    }
}
