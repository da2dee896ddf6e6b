//! Steps through the tokens of one statement. `values` adds the fields that are numbers.

use super::lexer::{Kind, Token};
use super::names::one_line;
use crate::base::problem::{Line, Place, Problem, Result};
use std::sync::Arc;

/// One line, with its macros expanded, and how far it has been read.
///
/// Most methods take `what`, such as "a volume", which names the field in a message.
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

    #[cfg(test)]
    pub(super) fn of_text(text: &str) -> Self {
        let line = super::lexer::test_line(text);
        Self::new(super::lexer::Lexer::default().tokens(&line).unwrap(), &line)
    }

    /// Keeps an error for later, so that those in the fields after it show too.
    pub(super) fn defer(&mut self, problem: Problem) {
        self.problems.push(problem);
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

    fn peek(&self, ahead: usize) -> Option<&Token> {
        self.tokens.get(self.next + ahead)
    }

    pub(super) fn advance(&mut self) {
        self.next += 1;
    }

    /// The kind of the token `ahead` places on.
    pub fn kind(&self, ahead: usize) -> Option<Kind> {
        self.peek(ahead).map(|token| token.kind)
    }

    /// Whether the token `ahead` places on is `text`, in any letter case.
    pub fn sees(&self, ahead: usize, text: &str) -> bool {
        self.peek(ahead).is_some_and(|token| token.is(text))
    }

    /// The next token as written.
    pub fn word(&self) -> &str {
        self.peek(0).map_or("", Token::text)
    }

    pub fn is_done(&self) -> bool {
        self.peek(0).is_none()
    }

    /// Whether the next field is left empty.
    pub fn is_blank(&self) -> bool {
        self.is_done() || self.sees(0, ",")
    }

    /// Where the next token is, or the end of the statement.
    pub fn place(&self) -> Place {
        if let Some(token) = self.peek(0) {
            return token.place.clone();
        }
        let end = self.tokens.last().map_or(0, |last| last.place.bytes.end);
        Place { line: self.line.clone(), bytes: end..end }
    }

    /// Where the token that was read last is.
    pub fn last_place(&self) -> Place {
        match self.tokens[..self.next].last() {
            Some(token) => token.place.clone(),
            None => self.place(),
        }
    }

    /// The error for finding something else than `what` next.
    pub fn expected(&self, what: &str) -> Problem {
        let message = match self.peek(0) {
            Some(token) => format!("expected {what}, found `{}`", one_line(token.text())),
            None => format!("the line ends before {what}"),
        };
        self.place().error(message).help(format!("write {what} here"))
    }

    /// Steps over the next token if it is `text`, and says whether it was.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.sees(0, text);
        if is_next {
            self.advance();
        }
        is_next
    }

    /// Steps over a sign that must be there.
    pub fn sign(&mut self, sign: &str) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// Steps over the comma before the field called `what`.
    pub fn comma(&mut self, what: &str) -> Result<&mut Self> {
        if self.eat(",") {
            Ok(self)
        } else if self.is_done() {
            Err(self.expected(what).help(format!("add a comma and {what}")))
        } else {
            Err(self.expected("`,`").help(format!("put a comma before {what}")))
        }
    }

    /// Steps over a comma, and says whether the field after it is filled in.
    pub fn has_field(&mut self) -> bool {
        self.eat(",") && !self.is_blank()
    }

    /// Fails if anything is left.
    pub fn end(&self) -> Result<()> {
        let Some(last) = self.tokens[self.next..].last() else { return Ok(()) };
        let surplus = self.place().through(&last.place);
        let problem = surplus.error("the statement is complete without this");
        Err(problem.help("remove it, or start a comment with `;`"))
    }

    pub fn name(&mut self, what: &str) -> Result<String> {
        self.token(Kind::Name, what)
    }

    /// What stands in double quotes.
    pub fn text(&mut self, what: &str) -> Result<String> {
        let quoted = self.token(Kind::Text, &format!("{what} in double quotes"))?;
        Ok(quoted.trim_matches('"').into())
    }

    fn token(&mut self, kind: Kind, what: &str) -> Result<String> {
        if self.kind(0) != Some(kind) {
            return Err(self.expected(what));
        }
        let text = self.word().into();
        self.advance();
        Ok(text)
    }

    /// One of `words`, in any letter case.
    pub fn keyword(&mut self, words: &[&'static str], what: &str) -> Result<&'static str> {
        Ok(words[self.index_of_keyword(words, what)?])
    }

    /// The value of one of the keywords in `table`.
    pub fn choice<T: Copy>(&mut self, table: &[(&'static str, T)], what: &str) -> Result<T> {
        let words: Vec<_> = table.iter().map(|&(word, _)| word).collect();
        let (_, value) = table[self.index_of_keyword(&words, what)?];
        Ok(value)
    }

    fn index_of_keyword(&mut self, words: &[&str], what: &str) -> Result<usize> {
        let Some(index) = words.iter().position(|word| self.sees(0, word)) else {
            let help = format!("use one of {}", words.join(", "));
            return Err(self.expected(what).suggest(self.word(), words.iter().copied(), &help));
        };
        self.advance();
        Ok(index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_are_read_in_order_and_may_be_empty() {
        let mut line = Statement::of_text("pcm8, \"a b\", , extra");
        assert_eq!(line.choice(&[("PCM16", 16), ("PCM8", 8)], "a type").unwrap(), 8);
        assert_eq!(line.comma("a file").unwrap().text("a file").unwrap(), "a b");
        assert!(!line.has_field());
        assert!(line.end().is_err());
        assert!(line.has_field());
    }
}
