//! Settings for all sound at once: volumes, reverb and reserved channels.

use super::heap::Tag;
use super::port::NO_SLOT;
use super::sound::{Class, Playing};
use super::{Error, Platform, PlayerId, Sound};
use crate::arm7::Echo;
use crate::engine::{Level, Slot};
use crate::protocol::Command;
use crate::{Channels, Region, TICK_CYCLES, Ticks, Volume};

/// Players that have a volume of their own.
const PLAYERS: usize = 32;

/// Sounds that share a volume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    /// Sequences and streams.
    Music,
    /// Entries of sequence archives, waves and notes.
    Effects,
    /// What plays on one of the first 32 players.
    Player(PlayerId),
}

/// An echo of everything that plays, fed back into itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reverb {
    /// Each echo is depth/128 of the one before; values above 112 count as 112.
    pub depth: Volume,
    /// The time between echoes, 1 to 192 ticks. Each tick takes 682 bytes.
    pub delay: Ticks,
}

impl Reverb {
    /// The bytes in each side's delay line, unless the delay is out of range.
    pub fn line_bytes(&self) -> Option<u32> {
        const BYTES_PER_TICK: u32 = TICK_CYCLES / Echo::PERIOD as u32;
        (1..=192)
            .contains(&self.delay.0)
            .then(|| (self.delay.0 * BYTES_PER_TICK).next_multiple_of(4))
    }
}

pub struct Mixer {
    music: Volume,
    effects: Volume,
    players: [Volume; PLAYERS],
    for_game: Channels,
    for_reverb: Channels,
    /// What the driver has been told to keep notes off.
    reserved: Channels,
}

impl Mixer {
    pub const FIRST: Self = Self {
        music: Volume::MAX,
        effects: Volume::MAX,
        players: [Volume::MAX; PLAYERS],
        for_game: Channels::NONE,
        for_reverb: Channels::NONE,
        reserved: Channels::NONE,
    };

    pub fn mix(&self, playing: &Playing) -> Command {
        let bus = if matches!(playing.class, Class::Sequence | Class::Stream) {
            self.music
        } else {
            self.effects
        };
        let player = playing.player.and_then(|player| self.players.get(usize::from(player)));
        let volumes = [playing.volume, bus, player.copied().unwrap_or(Volume::MAX)];
        let level = volumes.into_iter().map(Level::of).fold(playing.level, Level::and);
        Command::Mix {
            level: level.0.into(),
            pan: playing.pan.0.into(),
            pitch: playing.pitch.0.into(),
        }
    }

    /// The channels that no stream can have.
    pub fn withheld(&self) -> u16 {
        self.for_game.0 | self.for_reverb.0
    }
}

impl<P: Platform> Sound<'_, P> {
    /// Sets the hardware's own volume, which scales everything.
    pub fn set_master_volume(&mut self, volume: Volume) -> Result<(), Error> {
        self.port.send(NO_SLOT, Command::MasterVolume { volume: volume.get().into() })
    }

    /// Sets the volume of a group of sounds, playing and to come.
    pub fn set_bus_volume(&mut self, bus: Bus, volume: Volume) -> Result<(), Error> {
        self.port.reserve(Slot::COUNT)?;
        *match bus {
            Bus::Music => &mut self.mixer.music,
            Bus::Effects => &mut self.mixer.effects,
            Bus::Player(id) => {
                self.mixer.players.get_mut(usize::from(id.0)).ok_or(Error::OutOfRange)?
            }
        } = volume;
        for playing in self.playing.iter().flatten() {
            self.port.push(playing.handle.slot(), self.mixer.mix(playing));
        }
        self.port.flush();
        Ok(())
    }

    /// Keeps the driver off `channels`, cutting any notes on them, and gives it back all others.
    pub fn reserve_channels(&mut self, channels: Channels) -> Result<(), Error> {
        self.port.reserve(1)?;
        self.reap();
        if channels.0 & (self.mixer.for_reverb.0 | self.stream_channels()) != 0 {
            return Err(Error::ChannelsBusy);
        }
        self.mixer.for_game = channels;
        self.sync_reservations()
    }

    /// Starts the reverb, which takes channels 1 and 3 and the capture units, or stops it.
    pub fn set_reverb(&mut self, reverb: Option<Reverb>) -> Result<(), Error> {
        let line_bytes =
            reverb.map(|reverb| reverb.line_bytes().ok_or(Error::OutOfRange)).transpose()?;
        self.reap();
        if reverb.is_some()
            && Channels::CAPTURE.0 & (self.mixer.for_game.0 | self.stream_channels()) != 0
        {
            return Err(Error::ChannelsBusy);
        }
        self.port.reserve(8)?;
        if let Some(old) = self.library.heap.find(Tag::REVERB) {
            self.send_reverb([Region::EMPTY; 2], Volume::MIN)?;
            self.library.heap.retire(old, self.port.receipt());
            (self.has_leaving, self.mixer.for_reverb) = (true, Channels::NONE);
        }
        let (Some(reverb), Some(len)) = (reverb, line_bytes) else {
            return self.sync_reservations();
        };
        self.settle()?;
        let block = self.library.heap.allocate(Tag::REVERB, 2 * len).ok_or(Error::OutOfMemory)?;
        let lines = self.library.heap.bytes_mut(block);
        lines.fill(0);
        let start = self.port.share(lines)?.start;
        self.mixer.for_reverb = Channels::CAPTURE;
        self.sync_reservations()?;
        self.send_reverb([Region { start, len }, Region { start: start + len, len }], reverb.depth)
    }

    fn send_reverb(&mut self, lines: [Region; 2], depth: Volume) -> Result<(), Error> {
        self.port.reserve(3)?;
        self.port.bind(&lines);
        self.port.send(NO_SLOT, Command::Reverb { depth: depth.get().into() })
    }

    pub(super) fn sync_reservations(&mut self) -> Result<(), Error> {
        let reserved = Channels(self.mixer.withheld() | self.stream_channels());
        if reserved != self.mixer.reserved {
            self.port.send(NO_SLOT, Command::Reserve { channels: reserved.0.into() })?;
            self.mixer.reserved = reserved;
        }
        Ok(())
    }
}
