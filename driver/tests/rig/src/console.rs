//! The ARM7 with its timer and its end of the FIFO.

use crate::board::Board;
use septet::arm7::{Driver, PowerPolicy};

/// Roughly; the client's waits are that much longer here.
const MILLIS_PER_TICK: u32 = 5;

pub struct Console {
    pub driver: Box<Driver>,
    pub board: Board,
    pub heard: Vec<[i16; 2]>,
    /// The ARM7 does nothing for this many more of the client's pauses.
    pub stalled_millis: u32,
    /// Words that came while it was stalled.
    fifo: Vec<u32>,
    ticks: usize,
    millis: u32,
}

impl Console {
    pub fn new(policy: PowerPolicy) -> Self {
        Self {
            driver: Box::new(Driver::new(policy)),
            board: Board::new(),
            heard: Vec::new(),
            stalled_millis: 0,
            fifo: Vec::new(),
            ticks: 0,
            millis: 0,
        }
    }

    pub fn send(&mut self, word: u32) {
        assert!(word < 1 << 24, "the word does not fit every SDK's messages");
        self.fifo.push(word);
        self.serve_fifo();
    }

    pub fn words_waiting(&self) -> usize {
        self.fifo.len()
    }

    fn serve_fifo(&mut self) {
        if self.stalled_millis == 0 {
            for word in self.fifo.drain(..) {
                self.driver.receive(word, &self.board);
            }
        }
    }

    pub fn tick(&mut self) {
        self.serve_fifo();
        if self.stalled_millis == 0 {
            self.driver.tick(&self.board);
            self.driver.report_load(0, &self.board);
        }
        self.ticks += 1;
        // A tick is 170.5 of the mixer's frames.
        self.board.mix(170 + self.ticks % 2, &mut self.heard);
    }

    pub fn pass_a_millisecond(&mut self) {
        self.millis += 1;
        self.stalled_millis = self.stalled_millis.saturating_sub(1);
        if self.millis.is_multiple_of(MILLIS_PER_TICK) {
            self.tick();
        }
    }
}
