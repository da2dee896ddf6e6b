//! The C package, in a game that owns its interrupts and FIFO as an SDK would.

use crate::listening::POWER_UP;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::OnceLock;
use testkit::samples::sounds;
use testkit::support::{Folder, GATE, Sources, assert_near, bank};
use xtask::emulator::{BOTH, Emulator};
use xtask::measure::cents;

const DRIVER: &str = include_str!("../c_game/arm7.c");
const GAME: &str = include_str!("../c_game/arm9.c");
/// Where `arm9.c` leaves `FINISHED`, and then the line of its first failure.
const RESULT_ADDRESS: u32 = 0x0230_0000;
const FINISHED: u32 = 0xD0E;

/// The package, built once for all tests.
pub fn package() -> &'static Path {
    static PACKAGE: OnceLock<std::path::PathBuf> = OnceLock::new();
    PACKAGE.get_or_init(|| xtask::sdk::build().unwrap())
}

/// A folder with the package in it as `sdk`.
pub fn folder_with_package(sources: &Sources) -> Folder {
    let folder = Folder::new(sources);
    std::os::unix::fs::symlink(package(), folder.path("sdk")).unwrap();
    folder
}

fn declared_functions() -> BTreeSet<String> {
    let header = std::fs::read_to_string(package().join("include/septet.h")).unwrap();
    let declarations = header.lines().filter(|line| !line.starts_with([' ', '/']));
    let names = declarations.filter_map(|line| {
        let (type_and_name, _) = line.split_once('(')?;
        type_and_name.rsplit([' ', '*']).next()
    });
    names.filter(|name| name.starts_with("septet_")).map(String::from).collect()
}

#[test]
fn the_c_libraries_export_the_interface_and_need_nothing() {
    let listing = folder_with_package(&[]).run(
        "arm-none-eabi-nm",
        "--extern-only --format=just-symbols sdk/lib/libseptet7.a sdk/lib/libseptet9.a",
    );
    let symbols = listing.lines().filter(|line| !line.is_empty() && !line.ends_with(':'));
    assert_eq!(symbols.map(String::from).collect::<BTreeSet<_>>(), declared_functions());
}

/// The sizes of a program's or a library's sections, less those in main RAM or not loaded.
fn work_ram_bytes(folder: &Folder, file: &str) -> usize {
    let listing = folder.run("arm-none-eabi-size", &format!("-A {file}"));
    let size_in_work_ram = |line: &str| {
        let mut columns = line.split_whitespace();
        let name = columns.next()?;
        let is_loaded =
            [".text", ".rodata", ".data", ".bss"].iter().any(|kind| name.starts_with(kind));
        (is_loaded && !name.ends_with(".main")).then(|| columns.next()?.parse::<usize>().ok())?
    };
    listing.lines().filter_map(size_in_work_ram).sum()
}

#[test]
fn the_c_library_takes_no_more_work_ram_than_a_rust_game_does() {
    let folder = folder_with_package(&[("rust.elf", &xtask::console::driver_elf().unwrap())]);
    let in_rust = work_ram_bytes(&folder, "rust.elf");
    let has_mixer = folder.run("arm-none-eabi-nm", "--demangle rust.elf").contains("::mixer::");
    let library = if has_mixer { "libseptet7_mixer.a" } else { "libseptet7.a" };
    let in_c = work_ram_bytes(&folder, &format!("sdk/lib/{library}"));
    assert!(in_c <= in_rust, "{in_c} bytes in C, and {in_rust} in Rust");
}

#[test]
fn the_c_headers_compile_as_cpp() {
    folder_with_package(&[]).run(
        "arm-none-eabi-g++",
        "-Wall -Wextra -Werror -fsyntax-only -x c++ -Isdk/include sdk/include/septet_adapter.h",
    );
}

/// Builds the sources in a folder of `xtask/tests`. A header among them hides the package's.
fn c_game(sources: &str) -> Vec<u8> {
    let bell = std::fs::read(xtask::path("examples/sounds/waves/bell.swav")).unwrap();
    let bank_files = bank(&format!("@INSTLIST\n0 : PCM16, \"sine.wav\", an4, {GATE}"), &[]);
    let bank_file = |tag: &[u8]| {
        let mut contents = bank_files.iter().map(|(_, bytes)| bytes);
        contents.find(|bytes| bytes.starts_with(tag)).unwrap()
    };
    let folder = folder_with_package(&[
        ("sdat", &sounds()),
        ("sbnk", bank_file(b"SBNK")),
        ("swar", bank_file(b"SWAR")),
        ("swav", &bell),
    ]);
    for entry in xtask::path("xtask/tests").join(sources).read_dir().unwrap().map(Result::unwrap) {
        folder.write(entry.file_name().to_str().unwrap(), &std::fs::read(entry.path()).unwrap());
    }
    let compile = |cpu: u32, options: &str| {
        let arguments = format!(
            "-O2 -mthumb -Wall -Wextra -Werror -I. -Isdk/include {options} -nostartfiles \
            -Wl,-N,--no-warn-rwx-segments -Wa,--defsym,CPU={cpu} \
            start.s arm{cpu}.c -Lsdk/lib -lseptet{cpu} -o {cpu}.elf"
        );
        folder.run("arm-none-eabi-gcc", &arguments);
    };
    compile(7, "-mcpu=arm7tdmi -Wl,-Ttext=0x37F8000");
    compile(9, "-mcpu=arm946e-s -Wl,-Ttext=0x2000000");
    folder.septet("rom --arm9 9.elf --arm7 7.elf -o game.nds", 0);
    folder.read("game.nds")
}

#[test]
fn a_c_game_calls_every_function_and_is_heard_in_both_emulators() {
    for function in declared_functions() {
        let call = format!("{function}(");
        assert!(DRIVER.contains(&call) || GAME.contains(&call), "{function} is never called");
    }
    assert_finishes_and_is_heard(&c_game("c_game"));
}

#[test]
fn a_late_arm7_leaves_released_memory_alone() {
    let recording = Emulator::DeSmuMe.run(&c_game("c_game"), 25.0, &[]).unwrap();
    assert_eq!(recording.words(RESULT_ADDRESS, 3), [FINISHED, 0, FINISHED]);
}

/// Its stored header shows that the libraries' layouts and calls are as they were.
#[test]
fn the_c_game_of_03dcc31_plays_on_todays_libraries() {
    assert_finishes_and_is_heard(&c_game("release/03dcc31/c"));
}

#[test]
fn the_c_game_of_03dcc31_compiles_with_todays_header() {
    let source =
        |name: &str| std::fs::read(xtask::path("xtask/tests/release/03dcc31/c").join(name));
    for name in ["arm7.c", "arm9.c"] {
        let folder = folder_with_package(&[(name, &source(name).unwrap())]);
        let options = "-Wall -Wextra -Werror -fsyntax-only -Isdk/include";
        folder.run("arm-none-eabi-gcc", &format!("{options} {name}"));
    }
}

fn assert_finishes_and_is_heard(rom: &[u8]) {
    for emulator in BOTH {
        let recording = emulator.run(rom, 5.0, &[]).unwrap();
        let result = recording.words(RESULT_ADDRESS, 2);
        assert_eq!(result, [FINISHED, 0], "finished, and the line of the first failure");
        let heard = recording.sound.from_onset(POWER_UP);
        assert_near(cents(heard.part(0.1, 0.9).pitch(), 440.0), 0.0, 1.0);
        assert_near(cents(heard.part(1.2, 1.9).pitch(), 500.0), 0.0, 1.0);
    }
}
