//! Fuzzes the one of `exercise::TARGETS` that the variable `PARSER` names.

#![no_main]

mod exercise;

use exercise::{TARGETS, Target};
use std::sync::LazyLock;

static CHOSEN: LazyLock<&Target> = LazyLock::new(|| {
    let name = std::env::var("PARSER").unwrap_or_default();
    let target = TARGETS.iter().find(|target| target.name == name);
    target.expect("set PARSER to a name in exercise::TARGETS")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    (CHOSEN.exercise)(bytes);
});
