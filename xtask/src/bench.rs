//! `./x bench`. `docs/performance.md` gives the method.

use crate::console::{self, ARM7};
use crate::emulator::Emulator;
use crate::{command, install, output, path, reference};
use anyhow::{Context, Result};
use object::{Object, ObjectSection};
use septet::format::archive::{Directory, Kind, Names};
use septet_tools::rom::Program;
use septet_tools::{Job, build_song, preview};
use serde_json::{Value, json};
use std::ops::Range;
use std::path::Path;
use std::time::Instant;
use testkit::signal::{noise, synthesise};

/// Where `xtask/roms/src/stopwatch.rs` leaves the stack's depth, then a word for each tick.
const RESULTS: u32 = 0x0238_0000;
const SOUNDING: u32 = 1 << 31;
const WINDOW: Range<usize> = 96..2016;
/// Mean and peak for the retail algorithm, SSEQPlayer, and our target.
const WORKLOADS: [(&str, [[u32; 2]; 3]); 4] = [
    ("HELD", [[11_284, 12_151], [4_508, 5_273], [1_100, 2_600]]),
    ("VIBRATO", [[13_269, 14_287], [6_937, 7_897], [3_400, 3_900]]),
    ("SONG", [[10_978, 27_726], [4_914, 15_428], [2_400, 10_000]]),
    ("STORM", [[24_102, 56_904], [12_243, 31_976], [6_100, 20_000]]),
];

struct Timing {
    /// From the tick after the play call.
    ticks: Vec<u32>,
    stack: u32,
}

impl Timing {
    fn of(archive: &[u8], play: &str, seconds: f64) -> Result<Self> {
        let mut rom = console::probe(archive, &format!("embed; wait 2; now; {play}"))?;
        rom.arm7 = Program::from_elf(&console::elf(ARM7, "test-roms", "stopwatch", "")?)?;
        let recording = Emulator::DeSmuMe.run(&rom.pack()?, seconds, &[])?;
        let start: usize = recording
            .log()
            .lines()
            .find_map(|line| line.strip_prefix("now ")?.parse().ok())
            .context("the ROM did not start")?;
        let words = recording.words(RESULTS, 1 << 14);
        Ok(Self {
            stack: words[0],
            ticks: words[1 + start..].iter().copied().take_while(|&word| word != 0).collect(),
        })
    }

    fn cycles(&self, window: Range<usize>) -> Result<Value> {
        let cycles: Vec<_> = self
            .ticks
            .get(window)
            .with_context(|| format!("the run ended after {} ticks", self.ticks.len()))?
            .iter()
            .map(|word| word & !SOUNDING)
            .collect();
        Ok(
            json!({ "mean": (f64::from(cycles.iter().sum::<u32>()) / cycles.len() as f64).round() as u32, "peak": cycles.iter().max() }),
        )
    }

    /// The number of the tick by whose end a channel is playing.
    fn latency(&self) -> Result<usize> {
        Ok(self.ticks.iter().position(|word| word & SOUNDING != 0).context("nothing started")? + 1)
    }
}

/// Bytes of code, tables and state.
pub fn sizes(elf: &[u8]) -> Result<[u64; 3]> {
    let file = object::File::parse(elf)?;
    let size = |name| file.section_by_name(name).map_or(0, |section| section.size());
    Ok([size(".text"), size(".rodata"), size(".data") + size(".bss")])
}

fn song(song: &Path, bank: &Path) -> Result<Vec<u8>> {
    let job = Job::new();
    Ok(build_song(&job, song, Some(bank), None).ok().with_context(|| job.messages())?.sdat)
}

/// Seconds and peak KiB for a bank of so many one-second ADPCM waves.
fn build_cost(waves: u32) -> Result<Value> {
    let (folder, mut text) = (tempfile::tempdir()?, String::from("@INSTLIST\n"));
    for number in 0..waves {
        let (mut hiss, pitch) = (noise(number), 700.0 + f64::from(number) * 7.0);
        let wave = synthesise(32768.0, 32768, |time| {
            (0.5 * (pitch * time).sin() + 0.2 * (5.0 * pitch * time).sin() + 0.05 * hiss())
                * (1.0 - 0.8 * time)
        });
        std::fs::write(folder.path().join(format!("{number}.wav")), wave.to_wav())?;
        text += &format!("{number} : ADPCM, \"{number}.wav\", cn4, 127, 127, 127, 127\n");
    }
    std::fs::write(folder.path().join("bank.bnk"), text)?;
    let (mut build, started) =
        (command(install::program("time", None)?, "-f %M -o memory"), Instant::now());
    output(
        build.arg(path("target/debug/septet")).args(["build", "bank.bnk"]).current_dir(&folder),
    )?;
    let memory: u32 = std::fs::read_to_string(folder.path().join("memory"))?.trim().parse()?;
    Ok(
        json!({ "waves": waves, "seconds": (started.elapsed().as_secs_f64() * 100.0).round() / 100.0, "peak_kib": memory }),
    )
}

pub fn run(as_json: bool) -> Result<()> {
    let workloads = std::fs::read(path("driver/tests/data/workloads.sdat"))?;
    let (mut results, mut stack) = (json!({ "cycles": {} }), 0);
    for (name, _) in WORKLOADS {
        let mut numbers =
            Directory::of(&workloads).context("the workloads are damaged")?.numbers(Kind::Sequence);
        let number = numbers
            .find(|&it| Names::of(&workloads).name(Kind::Sequence, it) == Some(name.as_bytes()))
            .context("a workload is missing")?;
        let timing = Timing::of(&workloads, &format!("sequence {number}"), 11.5)?;
        (results["cycles"][name], stack) = (timing.cycles(WINDOW)?, stack.max(timing.stack));
        results["latency_ticks"]["sequence"] = timing
            .latency()?
            .max(results["latency_ticks"]["sequence"].as_u64().unwrap_or(0) as usize)
            .into();
    }
    results["latency_ticks"]["note"] = Timing::of(&workloads, "note 0 60", 1.0)?.latency()?.into();
    results["latency_ticks"]["wave"] = Timing::of(&workloads, "wave 0", 1.0)?.latency()?.into();
    results["idle_cycles"] = Timing::of(&workloads, "wait 1", 1.5)?.cycles(8..104)?["peak"].clone();
    let busy_song = install::midi_songs()?
        .into_iter()
        .find(|it| it.ends_with("tttheme2.mid"))
        .context("a song is missing")?;
    if let Some(bank) = reference("beatnik/patches_gm.hsb", "the song on extended instruments") {
        let timing = Timing::of(&song(&busy_song, &bank)?, "sequence 0", 43.0)?;
        (results["extended_cycles"], stack) = (timing.cycles(5760..7680)?, stack.max(timing.stack));
    }
    let [code, tables, state] = sizes(&console::driver_elf()?)?;
    results["arm7_bytes"] = (code + tables + state).into();
    results["arm7_parts"] = json!({ "code": code, "tables": tables, "state": state });
    results["stack_bytes"] = stack.into();

    let (archive, started) = (song(&busy_song, &install::sound_font()?)?, Instant::now());
    let rendered = preview::render(&archive, &"SONG".into(), &Default::default())?.seconds();
    results["render_times_real_time"] =
        ((rendered / started.elapsed().as_secs_f64()) as u32).into();
    results["bank_builds"] = json!([build_cost(50)?, build_cost(500)?]);
    if as_json {
        println!("{results:#}");
    } else {
        print_table(&results);
    }
    Ok(())
}

fn print_table(results: &Value) {
    println!(
        "{:<28}{:>18}{:>18}{:>18}{:>18}",
        "ARM7 cycles, mean / peak", "Septet", "retail algorithm", "SSEQPlayer", "target"
    );
    for (name, baselines) in WORKLOADS {
        let ours =
            format!("{} / {}", results["cycles"][name]["mean"], results["cycles"][name]["peak"]);
        println!(
            "{name:<28}{ours:>18}{}",
            baselines.map(|[mean, peak]| format!("{:>18}", format!("{mean} / {peak}"))).concat()
        );
    }
    println!();
    for (name, value) in
        results.as_object().into_iter().flatten().filter(|(name, _)| *name != "cycles")
    {
        println!(
            "{:<28}{}",
            name.replace('_', " "),
            value
                .to_string()
                .replace(['"', '{', '}', '[', ']'], "")
                .replace(':', " ")
                .replace(',', ", ")
        );
    }
}
