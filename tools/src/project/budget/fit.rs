//! Steps down the waves' ladders until the archive fits.

use super::ladder::{Rung, ladder};
use super::size::Budget;
use super::software::waves_for_software_voices;
use crate::base::{Failed, Job, Problem};
use crate::project::draft::Draft;
use crate::wave::recipe::{self, Economy, Key, Recipe, Waves};
use crate::wave::record::{Record, coding_name};
use rayon::prelude::*;
use septet::format::archive::Kind;
use septet::format::wave::Coding;
use std::collections::{HashMap, HashSet};

/// Distinct waves, each with its key.
type Recipes<'a> = Vec<(Key, &'a Recipe)>;

/// The bytes that a font's waves get, when nobody has set a budget. Fonts are made for computers.
/// Two songs leave room in 1 MiB for a game's effects, and more songs play more of the font.
fn font_allowance(songs: usize) -> usize {
    const FOR_TWO_SONGS: usize = 600 << 10;
    const FOR_EACH_MORE: usize = 150 << 10;
    const MOST: usize = 1500 << 10;
    match songs {
        // It is kept whole, for the game to play.
        0 => MOST,
        _ => MOST.min(FOR_TWO_SONGS + FOR_EACH_MORE * songs.saturating_sub(2)),
    }
}

/// From one rung of a wave's ladder to the next.
struct Step<'a> {
    wave: &'a Key,
    bytes_saved: usize,
    price: f64,
}

/// A draft with its waves encoded, which can be made smaller. `sdat` is always linked from `waves`.
pub struct Fitter<'a> {
    job: &'a Job,
    draft: &'a Draft,
    recipes: Recipes<'a>,
    written: Waves,
    waves: Waves,
    economies: HashMap<Key, Economy>,
    /// What is left of the ladders that have been needed so far. Each wave is on its first rung.
    ladders: HashMap<Key, Vec<Rung>>,
    /// The waves that software voices will play.
    mixed: HashSet<Key>,
    stream_bytes: usize,
    sdat: Vec<u8>,
}

impl<'a> Fitter<'a> {
    /// Encodes every wave as written. It fails if the job has met any error so far.
    pub fn encode(job: &'a Job, draft: &'a Draft) -> Result<Self, Failed> {
        let recipes = recipe::distinct(draft.waves().into_iter().map(|wave| wave.recipe));
        let written = recipe::make_all(job, &recipes, &HashMap::new());
        job.check()?;
        Ok(Self {
            job,
            draft,
            recipes,
            sdat: job.attempt(draft.link(&written))?,
            waves: written.clone(),
            written,
            economies: HashMap::new(),
            ladders: HashMap::new(),
            mixed: HashSet::new(),
            stream_bytes: draft.stream_bytes(),
        })
    }

    /// Makes PCM16 of the ADPCM waves that software voices will play, and keeps all such waves PCM.
    /// It comes before any budget.
    pub fn keep_pcm_for_software_voices(&mut self) -> Result<(), Failed> {
        let is_adpcm = |key: &Key| self.written[key].record.coding() == Coding::Adpcm;
        let adpcm: Recipes =
            self.recipes.iter().filter(|(key, _)| is_adpcm(key)).cloned().collect();
        let as_pcm = Economy { coding: Coding::Pcm16, rate_scale: 1.0 };
        let economies = adpcm.iter().map(|(key, _)| (key.clone(), as_pcm)).collect();
        let mut converted = recipe::make_all(self.job, &adpcm, &economies);
        let mut all_pcm = self.written.clone();
        all_pcm.extend(converted.clone());
        let trial = self.job.attempt(self.draft.link(&all_pcm))?;
        self.mixed = self.job.attempt(waves_for_software_voices(self.job, self.draft, &trial))?;

        converted.retain(|key, _| self.mixed.contains(key));
        if !converted.is_empty() {
            let count = converted.len();
            self.job.note(format!(
                "for software voices, ADPCM is stored as PCM16 in {count} of the waves"
            ));
            self.written.extend(converted);
            self.waves = self.written.clone();
            self.sdat = self.job.attempt(self.draft.link(&self.waves))?;
        }
        Ok(())
    }

    pub fn into_sdat(self) -> Vec<u8> {
        self.sdat
    }

    /// Meets a budget that someone has just asked for, and tells them all that it took.
    pub fn fit_given_budget(&mut self, Budget(budget): Budget) -> Result<(), Failed> {
        let full_size = self.size();
        if full_size <= budget {
            self.job.note(format!(
                "the archive takes {full_size} of its budget of {budget} bytes, \
                 with every wave as written"
            ));
            return Ok(());
        }
        let mut report = self.fit_whole(budget)? + ":";
        for (key, recipe) in &self.recipes {
            if self.economies.contains_key(key) {
                report +=
                    &describe_change(recipe, &self.written[key].record, &self.waves[key].record);
            }
        }
        self.job.note(report);
        Ok(())
    }

    /// Meets a standing budget, with a warning once that begins to cost quality.
    pub fn fit_own_budget(&mut self, Budget(budget): Budget) -> Result<(), Failed> {
        if self.size() > budget {
            let report = self.fit_whole(budget)? + ", by lowering the quality of waves";
            let help = "set another budget, or make long sounds streams";
            self.job.warn(Problem::new(report).help(help));
        }
        Ok(())
    }

    /// Comes as near as it can to a budget that nobody has asked for.
    pub fn fit_usual_budget(&mut self, Budget(budget): Budget) -> Result<(), Failed> {
        let before = self.size();
        self.lower(&self.recipes.clone(), budget, Self::size)?;
        let after = self.size();
        if after < before {
            let report = format!(
                "for the usual budget of {budget} bytes, the archive went from {before} to {after}, \
                 by lowering the quality of waves"
            );
            self.job.note(Problem::new(report).help("set another with --budget"));
        }
        Ok(())
    }

    /// Brings the waves of a bank as near to a font's allowance as they can come.
    pub fn fit_font(&mut self, bank: u16) -> Result<(), Failed> {
        let uses = self.draft.bank(bank).into_iter().flat_map(|bank| bank.waves());
        let recipes = recipe::distinct(uses.map(|(recipe, _)| recipe));
        let bytes = |fitter: &Self| -> usize {
            let records: HashSet<_> =
                recipes.iter().map(|(key, _)| &fitter.waves[key].record).collect();
            records.iter().map(|record| record.bytes().len()).sum()
        };
        let before = bytes(self);
        self.lower(&recipes, font_allowance(self.draft.songs_on(bank)), bytes)?;
        let after = bytes(self);
        if after < before {
            let name = self.draft.title(Kind::Bank, bank);
            let report = format!("the waves of `{name}` went from {before} to {after} bytes");
            self.job.note(Problem::new(report).help("with a budget, they get all that it leaves"));
        }
        Ok(())
    }

    /// Streams do not count.
    fn size(&self) -> usize {
        self.sdat.len() - self.stream_bytes
    }

    /// Says what it did.
    fn fit_whole(&mut self, budget: usize) -> Result<String, Failed> {
        let before = self.size();
        self.lower(&self.recipes.clone(), budget, Self::size)?;
        let size = self.size();
        if size > budget {
            let problem = Problem::new(format!(
                "the archive cannot fit {budget} bytes; the smallest size that works is {size}"
            ));
            self.job
                .report(problem.help(format!("use --budget {size} or more, or fewer instruments")));
        }
        self.job.check()?;
        Ok(format!("to fit a budget of {budget} bytes, the archive went from {before} to {size}"))
    }

    /// Lowers the quality of `recipes` until `size` is within `limit`, or they can go no lower.
    fn lower(
        &mut self,
        recipes: &Recipes,
        limit: usize,
        size: impl Fn(&Self) -> usize,
    ) -> Result<(), Failed> {
        if size(self) <= limit {
            return Ok(());
        }
        self.measure_ladders(recipes);
        let mut steps = self.steps_by_falling_price(recipes);
        // Sharing and padding make a saving hard to foretell, so each round looks at the real size.
        while size(self) > limit && !steps.is_empty() {
            let mut excess = size(self) - limit;
            let mut changed = HashSet::new();
            while excess > 0
                && let Some(step) = steps.pop()
            {
                self.step_down(step.wave);
                changed.insert(step.wave);
                excess = excess.saturating_sub(step.bytes_saved);
            }
            let changed: Recipes =
                recipes.iter().filter(|(key, _)| changed.contains(key)).cloned().collect();
            self.waves.extend(recipe::make_all(self.job, &changed, &self.economies));
            self.sdat = self.job.attempt(self.draft.link(&self.waves))?;
        }
        Ok(())
    }

    fn measure_ladders(&mut self, recipes: &Recipes) {
        let new = recipes.par_iter().filter(|(key, _)| !self.ladders.contains_key(key));
        let measured: Vec<_> = new
            .map(|(key, recipe)| {
                let is_mixed = self.mixed.contains(key);
                (key.clone(), ladder(self.job, recipe, &self.written[key].record, is_mixed))
            })
            .collect();
        self.ladders.extend(measured);
    }

    /// Every step that is left of these waves' ladders. The best bargain is last.
    fn steps_by_falling_price<'k>(&self, recipes: &'k Recipes) -> Vec<Step<'k>> {
        let mut steps = Vec::new();
        for (wave, _) in recipes {
            for &[upper, lower] in self.ladders[wave].array_windows() {
                let bytes_saved = upper.bytes - lower.bytes;
                steps.push(Step { wave, bytes_saved, price: upper.price_of(lower) });
            }
        }
        steps.sort_by(|one, other| other.price.total_cmp(&one.price));
        steps
    }

    fn step_down(&mut self, wave: &Key) {
        let Some(ladder) = self.ladders.get_mut(wave) else { return };
        ladder.remove(0);
        if let Some(economy) = ladder.first().and_then(|rung| rung.economy) {
            self.economies.insert(wave.clone(), economy);
        }
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_font_gets_more_room_for_more_songs_up_to_a_limit() {
        assert_eq!([1, 2, 3, 40].map(|songs| font_allowance(songs) >> 10), [600, 600, 750, 1500]);
    }
}
