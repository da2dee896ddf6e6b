//! What the player does during a run, and when.

use anyhow::{Result, bail};
use std::fmt;
use std::ops::Range;
use std::str::FromStr;

pub const FRAMES_A_SECOND: f64 = 59.8261;
/// Long enough for both CPUs to see it.
const PRESS_FRAMES: u32 = 3;

pub fn frame_at(seconds: f64) -> u32 {
    (seconds * FRAMES_A_SECOND).round() as u32
}

/// By libretro's numbers.
#[derive(Clone, Copy)]
pub enum Button {
    B = 0,
    Y = 1,
    Select = 2,
    Start = 3,
    Up = 4,
    Down = 5,
    Left = 6,
    Right = 7,
    A = 8,
    X = 9,
    L = 10,
    R = 11,
}

/// A button that is down for some frames. A runner gets it as `FIRST:LAST:BUTTON`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hold {
    pub frames: Range<u32>,
    pub button: u32,
}

impl Hold {
    fn press(frame: u32, button: u32) -> Self {
        Self { frames: frame..frame + PRESS_FRAMES, button }
    }
}

impl fmt::Display for Hold {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.frames.start, self.frames.end - 1, self.button)
    }
}

impl FromStr for Hold {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers = text.split(':').map(str::parse).collect::<Result<Vec<u32>, _>>()?;
        let [first, last, button] = numbers[..] else { bail!("`{text}` is not FIRST:LAST:BUTTON") };
        Ok(Self { frames: first..last + 1, button })
    }
}

/// Presses of buttons and spells with the lid shut. Times are in seconds.
#[derive(Clone, Default)]
pub struct Controls {
    presses: Vec<Hold>,
    lid_shut: Vec<Range<u32>>,
}

impl Controls {
    pub fn press(mut self, seconds: f64, button: Button) -> Self {
        self.presses.push(Hold::press(frame_at(seconds), button as u32));
        self
    }

    /// DeSmuME moves the lid at most once in half a second. Only melonDS sleeps as a console does.
    pub fn shut_lid(mut self, seconds: Range<f64>) -> Self {
        self.lid_shut.push(frame_at(seconds.start)..frame_at(seconds.end));
        self
    }

    /// There, each press of L2 moves the lid.
    pub(super) fn for_desmume(&self) -> Vec<Hold> {
        const L2: u32 = 12;
        let moves = self.lid_shut.iter().flat_map(|shut| [shut.start, shut.end]);
        let lid = moves.map(|frame| Hold::press(frame, L2));
        self.presses.iter().cloned().chain(lid).collect()
    }

    /// There, the lid is shut while L3 is down.
    pub(super) fn for_melonds(&self) -> Vec<Hold> {
        const L3: u32 = 14;
        let lid = self.lid_shut.iter().map(|shut| Hold { frames: shut.clone(), button: L3 });
        self.presses.iter().cloned().chain(lid).collect()
    }
}
