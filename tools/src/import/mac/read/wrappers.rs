//! The ways in which a Macintosh file's two forks travel on systems that have only one.

use super::binhex;
use crate::base::binary::Fields;
use crate::base::problem::Result;

pub const IREZ: &[u8] = b"IREZ";
const APPLE_SINGLE: usize = 0x0005_1600;
const APPLE_DOUBLE: usize = 0x0005_1607;
/// A resource fork cannot be larger.
const MOST_FORK_BYTES: usize = 32 << 20;
/// MacBinary's header has this size, and its other parts are padded to it.
const MAC_BINARY_BLOCK: usize = 128;
const MAC_BINARY_DATA_LEN: usize = 83;
const MAC_BINARY_RESOURCE_LEN: usize = 87;
const MAC_BINARY_EXTRA_LEN: usize = 120;

/// Either may be empty.
#[derive(Default)]
pub struct Forks<'a> {
    pub data: &'a [u8],
    pub resource: &'a [u8],
}

enum Wrapper {
    /// Beatnik's own container, which is a data fork.
    Irez,
    Apple,
    BinHex {
        banner: usize,
    },
    MacBinary,
    BareFork,
}

pub fn recognises(bytes: &[u8]) -> bool {
    wrapper_of(bytes).is_some()
}

/// Gives `read` the forks of a file.
pub fn with_forks<T>(bytes: &[u8], read: impl FnOnce(Forks) -> Result<T>) -> Result<T> {
    match wrapper_of(bytes).ok_or("holds no resources")? {
        Wrapper::Irez => read(Forks { data: bytes, resource: &[] }),
        Wrapper::BareFork => read(Forks { data: &[], resource: bytes }),
        Wrapper::Apple => read(apple_forks(bytes)?),
        Wrapper::MacBinary => read(mac_binary_forks(bytes)?),
        Wrapper::BinHex { banner } => {
            let decoded = binhex::decode(&bytes[banner..])?;
            let [data, resource] = binhex::forks(&decoded)?;
            read(Forks { data, resource })
        }
    }
}

fn word_at(bytes: &[u8], offset: usize) -> Option<usize> {
    Fields::big(bytes, "").at(offset).ok()?.size().ok()
}

/// The last two have no signature, and are known by their fields being plausible.
fn wrapper_of(bytes: &[u8]) -> Option<Wrapper> {
    if bytes.starts_with(IREZ) {
        Some(Wrapper::Irez)
    } else if matches!(word_at(bytes, 0)?, APPLE_SINGLE | APPLE_DOUBLE) {
        Some(Wrapper::Apple)
    } else if let Some(banner) = binhex::find_banner(bytes) {
        Some(Wrapper::BinHex { banner })
    } else if looks_like_mac_binary(bytes) {
        Some(Wrapper::MacBinary)
    } else {
        looks_like_a_fork(bytes).then_some(Wrapper::BareFork)
    }
}

fn looks_like_mac_binary(bytes: &[u8]) -> bool {
    const ALWAYS_ZERO: [usize; 3] = [0, 74, 82];
    let lengths = word_at(bytes, MAC_BINARY_DATA_LEN).zip(word_at(bytes, MAC_BINARY_RESOURCE_LEN));
    let Some((data_len, resource_len)) = lengths else { return false };
    let has_a_name = (1..64).contains(&bytes[1]) && bytes[2] != 0;
    ALWAYS_ZERO.iter().all(|&offset| bytes[offset] == 0)
        && has_a_name
        && data_len + resource_len < MOST_FORK_BYTES
}

fn looks_like_a_fork(bytes: &[u8]) -> bool {
    const HEADER_LEN: usize = 16;
    const EMPTY_MAP_LEN: usize = 30;
    let header = [0, 4, 8, 12].map(|offset| word_at(bytes, offset));
    let [Some(data), Some(map), Some(data_len), Some(map_len)] = header else { return false };
    (HEADER_LEN..=4096).contains(&data)
        && (HEADER_LEN..MOST_FORK_BYTES).contains(&map)
        && data_len < MOST_FORK_BYTES
        && (EMPTY_MAP_LEN..MOST_FORK_BYTES).contains(&map_len)
}

fn apple_forks(bytes: &[u8]) -> Result<Forks<'_>> {
    const ENTRY_COUNT: usize = 24;
    const DATA_FORK: u32 = 1;
    const RESOURCE_FORK: u32 = 2;
    let file = Fields::big(bytes, "the AppleSingle or AppleDouble file");
    let mut forks = Forks::default();
    let mut entries = file.at(ENTRY_COUNT)?;
    for _ in 0..entries.u16()? {
        let kind = entries.u32()?;
        let offset = entries.size()?;
        let len = entries.size()?;
        match kind {
            DATA_FORK => forks.data = file.at(offset)?.take(len)?,
            RESOURCE_FORK => forks.resource = file.at(offset)?.take(len)?,
            _ => {}
        }
    }
    Ok(forks)
}

fn mac_binary_forks(bytes: &[u8]) -> Result<Forks<'_>> {
    let file = Fields::big(bytes, "the MacBinary file");
    let data_len = file.at(MAC_BINARY_DATA_LEN)?.size()?;
    let resource_len = file.at(MAC_BINARY_RESOURCE_LEN)?.size()?;
    let extra_len = usize::from(file.at(MAC_BINARY_EXTRA_LEN)?.u16()?);
    let data_start = MAC_BINARY_BLOCK + extra_len.next_multiple_of(MAC_BINARY_BLOCK);
    let mut forks = Forks { data: file.at(data_start)?.take(data_len)?, resource: &[] };
    // The padding after the last part may be left off.
    if resource_len != 0 {
        let resource_start = data_start + data_len.next_multiple_of(MAC_BINARY_BLOCK);
        forks.resource = file.at(resource_start)?.take(resource_len)?;
    }
    Ok(forks)
}
