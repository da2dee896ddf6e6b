//! What the tools add to the end of this program. `tools/src/game/jukebox.rs` writes it.
//!
//! A header is the last thing that is linked. After it come the tracks, then the archive, and the
//! rest of main RAM is free. The archive is part of the program so that it needs no file system;
//! only one that is too big for that is left in the ROM.

// The linker knows nothing of what follows the header.
#![allow(unsafe_code)]

use core::ptr::{with_exposed_provenance, with_exposed_provenance_mut};
use core::slice::{from_raw_parts, from_raw_parts_mut};
use septet::{EffectId, Item, SequenceArchiveId, SequenceId, Source, StreamId};
use septet_rt::Once;

/// Where the memory map ends the ARM9's program.
const END_OF_PROGRAM_RAM: usize = 0x023A_8000;

#[repr(C, align(32))]
struct Header {
    tag: [u8; 8],
    track_count: u32,
    /// The track to start with, if it is below the count.
    first_track: u32,
    /// Zero if the archive is a file.
    archive_bytes: u32,
}

#[unsafe(link_section = ".last")]
static HEADER: Header =
    Header { tag: *b"SEPTJUKE", track_count: 0, first_track: 0, archive_bytes: 0 };

/// A line of the list.
#[repr(C, align(32))]
pub struct Track {
    kind: u16,
    pub number: u16,
    /// For an effect, its place in its sequence archive.
    entry: u16,
    /// ASCII, padded with spaces.
    pub name: [u8; 26],
}

impl Track {
    const SEQUENCE: u16 = 0;
    const EFFECT: u16 = 1;

    pub fn source(&self) -> Source {
        match self.kind {
            Self::SEQUENCE => SequenceId(self.number).into(),
            Self::EFFECT => EffectId(SequenceArchiveId(self.number), self.entry).into(),
            _ => StreamId(self.number).into(),
        }
    }

    /// What must be loaded for it. A stream needs nothing.
    pub fn item(&self) -> Option<Item> {
        match self.source() {
            Source::Sequence(id) => Some(id.into()),
            Source::Effect(id) => Some(id.into()),
            _ => None,
        }
    }
}

pub struct Payload {
    /// At least one.
    pub tracks: &'static [Track],
    pub first: Option<usize>,
    pub archive: Option<&'static [u8]>,
    pub spare_memory: &'static mut [u8],
}

impl Payload {
    /// `None` the second time, or if the tools have added nothing.
    pub fn take() -> Option<Self> {
        static TAKEN: Once<()> = Once::new(());
        TAKEN.take()?;
        // SAFETY: it is a static. The read is volatile, since its value is changed after linking.
        let header = unsafe { (&raw const HEADER).read_volatile() };
        let count = header.track_count as usize;
        let tracks_start = (&raw const HEADER).addr() + size_of::<Header>();
        let archive_start = tracks_start + count * size_of::<Track>();
        let spare_start = archive_start + header.archive_bytes as usize;
        let spare_bytes = END_OF_PROGRAM_RAM.checked_sub(spare_start)?;
        // SAFETY: the three lie one after another in main RAM, past all that was linked and below
        // the stack. Any bytes make a `Track`, and `TAKEN` lets them be given out only once.
        let (tracks, archive, spare_memory) = unsafe {
            (
                from_raw_parts(with_exposed_provenance(tracks_start), count),
                from_raw_parts(with_exposed_provenance(archive_start), spare_start - archive_start),
                from_raw_parts_mut(with_exposed_provenance_mut(spare_start), spare_bytes),
            )
        };
        let first = Some(header.first_track as usize).filter(|&first| first < count);
        let archive = (header.archive_bytes != 0).then_some(archive);
        (count != 0).then_some(Self { tracks, first, archive, spare_memory })
    }
}
