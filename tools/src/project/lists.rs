//! The lists of `#define`s that other tools write as files, and that a text may include.

use crate::bank::Bank;
use crate::base::Job;
use crate::text::Symbols;
use crate::text::generated_list;
use std::path::Path;

fn provide(job: &Job, path: &Path, text: String) {
    job.provide(generated_list(path), text.clone());
    job.provide(path, text);
}

/// Makes `X.spdl` exist beside the bank `X.bnk`.
pub fn provide_programs(job: &Job, bank_path: &Path, bank: &Bank) {
    provide(job, &bank_path.with_extension("spdl"), bank.program_list());
}

/// Makes `X.sbdl` exist beside the definition `X.sarc`.
pub fn provide_labels(job: &Job, definition: &Path, labels: &Symbols) {
    let lines = labels.iter().map(|(label, number)| format!("#define {label} {number}\n"));
    provide(job, &definition.with_extension("sbdl"), lines.collect());
}

/// The names that a text sequence on `bank` may use without including anything.
pub fn program_symbols(bank: &Bank) -> Symbols {
    bank.labels.iter().map(|(label, number)| (label.clone(), (*number).into())).collect()
}
