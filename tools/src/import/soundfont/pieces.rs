//! Cuts a range of keys or velocities where a setting that no curve can scale has moved too far.

use super::font::generator::{self, MOD_ENVELOPE, MOD_LFO, VIBRATO, VOLUME_ENVELOPE};
use super::sound::Voice;
use std::ops::RangeInclusive;

/// Times under this many timecents, about 10 ms, all sound alike.
const SHORTEST_HEARD: f64 = -8000.0;

/// A run of values that one zone serves.
#[derive(Debug, PartialEq)]
pub struct Piece {
    pub range: RangeInclusive<u8>,
    /// Whether the settings differ across it by enough to be heard.
    pub is_uneven: bool,
}

/// A voice's settings, each in units of about the smallest change that is worth a new zone.
fn fingerprint(voice: &Voice) -> Vec<f64> {
    let steps = [
        (generator::START, 64.0),
        (generator::END, 64.0),
        (generator::LOOP_START, 64.0),
        (generator::LOOP_END, 64.0),
        (generator::START_COARSE, 0.25),
        (generator::PAN, 60.0),
        (generator::VIBRATO_TO_PITCH, 10.0),
        (generator::MOD_LFO_TO_PITCH, 10.0),
        (generator::MOD_LFO_TO_VOLUME, 10.0),
        (generator::MOD_LFO_TO_CUTOFF, 200.0),
        (generator::MOD_ENVELOPE_TO_PITCH, 20.0),
        (generator::MOD_ENVELOPE_TO_CUTOFF, 300.0),
        (VIBRATO.frequency, 150.0),
        (MOD_LFO.frequency, 150.0),
        (VOLUME_ENVELOPE.sustain, 20.0),
    ];
    let mut print: Vec<_> =
        steps.iter().map(|&(generator, step)| voice.value(generator) / step).collect();
    print.push(voice.tune() / 0.04);
    let time = |generator| voice.value(generator).max(SHORTEST_HEARD) / 400.0;
    print.extend(VOLUME_ENVELOPE.times().map(time));
    print.extend([VIBRATO.delay, MOD_LFO.delay].map(time));
    let depths = [generator::MOD_ENVELOPE_TO_PITCH, generator::MOD_ENVELOPE_TO_CUTOFF];
    let weight = if depths.iter().any(|&depth| voice.value(depth) != 0.0) { 1.0 } else { 0.0 };
    print.extend(MOD_ENVELOPE.times().map(|generator| weight * time(generator)));
    print.push(weight * voice.value(MOD_ENVELOPE.sustain) / 100.0);
    print
}

/// With a `coarseness` of 1, each piece is within the smallest change that is worth a zone.
pub fn of_keys(voice: &Voice, keys: &RangeInclusive<u8>, coarseness: f64) -> Vec<Piece> {
    cut(keys, coarseness, |key| {
        let voice = voice.with_key(key);
        let mut print = fingerprint(&voice);
        // Curves see to these for the velocity.
        print.extend([voice.decibels(), voice.cutoff(0.0) / 200.0, voice.peak() / 2.0]);
        print
    })
}

pub fn of_velocities(
    voice: &Voice,
    velocities: &RangeInclusive<u8>,
    coarseness: f64,
) -> Vec<Piece> {
    cut(velocities, coarseness, |velocity| fingerprint(&voice.with_velocity(velocity)))
}

fn cut(
    range: &RangeInclusive<u8>,
    coarseness: f64,
    print_at: impl Fn(u8) -> Vec<f64>,
) -> Vec<Piece> {
    let mut pieces = Vec::<Piece>::new();
    let mut opening = Vec::new();
    for value in range.clone() {
        let print = print_at(value);
        let distance =
            print.iter().zip(&opening).map(|(now, then): (&f64, &f64)| (now - then).abs());
        let distance = distance.fold(0.0, f64::max);
        match pieces.last_mut() {
            Some(piece) if distance <= coarseness => {
                piece.range = *piece.range.start()..=value;
                piece.is_uneven |= distance > 0.5;
            }
            _ => {
                pieces.push(Piece { range: value..=value, is_uneven: false });
                opening = print;
            }
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_piece_ends_where_any_setting_has_moved_too_far_from_its_start() {
        let pieces = cut(&(0..=9), 1.0, |value| vec![0.0, f64::from(value.min(5)) / 4.0]);
        let wanted =
            [Piece { range: 0..=4, is_uneven: true }, Piece { range: 5..=9, is_uneven: false }];
        assert_eq!(pieces, wanted);
    }
}
