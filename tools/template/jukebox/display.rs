//! The list of tracks, the ARM7's load, and a meter for each channel.

use crate::payload::Track;
use panel::{ACCENT, INK, PAPER, print};
use septet::{Error, Meters, TICK_CYCLES};
use septet_rt::{Colour, fill};

/// Tracks on a page.
pub const ROWS: usize = 12;
const FIRST_ROW: usize = 2;
const STATE_ROW: usize = 15;
const HELP_ROW: usize = 23;
/// The load is a mean over this many frames, so that it can be read.
const LOAD_FRAMES: u32 = 16;

pub struct Display {
    cursor: Option<usize>,
    frames: u32,
    cycles: u32,
}

impl Display {
    pub fn open() -> Self {
        panel::open("Septet jukebox", &[]);
        print(HELP_ROW, INK, format_args!("A play   START pause   B stop"));
        Self { cursor: None, frames: 0, cycles: 0 }
    }

    pub fn show_list(&mut self, tracks: &[Track], cursor: usize) {
        if self.cursor == Some(cursor) {
            return;
        }
        self.cursor = Some(cursor);
        let page_start = cursor / ROWS * ROWS;
        for (row, index) in (FIRST_ROW..FIRST_ROW + ROWS).zip(page_start..) {
            let Some(Track { number, name, .. }) = tracks.get(index) else {
                print(row, INK, format_args!(""));
                continue;
            };
            let (mark, colour) = if index == cursor { ('>', ACCENT) } else { (' ', INK) };
            print(row, colour, format_args!("{mark}{number:4} {}", name.escape_ascii()));
        }
    }

    /// To be called once a frame.
    pub fn show_state(&mut self, meters: &Meters, state: Result<&str, Error>) {
        draw_meters(meters);
        self.frames += 1;
        self.cycles += meters.tick_cycles;
        if self.frames < LOAD_FRAMES {
            return;
        }
        let thousandths = self.cycles / self.frames * 1000 / TICK_CYCLES;
        let percent = format_args!("{:2}.{}%", thousandths / 10, thousandths % 10);
        match state {
            Ok(state) => print(STATE_ROW, ACCENT, format_args!("{state:<16}ARM7 load {percent}")),
            Err(error) => print(STATE_ROW, ACCENT, format_args!("{error}")),
        }
        self.frames = 0;
        self.cycles = 0;
    }
}

fn draw_meters(meters: &Meters) {
    const TOP: usize = 132;
    const BOTTOM: usize = 180;
    const PITCH: usize = 16;
    const IDLE: Colour = Colour::new(10, 11, 15);
    for (channel, loudness) in meters.loudness.into_iter().enumerate() {
        let (height, colour) = match loudness {
            // Two pixels for each doubling of power, which is 3 dB.
            Some(loudness) => (2 + 2 * (u32::from(loudness) + 1).pow(2).ilog2() as usize, ACCENT),
            None => (1, IDLE),
        };
        let columns = PITCH * channel + 2..PITCH * (channel + 1) - 2;
        fill(columns.clone(), TOP..BOTTOM - height, PAPER);
        fill(columns, BOTTOM - height..BOTTOM, colour);
    }
}
