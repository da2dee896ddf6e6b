//! Plays each feature in turn while the screen says what should be heard.

#![no_std]
#![no_main]

mod steps;

use septet::{Error, Sound};
use septet_rt::{Arm9, log};
use steps::{STEPS, sounds, wait};

septet_rt::entry!(main);

const TITLE: &str = "Septet self-test";
const FRAMES_BETWEEN_STEPS: u32 = 25;

fn main() -> Result<(), Error> {
    septet_rt::sleep_with_lid(true);
    panel::open(TITLE, &["Starting. If this stays, the", "ARM7 does not answer."]);
    let mut sound = Sound::new(Arm9, septet_rt::memory!(64 << 10))?;
    sound.start()?;
    sound.mount(sounds::DATA)?;
    let started = sound.now();
    for (number, step) in (1..).zip(STEPS) {
        panel::open(TITLE, &["", step.name, "", "You should hear:", step.expected]);
        panel::print(2, panel::ACCENT, format_args!("{number} of {}", STEPS.len()));
        log!("{} {}", sound.now().0 - started.0, step.name);
        (step.run)(&mut sound)?;
        sound.stop_all()?;
        wait(&mut sound, FRAMES_BETWEEN_STEPS)?;
    }
    panel::open(TITLE, &["Finished. It should be silent."]);
    log!("finished");
    Ok(())
}
