//! The game, which runs on the ARM9.

#![no_std]
#![no_main]

use septet::{Error, Sound};
use septet_rt::{Arm9, Buttons, Colour, HEIGHT, Input, WIDTH, fill, show_screen, wait_for_vblank};

// Each file in the `sound` folder has a constant in `sounds`.
septet::include_archive!(sounds, "sound");
septet_rt::entry!(main);

fn main() -> Result<(), Error> {
    septet_rt::sleep_with_lid(true);
    show_screen();
    fill(0..WIDTH, 0..HEIGHT, Colour::new(4, 12, 20));

    // Streams and the reverb take their buffers from this memory.
    let mut sound = Sound::new(Arm9, septet_rt::memory!(64 << 10))?;
    sound.start()?;
    sound.mount(sounds::DATA)?;
    sound.play(sounds::SEQ_THEME)?;

    let mut input = Input::default();
    loop {
        if input.scan().contains(Buttons::A) {
            sound.play(sounds::SFX_JUMP)?;
        }
        sound.update()?;
        wait_for_vblank();
    }
}
