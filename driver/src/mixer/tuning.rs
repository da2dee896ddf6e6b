//! From a filter's settings to the coefficients of the inner loops, in fixed point.
//!
//! The aim is the response that the tools bake, whose filters run at 44.1 kHz. Ours run at 32.7 kHz
//! and have no time for zeros, so each is matched where it is heard most, and not copied.

use super::loops::{FilterKind, LONGEST_DELAY, UNIT_GAIN};
use crate::engine::{FilterSettings, SEMITONE, divide, period};
use crate::format::extension::UNIT_LEVEL;
use fixed::types::I4F28;

/// A filter as an inner loop takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tuning {
    pub kind: FilterKind,
    /// On the way in, of [`UNIT_GAIN`].
    pub gain: u16,
    pub a: i32,
    pub b: i32,
    pub delay: u8,
}

impl Tuning {
    #[inline(always)]
    pub fn of(settings: FilterSettings) -> Self {
        match settings {
            FilterSettings::Comb { amount, resonance, delay } => {
                comb(amount.into(), resonance.into(), delay.into())
            }
            FilterSettings::LowPass { cutoff, peak } => low_pass(cutoff.into(), peak.into()),
        }
    }
}

/// Of two numbers in 4096ths.
#[inline(always)]
fn product(left: i32, right: i32) -> i32 {
    (left * right) >> UNIT_LEVEL.ilog2()
}

/// Beatnik's filter. `amount` and `resonance` are in 4096ths, and `delay` in 16ths of its samples.
#[inline(always)]
fn comb(amount: i32, resonance: i32, delay: i32) -> Tuning {
    const MOST: i32 = UNIT_LEVEL * 255 / 256;
    /// Our frames in one of its samples, in 256ths.
    const FRAMES_PER_SAMPLE: i32 = 190;
    let amount = amount.clamp(-MOST, MOST);
    // Its pole leaks a 512th.
    let opening = UNIT_LEVEL - amount + (amount + 256) / 512;
    let pole = if amount >= 0 {
        // The same corner at our rate is the pole to the power of 1.347. This cubic is near enough.
        UNIT_LEVEL - product(opening, 5517 - product(opening, 958 + product(opening, 463)))
    } else {
        // It tilts up towards 22 kHz. This gives the same tilt below 10 kHz.
        product(amount, 2540 + product(amount, 2253 + product(amount, 696)))
    };
    let pole = (pole + 8) >> 4;
    // Working the gain out from the rounded pole keeps the bass at its level.
    let passed = (UNIT_LEVEL - amount.abs()) * (256 - pole) * (UNIT_GAIN / 256);
    let gain = divide(passed as u32, opening as u32).quotient as i32;

    let resonance = if amount < 0 { 0 } else { resonance.clamp(0, UNIT_LEVEL) };
    // A sixteenth short of ringing for ever, the resonance stays within what the loop has room for.
    let feedback = ((product(gain, resonance) + 64) >> 7).min((256 - pole) * 15 / 16);
    let frames = ((delay >> 4).clamp(2, 127) * FRAMES_PER_SAMPLE + 128) >> 8;
    Tuning {
        kind: if feedback == 0 { FilterKind::OnePole } else { FilterKind::Comb },
        gain: gain as u16,
        a: pole,
        b: -feedback,
        delay: frames.min(LONGEST_DELAY as i32) as u8,
    }
}

/// `value` halved for each octave in `pitch`.
#[inline(never)]
fn halved(value: u16, pitch: i32) -> i32 {
    period(value, pitch).into()
}

/// Two poles, where an analogue filter's would be. `cutoff` is in 64ths of a semitone above 440 Hz,
/// and `peak` in tenths of a decibel.
#[inline(always)]
fn low_pass(cutoff: i32, peak: i32) -> Tuning {
    /// 20 Hz.
    const LOWEST: i32 = -3425;
    /// 11.5 kHz. Without a peak the filter is flat by then, and any higher it would boost.
    const HIGHEST: i32 = 3612;
    /// Radians a frame at 440 Hz, in 16384ths.
    const ANGLE_AT_440_HZ: u16 = 1384;
    /// With no peak, in 65536ths: the square root of a half.
    const FLAT_DAMPING: u16 = 46341;
    /// A tenth of a decibel as a pitch, in 16ths.
    const TENTH_DECIBEL: i32 = 204;

    let peak = peak.clamp(0, 480);
    // A peak that is too high for us fades out over half an octave.
    let audible_share = (HIGHEST + 8 * SEMITONE - cutoff).clamp(0, 8 * SEMITONE);
    let audible_peak = peak * audible_share / (8 * SEMITONE);
    let damping = I4F28::from_bits(halved(FLAT_DAMPING, (audible_peak * TENTH_DECIBEL) >> 4) << 12);
    let angle = I4F28::from_bits(halved(ANGLE_AT_440_HZ, -cutoff.clamp(LOWEST, HIGHEST)) << 14);

    // The poles lie at a radius of e^-decay. Working with 1 - radius keeps a low cutoff precise.
    let decay = damping.wrapping_mul(angle);
    let inset = inset_of_square(inset_of_exponential(decay >> 1u32));
    let spring = angle.wrapping_mul(angle);
    // The series of 1 + r² - 2r cos θ, divided by r and the angle's square.
    let bend = spring.wrapping_sub(decay.wrapping_mul(decay) << 1u32);
    let series = share(12).wrapping_sub(bend.wrapping_mul(share(360)));
    let pull = spring.wrapping_sub(spring.wrapping_mul(bend.wrapping_mul(series)));
    Tuning {
        kind: FilterKind::TwoPoles,
        gain: halved(UNIT_GAIN as u16, (peak * TENTH_DECIBEL) >> 5) as u16,
        a: pull.wrapping_sub(pull.wrapping_mul(inset)).to_bits() << 1,
        b: -inset_of_square(inset).to_bits() << 1,
        delay: 1,
    }
}

#[inline(always)]
const fn share(parts: i32) -> I4F28 {
    I4F28::from_bits(I4F28::ONE.to_bits() / parts)
}

/// 1 - e^-x, for x below 0.8.
#[inline(always)]
fn inset_of_exponential(x: I4F28) -> I4F28 {
    let series =
        share(2).wrapping_sub(x.wrapping_mul(share(6).wrapping_sub(x.wrapping_mul(share(28)))));
    x.wrapping_sub(x.wrapping_mul(x.wrapping_mul(series)))
}

/// 1 - r², from 1 - r.
#[inline(always)]
fn inset_of_square(inset: I4F28) -> I4F28 {
    (inset << 1u32).wrapping_sub(inset.wrapping_mul(inset))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::TAU;

    const RATE: f64 = 32_728.5;

    /// In decibels, of `gain` over 1 plus each coefficient times z to the minus its delay.
    fn response(gain: f64, terms: [(f64, f64); 2], hertz: f64, rate: f64) -> f64 {
        let turn = TAU * hertz / rate;
        let real: f64 = terms.iter().map(|(factor, delay)| factor * (turn * delay).cos()).sum();
        let imaginary: f64 =
            terms.iter().map(|(factor, delay)| factor * (turn * delay).sin()).sum();
        20.0 * (gain / (1.0 + real).hypot(imaginary)).log10()
    }

    #[test]
    fn one_pole_matches_beatniks_up_to_8_khz() {
        let mut worst: f64 = 0.0;
        for amount in -255..=250 {
            let tuning = comb(16 * amount, 0, 0);
            let amount = f64::from(amount) / 256.0;
            for hertz in [50.0, 400.0, 2000.0, 8000.0] {
                let terms = [(-f64::from(tuning.a) / 256.0, 1.0), (0.0, 0.0)];
                let ours = response(f64::from(tuning.gain) / 32768.0, terms, hertz, RATE);
                let terms = [(-amount * 511.0 / 512.0, 1.0), (0.0, 0.0)];
                worst =
                    worst.max((ours - response(1.0 - amount.abs(), terms, hertz, 44100.0)).abs());
            }
        }
        assert!(worst < 0.7, "{worst} dB");
    }

    #[test]
    fn a_comb_always_dies_away() {
        for amount in (-5000..5000).step_by(7) {
            let tuning = comb(amount, i16::MAX.into(), i16::MAX.into());
            assert!(tuning.a.abs() + tuning.b.abs() < 256, "{tuning:?}");
            assert!(i32::from(tuning.gain) <= UNIT_GAIN, "{tuning:?}");
        }
    }

    fn low_pass_response(tuning: Tuning, hertz: f64) -> f64 {
        let pull = f64::from(tuning.a) / f64::from(1 << 29);
        let kept = 1.0 + f64::from(tuning.b) / f64::from(1 << 29);
        assert!(kept < 1.0 && pull > 0.0 && pull < 2.0 * (1.0 + kept), "{tuning:?} is unstable");
        let terms = [(pull - 1.0 - kept, 1.0), (kept, 2.0)];
        response(pull * f64::from(tuning.gain) / 32768.0, terms, hertz, RATE)
    }

    #[test]
    fn two_poles_match_an_analogue_filter_up_to_5_khz() {
        let mut worst: f64 = 0.0;
        for semitones in -48..=56 {
            let cutoff = 440.0 * (f64::from(semitones) / 12.0).exp2();
            for peak in [0, 6, 12, 24] {
                let tuning = low_pass(64 * semitones, 10 * peak);
                let quality = 10f64.powf((f64::from(peak) - 3.01) / 20.0);
                for ratio in [0.25, 1.0, 4.0].into_iter().filter(|ratio| ratio * cutoff < 5000.0) {
                    let analogue = -20.0 * (1.0 - ratio * ratio).hypot(ratio / quality).log10();
                    let ours = low_pass_response(tuning, ratio * cutoff) + f64::from(peak) / 2.0;
                    worst = worst.max((ours - analogue).abs());
                }
            }
        }
        assert!(worst < 0.7, "{worst} dB");
    }

    #[test]
    fn a_low_pass_is_stable_at_any_setting_and_flat_when_open() {
        for cutoff in (i16::MIN..i16::MAX).step_by(37) {
            for peak in [i16::MIN, 100, i16::MAX] {
                assert!(low_pass_response(low_pass(cutoff.into(), peak.into()), 1.0) < 0.1);
            }
        }
        for hertz in [100.0, 4000.0, 8000.0, 16000.0] {
            let decibels = low_pass_response(low_pass(i16::MAX.into(), 0), hertz);
            assert!(decibels.abs() < 0.8, "{decibels} dB at {hertz} Hz");
        }
    }
}
