//! The driver's end of the mailbox: whom it serves, and how far it has got.

use super::machine::Machine;
use crate::protocol::{COMMANDS, MAGIC, Mailbox, VERSION, state};
use crate::{Region, Ticks};

const NO_CLIENT: u32 = 0;

/// The time from one client's hello until the driver has let go of its mailbox.
#[repr(C)]
pub struct Session {
    address: u32,
    commands_read: u32,
    clock: u32,
    /// The client is to be let go once the power is off.
    is_ending: bool,
}

impl Session {
    pub const NONE: Self =
        Self { address: NO_CLIENT, commands_read: 0, clock: 0, is_ending: false };

    pub fn has_client(&self) -> bool {
        self.address != NO_CLIENT
    }

    /// Whether there is a client whose commands count.
    pub fn is_open(&self) -> bool {
        self.has_client() && !self.is_ending
    }

    /// Only while there is a client.
    #[inline(always)]
    pub fn mailbox<'a>(&self, machine: &'a impl Machine) -> &'a Mailbox {
        machine.mailbox(self.address)
    }

    /// Answers a hello, and says whether a new session began.
    pub fn greet(&mut self, address: u32, machine: &impl Machine) -> bool {
        let place = Region { start: address, len: size_of::<Mailbox>() as u32 };
        // The next hello will find a leaving client gone.
        if address == self.address || self.is_ending || !place.is_in_main_ram() {
            return false;
        }
        let Mailbox { requests, replies } = machine.mailbox(address);
        // A hello may have waited in a queue since before its offer was answered or withdrawn.
        if requests.magic.get() != MAGIC || replies.state.get() != 0 {
            return false;
        }
        replies.version.set(VERSION);
        if requests.version.get() != VERSION {
            replies.state.set(state::INCOMPATIBLE);
            return false;
        }
        if self.has_client() {
            replies.state.set(state::BUSY);
            return false;
        }
        let commands_read = requests.commands_written.get();
        *self = Self { address, commands_read, ..Self::NONE };
        true
    }

    /// Whether the client has left without waiting for an answer. The memory is then no longer the
    /// driver's to write, even if it holds a new offer, which has no version of the driver's yet.
    #[inline(always)]
    pub fn is_withdrawn(mailbox: &Mailbox) -> bool {
        mailbox.requests.magic.get() != MAGIC || mailbox.replies.version.get() == 0
    }

    /// How many commands have yet to be taken. It is not 0 in a withdrawn mailbox.
    #[inline(always)]
    pub fn commands_waiting(&self, mailbox: &Mailbox) -> u32 {
        mailbox.requests.commands_written.get().wrapping_sub(self.commands_read)
    }

    /// The words of the next command, which must be waiting.
    #[inline(always)]
    pub fn take_command(&mut self, mailbox: &Mailbox) -> [u32; 4] {
        let entry = &mailbox.requests.commands[self.commands_read as usize % COMMANDS];
        self.commands_read = self.commands_read.wrapping_add(1);
        [entry[0].get(), entry[1].get(), entry[2].get(), entry[3].get()]
    }

    /// Tells the client that the commands taken so far have been carried out.
    pub fn acknowledge(&self, mailbox: &Mailbox) {
        mailbox.replies.commands_read.set(self.commands_read);
    }

    pub fn clock(&self) -> Ticks {
        Ticks(self.clock)
    }

    #[inline(always)]
    pub fn count_tick(&mut self, mailbox: &Mailbox) {
        self.clock = self.clock.wrapping_add(1);
        mailbox.replies.tick.set(self.clock);
    }

    /// Takes no more commands.
    pub fn start_ending(&mut self) {
        self.is_ending = true;
    }

    /// Tells the client that the hardware is off, and lets it go if it is leaving.
    pub fn report_off(&mut self, mailbox: &Mailbox) {
        if !Self::is_withdrawn(mailbox) {
            let state = if self.is_ending { state::STOPPED } else { state::SUSPENDED };
            mailbox.replies.state.set(state);
        }
        if self.is_ending {
            self.address = NO_CLIENT;
            self.is_ending = false;
        }
    }
}
