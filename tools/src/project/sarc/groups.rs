//! `@GROUP`: things that load together, one on each line.

use super::definition::Definition;
use crate::base::problem::Result;
use crate::text::Statement;
use septet::format::archive::{GroupItem, Kind, Parts};

pub fn add_member(Definition { scope, draft, number: group, line }: Definition) -> Result<()> {
    let kind = scope.labels.kind_of(line.word());
    let Some(kind) = kind.filter(|kind| Kind::IN_GROUPS.contains(kind)) else {
        let labels = Kind::IN_GROUPS.iter().flat_map(|&kind| scope.labels.of(kind).keys());
        let problem =
            line.expected("the label of a sequence, sequence archive, bank or wave archive");
        return Err(problem.suggest(line.word(), labels.map(String::as_str), "use such a label"));
    };
    let number = scope.reference(draft, line, kind)?;
    let parts = if line.has_field() {
        read_parts(line, kind)?
    } else if draft.is_effect(kind, number) {
        Parts::SEQUENCE_ARCHIVE | Parts::BANK | Parts::WAVES
    } else {
        default_parts(kind)
    };
    draft.add_to_group(group, GroupItem { kind, number, parts });
    Ok(())
}

fn default_parts(kind: Kind) -> Parts {
    match kind {
        Kind::Sequence => Parts::SEQUENCE | Parts::BANK | Parts::WAVES,
        Kind::Bank => Parts::BANK | Parts::WAVES,
        Kind::WaveArchive => Parts::WAVES,
        // Its entries may use many banks, which other tools do not load with it.
        _ => Parts::SEQUENCE_ARCHIVE,
    }
}

fn read_parts(line: &mut Statement, kind: Kind) -> Result<Parts> {
    let mut parts = Parts::empty();
    for letter in line.name("the parts to load")?.chars() {
        parts |= match letter.to_ascii_lowercase() {
            's' if kind == Kind::SequenceArchive => Parts::SEQUENCE_ARCHIVE,
            's' => Parts::SEQUENCE,
            'b' => Parts::BANK,
            'w' => Parts::WAVES,
            _ => {
                let problem = line.last_place().error(format!("`{letter}` is no part"));
                return Err(problem.help("use s (sequence), b (bank) and w (waves)"));
            }
        };
    }
    Ok(parts)
}
