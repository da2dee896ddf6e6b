//! One entry's fields while they are read, and the kinds of field that sections share.

use super::outline::{EntryLabels, section_name};
use crate::base::Job;
use crate::base::problem::Result;
use crate::project::draft::{Draft, HIGHEST_NUMBER};
use crate::sequence::assemble::optional_field;
use crate::text::{Folder, NamedFile, Statement};
use septet::format::archive::{Kind, Playback};

/// What a field may refer to.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub job: &'a Job,
    pub labels: &'a EntryLabels,
    pub folder: &'a Folder,
}

/// An entry that is being defined.
pub struct Definition<'a> {
    pub scope: Scope<'a>,
    /// What it goes into.
    pub draft: &'a mut Draft,
    pub number: u16,
    /// What follows its colon.
    pub line: &'a mut Statement,
}

impl Scope<'_> {
    /// Reads a label of `kind`, or a number. A player need not be defined; it then has no limits.
    pub fn reference(self, draft: &Draft, line: &mut Statement, kind: Kind) -> Result<u16> {
        let place = line.place();
        let section = section_name(kind);
        let what = format!("an entry of `{section}`");
        if let Some(other) = self.labels.kind_of(line.word())
            && other != kind
        {
            let help = format!("`{}` is an entry of `{}`", line.word(), section_name(other));
            return Err(line.expected(&what).help(help));
        }
        let number = line.number_with(&what, 0..=HIGHEST_NUMBER, self.labels.of(kind))?;
        if kind != Kind::Player && !draft.has(kind, number) {
            let problem = place.error(format!("`{section}` has no entry {number}"));
            return Err(problem.help("define it, or name another"));
        }
        Ok(number)
    }

    /// Reads what follows a volume: two priorities and a player.
    pub fn claims(self, draft: &Draft, line: &mut Statement) -> Result<Claims> {
        let channel_priority = optional_field(line, "the channel priority", 255)?;
        let player_priority = optional_field(line, "the player priority", 255)?;
        let mut player = None;
        if line.has_field() {
            let number = self.reference(draft, line, Kind::Player)?;
            player = Some(player_number(number).map_err(|problem| problem.at(&line.last_place()))?);
        }
        Ok(Claims { channel_priority, player_priority, player })
    }

    /// Reads a file name.
    pub fn file(self, line: &mut Statement) -> Result<NamedFile> {
        self.folder.file(self.job, line)
    }

    /// Reads a comma and a file name.
    pub fn next_file(self, line: &mut Statement) -> Result<NamedFile> {
        self.file(line.comma("a file name")?)
    }
}

/// A sequence's claim to channels and to a player, as far as its line states them.
pub struct Claims {
    channel_priority: Option<u8>,
    player_priority: Option<u8>,
    pub player: Option<u8>,
}

impl Claims {
    /// `defaults`, with what is stated in their place.
    pub fn over(&self, defaults: Playback) -> Playback {
        Playback {
            channel_priority: self.channel_priority.unwrap_or(defaults.channel_priority),
            player_priority: self.player_priority.unwrap_or(defaults.player_priority),
            player: self.player.unwrap_or(defaults.player),
            ..defaults
        }
    }
}

/// A sequence's record has only a byte for it.
pub fn player_number(number: u16) -> Result<u8> {
    u8::try_from(number).map_err(|_| "a sequence can only use players 0 to 255".into())
}
