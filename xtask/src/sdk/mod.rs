//! `./x sdk`: the C package.
//!
//! From `driver/c` it makes a header and a library for each CPU, and copies the adapters, the
//! Maxmod layer and the template beside them. It writes only `target/sdk`. The libraries must need nothing from the game
//! and export nothing but the interface.

mod header;
mod library;

use crate::{install, path};
use anyhow::Result;
use septet_tools::write_files;
use std::path::PathBuf;

/// Files that go into the package as they are.
struct Copy {
    from: &'static str,
    to: &'static str,
    names: &'static [&'static str],
}

const COPIES: &[Copy] = &[
    Copy { from: "driver/c/adapters", to: "include", names: &["septet_adapter.h"] },
    Copy {
        from: "driver/c/adapters",
        to: "adapters",
        names: &[
            "septet_blocksds.c",
            "septet_blocksds.ld",
            "septet_blocksds_main_ram.ld",
            "septet_calico.c",
            "septet_calico.ld",
        ],
    },
    Copy {
        from: "driver/c/template",
        to: "template",
        names: &[
            "Makefile.blocksds",
            "Makefile.calico",
            "common.mk",
            "arm7/blocksds.c",
            "arm7/calico.c",
            "source/main.c",
            "sound/sound.sarc",
            "sound/chip.bnk",
            "sound/theme.smft",
        ],
    },
    Copy { from: "driver/c/maxmod/include", to: "include", names: &["maxmod9.h", "mm_types.h"] },
    Copy { from: "driver/c/maxmod", to: "maxmod", names: &["blocksds.mk"] },
    Copy {
        from: "driver/c/maxmod/source",
        to: "maxmod",
        names: &[
            "layer.h",
            "mm_bank.c",
            "mm_calls.c",
            "mm_channels.c",
            "mm_effects.c",
            "mm_modules.c",
            "mm_pulse.c",
            "mm_reverb.c",
            "mm_stream.c",
            "mm_units.c",
        ],
    },
    Copy { from: ".", to: ".", names: &["LICENSE-MIT", "LICENSE-APACHE"] },
];

/// Writes the package, and returns its folder.
pub fn build() -> Result<PathBuf> {
    install::arm_gcc()?;
    let folder = path("target/sdk");
    let mut files = vec![(folder.join("include/septet.h"), header::generate()?)];
    for library in &library::LIBRARIES {
        files.push((folder.join("lib").join(library.file_name), library::build(library)?));
    }
    for copy in COPIES {
        for name in copy.names {
            let bytes = std::fs::read(path(copy.from).join(name))?;
            files.push((folder.join(copy.to).join(name), bytes));
        }
    }
    write_files(&files)?;
    Ok(folder)
}
