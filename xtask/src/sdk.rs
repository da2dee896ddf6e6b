//! `./x sdk`: the C package.

use crate::console::{self, ARM7, ARM9};
use crate::{command, install, output, path, run};
use anyhow::Result;
use septet::{Error, Fault};
use septet_tools::write_files;
use std::path::{Path, PathBuf};

const PREAMBLE: &str = "\
/* Septet, a sound driver for the Nintendo DS. Generated: change the Rust source, not this file.
 *
 * The ARM7 links libseptet7.a and calls the septet_driver_ functions; the ARM9 links libseptet9.a
 * and calls the rest. On each CPU, make all calls from one thread or under one lock.
 *
 * A pointer that is null or misaligned gives SEPTET_ERROR_BAD_POINTER. Any other must be to what
 * its type and size say. Sound data must be in main RAM, which rules out the usual stack. */";

fn shouting(name: impl std::fmt::Debug) -> String {
    format!("{name:?}")
        .chars()
        .flat_map(|it| {
            it.is_uppercase().then_some('_').into_iter().chain([it.to_ascii_uppercase()])
        })
        .collect()
}

fn header() -> Result<Vec<u8>> {
    let errors = Error::ALL
        .iter()
        .map(|&it| format!("\n/** {it} */\n#define SEPTET_ERROR{} {}", shouting(it), it as u32));
    let faults = Fault::ALL
        .iter()
        .map(|&it| format!("\n/** {it} */\n#define SEPTET_FAULT{} {}", shouting(it), it as u32));
    let mut config = cbindgen::Config::default();
    (config.language, config.cpp_compat, config.no_includes) = (cbindgen::Language::C, true, true);
    config.sys_includes = ["stdbool.h", "stddef.h", "stdint.h"].map(String::from).into();
    (config.header, config.include_guard) = (Some(PREAMBLE.into()), Some("SEPTET_H".into()));
    config.after_includes = Some(errors.chain(faults).collect());
    let mut text = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(path("driver/c/src/lib.rs"))
        .generate()?
        .write(&mut text);
    Ok(text)
}

/// A plain Rust static library would also export `memcpy` and division, and silently replace the
/// game's. So what the interface needs is linked into one object, and all else in it is hidden.
fn library(target: &str) -> Result<Vec<u8>> {
    run(&mut console::cargo("build", target, "-p septet-c"))?;
    let (plain, work) = (console::artifact(target, "libseptet_c.a"), tempfile::tempdir()?);
    let tool = |name: &str, arguments: &str| {
        output(command(format!("arm-none-eabi-{name}"), arguments).current_dir(&work))
    };
    std::fs::copy(plain, work.path().join("plain.a"))?;
    let symbols = tool("readelf", "--syms --wide plain.a")?;
    let exports: Vec<_> = symbols
        .split_whitespace()
        .filter(|name| name.starts_with("septet_") && !name.contains('.'))
        .collect();
    let each =
        |flag: &str| exports.iter().map(|name| format!(" {flag} {name}")).collect::<String>();
    tool("ld", &format!("-r --gc-sections -z noexecstack {} plain.a -o all.o", each("-u")))?;
    tool(
        "objcopy",
        &format!(
            "{} -R .llvmbc -R .llvmcmd -R .ARM.exidx* -R .note.GNU-stack --strip-unneeded all.o septet.o",
            each("-G")
        ),
    )?;
    tool("ar", "rcsD library.a septet.o")?;
    Ok(std::fs::read(work.path().join("library.a"))?)
}

pub fn build() -> Result<PathBuf> {
    install::arm_gcc()?;
    let mut files = vec![
        ("include/septet.h".to_owned(), header()?),
        ("lib/libseptet7.a".into(), library(ARM7)?),
        ("lib/libseptet9.a".into(), library(ARM9)?),
    ];
    let copies = [
        ("include", "driver/c/adapters", "septet_adapter.h"),
        ("adapters", "driver/c/adapters", "septet_blocksds.c septet_calico.c"),
        (
            "template",
            "driver/c/template",
            "Makefile.blocksds Makefile.calico common.mk arm7/blocksds.c arm7/calico.c source/main.c",
        ),
        ("template/sound", "tools/template", "sound.sarc chip.bnk theme.smft"),
        (".", ".", "LICENSE-MIT LICENSE-APACHE"),
    ];
    for (to, from, names) in copies {
        for name in names.split(' ') {
            files.push((format!("{to}/{name}"), std::fs::read(path(from).join(name))?));
        }
    }
    let folder = path("target/sdk");
    write_files(
        &files
            .into_iter()
            .map(|(name, bytes)| (folder.join(Path::new(&name)), bytes))
            .collect::<Vec<_>>(),
    )?;
    Ok(folder)
}
