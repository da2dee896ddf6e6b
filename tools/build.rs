//! Finds the git URL that this is being built from, so that `septet new` can point games at it.

use std::path::{Path, PathBuf};
use std::process::Command;

fn git(folder: &Path, arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").arg("-C").arg(folder).args(arguments).output().ok()?;
    String::from_utf8(output.stdout)
        .ok()
        .filter(|_| output.status.success())
        .map(|text| text.trim().into())
}

fn origin() -> Option<String> {
    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR")?).parent()?.to_owned();
    if !root.join("driver/Cargo.toml").exists() || !root.join(".git").exists() {
        return None;
    } else if !root.join(".cargo-ok").exists() {
        return Some(format!("file://{}", root.display()));
    }
    // `cargo install --git` checks out from a database of the same name, which records its source.
    let checkouts = root.parent()?;
    let database = checkouts.parent()?.with_file_name("db").join(checkouts.file_name()?);
    let fetched = std::fs::read_to_string(database.join("FETCH_HEAD")).ok();
    let url =
        fetched.and_then(|text| Some(text.lines().next()?.rsplit(['\t', ' ']).next()?.to_owned()));
    url.or_else(|| git(&database, &["remote", "get-url", "origin"])).filter(|url| url.contains(':'))
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if let Some(url) = origin() {
        println!("cargo::rustc-env=SEPTET_ORIGIN={url}");
    }
}
