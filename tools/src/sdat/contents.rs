//! An archive's lists, while they are being filled in.

use super::entry::Entry;
use super::write::{self, Lists};
use crate::base::problem::Result;
use septet::format::archive::Kind;
use std::collections::BTreeMap;

/// The entries of each kind, by number. Numbers may have gaps.
#[derive(Clone, Default)]
pub struct Contents(Lists);

impl Contents {
    pub fn of(&self, kind: Kind) -> &BTreeMap<u16, Entry> {
        &self.0[kind as usize]
    }

    /// An entry, which is added blank if it is not there.
    pub fn entry(&mut self, kind: Kind, number: u16) -> &mut Entry {
        self.0[kind as usize].entry(number).or_default()
    }

    /// The SDAT file.
    pub fn to_sdat(&self) -> Result<Vec<u8>> {
        write::sdat(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::super::record;
    use super::*;
    use septet::Channels;
    use septet::format::archive::{Directory, GroupItem, Names, Parts, Player, Stream};

    #[test]
    fn the_driver_reads_back_each_record() {
        let player = Player { max_sequences: 3, channels: Channels(0xFF00), heap_bytes: 9 };
        let stream = Stream { volume: 100, priority: 7, player: 0, both_sides: true };
        let member = GroupItem { kind: Kind::Bank, number: 2, parts: Parts::WAVES };
        let archives = [None, Some(5), None, None];
        let mut contents = Contents::default();
        contents.entry(Kind::Player, 0).record = record::player(player);
        contents.entry(Kind::StreamPlayer, 0).record = record::stream_player(&[4, 5]);
        contents.entry(Kind::Group, 0).record = record::group(&[member]);
        for (kind, record) in
            [(Kind::Stream, record::stream(stream)), (Kind::Bank, record::bank(archives))]
        {
            let file = Some([0].into());
            *contents.entry(kind, 0) = Entry { file, record, ..Entry::default() };
        }

        let sdat = contents.to_sdat().unwrap();
        let directory = Directory::of(&sdat).unwrap();
        assert_eq!(directory.player(0), Some(player));
        assert_eq!(directory.stream_channels(0), Some(&[4, 5][..]));
        assert_eq!(directory.group(0).unwrap().collect::<Vec<_>>(), [member]);
        assert_eq!(directory.stream(0), Some(stream));
        assert_eq!(directory.wave_archives(0), Some(archives));
    }

    #[test]
    fn numbers_may_have_gaps_and_equal_files_are_stored_once() {
        let mut contents = Contents::default();
        for (number, file) in [(1, b"same"), (2, b"else"), (4, b"same")] {
            let entry = contents.entry(Kind::Sequence, number);
            entry.name = Some(format!("SEQ_{number}"));
            entry.file = Some(file[..].into());
        }

        let sdat = contents.to_sdat().unwrap();
        let directory = Directory::of(&sdat).unwrap();
        let files = [0, 1, 2, 3, 4].map(|number| directory.file_number(Kind::Sequence, number));
        assert_eq!(files, [None, Some(0), Some(1), None, Some(0)]);
        assert_eq!(directory.file(Kind::Sequence, 2).unwrap().of(&sdat).unwrap(), b"else");
        assert_eq!(Names::of(&sdat).name(Kind::Sequence, 4).unwrap(), b"SEQ_4");
    }
}
