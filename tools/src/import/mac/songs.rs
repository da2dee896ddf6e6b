//! Finds a file's songs and reads each with its MIDI data.

use super::bank::Library;
use super::read::packing::unpack;
use super::read::resources::{MIDI_TYPES, Resource, SOUND_TYPES};
use super::read::song::Song;
use crate::base::problem::{Problem, Result};
use crate::import::input::Scope;
use crate::import::sources::{Sources, file_name};
use crate::import::summary::Choice;
use crate::sequence::midi::file;
use crate::text::identifier;

pub struct LoadedSong {
    pub id: i32,
    pub name: String,
    pub settings: Song,
    pub midi: file::Song,
}

/// The label of the sequence that a song becomes.
pub fn sequence_label(id: i32, name: &str) -> String {
    format!("SEQ_{}", identifier(&file_name(id, name)))
}

/// One that cannot be read is left out with a warning, unless that leaves nothing to import.
///
/// `wanted` is one song's label or number, as `septet info` lists them.
pub fn load(
    library: &Library,
    sources: &mut Sources,
    scope: Scope,
    wanted: Option<&str>,
) -> Result<Vec<LoadedSong>> {
    let resources = match (scope, wanted) {
        (Scope::Instruments, _) => Vec::new(),
        (_, Some(wanted)) => vec![find(library, wanted)?],
        (Scope::FirstSong, None) => Vec::from_iter(first(library, sources)),
        (Scope::Everything, None) => song_resources(library),
    };
    let mut songs = Vec::new();
    let mut first_problem = None;
    for resource in resources {
        let id = resource.id;
        let warn = |problem: Problem| {
            sources.job().warn(format!("the MIDI data of SONG {id}: {}", problem.message()));
        };
        match load_one(library, resource, &warn) {
            Ok(song) => songs.push(song),
            Err(problem) => {
                sources.warn(format!("SONG {id} is left out: {}", problem.message()));
                first_problem.get_or_insert(problem);
            }
        }
    }
    let file = library.own_file();
    if !songs.is_empty() || file.has_any(&[b"INST"]) {
        return Ok(songs);
    }
    match first_problem {
        Some(problem) => Err(problem),
        None if scope == Scope::Everything && file.has_any(&SOUND_TYPES) => Ok(songs),
        None => Err("holds no songs and no instruments".into()),
    }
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

fn is_readable(library: &Library, resource: &Resource) -> bool {
    load_one(library, resource, &|_| {}).is_ok()
}

/// The first that can be read, or else the first, so that its fault is told.
fn first<'a>(library: &Library<'a>, sources: &mut Sources) -> Option<&'a Resource> {
    let all = song_resources(library);
    let song = *all.iter().find(|song| is_readable(library, song)).or(all.first())?;
    if all.len() > 1 {
        let choice = Choice {
            made: format!("of its {} songs, the first is used", all.len()),
            way_to_change: "name another as FILE:SONG; `septet info` lists them",
        };
        sources.chose(choice, sequence_label(song.id, &song.name));
    }
    Some(song)
}

/// Only songs that can be read become sequences, so only those have numbers.
fn find<'a>(library: &Library<'a>, wanted: &str) -> Result<&'a Resource> {
    let mut labels = Vec::new();
    for song in song_resources(library).into_iter().filter(|song| is_readable(library, song)) {
        let label = sequence_label(song.id, &song.name);
        if label == wanted || wanted.parse() == Ok(labels.len()) {
            return Ok(song);
        }
        labels.push(label);
    }
    let problem = Problem::new(format!("has no song `{wanted}`"));
    let known = labels.iter().map(String::as_str);
    Err(problem.suggest(wanted, known, "`septet info` lists what it has"))
}

fn load_one(library: &Library, resource: &Resource, warn: &dyn Fn(Problem)) -> Result<LoadedSong> {
    let id = resource.id;
    let settings = match &resource.tag {
        b"SONG" => Song::read(&resource.bytes)?,
        _ => Song::plain(id as i16),
    };
    let data = library.find(&MIDI_TYPES, settings.midi.into()).ok_or("its MIDI data is missing")?;
    let midi = file::Song::read(&unpack(data)?, warn)
        .map_err(|problem| format!("its MIDI data {}", problem.message()))?;
    Ok(LoadedSong { id, name: resource.name.clone(), settings, midi })
}
