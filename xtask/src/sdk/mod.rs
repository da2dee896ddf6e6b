//! `./x sdk`: the C package.
//!
//! From `driver/c` it makes a header and a library for each CPU, and copies the adapters, the
//! Maxmod layer and the template beside them. It writes only `target/sdk`. The libraries must need nothing from the game
//! and export nothing but the interface.

mod header;
mod library;

use crate::console::{ARM7, ARM9};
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
    Copy {
        from: "driver/c/sound",
        to: "template/sound",
        names: &["sound.sarc", "chip.bnk", "theme.smft"],
    },
    Copy { from: ".", to: ".", names: &["LICENSE-MIT", "LICENSE-APACHE"] },
];

/// Writes the package, and returns its folder.
pub fn build() -> Result<PathBuf> {
    install::arm_gcc()?;
    let folder = path("target/sdk");
    let mut files = vec![
        (folder.join("include/septet.h"), header::generate()?),
        (folder.join("lib/libseptet7.a"), library::build(ARM7)?),
        (folder.join("lib/libseptet9.a"), library::build(ARM9)?),
    ];
    for copy in COPIES {
        for name in copy.names {
            let bytes = std::fs::read(path(copy.from).join(name))?;
            files.push((folder.join(copy.to).join(name), bytes));
        }
    }
    write_files(&files)?;
    Ok(folder)
}
