//! Septet's own instrument data, which follows an SBNK's declared length so other readers skip it.
//!
//! A [`Header`] is followed by one word for each program: the offset of its [`Instrument`], or 0.
//! All offsets count from the header, and all records are word aligned.

use super::bank::{self, Bank, Tone};
use super::bytes::{LEN_OFFSET, record_at, records_at};
use crate::units::Program;
use bytemuck::{Pod, Zeroable};

/// The tag that opens the data.
pub const MAGIC: u32 = u32::from_le_bytes(*b"SPTX");
/// The first version. A driver plays banks of a version that it does not know as plain ones.
pub const VERSION: u16 = 1;
/// The version of data that has a [`Filter`]. In all else it is the same.
pub const LIVE_FILTER_VERSION: u16 = 2;
/// How many settings a [`Filter`] has.
pub const FILTER_SETTINGS: usize = 3;
/// The most zones in an instrument. The driver looks no further.
pub const MAX_ZONES: usize = 1024;
/// The most modulators in a shape.
pub const MAX_MODULATORS: usize = 6;
/// The most curves in a shape: four of the author's, the velocity law and the wheel's vibrato.
pub const MAX_CURVES: usize = 6;
/// A stage's level at full scale.
pub const UNIT_LEVEL: i32 = 4096;
/// The value of a curve that changes nothing.
pub const UNIT_FACTOR: i32 = 256;

/// Opens the data.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Header {
    /// [`MAGIC`].
    pub magic: u32,
    /// [`VERSION`] or [`LIVE_FILTER_VERSION`].
    pub version: u16,
    /// Words in the table of programs.
    pub programs: u16,
}

/// An extended program; its zones follow it.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Instrument {
    /// How many zones follow.
    pub zones: u16,
    /// Non-zero if a random key picks the zone.
    pub random_zone: u16,
}

/// A tone for a range of keys and velocities. The first zone that fits a note plays it.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Zone {
    /// Lowest and highest key.
    pub keys: [u8; 2],
    /// Lowest and highest velocity.
    pub velocities: [u8; 2],
    /// One of [`super::bank::kind`].
    pub kind: u8,
    /// The value of [`source::SPLIT`].
    pub split: u8,
    /// The tone. Its envelope is used when the shape has no stages.
    pub tone: Tone,
    /// Added pitch, in 64ths of a semitone.
    pub tune: i16,
    /// Added level, in tenths of a decibel.
    pub gain: i16,
    /// Words stored after the loop, heard once the note leaves it.
    pub tail_words: u32,
    /// The offset of the zone's [`Shape`].
    pub shape: u32,
}

/// The switches of a [`Shape`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Flags(u8);

bitflags::bitflags! {
    impl Flags: u8 {
        /// Note-off lets the wave run out of its loop.
        const LEAVE_LOOP = 1;
        /// The key does not change the pitch.
        const FIXED_PITCH = 2;
        /// The standard velocity law is off.
        const OWN_VELOCITY = 4;
        /// `mod_depth` is only a source for curves, and does not drive the track's LFO.
        const OWN_WHEEL = 8;
        /// A note cuts the track's earlier note on the same key.
        const ONE_VOICE_PER_KEY = 16;
        /// The stages end above silence, so a looped note must be cut when its sound stops.
        const RINGS_ON = 32;
        /// A released note goes on following its track's volume, pan, pitch and wheel.
        const FOLLOW_IN_RELEASE = 64;
        /// The tone's envelope applies as well as the stages, and its release ends the note.
        const PLAIN_RELEASE = 128;
    }
}

/// How a note moves over time. Its modulators follow it, and then any [`Filter`].
///
/// A field named `*_curves` is a set of places in [`Shape::curves`], whose values scale something.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Shape {
    /// Switches.
    pub flags: Flags,
    /// How many modulators follow.
    pub modulators: u8,
    /// What scales the note's gain.
    pub gain_curves: u8,
    /// What gives the first sample played.
    pub start_curves: u8,
    /// A note cuts the track's earlier notes of the same non-zero class.
    pub exclusive_class: u8,
    /// The most that a note is detuned at random, in 64ths of a semitone.
    pub detune: u8,
    /// More switches, such as [`Self::HAS_FILTER`].
    pub reserved: u16,
    /// The amplitude envelope.
    pub envelope: Stages,
    /// Pitches to step through.
    pub pitch_table: PitchTable,
    /// For each curve, the offset of its 128 `i16` values plus its [`source`]; 0 if unused.
    pub curves: [u32; MAX_CURVES],
}

impl Shape {
    /// In [`Self::reserved`]: a [`Filter`] follows the modulators.
    pub const HAS_FILTER: u16 = 1;
    /// In [`Self::reserved`]: pan turns the far side down, and leaves the near side as it is.
    pub const BALANCE_PAN: u16 = 1 << 15;

    /// Whether it has a live filter.
    #[inline(always)]
    pub const fn has_filter(&self) -> bool {
        self.reserved & Self::HAS_FILTER != 0
    }

    /// Whether its stages take the place of the tone's envelope, and end the note.
    #[inline(always)]
    pub fn has_staged_release(&self) -> bool {
        self.envelope.count != 0 && !self.flags.contains(Flags::PLAIN_RELEASE)
    }
}

/// The kinds of [`Filter`], and what each has for settings.
pub mod filter_kind {
    /// One pole with a comb. Its amount and its resonance are in 4096ths, and its delay in 16ths of
    /// a sample at 44.1 kHz. Curves scale the amount and the delay.
    pub const COMB: u8 = 0;
    /// Two poles. Its cutoff is in 64ths of a semitone above 440 Hz, and its peak in tenths of a
    /// decibel; curves add to both. The third setting is added to the cutoff. It is 0 but for its
    /// modulators, which its curves scale.
    pub const LOW_PASS: u8 = 1;
}

/// A filter that the mixer runs on a note.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Filter {
    /// One of [`filter_kind`].
    pub kind: u8,
    /// For each setting, the curves that act on it.
    pub curves: [u8; FILTER_SETTINGS],
    /// The settings before anything moves them.
    pub settings: [i16; FILTER_SETTINGS],
    /// Zero.
    pub reserved: u16,
    /// The offset of a comb's 128 `i16` delays, one for each key, in place of its setting; or 0.
    pub delay_by_key: u32,
}

/// What a curve reads.
pub mod source {
    /// The note's key.
    pub const KEY: u32 = 0;
    /// The note's velocity.
    pub const VELOCITY: u32 = 1;
    /// The track's `mod_depth`.
    pub const WHEEL: u32 = 2;
    /// The zone's place among the splits.
    pub const SPLIT: u32 = 3;
}

/// Where an envelope's stages are.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Stages {
    /// The offset of the first [`Stage`].
    pub offset: u32,
    /// How many there are. With none, the level is full throughout.
    pub count: u16,
    /// The stage that note-off jumps to, unless the envelope has passed it.
    pub release: u16,
}

/// One stage of an envelope.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Stage {
    /// The level to ramp to, of [`UNIT_LEVEL`].
    pub level: i16,
    /// How long the ramp takes; for a sustain, its half-life, or 0 for no decay.
    pub ticks: u16,
    /// Non-zero if the stage waits for note-off.
    pub sustain: u8,
    /// What scales the level.
    pub level_curves: u8,
    /// What scales the time.
    pub time_curves: u8,
    /// Zero.
    pub reserved: u8,
}

/// A list of `i16` pitches in 64ths of a semitone.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct PitchTable {
    /// The offset of the first entry.
    pub offset: u32,
    /// Entries passed in a tick, in 65536ths.
    pub speed: u32,
    /// How many entries there are.
    pub count: u16,
    /// How many at the end repeat.
    pub loop_count: u16,
}

/// What a modulator moves.
pub mod target {
    /// In 256ths of a semitone.
    pub const PITCH: u8 = 0;
    /// In 4096ths of the gain.
    pub const VOLUME: u8 = 1;
    /// In 16ths of a pan step.
    pub const PAN: u8 = 2;
    /// The first of a filter's settings, in that setting's units. The other two follow.
    pub const FILTER: u8 = 3;
}

/// A modulator's waveforms. A negative depth turns each upside down.
pub mod contour {
    /// From -1 to +1 at the half and back.
    pub const TRIANGLE: u8 = 0;
    /// From -1 to +1.
    pub const RAMP: u8 = 1;
    /// -1, then +1.
    pub const SQUARE: u8 = 2;
    /// From 0, rising.
    pub const SINE: u8 = 3;
}

/// Adds envelope × (offset + depth × waveform) to its target.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Modulator {
    /// One of [`target`].
    pub target: u8,
    /// One of [`contour`].
    pub contour: u8,
    /// What scales the depth.
    pub depth_curves: u8,
    /// What scales the speed.
    pub speed_curves: u8,
    /// Cycles in a tick, in 65536ths.
    pub speed: u16,
    /// The steady part.
    pub offset: i16,
    /// The swinging part.
    pub depth: i16,
    /// Zero.
    pub reserved: u16,
    /// What scales both parts over time.
    pub envelope: Stages,
}

/// The extension data of one bank.
#[derive(Clone, Copy)]
pub struct Extension<'a>(pub &'a [u8]);

impl<'a> Extension<'a> {
    /// The data after `bank`, if it has some of a version that we know.
    #[inline(always)]
    pub fn of(bank: Bank<'a>) -> Option<Self> {
        let declared_len = *record_at::<u32>(bank.0, LEN_OFFSET)?;
        let bytes = bank.0.get(declared_len as usize..)?;
        let header: &Header = record_at(bytes, 0)?;
        let is_known = matches!(header.version, VERSION | LIVE_FILTER_VERSION);
        (header.magic == MAGIC && is_known).then_some(Self(bytes))
    }

    /// The record and zones of `program`, if it is an extended one.
    pub fn instrument(self, program: Program) -> Option<(&'a Instrument, &'a [Zone])> {
        if program.0 >= record_at::<Header>(self.0, 0)?.programs {
            return None;
        }
        let place = size_of::<Header>() + 4 * usize::from(program.0);
        let offset = *record_at::<u32>(self.0, place).filter(|&&offset| offset != 0)? as usize;
        let instrument: &Instrument = record_at(self.0, offset)?;
        let zones = records_at(self.0, offset + size_of::<Instrument>(), instrument.zones)?;
        Some((instrument, zones))
    }

    /// The shape at `offset` and its modulators.
    #[inline(always)]
    pub fn shape(self, offset: u32) -> Option<(&'a Shape, &'a [Modulator])> {
        let shape: &Shape = record_at(self.0, offset as usize)?;
        let after = offset as usize + size_of::<Shape>();
        Some((shape, records_at(self.0, after, shape.modulators.into())?))
    }

    /// The filter of the shape at `offset`, if it has one.
    #[inline(always)]
    pub fn filter(self, offset: u32) -> Option<&'a Filter> {
        let shape: &Shape = record_at(self.0, offset as usize)?;
        let modulators = usize::from(shape.modulators) * size_of::<Modulator>();
        record_at(self.0, offset as usize + size_of::<Shape>() + modulators)
            .filter(|_| shape.has_filter())
    }

    /// Stage `index` of an envelope.
    pub fn stage(self, stages: &Stages, index: u8) -> Option<&'a Stage> {
        records_at(self.0, stages.offset as usize, stages.count)?.get(usize::from(index))
    }

    /// Entry `index` of the `i16` values at `offset`.
    pub fn value(self, offset: u32, index: u32) -> Option<i16> {
        record_at(self.0, offset.wrapping_add(index.wrapping_mul(2)) as usize).copied()
    }
}

// This part of a bank's view is here, so that plain banks need know nothing of extensions.
impl Bank<'_> {
    /// Calls `visit` with every sampled tone, those of extended instruments included.
    pub fn for_each_wave_tone(self, mut visit: impl FnMut(&Tone)) {
        let mut visit_if_wave = |kind, tone: &Tone| {
            if kind == bank::kind::WAVE {
                visit(tone);
            }
        };
        let extension = Extension::of(self);
        for program in self.programs() {
            match self.instrument(program) {
                Some(bank::Instrument::Single(kind, tone)) => visit_if_wave(kind, tone),
                Some(
                    bank::Instrument::DrumSet(_, entries) | bank::Instrument::KeySplit(_, entries),
                ) => entries.iter().for_each(|entry| visit_if_wave(entry.kind, &entry.tone)),
                None => {}
            }
            if let Some((_, zones)) = extension.and_then(|extension| extension.instrument(program))
            {
                zones.iter().for_each(|zone| visit_if_wave(zone.kind, &zone.tone));
            }
        }
    }
}
