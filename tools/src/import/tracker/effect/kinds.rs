//! What a command can do, with its memory already applied and in the module's common units.

use crate::import::tracker::module::{Action, Waveform};

/// What a slide adds on a row's first frame, and on each later one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slide {
    pub first: i32,
    pub later: i32,
}

impl Slide {
    pub fn coarse(amount: i32) -> Self {
        Self { first: 0, later: amount }
    }

    pub fn fine(amount: i32) -> Self {
        Self { first: amount, later: 0 }
    }

    pub fn times(self, factor: i32) -> Self {
        Self { first: self.first * factor, later: self.later * factor }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OscillatorKind {
    Vibrato,
    Tremolo,
    Panbrello,
}

/// An oscillator's settings. Either keeps its last value if it is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Oscillation {
    /// 256ths of a cycle in a frame.
    pub speed: u8,
    /// The furthest swing, in the unit of what it moves.
    pub depth: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EnvelopeKind {
    Volume,
    Pan,
    Pitch,
}

/// The digit of a retrigger command that changes the volume at each strike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VolumeChange(pub u8);

impl VolumeChange {
    pub fn apply(self, volume: i32) -> i32 {
        match self.0 {
            digit @ 1..=5 => volume - (1 << (digit - 1)),
            6 => volume * 2 / 3,
            7 => volume / 2,
            digit @ 9..=13 => volume + (1 << (digit - 9)),
            14 => volume * 3 / 2,
            15 => volume * 2,
            _ => volume,
        }
    }
}

/// An effect on the song's time, or on which row comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlowEffect {
    Speed(u8),
    Tempo(u8),
    /// Added on each frame but the row's first.
    TempoSlide(i32),
    Jump {
        order: usize,
    },
    Break {
        row: usize,
    },
    LoopStart,
    LoopBack {
        times: u8,
    },
    RowDelay {
        rows: u8,
    },
    FrameDelay {
        frames: u8,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Flow(FlowEffect),
    /// A message to the game.
    Cue(u8),
    /// Something that cannot be played, by name.
    Unplayable(&'static str),

    Volume(i32),
    VolumeSlide(Slide),
    ChannelVolume(i32),
    ChannelVolumeSlide(Slide),
    GlobalVolume(i32),
    GlobalVolumeSlide(Slide),
    /// Switches the sound on and off for so many frames each.
    Tremor {
        on: u8,
        off: u8,
    },

    Pan(i32),
    PanSlide(Slide),
    Surround(bool),

    /// Upwards: in pitch with linear slides, and else in quarters of an Amiga period.
    PitchSlide(Slide),
    /// Slides to the row's note, or the last such, in place of striking it.
    Portamento {
        speed: i32,
    },
    /// Whether portamento is heard in whole semitones.
    Glissando(bool),
    /// Replaces the sample's finetune.
    Finetune(i32),
    Arpeggio([u8; 2]),

    Oscillate(OscillatorKind, Oscillation),
    /// Sets the vibrato's speed without running it.
    VibratoSpeed(u8),
    Waveform {
        kind: OscillatorKind,
        waveform: Waveform,
        restarts: bool,
    },

    /// Starts the row's note so many samples in.
    Offset(usize),
    /// Strikes again on every so many frames of this row.
    Retrigger {
        every: u8,
    },
    /// The same, but counting on from row to row.
    MultiRetrigger {
        every: u8,
        change: VolumeChange,
    },
    NoteDelay {
        frame: u8,
    },
    NoteCut {
        frame: u8,
    },
    KeyOff {
        frame: u8,
    },

    EnvelopePosition(u8),
    EnvelopeSwitch(EnvelopeKind, bool),
    /// Acts on the notes that ring on behind the channel's own.
    PastNotes(Action),
    NewNoteAction(Action),
    Cutoff(u8),
    Resonance(u8),
}

impl Effect {
    /// Chooses a waveform by the digit that all formats share.
    pub(super) fn waveform(kind: OscillatorKind, digit: u8) -> Self {
        let waveforms = [Waveform::Sine, Waveform::RampDown, Waveform::Square, Waveform::Random];
        Self::Waveform {
            kind,
            waveform: waveforms[usize::from(digit & 3)],
            restarts: digit & 4 == 0,
        }
    }

    /// A vibrato or its kin, from its digits and what each step of depth is worth.
    pub(super) fn oscillate(kind: OscillatorKind, [speed, depth]: [u8; 2], scale: u8) -> Self {
        let speed = if kind == OscillatorKind::Panbrello { speed } else { 4 * speed };
        Self::Oscillate(kind, Oscillation { speed, depth: scale * depth })
    }

    /// A pan in one digit, from left to right.
    pub(super) fn coarse_pan(digit: u8) -> Self {
        Self::Pan((i32::from(digit) * 256 + 8) / 15)
    }

    /// A pan that goes up to 0x80, with one value for surround.
    pub(super) fn seven_bit_pan(parameter: u8) -> Option<Self> {
        match parameter {
            ..=0x80 => Some(Self::Pan(2 * i32::from(parameter))),
            0xA4 => Some(Self::Surround(true)),
            _ => None,
        }
    }
}
