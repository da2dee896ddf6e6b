//! The ARM9's log.

use crate::logs::ring;
use core::fmt::{self, Write};

struct TextLog;

impl Write for TextLog {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        ring::append(text.as_bytes());
        Ok(())
    }
}

/// Adds a line to the [text log](crate::logs).
pub fn write_log(line: fmt::Arguments) {
    // The ring takes any text, so only a value's own formatting can fail.
    _ = writeln!(TextLog, "{line}");
}

/// Formats a line into the [text log](crate::logs).
///
/// ```no_run
/// let level = 3;
/// septet_rt::log!("entering level {level}");
/// ```
#[macro_export]
macro_rules! log {
    ($($argument:tt)*) => { $crate::write_log(format_args!($($argument)*)) };
}
