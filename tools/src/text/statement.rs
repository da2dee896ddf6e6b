//! Reads the parts of one statement in order.

use super::lexer::{Kind, Token};
use crate::base::Job;
use crate::base::problem::{Line, Place, Problem, Result};
use std::collections::{BTreeMap, HashMap};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

/// Names that stand for numbers.
pub type Symbols = BTreeMap<String, i64>;

#[derive(Clone)]
pub struct Statement {
    tokens: Vec<Token>,
    next: usize,
    line: Arc<Line>,
    /// Errors that need not stop the reading of the line.
    problems: Vec<Problem>,
}

impl Statement {
    pub(super) fn new(tokens: Vec<Token>, line: &Arc<Line>) -> Self {
        Self { tokens, next: 0, line: line.clone(), problems: Vec::new() }
    }

    pub fn take_problems(&mut self) -> impl Iterator<Item = Problem> + use<> {
        std::mem::take(&mut self.problems).into_iter()
    }

    pub(super) fn take_rest(&mut self) -> Vec<Token> {
        self.tokens.split_off(self.next)
    }

    /// Moves what is left into a statement of its own, to be read once more is known.
    pub fn postpone(&mut self) -> Self {
        Self::new(self.take_rest(), &self.line)
    }

    /// Passes over a line whose error has been reported already.
    pub fn skip(&mut self) -> Result<()> {
        self.next = self.tokens.len();
        Ok(())
    }

    pub(super) fn peek(&self) -> Option<&Token> {
        self.tokens.get(self.next)
    }

    pub(super) fn advance(&mut self) {
        self.next += 1;
    }

    /// The kind of the token `ahead` places on.
    pub fn kind(&self, ahead: usize) -> Option<Kind> {
        self.tokens.get(self.next + ahead).map(|token| token.kind)
    }

    pub fn sees(&self, ahead: usize, text: &str) -> bool {
        self.tokens.get(self.next + ahead).is_some_and(|token| token.is(text))
    }

    /// The next token as written.
    pub fn word(&self) -> &str {
        self.peek().map_or("", Token::text)
    }

    pub fn is_done(&self) -> bool {
        self.peek().is_none()
    }

    /// Whether the next field is left empty.
    pub fn is_blank(&self) -> bool {
        self.is_done() || self.sees(0, ",")
    }

    /// Where the next token is, or the end of the statement.
    pub fn place(&self) -> Place {
        self.peek().map(|token| token.place.clone()).unwrap_or_else(|| {
            let end = self.tokens.last().map_or(0, |last| last.place.bytes.end);
            Place { line: self.line.clone(), bytes: end..end }
        })
    }

    pub fn last_place(&self) -> Place {
        self.tokens
            .get(self.next.wrapping_sub(1))
            .map_or_else(|| self.place(), |token| token.place.clone())
    }

    pub fn expected(&self, what: &str) -> Problem {
        match self.peek() {
            Some(token) => token
                .place
                .error(format!("expected {what}, found `{}`", super::one_line(token.text()))),
            None => self.place().error(format!("the line ends before {what}")),
        }
        .help(format!("write {what} here"))
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.sees(0, text);
        self.next += usize::from(found);
        found
    }

    pub fn sign(&mut self, sign: &str) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// The comma before the field called `what`.
    pub fn comma(&mut self, what: &str) -> Result<&mut Self> {
        match self.eat(",") {
            true => Ok(self),
            false if self.is_done() => {
                Err(self.expected(what).help(format!("add a comma and {what}")))
            }
            false => Err(self.expected("`,`").help(format!("put a comma before {what}"))),
        }
    }

    /// Steps over a comma, and says whether the field after it is filled in.
    pub fn has_field(&mut self) -> bool {
        self.eat(",") && !self.is_blank()
    }

    pub fn end(&self) -> Result<()> {
        let (Some(first), Some(last)) = (self.peek(), self.tokens.last()) else { return Ok(()) };
        let help = "remove it, or start a comment with `;`";
        Err(first
            .place
            .through(&last.place)
            .error("the statement is complete without this")
            .help(help))
    }

    pub fn name(&mut self, what: &str) -> Result<String> {
        self.token(Kind::Name, what)
    }

    pub fn text(&mut self, what: &str) -> Result<String> {
        self.token(Kind::Text, &format!("{what} in double quotes"))
            .map(|text| text.trim_matches('"').into())
    }

    fn token(&mut self, kind: Kind, what: &str) -> Result<String> {
        let text = self
            .peek()
            .filter(|token| token.kind == kind)
            .ok_or_else(|| self.expected(what))?
            .text()
            .into();
        self.advance();
        Ok(text)
    }

    /// One of `words`, in any letter case.
    pub fn keyword(&mut self, words: &[&'static str], what: &str) -> Result<&'static str> {
        words.iter().copied().find(|word| self.eat(word)).ok_or_else(|| {
            self.expected(what).suggest(
                self.word(),
                words.iter().copied(),
                &format!("use one of {}", words.join(", ")),
            )
        })
    }

    /// The value of one of the keywords in `table`.
    pub fn choice<T: Copy>(&mut self, table: &[(&'static str, T)], what: &str) -> Result<T> {
        let word = self.keyword(&table.iter().map(|&(word, _)| word).collect::<Vec<_>>(), what)?;
        Ok(table.iter().find(|(it, _)| *it == word).unwrap_or(&table[0]).1)
    }

    pub fn number<T: TryFrom<i64> + Into<i64> + Copy>(
        &mut self,
        what: &str,
        range: RangeInclusive<T>,
    ) -> Result<T> {
        self.number_with(what, range, &Symbols::new())
    }

    /// A value out of range is reported without ending the line, so that later errors show too.
    pub fn number_with<T>(
        &mut self,
        what: &str,
        range: RangeInclusive<T>,
        symbols: &Symbols,
    ) -> Result<T>
    where
        T: TryFrom<i64> + Into<i64> + Copy,
    {
        let (start, value) = (self.place(), self.expression(what, symbols)?);
        let (low, high) = ((*range.start()).into(), (*range.end()).into());
        if !(low..=high).contains(&value) {
            let problem = start
                .through(&self.last_place())
                .error(format!("{value} is out of range for {what}"));
            self.problems.push(problem.help(format!("use {low} to {high}")));
        }
        Ok(T::try_from(value.clamp(low, high)).unwrap_or(*range.start()))
    }

    /// A number with one of `units`, each of which has its factor.
    pub fn quantity(
        &mut self,
        what: &str,
        units: &[(&str, f64)],
        range: RangeInclusive<f64>,
    ) -> Result<f64> {
        let start = self.place();
        let sign = if self.eat("-") { -1.0 } else { f64::from(self.eat("+") as u8).max(1.0) };
        let word = self.word();
        let (digits, unit) = word.split_at(
            word.find(|it: char| !it.is_ascii_digit() && it != '.').unwrap_or(word.len()),
        );
        let known = units.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit));
        let names =
            units.iter().map(|(name, _)| format!("`12{name}`")).collect::<Vec<_>>().join(" or ");
        let (number, (unit, factor)) = match (digits.parse::<f64>(), known) {
            (Ok(number), Some(&unit)) => (sign * number, unit),
            (Ok(0.0), None) if unit.is_empty() => (0.0, units[0]),
            _ => {
                return Err(self
                    .expected(what)
                    .help(format!("write it with its unit, like {names}")));
            }
        };
        self.advance();
        if !range.contains(&(number * factor)) {
            let problem = start
                .through(&self.last_place())
                .error(format!("{number}{unit} is out of range for {what}"));
            let [low, high] =
                [range.start(), range.end()].map(|it| (it / factor * 1000.0).round() / 1000.0);
            self.problems.push(problem.help(format!("use {low}{unit} to {high}{unit}")));
        }
        Ok((number * factor).clamp(*range.start(), *range.end()))
    }

    /// `N :`, `LABEL = N :` or `LABEL :`, where a missing number is `next`, which then moves on.
    pub fn numbered(
        &mut self,
        next: &mut u32,
        last: u16,
        what: &str,
    ) -> Result<(Option<String>, u16, Place)> {
        let place = self.place();
        let is_label = self.kind(0) == Some(Kind::Name) && (self.sees(1, ":") || self.sees(1, "="));
        let label = is_label.then(|| self.name("a label")).transpose()?;
        let number = if label.is_none() || self.eat("=") {
            self.number(what, 0..=last)?.into()
        } else {
            *next
        };
        *next = number + 1;
        self.sign(":")?;
        let number = u16::try_from(number).ok().filter(|&number| number <= last);
        let too_high = || {
            place
                .error(format!("{what} would be over {last}"))
                .help("give it a lower one with `LABEL = N :`")
        };
        Ok((label, number.ok_or_else(too_high)?, place))
    }
}

/// The labels that a file has defined; none may name two things.
#[derive(Default)]
pub struct Labels(HashMap<String, Place>);

impl Labels {
    pub fn define(&mut self, label: &str, place: &Place) -> Result<()> {
        match self.0.get(label) {
            Some(first) => Err(place
                .error(format!("`{label}` is already defined at {first}"))
                .help("rename one of them")),
            None => {
                self.0.insert(label.into(), place.clone());
                Ok(())
            }
        }
    }
}

/// Where file names start from: the last `@PATH`, or else the folder of the file being read.
#[derive(Clone, Default)]
pub struct Folder(Option<PathBuf>);

impl Folder {
    /// Reads what follows `@PATH`.
    pub fn change(&mut self, job: &Job, line: &mut Statement) -> Result<()> {
        self.0 = Some(Self(None).file(job, line)?.0);
        Ok(())
    }

    pub fn file(&self, job: &Job, line: &mut Statement) -> Result<(PathBuf, Place)> {
        let (name, place) = (line.text("a file name")?, line.last_place());
        Ok((job.locate(self.0.as_deref().unwrap_or(place.folder()), &name, &place), place))
    }
}
