//! Stores a shape: how the notes of a zone move.

use super::curves::Curves;
use super::live_filter::{self, Destination, store_filter};
use super::stages::store_stages;
use super::store::Store;
use crate::bank::adsr::TICK_SECONDS;
use crate::bank::shape::{
    Curve, Modulator, PitchTable, Scaled, Shape, Source, StageKind, Target, VelocityLaw, Wheel,
};
use bytemuck::{Zeroable, bytes_of, cast_slice};
use septet::format::extension::{self as format, Flags, UNIT_LEVEL, target};

/// The vibrato that the wheel gives at its top: Beatnik's, as it is heard.
const VIBRATO_SEMITONES: f64 = 0.25;
const VIBRATO_SECONDS: f64 = 0.1897;
/// An envelope that ends at this level or above never ends its note.
const RINGING_LEVEL: f64 = 0.06;

const TO_PITCH: Destination = Destination { target: target::PITCH, units: 256.0 };
const TO_VOLUME: Destination = Destination { target: target::VOLUME, units: UNIT_LEVEL as f64 };
const TO_PAN: Destination = Destination { target: target::PAN, units: 16.0 };

/// In 64ths of a semitone.
pub fn pitch_units(semitones: f64) -> i16 {
    (semitones * 64.0).round() as i16
}

/// In 65536ths of a cycle for each tick.
fn speed_of(period_seconds: f64) -> f64 {
    (65536.0 * TICK_SECONDS / period_seconds).round()
}

/// Stores a shape and all that it refers to, and returns its offset.
pub fn store_shape(store: &mut Store, shape: &Shape) -> u32 {
    let mut curves = Curves::of(shape);
    let mut modulators = store_modulators(store, shape, &curves);
    let mut record = format::Shape {
        flags: flags(shape),
        gain_curves: curves.scaling(Scaled::Gain),
        start_curves: curves.scaling(Scaled::Start),
        exclusive_class: shape.exclusive,
        detune: (shape.detune * 64.0).ceil() as u8,
        envelope: store_stages(store, &shape.envelope, &curves),
        ..Zeroable::zeroed()
    };
    if let Some(table) = &shape.pitch_table {
        record.pitch_table = store_pitch_table(store, table);
    }
    if shape.wheel == Wheel::Vibrato {
        modulators.push(store_wheel_vibrato(store, &mut curves));
    }
    record.modulators = modulators.len() as u8;
    record.curves = curves.store(store);
    if shape.balance_pan {
        record.reserved |= format::Shape::BALANCE_PAN;
    }
    let filter = shape.live_filter().map(|filter| store_filter(store, filter, &curves));
    if filter.is_some() {
        record.reserved |= format::Shape::HAS_FILTER;
    }
    store.add(&[bytes_of(&record), cast_slice(&modulators), cast_slice(filter.as_slice())].concat())
}

fn flags(shape: &Shape) -> Flags {
    let last_line = shape.envelope.iter().rfind(|stage| stage.kind != StageKind::Sustain);
    let ends_audibly = last_line.is_some_and(|stage| stage.level >= RINGING_LEVEL);
    let mut flags = Flags::empty();
    flags.set(Flags::LEAVE_LOOP, shape.leave_loop);
    flags.set(Flags::FIXED_PITCH, shape.fixed_pitch);
    flags.set(Flags::OWN_VELOCITY, shape.velocity != VelocityLaw::Squared);
    flags.set(Flags::OWN_WHEEL, shape.wheel != Wheel::Track);
    flags.set(Flags::FOLLOW_IN_RELEASE, shape.follows_in_release);
    flags.set(Flags::PLAIN_RELEASE, shape.plain_release);
    flags.set(Flags::ONE_VOICE_PER_KEY, shape.one_voice_per_key);
    flags.set(Flags::RINGS_ON, ends_audibly && !shape.leave_loop && !shape.plain_release);
    flags
}

/// The modulators that the driver runs.
fn store_modulators(store: &mut Store, shape: &Shape, curves: &Curves) -> Vec<format::Modulator> {
    let mut records = Vec::new();
    for (place, modulator) in shape.modulators.iter().enumerate() {
        let destination = match modulator.target {
            Target::Pitch => Some(TO_PITCH),
            Target::Volume => Some(TO_VOLUME),
            Target::Pan => Some(TO_PAN),
            _ => live_filter::destination(shape, place),
        };
        if let Some(destination) = destination {
            records.push(store_modulator(store, modulator, destination));
        }
    }
    // As in Beatnik, curves scale the depth of the last of a kind and the period of the first.
    let scalings = [
        (target::PITCH, Scaled::PitchDepth, Scaled::PitchPeriod),
        (target::VOLUME, Scaled::VolumeDepth, Scaled::VolumePeriod),
    ];
    for (target, depth, period) in scalings {
        if let Some(last) = records.iter_mut().rfind(|record| record.target == target) {
            last.depth_curves = curves.scaling(depth);
        }
        if let Some(first) = records.iter_mut().find(|record| record.target == target) {
            first.speed_curves = curves.scaling(period);
        }
    }
    records
}

fn store_modulator(
    store: &mut Store,
    modulator: &Modulator,
    Destination { target, units }: Destination,
) -> format::Modulator {
    format::Modulator {
        target,
        contour: modulator.contour as u8,
        speed: if modulator.period > 0.0 { speed_of(modulator.period) as u16 } else { 0 },
        offset: (modulator.offset * units).round() as i16,
        depth: (modulator.depth * units).round() as i16,
        envelope: store_stages(store, &modulator.envelope, &Curves::default()),
        ..Zeroable::zeroed()
    }
}

/// A vibrato whose depth follows the wheel, through a curve that is added to `curves`.
fn store_wheel_vibrato(store: &mut Store, curves: &mut Curves) -> format::Modulator {
    let vibrato = Modulator {
        depth: VIBRATO_SEMITONES,
        period: VIBRATO_SECONDS,
        ..Modulator::steady(Target::Pitch)
    };
    let points = vec![(0, 0.0), (127, 1.0)];
    let depth_curves =
        curves.push(Curve { source: Source::Wheel, scaled: Scaled::PitchDepth, points });
    format::Modulator { depth_curves, ..store_modulator(store, &vibrato, TO_PITCH) }
}

fn store_pitch_table(store: &mut Store, table: &PitchTable) -> format::PitchTable {
    let pitches: Vec<i16> = table.pitches.iter().copied().map(pitch_units).collect();
    format::PitchTable {
        offset: store.add(&pitches),
        speed: speed_of(table.seconds_each) as u32,
        count: pitches.len() as u16,
        loop_count: table.loop_start.map_or(0, |start| pitches.len() - start) as u16,
    }
}
