//! Hands the memory map of the target's CPU to whatever links this crate.

use std::env;

fn main() -> Result<(), env::VarError> {
    let target = env::var("TARGET")?;
    let script = if target.contains("v4t-none") {
        "septet-arm7.ld"
    } else if target.contains("v5te-none") {
        "septet-arm9.ld"
    } else {
        return Ok(());
    };
    println!("cargo::rerun-if-changed={script}");
    println!("cargo::rustc-link-search={}", env::var("CARGO_MANIFEST_DIR")?);
    // Linker arguments would not reach dependents, but libraries do, and a script can pose as one.
    println!("cargo::rustc-link-lib=dylib:+verbatim={script}");
    Ok(())
}
