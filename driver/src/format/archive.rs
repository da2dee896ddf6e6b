//! SDAT sound archives.

use super::bank::WAVE_GROUPS;
use super::bytes::{array_at, declared_len, u16_at, u32_at};
use crate::units::Channels;

/// The bytes that tell where an archive's blocks are.
pub const HEADER_LEN: usize = 0x40;

/// A block's tag and length come before its contents.
const BLOCK_HEADER_LEN: usize = 8;
const FAT_ENTRIES_OFFSET: usize = BLOCK_HEADER_LEN + 4;
const FAT_ENTRY_LEN: usize = 16;
/// A record's first word has its file's number under a byte of flags.
const FILE_NUMBER_MASK: u32 = 0xFF_FFFF;
/// In a bank's record, a group that has no wave archive.
const NO_WAVE_ARCHIVE: u16 = 0xFFFF;

/// The kinds of item, in the order of their lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// An SSEQ.
    Sequence,
    /// An SSAR.
    SequenceArchive,
    /// An SBNK.
    Bank,
    /// A SWAR.
    WaveArchive,
    /// Limits that sequences share.
    Player,
    /// Items that load together.
    Group,
    /// The channels for a stream.
    StreamPlayer,
    /// A STRM.
    Stream,
}

impl Kind {
    /// Every kind.
    pub const ALL: [Self; 8] = [
        Self::Sequence,
        Self::SequenceArchive,
        Self::Bank,
        Self::WaveArchive,
        Self::Player,
        Self::Group,
        Self::StreamPlayer,
        Self::Stream,
    ];
    /// The kinds that a group can hold, by their code there.
    pub const IN_GROUPS: [Self; 4] =
        [Self::Sequence, Self::Bank, Self::WaveArchive, Self::SequenceArchive];
}

/// How a sequence, or an entry of a sequence archive, plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Playback {
    /// The bank's number.
    pub bank: u16,
    /// Linear, 0 to 127.
    pub volume: u8,
    /// What its notes bring to a fight for channels.
    pub channel_priority: u8,
    /// What it brings to a fight for its player.
    pub player_priority: u8,
    /// The player's number.
    pub player: u8,
}

impl Playback {
    /// Reads the record.
    pub fn from_bytes(bytes: &[u8; 6]) -> Self {
        let [low, high, volume, channel_priority, player_priority, player] = *bytes;
        let bank = u16::from_le_bytes([low, high]);
        Self { bank, volume, channel_priority, player_priority, player }
    }

    /// The record, with its padding.
    pub fn to_bytes(self) -> [u8; 8] {
        let [low, high] = self.bank.to_le_bytes();
        [low, high, self.volume, self.channel_priority, self.player_priority, self.player, 0, 0]
    }
}

/// The limits of a player.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Player {
    /// How many of its sequences play at once.
    pub max_sequences: u8,
    /// The channels that they may use; none means all.
    pub channels: Channels,
    /// Memory that other drivers set aside for it.
    pub heap_bytes: u32,
}

/// How a stream plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stream {
    /// Linear, 0 to 127.
    pub volume: u8,
    /// What it brings to a fight for its player.
    pub priority: u8,
    /// The stream player's number.
    pub player: u8,
    /// Whether a mono stream plays on both channels of a stereo player.
    pub both_sides: bool,
}

bitflags::bitflags! {
    /// What loading an item brings in.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Parts: u8 {
        /// The SSEQ.
        const SEQUENCE = 1;
        /// The SBNK.
        const BANK = 2;
        /// The waves.
        const WAVES = 4;
        /// The SSAR.
        const SEQUENCE_ARCHIVE = 8;
    }
}

/// A member of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GroupItem {
    /// What it is.
    pub kind: Kind,
    /// Its number.
    pub number: u16,
    /// What of it to load.
    pub parts: Parts,
}

/// Where some bytes are in an archive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    /// From the archive's start.
    pub offset: u32,
    /// In bytes.
    pub len: u32,
}

impl Extent {
    fn at(bytes: &[u8], offset: usize) -> Option<Self> {
        Some(Self { offset: u32_at(bytes, offset)?, len: u32_at(bytes, offset + 4)? })
    }

    /// These bytes of `archive`.
    pub fn of(self, archive: &[u8]) -> Option<&[u8]> {
        archive.get(self.offset as usize..)?.get(..self.len as usize)
    }
}

/// Where an archive's tables are.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The SYMB block; empty without names.
    pub names: Extent,
    /// The INFO block.
    pub info: Extent,
    /// The FAT block.
    pub files: Extent,
}

impl Layout {
    /// Reads the first [`HEADER_LEN`] bytes of an archive.
    pub fn parse(header: &[u8]) -> Option<Self> {
        declared_len(header, b"SDAT")?;
        Some(Self {
            names: Extent::at(header, 0x10)?,
            info: Extent::at(header, 0x18)?,
            files: Extent::at(header, 0x20)?,
        })
    }
}

/// A counted list of offsets in the SYMB or INFO block.
#[derive(Clone, Copy)]
struct List<'a> {
    block: &'a [u8],
    offset: usize,
}

impl<'a> List<'a> {
    fn of(block: &'a [u8], kind: Kind) -> Option<Self> {
        Self::at(block, u32_at(block, BLOCK_HEADER_LEN + 4 * kind as usize)?)
    }

    fn at(block: &'a [u8], offset: u32) -> Option<Self> {
        let offset = offset as usize;
        (offset != 0 && offset < block.len()).then_some(Self { block, offset })
    }

    fn len(self) -> usize {
        let room = (self.block.len() - self.offset) / 4;
        (u32_at(self.block, self.offset).unwrap_or(0) as usize).min(room)
    }

    /// Word `field` of item `number`, where items have `width` words.
    fn word(self, number: u16, width: usize, field: usize) -> Option<u32> {
        if usize::from(number) >= self.len() {
            return None;
        }
        let place = self.offset + 4 + 4 * (usize::from(number) * width + field);
        u32_at(self.block, place).filter(|&word| word != 0)
    }

    /// The block from where the first word of item `number` points.
    fn target(self, number: u16, width: usize) -> Option<&'a [u8]> {
        self.block.get(self.word(number, width, 0)? as usize..)
    }
}

/// An archive's INFO and FAT blocks: all that is needed to find and play its items.
#[derive(Clone, Copy)]
pub struct Directory<'a> {
    info: &'a [u8],
    files: &'a [u8],
}

impl<'a> Directory<'a> {
    /// Checks the two blocks' tags.
    pub fn new(info: &'a [u8], files: &'a [u8]) -> Option<Self> {
        (info.starts_with(b"INFO") && files.starts_with(b"FAT ")).then_some(Self { info, files })
    }

    /// The directory of a whole archive.
    pub fn of(archive: &'a [u8]) -> Option<Self> {
        let layout = Layout::parse(archive)?;
        Self::new(layout.info.of(archive)?, layout.files.of(archive)?)
    }

    /// The numbers of `kind` that are in use.
    pub fn numbers(self, kind: Kind) -> impl Iterator<Item = u16> + use<'a> {
        let count = List::of(self.info, kind).map_or(0, List::len).min(0xFFFF) as u16;
        (0..count).filter(move |&number| self.record(kind, number).is_some())
    }

    /// The INFO block from an item's record on.
    pub fn record(self, kind: Kind, number: u16) -> Option<&'a [u8]> {
        List::of(self.info, kind)?.target(number, 1)
    }

    /// The number of the file that holds an item.
    pub fn file_number(self, kind: Kind, number: u16) -> Option<u32> {
        if matches!(kind, Kind::Player | Kind::Group | Kind::StreamPlayer) {
            return None;
        }
        Some(u32_at(self.record(kind, number)?, 0)? & FILE_NUMBER_MASK)
    }

    /// Where the file that holds an item is.
    pub fn file(self, kind: Kind, number: u16) -> Option<Extent> {
        let file = self.file_number(kind, number)?;
        if file >= u32_at(self.files, BLOCK_HEADER_LEN)? {
            return None;
        }
        Extent::at(self.files, FAT_ENTRIES_OFFSET + FAT_ENTRY_LEN * file as usize)
    }

    /// How a sequence plays.
    pub fn sequence(self, number: u16) -> Option<Playback> {
        array_at(self.record(Kind::Sequence, number)?, 4).map(Playback::from_bytes)
    }

    /// The wave archive for each of a bank's groups.
    pub fn wave_archives(self, bank: u16) -> Option<[Option<u16>; WAVE_GROUPS]> {
        let record = self.record(Kind::Bank, bank)?;
        let archive_of = |group: usize| u16_at(record, 4 + 2 * group);
        Some(core::array::from_fn(|group| {
            archive_of(group).filter(|&number| number != NO_WAVE_ARCHIVE)
        }))
    }

    /// Whether a wave archive's waves load one by one.
    pub fn loads_individually(self, wave_archive: u16) -> bool {
        let record = self.record(Kind::WaveArchive, wave_archive);
        record.and_then(|record| record.get(3)).is_some_and(|flags| flags & 1 != 0)
    }

    /// A player's limits.
    pub fn player(self, number: u16) -> Option<Player> {
        let record = self.record(Kind::Player, number)?;
        Some(Player {
            max_sequences: *record.first()?,
            channels: Channels(u16_at(record, 2)?),
            heap_bytes: u32_at(record, 4)?,
        })
    }

    /// A group's members.
    pub fn group(self, number: u16) -> Option<impl Iterator<Item = GroupItem> + use<'a>> {
        let (count, items) = self.record(Kind::Group, number)?.split_first_chunk()?;
        let items = items.as_chunks::<8>().0.iter().take(u32::from_le_bytes(*count) as usize);
        Some(items.filter_map(|&[kind, parts, _, _, low, high, _, _]| {
            Some(GroupItem {
                kind: *Kind::IN_GROUPS.get(usize::from(kind))?,
                number: u16::from_le_bytes([low, high]),
                parts: Parts::from_bits_truncate(parts),
            })
        }))
    }

    /// The hardware channels of a stream player.
    pub fn stream_channels(self, player: u16) -> Option<&'a [u8]> {
        let (&count, channels) = self.record(Kind::StreamPlayer, player)?.split_first()?;
        channels.get(..usize::from(count))
    }

    /// How a stream plays.
    pub fn stream(self, number: u16) -> Option<Stream> {
        let &[volume, priority, player, flags] = array_at(self.record(Kind::Stream, number)?, 4)?;
        Some(Stream { volume, priority, player, both_sides: flags & 1 != 0 })
    }
}

/// An archive's SYMB block.
#[derive(Clone, Copy)]
pub struct Names<'a>(&'a [u8]);

impl<'a> Names<'a> {
    /// The names in a whole archive, which may have none.
    pub fn of(archive: &'a [u8]) -> Self {
        Self(Layout::parse(archive).and_then(|layout| layout.names.of(archive)).unwrap_or(&[]))
    }

    /// An item's name.
    pub fn name(self, kind: Kind, number: u16) -> Option<&'a [u8]> {
        // A sequence archive has a second word, for the list of its entries' names.
        let width = if kind == Kind::SequenceArchive { 2 } else { 1 };
        until_zero(List::of(self.0, kind)?.target(number, width)?)
    }

    /// The name of an entry in a sequence archive.
    pub fn entry_name(self, archive: u16, entry: u16) -> Option<&'a [u8]> {
        let entries = List::of(self.0, Kind::SequenceArchive)?.word(archive, 2, 1)?;
        until_zero(List::at(self.0, entries)?.target(entry, 1)?)
    }
}

fn until_zero(bytes: &[u8]) -> Option<&[u8]> {
    const LONGEST_NAME: usize = 255;
    let bytes = bytes.get(..LONGEST_NAME).unwrap_or(bytes);
    bytes.split(|&byte| byte == 0).next().filter(|name| !name.is_empty())
}
