//! A bound on the ARM7 driver's stack, from the disassembly of its program.
//!
//! Each function's frame is all that it pushes or takes from `sp`. The bound is the heaviest path
//! through the calls. That holds because the driver has no recursion and no call through a pointer,
//! and either is an error here.

use crate::{command, install, output};
use anyhow::{Context, Result, bail, ensure};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
struct Function {
    frame_bytes: u32,
    callees: BTreeSet<String>,
    calls_through_pointer: bool,
}

/// The most bytes that any call on the driver can take, the frame of the main loop left out.
pub fn bound(elf: &[u8]) -> Result<u32> {
    install::arm_gcc()?;
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, elf)?;
    let mut objdump = command("arm-none-eabi-objdump", "--disassemble --no-show-raw-insn");
    let functions = parse(&output(objdump.arg(file.path()))?);
    let mut deepest = None;
    for name in functions.keys().filter(|name| name.contains("6Driver")) {
        deepest = deepest.max(Some(depth(name, &functions, &mut Vec::new())?));
    }
    deepest.context("the program has no driver")
}

fn parse(listing: &str) -> BTreeMap<String, Function> {
    let mut functions = BTreeMap::<String, Function>::new();
    let mut name = "";
    for line in listing.lines() {
        if let Some((_, label)) = line.strip_suffix(">:").and_then(|line| line.split_once('<')) {
            name = label;
            // The linker's thunks jump through a register, but are named after their targets.
            let target = name.split_once("Thunk_").map(|(_, target)| target.to_owned());
            functions.entry(name.into()).or_default().callees.extend(target);
        } else if let [_, mnemonic, operands, ..] = line.split('\t').collect::<Vec<_>>()[..] {
            functions.entry(name.into()).or_default().add_instruction(name, mnemonic, operands);
        }
    }
    functions
}

impl Function {
    fn add_instruction(&mut self, own_name: &str, mnemonic: &str, operands: &str) {
        let registers = || operands.split_once('{').map_or(0, |(_, list)| list.split(',').count());
        if mnemonic.starts_with("push")
            || (mnemonic.starts_with("stm") && operands.starts_with("sp!"))
        {
            self.frame_bytes += 4 * registers() as u32;
        } else if mnemonic.starts_with("sub")
            && operands.starts_with("sp,")
            && !operands.contains("fp")
        {
            let bytes = operands.split_once('#').and_then(|(_, bytes)| bytes.parse().ok());
            self.frame_bytes += bytes.unwrap_or(0);
        } else if mnemonic.starts_with("mov") && operands == "lr, pc" {
            self.calls_through_pointer = true;
        } else if mnemonic.starts_with('b')
            && let Some((_, target)) = operands.trim_end_matches('>').split_once('<')
            && !target.contains('+')
            && (target != own_name || mnemonic == "bl")
        {
            self.callees.insert(target.into());
        }
    }
}

fn depth<'a>(
    name: &'a str,
    functions: &'a BTreeMap<String, Function>,
    callers: &mut Vec<&'a str>,
) -> Result<u32> {
    let Some(function) = functions.get(name) else { bail!("{name} is not in the program") };
    ensure!(!callers.contains(&name), "{name} calls itself, so its stack has no bound");
    ensure!(!function.calls_through_pointer, "{name} calls through a pointer");
    callers.push(name);
    let mut deepest = 0;
    for callee in &function.callees {
        deepest = deepest.max(depth(callee, functions, callers)?);
    }
    callers.pop();
    Ok(function.frame_bytes + deepest)
}

#[cfg(test)]
mod tests {
    use super::*;

    const LISTING: &str = "\
0 <top>:
 0:\tpush\t{r4, fp, lr}
 4:\tsub\tsp, sp, #20
 8:\tbl\t20 <small>
 c:\tblne\t30 <__ARMv4ABSLongBXThunk_large>
10:\tbne\t8 <top+0x8>
14:\tsub\tsp, fp, #4
20 <small>:
20:\tpush\t{r7, lr}
30 <__ARMv4ABSLongBXThunk_large>:
30:\tbx\tip
40 <large>:
40:\tsub\tsp, #100
";

    #[test]
    fn the_bound_is_the_heaviest_path() {
        assert_eq!(depth("top", &parse(LISTING), &mut Vec::new()).unwrap(), 12 + 20 + 100);
    }

    #[test]
    fn recursion_has_no_bound() {
        let functions = parse(&format!("{LISTING}42:\tbl\t0 <top>\n"));
        assert!(depth("top", &functions, &mut Vec::new()).is_err());
    }
}
