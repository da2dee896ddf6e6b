//! Reads the text of patterns, which `Song::new` describes.

use super::parts::Kind;

pub const OFF: u8 = 255;
pub const CUT: u8 = 254;
const FADE: u8 = 246;

#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub note: Option<u8>,
    pub instrument: u8,
    pub volume: Option<u8>,
    pub command: u8,
    pub parameter: u8,
}

/// Rows of cells.
pub type Pattern = Vec<Vec<Cell>>;

pub fn parse_pattern(kind: Kind, text: &str) -> Pattern {
    let row = |row: &str| row.split('|').map(|cell| parse_cell(kind, cell)).collect();
    text.trim().split(['/', '\n']).map(row).collect()
}

pub fn parse_cell(kind: Kind, text: &str) -> Cell {
    let hexadecimal = |digits| u8::from_str_radix(digits, 16).expect(text);
    let mut cell = Cell::default();
    for word in text.split_whitespace() {
        let (first, rest) = word.split_at(1);
        match first {
            "." => {}
            "=" => cell.note = Some(OFF),
            "^" => cell.note = Some(CUT),
            "~" => cell.note = Some(FADE),
            "i" => cell.instrument = rest.parse().expect(text),
            "v" => {
                let base = if kind == Kind::Xm { 0x10 } else { 0 };
                cell.volume = Some(base + rest.parse::<u8>().expect(text));
            }
            "w" => cell.volume = Some(hexadecimal(rest)),
            _ if rest.starts_with(['-', '#']) => {
                let natural = "C D EF G A B".find(first).expect(text) as u8;
                let octave: u8 = rest[1..].parse().expect(text);
                cell.note = Some(12 * octave + natural + u8::from(rest.starts_with('#')));
            }
            _ => {
                let digit = u8::from_str_radix(first, 36).expect(text);
                cell.command = if matches!(kind, Kind::Mod | Kind::Xm) { digit } else { digit - 9 };
                cell.parameter = hexadecimal(rest);
            }
        }
    }
    cell
}
