//! What markers and text events say: loops, cues and commands.

use super::clock::Clock;
use super::controller;
use super::file::{Kind, Song};
use super::timed::{Time, Timed};
use crate::base::Job;
use crate::base::problem::{Line, Problem};
use crate::sequence::mnemonics::{self, Parsed};
use crate::text::{Symbols, statements_in};
use midly::MidiMessage;
use septet::format::sequence::{FIRST_CUE, TRACKS, op};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

const HIGHEST_CUE: u8 = u8::MAX - FIRST_CUE;

/// The part of a song that repeats.
pub struct Loop {
    pub times: Range<Time>,
    /// 0 is endless.
    pub passes: u8,
}

/// Which tracks a command goes into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tracks {
    One(usize),
    /// All that are in use.
    All,
}

/// A command that no channel message gave.
pub struct Insertion {
    pub tracks: Tracks,
    pub timed: Timed,
}

/// What one event means.
#[derive(Debug, PartialEq)]
enum Mark<'a> {
    LoopStart { passes: u8 },
    LoopEnd,
    Command { tracks: &'a str, text: &'a str },
    Cue(&'a str),
}

impl<'a> Mark<'a> {
    fn of(kind: &'a Kind) -> Option<Self> {
        match kind {
            Kind::Text(text) => Self::of_text(text),
            Kind::Marker(text) if !text.is_empty() => Self::of_text(text).or(Some(Self::Cue(text))),
            Kind::Channel(_, MidiMessage::Controller { controller, .. }) => {
                match controller.as_int() {
                    controller::LOOP_START => Some(Self::LoopStart { passes: 0 }),
                    controller::LOOP_END => Some(Self::LoopEnd),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    fn of_text(text: &'a str) -> Option<Self> {
        let squeezed = text.to_ascii_lowercase().replace(['_', ' '], "");
        let (word, count) = squeezed.split_once('=').unwrap_or((&squeezed, ""));
        match word {
            "[" | "loopstart" => Some(Self::LoopStart { passes: count.parse().unwrap_or(0) }),
            "]" | "loopend" => Some(Self::LoopEnd),
            _ => {
                let (tracks, text) = text.strip_prefix("text_")?.split_once(':')?;
                Some(Self::Command { tracks, text })
            }
        }
    }
}

/// A marker that is neither a loop point nor a command.
struct Cue<'a> {
    time: Time,
    text: &'a str,
}

/// The marks of a whole song.
#[derive(Default)]
pub struct Markers {
    loop_start: Option<Time>,
    loop_end: Option<Time>,
    passes: u8,
    pub insertions: Vec<Insertion>,
    /// The text of each cue that was given a number, with that number.
    pub cues: Vec<(String, u8)>,
}

impl Markers {
    /// Reads the song of the file at `path`. Of several loop points, the first counts.
    pub fn read(job: &Job, path: &Path, song: &Song, clock: &Clock) -> Self {
        let mut markers = Self::default();
        let mut cues = Vec::new();
        for event in &song.events {
            let time = clock.time(event.tick);
            match Mark::of(&event.kind) {
                Some(Mark::LoopStart { passes }) if markers.loop_start.is_none() => {
                    markers.loop_start = Some(time);
                    markers.passes = passes;
                }
                Some(Mark::LoopEnd) if markers.loop_end.is_none() => markers.loop_end = Some(time),
                Some(Mark::Command { tracks, text }) => {
                    let place = format!("{} ({})", path.display(), clock.bar_and_beat(time.step));
                    markers.add_command(job, &place, time, tracks, text);
                }
                Some(Mark::Cue(text)) => cues.push(Cue { time, text }),
                _ => {}
            }
        }
        for Cue { time, text } in markers.add_cues(cues) {
            let place = clock.bar_and_beat(time.step);
            let message =
                format!("{place}: the marker `{text}` is left out, as cues end at {HIGHEST_CUE}");
            job.warn(Problem::new(message).in_file(path));
        }
        markers
    }

    /// The loop of a song that ends at `end`. A missing loop point is the song's start or end.
    pub fn looped(&self, end: Time, warn: &dyn Fn(Problem)) -> Option<Loop> {
        if self.loop_start.is_none() && self.loop_end.is_none() {
            return None;
        }
        let times = self.loop_start.unwrap_or(Time::START)..self.loop_end.unwrap_or(end);
        if times.start.step >= times.end.step {
            warn("its loop does not end after it starts, so it is ignored".into());
            return None;
        }
        Some(Loop { times, passes: self.passes })
    }

    /// Returns those that no number is left for.
    fn add_cues<'a>(&mut self, cues: Vec<Cue<'a>>) -> Vec<Cue<'a>> {
        let taken: Vec<_> = cues.iter().filter_map(|cue| stated_number(cue.text)).collect();
        let mut free = (0..=HIGHEST_CUE).filter(|number| !taken.contains(number));
        let mut left_out = Vec::new();
        for cue in cues {
            let mut number = stated_number(cue.text).or_else(|| self.given_number(cue.text));
            if number.is_none() {
                number = free.next();
                self.cues.extend(number.map(|number| (cue.text.into(), number)));
            }
            match number {
                Some(number @ ..=HIGHEST_CUE) => {
                    let timed = Timed::new(cue.time, op::PRINT_VAR, (FIRST_CUE + number).into());
                    self.insertions.push(Insertion { tracks: Tracks::One(0), timed });
                }
                _ => left_out.push(cue),
            }
        }
        left_out
    }

    fn given_number(&self, text: &str) -> Option<u8> {
        self.cues.iter().find(|(name, _)| name == text).map(|&(_, number)| number)
    }

    /// Assembles `text` as a file of one line, whose name in any message is `place`.
    fn add_command(&mut self, job: &Job, place: &str, time: Time, tracks: &str, text: &str) {
        let tracks = match tracks.parse() {
            Ok(number @ ..TRACKS) => Tracks::One(number),
            _ if tracks == "all" => Tracks::All,
            _ => {
                let problem = Problem::new(format!("{place}: `text_{tracks}` names no track"));
                return job.report(problem.help("use text_00 to text_15, or text_all"));
            }
        };
        let path = Path::new(place);
        let text = text.trim().trim_start_matches('#').into();
        let line = Arc::new(Line { path: path.into(), number: 1, text });
        statements_in(job, path, [line].into_iter(), &mut |line| {
            let start = line.place();
            let Parsed { instruction: command, label } = mnemonics::read(line, &Symbols::new())?;
            if label.is_some() || matches!(command.code, op::ALLOC_TRACK | op::RETURN) {
                let problem =
                    start.error("a MIDI file has no labels, so this cannot be used in one");
                return Err(problem.help("use a text sequence"));
            }
            self.insertions.push(Insertion { tracks, timed: Timed { time, command } });
            Ok(())
        });
    }
}

/// Whether any text event is a command.
pub fn has_commands(song: &Song) -> bool {
    song.events.iter().any(|event| matches!(Mark::of(&event.kind), Some(Mark::Command { .. })))
}

/// The number in a marker such as `cue 5`.
fn stated_number(text: &str) -> Option<u8> {
    let text = text.to_ascii_lowercase();
    text.trim_start_matches("cue").trim_start_matches([' ', ':', '_']).parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loop_points_are_spelt_in_many_ways() {
        assert_eq!(Mark::of_text("Loop_Start = 3"), Some(Mark::LoopStart { passes: 3 }));
        assert_eq!(Mark::of_text("["), Some(Mark::LoopStart { passes: 0 }));
        assert_eq!(Mark::of_text("loop end"), Some(Mark::LoopEnd));
        assert_eq!(Mark::of_text("loop"), None);
    }

    #[test]
    fn named_cues_keep_clear_of_stated_numbers() {
        let cues = ["boss", "Cue 0", "boss", "cue 224"].map(|text| Cue { time: Time::START, text });
        let mut markers = Markers::default();
        let left_out = markers.add_cues(cues.into());
        assert_eq!(markers.cues, [("boss".into(), 1)]);
        assert_eq!(markers.insertions.len(), 3);
        assert_eq!(left_out[0].text, "cue 224");
    }
}
