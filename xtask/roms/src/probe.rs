//! An ARM9 program that does what the ROM's file `script` says with `sound/archive.sdat`.
//!
//! Commands are a word and numbers, joined by `;`. Errors and events go to the log.

#![no_std]
#![no_main]

use septet::*;
use septet_rt::{Arm9, RomFile, log, wait_for_vblank};

septet_rt::entry!(main);

struct Probe<'a> {
    sound: Sound<'a, Arm9>,
    file: Option<&'a mut RomFile>,
    latest: Handle,
}

fn main() -> Result<(), Error> {
    let (mut script, mut text) = (RomFile::open("script")?, [0; 4096]);
    let text = &mut text[..script.size() as usize];
    script.read(0, text)?;
    let mut file = RomFile::open("sound/archive.sdat")?;
    let mut probe = Probe {
        sound: Sound::new(Arm9, septet_rt::memory!(256 << 10))?,
        file: Some(&mut file),
        latest: Handle::NONE,
    };
    probe.sound.start()?;
    for command in core::str::from_utf8(text).unwrap_or("").split(';') {
        let mut words = command.split_whitespace();
        let name = words.next().unwrap_or("wait");
        let numbers =
            core::array::from_fn(|_| words.next().and_then(|word| word.parse().ok()).unwrap_or(0));
        if let Err(error) = probe.obey(name, numbers) {
            log!("{name}: {error:?}");
        }
    }
    log!("done");
    probe.obey("wait", [u32::MAX, 0])
}

impl Probe<'_> {
    fn obey(&mut self, name: &str, [first, second]: [u32; 2]) -> Result<(), Error> {
        let (sound, id) = (&mut self.sound, first as u16);
        match name {
            "embed" => {
                let (file, memory) =
                    (self.file.take().ok_or(Error::NoArchive)?, septet_rt::memory!(2 << 20));
                let (aligned, len) = (memory.as_ptr().align_offset(4), file.size() as usize);
                file.read(0, &mut memory[aligned..][..len])?;
                sound.mount(&memory[aligned..][..len])?;
            }
            "open" => sound.mount_reader(self.file.take().ok_or(Error::NoArchive)?)?,
            "load" => sound.load(SequenceId(id))?,
            "sequence" => {
                self.latest = sound.play_with(SequenceId(id), Options::new().beats(second != 0))?
            }
            "stream" => self.latest = sound.play(StreamId(id))?,
            "wave" => self.latest = sound.play(WaveId(WaveArchiveId(0), id))?,
            "note" => {
                self.latest =
                    sound.note_on(BankId(0), Program(id), Key::new(second as u8), Velocity::MAX)?
            }
            "off" => sound.note_off(self.latest)?,
            "stop" => sound.stop(self.latest)?,
            "pause" => sound.pause(self.latest)?,
            "resume" => sound.resume(self.latest)?,
            "master" => sound.set_master_volume(Volume::new(first as u8))?,
            "reverb" => sound.set_reverb(Some(Reverb {
                depth: Volume::new(first as u8),
                delay: Ticks(second),
            }))?,
            "suspend" => sound.suspend()?,
            "wake" => sound.wake()?,
            "shutdown" => sound.shutdown()?,
            "start" => sound.start()?,
            "rival" => Sound::new(Arm9, septet_rt::memory!(MIN_MEMORY))?.start()?,
            "dtcm" => drop(Sound::new(Arm9, septet_rt::take_dtcm().ok_or(Error::OutOfMemory)?)?),
            "now" => log!("now {}", sound.now().0),
            "soak" => soak(sound, first)?,
            "stall" => (0..first).for_each(|_| wait_for_vblank()),
            "wait" => {
                for _ in 0..first {
                    wait_for_vblank();
                    sound.update()?;
                    core::iter::from_fn(|| sound.next_event())
                        .for_each(|event| log!("{:?} at {}", event.kind, event.tick.0));
                }
            }
            _ => panic!("no command `{name}`"),
        }
        Ok(())
    }
}

/// Random commands on the effects example's archive. Every sound started must be seen to finish,
/// and a variable that is set after each frame's commands must arrive.
fn soak(sound: &mut Sound<Arm9>, frames: u32) -> Result<(), Error> {
    let mut state = 1u32;
    let mut random = |below: u32| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 16) % below
    };
    let (mut handles, mut started, mut finished, mut lost) = ([Handle::NONE; 64], 0, 0, 0);
    sound.set_meters(true)?;
    for frame in 0..frames + 300 {
        for _ in 0..if frame < frames { random(10) } else { 0 } {
            let (place, value) = (random(64) as usize, random(128) as u8);
            let (handle, options) = (handles[place], Options::new().priority(Priority::new(value)));
            let note = Note {
                bank: BankId(0).into(),
                program: Program(random(9) as u16),
                key: Key::new(value),
                velocity: Velocity::MAX,
            };
            let result = match random(16) {
                0 => sound.play_with(SequenceId(0), options),
                1 | 2 => sound.play_with(EffectId(SequenceArchiveId(0), random(3) as u16), options),
                3..=7 => sound.play_with(note, options),
                8 => sound.stop(handle).map(|()| handle),
                9 => sound.note_off(handle).map(|()| handle),
                10 => sound.pause(handle).map(|()| handle),
                11 => sound.resume(handle).map(|()| handle),
                12 => sound.fade_out(handle, Ticks(value.into())).map(|()| handle),
                13 => sound.set_pitch(handle, Pitch(i16::from(value) * 8 - 512)).map(|()| handle),
                14 => sound.seek(handle, Steps::beats(value.into())).map(|()| handle),
                _ => sound.set_volume(handle, Volume::new(value)).map(|()| handle),
            };
            match result {
                Ok(new) => {
                    started += u32::from(core::mem::replace(&mut handles[place], new) != new)
                }
                Err(Error::Outranked | Error::WrongKind) => {}
                Err(error) => return Err(error),
            }
        }
        if frame == frames {
            sound.stop_all()?;
        }
        sound.set_variable(Handle::NONE, Variable(31), frame as i16)?;
        wait_for_vblank();
        sound.update()?;
        lost += u32::from(sound.variable(Handle::NONE, Variable(31)) != Some(frame as i16));
        finished += core::iter::from_fn(|| sound.next_event())
            .filter(|event| event.kind == EventKind::Finished)
            .count() as u32;
    }
    let voices = sound.meters().loudness.iter().flatten().count();
    log!("started {started}");
    log!(
        "unfinished {}, lost commands {lost}, lost events {}, voices {voices}",
        started - finished,
        sound.events_lost()
    );
    Ok(())
}
