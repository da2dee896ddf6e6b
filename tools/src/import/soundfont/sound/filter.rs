//! Chooses how a zone gets its filter.
//!
//! A live filter takes a software voice and a wave in PCM, and a baked one a wave for every few
//! keys. Fonts give filters to many waves that have nothing for them to take away, so each is tried
//! on its wave first.

use super::curves::Row;
use super::listen::{cutoff_at, filtered, power, wave};
use super::voice::Voice;
use crate::bank::shape::{Filter, Scaled, Shape, Target};
use crate::import::soundfont::font::Changes;
use crate::import::soundfont::font::generator::{self, hertz};
use std::ops::RangeInclusive;

/// In cents: the widest that a filter opens, and 12 kHz, above which the console shows nothing of it.
const WIDE_OPEN: f64 = 13_500.0;
const INAUDIBLE_CUTOFF: f64 = 12_620.0;
/// Decibels by which a filter must change a wave to be kept, and a movement to be played.
const FAINTEST_FILTER: f64 = 1.0;
const FAINTEST_MOVEMENT: f64 = 2.0;
/// A filter that changes a wave by more than this is baked for fewer keys at a time.
const STRONG_FILTER: f64 = 6.0;
const SMALL_WAVE_FRAMES: usize = 1500;
/// Keys above this are too rare to decide anything.
const HIGHEST_USUAL_KEY: u8 = 96;
const EXCERPT_SAMPLES: usize = 3072;

/// How much of a filter's sound may go to save memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fidelity {
    Full,
    /// Only a strong movement is played, and only a strong filter baked.
    Thrifty,
}

/// What a filter does to a wave, in decibels.
#[derive(Default)]
struct Effect {
    /// The most by which it differs from an open one.
    strength: f64,
    /// The most by which it differs from itself as it moves.
    movement: f64,
}

impl Effect {
    fn measure(&mut self, voice: &Voice, cutoffs: &[f64], peaks: &Row) {
        let dry = wave(voice, 0.0, EXCERPT_SAMPLES);
        let heard = |cents, peak| Levels::of(&filtered(dry.clone(), cents, peak));
        let open = heard(WIDE_OPEN, voice.peak());
        let mut all: Vec<_> = cutoffs.iter().map(|&cents| heard(cents, voice.peak())).collect();
        if peaks.span() > 0.0 {
            all.extend([peaks.lowest(), peaks.highest()].map(|peak| heard(cutoffs[0], peak)));
        }
        for levels in &all {
            self.strength = self.strength.max(levels.distance(&open));
            self.movement =
                all.iter().map(|other| levels.distance(other)).fold(self.movement, f64::max);
        }
    }
}

/// In decibels.
struct Levels {
    whole: f64,
    /// With the treble raised, since the ear follows a filter by that.
    treble: f64,
}

impl Levels {
    fn of(samples: &[f32]) -> Self {
        let raised = samples.array_windows().map(|[before, sample]| sample - 0.85 * before);
        Self {
            whole: 10.0 * power(samples.iter().copied()).log10(),
            treble: 10.0 * power(raised).log10(),
        }
    }

    fn distance(&self, other: &Self) -> f64 {
        (self.whole - other.whole).abs().max((self.treble - other.treble).abs())
    }
}

/// How the filter's settings follow the player.
struct Responses {
    /// In cents from the voice's own cutoff.
    cutoffs: [Row; 2],
    /// In decibels.
    peaks: [Row; 2],
}

impl Responses {
    fn of(voice: &Voice, velocities: &RangeInclusive<u8>) -> Self {
        let rows = |measure: &dyn Fn(&Voice) -> f64| {
            [Row::by_velocity(voice, velocities, measure), Row::by_wheel(voice, measure)]
        };
        let shift = |other: &Voice| other.value(generator::CUTOFF) - voice.value(generator::CUTOFF);
        Self { cutoffs: rows(&shift), peaks: rows(&|other| other.peak()) }
    }

    /// The lowest that the cutoff gets, the middle and the highest.
    fn reach(&self, voice: &Voice) -> [f64; 3] {
        let sweep = voice.value(generator::MOD_ENVELOPE_TO_CUTOFF);
        let wobble = Row::by_wheel(voice, |turned| turned.value(generator::MOD_LFO_TO_CUTOFF));
        let wobble = wobble.extreme().abs();
        let down = self.cutoffs.iter().map(Row::lowest).sum::<f64>() + sweep.min(0.0) - wobble;
        let up = self.cutoffs.iter().map(Row::highest).sum::<f64>() + sweep.max(0.0) + wobble;
        let [lowest, highest] = [down, up].map(|cents| voice.cutoff(cents));
        [lowest, (lowest + highest) / 2.0, highest]
    }
}

/// Gives `shape` its filter. Its modulators of the cutoff stay only if that is live.
pub fn add(
    voice: &Voice,
    keys: &RangeInclusive<u8>,
    velocities: &RangeInclusive<u8>,
    fidelity: Fidelity,
    shape: &mut Shape,
    changes: &mut Changes,
) {
    let responses = Responses::of(voice, velocities);
    let reach = responses.reach(voice);
    let mut effect = Effect::default();
    if reach[0] < INAUDIBLE_CUTOFF {
        let [by_velocity, by_wheel] = &responses.peaks;
        let peaks = if by_wheel.span() > by_velocity.span() { by_wheel } else { by_velocity };
        let top_key = HIGHEST_USUAL_KEY.clamp(*keys.start(), *keys.end());
        effect.measure(voice, &reach, peaks);
        effect.measure(&voice.with_key(top_key), &reach, peaks);
    }
    if voice.value(generator::RESONANCE) > 10.0 * voice.peak() + 1.0 {
        changes.insert("a filter's resonance is at most 48 dB");
    }
    let is_thrifty = fidelity == Fidelity::Thrifty;
    if effect.movement >= if is_thrifty { STRONG_FILTER } else { FAINTEST_MOVEMENT } {
        return add_live(voice, &responses, shape);
    }

    shape.modulators.retain(|modulator| modulator.target != Target::Cutoff);
    shape.curves.retain(|curve| curve.scaled != Scaled::CutoffDepth);
    let is_dropped =
        effect.strength < if is_thrifty { STRONG_FILTER / 2.0 } else { FAINTEST_FILTER };
    if effect.movement >= FAINTEST_MOVEMENT || (is_dropped && effect.strength >= FAINTEST_FILTER) {
        changes.insert("mild filters are held still or left out, to save memory");
    } else if effect.movement >= FAINTEST_FILTER {
        changes.insert("filters whose movement changes a wave by under 2 dB are held still");
    }
    if is_dropped {
        // Even an open filter is turned down by half its peak.
        shape.gain -= voice.peak() / 2.0;
        return;
    }
    changes.insert("still filters are baked into waves, so they are exact at one key of each few");
    shape.filter =
        Some(Filter::LowPass { cutoff: hertz(cutoff_at(voice, 0.2)), peak: voice.peak() });
    shape.filter_baked = true;
    if effect.strength > STRONG_FILTER {
        let is_small = voice.stretch().frames.len() <= SMALL_WAVE_FRAMES;
        shape.filter_keys = Some(if is_small { 6 } else { 12 });
    }
}

fn add_live(voice: &Voice, responses: &Responses, shape: &mut Shape) {
    shape.filter = Some(Filter::LowPass { cutoff: hertz(voice.cutoff(0.0)), peak: voice.peak() });
    // The filter's own setting has limits that the sum of all that moves it need not have.
    let mut beyond_limits = voice.value(generator::CUTOFF) - voice.cutoff(0.0);
    for row in responses.cutoffs.iter().filter(|row| row.span() > 0.0) {
        shape.curves.push(row.curve(Scaled::Cutoff, |cents| (cents + beyond_limits) / 100.0));
        beyond_limits = 0.0;
    }
    for row in responses.peaks.iter().filter(|row| row.span() > 0.0) {
        shape.curves.push(row.curve(Scaled::Peak, |peak| peak - voice.peak()));
    }
}
