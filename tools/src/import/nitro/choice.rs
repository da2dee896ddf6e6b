//! Which items of an archive are imported.

use crate::base::problem::Result;
use crate::import::item::NAME_ANOTHER_BANK;
use crate::import::sources::Sources;
use crate::import::summary::Choice;
use crate::sdat::catalogue::Catalogue;
use septet::format::archive::Kind;
use std::collections::BTreeSet;

/// By kind and number.
pub type Items = BTreeSet<(Kind, u16)>;

pub fn everything(catalogue: Catalogue) -> Items {
    let of_kind = |kind| catalogue.directory().numbers(kind).map(move |number| (kind, number));
    Kind::ALL.into_iter().flat_map(of_kind).collect()
}

/// A bank and its wave archives: the one with this name or number, or else the first.
pub fn one_bank(sources: &mut Sources, catalogue: Catalogue, name: Option<&str>) -> Result<Items> {
    let directory = catalogue.directory();
    let bank = catalogue.named_or_first(Kind::Bank, name)?;
    let count = directory.numbers(Kind::Bank).count();
    if count > 1 {
        let choice = Choice {
            made: format!("of its {count} banks, number {bank} is used"),
            way_to_change: NAME_ANOTHER_BANK,
        };
        sources.chose(choice, catalogue.name(Kind::Bank, bank).unwrap_or("it has no name".into()));
    }
    let archives = directory.wave_archives(bank).into_iter().flatten().flatten();
    Ok(archives.map(|number| (Kind::WaveArchive, number)).chain([(Kind::Bank, bank)]).collect())
}
