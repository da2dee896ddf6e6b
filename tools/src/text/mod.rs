//! What the text languages share: encodings, words, `#include` and `#define`, numbers and keys.
//!
//! A file goes in, and the caller's function is handed one [`Statement`] for each line that says
//! something, with its macros expanded. The caller reads the statement's fields in order. What the
//! fields mean is for banks, sequences and `.sarc` files to say; nothing here knows.
//!
//! ```text
//! bytes ─ decode ─▶ lines ─ lexer ─▶ tokens ─ preprocess ─▶ statements ─ values ─▶ numbers
//! ```
//!
//! Every token knows where it was written, so every error can mark its place. An error ends its
//! line but not the file. However macros and includes nest, the work stays within the limits.

mod conditionals;
mod decode;
mod expression;
mod folder;
mod keys;
mod labels;
mod lexer;
mod macros;
mod names;
mod preprocess;
mod statement;
mod values;

pub(crate) use decode::read_lines;
pub use expression::Symbols;
pub use folder::{Folder, NamedFile, generated_list};
pub use keys::{key_name, parse_key};
pub use labels::Labels;
pub use lexer::Kind;
pub use names::{identifier, one_line};
pub use preprocess::{statements, statements_in};
pub use statement::Statement;
pub use values::Numbered;
