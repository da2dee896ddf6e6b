//! From a preset to the zones of its program, and of its second layer's.

use super::cells::{Cell, cells, typical_key};
use super::font::modulator::Touch;
use super::font::{Changes, Font, Preset, Region};
use super::layers::{self, Layer, MOST_LAYERS};
use super::pieces;
use super::sound::{Fidelity, Playable, Settings, Stretch, Voice, settings};
use crate::base::problem::Result;
use crate::sequence::midi::{Notes, Reach};
use std::ops::RangeInclusive;

/// As many as an instrument can have.
const MOST_ZONES: usize = 1024;
const MOST_REGIONS: usize = 4 * MOST_ZONES;
/// The driver looks through the zones at each note, so cells are not cut into more than this.
const MOST_PIECES: usize = 256;

/// A wave this short costs little as PCM16, and ADPCM's noise would repeat in it as a buzz.
const SHORT_FRAMES: usize = 1500;

/// The keys and velocities that are played; `None` for all.
pub type Wanted<'a> = Option<&'a Notes>;

/// A zone whose WAV is still to be written.
pub struct Zone {
    pub keys: RangeInclusive<u8>,
    /// What is mixed into the WAV.
    pub stretches: Vec<Stretch>,
    pub root: u8,
    pub settings: Settings,
    /// How far into its wave the notes that are played can be heard, if it had no loop.
    pub frames_heard: usize,
}

impl Zone {
    /// The mixer reads only PCM.
    pub fn is_pcm(&self) -> bool {
        let shape = &self.settings.shape;
        let has_live_filter = shape.filter.is_some() && !shape.filter_baked;
        has_live_filter || self.stretches[0].frames.len() <= SHORT_FRAMES
    }
}

/// All that a preset becomes.
#[derive(Default)]
pub struct Imported {
    pub first: Vec<Zone>,
    pub second: Vec<Zone>,
    pub changes: Changes,
}

/// A layer, for the keys and velocities that one zone serves.
struct Block<'a> {
    layer: &'a Layer<'a>,
    keys: RangeInclusive<u8>,
    velocities: RangeInclusive<u8>,
    is_uneven: bool,
}

struct Layered<'a> {
    cell: Cell,
    layers: Vec<Layer<'a>>,
}

/// Only the samples of the `wanted` notes are decoded.
pub fn import(
    font: &Font,
    preset: &Preset,
    wanted: Wanted,
    fidelity: Fidelity,
) -> Result<Imported> {
    let mut changes = preset.changes.clone();
    let regions = regions_with_samples(font, preset, &mut changes);
    let mut cells = cells(&regions);
    // If no cell is played, one stays. The song is then told that a key is lacking, not a program.
    let wanted = wanted.filter(|_| !cells.is_empty());
    let is_any_played = cells.iter().any(|cell| is_played(wanted, &cell.keys, &cell.velocities));
    if is_any_played {
        cells.retain(|cell| is_played(wanted, &cell.keys, &cell.velocities));
    } else {
        cells.truncate(1);
    }
    if cells.len() > MOST_ZONES {
        changes.insert("a preset keeps only its first 1024 zones");
        cells.truncate(MOST_ZONES);
    }

    let mut layered = Vec::new();
    for cell in cells {
        let mut playables = Vec::new();
        for region in cell.regions.iter().take(MOST_LAYERS).map(|&place| regions[place]) {
            let Some(sample) = font.samples.get(region.sample) else { continue };
            playables.push(Playable {
                region,
                sample,
                frames: font.samples.frames(region.sample)?,
            });
        }
        let layers = layers::choose(&cell, &playables, &mut changes);
        if layers.is_empty() {
            changes.insert(NO_SAMPLE);
        }
        layered.push(Layered { cell, layers });
    }
    let wanted = wanted.filter(|_| is_any_played);
    let [first, second] = [0, 1].map(|rank| {
        let blocks = fewest_blocks(&layered, rank, wanted);
        blocks.iter().filter_map(|block| zone(block, wanted, fidelity, &mut changes)).collect()
    });
    Ok(Imported { first, second, changes })
}

const NO_SAMPLE: &str = "zones whose samples are empty or not in the file are left out";

fn regions_with_samples<'a>(
    font: &Font,
    preset: &'a Preset,
    changes: &mut Changes,
) -> Vec<&'a Region> {
    let mut regions: Vec<_> = preset.regions.iter().collect();
    regions.retain(|region| font.samples.get(region.sample).is_some());
    if regions.len() < preset.regions.len() {
        changes.insert(NO_SAMPLE);
    }
    if regions.len() > MOST_REGIONS {
        changes.insert("a preset keeps only its first 4096 regions");
        regions.truncate(MOST_REGIONS);
    }
    regions
}

fn is_played(wanted: Wanted, keys: &RangeInclusive<u8>, velocities: &RangeInclusive<u8>) -> bool {
    wanted.is_none_or(|notes| notes_within(notes, keys, velocities).next().is_some())
}

fn notes_within(
    notes: &Notes,
    keys: &RangeInclusive<u8>,
    velocities: &RangeInclusive<u8>,
) -> impl Iterator<Item = ((u8, u8), Reach)> {
    let on_its_keys = notes.range((*keys.start(), 0)..=(*keys.end(), u8::MAX));
    let all = on_its_keys.map(|(&touch, &reach)| (touch, reach));
    all.filter(|((_, velocity), _)| velocities.contains(velocity))
}

/// The blocks of each cell's layer of `rank`, as fine as their number allows.
fn fewest_blocks<'a>(cells: &'a [Layered], rank: usize, wanted: Wanted) -> Vec<Block<'a>> {
    let limit = MOST_PIECES.max(2 * cells.len()).min(MOST_ZONES);
    let mut coarseness = 1.0;
    loop {
        let mut blocks = Vec::new();
        for Layered { cell, layers } in cells {
            if let Some(layer) = layers.get(rank)
                && blocks.len() <= limit
            {
                blocks.extend(
                    cut(cell, layer, coarseness)
                        .filter(|block| is_played(wanted, &block.keys, &block.velocities)),
                );
            }
        }
        if blocks.len() <= limit {
            return blocks;
        }
        coarseness *= if coarseness < 16.0 { 2.0 } else { coarseness };
    }
}

fn cut<'a>(
    cell: &Cell,
    layer: &'a Layer,
    coarseness: f64,
) -> impl Iterator<Item = Block<'a>> + use<'a> {
    let voice = layer.sides[0].at(typical_touch(&cell.keys, &cell.velocities));
    let mut blocks = Vec::new();
    let keys = pieces::of_keys(&voice, &cell.keys, coarseness);
    for velocities in pieces::of_velocities(&voice, &cell.velocities, coarseness) {
        blocks.extend(keys.iter().map(|keys| Block {
            layer,
            keys: keys.range.clone(),
            velocities: velocities.range.clone(),
            is_uneven: keys.is_uneven || velocities.is_uneven,
        }));
    }
    blocks.into_iter()
}

fn typical_touch(keys: &RangeInclusive<u8>, velocities: &RangeInclusive<u8>) -> Touch {
    let velocity = (f64::from(*velocities.start()) + f64::from(*velocities.end())) / 2.0;
    Touch { key: typical_key(keys), velocity, wheel: 0.0 }
}

/// `None` if modulators have moved its sample's start past its end.
fn zone(block: &Block, wanted: Wanted, fidelity: Fidelity, changes: &mut Changes) -> Option<Zone> {
    let Block { layer, keys, velocities, is_uneven } = block;
    let touch = typical_touch(keys, velocities);
    let voice = layer.sides[0].at(touch);
    let stretch = voice.stretch();
    if stretch.frames.is_empty() {
        changes.insert(NO_SAMPLE);
        return None;
    }
    if *is_uneven {
        changes.insert("times and tunings that follow the key or the velocity do so in steps");
    }
    let mut settings = settings(&voice, keys, velocities, fidelity, changes);
    let (pan, pan_gain) = layer.placement(touch);
    settings.shape.pan = pan;
    settings.shape.gain += layer.gain + pan_gain;
    let mut stretches: Vec<_> = layer.sides.iter().map(|side| side.at(touch).stretch()).collect();
    stretches.retain(|side| side.frames.len() == stretch.frames.len());
    let frames_heard = wanted.map_or(usize::MAX, |notes| frames_heard(&voice, block, notes));
    Some(Zone { keys: keys.clone(), stretches, root: voice.root(), settings, frames_heard })
}

fn frames_heard(voice: &Voice, block: &Block, notes: &Notes) -> usize {
    // A game may slow a song down.
    const SLOWEST: f64 = 1.25;
    let frames = |((key, velocity), reach): ((u8, u8), Reach)| {
        let note = voice.with_key(key).with_velocity(velocity);
        note.frames_heard(SLOWEST * reach.seconds, reach.bend)
    };
    notes_within(notes, &block.keys, &block.velocities).map(frames).max().unwrap_or(0)
}
