//! A model of one of the two units that record the mixer's output into memory.

use septet::Region;

#[derive(Clone, Copy)]
pub struct CaptureUnit {
    buffer: Region,
    /// Bytes written in this lap of the buffer.
    written: u32,
}

impl CaptureUnit {
    /// With an empty buffer, the unit is off.
    pub const fn new(buffer: Region) -> Self {
        Self { buffer, written: 0 }
    }

    /// Writes 16-bit samples round and round its buffer. `ram` starts where main RAM does.
    pub fn record(&mut self, samples: impl Iterator<Item = i16>, ram: &mut [u8]) {
        if self.buffer.len == 0 {
            return;
        }
        for sample in samples {
            let offset = (self.buffer.start - Region::MAIN_RAM.start + self.written) as usize;
            if let Some(place) = ram.get_mut(offset..offset + 2) {
                place.copy_from_slice(&sample.to_le_bytes());
            }
            self.written = (self.written + 2) % self.buffer.len;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_wraps_within_its_buffer() {
        let mut ram = [0; 8];
        let mut unit = CaptureUnit::new(Region { start: Region::MAIN_RAM.start + 2, len: 4 });
        unit.record([1, 2, 3].into_iter(), &mut ram);
        assert_eq!(ram, [0, 0, 3, 0, 2, 0, 0, 0]);
    }
}
