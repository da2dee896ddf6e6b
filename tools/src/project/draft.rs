//! An archive whose waves are still to be encoded.
//!
//! Banks from text stay uncompiled until [`Draft::link`], because a bank's file holds the numbers
//! of its waves, and those depend on which waves turn out equal once they are encoded.

use super::ids::{Id, Ids, Meaning};
use crate::bank::Bank;
use crate::bank::pool::Pool;
use crate::base::problem::Result;
use crate::sdat::record::{self, WaveArchives};
use crate::sdat::{Contents, Entry};
use crate::sequence::usage::{Usage, usage};
use crate::wave::recipe::{Key, Recipe, Waves};
use crate::wave::record::Record;
use septet::format::archive::{GroupItem, Kind, Playback, Player};
use septet::format::sequence;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// 65535 stands for no entry.
pub const HIGHEST_NUMBER: u16 = 65534;

/// A wave whose number in its archive is fixed by a list.
pub enum ListedWave {
    ToEncode(Recipe),
    Ready(Record),
}

/// A wave to encode, and the wave archive that it goes to, if its bank names one.
pub struct PlacedWave<'a> {
    pub recipe: &'a Recipe,
    pub archive: Option<u16>,
}

/// An SSEQ, and how it plays.
pub struct Sequence {
    pub sseq: Vec<u8>,
    pub playback: Playback,
}

struct TextBank {
    bank: Bank,
    archives: WaveArchives,
}

#[derive(Default)]
pub struct Draft {
    /// Every entry. What the fields below hold is put into them by `link`.
    contents: Contents,
    sequences: BTreeMap<u16, Sequence>,
    banks: BTreeMap<u16, TextBank>,
    /// The wave archives that are put together here, with the waves that each starts with.
    wave_lists: BTreeMap<u16, Vec<ListedWave>>,
    players: BTreeMap<u16, Player>,
    groups: BTreeMap<u16, Vec<GroupItem>>,
    /// Entries that no text declares. They have names for `septet info`, but no ids.
    implied: BTreeSet<(Kind, u16)>,
    /// The sequence archives that each hold one sound file.
    effects: BTreeSet<u16>,
    /// Beyond those of entries and programs.
    more_ids: Vec<Id>,
}

impl Draft {
    /// Adds an entry that is yet to be filled in.
    pub fn declare(&mut self, kind: Kind, number: u16, name: Option<String>) {
        self.contents.entry(kind, number).name = name;
        if kind == Kind::Group {
            self.groups.insert(number, Vec::new());
        }
    }

    /// Adds an entry that another one needs, after all those that there are.
    pub fn imply(&mut self, kind: Kind, name: String) -> Result<u16> {
        let number = match self.contents.of(kind).last_key_value() {
            None => 0,
            Some((&highest, _)) if highest < HIGHEST_NUMBER => highest + 1,
            Some(_) => return Err(format!("no number is left for `{name}`").into()),
        };
        self.declare(kind, number, Some(name));
        self.implied.insert((kind, number));
        if kind == Kind::WaveArchive {
            self.set_wave_list(number, Vec::new());
        }
        Ok(number)
    }

    /// Makes a sequence archive stand for its only entry, in ids and in groups.
    pub fn mark_as_effect(&mut self, sequence_archive: u16) {
        self.effects.insert(sequence_archive);
    }

    pub fn is_effect(&self, kind: Kind, number: u16) -> bool {
        kind == Kind::SequenceArchive && self.effects.contains(&number)
    }

    /// An entry's name, or else its number.
    pub fn title(&self, kind: Kind, number: u16) -> String {
        self.name(kind, number).map_or_else(|| number.to_string(), String::from)
    }

    pub fn has(&self, kind: Kind, number: u16) -> bool {
        self.contents.of(kind).contains_key(&number)
    }

    pub fn name(&self, kind: Kind, number: u16) -> Option<&str> {
        self.contents.of(kind).get(&number)?.name.as_deref()
    }

    /// For an entry whose file and record are ready.
    pub fn entry(&mut self, kind: Kind, number: u16) -> &mut Entry {
        self.contents.entry(kind, number)
    }

    pub fn set_sequence(&mut self, number: u16, sequence: Sequence) {
        self.sequences.insert(number, sequence);
    }

    pub fn take_first_sequence(&mut self) -> Option<Sequence> {
        self.sequences.pop_first().map(|(_, sequence)| sequence)
    }

    pub fn set_bank(&mut self, number: u16, bank: Bank, archives: WaveArchives) {
        self.banks.insert(number, TextBank { bank, archives });
    }

    /// A bank, unless it came as a ready SBNK.
    pub fn bank(&self, number: u16) -> Option<&Bank> {
        self.banks.get(&number).map(|text| &text.bank)
    }

    /// Drops from a bank what none of the archive's songs plays. It stays whole if no song is on
    /// it, since the game then plays its notes, or if a sequence archive is.
    pub fn trim_bank(&mut self, number: u16) {
        let mut songs =
            self.sequences.values().filter(|song| song.playback.bank == number).peekable();
        if songs.peek().is_none() || self.has_effects_on(number) {
            return;
        }
        let mut played = Usage::new();
        for song in songs {
            let Some(usage) = usage(&song.sseq) else { return };
            for (program, notes) in usage {
                played.entry(program).or_default().extend(notes);
            }
        }
        if let Some(text) = self.banks.get_mut(&number) {
            text.bank.keep_only(&played);
        }
    }

    /// The number of each sequence, and that of its bank.
    pub fn songs_with_banks(&self) -> impl Iterator<Item = (u16, u16)> {
        self.sequences.iter().map(|(&number, song)| (number, song.playback.bank))
    }

    pub fn songs_on(&self, bank: u16) -> usize {
        self.sequences.values().filter(|song| song.playback.bank == bank).count()
    }

    fn has_effects_on(&self, bank: u16) -> bool {
        let archives = self.contents.of(Kind::SequenceArchive).values();
        archives.filter_map(|archive| archive.file.as_deref()).any(|ssar| {
            let numbers = 0..sequence::entry_count(ssar) as u16;
            let mut entries = numbers.filter_map(|number| sequence::entry(ssar, number));
            entries.any(|entry| entry.playback.bank == bank)
        })
    }

    pub fn take_bank(&mut self, number: u16) -> Option<Bank> {
        self.banks.remove(&number).map(|text| text.bank)
    }

    /// The waves of banks that name this archive follow `waves`.
    pub fn set_wave_list(&mut self, number: u16, waves: Vec<ListedWave>) {
        self.wave_lists.insert(number, waves);
    }

    pub fn set_player(&mut self, number: u16, player: Player) {
        self.players.insert(number, player);
    }

    pub fn player(&self, number: u16) -> Option<Player> {
        self.players.get(&number).copied()
    }

    pub fn add_to_group(&mut self, group: u16, member: GroupItem) {
        self.groups.entry(group).or_default().push(member);
    }

    pub fn add_id(&mut self, id: Id) {
        self.more_ids.push(id);
    }

    /// Every use of a wave that is to be encoded.
    pub fn waves(&self) -> Vec<PlacedWave<'_>> {
        let mut waves = Vec::new();
        for (&number, list) in &self.wave_lists {
            for wave in list {
                if let ListedWave::ToEncode(recipe) = wave {
                    waves.push(PlacedWave { recipe, archive: Some(number) });
                }
            }
        }
        for TextBank { bank, archives } in self.banks.values() {
            for (recipe, group) in bank.waves() {
                waves.push(PlacedWave { recipe, archive: archives[group] });
            }
        }
        waves
    }

    /// The bytes of streams, which are read as they play and need not be in RAM.
    pub fn stream_bytes(&self) -> usize {
        let streams = self.contents.of(Kind::Stream).values();
        let files: HashSet<_> = streams.filter_map(|stream| stream.file.as_ref()).collect();
        files.iter().map(|file| file.len()).sum()
    }

    /// The SDAT, given every wave of [`Self::waves`] encoded.
    pub fn link(&self, waves: &Waves) -> Result<Vec<u8>> {
        let mut contents = self.contents.clone();
        let mut numbering = WaveNumbering::default();
        for (&archive, list) in &self.wave_lists {
            numbering.start_archive(archive, list, waves)?;
        }
        for (&number, TextBank { bank, archives }) in &self.banks {
            let sbnk = bank.encode(waves, &mut |group, key| {
                let archive = archives[group].ok_or("a wave group has no archive")?;
                numbering.number(archive, key, waves)
            })?;
            let entry = contents.entry(Kind::Bank, number);
            entry.file = Some(sbnk.into());
            entry.record = record::bank(*archives);
        }
        for (number, pool) in numbering.pools {
            contents.entry(Kind::WaveArchive, number).file = Some(pool.to_swar().into());
        }
        for (&number, Sequence { sseq, playback }) in &self.sequences {
            let entry = contents.entry(Kind::Sequence, number);
            entry.file = Some(sseq[..].into());
            entry.record = playback.to_bytes().into();
        }
        for (&number, &player) in &self.players {
            contents.entry(Kind::Player, number).record = record::player(player);
        }
        for (&number, members) in &self.groups {
            contents.entry(Kind::Group, number).record = record::group(members);
        }
        contents.to_sdat()
    }

    /// Where names clash, entries keep theirs before effects do, and effects before programs.
    pub fn ids(&self) -> Ids {
        let mut ids = Ids::new();
        for kind in Kind::ALL {
            for (&number, entry) in self.contents.of(kind) {
                if let Some(name) = entry.name.clone()
                    && !self.implied.contains(&(kind, number))
                {
                    let is_effect = self.is_effect(kind, number);
                    let meaning = if is_effect { Meaning::LoneEffect } else { Meaning::Item(kind) };
                    ids.add(Id { name, meaning, number }, None);
                }
            }
        }
        for (&sequence_archive, entry) in self.contents.of(Kind::SequenceArchive) {
            if self.effects.contains(&sequence_archive) {
                continue;
            }
            let meaning = Meaning::Effect { sequence_archive };
            for (number, name) in (0..).zip(&entry.inner_names) {
                if let Some(name) = name.clone() {
                    ids.add(Id { name, meaning, number }, entry.name.as_deref());
                }
            }
        }
        // Banks that agree on a program's label and number share its id.
        let mut programs = HashSet::new();
        for (&bank, text) in &self.banks {
            if self.implied.contains(&(Kind::Bank, bank)) {
                continue;
            }
            for (label, number) in &text.bank.labels {
                if programs.insert((label, number)) {
                    let id = Id { name: label.clone(), meaning: Meaning::Program, number: *number };
                    ids.add(id, self.name(Kind::Bank, bank));
                }
            }
        }
        for id in &self.more_ids {
            ids.add(id.clone(), None);
        }
        ids
    }
}

/// Gives each wave its number in its archive.
#[derive(Default)]
struct WaveNumbering {
    pools: BTreeMap<u16, Pool>,
    /// By archive and recipe, the numbers that lists have fixed.
    listed: HashMap<(u16, Key), u16>,
}

impl WaveNumbering {
    fn start_archive(&mut self, archive: u16, list: &[ListedWave], waves: &Waves) -> Result<()> {
        let pool = self.pools.entry(archive).or_default();
        for wave in list {
            match wave {
                ListedWave::ToEncode(recipe) => {
                    let number = pool.append(&waves[&recipe.key()].record)?;
                    self.listed.entry((archive, recipe.key())).or_insert(number);
                }
                ListedWave::Ready(record) => {
                    pool.append(record)?;
                }
            }
        }
        Ok(())
    }

    fn number(&mut self, archive: u16, key: &Key, waves: &Waves) -> Result<u16> {
        match self.listed.get(&(archive, key.clone())) {
            Some(&number) => Ok(number),
            None => self.pools.entry(archive).or_default().add(&waves[key]),
        }
    }
}
