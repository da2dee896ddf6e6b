//! What can happen to a sound.

/// Something that happened to a sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventKind {
    /// It ended, was stopped or lost its place. This is its last event.
    Finished,
    /// It went back to its loop start; for a sequence, all its tracks did.
    Looped,
    /// A quarter note began; the first is 0.
    Beat(u32),
    /// It passed a cue.
    Cue(u8),
    /// Something went wrong.
    Error(Fault),
}

/// What can go wrong while a sound plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[repr(u8)]
pub enum Fault {
    /// A track ran or jumped outside its sequence, and was ended.
    BadAddress = 0,
    /// A track named a variable above 31, and was ended.
    BadVariable = 1,
    /// A track's rest was negative or over four bytes long, and it was ended.
    BadRest = 2,
    /// A track looped with no rest, and was ended.
    EndlessLoop = 3,
    /// All 32 tracks were in use, so the sequence lacks some.
    OutOfTracks = 4,
    /// A note's wave is damaged or not loaded.
    MissingWave = 5,
    /// A stream ran dry, and is silent until it is refilled.
    Starved = 6,
    /// The bank has nothing for the program and key of a note that the game played.
    MissingInstrument = 7,
    /// A sequence had more to do than the driver has time for, for a whole second, and was ended.
    Overloaded = 8,
}

impl Fault {
    /// The first seven faults, in the order of their codes. [`Self::KNOWN`] has them all.
    pub const ALL: [Self; 7] = [
        Self::BadAddress,
        Self::BadVariable,
        Self::BadRest,
        Self::EndlessLoop,
        Self::OutOfTracks,
        Self::MissingWave,
        Self::Starved,
    ];

    /// Every fault, in the order of their codes. Unlike [`Self::ALL`], it can grow.
    pub const KNOWN: &[Self] = &[
        Self::BadAddress,
        Self::BadVariable,
        Self::BadRest,
        Self::EndlessLoop,
        Self::OutOfTracks,
        Self::MissingWave,
        Self::Starved,
        Self::MissingInstrument,
        Self::Overloaded,
    ];
}

impl core::fmt::Display for Fault {
    fn fmt(&self, formatter: &mut core::fmt::Formatter) -> core::fmt::Result {
        formatter.write_str(match self {
            Self::BadAddress => "a track left its sequence, and was ended",
            Self::BadVariable => "a track named a variable above 31, and was ended",
            Self::BadRest => "a track's rest was negative or too long, and it was ended",
            Self::EndlessLoop => "a track looped with no rest, and was ended",
            Self::OutOfTracks => "all 32 tracks were in use",
            Self::MissingWave => "a note's wave is damaged or not loaded",
            Self::Starved => "a stream ran dry",
            Self::MissingInstrument => "the bank has nothing for a note's program and key",
            Self::Overloaded => {
                "a sequence had more to do than the driver has time for, and was ended"
            }
        })
    }
}
