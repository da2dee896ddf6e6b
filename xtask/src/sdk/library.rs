//! Builds a CPU's library.
//!
//! A plain Rust static library would also export `memcpy` and division, and silently replace the
//! game's. So what the interface needs is linked into one object, and all else in it is hidden.

use crate::console::{self, ARM7, ARM9};
use crate::{command, output, run};
use anyhow::Result;
use tempfile::TempDir;

const UNWANTED_SECTIONS: [&str; 4] = [".llvmbc", ".llvmcmd", ".ARM.exidx*", ".note.GNU-stack"];

/// `.main.septet` has what `linker/septet-arm7.ld` keeps in main RAM, with the zeros stored, so that
/// nothing need clear them. calico's linker script puts a section of that name in main RAM, and so
/// does the script that we supply for BlocksDS. Any other leaves it with the rest of the program.
///
/// The other tables pose as code. BlocksDS copies its image to work RAM in one piece, and would
/// misplace a `.rodata` that is aligned to more than a word.
const ARM7_SECTIONS: &str = "SECTIONS {
    .main.septet : {
        *(.text.unlikely .text.unlikely.*)
        *(.rodata.*PITCH_FRACTION* .rodata.*AMPLITUDES* .rodata.*_LEVEL* .rodata.*FALL*)
        *(.rodata.*ATTACK_MULTIPLIER* .bss.septet_main_ram)
    }
    .text.septet_tables : { *(.rodata .rodata.*) }
}";

/// One of the package's libraries.
pub struct Library {
    pub file_name: &'static str,
    target: &'static str,
    features: &'static str,
}

/// `libseptet7.a` has no mixer, because a released game's link may put all of it in work RAM, where
/// that would not fit.
pub const LIBRARIES: [Library; 4] = [
    Library { file_name: "libseptet9.a", target: ARM9, features: "extended" },
    Library { file_name: "libseptet7.a", target: ARM7, features: "extended" },
    Library { file_name: "libseptet7_mixer.a", target: ARM7, features: "mixer" },
    Library { file_name: "libseptet7_plain.a", target: ARM7, features: "" },
];

pub fn build(&Library { target, features, .. }: &Library) -> Result<Vec<u8>> {
    let options = format!("-p septet-c --no-default-features --features={features}");
    run(&mut console::cargo("build", target, &options))?;
    let binutils = Binutils(tempfile::tempdir()?);
    let folder = binutils.0.path();
    std::fs::copy(console::artifact(target, "libseptet_c.a"), folder.join("rust.a"))?;

    let symbols = binutils.run("readelf", "--syms --wide rust.a")?;
    let exports: Vec<_> = symbols.split_whitespace().filter(|name| is_interface(name)).collect();
    let roots = flag_for_each("--undefined", &exports);
    let script = if target == ARM7 { ARM7_SECTIONS } else { "SECTIONS {}" };
    std::fs::write(folder.join("sections.ld"), script)?;
    let options = "-r -T sections.ld --gc-sections -z noexecstack";
    binutils.run("ld", &format!("{options} {roots} rust.a -o linked.o"))?;

    let kept = flag_for_each("--keep-global-symbol", &exports);
    let removed = flag_for_each("--remove-section", &UNWANTED_SECTIONS);
    binutils.run("objcopy", &format!("{kept} {removed} --strip-unneeded linked.o septet.o"))?;
    binutils.run("ar", "rcsD library.a septet.o")?;
    Ok(std::fs::read(folder.join("library.a"))?)
}

/// Names with a dot are those of the compiler's own files and sections.
fn is_interface(symbol: &str) -> bool {
    symbol.starts_with("septet_") && !symbol.contains('.')
}

fn flag_for_each(flag: &str, values: &[&str]) -> String {
    values.iter().map(|value| format!(" {flag}={value}")).collect()
}

/// GNU's tools for ARM, and the folder that they work in.
struct Binutils(TempDir);

impl Binutils {
    fn run(&self, tool: &str, arguments: &str) -> Result<String> {
        output(command(format!("arm-none-eabi-{tool}"), arguments).current_dir(&self.0))
    }
}
