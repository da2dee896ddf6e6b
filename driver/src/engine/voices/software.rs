//! Which notes get software voices, and which two channels play their sum.
//!
//! A note with a live filter always asks for one. Any other PCM note gets one only if the game
//! wants more than 16 voices, and the channels are all but used up.

use super::allocator::Allocator;
use super::gates::Gates;
use super::id::{PerVoice, VoiceId, VoiceSet};
use super::patch::Route;
use crate::engine::io::{Amplitude, SoftwareVoice};
use crate::engine::math::Member;
use crate::units::{Channels, VoiceCount};

/// The priority of the mixer's own channels, which no note reaches.
pub const MIXER_PRIORITY: u16 = u16::MAX - 1;
/// The channels that streams and the reverb are least likely to take away.
const SELDOM_RESERVED: VoiceSet = VoiceSet::on(Channels(0b0011_0000_0000_0101));
/// One of the two noise channels is always left for noise.
const FIT_FOR_MIXER: VoiceSet = VoiceSet::on(Channels(!(1 << 14)));

/// The voices that a choice is made among, and how they stand.
pub struct Candidates<'a> {
    pub allocator: &'a mut Allocator,
    pub gates: &'a Gates,
    pub amplitudes: &'a PerVoice<Amplitude>,
}

impl Candidates<'_> {
    #[inline(never)]
    fn choose(&mut self, among: VoiceSet, priority: u16) -> Option<VoiceId> {
        self.allocator.choose_among_any(among, priority, self.amplitudes)
    }

    #[inline(always)]
    fn free_channels(&self) -> VoiceSet {
        VoiceSet::HARDWARE - self.gates.active() - self.allocator.reserved()
    }
}

#[repr(C)]
pub struct Software {
    /// A note has been given a software voice since the mixer last found nothing to do.
    is_wanted: bool,
    /// The [`Route`]s that lead to software voices. None do without a mixer.
    admitted: u8,
    /// The software voices that notes with no filter may take.
    shared: VoiceSet,
    /// Software voices whose latest note has a filter.
    filtered: VoiceSet,
    /// The voices that play the mixer's rings. It needs both.
    rings: VoiceSet,
    /// For each software voice, the channels that its note may move to.
    channels: [Channels; SOFTWARE_VOICES],
}

const SOFTWARE_VOICES: usize = VoiceId::COUNT - VoiceId::CHANNELS;

impl Software {
    pub const NEW: Self = Self {
        is_wanted: false,
        admitted: 0,
        shared: VoiceSet::EMPTY,
        filtered: VoiceSet::EMPTY,
        rings: VoiceSet::EMPTY,
        channels: [Channels::NONE; _],
    };

    /// Opens the software voices to filtered notes, and to as many others as make up `voices`.
    #[inline(always)]
    pub fn admit(&mut self, is_open: bool, voices: VoiceCount) {
        // The mixer's two channels must be made up for.
        let count = if voices > VoiceCount::HARDWARE { u32::from(voices.get()) - 14 } else { 0 };
        self.shared = VoiceSet::from_bits(((1 << count) - 1) << VoiceId::CHANNELS);
        let plain = if count == 0 { Route::Hardware } else { Route::Either };
        self.admitted = if is_open { Route::Filtered as u8 | plain as u8 } else { 0 };
    }

    #[inline(always)]
    pub fn admits(&self, route: Route) -> bool {
        cfg!(feature = "mixer") && self.admitted & route as u8 != 0
    }

    #[inline(always)]
    pub fn is_wanted(&self) -> bool {
        self.is_wanted
    }

    #[inline(always)]
    pub fn filtered(&self) -> VoiceSet {
        self.filtered
    }

    #[inline(always)]
    pub fn rings(&self) -> VoiceSet {
        self.rings
    }

    #[inline(always)]
    pub fn has_both_rings(&self) -> bool {
        has_more_than(self.rings, 1)
    }

    /// The voice, of either kind, for an [admitted](Self::admits) note that may use `channels`.
    #[inline(never)]
    pub fn choose(
        &mut self,
        route: Route,
        channels: VoiceSet,
        priority: u16,
        mut candidates: Candidates,
    ) -> Option<VoiceId> {
        if channels.is_empty() {
            return None;
        }
        let id = if route == Route::Filtered {
            // Losing the filter is better than cutting a held note.
            let unheld = VoiceSet::SOFTWARE - candidates.gates.held();
            let among = if unheld.is_empty() { channels | VoiceSet::SOFTWARE } else { unheld };
            candidates.choose(among, priority)?
        } else {
            // Until the mixer has its channels, the last two that are free are kept for it.
            let free = candidates.free_channels();
            let unused = self.shared - candidates.gates.active();
            let spares_channels = self.rings.is_empty() && !has_more_than(free, 2);
            let among =
                if spares_channels && !unused.is_empty() { unused } else { channels | self.shared };
            candidates.choose(among, priority)?
        };
        if let Some(voice) = id.software()
            && let Some(kept) = self.channels.get_mut(voice.index())
        {
            *kept = Channels(channels.bits() as u16);
            self.filtered.assign(VoiceSet::of(id), route == Route::Filtered);
            self.is_wanted = true;
        }
        Some(id)
    }

    /// Two channels for the mixer, unless they would cost more notes than they save.
    #[inline(always)]
    pub fn choose_rings(&self, mut candidates: Candidates) -> Option<[VoiceId; 2]> {
        let waiting = candidates.gates.active() & VoiceSet::SOFTWARE;
        let priority = waiting.map(|id| candidates.allocator.priority(id)).max()?;
        let mut usable = FIT_FOR_MIXER;
        if !has_more_than(waiting, 1) {
            usable -= candidates.gates.held();
        }
        let mut rings = [VoiceId::from_index(0); 2];
        for ring in &mut rings {
            let ideal = usable & SELDOM_RESERVED & candidates.free_channels();
            *ring = candidates.choose(if ideal.is_empty() { usable } else { ideal }, priority)?;
            usable.remove(*ring);
        }
        Some(rings)
    }

    /// The voice whose note gives way when `voice` cannot be mixed: a channel that it can move to,
    /// or a software voice, perhaps itself, that is to be cut.
    #[inline(always)]
    pub fn choose_victim(&self, voice: SoftwareVoice, mut candidates: Candidates) -> VoiceId {
        let channels = self.channels.get(voice.index()).copied().unwrap_or(Channels::NONE);
        let among = VoiceSet::on(channels) | (candidates.gates.active() & VoiceSet::SOFTWARE);
        candidates.choose(among, MIXER_PRIORITY).unwrap_or(voice.into())
    }

    #[inline(always)]
    pub fn add_ring(&mut self, id: VoiceId) {
        self.rings.insert(id);
    }

    /// For voices that have been cut or stolen.
    #[inline(always)]
    pub fn stop(&mut self, voices: VoiceSet) {
        if cfg!(feature = "mixer") {
            self.rings -= voices;
        }
    }

    /// For when no software voice sounds any more.
    #[inline(always)]
    pub fn rest(&mut self) {
        self.is_wanted = false;
    }
}

#[inline(always)]
fn has_more_than(voices: VoiceSet, count: u32) -> bool {
    let without_lowest = |bits: u32| bits & bits.wrapping_sub(1);
    (0..count).fold(voices.bits(), |bits, _| without_lowest(bits)) != 0
}
