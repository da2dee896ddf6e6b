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
    /// From 1.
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
    pub fn whole_line(line: &Arc<Line>) -> Self {
        Self { line: line.clone(), bytes: 0..line.text.len() as u32 }
    }

    /// What is written here.
    pub fn text(&self) -> &str {
        &self.line.text[self.span()]
    }

    fn span(&self) -> Range<usize> {
        self.bytes.start as usize..self.bytes.end as usize
    }

    pub fn error(&self, message: impl Into<String>) -> Problem {
        Problem::new(message).at(self)
    }

    /// From the start of this to the end of `last`.
    pub fn through(&self, last: &Self) -> Self {
        let is_later = Arc::ptr_eq(&self.line, &last.line) && last.bytes.end > self.bytes.end;
        let end = if is_later { last.bytes.end } else { self.bytes.end };
        Self { line: self.line.clone(), bytes: self.bytes.start..end }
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

/// Boxed, so that a `Result` stays small.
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

    /// Marks where it is, unless a more exact place is known already.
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
        match closest(word, known) {
            Some(closest) => self.help(format!("did you mean `{closest}`?")),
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
        if let Some(place) = place {
            group = with_marked_line(group, place);
        }
        if let Some(help) = help {
            group = group.element(Level::HELP.message(help));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

/// The one of `known` that `word` could be a misspelling of.
fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Comparing is quadratic, so a huge word or list must not make a message slow.
    const LONGEST_WORD: usize = 64;
    const MOST_CANDIDATES: usize = 2000;
    let word = word.chars().take(LONGEST_WORD).collect::<String>().to_lowercase();
    let distance = |candidate: &str| strsim::damerau_levenshtein(&word, &candidate.to_lowercase());
    let candidates = known.into_iter().take(MOST_CANDIDATES);
    // Of two that are as close, the first in the alphabet, whatever order they came in.
    let nearest = candidates.min_by_key(|&candidate| (distance(candidate), candidate))?;
    (distance(nearest) <= word.len().div_ceil(3)).then_some(nearest)
}

/// Shows the line with its place underlined, or only names the place if the line is too long.
fn with_marked_line<'a>(group: Group<'a>, place: &'a Place) -> Group<'a> {
    const LONGEST_SHOWN: usize = 2000;
    let line = &place.line;
    let path = line.path.display().to_string();
    if (1..=LONGEST_SHOWN).contains(&line.text.len()) {
        let snippet = Snippet::source(&line.text).line_start(line.number).path(path);
        group.element(snippet.annotation(AnnotationKind::Primary.span(place.span())))
    } else {
        let column = line.text[..place.span().start].chars().count() + 1;
        group.element(Origin::path(path).line(line.number).char_column(column))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_near_miss_is_suggested() {
        assert_eq!(closest("adcpm", ["PCM8", "ADPCM"]), Some("ADPCM"));
        assert_eq!(closest("vorbis", ["PCM8", "ADPCM"]), None);
    }

    #[test]
    fn a_message_names_its_line_and_column() {
        let line = Line { path: Path::new("a.bnk").into(), number: 3, text: "0 : PSX".into() };
        let place = Place { line: Arc::new(line), bytes: 4..7 };
        assert_eq!(place.text(), "PSX");
        assert!(place.error("unknown").to_string().contains("a.bnk:3:5"));
    }
}
