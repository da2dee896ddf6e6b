//! Ways into the middle of a song.
//!
//! The driver reaches an order by running every command before it in silence, a few hundred in a
//! tick. In a long song that would be heard as a gap, so it can also start at some orders on the way.

use super::arrangement::Arrangement;
use super::command::{Command, Settings};

/// The most commands, of all tracks, between one entry point and the next.
const COMMANDS_BETWEEN: usize = 20_000;

/// How one track joins its first pass part-way.
pub struct Ramp {
    /// Sets what the commands that were skipped would have set, and waits for the next.
    pub commands: Vec<Command>,
    /// The place in the pass at which to go on.
    pub index: usize,
}

/// Walks along a track's first pass.
struct Reader<'a> {
    commands: &'a [Command],
    index: usize,
    frame: usize,
    settings: Settings,
    /// The conductor's position, which later commands only add to.
    row: Option<i16>,
}

impl Reader<'_> {
    fn advance_to(&mut self, frame: usize) {
        while let Some(&command) = self.commands.get(self.index).filter(|_| self.frame < frame) {
            match command {
                Command::Wait { frames } => self.frame += frames as usize,
                Command::Row(value) => self.row = Some(value),
                Command::RowsOn(amount) => self.row = self.row.map(|row| row.wrapping_add(amount)),
                _ => self.settings.follow(command),
            }
            self.index += 1;
        }
        // The ramp gives the row outright, in place of the step to it.
        if let Some(&Command::RowsOn(amount)) = self.commands.get(self.index) {
            self.row = self.row.map(|row| row.wrapping_add(amount));
            self.index += 1;
        }
    }

    fn ramp(&self, frame: usize) -> Ramp {
        let mut commands: Vec<_> = self.settings.commands_from(Settings::FIRST).collect();
        commands.extend(self.row.map(Command::Row));
        if self.frame > frame {
            commands.push(Command::Wait { frames: (self.frame - frame) as u32 });
        }
        Ramp { commands, index: self.index }
    }
}

/// For each entry point after the start, in order, a ramp for each track.
pub fn entry_points(arrangement: &Arrangement) -> Vec<Vec<Ramp>> {
    let reader =
        |commands| Reader { commands, index: 0, frame: 0, settings: Settings::FIRST, row: None };
    let mut readers: Vec<_> = arrangement.tracks.iter().map(|passes| reader(&passes[0])).collect();
    let mut entries = Vec::new();
    let mut commands_at_entry = 0;
    for &frame in &arrangement.order_frames {
        for reader in &mut readers {
            reader.advance_to(frame);
        }
        let commands: usize = readers.iter().map(|reader| reader.index).sum();
        if commands - commands_at_entry > COMMANDS_BETWEEN {
            entries.push(readers.iter().map(|reader| reader.ramp(frame)).collect());
            commands_at_entry = commands;
        }
    }
    entries
}
