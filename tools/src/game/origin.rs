//! Where a game gets Septet's crates. `build.rs` finds out where this build came from.

use crate::base::problem::{Problem, Result};
use std::path::{Path, PathBuf};
use std::process::Command;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// One of Septet's crates, and its folder in the repository.
struct Crate {
    name: &'static str,
    folder: &'static str,
}

const DRIVER: Crate = Crate { name: "septet", folder: "driver" };
const RUNTIME: Crate = Crate { name: "septet-rt", folder: "driver/rt" };
const TOOLS: Crate = Crate { name: "septet-tools", folder: "tools" };
const LINKER: Crate = Crate { name: "septet-linker", folder: "linker" };

/// Where a game gets Septet's crates.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// A git repository.
    Git {
        /// Its address.
        url: String,
        /// The commit. Without one, Cargo takes the latest.
        revision: Option<String>,
    },
    /// A working copy of the repository, as it stands.
    Checkout(PathBuf),
    /// A folder in which this version's packages are unpacked side by side.
    Packages(PathBuf),
    /// This version, from the registry.
    Registry,
}

impl Origin {
    /// Where this build came from.
    ///
    /// # Errors
    /// If that is not known, or has gone. The help says what to give instead.
    pub fn own() -> Result<Self> {
        let checkout = option_env!("SEPTET_CHECKOUT").map(Path::new);
        let packages = option_env!("SEPTET_PACKAGES").map(Path::new);
        let has_all = |folder: &&Path| {
            [DRIVER, RUNTIME, TOOLS, LINKER].iter().all(|own| unpacked(folder, own).is_dir())
        };
        if let Some(url) = option_env!("SEPTET_URL") {
            Ok(Self::repository(url, None))
        } else if let Some(checkout) = checkout.filter(|top| top.join(RUNTIME.folder).is_dir()) {
            Ok(Self::Checkout(checkout.into()))
        } else if let Some(packages) = packages.filter(has_all) {
            Ok(Self::Packages(packages.into()))
        } else if option_env!("SEPTET_REGISTRY").is_some() {
            Ok(Self::Registry)
        } else {
            let commit = own_revision().map(|commit| format!(" that has the commit {commit}"));
            Err(Problem::new("this septet does not know where Septet's other crates are").help(format!(
                "add `--git URL`, with the address or the folder of a copy of Septet's repository{}",
                commit.unwrap_or_default()
            )))
        }
    }

    /// A repository at a URL or in a folder. Without a `revision` it is the one that this was built
    /// from, or the latest if the repository is on this computer and lacks that.
    pub fn repository(address: &str, revision: Option<&str>) -> Self {
        let local = local_folder(address);
        let revision = match (revision, own_revision(), &local) {
            (Some(stated), ..) => Some(stated.into()),
            (None, Some(own), Some(folder)) => {
                commit(folder, &own).or_else(|| commit(folder, "HEAD")).or(Some(own))
            }
            (None, None, Some(folder)) => commit(folder, "HEAD"),
            (None, own, None) => own,
        };
        let url = match local {
            Some(folder) if !address.starts_with("file:") => file_url(&folder),
            _ => address.into(),
        };
        Self::Git { url, revision }
    }

    /// The same Septet, in a form that later changes to a working copy leave alone.
    #[must_use]
    pub fn pinned(self) -> Self {
        match self {
            Self::Checkout(top) if top.join(".git").exists() => {
                Self::repository(&file_url(&top), None)
            }
            fixed => fixed,
        }
    }

    /// The lines of `[workspace.dependencies]`, and any table that must follow them.
    pub(super) fn dependencies(&self) -> String {
        let line =
            |own: &Crate, more: &str| format!("{} = {{ {}{more} }}\n", own.name, self.source(own));
        let mut text =
            line(&DRIVER, "") + &line(&RUNTIME, "") + &line(&TOOLS, ", default-features = false");
        if matches!(self, Self::Packages(_)) {
            // A package asks the registry for the others.
            text += "\n[patch.crates-io]\n";
            text += &(line(&DRIVER, "") + &line(&LINKER, ""));
        }
        text
    }

    fn source(&self, own: &Crate) -> String {
        let path = |folder: PathBuf| format!("path = {}", quoted(&folder.to_string_lossy()));
        match self {
            Self::Git { url, revision: None } => format!("git = {}", quoted(url)),
            Self::Git { url, revision: Some(commit) } => {
                format!("git = {}, rev = {}", quoted(url), quoted(commit))
            }
            Self::Checkout(top) => path(top.join(own.folder)),
            Self::Packages(folder) => path(unpacked(folder, own)),
            Self::Registry => format!("version = \"={VERSION}\""),
        }
    }
}

/// TOML's strings are escaped as JSON's are.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn unpacked(packages: &Path, own: &Crate) -> PathBuf {
    packages.join(format!("{}-{VERSION}", own.name))
}

fn own_revision() -> Option<String> {
    match (option_env!("SEPTET_REVISION"), option_env!("SEPTET_CHECKOUT")) {
        (Some(revision), _) => Some(revision.into()),
        (None, Some(top)) if Path::new(top).join(".git").exists() => commit(top.as_ref(), "HEAD"),
        _ => None,
    }
}

/// The full name of a commit, if there is a git command and the repository has it.
fn commit(repository: &Path, revision: &str) -> Option<String> {
    let mut git = Command::new("git");
    git.arg("-C").arg(repository).args([
        "rev-parse",
        "--verify",
        &format!("{revision}^{{commit}}"),
    ]);
    let output = git.output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().into())
}

/// What a URL would take for something else, with its escape. `%` is first.
const ESCAPES: [(&str, &str); 4] = [("%", "%25"), (" ", "%20"), ("#", "%23"), ("?", "%3F")];

fn file_url(folder: &Path) -> String {
    let mut path = folder.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    for (sign, escape) in ESCAPES {
        path = path.replace(sign, escape);
    }
    // On Windows a path starts with its drive.
    format!("file:///{}", path.trim_start_matches('/'))
}

/// The folder that an address names, if it is one on this computer.
fn local_folder(address: &str) -> Option<PathBuf> {
    let mut path = address.to_owned();
    if let Some(escaped) = address.strip_prefix(if cfg!(windows) { "file:///" } else { "file://" })
    {
        path = escaped.into();
        for (sign, escape) in ESCAPES.into_iter().rev() {
            path = path.replace(escape, sign);
        }
    }
    std::path::absolute(path).ok().filter(|folder| folder.is_dir())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_survives_being_a_url() {
        let parent = tempfile::tempdir().unwrap();
        let folder = parent.path().join("my games #1 100%20");
        std::fs::create_dir(&folder).unwrap();
        let url = file_url(&folder);
        assert!(url.ends_with("/my%20games%20%231%20100%2520"), "{url}");
        assert_eq!(local_folder(&url), Some(folder));
    }

    #[test]
    fn every_crate_is_pinned_alike() {
        let origin = Origin::repository("ssh://git/septet", Some("abc123"));
        let pinned = r#"git = "ssh://git/septet", rev = "abc123""#;
        assert_eq!(origin.dependencies().matches(pinned).count(), 3);
    }
}
