//! Starting sounds of every kind.

use super::{START_COMMANDS, Sound};
use crate::arm9::archive::{Catalogue, Reader};
use crate::arm9::error::Error;
use crate::arm9::ids::{BankId, EffectId, Item, SequenceId};
use crate::arm9::options::{Choices, Options};
use crate::arm9::platform::Platform;
use crate::arm9::slots::{Class, Profile};
use crate::arm9::source::{Bank, EmbeddedWave, Note, Place, SampleFormat, Source, Wave};
use crate::engine::{BankRegions, Level, SequenceSetup};
use crate::format::archive::Playback;
use crate::format::wave::WaveHeader;
use crate::format::{BODY_OFFSET, declared_len, sequence};
use crate::protocol::{Command, Handle};
use crate::{Key, Priority, Program, Region, Ticks, Velocity, Volume};

/// A song or an effect, as the archive describes it.
struct Sequence {
    class: Class,
    /// The file that has its commands.
    item: Item,
    /// Where it starts in them.
    entry: u32,
    playback: Playback,
}

impl Sequence {
    fn song(id: SequenceId, catalogue: &Catalogue) -> Result<Self, Error> {
        let playback = catalogue.directory().sequence(id.0).ok_or(Error::NotFound)?;
        Ok(Self { class: Class::Song, item: id.into(), entry: 0, playback })
    }

    fn effect(id: EffectId, catalogue: &Catalogue) -> Result<Self, Error> {
        let item = id.into();
        let entry = sequence::entry(catalogue.bytes(item)?, id.1).ok_or(Error::NotFound)?;
        Ok(Self { class: Class::Effect, item, entry: entry.address, playback: entry.playback })
    }
}

fn note_profile(item: Option<Item>, choices: Choices) -> Profile {
    let priority = choices.priority.unwrap_or(Priority::NORMAL).get();
    Profile { class: Class::Note, item, player: None, priority, level: Level(0) }
}

impl<P: Platform, R: Reader> Sound<'_, P, R> {
    /// Readies an SBNK and the SWAR of each of its wave groups, without copying them. A group that
    /// is not used is an empty slice.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let piano = sound.embed_bank(bank_file(), &[wave_archive_file()])?;
    /// sound.note_on(piano, Program(0), Key::MIDDLE_C, Velocity::MAX)?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::BadData`], [`Error::NotInMainRam`], [`Error::Misaligned`], or [`Error::OutOfRange`]
    /// for a fifth group.
    pub fn embed_bank(
        &self,
        bank: &'static [u8],
        wave_archives: &[&'static [u8]],
    ) -> Result<Bank, Error> {
        let shared = self.port.shared();
        declared_len(bank, b"SBNK").ok_or(Error::BadData)?;
        let mut regions = BankRegions { bank: shared.share(bank)?, ..BankRegions::EMPTY };
        for (group, archive) in wave_archives.iter().enumerate() {
            if archive.is_empty() {
                continue;
            }
            declared_len(archive, b"SWAR").ok_or(Error::BadData)?;
            *regions.waves.get_mut(group).ok_or(Error::OutOfRange)? = shared.share(archive)?;
        }
        Ok(Bank(Place::Embedded(regions)))
    }

    /// Readies a SWAV, without copying it.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let bell = sound.embed_wave(wave_file())?;
    /// sound.play(bell)?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::BadData`], [`Error::NotInMainRam`] or [`Error::Misaligned`].
    pub fn embed_wave(&self, wave: &'static [u8]) -> Result<Wave, Error> {
        declared_len(wave, b"SWAV").ok_or(Error::BadData)?;
        let record = wave.get(BODY_OFFSET..).ok_or(Error::BadData)?;
        let region = self.port.shared().share(record)?;
        WaveHeader::playable(record).ok_or(Error::BadData)?;
        Ok(Wave(Place::Embedded(EmbeddedWave::Record(region))))
    }

    /// Readies mono samples that have no header, without copying them. Bytes after the last whole
    /// word are left out.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// use septet::format::wave::Coding;
    /// let format = SampleFormat::new(Coding::Pcm8, Hertz(8000));
    /// let recording = sound.embed_samples(samples(), format)?;
    /// sound.play(recording)?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotInMainRam`] or [`Error::Misaligned`]; [`Error::OutOfRange`] for the rate, the
    /// loop's start, or fewer than 16 bytes.
    pub fn embed_samples(
        &self,
        samples: &'static [u8],
        format: SampleFormat,
    ) -> Result<Wave, Error> {
        let region = self.port.shared().share(samples)?;
        if !format.fits(region.len) {
            return Err(Error::OutOfRange);
        }
        Ok(Wave(Place::Embedded(EmbeddedWave::Samples(region, format))))
    }

    /// Starts a sound.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// sound.play(SE_COIN)?;
    /// sound.play(STRM_RAIN)?;
    /// assert!(sound.is_playing(music));
    /// assert_eq!(sound.play(SequenceId(999)), Err(Error::NotFound));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// - [`Error::NoArchive`], [`Error::NotFound`], [`Error::NotLoaded`] or [`Error::BadData`] if
    ///   the sound cannot be had.
    /// - [`Error::Outranked`] if sounds of higher priority hold every place that it could take.
    /// - For a stream: [`Error::ChannelsBusy`], [`Error::OutOfMemory`], [`Error::ReadFailed`], or
    ///   [`Error::OutOfRange`] for a feed's rate.
    pub fn play(&mut self, source: impl Into<Source>) -> Result<Handle, Error> {
        self.play_source(source.into(), Options::new())
    }

    /// Starts a sound with its volume, pan and so on already set.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// sound.play_with(SE_COIN, Options::new().pan(Pan::LEFT).pitch(Pitch::semitones(2)))?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::play`].
    pub fn play_with(
        &mut self,
        source: impl Into<Source>,
        options: Options,
    ) -> Result<Handle, Error> {
        self.play_source(source.into(), options)
    }

    /// Starts a note, which lasts until [`Self::note_off`].
    ///
    /// If the bank has nothing for that program and key, the note ends at once after an event with
    /// [`Fault::MissingInstrument`](crate::Fault::MissingInstrument).
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let note = sound.note_on(BANK_BAND, Program(0), Key::MIDDLE_C, Velocity::new(100))?;
    /// wait_frames(&mut sound, 30);
    /// assert!(sound.is_playing(note));
    /// sound.note_off(note)?;
    /// wait_frames(&mut sound, 30);
    /// assert!(!sound.is_playing(note));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::play`].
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
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let town = sound.play(SEQ_TOWN)?;
    /// let cave = sound.crossfade(town, SEQ_CAVE, Ticks::from_millis(800))?;
    /// wait_frames(&mut sound, 60);
    /// assert!(sound.is_playing(cave) && !sound.is_playing(town));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::play`], and the first sound plays on.
    pub fn crossfade(
        &mut self,
        from: Handle,
        to: impl Into<Source>,
        time: Ticks,
    ) -> Result<Handle, Error> {
        self.port.reserve(START_COMMANDS + 1)?;
        let handle = self.play_with(to, Options::new().fade_in(time))?;
        self.fade_out(from, time)?;
        Ok(handle)
    }

    fn play_source(&mut self, source: Source, options: Options) -> Result<Handle, Error> {
        self.port.reserve(START_COMMANDS)?;
        self.forget_finished();
        let choices = options.choices();
        match source {
            Source::Sequence(id) => {
                let song = Sequence::song(id, &self.library.catalogue(&self.heap)?)?;
                self.play_sequence(song, choices)
            }
            Source::Effect(id) => {
                let effect = Sequence::effect(id, &self.library.catalogue(&self.heap)?)?;
                self.play_sequence(effect, choices)
            }
            Source::Stream(id) => self.play_stream(id, choices),
            Source::Feed(feed) => self.play_feed(feed, choices),
            Source::Wave(wave) => self.play_wave(wave, choices),
            Source::Note(note) => self.play_note(note, choices),
        }
    }

    fn play_sequence(&mut self, sequence: Sequence, choices: Choices) -> Result<Handle, Error> {
        let Sequence { class, item, entry, playback } = sequence;
        let catalogue = self.library.catalogue(&self.heap)?;
        let commands = catalogue.commands(item, self.port.shared())?;
        let bank = catalogue.bank(BankId(playback.bank), self.port.shared())?;
        let player = catalogue.directory().player(playback.player.into());
        let profile = Profile {
            class,
            item: Some(item),
            player: Some(playback.player),
            priority: choices.priority.map_or(playback.player_priority, Priority::get),
            level: Level::of(Volume::new(playback.volume)),
        };
        let limit = player.map_or(usize::MAX, |player| player.max_sequences.into());
        let slot = self.slots.choose_on_player(&profile, limit)?;

        let beats = choices.beats.unwrap_or(class == Class::Song);
        let setup = SequenceSetup::new(entry, playback, player, beats);
        let start = Command::Sequence {
            entry,
            channels: setup.channels.0.into(),
            options: [setup.priority.into(), setup.beats.into()],
        };
        self.bind_with_bank(commands, bank);
        Ok(self.launch(slot, profile, choices, start))
    }

    fn play_wave(&mut self, Wave(place): Wave, choices: Choices) -> Result<Handle, Error> {
        let wave = match place {
            Place::InArchive(id) => {
                let catalogue = self.library.catalogue(&self.heap)?;
                EmbeddedWave::Record(catalogue.wave(id, self.port.shared())?)
            }
            Place::Embedded(wave) => wave,
        };
        let profile = note_profile(place.item(), choices);
        let priority = profile.priority;
        let slot = self.slots.choose(profile.class, priority)?;
        Ok(match wave {
            EmbeddedWave::Record(record) => {
                self.port.bind(&[record]);
                self.launch(slot, profile, choices, Command::Wave { priority: priority.into() })
            }
            EmbeddedWave::Samples(samples, format) => {
                self.port.bind(&[samples]);
                self.launch(slot, profile, choices, format.command(priority))
            }
        })
    }

    fn play_note(&mut self, note: Note, choices: Choices) -> Result<Handle, Error> {
        let Bank(place) = note.bank;
        let bank = match place {
            Place::InArchive(id) => {
                self.library.catalogue(&self.heap)?.bank(id, self.port.shared())?
            }
            Place::Embedded(regions) => regions,
        };
        let profile = note_profile(place.item(), choices);
        let slot = self.slots.choose(profile.class, profile.priority)?;
        let start = Command::Note {
            program: note.program.0.into(),
            strike: [note.key.get(), note.velocity.get(), profile.priority, 0],
        };
        self.bind_with_bank(Region::EMPTY, bank);
        Ok(self.launch(slot, profile, choices, start))
    }

    fn bind_with_bank(&mut self, commands: Region, BankRegions { bank, waves }: BankRegions) {
        self.port.bind(&[commands, bank, waves[0], waves[1], waves[2], waves[3]]);
    }
}
