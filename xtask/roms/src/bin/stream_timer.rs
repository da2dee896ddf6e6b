//! An ARM9 program that times a stream's start and its refills, for `./x bench streams`.
//!
//! It plays stream 0 of the ROM's file `archive.sdat` from memory, and logs bus cycles.

#![no_std]
#![no_main]
#![allow(unsafe_code)]

use septet::{Error, EventKind, Reader, Sound, StreamId};
use septet_rt::{Arm9, RomFile, log, wait_for_vblank};
use voladdress::{Safe, VolBlock};

septet_rt::entry!(main);

// SAFETY: these are the ARM9's timers 0 and 1, which the runtime leaves alone.
const TIMERS: VolBlock<u16, Safe, Safe, 4> = unsafe { VolBlock::new(0x0400_0100) };
const RUN: u16 = 0x80;
const CASCADE: u16 = 0x04;

/// The updates after a start fill the rest of the rings, which is no refill.
const FILLING_FRAMES: u32 = 2;
const TIMED_FRAMES: u32 = 120;

fn time(work: impl FnOnce() -> Result<(), Error>) -> Result<u32, Error> {
    let [low, low_control, high, high_control] = [0, 1, 2, 3].map(|index| TIMERS.index(index));
    high_control.write(RUN | CASCADE);
    low_control.write(RUN);
    work()?;
    let cycles = u32::from(low.read()) | u32::from(high.read()) << 16;
    low_control.write(0);
    high_control.write(0);
    Ok(cycles)
}

fn main() -> Result<(), Error> {
    let mut file = RomFile::open("archive.sdat")?;
    let memory = septet_rt::memory!(1 << 20);
    let padding = memory.as_ptr().align_offset(32);
    let archive = &mut memory[padding..][..file.size() as usize];
    file.read(0, archive)?;
    let mut sound = Sound::new(Arm9, septet_rt::memory!(64 << 10))?;
    sound.start()?;
    sound.mount(archive)?;

    // The second start takes over from the first, as when a game changes its music.
    let mut longest_start = 0;
    for _ in 0..2 {
        longest_start = longest_start.max(time(|| sound.play(StreamId(0)).map(drop))?);
        for _ in 0..FILLING_FRAMES {
            wait_for_vblank();
            sound.update()?;
        }
    }
    let mut refills = 0;
    for _ in 0..TIMED_FRAMES {
        wait_for_vblank();
        refills += time(|| sound.update())?;
    }
    while let Some(event) = sound.next_event() {
        assert!(!matches!(event.kind, EventKind::Error(_)), "{event:?}");
    }
    log!("start {longest_start}");
    log!("refill {}", refills / TIMED_FRAMES);
    Ok(())
}
