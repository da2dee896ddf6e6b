//! `./x waiting`: how long someone new waits, by the clock.
//!
//! Everything is built from nothing, in a fresh clone of the last commit. Crates that Cargo has
//! downloaded before are not downloaded again.

use crate::{command, output, path, say};
use anyhow::Result;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

pub fn run() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let clone = scratch.path().join("septet");
    let game = scratch.path().join("game");
    output(command("git", "clone --quiet .").arg(&clone))?;
    time("`./x demo` in a fresh clone", &mut in_folder(&clone, clone.join("x"), "demo"))?;

    output(&mut command("cargo", "build --quiet --bin septet"))?;
    output(command(path("target/debug/septet"), "new").arg(&game).arg("--git").arg(&clone))?;
    let cargo_run = || in_folder(&game, "cargo", "run -- --no-open");
    time("a new game's first build", &mut cargo_run())?;

    let sounds = game.join("game/sound");
    std::fs::copy(path("examples/sounds/waves/snare.wav"), sounds.join("jump.wav"))?;
    time("after a change to one sound", &mut cargo_run())?;
    let main = game.join("game/src/main.rs");
    std::fs::write(&main, std::fs::read_to_string(&main)?.replace("Buttons::A", "Buttons::B"))?;
    time("after a change to one line", &mut cargo_run())?;

    std::fs::copy(crate::install::sound_font()?, sounds.join("font.sf2"))?;
    for (number, song) in crate::install::midi_songs()?.iter().take(2).enumerate() {
        std::fs::copy(song, sounds.join(format!("song{number}.mid")))?;
    }
    time("after adding a font and two songs", &mut cargo_run())?;
    std::fs::copy(path("examples/sounds/waves/kick.wav"), sounds.join("jump.wav"))?;
    time("after a change to one sound, beside those", &mut cargo_run())
}

fn in_folder(folder: &Path, program: impl AsRef<std::ffi::OsStr>, arguments: &str) -> Command {
    let mut command = command(program, arguments);
    command.current_dir(folder).env_remove("CARGO_TARGET_DIR");
    command
}

fn time(what: &str, command: &mut Command) -> Result<()> {
    say(&format!("timing: {what}"));
    let start = Instant::now();
    output(command)?;
    println!("{:6.1} s  {what}", start.elapsed().as_secs_f64());
    Ok(())
}
