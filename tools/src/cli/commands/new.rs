//! `septet new`.

use crate::input::file_name;
use crate::origin::OriginOptions;
use crate::save::{save, within};
use crate::terminal::{Outcome, refuse};
use septet_tools::game::new_game_from;
use septet_tools::{Job, Problem};
use std::path::PathBuf;

/// Start a game that plays a song and an effect
#[derive(clap::Args)]
#[command(after_help = "Example:
  septet new my-game")]
pub struct Arguments {
    /// A folder that is empty or does not exist
    folder: PathBuf,
    #[command(flatten)]
    origin: OriginOptions,
}

pub fn run(job: &Job, Arguments { folder, origin }: &Arguments) -> Outcome {
    let origin = origin.resolve()?.pinned();
    if std::fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        let problem = Problem::new("is not empty").in_file(folder);
        return refuse(job, problem.help("name a new folder"));
    }
    let name = file_name(&std::path::absolute(folder).unwrap_or_default());
    save(job, &within(folder, new_game_from(&name, &origin)))?;
    eprintln!("Wrote {}. Run `cargo run` there to make the ROM.", folder.display());
    Ok(())
}
