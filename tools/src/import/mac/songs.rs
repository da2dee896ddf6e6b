//! Finds a file's songs and reads each with its MIDI data.

use super::bank::Library;
use super::read::packing::unpack;
use super::read::resources::{MIDI_TYPES, Resource};
use super::read::song::Song;
use crate::base::problem::{Problem, Result};
use crate::import::input::Scope;
use crate::import::sources::Sources;
use crate::sequence::midi::file;

pub struct LoadedSong {
    pub id: i32,
    pub name: String,
    pub settings: Song,
    pub midi: file::Song,
}

/// One that cannot be read is left out with a warning, unless that leaves nothing to import.
pub fn load(library: &Library, sources: &mut Sources, scope: Scope) -> Result<Vec<LoadedSong>> {
    let wanted = match scope {
        Scope::Everything => usize::MAX,
        Scope::Instruments => 0,
        Scope::FirstSong => 1,
    };
    let mut songs = Vec::new();
    let mut first_problem = None;
    for resource in song_resources(library).into_iter().take(wanted) {
        match load_one(library, sources, resource) {
            Ok(song) => songs.push(song),
            Err(problem) => {
                sources.warn(format!("SONG {} is left out: {}", resource.id, problem.message()));
                first_problem.get_or_insert(problem);
            }
        }
    }
    if songs.is_empty() && !library.own_file().has_any(&[b"INST"]) {
        return Err(first_problem.unwrap_or("holds no songs and no instruments".into()));
    }
    Ok(songs)
}

/// The `SONG`s. In a file that has none, all MIDI data counts as songs.
fn song_resources<'a>(library: &Library<'a>) -> Vec<&'a Resource> {
    let file = library.own_file();
    if file.has_any(&[b"SONG"]) {
        file.of(b"SONG").collect()
    } else {
        MIDI_TYPES.iter().flat_map(|tag| file.of(tag)).collect()
    }
}

fn load_one(library: &Library, sources: &Sources, resource: &Resource) -> Result<LoadedSong> {
    let id = resource.id;
    let settings = match &resource.tag {
        b"SONG" => Song::read(&resource.bytes)?,
        _ => Song::plain(id as i16),
    };
    let data = library.find(&MIDI_TYPES, settings.midi.into()).ok_or("its MIDI data is missing")?;
    let warn = |problem: Problem| {
        sources.job().warn(format!("the MIDI data of SONG {id}: {}", problem.message()));
    };
    let midi = file::Song::read(&unpack(data)?, &warn)
        .map_err(|problem| format!("its MIDI data {}", problem.message()))?;
    Ok(LoadedSong { id, name: resource.name.clone(), settings, midi })
}
