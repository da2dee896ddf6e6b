//! Writes the `.sarc` that a plan stands for. A person may go on to edit it, so it explains itself.

use super::naming::has_tag;
use super::plan::{Planned, Source};
use super::role::Role;
use crate::wave::record::CODINGS;
use septet::format::archive::Kind;
use std::path::Path;

pub const BUDGET: &str = "\
; The most that the archive may take of the console's 4 MiB. Streams do not count.
@BUDGET 3M
";

/// Songs play on the first player unless they name another. The two fill 14 of the 16 places for
/// sequences, so that effects never push music out.
const PLAYERS: &str = "
@PLAYER
; How many sequences play at once. Two songs can crossfade, or a jingle play over one.
MUSIC   : 2
EFFECTS : 12
";

const STREAM_PLAYERS: &str = "
@STRM_PLAYER
; The channels that streams take. One stream plays at a time on each player.
STREAMS : STEREO, 4, 5
";

/// Recordings are mastered to full scale, and effects need some room over them.
const STREAM_VOLUME: u8 = 100;

/// A path as a `.sarc` spells it on every system.
pub fn spelling(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// The sections, which follow any directives.
pub fn sections(plan: &[Planned]) -> String {
    let of_kind = |kind| plan.iter().filter(move |planned| planned.source.kind == kind);
    let sources = |kind| of_kind(kind).map(|planned| &planned.source);
    let is_text = |source: &&Source| source.role == Role::TextEffects;

    let mut text = String::from(PLAYERS);
    let with_waves = sources(Kind::Bank).filter(|bank| bank.wave_groups > 0);
    text += &section("@WAVEARC", "", with_waves.map(wave_archive));
    text += &section("@BANK", "type, file, wave archives", sources(Kind::Bank).map(bank));
    let fields = "type, file, bank, volume, channel priority, player priority, player";
    text += &section("@SEQ", fields, of_kind(Kind::Sequence).map(song));
    let fields = "coding, file, volume, channel priority, player priority, player";
    let effects = sources(Kind::SequenceArchive).filter(|source| !is_text(source));
    text += &section("@EFFECT", fields, effects.map(effect));
    text +=
        &section("@SEQARC", "", sources(Kind::SequenceArchive).filter(is_text).map(effects_text));
    if sources(Kind::Stream).next().is_some() {
        text += STREAM_PLAYERS;
    }
    let fields = "coding, file, volume, priority, stream player";
    text + &section("@STRM", fields, sources(Kind::Stream).map(stream))
}

/// One line of a section.
struct Entry {
    label: String,
    fields: String,
}

impl Entry {
    /// `rest` is what follows the file's name.
    fn of(source: &Source, file_type: &str, rest: &str) -> Self {
        let fields = format!("{file_type}, \"{}\"{rest}", spelling(&source.name));
        Self { label: source.id(), fields }
    }
}

/// Nothing, if it has no entries.
fn section(heading: &str, legend: &str, entries: impl Iterator<Item = Entry>) -> String {
    let entries: Vec<_> = entries.collect();
    let Some(width) = entries.iter().map(|entry| entry.label.len()).max() else {
        return String::new();
    };
    let mut text = format!("\n{heading}\n");
    if !legend.is_empty() {
        text += &format!("{:width$}   {legend}\n", ";");
    }
    for Entry { label, fields } in entries {
        text += &format!("{label:width$} : {fields}\n");
    }
    text
}

fn wave_archive(bank: &Source) -> Entry {
    Entry { label: format!("WAVES_{}", bank.stem()), fields: "AUTO".into() }
}

fn bank(source: &Source) -> Entry {
    let file_type = if source.role == Role::TextBank { "TEXT" } else { "FONT" };
    let archive = format!(", {}", wave_archive(source).label);
    Entry::of(source, file_type, &archive.repeat(source.wave_groups))
}

fn song(planned: &Planned) -> Entry {
    let Planned { source, bank } = planned;
    if planned.is_imported_whole() {
        let bank = bank.as_ref().map(|bank| format!(", \"{}\"", spelling(&bank.name)));
        return Entry::of(source, "SONG", &bank.unwrap_or_default());
    }
    let file_type = match source.role {
        Role::MidiSong => "SMF",
        Role::TextSong => "TEXT",
        _ => "BIN",
    };
    let bank = bank.as_ref().map(Source::id).unwrap_or_default();
    Entry::of(source, file_type, &format!(", {bank}, AUTO, 64, 64, MUSIC"))
}

fn effect(source: &Source) -> Entry {
    let coding =
        if source.role == Role::ReadyWave { "SWAV" } else { tagged_coding(source, "AUTO") };
    Entry::of(source, coding, ", 127, 96, 64, EFFECTS")
}

fn effects_text(source: &Source) -> Entry {
    Entry::of(source, "TEXT", "")
}

fn stream(source: &Source) -> Entry {
    let is_ready = source.role == Role::ReadyStream;
    let coding = if is_ready { "STRM" } else { tagged_coding(source, "ADPCM") };
    let option = if !is_ready && has_tag(&source.name, "loop") { ", LOOP" } else { "" };
    Entry::of(source, coding, &format!(", {STREAM_VOLUME}, 64, STREAMS{option}"))
}

/// The coding that a name such as `jump.pcm8.wav` asks for.
fn tagged_coding(source: &Source, otherwise: &'static str) -> &'static str {
    let mut names = CODINGS.iter().map(|&(name, _)| name);
    names.find(|name| has_tag(&source.name, name)).unwrap_or(otherwise)
}
