//! `@SEQ` and `@SEQARC`: songs, and archives of short sequences.

use super::definition::Definition;
use crate::base::problem::Result;
use crate::project::draft::Sequence;
use crate::project::ids::Id;
use crate::project::lists;
use crate::sequence::{assemble, midi};
use septet::format::archive::Kind;

#[derive(Clone, Copy)]
enum FileType {
    Text,
    Midi,
    Binary,
}

const FILE_TYPES: [(&str, FileType); 3] =
    [("TEXT", FileType::Text), ("SMF", FileType::Midi), ("BIN", FileType::Binary)];

pub fn define(Definition { scope, draft, number, line }: Definition) -> Result<()> {
    let job = scope.job;
    let file_type = line.choice(&FILE_TYPES, "a file type")?;
    let file = scope.next_file(line)?;
    let bank = scope.reference(draft, line.comma("the bank")?, Kind::Bank)?;
    let playback =
        assemble::playback(line, bank, |line| scope.reference(draft, line, Kind::Player))?;
    file.check_exists(job)?;
    let sseq = match file_type {
        FileType::Text => {
            let programs = draft.bank(bank).map(lists::program_symbols).unwrap_or_default();
            // A text that fails has been reported.
            assemble::sequence(job, &file.path, &programs).unwrap_or_default()
        }
        FileType::Midi => {
            let converted = midi::convert(job, &file.path, draft.bank(bank));
            let converted = converted.map_err(|problem| problem.at(&file.place))?;
            if let Some(name) = draft.name(Kind::Sequence, number).map(String::from) {
                for (text, cue) in &converted.cues {
                    draft.add_id(Id::cue(&name, text, *cue));
                }
            }
            converted.sseq
        }
        FileType::Binary => file.read_binary(job, b"SSEQ")?,
    };
    draft.set_sequence(number, Sequence { sseq, playback });
    Ok(())
}

pub fn define_archive(Definition { scope, draft, number, line }: Definition) -> Result<()> {
    let is_text = line.keyword(&["TEXT", "BIN"], "a file type")? == "TEXT";
    let file = scope.next_file(line)?;
    file.check_exists(scope.job)?;
    let (ssar, names) = if is_text {
        // A text that fails has been reported.
        assemble::sequence_archive(scope.job, &file.path, &scope.labels.all()).unwrap_or_default()
    } else {
        (file.read_binary(scope.job, b"SSAR")?, Vec::new())
    };
    let entry = draft.entry(Kind::SequenceArchive, number);
    entry.file = Some(ssar.into());
    entry.inner_names = names;
    Ok(())
}
