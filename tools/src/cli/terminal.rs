//! Progress, messages and printed results.

use indicatif::{ProgressBar, ProgressStyle};
use septet_tools::{Failed, Job, Problem};
use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::OnceLock;

/// Why a command did not finish.
pub enum Stop {
    /// The job's messages say what is wrong.
    BadInput,
    /// The arguments do not go together.
    BadUsage(String),
}

impl From<Failed> for Stop {
    fn from(_: Failed) -> Self {
        Self::BadInput
    }
}

/// The result of a command, or of a step of one.
pub type Outcome<T = ()> = Result<T, Stop>;

/// Refuses arguments that do not go together.
pub fn misuse<T>(message: &str) -> Outcome<T> {
    Err(Stop::BadUsage(message.into()))
}

/// Refuses an input.
pub fn refuse<T>(job: &Job, problem: Problem) -> Outcome<T> {
    job.report(problem);
    Err(Stop::BadInput)
}

/// Shows progress while `work` runs, and its messages after.
pub fn with_job<T>(work: impl FnOnce(&Job) -> T) -> T {
    let bar = OnceLock::new();
    let job = Job::with_progress(move |done, total| {
        let bar = bar.get_or_init(|| progress_bar(total));
        bar.set_position(done as u64);
        if done == total {
            bar.finish_and_clear();
        }
    });
    let result = work(&job);
    let mut stderr = std::io::stderr();
    let colour = stderr.is_terminal() && std::env::var_os("NO_COLOR").is_none();
    for problem in job.problems() {
        _ = writeln!(stderr, "{}", problem.render(colour));
    }
    result
}

fn progress_bar(total: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("encoding waves {bar:40} {pos}/{len}");
    ProgressBar::new(total as u64).with_style(style.unwrap_or(ProgressStyle::default_bar()))
}

/// Writes to standard output. A reader that has gone away, such as `head`, is no error.
pub fn print(job: &Job, text: &str) -> Outcome {
    let mut stdout = std::io::stdout();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            refuse(job, Problem::new(format!("the output cannot be written: {error}")))
        }
        _ => Ok(()),
    }
}
