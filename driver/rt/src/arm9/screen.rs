//! The top screen as a plain frame buffer.

use crate::registers::{Register, registers};
use core::ops::Range;
use voladdress::{Safe, VolBlock};

/// Pixels across.
pub const WIDTH: usize = 256;
/// Pixels down.
pub const HEIGHT: usize = 192;

registers! {
    DISPCNT: Register<u32> = 0x0400_0000;
    MASTER_BRIGHT: Register<u16> = 0x0400_006C;
    VRAMCNT_A: Register<u8> = 0x0400_0240;
    POWCNT1: Register<u16> = 0x0400_0304;
    PIXELS: VolBlock<Colour, Safe, Safe, { WIDTH * HEIGHT }> = 0x0680_0000;
}

/// Five bits each of red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Colour(u16);

impl Colour {
    /// Each part is 0 to 31.
    pub const fn new(red: u16, green: u16, blue: u16) -> Self {
        const PART: u16 = 0b1_1111;
        Self((red & PART) | (green & PART) << 5 | (blue & PART) << 10)
    }
}

/// Switches the top screen to the frame buffer.
pub fn show_screen() {
    const SCREENS_AND_ENGINE_A_ON_TOP: u16 = 0x8003;
    const BANK_ON: u8 = 0x80;
    const SHOW_BANK_A: u32 = 2 << 16;
    POWCNT1.write(SCREENS_AND_ENGINE_A_ON_TOP);
    VRAMCNT_A.write(BANK_ON);
    MASTER_BRIGHT.write(0);
    DISPCNT.write(SHOW_BANK_A);
}

/// Paints the part of a rectangle that is on the screen.
///
/// ```no_run
/// use septet_rt::{Colour, HEIGHT, WIDTH, fill, show_screen};
///
/// show_screen();
/// fill(0..WIDTH, 0..HEIGHT, Colour::new(0, 0, 31));
/// ```
pub fn fill(columns: Range<usize>, rows: Range<usize>, colour: Colour) {
    for row in rows.start..rows.end.min(HEIGHT) {
        for column in columns.start..columns.end.min(WIDTH) {
            PIXELS.index(row * WIDTH + column).write(colour);
        }
    }
}
