//! The ring buffers that a stream's channels play round and round.

use crate::arm9::platform::Platform;
use crate::arm9::shared::Shared;

/// One ring of PCM16 for each channel of the stream, back to back.
pub struct Rings<'a> {
    left: &'a mut [i16],
    /// Empty in a mono stream.
    right: &'a mut [i16],
}

/// The same frames of each ring.
pub struct Span<'a> {
    pub left: &'a mut [i16],
    /// Empty in a mono stream.
    pub right: &'a mut [i16],
}

impl<'a> Rings<'a> {
    /// `frames` is a power of two, so that counts of frames may wrap.
    pub fn new(bytes: &'a mut [u8], frames: u32) -> Self {
        let samples: &mut [i16] = bytemuck::try_cast_slice_mut(bytes).unwrap_or_default();
        let (left, right) = samples.split_at_mut_checked(frames as usize).unwrap_or_default();
        Self { left, right }
    }

    fn index(&self, frame: u32) -> usize {
        frame as usize & self.left.len().wrapping_sub(1)
    }

    /// Up to `frames` frames from frame `first`. It stops at the rings' end.
    pub fn span(&mut self, first: u32, frames: usize) -> Span<'_> {
        let start = self.index(first);
        let end = (start + frames).min(self.left.len());
        Span {
            left: self.left.get_mut(start..end).unwrap_or_default(),
            right: self.right.get_mut(start..end).unwrap_or_default(),
        }
    }

    /// Brings frame `first` to the front.
    pub fn rotate(&mut self, first: u32) {
        let start = self.index(first);
        for ring in [&mut *self.left, &mut *self.right] {
            if start < ring.len() {
                ring.rotate_left(start);
            }
        }
    }
}

impl Span<'_> {
    pub fn frames(&self) -> usize {
        self.left.len()
    }

    /// Samples in a frame.
    pub fn width(&self) -> usize {
        if self.right.is_empty() { 1 } else { 2 }
    }

    pub fn silence(&mut self) {
        self.left.fill(0);
        self.right.fill(0);
    }

    /// Fills the start of the span from frames that have left before right.
    pub fn deinterleave(&mut self, samples: &[i16]) {
        if self.right.is_empty() {
            let count = samples.len().min(self.left.len());
            self.left[..count].copy_from_slice(&samples[..count]);
            return;
        }
        let pairs = self.left.iter_mut().zip(self.right.iter_mut());
        for ((left, right), frame) in pairs.zip(samples.as_chunks::<2>().0) {
            *left = frame[0];
            *right = frame[1];
        }
    }

    /// Writes the first `frames` frames through to RAM.
    pub fn publish(&self, frames: usize, shared: &Shared<impl Platform>) {
        for side in [&*self.left, &*self.right] {
            if let Some(written) = side.get(..frames) {
                shared.publish(written);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frames_wrap_round_the_rings_and_rotate_to_the_front() {
        let mut samples = [0i16; 8];
        let mut rings = Rings::new(bytemuck::cast_slice_mut(&mut samples), 4);
        let mut span = rings.span(u32::MAX, 3);
        assert_eq!((span.frames(), span.width()), (1, 2));
        span.deinterleave(&[1, -1, 2, -2]);
        rings.span(0, 2).deinterleave(&[2, -2, 3, -3]);
        rings.rotate(u32::MAX);
        assert_eq!(samples, [1, 2, 3, 0, -1, -2, -3, 0]);
    }

    #[test]
    fn a_mono_stream_has_one_ring() {
        let mut samples = [0i16; 4];
        let mut rings = Rings::new(bytemuck::cast_slice_mut(&mut samples), 4);
        let mut span = rings.span(1, 8);
        assert_eq!((span.frames(), span.width()), (3, 1));
        span.deinterleave(&[7, 8]);
        rings.rotate(1);
        assert_eq!(samples, [7, 8, 0, 0]);
    }
}
