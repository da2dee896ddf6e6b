//! How a sound starts.

use crate::{Frames, Pan, Pitch, Priority, Ticks, Volume};

/// How a sound starts.
///
/// ```
/// use septet::{Options, Pan, Ticks};
/// let from_the_left = Options::new().pan(Pan::LEFT).fade_in(Ticks::from_millis(500));
/// # assert_ne!(from_the_left, Options::new());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options(Choices);

/// What the game has chosen. The archive or a default fills in the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Choices {
    pub volume: Option<Volume>,
    pub pan: Option<Pan>,
    pub pitch: Option<Pitch>,
    pub fade_in: Option<Ticks>,
    pub priority: Option<Priority>,
    pub beats: Option<bool>,
    pub buffer: Option<Frames>,
}

macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident: $type:ty,)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub const fn $name(mut self, $name: $type) -> Self {
            self.0.$name = Some($name);
            self
        }
    )*};
}

impl Options {
    /// As the archive says.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        /// As [`Sound::set_volume`](crate::Sound::set_volume).
        volume: Volume,
        /// As [`Sound::set_pan`](crate::Sound::set_pan).
        pan: Pan,
        /// As [`Sound::set_pitch`](crate::Sound::set_pitch).
        pitch: Pitch,
        /// Rises from silence over this time.
        fade_in: Ticks,
        /// For a note or a wave, its claim to a channel. For the rest, its claim to its player.
        priority: Priority,
        /// Whether a sequence reports its beats. Unless told, songs do and effects do not.
        beats: bool,
        /// The length of a stream's ring, rounded up to a power of two from 1024 to 65536. Unless
        /// told, it lasts at least an eighth of a second.
        buffer: Frames,
    }

    pub(super) fn choices(self) -> Choices {
        self.0
    }
}
