//! Compiles each example's sound: `NAME/NAME.sarc`, for every example that has one.
//!
//! A game calls `septet_tools::embed` here. These examples have `./x` make that call for them,
//! because it has the tools built already, and building them a second time takes a minute.

use std::path::Path;
use std::process::Command;

fn main() -> std::io::Result<()> {
    let xtask = std::env::var("SEPTET_XTASK").expect("the examples are built by `./x examples`");
    println!("cargo::rerun-if-changed={xtask}");
    println!("cargo::rerun-if-changed=Cargo.toml");
    for entry in std::fs::read_dir(".")? {
        let name = entry?.file_name();
        let definition = Path::new(&name).join(&name).with_extension("sarc");
        if definition.exists() {
            let status = Command::new(&xtask).arg("embed").arg(&definition).status()?;
            assert!(status.success(), "{} does not build", definition.display());
        }
    }
    Ok(())
}
