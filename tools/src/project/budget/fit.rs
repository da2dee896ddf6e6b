//! Steps down the waves' ladders until the archive fits.

use super::ladder::{Rung, ladder};
use super::size::Budget;
use crate::base::{Failed, Job, Problem};
use crate::project::draft::Draft;
use crate::wave::recipe::{self, Key, Recipe, Waves};
use crate::wave::record::{Record, coding_name};
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};

/// Each distinct wave of the archive.
type Recipes<'a> = [(Key, &'a Recipe)];

/// From one rung of a wave's ladder to the next.
struct Step<'a> {
    wave: &'a Key,
    bytes_saved: usize,
    price: f64,
}

/// The SDAT of `draft`, made from `written` waves or cheaper ones.
pub fn fit(
    job: &Job,
    draft: &Draft,
    recipes: &Recipes,
    written: Waves,
    Budget(budget): Budget,
) -> Result<Vec<u8>, Failed> {
    let stream_bytes = draft.stream_bytes();
    let size_of = |sdat: &[u8]| sdat.len() - stream_bytes;
    let mut sdat = job.attempt(draft.link(&written))?;
    let full_size = size_of(&sdat);
    if full_size <= budget {
        job.note(format!(
            "the archive takes {full_size} of its budget of {budget} bytes, \
             with every wave as written"
        ));
        return Ok(sdat);
    }

    let mut ladders = ladders(job, recipes, &written);
    let mut steps = steps_by_falling_price(recipes, &ladders);
    let mut waves = written.clone();
    let mut economies = HashMap::new();
    // Sharing and padding make a saving hard to foretell, so each round looks at the real size.
    while size_of(&sdat) > budget && !steps.is_empty() {
        let mut excess = size_of(&sdat) - budget;
        let mut changed = HashSet::new();
        while excess > 0
            && let Some(step) = steps.pop()
        {
            let rung = ladders.get_mut(step.wave).and_then(step_down);
            if let Some(economy) = rung.and_then(|rung| rung.economy) {
                economies.insert(step.wave.clone(), economy);
            }
            changed.insert(step.wave);
            excess = excess.saturating_sub(step.bytes_saved);
        }
        let changed: Vec<_> =
            recipes.iter().filter(|(key, _)| changed.contains(key)).cloned().collect();
        waves.extend(recipe::make_all(job, &changed, &economies));
        sdat = job.attempt(draft.link(&waves))?;
    }

    let size = size_of(&sdat);
    if size > budget {
        let problem = Problem::new(format!(
            "the archive cannot fit {budget} bytes; the smallest size that works is {size}"
        ));
        job.report(problem.help(format!("use --budget {size} or more, or fewer instruments")));
    }
    job.check()?;
    let mut report =
        format!("to fit a budget of {budget} bytes, the archive went from {full_size} to {size}:");
    for (key, recipe) in recipes.iter().filter(|(key, _)| economies.contains_key(key)) {
        report += &describe_change(recipe, &written[key].record, &waves[key].record);
    }
    job.note(report);
    Ok(sdat)
}

fn ladders<'a>(job: &Job, recipes: &'a Recipes, written: &Waves) -> HashMap<&'a Key, Vec<Rung>> {
    recipes
        .par_iter()
        .map(|(key, recipe)| (key, ladder(job, recipe, &written[key].record)))
        .collect()
}

/// Leaves the top rung behind, and gives the new top.
fn step_down(ladder: &mut Vec<Rung>) -> Option<Rung> {
    ladder.remove(0);
    ladder.first().copied()
}

/// Every step of every wave's ladder. The best bargain is last.
fn steps_by_falling_price<'a>(
    recipes: &'a Recipes,
    ladders: &HashMap<&Key, Vec<Rung>>,
) -> Vec<Step<'a>> {
    let mut steps = Vec::new();
    for (wave, _) in recipes {
        for &[upper, lower] in ladders[wave].array_windows() {
            let bytes_saved = upper.bytes - lower.bytes;
            steps.push(Step { wave, bytes_saved, price: upper.price_of(lower) });
        }
    }
    steps.sort_by(|one, other| other.price.total_cmp(&one.price));
    steps
}

fn describe_change(recipe: &Recipe, old: &Record, new: &Record) -> String {
    let quality = |record: &Record| {
        format!("{} at {} Hz", coding_name(record.coding()), record.header().rate_hz)
    };
    format!(
        "\n{}: {} to {}, {} to {} bytes",
        recipe.path.file_name().unwrap_or_default().display(),
        quality(old),
        quality(new),
        old.bytes().len(),
        new.bytes().len()
    )
}
