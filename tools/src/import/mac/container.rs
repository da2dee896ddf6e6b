//! Gets the resources out of IREZ files and resource forks, in any of their wrappers.

use crate::base::binary::Fields;
use crate::base::limits;
use crate::base::problem::{Problem, Result};
use std::collections::BTreeMap;

const BINHEX_BANNER: &[u8] = b"(This file must be converted with BinHex";
const BINHEX_DIGITS: &[u8] = b"!\"#$%&'()*+,-012345689@ABCDEFGHIJKLMNPQRSTUVXYZ[`abcdefhijklmpqr";
/// A resource fork cannot be larger.
const FORK_BYTES: usize = 32 << 20;

pub type Tag = [u8; 4];

pub struct Resource {
    pub name: String,
    pub bytes: Vec<u8>,
}

#[derive(Default)]
pub struct Resources {
    pub all: BTreeMap<(Tag, i32), Resource>,
    pub is_irez: bool,
}

enum Wrapper {
    Irez,
    Apple,
    BinHex(usize),
    MacBinary,
    Fork,
}

pub fn roman(bytes: &[u8]) -> String {
    encoding_rs::MACINTOSH.decode_without_bom_handling(bytes).0.into()
}

fn wrapper(bytes: &[u8]) -> Option<Wrapper> {
    let word = |offset| Fields::big(bytes, "").at(offset).and_then(|mut it| it.size()).ok();
    let mut openings = bytes[..bytes.len().min(1 << 16)].windows(BINHEX_BANNER.len());
    let is_line_start = |at: &usize| *at == 0 || b"\r\n".contains(&bytes[at - 1]);
    if bytes.starts_with(b"IREZ") {
        Some(Wrapper::Irez)
    } else if matches!(word(0)?, 0x0005_1600 | 0x0005_1607) {
        Some(Wrapper::Apple)
    } else if let Some(at) = openings.position(|it| it == BINHEX_BANNER).filter(is_line_start) {
        Some(Wrapper::BinHex(at))
    } else if [0, 74, 82].iter().all(|&at| bytes.get(at) == Some(&0))
        && (1..64).contains(&bytes[1])
        && bytes[2] != 0
        && word(83)? + word(87)? < FORK_BYTES
    {
        Some(Wrapper::MacBinary)
    } else {
        let (data, map) = (word(0)?, word(4)?);
        ((16..=4096).contains(&data)
            && map >= 16
            && map.max(word(8)?) < FORK_BYTES
            && (30..FORK_BYTES).contains(&word(12)?))
        .then_some(Wrapper::Fork)
    }
}

pub fn recognises(bytes: &[u8]) -> bool {
    wrapper(bytes).is_some()
}

impl Resources {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let unpacked;
        let (data, fork) = match wrapper(bytes).ok_or("holds no resources")? {
            Wrapper::Irez => (bytes, &[][..]),
            Wrapper::Fork => (&[][..], bytes),
            Wrapper::Apple => apple_forks(bytes)?,
            Wrapper::MacBinary => mac_binary_forks(bytes)?,
            Wrapper::BinHex(start) => {
                unpacked = undo_binhex(&bytes[start..])?;
                binhex_forks(&unpacked)?
            }
        };
        match data.starts_with(b"IREZ") {
            true => Self::read_irez(data),
            false if fork.is_empty() => Err("has no resource fork".into()),
            false => Self::read_fork(fork),
        }
    }

    /// Entries that all name the same bytes must not multiply the file.
    fn add(&mut self, key: (Tag, i32), name: &[u8], bytes: &[u8], room: &mut usize) -> Result<()> {
        *room = room.checked_sub(bytes.len() + 1).ok_or("is damaged: its resources overlap")?;
        self.all.entry(key).or_insert_with(|| Resource { name: roman(name), bytes: bytes.into() });
        Ok(())
    }

    fn read_irez(bytes: &[u8]) -> Result<Self> {
        let (file, mut resources, mut room) = (
            Fields::big(bytes, "the IREZ file"),
            Self { is_irez: true, ..Self::default() },
            2 * bytes.len(),
        );
        let mut next = 12;
        for _ in 0..file.at(8)?.u32()? {
            let mut entry = file.at(next)?;
            let (after, key, name) =
                (entry.size()?, (entry.array()?, entry.i32()?), entry.counted()?);
            resources.add(key, name, entry.size().and_then(|len| entry.take(len))?, &mut room)?;
            next = Some(after)
                .filter(|&after| after > next)
                .ok_or("is damaged: its entries are out of order")?;
        }
        Ok(resources)
    }

    fn read_fork(bytes: &[u8]) -> Result<Self> {
        let (fork, mut resources, mut room) =
            (Fields::big(bytes, "the resource fork"), Self::default(), 2 * bytes.len());
        let (data, map) = (fork.at(fork.at(0)?.size()?)?, fork.at(fork.at(4)?.size()?)?);
        let (types, names_offset) =
            (map.at(map.at(24)?.u16()?.into())?, usize::from(map.at(26)?.u16()?));
        let mut list = types;
        for _ in 0..list.u16()?.wrapping_add(1) {
            let (tag, last, mut references): (Tag, _, _) =
                (list.array()?, list.u16()?, types.at(list.u16()?.into())?);
            for _ in 0..=last {
                let (id, name, place, _) =
                    (references.i16()?, references.u16()?, references.size()?, references.u32()?);
                if place >> 24 & 1 != 0 && super::READ_TYPES.contains(&&tag) {
                    let problem = Problem::new(format!(
                        "`{}` {id} is compressed by the Macintosh system",
                        tag.escape_ascii()
                    ));
                    return Err(problem.help("save it uncompressed with a resource editor"));
                }
                let name = if name == u16::MAX {
                    &[][..]
                } else {
                    map.at(names_offset + usize::from(name))?.counted()?
                };
                let mut body = data.at(place & 0xFF_FFFF)?;
                resources.add(
                    (tag, id.into()),
                    name,
                    body.size().and_then(|len| body.take(len))?,
                    &mut room,
                )?;
            }
        }
        Ok(resources)
    }

    pub fn of(&self, tag: &Tag) -> impl Iterator<Item = (i32, &Resource)> {
        self.all
            .range((*tag, i32::MIN)..=(*tag, i32::MAX))
            .map(|(&(_, id), resource)| (id, resource))
    }

    /// The first of `tags` that has this id.
    pub fn find(&self, tags: &[&Tag], id: i32) -> Option<(Tag, &Resource)> {
        tags.iter().find_map(|&&tag| Some((tag, self.all.get(&(tag, id))?)))
    }
}

fn apple_forks(bytes: &[u8]) -> Result<(&[u8], &[u8])> {
    let (file, mut forks) =
        (Fields::big(bytes, "the AppleSingle or AppleDouble file"), [&[][..]; 2]);
    let mut entries = file.at(24)?;
    for _ in 0..entries.u16()? {
        if let (kind @ (1 | 2), offset, len) = (entries.size()?, entries.size()?, entries.size()?) {
            forks[kind - 1] = file.at(offset)?.take(len)?;
        }
    }
    Ok(forks.into())
}

fn mac_binary_forks(bytes: &[u8]) -> Result<(&[u8], &[u8])> {
    let file = Fields::big(bytes, "the MacBinary file");
    let (data_len, fork_len) = (file.at(83)?.size()?, file.at(87)?.size()?);
    let data = 128 + usize::from(file.at(120)?.u16()?).next_multiple_of(128);
    let fork = if fork_len == 0 {
        &[][..]
    } else {
        file.at(data + data_len.next_multiple_of(128))?.take(fork_len)?
    };
    Ok((file.at(data)?.take(data_len)?, fork))
}

fn undo_binhex(text: &[u8]) -> Result<Vec<u8>> {
    const RUN: u8 = 0x90;
    let digits = text.split(|&byte| byte == b':').nth(1).ok_or("the BinHex file is truncated")?;
    let (mut bytes, mut bits, mut count, mut in_run) = (Vec::new(), 0u32, 0, false);
    for digit in digits.iter().filter(|digit| !digit.is_ascii_whitespace()) {
        let value = BINHEX_DIGITS
            .iter()
            .position(|it| it == digit)
            .ok_or_else(|| format!("`{}` is not a BinHex digit", digit.escape_ascii()))?;
        (bits, count) = (bits << 6 | value as u32, count + 6);
        if count < 8 {
            continue;
        }
        count -= 8;
        match ((bits >> count) as u8, std::mem::take(&mut in_run)) {
            (0, true) => bytes.push(RUN),
            (times, true) => bytes
                .resize(bytes.len() + usize::from(times) - 1, bytes.last().copied().unwrap_or(0)),
            (RUN, false) => in_run = true,
            (byte, false) => bytes.push(byte),
        }
        if bytes.len() > limits::UNPACKED_BYTES {
            return Err(format!(
                "unpacks to over the limit of {} MiB",
                limits::UNPACKED_BYTES >> 20
            )
            .into());
        }
    }
    Ok(bytes)
}

fn binhex_forks(bytes: &[u8]) -> Result<(&[u8], &[u8])> {
    const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_XMODEM);
    let mut file = Fields::big(bytes, "the BinHex file");
    file.counted()?;
    let mut file = file.at(11)?;
    let (data_len, fork_len, _) = (file.size()?, file.size()?, file.u16()?);
    let mut fork = |len| {
        let fork = file.take(len)?;
        if file.u16()? == CRC.checksum(fork) {
            Ok(fork)
        } else {
            Err(Problem::new("the BinHex file is damaged: its checksum is wrong"))
        }
    };
    Ok((fork(data_len)?, fork(fork_len)?))
}
