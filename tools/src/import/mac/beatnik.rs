//! What the units of a Beatnik instrument become.

use super::container::Tag;
use super::inst::{self, Inst, Unit, flag};
use crate::bank::shape::*;

/// Beatnik's envelopes run slow by this factor.
const SLOWNESS: f64 = 1.054;
/// It looks at its modulators this often, and moves them on by this much each time.
const UPDATES_HZ: f64 = 86.13;
const MICROS_PER_UPDATE: f64 = 11_014.0;
/// Room for instruments that amplify, in decibels.
const HEADROOM: f64 = -6.0;
const HALF_LIVES: [f64; 19] = [
    10.0, 5.0, 4.0, 3.0, 2.5, 2.0, 1.5, 1.0, 0.7, 0.5, 0.4, 0.25, 0.2, 0.15, 0.15, 0.1, 0.1, 0.1,
    0.1,
];

/// Full level until note-off and for `hold` after, then a fade.
pub fn gate(hold: f64, fade: f64) -> Vec<Stage> {
    let stages = [
        (StageKind::Line, 1.0, 0.0),
        (StageKind::Sustain, 0.0, 0.0),
        (StageKind::Line, 1.0, hold),
        (StageKind::Last, 0.0, fade),
    ];
    stages.map(|(kind, level, seconds)| Stage { kind, level, seconds }).into()
}

/// The shift of DS pan that gives the same balance as Beatnik's `position`, and the gain that
/// keeps the near side as loud.
pub fn balance(position: f64) -> (f64, f64) {
    let far = 1.0 - position.abs().min(63.0) / 63.0;
    ((128.0 / (1.0 + far) - 64.0).copysign(position), (1.0 + far) / 2.0)
}

/// `approximate` is told of each thing that cannot be kept exactly.
pub fn shape(inst: &Inst, approximate: &mut dyn FnMut(&'static str)) -> Shape {
    let (pan, gain) = balance(inst.pan.into());
    let mut shape = Shape {
        velocity: VelocityLaw::Beatnik,
        leave_loop: !inst.has(flag::HOLD),
        fixed_pitch: inst.has(flag::FIXED_PITCH),
        pan: pan.round() as i8,
        gain: HEADROOM + 20.0 * gain.log10(),
        ..Shape::default()
    };
    let (mut modulators, mut curves, mut has_wheel) = (0, 0, !inst.units.is_empty());
    for unit in &inst.units {
        match unit {
            Unit::Envelope(stages) => shape.envelope = envelope(stages, 4096.0, approximate),
            &Unit::Filter { delay, resonance, amount } => {
                let [amount, resonance, delay] =
                    [amount, resonance, delay].map(|value| f64::from(value) / 256.0);
                shape.filter = Some(Filter::Comb { amount, resonance, delay });
            }
            Unit::Modulator { .. } if modulators == 6 => {
                approximate("modulators after the sixth are left out")
            }
            Unit::Modulator { .. } => {
                modulators += 1;
                shape.modulators.extend(modulator(unit, approximate));
            }
            Unit::Curve { .. } if curves == MAX_CURVES => {
                approximate("curves after the fourth are left out")
            }
            Unit::Curve { source, target, points } => {
                curves += 1;
                shape.curves.extend(curve(source, target, points, approximate));
            }
            Unit::NoWheel => has_wheel = false,
            Unit::Unknown => approximate("units of unknown kinds are skipped"),
        }
    }
    shape.wheel =
        if has_wheel && modulators < 5 && curves < 4 { Wheel::Vibrato } else { Wheel::Off };
    if shape.envelope.is_empty() {
        shape.envelope = gate(0.1, 0.012);
    }
    let moves = |target| shape.modulators.iter().any(|it| it.target == target);
    let (amount, resonance) = if let Some(Filter::Comb { amount, resonance, .. }) = shape.filter {
        (amount, resonance)
    } else {
        (0.0, 0.0)
    };
    let resonates = resonance > 0.0 || moves(Target::FilterResonance);
    if resonates || amount != 0.0 || moves(Target::FilterAmount) {
        shape.filter.get_or_insert(Filter::Comb { amount, resonance, delay: 0.0 });
        approximate(
            "filters are baked into waves, so they are exact at one key of each zone and do not move after note-off",
        );
    } else {
        shape.filter = None;
    }
    shape.modulators.retain(|it| it.target != Target::FilterDelay || resonates);
    shape
}

fn envelope(
    stages: &[inst::Stage],
    unit: f64,
    approximate: &mut dyn FnMut(&'static str),
) -> Vec<Stage> {
    let mut result = Vec::new();
    for stage in stages {
        let line = |kind| Stage {
            kind,
            level: f64::from(stage.level) / unit,
            seconds: f64::from(stage.micros.max(0)) * 1e-6 * SLOWNESS,
        };
        match &stage.tag {
            b"SUST" => {
                result
                    .extend((stage.level >= 0 && stage.micros > 0).then(|| line(StageKind::Line)));
                let half_life = match stage.level {
                    0.. => 0.0,
                    code @ -50..0 => {
                        HALF_LIVES[(code.unsigned_abs() as usize).min(HALF_LIVES.len()) - 1]
                    }
                    micros => {
                        (f64::from(micros.unsigned_abs().min(15_999_999) / 50_000) * 0.05).max(0.02)
                    }
                };
                result.push(Stage {
                    kind: StageKind::Sustain,
                    level: 0.0,
                    seconds: half_life * SLOWNESS,
                });
            }
            b"LAST" => {
                result.push(line(StageKind::Last));
                break;
            }
            b"RELS" => result.push(line(StageKind::Release)),
            _ => result.push(line(StageKind::Line)),
        }
    }
    if result.len() > MAX_STAGES {
        approximate("an envelope that needs over eight stages loses some in the middle");
        result.drain(1..=result.len() - MAX_STAGES);
    }
    result
}

/// `None` if it does nothing.
fn modulator(unit: &Unit, approximate: &mut dyn FnMut(&'static str)) -> Option<Modulator> {
    let Unit::Modulator { target, envelope: stages, micros, shape, offset, depth } = unit else {
        return None;
    };
    let (target, scale) = match target {
        b"PITC" => (Target::Pitch, 256.0),
        b"VOLU" => (Target::Volume, 4096.0),
        b"SPAN" => (Target::Pan, 1.0),
        b"LPAM" => (Target::FilterAmount, 256.0),
        b"LPRE" => (Target::FilterResonance, 256.0),
        _ => (Target::FilterDelay, 256.0),
    };
    let (contour, sign) = match shape {
        b"SAWT" => (Contour::Ramp, -1.0),
        b"SAW2" => (Contour::Ramp, 1.0),
        b"SQUA" => (Contour::Square, 1.0),
        b"SQU2" => (Contour::Square, -1.0),
        _ => (Contour::Triangle, 1.0),
    };
    let mut modulator = Modulator {
        contour,
        offset: f64::from(*offset) / scale,
        envelope: envelope(stages, 65536.0, approximate),
        ..Modulator::steady(target)
    };
    if *micros > 0 && *depth != 0 {
        // A fast wave is only seen at each update, so what is heard is its alias.
        let cycles = MICROS_PER_UPDATE / f64::from(*micros);
        let (alias, depth) = (cycles - cycles.round(), sign * f64::from(*depth) / scale);
        modulator.period = 1.0 / (alias.abs() * UPDATES_HZ).max(0.003);
        modulator.depth = if alias < 0.0 && contour != Contour::Triangle { -depth } else { depth };
    }
    let is_heard = modulator.envelope.iter().any(|stage| stage.level != 0.0)
        && (modulator.offset, modulator.depth) != (0.0, 0.0);
    is_heard.then_some(modulator)
}

fn curve(
    source: &Tag,
    target: &Tag,
    stored: &[(u8, i16)],
    approximate: &mut dyn FnMut(&'static str),
) -> Option<Curve> {
    const SOURCES: [(&Tag, Source); 4] = [
        (b"PITC", Source::Key),
        (b"VOLU", Source::Velocity),
        (b"SAMP", Source::Split),
        (b"MODW", Source::Wheel),
    ];
    const TARGETS: [(&Tag, Scaled); 13] = [
        (b"NVOL", Scaled::Gain),
        (b"ATIM", Scaled::AttackTime),
        (b"ALEV", Scaled::AttackLevel),
        (b"SUST", Scaled::DecayTime),
        (b"SLEV", Scaled::SustainLevel),
        (b"RELS", Scaled::ReleaseTime),
        (b"PITC", Scaled::PitchDepth),
        (b"VOLU", Scaled::VolumeDepth),
        (b"PITF", Scaled::PitchPeriod),
        (b"VOLF", Scaled::VolumePeriod),
        (b"LPAM", Scaled::FilterAmount),
        (b"LPFR", Scaled::FilterDelay),
        (b"WAVE", Scaled::Start),
    ];
    let found =
        SOURCES.iter().find(|it| it.0 == source).zip(TARGETS.iter().find(|it| it.0 == target));
    let Some((&(_, source), &(_, scaled))) = found else {
        approximate("curves of unknown kinds are skipped");
        return None;
    };
    if source == Source::Wheel && matches!(scaled, Scaled::FilterAmount | Scaled::FilterDelay) {
        approximate("a filter that follows the mod wheel is baked with the wheel at rest");
    }
    // Below the first point, the factor is the source's own value.
    let first = stored.first()?.0;
    let below =
        [0, first.saturating_sub(1)].into_iter().filter(|_| first > 0).map(|x| (x, x.into()));
    let mut points = Vec::<(u8, f64)>::new();
    for (x, y) in below.chain(stored.iter().copied()) {
        // Its velocity is what comes out of the velocity law, which runs to 252.
        let velocity = || {
            (0..=127)
                .find(|&it| interpolate(&BEATNIK_VELOCITY, it.into()) / 2.0 >= f64::from(x))
                .unwrap_or(127)
        };
        let x = if source == Source::Velocity { velocity() } else { x.min(127) };
        let y = f64::from(y) / if scaled == Scaled::Start { 1.0 } else { 256.0 };
        points.extend(points.last().is_none_or(|last| last.0 < x).then_some((x, y)));
    }
    if points.len() > MAX_POINTS {
        approximate("a curve that needs over eight points is level below its first");
        points.drain(..points.len() - MAX_POINTS);
    }
    Some(Curve { source, scaled, points })
}
