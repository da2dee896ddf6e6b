//! What a render gives back.

use crate::wave::Audio;
use septet::engine::{NoteOrigin, SoftwareVoice};
use septet::{BUS_HZ, Channel, Fault, Ticks};

/// Bus cycles in one frame of the console's output.
pub(super) const FRAME_CYCLES: u32 = 1024;
/// The mixer's samples a second.
pub const SAMPLE_RATE: f64 = BUS_HZ as f64 / FRAME_CYCLES as f64;

/// What became of a note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It played out, or gave up its channel in its release.
    Natural,
    /// Another note took its channel while it was held.
    Stolen,
    /// It never got a channel.
    Dropped,
}

/// One note on one channel.
#[derive(Clone, Copy, Debug)]
pub struct NoteSpan {
    /// Who played what.
    pub origin: NoteOrigin,
    /// `None` if it was dropped. For a note on a software voice, one of the mixer's two.
    pub channel: Option<Channel>,
    /// When it began.
    pub start: Ticks,
    /// When its channel was free again.
    pub end: Ticks,
    /// Why.
    pub ending: Ending,
}

/// What the mixer did with a note that had a software voice, or that needed one for its filter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MixedNote {
    /// Its place in [`Rendering::notes`].
    pub note: usize,
    /// `None` if it never had one.
    pub voice: Option<SoftwareVoice>,
    /// Whether its instrument has a live filter.
    pub has_filter: bool,
    /// When it went to its hardware channel, if there was no room for it in the mixer.
    pub on_channel_from: Option<Ticks>,
}

impl MixedNote {
    /// When it began to play without its filter, if it did.
    pub fn unfiltered_from(&self) -> Option<Ticks> {
        self.on_channel_from.filter(|_| self.has_filter)
    }
}

/// A time for which the mixer held a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MixerSpan {
    /// The channel.
    pub channel: Channel,
    /// When it was taken.
    pub start: Ticks,
    /// When it was free again.
    pub end: Ticks,
}

/// Sound, and how it came about.
#[derive(Clone, Debug, Default)]
pub struct Rendering {
    /// Left and right at [`SAMPLE_RATE`].
    pub frames: Vec<[i16; 2]>,
    /// The highest sample before clipping, where 1 is full scale.
    pub peak: f64,
    /// Every note, in order.
    pub notes: Vec<NoteSpan>,
    /// The first time that each fault came.
    pub faults: Vec<(Ticks, Fault)>,
    /// It neither ended nor looped, and was faded after 20 minutes.
    pub gave_up: bool,
    /// For a single note, its channel's volume at each tick, where 1 is full.
    pub(super) loudness: Vec<f64>,
    pub(super) mixed_notes: Vec<MixedNote>,
    pub(super) mixer_spans: Vec<MixerSpan>,
}

impl Rendering {
    /// The length.
    pub fn seconds(&self) -> f64 {
        self.frames.len() as f64 / SAMPLE_RATE
    }

    /// The notes that had to do with software voices, in order.
    pub fn mixed_notes(&self) -> &[MixedNote] {
        &self.mixed_notes
    }

    /// When the mixer held which channels.
    pub fn mixer_spans(&self) -> &[MixerSpan] {
        &self.mixer_spans
    }

    /// As a 16-bit stereo WAV file.
    pub fn to_wav(&self) -> Vec<u8> {
        let side = |side: usize| self.frames.iter().map(|frame| frame[side].into()).collect();
        Audio::new(vec![side(0), side(1)], SAMPLE_RATE, None).to_wav()
    }
}
