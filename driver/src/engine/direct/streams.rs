//! The four streams: starting, counting and halting their channels.

use super::notes::trackless_note;
use super::stream::{Progress, Stream, StreamSetup, StreamSupply};
use crate::engine::io::{Io, Listener, Samples, Slot};
use crate::engine::math::Set;
use crate::engine::voices::{Owner, Patch, Voices, Wave};
use crate::format::bank::Tone;
use crate::units::{Channel, Priority};

/// How many streams can play at once.
pub const STREAMS: usize = 4;

/// A stream has a *place* below [`STREAMS`], which is its own while it lives.
#[repr(C)]
pub struct Streams {
    /// Slots that hold a stream, running or not.
    slots: Set<Slot>,
    /// The places whose channels are playing.
    running: Set<usize>,
    streams: [Stream; STREAMS],
}

impl Streams {
    pub const NEW: Self = Self {
        slots: Set::EMPTY,
        running: Set::EMPTY,
        streams: [Stream::new(Slot::new(0), Channel::new(0), 0); STREAMS],
    };

    #[inline(always)]
    pub fn slots(&self) -> Set<Slot> {
        self.slots
    }

    #[inline(always)]
    pub fn any_running(&self) -> bool {
        !self.running.is_empty()
    }

    /// Marks the sound in `slot` as a stream, which lives on while its channels are stopped.
    #[inline(always)]
    pub fn open(&mut self, slot: Slot) {
        self.slots.insert(slot);
    }

    /// For a stream that has been halted.
    #[inline(always)]
    pub fn close(&mut self, slot: Slot) {
        self.slots.remove(slot);
    }

    /// Gives a halted stream its voices, which start at the next write.
    #[inline(always)]
    pub fn start(
        &mut self,
        slot: Slot,
        place: usize,
        setup: &StreamSetup,
        voices: &mut Voices,
        io: &impl Io,
    ) {
        let [left, right] = setup.channels;
        let pans: &[u8] = if left == right { &[Tone::CENTRE] } else { &[0, 127] };
        for (side, &pan) in pans.iter().enumerate() {
            let wave = Wave { samples: Samples::ring(setup.rings[side % 2]), period: setup.period };
            let mut note = trackless_note(slot, Priority::MIN);
            let channel = if side == 0 { left } else { right };
            voices.note_on_reserved(channel.into(), &mut note, &Patch::of_wave(wave, pan), io);
        }
        self.streams[place % STREAMS] = Stream::new(slot, left, setup.position);
        self.running.insert(place % STREAMS);
    }

    #[inline(always)]
    pub fn supply(&mut self, place: usize, supply: StreamSupply) {
        self.streams[place % STREAMS].set_supply(supply);
    }

    /// Stops the channels of the streams in `slots` at the next write.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn halt(&mut self, slots: Set<Slot>, voices: &mut Voices, listener: &impl Listener) {
        for place in self.running {
            let stream = &self.streams[place % STREAMS];
            if slots.contains(stream.slot()) {
                listener.stream_halted(place, stream.played());
                self.running.remove(place);
                voices.cut(voices.voices_of(Owner::sound(stream.slot())));
            }
        }
    }

    /// Counts a tick's frames, and returns the slots whose streams have reached their end.
    #[inline(always)]
    pub fn advance(&mut self, voices: &mut Voices, listener: &impl Listener) -> Set<Slot> {
        let mut ended = Set::EMPTY;
        for place in self.running {
            let stream = &mut self.streams[place % STREAMS];
            let progress = stream.advance(voices.period(stream.channel().into()), listener);
            listener.stream_played(place, stream.played());
            let slot = stream.slot();
            match progress {
                Progress::Playing => {}
                Progress::Starved => self.halt(Set::of(slot), voices, listener),
                Progress::Ended => ended.insert(slot),
            }
        }
        ended
    }
}
