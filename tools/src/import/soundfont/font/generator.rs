//! The parameters of a region, which SoundFont calls generators. Each is a whole number in its own unit.

use std::ops::{Index, IndexMut};

/// A parameter, by its number in the specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Generator(u8);

const COUNT: u8 = 61;

// Frames added to a sample's own points. The coarse ones count 32,768 each.
pub const START: Generator = Generator(0);
pub const END: Generator = Generator(1);
pub const LOOP_START: Generator = Generator(2);
pub const LOOP_END: Generator = Generator(3);
pub const START_COARSE: Generator = Generator(4);
pub const END_COARSE: Generator = Generator(12);
pub const LOOP_START_COARSE: Generator = Generator(45);
pub const LOOP_END_COARSE: Generator = Generator(50);

// Cents.
pub const MOD_LFO_TO_PITCH: Generator = Generator(5);
pub const VIBRATO_TO_PITCH: Generator = Generator(6);
pub const MOD_ENVELOPE_TO_PITCH: Generator = Generator(7);
pub const MOD_LFO_TO_CUTOFF: Generator = Generator(10);
pub const MOD_ENVELOPE_TO_CUTOFF: Generator = Generator(11);
pub const FINE_TUNE: Generator = Generator(52);
/// Cents from one key to the next.
pub const SCALE_TUNING: Generator = Generator(56);
/// Cents above the pitch of key 0.
pub const CUTOFF: Generator = Generator(8);
/// Semitones.
pub const COARSE_TUNE: Generator = Generator(51);

// Tenths of a decibel.
pub const RESONANCE: Generator = Generator(9);
pub const MOD_LFO_TO_VOLUME: Generator = Generator(13);
pub const ATTENUATION: Generator = Generator(48);

// Tenths of a percent.
pub const CHORUS: Generator = Generator(15);
pub const REVERB: Generator = Generator(16);
pub const PAN: Generator = Generator(17);

// The lowest value in the low byte, and the highest in the high byte.
pub const KEYS: Generator = Generator(43);
pub const VELOCITIES: Generator = Generator(44);

// Each is -1 if it is not set.
pub const FORCED_KEY: Generator = Generator(46);
pub const FORCED_VELOCITY: Generator = Generator(47);
pub const ROOT_KEY: Generator = Generator(58);

pub const INSTRUMENT: Generator = Generator(41);
pub const SAMPLE: Generator = Generator(53);
pub const LOOP_MODE: Generator = Generator(54);
pub const EXCLUSIVE_CLASS: Generator = Generator(57);

pub const MOD_LFO: Lfo = Lfo { delay: Generator(21), frequency: Generator(22) };
pub const VIBRATO: Lfo = Lfo { delay: Generator(23), frequency: Generator(24) };
pub const MOD_ENVELOPE: Stages = Stages::starting_at(25);
pub const VOLUME_ENVELOPE: Stages = Stages::starting_at(33);

/// Values of [`LOOP_MODE`].
pub mod loop_mode {
    pub const ALWAYS: i32 = 1;
    pub const UNTIL_NOTE_OFF: i32 = 3;
}

/// The shortest time, about a millisecond. Times are in timecents: 0 is a second, and 1200 doubles it.
pub const INSTANT: i32 = -12_000;

/// The generators of an LFO.
#[derive(Clone, Copy)]
pub struct Lfo {
    pub delay: Generator,
    /// Cents above the pitch of key 0.
    pub frequency: Generator,
}

/// The generators of an envelope.
#[derive(Clone, Copy)]
pub struct Stages {
    pub delay: Generator,
    pub attack: Generator,
    pub hold: Generator,
    pub decay: Generator,
    /// How far below the peak: in tenths of a decibel for the volume, and else of a percent.
    pub sustain: Generator,
    pub release: Generator,
    /// Timecents added for each key below middle C.
    pub key_to_hold: Generator,
    pub key_to_decay: Generator,
}

impl Stages {
    const fn starting_at(first: u8) -> Self {
        Self {
            delay: Generator(first),
            attack: Generator(first + 1),
            hold: Generator(first + 2),
            decay: Generator(first + 3),
            sustain: Generator(first + 4),
            release: Generator(first + 5),
            key_to_hold: Generator(first + 6),
            key_to_decay: Generator(first + 7),
        }
    }

    pub fn times(&self) -> [Generator; 5] {
        [self.delay, self.attack, self.hold, self.decay, self.release]
    }
}

impl Generator {
    pub fn from_number(number: u16) -> Option<Self> {
        (number < u16::from(COUNT)).then_some(Self(number as u8))
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..COUNT).map(Self)
    }

    /// Whether a preset may not add to it.
    pub fn is_instrument_only(self) -> bool {
        let fine = [START, END, LOOP_START, LOOP_END];
        let coarse = [START_COARSE, END_COARSE, LOOP_START_COARSE, LOOP_END_COARSE];
        let others = [FORCED_KEY, FORCED_VELOCITY, ROOT_KEY, SAMPLE, LOOP_MODE, EXCLUSIVE_CLASS];
        fine.contains(&self) || coarse.contains(&self) || others.contains(&self)
    }
}

/// Something for each generator.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Generators<T>([T; COUNT as usize]);

impl<T: Copy> Generators<T> {
    pub fn filled(value: T) -> Self {
        Self([value; COUNT as usize])
    }
}

impl Generators<i32> {
    /// The values of a region that sets none.
    pub fn defaults() -> Self {
        let mut values = Self::filled(0);
        values[CUTOFF] = 13_500;
        values[SCALE_TUNING] = 100;
        for unset in [FORCED_KEY, FORCED_VELOCITY, ROOT_KEY] {
            values[unset] = -1;
        }
        let delays = [MOD_LFO.delay, VIBRATO.delay];
        for time in delays.into_iter().chain(MOD_ENVELOPE.times()).chain(VOLUME_ENVELOPE.times()) {
            values[time] = INSTANT;
        }
        values
    }
}

impl<T> Index<Generator> for Generators<T> {
    type Output = T;

    fn index(&self, generator: Generator) -> &T {
        &self.0[usize::from(generator.0)]
    }
}

impl<T> IndexMut<Generator> for Generators<T> {
    fn index_mut(&mut self, generator: Generator) -> &mut T {
        &mut self.0[usize::from(generator.0)]
    }
}

/// Of a time. The shortest count as none, since a tick is longer.
pub fn seconds(timecents: f64) -> f64 {
    if timecents <= -11_000.0 { 0.0 } else { (timecents.min(8000.0) / 1200.0).exp2() }
}

/// Of a cutoff or an LFO.
pub fn hertz(cents: f64) -> f64 {
    8.176 * (cents / 1200.0).exp2()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_those_of_the_specification() {
        assert_eq!([INSTANT, -1200, 0].map(|time| seconds(time.into())), [0.0, 0.5, 1.0]);
        assert_eq!(hertz(6900.0).round(), 440.0);
    }
}
