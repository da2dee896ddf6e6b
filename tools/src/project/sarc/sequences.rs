//! `@SEQ` and `@SEQARC`: songs, and archives of short sequences.

use super::definition::{Definition, Scope};
use super::own_songs::OwnSongs;
use super::volume::Volume;
use crate::base::Job;
use crate::base::problem::Result;
use crate::project::archive::Finish;
use crate::project::draft::{Draft, Sequence};
use crate::project::ids::Id;
use crate::project::lists;
use crate::project::song::default_playback;
use crate::sequence::{assemble, checks, midi};
use crate::text::{NamedFile, Statement};
use septet::format::archive::Kind;
use std::path::PathBuf;

#[derive(Clone, Copy)]
enum FileType {
    Text,
    Midi,
    Binary,
}

/// `SONG` brings its own instruments, and the others play on a bank of the archive.
const FILE_TYPES: [(&str, Option<FileType>); 4] = [
    ("TEXT", Some(FileType::Text)),
    ("SMF", Some(FileType::Midi)),
    ("BIN", Some(FileType::Binary)),
    ("SONG", None),
];

pub fn define(mut entry: Definition, own_songs: &mut OwnSongs, finish: &mut Finish) -> Result<()> {
    let Some(file_type) = entry.line.choice(&FILE_TYPES, "a file type")? else {
        return own_songs.define(entry, finish);
    };
    let Definition { scope, draft, number, line } = &mut entry;
    let file = scope.next_file(line)?;
    let bank = scope.reference(draft, line.comma("the bank")?, Kind::Bank)?;
    let mut playback = default_playback(bank);
    match Volume::read(line)? {
        Some(Volume::Fixed(volume)) => playback.volume = volume,
        Some(Volume::Automatic) => finish.levelled.push(*number),
        None => {}
    }
    let playback = scope.claims(draft, line)?.over(playback);
    file.check_exists(scope.job)?;
    let sseq = compile(&mut entry, file_type, &file, bank)?;
    entry.draft.set_sequence(entry.number, Sequence { sseq, playback });
    Ok(())
}

/// The bank and the file of a song, read ahead of their turn. Any fault is left until then.
pub fn peek(scope: Scope, draft: &Draft, line: &Statement) -> Option<(u16, PathBuf)> {
    let line = &mut line.clone();
    line.choice(&FILE_TYPES, "a file type").ok()??;
    let file = Scope { job: &Job::new(), ..scope }.next_file(line).ok()?;
    let bank = scope.reference(draft, line.comma("the bank").ok()?, Kind::Bank).ok()?;
    scope.job.exists(&file.path).then_some((bank, file.path))
}

fn compile(
    Definition { scope, draft, number, .. }: &mut Definition,
    file_type: FileType,
    file: &NamedFile,
    bank: u16,
) -> Result<Vec<u8>> {
    match file_type {
        FileType::Text => {
            let programs = draft.bank(bank).map(lists::program_symbols).unwrap_or_default();
            // A text that fails has been reported.
            Ok(assemble::sequence(scope.job, &file.path, &programs, draft.bank(bank))
                .unwrap_or_default())
        }
        FileType::Midi => {
            let converted = midi::convert(scope.job, &file.path, draft.bank(bank));
            let converted = converted.map_err(|problem| problem.at(&file.place))?;
            if let Some(name) = draft.name(Kind::Sequence, *number).map(String::from) {
                for (text, cue) in &converted.cues {
                    draft.add_id(Id::cue(&name, text, *cue));
                }
            }
            Ok(converted.sseq)
        }
        FileType::Binary => {
            let sseq = file.read_binary(scope.job, b"SSEQ")?;
            checks::check_sseq(scope.job, &file.path, &sseq, draft.bank(bank));
            Ok(sseq)
        }
    }
}

pub fn define_archive(Definition { scope, draft, number, line }: Definition) -> Result<()> {
    let is_text = line.keyword(&["TEXT", "BIN"], "a file type")? == "TEXT";
    let file = scope.next_file(line)?;
    file.check_exists(scope.job)?;
    let (ssar, names) = if is_text {
        // A text that fails has been reported.
        assemble::sequence_archive(scope.job, &file.path, &scope.labels.all(), &|bank| {
            draft.bank(bank)
        })
        .unwrap_or_default()
    } else {
        (file.read_binary(scope.job, b"SSAR")?, Vec::new())
    };
    let entry = draft.entry(Kind::SequenceArchive, number);
    entry.file = Some(ssar.into());
    entry.inner_names = names;
    Ok(())
}
