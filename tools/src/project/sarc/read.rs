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
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Compiles a `.sarc` and all that it names.
pub fn build(job: &Job, path: &Path, budget: Option<Budget>) -> Result<Archive, Failed> {
    let outline = Outline::read(job, path)?;
    lists::provide_labels(job, path, &outline.labels.all());
    let mut sections = Sections::new();
    sections.finish.budget = budget;
    sections.finish.own_budget = outline.budget;
    sections.songs_on_banks = songs_on_banks(job, &outline);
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

/// The files of the songs on each bank. It is empty if there are sequence archives, since they may
/// play anything on any bank.
fn songs_on_banks(job: &Job, Outline { draft, labels, fields, .. }: &Outline) -> SongsOnBanks {
    let of = |kind| fields.iter().filter(move |fields| fields.section == Section::Of(kind));
    let mut songs = SongsOnBanks::new();
    if of(Kind::SequenceArchive).next().is_some() {
        return songs;
    }
    for Fields { folder, line, .. } in of(Kind::Sequence) {
        if let Some((bank, file)) = sequences::peek(Scope { job, labels, folder }, draft, line) {
            songs.entry(bank).or_default().push(file);
        }
    }
    songs
}

type SongsOnBanks = BTreeMap<u16, Vec<PathBuf>>;

/// What the sections keep from one entry to the next.
struct Sections {
    songs_on_banks: SongsOnBanks,
    stream_players: StreamPlayers,
    own_songs: OwnSongs,
    finish: Finish,
}

impl Sections {
    fn new() -> Self {
        Self {
            songs_on_banks: SongsOnBanks::new(),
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
            Kind::Bank => {
                let songs = self.songs_on_banks.remove(&entry.number).unwrap_or_default();
                banks::define(entry, &songs, &mut self.finish)
            }
            Kind::WaveArchive => wave_archives::define(entry),
            Kind::Sequence => sequences::define(entry, &mut self.own_songs, &mut self.finish),
            Kind::SequenceArchive => sequences::define_archive(entry),
            Kind::Stream => streams::define(entry, &self.stream_players),
            Kind::Group => groups::add_member(entry),
        }
    }
}
