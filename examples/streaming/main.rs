//! A stream read from the ROM's file system, and one that the game makes as it goes.

#![no_std]
#![no_main]

use septet::{Error, Fed, Feed, Handle, Hertz, Sound};
use septet_rt::{Arm9, Buttons, Input, RomFile, wait_for_vblank};

septet::include_archive!(sounds, "streaming");
septet_rt::entry!(main);

const RATE: Hertz = Hertz(16_000);

/// One second of a triangle wave at 1 kHz.
#[derive(Default)]
struct Triangle {
    frames_made: usize,
}

impl Triangle {
    const FRAMES: usize = RATE.0 as usize;
    const FRAMES_A_CYCLE: usize = 16;

    fn fill(&mut self, room: &mut [i16]) -> Fed {
        let count = room.len().min(Self::FRAMES - self.frames_made);
        for sample in &mut room[..count] {
            let phase = (self.frames_made % Self::FRAMES_A_CYCLE) as i16;
            *sample = (4 - (phase - 8).abs()) * 3000;
            self.frames_made += 1;
        }
        if self.frames_made < Self::FRAMES { Fed::Frames(count) } else { Fed::Last(count) }
    }
}

fn main() -> Result<(), Error> {
    septet_rt::sleep_with_lid(true);
    panel::open(
        "Streaming",
        &["A  pause the drone", "B  resume it", "X  a tone that the game makes"],
    );
    let mut file = RomFile::open("sound.sdat")?;
    let mut sound = Sound::new(Arm9, septet_rt::memory!(32 << 10))?;
    sound.start()?;
    sound.mount_reader(&mut file)?;
    let drone = sound.play(sounds::DRONE)?;
    let mut input = Input::default();
    let mut tone = Handle::NONE;
    let mut triangle = Triangle::default();
    loop {
        match input.scan() {
            Buttons::A => sound.pause(drone)?,
            Buttons::B => sound.resume(drone)?,
            Buttons::X if !sound.is_playing(tone) => {
                triangle = Triangle::default();
                tone = sound.play(Feed { rate: RATE, stereo: false })?;
            }
            _ => {}
        }
        sound.update_with(&mut |_, room| triangle.fill(room))?;
        wait_for_vblank();
    }
}
