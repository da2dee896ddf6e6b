//! Turns each of the client's commands into a call on the engine.

use super::machine::Machine;
use super::reverb::{Echo, Line};
use crate::engine::{
    Amplitude, BankRegions, Engine, Joined, Level, NoteSetup, Output, STREAMS, Samples,
    SequenceSetup, Slot, StreamSetup, StreamSupply,
};
use crate::format::wave::Coding;
use crate::protocol::{AddedCommand, Command, Mailbox, part};
use crate::{
    Channel, Channels, Key, MixerBudget, Pan, Pitch, Priority, Program, Region, Steps, TempoRatio,
    Ticks, Velocity, VoiceCount, Volume,
};

/// What the engine plays on and reports to.
pub type Link<'a, M> = Joined<'a, M, Mailbox>;

/// A command that is for the driver itself, not for the engine.
pub enum Setting {
    MasterVolume(Volume),
    Reverb(Echo),
    ReverbSide { side: usize, line: Line },
    Voices { voices: VoiceCount, budget: MixerBudget },
    Meters(bool),
    Suspended(bool),
    ShutDown,
}

/// Remembers the memory that the client has bound, for the commands that use it.
pub struct Dispatcher {
    /// Each is in main RAM.
    parts: [Region; part::COUNT],
}

impl Dispatcher {
    pub const fn new() -> Self {
        Self { parts: [Region::EMPTY; part::COUNT] }
    }

    fn bind(&mut self, part: usize, region: Region) {
        if let Some(bound) = self.parts.get_mut(part) {
            *bound = if region.is_in_main_ram() { region } else { Region::EMPTY };
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn bank(&self) -> BankRegions {
        let [_, bank, waves @ ..] = self.parts;
        BankRegions { bank, waves }
    }

    /// The left and right buffers of a stream or the reverb.
    #[inline(always)]
    fn buffers(&self) -> [Region; 2] {
        [self.parts[part::FIRST], self.parts[part::SECOND]]
    }

    /// Carries out the command in `words`, or hands it back if it is not for the engine.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn carry_out<M: Machine>(
        &mut self,
        words: [u32; 4],
        engine: &mut Engine,
        link: &Link<M>,
    ) -> Option<Setting> {
        if let Some((slot, command)) = Command::decode(words) {
            return self.carry_out_first(slot, command, engine, link);
        }
        let (slot, command) = AddedCommand::decode(words)?;
        self.carry_out_added(slot, command, engine, link)
    }

    #[inline(always)]
    fn carry_out_added<M: Machine>(
        &self,
        slot: Slot,
        command: AddedCommand,
        engine: &mut Engine,
        link: &Link<M>,
    ) -> Option<Setting> {
        let bound = self.parts[part::FIRST];
        match command {
            AddedCommand::Cut { slots } => engine.cut(slots),
            AddedCommand::Voices { voices, percent } => {
                let voices = VoiceCount::new(voices as u8);
                let budget = MixerBudget::from_percent(percent as u8);
                return Some(Setting::Voices { voices, budget });
            }
            AddedCommand::Priority { priority } => {
                engine.set_priority(slot, Priority::new(priority as u8));
            }
            AddedCommand::Samples { format: [coding, looped, priority, _], lead_words, period } => {
                let samples = Samples {
                    address: bound.start,
                    body_words: (bound.len / 4).checked_sub(lead_words)?,
                    lead_words: lead_words as u16,
                    coding: Coding::from_code(coding)?,
                    looped: looped != 0,
                };
                engine.start_samples(slot, samples, period as u16, Priority::new(priority), link);
            }
            AddedCommand::ReverbSide { route: [side, pan, depth, dry], period } => {
                let amplitude = Amplitude::linear(depth);
                let output = Output { amplitude, period: period as u16, pan };
                let line = Line { buffer: bound, output, is_dry_heard: dry != 0 };
                return Some(Setting::ReverbSide { side: usize::from(side != 0), line });
            }
        }
        None
    }

    #[inline(always)]
    fn carry_out_first<M: Machine>(
        &mut self,
        slot: Slot,
        command: Command,
        engine: &mut Engine,
        link: &Link<M>,
    ) -> Option<Setting> {
        let Joined(_, Mailbox { replies, .. }) = link;
        match command {
            Command::Bind { part, start, len } => self.bind(part as usize, Region { start, len }),
            Command::Open { handle } => {
                engine.open(slot, link);
                replies.positions[slot.index()].set(0);
                replies.sounds[slot.index()].set(handle);
            }
            Command::Mix { level, pan, pitch } => {
                engine.set_mix(slot, Level(level as i16), Pan(pan as i8), Pitch(pitch as i16));
            }
            Command::Fade { volume, ticks, then_stop } => {
                engine.fade(slot, to_volume(volume), Ticks(ticks), then_stop != 0);
            }
            Command::Sequence { entry, channels, options: [priority, beats] } => {
                let setup = SequenceSetup {
                    entry,
                    channels: Channels(channels as u16),
                    priority: priority as u8,
                    beats: beats != 0,
                };
                engine.start_sequence(slot, self.parts[part::FIRST], &self.bank(), setup, link);
            }
            Command::Note { program, strike: [key, velocity, priority, _] } => {
                let setup = NoteSetup {
                    program: Program(program as u16),
                    key: Key::new(key),
                    velocity: Velocity::new(velocity),
                    priority: Priority::new(priority),
                };
                engine.start_note(slot, &self.bank(), setup, link);
            }
            Command::Wave { priority } => {
                let priority = Priority::new(priority as u8);
                engine.start_wave(slot, self.parts[part::FIRST], priority, link);
            }
            Command::OpenStream {} => engine.open_stream(slot),
            Command::StartStream { route: [place, left, right, _], period, position } => {
                let status = &replies.streams[usize::from(place) % STREAMS];
                status.played.set(0);
                status.still_from.set(0);
                let setup = StreamSetup {
                    rings: self.buffers(),
                    channels: [Channel::new(left.into()), Channel::new(right.into())],
                    period: period as u16,
                    position,
                };
                engine.start_stream(slot, place.into(), &setup, link);
            }
            Command::Supply { written, end, loop_frames } => {
                engine.supply_stream(slot.index(), StreamSupply { written, end, loop_frames });
            }
            Command::Stop {} => engine.stop(slot, link),
            Command::Release {} => engine.release_note(slot),
            Command::Pause { paused } => engine.set_paused(slot, paused != 0, link),
            Command::Tempo { ratio } => {
                engine.set_tempo_ratio(slot, TempoRatio::from_256ths(ratio as u16));
            }
            Command::Seek { step } => engine.seek(slot, Steps(step), link),
            Command::MuteTracks { tracks, muted } => {
                engine.mute_tracks(slot, tracks as u16, muted != 0, link);
            }
            Command::TrackVolume { tracks, volume } => {
                engine.set_track_volume(slot, tracks as u16, to_volume(volume));
            }
            Command::Variable { number, value } => {
                engine.set_variable(slot, number as usize, value as i16, link);
            }
            Command::Reserve { channels } => engine.reserve(Channels(channels as u16), link),
            Command::Forget { start, len } => engine.forget(Region { start, len }, link),
            Command::MasterVolume { volume } => {
                return Some(Setting::MasterVolume(to_volume(volume)));
            }
            Command::Reverb { depth } => {
                let echo = Echo { buffers: self.buffers(), depth: to_volume(depth) };
                return Some(Setting::Reverb(echo));
            }
            Command::Meters { on } => return Some(Setting::Meters(on != 0)),
            Command::Suspend { suspended } => return Some(Setting::Suspended(suspended != 0)),
            Command::Shutdown {} => return Some(Setting::ShutDown),
        }
        None
    }
}

#[inline(always)]
fn to_volume(word: u32) -> Volume {
    Volume::new(word as u8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_main_ram_can_be_bound() {
        let inside = Region { start: 0x0200_1000, len: 64 };
        let work_ram = Region { start: 0x0380_0000, len: 64 };
        let overhanging = Region { start: 0x02FF_FFF0, len: 64 };
        let wrapping = Region { start: 0x0200_1000, len: u32::MAX };
        let mut dispatcher = Dispatcher::new();
        dispatcher.bind(part::FIRST, inside);
        dispatcher.bind(part::COUNT, inside);
        for outside in [work_ram, overhanging, wrapping] {
            dispatcher.bind(part::SECOND, outside);
            assert_eq!(dispatcher.buffers(), [inside, Region::EMPTY]);
        }
    }
}
