//! `SONG` in `@SEQ`: a module or an RMF, which brings its own instruments.
//!
//! Each gets a bank that holds only what it plays. Their waves all go in one archive, so that songs
//! share equal samples, and it loads one wave at a time, so that a song loads only its own.

use super::banks::all_in;
use super::definition::{Definition, player_number};
use super::volume::Volume;
use crate::base::problem::Result;
use crate::base::{Failed, Job};
use crate::import::{self, Format};
use crate::project::archive::Finish;
use crate::project::draft::{Draft, Sequence};
use crate::project::imported;
use crate::project::song::{Song, default_playback};
use crate::text::NamedFile;
use septet::Channels;
use septet::format::archive::{Kind, Player};
use std::path::Path;

/// Reads the `.sarc` that an import gives.
pub type ReadImported = fn(&Job, &Path) -> Result<Draft, Failed>;

pub struct OwnSongs {
    read_imported: ReadImported,
    wave_archive: Option<u16>,
    /// The players that hold songs to fewer channels, each with its number.
    narrow_players: Vec<(Player, u16)>,
}

impl OwnSongs {
    pub fn new(read_imported: ReadImported) -> Self {
        Self { read_imported, wave_archive: None, narrow_players: Vec::new() }
    }

    pub fn define(&mut self, entry: Definition, finish: &mut Finish) -> Result<()> {
        let Definition { scope, draft, number, line } = entry;
        let file = scope.next_file(line)?;
        let instruments = if line.has_field() { Some(scope.file(line)?) } else { None };
        let volume = Volume::read(line)?;
        let claims = scope.claims(draft, line)?;
        if let Some(instruments) = &instruments {
            instruments.check_exists(scope.job)?;
        }
        let bytes = file.read(scope.job)?;
        let format = import::format_of(&bytes);
        let instruments = instruments.as_ref().map(|bank| bank.path.as_path());
        let Some(mut song) = self.import(scope.job, &file, instruments)? else { return Ok(()) };
        song.trim_bank();

        let blame = |problem| file.blame(problem);
        let name = format!("BANK_{}", draft.title(Kind::Sequence, number));
        let bank = draft.imply(Kind::Bank, name).map_err(blame)?;
        let archives = all_in(&song.bank, self.wave_archive(draft).map_err(blame)?);
        draft.set_bank(bank, song.bank, archives);
        if import::has_own_bank(&bytes) {
            finish.fonts.push(bank);
        }

        let mut playback = claims.over(default_playback(bank));
        if claims.player.is_none() && is_narrow(song.player) {
            playback.player = self.narrow_player(draft, song.player).map_err(blame)?;
        }
        playback.volume = song.volume;
        match volume {
            Some(Volume::Fixed(volume)) => playback.volume = volume,
            _ if may_clip(format) => finish.levelled.push(number),
            _ => {}
        }
        draft.set_sequence(number, Sequence { sseq: song.sseq, playback });
        Ok(())
    }

    /// `None` if the job has been told why not.
    fn import(&self, job: &Job, file: &NamedFile, bank: Option<&Path>) -> Result<Option<Song>> {
        let definition = imported::import_song(job, &file.path, bank);
        let Ok(draft) = definition.and_then(|path| (self.read_imported)(job, &path)) else {
            return Ok(None);
        };
        match Song::first_of(draft) {
            None if job.check().is_ok() => {
                Err(file.blame("holds no song").help("name it in `@BANK`, with the type `FONT`"))
            }
            song => Ok(song),
        }
    }

    fn wave_archive(&mut self, draft: &mut Draft) -> Result<u16> {
        if let Some(number) = self.wave_archive {
            return Ok(number);
        }
        let number = draft.imply(Kind::WaveArchive, "WAVES_OF_SONGS".into())?;
        draft.entry(Kind::WaveArchive, number).loads_individually = true;
        self.wave_archive = Some(number);
        Ok(number)
    }

    fn narrow_player(&mut self, draft: &mut Draft, player: Player) -> Result<u8> {
        if let Some(&(_, number)) = self.narrow_players.iter().find(|(known, _)| *known == player) {
            return player_number(number);
        }
        // Player 0 is every other sequence's default, whether or not it is declared.
        if !draft.has(Kind::Player, 0) {
            draft.set_player(
                0,
                Player { max_sequences: u8::MAX, channels: Channels::NONE, heap_bytes: 0 },
            );
            draft.declare(Kind::Player, 0, None);
        }
        let name = format!("PLAYER_{}_CHANNELS", player.channels.0.count_ones());
        let number = draft.imply(Kind::Player, name)?;
        draft.set_player(number, player);
        self.narrow_players.push((player, number));
        player_number(number)
    }
}

/// Whether a song was written for fewer channels than the console has, and counts on that.
fn is_narrow(player: Player) -> bool {
    !matches!(player.channels.0, 0 | u16::MAX)
}

/// A module's importer sets its level itself.
fn may_clip(format: Option<Format>) -> bool {
    matches!(format, Some(Format::Mac | Format::Midi))
}
