//! `@STRM_PLAYER` and `@STRM`: long sounds that are read as they play, and their channels.

use super::definition::Definition;
use crate::base::Job;
use crate::base::problem::{Place, Problem, Result};
use crate::sdat::record;
use crate::text::{NamedFile, Statement};
use crate::wave::record::CODINGS;
use crate::wave::{Audio, stream};
use septet::format::archive::{Kind, Stream};
use septet::format::stream::StreamHeader;
use septet::format::wave::Coding;
use std::collections::BTreeSet;
use std::ops::Range;

/// What streams need to know of their players.
#[derive(Default)]
pub struct StreamPlayers {
    mono: BTreeSet<u16>,
}

impl StreamPlayers {
    pub fn define(&mut self, Definition { draft, number, line, .. }: Definition) -> Result<()> {
        let count = line.choice(&[("MONO", 1), ("STEREO", 2)], "MONO or STEREO")?;
        let mut channels = Vec::new();
        for _ in 0..count {
            channels.push(line.comma("a channel")?.number("a channel", 0..=15)?);
        }
        match channels[..] {
            [left, right] if left == right => {
                let problem = line.last_place().error("both sides are on one channel");
                return Err(problem.help("give each its own"));
            }
            [_] => _ = self.mono.insert(number),
            _ => {}
        }
        draft.entry(Kind::StreamPlayer, number).record = record::stream_player(&channels);
        Ok(())
    }
}

/// `LOOP`, in frames.
struct Loop {
    start: usize,
    /// `None` is the end of the sound.
    end: Option<usize>,
    place: Place,
}

impl Loop {
    fn read(line: &mut Statement) -> Result<Self> {
        let start = optional_frame(line, "the loop's first frame")?.unwrap_or(0);
        let end = optional_frame(line, "the frame after the loop")?;
        Ok(Self { start, end, place: line.last_place() })
    }

    fn within(&self, frames: usize) -> Result<Range<usize>> {
        let looped = self.start..self.end.unwrap_or(frames);
        if looped.is_empty() || looped.end > frames {
            let message = format!("the loop is not within the stream's {frames} frames");
            return Err(self.place.error(message));
        }
        Ok(looped)
    }
}

fn optional_frame(line: &mut Statement, what: &str) -> Result<Option<usize>> {
    if line.is_blank() {
        return Ok(None);
    }
    Ok(Some(line.number(what, 0..=u32::MAX)? as usize))
}

/// How a sound file becomes a stream.
struct Encoding {
    coding: Coding,
    stereo: bool,
    /// In place of the file's own.
    looped: Option<Loop>,
}

pub fn define(entry: Definition, players: &StreamPlayers) -> Result<()> {
    let Definition { scope, draft, number, line } = entry;
    let coding = read_coding(line)?;
    let file = scope.next_file(line)?;
    let volume = line.comma("the volume")?.number("the volume", 0..=127)?;
    let priority = line.comma("the priority")?.number("the priority", 0..=127)?;
    let player = scope.reference(draft, line.comma("the stream player")?, Kind::StreamPlayer)?;
    let stereo = !players.mono.contains(&player);
    let Ok(player) = u8::try_from(player) else {
        return Err(line.last_place().error("a stream can only use players 0 to 255"));
    };
    let mut playback = Stream { volume, priority, player, both_sides: false };
    let mut encoding = coding.map(|coding| Encoding { coding, stereo, looped: None });
    while line.has_field() {
        if line.keyword(&["BOTH_SIDES", "LOOP"], "an option")? == "BOTH_SIDES" {
            playback.both_sides = true;
        } else if let Some(encoding) = &mut encoding {
            encoding.looped = Some(Loop::read(line)?);
        } else {
            let problem = line.last_place().error("a ready STRM keeps its own loop");
            return Err(problem.help("remove this"));
        }
    }

    let strm = match encoding {
        Some(encoding) => encode(scope.job, &file, &encoding)?,
        None => file.read_binary(scope.job, b"STRM")?,
    };
    if StreamHeader::parse(&strm).is_none() {
        return Err(file.blame("is damaged, or has more than two channels"));
    }
    let entry = draft.entry(Kind::Stream, number);
    entry.file = Some(strm.into());
    entry.record = record::stream(playback);
    Ok(())
}

/// `None` is for a ready STRM.
fn read_coding(line: &mut Statement) -> Result<Option<Coding>> {
    let mut types: Vec<_> = CODINGS.iter().map(|&(name, coding)| (name, Some(coding))).collect();
    types.extend([("STRM", None), ("BIN", None)]);
    line.choice(&types, "a coding")
}

fn encode(job: &Job, file: &NamedFile, encoding: &Encoding) -> Result<Vec<u8>> {
    let bytes = file.read(job)?;
    let looped = encoding.looped.as_ref().map(|looped| (looped.start, looped.end));
    let key = ("stream", &bytes, encoding.coding as u8, encoding.stereo, looped);
    let mut warnings = Vec::new();
    // A warning cannot be remembered, so a stream that has one is encoded each time.
    let strm = job.remember_if(key, || {
        let strm = encode_anew(file, &bytes, encoding, &mut warnings)?;
        Ok((strm, warnings.is_empty()))
    })?;
    for warning in warnings {
        job.warn(file.blame(warning));
    }
    Ok(strm)
}

fn encode_anew(
    file: &NamedFile,
    bytes: &[u8],
    encoding: &Encoding,
    warnings: &mut Vec<Problem>,
) -> Result<Vec<u8>> {
    let (mut audio, untidy) = Audio::read(bytes).map_err(|problem| file.blame(problem))?;
    warnings.extend(untidy);
    if let Some(looped) = &encoding.looped {
        audio.looped = Some(looped.within(audio.frames())?);
    }
    let strm = stream::encode(audio, encoding.coding, encoding.stereo, warnings);
    strm.map_err(|problem| file.blame(problem))
}
