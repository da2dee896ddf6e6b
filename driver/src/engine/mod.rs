//! The sequencer and the voices. They know no hardware, so the console and the host's preview
//! run the same code.
//!
//! A sound is [opened](Engine::open) in a [`Slot`], given its mix, and then started as a
//! sequence, a note, a wave or a stream. Call [`Engine::write`] and then [`Engine::advance`]
//! once a tick. No data and no order of calls makes the engine panic or hang.

#![forbid(unsafe_code)]

mod arithmetic;
mod commands;
mod controls;
mod direct;
mod envelope;
mod extended;
mod hardware;
mod io;
mod lfo;
mod listener;
mod note;
mod pitch;
mod player;
mod ranks;
mod sequences;
mod set;
mod shaping;
mod stages;
mod stream;
mod strike;
mod tables;
mod track;
mod update;
mod voice;
mod voice_sets;
mod voices;

pub use controls::Level;
pub use direct::NoteSetup;
pub use envelope::{Envelope, Phase};
pub use hardware::{Amplitude, Hardware, Output, Samples, Waveform};
pub use io::{Io, Joined};
pub use listener::{EventKind, Fault, Listener, NoteOrigin, Slot};
pub use note::BankRegions;
pub use sequences::SequenceSetup;
pub use stream::{STREAMS, StreamSetup, StreamSupply};

use crate::format::sequence::LOCAL_VARIABLES;
use crate::{Channel, Channels, Pan, Pitch, Region, Ticks, Volume};
use arithmetic::Random;
use controls::Controls;
use player::{Player, Shared, TRACK_POOL};
use set::Set;
use stream::Stream;
use track::Track;
use voice::Owner;
use voices::Voices;

const SEQUENCE_SLOTS: Set = Set((1 << Slot::SEQUENCES) - 1);

/// Everything that is playing.
#[repr(C)]
pub struct Engine {
    /// Slots that hold a sound.
    live: Set,
    paused: Set,
    fading: Set,
    /// Slots that hold a stream, running or not.
    streaming: Set,
    /// The places in `streams` whose channels are playing.
    running_streams: Set,
    shared: Shared,
    players: [Player; Slot::SEQUENCES],
    controls: [Controls; Slot::COUNT],
    streams: [Stream; STREAMS],
}

impl Default for Engine {
    fn default() -> Self {
        Self::new()
    }
}

impl Engine {
    /// An engine with nothing playing.
    pub const fn new() -> Self {
        Self {
            live: Set::EMPTY,
            paused: Set::EMPTY,
            fading: Set::EMPTY,
            streaming: Set::EMPTY,
            running_streams: Set::EMPTY,
            shared: Shared {
                voices: Voices::new(),
                random: Random::FIRST,
                free_tracks: Set::ALL,
                variables: [-1; LOCAL_VARIABLES],
                tracks: [Track::FIRST; TRACK_POOL],
            },
            players: [Player::UNUSED; Slot::SEQUENCES],
            controls: [Controls::NEUTRAL; Slot::COUNT],
            streams: [Stream::new(Slot::new(0), Channel::new(0), 0); STREAMS],
        }
    }

    /// Ends every sound at once and goes back to the state of a new engine.
    pub fn reset(&mut self, io: &impl Io) {
        self.live.for_each(|slot| self.stop(Slot::new(slot), io));
        self.shared.voices.cut(Set::ALL);
        self.shared.voices.write(Set::ALL, io);
        self.shared.voices.reserved = Set::EMPTY;
        self.shared.random = Random::FIRST;
        self.shared.variables = [-1; LOCAL_VARIABLES];
    }

    /// The first part of a tick: gives the hardware the last tick's results.
    ///
    /// It comes first so that the work of a tick never shifts the moment at which notes start.
    #[inline(always)]
    pub fn write(&mut self, io: &impl Io) {
        self.shared.voices.write_inline(Set::ALL, io);
        if !self.running_streams.is_empty() {
            self.advance_streams(io);
        }
    }

    /// The second part of a tick: runs fades, sequences and voices.
    #[inline(always)]
    pub fn advance(&mut self, io: &impl Io) {
        if !self.live.is_empty() {
            if !self.fading.is_empty() {
                self.advance_fades(io);
            }
            for slot in (self.live & SEQUENCE_SLOTS) - self.paused {
                self.advance_sequence(Slot::new(slot), io);
            }
        }
        if !self.shared.voices.sets.active.is_empty() {
            self.shared.voices.update_inline(Set::ALL, io);
        }
        let direct = self.live - SEQUENCE_SLOTS;
        if !direct.is_empty() {
            self.retire_silent(direct - self.streaming, io);
        }
        self.shared.voices.clock = self.shared.voices.clock.wrapping_add(1);
        self.shared.random.draw();
    }

    #[inline(never)]
    fn advance_fades(&mut self, io: &impl Io) {
        for slot in (self.fading - self.paused).map(Slot::new) {
            let controls = &mut self.controls[slot.index()];
            let is_over = controls.advance_fade();
            let stops = is_over && controls.stops_after_fade;
            self.fading.assign(Set::of(slot.index()), !is_over);
            self.apply_controls(slot);
            if stops {
                self.stop(slot, io);
            }
        }
    }

    /// Stops whatever is in `slot`, and readies it for a new sound at full volume.
    pub fn open(&mut self, slot: Slot, io: &impl Io) {
        self.stop(slot, io);
        self.controls[slot.index()] = Controls::NEUTRAL;
        self.live |= Set::of(slot.index());
    }

    /// Ends a sound. Its notes are released and ring on by themselves.
    #[inline(never)]
    pub fn stop(&mut self, slot: Slot, io: &impl Io) {
        let this = Set::of(slot.index());
        if self.live.extract(this).is_empty() {
            return;
        }
        if slot.holds_sequence() {
            self.sequencer(slot, io).close_tracks();
        } else {
            self.halt_stream(slot, io);
            self.shared.voices.let_go(Owner::sound(slot), self.paused.meets(this));
        }
        self.shared.voices.silence_endless(slot);
        self.paused -= this;
        self.fading -= this;
        self.streaming -= this;
        io.event(slot, EventKind::Finished);
    }

    /// Pauses or resumes a sound.
    ///
    /// A sequence's notes are silenced and not restarted. A stream stops where it is, and is
    /// started again with [`Self::start_stream`]. A channel cannot be held, so a note or a wave is
    /// muted and slowed to 256 samples a second.
    pub fn set_paused(&mut self, slot: Slot, paused: bool, io: &impl Io) {
        self.paused.assign(Set::of(slot.index()) & self.live, paused);
        if paused && slot.holds_sequence() {
            self.sequencer(slot, io).let_go_of_voices();
        } else if paused {
            self.halt_stream(slot, io);
        }
        self.apply_controls(slot);
    }

    /// Sets what the game adds to a sound.
    pub fn set_mix(&mut self, slot: Slot, level: Level, pan: Pan, pitch: Pitch) {
        let controls = &mut self.controls[slot.index()];
        (controls.level, controls.pan, controls.pitch) = (level, pan, pitch);
        self.apply_controls(slot);
    }

    /// Moves a sound's fade from where it is to `target`, over at most 170 seconds.
    pub fn fade(&mut self, slot: Slot, target: Volume, time: Ticks, then_stop: bool) {
        let controls = &mut self.controls[slot.index()];
        controls.start_fade(target, time);
        controls.stops_after_fade = then_stop;
        self.fading |= Set::of(slot.index()) & self.live;
    }

    #[inline(never)]
    fn apply_controls(&mut self, slot: Slot) {
        match self.players.get_mut(slot.index()) {
            Some(player) => player.stale = Set::ALL,
            None => self.refresh_direct(slot),
        }
    }

    /// Keeps notes off `channels`, and cuts those that are on any of them that is new.
    pub fn reserve(&mut self, channels: Channels, io: &impl Io) {
        let voices = &mut self.shared.voices;
        let taken = Set(channels.0.into()) - voices.reserved;
        voices.reserved = Set(channels.0.into());
        voices.cut(taken);
        voices.write(taken, io);
    }

    /// Stops everything that reads `region`, so that the memory can be used again at once.
    pub fn forget(&mut self, region: Region, io: &impl Io) {
        let voices = &mut self.shared.voices;
        voices.cut_readers(region);
        voices.write(voices.to_stop - voices.sets.active, io);
    }

    /// Stops all channels, keeping everything's place. Do not tick until [`Self::thaw`].
    pub fn freeze(&mut self, io: &impl Io) {
        self.streaming.for_each(|slot| self.halt_stream(Slot::new(slot), io));
        let voices = &mut self.shared.voices;
        voices.cut(voices.sets.one_shot);
        (voices.sets.active | voices.to_stop).for_each(|channel| io.stop(Channel::new(channel)));
    }

    /// Starts again the looped notes that [`Self::freeze`] stopped.
    pub fn thaw(&mut self) {
        let sets = &mut self.shared.voices.sets;
        sets.to_start = sets.active;
    }

    /// Whether no sound is playing and no note is ringing on.
    pub fn is_idle(&self) -> bool {
        (self.live | self.shared.voices.sets.active | self.shared.voices.to_stop).is_empty()
    }

    /// How loud a channel is set to be; `None` if it is free.
    pub fn amplitude(&self, channel: Channel) -> Option<Amplitude> {
        let voices = &self.shared.voices;
        voices
            .sets
            .active
            .has(channel.index())
            .then_some(voices.outputs.amplitudes[channel.index()])
    }
}
