//! Makes something that the preview can play of a file that is not an archive.

use super::archive::{Archive, Finish};
use super::budget::Budget;
use super::imported;
use super::one_song::{add_player, build_song, draft_with};
use super::song::{ONE_AT_A_TIME, default_playback};
use crate::base::{Failed, Job, Problem};
use crate::import::{Format, ItemPath};
use crate::preview::Subject;
use crate::sdat::catalogue::effect_numbers;
use septet::format::archive::{Kind, Playback};
use septet::format::sequence;
use std::path::Path;

/// What to give [`render`](crate::preview::render).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Audible {
    /// An SDAT, or a STRM or SWAV as it came.
    pub bytes: Vec<u8>,
    /// What of it to play.
    pub subject: Subject,
}

/// Readies a song as [`build_song`] does, or a STRM, a SWAV or an SSAR that is in no archive.
///
/// `name` picks one of a file's songs, or an SSAR's entry by number; without it, the first plays.
///
/// # Errors
/// As [`build_song`], and if the file has nothing of that name.
pub fn build_audible(
    job: &Job,
    path: &Path,
    name: Option<&str>,
    bank: Option<&Path>,
    budget: Option<Budget>,
) -> Result<Audible, Failed> {
    let bytes = job.attempt(job.read(&ItemPath::parse(job, path).file))?;
    if bytes.starts_with(b"STRM") || bytes.starts_with(b"SWAV") {
        if name.is_some() || bank.is_some() {
            job.warn(Problem::new("is one sound, so it needs no name and no bank").in_file(path));
        }
        return Ok(Audible { bytes, subject: "0".into() });
    }
    if bytes.starts_with(b"SSAR") {
        return build_effects(job, path, bytes, name, bank, budget);
    }
    let name = name.unwrap_or("SONG");
    if name != "SONG" && imported::format_of(job, path)? == Some(Format::Mac) {
        let archive = build_song(job, &ItemPath::join(path, name), bank, budget)?;
        return Ok(Audible { bytes: archive.sdat, subject: "SONG".into() });
    }
    Ok(Audible { bytes: build_song(job, path, bank, budget)?.sdat, subject: name.into() })
}

fn build_effects(
    job: &Job,
    path: &Path,
    mut ssar: Vec<u8>,
    name: Option<&str>,
    bank: Option<&Path>,
    budget: Option<Budget>,
) -> Result<Audible, Failed> {
    let refuse = |problem: Problem| job.attempt(Err(problem.in_file(path)));
    let Some(bank) = bank else {
        let problem = Problem::new("holds effects with no instruments of their own");
        return refuse(problem.help("name a bank with --bank"));
    };
    let mut entries =
        effect_numbers(&ssar).filter(|&entry| sequence::entry(&ssar, entry).is_some());
    let Some(entry) = entries.find(|entry| name.is_none_or(|name| name.parse() == Ok(*entry)))
    else {
        let problem = Problem::new(format!("has no entry `{}`", name.unwrap_or("0")));
        return refuse(
            problem.help("outside an archive they have only numbers; see `septet info`"),
        );
    };
    move_to_first_bank_and_player(&mut ssar, entry);
    let mut draft = match imported::ready_bank(job, bank)? {
        Some(draft) => draft,
        None => draft_with(imported::read_bank(job, bank)?),
    };
    add_player(&mut draft, ONE_AT_A_TIME);
    draft.declare(Kind::SequenceArchive, 0, Some("EFFECTS".into()));
    draft.entry(Kind::SequenceArchive, 0).file = Some(ssar.into());
    let archive = Archive::compile(job, &draft, &Finish::within(budget))?;
    Ok(Audible { bytes: archive.sdat, subject: Subject::Named(format!("0:{entry}")) })
}

/// An entry names its bank and its player by their numbers in an archive that is not here.
fn move_to_first_bank_and_player(ssar: &mut [u8], entry: u16) {
    const FIRST_PLAYBACK: usize = 0x24;
    const ENTRY_BYTES: usize = 12;
    let Some(found) = sequence::entry(ssar, entry) else { return };
    let playback = Playback { volume: found.playback.volume, ..default_playback(0) }.to_bytes();
    let offset = FIRST_PLAYBACK + ENTRY_BYTES * usize::from(entry);
    if let Some(stored) = ssar.get_mut(offset..offset + playback.len()) {
        stored.copy_from_slice(&playback);
    }
}
