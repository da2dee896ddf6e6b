//! An ARM9 program that does what the ROM's file `script` says with `sound/archive.sdat`.
//!
//! Commands are a word and up to two numbers, joined by `;`; `commands.rs` has them. Errors and
//! events go to the log, and so does `done` at the end of the script.

#![no_std]
#![no_main]

mod commands;
mod soak;

use commands::{Command, Probe};
use septet::{Error, Reader, Sound};
use septet_rt::{Arm9, RomFile, log};

septet_rt::entry!(main);

fn main() -> Result<(), Error> {
    let mut script_file = RomFile::open("script")?;
    let mut buffer = [0; 4096];
    let script = &mut buffer[..script_file.size() as usize];
    script_file.read(0, script)?;
    let script = str::from_utf8(script).map_err(|_| Error::BadData)?;

    let mut archive = RomFile::open("sound/archive.sdat")?;
    let mut sound = Sound::new(Arm9, septet_rt::memory!(256 << 10))?;
    sound.start()?;
    let mut probe = Probe::new(sound, &mut archive);
    for command in script.split(';').filter_map(Command::parse) {
        if let Err(error) = probe.obey(&command) {
            log!("{}: {error:?}", command.name);
        }
    }
    log!("done");
    probe.wait(u32::MAX)
}
