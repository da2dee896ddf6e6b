//! Finds where this is being built from, so that `septet new` can point games at the same Septet.
//!
//! It sets those of these that it can, for `src/game/origin.rs`:
//!
//! | Variable | Says |
//! |---|---|
//! | `SEPTET_URL` | the repository that Cargo fetched this from |
//! | `SEPTET_CHECKOUT` | or the working copy that this is in |
//! | `SEPTET_PACKAGES` | or the folder that this package was unpacked in |
//! | `SEPTET_REGISTRY` | or that Cargo took it from a registry |
//! | `SEPTET_REVISION` | the commit |

use std::path::{Path, PathBuf};
use std::process::Command;

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let package = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let top = package.parent().unwrap_or(&package);
    let is_in_repository = top.join("driver/Cargo.toml").exists();
    if !is_in_repository {
        describe_package(&package, top);
    } else if is_cargos_own(top) {
        describe_fetched(top);
    } else {
        describe_checkout(top);
    }

    // A new game starts from the versions of other crates that Septet was tested with.
    let lock = if is_in_repository { top } else { &package }.join("Cargo.lock");
    if lock.exists() {
        println!("cargo::rerun-if-changed={}", lock.display());
    }
    let out_dir = PathBuf::from(std::env::var_os("OUT_DIR").unwrap_or_default());
    std::fs::write(out_dir.join("Cargo.lock"), std::fs::read(lock).unwrap_or_default())
}

fn set(name: &str, value: Option<impl std::fmt::Display>) {
    if let Some(value) = value {
        println!("cargo::rustc-env={name}={value}");
    }
}

/// Cargo leaves this mark in what it has fetched.
fn is_cargos_own(folder: &Path) -> bool {
    folder.join(".cargo-ok").exists()
}

fn git(folder: &Path, arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").arg("-C").arg(folder).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
}

fn describe_checkout(top: &Path) {
    set("SEPTET_CHECKOUT", Some(top.display()));
    // Following the commit means compiling again after each one. That is right for a command that
    // is installed. One that is being worked on asks git when it runs.
    let is_release = std::env::var("PROFILE").is_ok_and(|profile| profile == "release");
    if is_release && top.join(".git").exists() {
        set("SEPTET_REVISION", git(top, &["rev-parse", "HEAD"]));
        let log = git(top, &["rev-parse", "--git-path", "logs/HEAD"]).map(|log| top.join(log));
        if let Some(log) = log.filter(|log| log.exists()) {
            println!("cargo::rerun-if-changed={}", log.display());
        }
    }
}

/// Cargo checks out `checkouts/NAME/COMMIT` from `db/NAME`, which records its source.
fn describe_fetched(top: &Path) {
    // Cargo needs no git command, and its folder's name is the start of the commit.
    let short_commit = top.file_name().map(|name| name.to_string_lossy().into_owned());
    set("SEPTET_REVISION", git(top, &["rev-parse", "HEAD"]).or(short_commit));
    set("SEPTET_URL", fetched_url(top));
}

fn fetched_url(top: &Path) -> Option<String> {
    let checkouts = top.parent()?;
    let database = checkouts.parent()?.with_file_name("db").join(checkouts.file_name()?);
    let fetched = std::fs::read_to_string(database.join("FETCH_HEAD")).unwrap_or_default();
    // A line ends with the URL, perhaps after `branch 'NAME' of `.
    let url = match fetched.lines().next().and_then(|line| line.rsplit('\t').next()) {
        Some(source) => source.rsplit("' of ").next()?.to_owned(),
        None => git(&database, &["remote", "get-url", "origin"])?,
    };
    url.contains(':').then_some(url)
}

fn describe_package(package: &Path, parent: &Path) {
    if is_cargos_own(package) {
        set("SEPTET_REGISTRY", Some("yes"));
    } else {
        set("SEPTET_PACKAGES", Some(parent.display()));
    }
    // `cargo package` writes `"sha1": "COMMIT"` there.
    let record = std::fs::read_to_string(package.join(".cargo_vcs_info.json")).unwrap_or_default();
    set("SEPTET_REVISION", record.split('"').skip_while(|&text| text != "sha1").nth(2));
}
