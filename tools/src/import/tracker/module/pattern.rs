//! Rows of notes and commands.

/// What a cell's note column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Note {
    On(u8),
    /// Lifts the key.
    Off,
    Cut,
    Fade,
}

/// One channel of one row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    pub note: Option<Note>,
    /// Counts from 1; 0 is none.
    pub instrument: u8,
    /// The volume column, in the format's own code.
    pub volume: Option<u8>,
    /// The effect, in the format's own code.
    pub command: u8,
    pub parameter: u8,
}

/// A grid of cells. Each row is only as wide as its last cell needs.
#[derive(Clone, Debug)]
pub struct Pattern {
    row_count: usize,
    rows: Vec<Vec<Cell>>,
}

impl Pattern {
    /// What trackers play for a pattern that was never written.
    pub const EMPTY: Self = Self::new(64);

    /// A pattern of empty rows, at least one.
    pub const fn new(row_count: usize) -> Self {
        Self { row_count: if row_count == 0 { 1 } else { row_count }, rows: Vec::new() }
    }

    pub fn row_count(&self) -> usize {
        self.row_count
    }

    pub fn cell(&self, row: usize, channel: usize) -> Cell {
        self.rows.get(row).and_then(|cells| cells.get(channel)).copied().unwrap_or_default()
    }

    pub fn set(&mut self, row: usize, channel: usize, cell: Cell) {
        if self.rows.len() <= row {
            self.rows.resize(row + 1, Vec::new());
        }
        let cells = &mut self.rows[row];
        if cells.len() <= channel {
            cells.resize(channel + 1, Cell::default());
        }
        cells[channel] = cell;
    }

    /// The channels up to the last that holds anything.
    pub fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.rows.iter().flatten()
    }
}
