//! SoundMusicSys's four sound modifiers. Their parameters are on the scale of 8-bit samples.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Modifier {
    /// Times the first, over the second.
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
        let (mut held, mut dull, mut taps) = (0f32, 0, [0f32; 5]);
        for (index, sample) in samples.iter_mut().enumerate() {
            let input = *sample / 256.0;
            let nonzero = |value: i16| if value == 0 { 1.0 } else { f32::from(value) };
            let output = match self {
                Self::Gain(times, over) => input * nonzero(times) / nonzero(over),
                Self::Square(push, every) => {
                    let side = if input < 0.0 { -1.0 } else { 1.0 };
                    if (held < 0.0) != (input < 0.0) || input.abs() > held.abs() {
                        held = input;
                    } else {
                        dull += 1;
                        let pushed = held + side * f32::from(push);
                        if dull % i32::from(every.max(1)) == 0 && (-128.0..=127.0).contains(&pushed)
                        {
                            held = pushed;
                        }
                    }
                    held
                }
                Self::Slew(most) => {
                    let most = f32::from(most).abs();
                    held = if index == 0 { input } else { input.clamp(held - most, held + most) };
                    held
                }
                Self::Treble => {
                    taps = [input, taps[0], taps[1], taps[2], taps[3]];
                    (taps[0] - 2.0 * taps[1] + 10.0 * taps[2] - 2.0 * taps[3] + taps[4]) / 8.0
                }
            };
            *sample = (output * 256.0).clamp(-32768.0, 32767.0);
        }
    }
}
