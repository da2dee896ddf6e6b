//! The options of the commands that can read SoundMusicSys and Beatnik files.

use clap::Args;
use septet_tools::{Dialect, Job, MacOptions};

#[derive(Args)]
pub struct MacArguments {
    /// Read a Macintosh resource fork as `classic` SoundMusicSys or as `beatnik` [default: detect]
    #[arg(long)]
    dialect: Option<Dialect>,
    /// Ignore the SoundMusicSys and Beatnik fields that their original engines ignore
    #[arg(long)]
    original_engine: bool,
}

impl MacArguments {
    pub fn apply_to(&self, job: &Job) {
        let mut options = MacOptions::default();
        options.dialect = self.dialect;
        options.original_engine = self.original_engine;
        job.set_mac_options(options);
    }
}
