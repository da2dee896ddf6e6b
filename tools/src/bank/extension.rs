//! Writes the extension data that follows an SBNK.

use super::adsr::TICK_SECONDS;
use super::encode::{Numbering, entry};
use super::shape::*;
use super::{Voice, Zone};
use crate::base::binary::Put;
use crate::base::problem::Result;
use crate::wave::recipe::Waves;
use bytemuck::{Zeroable, bytes_of, cast_slice};
use septet::format::extension::{self as binary, Flags, UNIT_FACTOR, UNIT_LEVEL};
use std::collections::HashMap;

/// The vibrato that the wheel gives at its top: Beatnik's, as it is heard.
const VIBRATO_SEMITONES: f64 = 0.25;
const VIBRATO_SECONDS: f64 = 0.1897;

pub struct Writer {
    bytes: Vec<u8>,
    /// Records are stored once.
    offsets: HashMap<Vec<u8>, u32>,
}

impl Writer {
    pub fn new(programs: u16) -> Self {
        let mut bytes =
            bytes_of(&binary::Header { magic: binary::MAGIC, version: binary::VERSION, programs })
                .to_vec();
        bytes.bytes(&vec![0; 4 * usize::from(programs)]);
        Self { bytes, offsets: HashMap::new() }
    }

    pub fn finish(self) -> Vec<u8> {
        self.bytes
    }

    fn store(&mut self, record: &[u8]) -> u32 {
        *self.offsets.entry(record.to_vec()).or_insert_with(|| {
            let offset = self.bytes.len() as u32;
            self.bytes.bytes(record).pad_to(4);
            offset
        })
    }

    pub fn add(
        &mut self,
        program: u16,
        zones: &[Zone],
        random: bool,
        waves: &Waves,
        numbering: &mut Numbering,
    ) -> Result<()> {
        let zones = &zones[..zones.len().min(u16::MAX.into())];
        let mut record =
            bytes_of(&binary::Instrument { zones: zones.len() as u16, random_zone: random.into() })
                .to_vec();
        for zone in zones {
            let entry = entry(&zone.tone, numbering)?;
            let wave = if let Voice::Wave(recipe, _) = &zone.tone.voice {
                waves.get(&recipe.key())
            } else {
                None
            };
            record.bytes(bytes_of(&binary::Zone {
                keys: [*zone.keys.start(), *zone.keys.end()],
                velocities: [*zone.velocities.start(), *zone.velocities.end()],
                kind: entry.kind,
                split: zone.split,
                tone: entry.tone,
                tune: (zone.shape.tune * 64.0).round() as i16,
                gain: (zone.shape.gain * 10.0).round() as i16
                    + wave.map_or(0, |wave| wave.headroom),
                tail_words: wave.map_or(0, |wave| wave.record.tail_words()),
                shape: self.shape(&zone.shape),
            }));
        }
        let offset = self.store(&record);
        self.bytes.patch(size_of::<binary::Header>() + 4 * usize::from(program), offset as usize);
        Ok(())
    }

    fn shape(&mut self, shape: &Shape) -> u32 {
        let mut curves = shape.curves.clone();
        curves.retain(|curve| !matches!(curve.scaled, Scaled::FilterAmount | Scaled::FilterDelay));
        let law = match shape.velocity {
            VelocityLaw::Linear => vec![(0, 1.0 / 128.0), (124, 125.0 / 128.0), (125, 1.0)],
            VelocityLaw::Beatnik => {
                BEATNIK_VELOCITY.map(|(velocity, loudness)| (velocity, loudness / 252.0)).to_vec()
            }
            VelocityLaw::Squared | VelocityLaw::Off => Vec::new(),
        };
        curves.extend((!law.is_empty()).then_some(Curve {
            source: Source::Velocity,
            scaled: Scaled::Gain,
            points: law,
        }));
        let scaling = |scaled| {
            (0..curves.len())
                .filter(|&place| curves[place].scaled == scaled)
                .map(|place| 1 << place)
                .sum::<u8>()
        };

        let live: Vec<_> = shape.modulators.iter().filter(|it| !it.target.is_baked()).collect();
        let mut modulators: Vec<_> =
            live.iter().map(|modulator| self.modulator(modulator)).collect();
        let scalings = [
            (Target::Pitch, Scaled::PitchDepth, Scaled::PitchPeriod),
            (Target::Volume, Scaled::VolumeDepth, Scaled::VolumePeriod),
        ];
        for (target, depth, period) in scalings {
            let places = || (0..live.len()).filter(|&place| live[place].target == target);
            places()
                .next_back()
                .into_iter()
                .for_each(|last| modulators[last].depth_curves = scaling(depth));
            places()
                .next()
                .into_iter()
                .for_each(|first| modulators[first].speed_curves = scaling(period));
        }
        let mut record = binary::Shape {
            flags: flags(shape),
            gain_curves: scaling(Scaled::Gain),
            start_curves: scaling(Scaled::Start),
            exclusive_class: shape.exclusive,
            detune: (shape.detune * 64.0).ceil() as u8,
            envelope: self.stages(&shape.envelope, &scaling),
            pitch_table: shape
                .pitch_table
                .as_ref()
                .map_or(Zeroable::zeroed(), |table| self.pitch_table(table)),
            ..Zeroable::zeroed()
        };
        if shape.wheel == Wheel::Vibrato {
            let vibrato = Modulator {
                depth: VIBRATO_SEMITONES,
                period: VIBRATO_SECONDS,
                ..Modulator::steady(Target::Pitch)
            };
            modulators.push(binary::Modulator {
                depth_curves: 1 << curves.len(),
                ..self.modulator(&vibrato)
            });
            curves.push(Curve {
                source: Source::Wheel,
                scaled: Scaled::PitchDepth,
                points: vec![(0, 0.0), (127, 1.0)],
            });
        }
        record.modulators = modulators.len() as u8;
        record.curves.iter_mut().zip(&curves).for_each(|(place, curve)| *place = self.curve(curve));
        self.store(&[bytes_of(&record), cast_slice(&modulators)].concat())
    }

    fn curve(&mut self, curve: &Curve) -> u32 {
        let value = |x| match (curve.scaled, interpolate(&curve.points, x as f64)) {
            (Scaled::Start, sample) => sample,
            // The driver keeps speeds, not periods.
            (Scaled::PitchPeriod | Scaled::VolumePeriod, factor) => f64::from(UNIT_FACTOR) / factor,
            (_, factor) => f64::from(UNIT_FACTOR) * factor,
        };
        self.store(cast_slice(&std::array::from_fn::<_, 128, _>(|x| value(x).round() as i16)))
            + curve.source as u32
    }

    fn modulator(&mut self, modulator: &Modulator) -> binary::Modulator {
        let (target, unit) = match modulator.target {
            Target::Pitch => (binary::target::PITCH, 256.0),
            Target::Volume => (binary::target::VOLUME, UNIT_LEVEL.into()),
            _ => (binary::target::PAN, 16.0),
        };
        binary::Modulator {
            target,
            contour: modulator.contour as u8,
            speed: if modulator.period > 0.0 {
                (65536.0 * TICK_SECONDS / modulator.period).round() as u16
            } else {
                0
            },
            offset: (modulator.offset * unit).round() as i16,
            depth: (modulator.depth * unit).round() as i16,
            envelope: self.stages(&modulator.envelope, &|_| 0),
            ..Zeroable::zeroed()
        }
    }

    fn stages(&mut self, stages: &[Stage], scaling: &dyn Fn(Scaled) -> u8) -> binary::Stages {
        let record = |stage: &Stage| {
            let is_sustain = stage.kind == StageKind::Sustain;
            let ticks = (stage.seconds / TICK_SECONDS)
                .round()
                .max(if is_sustain && stage.seconds > 0.0 { 1.0 } else { 0.0 });
            let level = (stage.level * f64::from(UNIT_LEVEL)).round() as i16;
            binary::Stage {
                level,
                ticks: ticks as u16,
                sustain: is_sustain.into(),
                ..Zeroable::zeroed()
            }
        };
        let mut records: Vec<_> = stages.iter().map(record).collect();
        let is_timed = |place: &usize| {
            stages.get(*place).is_some_and(|it| it.seconds > 0.0 && it.kind != StageKind::Sustain)
        };
        let (sustain, last) =
            (find_stage(stages, StageKind::Sustain), stages.len().wrapping_sub(1));
        let times = [
            (Scaled::AttackTime, (0..2).find(is_timed)),
            (Scaled::DecayTime, sustain),
            (Scaled::ReleaseTime, [last, last.wrapping_sub(1)].into_iter().find(is_timed)),
        ];
        let levels = [
            (
                Scaled::AttackLevel,
                matches!(stages, [first, second, ..] if first.level > second.level).then_some(0),
            ),
            (Scaled::SustainLevel, sustain.and_then(|sustain| sustain.checked_sub(1))),
        ];
        times.into_iter().for_each(|(scaled, place)| {
            place.into_iter().for_each(|it| records[it].time_curves |= scaling(scaled))
        });
        levels.into_iter().for_each(|(scaled, place)| {
            place.into_iter().for_each(|it| records[it].level_curves |= scaling(scaled))
        });
        binary::Stages {
            offset: self.store(cast_slice(&records)),
            count: records.len() as u16,
            release: release_stage(stages) as u16,
        }
    }

    fn pitch_table(&mut self, table: &PitchTable) -> binary::PitchTable {
        let pitches: Vec<_> =
            table.pitches.iter().map(|pitch| (pitch * 64.0).round() as i16).collect();
        binary::PitchTable {
            offset: self.store(cast_slice(&pitches)),
            speed: (65536.0 * TICK_SECONDS / table.seconds_each).round() as u32,
            count: pitches.len() as u16,
            loop_count: table.loop_start.map_or(0, |start| pitches.len() - start) as u16,
        }
    }
}

fn flags(shape: &Shape) -> Flags {
    let last_level = shape
        .envelope
        .iter()
        .rfind(|stage| stage.kind != StageKind::Sustain)
        .map(|stage| stage.level);
    let mut flags = Flags::empty();
    flags.set(Flags::LEAVE_LOOP, shape.leave_loop);
    flags.set(Flags::FIXED_PITCH, shape.fixed_pitch);
    flags.set(Flags::OWN_VELOCITY, shape.velocity != VelocityLaw::Squared);
    flags.set(Flags::OWN_WHEEL, shape.wheel != Wheel::Track);
    flags.set(Flags::ONE_VOICE_PER_KEY, shape.one_voice_per_key);
    flags.set(Flags::RINGS_ON, !shape.leave_loop && last_level.is_some_and(|level| level >= 0.06));
    flags
}
