//! How a tracker module shows itself in a sequence.
//!
//! A module is an ordinary sequence that gives four of its variables a meaning, so it needs nothing
//! of the ARM7 and survives being edited as text. Version 1 starts like this:
//!
//! ```text
//!     alloctrack ...
//!     setvar 13, 0x4D01
//!     cmp_eq 12, 1        ; once for each entry point but the first
//!     jump_if Entry1
//!     jump Entry0
//! ```
//!
//! Track 0 keeps the position in its variable with `setvar` and `addvar`, and ends each pass of the
//! song with a jump backwards. So there is no table of orders: [`locate`] reads that track.

use super::sequence::{STACK_DEPTH, op};
use crate::Steps;

/// The game sets it before a rewind, to choose an entry point.
pub const ENTRY_VARIABLE: u8 = 12;
/// Holds [`MARK`].
pub const MARK_VARIABLE: u8 = 13;
/// Holds the order in its high byte and the row in its low one.
pub const POSITION_VARIABLE: u8 = 14;
/// If it holds [`ONCE`] at the end of a pass, the song ends there.
pub const ONCE_VARIABLE: u8 = 15;
/// `M`, and the version.
pub const MARK: i16 = 0x4D01;
/// The value of [`ONCE_VARIABLE`] that ends the song. Any other loops it.
pub const ONCE: i16 = 1;

/// Commands that one search may read, so that damaged data cannot hold the game up for good.
const SEARCH_BUDGET: u32 = 1 << 21;

/// A row of a module.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModulePosition {
    /// The place in the order list, from 0.
    pub order: u8,
    /// The row of that order's pattern, from 0.
    pub row: u8,
}

impl ModulePosition {
    /// The first row of an order.
    pub const fn start_of(order: u8) -> Self {
        Self { order, row: 0 }
    }

    /// From the value of [`POSITION_VARIABLE`].
    pub const fn from_variable(value: i16) -> Self {
        let [order, row] = value.to_be_bytes();
        Self { order, row }
    }
}

/// The way to a row: set [`ENTRY_VARIABLE`], rewind, and seek.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Route {
    /// The value for the variable.
    pub entry: i16,
    /// How far to seek.
    pub steps: Steps,
}

/// Whether a sequence's commands open as a module of this version does.
pub fn is_module(commands: &[u8]) -> bool {
    let [low, high] = MARK.to_le_bytes();
    let after_tracks = commands.strip_prefix(&[op::ALLOC_TRACK]).and_then(|rest| rest.get(2..));
    after_tracks.unwrap_or(commands).starts_with(&[op::SET_VAR, MARK_VARIABLE, low, high])
}

/// Finds where a module first plays a row. `None` if it never does, or if `commands` are no module.
pub fn locate(commands: &[u8], wanted: ModulePosition) -> Option<Route> {
    if !is_module(commands) {
        return None;
    }
    let mut budget = SEARCH_BUDGET;
    for entry in 0..i16::MAX {
        // Each stretch is read once, from the entry point that is nearest to it.
        let next_start = Conductor::new(commands, entry + 1).next_row(&mut budget);
        let mut conductor = Conductor::new(commands, entry);
        let mut position = Some(conductor.next_row(&mut budget)?);
        while let Some(reached) = position {
            if reached == wanted {
                return Some(Route { entry, steps: Steps(conductor.steps) });
            }
            position = conductor.next_row(&mut budget).filter(|&row| Some(row) != next_start);
        }
    }
    None
}

/// A call or a loop that is under way.
#[derive(Clone, Copy, Default)]
struct StackEntry {
    address: usize,
    passes_left: u8,
}

/// Follows track 0 through its first pass.
struct Conductor<'a> {
    commands: &'a [u8],
    address: usize,
    stack: [StackEntry; STACK_DEPTH],
    depth: usize,
    steps: u32,
    entry: i16,
    has_found_entry: bool,
    condition: bool,
    position: i16,
}

impl<'a> Conductor<'a> {
    fn new(commands: &'a [u8], entry: i16) -> Self {
        Self {
            commands,
            address: 0,
            stack: Default::default(),
            depth: 0,
            steps: 0,
            entry,
            has_found_entry: entry == 0,
            condition: false,
            position: 0,
        }
    }

    fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        let bytes = *self.commands.get(self.address..)?.first_chunk()?;
        self.address += N;
        Some(bytes)
    }

    fn target(&mut self) -> Option<usize> {
        let [low, middle, high] = self.bytes()?;
        Some(u32::from_le_bytes([low, middle, high, 0]) as usize)
    }

    fn variable_length(&mut self) -> Option<u32> {
        let mut number = 0;
        for _ in 0..4 {
            let [byte] = self.bytes()?;
            number = number << 7 | u32::from(byte & 0x7F);
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    /// Runs up to the next change of position. `None` at the pass's end, and at any command that
    /// would make the time uncertain.
    fn next_row(&mut self, budget: &mut u32) -> Option<ModulePosition> {
        loop {
            *budget = budget.checked_sub(1)?;
            match self.bytes()? {
                [code @ op::SET_VAR..=op::CMP_NE] => {
                    if self.arithmetic(code)? {
                        let position = ModulePosition::from_variable(self.position);
                        return self.has_found_entry.then_some(position);
                    }
                }
                [code] => self.pass_over(code)?,
            }
        }
    }

    /// Carries out a command on a variable, and says whether it changed the position.
    fn arithmetic(&mut self, code: u8) -> Option<bool> {
        let [variable, low, high] = self.bytes()?;
        let value = i16::from_le_bytes([low, high]);
        match (code, variable) {
            (op::SET_VAR, POSITION_VARIABLE) => self.position = value,
            (op::ADD_VAR, POSITION_VARIABLE) => self.position = self.position.wrapping_add(value),
            (op::CMP_EQ.., _) => {
                self.condition = variable == ENTRY_VARIABLE && value == self.entry;
                self.has_found_entry |= self.condition;
            }
            _ => {}
        }
        Some(variable == POSITION_VARIABLE && code < op::CMP_EQ)
    }

    fn push(&mut self, passes_left: u8) -> Option<()> {
        *self.stack.get_mut(self.depth)? = StackEntry { address: self.address, passes_left };
        self.depth += 1;
        Some(())
    }

    fn pop(&mut self) -> Option<StackEntry> {
        self.depth = self.depth.checked_sub(1)?;
        self.stack.get(self.depth).copied()
    }

    fn pass_over(&mut self, code: u8) -> Option<()> {
        match code {
            ..op::WAIT => {
                self.address += 1;
                self.variable_length()?;
            }
            op::WAIT => self.steps = self.steps.checked_add(self.variable_length()?)?,
            op::PROGRAM => _ = self.variable_length()?,
            op::IF => {
                let is_jump = self.bytes()? == [op::JUMP];
                let target = self.target().filter(|_| is_jump)?;
                if self.condition {
                    self.address = target;
                }
            }
            op::JUMP => self.address = self.target().filter(|&target| target >= self.address)?,
            op::CALL => {
                let target = self.target()?;
                self.push(0)?;
                self.address = target;
            }
            op::RETURN => self.address = self.pop()?.address,
            op::LOOP_START => {
                let [passes] = self.bytes()?;
                self.push(passes.checked_sub(1)?)?;
            }
            op::LOOP_END => {
                let StackEntry { address, passes_left } = self.pop()?;
                if passes_left > 0 {
                    self.address = address;
                    self.push(passes_left - 1)?;
                }
            }
            op::PAN..=op::MUTE => self.address += 1,
            op::MOD_DELAY..=op::SWEEP_PITCH | op::ALLOC_TRACK => self.address += 2,
            op::OPEN_TRACK => self.address += 4,
            _ => return None,
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Order 0 has three rows of 12 steps. Order 5, behind entry point 1, has one.
    #[rustfmt::skip]
    const SONG: [u8; 48] = [
        op::SET_VAR, 13, 0x01, 0x4D,
        op::CMP_EQ, 12, 1, 0,
        op::IF, op::JUMP, 27, 0, 0,
        op::SET_VAR, 14, 0, 0, op::WAIT, 12, op::CALL, 38, 0, 0, op::JUMP, 13, 0, 0,
        op::SET_VAR, 14, 0, 5, 60, 127, 0, op::JUMP, 27, 0, 0,
        op::LOOP_START, 2, op::ADD_VAR, 14, 1, 0, op::WAIT, 12, op::LOOP_END, op::RETURN,
    ];

    fn route(commands: &[u8], order: u8, row: u8) -> Option<(i16, u32)> {
        locate(commands, ModulePosition { order, row }).map(|route| (route.entry, route.steps.0))
    }

    #[test]
    fn rows_are_found_through_calls_and_entry_points() {
        assert_eq!(route(&SONG, 0, 0), Some((0, 0)));
        assert_eq!(route(&SONG, 0, 1), Some((0, 12)));
        assert_eq!(route(&SONG, 5, 0), Some((1, 0)));
        assert_eq!(route(&SONG, 0, 2), Some((0, 24)));
        assert_eq!(route(&SONG, 0, 3), None);
    }

    #[test]
    fn another_version_or_a_damaged_song_has_no_rows_past_the_damage() {
        let mut later = SONG;
        later[2] = 2;
        assert_eq!(route(&later, 0, 0), None);
        for len in 0..44 {
            assert_eq!(route(&SONG[..len], 0, 1), None);
        }
    }
}
