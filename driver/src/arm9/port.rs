//! The ARM9's end of the mailbox, with its cache upkeep.

use super::platform::fetch;
use super::{Error, Platform};
use crate::Region;
use crate::engine::Slot;
use crate::protocol::{
    COMMANDS, Command, MAGIC, Mailbox, Replies, Signal, VERSION, Word, part, state,
};

/// How long to wait for the ARM7, which may still be booting.
const PATIENCE_MILLIS: u32 = 3000;
/// The slot of commands that concern no sound.
pub const NO_SLOT: Slot = Slot::new(0);

/// A place in the order of commands.
#[derive(Clone, Copy)]
pub struct Receipt(pub u32);

pub struct Port<P> {
    pub platform: P,
    mailbox: &'static Mailbox,
    address: u32,
    pub is_open: bool,
    /// Commands in the ring, those not yet announced included.
    written: u32,
    /// What the driver has, so that playing the same bank again sends less.
    parts: [Option<Region>; part::COUNT],
}

impl<P: Platform> Port<P> {
    pub fn new(platform: P, mailbox: &'static Mailbox, address: u32) -> Self {
        Self { platform, mailbox, address, is_open: false, written: 0, parts: [None; part::COUNT] }
    }

    pub fn replies(&self) -> &'static Replies {
        &self.mailbox.replies
    }

    pub fn read(&self, reply: &Word) -> u32 {
        fetch(&self.platform, reply)
    }

    fn publish<T>(&self, written: &T) {
        self.platform.clean(core::ptr::from_ref(written).cast(), size_of::<T>());
    }

    fn write(&self, request: &Word, value: u32) {
        request.set(value);
        self.publish(request);
    }

    /// Makes `bytes` visible to the ARM7, and says where it finds them.
    pub fn share(&self, bytes: &[u8]) -> Result<Region, Error> {
        let region = self.locate(bytes)?;
        self.platform.clean(bytes.as_ptr(), bytes.len());
        Ok(region)
    }

    pub fn locate(&self, bytes: &[u8]) -> Result<Region, Error> {
        let start =
            self.platform.address(bytes.as_ptr(), bytes.len()).ok_or(Error::NotInMainRam)?;
        if !start.is_multiple_of(4) {
            return Err(Error::Misaligned);
        }
        Ok(Region { start, len: bytes.len() as u32 })
    }

    /// Shakes hands. After `NoAnswer` the offer stands, and calling again goes on waiting.
    pub fn open(&mut self) -> Result<(), Error> {
        let Mailbox { requests, replies } = self.mailbox;
        if requests.magic.get() != MAGIC {
            let counters =
                [&requests.commands_written, &requests.events_read, &replies.state, &replies.tick];
            let more = [&replies.commands_read, &replies.events_written, &replies.events_lost];
            for word in counters.into_iter().chain(more).chain(&replies.sounds) {
                word.set(0);
            }
            requests.version.set(VERSION);
            self.publish(self.mailbox);
            self.write(&requests.magic, MAGIC);
            (self.written, self.parts) = (0, [None; part::COUNT]);
        }
        self.wait(|port| {
            port.platform.send(Signal::Hello(port.address).encode());
            port.read(&replies.state) != 0
        })?;
        let refusal = match self.read(&replies.state) {
            state::BUSY => Error::AlreadyStarted,
            state::RUNNING | state::SUSPENDED => {
                self.is_open = true;
                return Ok(());
            }
            _ => Error::VersionMismatch,
        };
        self.write(&requests.magic, 0);
        Err(refusal)
    }

    /// Returns once the driver has let go of all memory.
    pub fn close(&mut self) -> Result<(), Error> {
        self.reserve_patiently(1)?;
        self.write(&self.mailbox.requests.magic, 0);
        self.send(NO_SLOT, Command::Shutdown {})?;
        self.wait_for_state(state::STOPPED)?;
        self.is_open = false;
        Ok(())
    }

    pub fn wait(&self, mut is_done: impl FnMut(&Self) -> bool) -> Result<(), Error> {
        for _ in 0..PATIENCE_MILLIS {
            if is_done(self) {
                return Ok(());
            }
            self.platform.pause();
        }
        Err(Error::NoAnswer)
    }

    pub fn wait_for_state(&self, state: u32) -> Result<(), Error> {
        self.wait(|port| port.read(&port.replies().state) == state)
    }

    /// Checks that `count` commands fit, so that a call does all of its work or none.
    pub fn reserve(&self, count: usize) -> Result<(), Error> {
        if !self.is_open {
            return Err(Error::NotStarted);
        }
        let waiting = self.written.wrapping_sub(self.read(&self.replies().commands_read));
        if (waiting as usize).saturating_add(count) > COMMANDS {
            Err(Error::QueueFull)
        } else {
            Ok(())
        }
    }

    pub fn reserve_patiently(&self, count: usize) -> Result<(), Error> {
        self.wait(|port| port.reserve(count) != Err(Error::QueueFull))?;
        self.reserve(count)
    }

    /// Adds a command for which there is room. The driver sees it after [`Self::flush`].
    pub fn push(&mut self, slot: Slot, command: Command) {
        let entry = &self.mailbox.requests.commands[self.written as usize % COMMANDS];
        entry.iter().zip(command.encode(slot)).for_each(|(word, value)| word.set(value));
        self.publish(entry);
        self.written = self.written.wrapping_add(1);
    }

    /// Pushes the commands that set the first parts to `regions`.
    pub fn bind(&mut self, regions: &[Region]) {
        for (part, &region) in regions.iter().enumerate() {
            if self.parts.get_mut(part).is_some_and(|bound| bound.replace(region) != Some(region)) {
                self.push(
                    NO_SLOT,
                    Command::Bind { part: part as u32, start: region.start, len: region.len },
                );
            }
        }
    }

    pub fn flush(&mut self) {
        self.write(&self.mailbox.requests.commands_written, self.written);
        self.platform.send(Signal::Nudge.encode());
    }

    pub fn send(&mut self, slot: Slot, command: Command) -> Result<(), Error> {
        self.reserve(1)?;
        self.push(slot, command);
        self.flush();
        Ok(())
    }

    /// Stands for all commands pushed so far.
    pub fn receipt(&self) -> Receipt {
        Receipt(self.written)
    }

    pub fn has_served(&self, receipt: Receipt) -> bool {
        !self.is_open
            || self.read(&self.replies().commands_read).wrapping_sub(receipt.0) as i32 >= 0
    }

    /// Takes the oldest event from the ring.
    pub fn take_event(&self) -> Option<[u32; 4]> {
        let Mailbox { requests, replies } = self.mailbox;
        let taken = requests.events_read.get();
        if taken == self.read(&replies.events_written) {
            return None;
        }
        let event = replies.events[taken as usize % replies.events.len()]
            .each_ref()
            .map(|word| self.read(word));
        self.write(&requests.events_read, taken.wrapping_add(1));
        Some(event)
    }
}
