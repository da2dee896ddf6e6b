//! `./x test`.

use crate::console::{self, ARM7, ARM9};
use crate::{command, install, path, run, say};
use anyhow::Result;

pub fn lint() -> Result<()> {
    say("checking format and lints");
    install::alsa_headers()?;
    run(&mut command("cargo", "fmt --all --check"))?;
    let templates = ["arm7.rs", "game/main.rs", "game/build.rs", "game/runner.rs"];
    run(command("rustfmt", "--check --edition 2024")
        .args(templates)
        .current_dir(path("tools/template")))?;
    run(&mut command("cargo", "clippy --quiet --all-targets -- -D warnings"))?;
    run(&mut command("cargo", "clippy --quiet --all-targets --all-features -- -D warnings"))?;
    run(&mut command("cargo", "fmt --manifest-path fuzz/Cargo.toml --check"))?;
    run(&mut command(
        "cargo",
        "clippy --quiet --locked --manifest-path fuzz/Cargo.toml -- -D warnings",
    ))?;
    let shared = "-p septet -p septet-rt -p septet-c";
    run(&mut console::cargo("clippy", ARM7, &format!("{shared} -p septet-arm7 -- -D warnings")))?;
    run(&mut console::cargo(
        "clippy",
        ARM7,
        &format!("{shared} -p septet-arm7 --all-features -- -D warnings"),
    ))?;
    run(&mut console::cargo(
        "clippy",
        ARM7,
        "-p test-roms --bin stopwatch --bin absent --bin faulty --all-features -- -D warnings",
    ))?;
    run(&mut console::cargo(
        "clippy",
        ARM9,
        &format!("{shared} -p septet-examples --features septet/libnds -- -D warnings"),
    ))?;
    run(&mut console::cargo(
        "clippy",
        ARM9,
        "-p test-roms --bin probe --bin stress --bin stream_timer -- -D warnings",
    ))?;
    run(command("cargo", "doc --quiet --no-deps --lib -p septet -p septet-rt -p septet-tools")
        .env("RUSTDOCFLAGS", "-D warnings"))?;

    run(&mut command(install::program("shellcheck", None)?, "x .ci/run"))?;
    run(&mut command(install::python()?, "-m ruff check --quiet --no-cache tools/testkit"))?;
    // The linters find their packages from the files that they check.
    let node = install::node_tools()?;
    for file in ["melonds.mjs", "eslint.config.mjs"] {
        std::fs::copy(path("xtask/js").join(file), node.join(file))?;
    }
    run(command(
        node.join("node_modules/.bin/eslint"),
        "--max-warnings 0 melonds.mjs eslint.config.mjs",
    )
    .current_dir(&node))?;
    let options = "--noEmit --allowJs --checkJs --strict --skipLibCheck --target es2022 --module nodenext melonds.mjs";
    run(command(node.join("node_modules/.bin/tsc"), options).current_dir(&node))
}

/// With a filter, only the tests whose names hold it, and no lints.
pub fn test(filter: &[String]) -> Result<()> {
    if filter.is_empty() {
        lint()?;
    }
    run(command("cargo", "test --no-fail-fast --").args(filter))
}
