//! Plays a song.

#![no_std]
#![no_main]

use septet::{Error, Sound};
use septet_rt::{Arm9, wait_for_vblank};

septet::include_archive!(sounds, "hello");
septet_rt::entry!(main);

fn main() -> Result<(), Error> {
    septet_rt::sleep_with_lid(true);
    let mut sound = Sound::new(Arm9, septet_rt::memory!(septet::MIN_MEMORY))?;
    sound.start()?;
    sound.mount(sounds::DATA)?;
    sound.play(sounds::SONG)?;
    loop {
        sound.update()?;
        wait_for_vblank();
    }
}
