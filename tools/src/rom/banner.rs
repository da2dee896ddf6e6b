//! The icon and title that menus show.

use super::checksum::crc16;
use crate::base::binary::Put;
use crate::base::problem::{Problem, Result};
use png::{Decoder, Transformations};

const VERSION: u16 = 1;
/// The version, the checksum of all that follows the head, and padding.
const HEAD_LEN: usize = 0x20;
const ICON_SIDE: usize = 32;
const TILE_SIDE: usize = 8;
/// The first is clear.
const PALETTE_LEN: usize = 16;
const LANGUAGES: usize = 6;
/// In UTF-16, with the zero that ends it.
const TITLE_UNITS: usize = 128;

/// A 15-bit colour, or `None` where the icon is clear.
type Pixel = Option<u16>;

/// Each part is from 0 to 31.
const fn rgb(red: u16, green: u16, blue: u16) -> Pixel {
    Some(red | green << 5 | blue << 10)
}

/// Pixels, row by row.
struct Icon(Vec<Pixel>);

impl Icon {
    /// Seven bars, like a level meter.
    fn own() -> Self {
        const BAR_HEIGHTS: [usize; 7] = [10, 18, 26, 14, 22, 16, 8];
        const MARGIN: usize = 2;
        const BAR_WIDTH: usize = 3;
        let mut pixels = vec![rgb(2, 3, 8); ICON_SIDE * ICON_SIDE];
        for (bar, bar_height) in BAR_HEIGHTS.into_iter().enumerate() {
            let left = MARGIN + bar * (BAR_WIDTH + 1);
            for height in 0..bar_height {
                let row = ICON_SIDE - 1 - MARGIN - height;
                let red = 4 + height / 3 * 3;
                pixels[row * ICON_SIDE + left..][..BAR_WIDTH].fill(rgb(red as u16, 27, 18));
            }
        }
        Self(pixels)
    }

    fn from_png(png: &[u8]) -> Result<Self> {
        let unreadable = |error| Problem::new(format!("the icon is not a PNG file: {error}"));
        let mut decoder = Decoder::new(std::io::Cursor::new(png));
        decoder
            .set_transformations(Transformations::ALPHA | Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().map_err(unreadable)?;
        if reader.info().size() != (ICON_SIDE as u32, ICON_SIDE as u32) {
            return Err("the icon must be 32 by 32 pixels".into());
        }
        let mut bytes = vec![0; 4 * ICON_SIDE * ICON_SIDE];
        let frame = reader.next_frame(&mut bytes).map_err(unreadable)?;
        let pixels = bytes.chunks(frame.color_type.samples()).take(ICON_SIDE * ICON_SIDE);
        Ok(Self(pixels.map(pixel_from_samples).collect()))
    }

    /// Clear, then each colour in order of first use.
    fn palette(&self) -> Result<Vec<Pixel>> {
        let mut palette = vec![None];
        for pixel in &self.0 {
            if !palette.contains(pixel) {
                palette.push(*pixel);
            }
        }
        if palette.len() > PALETTE_LEN {
            let problem = Problem::new(format!("the icon has {} colours", palette.len() - 1));
            return Err(problem.help("reduce it to 15"));
        }
        palette.resize(PALETTE_LEN, None);
        Ok(palette)
    }

    /// The bitmap as tiles of 8 by 8, with two pixels to a byte.
    fn tiles(&self, palette: &[Pixel]) -> Vec<u8> {
        let index = |pixel: Pixel| palette.iter().position(|&entry| entry == pixel).unwrap_or(0);
        let mut tiles = Vec::new();
        for top in (0..ICON_SIDE).step_by(TILE_SIDE) {
            for left in (0..ICON_SIDE).step_by(TILE_SIDE) {
                for row in top..top + TILE_SIDE {
                    for pair in self.0[row * ICON_SIDE + left..][..TILE_SIDE].chunks(2) {
                        tiles.push((index(pair[0]) | index(pair[1]) << 4) as u8);
                    }
                }
            }
        }
        tiles
    }
}

/// From 8-bit grey or RGB, with or without alpha.
fn pixel_from_samples(samples: &[u8]) -> Pixel {
    let level = |sample: u8| u16::from(sample >> 3);
    match *samples {
        [_, alpha] | [_, _, _, alpha] if alpha < 128 => None,
        [red, green, blue, ..] => rgb(level(red), level(green), level(blue)),
        [grey, ..] => rgb(level(grey), level(grey), level(grey)),
        [] => None,
    }
}

/// The banner, with one title for every language.
pub fn banner(title: &str, icon: Option<&[u8]>) -> Result<Vec<u8>> {
    let icon = match icon {
        Some(png) => Icon::from_png(png)?,
        None => Icon::own(),
    };
    let palette = icon.palette()?;
    let mut title: Vec<_> = title.encode_utf16().collect();
    if title.len() >= TITLE_UNITS {
        return Err(Problem::new("the title is too long").help("keep it under 128 characters"));
    }
    title.resize(TITLE_UNITS, 0);

    let mut body = icon.tiles(&palette);
    for colour in palette {
        body.u16(colour.unwrap_or(0));
    }
    for unit in title.repeat(LANGUAGES) {
        body.u16(unit);
    }
    let mut banner = Vec::new();
    banner.u16(VERSION).bytes(&crc16(&body)).pad_to(HEAD_LEN).bytes(&body);
    Ok(banner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pixel_is_clear_below_half_alpha() {
        assert_eq!(pixel_from_samples(&[255, 0, 8, 128]), rgb(31, 0, 1));
        assert_eq!(pixel_from_samples(&[255, 0, 8, 127]), None);
        assert_eq!(pixel_from_samples(&[16, 255]), rgb(2, 2, 2));
    }

    #[test]
    fn the_ninth_pixel_of_a_row_opens_the_second_tile() {
        let mut icon = Icon(vec![None; ICON_SIDE * ICON_SIDE]);
        icon.0[8] = rgb(31, 0, 0);
        let tiles = icon.tiles(&icon.palette().unwrap());
        assert_eq!(tiles.iter().position(|&pair| pair != 0), Some(32));
        assert_eq!(tiles[32], 1);
    }

    #[test]
    fn sixteen_colours_are_one_too_many() {
        let icon = |colours| Icon((0..colours).map(Some).collect());
        assert!(icon(15).palette().is_ok());
        assert_eq!(icon(16).palette().unwrap_err().message(), "the icon has 16 colours");
    }
}
