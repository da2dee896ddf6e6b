//! What the tests that run Cargo as a user would have in common.
//!
//! They share one target folder and one set of profile settings, which are those of a new game. So
//! each outside crate is compiled once for all of them, and is still there for the next run.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;
use testkit::{command, output, path};

pub fn target_folder() -> PathBuf {
    path("target/outside")
}

/// A program that may start Cargo, run in `folder`.
pub fn in_folder(folder: &Path, program: impl AsRef<std::ffi::OsStr>, arguments: &str) -> Command {
    let mut command = command(program, arguments);
    command.current_dir(folder).env("CARGO_TARGET_DIR", target_folder());
    command.env("SEPTET_CACHE", folder.join("cache"));
    // The repository's own settings must not be what makes a game build.
    command.env_remove("DEFMT_LOG");
    command
}

/// Cargo on Septet's own workspace, building the `septet` command unoptimised.
pub fn quick_build(folder: &Path, arguments: &str) -> Command {
    let mut cargo = in_folder(folder, "cargo", arguments);
    for setting in [
        "opt-level=0",
        "debug-assertions=false",
        "overflow-checks=false",
        "incremental=false",
        "package.symphonia-core.opt-level=0",
        "package.symphonia-codec-vorbis.opt-level=0",
    ] {
        cargo.args(["--config", &format!("profile.dev.{setting}")]);
    }
    cargo.env("RUSTC_BOOTSTRAP", "1");
    cargo
}

/// What a command says on standard error. It must succeed, or else fail, as `succeeds` says.
#[track_caller]
pub fn messages(command: &mut Command, succeeds: bool) -> String {
    let Output { status, stderr, .. } = command.output().unwrap();
    let messages = String::from_utf8_lossy(&stderr).into_owned();
    assert_eq!(status.success(), succeeds, "{command:?}:\n{messages}");
    messages
}

/// A git repository that holds the working copy as it stands.
pub struct Snapshot {
    pub url: String,
    pub commit: String,
}

impl Snapshot {
    pub fn get() -> &'static Self {
        static SNAPSHOT: LazyLock<Snapshot> = LazyLock::new(Snapshot::take);
        &SNAPSHOT
    }

    /// The same files always give the same commit, so Cargo need not compile them again.
    fn take() -> Self {
        let repository = target_folder().join("septet.git");
        let git = |arguments: &str| {
            let mut git = command("git", "-c user.name=Test -c user.email=test@example.org");
            git.arg("--git-dir").arg(&repository).args(arguments.split(' '));
            for variable in ["GIT_AUTHOR_DATE", "GIT_COMMITTER_DATE"] {
                git.env(variable, "2020-01-01T00:00:00Z");
            }
            output(&mut git).unwrap().trim().to_owned()
        };
        std::fs::create_dir_all(&repository).unwrap();
        git("init --quiet --bare");
        git("read-tree --empty");
        git(
            "--work-tree . add Cargo.toml Cargo.lock driver examples linker tools xtask :!xtask/tests",
        );
        let commit = git(&format!("commit-tree -m Snapshot {}", git("write-tree")));
        git(&format!("update-ref HEAD {commit}"));
        Self { url: format!("file://{}", repository.display()), commit }
    }
}
