//! An `@INSTRUMENT`: from its zones as written to the zones that the driver searches.

use super::shape::{Filter, Scaled, Shape, Source, SplitBy, interpolate};
use super::tone::ToneReader;
use super::{Program, Tone, Voice, Zone};
use crate::base::problem::{Place, Result};
use crate::text::Statement;
use crate::wave::filter::Bake;
use crate::wave::recipe::Treatment;
use septet::format::wave::Coding;
use std::ops::RangeInclusive;

const DEFAULT_FILTER_BUDGET: usize = 24 << 10;
/// Keys beyond these share the baked wave of the nearest that is not.
const USUAL_KEYS: RangeInclusive<u8> = 30..=101;
const MAX_ZONES: usize = 1024;

enum Content {
    Tone(Tone),
    /// Another instrument's label.
    Borrowed(String),
}

struct Written {
    range: RangeInclusive<u8>,
    content: Content,
    shape: Shape,
    place: Place,
}

#[derive(Default)]
pub struct Instrument {
    /// The settings before the first zone.
    shared: Shape,
    zones: Vec<Written>,
}

type Finder<'a> = dyn Fn(&str, &Place) -> Result<&'a Instrument> + 'a;

impl Instrument {
    pub fn statement(&mut self, line: &mut Statement, tones: &mut ToneReader) -> Result<()> {
        let place = line.place();
        if !line.eat("ZONE") {
            let Some(zone) = self.zones.last_mut() else { return self.shared.read_setting(line) };
            if line.sees(0, "SPLIT_BY") || line.sees(0, "FIT_OCTAVES") {
                return Err(place
                    .error("this setting is for the whole instrument")
                    .help("move it above the first `ZONE`"));
            } else if matches!(zone.content, Content::Borrowed(_)) {
                return Err(place
                    .error("the zone above takes its settings from its instrument")
                    .help("move this line there"));
            }
            return zone.shape.read_setting(line);
        } else if self.zones.len() == MAX_ZONES {
            return Err(
                place.error(format!("an instrument is over the limit of {MAX_ZONES} zones"))
            );
        }
        let low = line.number("the lowest key", 0..=127)?;
        let high = if line.eat(",") { line.number("the highest key", low..=127)? } else { low };
        line.sign(":")?;
        let content = if line.eat("INSTRUMENT") {
            Content::Borrowed(line.comma("a label")?.name("a label")?)
        } else {
            Content::Tone(tones.read(line, if low == high { low } else { 60 }, true)?)
        };
        self.zones.push(Written {
            range: low..=high,
            content,
            shape: self.shared.clone(),
            place: line.last_place(),
        });
        Ok(())
    }

    pub fn lower<'a>(&self, find: &Finder<'a>) -> Result<Program> {
        let random = self.shared.split_by == SplitBy::Random;
        Ok(Program::Extended {
            zones: self.zones(Some(find))?.iter().flat_map(|zone| bake(zone, random)).collect(),
            random,
        })
    }

    fn zones<'a>(&self, find: Option<&Finder<'a>>) -> Result<Vec<Zone>> {
        let mut zones = Vec::new();
        for (split, written) in self.zones.iter().enumerate() {
            let Written { range, content, shape, place } = written;
            let velocities = shape.velocities.map_or(0..=127, |(low, high)| low..=high);
            let by_velocity = shape.split_by == SplitBy::Velocity;
            let (keys, velocities) =
                if by_velocity { (0..=127, range.clone()) } else { (range.clone(), velocities) };
            match content {
                Content::Tone(tone) => {
                    check(tone, shape, place)?;
                    zones.push(Zone {
                        keys,
                        velocities,
                        split: split.min(127) as u8,
                        tone: tone.clone(),
                        shape: shape.clone(),
                    });
                }
                Content::Borrowed(label) => {
                    let nested = || {
                        place
                            .error("a borrowed instrument cannot borrow in turn")
                            .help("give this zone a tone")
                    };
                    for mut zone in find.ok_or_else(nested)?(label, place)?.zones(None)? {
                        (zone.keys, zone.velocities) =
                            (overlap(&zone.keys, &keys), overlap(&zone.velocities, &velocities));
                        zones.extend(
                            (!zone.keys.is_empty() && !zone.velocities.is_empty()).then_some(zone),
                        );
                    }
                }
            }
            if zones.len() > MAX_ZONES {
                return Err(
                    place.error(format!("an instrument is over the limit of {MAX_ZONES} zones"))
                );
            }
        }
        if self.shared.fit_octaves {
            fit_octaves(&mut zones);
        }
        Ok(zones)
    }
}

fn overlap(a: &RangeInclusive<u8>, b: &RangeInclusive<u8>) -> RangeInclusive<u8> {
    *a.start().max(b.start())..=*a.end().min(b.end())
}

fn moves_start(shape: &Shape) -> bool {
    shape.curves.iter().any(|curve| curve.scaled == Scaled::Start)
}

fn check(tone: &Tone, shape: &Shape, place: &Place) -> Result<()> {
    let is_baked = shape.filter.is_some() || shape.modifier.is_some();
    let moves_other_filter = shape.modulators.iter().any(|it| {
        let wants_low_pass = it.target == super::shape::Target::Cutoff;
        it.target.is_baked()
            && shape
                .filter
                .is_none_or(|filter| matches!(filter, Filter::LowPass { .. }) != wants_low_pass)
    });
    let (message, help) = match &tone.voice {
        Voice::Square(_) | Voice::Noise if is_baked => {
            ("only a wave can be filtered or modified", "add `FILTER OFF` below it, or use a wave")
        }
        Voice::Wave(recipe, _) if moves_start(shape) && recipe.coding == Some(Coding::Adpcm) => {
            ("ADPCM cannot start part-way, as the `START` curve asks", "use PCM16 or PCM8")
        }
        Voice::Wave(..) if moves_other_filter => (
            "a modulator moves a filter that this zone lacks",
            "`CUTOFF` needs `FILTER LOW_PASS`, and the others `FILTER COMB`",
        ),
        _ => return Ok(()),
    };
    Err(place.error(message).help(help))
}

/// Gives each key that has no zone the sound of the nearest key, whole octaves away, that has.
fn fit_octaves(zones: &mut Vec<Zone>) {
    let written = zones.len();
    for key in 0..=127u8 {
        let mut shifts = (0..11).flat_map(|octaves: i8| [12 * octaves, -12 * octaves]);
        let found = shifts.find_map(|shift| {
            let shifted = key.checked_add_signed(shift)?;
            Some((shift, zones[..written].iter().find(|zone| zone.keys.contains(&shifted))?))
        });
        let Some((shift, mut zone)) =
            found.filter(|&(shift, _)| shift != 0).map(|(shift, zone)| (shift, zone.clone()))
        else {
            continue;
        };
        if !zone.shape.fixed_pitch {
            zone.shape.tune += f64::from(shift);
        }
        match zones[written..].last_mut() {
            Some(last)
                if last.keys.end() + 1 == key
                    && last.split == zone.split
                    && last.shape == zone.shape =>
            {
                last.keys = *last.keys.start()..=key;
            }
            _ => zones.push(Zone { keys: key..=key, ..zone }),
        }
    }
}

/// A filter is right for one key and velocity only, so a filtered zone becomes several.
fn bake(zone: &Zone, random: bool) -> Vec<Zone> {
    let shape = &zone.shape;
    let modulators: Vec<_> =
        shape.modulators.iter().filter(|it| it.target.is_baked()).cloned().collect();
    let curves = || {
        shape
            .curves
            .iter()
            .filter(|it| matches!(it.scaled, Scaled::FilterAmount | Scaled::FilterDelay))
    };
    let is_filtered = shape.filter.is_some() && matches!(zone.tone.voice, Voice::Wave(..));
    let by_velocity = is_filtered && curves().any(|curve| curve.source == Source::Velocity);
    let span = shape.filter_keys.unwrap_or(if modulators.is_empty() { 24 } else { 12 });
    let keys = pieces(
        &zone.keys,
        &USUAL_KEYS,
        if is_filtered && !random && !shape.fixed_pitch { span } else { 128 },
    );
    let velocities = pieces(&zone.velocities, &(0..=127), if by_velocity { 43 } else { 128 });

    let piece = |(keys, key): &(RangeInclusive<u8>, f64),
                 (velocities, velocity): &(RangeInclusive<u8>, f64)| {
        let key = if random { 60.0 } else { *key };
        let factor = |scaled| {
            let input = |source| [key, *velocity, 0.0, zone.split.into()][source as usize];
            curves()
                .filter(|it| it.scaled == scaled)
                .map(|it| interpolate(&it.points, input(it.source)))
                .product::<f64>()
        };
        let mut tone = zone.tone.clone();
        let interval = if shape.fixed_pitch { 0.0 } else { key - f64::from(tone.original_key) };
        let filter = shape.filter.map(|mut filter| {
            if let Filter::Comb { amount, delay, .. } = &mut filter {
                (*amount, *delay) =
                    (*amount * factor(Scaled::FilterAmount), *delay * factor(Scaled::FilterDelay));
            }
            let (speed, budget) = (
                ((interval + shape.tune) / 12.0).exp2(),
                shape.filter_budget.unwrap_or(DEFAULT_FILTER_BUDGET),
            );
            Bake { filter, modulators: modulators.clone(), key, speed, budget }
        });
        if let Voice::Wave(recipe, _) = &mut tone.voice {
            recipe.treatment = Treatment {
                modifier: shape.modifier,
                filter,
                keep_tail: shape.leave_loop,
                keep_pcm: moves_start(shape),
            };
        }
        tone.pan = tone.pan.saturating_add_signed(shape.pan).min(127);
        Zone {
            keys: keys.clone(),
            velocities: velocities.clone(),
            split: zone.split,
            tone,
            shape: shape.clone(),
        }
    };
    keys.iter()
        .flat_map(|keys| velocities.iter().map(|velocities| piece(keys, velocities)))
        .collect()
}

/// `range` in even pieces of at most `span` usual values, each with the middle of those.
fn pieces(
    range: &RangeInclusive<u8>,
    usual: &RangeInclusive<u8>,
    span: u8,
) -> Vec<(RangeInclusive<u8>, f64)> {
    let core = Some(overlap(range, usual)).filter(|core| !core.is_empty()).unwrap_or(range.clone());
    let (first, len) = (usize::from(*core.start()), core.len());
    let count = len.div_ceil(span.into());
    let piece = |index: usize| {
        let (low, high) =
            ((first + index * len / count) as u8, (first + (index + 1) * len / count - 1) as u8);
        let whole = if index == 0 { *range.start() } else { low }..=if index + 1 == count {
            *range.end()
        } else {
            high
        };
        (whole, f64::from(low + high) / 2.0)
    };
    (0..count).map(piece).collect()
}
