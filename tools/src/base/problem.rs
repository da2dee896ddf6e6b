//! Errors and warnings, each with its place, its cause and a likely fix.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) type Result<T, E = Problem> = std::result::Result<T, E>;

/// One line of a text file.
#[derive(Debug)]
pub(crate) struct Line {
    pub path: Arc<Path>,
    pub number: usize,
    pub text: String,
}

/// Some bytes of a line.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub line: Arc<Line>,
    pub bytes: Range<u32>,
}

impl Place {
    pub fn error(&self, message: impl Into<String>) -> Problem {
        Problem::new(message).at(self)
    }

    /// From the start of this to the end of `last`.
    pub fn through(&self, last: &Self) -> Self {
        let is_later = Arc::ptr_eq(&self.line, &last.line) && last.bytes.end > self.bytes.end;
        Self {
            line: self.line.clone(),
            bytes: self.bytes.start..if is_later { last } else { self }.bytes.end,
        }
    }

    /// The folder that the line's file names start from.
    pub fn folder(&self) -> &Path {
        self.line.path.parent().unwrap_or(Path::new(""))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}", self.line.path.display(), self.line.number)
    }
}

/// How much a [`Problem`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// Nothing is written.
    Error,
    /// The result may not be what was meant.
    Warning,
    /// Something was done that the author should know of.
    Note,
}

/// A message for the author.
#[derive(Clone, Debug)]
pub struct Problem(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    severity: Severity,
    message: String,
    place: Option<Place>,
    file: Option<PathBuf>,
    help: Option<String>,
}

impl Problem {
    /// An error.
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            severity: Severity::Error,
            message: message.into(),
            place: None,
            file: None,
            help: None,
        }))
    }

    pub(crate) fn at(mut self, place: &Place) -> Self {
        self.0.place.get_or_insert_with(|| place.clone());
        self
    }

    /// Names the file that the message is about.
    pub fn in_file(mut self, path: &Path) -> Self {
        self.0.file.get_or_insert_with(|| path.into());
        self
    }

    /// Adds a likely fix.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Offers the closest of `known` as the fix, or else `otherwise`.
    pub(crate) fn suggest<'a>(
        self,
        word: &str,
        known: impl IntoIterator<Item = &'a str>,
        otherwise: &str,
    ) -> Self {
        let word = word.chars().take(64).collect::<String>().to_lowercase();
        let scored = known
            .into_iter()
            .take(2000)
            .map(|it| (strsim::damerau_levenshtein(&word, &it.to_lowercase()), it));
        match scored.min().filter(|&(distance, _)| distance <= word.len().div_ceil(3)) {
            Some((_, closest)) => self.help(format!("did you mean `{closest}`?")),
            None => self.help(otherwise),
        }
    }

    /// Makes it a warning or a note.
    pub fn with_severity(mut self, severity: Severity) -> Self {
        self.0.severity = severity;
        self
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The message with its marked line, for a terminal.
    pub fn render(&self, colour: bool) -> String {
        let Details { severity, message, place, file, help } = &*self.0;
        let level = match severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let title = match file {
            Some(file) => format!("{}: {message}", file.display()),
            None => message.clone(),
        };
        let mut group = Group::with_title(level.primary_title(title));
        if let Some(Place { line, bytes }) = place {
            const LONGEST_SHOWN: usize = 2000;
            let path = line.path.display().to_string();
            let bytes = bytes.start as usize..bytes.end as usize;
            group = if line.text.len() <= LONGEST_SHOWN && !line.text.is_empty() {
                let snippet = Snippet::source(&line.text).line_start(line.number).path(path);
                group.element(snippet.annotation(AnnotationKind::Primary.span(bytes)))
            } else {
                let column = line.text[..bytes.start].chars().count() + 1;
                group.element(Origin::path(path).line(line.number).char_column(column))
            };
        }
        if let Some(help) = help {
            group = group.element(Level::HELP.message(help));
        }
        (if colour { Renderer::styled() } else { Renderer::plain() }).render(&[group])
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

impl std::error::Error for Problem {}

impl From<String> for Problem {
    fn from(message: String) -> Self {
        Self::new(message)
    }
}

impl From<&str> for Problem {
    fn from(message: &str) -> Self {
        Self::new(message)
    }
}
