//! Picks the CPU from the target: `cfg(arm7)`, `cfg(arm9)`, or neither on the host.

use std::env;

fn main() -> Result<(), env::VarError> {
    println!("cargo::rustc-check-cfg=cfg(arm7, arm9)");
    println!("cargo::rerun-if-changed=build.rs");
    let target = env::var("TARGET")?;
    if target.contains("v5te-none") {
        println!("cargo::rustc-cfg=arm9");
    } else if target.contains("v4t-none") {
        println!("cargo::rustc-cfg=arm7");
        if env::var_os("CARGO_FEATURE_DEFMT").is_some() {
            // defmt's linker script poses as a library, as the memory maps do.
            println!("cargo::rustc-link-lib=dylib:+verbatim=defmt.x");
        }
    }
    Ok(())
}
