//! Whether an archive fits in a program, and if not, what takes the room.

use crate::base::{Problem, Severity};
use septet::format::archive::{Directory, Kind, Names};
use std::cmp::Reverse;

/// The main RAM that the memory map gives the ARM9's program.
const PROGRAM_BYTES: usize = 0x3A_8000;
/// A game that only plays a song takes most of this.
const SMALLEST_GAME: usize = 64 << 10;
/// With less than this for all the rest, a game will soon fail to link.
const SMALL_GAME: usize = 512 << 10;
const ITEMS_SHOWN: usize = 5;

/// An error if no game has room for `sdat`, and a warning if few have.
pub fn shortage(sdat: &[u8]) -> Option<Problem> {
    let left = PROGRAM_BYTES.saturating_sub(sdat.len());
    let size = kib(sdat.len());
    let (severity, fault) = if left < SMALLEST_GAME {
        let most = kib(PROGRAM_BYTES - SMALLEST_GAME);
        (Severity::Error, format!("is too big to embed: it takes {size}, and at most {most} fit"))
    } else if left < SMALL_GAME {
        (Severity::Warning, format!("takes {size}, which leaves the game only {}", kib(left)))
    } else {
        return None;
    };
    let problem = Problem::new(format!("{fault}. The largest items are:{}", largest_items(sdat)));
    Some(problem.with_severity(severity).help(
        "in build.rs, `Embed::new(…).budget(Budget(1 << 20)).run()` lowers the quality of waves \
         to fit a size\n`Embed::new(…).in_rom_file().run()` leaves it in the ROM, to be read with \
         `mount_reader`; long streams need that",
    ))
}

/// A line for each, with a line break before it.
pub fn largest_items(sdat: &[u8]) -> String {
    let Some(directory) = Directory::of(sdat) else { return String::new() };
    let names = Names::of(sdat);
    let mut items = Vec::new();
    for kind in Kind::ALL {
        for number in directory.numbers(kind) {
            let Some(file) = directory.file(kind, number) else { continue };
            let name = match names.name(kind, number) {
                Some(name) => name.escape_ascii().to_string(),
                None => format!("{kind:?} {number}"),
            };
            items.push((file.len as usize, name));
        }
    }
    items.sort_by_key(|&(bytes, _)| Reverse(bytes));
    items.truncate(ITEMS_SHOWN);
    items.into_iter().map(|(bytes, name)| format!("\n{:>10}  {name}", kib(bytes))).collect()
}

fn kib(bytes: usize) -> String {
    format!("{} KiB", bytes.div_ceil(1 << 10))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sdat::Contents;

    fn with_stream(bytes: usize) -> Vec<u8> {
        let mut contents = Contents::default();
        contents.entry(Kind::Sequence, 0).file = Some([0; 100].into());
        let stream = contents.entry(Kind::Stream, 0);
        stream.name = Some("STRM_RAIN".into());
        stream.file = Some(vec![0; bytes].into());
        contents.to_sdat().unwrap()
    }

    #[test]
    fn a_shortage_names_the_largest_items_first() {
        assert!(shortage(&with_stream(3 << 20)).is_none());
        assert_eq!(shortage(&with_stream(3500 << 10)).unwrap().severity(), Severity::Warning);
        let refusal = shortage(&with_stream(4 << 20)).unwrap();
        assert_eq!(refusal.severity(), Severity::Error);
        assert!(refusal.message().ends_with("\n  4096 KiB  STRM_RAIN\n     1 KiB  Sequence 0"));
    }
}
