#![no_std]
#![no_main]

use septet::{Error, Sound};
use septet_rt::{Arm9, wait_for_vblank};

septet::include_archive!(sounds, "sound");
septet_rt::entry!(main);

fn main() -> Result<(), Error> {
    let mut sound = Sound::new(Arm9, septet_rt::memory!(septet::MIN_MEMORY))?;
    sound.start()?;
    sound.mount(sounds::DATA)?;
    sound.play(sounds::THEME)?;
    loop {
        sound.update()?;
        wait_for_vblank();
    }
}
