//! The BlocksDS template and adapter, built by their makefile on the stand-in in `sdks/blocksds`.

use crate::c_package::{folder_with_package, package};
use crate::lid::{
    assert_clean, assert_clean_after_each_closing, count_clicks, shut_the_lid_again_and_again,
    song_and_stream,
};
use anyhow::Result;
use std::sync::OnceLock;
use testkit::support::{Folder, assert_has};
use xtask::emulator::{Button, Controls, Emulator, Recording};

/// `struct Report` of the stand-in's `nds.h`.
#[derive(Clone, Copy, Debug, bytemuck::AnyBitPattern)]
#[repr(C)]
struct Report {
    has_left: u32,
    capture_control_on_leaving: u32,
    sound_requests_answered: u32,
    microphone_samples_due: u32,
    microphone_samples_taken: u32,
    heap_limit: u32,
}

impl Report {
    fn of(recording: &Recording) -> Self {
        bytemuck::pod_read_unaligned(recording.bytes(0x0230_0000, size_of::<Self>()))
    }
}

const WHOLE_HEAP_LIMIT: u32 = 0x023F_4000;

/// A copy of the template with the stand-in's game in it, and the stand-in built beside it.
pub struct Project(Folder);

impl Project {
    pub fn new() -> Self {
        xtask::install::program("make", None).unwrap();
        let folder = folder_with_package(&[("build/sound.sdat", &song_and_stream())]);
        let stand_in = xtask::path("xtask/tests/sdks/blocksds");
        let copy = |from: &std::path::Path, to: &str| {
            let mut command = xtask::command("cp", "-R");
            xtask::output(command.arg(from).arg(folder.path(to))).unwrap();
        };
        copy(&stand_in, "blocksds");
        copy(&package().join("template/."), ".");
        copy(&stand_in.join("game.c"), "source/main.c");
        std::fs::remove_dir_all(folder.path("sound")).unwrap();

        folder.run("mkdir", "blocksds/libs/libnds/lib blocksds/libs/dswifi/lib");
        for (cpu, core) in [(7, "arm7tdmi"), (9, "arm946e-s")] {
            let includes = "-Iblocksds/libs/libnds/include -Iblocksds/libs/dswifi/include";
            let options = format!("-c -O2 -mthumb -mcpu={core} -Wall -Wextra -Werror {includes}");
            let compile = |arguments: String| {
                folder.run("arm-none-eabi-gcc", &format!("{options} {arguments}"));
            };
            compile(format!("-Wa,--defsym,CPU={cpu} blocksds/start.s -o blocksds/start{cpu}.o"));
            compile(format!("blocksds/arm{cpu}.c -o nds.o"));
            folder.run(
                "arm-none-eabi-ar",
                &format!("rc blocksds/libs/libnds/lib/libnds{cpu}.a nds.o"),
            );
            folder
                .run("arm-none-eabi-ar", &format!("rc blocksds/libs/dswifi/lib/libdswifi{cpu}.a"));
        }
        Self(folder)
    }

    pub fn folder(&self) -> &Folder {
        &self.0
    }

    pub fn make(&self, switches: &str) -> Result<String> {
        let arguments = format!(
            "-f Makefile.blocksds SEPTET=sdk BLOCKSDS=blocksds CC=arm-none-eabi-gcc {switches} \
            build/arm7.elf build/arm9.elf"
        );
        let mut make = xtask::command("make", &arguments);
        xtask::output(make.current_dir(self.0.path("")).env("CFLAGS", "-Wextra -Werror"))
    }

    fn rom(&self, switches: &str) -> Vec<u8> {
        self.make(switches).unwrap();
        self.0.septet("rom --arm9 build/arm9.elf --arm7 build/arm7.elf -o game.nds", 0);
        self.0.read("game.nds")
    }

    fn work_ram_bytes(&self) -> u32 {
        let symbols = self.0.run("arm-none-eabi-nm", "build/arm7.elf");
        let end = symbols.lines().find(|line| line.ends_with(" __end__")).unwrap();
        u32::from_str_radix(&end[..8], 16).unwrap() - 0x037F_8000
    }
}

fn play(seconds: f64, controls: &Controls) -> Recording {
    static ROM: OnceLock<Vec<u8>> = OnceLock::new();
    let rom = ROM.get_or_init(|| Project::new().rom("WIFI=1"));
    Emulator::MelonDs.run_with(rom, seconds, controls).unwrap()
}

#[test]
fn music_and_a_stream_go_on_after_twenty_sleeps() {
    let (controls, seconds) = shut_the_lid_again_and_again();
    assert_clean_after_each_closing(&play(seconds, &controls).sound);
}

#[test]
fn a_stream_is_back_in_step_after_wifi_has_held_interrupts_off() {
    let controls = Controls::default().press(0.5, Button::A);
    assert_clean(&play(2.0, &controls).sound.part(1.0, 2.0), "after the gap");

    let project = Project::new();
    let adapter = project.0.text("sdk/adapters/septet_blocksds.c");
    project
        .0
        .write("unchecked.c", format!("#define SEPTET_GAME_SETS_VCOUNT\n{adapter}").as_bytes());
    let unchecked = project.rom("WIFI=1 ADAPTER=unchecked.c");
    let heard = Emulator::MelonDs.run_with(&unchecked, 2.0, &controls).unwrap().sound;
    assert!(count_clicks(&heard.part(1.0, 2.0)) > 0, "the gap is too short to matter");
}

#[test]
fn the_sdks_sound_calls_are_answered_and_its_microphone_misses_no_sample() {
    let recording = play(1.6, &Controls::default().press(0.5, Button::Down));
    let report = Report::of(&recording);
    assert_eq!(report.sound_requests_answered, 1);
    assert!(report.microphone_samples_due > 30_000, "{report:?}");
    assert_eq!(report.microphone_samples_taken, report.microphone_samples_due);
    assert_clean(&recording.sound.part(0.3, 1.6), "while recording");
}

#[test]
fn the_four_keys_exit() {
    let keys = [Button::L, Button::R, Button::Start, Button::Select];
    let controls = keys.into_iter().fold(Controls::default(), |held, key| held.press(0.4, key));
    let recording = play(0.7, &controls);
    assert_eq!(Report::of(&recording).has_left, 1);
    assert!(recording.sound.part(0.5, 0.7).is_silent());
}

#[test]
fn the_reverb_stops_recording_when_the_arm9_exits() {
    let report = Report::of(&play(0.7, &Controls::default().press(0.4, Button::B)));
    assert_eq!(report.has_left, 1);
    assert_eq!(report.capture_control_on_leaving, 0);
}

#[test]
fn the_switches_trade_work_ram_for_heap_and_for_features() {
    let project = Project::new();
    let heap_limit_with = |switches: &str| {
        let recording = Emulator::MelonDs.run(&project.rom(switches), 0.8, &[]).unwrap();
        assert_clean(&recording.sound.part(0.3, 0.8), switches);
        Report::of(&recording).heap_limit
    };
    assert_eq!(heap_limit_with("DRIVER=extended MAIN_RAM=0"), WHOLE_HEAP_LIMIT);
    let all_in_work_ram = project.work_ram_bytes();
    assert_eq!(heap_limit_with("DRIVER=extended"), WHOLE_HEAP_LIMIT - (80 << 10));
    let with_main_ram = project.work_ram_bytes();
    assert!(with_main_ram + (12 << 10) < all_in_work_ram);
    heap_limit_with("DRIVER=plain");
    assert!(project.work_ram_bytes() + (5 << 10) < with_main_ram);
}

#[test]
fn a_program_that_leaves_no_stack_fails_to_link_and_says_why() {
    let project = Project::new();
    project.make("").unwrap();
    let room = (94 << 10) - project.work_ram_bytes();
    let ballast = format!(
        "volatile char ballast[{room}];
        __attribute__((constructor)) static void keep_ballast(void) {{ ballast[0] = 1; }}"
    );
    let main = project.0.text("arm7/blocksds.c") + &ballast;
    project.0.write("arm7/blocksds.c", main.as_bytes());
    let refusal = project.make("");
    assert_has(&refusal.unwrap_err().to_string(), "leaves under 4 KiB of work RAM for its stack");
}
