//! What a General MIDI song needs of a bank that is still to be made.

use super::clock::Clock;
use super::file::Song;
use super::markers::has_commands;
use super::performance::Performance;
use super::program::Conventions;
use crate::bank::MidiMap;
use crate::base::problem::Result;
use std::collections::BTreeMap;

/// How far into their wave some notes can get.
#[derive(Clone, Copy, Default)]
pub struct Reach {
    /// The longest that one is held.
    pub seconds: f64,
    /// The most semitones by which one may be bent up.
    pub bend: f64,
}

impl Reach {
    pub const ENDLESS: Self = Self { seconds: f64::INFINITY, bend: 0.0 };

    fn widen(&mut self, other: Self) {
        self.seconds = self.seconds.max(other.seconds);
        self.bend = self.bend.max(other.bend);
    }
}

/// The notes of one program, by key and velocity.
pub type Notes = BTreeMap<(u8, u8), Reach>;

/// The notes of each program.
#[derive(Default)]
pub struct Played(pub BTreeMap<u16, Notes>);

impl Played {
    fn add(&mut self, program: u16, key_and_velocity: (u8, u8), reach: Reach) {
        self.0.entry(program).or_default().entry(key_and_velocity).or_default().widen(reach);
    }

    pub fn united(mut self, other: Self) -> Self {
        for (program, notes) in other.0 {
            for (key_and_velocity, reach) in notes {
                self.add(program, key_and_velocity, reach);
            }
        }
        self
    }
}

pub struct Survey {
    /// `None` if commands written as text could make it play anything.
    pub played: Option<Played>,
    /// Each way in which it will not be played as written.
    pub omissions: Vec<&'static str>,
}

/// Looks through a MIDI file as if its bank had `map`. Warnings are left for its conversion.
pub fn survey(bytes: &[u8], map: &MidiMap) -> Result<Survey> {
    let song = Song::read(bytes, &|_| {})?;
    let clock = Clock::new(&song);
    let performance = Performance::of(&song, &clock, Conventions::GeneralMidi(map))?;
    let seconds = clock.seconds_at_each_step(performance.end.step);
    let mut played = Played::default();
    for part in &performance.parts {
        for note in &part.notes {
            let steps = note.steps();
            let held = seconds[steps.end as usize] - seconds[steps.start as usize];
            let reach = Reach { seconds: held, bend: part.highest_bend };
            played.add(note.program, (note.sounding_key, note.velocity), reach);
        }
    }
    Ok(Survey {
        played: (!has_commands(&song)).then_some(played),
        omissions: performance.omissions.iter().map(|(what, _)| what).collect(),
    })
}
