//! Reads an archive definition: first every label, then each entry's fields, so order is free.

use super::ids::{Id, Type};
use super::{Listed, Project, provide_list, wave_list};
use crate::bank;
use crate::base::binary::Put;
use crate::base::problem::{Place, Problem, Result};
use crate::base::{Failed, Job};
use crate::sdat::Entry;
use crate::sequence::{assemble, midi};
use crate::text::{self, Folder, Labels, Statement, Symbols};
use crate::wave::record::{CODINGS, read_swar};
use crate::wave::{Audio, stream};
use septet::format::archive::{Kind, Parts};
use septet::format::declared_len;
use septet::format::stream::StreamHeader;
use std::path::Path;

/// In the order in which they are compiled: each needs only those before it.
pub const SECTIONS: [(&str, Kind); 8] = [
    ("@PLAYER", Kind::Player),
    ("@STRM_PLAYER", Kind::StreamPlayer),
    ("@BANK", Kind::Bank),
    ("@WAVEARC", Kind::WaveArchive),
    ("@SEQ", Kind::Sequence),
    ("@SEQARC", Kind::SequenceArchive),
    ("@STRM", Kind::Stream),
    ("@GROUP", Kind::Group),
];

fn section_name(kind: Kind) -> &'static str {
    SECTIONS.iter().find(|section| section.1 == kind).map_or("", |section| section.0)
}

/// An entry's fields or a group's member, not yet read.
struct Pending {
    kind: Kind,
    number: u16,
    folder: Folder,
    line: Statement,
}

struct Reader<'a> {
    job: &'a Job,
    project: Project,
    /// The labels of each kind.
    symbols: [Symbols; 8],
}

pub(super) fn read(job: &Job, path: &Path) -> Result<Project, Failed> {
    let mut reader = Reader { job, project: Project::default(), symbols: Default::default() };
    let mut pending = reader.read_labels(path)?;
    let all: Symbols =
        reader.symbols.iter().flatten().map(|(label, &number)| (label.clone(), number)).collect();
    let list: String =
        all.iter().map(|(label, number)| format!("#define {label} {number}\n")).collect();
    provide_list(job, &path.with_extension("sbdl"), list);
    pending.sort_by_key(|pending| SECTIONS.iter().position(|section| section.1 == pending.kind));
    for mut entry in pending.into_iter().take_while(|_| !job.is_swamped()) {
        let result = reader.read_fields(&mut entry, &all).and_then(|()| entry.line.end());
        entry.line.take_problems().for_each(|problem| job.report(problem));
        _ = job.attempt(result);
    }
    Ok(reader.project)
}

impl Reader<'_> {
    fn read_labels(&mut self, path: &Path) -> Result<Vec<Pending>, Failed> {
        let (mut section, mut folder, mut next, mut labels) =
            (None, Folder::default(), [0; 8], Labels::default());
        let (mut pending, mut open_group, mut is_lost) = (Vec::new(), None, false);
        text::statements(self.job, path, &mut |line| {
            if line.eat("@PATH") {
                return folder.change(self.job, line);
            } else if line.kind(0) == Some(text::Kind::Section) {
                (is_lost, open_group) = (true, None);
                (section, is_lost) = (Some(line.choice(&SECTIONS, "a section")?), false);
                return Ok(());
            } else if is_lost {
                return line.skip();
            }
            let kind = section.ok_or_else(|| {
                line.place()
                    .error("this line is in no section")
                    .help("put one above it, such as `@SEQ`")
            })?;
            let is_member = kind == Kind::Group && !(1..8).any(|ahead| line.sees(ahead, ":"));
            let number = if is_member {
                open_group.ok_or_else(|| {
                    line.place()
                        .error("this line belongs to no group")
                        .help("put `LABEL :` above it")
                })?
            } else {
                let (label, number, place) =
                    line.numbered(&mut next[kind as usize], 65534, "the entry's number")?;
                label.iter().try_for_each(|label| labels.define(label, &place))?;
                if self.project.contents.of(kind).contains_key(&number) {
                    return Err(place
                        .error(format!("`{}` already has an entry {number}", section_name(kind)))
                        .help("give it another number"));
                }
                self.symbols[kind as usize]
                    .extend(label.clone().map(|label| (label, number.into())));
                let record = if kind == Kind::Group { vec![0; 4] } else { Vec::new() };
                *self.project.contents.entry(kind, number) =
                    Entry { name: label, record, ..Entry::default() };
                *open_group.insert(number)
            };
            if kind != Kind::Group || !line.is_done() {
                pending.push(Pending {
                    kind,
                    number,
                    folder: folder.clone(),
                    line: line.postpone(),
                });
            }
            Ok(())
        })?;
        Ok(pending)
    }

    /// A label of `kind`, or a number. A player need not be defined; it then has no limits.
    fn reference(&self, line: &mut Statement, kind: Kind) -> Result<u16> {
        let (place, what) = (line.place(), format!("an entry of `{}`", section_name(kind)));
        if let Some(other) = Kind::ALL
            .into_iter()
            .find(|&other| other != kind && self.symbols[other as usize].contains_key(line.word()))
        {
            return Err(line.expected(&what).help(format!(
                "`{}` is an entry of `{}`",
                line.word(),
                section_name(other)
            )));
        }
        let number = line.number_with(&what, 0..=65534, &self.symbols[kind as usize])?;
        if kind != Kind::Player && !self.project.contents.of(kind).contains_key(&number) {
            return Err(place
                .error(format!("`{}` has no entry {number}", section_name(kind)))
                .help("define it, or name another"));
        }
        Ok(number)
    }

    fn binary(&self, path: &Path, magic: &[u8; 4], place: &Place) -> Result<Vec<u8>> {
        let file = self.job.read(path).map_err(|problem| problem.at(place))?;
        let fault = match declared_len(&file, magic) {
            Some(len) if len <= file.len() + 3 => return Ok(file),
            Some(_) => "is truncated".into(),
            None => format!("is not an {} file", magic.escape_ascii()),
        };
        Err(Problem::new(fault).in_file(path).at(place))
    }

    fn read_fields(&mut self, pending: &mut Pending, all: &Symbols) -> Result<()> {
        let Pending { kind, number, folder, line } = pending;
        let mut record = Vec::new();
        match kind {
            Kind::Player => {
                let most = line.number("the most sequences", 0..=255)?;
                let heap =
                    if line.has_field() { line.number("the heap size", 0..=u32::MAX)? } else { 0 };
                let channels = if line.has_field() {
                    line.number("the channel mask", 0..=u16::MAX)?
                } else {
                    0
                };
                record.bytes(&[most, 0]).u16(channels).u32(heap);
            }
            Kind::StreamPlayer => {
                record.push(line.choice(&[("MONO", 1), ("STEREO", 2)], "MONO or STEREO")?);
                for _ in 0..record[0] {
                    record.push(line.comma("a channel")?.number("a channel", 0..=15)?);
                }
                if record.get(2) == record.get(1) {
                    return Err(line
                        .last_place()
                        .error("both sides are on one channel")
                        .help("give each its own"));
                }
                record.resize(17, 0xFF);
                record.resize(24, 0);
            }
            Kind::Group => return self.member(*number, line),
            Kind::Bank => return self.bank(*number, folder, line),
            Kind::WaveArchive => return self.wave_archive(*number, folder, line),
            Kind::Sequence => record = self.sequence(*number, folder, line)?,
            Kind::Stream => record = self.stream(*number, folder, line)?,
            Kind::SequenceArchive => {
                let is_text = line.choice(&[("TEXT", true), ("BIN", false)], "a file type")?;
                let (path, place) = folder.file(self.job, line.comma("a file name")?)?;
                self.check_exists(&path, &place)?;
                let (file, names) = match is_text {
                    true => assemble::sequence_archive(self.job, &path, all).unwrap_or_default(),
                    false => (self.binary(&path, b"SSAR", &place)?, Vec::new()),
                };
                let entry = self.project.contents.entry(*kind, *number);
                (entry.file, entry.inner_names) = (Some(file.into()), names);
            }
        }
        self.project.contents.entry(*kind, *number).record = record;
        Ok(())
    }

    /// So that a missing file is blamed on the line that names it.
    fn check_exists(&self, path: &Path, place: &Place) -> Result<()> {
        if self.job.exists(path) {
            Ok(())
        } else {
            self.job.read(path).map(drop).map_err(|problem| problem.at(place))
        }
    }

    fn bank(&mut self, number: u16, folder: &Folder, line: &mut Statement) -> Result<()> {
        let is_text = line.choice(&[("TEXT", true), ("BIN", false)], "a file type")?;
        let (path, place) = folder.file(self.job, line.comma("a file name")?)?;
        self.check_exists(&path, &place)?;
        let bank = is_text.then(|| bank::parse(self.job, &path).unwrap_or_default());
        bank.iter().for_each(|bank| {
            provide_list(self.job, &path.with_extension("spdl"), bank.program_list())
        });
        let mut archives = [None; 4];
        for archive in &mut archives {
            *archive =
                line.has_field().then(|| self.reference(line, Kind::WaveArchive)).transpose()?;
        }
        match bank {
            Some(bank) => self.project.add_bank(self.job, number, bank, archives, Some(&place)),
            None => {
                let file = self.binary(&path, b"SBNK", &place)?;
                let entry = self.project.contents.entry(Kind::Bank, number);
                (entry.file, entry.record) = (Some(file.into()), Entry::bank_record(archives));
            }
        }
        Ok(())
    }

    fn wave_archive(&mut self, number: u16, folder: &Folder, line: &mut Statement) -> Result<()> {
        let kind = line.keyword(&["AUTO", "TEXT", "BIN"], "a file type")?;
        let is_named =
            kind != "AUTO" || line.kind(1) == Some(text::Kind::Text) || line.sees(1, ",");
        let file = if is_named && (!line.comma("a file name")?.is_blank() || kind != "AUTO") {
            Some(folder.file(self.job, line)?)
        } else {
            None
        };
        let individually =
            line.has_field() && line.choice(&[("s", true)], "`s`, to load waves one by one")?;
        self.project.contents.entry(Kind::WaveArchive, number).loads_individually = individually;
        let list = match file {
            Some((path, place)) if kind == "TEXT" => {
                wave_list::read(self.job, &path, number, &mut self.project)
                    .map_err(|it| it.at(&place))?
            }
            Some((path, place)) if kind == "BIN" => {
                let file = self.binary(&path, b"SWAR", &place)?;
                if !self.project.placed_waves().iter().any(|&(_, archive)| archive == Some(number))
                {
                    self.project.contents.entry(Kind::WaveArchive, number).file = Some(file.into());
                    return Ok(());
                }
                let records = read_swar(&file).and_then(|records| {
                    records.into_iter().map(|it| it.map(Listed::Ready)).collect()
                });
                records.map_err(|problem| problem.in_file(&path).at(&place))?
            }
            _ => Vec::new(),
        };
        self.project.wave_lists.insert(number, list);
        Ok(())
    }

    fn sequence(&mut self, number: u16, folder: &Folder, line: &mut Statement) -> Result<Vec<u8>> {
        let kind = line.keyword(&["TEXT", "SMF", "BIN"], "a file type")?;
        let (path, place) = folder.file(self.job, line.comma("a file name")?)?;
        let bank = self.reference(line.comma("the bank")?, Kind::Bank)?;
        let playback = assemble::playback(line, bank, |line| self.reference(line, Kind::Player))?;
        self.check_exists(&path, &place)?;
        let bank = self.project.banks.get(&bank).map(|(bank, _)| bank);
        let file = match kind {
            "TEXT" => assemble::sequence(
                self.job,
                &path,
                &bank.map(super::song::program_symbols).unwrap_or_default(),
            )
            .unwrap_or_default(),
            "SMF" => {
                let converted =
                    midi::convert(self.job, &path, bank).map_err(|problem| problem.at(&place))?;
                let owner = self.project.contents.of(Kind::Sequence)[&number].name.as_deref();
                self.project
                    .more_ids
                    .extend(owner.into_iter().flat_map(|owner| cue_ids(owner, &converted.cues)));
                converted.sseq
            }
            _ => self.binary(&path, b"SSEQ", &place)?,
        };
        self.project.contents.entry(Kind::Sequence, number).file = Some(file.into());
        Ok(playback.to_bytes().to_vec())
    }

    fn stream(&mut self, number: u16, folder: &Folder, line: &mut Statement) -> Result<Vec<u8>> {
        let types: Vec<_> = CODINGS
            .iter()
            .map(|&(name, coding)| (name, Some(coding)))
            .chain([("STRM", None), ("BIN", None)])
            .collect();
        let coding = line.choice(&types, "a coding")?;
        let (path, place) = folder.file(self.job, line.comma("a file name")?)?;
        let mut field = |what| line.comma(what)?.number(what, 0..=127);
        let (volume, priority) = (field("the volume")?, field("the priority")?);
        let player = self.reference(line.comma("the stream player")?, Kind::StreamPlayer)?;
        let stereo =
            self.project.contents.of(Kind::StreamPlayer)[&player].record.first() != Some(&1);
        let player = u8::try_from(player)
            .map_err(|_| line.last_place().error("a stream can only use players 0 to 255"))?;
        let (mut both_sides, mut looped) = (false, None);
        while line.has_field() {
            if line.keyword(&["BOTH_SIDES", "LOOP"], "an option")? == "BOTH_SIDES" {
                both_sides = true;
            } else if coding.is_none() {
                return Err(line
                    .last_place()
                    .error("a ready STRM keeps its own loop")
                    .help("remove this"));
            } else {
                let mut frame =
                    |what| (!line.is_blank()).then(|| line.number(what, 0..=u32::MAX)).transpose();
                looped = Some((
                    frame("the loop's first frame")?.unwrap_or(0),
                    frame("the frame after the loop")?,
                    line.last_place(),
                ));
            }
        }
        let blame = |problem: Problem| problem.in_file(&path).at(&place);
        let file = match coding {
            None => self.binary(&path, b"STRM", &place)?,
            Some(coding) => {
                let (mut audio, mut warnings) =
                    self.job.read(&path).and_then(|bytes| Audio::read(&bytes)).map_err(blame)?;
                if let Some((start, end, place)) = looped {
                    let range = start as usize..end.map_or(audio.frames(), |end| end as usize);
                    let outside = || {
                        place.error(format!(
                            "the loop is not within the stream's {} frames",
                            audio.frames()
                        ))
                    };
                    audio.looped = Some(
                        Some(range)
                            .filter(|it| !it.is_empty() && it.end <= audio.frames())
                            .ok_or_else(outside)?,
                    );
                }
                let file = stream::encode(audio, coding, stereo, &mut warnings).map_err(blame)?;
                warnings.into_iter().for_each(|warning| self.job.warn(blame(warning)));
                file
            }
        };
        StreamHeader::parse(&file)
            .ok_or_else(|| blame("is damaged, or has more than two channels".into()))?;
        self.project.contents.entry(Kind::Stream, number).file = Some(file.into());
        Ok(vec![volume, priority, player, both_sides.into(), 0, 0, 0, 0])
    }

    fn member(&mut self, group: u16, line: &mut Statement) -> Result<()> {
        let found = Kind::IN_GROUPS
            .into_iter()
            .enumerate()
            .find(|&(_, kind)| self.symbols[kind as usize].contains_key(line.word()));
        let (code, kind) = found.ok_or_else(|| {
            let labels = Kind::IN_GROUPS
                .into_iter()
                .flat_map(|kind| self.symbols[kind as usize].keys().map(String::as_str));
            line.expected("the label of a sequence, sequence archive, bank or wave archive")
                .suggest(line.word(), labels, "use such a label")
        })?;
        let number = self.reference(line, kind)?;
        let own =
            if kind == Kind::SequenceArchive { Parts::SEQUENCE_ARCHIVE } else { Parts::SEQUENCE };
        let letters = if line.has_field() {
            line.name("the parts to load")?
        } else {
            ["sbw", "bw", "w", "s"][code].into()
        };
        let part = |letter: char| match letter.to_ascii_lowercase() {
            's' => Ok(own),
            'b' => Ok(Parts::BANK),
            'w' => Ok(Parts::WAVES),
            _ => Err(line
                .last_place()
                .error(format!("`{letter}` is no part"))
                .help("use s (sequence), b (bank) and w (waves)")),
        };
        let parts = letters.chars().map(part).collect::<Result<Parts>>()?;
        let record = &mut self.project.contents.entry(Kind::Group, group).record;
        let count = record.bytes(&[code as u8, parts.bits(), 0, 0]).u32(number.into()).len() / 8;
        record.patch(0, count);
        Ok(())
    }
}

pub(super) fn cue_ids(sequence: &str, cues: &[(String, u8)]) -> Vec<Id> {
    let id = |(text, number): &(String, u8)| {
        Id::new(format!("{sequence}_CUE_{}", text::identifier(text)), Type::Cue, (*number).into())
    };
    cues.iter().map(id).collect()
}
