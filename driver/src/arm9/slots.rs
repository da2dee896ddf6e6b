//! Which sound is in which of the driver's slots, and who gives way when they are full.

use super::error::Error;
use super::ids::Item;
use crate::engine::{Level, Slot};
use crate::protocol::Handle;
use crate::{Pan, Pitch, Priority, Ticks, Volume};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Song,
    Effect,
    /// A note or a plain wave.
    Note,
    Stream,
}

impl Class {
    pub fn is_sequence(self) -> bool {
        matches!(self, Self::Song | Self::Effect)
    }
}

/// What is known of a sound before it has a slot.
#[derive(Clone, Copy)]
pub struct Profile {
    pub class: Class,
    /// What must stay in memory while it plays.
    pub item: Option<Item>,
    /// The player of a song or an effect.
    pub player: Option<u8>,
    /// Its claim to the slot. An archive's may be above 127.
    pub priority: u8,
    /// From the archive.
    pub level: Level,
}

/// What the game has set on one sound.
#[derive(Clone, Copy)]
pub struct Mix {
    pub volume: Volume,
    pub pan: Pan,
    pub pitch: Pitch,
}

/// A sound that the client has started and not yet seen end.
#[derive(Clone, Copy)]
pub struct Playing {
    handle: Handle,
    profile: Profile,
    mix: Mix,
    /// The tick at which it started, moved on by the time that it has spent paused.
    started: Ticks,
    paused_at: Option<Ticks>,
    /// It has ended as far as the game is concerned, and is only fading out.
    is_dismissed: bool,
}

impl Playing {
    pub fn handle(&self) -> Handle {
        self.handle
    }

    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    pub fn mix(&self) -> Mix {
        self.mix
    }

    pub fn set_mix(&mut self, mix: Mix) {
        self.mix = mix;
    }

    pub fn set_priority(&mut self, priority: Priority) {
        self.profile.priority = priority.get();
    }

    /// Makes its handle stale, and lets any sound take its place.
    pub fn dismiss(&mut self) {
        self.is_dismissed = true;
        self.set_priority(Priority::MIN);
    }

    fn answers_to(&self, handle: Handle) -> bool {
        self.handle == handle && !self.is_dismissed
    }

    pub fn is_paused(&self) -> bool {
        self.paused_at.is_some()
    }

    pub fn pause(&mut self, now: Ticks) {
        self.paused_at.get_or_insert(now);
    }

    pub fn resume(&mut self, now: Ticks) {
        self.started = Ticks(now.0.wrapping_sub(self.age(now).0));
        self.paused_at = None;
    }

    /// How long it has played, not counting pauses.
    pub fn age(&self, now: Ticks) -> Ticks {
        Ticks(self.paused_at.unwrap_or(now).0.wrapping_sub(self.started.0))
    }
}

/// Each sound sits at its handle's slot, and no handle is given out twice in a row of generations.
pub struct Slots {
    sounds: [Option<Playing>; Slot::COUNT],
    generation: u32,
}

impl Slots {
    pub const EMPTY: Self = Self { sounds: [None; _], generation: 0 };

    pub fn iter(&self) -> impl Iterator<Item = &Playing> {
        self.sounds.iter().flatten()
    }

    pub fn at(&self, slot: Slot) -> Option<&Playing> {
        self.sounds[slot.index()].as_ref()
    }

    pub fn at_mut(&mut self, slot: Slot) -> Option<&mut Playing> {
        self.sounds[slot.index()].as_mut()
    }

    /// `None` for a stale handle.
    pub fn get(&self, handle: Handle) -> Option<&Playing> {
        self.at(handle.slot()).filter(|playing| playing.answers_to(handle))
    }

    pub fn get_mut(&mut self, handle: Handle) -> Option<&mut Playing> {
        self.at_mut(handle.slot()).filter(|playing| playing.answers_to(handle))
    }

    /// Gives `slot` to a new sound.
    pub fn insert(&mut self, slot: Slot, profile: Profile, mix: Mix, now: Ticks) -> Handle {
        self.generation = self.generation % Handle::LAST_GENERATION + 1;
        let handle = Handle::new(slot, self.generation);
        self.sounds[slot.index()] = Some(Playing {
            handle,
            profile,
            mix,
            started: now,
            paused_at: None,
            is_dismissed: false,
        });
        handle
    }

    pub fn remove(&mut self, slot: Slot) -> Option<Playing> {
        self.sounds[slot.index()].take()
    }

    /// A free slot of the right kind, or that of the sound that must give way. Streams never do.
    pub fn choose(&self, class: Class, priority: u8) -> Result<Slot, Error> {
        let fits = |slot: Slot| slot.holds_sequence() == class.is_sequence();
        let mut slots = (0..Slot::COUNT).map(Slot::new);
        if let Some(free) = slots.find(|&slot| fits(slot) && self.at(slot).is_none()) {
            return Ok(free);
        }
        self.weakest(priority, |rival| {
            fits(rival.handle.slot()) && rival.profile.class != Class::Stream
        })
    }

    /// As [`Self::choose`], for a sequence whose player holds at most `limit` at once.
    pub fn choose_on_player(&self, profile: &Profile, limit: usize) -> Result<Slot, Error> {
        let shares_player = |rival: &Playing| rival.profile.player == profile.player;
        if self.iter().filter(|rival| shares_player(rival)).count() >= limit {
            return self.weakest(profile.priority, shares_player);
        }
        self.choose(profile.class, profile.priority)
    }

    /// The oldest of the lowest priority, unless even that is above `priority`.
    fn weakest(&self, priority: u8, is_rival: impl Fn(&Playing) -> bool) -> Result<Slot, Error> {
        self.iter()
            .filter(|rival| is_rival(rival) && rival.profile.priority <= priority)
            .min_by_key(|rival| (rival.profile.priority, rival.handle.generation()))
            .map(|weakest| weakest.handle.slot())
            .ok_or(Error::Outranked)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn add(slots: &mut Slots, class: Class, priority: u8) -> Result<Handle, Error> {
        let profile = Profile { class, item: None, player: None, priority, level: Level(0) };
        let mix = Mix { volume: Volume::MAX, pan: Pan::CENTRE, pitch: Pitch(0) };
        Ok(slots.insert(slots.choose(class, priority)?, profile, mix, Ticks(100)))
    }

    #[test]
    fn the_oldest_of_the_lowest_priority_gives_way_but_never_a_stream() {
        let mut slots = Slots::EMPTY;
        let stream = add(&mut slots, Class::Stream, 0).unwrap();
        let strong = add(&mut slots, Class::Note, 60).unwrap();
        let weak = [50; 14].map(|priority| add(&mut slots, Class::Note, priority).unwrap());
        assert_eq!(add(&mut slots, Class::Note, 49), Err(Error::Outranked));

        let newcomer = add(&mut slots, Class::Note, 60).unwrap();
        assert_eq!(newcomer.slot(), weak[0].slot());
        assert!(slots.get(weak[0]).is_none());
        assert!([stream, strong, weak[1]].iter().all(|&handle| slots.get(handle).is_some()));
        assert!(add(&mut slots, Class::Song, 0).unwrap().slot().holds_sequence());
    }

    #[test]
    fn generations_go_round_without_reaching_none() {
        let mut slots = Slots { generation: Handle::LAST_GENERATION, ..Slots::EMPTY };
        assert_eq!(add(&mut slots, Class::Song, 0).unwrap().generation(), 1);
    }

    #[test]
    fn age_leaves_out_pauses() {
        let mut slots = Slots::EMPTY;
        let handle = add(&mut slots, Class::Note, 0).unwrap();
        let note = slots.get_mut(handle).unwrap();
        note.pause(Ticks(110));
        note.pause(Ticks(150));
        assert_eq!(note.age(Ticks(500)), Ticks(10));
        note.resume(Ticks(500));
        note.resume(Ticks(502));
        assert_eq!(note.age(Ticks(505)), Ticks(15));
    }
}
