//! What a test holds: the console, as the client's [`Platform`] and as something to listen to.

use crate::board::{Board, Switch};
use crate::cache::Cache;
use crate::console::Console;
use crate::disk::Disk;
use septet::arm7::{Driver, PowerPolicy};
use septet::engine::Hardware;
use septet::protocol::{CACHE_LINE, Mailbox};
use septet::{Channel, Event, Platform, Reader, Region, Sound, Volume};
use septet_tools::preview::SAMPLE_RATE;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use testkit::measure;
use testkit::support::TICK;

const TICKS_PER_FRAME: u32 = 3;

/// Clones are the same console.
#[derive(Clone)]
pub struct Rig(Rc<Parts>);

struct Parts {
    console: RefCell<Console>,
    cache: RefCell<Cache>,
    is_interrupting: Cell<bool>,
    loses_signals: Cell<bool>,
    cleans_only_mailboxes: Cell<bool>,
}

impl Default for Rig {
    fn default() -> Self {
        Self::new()
    }
}

/// Setting up.
impl Rig {
    /// A console with no SDK.
    pub fn new() -> Self {
        Self::with_policy(PowerPolicy::Driver)
    }

    pub fn with_policy(policy: PowerPolicy) -> Self {
        Self(Rc::new(Parts {
            console: RefCell::new(Console::new(policy)),
            cache: RefCell::new(Cache::new()),
            is_interrupting: Cell::new(false),
            loses_signals: Cell::new(false),
            cleans_only_mailboxes: Cell::new(false),
        }))
    }

    /// A console with a started client that has `archive` embedded.
    pub fn with<'a>(archive: &[u8]) -> (Self, Sound<'a, Self>) {
        let rig = Self::new();
        let sound = rig.started(archive);
        (rig, sound)
    }

    /// Bytes that the ARM9 has written and not cleaned.
    pub fn embed(&self, bytes: &[u8]) -> &'static [u8] {
        let place = self.allocate(bytes.len());
        place.copy_from_slice(bytes);
        place
    }

    /// Main RAM for anything but a client.
    pub fn allocate(&self, len: usize) -> &'static mut [u8] {
        self.0.cache.borrow_mut().take(len)
    }

    /// Memory for a client.
    pub fn memory(&self, len: usize) -> &'static mut [u8] {
        let memory = self.allocate(len);
        self.0.console.borrow_mut().board.add_mailbox(self.offset(memory.as_ptr(), len));
        memory
    }

    /// A client that has not been started.
    pub fn client<'a>(&self, memory: usize) -> Sound<'a, Self> {
        Sound::new(self.clone(), self.memory(memory)).unwrap()
    }

    /// A started client with `archive` embedded.
    pub fn started<'a>(&self, archive: &[u8]) -> Sound<'a, Self> {
        let mut sound = self.client(200_000);
        sound.start().unwrap();
        sound.mount(self.embed(archive)).unwrap();
        sound
    }

    /// A started client that reads from `disk`.
    pub fn started_on<'a>(&self, disk: &Disk, memory: usize) -> Sound<'a, Self> {
        let mut sound = self.client(memory);
        sound.start().unwrap();
        sound.mount_reader(Box::leak(Box::new(disk.clone()))).unwrap();
        disk.take_count();
        sound
    }

    fn offset(&self, start: *const u8, len: usize) -> usize {
        self.0.cache.borrow().offset(start, len).expect("the bytes are not in the rig's RAM")
    }
}

/// Making trouble.
impl Rig {
    /// The ARM7's CPU does nothing until the client has waited this long. Its channels run on.
    pub fn stall_for(&self, millis: u32) {
        self.0.console.borrow_mut().stalled_millis = millis;
    }

    pub fn stall(&self) {
        self.stall_for(u32::MAX);
    }

    pub fn unstall(&self) {
        self.stall_for(0);
    }

    /// From now on a tick runs between any two steps of the client.
    pub fn interrupt_every_step(&self) {
        self.0.is_interrupting.set(true);
    }

    pub fn set_losing_signals(&self, is_losing: bool) {
        self.0.loses_signals.set(is_losing);
    }

    /// From now on sound data stays in the cache.
    pub fn clean_only_mailboxes(&self) {
        self.0.cleans_only_mailboxes.set(true);
    }

    /// Overwrites the first client's mailbox in RAM, as a game that has its memory back may.
    pub fn fill_mailbox(&self, byte: u8) {
        let board = &mut self.0.console.borrow_mut().board;
        for offset in (0..size_of::<Mailbox>()).step_by(CACHE_LINE) {
            board.line(offset).fill(byte);
        }
    }
}

/// Listening and looking.
impl Rig {
    /// What is heard while `each_frame` is called every three ticks.
    pub fn run(&self, seconds: f64, mut each_frame: impl FnMut()) -> measure::Sound {
        self.0.console.borrow_mut().heard.clear();
        for tick in 0..(seconds / TICK).round() as u32 {
            self.0.console.borrow_mut().tick();
            if tick % TICKS_PER_FRAME == 0 {
                each_frame();
            }
        }
        measure::Sound::new(&self.0.console.borrow().heard, SAMPLE_RATE, 1.0)
    }

    /// What is heard while the game only updates.
    pub fn listen(&self, sound: &mut Sound<Self, impl Reader>, seconds: f64) -> measure::Sound {
        self.run(seconds, || sound.update().unwrap())
    }

    /// What is heard once a change has taken effect.
    pub fn settled(&self, sound: &mut Sound<Self, impl Reader>) -> measure::Sound {
        self.listen(sound, 0.3).part(0.05, 0.3)
    }

    pub fn busy_channels(&self) -> Vec<usize> {
        let board = &self.0.console.borrow().board;
        (0..16).filter(|&channel| board.is_busy(Channel::new(channel))).collect()
    }

    /// Each change to the power since the last call.
    pub fn take_switches(&self) -> Vec<Switch> {
        self.0.console.borrow().board.take_switches()
    }

    /// The volume in SOUNDCNT; `None` if the mixer is disabled.
    pub fn master(&self) -> Option<Volume> {
        self.0.console.borrow().board.master()
    }

    /// How many words a stalled ARM7 has been sent.
    pub fn words_waiting(&self) -> usize {
        self.0.console.borrow().words_waiting()
    }

    /// The first client's mailbox, as RAM has it.
    pub fn mailbox_bytes(&self) -> Vec<u8> {
        let board = &mut self.0.console.borrow_mut().board;
        let lines = (0..size_of::<Mailbox>()).step_by(CACHE_LINE);
        lines.flat_map(|offset| board.line(offset).to_vec()).collect()
    }

    /// Does what the ARM7's own program might.
    pub fn on_arm7<T>(&self, work: impl FnOnce(&mut Driver, &Board) -> T) -> T {
        let Console { driver, board, .. } = &mut *self.0.console.borrow_mut();
        work(driver, board)
    }

    /// Sets the version in the first client's offer.
    pub fn set_client_version(&self, version: u32) {
        let offset = std::mem::offset_of!(Mailbox, requests.version);
        let board = &mut self.0.console.borrow_mut().board;
        self.0.cache.borrow_mut().write_through(offset, version, board);
    }
}

impl Platform for Rig {
    fn address(&self, start: *const u8, len: usize) -> Option<u32> {
        Some(Region::MAIN_RAM.start + self.0.cache.borrow().offset(start, len)? as u32)
    }

    fn clean(&self, start: *const u8, len: usize) {
        let offset = self.offset(start, len);
        let console = &mut *self.0.console.borrow_mut();
        if console.board.is_in_mailbox(offset) || !self.0.cleans_only_mailboxes.get() {
            self.0.cache.borrow_mut().clean(offset, len, &mut console.board);
        }
        if self.0.is_interrupting.get() {
            console.tick();
        }
    }

    unsafe fn invalidate(&self, line: *const u8) {
        let offset = self.offset(line, CACHE_LINE);
        self.0.cache.borrow_mut().invalidate(offset, &mut self.0.console.borrow_mut().board);
    }

    fn send(&self, word: u32) {
        if !self.0.loses_signals.get() {
            self.0.console.borrow_mut().send(word);
        }
    }

    fn pause(&self) {
        self.0.console.borrow_mut().pass_a_millisecond();
    }
}

/// All the events that are waiting.
pub fn drain(sound: &mut Sound<Rig, impl Reader>) -> Vec<Event> {
    std::iter::from_fn(|| sound.next_event()).collect()
}
