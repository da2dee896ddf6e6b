//! Plays each feature in turn while the screen says what should be heard.

#![no_std]
#![no_main]

use septet::{Error, Key, Note, Options, Pan, Program, Reverb, Sound, Ticks, Velocity, Volume};
use septet_rt::{Arm9, log, wait_for_vblank};

septet::include_archive!(sounds, "selftest");
septet_rt::entry!(main);

type Step = fn(&mut Sound<Arm9>) -> Result<(), Error>;

/// What is tested, what should be heard, and how.
const STEPS: [(&str, &str, Step); 14] = [
    ("Left speaker", "a beep on the left only", |sound| {
        note(sound, sounds::PRG_BEEP, 69, Pan::LEFT)
    }),
    ("Right speaker", "a beep on the right only", |sound| {
        note(sound, sounds::PRG_BEEP, 69, Pan::RIGHT)
    }),
    ("16-bit wave", "a plucked note, same pitch", |sound| {
        note(sound, sounds::PRG_PLUCK, 69, Pan::CENTRE)
    }),
    ("8-bit wave", "a plain note, same pitch", |sound| {
        note(sound, sounds::PRG_BASS, 69, Pan::CENTRE)
    }),
    ("ADPCM wave", "a soft note with no clicks", |sound| {
        note(sound, sounds::PRG_PAD, 69, Pan::CENTRE)
    }),
    ("Noise", "a hiss that dies down", |sound| note(sound, sounds::PRG_NOISE, 96, Pan::CENTRE)),
    ("Sequence", "a song with drums", |sound| {
        sound.play(sounds::SONG).and_then(|_| wait(sound, 240))
    }),
    ("Effects", "three coins over the song", effects),
    ("Fade", "the song fading to nothing", fade),
    ("Reverb", "a coin with echoes", reverb),
    ("Stream", "a smooth chord, no gaps", |sound| {
        sound.play(sounds::DRONE).and_then(|_| wait(sound, 240))
    }),
    ("Extended instruments", "a swell, wahs, arpeggios", |sound| {
        sound.play(sounds::TOUR).and_then(|_| wait(sound, 340))
    }),
    ("Suspend", "song, silence, song; no pop", suspend),
    ("Restart", "silence, then a beep; no pop", restart),
];

fn main() -> Result<(), Error> {
    panel::open("Septet self-test", &["Starting. If this stays, the", "ARM7 does not answer."]);
    let mut sound = Sound::new(Arm9, septet_rt::memory!(64 << 10))?;
    sound.start()?;
    sound.mount(sounds::DATA)?;
    let started = sound.now();
    for (number, (name, expected, step)) in STEPS.into_iter().enumerate() {
        panel::open("Septet self-test", &["", name, "", "You should hear:", expected]);
        panel::print(2, panel::ACCENT, format_args!("{} of {}", number + 1, STEPS.len()));
        log!("{} {name}", sound.now().0 - started.0);
        step(&mut sound)?;
        sound.stop_all()?;
        wait(&mut sound, 40)?;
    }
    panel::open("Septet self-test", &["Finished. It should be silent."]);
    log!("finished");
    Ok(())
}

fn wait(sound: &mut Sound<Arm9>, frames: u32) -> Result<(), Error> {
    (0..frames).try_for_each(|_| sound.update().map(|()| wait_for_vblank()))
}

fn note(sound: &mut Sound<Arm9>, program: Program, key: u8, pan: Pan) -> Result<(), Error> {
    let note = Note {
        bank: sounds::BAND.into(),
        program,
        key: Key::new(key),
        velocity: Velocity::new(90),
    };
    sound.play_with(note, Options::new().pan(pan))?;
    wait(sound, 80)
}

fn effects(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    sound.play(sounds::SONG)?;
    (0..3).try_for_each(|_| wait(sound, 30).and(sound.play(sounds::SE_COIN)).and(wait(sound, 30)))
}

fn fade(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    let music = sound.play(sounds::SONG)?;
    sound.fade_out(music, Ticks::from_millis(3000))?;
    wait(sound, 190)
}

fn reverb(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    sound.set_reverb(Some(Reverb { depth: Volume::new(70), delay: Ticks::from_millis(350) }))?;
    sound.play(sounds::SE_COIN)?;
    wait(sound, 150)?;
    sound.set_reverb(None)
}

fn suspend(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    sound.play(sounds::SONG)?;
    wait(sound, 90)?;
    sound.suspend()?;
    wait(sound, 60)?;
    sound.wake()?;
    wait(sound, 90)
}

fn restart(sound: &mut Sound<Arm9>) -> Result<(), Error> {
    sound.shutdown()?;
    (0..60).for_each(|_| wait_for_vblank());
    sound.start()?;
    note(sound, sounds::PRG_BEEP, 81, Pan::CENTRE)
}
