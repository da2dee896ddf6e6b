//! What `cargo run` does in a game.

use super::emulator;
use super::programs::{self, Programs};
use crate::base::problem::{Problem, Result};
use crate::base::{Job, write_files};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

/// Builds a game that `septet new` wrote: the packages `arm7` and `game`, and then the ROM.
///
/// ```no_run
/// # use septet_tools::game::Game;
/// fn main() -> std::process::ExitCode {
///     let game = Game::new("my_game", env!("CARGO_MANIFEST_DIR"));
///     game.title("My game").icon("icon.png").files("levels").run()
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing is built until `run` or `build` is called"]
pub struct Game {
    name: String,
    workspace: PathBuf,
    title: String,
    icon: Option<PathBuf>,
    files: Vec<PathBuf>,
}

impl Game {
    /// `runner` is the folder of a member of the game's workspace. The ROM goes in the folder above
    /// that, as `NAME.nds`, and the paths that the other calls take start there too.
    pub fn new(name: &str, runner: impl AsRef<Path>) -> Self {
        let workspace = runner.as_ref().parent().unwrap_or(runner.as_ref()).into();
        Self { name: name.into(), workspace, title: name.into(), icon: None, files: Vec::new() }
    }

    /// Up to three lines for menus to show, in place of the name.
    pub fn title(self, title: &str) -> Self {
        Self { title: title.into(), ..self }
    }

    /// A PNG of 32 by 32 pixels in up to 15 colours.
    pub fn icon(self, path: impl AsRef<Path>) -> Self {
        Self { icon: Some(path.as_ref().into()), ..self }
    }

    /// Adds a file, or a folder's contents, to the top of the ROM's file system.
    pub fn files(mut self, path: impl AsRef<Path>) -> Self {
        self.files.push(path.as_ref().into());
        self
    }

    /// Builds the ROM, and says where it is.
    ///
    /// # Errors
    /// If Rust cannot build for the DS, a program does not compile, or the ROM cannot be packed.
    pub fn build(&self) -> Result<PathBuf> {
        let Programs { mut rom, file_folders } = programs::build(&self.workspace, "game")?;
        let job = Job::new();
        rom.title = self.title.clone();
        if let Some(icon) = &self.icon {
            rom.icon = Some(job.read(&self.workspace.join(icon))?);
        }
        for path in self.files.iter().map(|path| self.workspace.join(path)).chain(file_folders) {
            let name = path.file_name().filter(|_| !path.is_dir()).unwrap_or_default();
            rom.add_from_disk(&job, &name.to_string_lossy(), &path)?;
        }
        let path = self.workspace.join(format!("{}.nds", self.name));
        write_files(&[(path.clone(), rom.pack()?)])?;
        Ok(path)
    }

    /// A whole `main`: builds the ROM, and opens it in melonDS or DeSmuME, or in the program that
    /// `SEPTET_EMULATOR` names. The argument `--no-open` leaves that out.
    pub fn run(&self) -> ExitCode {
        const BAD_USAGE: u8 = 2;
        let arguments: Vec<_> = std::env::args_os().skip(1).collect();
        if arguments.iter().any(|argument| argument != "--no-open") {
            eprintln!("Usage: cargo run [-- --no-open]");
            return ExitCode::from(BAD_USAGE);
        }
        match self.build() {
            Ok(rom) => {
                eprintln!("The ROM is {}", rom.display());
                if arguments.is_empty() {
                    open(&rom);
                }
                ExitCode::SUCCESS
            }
            Err(problem) => {
                show(&problem);
                ExitCode::FAILURE
            }
        }
    }
}

/// The ROM has been made, so an emulator that fails is no error.
fn open(rom: &Path) {
    const HELP: &str = "set SEPTET_EMULATOR to the program to open it with";
    let Some(emulator) = emulator::find() else {
        return eprintln!("Neither melonDS nor DeSmuME was found. Install one, or {HELP}.");
    };
    match Command::new(&emulator).arg(rom).status() {
        Ok(status) if status.success() => {}
        Ok(status) => eprintln!("{} ended with {status}.", emulator.display()),
        Err(error) => eprintln!("{} cannot be run: {error}; {HELP}.", emulator.display()),
    }
}

fn show(problem: &Problem) {
    let colour = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    eprintln!("{}", problem.render(colour));
}
