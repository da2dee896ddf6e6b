//! The record of a live filter, and the modulators that move it.

use super::curves::{CUTOFF_UNITS, Curves, PEAK_UNITS};
use super::store::Store;
use crate::bank::shape::{Filter, Modulator, Scaled, Shape, Target};
use crate::wave::filter::key_following_delay;
use bytemuck::Zeroable;
use septet::format::extension::{self as format, UNIT_LEVEL, filter_kind, target};

/// The driver's units in a sample of delay.
const DELAY_UNITS: f64 = 16.0;
/// The cutoff counts from here.
const CONCERT_PITCH_HZ: f64 = 440.0;

/// What a modulator moves, as the driver knows it.
pub struct Destination {
    /// One of [`target`].
    pub target: u8,
    /// The driver's units in one of the author's.
    pub units: f64,
}

pub fn store_filter(store: &mut Store, filter: Filter, curves: &Curves) -> format::Filter {
    let rounded = |settings: [f64; 3]| settings.map(|setting| setting.round() as i16);
    match filter {
        Filter::LowPass { cutoff, peak } => {
            let semitones = 12.0 * (cutoff / CONCERT_PITCH_HZ).log2();
            let scaled = [Scaled::Cutoff, Scaled::Peak, Scaled::CutoffDepth];
            format::Filter {
                kind: filter_kind::LOW_PASS,
                curves: scaled.map(|scaled| curves.scaling(scaled)),
                settings: rounded([semitones * CUTOFF_UNITS, peak * PEAK_UNITS, 0.0]),
                ..Zeroable::zeroed()
            }
        }
        Filter::Comb { amount, resonance, delay } => {
            let whole = f64::from(UNIT_LEVEL);
            format::Filter {
                kind: filter_kind::COMB,
                curves: [
                    curves.scaling(Scaled::FilterAmount),
                    0,
                    curves.scaling(Scaled::FilterDelay),
                ],
                settings: rounded([amount * whole, resonance * whole, delay * DELAY_UNITS]),
                delay_by_key: if delay > 0.0 { 0 } else { store_delays_by_key(store, delay) },
                ..Zeroable::zeroed()
            }
        }
    }
}

fn store_delays_by_key(store: &mut Store, setting: f64) -> u32 {
    let delay = |key: u8| (key_following_delay(key.into(), setting) * DELAY_UNITS) as i16;
    store.add(&(0..=127).map(delay).collect::<Vec<_>>())
}

/// Where one of a shape's modulators of its filter goes; `None` if the driver is not to run it.
pub fn destination(shape: &Shape, place: usize) -> Option<Destination> {
    let filter = shape.live_filter()?;
    let moved = shape.modulators[place].target;
    let is_alike = |other: &Modulator| other.target == moved;
    let is_first = !shape.modulators[..place].iter().any(is_alike);
    let is_last = !shape.modulators[place + 1..].iter().any(is_alike);
    let setting = |index: u8, units| Some(Destination { target: target::FILTER + index, units });
    match (filter, moved) {
        (Filter::Comb { .. }, Target::FilterAmount) => setting(0, UNIT_LEVEL.into()),
        (Filter::Comb { .. }, Target::FilterResonance) => setting(1, UNIT_LEVEL.into()),
        // As in Beatnik: only the last counts, and it shortens a delay that is fixed.
        (Filter::Comb { delay, .. }, Target::FilterDelay) if is_last => {
            setting(2, if delay > 0.0 { -DELAY_UNITS } else { DELAY_UNITS })
        }
        (Filter::LowPass { .. }, Target::Cutoff) => {
            setting(if is_first { 2 } else { 0 }, CUTOFF_UNITS)
        }
        _ => None,
    }
}
