//! Cuts regions that may overlap into blocks that do not.

use super::font::Region;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// Keys and velocities that all play the same regions.
#[derive(Debug, PartialEq)]
pub struct Cell {
    pub keys: RangeInclusive<u8>,
    pub velocities: RangeInclusive<u8>,
    /// Their places among those given. There is at least one.
    pub regions: Vec<usize>,
}

/// The cells, from the softest band of velocities up and from the lowest key up.
pub fn cells(regions: &[&Region]) -> Vec<Cell> {
    let mut edges = BTreeSet::new();
    for region in regions {
        edges.extend([*region.velocities.start(), region.velocities.end() + 1]);
    }
    let mut cells = Vec::<Cell>::new();
    for (&softest, &end) in edges.iter().zip(edges.iter().skip(1)) {
        for cell in band(regions, softest..=end - 1) {
            let continues = |softer: &&mut Cell| {
                softer.keys == cell.keys
                    && softer.regions == cell.regions
                    && softer.velocities.end() + 1 == softest
            };
            match cells.iter_mut().find(continues) {
                Some(softer) => softer.velocities = *softer.velocities.start()..=end - 1,
                None => cells.push(cell),
            }
        }
    }
    cells
}

/// The cells of velocities within which no region starts or ends.
fn band(regions: &[&Region], velocities: RangeInclusive<u8>) -> Vec<Cell> {
    let in_band: Vec<_> = (0..regions.len())
        .filter(|&place| regions[place].velocities.contains(velocities.start()))
        .collect();
    let mut cells = Vec::<Cell>::new();
    for key in 0..=127 {
        let mut playing = in_band.clone();
        playing.retain(|&place| regions[place].keys.contains(&key));
        match cells.last_mut() {
            Some(last) if last.regions == playing => last.keys = *last.keys.start()..=key,
            _ => cells.push(Cell {
                keys: key..=key,
                velocities: velocities.clone(),
                regions: playing,
            }),
        }
    }
    cells.retain(|cell| !cell.regions.is_empty());
    cells
}

/// The middle of those of `keys` that music mostly uses.
pub fn typical_key(keys: &RangeInclusive<u8>) -> f64 {
    const USUAL: RangeInclusive<u8> = 24..=96;
    let nearest = |key: &u8| *key.clamp(keys.start(), keys.end());
    f64::from(nearest(USUAL.start()) + nearest(USUAL.end())) / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::import::soundfont::font::generator::Generators;

    fn region(keys: RangeInclusive<u8>, velocities: RangeInclusive<u8>) -> Region {
        Region {
            keys,
            velocities,
            sample: 0,
            values: Generators::defaults(),
            modulators: [].into(),
            preset_modulators: [].into(),
        }
    }

    #[test]
    fn an_overlap_is_a_cell_of_its_own_and_what_it_does_not_touch_stays_whole() {
        let regions =
            [&region(0..=9, 0..=127), &region(20..=29, 0..=127), &region(20..=29, 64..=127)];
        let wanted = [
            Cell { keys: 0..=9, velocities: 0..=127, regions: vec![0] },
            Cell { keys: 20..=29, velocities: 0..=63, regions: vec![1] },
            Cell { keys: 20..=29, velocities: 64..=127, regions: vec![1, 2] },
        ];
        assert_eq!(cells(&regions), wanted);
    }

    #[test]
    fn the_ends_of_the_keyboard_do_not_pull_the_typical_key() {
        assert_eq!([0..=48, 100..=127].map(|keys| typical_key(&keys)), [36.0, 100.0]);
    }
}
