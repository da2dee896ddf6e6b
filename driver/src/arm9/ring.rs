//! The ring buffers that a stream's channels play round and round.

use super::Platform;

/// One ring of PCM16 for each channel of the stream, back to back.
pub struct Rings<'a> {
    samples: &'a mut [i16],
    frames: usize,
}

impl<'a> Rings<'a> {
    /// `frames` is a power of two, so that counts of frames may wrap.
    pub fn new(bytes: &'a mut [u8], frames: u32) -> Self {
        Self {
            samples: bytemuck::try_cast_slice_mut(bytes).unwrap_or(&mut []),
            frames: frames.max(1) as usize,
        }
    }

    /// Stores interleaved frames at frame `at`. They must not run past the rings' end.
    pub fn write(&mut self, at: u32, interleaved: &[i16], platform: &impl Platform) {
        let width = (self.samples.len() / self.frames).max(1);
        for (channel, ring) in self.samples.chunks_exact_mut(self.frames).enumerate() {
            let Some(room) = ring.get_mut(at as usize & (self.frames - 1)..) else { continue };
            room.iter_mut()
                .zip(interleaved.iter().skip(channel).step_by(width))
                .for_each(|(to, from)| *to = *from);
            platform.clean(room.as_ptr().cast(), 2 * (interleaved.len() / width).min(room.len()));
        }
    }

    /// Brings frame `at` to the front, since a channel can only start from there.
    pub fn rotate(&mut self, at: u32, platform: &impl Platform) {
        for ring in self.samples.chunks_exact_mut(self.frames) {
            if let Some((played, unplayed)) =
                ring.split_at_mut_checked(at as usize & (self.frames - 1))
            {
                played.reverse();
                unplayed.reverse();
                ring.reverse();
            }
        }
        platform.clean(self.samples.as_ptr().cast(), size_of_val(self.samples));
    }
}
