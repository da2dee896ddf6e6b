//! One run of the tools: the files that it reads and the messages that it gives.

use crate::base::limits;
use crate::base::problem::{Place, Problem, Result, Severity};
use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;
use std::path::{Component, Path, PathBuf};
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
}

#[derive(Default)]
struct State {
    problems: Vec<Problem>,
    errors: usize,
    inputs: BTreeSet<PathBuf>,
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

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes a file exist for this job alone, in place of any on the disk.
    pub fn provide(&self, path: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) {
        self.state().provided.insert(tidy(path.as_ref()), bytes.into());
    }

    /// Every message so far.
    pub fn problems(&self) -> Vec<Problem> {
        self.state().problems.clone()
    }

    /// Every message so far, as plain text.
    pub fn messages(&self) -> String {
        self.problems().iter().map(|problem| format!("{problem}\n")).collect()
    }

    /// The files that were read from the disk, or looked for there.
    pub fn inputs(&self) -> Vec<PathBuf> {
        self.state().inputs.iter().cloned().collect()
    }

    /// Records a message.
    pub fn report(&self, problem: Problem) {
        let mut state = self.state();
        let is_error = problem.severity() == Severity::Error;
        state.errors += usize::from(is_error);
        if state.problems.len() < limits::MESSAGES || (is_error && state.errors == 1) {
            state.problems.push(problem);
        } else if state.problems.len() == limits::MESSAGES {
            let message = format!("only the first {} messages are shown", limits::MESSAGES);
            state.problems.push(Problem::new(message).with_severity(Severity::Note));
        }
    }

    /// Records the error of `result`, if it has one.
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

    pub(crate) fn check(&self) -> Result<(), Failed> {
        if self.state().errors == 0 { Ok(()) } else { Err(Failed) }
    }

    pub(crate) fn is_swamped(&self) -> bool {
        self.state().errors >= limits::MESSAGES
    }

    pub(crate) fn show_progress(&self, done: usize, total: usize) {
        if let Some(progress) = &self.progress {
            progress(done, total);
        }
    }

    /// Reads a binary file.
    pub fn read(&self, path: &Path) -> Result<Vec<u8>> {
        self.read_at_most(path, limits::FILE_BYTES)
    }

    pub(crate) fn read_at_most(&self, path: &Path, limit: u64) -> Result<Vec<u8>> {
        if let Some(bytes) = self.state().provided.get(&tidy(path)) {
            return Ok(bytes.clone());
        }
        self.state().inputs.insert(path.into());
        let failure = |error: std::io::Error| {
            let problem = Problem::new(format!("cannot be read: {error}")).in_file(path);
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let siblings = entries(path.parent().unwrap_or(path));
            problem.suggest(
                &name,
                siblings.iter().map(String::as_str).filter(|it| *it != name),
                "check the name and its folder",
            )
        };
        let metadata = std::fs::metadata(path).map_err(failure)?;
        if !metadata.is_file() {
            return Err(Problem::new("is not a plain file").in_file(path));
        } else if metadata.len() > limit {
            return Err(Problem::new(format!(
                "is over the limit of {} MiB for its kind",
                limit >> 20
            ))
            .in_file(path));
        }
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(limit).read_to_end(&mut bytes))
            .map_err(failure)?;
        Ok(bytes)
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
        let mut found = PathBuf::new();
        for part in path.components() {
            let wanted = part.as_os_str().to_string_lossy().to_lowercase();
            if found.join(part).exists() {
                found.push(part);
                continue;
            }
            match &entries(&found)
                .into_iter()
                .filter(|it| it.to_lowercase() == wanted)
                .collect::<Vec<_>>()[..]
            {
                [only] => found.push(only),
                _ => return path,
            }
        }
        let message =
            format!("the letter case differs from that of `{}`, which is used", found.display());
        self.warn(place.error(message).help("spell the name as it is on the disk"));
        found
    }
}

fn entries(folder: &Path) -> Vec<String> {
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
}

/// Without `.` and `..`, as a key for provided files.
pub(crate) fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() => _ = tidied.pop(),
            _ => tidied.push(part),
        }
    }
    tidied
}
