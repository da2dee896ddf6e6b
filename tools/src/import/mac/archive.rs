//! Imports a whole file: its songs, its banks, and the `.sarc` that joins them.

use super::bank::{Library, Sounds, bank_text};
use super::midi::{NO_REVERB, Rewritten, polyphony, rewrite};
use super::programs::{FIRST_KIT, Played};
use super::read::resources::{Resources, mac_roman};
use super::read::song::{Flag, Song};
use super::rules::Rules;
use super::songs::{self, LoadedSong, sequence_label};
use crate::base::mac_options::Dialect;
use crate::base::problem::Result;
use crate::import::bank_text::comment;
use crate::import::input::{Input, Part, Scope};
use crate::import::sources::{ARCHIVE, Sources, file_name};
use crate::sequence::midi::file::is_midi;
use crate::text::identifier;
use std::collections::BTreeSet;

/// `input` may be a MIDI file, if there is a `bank`.
pub fn import(
    sources: &mut Sources,
    input: Input,
    bank: Option<Input>,
    Part { scope, item: song }: Part,
) -> Result<()> {
    let files = read_files(input, bank)?;
    let rules = Rules::choose(&files, sources.job().mac_options(), sources);
    let library = Library::new(&files, rules);
    for inst in library.unreachable_instruments() {
        let change = "instruments whose ids no program can reach are left out";
        sources.approximate(change, format!("INST {}", inst.id));
    }
    let songs = songs::load(&library, sources, scope, song)?;
    let mut writer = Writer {
        library: &library,
        sources,
        sounds: Sounds::default(),
        wanted: if scope == Scope::FirstSong { BTreeSet::new() } else { library.own_instruments() },
        banks: bank_line("BANK", "bank.bnk"),
        players: String::new(),
        sequences: String::new(),
    };
    for song in songs {
        writer.add_song(song)?;
    }
    writer.finish(scope)
}

fn read_files(input: Input, bank: Option<Input>) -> Result<Vec<Resources>> {
    let mut files = Vec::new();
    if is_midi(input.bytes) {
        files.push(Resources::of_midi_file(input.stem(), input.bytes));
    } else {
        files.push(Resources::read(input.bytes)?);
    }
    if let Some(bank) = bank {
        files.push(Resources::read(bank.bytes).map_err(|problem| problem.in_file(bank.path))?);
    }
    Ok(files)
}

fn bank_line(label: &str, path: &str) -> String {
    format!("{label} : TEXT, \"{path}\", WAVES\n")
}

struct Writer<'a, 'job> {
    library: &'a Library<'a>,
    sources: &'a mut Sources<'job>,
    sounds: Sounds,
    /// What the common bank must hold.
    wanted: BTreeSet<Played>,
    // The lines of the `.sarc`'s sections.
    banks: String,
    players: String,
    sequences: String,
}

impl Writer<'_, '_> {
    fn add_song(&mut self, mut song: LoadedSong) -> Result<()> {
        let rules = self.library.rules();
        let dialect = rules.dialect;
        let settings = &song.settings;
        let rewritten = rewrite(&mut song.midi, settings, rules);
        let stem = file_name(song.id, &song.name);
        let path = format!("songs/{stem}.mid");
        self.sources.add(&path, song.midi.to_bytes())?;
        let subject = format!("SONG {}", song.id);
        let voices = self.sources.job().voices().into();
        for change in approximations(settings, &rewritten, dialect, voices) {
            self.sources.approximate(change, &subject);
        }
        for &field in &rewritten.disputed {
            rules.settle(field, &subject, self.sources);
        }
        let bank = self.bank_for(&stem, settings, &rewritten.instruments)?;
        let player = self.player_with(channel_count(settings, &rewritten, dialect));
        let volume = (127.0 * gain(settings, dialect)).round().clamp(1.0, 127.0);
        let label = sequence_label(song.id, &song.name);
        self.sequences += &credits(&song);
        self.sequences +=
            &format!("{label} : SMF, \"{path}\", {bank}, {volume}, 64, 64, {player}\n\n");
        Ok(())
    }

    /// The label of a bank that has `instruments` as they sound in this song.
    fn bank_for(
        &mut self,
        stem: &str,
        song: &Song,
        instruments: &BTreeSet<Played>,
    ) -> Result<String> {
        if self.library.dialect() == Dialect::Beatnik {
            self.wanted.extend(instruments);
            return Ok("BANK".into());
        }
        // A classic song sets its instruments' release and loudness, so it has a bank of its own.
        let text = bank_text(self.library, &mut self.sounds, self.sources, instruments, song)?;
        let path = format!("bank_{stem}.bnk");
        self.sources.add(&path, text)?;
        let label = format!("BANK_{}", identifier(stem));
        self.banks += &bank_line(&label, &path);
        Ok(label)
    }

    /// The label of a player with the lowest `channels`.
    fn player_with(&mut self, channels: usize) -> String {
        let label = format!("PLAYER_{channels}_CHANNELS");
        if !self.players.contains(&label) {
            let mask = (1u32 << channels) - 1;
            self.players += &format!("{label} : 1, 0, {mask:#06x}\n");
        }
        label
    }

    fn finish(mut self, scope: Scope) -> Result<()> {
        let outside_any_song = Song::plain(0);
        let instruments = bank_text(
            self.library,
            &mut self.sounds,
            self.sources,
            &self.wanted,
            &outside_any_song,
        )?;
        self.sources.add("bank.bnk", bank_credits(self.library.own_file()) + &instruments)?;
        if scope == Scope::Everything {
            let spare_sounds = self.sounds.write_unused(self.library, self.sources)?;
            let has_only_sounds =
                self.sequences.is_empty() && !self.library.own_file().has_any(&[b"INST"]);
            if has_only_sounds && spare_sounds == 0 {
                return Err("none of its sounds can be used".into());
            }
        }
        let Self { banks, players, sequences, .. } = self;
        let text = format!(
            "@WAVEARC\nWAVES : AUTO\n\n@BANK\n{banks}\n@PLAYER\n{players}\n@SEQ\n{sequences}"
        );
        self.sources.add(ARCHIVE, text)
    }
}

fn credits(song: &LoadedSong) -> String {
    let mut text = comment("Name: ", &song.name);
    for credit in &song.settings.credits {
        text += &comment(&format!("{}: ", credit.topic), &credit.text);
    }
    if song.settings.lead != 0 {
        text += &comment("Lead instrument: ", &song.settings.lead.to_string());
    }
    text
}

/// A `BANK` resource has a version, and then the bank's address and name.
fn bank_credits(file: &Resources) -> String {
    let mut text = String::new();
    for bank in file.of(b"BANK") {
        let after_version = bank.bytes.get(4..).unwrap_or(&[]);
        for line in after_version.split(|&byte| byte == 0).take(2) {
            text += &comment("", &mac_roman(line));
        }
    }
    text
}

/// The factor on the whole song.
fn gain(song: &Song, dialect: Dialect) -> f64 {
    let mix_level = f64::from(song.mix_level.max(1));
    match dialect {
        // A centred channel gives half to each side.
        Dialect::Classic => 2.0 / mix_level.min(16.0),
        Dialect::Beatnik => f64::from(song.volume) / 127.0 * (8.0 / mix_level).sqrt(),
    }
}

fn channel_count(song: &Song, rewritten: &Rewritten, dialect: Dialect) -> usize {
    let most = polyphony(song, dialect);
    if dialect == Dialect::Classic && song.has(Flag::EndDecayingNotes) {
        // With fewer channels, a released note gives way sooner.
        most.min(rewritten.most_held.max(song.mix_level.max(1).into()))
    } else {
        most
    }
}

fn approximations(
    song: &Song,
    rewritten: &Rewritten,
    dialect: Dialect,
    voices: usize,
) -> Vec<&'static str> {
    let mut changes = Vec::from_iter(rewritten.approximations.iter().copied());
    if gain(song, dialect) > 1.0 {
        changes.push("a volume above full is lowered to full");
    }
    if song.remaps.iter().any(|remap| remap.instrument >= FIRST_KIT) {
        changes.push("remaps to ids that no program can reach are silent");
    }
    if dialect == Dialect::Beatnik && rewritten.most_held > voices {
        changes.push("more notes are held than there are voices, so some are cut; see --voices");
    }
    if dialect == Dialect::Beatnik && song.reverb > 1 {
        changes.push(NO_REVERB);
    }
    changes
}
