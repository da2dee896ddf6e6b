//! What `./x demo` records: a song, effects on some of its beats, and a fade once it loops.

#![no_std]
#![no_main]

use septet::{Error, EventKind, Options, Pan, Sound, Ticks};
use septet_rt::{Arm9, wait_for_vblank};

septet::include_archive!(sounds, "effects");
septet_rt::entry!(main);

const FRAMES_BETWEEN_PLAYS: u32 = 180;

fn main() -> Result<(), Error> {
    septet_rt::sleep_with_lid(true);
    panel::open("Septet", &["Lantern Road"]);
    let mut sound = Sound::new(Arm9, septet_rt::memory!(septet::MIN_MEMORY))?;
    sound.start()?;
    sound.mount(sounds::DATA)?;
    let mut music = sound.play(sounds::SONG)?;
    loop {
        while let Some(event) = sound.next_event() {
            if event.sound != music {
                continue;
            }
            match event.kind {
                EventKind::Beat(14 | 15 | 46) => {
                    sound.play_with(sounds::SE_COIN, Options::new().pan(Pan(-40)))?;
                }
                EventKind::Beat(23 | 55) => {
                    sound.play_with(sounds::SE_JUMP, Options::new().pan(Pan(40)))?;
                }
                EventKind::Cue(1) => {
                    sound.play(sounds::SE_BOOM)?;
                }
                EventKind::Looped => sound.fade_out(music, Ticks::from_millis(7000))?,
                EventKind::Finished => {
                    for _ in 0..FRAMES_BETWEEN_PLAYS {
                        wait_for_vblank();
                    }
                    music = sound.play(sounds::SONG)?;
                }
                _ => {}
            }
        }
        sound.update()?;
        wait_for_vblank();
    }
}
