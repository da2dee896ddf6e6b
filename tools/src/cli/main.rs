//! The `septet` command.

mod arguments;
mod files;
mod listen;
mod play;

use arguments::{Arguments, Build, Command, Info};
use clap::{CommandFactory, Parser, error::ErrorKind};
use indicatif::{ProgressBar, ProgressStyle};
use septet::Ticks;
use septet_tools::{
    Failed, Job, Problem, build_archive, build_bank, build_song, info, plot, preview, write_files,
};
use std::io::{IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::OnceLock;

fn main() -> ExitCode {
    let command = Arguments::parse().command;
    match with_job(|job| run(job, command)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failed) => ExitCode::FAILURE,
    }
}

/// Shows progress while `work` runs, and its messages after.
fn with_job<T>(work: impl FnOnce(&Job) -> Result<T, Failed>) -> Result<T, Failed> {
    let bar = OnceLock::new();
    let job = Job::with_progress(move |done, total| {
        let style = || {
            ProgressStyle::with_template("encoding waves {bar:40} {pos}/{len}")
                .unwrap_or(ProgressStyle::default_bar())
        };
        let bar = bar.get_or_init(|| ProgressBar::new(total as u64).with_style(style()));
        bar.set_position(done as u64);
        if done == total {
            bar.finish_and_clear();
        }
    });
    let result = work(&job);
    let colour = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    job.problems()
        .iter()
        .for_each(|problem| _ = writeln!(std::io::stderr(), "{}", problem.render(colour)));
    result
}

/// Ends with exit status 2.
fn misuse(message: &str) -> ! {
    Arguments::command().error(ErrorKind::ArgumentConflict, message).exit()
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

/// A reader that has gone away, such as `head`, is no error.
fn print(job: &Job, text: &str) -> Result<(), Failed> {
    let mut out = std::io::stdout();
    let error = out
        .write_all(text.as_bytes())
        .and_then(|()| out.flush())
        .err()
        .filter(|it| it.kind() != std::io::ErrorKind::BrokenPipe);
    job.attempt(error.map_or(Ok(()), |error| {
        Err(Problem::new(format!("the output cannot be written: {error}")))
    }))
}

/// Writes results, unless one of them would replace a file that they were made from.
fn save(job: &Job, files: &[(std::path::PathBuf, Vec<u8>)]) -> Result<(), Failed> {
    let inputs: Vec<_> =
        job.inputs().iter().filter_map(|input| input.canonicalize().ok()).collect();
    let is_input = |path: &Path| path.canonicalize().is_ok_and(|path| inputs.contains(&path));
    match files
        .iter()
        .find(|(path, bytes)| is_input(path) && std::fs::read(path).is_ok_and(|old| old != *bytes))
    {
        Some((path, _)) => job.attempt(Err(Problem::new("is an input, and would be replaced")
            .in_file(path)
            .help("choose another name with -o"))),
        None => job.attempt(write_files(files)),
    }
}

fn run(job: &Job, command: Command) -> Result<(), Failed> {
    match command {
        Command::Build(arguments) => build(job, arguments),
        Command::Render(arguments) => {
            let (rendering, title) = listen::perform(job, &arguments.performance)?;
            let wav = arguments.output.map(|path| (path, rendering.to_wav()));
            let svg =
                arguments.plot.map(|path| (path, plot::channels(&rendering, &title).into_bytes()));
            save(job, &wav.into_iter().chain(svg).collect::<Vec<_>>())
        }
        Command::Play(arguments) => play::play(job, &arguments),
        Command::Trace(arguments) => {
            let archive = listen::archive(job, &arguments.input, None)?
                .map_or_else(|| job.attempt(job.read(&arguments.input)), Ok)?;
            let csv =
                preview::trace(&archive, &arguments.name.as_str().into(), Ticks(arguments.ticks));
            print(job, &job.attempt(csv.map_err(|problem| problem.in_file(&arguments.input)))?)
        }
        Command::Info(arguments) => describe(job, arguments),
        Command::Import(arguments) => files::import(job, &arguments),
        Command::Rom(arguments) => files::rom(job, &arguments),
        Command::New(arguments) => files::new(job, &arguments),
    }
}

fn build(job: &Job, Build { input, bank, output, budget }: Build) -> Result<(), Failed> {
    let (is_bank, is_archive) = (has_extension(&input, "bnk"), has_extension(&input, "sarc"));
    if bank.is_some() && (is_bank || is_archive) {
        misuse("--bank goes with a song, not with a bank or an archive definition");
    } else if is_bank && budget.is_some() {
        misuse("--budget goes with an archive definition or a song, not with a bank");
    } else if is_bank {
        let folder = output.unwrap_or_else(|| input.with_file_name(""));
        return save(
            job,
            &build_bank(job, &input)?
                .into_iter()
                .map(|(name, bytes)| (folder.join(name), bytes))
                .collect::<Vec<_>>(),
        );
    }
    let archive = if is_archive {
        build_archive(job, &input, budget)
    } else {
        build_song(job, &input, bank.as_deref(), budget)
    }?;
    let beside = input.with_extension("sdat");
    let path = output.map_or(beside.clone(), |path| {
        if path.is_dir() { path.join(beside.file_name().unwrap_or_default()) } else { path }
    });
    let files = archive.files(&path);
    files::spare_foreign_sources(job, &files)?;
    save(job, &files)
}

fn describe(
    job: &Job,
    Info { input, name, bank, json, plot, audition }: Info,
) -> Result<(), Failed> {
    if let Some(path) = plot {
        let note = listen::audition(job, &input, name, &audition, true, None)?;
        let svg = plot::program(
            &note.archive,
            &note.bank,
            note.program,
            audition.key,
            &listen::title(&input),
        );
        return save(
            job,
            &[(path, job.attempt(svg.map_err(|problem| problem.in_file(&input)))?.into_bytes())],
        );
    } else if audition.program.is_some() {
        misuse("--program goes with --plot");
    }
    let description = match bank {
        Some(bank) => info::describe_song(job, &input, &bank),
        None => info::describe(job, &input),
    }?;
    print(job, &if json { format!("{description:#}\n") } else { info::to_text(&description) })
}
