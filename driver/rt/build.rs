//! Picks the CPU from the target, and hands its memory map to whatever links this crate.

use std::env::var;

fn main() {
    println!("cargo::rustc-check-cfg=cfg(arm7, arm9)");
    println!("cargo::rerun-if-changed=linker");
    let target = var("TARGET").unwrap_or_default();
    let Some((_, cpu)) = [("v4t-none", "arm7"), ("v5te-none", "arm9")]
        .into_iter()
        .find(|(it, _)| target.contains(it))
    else {
        return;
    };
    println!("cargo::rustc-cfg={cpu}");
    println!("cargo::rustc-link-search={}/linker", var("CARGO_MANIFEST_DIR").unwrap_or_default());
    // Linker arguments would not reach dependents, but libraries do, and a script can pose as one.
    println!("cargo::rustc-link-lib=dylib:+verbatim=septet-{cpu}.ld");
    if cpu == "arm7" && var("CARGO_FEATURE_DEFMT").is_ok() {
        println!("cargo::rustc-link-lib=dylib:+verbatim=defmt.x");
    }
}
