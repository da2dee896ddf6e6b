//! Text on the top screen, for the examples: 24 rows of 32 letters.

#![no_std]

use core::fmt::{Arguments, Write};
use font8x8::legacy::BASIC_LEGACY;
use septet_rt::{Colour, HEIGHT, WIDTH, fill, show_screen};

/// The background.
pub const PAPER: Colour = Colour::new(2, 3, 7);
/// Plain text.
pub const INK: Colour = Colour::new(26, 27, 29);
/// What stands out.
pub const ACCENT: Colour = Colour::new(10, 29, 19);

/// Clears the screen, and shows a title with some lines under it.
pub fn open(title: &str, lines: &[&str]) {
    show_screen();
    fill(0..WIDTH, 0..HEIGHT, PAPER);
    print(0, ACCENT, format_args!("{title}"));
    lines.iter().enumerate().for_each(|(row, line)| print(row + 2, INK, format_args!("{line}")));
}

/// Replaces a row with as much of `text` as fits.
pub fn print(row: usize, colour: Colour, text: Arguments) {
    struct Clipped(heapless::Vec<u8, 32>);
    impl Write for Clipped {
        fn write_str(&mut self, text: &str) -> core::fmt::Result {
            text.bytes().for_each(|byte| _ = self.0.push(byte));
            Ok(())
        }
    }
    let mut line = Clipped(heapless::Vec::new());
    _ = line.write_fmt(text);
    fill(0..WIDTH, 8 * row..8 * row + 8, PAPER);
    for (column, &letter) in line.0.iter().enumerate() {
        for (y, bits) in
            (8 * row..).zip(BASIC_LEGACY[usize::from(if letter < 128 { letter } else { b'?' })])
        {
            (0..8)
                .filter(|bit| bits >> bit & 1 != 0)
                .map(|bit| 8 * column + bit)
                .for_each(|x| fill(x..x + 1, y..y + 1, colour));
        }
    }
}
