//! Finds how loud a song can be. The hardware adds its channels with no scaling, and clips.
//!
//! Waves meet in other phases on the console than in a tracker, and in others again if the game
//! changes the tempo. So this adds up the peaks of the waves, which no phase can exceed.

use super::course::{Course, share_of};
use super::note::Note;

/// Room for the driver's rounding of each channel's level.
const CEILING: f32 = 0.97;

/// For each frame, the most that the left and the right can reach at full main volume.
pub struct Peaks(Vec<[f32; 2]>);

impl Peaks {
    pub fn new(frames: usize) -> Self {
        Self(vec![[0.0; 2]; frames])
    }

    pub fn add(&mut self, note: &Note, course: &Course) {
        let velocity = share_of(course.onset.velocity.into());
        for (index, sides) in self.0[note.frames()].iter_mut().enumerate() {
            let peak =
                velocity * share_of(course.volume.values[index]) * note.moments[index].wave_peak;
            let right = f32::from(course.pan.values[index]) / 128.0;
            sides[0] += peak * (1.0 - right);
            sides[1] += peak * right;
        }
    }

    /// The greatest amplitude that full velocity may have.
    pub fn headroom(&self) -> f32 {
        CEILING / self.0.as_flattened().iter().copied().fold(CEILING, f32::max)
    }
}

/// The `main_volume` that gives at most `amplitude`.
pub fn main_volume(amplitude: f32) -> u8 {
    (127.0 * amplitude.sqrt()).clamp(1.0, 127.0) as u8
}
