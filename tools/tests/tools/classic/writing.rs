//! Writes resource forks, and the wrappers that they travel in.

/// Given to every resource. It tries to get out of its folder and out of its comment.
const HOSTILE_NAME: &[u8] = b"\x0B../..\r\"\\@x\x8E";
const BINHEX_DIGITS: &[u8] = b"!\"#$%&'()*+,-012345689@ABCDEFGHIJKLMNPQRSTUVXYZ[`abcdefhijklmpqr";
const BINHEX_RUN: u8 = 0x90;

#[derive(Clone)]
pub struct Resource {
    pub tag: &'static [u8; 4],
    pub id: i16,
    pub body: Vec<u8>,
}

/// Big-endian, 16 bits each.
pub fn words(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u16).to_be_bytes()).collect()
}

/// Big-endian, 32 bits each.
pub fn longs(values: &[usize]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u32).to_be_bytes()).collect()
}

/// Each resource gets an entry of its own in the list of types.
pub fn fork(resources: &[Resource]) -> Vec<u8> {
    const HEADER_LEN: usize = 16;
    const TYPE_LIST_OFFSET: usize = 28;
    let type_list_len = 2 + 8 * resources.len();
    let mut data = Vec::new();
    let mut types = words(&[resources.len() as i32 - 1]);
    let mut references = Vec::new();
    for resource in resources {
        types.extend(resource.tag);
        types.extend(words(&[0, (type_list_len + references.len()) as i32]));
        references.extend(words(&[resource.id.into(), 0]));
        references.extend(longs(&[data.len(), 0]));
        data.extend(longs(&[resource.body.len()]));
        data.extend(&resource.body);
    }
    let name_list_offset = TYPE_LIST_OFFSET + types.len() + references.len();
    let offsets = words(&[TYPE_LIST_OFFSET as i32, name_list_offset as i32]);
    let map = [vec![0; 24], offsets, types, references, HOSTILE_NAME.into()].concat();
    [longs(&[HEADER_LEN, HEADER_LEN + data.len(), data.len(), map.len()]), data, map].concat()
}

/// AppleDouble, AppleSingle, MacBinary and BinHex.
pub fn wrappers(fork: &[u8]) -> [Vec<u8>; 4] {
    [apple(0x51607, fork), apple(0x51600, fork), mac_binary(fork), binhex(fork)]
}

fn apple(magic: usize, fork: &[u8]) -> Vec<u8> {
    let header = longs(&[magic, 0x20000, 0, 0, 0, 0]);
    let one_entry = [words(&[1]), longs(&[2, 38, fork.len()])].concat();
    [&header, &one_entry, fork].concat()
}

fn mac_binary(fork: &[u8]) -> Vec<u8> {
    let data_fork = b"abc";
    let mut file = b"\0\x01x".to_vec();
    file.resize(83, 0);
    file.extend(longs(&[data_fork.len(), fork.len()]));
    for part in [data_fork, fork, &[]] {
        file.resize(file.len().next_multiple_of(128), 0);
        file.extend(part);
    }
    file
}

fn binhex(fork: &[u8]) -> Vec<u8> {
    let header = [b"\x01x\0TYPEMAKR\0\0".to_vec(), longs(&[0, fork.len(), 0])].concat();
    let packed = pack_runs(&[&header, fork, &xmodem_crc(fork).to_be_bytes()].concat());
    let bit = |place: usize| packed.get(place / 8).map_or(0, |byte| (byte >> (7 - place % 8)) & 1);
    let digit = |first: usize| (first..first + 6).fold(0, |value, place| value << 1 | bit(place));
    let places = (0..packed.len() * 8).step_by(6);
    let digits: Vec<_> = places.map(|first| BINHEX_DIGITS[usize::from(digit(first))]).collect();
    let lines = digits.chunks(64).collect::<Vec<_>>().join(&b'\r');
    [b"Mail\r(This file must be converted with BinHex 4.0)\r:", &lines[..], b":"].concat()
}

fn pack_runs(plain: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    for run in plain.chunk_by(|first, second| first == second).flat_map(|run| run.chunks(200)) {
        packed.push(run[0]);
        if run[0] == BINHEX_RUN {
            packed.push(0);
        }
        if run.len() > 1 {
            packed.extend([BINHEX_RUN, run.len() as u8]);
        }
    }
    packed
}

fn xmodem_crc(bytes: &[u8]) -> u16 {
    let mut sum = 0u16;
    for &byte in bytes {
        sum ^= u16::from(byte) << 8;
        for _ in 0..8 {
            sum = (sum << 1) ^ ((sum >> 15) * 0x1021);
        }
    }
    sum
}
