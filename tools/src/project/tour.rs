//! An archive that plays a few notes of each program of a bank, so that it can be browsed.

use super::archive::{Archive, Finish};
use super::budget::Budget;
use super::draft::{Draft, Sequence};
use super::imported;
use super::song::default_playback;
use crate::base::{Failed, Job};
use crate::sequence::assemble;
use crate::text::{Symbols, key_name};
use septet::format::archive::Kind;
use std::path::Path;

const CHORD: [u8; 4] = [60, 64, 67, 72];
const VELOCITY: u8 = 100;
/// For a program that lacks those keys, such as a drum set.
const MOST_KEYS: usize = 16;

/// Builds a bank, with a sequence for each program that has the program's label and number.
///
/// # Errors
/// If the bank cannot be read or compiled, or the budget cannot be met. The job says why.
pub fn build_tour(job: &Job, bank: &Path, budget: Option<Budget>) -> Result<Archive, Failed> {
    let bank = imported::read_bank(job, bank)?;
    let mut draft = Draft::default();
    for (&number, program) in &bank.programs {
        let plays = |key: &u8| program.plays(*key, VELOCITY);
        let keys: Vec<_> = if CHORD.iter().all(plays) {
            CHORD.into()
        } else {
            (0..=127).filter(plays).take(MOST_KEYS).collect()
        };
        let notes = keys.iter().map(|&key| format!("{} {VELOCITY}, 48\n", key_name(key)));
        let text = Path::new("(tour).smft");
        job.provide(text, format!("prg {number}\n{}", notes.collect::<String>()));
        let sseq = assemble::sequence(job, text, &Symbols::new(), None)?;
        let label = bank.labels.iter().find(|&&(_, labelled)| labelled == number);
        let name = label.map_or(format!("PROGRAM_{number}"), |(label, _)| label.clone());
        draft.declare(Kind::Sequence, number, Some(name));
        draft.set_sequence(number, Sequence { sseq, playback: default_playback(0) });
    }
    let waves = job.attempt(draft.imply(Kind::WaveArchive, "WAVES".into()))?;
    draft.declare(Kind::Bank, 0, Some("BANK".into()));
    draft.set_bank(0, bank, [Some(waves); _]);
    Archive::compile(job, &draft, &Finish::within(budget))
}
