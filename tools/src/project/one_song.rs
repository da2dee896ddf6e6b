//! An archive of one song or one instrument, holding only what that uses.

use super::archive::{Archive, Finish};
use super::budget::Budget;
use super::draft::{Draft, Sequence};
use super::ids::Id;
use super::song::{ONE_AT_A_TIME, Song, default_playback};
use super::{imported, level, lists, sarc};
use crate::bank::Bank;
use crate::base::{Failed, Job, Problem};
use crate::import::{self, Format, ItemPath};
use crate::sdat::record::WaveArchives;
use crate::sequence::usage::Usage;
use crate::sequence::{assemble, checks, midi, write_sseq};
use septet::format::archive::{Kind, Playback, Player};
use septet::format::sequence::op;
use septet::{Key, Program};
use std::path::Path;

const SEQUENCE_NAME: &str = "SONG";
const MIDI_FILES: [&str; 3] = ["mid", "midi", "rmi"];
const MODULES: [&str; 4] = ["mod", "s3m", "xm", "it"];
/// SoundFonts are made for computers, so without a budget a song gets a quarter of the console's RAM.
const FONT_BUDGET: Budget = Budget(1 << 20);

/// Where a song's instruments come from, which decides what is done to make them fit.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Instruments {
    /// Made or levelled for the DS, and used as they are.
    Native,
    /// They may need turning down.
    Mac,
    /// They may need turning down, and making smaller.
    Font,
}

/// Builds a MIDI file, a text sequence or an RMF with bank text or anything that
/// [`import`](crate::import()) reads, or a tracker module by itself. The archive's one sequence is `SONG`.
///
/// # Errors
/// If a source cannot be read or compiled, or the budget cannot be met. The job says why.
pub fn build_song(
    job: &Job,
    song: &Path,
    bank: Option<&Path>,
    budget: Option<Budget>,
) -> Result<Archive, Failed> {
    if let Some(bank) = bank
        && let Some(mut draft) = imported::ready_bank(job, bank)?
    {
        let compiled = compile(job, song, imported::format_of(job, song)?, None)?;
        add_player(&mut draft, ONE_AT_A_TIME);
        add_sequence(&mut draft, compiled, default_playback(0));
        return Archive::compile(job, &draft, &Finish::within(budget));
    }
    let (mut song, instruments) = read_song(job, song, bank)?;
    song.trim_bank();
    let draft = draft_of(song);
    let usual_budget = (instruments == Instruments::Font).then_some(FONT_BUDGET);
    let mut archive =
        Archive::compile(job, &draft, &Finish { usual_budget, ..Finish::within(budget) })?;
    if instruments != Instruments::Native {
        let lowered = job.attempt(level::keep_from_clipping(job, &mut archive.sdat, &[0]))?;
        for level::Lowered { volume, .. } in lowered {
            job.note(format!("the song's volume is set to {volume}, so that it does not clip"));
        }
    }
    Ok(archive)
}

/// Builds one program of a bank, given by number or label: all of it, or only what `key` needs.
///
/// # Errors
/// As [`build_song`], and if the bank has no such program.
pub fn build_program(
    job: &Job,
    bank: &Path,
    program: &str,
    key: Option<Key>,
    budget: Option<Budget>,
) -> Result<(Archive, Program), Failed> {
    let path = bank;
    let mut bank = imported::read_bank_for_program(job, path, program)?;
    job.check()?;
    let number =
        job.attempt(find_program(&bank, program).map_err(|problem| problem.in_file(path)))?;
    let keys = key.map_or(0..=127, |key| key.get()..=key.get());
    let notes = keys.flat_map(|key| (0..=127).map(move |velocity| (key, velocity)));
    bank.keep_only(&Usage::from([(number, notes.collect())]));
    let draft = draft_of(Song::new(write_sseq(&[op::FIN]), bank));
    Ok((Archive::compile(job, &draft, &Finish::within(budget))?, Program(number)))
}

fn find_program(bank: &Bank, wanted: &str) -> Result<u16, Problem> {
    let labelled = bank.labels.iter().find(|(label, _)| label == wanted);
    match labelled.map(|&(_, number)| number).or(wanted.parse().ok()) {
        Some(number) if bank.programs.contains_key(&number) => Ok(number),
        _ => {
            let labels = bank.labels.iter().map(|(label, _)| label.as_str());
            let problem = Problem::new(format!("has no program `{wanted}`"));
            Err(problem.suggest(wanted, labels, "`septet info` lists what it has"))
        }
    }
}

fn draft_of(Song { sseq, bank, volume, player, cues }: Song) -> Draft {
    let mut draft = draft_with(bank);
    add_player(&mut draft, player);
    add_sequence(&mut draft, Compiled { sseq, cues }, Playback { volume, ..default_playback(0) });
    draft
}

/// As sequence 0.
fn add_sequence(draft: &mut Draft, Compiled { sseq, cues }: Compiled, playback: Playback) {
    draft.declare(Kind::Sequence, 0, Some(SEQUENCE_NAME.into()));
    draft.set_sequence(0, Sequence { sseq, playback });
    for (text, number) in cues {
        draft.add_id(Id::cue(SEQUENCE_NAME, &text, number));
    }
}

/// As player 0.
pub(super) fn add_player(draft: &mut Draft, player: Player) {
    draft.declare(Kind::Player, 0, Some("PLAYER".into()));
    draft.set_player(0, player);
}

/// Bank 0, with a wave archive for each wave group.
pub(super) fn draft_with(bank: Bank) -> Draft {
    let mut draft = Draft::default();
    let mut archives = WaveArchives::default();
    let mut next_archive = 0;
    for (_, group) in bank.waves() {
        if archives[group].is_none() {
            archives[group] = Some(next_archive);
            draft.declare(Kind::WaveArchive, next_archive, Some(format!("WAVES_{group}")));
            next_archive += 1;
        }
    }
    draft.declare(Kind::Bank, 0, Some("BANK".into()));
    draft.set_bank(0, bank, archives);
    draft
}

fn read_song(job: &Job, path: &Path, bank: Option<&Path>) -> Result<(Song, Instruments), Failed> {
    // Both are read before either is refused, so that one run reports both.
    let song_format = imported::format_of(job, path);
    let bank_format = bank.map_or(Ok(None), |bank| imported::format_of(job, bank));
    let song_format = song_format?;
    let bank_format = bank_format?;
    let has_own_bank =
        import::has_own_bank(&job.attempt(job.read(&ItemPath::parse(job, path).file))?);
    let takes_a_font = !matches!(song_format, Some(Format::Mac | Format::Module));
    if (takes_a_font && bank_format == Some(Format::SoundFont)) || (has_own_bank && bank.is_none())
    {
        let font = imported::read_font(job, bank.unwrap_or(path), &[path])?;
        return Ok((read_song_on_bank(job, path, song_format, font)?, Instruments::Font));
    }
    if has_own_bank {
        let problem = Problem::new("has a bank of its own, which is not used").in_file(path);
        job.warn(problem.help("leave out --bank, or name a font, which fills in what it lacks"));
    }
    if let (Some(Format::Mac), _) | (Some(Format::Midi), Some(Format::Mac)) =
        (song_format, bank_format)
    {
        return Ok((read_imported_song(job, path, bank)?, Instruments::Mac));
    }
    // A damaged module gets better messages as a module than as text.
    if song_format == Some(Format::Module) || song_format.is_none() && is_named_as(path, &MODULES) {
        return Ok((read_imported_song(job, path, bank)?, Instruments::Native));
    }
    let bank = job.attempt(bank.ok_or_else(|| {
        let problem = Problem::new("is a song with no instruments of its own");
        problem.in_file(path).help("name a bank with --bank")
    }))?;
    let song = read_song_on_bank(job, path, song_format, imported::read_bank(job, bank)?)?;
    let instruments = match bank_format {
        Some(Format::Mac) => Instruments::Mac,
        _ => Instruments::Native,
    };
    Ok((song, instruments))
}

fn read_song_on_bank(
    job: &Job,
    path: &Path,
    format: Option<Format>,
    bank: Bank,
) -> Result<Song, Failed> {
    let Compiled { sseq, cues } = compile(job, path, format, Some(&bank))?;
    Ok(Song { cues, ..Song::new(sseq, bank) })
}

struct Compiled {
    sseq: Vec<u8>,
    /// The text of each marker that became a cue, with the cue's number.
    cues: Vec<(String, u8)>,
}

/// A bank that is not from text cannot be looked into, and is not given.
fn compile(
    job: &Job,
    path: &Path,
    format: Option<Format>,
    bank: Option<&Bank>,
) -> Result<Compiled, Failed> {
    if format == Some(Format::Nitro) {
        let file = job.attempt(job.read(path))?;
        if !file.starts_with(b"SSEQ") {
            let problem = Problem::new("is not a song").in_file(path);
            return job.attempt(Err(
                problem.help("give a MIDI file, a text sequence, an SSEQ or an RMF")
            ));
        }
        checks::check_sseq(job, path, &file, bank);
        return Ok(Compiled { sseq: file, cues: Vec::new() });
    }
    // A damaged MIDI file gets better messages as MIDI than as text.
    if format.is_none() && !is_named_as(path, &MIDI_FILES) {
        let symbols = bank.map(lists::program_symbols).unwrap_or_default();
        return Ok(Compiled {
            sseq: assemble::sequence(job, path, &symbols, bank)?,
            cues: Vec::new(),
        });
    }
    let converted = job.attempt(midi::convert(job, path, bank))?;
    Ok(Compiled { sseq: converted.sseq, cues: converted.cues })
}

fn is_named_as(path: &Path, extensions: &[&str]) -> bool {
    let extension = path.extension().unwrap_or_default();
    extensions.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

fn read_imported_song(job: &Job, path: &Path, bank: Option<&Path>) -> Result<Song, Failed> {
    let draft = sarc::read_imported(job, &imported::import_song(job, path, bank)?)?;
    job.check()?;
    job.attempt(Song::first_of(draft).ok_or_else(|| {
        Problem::new("holds no song").in_file(path).help("give it as --bank, with a song")
    }))
}
