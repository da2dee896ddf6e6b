//! Compiles a bank by itself, with wave archives of its own.

use super::model::{Bank, Generator, Program, Tone};
use super::pool::Pool;
use super::text::parse;
use crate::base::{Failed, Files, Job};
use crate::wave::recipe::{self, Recipe};
use septet::Key;
use septet::format::bank::{Adsr, WAVE_GROUPS};
use std::path::Path;

impl Bank {
    /// A bank with no text, whose program 0 plays a wave as it is at middle C.
    pub fn of_one_wave(recipe: Recipe) -> Self {
        const CENTRE: u8 = 64;
        let tone = Tone {
            generator: Generator::Wave { recipe: Box::new(recipe), group: 0 },
            original_key: Key::MIDDLE_C.get(),
            adsr: Adsr::GATE,
            pan: CENTRE,
        };
        Self { programs: [(0, Program::Single(tone))].into(), ..Self::default() }
    }
}

/// Compiles `X.bnk` into `X.sbnk`, `X.spdl`, `X.swar`, and `X.1.swar` to `X.3.swar` for the other
/// wave groups in use. The names have no folder.
///
/// # Errors
/// If the text or one of its waves has a fault. The job has the messages.
pub fn build_bank(job: &Job, path: &Path) -> Result<Files, Failed> {
    let bank = parse(job, path)?;
    let recipes = recipe::distinct(bank.waves().map(|(recipe, _)| recipe));
    let waves = recipe::make_all(job, &recipes, &Default::default());
    job.check()?;

    let mut pools: [Pool; WAVE_GROUPS] = Default::default();
    let sbnk = bank.encode(&waves, &mut |group, key| pools[group].add(&waves[key]));
    let sbnk = job.attempt(sbnk.map_err(|problem| problem.in_file(path)))?;

    let name = Path::new(path.file_name().unwrap_or_default());
    let mut files = vec![
        (name.with_extension("sbnk"), sbnk),
        (name.with_extension("spdl"), bank.program_list().into_bytes()),
        (name.with_extension("swar"), pools[0].to_swar()),
    ];
    for (group, pool) in pools.iter().enumerate().skip(1) {
        if !pool.is_empty() {
            files.push((name.with_extension(format!("{group}.swar")), pool.to_swar()));
        }
    }
    Ok(files)
}
