//! Sounds that the game plays without a sequence: notes, waves and streams.

use super::hardware::Samples;
use super::lfo::LfoSettings;
use super::listener::{EventKind, Fault, Slot};
use super::note::{BankRegions, Note, Patch, read_wave};
use super::set::Set;
use super::stream::{Progress, STREAMS, Stream, StreamSetup, StreamSupply};
use super::voice::{Mix, Owner, term};
use super::{Engine, Io};
use crate::{Channel, Key, Priority, Program, Region, Velocity};

/// Which note to play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoteSetup {
    /// The instrument.
    pub program: Program,
    /// The key.
    pub key: Key,
    /// How hard it is struck.
    pub velocity: Velocity,
    /// Counts like a sequence's channel priority.
    pub priority: Priority,
}

/// A note with no track. It has a track's usual priority of 64 added, so that equal numbers mean
/// the same as for a sequence.
fn note(slot: Slot, priority: Priority) -> Note {
    Note::new(slot, u32::from(priority.get()) + 64)
}

impl Engine {
    /// Starts a note in an opened slot from 16 up. The channel starts at once.
    #[inline(never)]
    pub fn start_note(&mut self, slot: Slot, bank: &BankRegions, setup: NoteSetup, io: &impl Io) {
        let (mut note, mut patch) = (note(slot, setup.priority), Patch::SILENT);
        (note.origin.program, note.origin.key, note.velocity) =
            (setup.program, setup.key, setup.velocity);
        self.shared.voices.play(
            &note,
            (bank, bank.extension(io)),
            &mut patch,
            &mut self.shared.random,
            io,
        );
        self.sound_now(slot, io);
    }

    /// Starts the wave record that `record` opens with, in an opened slot from 16 up. The channel
    /// starts at once.
    #[inline(never)]
    pub fn start_wave(&mut self, slot: Slot, record: Region, priority: Priority, io: &impl Io) {
        let Some(wave) = read_wave(record, io) else {
            return io.event(slot, EventKind::Error(Fault::MissingWave));
        };
        self.shared.voices.play_patch(&note(slot, priority), &Patch::of_samples(wave), io);
        self.sound_now(slot, io);
    }

    fn sound_now(&mut self, slot: Slot, io: &impl Io) {
        self.refresh_direct(slot);
        let voices = &mut self.shared.voices;
        let own = voices.attached(Owner::sound(slot));
        voices.update(own, io);
        voices.write(own, io);
    }

    /// Note-off, which a `DISABLE` release ignores. The sound lasts until its release is over.
    pub fn release_note(&mut self, slot: Slot) {
        let voices = &mut self.shared.voices;
        if !self.streaming.has(slot.index()) {
            voices.release(voices.attached(Owner::sound(slot)) - voices.sets.ignores_note_off);
        }
    }

    #[inline(never)]
    pub(super) fn refresh_direct(&mut self, slot: Slot) {
        let controls = &self.controls[slot.index()];
        let paused = self.paused.has(slot.index());
        let mix = Mix {
            level: 0,
            fader: if paused { i16::MIN } else { term(controls.fader()) },
            pitch: if paused { i16::MIN } else { controls.pitch.0 },
            pan: controls.pan.0.into(),
            lfo: LfoSettings::OFF,
        };
        self.shared.voices.apply(Owner::sound(slot), &mix);
    }

    /// Ends those of `slots` whose voice has run out or been taken.
    #[inline(never)]
    pub(super) fn retire_silent(&mut self, slots: Set, io: &impl Io) {
        for slot in slots.map(Slot::new) {
            if self.shared.voices.attached(Owner::sound(slot)).is_empty() {
                self.stop(slot, io);
            }
        }
    }

    /// Marks an opened slot from 16 up as a stream, which lives on while its channels are stopped.
    pub fn open_stream(&mut self, slot: Slot) {
        self.streaming |= Set::of(slot.index()) & self.live;
    }

    /// Starts a stream's channels, which must be reserved, from the start of its rings in the
    /// next tick. `place` is below [`STREAMS`] and is the stream's own while it lives.
    #[inline(never)]
    pub fn start_stream(&mut self, slot: Slot, place: usize, setup: &StreamSetup, io: &impl Io) {
        self.halt_stream(slot, io);
        if !(self.streaming - self.paused).has(slot.index()) {
            return io.stream_halted(place, 0);
        }
        let pans: &[u8] = if setup.channels[0] == setup.channels[1] { &[64] } else { &[0, 127] };
        for ((&pan, channel), ring) in pans.iter().zip(setup.channels).zip(setup.rings) {
            self.start_ring(slot, channel, (Samples::ring(ring), setup.period), pan, io);
        }
        self.refresh_direct(slot);
        // Commands between ticks are followed by a write before any update.
        self.shared.voices.update(self.shared.voices.attached(Owner::sound(slot)), io);
        self.streams[place % STREAMS] = Stream::new(slot, setup.channels[0], setup.position);
        self.running_streams |= Set::of(place % STREAMS);
    }

    #[inline(never)]
    fn start_ring(
        &mut self,
        slot: Slot,
        channel: Channel,
        wave: (Samples, u16),
        pan: u8,
        io: &impl Io,
    ) {
        let (voices, this) = (&mut self.shared.voices, Set::of(channel.index()));
        let (mut note, mut patch) = (note(slot, Priority::MIN), Patch::of_samples(wave));
        (note.channels, patch.tone.pan) = (this, pan);
        // The channel is reserved, and is let out for this note alone.
        let reserved = core::mem::replace(&mut voices.reserved, Set::EMPTY);
        voices.cut(this);
        voices.play_patch(&note, &patch, io);
        voices.reserved = reserved;
    }

    /// Says what is now in a stream's rings.
    pub fn supply_stream(&mut self, place: usize, supply: StreamSupply) {
        self.streams[place % STREAMS].supply = supply;
    }

    /// Stops the channels of the stream in `slot`, if there is one, at the next write.
    #[inline(never)]
    pub(super) fn halt_stream(&mut self, slot: Slot, io: &impl Io) {
        for place in self.running_streams {
            let stream = &self.streams[place % STREAMS];
            if stream.slot == slot {
                io.stream_halted(place, stream.played);
                self.running_streams -= Set::of(place);
                self.shared.voices.cut(self.shared.voices.attached(Owner::sound(slot)));
            }
        }
    }

    #[inline(never)]
    pub(super) fn advance_streams(&mut self, io: &impl Io) {
        for place in self.running_streams {
            let stream = &mut self.streams[place % STREAMS];
            let period = self.shared.voices.outputs.periods[stream.channel.index()];
            let (progress, slot) = (stream.advance(period, io), stream.slot);
            io.stream_played(place, stream.played);
            match progress {
                Progress::Playing => {}
                Progress::Starved => self.halt_stream(slot, io),
                Progress::Ended => self.stop(slot, io),
            }
        }
    }
}
