//! SoundMusicSys's four sound modifiers. Their parameters are on the scale of 8-bit samples.

use super::audio::FULL_SCALE;
use super::coding::PCM8_STEP;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Modifier {
    /// Times the first, over the second. Either counts as 1 if it is 0.
    Gain(i16, i16),
    /// Holds each half-wave at its extreme, and pushes that out by the first every so many samples.
    Square(i16, i16),
    /// Moves by at most this much a sample.
    Slew(i16),
    /// A fixed filter that lifts the treble.
    Treble,
}

impl Modifier {
    pub fn apply(self, samples: &mut [f32]) {
        match self {
            Self::Gain(times, over) => process(samples, gain(times, over)),
            Self::Square(push, every) => process(samples, square(push, every)),
            Self::Slew(most) => process(samples, slew(most)),
            Self::Treble => process(samples, treble()),
        }
    }
}

/// Runs `effect` over the samples in order, on the scale of 8 bits.
fn process(samples: &mut [f32], mut effect: impl FnMut(f32) -> f32) {
    for sample in samples {
        let output = effect(*sample / PCM8_STEP) * PCM8_STEP;
        *sample = output.clamp(-FULL_SCALE, FULL_SCALE - 1.0);
    }
}

fn gain(times: i16, over: i16) -> impl FnMut(f32) -> f32 {
    let or_one = |value: i16| if value == 0 { 1.0 } else { f32::from(value) };
    move |input| input * or_one(times) / or_one(over)
}

fn square(push: i16, every: i16) -> impl FnMut(f32) -> f32 {
    let mut held = 0f32;
    let mut samples_held = 0;
    move |input| {
        let has_crossed_zero = (held < 0.0) != (input < 0.0);
        if has_crossed_zero || input.abs() > held.abs() {
            held = input;
            return held;
        }
        samples_held += 1;
        let outwards = if input < 0.0 { -1.0 } else { 1.0 };
        let pushed = held + outwards * f32::from(push);
        if samples_held % i32::from(every.max(1)) == 0 && (-128.0..=127.0).contains(&pushed) {
            held = pushed;
        }
        held
    }
}

fn slew(most: i16) -> impl FnMut(f32) -> f32 {
    let most = f32::from(most).abs();
    let mut previous: Option<f32> = None;
    move |input| {
        let output =
            previous.map_or(input, |previous| input.clamp(previous - most, previous + most));
        previous = Some(output);
        output
    }
}

fn treble() -> impl FnMut(f32) -> f32 {
    let mut taps = [0f32; 5];
    move |input| {
        taps.rotate_right(1);
        taps[0] = input;
        (taps[0] - 2.0 * taps[1] + 10.0 * taps[2] - 2.0 * taps[3] + taps[4]) / 8.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn modified<const N: usize>(modifier: Modifier, input: [i8; N]) -> [i8; N] {
        let mut samples = input.map(|sample| f32::from(sample) * PCM8_STEP);
        modifier.apply(&mut samples);
        samples.map(|sample| (sample / PCM8_STEP) as i8)
    }

    #[test]
    fn each_modifier_shapes_a_wave_in_its_own_way() {
        assert_eq!(modified(Modifier::Gain(3, 0), [10, -100]), [30, -128]);
        assert_eq!(modified(Modifier::Square(5, 2), [20, 10, 5, -8, -2]), [20, 20, 25, -8, -8]);
        assert_eq!(modified(Modifier::Slew(4), [50, 60, 0]), [50, 54, 50]);
        assert_eq!(modified(Modifier::Treble, [8, 0, 0, 0, 0]), [1, -2, 10, -2, 1]);
    }
}
