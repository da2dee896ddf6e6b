//! Turns a song down until it does not clip.
//!
//! Instruments from elsewhere were not balanced for this hardware, whose mixer has no headroom.
//! The only way to know is to play the song, so this works on an archive that is already built.

use crate::base::Job;
use crate::base::problem::Result;
use crate::preview::{self, Subject};
use rayon::prelude::*;
use septet::VoiceCount;
use septet::format::archive::{Directory, Kind, Playback};

/// A peak above this share of full scale counts as clipping.
const CLIPPING: f64 = 0.99;
/// What a song is turned down to. Its loop may be a little louder the third time.
const CEILING: f64 = 0.94;
/// In a sequence's record, after the number of its file.
const PLAYBACK_OFFSET: usize = 4;

/// A sequence that was turned down.
pub struct Lowered {
    pub sequence: u16,
    pub volume: u8,
}

/// Lowers the volume of each of `sequences` that needs it.
pub fn keep_from_clipping(job: &Job, sdat: &mut [u8], sequences: &[u16]) -> Result<Vec<Lowered>> {
    let levelled = sequences.par_iter().map(|&sequence| level(job, sdat, sequence));
    let records = levelled.collect::<Result<Vec<_>>>()?;
    let mut changes = Vec::new();
    for (&sequence, record) in sequences.iter().zip(records) {
        if let Some(record) = record {
            record.store(sdat);
            changes.push(Lowered { sequence, volume: record.playback.volume });
        }
    }
    Ok(changes)
}

/// The record that a sequence needs, unless its own will do.
fn level(job: &Job, sdat: &[u8], sequence: u16) -> Result<Option<SequenceRecord>> {
    let mut record = SequenceRecord::find(sdat, sequence).ok_or("the song is lost")?;
    let written = record.playback.volume;
    let mut trial = sdat.to_vec();
    // Volume has coarse steps at its low end, so one try may not be enough.
    loop {
        let peak = peak(job, &trial, sequence)?;
        if peak <= CLIPPING || record.playback.volume <= 1 {
            break;
        }
        record.playback.volume = lowered(record.playback.volume, peak);
        record.store(&mut trial);
    }
    Ok((record.playback.volume != written).then_some(record))
}

fn peak(job: &Job, sdat: &[u8], sequence: u16) -> Result<f64> {
    let heard = Heard::of(sdat, sequence).ok_or("the song is lost")?;
    let voices = VoiceCount::new(job.voices());
    let song = Subject::Named(sequence.to_string());
    let play = || Ok(preview::measure(sdat, &song, voices)?.peak.to_le_bytes().into());
    let peak = job.remember(("peak", heard, voices), play)?;
    Ok(f64::from_le_bytes(*peak.first_chunk().ok_or("the song's level is lost")?))
}

/// All of an archive that decides how one sequence sounds.
#[derive(Hash)]
struct Heard<'a> {
    playback: [u8; 8],
    channels: Option<u16>,
    files: Vec<&'a [u8]>,
}

impl<'a> Heard<'a> {
    fn of(sdat: &'a [u8], sequence: u16) -> Option<Self> {
        let directory = Directory::of(sdat)?;
        let playback = directory.sequence(sequence)?;
        let file = |kind, number| directory.file(kind, number)?.of(sdat);
        let mut files = vec![file(Kind::Sequence, sequence)?, file(Kind::Bank, playback.bank)?];
        let wave_archives = directory.wave_archives(playback.bank)?.into_iter().flatten();
        files.extend(wave_archives.filter_map(|archive| file(Kind::WaveArchive, archive)));
        let channels = directory.player(playback.player.into()).map(|player| player.channels.0);
        Some(Self { playback: playback.to_bytes(), channels, files })
    }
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
