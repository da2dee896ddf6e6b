//! `septet rom`.

use crate::input::file_name;
use crate::save::save;
use crate::terminal::Outcome;
use septet_tools::rom::{Program, Rom};
use septet_tools::{Failed, Job};
use std::path::{Path, PathBuf};

/// Pack two ELF programs into a ROM
#[derive(clap::Args)]
#[command(after_help = r#"Example:
  septet rom --arm9 game.elf --arm7 arm7.elf --title "My game" --file sound.sdat -o game.nds"#)]
pub struct Arguments {
    /// The ARM9's program
    #[arg(long, value_name = "ELF")]
    arm9: PathBuf,
    /// The ARM7's program
    #[arg(long, value_name = "ELF")]
    arm7: PathBuf,
    /// The .nds file
    #[arg(short, long)]
    output: PathBuf,
    /// What menus show [default: the output's name]
    #[arg(long)]
    title: Option<String>,
    /// A PNG of 32 by 32 pixels in up to 15 colours
    #[arg(long)]
    icon: Option<PathBuf>,
    /// Add a file, or a folder's contents, to the ROM's file system
    #[arg(long = "file", value_name = "[NAME=]PATH")]
    files: Vec<String>,
}

pub fn run(job: &Job, arguments: &Arguments) -> Outcome {
    // Both are read before either is refused, so that one run reports both.
    let arm9 = read_program(job, &arguments.arm9);
    let arm7 = read_program(job, &arguments.arm7);
    let mut rom = Rom::new(arm9?, arm7?);
    rom.title = match &arguments.title {
        Some(title) => title.clone(),
        None => arguments.output.file_stem().unwrap_or_default().to_string_lossy().into(),
    };
    if let Some(icon) = &arguments.icon {
        rom.icon = Some(job.attempt(job.read(icon))?);
    }
    for argument in &arguments.files {
        let addition = Addition::parse(argument);
        job.attempt(rom.add_from_disk(job, &addition.name, addition.path))?;
    }
    save(job, &[(arguments.output.clone(), job.attempt(rom.pack())?)])
}

fn read_program(job: &Job, path: &Path) -> Result<Program, Failed> {
    let program = job.read(path).and_then(|elf| Program::from_elf(&elf));
    job.attempt(program.map_err(|problem| problem.in_file(path)))
}

/// One `--file`.
struct Addition<'a> {
    /// In the ROM; empty for its top folder.
    name: String,
    path: &'a Path,
}

impl<'a> Addition<'a> {
    fn parse(argument: &'a str) -> Self {
        let path = Path::new(argument);
        match argument.split_once('=') {
            // A file's own name may have the sign in it.
            Some((name, rest)) if !path.exists() => Self { name: name.into(), path: rest.as_ref() },
            _ if path.is_dir() => Self { name: String::new(), path },
            _ => Self { name: file_name(path), path },
        }
    }
}
