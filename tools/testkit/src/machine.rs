//! Paths in the repository, outside programs, and reference material that may be missing.

use anyhow::{Context, Result, ensure};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A path in the repository.
pub fn path(relative: &str) -> PathBuf {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2);
    top.expect("this crate is two folders down").join(relative)
}

/// A command that runs at the top of the repository.
pub fn command(program: impl AsRef<std::ffi::OsStr>, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.args(arguments.split_whitespace()).current_dir(path(""));
    // What Cargo tells a running test would make an inner Cargo rebuild things.
    for (name, _) in std::env::vars_os() {
        if name.to_string_lossy().starts_with("CARGO_PKG_") || name == "CARGO_MANIFEST_DIR" {
            command.env_remove(name);
        }
    }
    command
}

/// Runs a command with its output on standard error, so that standard output holds only results.
pub fn run(command: &mut Command) -> Result<()> {
    let status = command
        .stdout(std::io::stderr())
        .status()
        .with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

/// Runs a command quietly and returns what it prints.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let printed = String::from_utf8_lossy(&output.stdout);
    ensure!(
        output.status.success(),
        "{command:?} failed:\n{printed}{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(printed.into())
}

/// Prints past the test runner's capture.
pub fn say(message: &str) {
    _ = writeln!(std::io::stderr(), "x: {message}");
}

/// Third-party reference material, which is kept beside the repository and not in it. Without it
/// the work is skipped, except in CI.
pub fn reference(relative: &str, needed_for: &str) -> Option<PathBuf> {
    let file = path("../shared").join(relative);
    if !file.exists() {
        assert!(
            std::env::var_os("CI").is_none(),
            "{} is missing, and CI skips nothing",
            file.display()
        );
        say(&format!("skipped {needed_for}: the reference material `{relative}` is not here"));
    }
    file.exists().then_some(file)
}
