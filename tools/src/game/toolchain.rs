//! The Rust that is installed, and what it takes to make it build for the DS.

use crate::base::problem::{Problem, Result};
use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;

const ARM7: &str = "armv4t-none-eabi";
const ARM9: &str = "armv5te-none-eabi";

/// With these, the ARM7's rare code is Thumb, and still inlines what it calls.
const ARM7_FLAGS: [&str; 2] = ["-Cllvm-args=-ignore-tti-inline-compatible", "--cfg=septet_thumb"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cpu {
    Arm7,
    Arm9,
}

/// A Rust toolchain that can build for the DS.
#[derive(Clone, Debug)]
pub struct Toolchain {
    /// Some systems' Rust comes without its own linker.
    has_rust_lld: bool,
}

impl Toolchain {
    /// The toolchain that Cargo would use in `folder`.
    ///
    /// # Errors
    /// If there is none, or it lacks the source of `core` or a linker. The help says what to install.
    pub fn find(folder: &Path) -> Result<Self> {
        let source = rustc_path(folder, "sysroot")?.join("lib/rustlib/src/rust/library/core");
        if !source.is_dir() {
            let problem = Problem::new("building for the DS needs Rust's own source, `rust-src`");
            return Err(problem.help(
                "install it with `rustup component add rust-src`\n\
                 if your Rust is your system's package, install its `rust-src` package",
            ));
        }
        let programs = rustc_path(folder, "target-libdir")?.with_file_name("bin");
        let has_rust_lld = programs.join(format!("rust-lld{EXE_SUFFIX}")).exists();
        if !has_rust_lld && Command::new("ld.lld").arg("--version").output().is_err() {
            let problem = Problem::new("this Rust has no linker for the DS");
            return Err(
                problem.help("install your system's `lld` package, or use Rust from rustup")
            );
        }
        Ok(Self { has_rust_lld })
    }

    /// Lets a Cargo command take `-Zbuild-std`, and link for both of the DS's targets.
    pub fn prepare(&self, cargo: &mut Command) {
        cargo.env("RUSTC_BOOTSTRAP", "1");
        for target in [ARM7, ARM9] {
            let variable =
                format!("CARGO_TARGET_{}_LINKER", target.replace('-', "_").to_uppercase());
            if !self.has_rust_lld && std::env::var_os(&variable).is_none() {
                cargo.env(variable, "ld.lld");
            }
        }
    }

    /// `cargo build` for one CPU, in a workspace that has the template's profiles.
    pub(super) fn build(&self, cpu: Cpu, workspace: &Path) -> Command {
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        // Rust ships no `core` for these targets.
        cargo.current_dir(workspace).args(["build", "-Zbuild-std=core"]);
        self.prepare(&mut cargo);
        match cpu {
            Cpu::Arm7 => {
                cargo.args(["--target", ARM7, "--profile", "arm7"]);
                cargo.args(["--config", &format!("target.{ARM7}.rustflags={ARM7_FLAGS:?}")]);
                // defmt leaves out every level below this while compiling.
                cargo.env("DEFMT_LOG", std::env::var_os("DEFMT_LOG").unwrap_or("warn".into()));
            }
            Cpu::Arm9 => {
                // Build scripts do not follow this, so they find the tools that `cargo run` built.
                cargo.args(["--target", ARM9, "--config", "profile.dev.opt-level='s'"]);
            }
        }
        // What Cargo tells a running program would make the inner one compile things again.
        for (name, _) in std::env::vars_os() {
            let text = name.to_string_lossy();
            if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
                cargo.env_remove(name);
            }
        }
        cargo
    }
}

fn rustc_path(folder: &Path, which: &str) -> Result<PathBuf> {
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    match rustc.current_dir(folder).args(["--print", which]).output() {
        Ok(output) if output.status.success() => {
            Ok(String::from_utf8_lossy(&output.stdout).trim().into())
        }
        _ => Err(Problem::new("building for the DS needs Rust, and `rustc` cannot be run")
            .help("install it with rustup, and then run `rustup component add rust-src`")),
    }
}
