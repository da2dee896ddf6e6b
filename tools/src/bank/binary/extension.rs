//! Writes the extension data that follows an SBNK: its table of programs, and their zones.

use super::entry::{Numbering, entry};
use super::shapes::{pitch_units, store_shape};
use super::store::Store;
use crate::bank::model::{Bank, Program, Zone};
use crate::bank::shape::{Scaled, Shape};
use crate::base::problem::Result;
use crate::wave::recipe::Waves;
use bytemuck::{bytes_of, cast_slice};
use septet::format::extension as format;

/// A `START` curve counts the source's samples, of which a budget may have left fewer.
fn move_starts(shape: &mut Shape, ratio: f64) {
    let curves = shape.curves.iter_mut().filter(|curve| curve.scaled == Scaled::Start);
    for (_, sample) in curves.flat_map(|curve| &mut curve.points) {
        *sample *= ratio;
    }
}

pub struct ExtensionWriter {
    /// For each program, where its instrument is, or 0.
    table: Vec<u32>,
    store: Store,
    /// The earliest that has all that is used, so that older drivers play what they can.
    version: u16,
}

impl ExtensionWriter {
    /// `None` if the bank has no extended instrument.
    pub fn for_bank(bank: &Bank) -> Option<Self> {
        let mut programs = bank.programs.iter();
        let (&last, _) =
            programs.rfind(|(_, program)| matches!(program, Program::Extended { .. }))?;
        let table = vec![0; usize::from(last) + 1];
        let store = Store::after(size_of::<format::Header>() + size_of_val(&table[..]));
        Some(Self { table, store, version: format::VERSION })
    }

    /// Adds one of the bank's extended programs.
    pub fn add(
        &mut self,
        program: u16,
        zones: &[Zone],
        random: bool,
        waves: &Waves,
        numbering: &mut Numbering,
    ) -> Result<()> {
        let count = u16::try_from(zones.len()).unwrap_or(u16::MAX);
        let instrument = format::Instrument { zones: count, random_zone: random.into() };
        let mut bytes = bytes_of(&instrument).to_vec();
        for zone in &zones[..count.into()] {
            bytes.extend(bytes_of(&self.zone(zone, waves, numbering)?));
        }
        self.table[usize::from(program)] = self.store.add(&bytes);
        Ok(())
    }

    fn zone(
        &mut self,
        zone: &Zone,
        waves: &Waves,
        numbering: &mut Numbering,
    ) -> Result<format::Zone> {
        if zone.shape.live_filter().is_some() {
            self.version = format::LIVE_FILTER_VERSION;
        }
        let entry = entry(&zone.tone, numbering)?;
        let wave = zone.tone.recipe().and_then(|recipe| waves.get(&recipe.key()));
        // A baked wave may have been turned down so as not to clip, which the gain undoes.
        let headroom = wave.map_or(0, |wave| wave.headroom);
        let mut shape = zone.shape.clone();
        if let Some(ratio) = wave.and_then(|wave| wave.thinning) {
            move_starts(&mut shape, ratio);
        }
        Ok(format::Zone {
            keys: [*zone.keys.start(), *zone.keys.end()],
            velocities: [*zone.velocities.start(), *zone.velocities.end()],
            kind: entry.kind,
            split: zone.split,
            tone: entry.tone,
            tune: pitch_units(zone.shape.tune),
            gain: (zone.shape.gain * 10.0).round() as i16 + headroom,
            tail_words: wave.map_or(0, |wave| wave.record.tail_words()),
            shape: store_shape(&mut self.store, &shape),
        })
    }

    pub fn finish(self) -> Vec<u8> {
        let header = format::Header {
            magic: format::MAGIC,
            version: self.version,
            programs: self.table.len() as u16,
        };
        self.store.finish(&[bytes_of(&header), cast_slice(&self.table)].concat())
    }
}
