//! Carries out the ARM9's commands.

use super::{Driver, Echo, Machine};
use crate::engine::{
    BankRegions, Level, NoteSetup, STREAMS, SequenceSetup, Slot, StreamSetup, StreamSupply,
};
use crate::protocol::{COMMANDS, Command, part};
use crate::{
    Channel, Channels, Key, Pan, Pitch, Priority, Program, Region, Steps, TempoRatio, Ticks,
    Velocity, Volume,
};

impl Driver {
    #[inline(never)]
    pub(super) fn serve(&mut self, machine: &impl Machine) {
        if !self.has_client() || self.leaving {
            return;
        }
        let mailbox = machine.mailbox(self.client);
        let waiting = mailbox.requests.commands_written.get().wrapping_sub(self.commands_read);
        for _ in 0..waiting.min(COMMANDS as u32) {
            let [head, a, b, c] =
                &mailbox.requests.commands[self.commands_read as usize % COMMANDS];
            if let Some((slot, command)) = Command::decode([head.get(), a.get(), b.get(), c.get()])
            {
                self.carry_out(slot, command, machine);
            }
            self.commands_read = self.commands_read.wrapping_add(1);
        }
        mailbox.replies.commands_read.set(self.commands_read);
    }

    #[inline(never)]
    fn bank(&self) -> BankRegions {
        let [_, bank, waves @ ..] = self.parts;
        BankRegions { bank, waves }
    }

    #[inline(always)]
    fn carry_out(&mut self, slot: Slot, command: Command, machine: &impl Machine) {
        let link = &self.link(machine);
        let replies = &link.1.replies;
        let (first, second) = (self.parts[part::FIRST], self.parts[part::SECOND]);
        let volume_of = |volume: u32| Volume::new(volume as u8);
        match command {
            Command::Bind { part, start, len } => {
                if let Some(part) = self.parts.get_mut(part as usize) {
                    *part = Some(Region { start, len })
                        .filter(|it| it.is_in_main_ram())
                        .unwrap_or(Region::EMPTY);
                }
            }
            Command::Open { handle } => {
                self.engine.open(slot, link);
                replies.positions[slot.index()].set(0);
                replies.sounds[slot.index()].set(handle);
            }
            Command::Mix { level, pan, pitch } => {
                self.engine.set_mix(slot, Level(level as i16), Pan(pan as i8), Pitch(pitch as i16));
            }
            Command::Fade { volume, ticks, then_stop } => {
                self.engine.fade(slot, volume_of(volume), Ticks(ticks), then_stop != 0);
            }
            Command::Sequence { entry, channels, options: [priority, beats] } => {
                let channels = Channels(channels as u16);
                let setup =
                    SequenceSetup { entry, channels, priority: priority as u8, beats: beats != 0 };
                self.engine.start_sequence(slot, first, &self.bank(), setup, link);
            }
            Command::Note { program, strike: [key, velocity, priority, _] } => {
                let setup = NoteSetup {
                    program: Program(program as u16),
                    key: Key::new(key),
                    velocity: Velocity::new(velocity),
                    priority: Priority::new(priority),
                };
                self.engine.start_note(slot, &self.bank(), setup, link);
            }
            Command::Wave { priority } => {
                self.engine.start_wave(slot, first, Priority::new(priority as u8), link)
            }
            Command::OpenStream {} => self.engine.open_stream(slot),
            Command::StartStream { route: [place, left, right, _], period, position } => {
                let status = &replies.streams[usize::from(place) % STREAMS];
                status.played.set(0);
                status.still_from.set(0);
                let channels = [Channel::new(left.into()), Channel::new(right.into())];
                let setup = StreamSetup {
                    rings: [first, second],
                    channels,
                    period: period as u16,
                    position,
                };
                self.engine.start_stream(slot, place.into(), &setup, link);
            }
            Command::Supply { written, end, loop_frames } => {
                self.engine.supply_stream(slot.index(), StreamSupply { written, end, loop_frames });
            }
            Command::Stop {} => self.engine.stop(slot, link),
            Command::Release {} => self.engine.release_note(slot),
            Command::Pause { paused } => self.engine.set_paused(slot, paused != 0, link),
            Command::Tempo { ratio } => {
                self.engine.set_tempo_ratio(slot, TempoRatio::from_256ths(ratio as u16))
            }
            Command::Seek { step } => self.engine.seek(slot, Steps(step), link),
            Command::MuteTracks { tracks, muted } => {
                self.engine.mute_tracks(slot, tracks as u16, muted != 0, link)
            }
            Command::TrackVolume { tracks, volume } => {
                self.engine.set_track_volume(slot, tracks as u16, volume_of(volume));
            }
            Command::Variable { number, value } => {
                self.engine.set_variable(slot, number as usize, value as i16, link)
            }
            Command::MasterVolume { volume } => {
                self.master = volume_of(volume);
                machine.set_master(self.running.then_some(self.master));
            }
            Command::Reserve { channels } => self.engine.reserve(Channels(channels as u16), link),
            Command::Reverb { depth } => {
                self.echo.stop(machine);
                self.echo = Echo { buffers: [first, second], depth: volume_of(depth) };
                if self.running {
                    self.echo.start(machine);
                }
            }
            Command::Forget { start, len } => self.engine.forget(Region { start, len }, link),
            Command::Meters { on } => self.meters = on != 0,
            Command::Suspend { suspended } => self.set_suspended(suspended != 0, machine),
            Command::Shutdown {} => self.shut_down(machine),
        }
    }
}
