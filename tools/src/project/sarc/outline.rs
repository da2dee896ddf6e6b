//! The first pass: which entries there are, and what they are called.

use crate::base::problem::Result;
use crate::base::{Failed, Job};
use crate::project::budget::Budget;
use crate::project::draft::{Draft, HIGHEST_NUMBER};
use crate::text::{self, Folder, Labels, Numbered, Statement, Symbols};
use septet::format::archive::Kind;
use std::path::Path;

/// In the order in which they are compiled: each needs only those before it.
const SECTIONS: [(&str, Section); 9] = [
    ("@PLAYER", Section::Of(Kind::Player)),
    ("@STRM_PLAYER", Section::Of(Kind::StreamPlayer)),
    ("@BANK", Section::Of(Kind::Bank)),
    ("@WAVEARC", Section::Of(Kind::WaveArchive)),
    ("@SEQ", Section::Of(Kind::Sequence)),
    ("@SEQARC", Section::Of(Kind::SequenceArchive)),
    ("@EFFECT", Section::Effects),
    ("@STRM", Section::Of(Kind::Stream)),
    ("@GROUP", Section::Of(Kind::Group)),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    /// One of the lists of an SDAT.
    Of(Kind),
    /// Sound files. Each becomes a sequence archive, and they are numbered among those.
    Effects,
}

impl Section {
    fn kind(self) -> Kind {
        match self {
            Self::Of(kind) => kind,
            Self::Effects => Kind::SequenceArchive,
        }
    }
}

pub fn section_name(kind: Kind) -> &'static str {
    SECTIONS
        .iter()
        .find(|&&(_, section)| section == Section::Of(kind))
        .map_or("", |&(name, _)| name)
}

/// The labels of each kind of entry, with their numbers.
#[derive(Default)]
pub struct EntryLabels([Symbols; Kind::ALL.len()]);

impl EntryLabels {
    pub fn of(&self, kind: Kind) -> &Symbols {
        &self.0[kind as usize]
    }

    /// What `label` names. None names two things.
    pub fn kind_of(&self, label: &str) -> Option<Kind> {
        Kind::ALL.into_iter().find(|&kind| self.of(kind).contains_key(label))
    }

    pub fn all(&self) -> Symbols {
        self.0.iter().flatten().map(|(label, &number)| (label.clone(), number)).collect()
    }
}

/// An entry's fields or a group's member, not yet read.
pub struct Fields {
    pub section: Section,
    pub number: u16,
    /// Where its file names start from.
    pub folder: Folder,
    pub line: Statement,
}

#[derive(Default)]
pub struct Outline {
    /// With every entry declared, and blank.
    pub draft: Draft,
    pub labels: EntryLabels,
    pub budget: Option<Budget>,
    /// In the order in which they are to be compiled.
    pub fields: Vec<Fields>,
}

impl Outline {
    pub fn read(job: &Job, path: &Path) -> Result<Self, Failed> {
        let mut reader = Reader::default();
        text::statements(job, path, &mut |line| reader.statement(job, line))?;
        let mut outline = reader.outline;
        let rank =
            |fields: &Fields| SECTIONS.iter().position(|&(_, section)| section == fields.section);
        outline.fields.sort_by_key(rank);
        Ok(outline)
    }
}

#[derive(Clone, Copy, Default)]
enum Position {
    #[default]
    BeforeAnySection,
    In(Section),
    /// Its heading has been reported, and its lines are passed over.
    InUnknownSection,
}

#[derive(Default)]
struct Reader {
    outline: Outline,
    position: Position,
    folder: Folder,
    /// For each kind, the number of an entry that states none.
    next_numbers: [u32; Kind::ALL.len()],
    defined: Labels,
    /// The section's latest entry, which in `@GROUP` takes the members that follow.
    latest_entry: Option<u16>,
}

impl Reader {
    fn statement(&mut self, job: &Job, line: &mut Statement) -> Result<()> {
        if line.eat("@PATH") {
            return self.folder.change(job, line);
        }
        if line.eat("@BUDGET") {
            self.outline.budget = Some(read_size(line)?);
            return Ok(());
        }
        if line.kind(0) == Some(text::Kind::Section) {
            self.latest_entry = None;
            self.position = Position::InUnknownSection;
            self.position = Position::In(line.choice(&SECTIONS, "a section")?);
            return Ok(());
        }
        let section = match self.position {
            Position::In(section) => section,
            Position::InUnknownSection => return line.skip(),
            Position::BeforeAnySection => {
                let problem = line.place().error("this line is in no section");
                return Err(problem.help("put one above it, such as `@SEQ`"));
            }
        };
        let kind = section.kind();
        let number = if kind == Kind::Group && !opens_entry(line) {
            self.latest_entry.ok_or_else(|| {
                line.place().error("this line belongs to no group").help("put `LABEL :` above it")
            })?
        } else {
            self.declare(kind, line)?
        };
        // A group's own line need hold no member.
        if kind != Kind::Group || !line.is_done() {
            let folder = self.folder.clone();
            self.outline.fields.push(Fields { section, number, folder, line: line.postpone() });
        }
        Ok(())
    }

    /// Reads up to an entry's colon, and gives its number.
    fn declare(&mut self, kind: Kind, line: &mut Statement) -> Result<u16> {
        let next = &mut self.next_numbers[kind as usize];
        let Numbered { label, number, place } =
            line.numbered(next, HIGHEST_NUMBER, "the entry's number")?;
        if let Some(label) = &label {
            self.defined.define(label, &place)?;
        }
        if self.outline.draft.has(kind, number) {
            let message = format!("`{}` already has an entry {number}", section_name(kind));
            return Err(place.error(message).help("give it another number"));
        }
        if let Some(label) = &label {
            self.outline.labels.0[kind as usize].insert(label.clone(), number.into());
        }
        self.outline.draft.declare(kind, number, label);
        self.latest_entry = Some(number);
        Ok(number)
    }
}

/// Such as `512K`, with or without a space before the unit.
fn read_size(line: &mut Statement) -> Result<Budget> {
    let not_a_size = line.expected("a size");
    let mut size = String::from(line.word());
    line.eat(&size);
    if line.kind(0) == Some(text::Kind::Name) {
        size += &line.name("a unit")?;
    }
    size.parse().map_err(|help| not_a_size.help(help))
}

/// Whether a colon follows within the few words that `LABEL = N` may take.
fn opens_entry(line: &Statement) -> bool {
    (1..8).any(|ahead| line.sees(ahead, ":"))
}
