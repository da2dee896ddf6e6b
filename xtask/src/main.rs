//! The commands of `./x`.

use anyhow::{Context, Result, ensure};
use clap::Parser;
use septet_tools::game::jukebox::Playlist;
use septet_tools::write_files;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use xtask::emulator::{Emulator, desmume};
use xtask::{bench, checks, console, path, say, sdk, waiting, waves};

const EXAMPLES: &[&str] = &[
    "hello",
    "effects",
    "adaptive",
    "levels",
    "streaming",
    "instruments",
    "module",
    "demo",
    "selftest",
];

/// Builds and checks Septet, installing what that needs.
#[derive(Parser)]
#[command(name = "x", bin_name = "./x", after_help = "Example:\n  ./x demo")]
enum Task {
    /// Build the demo ROM and record it: target/demo/demo.nds and demo.wav
    #[command(after_help = "Example:\n  ./x demo")]
    Demo,
    /// Check format and lints, and run every test
    #[command(after_help = "Examples:\n  ./x test\n  ./x test streams")]
    Test {
        /// Run only the tests whose names hold one of these
        #[arg(allow_hyphen_values = true)]
        filter: Vec<String>,
    },
    /// Measure ARM7 cycles, memory and the speed of the tools
    #[command(after_help = "Examples:\n  ./x bench --json\n  ./x bench cycles memory")]
    Bench {
        /// Run only these sections; a wrong name lists them
        sections: Vec<String>,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Time a first demo, a new game's first build, and its rebuilds
    #[command(after_help = "Example:\n  ./x waiting")]
    Waiting,
    /// Make a ROM that browses and plays an archive
    #[command(after_help = "Example:\n  ./x jukebox sound.sdat --play SEQ_TOWN -o jukebox.nds")]
    Jukebox {
        archive: PathBuf,
        /// The name or number of a sequence to start with
        #[arg(long, value_name = "SEQ")]
        play: Option<String>,
        /// The .nds file
        #[arg(short, long)]
        output: PathBuf,
    },
    /// Build the example ROMs and the self-test into target/examples
    #[command(after_help = "Example:\n  ./x examples")]
    Examples,
    /// Build the C package in target/sdk
    #[command(after_help = "Example:\n  ./x sdk")]
    Sdk,
    /// Run a ROM with no screen, and print its logs
    #[command(
        after_help = "Example:\n  ./x run game.nds --seconds 5 --wav game.wav --arm7 arm7.elf"
    )]
    Run(Run),
    /// Synthesise the examples' waves and their module again
    #[command(after_help = "Example:\n  ./x waves")]
    Waves,
    #[command(hide = true)]
    Desmume { arguments: Vec<String> },
    /// `septet_tools::embed`, for the examples' build script
    #[command(hide = true)]
    Embed { definition: PathBuf },
}

#[derive(clap::Args)]
struct Run {
    rom: PathBuf,
    /// How long to run it
    #[arg(long, default_value_t = 10.0)]
    seconds: f64,
    /// Use melonDS in place of DeSmuME
    #[arg(long)]
    melonds: bool,
    /// Save its sound
    #[arg(long)]
    wav: Option<PathBuf>,
    /// Save its top screen as a PNG
    #[arg(long, conflicts_with = "melonds")]
    screenshot: Option<PathBuf>,
    /// Its ARM7 program, built with the `defmt` feature, to decode the driver's log
    #[arg(long, value_name = "ELF")]
    arm7: Option<PathBuf>,
}

fn read(file: &Path) -> Result<Vec<u8>> {
    std::fs::read(file).with_context(|| format!("{} cannot be read", file.display()))
}

fn save(file: PathBuf, bytes: Vec<u8>) -> Result<()> {
    write_files(&[(file.clone(), bytes)])?;
    say(&format!("wrote {}", file.display()));
    Ok(())
}

fn demo() -> Result<()> {
    const SECONDS: f64 = 42.0;
    const AUDIBLE_DECIBELS: f64 = -40.0;
    say("building the demo for both CPUs");
    // Each CPU's `core` keeps only one of the computer's cores busy, so both are built at once.
    let both = format!("--target {} -p septet-rt", console::ARM9);
    xtask::run(&mut console::cargo("build", console::ARM7, &both))?;
    let rom = console::example("demo")?.pack()?;
    save(path("target/demo/demo.nds"), rom.clone())?;
    let sound = Emulator::DeSmuMe.run(&rom, SECONDS, &[])?.sound;
    ensure!(sound.part(1.0, SECONDS - 2.0).level() > AUDIBLE_DECIBELS, "the demo is not heard");
    save(path("target/demo/demo.wav"), sound.to_wav())
}

fn examples() -> Result<()> {
    for name in EXAMPLES {
        save(path(&format!("target/examples/{name}.nds")), console::example(name)?.pack()?)?;
    }
    Ok(())
}

fn jukebox(file: &Path, play: Option<String>, output: PathBuf) -> Result<()> {
    let archive = read(file)?;
    let playlist =
        Playlist::new(&archive, play.as_deref()).map_err(|problem| problem.in_file(file))?;
    save(output, console::jukebox_of(&playlist)?.pack()?)
}

fn run_rom(Run { rom, seconds, melonds, wav, screenshot, arm7 }: Run) -> Result<()> {
    let emulator = if melonds { Emulator::MelonDs } else { Emulator::DeSmuMe };
    let recording = emulator.run(&read(&rom)?, seconds, &[])?;
    print!("{}", recording.log());
    if let Some(elf) = arm7 {
        for line in recording.driver_log(&read(&elf)?)? {
            println!("{line}");
        }
    }
    if let Some(file) = wav {
        save(file, recording.sound.to_wav())?;
    }
    if let Some(file) = screenshot {
        save(file, recording.screenshot()?)?;
    }
    Ok(())
}

fn perform(task: Task) -> Result<()> {
    match task {
        Task::Demo => demo()?,
        Task::Test { filter } => checks::test(&filter)?,
        Task::Bench { sections, json } => bench::run(&sections, json)?,
        Task::Jukebox { archive, play, output } => jukebox(&archive, play, output)?,
        Task::Waiting => waiting::run()?,
        Task::Examples => examples()?,
        Task::Sdk => say(&format!("wrote {}", sdk::build()?.display())),
        Task::Run(run) => run_rom(run)?,
        Task::Waves => {
            waves::write()?;
            xtask::example_module::write()?;
        }
        Task::Desmume { arguments } => desmume::main(&arguments)?,
        Task::Embed { definition } => septet_tools::embed(definition),
    }
    Ok(())
}

fn main() -> ExitCode {
    // `./x` has moved to the top of the repository, but paths count from where it was called.
    if let Some(caller) = std::env::var_os("SEPTET_CALLER") {
        _ = std::env::set_current_dir(caller);
    }
    match perform(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            say(&format!("{error:#}"));
            ExitCode::FAILURE
        }
    }
}
