//! Starts sounds of every kind.

use super::sound::{Class, Playing};
use super::{
    BankId, EffectId, Error, Feed, Handle, Item, Platform, SequenceId, Sound, StreamId, WaveId,
};
use crate::engine::{BankRegions, Level, SequenceSetup, Slot};
use crate::format::archive::{Kind, Playback};
use crate::format::wave::WaveHeader;
use crate::format::{BODY_OFFSET, declared_len, sequence};
use crate::protocol::{Command, part};
use crate::{Frames, Key, Pan, Pitch, Priority, Program, Region, Ticks, Velocity, Volume};

/// The most commands that starting a sound takes, beside stopping others.
pub const START_COMMANDS: usize = part::COUNT + 8;

/// A bank to play notes from: a [`BankId`], or the result of [`Sound::embed_bank`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bank(Place<u16, BankRegions>);

/// A wave to play: a [`WaveId`], or the result of [`Sound::embed_wave`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wave(Place<WaveId, Region>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place<Id, Address> {
    InArchive(Id),
    Embedded(Address),
}

impl From<BankId> for Bank {
    fn from(id: BankId) -> Self {
        Self(Place::InArchive(id.0))
    }
}

/// One note of an instrument. It lasts until [`Sound::note_off`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    /// The bank.
    pub bank: Bank,
    /// The instrument.
    pub program: Program,
    /// The key.
    pub key: Key,
    /// How hard it is struck.
    pub velocity: Velocity,
}

macro_rules! sources {
    ($(#[$doc:meta] $name:ident($type:ty),)*) => {
        /// Anything that can play.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Source {
            $(#[$doc] $name($type),)*
        }

        $(impl From<$type> for Source {
            fn from(source: $type) -> Self {
                Self::$name(source)
            }
        })*
    };
}

sources! {
    /// A song or a jingle.
    Sequence(SequenceId),
    /// A sequence from a sequence archive.
    Effect(EffectId),
    /// A stream from the archive.
    Stream(StreamId),
    /// A stream whose samples the game makes.
    Feed(Feed),
    /// A plain wave.
    Wave(Wave),
    /// A note.
    Note(Note),
}

impl From<WaveId> for Source {
    fn from(id: WaveId) -> Self {
        Self::Wave(Wave(Place::InArchive(id)))
    }
}

/// How a sound starts.
///
/// ```
/// use septet::{Options, Pan, Ticks};
/// let from_the_left = Options::new().pan(Pan::LEFT).fade_in(Ticks::from_millis(500));
/// # assert_ne!(from_the_left, Options::new());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    volume: Option<Volume>,
    pan: Option<Pan>,
    pitch: Option<Pitch>,
    fade_in: Option<Ticks>,
    pub(super) priority: Option<Priority>,
    beats: Option<bool>,
    pub(super) buffer: Option<Frames>,
}

macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident: $type:ty,)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub const fn $name(mut self, $name: $type) -> Self {
            self.$name = Some($name);
            self
        }
    )*};
}

impl Options {
    /// As the archive says.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        /// As [`Sound::set_volume`].
        volume: Volume,
        /// As [`Sound::set_pan`].
        pan: Pan,
        /// As [`Sound::set_pitch`].
        pitch: Pitch,
        /// Rises from silence over this time.
        fade_in: Ticks,
        /// For a note or a wave, its claim to a channel. For the rest, its claim to its player.
        priority: Priority,
        /// Whether a sequence reports its beats. Unless told, songs do and effects do not.
        beats: bool,
        /// The length of a stream's ring, rounded up to a power of two from 1024 to 65536. Unless
        /// told, it lasts at least an eighth of a second.
        buffer: Frames,
    }
}

/// What is known of a sound before it has a slot.
pub struct Claim {
    pub class: Class,
    pub item: Option<Item>,
    pub player: Option<u8>,
    pub priority: u8,
    pub level: Level,
}

impl<P: Platform> Sound<'_, P> {
    /// Readies an SBNK and the SWAR of each of its wave groups, without copying them.
    pub fn embed_bank(
        &self,
        bank: &'static [u8],
        wave_archives: &[&'static [u8]],
    ) -> Result<Bank, Error> {
        declared_len(bank, b"SBNK").ok_or(Error::BadData)?;
        let mut regions = BankRegions { bank: self.port.share(bank)?, ..BankRegions::EMPTY };
        for (group, archive) in
            wave_archives.iter().enumerate().filter(|(_, archive)| !archive.is_empty())
        {
            declared_len(archive, b"SWAR").ok_or(Error::BadData)?;
            *regions.waves.get_mut(group).ok_or(Error::OutOfRange)? = self.port.share(archive)?;
        }
        Ok(Bank(Place::Embedded(regions)))
    }

    /// Readies a SWAV, without copying it.
    pub fn embed_wave(&self, wave: &'static [u8]) -> Result<Wave, Error> {
        let record =
            declared_len(wave, b"SWAV").and(wave.get(BODY_OFFSET..)).ok_or(Error::BadData)?;
        let region = self.port.share(record)?;
        WaveHeader::playable(record).ok_or(Error::BadData)?;
        Ok(Wave(Place::Embedded(region)))
    }

    /// Starts a sound.
    pub fn play(&mut self, source: impl Into<Source>) -> Result<Handle, Error> {
        self.play_source(source.into(), Options::new())
    }

    /// Starts a sound with its volume, pan and so on already set.
    pub fn play_with(
        &mut self,
        source: impl Into<Source>,
        options: Options,
    ) -> Result<Handle, Error> {
        self.play_source(source.into(), options)
    }

    /// Starts a note, which lasts until [`Self::note_off`].
    pub fn note_on(
        &mut self,
        bank: impl Into<Bank>,
        program: Program,
        key: Key,
        velocity: Velocity,
    ) -> Result<Handle, Error> {
        self.play(Note { bank: bank.into(), program, key, velocity })
    }

    /// Fades one sound out while another fades in. They need players with room for both.
    pub fn crossfade(
        &mut self,
        from: Handle,
        to: impl Into<Source>,
        time: Ticks,
    ) -> Result<Handle, Error> {
        self.port.reserve(START_COMMANDS + crate::engine::STREAMS + 1)?;
        let handle = self.play_with(to, Options::new().fade_in(time))?;
        self.fade_out(from, time)?;
        Ok(handle)
    }

    fn play_source(&mut self, source: Source, options: Options) -> Result<Handle, Error> {
        self.port.reserve(START_COMMANDS)?;
        self.reap();
        let priority = options.priority.unwrap_or(Priority::NORMAL).get();
        let direct =
            |item| Claim { class: Class::Note, item, player: None, priority, level: Level(0) };
        let library = &self.library;
        match source {
            Source::Sequence(id) => {
                let playback = library.directory()?.sequence(id.0).ok_or(Error::NotFound)?;
                self.play_sequence(id.into(), 0, playback, options)
            }
            Source::Effect(EffectId(archive, index)) => {
                let entry = sequence::entry(library.file(Kind::SequenceArchive, archive.0)?, index);
                let entry = entry.ok_or(Error::NotFound)?;
                self.play_sequence(archive.into(), entry.address, entry.playback, options)
            }
            Source::Stream(id) => self.play_stream(id, options),
            Source::Feed(feed) => self.play_feed(feed, options),
            Source::Wave(Wave(place)) => {
                let (record, item) = match place {
                    Place::InArchive(WaveId(archive, index)) => {
                        (library.wave(archive.0, index, &self.port)?, Some(archive.into()))
                    }
                    Place::Embedded(record) => (record, None),
                };
                let slot = self.choose_slot(false, priority)?;
                self.port.bind(&[record]);
                Ok(self.launch(
                    slot,
                    direct(item),
                    options,
                    Command::Wave { priority: priority.into() },
                ))
            }
            Source::Note(Note { bank, program, key, velocity }) => {
                let (regions, item) = match bank.0 {
                    Place::InArchive(number) => {
                        (library.bank(number, &self.port)?, Some(BankId(number).into()))
                    }
                    Place::Embedded(regions) => (regions, None),
                };
                let slot = self.choose_slot(false, priority)?;
                self.bind_bank(Region::EMPTY, regions);
                let start = Command::Note {
                    program: program.0.into(),
                    strike: [key.get(), velocity.get(), priority, 0],
                };
                Ok(self.launch(slot, direct(item), options, start))
            }
        }
    }

    fn bind_bank(&mut self, code: Region, BankRegions { bank, waves: [a, b, c, d] }: BankRegions) {
        self.port.bind(&[code, bank, a, b, c, d]);
    }

    fn play_sequence(
        &mut self,
        item: Item,
        entry: u32,
        playback: Playback,
        options: Options,
    ) -> Result<Handle, Error> {
        let file = self.library.file(item.kind, item.number)?;
        let offset = sequence::commands_offset(file).ok_or(Error::BadData)?;
        let code = self.port.locate(file)?.skip(offset).ok_or(Error::BadData)?;
        let bank = self.library.bank(playback.bank, &self.port)?;
        let player = self.library.directory()?.player(playback.player.into());
        let priority = options.priority.map_or(playback.player_priority, Priority::get);

        let is_fellow = |playing: &Playing| playing.player == Some(playback.player);
        let fellows = self.playing.iter().flatten().filter(|playing| is_fellow(playing)).count();
        let slot = if player.is_some_and(|player| fellows >= usize::from(player.max_sequences)) {
            self.weakest(priority, is_fellow)?
        } else {
            self.choose_slot(true, priority)?
        };
        let is_song = item.kind == Kind::Sequence;
        let setup = SequenceSetup::new(entry, playback, player, options.beats.unwrap_or(is_song));
        let claim = Claim {
            class: if is_song { Class::Sequence } else { Class::Effect },
            item: Some(item),
            player: Some(playback.player),
            priority,
            level: Level::of(Volume::new(playback.volume)),
        };
        self.bind_bank(code, bank);
        let options_word = [setup.priority.into(), setup.beats.into()];
        let start =
            Command::Sequence { entry, channels: setup.channels.0.into(), options: options_word };
        Ok(self.launch(slot, claim, options, start))
    }

    /// A free slot, or that of the sound that must give way. Streams never do.
    pub(super) fn choose_slot(&self, for_sequence: bool, priority: u8) -> Result<Slot, Error> {
        let fits = |slot: Slot| slot.holds_sequence() == for_sequence;
        let free = (0..Slot::COUNT)
            .map(Slot::new)
            .find(|&slot| fits(slot) && self.playing[slot.index()].is_none());
        free.map_or_else(
            || self.weakest(priority, |it| fits(it.handle.slot()) && it.class != Class::Stream),
            Ok,
        )
    }

    /// The oldest of the lowest priority, unless even that is above `priority`.
    fn weakest(&self, priority: u8, among: impl Fn(&Playing) -> bool) -> Result<Slot, Error> {
        let rivals = self
            .playing
            .iter()
            .flatten()
            .filter(|playing| among(playing) && playing.priority <= priority);
        let weakest = rivals.min_by_key(|playing| (playing.priority, playing.handle.generation()));
        weakest.map(|playing| playing.handle.slot()).ok_or(Error::Outranked)
    }

    pub(super) fn next_handle(&self, slot: Slot) -> Handle {
        Handle::new(slot, self.generation % Handle::LAST_GENERATION + 1)
    }

    /// Gives `slot` to a new sound, which `start` sets going.
    pub(super) fn launch(
        &mut self,
        slot: Slot,
        claim: Claim,
        options: Options,
        start: Command,
    ) -> Handle {
        self.forget(slot);
        let handle = self.next_handle(slot);
        self.generation = handle.generation();
        let playing = Playing {
            handle,
            class: claim.class,
            item: claim.item,
            player: claim.player,
            priority: claim.priority,
            level: claim.level,
            volume: options.volume.unwrap_or(Volume::MAX),
            pan: options.pan.unwrap_or_default(),
            pitch: options.pitch.unwrap_or_default(),
            started: self.now().0,
            paused_at: None,
        };
        self.playing[slot.index()] = Some(playing);
        self.port.push(slot, Command::Open { handle: handle.to_bits() });
        self.port.push(slot, self.mixer.mix(&playing));
        if let Some(time) = options.fade_in {
            self.port.push(slot, Command::Fade { volume: 0, ticks: 0, then_stop: 0 });
            self.port.push(
                slot,
                Command::Fade { volume: Volume::MAX.get().into(), ticks: time.0, then_stop: 0 },
            );
        }
        self.port.push(slot, start);
        self.port.flush();
        handle
    }
}
