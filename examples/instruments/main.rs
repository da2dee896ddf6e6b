//! Extended instruments and live filters. They need nothing of the game: see `rich.bnk`.

#![no_std]
#![no_main]

use septet::{Error, Sound};
use septet_rt::{Arm9, Buttons, Input, wait_for_vblank};

septet::include_archive!(sounds, "instruments");
septet_rt::entry!(main);

fn main() -> Result<(), Error> {
    septet_rt::sleep_with_lid(true);
    panel::open("Extended instruments", &["A  play them again"]);
    let mut sound = Sound::new(Arm9, septet_rt::memory!(septet::MIN_MEMORY))?;
    sound.start()?;
    sound.mount(sounds::DATA)?;
    let mut tour = sound.play(sounds::TOUR)?;
    let mut input = Input::default();
    loop {
        if input.scan().contains(Buttons::A) {
            sound.stop(tour)?;
            tour = sound.play(sounds::TOUR)?;
        }
        sound.update()?;
        wait_for_vblank();
    }
}
