//! The archives that the benchmark plays.

use crate::{install, path};
use anyhow::{Context, Result};
use septet::Key;
use septet::format::archive::{Directory, Kind, Layout, Names};
use septet::format::bank::{Bank, Entry, Tone, kind};
use septet::format::table;
use septet_tools::{Job, build_song};
use std::path::{Path, PathBuf};

/// HELD, VIBRATO, SONG and STORM, on one bank.
pub fn archive() -> Result<Vec<u8>> {
    Ok(std::fs::read(path("driver/tests/data/workloads.sdat"))?)
}

pub fn sequence_number(archive: &[u8], name: &str) -> Result<u16> {
    let directory = Directory::of(archive).context("the archive is damaged")?;
    let is_named =
        |&number: &u16| Names::of(archive).name(Kind::Sequence, number) == Some(name.as_bytes());
    directory.numbers(Kind::Sequence).find(is_named).with_context(|| format!("{name} is missing"))
}

/// What the keys of a drum set play.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Drums {
    /// The tones that the program had, so the notes sound the same.
    SameTones,
    /// Those, but panned by key. No two keys share a tone, as in a real kit.
    AllDifferent,
}

/// The archive with every program of its first bank made into a drum set, so that each change of
/// key needs a look-up.
pub fn through_drum_sets(archive: &[u8], drums: Drums) -> Result<Vec<u8>> {
    with_bank_changed(archive, |bank| as_drum_sets(bank, drums))
}

/// The archive with another file for its first bank.
pub fn with_bank_changed(archive: &[u8], change: impl FnOnce(Bank) -> Vec<u8>) -> Result<Vec<u8>> {
    let damaged = "the archive is damaged";
    let directory = Directory::of(archive).context(damaged)?;
    let extent = directory.file(Kind::Bank, 0).context(damaged)?;
    let bank = change(Bank(extent.of(archive).context(damaged)?));

    // The new bank goes at the end, and its entry in the FAT block is pointed there.
    let file_number = directory.file_number(Kind::Bank, 0).context(damaged)?;
    let entry = Layout::parse(archive).context(damaged)?.files.offset + 12 + 16 * file_number;
    let mut changed = archive.to_vec();
    changed.resize(archive.len().next_multiple_of(32), 0);
    let offset = changed.len();
    patch(&mut changed, entry as usize, offset);
    patch(&mut changed, entry as usize + 4, bank.len());
    changed.extend(bank);
    Ok(with_declared_len(changed))
}

pub fn as_drum_sets(bank: Bank, drums: Drums) -> Vec<u8> {
    let silence: Tone = bytemuck::Zeroable::zeroed();
    let mut file = bank.0[..table::ENTRIES_OFFSET + 4 * bank.programs().count()].to_vec();
    for program in bank.programs() {
        let word = file.len() << 8 | usize::from(kind::DRUM_SET);
        patch(&mut file, table::ENTRIES_OFFSET + 4 * usize::from(program.0), word);
        file.extend([Key::MIN.get(), Key::MAX.get()]);
        for key in Key::MIN.get()..=Key::MAX.get() {
            let (kind, &tone) = bank.tone(program, Key::new(key)).unwrap_or((kind::NULL, &silence));
            let pan = if drums == Drums::AllDifferent { key } else { tone.pan };
            file.extend(bytemuck::bytes_of(&Entry {
                kind,
                reserved: 0,
                tone: Tone { pan, ..tone },
            }));
        }
    }
    file.resize(file.len().next_multiple_of(4), 0);
    with_declared_len(file)
}

fn patch(file: &mut [u8], offset: usize, value: usize) {
    file[offset..][..4].copy_from_slice(&(value as u32).to_le_bytes());
}

fn with_declared_len(mut file: Vec<u8>) -> Vec<u8> {
    let len = file.len();
    patch(&mut file, 8, len);
    file
}

/// One of the busiest of the OpenMSX songs.
pub fn busy_song() -> Result<PathBuf> {
    let songs = install::midi_songs()?;
    songs.into_iter().find(|song| song.ends_with("tttheme2.mid")).context("a song is missing")
}

/// An archive of one song, as sequence 0, on a bank or a font.
pub fn song_on(song: &Path, bank: &Path) -> Result<Vec<u8>> {
    let job = Job::new();
    Ok(build_song(&job, song, Some(bank), None).ok().with_context(|| job.messages())?.sdat)
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::support::trace;

    #[test]
    fn drum_sets_play_the_same_notes() {
        let plain = archive().unwrap();
        let drums = through_drum_sets(&plain, Drums::SameTones).unwrap();
        for name in ["SONG", "STORM"] {
            assert!(trace(&drums, name, 400) == trace(&plain, name, 400), "{name} differs");
        }
    }
}
