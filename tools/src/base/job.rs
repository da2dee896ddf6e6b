//! One run of the tools: the files that it reads and the messages that it gives.

use super::cache::Cache;
use super::limits;
use super::mac_options::MacOptions;
use super::paths::{find_in_any_case, names_in, tidy};
use super::problem::{Place, Problem, Result, Severity};
use std::collections::{BTreeMap, BTreeSet};
use std::hash::Hash;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The work failed, and [`Job::problems`] says why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failed;

type Progress = Box<dyn Fn(usize, usize) + Send + Sync>;

/// Collects messages and the names of inputs while things are compiled.
///
/// ```
/// let job = septet_tools::Job::new();
/// job.provide("beep.bnk", "@INSTLIST\n0 : PSG, DUTY_4_8, cn4, 127, 127, 127, 200");
/// assert!(septet_tools::build_bank(&job, "beep.bnk".as_ref()).is_err());
/// assert!(job.messages().contains("beep.bnk:2:"));
/// ```
#[derive(Default)]
pub struct Job {
    state: Mutex<State>,
    progress: Option<Progress>,
    cache: Option<Cache>,
}

#[derive(Default)]
struct State {
    problems: Vec<Problem>,
    /// Counts those past the limit too, which are not kept.
    errors: usize,
    inputs: BTreeSet<PathBuf>,
    mac_options: MacOptions,
    voices: Option<u8>,
    /// Files that exist only in memory, by their tidied paths.
    provided: BTreeMap<PathBuf, Vec<u8>>,
}

impl Job {
    /// A job with no messages yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Calls `progress` with the waves done and the waves in all, as they are encoded.
    pub fn with_progress(progress: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Box::new(progress)), ..Self::default() }
    }

    /// Keeps the results of slow work in `folder`, which is used for nothing else.
    pub(crate) fn with_cache(folder: PathBuf) -> Self {
        Self { cache: Some(Cache::new(folder)), ..Self::default() }
    }

    /// What `work` gives, or gave in an earlier build. `key` must hold all that this depends on.
    pub(crate) fn remember(
        &self,
        key: impl Hash,
        work: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<Vec<u8>> {
        self.remember_if(key, || Ok((work()?, true)))
    }

    /// As [`Self::remember`], where `work` also says whether its result may be kept.
    pub(crate) fn remember_if(
        &self,
        key: impl Hash,
        work: impl FnOnce() -> Result<(Vec<u8>, bool)>,
    ) -> Result<Vec<u8>> {
        let slot = self.cache.as_ref().map(|cache| cache.slot(key));
        if let Some(result) = slot.as_ref().and_then(|slot| slot.read()) {
            return Ok(result);
        }
        let (result, may_be_kept) = work()?;
        if let Some(slot) = slot.filter(|_| may_be_kept) {
            slot.write(&result);
        }
        Ok(result)
    }

    /// Forgets what earlier builds needed and this one did not.
    pub(crate) fn prune_cache(&self) {
        if let Some(cache) = &self.cache {
            cache.prune();
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Says how this job reads SoundMusicSys and Beatnik files.
    pub fn set_mac_options(&self, options: MacOptions) {
        self.state().mac_options = options;
    }

    pub(crate) fn mac_options(&self) -> MacOptions {
        self.state().mac_options
    }

    /// Makes a file exist for this job alone, in place of any on the disk.
    pub fn provide(&self, path: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) {
        self.state().provided.insert(tidy(path.as_ref()), bytes.into());
    }

    /// Says how many voices the game will have for its songs, from 1 to 30.
    ///
    /// With over 16, the waves that software voices will play are kept as PCM. A module is given no
    /// more than this, so fewer than 16 leave room for effects.
    pub fn set_voices(&self, voices: u8) {
        self.state().voices = Some(voices.clamp(1, 30));
    }

    /// As set by [`Self::set_voices`], or else the hardware's 16.
    pub fn voices(&self) -> u8 {
        self.state().voices.unwrap_or(16)
    }

    /// Every message so far.
    pub fn problems(&self) -> Vec<Problem> {
        self.state().problems.clone()
    }

    /// Every message so far, as plain text.
    pub fn messages(&self) -> String {
        self.problems().iter().map(|problem| format!("{problem}\n")).collect()
    }

    /// The files and folders that were read from the disk, or looked for there.
    pub fn inputs(&self) -> Vec<PathBuf> {
        self.state().inputs.iter().cloned().collect()
    }

    /// Counts a folder among the inputs, because a file that is added to it matters.
    pub(crate) fn depend_on(&self, folder: &Path) {
        self.state().inputs.insert(folder.into());
    }

    /// Records a message.
    pub fn report(&self, problem: Problem) {
        let mut state = self.state();
        let is_error = problem.severity() == Severity::Error;
        state.errors += usize::from(is_error);
        // However many warnings came first, a run that fails shows why.
        let is_first_error = is_error && state.errors == 1;
        if state.problems.len() < limits::MESSAGES || is_first_error {
            state.problems.push(problem);
        } else if state.problems.len() == limits::MESSAGES {
            let message = format!("only the first {} messages are shown", limits::MESSAGES);
            state.problems.push(Problem::new(message).with_severity(Severity::Note));
        }
    }

    /// Records the error of `result`, if it has one.
    ///
    /// # Errors
    /// [`Failed`] if it had.
    pub fn attempt<T>(&self, result: Result<T>) -> Result<T, Failed> {
        result.map_err(|problem| {
            self.report(problem);
            Failed
        })
    }

    pub(crate) fn warn(&self, problem: impl Into<Problem>) {
        self.report(problem.into().with_severity(Severity::Warning));
    }

    pub(crate) fn note(&self, problem: impl Into<Problem>) {
        self.report(problem.into().with_severity(Severity::Note));
    }

    /// Fails if any error has been reported.
    pub(crate) fn check(&self) -> Result<(), Failed> {
        if self.state().errors == 0 { Ok(()) } else { Err(Failed) }
    }

    /// Whether there are so many errors that reading on is of no use.
    pub(crate) fn is_swamped(&self) -> bool {
        self.state().errors >= limits::MESSAGES
    }

    pub(crate) fn show_progress(&self, done: usize, total: usize) {
        if let Some(progress) = &self.progress {
            progress(done, total);
        }
    }

    /// Reads a binary file.
    ///
    /// # Errors
    /// If it is missing, is not a plain file or is over [`limits::FILE_BYTES`].
    pub fn read(&self, path: &Path) -> Result<Vec<u8>> {
        self.read_at_most(path, limits::FILE_BYTES)
    }

    pub(crate) fn read_at_most(&self, path: &Path, limit: u64) -> Result<Vec<u8>> {
        if let Some(bytes) = self.state().provided.get(&tidy(path)) {
            return Ok(bytes.clone());
        }
        self.state().inputs.insert(path.into());
        read_from_disk(path, limit).map_err(|problem| problem.in_file(path))
    }

    pub(crate) fn exists(&self, path: &Path) -> bool {
        self.state().provided.contains_key(&tidy(path)) || path.exists()
    }

    /// The file that a text names, however its author's system spells paths.
    pub(crate) fn locate(&self, folder: &Path, name: &str, place: &Place) -> PathBuf {
        let path = folder.join(name.replace('\\', "/"));
        if self.exists(&path) {
            return path;
        }
        let Some(found) = find_in_any_case(&path) else { return path };
        let message =
            format!("the letter case differs from that of `{}`, which is used", found.display());
        self.warn(place.error(message).help("spell the name as it is on the disk"));
        found
    }
}

fn read_from_disk(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let metadata = std::fs::metadata(path).map_err(|error| unreadable(path, &error))?;
    if !metadata.is_file() {
        return Err(Problem::new("is not a plain file"));
    }
    if metadata.len() > limit {
        return Err(format!("is over the limit of {} MiB for its kind", limit >> 20).into());
    }
    let file = std::fs::File::open(path).map_err(|error| unreadable(path, &error))?;
    let mut bytes = Vec::new();
    file.take(limit).read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    Ok(bytes)
}

/// Suggests a file of a like name from the same folder.
fn unreadable(path: &Path, error: &std::io::Error) -> Problem {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let neighbours = names_in(path.parent().unwrap_or(path));
    let others = neighbours.iter().map(String::as_str).filter(|neighbour| *neighbour != name);
    let problem = Problem::new(format!("cannot be read: {error}"));
    problem.suggest(&name, others, "check the name and its folder")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_provided_file_is_found_by_any_spelling_and_is_no_input() {
        let job = Job::new();
        job.provide("waves/kick.wav", "bytes");
        assert_eq!(job.read("./banks/../waves/kick.wav".as_ref()).unwrap(), b"bytes");
        assert!(job.inputs().is_empty());
    }

    #[test]
    fn the_first_error_is_shown_after_any_number_of_warnings() {
        let job = Job::new();
        for _ in 0..2 * limits::MESSAGES {
            job.warn("odd");
        }
        assert_eq!(job.check(), Ok(()));
        job.report("wrong".into());
        assert_eq!(job.check(), Err(Failed));
        assert_eq!(job.problems().len(), limits::MESSAGES + 2);
        assert!(job.messages().ends_with("error: wrong\n"));
    }
}
