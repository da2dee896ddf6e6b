//! What moves during a note: the LFOs, the second envelope, and whatever the wheel turns.

use super::curves::Row;
use super::envelope::{amplitude, line, sustain};
use super::voice::Voice;
use crate::bank::shape::{Contour, Modulator, Scaled, Shape, Target, Wheel};
use crate::import::soundfont::font::Changes;
use crate::import::soundfont::font::generator::{
    self, Generator, Lfo, MOD_ENVELOPE, MOD_LFO, VIBRATO, hertz, seconds,
};
use crate::import::soundfont::font::modulator;

/// The longest that a bank has. A square wave this slow is a level that a curve can scale.
const LONGEST_PERIOD: f64 = 340.0;
const LOST_WHEEL: &str = "the wheel moves only one thing each of pitch, volume and filter";

/// One movement of a target.
struct Swing {
    target: Target,
    /// `None` for a plain shift.
    lfo: Option<Lfo>,
    /// At each place of the wheel, in the target's unit.
    depths: Row,
}

impl Swing {
    fn of_lfo(voice: &Voice, lfo: Lfo, generator: Generator, target: Target) -> Self {
        let depth = |voice: &Voice| match target {
            Target::Volume => tremolo_depth(voice.value(generator)),
            _ => voice.value(generator) / 100.0,
        };
        Self { target, lfo: Some(lfo), depths: Row::by_wheel(voice, depth) }
    }

    fn follows_the_wheel(&self) -> bool {
        self.depths.span() > 1e-6
    }

    fn modulator(&self, voice: &Voice, depth: f64) -> Modulator {
        let steady = Modulator::steady(self.target);
        let Some(lfo) = self.lfo else {
            return Modulator {
                contour: Contour::Square,
                period: LONGEST_PERIOD,
                depth: -depth,
                ..steady
            };
        };
        let period = 1.0 / hertz(voice.value(lfo.frequency).clamp(-16_000.0, 4500.0));
        let delay = seconds(voice.value(lfo.delay));
        let mut envelope = Vec::new();
        if delay > 0.01 {
            envelope = vec![line(0.0, delay), line(1.0, 0.0), sustain(0.0)];
        }
        // A bank's LFO runs during the delay. These are the four that can be rising through 0 after it.
        let quarters = (4.0 * delay / period).round() as u32 % 4;
        let contour = if quarters.is_multiple_of(2) { Contour::Sine } else { Contour::Triangle };
        let depth = if quarters < 2 { depth } else { -depth };
        Modulator { contour, period, depth, envelope, ..steady }
    }
}

/// A font's tremolo swings in decibels, and a bank's in amplitude.
fn tremolo_depth(centibels: f64) -> f64 {
    let decibels = centibels.abs() / 10.0;
    ((amplitude(decibels) - amplitude(-decibels)) / 2.0).min(1.0).copysign(centibels)
}

/// Gives `shape` its modulators, the curves of the wheel that scale them, and its kind of wheel.
pub fn add(voice: &Voice, shape: &mut Shape, changes: &mut Changes) {
    let shift = |target, measure: &dyn Fn(&Voice) -> f64| Swing {
        target,
        lfo: None,
        depths: Row::by_wheel(voice, measure),
    };
    let mut vibrato = Swing::of_lfo(voice, VIBRATO, generator::VIBRATO_TO_PITCH, Target::Pitch);
    let mut pitch = vec![
        Swing::of_lfo(voice, MOD_LFO, generator::MOD_LFO_TO_PITCH, Target::Pitch),
        shift(Target::Pitch, &|turned| turned.interval() - voice.interval()),
    ];
    let volume = vec![
        Swing::of_lfo(voice, MOD_LFO, generator::MOD_LFO_TO_VOLUME, Target::Volume),
        shift(Target::Volume, &|turned| amplitude(turned.decibels() - voice.decibels()) - 1.0),
    ];
    let cutoff = vec![Swing::of_lfo(voice, MOD_LFO, generator::MOD_LFO_TO_CUTOFF, Target::Cutoff)];

    // The track's own vibrato serves where the font asks for no other, or needs the curve for more.
    let usual_span = f64::from(modulator::Modulator::WHEEL_TO_VIBRATO.amount) / 100.0;
    let has_usual_depth =
        (vibrato.depths.highest() - vibrato.depths.first() - usual_span).abs() < 1e-6;
    let has_own_speed = voice.value(VIBRATO.frequency) != 0.0;
    if has_usual_depth && (!has_own_speed || pitch.iter().any(Swing::follows_the_wheel)) {
        vibrato.depths = Row::by_wheel(voice, |_| vibrato.depths.first());
    } else {
        shape.wheel = Wheel::Off;
    }
    pitch.push(vibrato);

    // A curve scales the first modulator of the cutoff, and the last of the pitch or the volume.
    add_swings(voice, cutoff, Scaled::CutoffDepth, shape, changes);
    add_envelope(voice, generator::MOD_ENVELOPE_TO_CUTOFF, Target::Cutoff, shape);
    add_envelope(voice, generator::MOD_ENVELOPE_TO_PITCH, Target::Pitch, shape);
    add_swings(voice, pitch, Scaled::PitchDepth, shape, changes);
    add_swings(voice, volume, Scaled::VolumeDepth, shape, changes);

    if voice.value(generator::MOD_LFO_TO_VOLUME).abs() > 80.0 {
        changes.insert("a tremolo of over 8 dB is made shallower");
    }
    let turned = voice.with_wheel(127.0);
    if Generator::all()
        .any(|other| !is_turned_live(other) && turned.value(other) != voice.value(other))
    {
        changes.insert("the wheel moves only pitch, volume, the filter and the depths of LFOs");
    }
}

fn is_turned_live(generator: Generator) -> bool {
    matches!(
        generator,
        generator::VIBRATO_TO_PITCH
            | generator::MOD_LFO_TO_PITCH
            | generator::MOD_LFO_TO_VOLUME
            | generator::MOD_LFO_TO_CUTOFF
            | generator::FINE_TUNE
            | generator::COARSE_TUNE
            | generator::ATTENUATION
            | generator::CUTOFF
            | generator::RESONANCE
    )
}

/// The swing that the wheel moves most gets the target's one curve.
fn add_swings(
    voice: &Voice,
    mut swings: Vec<Swing>,
    scaled: Scaled,
    shape: &mut Shape,
    changes: &mut Changes,
) {
    swings.sort_by(|one, other| one.depths.span().total_cmp(&other.depths.span()));
    let turned = swings.pop_if(|swing| swing.follows_the_wheel());
    for swing in swings {
        if swing.follows_the_wheel() {
            changes.insert(LOST_WHEEL);
        }
        if swing.depths.first() != 0.0 {
            shape.modulators.push(swing.modulator(voice, swing.depths.first()));
        }
    }
    if let Some(swing) = turned {
        let extreme = swing.depths.extreme();
        shape.modulators.push(swing.modulator(voice, extreme));
        shape.curves.push(swing.depths.curve(scaled, |depth| (depth / extreme).abs()));
    }
}

fn add_envelope(voice: &Voice, generator: Generator, target: Target, shape: &mut Shape) {
    let offset = voice.value(generator) / 100.0;
    if offset != 0.0 {
        let envelope = voice.envelope(MOD_ENVELOPE).modulation_stages();
        shape.modulators.push(Modulator { offset, envelope, ..Modulator::steady(target) });
    }
}
