//! Both CPUs on the host, with an ARM9 data cache that never writes back or refills by itself.
//!
//! The client's own memory plays the part of that cache. The driver and the mixer see a second
//! copy, which only `clean` and `invalidate` connect to the first.

#![allow(unsafe_code)]

use septet::arm7::{CaptureUnits, Driver, Machine, PowerPolicy};
use septet::engine::{Amplitude, Hardware, Output, Waveform};
use septet::protocol::{CACHE_LINE, Mailbox};
use septet::{Aligned, Channel, Event, Platform, Region, Sound, Volume};
use septet_tools::preview::{Mixer, SAMPLE_RATE};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use testkit::measure;
use testkit::support::TICK;

const RAM: usize = 2 << 20;
/// Each client's memory starts on a multiple of this, and so does its mailbox.
const BLOCK: usize = 1 << 18;

pub struct Board {
    mixer: Mixer,
    mailboxes: Vec<*mut Mailbox>,
    master: Cell<Option<Volume>>,
    pub bias: Cell<u16>,
    /// Each change of the supply, the bias and the amplifier.
    pub switches: RefCell<Vec<(&'static str, u16)>>,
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
        start(channel: Channel);
        stop(channel: Channel);
        set_amplitude(channel: Channel, amplitude: Amplitude);
        set_period(channel: Channel, period: u16);
        set_pan(channel: Channel, pan: u8);
        leave_loop(channel: Channel, body_words: u32);
        is_busy(channel: Channel) -> bool;
    }
}

impl CaptureUnits for Board {
    to_mixer! { set_capture(unit: usize, buffer: Region); }
}

impl Machine for Board {
    fn mailbox(&self, address: u32) -> &Mailbox {
        // SAFETY: the mailboxes are leaked, and are only used from this thread.
        unsafe { &*self.mailboxes[(address - Region::MAIN_RAM.start) as usize / BLOCK] }
    }
    fn set_master(&self, volume: Option<Volume>) {
        self.master.set(volume);
    }
    fn set_powered(&self, on: bool) {
        self.switches.borrow_mut().push(("supply", on.into()));
    }
    fn set_amplifier(&self, on: bool) {
        self.switches.borrow_mut().push(("amplifier", on.into()));
    }
    fn bias(&self) -> u16 {
        self.bias.get()
    }
    fn set_bias(&self, bias: u16) {
        self.bias.set(bias);
        self.switches.borrow_mut().push(("bias", bias));
    }
}

pub struct Console {
    driver: Box<Driver>,
    pub board: Board,
    /// The ARM9's view.
    cache: *mut u8,
    /// That view as of each line's last clean or invalidate, to tell which lines are dirty.
    synced: Vec<u8>,
    holds_mailbox: [bool; RAM / BLOCK],
    taken: usize,
    heard: Vec<[i16; 2]>,
    ticks: usize,
    pauses: u32,
    /// The ARM7 does nothing for this many more of the client's pauses.
    pub stalled: u32,
    /// A tick runs between any two steps of the client.
    pub interrupting: bool,
    pub skips_cleaning: bool,
    pub loses_signals: bool,
}

impl Console {
    fn tick(&mut self) {
        if self.stalled == 0 {
            self.driver.tick(&self.board);
        }
        self.ticks += 1;
        let master = self
            .board
            .master
            .get()
            .map_or(0, |it| i32::from(it.get()) + i32::from(it == Volume::MAX));
        let frames = self.board.mixer.mix(170 + self.ticks % 2).iter();
        self.heard.extend(
            frames.map(|frame| {
                frame.map(|sample| (sample * master / 128).clamp(-32768, 32767) as i16)
            }),
        );
    }

    /// A line as the ARM9 sees it, as it last synced it, and as RAM has it.
    fn line(&mut self, offset: usize) -> [&mut [u8]; 3] {
        let in_mailbox =
            self.holds_mailbox[offset / BLOCK] && offset % BLOCK < size_of::<Mailbox>();
        let ram = if in_mailbox {
            self.board.mailboxes[offset / BLOCK].cast::<u8>().wrapping_add(offset % BLOCK)
        } else {
            &raw mut self.board.mixer.memory_mut()[offset]
        };
        // SAFETY: both lines are within live allocations, and the client is inside a call to us.
        let [cache, ram] = [self.cache.wrapping_add(offset), ram]
            .map(|line| unsafe { std::slice::from_raw_parts_mut(line, CACHE_LINE) });
        [cache, &mut self.synced[offset..][..CACHE_LINE], ram]
    }
}

#[derive(Clone)]
pub struct Rig(pub Rc<RefCell<Console>>);

impl Platform for Rig {
    fn address(&self, start: *const u8, len: usize) -> Option<u32> {
        let offset = start
            .addr()
            .checked_sub(self.0.borrow().cache.addr())
            .filter(|offset| offset + len <= RAM)?;
        Some(Region::MAIN_RAM.start + offset as u32)
    }

    fn clean(&self, start: *const u8, len: usize) {
        let console = &mut *self.0.borrow_mut();
        let first = start.addr() - console.cache.addr();
        let is_serving = console.driver.has_client();
        if console.skips_cleaning && len > size_of::<Mailbox>() {
            return;
        }
        for offset in (first / CACHE_LINE * CACHE_LINE..first + len).step_by(CACHE_LINE) {
            let is_mailbox =
                console.holds_mailbox[offset / BLOCK] && offset % BLOCK < size_of::<Mailbox>();
            let [cache, synced, ram] = console.line(offset);
            // Writing the same bytes dirties a line too, which only a reset of the mailbox needs.
            if cache != synced || len >= size_of::<Mailbox>() || !is_mailbox {
                assert!(
                    synced == ram || !is_mailbox || !is_serving || len == size_of::<Mailbox>(),
                    "both CPUs wrote the line at {offset:#x}"
                );
                ram.copy_from_slice(cache);
                synced.copy_from_slice(cache);
            }
        }
        if console.interrupting {
            console.tick();
        }
    }

    unsafe fn invalidate(&self, line: *const u8) {
        let console = &mut *self.0.borrow_mut();
        let [cache, synced, ram] = console.line(line.addr() - console.cache.addr());
        assert!(
            line.addr().is_multiple_of(CACHE_LINE) && cache == synced,
            "a write was thrown away"
        );
        cache.copy_from_slice(ram);
        synced.copy_from_slice(ram);
    }

    fn send(&self, word: u32) {
        let console = &mut *self.0.borrow_mut();
        assert!(word < 1 << 24);
        if console.stalled == 0 && !console.loses_signals {
            console.driver.receive(word, &console.board);
        }
    }

    fn pause(&self) {
        let console = &mut *self.0.borrow_mut();
        (console.pauses, console.stalled) = (console.pauses + 1, console.stalled.saturating_sub(1));
        if console.pauses.is_multiple_of(5) {
            console.tick();
        }
    }
}

impl Rig {
    pub fn new() -> Self {
        let lines = vec![[0u8; CACHE_LINE]; RAM / CACHE_LINE]
            .into_iter()
            .map(Aligned)
            .collect::<Vec<_>>()
            .leak();
        let mailboxes = (0..RAM / BLOCK)
            .map(|_| Box::into_raw(Box::new(bytemuck::Zeroable::zeroed())))
            .collect();
        let board = Board {
            mixer: Mixer::new(&vec![0; RAM]),
            mailboxes,
            master: None.into(),
            bias: 0.into(),
            switches: Default::default(),
        };
        Self(Rc::new(RefCell::new(Console {
            driver: Box::new(Driver::new(PowerPolicy::Driver)),
            board,
            cache: lines.as_mut_ptr().cast(),
            synced: vec![0; RAM],
            holds_mailbox: Default::default(),
            taken: 0,
            heard: Vec::new(),
            ticks: 0,
            pauses: 0,
            stalled: 0,
            interrupting: false,
            skips_cleaning: false,
            loses_signals: false,
        })))
    }

    fn take(&self, len: usize) -> &'static mut [u8] {
        let console = &mut *self.0.borrow_mut();
        let start = std::mem::replace(&mut console.taken, 0);
        console.taken = (start + len).next_multiple_of(BLOCK);
        assert!(console.taken <= RAM);
        // SAFETY: each part of the leaked memory is given out once.
        unsafe { std::slice::from_raw_parts_mut(console.cache.add(start), len) }
    }

    /// Bytes that the ARM9 has written and not cleaned.
    pub fn embed(&self, bytes: &[u8]) -> &'static [u8] {
        let place = self.take(bytes.len());
        place.copy_from_slice(bytes);
        place
    }

    pub fn client<'a>(&self, memory: usize) -> Sound<'a, Self> {
        let block = self.0.borrow().taken / BLOCK;
        self.0.borrow_mut().holds_mailbox[block] = true;
        Sound::new(self.clone(), self.take(memory)).unwrap()
    }

    /// A started client with `archive` embedded.
    pub fn with<'a>(archive: &[u8]) -> (Self, Sound<'a, Self>) {
        let rig = Self::new();
        let mut sound = rig.client(200_000);
        sound.start().unwrap();
        sound.mount(rig.embed(archive)).unwrap();
        (rig, sound)
    }

    /// What is heard while `each_frame` is called every three ticks.
    pub fn run(&self, seconds: f64, mut each_frame: impl FnMut()) -> measure::Sound {
        self.0.borrow_mut().heard.clear();
        for tick in 0..(seconds / TICK).round() as u32 {
            self.0.borrow_mut().tick();
            if tick % 3 == 0 {
                each_frame();
            }
        }
        measure::Sound::new(&self.0.borrow().heard, SAMPLE_RATE, 1.0)
    }

    pub fn listen(&self, sound: &mut Sound<Self>, seconds: f64) -> measure::Sound {
        self.run(seconds, || sound.update().unwrap())
    }

    /// What is heard once a change has taken effect.
    pub fn settled(&self, sound: &mut Sound<Self>) -> measure::Sound {
        self.listen(sound, 0.3).part(0.05, 0.3)
    }

    pub fn busy_channels(&self) -> Vec<usize> {
        (0..16).filter(|&channel| self.0.borrow().board.is_busy(Channel::new(channel))).collect()
    }
}

pub fn drain(sound: &mut Sound<Rig>) -> Vec<Event> {
    std::iter::from_fn(|| sound.next_event()).collect()
}
