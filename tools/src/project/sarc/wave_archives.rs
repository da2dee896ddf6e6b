//! `@WAVEARC`, and the `.swls` lists that fix the numbers of waves.

use super::definition::Definition;
use crate::base::Job;
use crate::base::problem::{Place, Result};
use crate::project::draft::{Draft, ListedWave};
use crate::project::ids::{Id, Meaning};
use crate::text::{self, NamedFile, Statement, identifier, read_lines};
use crate::wave::recipe::Recipe;
use crate::wave::record::{CODINGS, coding_name, read_swar};
use septet::format::archive::Kind;
use septet::format::wave::Coding;

/// What an archive holds before its banks add their waves.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Empty,
    List,
    Binary,
}

const STARTS: [(&str, Start); 3] =
    [("AUTO", Start::Empty), ("TEXT", Start::List), ("BIN", Start::Binary)];

pub fn define(Definition { scope, draft, number, line }: Definition) -> Result<()> {
    let start = line.choice(&STARTS, "a file type")?;
    let file = if start != Start::Empty {
        Some(scope.next_file(line)?)
    } else if has_file_field(line) && line.has_field() {
        // Other tools write a list here, which nothing needs.
        Some(scope.file(line)?)
    } else {
        None
    };
    if line.has_field() {
        line.keyword(&["s"], "`s`, to load waves one by one")?;
        draft.entry(Kind::WaveArchive, number).loads_individually = true;
    }
    match (start, file) {
        (Start::List, Some(file)) => read_list(scope.job, draft, number, &file),
        (Start::Binary, Some(file)) => read_binary(scope.job, draft, number, &file),
        _ => {
            draft.set_wave_list(number, Vec::new());
            Ok(())
        }
    }
}

/// After `AUTO` the file's field may be filled, blank, or left out so that `s` comes next.
fn has_file_field(line: &Statement) -> bool {
    line.kind(1) == Some(text::Kind::Text) || line.sees(1, ",")
}

fn read_binary(job: &Job, draft: &mut Draft, number: u16, file: &NamedFile) -> Result<()> {
    let swar = file.read_binary(job, b"SWAR")?;
    let is_added_to = draft.waves().iter().any(|wave| wave.archive == Some(number));
    if !is_added_to {
        draft.entry(Kind::WaveArchive, number).file = Some(swar.into());
        return Ok(());
    }
    let mut waves = Vec::new();
    for record in read_swar(&swar).map_err(|problem| file.blame(problem))? {
        waves.push(ListedWave::Ready(record.map_err(|problem| file.blame(problem))?));
    }
    draft.set_wave_list(number, waves);
    Ok(())
}

/// A `.swls` has one wave a line, in the order of their numbers.
fn read_list(job: &Job, draft: &mut Draft, number: u16, list: &NamedFile) -> Result<()> {
    let in_archive = draft.waves().into_iter().filter(|wave| wave.archive == Some(number));
    let from_banks: Vec<_> = in_archive.map(|wave| wave.recipe.clone()).collect();
    let mut waves = Vec::new();
    for line in read_lines(job, &list.path).map_err(|problem| problem.at(&list.place))? {
        let name = line.text.split(';').next().unwrap_or("").trim().trim_matches('"');
        if name.is_empty() {
            continue;
        }
        let place = Place { line: line.clone(), bytes: 0..line.text.len() as u32 };
        let path = job.locate(place.folder(), name, &place);
        let file_name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        if let Some(archive) = draft.name(Kind::WaveArchive, number) {
            let stem = identifier(file_name.split('.').next().unwrap_or(""));
            draft.add_id(Id {
                name: format!("{archive}_{stem}"),
                meaning: Meaning::Wave { wave_archive: number },
                number: waves.len() as u16,
            });
        }
        // The official tools list the converted form of a bank's wave, which is never written here.
        let recipe = match from_banks.iter().find(|recipe| converts_to(recipe, &file_name)) {
            Some(recipe) if !job.exists(&path) => recipe.clone(),
            _ => {
                Recipe { path, coding: coding_of(&file_name), treatment: Default::default(), place }
            }
        };
        waves.push(ListedWave::ToEncode(recipe));
    }
    draft.set_wave_list(number, waves);
    Ok(())
}

/// Whether `file_name`, in lower case, is what other tools call the result of `recipe`.
fn converts_to(recipe: &Recipe, file_name: &str) -> bool {
    let Some(coding) = recipe.coding else { return false };
    let stem = recipe.path.file_stem().unwrap_or_default().to_string_lossy();
    format!("{stem}.{}.swav", coding_name(coding)).to_lowercase() == file_name
}

/// The coding that a `file_name` in lower case asks for. `None` is for a ready SWAV.
fn coding_of(file_name: &str) -> Option<Coding> {
    if file_name.ends_with(".swav") {
        return None;
    }
    let is_stated = |name: &str| file_name.contains(&format!(".{}.", name.to_lowercase()));
    let stated = CODINGS.iter().find(|(name, _)| is_stated(name));
    Some(stated.map_or(Coding::Pcm16, |&(_, coding)| coding))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_listed_file_is_pcm16_unless_its_name_says_otherwise() {
        assert_eq!(coding_of("click.wav"), Some(Coding::Pcm16));
        assert_eq!(coding_of("click.adpcm.wav"), Some(Coding::Adpcm));
        assert_eq!(coding_of("adpcm.wav"), Some(Coding::Pcm16));
        assert_eq!(coding_of("click.pcm8.swav"), None);
    }
}
