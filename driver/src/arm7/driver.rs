//! Joins the session, the engine and the master section, and orders their work.

use super::dispatch::{Dispatcher, Link, Setting};
use super::log;
use super::machine::Machine;
use super::master::{Master, Switched};
use super::power::PowerPolicy;
use super::reverb::SIDES;
use super::session::Session;
use crate::engine::{Engine, Joined};
#[cfg(feature = "mixer")]
use crate::mixer::Mixer;
use crate::protocol::{Signal, state};
use crate::{Channel, MixerBudget, Region, TICK_CYCLES, Ticks, VoiceCount};

/// The whole state of the ARM7's side.
///
/// It is large, so keep it in a `static` and not on a stack.
// What each tick reads comes first, within reach of a load's offset.
#[repr(C)]
pub struct Driver {
    session: Session,
    shows_meters: bool,
    /// The game wants the hardware off.
    is_suspended: bool,
    /// The console's sleep wants the hardware off.
    is_asleep: bool,
    master: Master,
    dispatcher: Dispatcher,
    engine: Engine,
    #[cfg(feature = "mixer")]
    mixer: Mixer,
}

impl Driver {
    /// A driver with no client. It leaves the hardware alone until one says hello.
    pub const fn new(policy: PowerPolicy) -> Self {
        Self {
            session: Session::NONE,
            shows_meters: false,
            is_suspended: false,
            is_asleep: false,
            master: Master::new(policy),
            dispatcher: Dispatcher::new(),
            engine: Engine::new(),
            #[cfg(feature = "mixer")]
            mixer: Mixer::new(),
        }
    }

    /// Says who switches the power. It counts from the next time that it is switched.
    pub fn set_power_policy(&mut self, policy: PowerPolicy) {
        self.master.set_power_policy(policy);
    }

    /// Whether a client is being served. Without one, ticks do nothing and may be left out.
    pub fn has_client(&self) -> bool {
        self.session.has_client()
    }

    /// Whether the hardware is silent and has finished powering down, so that the console may sleep.
    pub fn is_off(&self) -> bool {
        self.master.is_off()
    }

    /// Ticks run for the present client, as its [`Sound::now`](crate::Sound::now) reads.
    pub fn clock(&self) -> Ticks {
        self.session.clock()
    }

    /// Moves all sound on by one tick.
    #[inline(never)]
    pub fn tick(&mut self, machine: &impl Machine) {
        if !self.master.is_on() {
            return self.tick_while_off(machine);
        }
        let mailbox = self.session.mailbox(machine);
        let link = Joined(machine, mailbox);
        // A nudge can be lost when an SDK's queue is full.
        let has_commands = self.session.commands_waiting(mailbox) != 0;
        if has_commands && !self.check_client(machine) {
            return;
        }
        self.engine.write(&link);
        if has_commands {
            self.serve(machine);
            if !self.master.is_on() {
                return;
            }
        }
        self.engine.advance(&link);
        self.session.count_tick(mailbox);
        #[cfg(feature = "mixer")]
        if self.engine.needs_mixer() {
            self.mix(machine);
        }
    }

    #[cfg(feature = "mixer")]
    #[inline(never)]
    fn mix(&mut self, machine: &impl Machine) {
        let link = self.link(machine);
        machine.with_mixer_memory(&mut |memory, address| {
            self.mixer.mix(&mut self.engine, memory, address, &link);
        });
    }

    /// It does nothing in a build without the mixer, or on a machine with no memory for it.
    #[inline(always)]
    #[cfg_attr(not(feature = "mixer"), allow(unused_variables))]
    fn set_voices(&mut self, voices: VoiceCount, budget: MixerBudget, machine: &impl Machine) {
        #[cfg(feature = "mixer")]
        machine.with_mixer_memory(&mut |_, _| self.mixer.attach(&mut self.engine, voices, budget));
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn tick_while_off(&mut self, machine: &impl Machine) {
        self.engine.renew_budget();
        self.serve(machine);
        if !self.has_client() {
            return;
        }
        let mailbox = self.session.mailbox(machine);
        if self.master.advance(machine) == Some(Switched::On) {
            mailbox.replies.state.set(state::RUNNING);
        } else if self.master.is_off() {
            self.session.report_off(mailbox);
        }
    }

    /// Publishes the meters, if the game wants them. Call it after a tick that took `cycles`.
    #[inline(always)]
    pub fn report_load(&self, cycles: u32, machine: &impl Machine) {
        if cycles >= TICK_CYCLES {
            log::warn!("late tick: {=u32} cycles", cycles);
        }
        if self.shows_meters && self.master.is_on() {
            self.report_meters(cycles, machine);
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn report_meters(&self, cycles: u32, machine: &impl Machine) {
        let replies = &self.session.mailbox(machine).replies;
        replies.load.set(cycles);
        for (channel, meter) in replies.meters.iter().enumerate() {
            let amplitude = self.engine.amplitude(Channel::new(channel));
            meter.set(amplitude.map_or(0, |amplitude| amplitude.loudness() + 1));
        }
    }

    /// Takes a word from the ARM9. Commands are carried out at once, unless this tick's time is spent.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn receive(&mut self, word: u32, machine: &impl Machine) {
        let Some(signal) = Signal::decode(word) else { return };
        self.serve(machine);
        if let Signal::Hello(address) = signal
            && self.session.greet(address, machine)
        {
            self.begin_session(machine);
        }
    }

    /// Silences the hardware at once and powers it down over the next ticks, keeping every
    /// sound's place; or powers it up again. [`Sound::suspend`](crate::Sound::suspend) and
    /// [`Sound::wake`](crate::Sound::wake) come here.
    pub fn set_suspended(&mut self, suspended: bool, machine: &impl Machine) {
        self.is_suspended = suspended;
        self.set_asleep(self.is_asleep && suspended, machine);
    }

    /// As [`Self::set_suspended`], for the console's sleep. Waking does not take back a suspension
    /// that the game has asked for.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn set_asleep(&mut self, asleep: bool, machine: &impl Machine) {
        self.is_asleep = asleep;
        if !self.check_client(machine) {
            return;
        }
        if self.is_asleep || self.is_suspended {
            self.freeze(machine);
            self.master.switch_off(machine);
        } else {
            self.master.switch_on(machine);
        }
    }

    /// Says that `count` ticks were never run, as when interrupts were off for long. Call it
    /// before the next tick.
    ///
    /// The channels ran on meanwhile, so streams are no longer where the driver has counted them to
    /// be. They stop, and the client starts them again from there. Other sounds are only late.
    pub fn ticks_lost(&mut self, count: u32, machine: &impl Machine) {
        if count != 0 && self.check_client(machine) {
            log::warn!("lost ticks: {=u32}", count);
            let link = self.link(machine);
            self.engine.halt_streams(&link);
        }
    }

    /// Ends all sound, and lets go of the client once the power is off.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn shut_down(&mut self, machine: &impl Machine) {
        if self.check_client(machine) {
            let link = self.link(machine);
            self.engine.reset(&link);
            self.end_session(machine);
        }
    }

    #[inline(always)]
    fn link<'a, M: Machine>(&self, machine: &'a M) -> Link<'a, M> {
        Joined(machine, self.session.mailbox(machine))
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn freeze(&mut self, machine: &impl Machine) {
        let link = self.link(machine);
        self.engine.freeze(&link);
    }

    fn begin_session(&mut self, machine: &impl Machine) {
        let link = self.link(machine);
        let replies = &self.session.mailbox(machine).replies;
        // A client that withdrew has left its sounds behind. Their ends are no news to this one.
        self.engine.reset(&link);
        replies.events_written.set(0);
        for variable in replies.variables.as_flattened() {
            variable.set(-1i32 as u32);
        }
        self.shows_meters = false;
        self.set_voices(VoiceCount::HARDWARE, MixerBudget::DEFAULT, machine);
        // A loader may have left anything running.
        stop_everything(machine);
        self.set_suspended(false, machine);
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn end_session(&mut self, machine: &impl Machine) {
        self.master.reset(machine);
        self.session.start_ending();
    }

    /// Whether there is a client to work for. One that has withdrawn its mailbox is dropped here,
    /// without the engine, which would report to that mailbox.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn check_client(&mut self, machine: &impl Machine) -> bool {
        if self.session.is_open() && Session::is_withdrawn(self.session.mailbox(machine)) {
            stop_everything(machine);
            self.end_session(machine);
        }
        self.session.is_open()
    }

    /// Carries out the commands that are waiting, in order, as far as this tick has time.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn serve(&mut self, machine: &impl Machine) {
        if !self.check_client(machine) {
            return;
        }
        let mailbox = self.session.mailbox(machine);
        let link = Joined(machine, mailbox);
        self.engine.count_nudge();
        let mut has_served = false;
        // More may come meanwhile, and with no nudge if the client sees that many are waiting.
        while self.session.commands_waiting(mailbox) != 0 && self.engine.admit_command() {
            has_served = true;
            let words = self.session.take_command(mailbox);
            if let Some(setting) = self.dispatcher.carry_out(words, &mut self.engine, &link) {
                self.apply(setting, machine);
            }
        }
        if has_served && !self.master.is_on() {
            // Notes start their channels at once, and under an SDK the mixer is never disabled.
            self.freeze(machine);
        }
        self.session.acknowledge(mailbox);
    }

    #[inline(always)]
    fn apply(&mut self, setting: Setting, machine: &impl Machine) {
        match setting {
            Setting::MasterVolume(volume) => self.master.set_volume(volume, machine),
            Setting::Reverb(echo) => {
                for side in 0..SIDES {
                    self.master.set_reverb_line(side, echo.line(side), machine);
                }
            }
            Setting::ReverbSide { side, line } => self.master.set_reverb_line(side, line, machine),
            Setting::Voices { voices, budget } => self.set_voices(voices, budget, machine),
            Setting::Meters(on) => self.shows_meters = on,
            Setting::Suspended(suspended) => self.set_suspended(suspended, machine),
            Setting::ShutDown => self.shut_down(machine),
        }
    }
}

#[cold]
#[inline(never)]
#[cfg_attr(septet_thumb, instruction_set(arm::t32))]
fn stop_everything(machine: &impl Machine) {
    for channel in 0..16 {
        machine.stop(Channel::new(channel));
    }
    for unit in 0..2 {
        machine.set_capture(unit, Region::EMPTY);
    }
}
