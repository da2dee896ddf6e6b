//! Builds a CPU's library.
//!
//! A plain Rust static library would also export `memcpy` and division, and silently replace the
//! game's. So what the interface needs is linked into one object, and all else in it is hidden.

use crate::console::{self, ARM7};
use crate::{command, output, run};
use anyhow::Result;
use tempfile::TempDir;

const UNWANTED_SECTIONS: [&str; 4] = [".llvmbc", ".llvmcmd", ".ARM.exidx*", ".note.GNU-stack"];

/// calico's linker script puts a section of this name in main RAM, and so does the script that we
/// supply for BlocksDS. Any other leaves it with the rest of the code.
const GATHER_COLD_CODE: &str = "SECTIONS { .main.septet : { *(.text.unlikely .text.unlikely.*) } }";

pub fn build(target: &str) -> Result<Vec<u8>> {
    run(&mut console::cargo("build", target, "-p septet-c"))?;
    let binutils = Binutils(tempfile::tempdir()?);
    let folder = binutils.0.path();
    std::fs::copy(console::artifact(target, "libseptet_c.a"), folder.join("rust.a"))?;

    let symbols = binutils.run("readelf", "--syms --wide rust.a")?;
    let exports: Vec<_> = symbols.split_whitespace().filter(|name| is_interface(name)).collect();
    let roots = flag_for_each("--undefined", &exports);
    let script = if target == ARM7 { GATHER_COLD_CODE } else { "SECTIONS {}" };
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
