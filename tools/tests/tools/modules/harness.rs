//! Short ways to build a module and to hear it.

use septet_tools::{Job, build_song};
use testkit::measure::Sound;
use testkit::support::{done, listen};

/// The name says nothing of the format.
const NAME: &str = "music";

pub struct Built {
    pub sdat: Vec<u8>,
    pub messages: String,
}

#[track_caller]
pub fn build_in(job: &Job, module: &[u8]) -> Built {
    job.provide(NAME, module);
    Built {
        sdat: done(job, build_song(job, NAME.as_ref(), None, None)).sdat,
        messages: job.messages(),
    }
}

#[track_caller]
pub fn build(module: &[u8]) -> Built {
    build_in(&Job::new(), module)
}

/// The messages of a module that must be refused.
#[track_caller]
pub fn refusal(module: &[u8]) -> String {
    let job = Job::new();
    job.provide(NAME, module);
    assert!(septet_tools::import(&job, NAME.as_ref(), None).is_err(), "{}", job.messages());
    job.messages()
}

#[track_caller]
pub fn play(module: &[u8], seconds: f64) -> Sound {
    listen(&build(module).sdat, seconds)
}
