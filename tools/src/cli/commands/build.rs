//! `septet build`.

use crate::input::{defines_archive, has_extension, named_after};
use crate::mac::MacArguments;
use crate::save::{save, within};
use crate::terminal::{Outcome, misuse, refuse};
use septet_tools::{Budget, Files, Job, Problem, build_archive, build_bank, build_song};
use std::path::PathBuf;

/// Compile a folder of sounds, a bank, an archive definition or a song
#[derive(clap::Args)]
#[command(after_help = "Examples:
  septet build sound -o sound.sdat
  septet build town.bnk -o out
  septet build sound.sarc -o sound.sdat
  septet build song.mid --bank font.sf2 --budget 512K -o song.sdat")]
pub struct Arguments {
    /// A folder, a .bnk, a .sarc, or a song: MIDI, a text sequence or an RMF
    input: PathBuf,
    /// The song's bank: bank text, or anything that `import` reads; FILE:BANK for one of an archive's
    #[arg(long)]
    bank: Option<PathBuf>,
    /// A folder for a bank, or else the .sdat [default: beside the input]
    #[arg(short, long)]
    output: Option<PathBuf>,
    /// Lower the waves' quality until the archive fits this size, such as 512K
    #[arg(long, value_name = "SIZE")]
    budget: Option<Budget>,
    /// The voices that the game asks for; over 16, what software voices will play is kept as PCM
    #[arg(long, value_name = "N", default_value_t = 16)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=30))]
    voices: u8,
    #[command(flatten)]
    mac: MacArguments,
}

pub fn run(job: &Job, arguments: &Arguments) -> Outcome {
    arguments.mac.apply_to(job);
    job.set_voices(arguments.voices);
    let Arguments { input, bank, budget, .. } = arguments;
    let is_bank = has_extension(input, "bnk") && !input.is_dir();
    if bank.is_some() && (is_bank || defines_archive(input)) {
        return misuse(
            "--bank goes with a song, not with a folder, a bank or an archive definition",
        );
    }
    if is_bank {
        return run_on_bank(job, arguments);
    }
    let archive = if defines_archive(input) {
        build_archive(job, input, *budget)?
    } else {
        build_song(job, input, bank.as_deref(), *budget)?
    };
    let files = archive.files(&archive_path(arguments));
    spare_foreign_sources(job, &files)?;
    save(job, &files)
}

fn run_on_bank(job: &Job, Arguments { input, output, budget, .. }: &Arguments) -> Outcome {
    if job.voices() > 16 {
        return misuse("--voices goes with songs; in a bank alone, write PCM8 or PCM16 for them");
    }
    if budget.is_some() {
        return misuse("--budget goes with an archive definition or a song, not with a bank");
    }
    let folder = output.clone().unwrap_or_else(|| input.with_file_name(""));
    save(job, &within(&folder, build_bank(job, input)?))
}

/// Where the SDAT goes. Unless `-o` names a file, it is named after the input.
fn archive_path(Arguments { input, output, .. }: &Arguments) -> PathBuf {
    let beside_input = named_after(input, "sdat");
    match output {
        None => beside_input,
        Some(folder) if folder.is_dir() => {
            folder.join(beside_input.file_name().unwrap_or_default())
        }
        Some(file) => file.clone(),
    }
}

/// `OUT.h` and `OUT.rs` are names that a game's own sources could well have. Ours are known by
/// their first line.
fn spare_foreign_sources(job: &Job, files: &Files) -> Outcome {
    for (path, new) in files {
        if !has_extension(path, "h") && !has_extension(path, "rs") {
            continue;
        }
        let old = std::fs::read(path).unwrap_or_default();
        if !old.is_empty() && first_line(&old) != first_line(new) {
            let problem = Problem::new("was not written by septet, and the ids would replace it");
            let problem = problem.in_file(path).help("move it, or choose another name with -o");
            return refuse(job, problem);
        }
    }
    Ok(())
}

fn first_line(text: &[u8]) -> &[u8] {
    text.split(|byte| matches!(byte, b'\r' | b'\n')).next().unwrap_or_default()
}
