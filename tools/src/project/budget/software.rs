//! Finds the waves that software voices will play, for a game with more than 16 voices.
//!
//! The mixer cannot play ADPCM, but most songs never need it. So each song is played as if every
//! wave were PCM. The notes that got a channel then get one whatever their coding is.

use crate::base::Job;
use crate::base::problem::Result;
use crate::preview::{self, Ending, Subject};
use crate::project::draft::Draft;
use crate::wave::recipe::Key;
use rayon::prelude::*;
use septet::VoiceCount;
use std::collections::{BTreeSet, HashSet};

/// `sdat` is `draft`, linked with no ADPCM in its banks.
pub fn waves_for_software_voices(job: &Job, draft: &Draft, sdat: &[u8]) -> Result<HashSet<Key>> {
    let voices = VoiceCount::new(job.voices());
    let songs: Vec<_> = draft.songs_with_banks().collect();
    let waves_of_song = |&(song, bank)| {
        let mut keys = Vec::new();
        for (program, key) in notes_in_software(sdat, song, voices)? {
            let waves = draft.bank(bank).into_iter().flat_map(|bank| bank.waves_at(program, key));
            keys.extend(waves.map(|recipe| recipe.key()));
        }
        Ok(keys)
    };
    let keys = songs.par_iter().map(waves_of_song).collect::<Result<Vec<_>>>()?;
    Ok(keys.into_iter().flatten().collect())
}

/// Their programs and keys. A song that loses no note with 16 voices needs none.
fn notes_in_software(sdat: &[u8], song: u16, voices: VoiceCount) -> Result<BTreeSet<(u16, u8)>> {
    let song = Subject::Named(song.to_string());
    let with_16 = preview::measure(sdat, &song, VoiceCount::HARDWARE)?;
    if with_16.notes.iter().all(|note| note.ending == Ending::Natural) {
        return Ok(BTreeSet::new());
    }
    let with_all = preview::measure(sdat, &song, voices)?;
    let origins = with_all.mixed_notes().iter().map(|mixed| with_all.notes[mixed.note].origin);
    Ok(origins.map(|origin| (origin.program.0, origin.key.get())).collect())
}
