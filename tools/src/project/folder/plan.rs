//! Which files go into the archive, under which ids, and which song plays on which bank.

use super::naming;
use super::role::Role;
use crate::bank;
use crate::base::paths::tidy;
use crate::base::{Failed, Job, Problem};
use septet::format::archive::Kind;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

/// A file that has a role.
#[derive(Clone)]
pub struct Source {
    /// As the job reads it.
    pub path: PathBuf,
    /// From the project's folder.
    pub name: PathBuf,
    pub role: Role,
    /// What it becomes. An effect is a sequence archive.
    pub kind: Kind,
    /// For bank text, how many wave groups it has.
    pub wave_groups: usize,
}

impl Source {
    /// `None` for a stray.
    pub fn identify(job: &Job, path: PathBuf, name: PathBuf) -> Option<Self> {
        let role = Role::of(&path, &job.read(&path).unwrap_or_default())?;
        let kind = match role {
            Role::Sound | Role::ReadyWave | Role::TextEffects => Kind::SequenceArchive,
            Role::ReadyStream => Kind::Stream,
            Role::TextBank | Role::Font | Role::MacBank => Kind::Bank,
            _ => Kind::Sequence,
        };
        Some(Self { path, name, role, kind, wave_groups: 0 })
    }

    pub fn stem(&self) -> String {
        naming::stem(&self.name)
    }

    pub fn id(&self) -> String {
        let prefix = match self.kind {
            Kind::SequenceArchive if self.role == Role::TextEffects => "SEQARC",
            Kind::SequenceArchive => "SFX",
            Kind::Stream => "STRM",
            Kind::Bank => "BANK",
            _ => "SEQ",
        };
        format!("{prefix}_{}", self.stem())
    }

    fn is_under_streams(&self) -> bool {
        let mut folders = self.name.parent().into_iter().flatten();
        folders.any(|folder| folder.eq_ignore_ascii_case("streams"))
    }
}

/// A source, with the bank that it plays on if it is a song that takes one.
pub struct Planned {
    pub source: Source,
    pub bank: Option<Source>,
}

/// The files of a folder, in the order of their ids.
pub fn of_folder(job: &Job, folder: &Path, names: Vec<PathBuf>) -> Result<Vec<Planned>, Failed> {
    let identified = names.into_iter().map(|name| Source::identify(job, folder.join(&name), name));
    let mut sources: Vec<_> = identified.flatten().collect();
    for source in &mut sources {
        if source.role == Role::Sound && source.is_under_streams() {
            source.kind = Kind::Stream;
        }
    }
    let instruments = survey_banks(&mut sources);
    sources.retain(|source| !instruments.contains(&same_file(&source.path)));
    if sources.is_empty() {
        let help = "put sound files, modules, or MIDI files and a SoundFont in it";
        return job.attempt(Err(Problem::new("holds no sound").in_file(folder).help(help)));
    }
    sources.sort_by_cached_key(Source::id);
    arrange(job, &sources)
}

/// Files that someone has named one by one, in that order. None may be a stray.
pub fn of_files(job: &Job, paths: &[PathBuf]) -> Result<Vec<Planned>, Failed> {
    let mut sources = Vec::new();
    for path in paths {
        match Source::identify(job, path.clone(), path.clone()) {
            Some(source) => sources.push(source),
            None => {
                let stray = Problem::new("is not a sound, a song or a bank").in_file(path);
                job.report(job.read(path).err().unwrap_or(stray));
            }
        }
    }
    survey_banks(&mut sources);
    arrange(job, &sources)
}

/// Counts the wave groups of each bank text, and gives the sound files that they use.
fn survey_banks(sources: &mut [Source]) -> HashSet<String> {
    let mut waves = HashSet::new();
    for source in sources.iter_mut().filter(|source| source.role == Role::TextBank) {
        // Its messages are given when it is built.
        let bank = bank::parse(&Job::new(), &source.path).unwrap_or_default();
        for (recipe, group) in bank.waves() {
            waves.insert(same_file(&recipe.path));
            source.wave_groups = source.wave_groups.max(group + 1);
        }
    }
    waves
}

/// Equal for two spellings of one path. Texts may name a file in any letter case.
fn same_file(path: &Path) -> String {
    tidy(path).to_string_lossy().to_lowercase()
}

fn arrange(job: &Job, sources: &[Source]) -> Result<Vec<Planned>, Failed> {
    report_clashes(job, sources);
    let mut plan = Vec::new();
    for source in sources {
        if let Ok(bank) = job.attempt(bank_for(source, sources)) {
            plan.push(Planned { source: source.clone(), bank: bank.cloned() });
        }
    }
    job.check()?;
    leave_out_idle_fonts(job, &mut plan);
    Ok(plan)
}

fn report_clashes(job: &Job, sources: &[Source]) {
    let mut first_with_id = HashMap::new();
    for source in sources {
        let id = source.id();
        if let Some(first) = first_with_id.get(&id) {
            let message = format!("{first} and {} would both be `{id}`", source.path.display());
            job.report(Problem::new(message).help("rename one of them"));
        } else {
            first_with_id.insert(id, source.path.display());
        }
    }
}

/// The bank of the same name, or else the only one, or else the only one that is no song's own.
fn bank_for<'a>(song: &Source, sources: &'a [Source]) -> Result<Option<&'a Source>, Problem> {
    let needs_bank = matches!(song.role, Role::MidiSong | Role::TextSong | Role::ReadySong);
    let suits = |bank: &&Source| match song.role {
        Role::MacSong => bank.role == Role::MacBank,
        _ => needs_bank && bank.role.is_bank(),
    };
    let banks: Vec<_> = sources.iter().filter(suits).collect();
    if let Some(namesake) = banks.iter().find(|bank| bank.stem() == song.stem()) {
        return Ok(Some(namesake));
    }
    let has_own_song = |bank: &&&Source| {
        sources.iter().any(|song| song.kind == Kind::Sequence && song.stem() == bank.stem())
    };
    let shared: Vec<_> = banks.iter().filter(|bank| !has_own_song(bank)).collect();
    if let [only] = shared[..] {
        return Ok(Some(only));
    }
    match banks[..] {
        [only] => Ok(Some(only)),
        _ if !needs_bank => Ok(None),
        [] => Err(Problem::new("is a song, and there is no bank or font for it to play on")
            .in_file(&song.path)
            .help("put a SoundFont or bank text beside it")),
        _ => {
            let names: Vec<_> = banks.iter().map(|bank| bank.name.display().to_string()).collect();
            let problem = Problem::new(format!("could play on any of {}", names.join(", ")));
            Err(problem.in_file(&song.path).help("give the song and its bank the same name"))
        }
    }
}

/// A whole font is far too large to keep in case the game wants a note of it. A Beatnik bank's
/// instruments go into the songs that use them.
fn leave_out_idle_fonts(job: &Job, plan: &mut Vec<Planned>) {
    let banks = plan.iter().filter_map(|song| song.bank.as_ref());
    let in_use: HashSet<_> = banks.map(|bank| bank.path.clone()).collect();
    let is_idle = |source: &Source| {
        matches!(source.role, Role::Font | Role::MacBank) && !in_use.contains(&source.path)
    };
    for Planned { source, .. } in plan.iter().filter(|planned| is_idle(&planned.source)) {
        job.note(Problem::new("is left out, because no song plays on it").in_file(&source.path));
    }
    let songs_on_banks = plan.iter().filter(|song| !song.is_imported_whole());
    let named: HashSet<_> =
        songs_on_banks.filter_map(|song| Some(song.bank.as_ref()?.path.clone())).collect();
    plan.retain(|Planned { source, .. }| {
        !matches!(source.role, Role::Font | Role::MacBank) || named.contains(&source.path)
    });
}

impl Planned {
    /// Whether it is a song that is imported together with its instruments.
    pub fn is_imported_whole(&self) -> bool {
        match self.source.role {
            Role::WholeSong | Role::MacSong => true,
            Role::MidiSong => self.bank.as_ref().is_some_and(|bank| bank.role == Role::MacBank),
            _ => false,
        }
    }
}
