//! Loads each level's sound from the ROM's file system, and frees the last level's.

#![no_std]
#![no_main]

use septet::{Error, GroupId, SequenceId, Sound, Ticks};
use septet_rt::{Arm9, Buttons, FileError, Input, RomFile, log, wait_for_vblank};

// Only the ids are used, so the archive's bytes stay out of the program.
septet::include_archive!(sounds, "levels");
septet_rt::entry!(main);

struct Level {
    group: GroupId,
    music: SequenceId,
}

/// Tells the player why there is no sound, since it is their loader that must change.
fn give_up(cause: FileError) -> ! {
    log!("{cause}");
    for (row, clause) in (5..).zip(cause.text().split("; ")) {
        panel::print(row, panel::ACCENT, format_args!("{clause}"));
    }
    loop {
        wait_for_vblank();
    }
}

fn main() -> Result<(), Error> {
    panel::open("Loading by level", &["A  go to the other level"]);
    let mut file = RomFile::try_open("sound.sdat").unwrap_or_else(|cause| give_up(cause));
    let mut sound = Sound::new(Arm9, septet_rt::memory!(48 << 10))?;
    sound.start()?;
    sound.mount_reader(&mut file)?;
    let mut here = Level { group: sounds::MEADOW, music: sounds::SEQ_MEADOW };
    let mut there = Level { group: sounds::CAVE, music: sounds::SEQ_CAVE };
    sound.load(here.group)?;
    let mut music = sound.play(here.music)?;
    let mut input = Input::default();
    let mut bytes_shown = 0;
    loop {
        if input.scan().contains(Buttons::A) {
            sound.load(there.group)?;
            music = sound.crossfade(music, there.music, Ticks::from_millis(500))?;
            // Its memory stays until its music has faded out.
            sound.unload(here.group);
            core::mem::swap(&mut here, &mut there);
        }
        sound.update()?;
        if bytes_shown != sound.memory_used() {
            bytes_shown = sound.memory_used();
            panel::print(5, panel::ACCENT, format_args!("{bytes_shown} bytes in use"));
            log!("{bytes_shown}");
        }
        wait_for_vblank();
    }
}
