//! One command as text.
//!
//! A command is a name or a key, then `_r` or `_v` if its last operand is random or a variable,
//! then `_if`, then its operands. One table has the names and ranges for both [`read`] and
//! [`write`], so that whatever is written can be read back.

mod reader;
mod table;
mod writer;

pub use reader::{LabelUse, Parsed, read};
pub use writer::write;
