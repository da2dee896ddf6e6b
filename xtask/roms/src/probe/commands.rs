//! The script's commands.

use crate::soak::soak;
use septet::{
    BankId, Error, Handle, Key, MIN_MEMORY, MixerBudget, Options, Program, Reader, Reverb,
    SequenceId, Sound, StreamId, Ticks, Velocity, VoiceCount, Volume, WaveArchiveId, WaveId,
};
use septet_rt::{Arm9, RomFile, log, wait_for_vblank};

pub struct Command<'a> {
    pub name: &'a str,
    first: u32,
    second: u32,
}

impl<'a> Command<'a> {
    /// `None` for blank text. A number that is left out is 0.
    pub fn parse(text: &'a str) -> Option<Self> {
        let mut words = text.split_whitespace();
        let name = words.next()?;
        let mut numbers = words.map(|word| word.parse().expect("a number"));
        let first = numbers.next().unwrap_or(0);
        let second = numbers.next().unwrap_or(0);
        Some(Self { name, first, second })
    }
}

pub struct Probe<'a> {
    sound: Sound<'a, Arm9>,
    /// Until it is mounted.
    archive: Option<&'a mut RomFile>,
    /// What `off`, `stop`, `pause` and `resume` act on.
    latest: Handle,
}

impl<'a> Probe<'a> {
    pub fn new(sound: Sound<'a, Arm9>, archive: &'a mut RomFile) -> Self {
        Self { sound, archive: Some(archive), latest: Handle::NONE }
    }

    pub fn obey(&mut self, command: &Command) -> Result<(), Error> {
        let &Command { name, first, second } = command;
        let id = first as u16;
        let volume = Volume::new(first as u8);
        let sound = &mut self.sound;
        match name {
            "embed" => self.mount_copy()?,
            "open" => sound.mount_reader(self.archive.take().ok_or(Error::NoArchive)?)?,
            "load" => sound.load(SequenceId(id))?,

            "sequence" => {
                let options = Options::new().beats(second != 0);
                self.latest = sound.play_with(SequenceId(id), options)?;
            }
            "stream" => self.latest = sound.play(StreamId(id))?,
            "wave" => self.latest = sound.play(WaveId(WaveArchiveId(0), id))?,
            "note" => {
                let key = Key::new(second as u8);
                self.latest = sound.note_on(BankId(0), Program(id), key, Velocity::MAX)?;
            }
            "off" => sound.note_off(self.latest)?,
            "stop" => sound.stop(self.latest)?,
            "pause" => sound.pause(self.latest)?,
            "resume" => sound.resume(self.latest)?,

            "master" => sound.set_master_volume(volume)?,
            "reverb" => sound.set_reverb(Some(Reverb { depth: volume, delay: Ticks(second) }))?,
            "voices" => {
                sound.set_voices(VoiceCount::new(first as u8))?;
                sound.set_mixer_budget(MixerBudget::from_percent(second as u8))?;
            }
            "suspend" => sound.suspend()?,
            "wake" => sound.wake()?,
            "lid" => septet_rt::sleep_with_lid(true),
            "shutdown" => sound.shutdown()?,
            "start" => sound.start()?,

            // These two must fail: a second client, and memory that the ARM7 cannot reach.
            "rival" => Sound::new(Arm9, septet_rt::memory!(MIN_MEMORY))?.start()?,
            "dtcm" => {
                let dtcm = septet_rt::take_dtcm().ok_or(Error::OutOfMemory)?;
                Sound::new(Arm9, dtcm)?;
            }

            "now" => log!("now {}", sound.now().0),
            "soak" => soak(sound, first)?,
            "stall" => stall(first),
            "wait" => self.wait(first)?,
            _ => panic!("no command `{name}`"),
        }
        Ok(())
    }

    /// Reads the whole archive into memory, as if it were part of the program.
    fn mount_copy(&mut self) -> Result<(), Error> {
        let file = self.archive.take().ok_or(Error::NoArchive)?;
        let memory = septet_rt::memory!(2 << 20);
        let padding = memory.as_ptr().align_offset(4);
        let copy = &mut memory[padding..][..file.size() as usize];
        file.read(0, copy)?;
        self.sound.mount(copy)
    }

    /// Lets frames pass as a game does, and logs their events.
    pub fn wait(&mut self, frames: u32) -> Result<(), Error> {
        for _ in 0..frames {
            wait_for_vblank();
            self.sound.update()?;
            while let Some(event) = self.sound.next_event() {
                log!("{:?} at {}", event.kind, event.tick.0);
            }
        }
        Ok(())
    }
}

/// Lets frames pass with no update.
fn stall(frames: u32) {
    for _ in 0..frames {
        wait_for_vblank();
    }
}
