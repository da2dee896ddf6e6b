//! A stream read from the ROM's file system, and one that the game makes as it goes.

#![no_std]
#![no_main]

use septet::{Error, Fed, Feed, Handle, Hertz, Sound};
use septet_rt::{Arm9, Buttons, Input, RomFile, wait_for_vblank};

septet::include_archive!(sounds, "streaming");
septet_rt::entry!(main);

const RATE: Hertz = Hertz(16_000);

fn main() -> Result<(), Error> {
    panel::open(
        "Streaming",
        &["A  pause the drone", "B  resume it", "X  a tone that the game makes"],
    );
    let mut file = RomFile::open("sound.sdat")?;
    let mut sound = Sound::new(Arm9, septet_rt::memory!(32 << 10))?;
    sound.start()?;
    sound.mount_reader(&mut file)?;
    let drone = sound.play(sounds::DRONE)?;
    let (mut input, mut tone, mut made) = (Input::default(), Handle::NONE, 0);
    loop {
        match input.scan() {
            Buttons::A => sound.pause(drone)?,
            Buttons::B => sound.resume(drone)?,
            Buttons::X if !sound.is_playing(tone) => {
                (tone, made) = (sound.play(Feed { rate: RATE, stereo: false })?, 0)
            }
            _ => {}
        }
        // One second of a triangle wave at 1 kHz.
        sound.update_with(&mut |_, room| {
            let count = room.len().min(RATE.0 as usize - made);
            (made..)
                .zip(&mut room[..count])
                .for_each(|(frame, sample)| *sample = (4 - (frame as i16 % 16 - 8).abs()) * 3000);
            made += count;
            if made < RATE.0 as usize { Fed::Frames(count) } else { Fed::Last(count) }
        })?;
        wait_for_vblank();
    }
}
