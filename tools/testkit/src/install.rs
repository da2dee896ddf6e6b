//! Finds each outside tool, installing it first if need be. What is not a Debian package goes
//! into `target/tools`.

use crate::{command, output, path, run, say};
use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};

const MELONDS_PACKAGE: &str = "@emulatorjs/core-melonds@4.2.3";
const MELONDS_SHA256: &str = "944049ac4beb60dd304c1596dfa56ba0fd8fb7aa817031ec291e47fc5c3a0856";

/// Runs `install` unless `is_there`, one installation at a time across threads and processes.
fn ensure_installed(
    what: &str,
    is_there: impl Fn() -> bool,
    install: impl FnOnce() -> Result<()>,
) -> Result<()> {
    if is_there() {
        return Ok(());
    }
    std::fs::create_dir_all(path("target/tools"))?;
    let lock = std::fs::File::create(path("target/tools/lock"))?;
    lock.lock()?;
    if !is_there() {
        say(&format!("installing {what}"));
        install()
            .with_context(|| format!("cannot install {what}; install it by hand and try again"))?;
    }
    ensure!(is_there(), "{what} is still missing");
    Ok(())
}

fn debian(packages: &str, is_there: impl Fn() -> bool) -> Result<()> {
    ensure_installed(&format!("Debian's {packages}"), is_there, || {
        let as_root = if output(&mut command("id", "-u"))?.trim() == "0" { "env" } else { "sudo" };
        // A broken source elsewhere in the list must not stop the installation.
        _ = run(&mut command(as_root, "apt-get update -qq"));
        let install = format!(
            "DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends {packages}"
        );
        output(&mut command(as_root, &install)).map(drop)
    })
}

/// A program on the path, from the Debian package of the same name unless one is given.
pub fn program<'a>(name: &'a str, package: Option<&str>) -> Result<&'a str> {
    let is_there = || {
        std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
            .any(|folder| folder.join(name).exists())
    };
    debian(package.unwrap_or(name), is_there).map(|()| name)
}

fn file(file: &str, package: &str) -> Result<PathBuf> {
    debian(package, || Path::new(file).exists()).map(|()| file.into())
}

pub fn arm_gcc() -> Result<&'static str> {
    file("/usr/lib/arm-none-eabi/newlib", "libnewlib-arm-none-eabi")?;
    program("arm-none-eabi-gcc", Some("gcc-arm-none-eabi"))
}

pub fn alsa_headers() -> Result<()> {
    program("pkg-config", None)
        .and(file("/usr/include/alsa/asoundlib.h", "libasound2-dev"))
        .map(drop)
}

pub fn sound_font() -> Result<PathBuf> {
    file("/usr/share/sounds/sf2/TimGM6mb.sf2", "timgm6mb-soundfont")
}

/// 31 General MIDI songs.
pub fn midi_songs() -> Result<Vec<PathBuf>> {
    let folder =
        std::fs::read_dir(file("/usr/share/games/openttd/baseset/openmsx", "openttd-openmsx")?)?;
    let mut songs: Vec<_> = folder
        .flatten()
        .map(|entry| entry.path())
        .filter(|it| it.extension().is_some_and(|it| it == "mid"))
        .collect();
    songs.sort();
    Ok(songs)
}

pub fn desmume() -> Result<PathBuf> {
    let find = || {
        let folders = std::fs::read_dir("/usr/lib")
            .ok()?
            .flatten()
            .map(|entry| entry.path())
            .chain(["/usr/lib".into()]);
        folders.map(|folder| folder.join("libretro/desmume_libretro.so")).find(|core| core.exists())
    };
    debian("libretro-desmume", || find().is_some())?;
    find().context("the DeSmuME core has gone")
}

/// The folder in which the Node tools are installed.
pub fn node_tools() -> Result<PathBuf> {
    const PACKAGES: &str =
        "7z-wasm@1.2.0 eslint@9.39.1 @eslint/js@9.39.1 typescript@5.9.3 @types/node@20.19.25";
    program("node", Some("nodejs")).and(program("npm", None))?;
    let folder = path("target/tools/node");
    ensure_installed(
        &format!("{PACKAGES} with npm"),
        || folder.join("node_modules/.bin/tsc").exists(),
        || {
            std::fs::create_dir_all(&folder)?;
            output(
                command(
                    "npm",
                    &format!("install --prefix . --ignore-scripts --no-audit {PACKAGES}"),
                )
                .current_dir(&folder),
            )
            .map(drop)
        },
    )?;
    Ok(folder)
}

/// The folder of the melonDS core, which is under the GPL and so is fetched and never kept here.
pub fn melonds() -> Result<PathBuf> {
    let (node, folder) = (node_tools()?, path("target/tools/melonds"));
    ensure_installed(
        &format!("{MELONDS_PACKAGE} with npm"),
        || folder.exists(),
        || {
            let work = tempfile::tempdir_in(path("target/tools"))?;
            let tarball = output(
                command("npm", &format!("pack --silent {MELONDS_PACKAGE}")).current_dir(&work),
            )?;
            output(command("tar", &format!("xzf {tarball}")).current_dir(&work))?;
            output(
                command(
                    node.join("node_modules/.bin/7z-wasm"),
                    "x package/melonds-wasm.data -ocore",
                )
                .current_dir(&work),
            )?;
            // The harness reaches into this exact build.
            let hash =
                Sha256::digest(std::fs::read(work.path().join("core/melonds_libretro.wasm"))?);
            ensure!(
                hash.iter().map(|byte| format!("{byte:02x}")).collect::<String>() == MELONDS_SHA256,
                "the core is of another build"
            );
            Ok(std::fs::rename(work.path().join("core"), &folder)?)
        },
    )?;
    Ok(folder)
}

/// A Python that has ndspy and ruff.
pub fn python() -> Result<PathBuf> {
    let folder = path("target/tools/python");
    let is_there = || folder.join("bin/ruff").exists();
    if !is_there() {
        debian("python3 python3-venv", || {
            output(command("python3", "-c").arg("import ensurepip")).is_ok()
        })?;
    }
    ensure_installed("ndspy and ruff with pip", is_there, || {
        output(command("python3", "-m venv").arg(&folder))?;
        output(&mut command(folder.join("bin/pip"), "install --quiet ndspy==4.2.0 ruff==0.14.10"))
            .map(drop)
    })?;
    Ok(folder.join("bin/python"))
}
