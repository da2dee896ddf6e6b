//! What markers and text events say: loops, cues and commands.

use super::Timed;
use super::clock::Clock;
use super::file::{Kind, Song};
use crate::base::Job;
use crate::base::problem::{Line, Problem};
use crate::sequence::instruction::Instruction;
use crate::sequence::mnemonics;
use crate::text::statements_in;
use midly::MidiMessage;
use septet::format::sequence::{FIRST_CUE, TRACKS, op};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

pub struct Loop {
    pub steps: Range<u32>,
    /// 0 is endless.
    pub passes: u8,
}

#[derive(Default)]
pub struct Markers {
    loop_start: Option<(u32, u8)>,
    loop_end: Option<u32>,
    /// Each for one track, or for all.
    pub commands: Vec<(Option<usize>, Timed)>,
    pub cues: Vec<(String, u8)>,
}

pub fn read(job: &Job, path: &Path, song: &Song, clock: &Clock) -> Markers {
    let (mut markers, mut cues) = (Markers::default(), Vec::new());
    for event in &song.events {
        let step = clock.step(event.tick);
        let text = match &event.kind {
            Kind::Marker(text) | Kind::Text(text) => text,
            Kind::Channel(_, MidiMessage::Controller { controller, .. }) if *controller == 116 => {
                "["
            }
            Kind::Channel(_, MidiMessage::Controller { controller, .. }) if *controller == 117 => {
                "]"
            }
            _ => continue,
        };
        let word = text.to_ascii_lowercase().replace(['_', ' '], "");
        let (word, passes) = word
            .split_once('=')
            .map_or((&word[..], 0), |(word, count)| (word, count.parse().unwrap_or(0)));
        match (word, text.strip_prefix("text_").and_then(|rest| rest.split_once(':'))) {
            ("[" | "loopstart", _) => _ = markers.loop_start.get_or_insert((step, passes)),
            ("]" | "loopend", _) => _ = markers.loop_end.get_or_insert(step),
            (_, Some((track, command))) => markers.command(
                job,
                &format!("{} ({})", path.display(), clock.bar_and_beat(step)),
                step,
                track,
                command,
            ),
            _ if matches!(event.kind, Kind::Marker(_)) && !text.is_empty() => {
                cues.push((step, text))
            }
            _ => {}
        }
    }
    let stated = |text: &str| {
        text.to_ascii_lowercase()
            .trim_start_matches("cue")
            .trim_start_matches([' ', ':', '_'])
            .parse::<u8>()
            .ok()
    };
    let taken: Vec<_> = cues.iter().filter_map(|(_, text)| stated(text)).collect();
    let mut free = (0..=u8::MAX - FIRST_CUE).filter(|number| !taken.contains(number));
    for (step, text) in cues {
        let known = stated(text).or(markers
            .cues
            .iter()
            .find(|(name, _)| name == text)
            .map(|&(_, number)| number));
        let number = known
            .or_else(|| free.next().inspect(|&number| markers.cues.push((text.into(), number))));
        match number.and_then(|number| number.checked_add(FIRST_CUE)) {
            Some(operand) => markers
                .commands
                .push((Some(0), (step, Instruction::new(op::PRINT_VAR, operand.into())))),
            None => job.warn(
                Problem::new(format!(
                    "{}: the marker `{text}` is left out, as cues end at 223",
                    clock.bar_and_beat(step)
                ))
                .in_file(path),
            ),
        }
    }
    markers
}

impl Markers {
    fn command(&mut self, job: &Job, place: &str, step: u32, track: &str, command: &str) {
        let number = track.parse().ok().filter(|&number| number < TRACKS);
        if number.is_none() && track != "all" {
            return job.report(
                Problem::new(format!("{place}: `text_{track}` names no track"))
                    .help("use text_00 to text_15, or text_all"),
            );
        }
        let line = Arc::new(Line {
            path: Path::new(place).into(),
            number: 1,
            text: command.trim().trim_start_matches('#').into(),
        });
        statements_in(job, Path::new(place), [line].into_iter(), &mut |line| {
            let (start, (instruction, label)) =
                (line.place(), mnemonics::read(line, &Default::default())?);
            if label.is_some() || matches!(instruction.code, op::ALLOC_TRACK | op::RETURN) {
                return Err(start
                    .error("a MIDI file has no labels, so this cannot be used in one")
                    .help("use a text sequence"));
            }
            self.commands.push((number, (step, instruction)));
            Ok(())
        });
    }

    pub fn looped(&self, end: u32, warn: &dyn Fn(Problem)) -> Option<Loop> {
        let (start, passes) = self.loop_start.or(self.loop_end.map(|_| (0, 0)))?;
        let steps = start..self.loop_end.unwrap_or(end);
        if steps.is_empty() {
            warn("its loop does not end after it starts, so it is ignored".into());
        }
        (!steps.is_empty()).then_some(Loop { steps, passes })
    }
}
