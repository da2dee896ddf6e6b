//! How a SoundMusicSys instrument moves in a given song.

use super::envelope::gate;
use crate::bank::shape::{PitchTable, Shape, SplitBy, VelocityLaw, Wheel};
use crate::import::mac::read::inst::{Flag, Inst, Split};
use crate::import::mac::read::song::{self, Song};
use crate::wave::modifier::Modifier;
use std::collections::HashMap;

const TICK_SECONDS: f64 = 1.0 / 60.15;
/// Stands in for running on to a zero crossing.
const CLICK_FADE_SECONDS: f64 = 0.01;
const DETUNE_SEMITONES: f64 = 0.0085;

pub fn shape(inst: &Inst, song: &Song) -> Shape {
    let asks_for_scaling = inst.has(Flag::ScaleAmplitude) || song.has(song::Flag::ForceScaling);
    let scales = asks_for_scaling && song.has(song::Flag::AllowScaling);
    let detunes = inst.has(Flag::Detune) && song.has(song::Flag::PitchRandomness);
    let fade = if song.has(song::Flag::NoClickRemoval) { 0.0 } else { CLICK_FADE_SECONDS };
    Shape {
        envelope: gate(f64::from(song.release) * TICK_SECONDS, fade),
        velocity: if scales { VelocityLaw::Linear } else { VelocityLaw::Off },
        wheel: Wheel::Off,
        leave_loop: true,
        fixed_pitch: inst.has(Flag::FixedPitch),
        one_voice_per_key: inst.has(Flag::NotPolyphonic),
        detune: if detunes { DETUNE_SEMITONES } else { 0.0 },
        pitch_table: pitch_table(&inst.tremolo),
        ..Shape::default()
    }
}

/// The settings that pick a zone.
pub fn zone_choice(inst: &Inst) -> Shape {
    let split_by = if inst.splits.is_empty() {
        SplitBy::Key
    } else if inst.has(Flag::RandomSplit) {
        SplitBy::Random
    } else if inst.has(Flag::CLASSIC_SPLIT_BY_VELOCITY) {
        SplitBy::Velocity
    } else {
        SplitBy::Key
    };
    let fit_octaves = inst.has(Flag::FitOctaves) && split_by == SplitBy::Key;
    Shape { split_by, fit_octaves, ..Shape::default() }
}

/// An `SMOD` is 68000 code, so only the four that came with the driver can be applied.
pub struct UnknownModifier;

pub fn modifier(inst: &Inst, split: &Split) -> Result<Option<Modifier>, UnknownModifier> {
    let [first, second] = split.parameters;
    let is_idle = first == second || (second == 0 && !inst.splits.is_empty());
    if !inst.has(Flag::Modify) || inst.has(Flag::CLASSIC_SPLITS_NAME_INSTS) || is_idle {
        return Ok(None);
    }
    match inst.modifier {
        0 => Ok(Some(Modifier::Gain(first, second))),
        1 => Ok(Some(Modifier::Square(first, second))),
        2 => Ok(Some(Modifier::Slew(first))),
        3 => Ok(Some(Modifier::Treble)),
        _ => Err(UnknownModifier),
    }
}

/// The "tremolo" list, which really changes the rate at each tick.
///
/// It is followed until it ends or repeats itself. One that drifts for ever is cut at 17 s.
fn pitch_table(words: &[u16]) -> Option<PitchTable> {
    const END: u16 = 0x8000;
    const JUMPS: std::ops::RangeInclusive<u16> = 0x8001..=0x81FF;
    const JUMP_TO_ITSELF: isize = 0x8100;
    const STARTING_RATE: i32 = 1024;
    const MOST_PITCHES: usize = 1024;
    let mut pitches = Vec::new();
    let mut loop_start = None;
    // How many pitches there were when each place was reached at each rate.
    let mut visits = HashMap::new();
    let mut place = 0usize;
    let mut rate = STARTING_RATE;
    while let Some(&word) = words.get(place)
        && word != END
        && pitches.len() < MOST_PITCHES
    {
        if let Some(earlier) = visits.insert((place, rate), pitches.len()) {
            loop_start = (earlier < pitches.len()).then_some(earlier);
            break;
        }
        if JUMPS.contains(&word) {
            place = place.wrapping_add_signed(word as isize - JUMP_TO_ITSELF);
        } else {
            place += 1;
            rate += i32::from(word as i16);
            pitches.push(12.0 * (f64::from(rate.max(1)) / f64::from(STARTING_RATE)).log2());
        }
    }
    (!pitches.is_empty()).then_some(PitchTable { seconds_each: TICK_SECONDS, pitches, loop_start })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_that_comes_back_at_the_same_rate_loops() {
        let table = pitch_table(&[0, 1024, -1024i16 as u16, 0x80FE]).unwrap();
        assert_eq!(table.pitches, [0.0, 12.0, 0.0]);
        assert_eq!(table.loop_start, Some(1));
    }

    #[test]
    fn a_list_that_drifts_is_cut_and_one_that_only_jumps_is_none() {
        assert_eq!(pitch_table(&[1, 0x80FF]).unwrap().pitches.len(), 1024);
        assert_eq!(pitch_table(&[0x8100]), None);
    }
}
