//! A ROM that lists and plays all that is in an archive.
//!
//! The two programs are the same for every archive. [`programs()`] compiles them from the Septet
//! that this came from, so the driver always knows what the tools write. A [`Playlist`] is then
//! added to the end of the ARM9's; `template/jukebox/payload.rs` reads it.

use super::origin::Origin;
use super::{programs, template};
use crate::base::binary::Put;
use crate::base::problem::{Problem, Result};
use crate::base::write_files;
use crate::rom::Rom;
use crate::sdat::catalogue::{Catalogue, effect_numbers};
use septet::format::archive::Kind;
use septet::format::sequence;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

const TAG: &[u8] = b"SEPTJUKE";
/// The header's length, and each track's.
const RECORD_LEN: usize = 32;
const NO_TRACK: u32 = u32::MAX;
const END_OF_PROGRAM_RAM: usize = 0x023A_8000;
/// For the client, and the buffer of a stereo stream.
const WORKING_MEMORY: usize = 64 << 10;

/// The jukebox with nothing in it. It is compiled the first time, which needs Rust and takes about
/// a minute, and then kept in `SEPTET_CACHE`, or the system's folder for caches.
///
/// # Errors
/// If Rust cannot build for the DS, or cannot get Septet from `origin`.
pub fn programs(origin: &Origin) -> Result<Rom> {
    let mut sources = template::jukebox(origin);
    sources.push(("Cargo.lock".into(), template::LOCK_FILE.into()));
    let mut hasher = DefaultHasher::new();
    sources.hash(&mut hasher);
    let workspace = cache_folder()?.join(format!("jukebox-{:016x}", hasher.finish()));
    for (path, _) in &mut sources {
        *path = workspace.join(&path);
    }
    // Writing them again would make Cargo compile them again.
    sources.retain(|(path, _)| !path.exists());
    write_files(&sources)?;
    Ok(programs::build(&workspace, "jukebox")?.rom)
}

fn cache_folder() -> Result<PathBuf> {
    let under = |variable, inner| {
        let folder = std::env::var_os(variable).filter(|folder| !folder.is_empty())?;
        std::path::absolute(Path::new(&folder).join(inner)).ok()
    };
    let in_home = if cfg!(target_os = "macos") { "Library/Caches/septet" } else { ".cache/septet" };
    let choices = [
        under("SEPTET_CACHE", ""),
        under("LOCALAPPDATA", "septet"),
        under("XDG_CACHE_HOME", "septet"),
        under("HOME", in_home),
    ];
    choices.into_iter().flatten().next().ok_or_else(|| {
        Problem::new("there is no folder to build the jukebox in").help("name one in SEPTET_CACHE")
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum TrackKind {
    Sequence,
    Effect,
    Stream,
}

struct Track {
    kind: TrackKind,
    number: u16,
    /// For an effect, its place in its sequence archive.
    entry: u16,
    name: String,
}

/// An archive's songs, effects and streams, in that order.
pub struct Playlist<'a> {
    archive: &'a [u8],
    tracks: Vec<Track>,
    first: Option<usize>,
}

impl<'a> Playlist<'a> {
    /// `first` is the name of what plays at once, or the number of a sequence.
    ///
    /// # Errors
    /// If the archive is damaged, holds nothing that plays, or lacks `first`.
    pub fn new(archive: &'a [u8], first: Option<&str>) -> Result<Self> {
        let tracks = tracks(&Catalogue::new(archive)?);
        if tracks.is_empty() {
            return Err("holds no song, effect or stream".into());
        }
        let first = first.map(|wanted| find(&tracks, wanted)).transpose()?;
        Ok(Self { archive, tracks, first })
    }

    /// Whether the archive can be part of the jukebox's program. If not it goes in the ROM's file
    /// system, and each track must fit in RAM by itself.
    pub fn fits_in(&self, jukebox: &Rom) -> bool {
        let end = jukebox.arm9.address as usize + jukebox.arm9.image.len();
        let added = RECORD_LEN * self.tracks.len() + self.archive.len();
        end + added + WORKING_MEMORY <= END_OF_PROGRAM_RAM
    }

    /// Adds itself to the jukebox's [`programs()`].
    ///
    /// # Errors
    /// If those are not the jukebox's.
    pub fn add_to(&self, mut jukebox: Rom) -> Result<Rom> {
        let embedded = if self.fits_in(&jukebox) { self.archive } else { &[] };
        if embedded.is_empty() {
            jukebox.files.insert("sound.sdat".into(), self.archive.into());
        }
        let image = &mut jukebox.arm9.image;
        let header = image.len().saturating_sub(RECORD_LEN);
        if !image[header..].starts_with(TAG) {
            return Err("the jukebox has no place for an archive".into());
        }
        image.truncate(header + TAG.len());
        image.u32(self.tracks.len() as u32);
        image.u32(self.first.map_or(NO_TRACK, |first| first as u32));
        image.u32(embedded.len() as u32).pad_to(RECORD_LEN);
        for Track { kind, number, entry, name } in &self.tracks {
            let end = image.len() + RECORD_LEN;
            image.u16(*kind as u16).u16(*number).u16(*entry).bytes(name.as_bytes());
            image.resize(end, b' ');
        }
        image.bytes(embedded).pad_to(4);
        jukebox.title = "Septet jukebox".into();
        Ok(jukebox)
    }
}

fn tracks(catalogue: &Catalogue) -> Vec<Track> {
    let numbers = |kind| catalogue.directory().numbers(kind);
    let whole = |kind, listed_as, number| Track {
        kind,
        number,
        entry: 0,
        name: catalogue.name(listed_as, number).unwrap_or_default(),
    };
    let mut tracks = Vec::new();
    tracks.extend(
        numbers(Kind::Sequence).map(|number| whole(TrackKind::Sequence, Kind::Sequence, number)),
    );
    for number in numbers(Kind::SequenceArchive) {
        // A damaged one has no entries to list, and the rest can still be heard.
        let ssar = catalogue.file(Kind::SequenceArchive, number).unwrap_or_default();
        for entry in effect_numbers(ssar).filter(|&entry| sequence::entry(ssar, entry).is_some()) {
            let name = catalogue.entry_name(number, entry).unwrap_or(format!("effect {entry}"));
            tracks.push(Track { kind: TrackKind::Effect, number, entry, name });
        }
    }
    tracks
        .extend(numbers(Kind::Stream).map(|number| whole(TrackKind::Stream, Kind::Stream, number)));
    tracks
}

fn find(tracks: &[Track], wanted: &str) -> Result<usize> {
    let is_wanted = |track: &Track| {
        track.name == wanted
            || (track.kind == TrackKind::Sequence && wanted.parse() == Ok(track.number))
    };
    tracks.iter().position(is_wanted).ok_or_else(|| {
        let names = tracks.iter().map(|track| track.name.as_str());
        let problem = Problem::new(format!("has no sequence `{wanted}`"));
        problem.suggest(wanted, names, "`septet info` lists what it has")
    })
}
