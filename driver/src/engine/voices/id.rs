//! The numbers of voices, and sets and arrays of them.

use crate::engine::io::SoftwareVoice;
use crate::engine::math::{Member, Set};
use crate::units::{Channel, Channels};
use core::ops::{Index, IndexMut};

/// One of the voices. Each of the first 16 plays on the channel of its number, and any others are
/// the mixer's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VoiceId(usize);

impl VoiceId {
    /// A power of two, so that a mask stands in for every bounds check.
    pub const COUNT: usize =
        Self::CHANNELS + if cfg!(feature = "mixer") { SoftwareVoice::COUNT } else { 0 };
    pub const CHANNELS: usize = 16;

    /// `None` for the voice of a channel.
    #[inline(always)]
    pub fn software(self) -> Option<SoftwareVoice> {
        self.index().checked_sub(Self::CHANNELS).map(SoftwareVoice::new)
    }

    /// Only for a voice that has one.
    #[inline(always)]
    pub const fn channel(self) -> Channel {
        Channel::new(self.0)
    }
}

impl Member for VoiceId {
    #[inline(always)]
    fn from_index(index: usize) -> Self {
        Self(index % Self::COUNT)
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.0 % Self::COUNT
    }
}

impl From<Channel> for VoiceId {
    #[inline(always)]
    fn from(channel: Channel) -> Self {
        Self(channel.index())
    }
}

impl From<SoftwareVoice> for VoiceId {
    #[inline(always)]
    fn from(voice: SoftwareVoice) -> Self {
        Self(Self::CHANNELS + voice.index())
    }
}

pub type VoiceSet = Set<VoiceId>;

impl VoiceSet {
    /// The voices that have channels. Without a mixer it is [`Self::ALL`], which costs nothing.
    pub const HARDWARE: Self =
        if cfg!(feature = "mixer") { Self::on(Channels::ALL) } else { Self::ALL };
    pub const SOFTWARE: Self = Self::from_bits(!Self::HARDWARE.bits());

    /// The members that are the mixer's.
    #[inline(always)]
    pub const fn software(self) -> Set<SoftwareVoice> {
        Set::from_bits(self.bits() >> VoiceId::CHANNELS)
    }

    /// The voices that play on `channels`.
    #[inline(always)]
    pub const fn on(channels: Channels) -> Self {
        Self::from_bits(channels.0 as u32)
    }
}

/// One item for each voice.
#[repr(transparent)]
pub struct PerVoice<T>([T; VoiceId::COUNT]);

impl<T: Copy> PerVoice<T> {
    pub const fn filled_with(item: T) -> Self {
        Self([item; VoiceId::COUNT])
    }

    #[inline(always)]
    pub fn copy(&mut self, from: VoiceId, to: VoiceId) {
        self[to] = self[from];
    }
}

impl<T> Index<VoiceId> for PerVoice<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: VoiceId) -> &T {
        &self.0[id.index()]
    }
}

impl<T> IndexMut<VoiceId> for PerVoice<T> {
    #[inline(always)]
    fn index_mut(&mut self, id: VoiceId) -> &mut T {
        &mut self.0[id.index()]
    }
}

/// Voices whose level, pitch or pan needs work.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Changes {
    pub level: VoiceSet,
    pub pitch: VoiceSet,
    pub pan: VoiceSet,
}

impl Changes {
    pub const NONE: Self = Self { level: Set::EMPTY, pitch: Set::EMPTY, pan: Set::EMPTY };

    /// Marks all three for a voice.
    #[inline(always)]
    pub fn insert(&mut self, id: VoiceId) {
        self.level.insert(id);
        self.pitch.insert(id);
        self.pan.insert(id);
    }
}

/// Repeats a short statement for the voices of channels 0 to 15, where a loop would cost more
/// than its work.
macro_rules! each_channel {
    (|$id:ident| $body:expr) => {
        each_channel!($id, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($id:ident, $body:expr, $($number:literal)*) => {{$(
        let $id = VoiceId::from(crate::units::Channel::new($number));
        $body;
    )*}};
}
pub(super) use each_channel;
