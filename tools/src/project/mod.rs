//! From a `.sarc`, or a song and a bank, to an SDAT and its ids.

mod budget;
mod embed;
mod ids;
mod sarc;
mod song;
mod wave_list;

use crate::bank::Bank;
use crate::bank::pool::Pool;
use crate::base::problem::{Place, Result};
use crate::base::{Failed, Files, Job};
use crate::sdat::{Contents, Entry};
use crate::wave::recipe::{self, Key, Recipe, Waves};
use crate::wave::record::Record;
use ids::Id;
use septet::format::archive::Kind;
use septet::format::bank::WAVE_GROUPS;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

pub use budget::Budget;
pub use embed::embed;
pub use song::{build_program, build_song};

/// A built sound archive.
pub struct Archive {
    /// The SDAT file.
    pub sdat: Vec<u8>,
    ids: Vec<Id>,
}

impl Archive {
    /// The SDAT at `path`, with its ids beside it as `.sadl`, `.h` and `.rs`.
    pub fn files(&self, path: &Path) -> Files {
        let text = |extension, text: String| (path.with_extension(extension), text.into_bytes());
        let lists = [
            text("sadl", ids::defines(&self.ids)),
            text("h", ids::c_header(&self.ids, path)),
            text("rs", self.rust_ids()),
        ];
        lists
            .into_iter()
            .filter(|(list, _)| list != path)
            .chain([(path.into(), self.sdat.clone())])
            .collect()
    }

    /// Typed constants for every name.
    pub fn rust_ids(&self) -> String {
        ids::rust(&self.ids)
    }
}

/// Compiles a `.sarc` and all that it names.
pub fn build_archive(job: &Job, path: &Path, budget: Option<Budget>) -> Result<Archive, Failed> {
    sarc::read(job, path)?.finish(job, budget)
}

/// Where a job keeps a list that it has made, such as a `.spdl`, for any text to include.
pub(crate) fn generated_list(path: &Path) -> PathBuf {
    Path::new("(generated)").join(path.file_name().unwrap_or_default().to_ascii_lowercase())
}

fn provide_list(job: &Job, path: &Path, text: String) {
    job.provide(generated_list(path), text.clone());
    job.provide(path, text);
}

/// A wave whose number in its archive is fixed.
enum Listed {
    Made(Recipe),
    Ready(Record),
}

/// An archive whose waves are still to be encoded.
#[derive(Default)]
struct Project {
    contents: Contents,
    banks: BTreeMap<u16, (Bank, [Option<u16>; WAVE_GROUPS])>,
    /// The wave archives that are put together here.
    wave_lists: BTreeMap<u16, Vec<Listed>>,
    /// Ids beyond those of entries and programs.
    more_ids: Vec<Id>,
}

impl Project {
    /// Every wave with the archive that it goes to.
    fn placed_waves(&self) -> Vec<(&Recipe, Option<u16>)> {
        let listed = self.wave_lists.iter().flat_map(|(&number, list)| {
            list.iter().filter_map(move |wave| {
                if let Listed::Made(recipe) = wave { Some((recipe, Some(number))) } else { None }
            })
        });
        let named = self.banks.values().flat_map(|(bank, archives)| {
            bank.waves().map(|(recipe, group)| (recipe, archives[group]))
        });
        listed.chain(named).collect()
    }

    fn finish(&self, job: &Job, budget: Option<Budget>) -> Result<Archive, Failed> {
        let recipes = recipe::distinct(self.placed_waves().into_iter().map(|(recipe, _)| recipe));
        let waves = recipe::make_all(job, &recipes, &HashMap::new());
        job.check()?;
        let sdat = match budget {
            Some(budget) => budget.fit(job, self, &recipes, waves)?,
            None => job.attempt(self.link(&waves))?,
        };
        Ok(Archive { sdat, ids: ids::collect(self) })
    }

    fn link(&self, waves: &Waves) -> Result<Vec<u8>> {
        let (mut contents, mut pools) = (self.contents.clone(), BTreeMap::<u16, Pool>::new());
        let mut fixed = HashMap::<(u16, Key), u16>::new();
        for (&number, list) in &self.wave_lists {
            let pool = pools.entry(number).or_default();
            for wave in list {
                match wave {
                    Listed::Made(recipe) => {
                        let place = pool.append(&waves[&recipe.key()].record)?;
                        fixed.entry((number, recipe.key())).or_insert(place);
                    }
                    Listed::Ready(record) => _ = pool.append(record)?,
                }
            }
        }
        for (&number, (bank, archives)) in &self.banks {
            let file = bank.encode(waves, &mut |group, key| {
                let archive = archives[group].ok_or("a wave group has no archive")?;
                fixed
                    .get(&(archive, key.clone()))
                    .copied()
                    .map_or_else(|| pools.entry(archive).or_default().add(&waves[key]), Ok)
            })?;
            contents.entry(Kind::Bank, number).file = Some(file.into());
        }
        for (number, pool) in pools {
            contents.entry(Kind::WaveArchive, number).file = Some(pool.to_swar().into());
        }
        contents.to_sdat()
    }

    fn add_bank(
        &mut self,
        job: &Job,
        number: u16,
        bank: Bank,
        archives: [Option<u16>; WAVE_GROUPS],
        place: Option<&Place>,
    ) {
        if let Some(((recipe, group), place)) =
            bank.waves().find(|&(_, group)| archives[group].is_none()).zip(place)
        {
            let problem = place.error(format!(
                "wave group {group}, which {} uses, has no wave archive",
                recipe.place
            ));
            job.report(
                problem.help(format!("name one as archive number {} of this line", group + 1)),
            );
        }
        self.contents.entry(Kind::Bank, number).record = Entry::bank_record(archives);
        self.banks.insert(number, (bank, archives));
    }
}
