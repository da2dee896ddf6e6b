//! Random commands on the effects example's archive.
//!
//! Every sound started must be seen to finish, and a variable that is set after each frame's
//! commands must arrive.

use septet::{
    BankId, EffectId, Error, EventKind, Handle, Key, Note, Options, Pitch, Priority, Program,
    SequenceArchiveId, SequenceId, Sound, Source, Steps, Ticks, Variable, Velocity, Volume,
};
use septet_rt::{Arm9, log, wait_for_vblank};

/// For the last notes to die away.
const QUIET_FRAMES: u32 = 300;
const FRAME_NUMBER: Variable = Variable(31);
const HANDLES: usize = 64;

struct Random(u32);

impl Random {
    fn below(&mut self, limit: u32) -> u32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.0 >> 16) % limit
    }
}

struct Soak {
    random: Random,
    /// Many are stale, as a game's would be.
    handles: [Handle; HANDLES],
    started: u32,
    finished: u32,
    lost_commands: u32,
}

impl Soak {
    fn random_command(&mut self, sound: &mut Sound<Arm9>) -> Result<(), Error> {
        let place = self.random.below(HANDLES as u32) as usize;
        let value = self.random.below(128) as u8;
        let program = Program(self.random.below(9) as u16);
        let handle = self.handles[place];
        let source: Source = match self.random.below(16) {
            0 => SequenceId(0).into(),
            1 | 2 => EffectId(SequenceArchiveId(0), self.random.below(3) as u16).into(),
            3..=7 => {
                let bank = BankId(0).into();
                Note { bank, program, key: Key::new(value), velocity: Velocity::MAX }.into()
            }
            8 => return sound.stop(handle),
            9 => return sound.note_off(handle),
            10 => return sound.pause(handle),
            11 => return sound.resume(handle),
            12 => return sound.fade_out(handle, Ticks(value.into())),
            13 => return sound.set_pitch(handle, Pitch(i16::from(value) * 8 - 512)),
            14 => return sound.seek(handle, Steps::beats(value.into())),
            _ => return sound.set_volume(handle, Volume::new(value)),
        };
        let options = Options::new().priority(Priority::new(value));
        self.handles[place] = sound.play_with(source, options)?;
        self.started += 1;
        Ok(())
    }

    fn end_frame(&mut self, sound: &mut Sound<Arm9>, frame: u32) -> Result<(), Error> {
        sound.set_variable(Handle::NONE, FRAME_NUMBER, frame as i16)?;
        wait_for_vblank();
        sound.update()?;
        if sound.variable(Handle::NONE, FRAME_NUMBER) != Some(frame as i16) {
            self.lost_commands += 1;
        }
        while let Some(event) = sound.next_event() {
            if event.kind == EventKind::Finished {
                self.finished += 1;
            }
        }
        Ok(())
    }
}

pub fn soak(sound: &mut Sound<Arm9>, frames: u32) -> Result<(), Error> {
    let mut soak = Soak {
        random: Random(1),
        handles: [Handle::NONE; HANDLES],
        started: 0,
        finished: 0,
        lost_commands: 0,
    };
    sound.set_meters(true)?;
    for frame in 0..frames {
        for _ in 0..soak.random.below(10) {
            match soak.random_command(sound) {
                Ok(()) | Err(Error::Outranked | Error::WrongKind) => {}
                Err(error) => return Err(error),
            }
        }
        soak.end_frame(sound, frame)?;
    }
    sound.stop_all()?;
    for frame in frames..frames + QUIET_FRAMES {
        soak.end_frame(sound, frame)?;
    }

    let voices = sound.meters().loudness.iter().flatten().count();
    log!("started {}", soak.started);
    log!(
        "unfinished {}, lost commands {}, lost events {}, voices {voices}",
        soak.started - soak.finished,
        soak.lost_commands,
        sound.events_lost()
    );
    Ok(())
}
