//! How a SoundMusicSys instrument moves in a given song.

use super::envelope::{Approximate, gate};
use super::tremolo::{TICK_SECONDS, pitch_table};
use crate::bank::shape::{Shape, SplitBy, VelocityLaw, Wheel};
use crate::import::mac::read::inst::{Flag, Inst, Split};
use crate::import::mac::read::song::{self, Song};
use crate::wave::modifier::Modifier;

/// Stands in for running on to a zero crossing.
const CLICK_FADE_SECONDS: f64 = 0.01;
const DETUNE_SEMITONES: f64 = 0.0085;

pub fn shape(inst: &Inst, song: &Song, approximate: Approximate) -> Shape {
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
        pitch_table: pitch_table(&inst.tremolo, approximate),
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

/// Beatnik's template has the same field. In both dialects, B 0x08 gives the parameters another use.
pub fn modifier(inst: &Inst, split: &Split) -> Result<Option<Modifier>, UnknownModifier> {
    let [first, second] = split.parameters;
    let is_idle = first == second || (second == 0 && !inst.splits.is_empty());
    if !inst.has(Flag::Modify) || inst.has(Flag::B08) || is_idle {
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
