//! Browses and plays any archive. `septet jukebox` puts one in, after this is linked.

#![no_std]
#![no_main]

mod display;
mod payload;

use display::{Display, ROWS};
use payload::{Payload, Track};
use septet::{Error, Handle, Sound};
use septet_rt::{Arm9, Buttons, Input, RomFile, wait_for_vblank};

septet_rt::entry!(main);

fn main() -> Result<(), Error> {
    septet_rt::sleep_with_lid(true);
    let Payload { tracks, first, archive, spare_memory } = Payload::take().ok_or(Error::BadData)?;
    let mut display = Display::open();
    let mut file;
    let mut sound = Sound::new(Arm9, spare_memory)?;
    sound.start()?;
    match archive {
        Some(archive) => sound.mount(archive)?,
        None => {
            file = RomFile::open("sound.sdat")?;
            sound.mount_reader(&mut file)?;
        }
    }
    sound.set_meters(true)?;

    let mut deck =
        Deck { sound, track: None, handle: Handle::NONE, is_paused: false, refusal: None };
    let mut cursor = first.unwrap_or(0);
    if first.is_some() {
        deck.play(&tracks[cursor])?;
    }
    let mut input = Input::default();
    loop {
        match input.scan() {
            Buttons::UP => cursor = (cursor + tracks.len() - 1) % tracks.len(),
            Buttons::DOWN => cursor = (cursor + 1) % tracks.len(),
            Buttons::LEFT => cursor = cursor.saturating_sub(ROWS),
            Buttons::RIGHT => cursor = (cursor + ROWS).min(tracks.len() - 1),
            Buttons::A => deck.play(&tracks[cursor])?,
            Buttons::B => deck.sound.stop(deck.handle)?,
            Buttons::START => deck.toggle_pause()?,
            _ => {}
        }
        display.show_list(tracks, cursor);
        display.show_state(&deck.sound.meters(), deck.state());
        deck.sound.update()?;
        wait_for_vblank();
    }
}

/// Plays one track at a time.
struct Deck<'a> {
    sound: Sound<'a, Arm9>,
    track: Option<&'static Track>,
    handle: Handle,
    is_paused: bool,
    /// Why the last track did not start.
    refusal: Option<Error>,
}

impl Deck<'_> {
    fn play(&mut self, track: &'static Track) -> Result<(), Error> {
        self.sound.stop(self.handle)?;
        if let Some(item) = self.track.replace(track).and_then(Track::item) {
            self.sound.unload(item);
        }
        let started = self.load_and_start(track);
        self.handle = started.unwrap_or(Handle::NONE);
        self.refusal = started.err();
        self.is_paused = false;
        Ok(())
    }

    fn load_and_start(&mut self, track: &Track) -> Result<Handle, Error> {
        if let Some(item) = track.item() {
            self.sound.load(item)?;
        }
        self.sound.play(track.source())
    }

    fn toggle_pause(&mut self) -> Result<(), Error> {
        self.is_paused = !self.is_paused;
        if self.is_paused { self.sound.pause(self.handle) } else { self.sound.resume(self.handle) }
    }

    fn state(&self) -> Result<&'static str, Error> {
        match self.refusal {
            Some(error) => Err(error),
            None if !self.sound.is_playing(self.handle) => Ok("Stopped"),
            None if self.is_paused => Ok("Paused"),
            None => Ok("Playing"),
        }
    }
}
