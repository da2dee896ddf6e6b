//! The volumes that sounds share.

use super::error::Error;
use super::ids::PlayerId;
use super::slots::{Class, Mix, Profile};
use crate::Volume;
use crate::engine::Level;
use crate::protocol::Command;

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

impl Bus {
    /// Whether a sound goes through this bus. Most go through two.
    pub(super) fn carries(self, sound: &Profile) -> bool {
        match self {
            Self::Music => matches!(sound.class, Class::Song | Class::Stream),
            Self::Effects => matches!(sound.class, Class::Effect | Class::Note),
            Self::Player(id) => sound.player.map(u16::from) == Some(id.0),
        }
    }
}

/// The driver knows no buses. It is sent one level for each sound, with these worked in.
pub struct Buses {
    music: Volume,
    effects: Volume,
    players: [Volume; PLAYERS],
}

impl Buses {
    pub const FULL: Self =
        Self { music: Volume::MAX, effects: Volume::MAX, players: [Volume::MAX; _] };

    pub fn set_volume(&mut self, bus: Bus, volume: Volume) -> Result<(), Error> {
        let fader = match bus {
            Bus::Music => &mut self.music,
            Bus::Effects => &mut self.effects,
            Bus::Player(id) => self.players.get_mut(usize::from(id.0)).ok_or(Error::OutOfRange)?,
        };
        *fader = volume;
        Ok(())
    }

    /// The command that gives a sound its mix, after every volume on its way.
    pub fn mix_command(&self, sound: &Profile, mix: Mix) -> Command {
        let bus = if Bus::Music.carries(sound) { self.music } else { self.effects };
        let player = sound.player.and_then(|player| self.players.get(usize::from(player)));
        let volumes = [mix.volume, bus, player.copied().unwrap_or(Volume::MAX)];
        let level = volumes.into_iter().map(Level::of).fold(sound.level, Level::and);
        Command::Mix { level: level.0.into(), pan: mix.pan.0.into(), pitch: mix.pitch.0.into() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Pan, Pitch};

    #[test]
    fn a_sound_is_turned_down_by_its_own_buses_alone() {
        let half = Volume::new(64);
        let mut buses = Buses::FULL;
        buses.set_volume(Bus::Effects, half).unwrap();
        buses.set_volume(Bus::Player(PlayerId(3)), half).unwrap();
        assert_eq!(buses.set_volume(Bus::Player(PlayerId(32)), half), Err(Error::OutOfRange));

        let cases = [
            (Class::Song, Some(0), 0),
            (Class::Song, Some(3), -60),
            (Class::Effect, Some(3), -120),
            (Class::Effect, Some(200), -60),
            (Class::Stream, None, 0),
        ];
        let mix = Mix { volume: Volume::MAX, pan: Pan::CENTRE, pitch: Pitch(0) };
        for (class, player, level) in cases {
            let sound = Profile { class, item: None, player, priority: 0, level: Level(0) };
            assert_eq!(buses.mix_command(&sound, mix), Command::Mix { level, pan: 0, pitch: 0 });
        }
    }
}
