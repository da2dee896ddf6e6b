//! Gets the resources out of an IREZ file or a resource fork.

use super::wrappers::{IREZ, with_forks};
use crate::base::binary::Fields;
use crate::base::problem::{Problem, Result};
use std::collections::BTreeMap;

/// A resource's type, or the name of a part of one.
pub type Tag = [u8; 4];

/// In the order in which they are searched.
pub const SOUND_TYPES: [&Tag; 3] = [b"csnd", b"esnd", b"snd "];
/// In the order in which they are searched.
pub const MIDI_TYPES: [&Tag; 5] = [b"ecmi", b"emid", b"cmid", b"Midi", b"MIDI"];

pub struct Resource {
    pub tag: Tag,
    pub id: i32,
    pub name: String,
    pub bytes: Vec<u8>,
}

/// The resources of one file.
pub struct Resources {
    by_type_and_id: BTreeMap<(Tag, i32), Resource>,
    is_irez: bool,
}

/// Text in the Macintosh's character set.
pub fn mac_roman(bytes: &[u8]) -> String {
    encoding_rs::MACINTOSH.decode_without_bom_handling(bytes).0.into()
}

impl Resources {
    /// From a file in any wrapper.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        with_forks(bytes, |forks| {
            if forks.data.starts_with(IREZ) {
                read_irez(forks.data)
            } else if forks.resource.is_empty() {
                Err("has no resource fork".into())
            } else {
                read_fork(forks.resource)
            }
        })
    }

    /// A MIDI file, as if it were the only resource of a fork.
    pub fn of_midi_file(name: String, bytes: &[u8]) -> Self {
        let resource = Resource { tag: *b"Midi", id: 0, name, bytes: bytes.into() };
        Self { by_type_and_id: [((resource.tag, resource.id), resource)].into(), is_irez: false }
    }

    pub fn is_irez(&self) -> bool {
        self.is_irez
    }

    /// In order of id.
    pub fn of(&self, tag: &Tag) -> impl Iterator<Item = &Resource> {
        let ids = (*tag, i32::MIN)..=(*tag, i32::MAX);
        self.by_type_and_id.range(ids).map(|(_, resource)| resource)
    }

    pub fn has_any(&self, tags: &[&Tag]) -> bool {
        tags.iter().any(|tag| self.of(tag).next().is_some())
    }

    /// The first of `tags` that has this id.
    pub fn find(&self, tags: &[&Tag], id: i32) -> Option<&Resource> {
        tags.iter().find_map(|&&tag| self.by_type_and_id.get(&(tag, id)))
    }
}

/// Collects a file's resources. Entries that all name the same bytes must not multiply the file.
struct Collector {
    found: BTreeMap<(Tag, i32), Resource>,
    bytes_left: usize,
}

impl Collector {
    fn new(file: &[u8]) -> Self {
        Self { found: BTreeMap::new(), bytes_left: 2 * file.len() }
    }

    /// `body` is at the resource's length. Of two with one type and id, the first is kept.
    fn add(&mut self, tag: Tag, id: i32, name: &[u8], mut body: Fields) -> Result<()> {
        let len = body.size()?;
        let bytes = body.take(len)?;
        self.bytes_left =
            self.bytes_left.checked_sub(len + 1).ok_or("is damaged: its resources overlap")?;
        let resource = || Resource { tag, id, name: mac_roman(name), bytes: bytes.into() };
        self.found.entry((tag, id)).or_insert_with(resource);
        Ok(())
    }
}

fn read_irez(bytes: &[u8]) -> Result<Resources> {
    const ENTRY_COUNT: usize = 8;
    const FIRST_ENTRY: usize = 12;
    let file = Fields::big(bytes, "the IREZ file");
    let mut collector = Collector::new(bytes);
    let mut offset = FIRST_ENTRY;
    for _ in 0..file.at(ENTRY_COUNT)?.u32()? {
        let mut entry = file.at(offset)?;
        let next_offset = entry.size()?;
        let tag = entry.array()?;
        let id = entry.i32()?;
        let name = entry.counted()?;
        collector.add(tag, id, name, entry)?;
        if next_offset <= offset {
            return Err("is damaged: its entries are out of order".into());
        }
        offset = next_offset;
    }
    Ok(Resources { by_type_and_id: collector.found, is_irez: true })
}

fn read_fork(bytes: &[u8]) -> Result<Resources> {
    const LIST_OFFSETS: usize = 24;
    const NO_NAME: u16 = u16::MAX;
    const COMPRESSED: usize = 1 << 24;
    const OFFSET_BITS: usize = 0xFF_FFFF;
    let fork = Fields::big(bytes, "the resource fork");
    let mut header = fork;
    let data = fork.at(header.size()?)?;
    let map = fork.at(header.size()?)?;
    let mut list_offsets = map.at(LIST_OFFSETS)?;
    let type_list = map.at(list_offsets.u16()?.into())?;
    let name_list_offset = usize::from(list_offsets.u16()?);

    let mut collector = Collector::new(bytes);
    let mut types = type_list;
    // Counts are stored less one.
    for _ in 0..types.u16()?.wrapping_add(1) {
        let tag: Tag = types.array()?;
        let last = types.u16()?;
        let mut references = type_list.at(types.u16()?.into())?;
        for _ in 0..=last {
            let id = references.i16()?;
            let name_offset = references.u16()?;
            let attributes_and_offset = references.size()?;
            let _handle = references.u32()?;
            if attributes_and_offset & COMPRESSED != 0 && is_music(&tag) {
                return Err(compressed_by_the_system(tag, id));
            }
            let name = match name_offset {
                NO_NAME => &[],
                _ => map.at(name_list_offset + usize::from(name_offset))?.counted()?,
            };
            collector.add(tag, id.into(), name, data.at(attributes_and_offset & OFFSET_BITS)?)?;
        }
    }
    Ok(Resources { by_type_and_id: collector.found, is_irez: false })
}

/// A game's fork also holds code and pictures, and it does not matter how those are stored.
fn is_music(tag: &Tag) -> bool {
    SOUND_TYPES.contains(&tag)
        || MIDI_TYPES.contains(&tag)
        || [b"INST", b"SONG", b"ALIS"].contains(&tag)
}

fn compressed_by_the_system(tag: Tag, id: i16) -> Problem {
    Problem::new(format!("`{}` {id} is compressed by the Macintosh system", tag.escape_ascii()))
        .help("save it uncompressed with a resource editor")
}
