//! The ARM7's side: the driver that ticks the engine, and the real registers.
//!
//! Whoever owns the interrupts calls [`Driver::tick`] every [`TICK_CYCLES`](crate::TICK_CYCLES),
//! and [`Driver::receive`] with each word from the ARM9.

mod log;
mod news;
mod power;
mod registers;
mod reverb;
mod serve;

pub use power::PowerPolicy;
pub use registers::Registers;
pub use reverb::{CaptureUnits, Echo};

use crate::engine::{Engine, Joined};
use crate::protocol::{MAGIC, Mailbox, Signal, VERSION, part, state};
use crate::{Channel, Region, Volume};
use power::Power;

/// The sound hardware beyond its channels.
pub trait Machine: CaptureUnits {
    /// The mailbox at an address that a [`Signal`] gave.
    fn mailbox(&self, address: u32) -> &Mailbox;
    /// Enables the mixer at a volume, or disables it.
    fn set_master(&self, volume: Option<Volume>);
    /// Switches the sound circuit's supply.
    fn set_powered(&self, on: bool);
    /// Switches the amplifier.
    fn set_amplifier(&self, on: bool);
    /// The output's resting level, of 1023.
    fn bias(&self) -> u16;
    /// Sets the output's resting level.
    fn set_bias(&self, bias: u16);
}

/// The whole state of the ARM7's side.
///
/// It is large, so keep it in a `static` and not on a stack.
#[repr(C)]
pub struct Driver {
    /// The address of the mailbox being served, or 0.
    client: u32,
    commands_read: u32,
    clock: u32,
    /// Ticking normally: there is a client, and the power is steady and on.
    running: bool,
    meters: bool,
    /// The client is to be let go once the power is off.
    leaving: bool,
    master: Volume,
    power: Power,
    echo: Echo,
    parts: [Region; part::COUNT],
    engine: Engine,
}

impl Driver {
    /// A driver with no client. It leaves the hardware alone until one says hello.
    pub const fn new(policy: PowerPolicy) -> Self {
        Self {
            client: 0,
            commands_read: 0,
            clock: 0,
            running: false,
            meters: false,
            leaving: false,
            master: Volume::MAX,
            power: Power::new(policy),
            echo: Echo::OFF,
            parts: [Region::EMPTY; part::COUNT],
            engine: Engine::new(),
        }
    }

    /// Says who switches the power. It counts from the next time that it is switched.
    pub fn set_power_policy(&mut self, policy: PowerPolicy) {
        self.power.policy = policy;
    }

    /// Whether a client is being served. Without one, ticks do nothing and may be left out.
    pub fn has_client(&self) -> bool {
        self.client != 0
    }

    /// Ticks run for the present client, as its [`Sound::now`](crate::Sound::now) reads.
    pub fn clock(&self) -> crate::Ticks {
        crate::Ticks(self.clock)
    }

    #[inline(always)]
    fn link<'a, M: Machine>(&self, machine: &'a M) -> Joined<'a, M, Mailbox> {
        Joined(machine, machine.mailbox(self.client))
    }

    /// Moves all sound on by one tick.
    #[inline(never)]
    pub fn tick(&mut self, machine: &impl Machine) {
        if !self.running {
            return self.tick_while_off(machine);
        }
        let link = self.link(machine);
        self.engine.write(&link);
        // A nudge can be lost when an SDK's queue is full.
        if link.1.requests.commands_written.get() != self.commands_read {
            self.serve(machine);
            if !self.running {
                return;
            }
        }
        self.engine.advance(&link);
        self.clock = self.clock.wrapping_add(1);
        link.1.replies.tick.set(self.clock);
    }

    #[inline(never)]
    fn tick_while_off(&mut self, machine: &impl Machine) {
        self.serve(machine);
        if !self.has_client() || !self.power.advance(machine) {
            return;
        }
        let replies = &machine.mailbox(self.client).replies;
        if self.power.wanted {
            machine.set_master(Some(self.master));
            self.echo.start(machine);
            self.engine.thaw();
            self.running = true;
            replies.state.set(state::RUNNING);
        } else if self.leaving {
            self.client = 0;
            replies.state.set(state::STOPPED);
        } else {
            replies.state.set(state::SUSPENDED);
        }
    }

    /// Publishes the meters, if the game wants them. Call it after a tick that took `cycles`.
    #[inline(never)]
    pub fn report_load(&self, cycles: u32, machine: &impl Machine) {
        if cycles >= crate::TICK_CYCLES {
            log::warn!("late tick: {=u32} cycles", cycles);
        }
        if self.meters && self.running {
            let replies = &machine.mailbox(self.client).replies;
            replies.load.set(cycles);
            for (channel, meter) in replies.meters.iter().enumerate() {
                meter.set(
                    self.engine.amplitude(Channel::new(channel)).map_or(0, |it| it.loudness() + 1),
                );
            }
        }
    }

    /// Takes a word from the ARM9. Commands are carried out at once, without waiting for a tick.
    #[inline(never)]
    pub fn receive(&mut self, word: u32, machine: &impl Machine) {
        let signal = Signal::decode(word);
        if signal.is_some() {
            self.serve(machine);
        }
        if let Some(Signal::Hello(address)) = signal
            && address != self.client
        {
            self.greet(address, machine);
        }
    }

    fn greet(&mut self, address: u32, machine: &impl Machine) {
        let Mailbox { requests, replies } = machine.mailbox(address);
        // The next hello will find a leaving client gone.
        if requests.magic.get() != MAGIC || (self.has_client() && self.leaving) {
            return;
        }
        replies.version.set(VERSION);
        if requests.version.get() != VERSION {
            return replies.state.set(state::INCOMPATIBLE);
        }
        if self.has_client() {
            return replies.state.set(state::BUSY);
        }
        (self.client, self.commands_read, self.clock) = (address, 0, 0);
        (self.leaving, self.meters, self.master) = (false, false, Volume::MAX);
        replies.variables.as_flattened().iter().for_each(|variable| variable.set(u32::MAX));
        self.power.want(true, machine);
        // A loader may have left anything running.
        (0..16).for_each(|channel| machine.stop(Channel::new(channel)));
        (0..2).for_each(|unit| machine.set_capture(unit, Region::EMPTY));
    }

    /// Silences the hardware at once and powers it down over the next ticks, keeping every
    /// sound's place; or powers it up again.
    pub fn set_suspended(&mut self, suspended: bool, machine: &impl Machine) {
        if !self.has_client() || self.leaving {
            return;
        }
        if suspended {
            self.engine.freeze(&self.link(machine));
            self.echo.stop(machine);
            machine.set_master(None);
            self.running = false;
        }
        self.power.want(!suspended, machine);
    }

    /// Ends all sound, and lets go of the client once the power is off.
    pub fn shut_down(&mut self, machine: &impl Machine) {
        if self.has_client() {
            self.engine.reset(&self.link(machine));
            self.set_suspended(true, machine);
            (self.leaving, self.echo) = (true, Echo::OFF);
        }
    }
}
