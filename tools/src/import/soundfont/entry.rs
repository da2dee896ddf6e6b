//! The ways into the importer, which differ in how much of a font they keep.

use super::bank;
use super::font::Font;
use super::programs::Programs;
use super::read::read;
use crate::base::problem::Result;
use crate::import::input::Input;
use crate::import::sources::{ARCHIVE, Sources};
use crate::sequence::midi::file::{OwnBank, is_midi, without_wrapper};
use crate::sequence::midi::{Played, Reach, survey};

/// All of a font, with a `sound.sarc`, and with `song` as it is.
///
/// Here and below, `font` may be an RMID file that has a bank of its own.
pub fn import(sources: &mut Sources, font: Input, song: Option<Input>) -> Result<()> {
    let presets = open(font, song)?;
    let programs = Programs::of(&presets);
    bank::write(sources, &presets, &programs, None)
        .map_err(|problem| problem.in_file(font.path))?;
    if let Some(song) = song {
        // A song that cannot be read is still taken along, for the build to explain.
        for omission in
            survey(song.bytes, &programs.midi_map()).map_or(Vec::new(), |found| found.omissions)
        {
            sources.approximate(omission, "song.mid");
        }
        sources.add("song.mid", without_wrapper(song.bytes))?;
    }
    sources.add(ARCHIVE, archive_text(song.is_some()))
}

/// A bank of what `songs` play. It is all of the font if there are none, or one is not MIDI.
pub fn import_for_songs(sources: &mut Sources, font: Input, songs: &[Input]) -> Result<()> {
    let only_song = if let [song] = songs { Some(*song) } else { None };
    let presets = open(font, only_song)?;
    let programs = Programs::of(&presets);
    let map = programs.midi_map();
    let mut played = (!songs.is_empty()).then(Played::default);
    for song in songs {
        if !is_midi(song.bytes) {
            played = None;
            continue;
        }
        // One that cannot be read plays nothing, and its conversion says why.
        let Ok(found) = survey(song.bytes, &map) else { continue };
        if !found.omissions.is_empty() {
            let name = song.path.file_name().unwrap_or_default().to_string_lossy();
            sources.approximate("some messages are not played, as each song's own note says", name);
        }
        played = played.zip(found.played).map(|(all, own)| all.united(own));
    }
    bank::write(sources, &presets, &programs, played.as_ref())
}

/// A bank of the program with `name` as its label or number. It is all of the font if none has.
pub fn import_for_program(sources: &mut Sources, font: Input, name: &str) -> Result<()> {
    let presets = open(font, None)?;
    let programs = Programs::of(&presets);
    let touches = (0..=127).flat_map(|key| (0..=127).map(move |velocity| (key, velocity)));
    let every_note = touches.map(|touch| (touch, Reach::ENDLESS)).collect();
    let played = programs.find(name).map(|number| Played([(number, every_note)].into()));
    bank::write(sources, &presets, &programs, played.as_ref())
}

/// The font. If the song has a bank of its own, that goes first.
fn open<'a>(font: Input<'a>, song: Option<Input<'a>>) -> Result<Font<'a>> {
    let read_any = |input: Input<'a>| {
        let own = OwnBank::of(input.bytes);
        let bytes = own.as_ref().map_or(input.bytes, |own| own.bytes);
        let mut presets = read(bytes).map_err(|problem| problem.in_file(input.path))?;
        presets.shift_banks(own.map_or(0, |own| own.bank_offset));
        Result::Ok(presets)
    };
    match song.filter(|song| song.path != font.path && OwnBank::of(song.bytes).is_some()) {
        Some(song) => {
            let mut presets = read_any(song)?;
            presets.fill_from(read_any(font)?);
            Ok(presets)
        }
        None => read_any(font),
    }
}

/// With no song, its line is a comment that shows how to add one.
fn archive_text(has_song: bool) -> String {
    let comment_sign = if has_song { "" } else { "; " };
    format!(
        "@WAVEARC\nWAVES : AUTO\n\n\
         @BANK\nBANK : TEXT, \"bank.bnk\", WAVES\n\n\
         @PLAYER\nPLAYER : 1\n\n\
         @SEQ\n{comment_sign}SONG : SMF, \"song.mid\", BANK, 64, 64, 64, PLAYER\n"
    )
}
