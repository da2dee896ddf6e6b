//! One CPU's program, from its ELF file.

use crate::base::problem::{Problem, Result};
use object::elf::{EM_ARM, PT_LOAD};
use object::read::elf::{ElfFile32, FileHeader, ProgramHeader};
use object::{LittleEndian, Object};
use std::ops::Range;

/// All of main RAM, which is the largest piece of memory that the console has.
const LARGEST_IMAGE: usize = 4 << 20;

/// One CPU's program, as a loader copies it.
#[derive(Clone, Debug)]
pub struct Program {
    /// Where it is copied to.
    pub address: u32,
    /// Where it starts.
    pub entry: u32,
    /// Its bytes.
    pub image: Vec<u8>,
}

/// Bytes of an ELF file that a loader must put at an address.
struct Segment<'a> {
    address: usize,
    bytes: &'a [u8],
}

impl Program {
    /// The loadable parts of an ELF file.
    ///
    /// # Errors
    /// If it is not a whole ELF program for ARM, or its parts lie too far apart for one image.
    pub fn from_elf(bytes: &[u8]) -> Result<Self> {
        let elf = match ElfFile32::<LittleEndian>::parse(bytes) {
            Ok(elf) if elf.elf_header().e_machine(LittleEndian) == EM_ARM => elf,
            _ => {
                let problem = Problem::new("is not an ELF program for ARM");
                return Err(problem.help("build it for one of the DS's targets"));
            }
        };
        let segments = segments(&elf)?;
        let start = segments.iter().map(|segment| segment.address).min().ok_or("holds no code")?;
        let ends = segments.iter().map(|segment| segment.address + segment.bytes.len());
        let end = ends.max().unwrap_or(start);
        if end - start > LARGEST_IMAGE {
            return Err(Problem::new(format!(
                "loads from {start:#X} to {end:#X}, which is more than the console has in one piece"
            )));
        }
        let mut image = vec![0; (end - start).next_multiple_of(4)];
        for Segment { address, bytes } in segments {
            image[address - start..][..bytes.len()].copy_from_slice(bytes);
        }
        Ok(Self { address: start as u32, entry: elf.entry() as u32, image })
    }

    /// The addresses that the image is copied to.
    pub(super) fn addresses(&self) -> Range<u64> {
        let start = u64::from(self.address);
        start..start + self.image.len() as u64
    }

    /// Refuses a program that lies in none of `allowed`, or that starts outside itself.
    pub(super) fn check_placement(&self, cpu: &str, allowed: &[Range<u64>]) -> Result<()> {
        let Range { start, end } = self.addresses();
        if !allowed.iter().any(|memory| memory.start <= start && end <= memory.end) {
            let describe =
                |memory: &Range<u64>| format!("{:#X} to {:#X}", memory.start, memory.end);
            let allowed = allowed.iter().map(describe).collect::<Vec<_>>().join(" or ");
            let problem = Problem::new(format!(
                "the {cpu} program loads at {start:#X} to {end:#X}, where loaders cannot put it"
            ));
            return Err(problem.help(format!(
                "link it within {allowed}, and check that the two programs are not swapped"
            )));
        }
        if !self.addresses().contains(&u64::from(self.entry)) {
            let entry = self.entry;
            return Err(format!("the {cpu} program starts at {entry:#X}, outside itself").into());
        }
        Ok(())
    }
}

fn segments<'a>(elf: &ElfFile32<'a, LittleEndian>) -> Result<Vec<Segment<'a>>> {
    let headers_len = size_of_val(elf.elf_header()) + size_of_val(elf.elf_program_headers());
    let mut segments = Vec::new();
    for header in elf.elf_program_headers() {
        if header.p_type(LittleEndian) != PT_LOAD {
            continue;
        }
        let bytes = header.data(LittleEndian, elf.data()).map_err(|()| "is truncated")?;
        // Some linkers give the file's own headers a segment.
        let is_headers = header.p_offset(LittleEndian) == 0 && bytes.len() <= headers_len;
        if !bytes.is_empty() && !is_headers {
            segments.push(Segment { address: header.p_paddr(LittleEndian) as usize, bytes });
        }
    }
    Ok(segments)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_lies_in_one_allowed_memory_and_starts_inside_itself() {
        let check = |address, entry| {
            let program = Program { address, entry, image: vec![0; 16] };
            program.check_placement("ARM7", &[0..32, 32..64])
        };
        assert!(check(16, 28).is_ok());
        assert!(check(24, 24).unwrap_err().message().contains("where loaders cannot put it"));
        assert!(check(16, 32).unwrap_err().message().contains("outside itself"));
    }
}
