//! The pan law of a balance control: the near side keeps its level, and the far side falls evenly.
//!
//! A channel's own pan shares one level between the sides, so its near side doubles on the way
//! out. Here the channel gets the pan that has the right ratio, and a gain that takes the rise back.

use crate::format::bank::Tone;

/// The steps from the centre at which the far side is silent.
const HARD: i32 = 63;

/// By the steps from the centre that are asked for, the channel's.
static CHANNEL_STEPS: [u8; HARD as usize + 1] = {
    let mut table = [0; HARD as usize + 1];
    let mut steps = 0;
    while steps <= HARD {
        let sum_of_sides = 2 * HARD - steps;
        table[steps as usize] = ((64 * steps + sum_of_sides / 2) / sum_of_sides) as u8;
        steps += 1;
    }
    table
};

pub struct Balance {
    /// For the channel.
    pub pan: i32,
    /// In 256ths.
    pub gain: u32,
}

impl Balance {
    #[inline(always)]
    pub fn of(pan: i32) -> Self {
        let centre = i32::from(Tone::CENTRE);
        let offset = pan.wrapping_sub(centre).clamp(-HARD, HARD);
        let steps = offset.unsigned_abs();
        let channel_steps = i32::from(CHANNEL_STEPS[steps as usize % CHANNEL_STEPS.len()]);
        // 65/32 is within a thousandth of 128/63.
        Self { pan: centre + channel_steps * offset.signum(), gain: 256 - ((65 * steps + 16) >> 5) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_near_side_stays_level_and_the_far_side_falls_evenly() {
        for steps in 0..=HARD {
            let Balance { pan, gain } = Balance::of(64 - steps);
            let level = |share: i32| f64::from(share) / 64.0 * f64::from(gain) / 256.0;
            assert!((level(128 - pan) - 1.0).abs() < 0.01, "{steps}");
            assert!((level(pan) - (1.0 - f64::from(steps) / 63.0)).abs() < 0.01, "{steps}");
            assert_eq!(Balance::of(64 + steps).pan, 128 - pan);
        }
    }
}
