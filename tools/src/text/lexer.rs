//! Splits a line into words, numbers and signs, and drops its comments.

use super::decode::END_OF_FILE_MARK;
use crate::base::limits;
use crate::base::problem::{Line, Place, Problem, Result};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Name,
    /// `@NAME`.
    Section,
    Number(i64),
    /// A number with a fraction or a unit, such as `1.5s`.
    Quantity,
    /// In double quotes.
    Text,
    Sign,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    /// Where it is written; for part of a macro, in the `#define`.
    spelling: Place,
    /// Where it is used.
    pub place: Place,
}

impl Token {
    pub fn text(&self) -> &str {
        self.spelling.text()
    }

    /// Whether it is `text`, in any letter case.
    pub fn is(&self, text: &str) -> bool {
        self.text().eq_ignore_ascii_case(text)
    }

    /// A copy whose errors are marked at `place`.
    pub fn used_at(&self, place: &Place) -> Self {
        Self { place: place.clone(), ..self.clone() }
    }
}

/// Those of two characters come first, so that the longest is found.
const SIGNS: [&str; 26] = [
    "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "<", ">", "=", "&", "|", "+", "-", "*", "/",
    "(", ")", "{", "}", ",", ":", "#", "!", "~",
];
const MOST_TOKENS_IN_A_LINE: usize = limits::TOKENS / 16;

/// Reads the lines of one file in order, since a `/* */` comment can span them.
#[derive(Default)]
pub struct Lexer {
    in_comment: bool,
}

impl Lexer {
    pub fn is_in_comment(&self) -> bool {
        self.in_comment
    }

    pub fn tokens(&mut self, line: &Arc<Line>) -> Result<Vec<Token>> {
        let mut tokens = Vec::new();
        let mut rest = self.skip_blanks_and_comments(&line.text);
        while let Some(first) = rest.chars().next() {
            let token = Rest { line, text: rest }.token(first)?;
            if tokens.len() >= MOST_TOKENS_IN_A_LINE {
                let message =
                    format!("the line is over the limit of {MOST_TOKENS_IN_A_LINE} words");
                return Err(token.place.error(message));
            }
            rest = self.skip_blanks_and_comments(&rest[token.text().len()..]);
            tokens.push(token);
        }
        Ok(tokens)
    }

    fn skip_blanks_and_comments<'a>(&mut self, mut text: &'a str) -> &'a str {
        loop {
            if self.in_comment {
                let Some((_, after)) = text.split_once("*/") else { return "" };
                text = after;
                self.in_comment = false;
            }
            text = text.trim_start_matches(is_blank);
            if text.starts_with(';') || text.starts_with("//") {
                return "";
            }
            let Some(after) = text.strip_prefix("/*") else { return text };
            text = after;
            self.in_comment = true;
        }
    }
}

/// Joined files bring byte order marks, and pasted text zero-width spaces.
fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{FEFF}' | '\u{200B}' | END_OF_FILE_MARK)
}

/// The end of a line, from the start of a token.
struct Rest<'a> {
    line: &'a Arc<Line>,
    text: &'a str,
}

impl Rest<'_> {
    fn token(&self, first: char) -> Result<Token> {
        match first {
            'A'..='Z' | 'a'..='z' | '_' => Ok(self.take(Kind::Name, self.word_len(&[]))),
            '@' => Ok(self.take(Kind::Section, self.word_len(&[]))),
            '0'..='9' => self.number(),
            '"' => self.quoted(),
            '“' | '”' | '„' | '‘' | '’' | '＂' => {
                Err(curly_quotes(&self.place(first.len_utf8())))
            }
            _ => self.sign(first),
        }
    }

    fn place(&self, len: usize) -> Place {
        let start = (self.line.text.len() - self.text.len()) as u32;
        Place { line: self.line.clone(), bytes: start..start + len as u32 }
    }

    fn take(&self, kind: Kind, len: usize) -> Token {
        Token { kind, spelling: self.place(len), place: self.place(len) }
    }

    /// The first character, and the letters, digits and `also` that follow it.
    fn word_len(&self, also: &[char]) -> usize {
        let belongs = |letter: char| {
            letter.is_ascii_alphanumeric() || letter == '_' || also.contains(&letter)
        };
        self.text.len() - self.text[1..].trim_start_matches(belongs).len()
    }

    fn number(&self) -> Result<Token> {
        let word = &self.text[..self.word_len(&['.', '%'])];
        let parsed = match word.get(..2) {
            Some("0x" | "0X") => i64::from_str_radix(&word[2..], 16),
            Some("0b" | "0B") => i64::from_str_radix(&word[2..], 2),
            _ if word.bytes().all(|byte| byte.is_ascii_digit()) => word.parse(),
            _ => return Ok(self.take(Kind::Quantity, word.len())),
        };
        let value = parsed.map_err(|error| {
            let problem =
                self.place(word.len()).error(format!("`{word}` is not a number: {error}"));
            problem.help("write it like 100, 0x64 or 0b1100100")
        })?;
        Ok(self.take(Kind::Number(value), word.len()))
    }

    fn quoted(&self) -> Result<Token> {
        if let Some(inner_len) = self.text[1..].find('"') {
            return Ok(self.take(Kind::Text, inner_len + 2));
        }
        let place = self.place(self.text.len());
        if self.text.contains(['“', '”']) {
            return Err(curly_quotes(&place));
        }
        Err(place.error("this text has no closing quote").help("add `\"` at its end"))
    }

    fn sign(&self, first: char) -> Result<Token> {
        if let Some(sign) = SIGNS.iter().find(|sign| self.text.starts_with(*sign)) {
            return Ok(self.take(Kind::Sign, sign.len()));
        }
        let code = u32::from(first);
        let message = format!("`{}` (U+{code:04X}) has no meaning here", first.escape_debug());
        let help = "file names go in double quotes, comments start with `;`, and all else is ASCII";
        Err(self.place(first.len_utf8()).error(message).help(help))
    }
}

fn curly_quotes(place: &Place) -> Problem {
    place
        .error("curly quotes cannot enclose a name")
        .help("retype them as straight double quotes (\")")
}

#[cfg(test)]
pub fn test_line(text: &str) -> Arc<Line> {
    Arc::new(Line { path: std::path::Path::new("test").into(), number: 1, text: text.into() })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kinds(lexer: &mut Lexer, text: &str) -> Vec<Kind> {
        lexer.tokens(&test_line(text)).unwrap().iter().map(|token| token.kind).collect()
    }

    #[test]
    fn each_kind_of_token_is_told_apart() {
        use Kind::*;
        let found = kinds(&mut Lexer::default(), "@SEQ cn4 0x10<<1.5s \"a;b\" ; c");
        assert_eq!(found, [Section, Name, Number(16), Sign, Quantity, Text]);
    }

    #[test]
    fn a_block_comment_spans_lines() {
        let mut lexer = Lexer::default();
        assert_eq!(kinds(&mut lexer, "1 /* 2"), [Kind::Number(1)]);
        assert_eq!(kinds(&mut lexer, "3"), []);
        assert_eq!(kinds(&mut lexer, "4 */ 5"), [Kind::Number(5)]);
    }
}
