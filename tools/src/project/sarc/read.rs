//! The second pass: each entry's fields.

use super::definition::{Definition, Scope};
use super::outline::{Fields, Outline};
use super::{banks, groups, players, sequences, streams, wave_archives};
use crate::base::{Failed, Job, Problem};
use crate::project::archive::Archive;
use crate::project::budget::Budget;
use crate::project::draft::Draft;
use crate::project::lists;
use septet::format::archive::Kind;
use std::path::Path;

/// Compiles a `.sarc` and all that it names.
///
/// # Errors
/// If a source cannot be read or compiled, or the budget cannot be met. The job says why.
pub fn build_archive(job: &Job, path: &Path, budget: Option<Budget>) -> Result<Archive, Failed> {
    Archive::compile(job, &read(job, path)?, budget)
}

/// Fails only if the text itself cannot be read. The errors of its entries are left in the job.
pub fn read(job: &Job, path: &Path) -> Result<Draft, Failed> {
    let Outline { mut draft, labels, fields } = Outline::read(job, path)?;
    lists::provide_labels(job, path, &labels.all());
    let mut stream_players = streams::StreamPlayers::default();
    for Fields { kind, number, folder, mut line } in fields {
        if job.is_swamped() {
            break;
        }
        let scope = Scope { job, labels: &labels, folder: &folder };
        let entry = Definition { scope, draft: &mut draft, number, line: &mut line };
        let defined = define(kind, entry, &mut stream_players).and_then(|()| line.end());
        for problem in line.take_problems().chain(defined.err()) {
            job.report(problem);
        }
    }
    Ok(draft)
}

fn define(
    kind: Kind,
    entry: Definition,
    stream_players: &mut streams::StreamPlayers,
) -> Result<(), Problem> {
    match kind {
        Kind::Player => players::define(entry),
        Kind::StreamPlayer => stream_players.define(entry),
        Kind::Bank => banks::define(entry),
        Kind::WaveArchive => wave_archives::define(entry),
        Kind::Sequence => sequences::define(entry),
        Kind::SequenceArchive => sequences::define_archive(entry),
        Kind::Stream => streams::define(entry, stream_players),
        Kind::Group => groups::add_member(entry),
    }
}
