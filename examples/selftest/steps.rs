//! What the self-test plays.

use septet::{
    Error, Key, Note, Options, Pan, Program, Reader, Reverb, Sound, Source, Ticks, Velocity, Volume,
};
use septet_rt::{Arm9, RomFile, log, wait_for_vblank};

septet::include_archive!(pub sounds, "selftest");

pub struct Step {
    pub name: &'static str,
    /// What should be heard.
    pub expected: &'static str,
    pub run: fn(&mut Sound<Arm9>) -> Result<(), Error>,
}

const CONCERT_A: Key = Key::new(69);

pub const STEPS: &[Step] = &[
    Step {
        name: "Left speaker",
        expected: "a beep on the left only",
        run: |sound| play_note(sound, sounds::PRG_BEEP, CONCERT_A, Pan::LEFT),
    },
    Step {
        name: "Right speaker",
        expected: "a beep on the right only",
        run: |sound| play_note(sound, sounds::PRG_BEEP, CONCERT_A, Pan::RIGHT),
    },
    Step {
        name: "16-bit wave",
        expected: "a plucked note, same pitch",
        run: |sound| play_note(sound, sounds::PRG_PLUCK, CONCERT_A, Pan::CENTRE),
    },
    Step {
        name: "8-bit wave",
        expected: "a plain note, same pitch",
        run: |sound| play_note(sound, sounds::PRG_BASS, CONCERT_A, Pan::CENTRE),
    },
    Step {
        name: "ADPCM wave",
        expected: "a soft note with no clicks",
        run: |sound| play_note(sound, sounds::PRG_PAD, CONCERT_A, Pan::CENTRE),
    },
    Step {
        name: "Noise",
        expected: "a hiss that dies down",
        run: |sound| play_note(sound, sounds::PRG_NOISE, Key::new(96), Pan::CENTRE),
    },
    Step {
        name: "Sequence",
        expected: "a song with drums",
        run: |sound| play_for(sound, sounds::SONG, 180),
    },
    Step { name: "Effects", expected: "three coins over the song", run: effects },
    Step { name: "Fade", expected: "the song fading to nothing", run: fade },
    Step { name: "Reverb", expected: "a coin with echoes", run: reverb },
    Step {
        name: "Stream",
        expected: "a smooth chord, no gaps",
        run: |sound| play_for(sound, sounds::DRONE, 150),
    },
    Step {
        name: "Extended instruments",
        expected: "a swell, wahs, arpeggios",
        run: |sound| play_for(sound, sounds::TOUR, 340),
    },
    Step { name: "Pausing", expected: "chord, silence, the same chord", run: pausing },
    Step { name: "Files", expected: "a coin, if the file is read", run: files },
    Step {
        name: "Shut the lid, then open it",
        expected: "song and chord, going on after",
        run: lid,
    },
    Step { name: "Suspend", expected: "song, silence, song; no pop", run: suspend },
    Step { name: "Restart", expected: "silence, then a beep; no pop", run: restart },
];

pub fn wait(sound: &mut Sound<Arm9>, frames: u32) -> Result<(), Error> {
    for _ in 0..frames {
        sound.update()?;
        wait_for_vblank();
    }
    Ok(())
}

fn play_for(sound: &mut Sound<Arm9>, source: impl Into<Source>, frames: u32) -> Result<(), Error> {
    sound.play(source)?;
    wait(sound, frames)
}

fn play_note(sound: &mut Sound<Arm9>, program: Program, key: Key, pan: Pan) -> Result<(), Error> {
    let note = Note { bank: sounds::BAND.into(), program, key, velocity: Velocity::new(90) };
    sound.play_with(note, Options::new().pan(pan))?;
    wait(sound, 60)
}

fn effects(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    sound.play(sounds::SONG)?;
    for _ in 0..3 {
        wait(sound, 30)?;
        play_for(sound, sounds::SE_COIN, 30)?;
    }
    Ok(())
}

fn fade(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    let music = sound.play(sounds::SONG)?;
    sound.fade_out(music, Ticks::from_millis(3000))?;
    wait(sound, 190)
}

fn reverb(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    sound.set_reverb(Some(Reverb { depth: Volume::new(70), delay: Ticks::from_millis(350) }))?;
    play_for(sound, sounds::SE_COIN, 150)?;
    sound.set_reverb(None)
}

fn pausing(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    let chord = sound.play(sounds::CHORD)?;
    wait(sound, 60)?;
    sound.pause(chord)?;
    wait(sound, 60)?;
    sound.resume(chord)?;
    wait(sound, 60)
}

/// The ROM has the archive twice: in this program, and as a file.
fn files(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    const FIRST_ROW: usize = 9;
    match compare_file_with_embedded_copy() {
        Ok(()) => play_for(sound, sounds::SE_COIN, 60),
        Err(cause) => {
            log!("{cause}");
            for (row, part) in (FIRST_ROW..).zip(cause.split("; ")) {
                panel::print(row, panel::ACCENT, format_args!("{part}"));
            }
            wait(sound, 240)
        }
    }
}

fn compare_file_with_embedded_copy() -> Result<(), &'static str> {
    const CHUNK_BYTES: usize = 1000;
    let mut file = RomFile::try_open("sound.sdat").map_err(|cause| cause.text())?;
    let mut buffer = [0; CHUNK_BYTES];
    for (offset, wanted) in (0..).step_by(CHUNK_BYTES).zip(sounds::DATA.chunks(CHUNK_BYTES)) {
        let found = &mut buffer[..wanted.len()];
        file.read(offset, found).map_err(|_| "the file opens, but a read fails")?;
        if found != wanted {
            return Err("the file has the wrong bytes");
        }
    }
    Ok(())
}

/// No frames pass while the console sleeps, so the lid may stay shut for any time.
fn lid(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    sound.play(sounds::SONG)?;
    play_for(sound, sounds::DRONE, 420)
}

fn suspend(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    play_for(sound, sounds::SONG, 90)?;
    sound.suspend()?;
    wait(sound, 60)?;
    sound.wake()?;
    wait(sound, 90)
}

fn restart(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    sound.shutdown()?;
    for _ in 0..60 {
        wait_for_vblank();
    }
    sound.start()?;
    play_note(sound, sounds::PRG_BEEP, Key::new(81), Pan::CENTRE)
}
