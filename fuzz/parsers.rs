//! Fuzzes the one of `exercise::ALL` that the variable `PARSER` names.

#![no_main]

mod exercise;

use std::sync::LazyLock;

static CHOSEN: LazyLock<exercise::Exercise> = LazyLock::new(|| {
    let name = std::env::var("PARSER").unwrap_or_default();
    exercise::ALL.iter().find(|it| it.0 == name).expect("set PARSER to a name in exercise::ALL").1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| CHOSEN(bytes));
