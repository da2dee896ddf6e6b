//! Splits a line into words, numbers and signs.

use crate::base::limits;
use crate::base::problem::{Line, Place, Result};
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
        &self.spelling.line.text
            [self.spelling.bytes.start as usize..self.spelling.bytes.end as usize]
    }

    pub fn is(&self, text: &str) -> bool {
        self.text().eq_ignore_ascii_case(text)
    }
}

const SIGNS: [&str; 26] = [
    "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "<", ">", "=", "&", "|", "+", "-", "*", "/",
    "(", ")", "{", "}", ",", ":", "#", "!", "~",
];

/// `in_comment` carries a `/* */` comment from line to line.
pub fn tokens(line: &Arc<Line>, in_comment: &mut bool) -> Result<Vec<Token>> {
    let (mut tokens, mut rest) = (Vec::new(), line.text.as_str());
    loop {
        if *in_comment {
            let Some((_, after)) = rest.split_once("*/") else { break };
            (rest, *in_comment) = (after, false);
        }
        rest = rest.trim_start_matches(|it: char| {
            it.is_whitespace() || matches!(it, '\u{FEFF}' | '\u{200B}' | '\x1A')
        });
        let Some(first) = rest.chars().next().filter(|&it| it != ';' && !rest.starts_with("//"))
        else {
            break;
        };
        if let Some(after) = rest.strip_prefix("/*") {
            (rest, *in_comment) = (after, true);
            continue;
        }
        let start = (line.text.len() - rest.len()) as u32;
        let place = |len: usize| Place { line: line.clone(), bytes: start..start + len as u32 };
        let word_len = |extra: &[char]| {
            let is_end =
                |it: char| !it.is_ascii_alphanumeric() && it != '_' && !extra.contains(&it);
            rest[1..].find(is_end).map_or(rest.len(), |len| len + 1)
        };
        let (kind, len) = match first {
            'A'..='Z' | 'a'..='z' | '_' => (Kind::Name, word_len(&[])),
            '@' => (Kind::Section, word_len(&[])),
            '0'..='9' => {
                let len = word_len(&['.', '%']);
                (number(&rest[..len], &place(len))?, len)
            }
            '"' => match rest[1..].find('"') {
                Some(len) => (Kind::Text, len + 2),
                None if rest.contains(['“', '”']) => {
                    return Err(curly_quotes(place(rest.len())));
                }
                None => {
                    return Err(place(rest.len())
                        .error("this text has no closing quote")
                        .help("add `\"` at its end"));
                }
            },
            '“' | '”' | '„' | '‘' | '’' | '＂' => {
                return Err(curly_quotes(place(first.len_utf8())));
            }
            _ => match SIGNS.iter().find(|sign| rest.starts_with(*sign)) {
                Some(sign) => (Kind::Sign, sign.len()),
                None => {
                    let message = format!(
                        "`{}` (U+{:04X}) has no meaning here",
                        first.escape_debug(),
                        u32::from(first)
                    );
                    let help = "file names go in double quotes, comments start with `;`, and all else is ASCII";
                    return Err(place(first.len_utf8()).error(message).help(help));
                }
            },
        };
        if tokens.len() >= limits::TOKENS / 16 {
            return Err(place(len)
                .error(format!("the line is over the limit of {} words", limits::TOKENS / 16)));
        }
        tokens.push(Token { kind, spelling: place(len), place: place(len) });
        rest = &rest[len..];
    }
    Ok(tokens)
}

fn curly_quotes(place: Place) -> crate::Problem {
    place
        .error("curly quotes cannot enclose a name")
        .help("retype them as straight double quotes (\")")
}

fn number(word: &str, place: &Place) -> Result<Kind> {
    let (digits, radix) = match word.get(..2) {
        Some("0x" | "0X") => (&word[2..], 16),
        Some("0b" | "0B") => (&word[2..], 2),
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) => (word, 10),
        _ => return Ok(Kind::Quantity),
    };
    i64::from_str_radix(digits, radix).map(Kind::Number).map_err(|error| {
        place
            .error(format!("`{word}` is not a number: {error}"))
            .help("write it like 100, 0x64 or 0b1100100")
    })
}
