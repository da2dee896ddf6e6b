//! Without the audio library, no speaker can exist.

use septet_tools::Problem;

pub enum Speaker {}
pub enum Playback {}

impl Speaker {
    pub fn open() -> Result<Self, Problem> {
        let problem = Problem::new("this septet was built without support for a sound device");
        Err(problem.help(
            "install it again with `--features play` (on Linux that needs ALSA's headers), \
             or use `septet render`",
        ))
    }

    pub fn play(&self, _: Vec<[i16; 2]>) -> Result<Playback, Problem> {
        match *self {}
    }
}

impl Playback {
    pub fn is_over(&self) -> Result<bool, Problem> {
        match *self {}
    }
}
