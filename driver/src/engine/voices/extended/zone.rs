//! Chooses a note's zone, and applies what the zone fixes for the whole note.

use super::curves::Sources;
use crate::engine::io::Samples;
use crate::engine::math::{Random, SEMITONE};

use crate::engine::voices::note::Note;
use crate::engine::voices::voice::Voice;
use crate::format::extension::{Extension, Flags, Instrument, Modulator, Shape, Zone};
use crate::format::wave::{Coding, WaveHeader};
use crate::units::{Region, Velocity};

/// A note of an extended instrument, with the records that it plays.
#[derive(Clone, Copy)]
pub struct ShapedNote<'a> {
    /// Where `extension` is.
    pub region: Region,
    pub extension: Extension<'a>,
    pub zone: &'a Zone,
    pub shape: &'a Shape,
    pub modulators: &'a [Modulator],
    pub sources: Sources,
}

impl<'a> ShapedNote<'a> {
    /// Finds the first of an instrument's zones that fits `note`.
    #[inline(always)]
    pub fn find(
        note: &Note,
        region: Region,
        extension: Extension<'a>,
        instrument: &Instrument,
        zones: &'a [Zone],
        random: &mut Random,
    ) -> Option<Self> {
        let key = note.origin.key.get();
        let velocity = note.velocity.get();
        let zone_key = if instrument.random_zone != 0 { (random.draw() >> 9) as u8 } else { key };
        let zone = first_that_fits(zones, zone_key, velocity)?;
        let (shape, modulators) = extension.shape(zone.shape)?;
        let sources = Sources { key, velocity, wheel: note.mix.lfo.wheel as u8, split: zone.split };
        Some(Self { region, extension, zone, shape, modulators, sources })
    }

    /// Turns a voice that has been started with the zone's tone into this note.
    #[inline(always)]
    pub fn tune(&self, voice: &mut Voice) {
        let Self { zone, shape, .. } = self;
        if shape.flags.contains(Flags::OWN_VELOCITY) {
            voice.set_velocity(Velocity::MAX);
        }
        voice.add_level(zone.gain.into());
        let mut pitch = i32::from(zone.tune);
        if shape.flags.contains(Flags::FIXED_PITCH) {
            pitch -= SEMITONE * (i32::from(self.sources.key) - i32::from(zone.tone.original_key));
        }
        voice.add_pitch(pitch);
    }

    /// Whether it is detuned at random, has a tail or starts part-way in. Few notes do.
    #[inline(always)]
    pub fn has_extras(&self) -> bool {
        self.shape.detune != 0 || self.zone.tail_words != 0 || self.shape.start_curves != 0
    }

    #[inline(always)]
    pub fn detune(&self, voice: &mut Voice, random: &mut Random) {
        let most = i32::from(self.shape.detune);
        if most != 0 {
            voice.add_pitch(random.between(-most, most));
        }
    }
}

/// By itself, so that its loop has registers enough.
#[inline(never)]
fn first_that_fits(zones: &[Zone], key: u8, velocity: u8) -> Option<&Zone> {
    zones.iter().find(|zone| fits(zone, key, velocity))
}

/// Whether a zone's ranges hold a key and a velocity.
///
/// An instrument may have a thousand zones, so each subtraction makes two comparisons, one in each
/// half of a word. A guard bit above each half's byte survives unless that half borrows.
#[inline(always)]
fn fits(zone: &Zone, key: u8, velocity: u8) -> bool {
    const LOW_BYTES: u32 = 0x00FF_00FF;
    const GUARDS: u32 = 0x0100_0100;
    // The two ranges are its first word.
    let [ranges, ..]: &[u32; size_of::<Zone>() / 4] = bytemuck::cast_ref(zone);
    let lowest = ranges & LOW_BYTES;
    let highest = ranges >> 8 & LOW_BYTES;
    let values = u32::from(key) | u32::from(velocity) << 16;
    (values + GUARDS - lowest) & (highest + (GUARDS - values)) & GUARDS == GUARDS
}

/// The words that follow `samples` in a wave record of `record_len` bytes.
#[inline(always)]
pub fn words_after(samples: &Samples, record_len: u32) -> u32 {
    let used = WaveHeader::LEN as u32 / 4 + u32::from(samples.lead_words) + samples.body_words;
    (record_len / 4).saturating_sub(used)
}

/// Starts PCM `samples` up to `skipped` samples in, but never past the loop point or the end.
#[inline(always)]
pub fn skip_samples(samples: &mut Samples, skipped: u32) {
    let words = match samples.coding {
        Coding::Pcm8 => skipped / 4,
        Coding::Pcm16 => skipped / 2,
        Coding::Adpcm => 0,
    };
    let whole = samples.body_words + u32::from(samples.lead_words);
    let words = words.min(whole.saturating_sub(WaveHeader::MIN_WORDS));
    let from_lead = words.min(samples.lead_words.into());
    let from_body = if samples.looped { 0 } else { words - from_lead };
    samples.lead_words -= from_lead as u16;
    samples.body_words = samples.body_words.saturating_sub(from_body);
    samples.address += 4 * (from_lead + from_body);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_zone_fits_exactly_the_values_in_both_its_ranges() {
        let edges = [0, 1, 64, 127, 128, 255];
        for range in edges.iter().flat_map(|&lowest| edges.map(|highest| [lowest, highest])) {
            for value in edges {
                let zone =
                    |keys, velocities| Zone { keys, velocities, ..bytemuck::Zeroable::zeroed() };
                let is_within = (range[0]..=range[1]).contains(&value);
                assert_eq!(fits(&zone(range, [9, 9]), value, 9), is_within);
                assert_eq!(fits(&zone([9, 9], range), 9, value), is_within);
                assert!(!fits(&zone(range, [9, 9]), value, 8));
            }
        }
    }

    #[test]
    fn skipping_stops_at_the_loop_point_or_just_short_of_the_end() {
        let skipped = |looped, count| {
            let coding = Coding::Pcm16;
            let mut samples =
                Samples { address: 0, body_words: 20, lead_words: 10, coding, looped };
            skip_samples(&mut samples, count);
            (samples.address, samples.lead_words, samples.body_words)
        };
        assert_eq!(skipped(true, 8), (16, 6, 20));
        assert_eq!(skipped(true, 1000), (40, 0, 20));
        assert_eq!(skipped(false, 1000), (104, 0, WaveHeader::MIN_WORDS));
    }
}
