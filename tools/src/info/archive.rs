//! Describes an SDAT: a list for each kind of item, and the bytes that each kind takes.

use super::files::{self, merge, or_error};
use crate::sdat::catalogue::{Catalogue, kind_name};
use septet::format::archive::Kind;
use serde_json::{Map, Value, json};
use std::collections::BTreeSet;

const MOST_MEMBERS_SHOWN: usize = 1024;

/// An item's file, which is empty for the kinds that have none.
struct File<'a> {
    bytes: &'a [u8],
    /// No earlier item has it. A shared file is counted and spelt out only once.
    is_new: bool,
}

pub fn describe(catalogue: Catalogue) -> Value {
    let directory = catalogue.directory();
    let mut lists = Map::new();
    let mut bytes_by_kind = Map::new();
    let mut seen_files = BTreeSet::new();
    for kind in Kind::ALL {
        let mut items = Vec::new();
        let mut total = 0;
        for number in directory.numbers(kind) {
            let file = match directory.file_number(kind, number) {
                None => Ok(File { bytes: &[], is_new: false }),
                Some(file_number) => {
                    let is_new = seen_files.insert(file_number);
                    catalogue.file(kind, number).map(|bytes| File { bytes, is_new })
                }
            };
            if let Ok(File { bytes, is_new: true }) = file {
                total += bytes.len();
            }
            let heading = json!({ "number": number, "name": catalogue.name(kind, number) });
            let details = file.map(|file| merge(size(&file), item(catalogue, kind, number, &file)));
            items.push(merge(heading, or_error(details)));
        }
        let key = format!("{}s", kind_name(kind).replace(' ', "_"));
        if total != 0 {
            bytes_by_kind.insert(key.clone(), total.into());
        }
        lists.insert(key, items.into());
    }
    merge(json!({ "bytes_by_kind": bytes_by_kind }), lists.into())
}

fn size(file: &File) -> Value {
    if file.bytes.is_empty() { json!({}) } else { json!({ "bytes": file.bytes.len() }) }
}

fn item(catalogue: Catalogue, kind: Kind, number: u16, file: &File) -> Value {
    let directory = catalogue.directory();
    match kind {
        Kind::Sequence => directory.sequence(number).map_or(json!({}), files::playback),
        Kind::SequenceArchive | Kind::WaveArchive if !file.is_new => {
            json!({ "shares_a_file": true })
        }
        Kind::SequenceArchive => {
            files::effects(file.bytes, |entry| catalogue.entry_name(number, entry))
        }
        Kind::Bank => {
            let archives = json!({ "wave_archives": directory.wave_archives(number) });
            if file.is_new {
                merge(archives, files::bank(file.bytes))
            } else {
                merge(json!({ "shares_a_file": true }), archives)
            }
        }
        Kind::WaveArchive => {
            let loading = json!({ "loads_individually": directory.loads_individually(number) });
            merge(loading, or_error(files::waves(file.bytes)))
        }
        Kind::Player => directory.player(number).map_or(json!({}), |player| {
            json!({ "sequences": player.max_sequences, "channel_mask": player.channels.0 })
        }),
        Kind::StreamPlayer => json!({ "channels": directory.stream_channels(number) }),
        Kind::Stream => or_error(files::stream(file.bytes)),
        Kind::Group => {
            let members = directory.group(number).into_iter().flatten().take(MOST_MEMBERS_SHOWN);
            let members: Vec<_> = members
                .map(|member| json!({ "number": member.number, "kind": kind_name(member.kind) }))
                .collect();
            json!({ "members": members })
        }
    }
}
