//! Turns a song down until it does not clip.
//!
//! Instruments from elsewhere were not balanced for this hardware, whose mixer has no headroom.
//! The only way to know is to play the song, so this works on an archive that is already built.

use crate::base::Job;
use crate::base::problem::Result;
use crate::preview::{self, Subject};
use septet::format::archive::{Directory, Kind, Playback};

/// A peak above this share of full scale counts as clipping.
const CLIPPING: f64 = 0.99;
/// What a song is turned down to. Its loop may be a little louder the third time.
const CEILING: f64 = 0.94;
/// In a sequence's record, after the number of its file.
const PLAYBACK_OFFSET: usize = 4;

/// Lowers the volume of a sequence of `sdat` if it needs that, with a note.
pub fn keep_from_clipping(job: &Job, sdat: &mut [u8], sequence: u16) -> Result<()> {
    let mut record = SequenceRecord::find(sdat, sequence).ok_or("the song is lost")?;
    let written = record.playback.volume;
    // Volume has coarse steps at its low end, so one try may not be enough.
    loop {
        let peak = preview::peak(sdat, &Subject::Named(sequence.to_string()))?;
        if peak <= CLIPPING || record.playback.volume <= 1 {
            break;
        }
        record.playback.volume = lowered(record.playback.volume, peak);
        record.store(sdat);
    }
    let volume = record.playback.volume;
    if volume != written {
        job.note(format!("the song's volume is set to {volume}, so that it does not clip"));
    }
    Ok(())
}

fn lowered(volume: u8, peak: f64) -> u8 {
    ((f64::from(volume) * CEILING / peak) as u8).max(1)
}

/// How a sequence plays, and where an SDAT says so.
struct SequenceRecord {
    playback: Playback,
    offset: usize,
}

impl SequenceRecord {
    fn find(sdat: &[u8], number: u16) -> Option<Self> {
        let directory = Directory::of(sdat)?;
        let record = directory.record(Kind::Sequence, number)?;
        let offset = record.as_ptr().addr() - sdat.as_ptr().addr() + PLAYBACK_OFFSET;
        Some(Self { playback: directory.sequence(number)?, offset })
    }

    fn store(&self, sdat: &mut [u8]) {
        let bytes = self.playback.to_bytes();
        sdat[self.offset..][..bytes.len()].copy_from_slice(&bytes);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn volume_falls_in_proportion_but_never_to_silence() {
        assert_eq!(lowered(101, 2.0), 47);
        assert_eq!(lowered(2, 16.0), 1);
    }
}
