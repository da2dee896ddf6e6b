//! Effects over music, each with its own place between the speakers.

#![no_std]
#![no_main]

use septet::{Error, Options, Pan, Sound};
use septet_rt::{Arm9, Buttons, Input, wait_for_vblank};

septet::include_archive!(sounds, "effects");
septet_rt::entry!(main);

fn main() -> Result<(), Error> {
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
    let (mut input, mut paused) = (Input::default(), false);
    let effects = [
        (Buttons::A, sounds::SE_COIN, Pan::LEFT),
        (Buttons::B, sounds::SE_JUMP, Pan::RIGHT),
        (Buttons::X, sounds::SE_BOOM, Pan::CENTRE),
    ];
    loop {
        let pressed = input.scan();
        for (_, effect, pan) in effects.into_iter().filter(|effect| pressed.contains(effect.0)) {
            sound.play_with(effect, Options::new().pan(pan))?;
        }
        if pressed.contains(Buttons::START) {
            paused = !paused;
            if paused { sound.pause(music) } else { sound.resume(music) }?;
        }
        if input.held.contains(Buttons::LID) {
            sound.suspend()?;
            while input.held.contains(Buttons::LID) {
                wait_for_vblank();
                input.scan();
            }
            sound.wake()?;
        }
        sound.update()?;
        wait_for_vblank();
    }
}
