//! What a file is for.
//!
//! Contents decide, since files are often misnamed. A file that is not recognised but has the name
//! of a sound still gets that role, so that reading it gives an error and it is not lost in silence.

use crate::base::Job;
use crate::import::{self, Format, Scope};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// WAV, AIFF, FLAC, Ogg or MP3.
    Sound,
    ReadyWave,
    ReadyStream,
    MidiSong,
    TextSong,
    ReadySong,
    /// A module, or an RMID with its own bank.
    WholeSong,
    /// An RMF or its like, which may take the instruments that it lacks from a `MacBank`.
    MacSong,
    /// A `.mus`.
    TextEffects,
    TextBank,
    Font,
    MacBank,
}

const EXTENSIONS: [(Role, &str); 12] = [
    (Role::Sound, "wav wave aif aiff aifc flac ogg oga mp3 mp2 opus m4a aac wma au caf"),
    (Role::ReadyWave, "swav"),
    (Role::ReadyStream, "strm"),
    (Role::MidiSong, "mid midi rmi kar smf"),
    (Role::TextSong, "smft"),
    (Role::ReadySong, "sseq"),
    (Role::WholeSong, "mod s3m xm it mptm"),
    (Role::MacSong, "rmf"),
    (Role::TextEffects, "mus"),
    (Role::TextBank, "bnk"),
    (Role::Font, "sf2 sf3 dls sfz"),
    (Role::MacBank, "hsb"),
];

impl Role {
    /// `None` is a stray. `bytes` are empty if the file cannot be read.
    pub fn of(path: &Path, bytes: &[u8]) -> Option<Self> {
        let named = Self::by_name(path);
        match import::format_of(bytes) {
            Some(Format::Midi) if import::has_own_bank(bytes) => Some(Self::WholeSong),
            Some(Format::Midi) => Some(Self::MidiSong),
            Some(Format::SoundFont) => Some(Self::Font),
            Some(Format::Nitro) => Self::of_nitro(bytes),
            // A bank may hold songs as well, and is a bank all the same.
            Some(Format::Mac) if matches!(named, Some(Self::MacBank | Self::MacSong)) => named,
            Some(Format::Mac) if holds_song(path) => Some(Self::MacSong),
            Some(Format::Mac) => Some(Self::MacBank),
            Some(Format::Module) => Some(Self::WholeSong),
            None if is_sound(bytes) => Some(Self::Sound),
            None => named,
        }
    }

    fn by_name(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let is_listed =
            |list: &str| list.split(' ').any(|known| extension.eq_ignore_ascii_case(known));
        EXTENSIONS.iter().find(|(_, list)| is_listed(list)).map(|&(role, _)| role)
    }

    /// Archives, and the binaries of a bank, are what building leaves behind.
    fn of_nitro(bytes: &[u8]) -> Option<Self> {
        match bytes.first_chunk()? {
            b"SSEQ" => Some(Self::ReadySong),
            b"SWAV" => Some(Self::ReadyWave),
            b"STRM" => Some(Self::ReadyStream),
            _ => None,
        }
    }

    pub fn is_bank(self) -> bool {
        matches!(self, Self::TextBank | Self::Font | Self::MacBank)
    }
}

/// Only importing a resource fork can tell. One that fails counts as a song, so that it is reported.
fn holds_song(path: &Path) -> bool {
    let is_song = |(_, bytes): &(_, Vec<u8>)| import::format_of(bytes) == Some(Format::Midi);
    let sources = import::import_within(&Job::new(), path, None, Scope::FirstSong);
    sources.map_or(true, |sources| sources.iter().any(is_song))
}

/// By the signatures that cannot be mistaken. A bare MP3 has none, and is known by its name.
fn is_sound(bytes: &[u8]) -> bool {
    let form = bytes.get(8..12).unwrap_or_default();
    match bytes.first_chunk() {
        Some(b"RIFF" | b"RF64" | b"RIFX") => form == b"WAVE",
        Some(b"FORM") => form == b"AIFF" || form == b"AIFC",
        Some(b"fLaC" | b"OggS" | [b'I', b'D', b'3', 2..=4]) => true,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn contents_count_before_the_name() {
        assert_eq!(Role::of("jump.mid".as_ref(), b"RIFF\0\0\0\0WAVE"), Some(Role::Sound));
        assert_eq!(Role::of("font".as_ref(), b"RIFF\0\0\0\0sfbk"), Some(Role::Font));
    }

    #[test]
    fn a_damaged_sound_keeps_its_role_and_a_stray_has_none() {
        assert_eq!(Role::of("jump.WAV".as_ref(), b"oops"), Some(Role::Sound));
        assert_eq!(Role::of("credits.txt".as_ref(), b"Music by us"), None);
        assert_eq!(Role::of("cover.webp".as_ref(), b"RIFF\0\0\0\0WEBP"), None);
    }
}
