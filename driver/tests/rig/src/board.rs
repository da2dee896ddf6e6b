//! All that the ARM7 sees: main RAM, the channels and the power switches.

use septet::arm7::{CaptureUnits, Machine};
use septet::engine::{Amplitude, Hardware, Output, Waveform};
use septet::mixer::MixerMemory;
use septet::protocol::{CACHE_LINE, Mailbox};
use septet::{Channel, Region, Volume};
use septet_tools::preview::Mixer;
use std::cell::{Cell, RefCell};

pub const RAM: usize = 2 << 20;
/// Each client's memory starts on a multiple of this, and so does its mailbox.
pub const BLOCK: usize = 1 << 18;

/// A change that the driver has made to the power.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    Supply(bool),
    Bias(u16),
    Amplifier(bool),
}

pub struct Board {
    mixer: Mixer,
    /// The mailbox at the start of each block that has one. It lies apart from the mixer's memory,
    /// because the driver writes to it.
    mailboxes: [Option<Box<Mailbox>>; RAM / BLOCK],
    /// Its rings are copied to just after the clients' RAM, for the channels to read.
    mixer_memory: RefCell<Box<MixerMemory>>,
    master: Cell<Option<Volume>>,
    bias: Cell<u16>,
    switches: RefCell<Vec<Switch>>,
    frames_mixed: usize,
    started_at: [Cell<usize>; 16],
    loop_exits: RefCell<Vec<usize>>,
}

impl Board {
    pub(crate) fn new() -> Self {
        Self {
            mixer: Mixer::new(&vec![0; RAM + MixerMemory::EMPTY.rings().len()]),
            mailboxes: Default::default(),
            mixer_memory: RefCell::new(Box::new(MixerMemory::EMPTY)),
            master: Cell::new(None),
            bias: Cell::new(0),
            switches: RefCell::default(),
            frames_mixed: 0,
            started_at: Default::default(),
            loop_exits: RefCell::default(),
        }
    }

    pub fn add_mailbox(&mut self, offset: usize) {
        self.mailboxes[offset / BLOCK] = Some(Box::new(bytemuck::Zeroable::zeroed()));
    }

    pub fn is_in_mailbox(&self, offset: usize) -> bool {
        self.mailboxes[offset / BLOCK].is_some() && offset % BLOCK < size_of::<Mailbox>()
    }

    /// The line of RAM at `offset`.
    pub fn line(&mut self, offset: usize) -> &mut [u8] {
        let is_in_mailbox = self.is_in_mailbox(offset);
        let bytes = match &mut self.mailboxes[offset / BLOCK] {
            Some(mailbox) if is_in_mailbox => {
                let start = std::ptr::from_mut::<Mailbox>(mailbox);
                // SAFETY: a mailbox is words that may hold any bits. Its padding was zeroed.
                let all = unsafe { &mut *start.cast::<[u8; size_of::<Mailbox>()]>() };
                &mut all[offset % BLOCK..]
            }
            _ => &mut self.mixer.memory_mut()[offset..],
        };
        &mut bytes[..CACHE_LINE]
    }

    /// SOUNDCNT.
    pub fn master(&self) -> Option<Volume> {
        self.master.get()
    }

    pub fn take_switches(&self) -> Vec<Switch> {
        self.switches.take()
    }

    /// For each time that a channel has been told to leave its loop, how many frames it had played.
    pub fn take_loop_exits(&self) -> Vec<usize> {
        self.loop_exits.take()
    }

    /// Runs the channels, and adds what comes out to `heard`.
    pub fn mix(&mut self, frames: usize, heard: &mut Vec<[i16; 2]>) {
        let gain_128ths = match self.master.get() {
            None => 0,
            Some(Volume::MAX) => 128,
            Some(volume) => i32::from(volume.get()),
        };
        let output = |sample: i32| (sample * gain_128ths / 128).clamp(-32768, 32767) as i16;
        self.frames_mixed += frames;
        self.mixer.memory_mut()[RAM..].copy_from_slice(self.mixer_memory.get_mut().rings());
        heard.extend(self.mixer.mix(frames).iter().map(|frame| frame.map(output)));
    }
}

macro_rules! to_mixer {
    ($($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        fn $name(&self, $($argument: $type),*) $(-> $result)? { self.mixer.$name($($argument),*) }
    )*};
}

impl Hardware for Board {
    to_mixer! {
        memory(region: Region) -> &[u8];
        load(channel: Channel, waveform: &Waveform, output: Output);
        stop(channel: Channel);
        set_amplitude(channel: Channel, amplitude: Amplitude);
        set_period(channel: Channel, period: u16);
        set_pan(channel: Channel, pan: u8);
        is_busy(channel: Channel) -> bool;
    }

    fn start(&self, channel: Channel) {
        self.started_at[channel.index()].set(self.frames_mixed);
        self.mixer.start(channel);
    }

    fn leave_loop(&self, channel: Channel, body_words: u32) {
        let age = self.frames_mixed - self.started_at[channel.index()].get();
        self.loop_exits.borrow_mut().push(age);
        self.mixer.leave_loop(channel, body_words);
    }
}

impl CaptureUnits for Board {
    to_mixer! { set_capture(unit: usize, buffer: Region); }
}

impl Machine for Board {
    fn mailbox(&self, address: u32) -> &Mailbox {
        let block = (address - Region::MAIN_RAM.start) as usize / BLOCK;
        self.mailboxes[block].as_ref().expect("no client has a mailbox there")
    }

    fn with_mixer_memory(&self, work: &mut dyn FnMut(&mut MixerMemory, u32)) {
        work(&mut self.mixer_memory.borrow_mut(), Region::MAIN_RAM.start + RAM as u32);
    }

    fn set_master(&self, volume: Option<Volume>) {
        self.master.set(volume);
    }

    fn set_powered(&self, on: bool) {
        self.switches.borrow_mut().push(Switch::Supply(on));
    }

    fn set_amplifier(&self, on: bool) {
        self.switches.borrow_mut().push(Switch::Amplifier(on));
    }

    fn bias(&self) -> u16 {
        self.bias.get()
    }

    fn set_bias(&self, bias: u16) {
        self.bias.set(bias);
        self.switches.borrow_mut().push(Switch::Bias(bias));
    }
}
