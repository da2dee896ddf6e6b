//! Reading the ROM's files on a flashcart, through argv, DLDI and FAT.

use std::process::{Child, Stdio};
use std::time::{Duration, Instant};
use testkit::install;
use testkit::measure::{Sound, cents, hertz};
use testkit::support::*;
use xtask::console;
use xtask::emulator::Emulator;

const DLDI_MAGIC: &[u8] = b"\xED\xA5\x8D\xBF Chishm\0";
/// As DeSmuME's command line plays: 16-bit stereo.
const RATE: f64 = 44_100.0;
const BYTES_A_SECOND: f64 = 4.0 * RATE;

/// DeSmuME never exits by itself.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// The frames that are not silent. The emulator plays in real time, so a busy machine leaves gaps.
fn audible(raw: &[u8]) -> Sound {
    let (frames, _) = raw.as_chunks();
    let sides = |&[left_low, left_high, right_low, right_high]: &[u8; 4]| {
        [i16::from_le_bytes([left_low, left_high]), i16::from_le_bytes([right_low, right_high])]
    };
    let frames: Vec<_> = frames.iter().map(sides).filter(|frame| *frame != [0, 0]).collect();
    Sound::new(&frames, RATE, 1.0)
}

/// Boots `rom` from a memory card that holds it, until it has made `seconds` of sound.
fn hear_on_flashcart(rom: &[u8], slot_options: &str, seconds: f64) -> Sound {
    const PATIENCE: Duration = Duration::from_secs(90);
    let folder = Folder::new(&[("card/My long game.nds", rom), ("sound.raw", b"")]);
    let emulator = install::file("/usr/games/desmume-cli", "desmume").unwrap();
    let mut command = testkit::command(emulator, &format!("--load-type=1 {slot_options}"));
    command.arg(folder.path("card/My long game.nds")).current_dir(folder.path(""));
    command.env("HOME", folder.path("")).env("SDL_VIDEODRIVER", "dummy");
    command.env("SDL_AUDIODRIVER", "disk").env("SDL_DISKAUDIOFILE", folder.path("sound.raw"));
    let _running = Running(command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
    let started = Instant::now();
    loop {
        std::thread::sleep(Duration::from_millis(250));
        let raw = folder.read("sound.raw");
        let heard = audible(&raw);
        if heard.seconds() >= seconds {
            return heard;
        }
        let recorded = raw.len() as f64 / BYTES_A_SECOND;
        assert!(started.elapsed() < PATIENCE, "nothing is heard in {recorded} s");
    }
}

#[test]
fn levels_are_heard_from_flashcarts_in_both_slots() {
    let rom = console::example("levels").unwrap().pack().unwrap();
    assert_eq!(rom.windows(DLDI_MAGIC.len()).filter(|bytes| *bytes == DLDI_MAGIC).count(), 1);
    for slot_options in ["--slot1=R4 --slot1-fat-dir card", "--slot1=none --cflash-path card"] {
        let heard = hear_on_flashcart(&rom, slot_options, 2.0);
        // The meadow's tune is C, E and G.
        let [c, d, e, f, g] = heard.key_levels([72, 74, 76, 77, 79].into_iter())[..] else {
            panic!()
        };
        assert!(c.min(e).min(g) > d.max(f) + 10.0, "{slot_options}: {c} {d} {e} {f} {g}");
    }
}

#[test]
fn a_stream_plays_from_a_flashcart() {
    let rom =
        console::probe(&testkit::samples::sounds(), "open; stream 0").unwrap().pack().unwrap();
    let heard = hear_on_flashcart(&rom, "--slot1=R4 --slot1-fat-dir card", 1.5);
    assert_near(cents(heard.pitch(), hertz(69.0)), 0.0, 15.0);
}

/// The log of `levels`, on a card that has no file system where its header says.
fn log_with_no_card(emulator: Emulator) -> String {
    const NAME_TABLE_FIELD: usize = 0x40;
    let mut rom = console::example("levels").unwrap().pack().unwrap();
    let name_table = u32::from_le_bytes(*rom[NAME_TABLE_FIELD..].first_chunk().unwrap());
    rom[name_table as usize..].fill(0xFF);
    emulator.run(&rom, 0.5, &[]).unwrap().log()
}

#[test]
fn a_rom_that_cannot_be_read_says_what_its_loader_lacks() {
    assert_has(&log_with_no_card(Emulator::MelonDs), "no argv");
    assert_has(&log_with_no_card(Emulator::DeSmuMe), "DLDI driver");
}

#[test]
fn a_file_that_the_rom_lacks_is_told_apart_from_a_rom_that_cannot_be_read() {
    let mut rom = console::example("levels").unwrap();
    rom.files.clear();
    let log = Emulator::DeSmuMe.run(&rom.pack().unwrap(), 0.5, &[]).unwrap().log();
    assert_has(&log, "no such file");
}

#[test]
fn a_game_that_embeds_its_archive_carries_no_file_system() {
    let program = console::elf(console::ARM9, "septet-examples", "hello", "").unwrap();
    for part in [DLDI_MAGIC, b"hadris", b"ARGUMENTS"] {
        assert!(!program.windows(part.len()).any(|bytes| bytes == part), "{}", part.escape_ascii());
    }
}
