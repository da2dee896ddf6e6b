//! The size of the ARM7's program, in each of its builds.

use super::figures::Figures;
use super::stack;
use crate::console::{self, ARM7};
use anyhow::Result;
use object::{Object, ObjectSection, SectionKind};
use serde_json::json;

const WORK_RAM_START: u64 = 0x0300_0000;

/// The name of each build, and the one feature that it has of `mixer` and `extended`.
const BUILDS: [(&str, &str); 3] = [("mixer", "mixer"), ("full", "extended"), ("plain", "")];

#[derive(Default)]
struct Bytes {
    code: u64,
    tables: u64,
    state: u64,
    /// Of all three.
    in_work_ram: u64,
}

impl Bytes {
    fn of(elf: &[u8]) -> Result<Self> {
        let mut bytes = Self::default();
        for section in object::File::parse(elf)?.sections() {
            let kind = match section.kind() {
                SectionKind::Text => &mut bytes.code,
                SectionKind::ReadOnlyData | SectionKind::ReadOnlyString => &mut bytes.tables,
                SectionKind::Data | SectionKind::UninitializedData => &mut bytes.state,
                _ => continue,
            };
            *kind += section.size();
            if section.address() >= WORK_RAM_START {
                bytes.in_work_ram += section.size();
            }
        }
        Ok(bytes)
    }

    fn total(&self) -> u64 {
        self.code + self.tables + self.state
    }
}

pub fn measure(figures: &mut Figures) -> Result<()> {
    let mut deepest = 0;
    for (name, feature) in BUILDS {
        let only_feature = format!("{feature} --no-default-features");
        let elf = console::elf(ARM7, "septet-arm7", "septet-arm7", &only_feature)?;
        let bytes = Bytes::of(&elf)?;
        figures.set(&format!("work_ram_bytes.{name}"), bytes.in_work_ram);
        figures.set(&format!("main_ram_bytes.{name}"), bytes.total() - bytes.in_work_ram);
        if name == "full" {
            let Bytes { code, tables, state, .. } = bytes;
            figures.set("arm7_bytes", bytes.total());
            figures.set("arm7_parts", json!({ "code": code, "tables": tables, "state": state }));
        }
        deepest = deepest.max(stack::bound(&elf)?);
    }
    figures.set("stack_bytes", deepest);
    Ok(())
}
