//! The ARM9's end of the mailbox: the handshake, and the rings of commands and events.

use super::error::Error;
use super::platform::Platform;
use super::shared::Shared;
use crate::engine::Slot;
use crate::protocol::{
    COMMANDS, Command, EVENTS, Encode, Handle, MAGIC, Mailbox, Replies, Signal, VERSION, Word,
    part, state,
};
use crate::{Region, Ticks};

/// With more earlier commands than this still to be served, new ones get no nudge.
const MOST_WAITING_FOR_A_NUDGE: i32 = 8;
/// How long to wait for the ARM7, which may still be booting.
const PATIENCE_MILLIS: u32 = 3000;
/// Two ticks: time for a driver that has just seen the magic word to finish with the mailbox.
const GRACE_MILLIS: u32 = 11;
/// Where commands are counted from. Memory that has been withdrawn and then cleared must not look
/// like an empty queue, since the driver checks for withdrawal only when it sees commands.
const FIRST_COUNT: u32 = 0x5E97_E700;
/// The slot of commands that concern no sound.
pub const NO_SLOT: Slot = Slot::new(0);

/// A place in the order of commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Receipt(pub u32);

/// The way to the driver. Dropping it ends the session.
pub struct Port<P: Platform> {
    shared: Shared<P>,
    mailbox: &'static Mailbox,
    address: u32,
    is_open: bool,
    /// Counts the commands in the ring, those not yet announced included.
    written: u32,
    /// What the driver has bound, so that playing the same bank again sends less.
    parts: [Option<Region>; part::COUNT],
}

impl<P: Platform> Port<P> {
    pub fn new(shared: Shared<P>, mailbox: &'static Mailbox) -> Result<Self, Error> {
        let address = shared.region(mailbox)?.start;
        // Replies are read before the start too, and must not be dirty then.
        shared.publish(mailbox);
        Ok(Self { shared, mailbox, address, is_open: false, written: 0, parts: [None; _] })
    }

    pub fn shared(&self) -> &Shared<P> {
        &self.shared
    }

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// Reads one of the words that the driver writes.
    pub fn read(&self, pick: impl FnOnce(&Replies) -> &Word) -> u32 {
        self.shared.read(&self.mailbox.replies, pick)
    }

    /// One of [`state`].
    pub fn state(&self) -> u32 {
        self.read(|replies| &replies.state)
    }

    pub fn now(&self) -> Ticks {
        Ticks(self.read(|replies| &replies.tick))
    }

    /// The driver's record of the latest sound in `slot`: its handle, and whether it has finished.
    pub fn latest_in(&self, slot: Slot) -> u32 {
        self.read(|replies| &replies.sounds[slot.index()])
    }

    /// The steps or frames that a sound has played. It is 0 until the driver has begun it.
    pub fn position(&self, sound: Handle) -> u32 {
        if self.latest_in(sound.slot()) != sound.to_bits() {
            return 0;
        }
        self.read(|replies| &replies.positions[sound.slot().index()])
    }

    /// Whether the driver has ended a sound.
    pub fn has_finished(&self, sound: Handle) -> bool {
        self.latest_in(sound.slot()) == sound.to_bits() | Handle::FINISHED
    }

    /// Shakes hands. After `NoAnswer` the offer stands, and calling again goes on waiting.
    pub fn open(&mut self) -> Result<(), Error> {
        if !self.is_offered() {
            self.offer();
        }
        let mut millis = 0;
        self.wait(|port| {
            if is_hello_due(millis) {
                port.shared.signal(Signal::Hello(port.address));
            }
            millis += 1;
            port.state() != 0
        })?;
        let refusal = match self.state() {
            state::RUNNING | state::SUSPENDED => {
                self.is_open = true;
                return Ok(());
            }
            state::BUSY => Error::AlreadyStarted,
            state::STOPPED => Error::NoAnswer,
            _ => Error::VersionMismatch,
        };
        self.withdraw();
        Err(refusal)
    }

    /// Returns once the driver has let go of all memory.
    pub fn close(&mut self) -> Result<(), Error> {
        // The ARM7's own program may have shut the driver down.
        if !self.is_open || self.state() != state::STOPPED {
            self.reserve_patiently(1)?;
            self.send(NO_SLOT, Command::Shutdown {})?;
            self.wait_for_state(state::STOPPED)?;
        }
        self.withdraw();
        Ok(())
    }

    fn is_offered(&self) -> bool {
        self.mailbox.requests.magic.get() == MAGIC
    }

    fn offer(&mut self) {
        let Mailbox { requests, replies } = self.mailbox;
        let Replies { state, version, tick, events_written, events_lost, sounds, .. } = replies;
        let counters = [state, version, tick, events_written, events_lost, &requests.events_read];
        for word in counters.into_iter().chain(sounds) {
            word.set(0);
        }
        self.written = FIRST_COUNT;
        self.parts = [None; _];
        requests.commands_written.set(FIRST_COUNT);
        replies.commands_read.set(FIRST_COUNT);
        requests.version.set(VERSION);
        self.shared.publish(self.mailbox);
        self.shared.write(&requests.magic, MAGIC);
    }

    /// Takes the mailbox back. A driver that comes to it later writes nothing.
    fn withdraw(&mut self) {
        let requests = &self.mailbox.requests;
        self.shared.write(&requests.magic, 0);
        // What looks like a new command makes a driver check the magic word.
        self.shared.write(&requests.commands_written, self.written.wrapping_add(1));
        self.is_open = false;
    }

    fn wait(&self, mut is_done: impl FnMut(&Self) -> bool) -> Result<(), Error> {
        for _ in 0..PATIENCE_MILLIS {
            if is_done(self) {
                return Ok(());
            }
            self.shared.pause();
        }
        Err(Error::NoAnswer)
    }

    pub fn wait_for_state(&self, state: u32) -> Result<(), Error> {
        self.wait(|port| port.state() == state)
    }

    /// Waits until the driver has carried out every command so far.
    pub fn wait_until_served(&self) -> Result<(), Error> {
        self.wait(|port| port.has_served(port.receipt()))
    }

    /// Checks that `count` commands fit, so that a call does all of its work or none.
    pub fn reserve(&self, count: usize) -> Result<(), Error> {
        if !self.is_open {
            return Err(Error::NotStarted);
        }
        let waiting = self.written.wrapping_sub(self.read(|replies| &replies.commands_read));
        if (waiting as usize).saturating_add(count) > COMMANDS {
            return Err(Error::QueueFull);
        }
        Ok(())
    }

    /// As [`Self::reserve`], but waits for room.
    pub fn reserve_patiently(&self, count: usize) -> Result<(), Error> {
        self.wait(|port| port.reserve(count) != Err(Error::QueueFull))?;
        self.reserve(count)
    }

    /// Adds a command for which there is room. The driver sees it after [`Self::flush`].
    pub fn push(&mut self, slot: Slot, command: impl Encode) {
        self.push_words(command.words(slot));
    }

    fn push_words(&mut self, words: [u32; 4]) {
        let entry = &self.mailbox.requests.commands[self.written as usize % COMMANDS];
        for (word, value) in entry.iter().zip(words) {
            word.set(value);
        }
        self.shared.publish(entry);
        self.written = self.written.wrapping_add(1);
    }

    /// Pushes the commands that set the first [`part`]s to `regions`.
    pub fn bind(&mut self, regions: &[Region]) {
        for (part, &region) in regions.iter().enumerate().take(part::COUNT) {
            if self.parts[part] != Some(region) {
                self.parts[part] = Some(region);
                let Region { start, len } = region;
                self.push(NO_SLOT, Command::Bind { part: part as u32, start, len });
            }
        }
    }

    /// Announces the commands that have been pushed.
    pub fn flush(&mut self) {
        let announced = self.mailbox.requests.commands_written.get();
        self.shared.write(&self.mailbox.requests.commands_written, self.written);
        // A driver that is far behind is at work or out of time, and a nudge would only cost it more.
        let earlier = announced.wrapping_sub(self.read(|replies| &replies.commands_read));
        if earlier as i32 <= MOST_WAITING_FOR_A_NUDGE {
            self.shared.signal(Signal::Nudge);
        }
    }

    /// Reserves, pushes and flushes.
    pub fn send(&mut self, slot: Slot, command: impl Encode) -> Result<(), Error> {
        self.reserve(1)?;
        self.push(slot, command);
        self.flush();
        Ok(())
    }

    /// Has the driver cut every note that reads `region`.
    pub fn send_forget(&mut self, region: Region) -> Result<(), Error> {
        self.send(NO_SLOT, Command::Forget { start: region.start, len: region.len })
    }

    /// Stands for all commands pushed so far.
    pub fn receipt(&self) -> Receipt {
        Receipt(self.written)
    }

    /// Whether the driver has got as far as `receipt`, or is gone.
    pub fn has_served(&self, receipt: Receipt) -> bool {
        let served = self.read(|replies| &replies.commands_read);
        !self.is_open || served.wrapping_sub(receipt.0) as i32 >= 0
    }

    /// Takes the words of the oldest event from the ring.
    pub fn take_event(&self) -> Option<[u32; 4]> {
        let events_read = &self.mailbox.requests.events_read;
        let taken = events_read.get();
        if taken == self.read(|replies| &replies.events_written) {
            return None;
        }
        let entry = taken as usize % EVENTS;
        let words = core::array::from_fn(|word| self.read(|replies| &replies.events[entry][word]));
        self.shared.write(events_read, taken.wrapping_add(1));
        Some(words)
    }
}

impl<P: Platform> Drop for Port<P> {
    fn drop(&mut self) {
        if !self.is_offered() {
            return;
        }
        // A driver may have taken the offer after `open` gave up on it.
        let was_taken = self.read(|replies| &replies.version) != 0;
        self.is_open |= was_taken && self.state() <= state::STOPPED;
        if self.close().is_err() {
            self.withdraw();
            for _ in 0..GRACE_MILLIS {
                self.shared.pause();
            }
        }
    }
}

/// Hellos come at doubling intervals, and once more near the end of the wait. libnds keeps every
/// word that has no handler in a small pool, and its whole FIFO stops when that is full.
fn is_hello_due(millis: u32) -> bool {
    const FIRST_REPEAT: u32 = 4;
    // Early enough for the hardware to power up.
    const LAST_CALL: u32 = PATIENCE_MILLIS - 200;
    millis == 0 || (millis >= FIRST_REPEAT && millis.is_power_of_two()) || millis == LAST_CALL
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_wait_has_a_dozen_hellos() {
        assert_eq!((0..PATIENCE_MILLIS).filter(|&millis| is_hello_due(millis)).count(), 12);
    }
}
