//! What a sequence and the game add to each track's settings.

use super::roster::{TrackNumber, TrackSet};
use super::settings::Settings;
use crate::engine::math::{Level, Member, saturate, squared_level};
use crate::engine::voices::{GameMix, Mix};
use crate::format::sequence::TRACKS;
use crate::units::Volume;

/// A change marks its tracks as stale, and their voices get it once, at the end of the tick.
#[repr(C)]
pub struct TrackMixer {
    /// Tracks whose voices have not yet been given their latest mix.
    stale: TrackSet,
    /// Tracks whose notes are not played: those that are muted, or in a seek all.
    silenced: TrackSet,
    /// Tracks that the game has muted.
    muted: TrackSet,
    is_seeking: bool,
    game: GameMix,
    /// The level of the sequence's `main_volume`.
    main_level: i16,
    /// The game's volume for each track.
    volumes: [Volume; TRACKS],
}

impl TrackMixer {
    #[inline(always)]
    pub const fn new(game: GameMix) -> Self {
        let volumes = [Volume::MAX; TRACKS];
        Self {
            stale: TrackSet::ALL,
            silenced: TrackSet::EMPTY,
            muted: TrackSet::EMPTY,
            is_seeking: false,
            game,
            main_level: 0,
            volumes,
        }
    }

    #[inline(always)]
    pub fn stale(&self) -> TrackSet {
        self.stale
    }

    /// For a track whose own settings have changed.
    #[inline(always)]
    pub fn mark_stale(&mut self, number: TrackNumber) {
        self.stale.insert(number);
    }

    #[inline(always)]
    pub fn mark_fresh(&mut self, tracks: TrackSet) {
        self.stale -= tracks;
    }

    #[inline(always)]
    pub fn is_silenced(&self, number: TrackNumber) -> bool {
        self.silenced.contains(number)
    }

    #[inline(always)]
    pub fn set_muted(&mut self, tracks: TrackSet, muted: bool) {
        self.muted.assign(tracks, muted);
        self.set_seeking(self.is_seeking);
    }

    /// Whether the sequence is running silently to a later step.
    #[inline(always)]
    pub fn is_seeking(&self) -> bool {
        self.is_seeking
    }

    #[inline(always)]
    pub fn set_seeking(&mut self, is_seeking: bool) {
        self.is_seeking = is_seeking;
        self.silenced = if is_seeking { TrackSet::ALL } else { self.muted };
    }

    #[inline(always)]
    pub fn set_game_mix(&mut self, game: GameMix) {
        self.game = game;
        self.stale = TrackSet::ALL;
    }

    #[inline(always)]
    pub fn set_main_volume(&mut self, volume: u8) {
        self.main_level = squared_level(volume);
        self.stale = TrackSet::ALL;
    }

    #[inline(always)]
    pub fn set_volume(&mut self, tracks: TrackSet, volume: Volume) {
        tracks.visit(|number| self.volumes[number.index()] = volume);
        self.stale = TrackSet::ALL;
    }

    /// What the voices of a track with these settings are to follow.
    #[inline(always)]
    pub fn mix(&self, number: TrackNumber, settings: &Settings) -> Mix {
        let pan = settings.pan() + i32::from(self.game.pan.0);
        Mix {
            level: saturate(settings.level() + i32::from(self.main_level)),
            fader: self.game.level.and(Level::of(self.volumes[number.index()])).0,
            pitch: saturate(settings.pitch() + i32::from(self.game.pitch.0)),
            pan: pan.clamp(i8::MIN.into(), i8::MAX.into()) as i16,
            lfo: settings.lfo(),
        }
    }
}
