//! The INFO record of each kind of item. [`Directory`](septet::format::archive::Directory) reads
//! them back.

use crate::base::binary::Put;
use septet::format::archive::{GroupItem, Kind, Player, Stream};
use septet::format::bank::WAVE_GROUPS;

/// The number of the wave archive that each of a bank's wave groups is in.
pub type WaveArchives = [Option<u16>; WAVE_GROUPS];

pub fn bank(archives: WaveArchives) -> Vec<u8> {
    const NO_ARCHIVE: u16 = 0xFFFF;
    archives.iter().flat_map(|archive| archive.unwrap_or(NO_ARCHIVE).to_le_bytes()).collect()
}

pub fn player(player: Player) -> Vec<u8> {
    let mut record = vec![player.max_sequences, 0];
    record.u16(player.channels.0).u32(player.heap_bytes);
    record
}

/// A count, a place for each of the 16 channels, and padding.
pub fn stream_player(channels: &[u8]) -> Vec<u8> {
    const NO_CHANNEL: u8 = 0xFF;
    let mut record = vec![channels.len() as u8];
    record.bytes(channels);
    record.resize(1 + 16, NO_CHANNEL);
    record.resize(24, 0);
    record
}

pub fn stream(stream: Stream) -> Vec<u8> {
    vec![stream.volume, stream.priority, stream.player, stream.both_sides.into(), 0, 0, 0, 0]
}

/// Members of a kind that no group can hold are left out.
pub fn group(members: &[GroupItem]) -> Vec<u8> {
    let mut count = 0;
    let mut record = vec![0; 4];
    for member in members {
        if let Some(code) = Kind::IN_GROUPS.iter().position(|&kind| kind == member.kind) {
            record.bytes(&[code as u8, member.parts.bits(), 0, 0]).u32(member.number.into());
            count += 1;
        }
    }
    record.patch(0, count);
    record
}
