//! Tells the kinds of file apart by their contents, never by their names.

use super::{mac, nitro, soundfont, tracker};
use crate::sequence::midi::file::is_midi;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// SoundMusicSys or Beatnik.
    Mac,
    /// SF2, SF3 or DLS; or SFZ, which is refused.
    SoundFont,
    /// An SDAT or one of its files.
    Nitro,
    Midi,
    /// MOD, S3M, XM or IT.
    Module,
}

pub fn format_of(bytes: &[u8]) -> Option<Format> {
    if nitro::recognises(bytes) {
        Some(Format::Nitro)
    } else if is_midi(bytes) {
        Some(Format::Midi)
    } else if soundfont::recognises(bytes) {
        Some(Format::SoundFont)
    } else if tracker::recognises(bytes) {
        Some(Format::Module)
    } else if mac::recognises(bytes) {
        // Last, because a bare resource fork has no signature and is only guessed at.
        Some(Format::Mac)
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_riff_file_is_known_by_its_form() {
        assert_eq!(format_of(b"RIFF\0\0\0\0sfbk"), Some(Format::SoundFont));
        assert_eq!(format_of(b"RIFF\0\0\0\0RMID"), Some(Format::Midi));
        assert_eq!(format_of(b"RIFF\0\0\0\0WAVE"), None);
        assert_eq!(format_of(b""), None);
    }
}
