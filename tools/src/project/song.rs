//! An archive of one song, holding only what the song uses.

use super::{Archive, Budget, Project, provide_list, sarc};
use crate::bank::{self, Bank};
use crate::base::problem::{Problem, Result};
use crate::base::{Failed, Files, Job};
use crate::import::{self, Format, Scope};
use crate::preview;
use crate::sequence::{assemble, midi, usage::usage, write_sseq};
use crate::text::Symbols;
use septet::format::archive::{Directory, Kind, Playback};
use septet::format::sequence::op;
use septet::{Key, Program};
use std::path::{Path, PathBuf};

const NAME: &str = "SONG";
/// A player's record.
const ONE_AT_A_TIME: [u8; 8] = [1, 0, 0, 0, 0, 0, 0, 0];
/// How near to full scale a levelled song may come. Its loop may be a little louder the third time.
const CEILING: f64 = 0.94;

/// SoundFonts are made for computers, so without a budget a song gets a quarter of the console's RAM.
const FONT_BUDGET: Budget = Budget(1 << 20);

struct Song {
    sseq: Vec<u8>,
    bank: Bank,
    volume: u8,
    /// The player's record.
    player: Vec<u8>,
    cues: Vec<(String, u8)>,
    /// Instruments from elsewhere were not balanced for this hardware, so they may need turning down.
    origin: Option<Format>,
}

pub(super) fn program_symbols(bank: &Bank) -> Symbols {
    bank.labels.iter().map(|(label, number)| (label.clone(), (*number).into())).collect()
}

/// Builds a MIDI file, a text sequence or an RMF with bank text or anything that
/// [`import`](crate::import()) reads. The archive's one sequence is `SONG`.
pub fn build_song(
    job: &Job,
    song: &Path,
    bank: Option<&Path>,
    budget: Option<Budget>,
) -> Result<Archive, Failed> {
    let mut song = read_song(job, song, bank)?;
    if let Some(usage) = usage(&song.sseq) {
        song.bank.keep_only(&usage);
    }
    pack(job, song, budget)
}

/// Builds one program of a bank, given by number or label: all of it, or only what `key` needs.
pub fn build_program(
    job: &Job,
    bank: &Path,
    program: &str,
    key: Option<Key>,
    budget: Option<Budget>,
) -> Result<(Archive, Program), Failed> {
    let (path, mut bank) = (bank, read_bank(job, bank)?);
    job.check()?;
    let labelled =
        bank.labels.iter().find(|(label, _)| label == program).map(|&(_, number)| number);
    let number =
        labelled.or(program.parse().ok()).filter(|number| bank.programs.contains_key(number));
    let number = job.attempt(number.ok_or_else(|| {
        let problem = Problem::new(format!("has no program `{program}`")).in_file(path);
        problem.suggest(
            program,
            bank.labels.iter().map(|(label, _)| label.as_str()),
            "`septet info` lists what it has",
        )
    }))?;
    let keys = key.map_or(0..=127, |key| key.get()..=key.get());
    bank.keep_only(
        &[(number, keys.flat_map(|key| (0..=127).map(move |velocity| (key, velocity))).collect())]
            .into(),
    );
    let song = Song {
        sseq: write_sseq(&[op::FIN]),
        bank,
        volume: 127,
        player: ONE_AT_A_TIME.into(),
        cues: Vec::new(),
        origin: None,
    };
    Ok((pack(job, song, budget)?, Program(number)))
}

fn pack(job: &Job, song: Song, budget: Option<Budget>) -> Result<Archive, Failed> {
    let Song { sseq, bank, volume, player, cues, origin } = song;
    let (is_font, is_foreign) = (
        origin == Some(Format::SoundFont),
        matches!(origin, Some(Format::SoundFont | Format::Mac)),
    );
    let mut project = Project { more_ids: sarc::cue_ids(NAME, &cues), ..Project::default() };
    let mut archives = [None; 4];
    for (_, group) in bank.waves() {
        let next = archives.iter().flatten().count() as u16;
        let number = *archives[group].get_or_insert(next);
        project.contents.entry(Kind::WaveArchive, number).name = Some(format!("WAVES_{group}"));
    }
    project.add_bank(job, 0, bank, archives, None);
    project.contents.entry(Kind::Bank, 0).name = Some("BANK".into());
    let entry = project.contents.entry(Kind::Player, 0);
    (entry.name, entry.record) = (Some("PLAYER".into()), player);
    let playback =
        Playback { bank: 0, volume, channel_priority: 64, player_priority: 64, player: 0 };
    let entry = project.contents.entry(Kind::Sequence, 0);
    (entry.name, entry.file, entry.record) =
        (Some(NAME.into()), Some(sseq.into()), playback.to_bytes().to_vec());
    let mut archive = project.finish(job, budget)?;
    if budget.is_none() && is_font && archive.sdat.len() > FONT_BUDGET.0 {
        archive = project.finish(job, Some(FONT_BUDGET))?;
    }
    if is_foreign {
        job.attempt(keep_from_clipping(job, &mut archive.sdat, playback))?;
    }
    Ok(archive)
}

fn keep_from_clipping(job: &Job, sdat: &mut [u8], mut playback: Playback) -> Result<()> {
    let written = playback.volume;
    loop {
        let peak = preview::peak(sdat, &NAME.into())?;
        if peak <= 0.99 || playback.volume <= 1 {
            break;
        }
        playback.volume = ((f64::from(playback.volume) * CEILING / peak) as u8).max(1);
        let record = Directory::of(sdat)
            .and_then(|directory| directory.record(Kind::Sequence, 0))
            .ok_or("the song is lost")?;
        let at = record.as_ptr().addr() - sdat.as_ptr().addr() + 4;
        sdat[at..at + 8].copy_from_slice(&playback.to_bytes());
    }
    if playback.volume != written {
        job.note(format!(
            "the song's volume is set to {}, so that it does not clip",
            playback.volume
        ));
    }
    Ok(())
}

/// Makes imported sources exist for this job, in a folder named after their file.
fn provide(job: &Job, source: &Path, files: Files) -> Vec<PathBuf> {
    let folder = PathBuf::from(format!("{} (imported)", source.display()));
    files
        .into_iter()
        .map(|(path, bytes)| (folder.join(path), bytes))
        .map(|(path, bytes)| (job.provide(&path, bytes), path).1)
        .collect()
}

fn read_bank(job: &Job, path: &Path) -> Result<Bank, Failed> {
    let mut bank_path = path.to_owned();
    if import::format_of(&job.attempt(job.read(path))?).is_some() {
        let files = provide(
            job,
            &bank_path,
            import::import_within(job, &bank_path, None, Scope::Instruments)?,
        );
        let text = files.into_iter().find(|file| file.extension().is_some_and(|it| it == "bnk"));
        bank_path = job.attempt(text.ok_or_else(|| {
            Problem::new("holds no bank that can be used here").in_file(&bank_path)
        }))?;
    }
    let bank = bank::parse(job, &bank_path)?;
    provide_list(job, &bank_path.with_extension("spdl"), bank.program_list());
    Ok(bank)
}

fn read_song(job: &Job, path: &Path, bank_path: Option<&Path>) -> Result<Song, Failed> {
    let format = |path| job.attempt(job.read(path)).map(|bytes| import::format_of(&bytes));
    let (song_format, bank_format) = (format(path), bank_path.map(format).transpose());
    let (song_format, bank_format) = (song_format?, bank_format?.flatten());
    let is_mac = |format| format == Some(Format::Mac);
    if is_mac(song_format) || (song_format == Some(Format::Midi) && is_mac(bank_format)) {
        return read_imported_song(job, path, bank_path);
    }
    let lacking = || {
        Problem::new("is a song with no instruments of its own")
            .in_file(path)
            .help("name a bank with --bank")
    };
    let bank = read_bank(job, job.attempt(bank_path.ok_or_else(lacking))?)?;
    let is_named_midi = path
        .extension()
        .is_some_and(|it| ["mid", "midi", "rmi"].iter().any(|name| it.eq_ignore_ascii_case(name)));
    let (sseq, cues) = match song_format {
        Some(Format::Nitro) => {
            let sseq = job.attempt(job.read(path))?;
            let other = || {
                Problem::new("is not a song")
                    .in_file(path)
                    .help("give a MIDI file, a text sequence, an SSEQ or an RMF")
            };
            (job.attempt(sseq.starts_with(b"SSEQ").then_some(sseq).ok_or_else(other))?, Vec::new())
        }
        None if !is_named_midi => {
            (assemble::sequence(job, path, &program_symbols(&bank))?, Vec::new())
        }
        _ => job.attempt(midi::convert(job, path, Some(&bank))).map(|it| (it.sseq, it.cues))?,
    };

    Ok(Song { sseq, bank, volume: 127, player: ONE_AT_A_TIME.into(), cues, origin: bank_format })
}

fn read_imported_song(job: &Job, path: &Path, bank: Option<&Path>) -> Result<Song, Failed> {
    let files = provide(job, path, import::import_within(job, path, bank, Scope::FirstSong)?);
    let mut project =
        sarc::read(job, files.iter().find(|file| file.ends_with(import::ARCHIVE)).ok_or(Failed)?)?;
    job.check()?;
    let mut first = || {
        let entry = project.contents.of(Kind::Sequence).values().next()?;
        let playback = Playback::from_bytes(entry.record.first_chunk()?);
        let player = project.contents.of(Kind::Player).get(&playback.player.into())?.record.clone();
        let (sseq, bank) =
            (entry.file.as_deref()?.to_vec(), project.banks.remove(&playback.bank)?.0);
        Some(Song {
            sseq,
            bank,
            volume: playback.volume,
            player,
            cues: Vec::new(),
            origin: Some(Format::Mac),
        })
    };
    job.attempt(first().ok_or_else(|| {
        Problem::new("holds no song").in_file(path).help("give it as --bank, with a song")
    }))
}
