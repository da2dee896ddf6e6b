//! Makes `septet.h` from the C crate's source and comments.

use crate::path;
use anyhow::Result;
use septet::{Error, Fault};
use std::fmt::{Debug, Display};

const PREAMBLE: &str = "\
/* Septet, a sound driver for the Nintendo DS. Generated: change the Rust source, not this file.
 *
 * The ARM7 links libseptet7.a and calls the septet_driver_ functions; the ARM9 links libseptet9.a
 * and calls the rest. On each CPU, make all calls from one thread or under one lock.
 *
 * A pointer that is null or misaligned gives SEPTET_ERROR_BAD_POINTER. Any other must be to what
 * its type and size say. Sound data must be in main RAM, which rules out the usual stack. */";

pub fn generate() -> Result<Vec<u8>> {
    let mut defines = String::new();
    for &error in Error::ALL.iter() {
        defines += &define("SEPTET_ERROR", error, error as u32);
    }
    for &fault in Fault::KNOWN {
        defines += &define("SEPTET_FAULT", fault, fault as u32);
    }

    let config = cbindgen::Config {
        language: cbindgen::Language::C,
        cpp_compat: true,
        no_includes: true,
        sys_includes: ["stdbool.h", "stddef.h", "stdint.h"].map(String::from).into(),
        header: Some(PREAMBLE.into()),
        include_guard: Some("SEPTET_H".into()),
        after_includes: Some(defines),
        ..Default::default()
    };
    let source = path("driver/c/src/lib.rs");
    let bindings = cbindgen::Builder::new().with_config(config).with_src(source).generate()?;
    let mut text = Vec::new();
    bindings.write(&mut text);
    Ok(text)
}

/// The macro for an enum's variant, with its message as the comment.
fn define(prefix: &str, variant: impl Debug + Display, number: u32) -> String {
    let mut name = prefix.to_owned();
    for letter in format!("{variant:?}").chars() {
        if letter.is_uppercase() {
            name.push('_');
        }
        name.push(letter.to_ascii_uppercase());
    }
    format!("\n/** {variant} */\n#define {name} {number}")
}
