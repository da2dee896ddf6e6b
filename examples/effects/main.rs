//! Effects over music, each with its own place between the speakers.

#![no_std]
#![no_main]

use septet::{Error, Options, Pan, Sound};
use septet_rt::{Arm9, Buttons, Input, wait_for_vblank};

septet::include_archive!(sounds, "effects");
septet_rt::entry!(main);

fn main() -> Result<(), Error> {
    septet_rt::sleep_with_lid(true);
    panel::open(
        "Effects over music",
        &[
            "A      coin, on the left",
            "B      jump, on the right",
            "X      explosion",
            "START  pause the music",
        ],
    );
    let mut sound = Sound::new(Arm9, septet_rt::memory!(septet::MIN_MEMORY))?;
    sound.start()?;
    sound.mount(sounds::DATA)?;
    let music = sound.play(sounds::SONG)?;
    let mut input = Input::default();
    let mut is_paused = false;
    loop {
        let pressed = input.scan();
        if pressed.contains(Buttons::A) {
            sound.play_with(sounds::SE_COIN, Options::new().pan(Pan::LEFT))?;
        }
        if pressed.contains(Buttons::B) {
            sound.play_with(sounds::SE_JUMP, Options::new().pan(Pan::RIGHT))?;
        }
        if pressed.contains(Buttons::X) {
            sound.play(sounds::SE_BOOM)?;
        }
        if pressed.contains(Buttons::START) {
            is_paused = !is_paused;
            if is_paused {
                sound.pause(music)?;
            } else {
                sound.resume(music)?;
            }
        }
        sound.update()?;
        wait_for_vblank();
    }
}
