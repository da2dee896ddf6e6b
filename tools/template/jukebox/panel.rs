//! Text on the top screen, for the jukebox and the examples: 24 rows of 32 letters.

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

/// The side of a letter, in pixels.
const LETTER: usize = 8;

/// Clears the screen, and shows a title with some lines under it.
pub fn open(title: &str, lines: &[&str]) {
    show_screen();
    fill(0..WIDTH, 0..HEIGHT, PAPER);
    print(0, ACCENT, format_args!("{title}"));
    for (row, line) in (2..).zip(lines) {
        print(row, INK, format_args!("{line}"));
    }
}

/// Replaces a row with as much of `text` as fits.
pub fn print(row: usize, colour: Colour, text: Arguments) {
    let top = LETTER * row;
    fill(0..WIDTH, top..top + LETTER, PAPER);
    _ = Pen { left: 0, top, colour }.write_fmt(text);
}

/// Where the next letter goes.
struct Pen {
    left: usize,
    top: usize,
    colour: Colour,
}

impl Pen {
    fn draw(&self, glyph: [u8; LETTER]) {
        for (y, bits) in (self.top..).zip(glyph) {
            for column in (0..LETTER).filter(|column| bits >> column & 1 != 0) {
                let x = self.left + column;
                fill(x..x + 1, y..y + 1, self.colour);
            }
        }
    }
}

impl Write for Pen {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        let room = (WIDTH - self.left) / LETTER;
        for letter in text.bytes().take(room) {
            let letter = if letter.is_ascii() { letter } else { b'?' };
            self.draw(BASIC_LEGACY[usize::from(letter)]);
            self.left += LETTER;
        }
        Ok(())
    }
}
