//! What a SoundMusicSys instrument becomes in a given song.

use super::beatnik::gate;
use super::inst::{Inst, Split, flag};
use super::song::{self, Song};
use crate::bank::shape::{PitchTable, Shape, SplitBy, VelocityLaw, Wheel};
use crate::wave::modifier::Modifier;
use std::collections::HashMap;

const TICK_SECONDS: f64 = 1.0 / 60.15;
/// Stands in for running on to a zero crossing.
const CLICK_FADE_SECONDS: f64 = 0.01;

pub fn shape(inst: &Inst, song: &Song) -> Shape {
    let scales = song.has(song::flag::SCALING)
        && (inst.has(flag::SCALE_AMPLITUDE) || song.has(song::flag::FORCE_SCALING));
    let fade = if song.has(song::flag::NO_CLICK_REMOVAL) { 0.0 } else { CLICK_FADE_SECONDS };
    Shape {
        envelope: gate(f64::from(song.release) * TICK_SECONDS, fade),
        velocity: if scales { VelocityLaw::Linear } else { VelocityLaw::Off },
        wheel: Wheel::Off,
        leave_loop: true,
        fixed_pitch: inst.has(flag::FIXED_PITCH),
        one_voice_per_key: inst.has(flag::ONE_VOICE_PER_KEY),
        detune: if inst.has(flag::DETUNE) && song.has(song::flag::RANDOMNESS) {
            0.0085
        } else {
            0.0
        },
        pitch_table: pitch_table(&inst.tremolo),
        ..Shape::default()
    }
}

/// The settings that pick a zone.
pub fn choosing(inst: &Inst) -> Shape {
    let ways = [
        (flag::RANDOM_SPLIT, SplitBy::Random),
        (flag::CLASSIC_SPLIT_BY_VELOCITY, SplitBy::Velocity),
    ];
    let split_by = ways
        .into_iter()
        .find(|&(flag, _)| inst.has(flag) && !inst.splits.is_empty())
        .map(|way| way.1)
        .unwrap_or_default();
    Shape {
        split_by,
        fit_octaves: inst.has(flag::FIT_OCTAVES) && split_by == SplitBy::Key,
        ..Shape::default()
    }
}

/// `Err` holds the id of a modifier that is not known.
pub fn modifier(inst: &Inst, split: &Split) -> Result<Option<Modifier>, u8> {
    let [first, second] = split.parameters;
    let is_idle = first == second || (second == 0 && !inst.splits.is_empty());
    match inst.modifier {
        _ if !inst.has(flag::MODIFY) || inst.has(flag::CLASSIC_SPLITS_NAME_INSTS) || is_idle => {
            Ok(None)
        }
        0 => Ok(Some(Modifier::Gain(first, second))),
        1 => Ok(Some(Modifier::Square(first, second))),
        2 => Ok(Some(Modifier::Slew(first))),
        3 => Ok(Some(Modifier::Treble)),
        unknown => Err(unknown),
    }
}

/// Follows the list until it ends or repeats itself. One that drifts for ever is cut at 17 s.
fn pitch_table(words: &[u16]) -> Option<PitchTable> {
    const LONGEST: usize = 1024;
    let (mut table, mut seen) = (
        PitchTable { seconds_each: TICK_SECONDS, pitches: Vec::new(), loop_start: None },
        HashMap::new(),
    );
    let (mut at, mut rate) = (0usize, 1024);
    while let Some(&word) =
        words.get(at).filter(|&&word| word != 0x8000 && table.pitches.len() < LONGEST)
    {
        if let Some(earlier) = seen.insert((at, rate), table.pitches.len()) {
            table.loop_start = Some(earlier).filter(|&earlier| earlier < table.pitches.len());
            break;
        } else if (0x8001..=0x81FF).contains(&word) {
            at = at.wrapping_add_signed(word as isize - 0x8100);
        } else {
            (at, rate) = (at + 1, rate + i32::from(word as i16));
            table.pitches.push(12.0 * (f64::from(rate.max(1)) / 1024.0).log2());
        }
    }
    (!table.pitches.is_empty()).then_some(table)
}
