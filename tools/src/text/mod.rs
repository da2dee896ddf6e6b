//! What the text languages share: encodings, words, `#include` and `#define`, numbers and keys.

mod decode;
mod expression;
mod keys;
mod lexer;
mod preprocess;
mod statement;

pub use decode::read_lines;
pub use keys::{key_name, parse_key};
pub use lexer::Kind;
pub use preprocess::{statements, statements_in};
pub use statement::{Folder, Labels, Statement, Symbols};

/// `name` as a label that every language of ours, C and Rust all take.
pub fn identifier(name: &str) -> String {
    let words: Vec<_> =
        name.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty()).collect();
    words.join("_").to_ascii_uppercase().chars().take(48).collect()
}

/// `text` made safe for one line of a comment or a terminal.
pub fn one_line(text: &str) -> String {
    let is_break = |it: char| it.is_control() || matches!(it, '\u{2028}' | '\u{2029}');
    text.replace(is_break, " ").trim().chars().take(300).collect()
}
