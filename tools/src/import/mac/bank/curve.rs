//! Beatnik's curves.

use super::envelope::Approximate;
use crate::bank::shape::{BEATNIK_VELOCITY, Curve, MAX_POINTS, Scaled, Source, interpolate};
use crate::import::mac::read::resources::Tag;
use crate::import::mac::read::units::{self, Point};

/// The output that changes nothing.
const FULL_FACTOR: f64 = 256.0;

/// `None` if it does nothing.
pub fn curve(unit: &units::Curve, approximate: Approximate) -> Option<Curve> {
    let (Some(source), Some(scaled)) = (source_of(&unit.source), scaled_of(&unit.target)) else {
        approximate("curves of unknown kinds are skipped");
        return None;
    };
    let first = unit.points.first()?.input;
    let per_unit = if scaled == Scaled::Start { 1.0 } else { FULL_FACTOR };
    let mut points = Vec::<(u8, f64)>::new();
    for Point { input, output } in points_below(first).iter().chain(&unit.points).copied() {
        let input = if source == Source::Velocity { velocity_for(input) } else { input.min(127) };
        if points.last().is_none_or(|&(last_input, _)| last_input < input) {
            points.push((input, f64::from(output) / per_unit));
        }
    }
    if points.len() > MAX_POINTS {
        approximate("a curve that needs over eight points is level below its first");
        points.drain(..points.len() - MAX_POINTS);
    }
    Some(Curve { source, scaled, points })
}

/// Below a curve's first point, Beatnik gives the input itself.
fn points_below(first: u8) -> Vec<Point> {
    let unchanged = |input: u8| Point { input, output: input.into() };
    if first == 0 { Vec::new() } else { vec![unchanged(0), unchanged(first - 1)] }
}

/// A curve reads half of what comes out of the velocity law. This is the velocity that goes in.
fn velocity_for(input: u8) -> u8 {
    let read_at = |velocity: u8| interpolate(&BEATNIK_VELOCITY, velocity.into()) / 2.0;
    (0..=127).find(|&velocity| read_at(velocity) >= f64::from(input)).unwrap_or(127)
}

fn source_of(tag: &Tag) -> Option<Source> {
    Some(match tag {
        b"PITC" => Source::Key,
        b"VOLU" => Source::Velocity,
        b"SAMP" => Source::Split,
        b"MODW" => Source::Wheel,
        _ => return None,
    })
}

fn scaled_of(tag: &Tag) -> Option<Scaled> {
    Some(match tag {
        b"NVOL" => Scaled::Gain,
        b"ATIM" => Scaled::AttackTime,
        b"ALEV" => Scaled::AttackLevel,
        b"SUST" => Scaled::DecayTime,
        b"SLEV" => Scaled::SustainLevel,
        b"RELS" => Scaled::ReleaseTime,
        b"PITC" => Scaled::PitchDepth,
        b"VOLU" => Scaled::VolumeDepth,
        b"PITF" => Scaled::PitchPeriod,
        b"VOLF" => Scaled::VolumePeriod,
        b"LPAM" => Scaled::FilterAmount,
        b"LPFR" => Scaled::FilterDelay,
        b"WAVE" => Scaled::Start,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn below_its_first_point_a_curve_gives_its_input() {
        let points = vec![Point { input: 65, output: 512 }];
        let unit = units::Curve { source: *b"PITC", target: *b"NVOL", points };
        let curve = curve(&unit, &mut |change| panic!("{change}")).unwrap();
        assert_eq!(curve.points, [(0, 0.0), (64, 0.25), (65, 2.0)]);
    }
}
