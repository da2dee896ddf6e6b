//! How a Beatnik instrument moves.

use super::curve::curve;
use super::envelope::{Approximate, envelope, gate};
use super::modulator::modulator;
use crate::bank::shape::{Filter, MAX_CURVES, Shape, Target, VelocityLaw, Wheel};
use crate::import::mac::read::inst::{Flag, Inst};
use crate::import::mac::read::units::{self, Unit};

/// Room for instruments that amplify.
const HEADROOM_DB: f64 = -6.0;
/// The stored level of the volume envelope that stands for 1.
const FULL_LEVEL: f64 = 4096.0;
const MOST_MODULATORS: usize = 6;
/// How a note with no envelope ends.
const HOLD_SECONDS: f64 = 0.1;
const FADE_SECONDS: f64 = 0.012;
const HARD_PAN: i8 = 63;

pub fn shape(inst: &Inst, approximate: Approximate) -> Shape {
    let mut shape = Shape {
        velocity: VelocityLaw::Beatnik,
        leave_loop: !inst.has(Flag::Hold),
        fixed_pitch: inst.has(Flag::FixedPitch),
        pan: inst.pan.clamp(-HARD_PAN, HARD_PAN),
        balance_pan: true,
        follows_in_release: true,
        gain: HEADROOM_DB,
        ..Shape::default()
    };
    // Units that do nothing count towards Beatnik's limits too.
    let mut modulators = 0;
    let mut curves = 0;
    let mut filter = &units::Filter { delay: 0, resonance: 0, amount: 0 };
    let mut allows_vibrato = !inst.units.is_empty();
    for unit in &inst.units {
        match unit {
            Unit::Envelope(stages) => shape.envelope = envelope(stages, FULL_LEVEL, approximate),
            Unit::Filter(unit) => filter = unit,
            Unit::Modulator(_) if modulators == MOST_MODULATORS => {
                approximate("modulators after the sixth are left out");
            }
            Unit::Modulator(unit) => {
                modulators += 1;
                shape.modulators.extend(modulator(unit, approximate));
            }
            Unit::Curve(_) if curves == MAX_CURVES => {
                approximate("curves after the fourth are left out");
            }
            Unit::Curve(unit) => {
                curves += 1;
                shape.curves.extend(curve(unit, approximate));
            }
            Unit::NoWheel => allows_vibrato = false,
            Unit::Unknown => approximate("units of unknown kinds are skipped"),
        }
    }
    // The vibrato is itself a modulator and a curve, and Beatnik adds it only with room to spare.
    let has_room = modulators < MOST_MODULATORS - 1 && curves < MAX_CURVES;
    shape.wheel = if allows_vibrato && has_room { Wheel::Vibrato } else { Wheel::Off };
    if shape.envelope.is_empty() {
        shape.envelope = gate(HOLD_SECONDS, FADE_SECONDS);
    }
    add_filter(&mut shape, filter);
    shape
}

/// Adds the filter if it can be heard, now or as its modulators move it.
fn add_filter(shape: &mut Shape, unit: &units::Filter) {
    let moves = |target| shape.modulators.iter().any(|modulator| modulator.target == target);
    let resonates = unit.resonance > 0 || moves(Target::FilterResonance);
    if resonates || unit.amount != 0 || moves(Target::FilterAmount) {
        shape.filter = Some(Filter::Comb {
            amount: f64::from(unit.amount) / 256.0,
            resonance: f64::from(unit.resonance) / 256.0,
            delay: f64::from(unit.delay) / 256.0,
        });
    }
    // The delay is only that of the resonance.
    shape.modulators.retain(|modulator| resonates || modulator.target != Target::FilterDelay);
}
