//! Renders short pieces of a voice, to judge what would be heard of it.

use super::envelope::{amplitude, held_level};
use super::voice::Voice;
use crate::import::soundfont::font::generator::{self, MOD_ENVELOPE, VOLUME_ENVELOPE, hertz};
use std::f64::consts::PI;

const RATE_HZ: f64 = 44_100.0;
/// Long enough for a period of the lowest notes.
const WINDOW: usize = 1024;

/// A place in a note, in seconds.
#[derive(Clone, Copy)]
struct Moment {
    seconds: f64,
    /// When the note ends.
    held: f64,
}

const fn held(seconds: f64) -> Moment {
    Moment { seconds, held: seconds }
}

/// From the attack to the release.
const MOMENTS: [Moment; 8] = [
    held(0.01),
    held(0.08),
    held(0.2),
    held(0.4),
    held(0.7),
    held(1.2),
    held(1.9),
    Moment { seconds: 1.3, held: 1.0 },
];

/// The voice's wave at its pitch and at [`RATE_HZ`], from `seconds` on.
pub fn wave(voice: &Voice, seconds: f64, len: usize) -> Vec<f32> {
    let stretch = voice.stretch();
    let frames = &voice.playable.frames[stretch.frames.clone()];
    let frames_a_second = f64::from(voice.playable.sample.rate) * (voice.interval() / 12.0).exp2();
    let frame = |played: usize| {
        frames
            .get(stretch.position(played))
            .map_or(0.0, |&bytes| f32::from(i16::from_le_bytes(bytes)))
    };
    let sample = |index: usize| {
        let played = ((seconds + index as f64 / RATE_HZ) * frames_a_second).min(1e12);
        let before = frame(played as usize);
        before + (frame(played as usize + 1) - before) * played.fract() as f32
    };
    (0..len).map(sample).collect()
}

/// `samples` through a filter with its cutoff at `cents`.
pub fn filtered(mut samples: Vec<f32>, cents: f64, peak: f64) -> Vec<f32> {
    let warped = (PI * hertz(cents) / RATE_HZ).tan();
    let damping = amplitude(3.01 - peak);
    let scale = 1.0 / (1.0 + warped * (warped + damping));
    let gain = amplitude(-peak / 2.0);
    // The two integrators of a state-variable filter.
    let mut band = 0.0;
    let mut low = 0.0;
    for sample in &mut samples {
        let band_output = scale * (band + warped * (f64::from(*sample) - low));
        let low_output = low + warped * band_output;
        band = 2.0 * band_output - band;
        low = 2.0 * low_output - low;
        *sample = (gain * low_output) as f32;
    }
    samples
}

/// Never 0, so that any two can be compared.
pub fn power(samples: impl Iterator<Item = f32>) -> f64 {
    samples.map(|sample| f64::from(sample).powi(2)).sum::<f64>() + 1e-3
}

/// Where the envelope has taken the cutoff, `seconds` into a held note.
pub fn cutoff_at(voice: &Voice, seconds: f64) -> f64 {
    let level = held_level(&voice.envelope(MOD_ENVELOPE).modulation_stages(), seconds);
    voice.cutoff(level * voice.value(generator::MOD_ENVELOPE_TO_CUTOFF))
}

/// The power of the mean of `voices`, with the settings of the first, at moments through a note.
pub fn loudness(voices: &[Voice]) -> Vec<f64> {
    let first = &voices[0];
    let envelope = first.envelope(VOLUME_ENVELOPE);
    let power_at = |moment: &Moment| {
        let mut mix = vec![0.0; WINDOW];
        for voice in voices {
            for (sum, sample) in mix.iter_mut().zip(wave(voice, moment.seconds, WINDOW)) {
                *sum += sample / voices.len() as f32;
            }
        }
        let heard = filtered(mix, cutoff_at(first, moment.seconds), first.peak());
        let gain = envelope.volume(moment.seconds, moment.held) * amplitude(first.decibels());
        power(heard.into_iter().map(|sample| sample * gain as f32))
    };
    MOMENTS.iter().map(power_at).collect()
}

/// Whether the voice sounds at the pitch of its key.
///
/// Its tuning cannot tell, since fonts also use that to mend a wrong root key. So it must repeat
/// with the key's period, and not with a half or a third of that.
pub fn has_written_pitch(voice: &Voice) -> bool {
    let period = RATE_HZ / hertz(100.0 * voice.touch.key);
    let samples = wave(voice, 0.05, 2 * WINDOW + period as usize + 1);
    let likeness = |lag: f64| {
        let early = &samples[..2 * WINDOW];
        let late = &samples[lag.round() as usize..][..2 * WINDOW];
        let product: f64 =
            early.iter().zip(late).map(|(&one, &other)| f64::from(one * other)).sum();
        product / (power(early.iter().copied()) * power(late.iter().copied())).sqrt()
    };
    let at_period = likeness(period);
    at_period > 0.6 && likeness(period / 2.0).max(likeness(period / 3.0)) < 0.8 * at_period
}
