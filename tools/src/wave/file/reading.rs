//! What a reader makes of a sound file.

use crate::base::problem::Problem;
use crate::wave::audio::Audio;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Direction {
    #[default]
    Forwards,
    BackAndForth,
}

pub struct Reading {
    pub audio: Audio,
    /// How its loop goes.
    pub direction: Direction,
    /// What was untidy about the file.
    pub warnings: Vec<Problem>,
}

impl Reading {
    pub fn of(audio: Audio) -> Self {
        Self { audio, direction: Direction::Forwards, warnings: Vec::new() }
    }

    pub fn warn(&mut self, problem: impl Into<Problem>) {
        self.warnings.push(problem.into());
    }
}

/// The refusal of a file that could only be guessed at, where a wrong guess is noise.
pub fn contradiction(cause: &str) -> Problem {
    Problem::new(format!("has a header that contradicts itself: {cause}"))
        .help("export it again as 16-bit PCM")
}
