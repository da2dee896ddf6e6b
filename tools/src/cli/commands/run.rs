//! `septet run`.

use crate::save::save;
use crate::terminal::{Outcome, misuse, print, refuse};
use septet_tools::game::{desmume, find_desmume_core, logs};
use septet_tools::{Audio, Job, Problem, limits};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Run a ROM in DeSmuME with no screen, and print its logs
#[derive(clap::Args)]
#[command(after_help = "Examples:
  septet run my_game.nds --seconds 5 --wav game.wav
  septet run my_game.nds --arm7 target/armv4t-none-eabi/arm7/arm7

This needs DeSmuME's libretro core: RetroArch's, or the package libretro-desmume.")]
pub struct Arguments {
    /// The .nds file
    rom: PathBuf,
    /// How long to run it
    #[arg(long, default_value_t = 10.0)]
    seconds: f64,
    /// Its ARM7 program, built with the `defmt` feature, to decode the driver's log
    #[arg(long, value_name = "ELF")]
    arm7: Option<PathBuf>,
    /// Save its sound
    #[arg(long)]
    wav: Option<PathBuf>,
    /// DeSmuME's libretro core [default: where systems and RetroArch install it]
    #[arg(long, value_name = "LIBRARY")]
    core: Option<PathBuf>,
    /// Be the process that the core runs in, and leave the recording in this folder
    #[arg(long, hide = true, requires = "core")]
    record_into: Option<PathBuf>,
}

pub fn run(job: &Job, arguments: &Arguments) -> Outcome {
    if !(0.0..=f64::from(limits::RENDER_SECONDS)).contains(&arguments.seconds) {
        return misuse(&format!("--seconds takes 0 to {}", limits::RENDER_SECONDS));
    }
    let Some(core) = arguments.core.clone().or_else(find_desmume_core) else {
        let help = "install the package `libretro-desmume`, or download the DeSmuME core in \
            RetroArch; --core names one that is elsewhere";
        return refuse(job, Problem::new("DeSmuME's libretro core was not found").help(help));
    };
    if let Some(folder) = &arguments.record_into {
        return record_here(job, arguments, &core, folder);
    }
    let elf = job.attempt(arguments.arm7.as_ref().map(|path| job.read(path)).transpose())?;
    let rom = job.attempt(job.read(&arguments.rom))?;
    let recorded = record_apart(&rom, arguments.seconds, &core);
    let Recording { ram, sound } =
        job.attempt(recorded.map_err(|problem| problem.in_file(&arguments.rom)))?;

    print(job, &logs::text(&ram))?;
    if let (Some(path), Some(elf)) = (&arguments.arm7, elf) {
        for line in
            job.attempt(logs::driver(&ram, &elf).map_err(|problem| problem.in_file(path)))?
        {
            print(job, &(line + "\n"))?;
        }
    }
    match &arguments.wav {
        Some(path) => save(job, &[(path.clone(), sound.to_wav())]),
        None => Ok(()),
    }
}

struct Recording {
    ram: Vec<u8>,
    sound: Audio,
}

/// The core prints a great deal, and writes beside the ROM, so it gets a process and a folder.
fn record_apart(rom: &[u8], seconds: f64, core: &Path) -> Result<Recording, Problem> {
    let failure = |error| Problem::new(format!("cannot be run: {error}"));
    let folder = tempfile::tempdir().map_err(failure)?;
    let copy = folder.path().join("rom.nds");
    std::fs::write(&copy, rom).map_err(failure)?;
    let mut command = Command::new(std::env::current_exe().map_err(failure)?);
    command.arg("run").arg(copy).args(["--seconds", &seconds.to_string()]);
    command.arg("--core").arg(std::path::absolute(core).map_err(failure)?);
    let output = command.arg("--record-into").arg(folder.path()).output().map_err(failure)?;
    if !output.status.success() {
        let messages = String::from_utf8_lossy(&output.stderr);
        let cause = messages.lines().rev().find_map(|line| line.strip_prefix("error: "));
        return Err(format!("cannot be run: {}", cause.unwrap_or("the emulator crashed")).into());
    }
    let read = |name| std::fs::read(folder.path().join(name)).map_err(failure);
    Ok(Recording { ram: read("ram")?, sound: desmume::to_audio(&read("sound")?) })
}

#[allow(unsafe_code)]
fn record_here(job: &Job, arguments: &Arguments, core: &Path, folder: &Path) -> Outcome {
    let frames = (arguments.seconds * desmume::FRAMES_A_SECOND).round() as u32;
    // SAFETY: whoever runs the command vouches for the core, and this process loads no other.
    let recorded = unsafe { desmume::record(core, &arguments.rom, frames, folder, |_| 0) };
    Ok(job.attempt(recorded)?)
}
