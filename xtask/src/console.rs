//! Builds programs for the DS and packs them into ROMs.

use crate::{command, path, run, say};
use anyhow::{Context, Result};
use septet_tools::Problem;
use septet_tools::game::Toolchain;
use septet_tools::game::jukebox::Playlist;
use septet_tools::rom::{Program, Rom};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex, PoisonError};

pub const ARM7: &str = "armv4t-none-eabi";
pub const ARM9: &str = "armv5te-none-eabi";

static TOOLCHAIN: LazyLock<Result<Toolchain, Problem>> =
    LazyLock::new(|| Toolchain::find(&path("")));

/// Rust ships no `core` for these targets, and building it takes an unstable switch.
pub fn cargo(action: &str, target: &str, arguments: &str) -> Command {
    let options = format!("--quiet --profile console -Zbuild-std=core --target {target}");
    let mut cargo = command("cargo", &format!("{action} {options} {arguments}"));
    match &*TOOLCHAIN {
        Ok(toolchain) => toolchain.prepare(&mut cargo),
        Err(problem) => say(&problem.to_string()),
    }
    cargo.env("CARGO_TARGET_DIR", path("target"));
    // The examples' build script calls back, and must stay in its own folder when it does.
    cargo.env("SEPTET_XTASK", xtask_program()).env_remove("SEPTET_CALLER");
    cargo
}

/// This crate's program, which Cargo also builds for its tests.
pub fn xtask_program() -> PathBuf {
    path("target/debug/xtask").with_extension(std::env::consts::EXE_EXTENSION)
}

pub fn artifact(target: &str, name: &str) -> PathBuf {
    path("target").join(target).join("console").join(name)
}

/// The ELF file of a program, built once in each process.
pub fn elf(target: &str, package: &str, name: &str, features: &str) -> Result<Vec<u8>> {
    static BUILT: LazyLock<Mutex<HashMap<String, Vec<u8>>>> = LazyLock::new(Mutex::default);
    let arguments = format!("-p {package} --bin {name} --features={features}");
    let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    if !built.contains_key(&arguments) {
        run(&mut cargo("build", target, &arguments))?;
        built.insert(arguments.clone(), std::fs::read(artifact(target, name))?);
    }
    Ok(built[&arguments].clone())
}

/// The ARM7 program as games get it.
pub fn driver_elf() -> Result<Vec<u8>> {
    elf(ARM7, "septet-arm7", "septet-arm7", "")
}

fn rom(arm9: &[u8], title: &str) -> Result<Rom> {
    let arm9 = Program::from_elf(arm9)?;
    let arm7 = Program::from_elf(&driver_elf()?)?;
    Ok(Rom { title: title.into(), ..Rom::new(arm9, arm7) })
}

/// One of the examples. Those that read their archive from the ROM get it as `sound.sdat`.
pub fn example(name: &str) -> Result<Rom> {
    let mut rom = rom(&elf(ARM9, "septet-examples", name, "")?, &format!("Septet {name}"))?;
    if matches!(name, "levels" | "streaming" | "selftest") {
        let definition = path(&format!("examples/{name}/{name}.sarc"));
        rom.files.insert("sound.sdat".into(), archive(&definition)?);
    }
    Ok(rom)
}

pub fn archive(definition: &Path) -> Result<Vec<u8>> {
    let job = septet_tools::Job::new();
    let built = septet_tools::build_archive(&job, definition, None);
    Ok(built.ok().with_context(|| job.messages())?.sdat)
}

/// The jukebox with `archive` built in, starting with a sequence if one is given.
pub fn jukebox(archive: &[u8], play: Option<u16>) -> Result<Rom> {
    let first = play.map(|number| number.to_string());
    jukebox_of(&Playlist::new(archive, first.as_deref())?)
}

pub fn jukebox_of(playlist: &Playlist) -> Result<Rom> {
    let program = elf(ARM9, "septet-examples", "jukebox", "")?;
    Ok(playlist.add_to(rom(&program, "")?)?)
}

/// A ROM that plays `archive` as `script` says; `xtask/roms/src/probe/commands.rs` has the commands.
pub fn probe(archive: &[u8], script: &str) -> Result<Rom> {
    let mut rom = rom(&elf(ARM9, "test-roms", "probe", "")?, "Septet probe")?;
    rom.files.insert("sound/archive.sdat".into(), archive.into());
    rom.files.insert("script".into(), script.into());
    Ok(rom)
}
