//! Keeps the place of a paused voice.
//!
//! A channel cannot be held, nor started in the middle of a loop or of ADPCM. So a parked voice's
//! channel is muted and slowed as far as it goes, to 256 samples a second. When it has crept a
//! tick's worth too far it is started again and run up to its place at speed, still muted. A
//! one-shot of PCM needs no run-up, and is simply given a later start.

use super::id::{PerVoice, VoiceId, VoiceSet};
use super::outputs::Outputs;
use super::playheads::{CHANNEL_CYCLES_PER_TICK, Playheads};
use crate::engine::io::{Amplitude, Samples};
use crate::engine::math::divide;
use crate::format::wave::{Coding, WaveHeader};

const SLOWEST_PERIOD: u32 = u16::MAX as u32;
/// At this a channel of PCM16 reads 1 MB a second, which 16 of them can have at once.
const FASTEST_PERIOD: u32 = 32;

/// A parked voice is followed by [`Playheads`], and is left out of every other pass of the tick.
#[repr(C)]
pub struct Parking {
    parked: VoiceSet,
    /// Those whose sound is paused. The rest go on as soon as they are in place.
    paused: VoiceSet,
    /// Those whose channel is of no use until it is started again.
    lost: VoiceSet,
    /// Voices that play a plain wave, parked or not.
    waves: VoiceSet,
    /// The sample from which each is to go on.
    places: PerVoice<u32>,
}

impl Parking {
    pub const NEW: Self = Self {
        parked: VoiceSet::EMPTY,
        paused: VoiceSet::EMPTY,
        lost: VoiceSet::EMPTY,
        waves: VoiceSet::EMPTY,
        places: PerVoice::filled_with(0),
    };

    #[inline(always)]
    pub fn parked(&self) -> VoiceSet {
        self.parked
    }

    #[inline(always)]
    pub fn paused(&self) -> VoiceSet {
        self.paused
    }

    #[inline(always)]
    pub fn unpaused_waves(&self) -> VoiceSet {
        self.waves - self.paused
    }

    #[inline(always)]
    pub fn mark_as_wave(&mut self, id: VoiceId) {
        self.waves.insert(id);
    }

    /// Mutes and slows voices from tick `now`, which has yet to write.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn park(&mut self, voices: VoiceSet, now: u32, heads: &mut Playheads, out: &mut Outputs) {
        let voices = voices - self.parked;
        for id in voices {
            heads.follow(id, out.period(id));
            self.places[id] = heads.position(id, now, out);
            out.store_amplitude(id, Amplitude::SILENT);
            out.store_period(id, SLOWEST_PERIOD as u16);
        }
        out.amplitudes_changed(voices);
        out.periods_changed(voices);
        self.parked |= voices;
    }

    #[inline(always)]
    pub fn set_paused(&mut self, parked: VoiceSet, is_paused: bool) {
        self.paused.assign(parked, is_paused);
    }

    /// Notes that every channel has been stopped.
    #[inline(always)]
    pub fn lose_channels(&mut self) {
        self.lost = self.parked & VoiceSet::HARDWARE;
    }

    /// For a note that moves from the mixer to a channel, whose wave then starts at its place.
    #[cfg(feature = "mixer")]
    #[inline(always)]
    pub fn copy(&mut self, from: VoiceId, to: VoiceId) {
        self.parked.copy(from, to);
        self.paused.copy(from, to);
        self.waves.copy(from, to);
        self.lost.insert_if(self.parked.contains(to), to);
        self.places[to] = 0;
    }

    #[inline(always)]
    pub fn stop(&mut self, voices: VoiceSet) {
        self.parked -= voices;
        self.paused -= voices;
        self.lost -= voices;
        self.waves -= voices;
    }

    /// Steers a parked voice's channel from `next_tick`. Says whether it has been let go on, at its
    /// `own_period`.
    #[inline(always)]
    pub fn steer(
        &mut self,
        id: VoiceId,
        own_period: u16,
        next_tick: u32,
        heads: &mut Playheads,
        out: &mut Outputs,
    ) -> bool {
        let is_paused = self.paused.contains(id);
        if id.software().is_some() {
            // The mixer holds it still.
            self.parked.assign(VoiceSet::of(id), is_paused);
            return !is_paused;
        }
        let per_tick = divide(CHANNEL_CYCLES_PER_TICK, own_period.into()).quotient;
        let place = &mut self.places[id];
        let position = heads.position(id, next_tick, out);
        let is_in_place;
        if self.lost.contains(id) || position > place.saturating_add(per_tick) {
            if let Some(samples) = out.samples(id) {
                *place -= start_later(samples, *place);
            }
            // A channel's first tick is at its own period, which would take it past a place this early.
            is_in_place = *place < per_tick;
            self.lost.assign(VoiceSet::of(id), is_in_place && is_paused);
            if !self.lost.contains(id) {
                out.restart(id);
                heads.restart(id, next_tick);
            }
        } else {
            let to_go = place.saturating_sub(position);
            is_in_place = to_go <= per_tick / 4;
            out.store_period(id, period_to_cover(to_go));
            out.periods_changed(VoiceSet::of(id));
        }
        let goes_on = is_in_place && !is_paused;
        self.parked.assign(VoiceSet::of(id), !goes_on);
        goes_on
    }
}

/// The period at which a channel plays as many of `samples` as it can in a tick, and no more.
#[inline(always)]
fn period_to_cover(samples: u32) -> u16 {
    let period = divide(CHANNEL_CYCLES_PER_TICK, samples.max(1)).quotient + 1;
    period.clamp(FASTEST_PERIOD, SLOWEST_PERIOD) as u16
}

/// Drops up to `count` samples from the front of a wave that can start anywhere. Says how many.
#[inline(always)]
fn start_later(samples: &mut Samples, count: u32) -> u32 {
    if samples.looped || samples.coding == Coding::Adpcm {
        return 0;
    }
    let word_shift = if samples.coding == Coding::Pcm8 { 2 } else { 1 };
    let all_words = samples.body_words + u32::from(samples.lead_words);
    let words = (count >> word_shift).min(all_words.saturating_sub(WaveHeader::MIN_WORDS));
    samples.address += 4 * words;
    samples.lead_words = 0;
    samples.body_words = all_words - words;
    words << word_shift
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_up_never_overshoots_by_more_than_creeping_does() {
        for samples in 0..10_000 {
            let played = CHANNEL_CYCLES_PER_TICK / u32::from(period_to_cover(samples));
            assert!(played <= samples.max(1), "{samples}");
        }
        assert_eq!(u32::from(period_to_cover(u32::MAX)), FASTEST_PERIOD);
    }

    #[test]
    fn only_a_one_shot_of_pcm_starts_later_and_it_keeps_four_words() {
        let wave = Samples {
            address: 64,
            body_words: 90,
            lead_words: 10,
            coding: Coding::Pcm8,
            looped: false,
        };
        let mut later = wave;
        assert_eq!(start_later(&mut later, 43), 40);
        assert_eq!(later, Samples { address: 104, lead_words: 0, ..wave });
        start_later(&mut later, u32::MAX);
        assert_eq!(later.body_words, WaveHeader::MIN_WORDS);
        assert_eq!(start_later(&mut Samples { looped: true, ..wave }, 43), 0);
        assert_eq!(start_later(&mut Samples { coding: Coding::Adpcm, ..wave }, 43), 0);
    }
}
