//! The command line.

use clap::{Args, Parser, Subcommand};
use septet::{Key, Reverb, Ticks, Volume};
use septet_tools::{Budget, parse_key};
use std::path::PathBuf;

/// Compiles, previews and imports sound for Nintendo DS homebrew.
#[derive(Parser)]
#[command(
    name = "septet",
    version,
    after_help = "Example:\n  septet render song.mid --bank font.sf2 -o song.wav\n\n\
    Exit status: 0 done, 1 bad input, 2 bad usage."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a bank, an archive definition or a song
    #[command(
        after_help = "Examples:\n  septet build town.bnk -o out\n  septet build sound.sarc -o sound.sdat\n  \
        septet build song.mid --bank font.sf2 --budget 512K -o song.sdat"
    )]
    Build(Build),
    /// Play a song into a WAV file, with the console's own engine
    #[command(after_help = "Examples:\n  septet render sound.sdat SEQ_TOWN -o town.wav\n  \
        septet render song.mid --bank town.bnk -o song.wav --plot song.svg\n  septet render town.bnk --program 4 --key an3 -o note.wav")]
    Render(Render),
    /// Play a song on the sound device
    #[command(after_help = "Example:\n  septet play song.mid --bank town.bnk --watch")]
    Play(Play),
    /// Print what a sequence writes to the sound registers, as CSV
    #[command(after_help = "Example:\n  septet trace sound.sdat SEQ_TOWN --ticks 400")]
    Trace(Trace),
    /// List what is inside a file, and what takes the memory
    #[command(
        after_help = "Examples:\n  septet info sound.sdat\n  septet info town.bnk --program 4 --plot lead.svg"
    )]
    Info(Info),
    /// Turn a SoundFont, an SDAT or a Beatnik or SoundMusicSys file into sources
    #[command(
        after_help = "Examples:\n  septet import font.sf2 -o sound\n  septet import song.rmf --bank patches.hsb -o sound"
    )]
    Import(Import),
    /// Pack two ELF programs into a ROM
    #[command(
        after_help = "Example:\n  septet rom --arm9 game.elf --arm7 arm7.elf --title \"My game\" --file sound.sdat -o game.nds"
    )]
    Rom(Rom),
    /// Start a game that plays a song
    #[command(after_help = "Example:\n  septet new my-game --git URL")]
    New(New),
}

#[derive(Args)]
pub struct Build {
    /// A .bnk, a .sarc, or a song: MIDI, a text sequence or an RMF
    pub input: PathBuf,
    /// The song's bank: bank text, or anything that `import` reads
    #[arg(long)]
    pub bank: Option<PathBuf>,
    /// A folder for a bank, or else the .sdat [default: beside the input]
    #[arg(short, long)]
    pub output: Option<PathBuf>,
    /// Lower the waves' quality until the archive fits this size, such as 512K
    #[arg(long, value_name = "SIZE")]
    pub budget: Option<Budget>,
}

/// One note of one program.
#[derive(Args)]
pub struct Audition {
    /// A program's number, or in bank text its label
    #[arg(long)]
    pub program: Option<String>,
    /// The key to play it at, such as cn4 or 60
    #[arg(long, value_parser = key, requires = "program")]
    pub key: Option<Key>,
}

#[derive(Args)]
pub struct Performance {
    /// An .sdat, a .sarc or a song; with --program, an archive or a bank
    pub input: PathBuf,
    /// In an archive, the name or number of a sequence, effect or stream; with --program, of a bank
    #[arg(value_name = "SEQ")]
    pub name: Option<String>,
    /// The song's bank: bank text, or anything that `import` reads
    #[arg(long)]
    pub bank: Option<PathBuf>,
    /// An exact length [default: to the end, or two loops and a fade]
    #[arg(long)]
    pub seconds: Option<f64>,
    /// Add the console's reverb: a depth of 0 to 112 and a delay in milliseconds
    #[arg(long, value_name = "DEPTH,MS", value_parser = reverb)]
    pub reverb: Option<Reverb>,
    /// As for `build`
    #[arg(long, value_name = "SIZE")]
    pub budget: Option<Budget>,
    #[command(flatten)]
    pub audition: Audition,
}

#[derive(Args)]
pub struct Render {
    #[command(flatten)]
    pub performance: Performance,
    /// The WAV file
    #[arg(short, long, required_unless_present = "plot")]
    pub output: Option<PathBuf>,
    /// Draw the 16 channels over time, marking stolen and dropped notes
    #[arg(long, value_name = "OUT.svg")]
    pub plot: Option<PathBuf>,
}

#[derive(Args)]
pub struct Play {
    #[command(flatten)]
    pub performance: Performance,
    /// Build and start again whenever a source is saved
    #[arg(long)]
    pub watch: bool,
}

#[derive(Args)]
pub struct Trace {
    /// An .sdat or a .sarc
    pub input: PathBuf,
    /// The name or number of a sequence or effect
    #[arg(value_name = "SEQ")]
    pub name: String,
    /// How many ticks; a second has 192
    #[arg(long)]
    pub ticks: u32,
}

#[derive(Args)]
pub struct Info {
    /// An archive or one of its files, a .sarc, a bank, a sound, or a song with --bank
    pub input: PathBuf,
    /// With --plot, the name or number of a bank in the archive [default: the first]
    #[arg(requires = "plot")]
    pub name: Option<String>,
    /// The song's bank
    #[arg(long, conflicts_with = "plot")]
    pub bank: Option<PathBuf>,
    /// Print JSON
    #[arg(long, conflicts_with = "plot")]
    pub json: bool,
    /// Draw a program's envelope and key zones [default program: 0]
    #[arg(long, value_name = "OUT.svg")]
    pub plot: Option<PathBuf>,
    #[command(flatten)]
    pub audition: Audition,
}

#[derive(Args)]
pub struct Import {
    /// The file to take apart
    pub input: PathBuf,
    /// Where a song finds the instruments that it lacks
    #[arg(long)]
    pub bank: Option<PathBuf>,
    /// The folder for the sources
    #[arg(short, long)]
    pub output: PathBuf,
    /// Replace files there that differ
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct Rom {
    /// The ARM9's program
    #[arg(long, value_name = "ELF")]
    pub arm9: PathBuf,
    /// The ARM7's program
    #[arg(long, value_name = "ELF")]
    pub arm7: PathBuf,
    /// The .nds file
    #[arg(short, long)]
    pub output: PathBuf,
    /// What menus show [default: the output's name]
    #[arg(long)]
    pub title: Option<String>,
    /// A PNG of 32 by 32 pixels in up to 15 colours
    #[arg(long)]
    pub icon: Option<PathBuf>,
    /// Add a file, or a folder's contents, to the ROM's file system
    #[arg(long = "file", value_name = "[NAME=]PATH")]
    pub files: Vec<String>,
}

#[derive(Args)]
pub struct New {
    /// A folder that is empty or does not exist
    pub folder: PathBuf,
    /// Where the game gets Septet [default: where this command was built from]
    #[arg(long, value_name = "URL")]
    pub git: Option<String>,
}

fn key(text: &str) -> Result<Key, &'static str> {
    parse_key(text)
        .or(text.parse().ok())
        .filter(|&key| key < 128)
        .map(Key::new)
        .ok_or("use 0 to 127, or a name such as cn4 or fs3")
}

fn reverb(text: &str) -> Result<Reverb, &'static str> {
    let parse = |(depth, millis): (&str, &str)| {
        let depth = Volume::new(depth.trim().parse().ok().filter(|&depth| depth < 128)?);
        Some(Reverb { depth, delay: Ticks::from_millis(millis.trim().parse().ok()?) })
    };
    text.split_once(',')
        .and_then(parse)
        .filter(|it| it.line_bytes().is_some())
        .ok_or("write it like 48,120, with 5 to 1000 ms")
}
