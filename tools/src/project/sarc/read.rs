//! The second pass: each entry's fields.

use super::definition::{Definition, Scope};
use super::outline::{Fields, Outline, Section};
use super::own_songs::OwnSongs;
use super::streams::StreamPlayers;
use super::{banks, effects, groups, players, sequences, streams, wave_archives};
use crate::base::{Failed, Job, Problem};
use crate::project::archive::{Archive, Finish};
use crate::project::budget::Budget;
use crate::project::draft::Draft;
use crate::project::lists;
use septet::format::archive::Kind;
use std::path::Path;

/// Compiles a `.sarc` and all that it names.
pub fn build(job: &Job, path: &Path, budget: Option<Budget>) -> Result<Archive, Failed> {
    let outline = Outline::read(job, path)?;
    lists::provide_labels(job, path, &outline.labels.all());
    let mut sections = Sections::new();
    sections.finish.budget = budget;
    sections.finish.own_budget = outline.budget;
    let mut draft = sections.fill(job, outline);
    for &font in &sections.finish.fonts {
        draft.trim_bank(font);
    }
    Archive::compile(job, &draft, &sections.finish)
}

/// Reads the `.sarc` that an import gave. The errors of its entries are left in the job.
pub fn read_imported(job: &Job, path: &Path) -> Result<Draft, Failed> {
    Ok(Sections::new().fill(job, Outline::read(job, path)?))
}

/// What the sections keep from one entry to the next.
struct Sections {
    stream_players: StreamPlayers,
    own_songs: OwnSongs,
    finish: Finish,
}

impl Sections {
    fn new() -> Self {
        Self {
            stream_players: StreamPlayers::default(),
            own_songs: OwnSongs::new(read_imported),
            finish: Finish::default(),
        }
    }

    fn fill(&mut self, job: &Job, Outline { mut draft, labels, fields, .. }: Outline) -> Draft {
        for Fields { section, number, folder, mut line } in fields {
            if job.is_swamped() {
                break;
            }
            let scope = Scope { job, labels: &labels, folder: &folder };
            let entry = Definition { scope, draft: &mut draft, number, line: &mut line };
            let defined = self.define(section, entry).and_then(|()| line.end());
            for problem in line.take_problems().chain(defined.err()) {
                job.report(problem);
            }
        }
        draft
    }

    fn define(&mut self, section: Section, entry: Definition) -> Result<(), Problem> {
        let Section::Of(kind) = section else { return effects::define(entry) };
        match kind {
            Kind::Player => players::define(entry),
            Kind::StreamPlayer => self.stream_players.define(entry),
            Kind::Bank => banks::define(entry, &mut self.finish),
            Kind::WaveArchive => wave_archives::define(entry),
            Kind::Sequence => sequences::define(entry, &mut self.own_songs, &mut self.finish),
            Kind::SequenceArchive => sequences::define_archive(entry),
            Kind::Stream => streams::define(entry, &self.stream_players),
            Kind::Group => groups::add_member(entry),
        }
    }
}
