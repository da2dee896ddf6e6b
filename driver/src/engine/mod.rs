//! The sequencer and the voices. They know no hardware, so the console and the host's preview
//! run the same code.
//!
//! A sound is [opened](Engine::open) in a [`Slot`], given its mix, and then started as a
//! sequence, a note, a wave or a stream. Call [`Engine::write`] and then [`Engine::advance`]
//! once a tick. Register values go out through [`Hardware`], and events through [`Listener`].
//!
//! No data and no order of calls makes the engine panic or hang. It has no `unsafe`, no floats and
//! no heap. Each part uses only those above it:
//!
//! | Part | Job |
//! |---|---|
//! | `math` | tables, division, pitch, bit sets |
//! | `budget` | what bounds the work of a tick |
//! | `io` | the two traits, and what passes through them |
//! | `voices` | allocation, envelopes, LFOs, sweeps and extended instruments |
//! | `sequencer` | players, tracks and commands |
//! | `direct` | notes, waves and streams that play without a sequence |
//! | `sounds` | what the game has set on each slot |
//!
//! The console's build optimises for size, so inlining is spelled out: `inline(always)` on what is
//! small or has one caller, and `inline(never)` on the rest. What a usual tick does not run is also
//! `cold`, which the linker scripts put in main RAM, and is Thumb code under `--cfg septet_thumb`.

#![forbid(unsafe_code)]
// Several parts have a few methods that only the mixer calls. The default build checks for the rest.
#![cfg_attr(not(feature = "mixer"), allow(dead_code, unused_imports))]

mod budget;
mod direct;
mod io;
mod math;
mod sequencer;
mod sounds;
mod voices;

pub use direct::{NoteSetup, STREAMS, StreamSetup, StreamSupply};
pub use io::{
    Amplitude, EventKind, Fault, Hardware, Io, Joined, Listener, NoteOrigin, Output, Samples, Slot,
    SoftwareVoice, Waveform,
};
pub use math::Level;
pub use sequencer::{SequenceSetup, TrackFlow};
pub use voices::{BankRegions, Envelope, Phase};

#[cfg(feature = "mixer")]
pub(crate) use math::{SEMITONE, Set, divide, period};
#[cfg(feature = "mixer")]
pub(crate) use voices::{FilterSettings, SoftwareVoices};

use crate::units::{
    Channel, Channels, Pan, Pitch, Priority, Region, Steps, TempoRatio, Ticks, Volume,
};
use budget::cost;
use direct::Streams;
#[cfg(not(feature = "mixer"))]
use math::Set;
use sequencer::{Sequencer, Shared};
use sounds::Sounds;
use voices::{Owner, Release, VoiceSet, Wave};

const SEQUENCE_SLOTS: Set<Slot> = Set::from_bits((1 << Slot::SEQUENCES) - 1);

/// Everything that is playing.
#[repr(C)]
pub struct Engine {
    /// The latest sound to be opened has yet to be started.
    is_starting: bool,
    streams: Streams,
    sounds: Sounds,
    shared: Shared,
    sequencer: Sequencer,
}

impl Default for Engine {
    fn default() -> Self {
        Self::new()
    }
}

/// The tick.
impl Engine {
    /// An engine with nothing playing.
    pub const fn new() -> Self {
        Self {
            is_starting: false,
            streams: Streams::NEW,
            sounds: Sounds::NEW,
            shared: Shared::NEW,
            sequencer: Sequencer::NEW,
        }
    }

    /// The first part of a tick: gives the hardware the last tick's results.
    ///
    /// It comes first so that the work of a tick never shifts the moment at which notes start.
    #[inline(always)]
    pub fn write(&mut self, io: &impl Io) {
        self.shared.voices.write(io);
        if self.streams.any_running() {
            self.advance_streams(io);
        }
    }

    /// The second part of a tick: runs fades, sequences and voices.
    #[inline(always)]
    pub fn advance(&mut self, io: &impl Io) {
        if !self.sounds.live().is_empty() {
            if !self.sounds.fading().is_empty() {
                self.advance_fades(io);
            }
            let late = self.sequencer.late();
            for slot in self.playing_sequences() - late {
                if !self.sequencer.pass_idle_tick(slot, io) {
                    self.advance_sequence(slot, io);
                }
            }
            if !late.is_empty() {
                self.advance_late_sequences(late, io);
            }
        }
        self.shared.voices.update(&mut self.shared.budget, io);
        let direct = self.sounds.live() - SEQUENCE_SLOTS;
        if !direct.is_empty() {
            self.stop_silent(direct - self.streams.slots(), io);
        }
        // The retail driver draws a number each tick, and the traces depend on it.
        self.shared.random.draw();
        self.renew_budget();
    }

    /// Whether this tick has time for another of the game's commands, which is then counted.
    ///
    /// A tick's work is bounded only if every call on the engine waits for this. It is true again
    /// after [`Self::advance`].
    #[inline(always)]
    pub fn admit_command(&mut self) -> bool {
        let budget = &self.shared.budget;
        // A tick would end a sound that has been opened and not yet started, so the two stay together.
        let has_time =
            budget.allows_game_commands() || (self.is_starting && budget.allows_upkeep());
        if has_time {
            self.shared.budget.spend(cost::GAME_COMMAND);
        }
        has_time
    }

    /// Counts a look for the game's commands, whether it finds any or not.
    #[inline(always)]
    pub fn count_nudge(&mut self) {
        self.shared.budget.spend(cost::NUDGE);
    }

    /// Stands for a tick in which [`Self::advance`] is not called.
    #[inline(always)]
    pub fn renew_budget(&mut self) {
        self.shared.budget.renew();
    }

    #[inline(always)]
    fn playing_sequences(&self) -> Set<Slot> {
        (self.sounds.live() & SEQUENCE_SLOTS) - self.sounds.paused()
    }

    #[inline(never)]
    fn advance_sequence(&mut self, slot: Slot, io: &impl Io) {
        if !self.sequencer.advance(slot, &mut self.shared, io) {
            self.stop(slot, io);
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn advance_late_sequences(&mut self, late: Set<Slot>, io: &impl Io) {
        for slots in self.sequencer.late_in_turn(late & self.playing_sequences()) {
            slots.visit(|slot| self.advance_sequence(slot, io));
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn advance_streams(&mut self, io: &impl Io) {
        for slot in self.streams.advance(&mut self.shared.voices, io) {
            self.stop(slot, io);
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn advance_fades(&mut self, io: &impl Io) {
        for slot in self.sounds.moving_fades() {
            if !self.shared.budget.allows_sequences() {
                return;
            }
            self.shared.budget.spend(cost::CONTROL);
            let has_faded_out = self.sounds.advance_fade(slot);
            self.apply_mix(slot);
            if has_faded_out {
                self.stop(slot, io);
            }
        }
    }

    /// Ends those of the notes and waves in `slots` whose voice has run out or been stolen.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn stop_silent(&mut self, slots: Set<Slot>, io: &impl Io) {
        for slot in direct::silent_among(slots, &self.shared.voices) {
            self.stop(slot, io);
            if !self.shared.budget.allows_upkeep() {
                return;
            }
        }
    }
}

/// Any sound.
impl Engine {
    /// Stops whatever is in `slot`, and readies it for a new sound at full volume.
    pub fn open(&mut self, slot: Slot, io: &impl Io) {
        self.stop(slot, io);
        self.sounds.open(slot);
        self.is_starting = true;
    }

    /// Ends a sound. Its notes are released and ring on by themselves.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn stop(&mut self, slot: Slot, io: &impl Io) {
        if !self.sounds.live().contains(slot) {
            return;
        }
        self.shared.budget.spend(cost::SOUND);
        if slot.holds_sequence() {
            self.sequencer.stop(slot, &mut self.shared, io);
        } else {
            self.streams.halt(Set::of(slot), &mut self.shared.voices, io);
            self.shared.voices.let_go(Owner::sound(slot), Release::Normal);
        }
        if self.sounds.paused().contains(slot) {
            self.shared.budget.spend(cost::VOICE_PASS);
            // It has let go of its voices, so this ends them.
            self.shared.voices.resume(slot);
        }
        self.shared.voices.silence_endless(slot);
        self.streams.close(slot);
        self.sounds.close(slot);
        io.event(slot, EventKind::Finished);
    }

    /// Pauses or resumes a sound.
    ///
    /// Notes and waves are muted, and go on from their place and level. A stream stops where it is,
    /// and is started again with [`Self::start_stream`].
    pub fn set_paused(&mut self, slot: Slot, paused: bool, io: &impl Io) {
        self.shared.budget.spend(cost::VOICE_PASS);
        self.sounds.set_paused(slot, paused);
        let voices = &mut self.shared.voices;
        if paused {
            self.streams.halt(Set::of(slot), voices, io);
            voices.pause(slot);
        } else {
            voices.resume(slot);
        }
    }

    /// Fades out, within 50 ms, every note of the slots whose bits are set, release tails too. The
    /// sounds themselves go on until they are stopped.
    pub fn cut(&mut self, slots: u32) {
        self.shared.budget.spend(2 * cost::VOICE_PASS);
        self.shared.voices.hush(Set::from_bits(slots));
    }

    /// Sets what the game adds to a sound.
    pub fn set_mix(&mut self, slot: Slot, level: Level, pan: Pan, pitch: Pitch) {
        self.shared.budget.spend(cost::CONTROL);
        self.sounds.set_mix(slot, level, pan, pitch);
        self.apply_mix(slot);
    }

    /// Moves a sound's fade from where it is to `target`, over at most 170 seconds.
    pub fn fade(&mut self, slot: Slot, target: Volume, time: Ticks, then_stop: bool) {
        let is_paused = self.sounds.paused().contains(slot);
        // A paused sound is silent already, and would never get to the end of its fade.
        let time = if then_stop && is_paused { Ticks(0) } else { time };
        self.shared.budget.spend(cost::CONTROL);
        self.sounds.start_fade(slot, target, time, then_stop);
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn apply_mix(&mut self, slot: Slot) {
        let mix = self.sounds.mix(slot);
        if slot.holds_sequence() {
            self.sequencer.set_game_mix(slot, mix);
        } else {
            self.shared.budget.spend(cost::VOICE);
            direct::apply_mix(slot, mix, &mut self.shared.voices);
        }
    }
}

/// Sequences.
impl Engine {
    #[inline(always)]
    fn has_sequence(&self, slot: Slot) -> bool {
        (self.sounds.live() & SEQUENCE_SLOTS).contains(slot)
    }

    /// Starts the commands in `code` in an opened sequence slot. They first run in the next tick.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn start_sequence(
        &mut self,
        slot: Slot,
        code: Region,
        bank: &BankRegions,
        setup: SequenceSetup,
        io: &impl Io,
    ) {
        self.is_starting = false;
        if self.has_sequence(slot) {
            self.sequencer.stop(slot, &mut self.shared, io);
            self.shared.budget.spend(cost::SOUND);
            self.sequencer.load(slot, code, bank, setup, io);
            self.sequencer.start(slot, self.sounds.mix(slot), &mut self.shared, io);
        }
    }

    /// Sets the game's factor on a sequence's tempo.
    pub fn set_tempo_ratio(&mut self, slot: Slot, ratio: TempoRatio) {
        if self.has_sequence(slot) {
            self.sequencer.set_tempo_ratio(slot, ratio);
        }
    }

    /// Runs a sequence silently to `target`, from its start if need be, over as many ticks as it
    /// takes. Variables keep their values except where the sequence sets them on the way.
    pub fn seek(&mut self, slot: Slot, target: Steps, io: &impl Io) {
        if self.has_sequence(slot) {
            self.shared.budget.spend(cost::SOUND);
            self.sequencer.seek(slot, target, &mut self.shared, io);
        }
    }

    /// Mutes the tracks whose bits are set, releasing their notes, or lets them play again.
    pub fn mute_tracks(&mut self, slot: Slot, tracks: u16, muted: bool, io: &impl Io) {
        if self.has_sequence(slot) {
            self.shared.budget.spend(cost::CONTROL);
            self.sequencer.mute_tracks(slot, tracks, muted, &mut self.shared, io);
        }
    }

    /// Sets the game's volume for the tracks whose bits are set.
    pub fn set_track_volume(&mut self, slot: Slot, tracks: u16, volume: Volume) {
        if self.has_sequence(slot) {
            self.shared.budget.spend(cost::CONTROL);
            self.sequencer.set_track_volume(slot, tracks, volume);
        }
    }

    /// Where a sequence's track is in its commands; `None` unless it is running.
    pub fn track_flow(&self, slot: Slot, track: usize) -> Option<TrackFlow> {
        self.sequencer.track_flow(slot, track).filter(|_| self.has_sequence(slot))
    }

    /// Sets one of a sequence's variables (0 to 15) or a shared one (16 to 31).
    pub fn set_variable(&mut self, slot: Slot, number: usize, value: i16, io: &impl Io) {
        self.sequencer.set_variable(slot, number, value, &mut self.shared, io);
    }
}

/// Notes, waves and streams.
impl Engine {
    /// Starts a note in an opened slot from 16 up. The channel starts at once.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn start_note(&mut self, slot: Slot, bank: &BankRegions, setup: NoteSetup, io: &impl Io) {
        let Shared { voices, random, budget, .. } = &mut self.shared;
        direct::start_note(slot, bank, setup, voices, random, budget, io);
        self.sound_now(slot, io);
    }

    /// Starts the wave record that `record` opens with, in an opened slot from 16 up. The channel
    /// starts at once.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn start_wave(&mut self, slot: Slot, record: Region, priority: Priority, io: &impl Io) {
        match Wave::read(record, io) {
            Some(wave) => self.start_samples(slot, wave.samples, wave.period, priority, io),
            None => io.event(slot, EventKind::Error(Fault::MissingWave)),
        }
    }

    /// As [`Self::start_wave`], for samples that have no header.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn start_samples(
        &mut self,
        slot: Slot,
        samples: Samples,
        period: u16,
        priority: Priority,
        io: &impl Io,
    ) {
        direct::start_wave(slot, Wave { samples, period }, priority, &mut self.shared.voices, io);
        self.sound_now(slot, io);
    }

    /// Changes the claim of a note or a wave to its channel.
    pub fn set_priority(&mut self, slot: Slot, priority: Priority) {
        direct::set_priority(slot, priority, &mut self.shared.voices);
    }

    #[inline(always)]
    fn sound_now(&mut self, slot: Slot, io: &impl Io) {
        self.is_starting = false;
        self.apply_mix(slot);
        let Shared { voices, budget, .. } = &mut self.shared;
        budget.spend(cost::NOTE + cost::SOUND);
        voices.sound_now(voices.voices_of(Owner::sound(slot)), budget, io);
    }

    /// Note-off, which a `DISABLE` release ignores. The sound lasts until its release is over.
    pub fn release_note(&mut self, slot: Slot) {
        if !self.streams.slots().contains(slot) {
            self.shared.voices.lift_key(Owner::sound(slot));
        }
    }

    /// Marks an opened slot from 16 up as a stream, which lives on while its channels are stopped.
    pub fn open_stream(&mut self, slot: Slot) {
        self.is_starting = false;
        if self.sounds.live().contains(slot) {
            self.streams.open(slot);
        }
    }

    /// Starts a stream's channels, which must be reserved, from the start of its rings in the
    /// next tick. `place` is below [`STREAMS`] and is the stream's own while it lives.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn start_stream(&mut self, slot: Slot, place: usize, setup: &StreamSetup, io: &impl Io) {
        self.streams.halt(Set::of(slot), &mut self.shared.voices, io);
        if !(self.streams.slots() - self.sounds.paused()).contains(slot) {
            return io.stream_halted(place, 0);
        }
        self.streams.start(slot, place, setup, &mut self.shared.voices, io);
        self.apply_mix(slot);
        // Commands between ticks are followed by a write before any update.
        let Shared { voices, budget, .. } = &mut self.shared;
        budget.spend(2 * cost::VOICE_PASS);
        voices.update_now(voices.voices_of(Owner::sound(slot)), budget, io);
    }

    /// Stops the channels of every stream, as starving does. [`Self::start_stream`] restarts each.
    pub fn halt_streams(&mut self, io: &impl Io) {
        self.streams.halt(Set::ALL, &mut self.shared.voices, io);
    }

    /// Says what is now in a stream's rings.
    pub fn supply_stream(&mut self, place: usize, supply: StreamSupply) {
        self.streams.supply(place, supply);
    }
}

/// Software voices.
#[cfg(feature = "mixer")]
impl Engine {
    /// Whether [`Mixer::mix`](crate::mixer::Mixer::mix) must follow this tick's [`Self::advance`].
    #[inline(always)]
    pub fn needs_mixer(&self) -> bool {
        self.shared.voices.needs_mixer()
    }

    /// How loud a software voice is set to be; `None` if it is free.
    pub fn software_amplitude(&self, voice: SoftwareVoice) -> Option<Amplitude> {
        self.shared.voices.amplitude(voice.into())
    }

    #[inline(always)]
    pub(crate) fn software_voices(&mut self) -> SoftwareVoices<'_> {
        self.shared.budget.allow_for_software_voices();
        SoftwareVoices(&mut self.shared.voices)
    }
}

/// The whole engine.
impl Engine {
    /// Ends every sound at once and goes back to the state of a new engine.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn reset(&mut self, io: &impl Io) {
        for slot in self.sounds.live() {
            self.stop(slot, io);
        }
        let voices = &mut self.shared.voices;
        voices.cut(VoiceSet::ALL);
        voices.write_now(VoiceSet::ALL, io);
        voices.reserve(VoiceSet::EMPTY, io);
        self.shared.reset_numbers();
    }

    /// Keeps notes off `channels`, and cuts those that are on any of them that is new.
    pub fn reserve(&mut self, channels: Channels, io: &impl Io) {
        self.shared.budget.spend(cost::VOICE_PASS);
        self.shared.voices.reserve(VoiceSet::on(channels), io);
    }

    /// Stops everything that reads `region`, so that the memory can be used again at once.
    pub fn forget(&mut self, region: Region, io: &impl Io) {
        self.shared.budget.spend(cost::VOICE_PASS);
        self.shared.voices.cut_readers(region, io);
    }

    /// Stops all channels, keeping everything's place. Do not tick until [`Self::thaw`].
    pub fn freeze(&mut self, io: &impl Io) {
        self.shared.budget.spend(cost::VOICE_PASS);
        self.halt_streams(io);
        self.shared.voices.freeze(io);
    }

    /// Ends a [`Self::freeze`]. It has nothing to do, since the next ticks bring each note back to its
    /// place by themselves.
    pub fn thaw(&mut self) {}

    /// Whether no sound is playing and no note is ringing on.
    pub fn is_idle(&self) -> bool {
        self.sounds.live().is_empty() && self.shared.voices.is_idle()
    }

    /// How loud a channel is set to be; `None` if it is free.
    pub fn amplitude(&self, channel: Channel) -> Option<Amplitude> {
        self.shared.voices.amplitude(channel.into())
    }
}
