//! The icon and title that menus show.

use crate::base::binary::Put;
use crate::base::problem::{Problem, Result};
use png::{Decoder, Transformations};

const SIDE: usize = 32;
const LANGUAGES: usize = 6;
const TITLE_UNITS: usize = 128;

/// Each pixel's 15-bit colour, row by row; `None` is clear.
type Pixels = Vec<Option<u16>>;

/// Seven bars, like a level meter.
fn own_icon() -> Pixels {
    const HEIGHTS: [usize; 7] = [10, 18, 26, 14, 22, 16, 8];
    let pixel = |index: usize| {
        let (column, height) = ((index % SIDE).wrapping_sub(2), 29usize.wrapping_sub(index / SIDE));
        let is_lit = column % 4 < 3 && HEIGHTS.get(column / 4).is_some_and(|&top| height < top);
        Some(if is_lit {
            (4 + height / 3 * 3) as u16 | 27 << 5 | 18 << 10
        } else {
            2 | 3 << 5 | 8 << 10
        })
    };
    (0..SIDE * SIDE).map(pixel).collect()
}

fn read_icon(png: &[u8]) -> Result<Pixels> {
    let unreadable = |error| Problem::new(format!("the icon is not a PNG file: {error}"));
    let mut decoder = Decoder::new(std::io::Cursor::new(png));
    decoder.set_transformations(Transformations::ALPHA | Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().map_err(unreadable)?;
    if reader.info().size() != (SIDE as u32, SIDE as u32) {
        return Err("the icon must be 32 by 32 pixels".into());
    }
    let mut bytes = vec![0; 4 * SIDE * SIDE];
    let width = reader.next_frame(&mut bytes).map_err(unreadable)?.color_type.samples();
    let pixel = |bytes: &[u8]| {
        let part =
            |index: usize| u16::from(bytes[if width < 3 { 0 } else { index }] >> 3) << (5 * index);
        (width % 2 == 1 || bytes[width - 1] >= 128).then(|| part(0) | part(1) | part(2))
    };
    Ok(bytes.chunks(width).take(SIDE * SIDE).map(pixel).collect())
}

pub fn banner(title: &str, icon: Option<&[u8]>) -> Result<Vec<u8>> {
    let pixels = icon.map_or(Ok(own_icon()), read_icon)?;
    let mut palette = vec![None];
    pixels.iter().for_each(|pixel| palette.extend((!palette.contains(pixel)).then_some(*pixel)));
    if palette.len() > 16 {
        return Err(Problem::new(format!("the icon has {} colours", palette.len() - 1))
            .help("reduce it to 15"));
    }
    palette.resize(16, None);
    let mut units: Vec<_> = title.encode_utf16().collect();
    if units.len() >= TITLE_UNITS {
        return Err(Problem::new("the title is too long").help("keep it under 128 characters"));
    }
    units.resize(TITLE_UNITS, 0);

    let mut banner = vec![0; 0x20];
    banner[0] = 1;
    let index = |in_tiles: usize| {
        let (tile, within) = (in_tiles / 64, in_tiles % 64);
        let pixel = pixels[(tile / 4 * 8 + within / 8) * SIDE + tile % 4 * 8 + within % 8];
        palette.iter().position(|&colour| colour == pixel).unwrap_or(0) as u8
    };
    banner.extend((0..SIDE * SIDE).step_by(2).map(|at| index(at) | index(at + 1) << 4));
    palette
        .iter()
        .map(|colour| colour.unwrap_or(0))
        .chain(units.repeat(LANGUAGES))
        .fold(&mut banner, Put::u16);
    let checksum = super::CRC.checksum(&banner[0x20..]);
    banner[2..4].copy_from_slice(&checksum.to_le_bytes());
    Ok(banner)
}
