//! The song's pace, and its way through the orders.

use crate::import::tracker::effect::FlowEffect;
use crate::import::tracker::module::{Format, Module, Order, Position};

#[derive(Clone, Copy, Default)]
struct PatternLoop {
    start_row: usize,
    /// Times that it has yet to go back; 0 when it is not running.
    left: u8,
}

/// What the present row's commands have asked for.
#[derive(Clone, Copy, Default)]
struct Requests {
    order: Option<usize>,
    row: Option<usize>,
    loop_row: Option<usize>,
    row_delay: Option<u8>,
    frame_delay: usize,
    tempo_slide: i32,
    late_tempo: Option<u8>,
}

/// All that decides which rows follow. When it comes round again, the song has looped.
#[derive(PartialEq, Eq, Hash)]
pub struct Landmark {
    position: Position,
    loops_left: Vec<u8>,
}

pub struct Flow<'a> {
    module: &'a Module,
    position: Position,
    /// The order that follows the last.
    restart: usize,
    speed: u8,
    bpm: u8,
    loops: Vec<PatternLoop>,
    /// XM: after a pattern loop, the next pattern starts on that loop's row.
    next_first_row: usize,
    requests: Requests,
}

impl<'a> Flow<'a> {
    /// Starts at `order`. It and `restart` must hold patterns.
    pub fn new(module: &'a Module, order: usize, restart: usize) -> Self {
        Self {
            module,
            position: Position { order, row: 0 },
            restart,
            speed: module.speed,
            bpm: module.bpm,
            loops: vec![PatternLoop::default(); module.channels.len()],
            next_first_row: 0,
            requests: Requests::default(),
        }
    }

    pub fn position(&self) -> Position {
        self.position
    }

    pub fn bpm(&self) -> u8 {
        self.bpm
    }

    /// The row's frames, not counting its repeats.
    pub fn row_frames(&self) -> usize {
        usize::from(self.speed) + self.requests.frame_delay
    }

    pub fn row_repeats(&self) -> u8 {
        self.requests.row_delay.unwrap_or(0)
    }

    pub fn landmark(&self) -> Landmark {
        let loops_left = self.loops.iter().map(|looped| looped.left).collect();
        Landmark { position: self.position, loops_left }
    }

    /// Takes a command from the present row.
    pub fn apply(&mut self, effect: FlowEffect, channel: usize) {
        let format = self.module.format;
        let is_screamtracker_kin = matches!(format, Format::S3m | Format::It);
        let requests = &mut self.requests;
        // Scream Tracker has one pattern loop for all its channels.
        let looped = &mut self.loops[if format == Format::S3m { 0 } else { channel }];
        match effect {
            FlowEffect::Speed(speed) => self.speed = speed,
            // ProTracker's timer has already started on the row's first frame.
            FlowEffect::Tempo(bpm) if self.module.is_protracker() => {
                requests.late_tempo = Some(bpm)
            }
            FlowEffect::Tempo(bpm) => self.bpm = bpm,
            FlowEffect::TempoSlide(amount) => requests.tempo_slide += amount,
            FlowEffect::Jump { order } => {
                requests.order = Some(order);
                if !is_screamtracker_kin {
                    requests.row = None;
                }
            }
            FlowEffect::Break { row } => requests.row = Some(row),
            FlowEffect::LoopStart => looped.start_row = self.position.row,
            FlowEffect::LoopBack { times } => {
                looped.left = looped.left.checked_sub(1).unwrap_or(times);
                if looped.left > 0 {
                    requests.loop_row = Some(looped.start_row);
                } else if is_screamtracker_kin {
                    looped.start_row = self.position.row + 1;
                }
            }
            FlowEffect::RowDelay { .. } if is_screamtracker_kin && requests.row_delay.is_some() => {
            }
            FlowEffect::RowDelay { rows } => requests.row_delay = Some(rows),
            FlowEffect::FrameDelay { frames } => requests.frame_delay += usize::from(frames),
        }
    }

    /// For each frame of a row but its first.
    pub fn update_tempo(&mut self) {
        self.bpm = self.requests.late_tempo.take().unwrap_or(self.bpm);
        self.bpm = (i32::from(self.bpm) + self.requests.tempo_slide).clamp(32, 255) as u8;
    }

    pub fn next_row(&mut self) {
        let Requests { order, row, loop_row, row_delay, late_tempo, .. } =
            std::mem::take(&mut self.requests);
        self.bpm = late_tempo.unwrap_or(self.bpm);
        let format = self.module.format;
        let jumps = order.is_some() || row.is_some();
        let loop_wins = !jumps || format == Format::It && order.is_none();
        let row_count = self.module.pattern_at(self.position.order).row_count();
        let next_row = match loop_row.filter(|_| loop_wins) {
            Some(loop_row) if format == Format::Xm => {
                self.next_first_row = loop_row;
                loop_row
            }
            Some(loop_row) => loop_row,
            None if jumps => {
                // In ProTracker a row delay uses up the row that a break leads to.
                let skips_row = self.module.is_protracker() && row_delay > Some(0);
                let row = row.unwrap_or(0) + usize::from(skips_row);
                return self.enter(order.unwrap_or(self.position.order + 1), row);
            }
            None => self.position.row + 1,
        };
        if next_row < row_count {
            self.position.row = next_row;
        } else {
            self.enter(self.position.order + 1, self.next_first_row);
        }
    }

    fn enter(&mut self, order: usize, row: usize) {
        let order = next_pattern(self.module, order).unwrap_or(self.restart);
        let row = if row < self.module.pattern_at(order).row_count() { row } else { 0 };
        self.position = Position { order, row };
        self.next_first_row = 0;
        if self.module.format == Format::S3m {
            self.loops.fill(PatternLoop::default());
        }
    }
}

/// The first order from `order` on that holds a pattern, unless the song ends before it.
pub fn next_pattern(module: &Module, order: usize) -> Option<usize> {
    let mut onward = module.orders.iter().enumerate().skip(order);
    match onward.find(|(_, entry)| **entry != Order::Skip)? {
        (order, Order::Pattern(_)) => Some(order),
        _ => None,
    }
}
