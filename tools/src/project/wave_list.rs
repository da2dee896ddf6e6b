//! Reads a `.swls`: one wave a line, in the order of their numbers.

use super::ids::{Id, Type};
use super::{Listed, Project};
use crate::base::Job;
use crate::base::problem::{Place, Result};
use crate::text::{identifier, read_lines};
use crate::wave::recipe::Recipe;
use crate::wave::record::{CODINGS, coding_name};
use septet::format::archive::Kind;
use septet::format::wave::Coding;
use std::path::Path;

pub(super) fn read(
    job: &Job,
    path: &Path,
    archive: u16,
    project: &mut Project,
) -> Result<Vec<Listed>> {
    let (mut list, mut ids) = (Vec::new(), Vec::new());
    let in_banks = project.placed_waves();
    for line in read_lines(job, path)? {
        let name = line.text.split(';').next().unwrap_or("").trim().trim_matches('"');
        if name.is_empty() {
            continue;
        }
        let place = Place { line: line.clone(), bytes: 0..line.text.len() as u32 };
        let path = job.locate(place.folder(), name, &place);
        let lower = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let stated = CODINGS
            .iter()
            .find(|(name, _)| lower.contains(&format!(".{}.", name.to_lowercase())))
            .map(|it| it.1);
        // The official tools list the converted form of a bank's wave, which is never written here.
        let is_its_source = |recipe: &Recipe| {
            let stem = recipe.path.file_stem().unwrap_or_default().to_string_lossy();
            recipe.coding.is_some_and(|coding| {
                format!("{stem}.{}.swav", coding_name(coding)).to_lowercase() == lower
            })
        };
        let source = (!job.exists(&path)).then(|| {
            in_banks.iter().find(|(recipe, its)| *its == Some(archive) && is_its_source(recipe))
        });
        let coding = (!lower.ends_with(".swav")).then(|| stated.unwrap_or(Coding::Pcm16));
        if let Some(owner) = &project.contents.of(Kind::WaveArchive)[&archive].name {
            let stem = identifier(lower.split('.').next().unwrap_or(""));
            ids.push(Id::new(format!("{owner}_{stem}"), Type::Wave(archive), list.len() as u16));
        }
        list.push(Listed::Made(
            source
                .flatten()
                .map_or(Recipe { path, coding, treatment: Default::default(), place }, |it| {
                    it.0.clone()
                }),
        ));
    }
    project.more_ids.extend(ids);
    Ok(list)
}
