//! What is in the ARM7's program, and what it logs.

use crate::listening::boot;
use septet_tools::rom::Program;
use testkit::samples::sounds;
use testkit::support::{Folder, assert_has};
use xtask::console::{self, ARM7, probe};
use xtask::emulator::Emulator;

/// The log of the `faulty` program.
fn driver_log(archive: &[u8], script: &str) -> String {
    let elf = console::elf(ARM7, "test-roms", "faulty", "defmt").unwrap();
    let mut rom = probe(archive, script).unwrap();
    rom.arm7 = Program::from_elf(&elf).unwrap();
    boot(Emulator::DeSmuMe, &rom, 1.5).driver_log(&elf).unwrap().join("\n")
}

#[test]
fn the_drivers_logs_decode() {
    const FIRST_WAVES_OFFSET_AT: usize = 0x3C;
    let mut archive = sounds();
    let too_many_notes = "note 0 60;".repeat(16);
    let log = driver_log(&archive, &format!("embed; sequence 0; wait 2; {too_many_notes}"));
    assert_has(&log, "WARN stolen voice: channel");
    assert_has(&log, "WARN late tick");
    assert!(!log.contains("lost ticks"), "late is not lost: {log}");
    assert_has(&log, "ERROR panic at xtask/roms/src/faulty.rs");

    let swar = archive.windows(4).position(|tag| tag == b"SWAR").unwrap();
    archive[swar + FIRST_WAVES_OFFSET_AT] = 0;
    assert_has(&driver_log(&archive, "embed; sequence 0"), "sound 0: MissingWave");
}

#[test]
fn the_driver_has_no_formatting_floats_long_division_panics_or_logs() {
    xtask::install::arm_gcc().unwrap();
    let folder = Folder::new(&[("arm7.elf", &console::driver_elf().unwrap())]);
    let symbols = folder.run("arm-none-eabi-nm", "--demangle arm7.elf");
    assert_has(&symbols, "Driver>::tick");
    for unwanted in ["fmt", "panic", "__aeabi_f", "__aeabi_d", "ldivmod", "u64_div"] {
        assert!(!symbols.contains(unwanted), "{unwanted} is in:\n{symbols}");
    }
}
