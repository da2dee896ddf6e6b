//! Chooses at most two sounds to stand for all the regions that a note would play together.

use super::cells::{Cell, typical_key};
use super::font::Changes;
use super::font::generator::{self, VOLUME_ENVELOPE};
use super::font::modulator::Touch;
use super::sound::listen::{has_written_pitch, loudness};
use super::sound::{Playable, Voice};
use std::f64::consts::FRAC_PI_4;

/// Regions past this many in one cell are not looked at.
pub const MOST_LAYERS: usize = 16;
/// The first layer is at the written pitch, if one that is has this share of the loudest's power.
const WRITTEN_PITCH_SHARE: f64 = 0.06;
/// Moments with less than this share of the loudest one's power count for little.
const FAINT_SHARE: f64 = 1e-3;
/// A second layer must add this many decibels through a note, on average.
const FAINTEST_SECOND: f64 = 0.35;

/// What one channel plays.
pub struct Layer<'a> {
    /// A region, then the other side of its stereo pair if it has one.
    pub sides: Vec<Playable<'a>>,
    /// Decibels that make up for the mixing of its sides, and for the layers that are left out.
    pub gain: f64,
}

impl Layer<'_> {
    /// The pan in steps from the middle, and the decibels that go with it: a font pans at constant
    /// power, and the console at constant amplitude.
    pub fn placement(&self, touch: Touch) -> (i8, f64) {
        let pan = self.sides.iter().map(|side| side.at(touch).pan()).sum::<f64>()
            / self.sides.len() as f64;
        let (right, left) = ((pan + 1.0) * FRAC_PI_4).sin_cos();
        let steps = (128.0 * right / (left + right) - 64.0).round() as i8;
        (steps, 20.0 * ((left + right) / 2f64.sqrt()).log10())
    }
}

/// A region, or a stereo pair.
struct Candidate<'a> {
    sides: Vec<Playable<'a>>,
    /// Its power at moments through a few notes.
    profile: Vec<f64>,
}

impl<'a> Candidate<'a> {
    fn new(sides: Vec<Playable<'a>>, touches: &[Touch]) -> Self {
        let mut profile = profile_of(&sides[..1], touches);
        for side in &sides[1..] {
            for (sum, power) in profile.iter_mut().zip(profile_of(&[*side], touches)) {
                *sum += power;
            }
        }
        Self { sides, profile }
    }

    fn power(&self) -> f64 {
        self.profile.iter().sum()
    }

    /// The mean of the decibels that it adds to `first`.
    fn addition_to(&self, first: &Self) -> f64 {
        let floor = FAINT_SHARE
            * first.profile.iter().chain(&self.profile).fold(0.0, |most, &power| power.max(most));
        let added = |(own, first): (&f64, &f64)| 10.0 * (1.0 + own / (first + floor)).log10();
        self.profile.iter().zip(&first.profile).map(added).sum::<f64>() / self.profile.len() as f64
    }

    fn into_layer(self, make_up: f64, touches: &[Touch]) -> Layer<'a> {
        let mut ratio = make_up;
        if self.sides.len() > 1 {
            // Sides that cancel when mixed are not chased far.
            ratio *= (self.power() / profile_of(&self.sides, touches).iter().sum::<f64>()).min(8.0);
        }
        Layer { sides: self.sides, gain: 10.0 * ratio.log10() }
    }
}

fn profile_of(sides: &[Playable], touches: &[Touch]) -> Vec<f64> {
    let voices = |touch: Touch| sides.iter().map(|side| side.at(touch)).collect::<Vec<_>>();
    touches.iter().flat_map(|&touch| loudness(&voices(touch))).collect()
}

/// The first layer, and the second if one matters. None if no region has a sound.
pub fn choose<'a>(cell: &Cell, regions: &[Playable<'a>], changes: &mut Changes) -> Vec<Layer<'a>> {
    let touches = touches(cell);
    let touch = touches[0];
    let mut regions = regions.to_vec();
    regions.retain(|region| !region.at(touch).stretch().frames.is_empty());
    if regions.len() < 2 {
        return regions.into_iter().map(|only| Layer { sides: vec![only], gain: 0.0 }).collect();
    }

    let groups = pair_up(regions, touch).into_iter();
    let mut candidates: Vec<_> = groups.map(|sides| Candidate::new(sides, &touches)).collect();
    candidates.sort_by(|one, other| other.power().total_cmp(&one.power()));
    let total_power: f64 = candidates.iter().map(Candidate::power).sum();
    let mut chosen = vec![candidates.remove(first_place(&candidates, touch))];
    candidates.sort_by(|one, other| {
        one.addition_to(&chosen[0]).total_cmp(&other.addition_to(&chosen[0]))
    });
    // The second layer of an exclusive class would end the first.
    let is_exclusive = chosen[0].sides[0].region.values[generator::EXCLUSIVE_CLASS] != 0;
    let second =
        candidates.pop_if(|best| !is_exclusive && best.addition_to(&chosen[0]) >= FAINTEST_SECOND);
    chosen.extend(second);

    if !candidates.is_empty() {
        changes.insert(
            "faint layers and any past the second are left out, and the rest take on their level",
        );
    }
    if chosen.len() > 1 {
        changes.insert("a second layer sounds only in MIDI songs, and where voices are spare");
    }
    if chosen.iter().any(|candidate| candidate.sides.len() > 1) {
        changes.insert("stereo pairs are mixed down");
    }
    let make_up = total_power / chosen.iter().map(Candidate::power).sum::<f64>();
    chosen.into_iter().map(|candidate| candidate.into_layer(make_up, &touches)).collect()
}

/// A firm note of the cell; and a soft one, if its range is wide enough for layers to change places.
fn touches(cell: &Cell) -> Vec<Touch> {
    let within = |velocity: u8| velocity.clamp(*cell.velocities.start(), *cell.velocities.end());
    let touch = |velocity| Touch {
        key: typical_key(&cell.keys),
        velocity: within(velocity).into(),
        wheel: 0.0,
    };
    let mut touches = vec![touch(100)];
    if within(100) - within(45) > 30 {
        touches.push(touch(45));
    }
    touches
}

/// Among `candidates`, loudest first, the one that carries the tune when it plays alone.
fn first_place(candidates: &[Candidate], touch: Touch) -> usize {
    let is_loud_enough =
        |candidate: &&Candidate| candidate.power() >= WRITTEN_PITCH_SHARE * candidates[0].power();
    let mut loud = candidates.iter().take_while(is_loud_enough);
    loud.position(|candidate| has_written_pitch(&candidate.sides[0].at(touch))).unwrap_or(0)
}

fn pair_up<'a>(mut regions: Vec<Playable<'a>>, touch: Touch) -> Vec<Vec<Playable<'a>>> {
    let mut groups = Vec::new();
    while !regions.is_empty() {
        let first = regions.remove(0);
        let mut sides = vec![first];
        let voice = first.at(touch);
        if let Some(place) = regions.iter().position(|other| are_a_pair(&voice, &other.at(touch))) {
            sides.push(regions.remove(place));
        }
        groups.push(sides);
    }
    groups
}

/// Whether two voices are on opposite sides, and can be mixed frame by frame.
fn are_a_pair(one: &Voice, other: &Voice) -> bool {
    one.pan() * other.pan() < 0.0
        && one.stretch().frames.len() == other.stretch().frames.len()
        && one.stretch().looped == other.stretch().looped
        && one.playable.sample.rate == other.playable.sample.rate
        && one.interval() == other.interval()
        && one.envelope(VOLUME_ENVELOPE) == other.envelope(VOLUME_ENVELOPE)
        && (one.decibels() - other.decibels()).abs() <= 1.5
}
