//! `--git` and `--rev`: where what runs on the DS gets Septet.

use crate::terminal::{Outcome, Stop};
use septet_tools::game::Origin;

#[derive(clap::Args)]
pub struct OriginOptions {
    /// The address or folder of Septet's repository [default: where this command was built from]
    #[arg(long, value_name = "URL")]
    git: Option<String>,
    /// The commit to take there [default: the one that this command was built from]
    #[arg(long, value_name = "COMMIT", requires = "git")]
    rev: Option<String>,
}

impl OriginOptions {
    pub fn resolve(&self) -> Outcome<Origin> {
        match &self.git {
            Some(address) => Ok(Origin::repository(address, self.rev.as_deref())),
            None => Origin::own().map_err(|problem| {
                Stop::BadUsage(problem.to_string().trim_start_matches("error: ").into())
            }),
        }
    }
}
