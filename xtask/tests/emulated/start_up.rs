//! Starting from the state that a loader leaves.

use crate::listening::boot;
use septet_tools::rom::Program;
use testkit::samples::sounds;
use testkit::support::{Folder, assert_near};
use xtask::console::probe;
use xtask::emulator::BOTH;
use xtask::measure::cents;

#[derive(Clone, Copy, PartialEq)]
enum Cpu {
    Arm7,
    Arm9,
}

/// Makes a program start in `loader.s`. The CPU that is late waits there twice as long.
fn put_behind_a_careless_loader(program: &mut Program, cpu: Cpu, late: Cpu) {
    xtask::install::arm_gcc().unwrap();
    let folder = Folder::new(&[("loader.s", include_bytes!("../loader.s"))]);
    let is_arm7 = u8::from(cpu == Cpu::Arm7);
    let delay = if cpu == late { 60 } else { 30 };
    let entry = program.entry;
    let symbols = format!("--defsym ARM7={is_arm7} --defsym ENTRY={entry} --defsym DELAY={delay}");
    folder.run("arm-none-eabi-as", &format!("{symbols} loader.s"));
    folder.run("arm-none-eabi-objcopy", "-O binary a.out loader.bin");
    program.entry = program.address + program.image.len() as u32;
    program.image.extend(folder.read("loader.bin"));
}

#[test]
fn either_cpu_may_start_late_after_a_loader_that_leaves_everything_running() {
    for late in [Cpu::Arm7, Cpu::Arm9] {
        let mut rom = probe(&sounds(), "embed; wait 30; sequence 2; wait 60").unwrap();
        put_behind_a_careless_loader(&mut rom.arm7, Cpu::Arm7, late);
        put_behind_a_careless_loader(&mut rom.arm9, Cpu::Arm9, late);
        for emulator in BOTH {
            let heard = boot(emulator, &rom, 3.0).sound;
            assert!(heard.part(0.1, 0.4).level() > -30.0, "{emulator:?} lacks the loader's noise");
            assert!(heard.part(1.3, 1.5).is_silent(), "the loader's noise goes on");
            let note = heard.from_onset(1.3);
            assert_near(note.part(0.02, 0.22).level(), -12.2, 0.15);
            assert_near(cents(note.part(0.02, 0.22).pitch(), 440.0), 0.0, 1.0);
            assert!(note.part(0.3, 1.0).is_silent());
        }
    }
}

/// No emulator here has a data cache, so this reads the code.
#[test]
fn the_arm9_drops_a_loaders_cache_lines_without_writing_them_back() {
    xtask::install::arm_gcc().unwrap();
    let folder = Folder::new(&[("arm9.bin", &probe(&sounds(), "").unwrap().arm9.image[..512])]);
    let code = folder.run("arm-none-eabi-objdump", "-D -b binary -m armv5te arm9.bin");
    let (before, _) = code.split_once("cr7, cr6, {0}").expect("the cache is never invalidated");
    for write_back in ["cr7, cr10, {1}", "cr7, cr10, {2}", "cr7, cr14"] {
        assert!(!before.contains(write_back), "{before}");
    }
}
