//! Where each channel is in its wave. No register says, so it is counted from ticks and periods.

use super::id::{PerVoice, VoiceId, VoiceSet};
use super::outputs::Outputs;
use crate::engine::io::Samples;
use crate::engine::math::divide;
use crate::units::TICK_CYCLES;

/// Cycles of the channels' clock in a tick.
pub const CHANNEL_CYCLES_PER_TICK: u32 = TICK_CYCLES / 2;
/// The most ticks whose cycles fit a word.
const LONGEST_STRETCH: i32 = 1 << 15;

/// A channel fetches this far ahead of what it plays, and goes back to its loop's start by itself.
const READ_AHEAD_WORDS: u32 = 8;
/// How far the count may be out, in samples. Most of it is the delay with which a channel starts.
const COUNTING_ERROR: u32 = 24;
/// After this many ticks a note leaves its loop wherever it is.
const MOST_TICKS_TO_LEAVE: u8 = 8;

/// A wave's loop, in samples.
#[derive(Clone, Copy)]
struct Loop {
    start: u32,
    len: u32,
    read_ahead: u32,
}

impl Loop {
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn of(samples: &Samples) -> Option<Self> {
        let per_word = samples.coding.samples_per_word();
        let lead_words =
            u32::from(samples.lead_words).saturating_sub(samples.coding.header_words());
        (samples.looped && samples.body_words != 0).then_some(Self {
            start: lead_words * per_word,
            len: samples.body_words * per_word,
            read_ahead: READ_AHEAD_WORDS * per_word,
        })
    }

    fn wrap(self, position: u32) -> u32 {
        match position.checked_sub(self.start) {
            Some(into_loop) => self.start + divide(into_loop, self.len).remainder,
            None => position,
        }
    }

    /// Whether a channel at `position` may have fetched the loop's start in place of the tail.
    fn may_have_fetched_start(self, position: u32) -> bool {
        // Just past the start by the count may be just short of the end in truth.
        position.wrapping_sub(self.start) < COUNTING_ERROR
            || self.start + self.len - position <= self.read_ahead + COUNTING_ERROR
    }
}

/// A count of samples, up to the tick in `Playheads::since`.
#[derive(Clone, Copy)]
struct Count {
    samples: u32,
    spare_cycles: u16,
    /// The channel's period from that tick on.
    period: u16,
    ticks_leaving: u8,
}

impl Count {
    const ZERO: Self = Self { samples: 0, spare_cycles: 0, period: u16::MAX, ticks_leaving: 0 };
}

/// Every voice knows when it started, which places it if its pitch has been steady. Only a
/// *followed* voice is watched for changes of pitch, since that costs time on each tick.
///
/// A tick here means the moment of its write, when channels start and periods change.
#[repr(C)]
pub struct Playheads {
    followed: VoiceSet,
    /// Followed voices that are waiting for a safe moment to leave their loop.
    leaving: VoiceSet,
    since: PerVoice<u32>,
    counts: PerVoice<Count>,
}

impl Playheads {
    pub const NEW: Self = Self {
        followed: VoiceSet::EMPTY,
        leaving: VoiceSet::EMPTY,
        since: PerVoice::filled_with(0),
        counts: PerVoice::filled_with(Count::ZERO),
    };

    #[inline(always)]
    pub fn followed(&self) -> VoiceSet {
        self.followed
    }

    /// For a voice whose channel starts at `tick`.
    #[inline(always)]
    pub fn start(&mut self, id: VoiceId, tick: u32) {
        self.since[id] = tick;
    }

    /// For a followed voice whose channel starts again at `tick`.
    #[inline(always)]
    pub fn restart(&mut self, id: VoiceId, tick: u32) {
        self.start(id, tick);
        self.counts[id] = Count::ZERO;
    }

    /// Starts to follow a voice, taking it to have had `period` so far.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn follow(&mut self, id: VoiceId, period: u16) {
        if !self.followed.contains(id) {
            self.followed.insert(id);
            self.counts[id] = Count { period, ..Count::ZERO };
        }
    }

    #[inline(always)]
    pub fn stop(&mut self, voices: VoiceSet) {
        self.followed -= voices;
        self.leaving -= voices;
    }

    /// Has a followed voice leave its loop as soon as that is safe.
    #[inline(always)]
    pub fn ask_to_leave_loop(&mut self, id: VoiceId) {
        self.leaving.insert(id);
    }

    /// The sample at which a followed voice is at `tick`. A square wave or noise is always at 0.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn position(&mut self, id: VoiceId, tick: u32, outputs: &mut Outputs) -> u32 {
        let count = &mut self.counts[id];
        let ticks = tick.wrapping_sub(self.since[id]) as i32;
        if ticks <= 0 {
            return count.samples;
        }
        self.since[id] = tick;
        let Some(samples) = outputs.samples(id) else { return 0 };
        let cycles = ticks.min(LONGEST_STRETCH) as u32 * CHANNEL_CYCLES_PER_TICK;
        let played = divide(cycles + u32::from(count.spare_cycles), count.period.into());
        count.spare_cycles = played.remainder as u16;
        count.samples = count.samples.saturating_add(played.quotient);
        if let Some(looped) = Loop::of(samples) {
            count.samples = looped.wrap(count.samples);
        }
        count.samples
    }

    /// Notes the periods that tick `now` has written. Returns the voices that are to leave their
    /// loop at the next.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn advance(&mut self, filter: VoiceSet, now: u32, outputs: &mut Outputs) -> VoiceSet {
        let mut leaving = VoiceSet::EMPTY;
        for id in self.followed & filter {
            let period = outputs.period(id);
            let is_stale = now.wrapping_sub(self.since[id]) as i32 >= LONGEST_STRETCH;
            if period != self.counts[id].period || is_stale {
                self.position(id, now, outputs);
                self.counts[id].period = period;
            }
            if self.leaving.contains(id) {
                leaving.insert_if(self.is_time_to_leave(id, now, outputs), id);
            }
        }
        self.leaving -= leaving;
        leaving
    }

    #[inline(always)]
    fn is_time_to_leave(&mut self, id: VoiceId, now: u32, outputs: &mut Outputs) -> bool {
        let position = self.position(id, now.wrapping_add(1), outputs);
        let looped = outputs.samples(id).and_then(|samples| Loop::of(samples));
        let waited = &mut self.counts[id].ticks_leaving;
        *waited += 1;
        *waited > MOST_TICKS_TO_LEAVE
            || outputs.starting().contains(id)
            || !looped.is_some_and(|looped| looped.may_have_fetched_start(position))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::io::Waveform;
    use crate::engine::math::Member;
    use crate::format::wave::Coding;

    /// 100 samples and then a loop of 1000.
    const WAVE: Samples = Samples {
        address: 0,
        body_words: 500,
        lead_words: 50,
        coding: Coding::Pcm16,
        looped: true,
    };

    #[test]
    fn the_count_follows_changes_of_period_and_goes_round_the_loop_for_hours() {
        let id = VoiceId::from_index(3);
        let mut outputs = Outputs::NEW;
        outputs.start(id, &Waveform::Samples(WAVE));
        let mut playheads = Playheads::NEW;
        playheads.start(id, 0);
        playheads.follow(id, 1024);
        let mut cycles_at_1024 = 0u64;
        let ticks = if cfg!(miri) { 20 } else { 2_000_000 };
        for now in 0..ticks {
            let period = if now < 4 { 512 } else { 1024 };
            outputs.store_period(id, period);
            playheads.advance(VoiceSet::ALL, now, &mut outputs);
            cycles_at_1024 += u64::from(CHANNEL_CYCLES_PER_TICK * 1024 / u32::from(period));
        }
        let wanted = 100 + (cycles_at_1024 / 1024 - 100) % 1000;
        assert_eq!(u64::from(playheads.position(id, ticks, &mut outputs)), wanted);
    }

    #[test]
    fn only_the_two_ends_of_a_loop_are_unsafe_to_leave() {
        let looped = Loop::of(&WAVE).unwrap();
        let unsafe_at = |position| looped.may_have_fetched_start(position);
        assert_eq!([0, 99, 124, 1059].map(unsafe_at), [false; 4]);
        assert_eq!([100, 123, 1060, 1099].map(unsafe_at), [true; 4]);
    }
}
