//! The streams that play at once, and the channels that they take.

use super::stream::{Route, Stream};
use crate::arm9::error::Error;
use crate::arm9::heap::Heap;
use crate::engine::STREAMS;
use crate::protocol::Handle;
use crate::{Channel, Channels};
use heapless::Vec;

/// The channels that feeds take, in order: first those that nothing else needs in particular.
const FEED_CHANNELS: [u8; 16] = [7, 6, 5, 4, 2, 0, 3, 1, 13, 12, 11, 10, 9, 8, 15, 14];

/// Channels for a feed, from those that are not `taken`.
pub fn feed_route(is_stereo: bool, taken: Channels) -> Result<Route, Error> {
    let is_free = |number: &u8| taken.0 >> number & 1 == 0;
    let mut free = FEED_CHANNELS.into_iter().filter(is_free).map(usize::from).map(Channel::new);
    let right = free.next().ok_or(Error::ChannelsBusy)?;
    let left = if is_stereo { free.next().ok_or(Error::ChannelsBusy)? } else { right };
    Ok(Route { left, right })
}

/// No two share a place or a channel.
pub struct Streams(Vec<Stream, STREAMS>);

impl Streams {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Stream> {
        self.0.iter_mut()
    }

    /// Every channel that a stream has.
    pub fn channels(&self) -> Channels {
        Channels(self.0.iter().fold(0, |all, stream| all | stream.channels().0))
    }

    /// The streams that would have to end for another to have `channels`.
    pub fn rivals(&self, channels: Channels) -> Vec<Handle, STREAMS> {
        let mut rivals = Vec::new();
        for stream in self.0.iter().filter(|stream| stream.channels().0 & channels.0 != 0) {
            // There is room for every stream.
            _ = rivals.push(stream.handle());
        }
        rivals
    }

    /// A place that is free once `leaving` have ended.
    pub fn free_place(&self, leaving: &[Handle]) -> Option<usize> {
        let staying = || self.0.iter().filter(|stream| !leaving.contains(&stream.handle()));
        (0..STREAMS).find(|&place| staying().all(|stream| stream.place() != place))
    }

    /// Adds a stream whose place and channels are free.
    pub fn insert(&mut self, stream: Stream) {
        // A free place means that there is room.
        _ = self.0.push(stream);
    }

    /// Forgets the stream that has this handle, if any, and gives its rings up.
    pub fn remove(&mut self, handle: Handle, heap: &mut Heap) {
        if let Some(index) = self.0.iter().position(|stream| stream.handle() == handle) {
            heap.discard(self.0.swap_remove(index).into_rings());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn feeds_leave_the_special_channels_for_last() {
        let channels =
            |is_stereo, taken| feed_route(is_stereo, Channels(taken)).map(Route::channels);
        assert_eq!(channels(true, 0), Ok(Channels(0b1100_0000)));
        assert_eq!(channels(false, 0b1111_0000), Ok(Channels(0b0100)));
        assert_eq!(channels(false, !Channels::NOISE.0), Ok(Channels(0x8000)));
        assert_eq!(channels(true, 0xFFFE), Err(Error::ChannelsBusy));
    }
}
