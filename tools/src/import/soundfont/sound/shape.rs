//! A voice as the settings of an extended instrument.

use super::curves::Row;
use super::envelope::amplitude;
use super::filter::Fidelity;
use super::voice::Voice;
use super::{filter, swings};
use crate::bank::shape::{MAX_CURVES, Scaled, Shape, VelocityLaw};
use crate::import::soundfont::font::Changes;
use crate::import::soundfont::font::generator::{self, VOLUME_ENVELOPE};
use septet::format::bank::Adsr;
use septet::format::extension::MAX_MODULATORS;
use std::ops::RangeInclusive;

/// A level that strays less than this many decibels from a law is played by that law.
const LAW_TOLERANCE: f64 = 0.3;

/// All of a zone but its wave and its pan.
pub struct Settings {
    pub shape: Shape,
    pub adsr: Adsr,
}

/// The settings for a zone of `keys` and `velocities`, of which `voice` is a typical note.
pub fn settings(
    voice: &Voice,
    keys: &RangeInclusive<u8>,
    velocities: &RangeInclusive<u8>,
    fidelity: Fidelity,
    changes: &mut Changes,
) -> Settings {
    let envelope = voice.envelope(VOLUME_ENVELOPE);
    let stages = envelope.volume_stages();
    let mut shape = Shape {
        tune: voice.tune(),
        fixed_pitch: voice.has_fixed_pitch(),
        leave_loop: voice.leaves_its_loop(),
        exclusive: exclusive_class(voice.stated(generator::EXCLUSIVE_CLASS)),
        plain_release: !stages.is_empty(),
        envelope: stages,
        follows_in_release: true,
        velocities: (*velocities != (0..=127)).then(|| (*velocities.start(), *velocities.end())),
        ..Shape::default()
    };
    add_level(voice, velocities, &mut shape);
    swings::add(voice, &mut shape, changes);
    filter::add(voice, keys, velocities, fidelity, &mut shape, changes);
    if shape.curves.len() > MAX_CURVES || shape.modulators.len() > MAX_MODULATORS {
        changes.insert("a zone keeps at most 4 curves and 6 modulators");
        shape.curves.truncate(MAX_CURVES);
        shape.modulators.truncate(MAX_MODULATORS);
    }
    if voice.value(generator::REVERB) > 0.0 || voice.value(generator::CHORUS) > 0.0 {
        changes.insert("reverb and chorus sends are left out");
    }
    if voice.asks_for_a_loop() && voice.stretch().looped.is_none() {
        changes.insert("a sample whose loop is empty or outside it plays once");
    }
    Settings { shape, adsr: envelope.adsr() }
}

/// A bank has 255 classes, and 0 for none.
fn exclusive_class(class: i32) -> u8 {
    if class == 0 { 0 } else { (class - 1).rem_euclid(255) as u8 + 1 }
}

fn add_level(voice: &Voice, velocities: &RangeInclusive<u8>, shape: &mut Shape) {
    let beyond_the_law =
        |voice: &Voice| voice.decibels() - 40.0 * (voice.touch.velocity.max(1.0) / 127.0).log10();
    if Row::by_velocity(voice, velocities, beyond_the_law).span() < LAW_TOLERANCE {
        shape.gain = beyond_the_law(voice);
        return;
    }
    let levels = Row::by_velocity(voice, velocities, |voice| voice.decibels());
    shape.velocity = VelocityLaw::Off;
    shape.gain = levels.highest();
    if levels.span() >= LAW_TOLERANCE {
        shape
            .curves
            .push(levels.curve(Scaled::Gain, |decibels| amplitude(decibels - levels.highest())));
    }
}
