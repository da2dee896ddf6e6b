//! Turns what happens on a track into its commands, pass by pass.

use super::command::{Command, Setting, Settings};
use super::course::{Course, Onset};
use super::note::Note;
use crate::import::tracker::play::Frame;
use std::ops::Range;

#[derive(Clone, Copy)]
struct Event {
    frame: usize,
    command: Command,
}

/// A note that the track's settings follow.
struct HeldNote {
    frames: Range<usize>,
    runs_out: bool,
    program: i16,
    onset: Onset,
}

#[derive(Default)]
pub struct Track {
    /// A setting may be given the value that it already has.
    events: Vec<Event>,
    held_notes: Vec<HeldNote>,
}

impl Track {
    pub fn is_empty(&self) -> bool {
        self.events.is_empty()
    }

    pub fn event_count(&self) -> usize {
        self.events.len()
    }

    fn push(&mut self, frame: usize, command: Command) {
        self.events.push(Event { frame, command });
    }

    /// Makes this the track that keeps the tempo, sends the cues and counts the rows.
    pub fn conduct(&mut self, frames: &[Frame], passes: &[Range<usize>]) {
        for pass in passes {
            let mut last_row = None;
            for number in pass.clone() {
                let Frame { bpm, position, starts_row, ref cues } = frames[number];
                if starts_row {
                    let value = i16::from_be_bytes([position.order as u8, position.row as u8]);
                    let step = |last| Command::RowsOn(value.wrapping_sub(last));
                    self.push(number, last_row.map_or(Command::Row(value), step));
                    last_row = Some(value);
                }
                if number == 0 || bpm != frames[number - 1].bpm {
                    self.push(number, Command::Set(Setting::Tempo, bpm.into()));
                }
                for &cue in cues {
                    self.push(number, Command::Cue(cue));
                }
            }
        }
    }

    /// Adds a note that has the track to itself. It must start no earlier than the last one ends.
    pub fn add_note(&mut self, note: &Note, course: &Course, program: i16) {
        let Range { start, end } = note.frames();
        // The console may be a little later than the tracker in coming to a wave's end.
        let may_ring = |last: &HeldNote| last.runs_out && last.frames.end == start;
        if self.held_notes.last().is_some_and(may_ring) {
            self.push(start, Command::Cut);
        }
        self.push(start, Command::Set(Setting::Program, program));
        if let Some(range) = course.bend_range {
            self.push(start, Command::Set(Setting::BendRange, range));
        }
        for curve in course.curves() {
            self.push(start, Command::Set(curve.setting, curve.values[0]));
        }
        let onset = course.onset;
        self.push(start, Command::Note { key: onset.key, velocity: onset.velocity, frames: 0 });
        for index in 1..note.moments.len() {
            for curve in
                course.curves().filter(|curve| curve.values[index] != curve.values[index - 1])
            {
                self.push(start + index, Command::Set(curve.setting, curve.values[index]));
            }
        }
        if !note.runs_out {
            self.push(end, Command::Cut);
        }
        self.held_notes.push(HeldNote {
            frames: start..end,
            runs_out: note.runs_out,
            program,
            onset,
        });
    }

    /// Adds a note that ends by its own length, and needs nothing more of the track.
    pub fn add_overflow_note(&mut self, note: &Note, onset: Onset, program: i16) {
        let frames = note.moments.len() as u32;
        self.push(note.first_frame, Command::Set(Setting::Program, program));
        self.push(
            note.first_frame,
            Command::Note { key: onset.key, velocity: onset.velocity, frames },
        );
    }

    /// The note that sounds, or has yet to be cut, as `frame` begins.
    fn held_before(&self, frame: usize) -> Option<(i16, Onset)> {
        let started = self.held_notes.partition_point(|note| note.frames.start < frame);
        let note = self.held_notes[..started].last()?;
        (note.frames.end >= frame).then_some((note.program, note.onset))
    }

    /// Whether a note crosses the end of a pass that does not start with its like, and so cannot
    /// be followed when that pass repeats.
    fn strands_a_note(&self, pass: &Range<usize>) -> bool {
        let crossing = self.held_before(pass.end);
        crossing.is_some() && crossing != self.held_before(pass.start)
    }

    /// Whether such a note would have gone on.
    pub fn cuts_a_note_short(&self, pass: &Range<usize>) -> bool {
        self.strands_a_note(pass)
            && self.held_notes.last().is_some_and(|note| note.frames.end > pass.end)
    }

    /// The commands of each pass. The last is right after the one before it, and after itself.
    pub fn into_passes(mut self, passes: &[Range<usize>]) -> Vec<Vec<Command>> {
        self.events.sort_by_key(|event| event.frame);
        let mut settings = Settings::FIRST;
        let mut result = Vec::new();
        for (index, pass) in passes.iter().enumerate() {
            let at_start = settings;
            let mut commands = self.commands_within(pass.clone(), &mut settings);
            if index + 1 == passes.len() {
                commands.splice(..0, at_start.commands_from(settings));
                if self.strands_a_note(pass) {
                    commands.push(Command::Cut);
                }
            }
            result.push(commands);
        }
        result
    }

    fn commands_within(&self, frames: Range<usize>, settings: &mut Settings) -> Vec<Command> {
        let first = self.events.partition_point(|event| event.frame < frames.start);
        let mut commands = Vec::new();
        let mut now = frames.start;
        for event in self.events[first..].iter().take_while(|event| event.frame < frames.end) {
            if settings.has(event.command) {
                continue;
            }
            if event.frame > now {
                commands.push(Command::Wait { frames: (event.frame - now) as u32 });
                now = event.frame;
            }
            settings.follow(event.command);
            commands.push(event.command);
        }
        commands.push(Command::Wait { frames: (frames.end - now) as u32 });
        commands
    }
}
