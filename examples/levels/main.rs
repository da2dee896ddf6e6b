//! Loads each level's sound from the ROM's file system, and frees the last level's.

#![no_std]
#![no_main]

use septet::{Error, Sound, Ticks};
use septet_rt::{Arm9, Buttons, Input, RomFile, log, wait_for_vblank};

// Only the ids are used, so the archive's bytes stay out of the program.
septet::include_archive!(sounds, "levels");
septet_rt::entry!(main);

fn main() -> Result<(), Error> {
    panel::open("Loading by level", &["A  go to the other level"]);
    let mut file = RomFile::open("sound.sdat")?;
    let mut sound = Sound::new(Arm9, septet_rt::memory!(48 << 10))?;
    sound.start()?;
    sound.mount_reader(&mut file)?;
    let (mut here, mut there) =
        ((sounds::MEADOW, sounds::SEQ_MEADOW), (sounds::CAVE, sounds::SEQ_CAVE));
    sound.load(here.0)?;
    let (mut music, mut input, mut shown) = (sound.play(here.1)?, Input::default(), 0);
    loop {
        if input.scan().contains(Buttons::A) {
            sound.load(there.0)?;
            music = sound.crossfade(music, there.1, Ticks::from_millis(500))?;
            // Its memory stays until its music has faded out.
            sound.unload(here.0);
            (here, there) = (there, here);
        }
        sound.update()?;
        if shown != sound.memory_used() {
            shown = sound.memory_used();
            panel::print(5, panel::ACCENT, format_args!("{shown} bytes in use"));
            log!("{shown}");
        }
        wait_for_vblank();
    }
}
