//! An `@INSTRUMENT`: from its zones as written to the zones that the driver searches.

use super::read_settings::read_setting;
use super::tone::{Envelope, MIDDLE_C, ToneReader};
use crate::bank::baking::bake;
use crate::bank::model::{Generator, Program, Tone, Zone};
use crate::bank::shape::{Filter, Shape, SplitBy, Target};
use crate::bank::zones::{FULL_RANGE, fit_octaves, overlap};
use crate::base::problem::{Place, Problem, Result};
use crate::text::Statement;
use septet::format::wave::Coding;
use std::ops::RangeInclusive;

const MAX_ZONES: usize = 1024;

/// What follows the colon of a `ZONE`.
enum Content {
    Tone(Tone),
    /// The zones of the instrument with this label.
    Borrowed(String),
}

/// A `ZONE` line, with the settings that apply to it.
struct WrittenZone {
    /// Of keys or velocities, as `SPLIT_BY` says.
    range: RangeInclusive<u8>,
    content: Content,
    shape: Shape,
    place: Place,
}

impl WrittenZone {
    fn keys(&self) -> RangeInclusive<u8> {
        if self.shape.split_by == SplitBy::Velocity { FULL_RANGE } else { self.range.clone() }
    }

    fn velocities(&self) -> RangeInclusive<u8> {
        if self.shape.split_by == SplitBy::Velocity {
            return self.range.clone();
        }
        self.shape.velocities.map_or(FULL_RANGE, |(low, high)| low..=high)
    }

    /// The part of a borrowed zone that lies within this one.
    fn narrow(&self, mut zone: Zone) -> Option<Zone> {
        zone.keys = overlap(&zone.keys, &self.keys());
        zone.velocities = overlap(&zone.velocities, &self.velocities());
        (!zone.keys.is_empty() && !zone.velocities.is_empty()).then_some(zone)
    }
}

/// The lines of one instrument.
#[derive(Default)]
pub struct Instrument {
    /// The settings before the first zone.
    shared: Shape,
    zones: Vec<WrittenZone>,
}

/// Finds the instrument whose label stands at a place.
type Finder<'a> = dyn Fn(&str, &Place) -> Result<&'a Instrument> + 'a;

impl Instrument {
    /// Reads a `ZONE` or a setting.
    pub fn read_line(&mut self, line: &mut Statement, tones: &mut ToneReader) -> Result<()> {
        let place = line.place();
        if line.eat("ZONE") {
            if self.zones.len() == MAX_ZONES {
                return Err(too_many_zones(&place));
            }
            return self.read_zone(line, tones);
        }
        let Some(zone) = self.zones.last_mut() else {
            return read_setting(&mut self.shared, line);
        };
        if line.sees(0, "SPLIT_BY") || line.sees(0, "FIT_OCTAVES") {
            let problem = place.error("this setting is for the whole instrument");
            return Err(problem.help("move it above the first `ZONE`"));
        }
        if matches!(zone.content, Content::Borrowed(_)) {
            let problem = place.error("the zone above takes its settings from its instrument");
            return Err(problem.help("move this line there"));
        }
        read_setting(&mut zone.shape, line)
    }

    fn read_zone(&mut self, line: &mut Statement, tones: &mut ToneReader) -> Result<()> {
        let low = line.number("the lowest key", FULL_RANGE)?;
        let high = if line.eat(",") { line.number("the highest key", low..=127)? } else { low };
        line.sign(":")?;
        let content = if line.eat("INSTRUMENT") {
            Content::Borrowed(line.comma("a label")?.name("a label")?)
        } else {
            let default_key = if low == high { low } else { MIDDLE_C };
            Content::Tone(tones.read(line, default_key, Envelope::Optional)?)
        };
        let shape = self.shared.clone();
        self.zones.push(WrittenZone {
            range: low..=high,
            content,
            shape,
            place: line.last_place(),
        });
        Ok(())
    }

    pub fn to_program<'a>(&self, find: &Finder<'a>) -> Result<Program> {
        let random = self.shared.split_by == SplitBy::Random;
        let zones = self.flat_zones(find)?.iter().flat_map(|zone| bake(zone, random)).collect();
        Ok(Program::Extended { zones, random })
    }

    /// Its own zones and those that it borrows.
    fn flat_zones<'a>(&self, find: &Finder<'a>) -> Result<Vec<Zone>> {
        let mut zones = Vec::new();
        for (split, written) in self.zones.iter().enumerate() {
            match &written.content {
                Content::Tone(tone) => {
                    check(tone, &written.shape, &written.place)?;
                    zones.push(Zone {
                        keys: written.keys(),
                        velocities: written.velocities(),
                        split: split.min(127) as u8,
                        tone: tone.clone(),
                        shape: written.shape.clone(),
                    });
                }
                Content::Borrowed(label) => {
                    let borrowed = find(label, &written.place)?.flat_zones(&refuse_to_borrow)?;
                    zones.extend(borrowed.into_iter().filter_map(|zone| written.narrow(zone)));
                }
            }
            if zones.len() > MAX_ZONES {
                return Err(too_many_zones(&written.place));
            }
        }
        if self.shared.fit_octaves {
            fit_octaves(&mut zones);
        }
        Ok(zones)
    }
}

fn refuse_to_borrow(_label: &str, place: &Place) -> Result<&'static Instrument> {
    Err(place.error("a borrowed instrument cannot borrow in turn").help("give this zone a tone"))
}

fn too_many_zones(place: &Place) -> Problem {
    place.error(format!("an instrument is over the limit of {MAX_ZONES} zones"))
}

/// Refuses settings that the zone's tone cannot follow.
fn check(tone: &Tone, shape: &Shape, place: &Place) -> Result<()> {
    let changes_samples = shape.filter.is_some() || shape.modifier.is_some();
    match &tone.generator {
        Generator::Square { .. } | Generator::Noise if changes_samples => {
            let problem = place.error("only a wave can be filtered or modified");
            Err(problem.help("add `FILTER OFF` below it, or use a wave"))
        }
        Generator::Wave { recipe, .. }
            if shape.moves_start() && recipe.coding == Some(Coding::Adpcm) =>
        {
            let problem = place.error("ADPCM cannot start part-way, as the `START` curve asks");
            Err(problem.help("use PCM16 or PCM8"))
        }
        Generator::Wave { .. } if moves_missing_filter(shape) => {
            let problem = place.error("a modulator moves a filter that this zone lacks");
            Err(problem.help("`CUTOFF` needs `FILTER LOW_PASS`, and the others `FILTER COMB`"))
        }
        Generator::Wave { .. } if has_curve_for_missing_low_pass(shape) => {
            let problem = place.error("a curve moves a filter that this zone lacks");
            Err(problem.help("`CUTOFF`, `CUTOFF_DEPTH` and `PEAK` need `FILTER LOW_PASS`"))
        }
        _ => Ok(()),
    }
}

fn has_curve_for_missing_low_pass(shape: &Shape) -> bool {
    let has_low_pass = matches!(shape.filter, Some(Filter::LowPass { .. }));
    !has_low_pass && shape.curves.iter().any(|curve| curve.scaled.is_of_low_pass())
}

fn moves_missing_filter(shape: &Shape) -> bool {
    let has_low_pass = matches!(shape.filter, Some(Filter::LowPass { .. }));
    let has_comb = matches!(shape.filter, Some(Filter::Comb { .. }));
    shape.modulators.iter().any(|modulator| match modulator.target {
        Target::Pitch | Target::Volume | Target::Pan => false,
        Target::Cutoff => !has_low_pass,
        Target::FilterAmount | Target::FilterResonance | Target::FilterDelay => !has_comb,
    })
}
