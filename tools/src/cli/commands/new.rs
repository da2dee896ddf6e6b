//! `septet new`.

use crate::input::file_name;
use crate::save::{save, within};
use crate::terminal::{Outcome, misuse, refuse};
use septet_tools::{Job, Problem, new_game};
use std::path::PathBuf;

/// Start a game that plays a song
#[derive(clap::Args)]
#[command(after_help = "Example:
  septet new my-game --git URL")]
pub struct Arguments {
    /// A folder that is empty or does not exist
    folder: PathBuf,
    /// Where the game gets Septet [default: where this command was built from]
    #[arg(long, value_name = "URL")]
    git: Option<String>,
}

pub fn run(job: &Job, Arguments { folder, git }: &Arguments) -> Outcome {
    let Some(url) = git.as_deref().or(option_env!("SEPTET_ORIGIN")) else {
        return misuse(
            "this septet does not know where it came from: give the repository's address with --git",
        );
    };
    if std::fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        let problem = Problem::new("is not empty").in_file(folder);
        return refuse(job, problem.help("name a new folder"));
    }
    let name = file_name(&std::path::absolute(folder).unwrap_or_default());
    save(job, &within(folder, new_game(&name, url)))?;
    eprintln!("Wrote {}. Run `sh build.sh` there to make the ROM.", folder.display());
    Ok(())
}
