//! The ways into a project: a folder, a `.sarc`, or a list of files.

use super::plan::{self, Planned};
use super::role::Role;
use super::{listing, text};
use crate::base::paths::tidy;
use crate::base::{Failed, Job, Problem};
use crate::project::archive::{Archive, Item};
use crate::project::budget::Budget;
use crate::project::sarc;
use septet::format::archive::{Directory, Kind};
use septet::format::sequence;
use septet::{WaveArchiveId, WaveId};
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

/// Compiles a folder of sounds, or a `.sarc` and all that it names.
///
/// ```no_run
/// let job = septet_tools::Job::new();
/// match septet_tools::build_archive(&job, "sound".as_ref(), None) {
///     Ok(archive) => print!("{}", archive.rust_ids()),
///     Err(_) => eprint!("{}", job.messages()),
/// }
/// ```
///
/// # Errors
/// If a source cannot be read or compiled, two files have one id, or the budget cannot be met. The
/// job says why.
pub fn build_archive(job: &Job, path: &Path, budget: Option<Budget>) -> Result<Archive, Failed> {
    if !path.is_dir() {
        return sarc::build(job, path, budget);
    }
    let plan = plan_folder(job, path)?;
    build_plan(job, path, text::BUDGET, plan, budget)
}

/// Compiles sound files and songs by the rules for a folder, but numbers each kind in the order
/// given, and sets no budget of its own. [`Archive::items`] says what each became.
///
/// # Errors
/// As [`build_archive`], and if a file is of no known kind.
pub fn build_files(
    job: &Job,
    paths: &[PathBuf],
    budget: Option<Budget>,
) -> Result<Archive, Failed> {
    build_plan(job, Path::new(""), "", plan::of_files(job, paths)?, budget)
}

/// The text of the `.sarc` that `folder` stands for, if it is to be saved at `destination`. It
/// builds to the same bytes as the folder does.
///
/// # Errors
/// If two files have one id, a song has no bank, or a file has a name that a text cannot spell.
pub fn folder_definition(job: &Job, folder: &Path, destination: &Path) -> Result<String, Failed> {
    let plan = plan_folder(job, folder)?;
    let route = route(destination.parent().unwrap_or(destination), folder);
    let sources = plan.iter().flat_map(|planned| planned.bank.iter().chain([&planned.source]));
    for path in sources.map(|source| &source.name).chain([&route]) {
        if !can_be_spelt(path) {
            let problem = Problem::new("has a name that a `.sarc` cannot spell").in_file(path);
            job.report(problem.help("rename it, with no quotes or backslashes"));
        }
    }
    job.check()?;
    let mut directives = String::new();
    if !route.as_os_str().is_empty() {
        directives = format!("@PATH \"{}\"\n\n", text::spelling(&route));
    }
    Ok(directives + text::BUDGET + &text::sections(&plan))
}

fn plan_folder(job: &Job, folder: &Path) -> Result<Vec<Planned>, Failed> {
    plan::of_folder(job, folder, job.attempt(listing::files_in(job, folder))?)
}

fn build_plan(
    job: &Job,
    folder: &Path,
    directives: &str,
    mut plan: Vec<Planned>,
    budget: Option<Budget>,
) -> Result<Archive, Failed> {
    for Planned { source, bank } in &mut plan {
        for source in bank.iter_mut().chain([source]) {
            if !can_be_spelt(&source.name) {
                source.name = provide_under_plain_name(job, folder, &source.name)?;
            }
        }
    }
    let definition = folder.join("(defaults).sarc");
    job.provide(&definition, directives.to_owned() + &text::sections(&plan));
    let archive = sarc::build(job, &definition, budget)?;
    let items = items(&archive.sdat, plan);
    Ok(archive.with_items(items))
}

/// What a text takes for the end of a name, of a folder's name or of a line.
fn is_unspellable(letter: char) -> bool {
    matches!(letter, '"' | '\\' | char::REPLACEMENT_CHARACTER) || letter.is_control()
}

fn can_be_spelt(path: &Path) -> bool {
    !text::spelling(path).contains(is_unspellable)
}

/// Lets the job read a file by a name that can be spelt, and that gives the same id.
fn provide_under_plain_name(job: &Job, folder: &Path, name: &Path) -> Result<PathBuf, Failed> {
    let plain = PathBuf::from(text::spelling(name).replace(is_unspellable, "_"));
    job.provide(folder.join(&plain), job.attempt(job.read(&folder.join(name)))?);
    Ok(plain)
}

fn items(sdat: &[u8], mut plan: Vec<Planned>) -> Vec<Item> {
    // As in the text, where they follow the effects that they are numbered with.
    plan.sort_by_key(|planned| planned.source.role == Role::TextEffects);
    let mut counts = BTreeMap::<Kind, u16>::new();
    let mut items = Vec::new();
    for Planned { source, .. } in plan {
        let count = counts.entry(source.kind).or_default();
        let number = *count;
        *count += 1;
        let is_effect = source.kind == Kind::SequenceArchive && source.role != Role::TextEffects;
        let wave = if is_effect { wave_of_effect(sdat, number) } else { None };
        items.push(Item { name: source.id(), path: source.path, kind: source.kind, number, wave });
    }
    items
}

fn wave_of_effect(sdat: &[u8], effect: u16) -> Option<WaveId> {
    let directory = Directory::of(sdat)?;
    let ssar = directory.file(Kind::SequenceArchive, effect)?.of(sdat)?;
    let [archive, ..] = directory.wave_archives(sequence::entry(ssar, 0)?.playback.bank)?;
    Some(WaveId(WaveArchiveId(archive?), 0))
}

/// The path that leads from one folder to another; an absolute one, if they are on two drives.
fn route(from: &Path, to: &Path) -> PathBuf {
    let absolute =
        |path: &Path| tidy(&std::path::absolute(Path::new(".").join(path)).unwrap_or_default());
    let from = absolute(from);
    let to = absolute(to);
    let pairs = from.components().zip(to.components());
    let shared = pairs.take_while(|(one, other)| one == other).count();
    if shared == 0 {
        return to;
    }
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(to.components().skip(shared)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_route_goes_up_only_as_far_as_it_must() {
        let route = |from: &str, to: &str| text::spelling(&route(from.as_ref(), to.as_ref()));
        assert_eq!(route("", "game/sound/"), "game/sound");
        assert_eq!(route("game/sound", "./game/sound"), "");
        assert_eq!(route("game/out/defs", "game/sound"), "../../sound");
    }
}
