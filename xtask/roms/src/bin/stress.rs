//! An ARM9 program that loads the driver as heavily as a game can, for `./x bench worst`.
//!
//! Each line of the ROM's file `script` is a sequence, how many times to start it, a program, and
//! what to keep the command queue full of. It logs `now` before each line and after the last.

#![no_std]
#![no_main]

use septet::{
    BankId, Channels, Error, Handle, Key, Pitch, Program, Reader, SequenceId, Sound, Steps, Ticks,
    Tracks, Variable, Velocity, Volume,
};
use septet_rt::{Arm9, RomFile, log, wait_for_vblank};

septet_rt::entry!(main);

const FLOODED_FRAMES: u32 = 10;
/// Time for the queue to drain, and then for the stopped sounds to be let go.
const SETTLING_FRAMES: u32 = 12;

struct Scenario<'a> {
    sequence: SequenceId,
    players: usize,
    program: Program,
    flood: &'a str,
}

impl<'a> Scenario<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let mut words = line.split(' ');
        Some(Self {
            sequence: SequenceId(words.next()?.parse().ok()?),
            players: words.next()?.parse().ok()?,
            program: Program(words.next()?.parse().ok()?),
            flood: words.next()?,
        })
    }

    fn run(&self, sound: &mut Sound<Arm9>) -> Result<(), Error> {
        let mut handles = [Handle::NONE; 16];
        let handles = &mut handles[..self.players];
        for handle in &mut *handles {
            *handle = sound.play(self.sequence)?;
        }
        let mut count = 0;
        for _ in 0..FLOODED_FRAMES {
            let until = sound.now().0 + 2;
            while self.flood != "nothing" && sound.now().0 < until {
                // A full queue is the aim.
                if self.send(sound, &mut handles[count % self.players], count).is_ok() {
                    count += 1;
                }
            }
            next_frame(sound)?;
        }
        let mut has_stopped = false;
        for _ in 0..SETTLING_FRAMES {
            has_stopped = has_stopped || silence(sound).is_ok();
            next_frame(sound)?;
        }
        Ok(())
    }

    /// Sends the flood's command number `count`.
    fn send(
        &self,
        sound: &mut Sound<Arm9>,
        handle: &mut Handle,
        count: usize,
    ) -> Result<(), Error> {
        let value = (count % 127) as u8;
        let is_odd_round = count / self.players % 2 == 1;
        match self.flood {
            "play" => {
                sound.stop(*handle)?;
                *handle = sound.play(self.sequence)?;
            }
            "note" => {
                let note =
                    sound.note_on(BankId(0), self.program, Key::new(value), Velocity::MAX)?;
                sound.fade_to(note, Volume::new(value), Ticks(99))?;
            }
            "seek" => sound.seek(*handle, Steps(if is_odd_round { 0 } else { 1 << 30 }))?,
            "mix" => sound.set_pitch(*handle, Pitch(value.into()))?,
            "pause" if is_odd_round => sound.resume(*handle)?,
            "pause" => sound.pause(*handle)?,
            "fade" => sound.fade_to(*handle, Volume::new(value), Ticks(99))?,
            "reserve" => sound.reserve_channels(Channels(0xFF * (count % 2) as u16))?,
            "mute" => sound.mute_tracks(*handle, Tracks(u16::MAX), !is_odd_round)?,
            "variable" => sound.set_variable(Handle::NONE, Variable(31), value.into())?,
            other => panic!("no flood `{other}`"),
        }
        Ok(())
    }
}

/// Ends every sound, and cuts the notes that would ring on.
fn silence(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    sound.stop_all()?;
    sound.reserve_channels(Channels::ALL)?;
    sound.reserve_channels(Channels::NONE)
}

fn next_frame(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    wait_for_vblank();
    sound.update()?;
    while sound.next_event().is_some() {}
    Ok(())
}

fn read_into(name: &str, memory: &'static mut [u8]) -> Result<&'static [u8], Error> {
    let mut file = RomFile::open(name)?;
    let padding = memory.as_ptr().align_offset(4);
    let bytes = &mut memory[padding..][..file.size() as usize];
    file.read(0, bytes)?;
    Ok(bytes)
}

fn main() -> Result<(), Error> {
    let script = read_into("script", septet_rt::memory!(8 << 10))?;
    let mut sound = Sound::new(Arm9, septet_rt::memory!(64 << 10))?;
    sound.start()?;
    sound.mount(read_into("sound/archive.sdat", septet_rt::memory!(512 << 10))?)?;
    for line in str::from_utf8(script).map_err(|_| Error::BadData)?.lines() {
        log!("now {}", sound.now().0);
        Scenario::parse(line).ok_or(Error::BadData)?.run(&mut sound)?;
    }
    log!("now {}", sound.now().0);
    loop {
        wait_for_vblank();
    }
}
