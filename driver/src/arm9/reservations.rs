//! The channels that notes must keep off.

use super::error::Error;
use super::platform::Platform;
use super::port::{NO_SLOT, Port};
use crate::Channels;
use crate::protocol::Command;

/// Who can hold channels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    Game,
    Reverb,
    Streams,
}

/// No channel has two holders.
pub struct Reservations {
    held: [Channels; 3],
    /// What the driver was last told.
    announced: Channels,
}

impl Reservations {
    pub const NONE: Self = Self { held: [Channels::NONE; _], announced: Channels::NONE };

    /// Every channel that has a holder.
    pub fn all(&self) -> Channels {
        Channels(self.held.iter().fold(0, |all, held| all | held.0))
    }

    /// Checks that no other holder has any of `channels`.
    pub fn check(&self, holder: Holder, channels: Channels) -> Result<(), Error> {
        let others = self.all().0 & !self.held[holder as usize].0;
        if channels.0 & others == 0 { Ok(()) } else { Err(Error::ChannelsBusy) }
    }

    /// Gives `holder` these channels in place of those that it had.
    pub fn hold(&mut self, holder: Holder, channels: Channels) -> Result<(), Error> {
        self.check(holder, channels)?;
        self.held[holder as usize] = channels;
        Ok(())
    }

    /// Tells the driver of any change.
    pub fn announce(&mut self, port: &mut Port<impl Platform>) -> Result<(), Error> {
        let all = self.all();
        if all != self.announced {
            port.send(NO_SLOT, Command::Reserve { channels: all.0.into() })?;
            self.announced = all;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_holder_may_change_its_own_channels_but_not_take_another_s() {
        let mut reservations = Reservations::NONE;
        reservations.hold(Holder::Game, Channels(0b0011)).unwrap();
        assert_eq!(reservations.hold(Holder::Reverb, Channels::CAPTURE), Err(Error::ChannelsBusy));
        reservations.hold(Holder::Game, Channels(0b0101)).unwrap();
        reservations.hold(Holder::Reverb, Channels::CAPTURE).unwrap();
        assert_eq!(reservations.all(), Channels(0b1111));
    }
}
