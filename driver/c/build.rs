//! Picks the half of the library from the target.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(arm7)");
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("TARGET").is_ok_and(|target| target.contains("v4t")) {
        println!("cargo::rustc-cfg=arm7");
    }
}
