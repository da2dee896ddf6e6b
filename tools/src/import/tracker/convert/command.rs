//! The few sequence commands that a module's tracks are made of.

use crate::text::key_name;
use septet::format::module::POSITION_VARIABLE;
use std::fmt;

pub const STEPS_PER_FRAME: usize = 2;

/// Something that a track holds until it is set again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Setting {
    Tempo,
    Program,
    Volume,
    Pan,
    BendRange,
    Bend,
    /// Filtered programs take their cutoff from it.
    Wheel,
}

impl Setting {
    const ALL: [Self; 7] = [
        Self::Tempo,
        Self::Program,
        Self::Volume,
        Self::Pan,
        Self::BendRange,
        Self::Bend,
        Self::Wheel,
    ];

    fn mnemonic(self) -> &'static str {
        match self {
            Self::Tempo => "tempo",
            Self::Program => "prg",
            Self::Volume => "volume",
            Self::Pan => "pan",
            Self::BendRange => "bendrange",
            Self::Bend => "pitchbend",
            Self::Wheel => "mod_depth",
        }
    }
}

/// The value of every setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings([i16; Setting::ALL.len()]);

impl Settings {
    /// As a track starts.
    pub const FIRST: Self = Self([120, 0, 127, 64, 2, 0, 0]);

    fn get(self, setting: Setting) -> i16 {
        self.0[setting as usize]
    }

    /// Whether `command` sets something to the value that it has.
    pub fn has(self, command: Command) -> bool {
        matches!(command, Command::Set(setting, value) if self.get(setting) == value)
    }

    pub fn follow(&mut self, command: Command) {
        if let Command::Set(setting, value) = command {
            self.0[setting as usize] = value;
        }
    }

    /// The commands that lead here from `other`.
    pub fn commands_from(self, other: Self) -> impl Iterator<Item = Command> {
        let differs = move |&setting: &Setting| self.get(setting) != other.get(setting);
        let command = move |setting| Command::Set(setting, self.get(setting));
        Setting::ALL.into_iter().filter(differs).map(command)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Command {
    /// With no frames, it sounds until a `Cut`.
    Note {
        key: u8,
        velocity: u8,
        frames: u32,
    },
    /// Ends the track's note, frees its channel for the next, and keeps later settings from it.
    Cut,
    Wait {
        frames: u32,
    },
    Set(Setting, i16),
    Cue(u8),
    /// Tells the game where the song is.
    Row(i16),
    /// The same, by how far that has moved, which repeats from order to order.
    RowsOn(i16),
    Call {
        subroutine: u32,
    },
    Jump {
        subroutine: u32,
    },
    Return,
    LoopStart {
        times: u8,
    },
    LoopEnd,
}

impl Command {
    pub const CALL_BYTES: usize = 4;
    /// A start and an end.
    pub const LOOP_BYTES: usize = 3;

    /// The subroutine that it calls.
    pub fn callee(&self) -> Option<usize> {
        match *self {
            Self::Call { subroutine } => Some(subroutine as usize),
            _ => None,
        }
    }

    /// Its size once assembled.
    pub fn bytes(self) -> usize {
        let number_bytes = |number: usize| number.max(1).ilog2() as usize / 7 + 1;
        match self {
            Self::Note { frames, .. } => 2 + number_bytes(steps(frames)),
            Self::Wait { frames } => 1 + number_bytes(steps(frames)),
            Self::Set(Setting::Program, number) => 1 + number_bytes(number as usize),
            Self::Set(Setting::Tempo, _) => 3,
            Self::Set(..) | Self::Cut | Self::Cue(_) | Self::LoopStart { .. } => 2,
            Self::Row(_) | Self::RowsOn(_) => 4,
            Self::Return | Self::LoopEnd => 1,
            Self::Call { .. } | Self::Jump { .. } => Self::CALL_BYTES,
        }
    }
}

pub fn bytes_of(commands: &[Command]) -> usize {
    commands.iter().map(|command| command.bytes()).sum()
}

fn steps(frames: u32) -> usize {
    STEPS_PER_FRAME * frames as usize
}

impl fmt::Display for Command {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Note { key, velocity, frames } => {
                write!(formatter, "{} {velocity}, {}", key_name(key), steps(frames))
            }
            Self::Cut => write!(formatter, "tieoff"),
            Self::Wait { frames } => write!(formatter, "wait {}", steps(frames)),
            Self::Set(setting, value) => write!(formatter, "{} {value}", setting.mnemonic()),
            Self::Cue(cue) => write!(formatter, "cue {cue}"),
            Self::Row(value) => write!(formatter, "setvar {POSITION_VARIABLE}, {value}"),
            Self::RowsOn(amount) => write!(formatter, "addvar {POSITION_VARIABLE}, {amount}"),
            Self::Call { subroutine } => write!(formatter, "call Phrase{subroutine}"),
            Self::Jump { subroutine } => write!(formatter, "jump Phrase{subroutine}"),
            Self::Return => write!(formatter, "ret"),
            Self::LoopStart { times } => write!(formatter, "loop_start {times}"),
            Self::LoopEnd => write!(formatter, "loop_end"),
        }
    }
}
