//! `./x test`.

use crate::console::{self, ARM7, ARM9};
use crate::{command, install, path, run, say};
use anyhow::Result;

pub fn lint() -> Result<()> {
    say("checking format and lints");
    check_format()?;
    lint_for_the_host()?;
    lint_for_the_console()?;
    lint_scripts()
}

fn check_format() -> Result<()> {
    run(&mut command("cargo", "fmt --all --check"))?;
    run(&mut command("cargo", "fmt --manifest-path fuzz/Cargo.toml --check"))?;
    let templates = "arm7.rs game/main.rs game/build.rs game/runner.rs";
    let mut rustfmt = command("rustfmt", &format!("--check --edition 2024 {templates}"));
    run(rustfmt.current_dir(path("tools/template")))
}

fn lint_for_the_host() -> Result<()> {
    install::alsa_headers()?;
    let selections = [
        "--all-targets",
        "--all-targets --all-features",
        "--locked --manifest-path fuzz/Cargo.toml",
    ];
    for selection in selections {
        run(&mut command("cargo", &format!("clippy --quiet {selection} -- -D warnings")))?;
    }
    let mut doc =
        command("cargo", "doc --quiet --no-deps --lib -p septet -p septet-rt -p septet-tools");
    run(doc.env("RUSTDOCFLAGS", "-D warnings"))
}

fn lint_for_the_console() -> Result<()> {
    let clippy = |target: &str, selection: &str| {
        run(&mut console::cargo("clippy", target, &format!("{selection} -- -D warnings")))
    };
    let libraries = "-p septet -p septet-rt -p septet-c";
    for features in ["", "--no-default-features", "--all-features"] {
        clippy(ARM7, &format!("{libraries} -p septet-arm7 {features}"))?;
    }
    clippy(
        ARM7,
        "-p test-roms --bin stopwatch --bin absent --bin faulty --bin twins --all-features",
    )?;
    clippy(ARM9, &format!("{libraries} -p septet-examples --features septet/libnds"))?;
    clippy(ARM9, "-p test-roms --bin probe --bin stress --bin stream_timer")
}

fn lint_scripts() -> Result<()> {
    run(&mut command(install::program("shellcheck", None)?, "x .ci/run"))?;
    run(&mut command(install::python()?, "-m ruff check --quiet --no-cache tools/testkit"))?;

    // These two find their packages from the files that they check.
    let node = install::node_tools()?;
    for file in ["melonds.mjs", "eslint.config.mjs"] {
        std::fs::copy(path("xtask/js").join(file), node.join(file))?;
    }
    let check = |linter: &str, arguments: &str| {
        run(command(node.join("node_modules/.bin").join(linter), arguments).current_dir(&node))
    };
    check("eslint", "--max-warnings 0 melonds.mjs eslint.config.mjs")?;
    let strictly = "--noEmit --allowJs --checkJs --strict --skipLibCheck";
    check("tsc", &format!("{strictly} --target es2022 --module nodenext melonds.mjs"))
}

/// With a filter, only the tests whose names hold it, and no lints.
pub fn test(filter: &[String]) -> Result<()> {
    if filter.is_empty() {
        lint()?;
    }
    run(command("cargo", "test --no-fail-fast --").args(filter))
}
