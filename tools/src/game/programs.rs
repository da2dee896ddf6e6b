//! Builds a workspace's two programs with Cargo.

use super::toolchain::{Cpu, Toolchain};
use crate::base::problem::{Problem, Result};
use crate::project::ROM_FILES;
use crate::rom::{Program, Rom};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Stdio;

/// What one `cargo build` made.
struct Built {
    elf: PathBuf,
    /// The `OUT_DIR` of each build script.
    out_dirs: Vec<PathBuf>,
}

/// Both programs, and the files that their build scripts have left for the ROM.
pub struct Programs {
    pub rom: Rom,
    pub file_folders: Vec<PathBuf>,
}

/// Builds the packages `arm7` and `arm9_package`. Cargo's own messages go to the terminal.
pub fn build(workspace: &Path, arm9_package: &str) -> Result<Programs> {
    let toolchain = Toolchain::find(workspace)?;
    // Much of each build is `core`, which keeps only one of the computer's cores busy.
    let (arm7, arm9) = std::thread::scope(|threads| {
        let arm7 = threads.spawn(|| build_one(&toolchain, Cpu::Arm7, workspace, "arm7"));
        let arm9 = build_one(&toolchain, Cpu::Arm9, workspace, arm9_package);
        (arm7.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), arm9)
    });
    let arm9 = arm9?;
    let rom = Rom::new(read_program(&arm9.elf)?, read_program(&arm7?.elf)?);
    let folders = arm9.out_dirs.iter().map(|out_dir| out_dir.join(ROM_FILES));
    Ok(Programs { rom, file_folders: folders.filter(|folder| folder.is_dir()).collect() })
}

fn build_one(toolchain: &Toolchain, cpu: Cpu, workspace: &Path, package: &str) -> Result<Built> {
    let mut cargo = toolchain.build(cpu, workspace);
    cargo.args(["--package", package, "--message-format=json-render-diagnostics"]);
    if cpu == Cpu::Arm7 {
        // Two progress bars would fight for the last line.
        cargo.env("CARGO_TERM_PROGRESS_WHEN", "never");
    }
    let output = cargo.stderr(Stdio::inherit()).output();
    let output = output.map_err(|error| format!("cargo cannot be run: {error}"))?;
    match parse_messages(&String::from_utf8_lossy(&output.stdout)) {
        Some(built) if output.status.success() => Ok(built),
        _ => Err(format!("`{package}` did not build; Cargo says why above").into()),
    }
}

/// Asking Cargo where things are works wherever the target folder has been moved to.
fn parse_messages(messages: &str) -> Option<Built> {
    let mut elf = None;
    let mut out_dirs = Vec::new();
    for message in messages.lines().filter_map(|line| line.parse::<Value>().ok()) {
        if let Some(path) = message["executable"].as_str() {
            elf = Some(path.into());
        }
        if let Some(path) = message["out_dir"].as_str() {
            out_dirs.push(path.into());
        }
    }
    Some(Built { elf: elf?, out_dirs })
}

fn read_program(path: &Path) -> Result<Program> {
    let elf = std::fs::read(path).map_err(|error| Problem::new(format!("cannot be read: {error}")));
    elf.and_then(|elf| Program::from_elf(&elf)).map_err(|problem| problem.in_file(path))
}
