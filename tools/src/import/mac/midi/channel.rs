//! What the original engine remembers of a MIDI channel.

/// Channel 10, as people count.
pub const DRUM_CHANNEL: u8 = 9;

/// Where a channel finds its instruments, as NRPN (5, 0) sets it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Drums on the drum channel, and melodic instruments elsewhere.
    Normal,
    /// The program picks one drum, which is played at pitch.
    DrumByProgram,
    DrumByKey,
    Melodic,
}

impl Mode {
    pub fn from_value(value: u8) -> Self {
        match value {
            0 => Self::Normal,
            1 => Self::DrumByProgram,
            2 => Self::DrumByKey,
            _ => Self::Melodic,
        }
    }
}

/// What the next data entry will set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Parameter {
    pub is_registered: bool,
    pub coarse: u8,
    pub fine: u8,
}

#[derive(Clone, Copy)]
pub struct Channel {
    pub program: u8,
    pub bank: u8,
    pub mode: Mode,
    pub parameter: Option<Parameter>,
    /// The classic driver applies it to velocities.
    pub volume: u8,
}

impl Channel {
    pub fn with_program(program: u8) -> Self {
        Self { program, bank: 0, mode: Mode::Normal, parameter: None, volume: 127 }
    }
}
