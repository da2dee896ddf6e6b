//! Carries out one track's commands, up to its next rest. `docs/sequences.md` describes each.

use super::call_stack::LoopEnd;
use super::decode::{Command, Cursor, Operand};
use super::player::Player;
use super::shared::Shared;
use super::track::Track;
use super::variables::{calculate, compare, variable};
use crate::engine::io::{EventKind, Fault, Io};
use crate::engine::voices::Release;
use crate::format::sequence::{FIRST_CUE, op};
use crate::hint::rarely;
use crate::units::Program;

/// The operands of `mute`.
mod mute {
    /// Later notes are silent, and those that sound are released.
    pub const RELEASE: u8 = 2;
    /// Those that sound are stopped.
    pub const STOP: u8 = 3;
}

/// The one code among the variable commands that does nothing.
const UNASSIGNED: u8 = 0xB7;
/// Commands that the other tracks get, once one has spent the tick's in a loop.
const COMMANDS_AFTER_ENDLESS_LOOP: u32 = 256;

/// Why a track has stopped running commands.
pub enum Halt {
    /// For so many steps, which must be above zero.
    Rest(i32),
    /// It wants another track opened, and then goes on.
    OpenTrack {
        number: u8,
        address: u32,
    },
    Finished,
    Fault(Fault),
}

/// A note command with its length worked out.
struct NoteCommand {
    key: u8,
    velocity: u8,
    length: i32,
}

/// A track, with all that its commands can reach.
pub struct Interpreter<'a, I> {
    pub track: &'a mut Track,
    pub player: &'a mut Player,
    pub shared: &'a mut Shared,
    pub io: &'a I,
}

impl<I: Io> Interpreter<'_, I> {
    /// A copy to hand to a call that is not inlined. Handing over `self` would pin it in memory,
    /// and the loop in [`Self::run`] would load each reference at each use.
    #[inline(always)]
    fn aside(&mut self) -> Interpreter<'_, I> {
        Interpreter { track: self.track, player: self.player, shared: self.shared, io: self.io }
    }

    #[inline(always)]
    pub fn run(mut self) -> Halt {
        if self.track.flow.waits_for_voices {
            rarely();
            if !self.shared.voices.voices_of(self.track.owner()).is_empty() {
                return Halt::Rest(1);
            }
            self.track.flow.waits_for_voices = false;
        }
        let io = self.io;
        let code = io.memory(self.player.song.code);
        let mut address = self.track.flow.address;
        let halt = loop {
            if self.shared.commands_left == 0 {
                rarely();
                self.shared.commands_left = COMMANDS_AFTER_ENDLESS_LOOP;
                break Halt::Fault(Fault::EndlessLoop);
            }
            self.shared.commands_left -= 1;
            // Short notes, rests, jumps and settings are most of any music, and skip the decoder.
            let note = match code[code.len().min(address as usize)..] {
                [key @ ..0x80, velocity, length @ ..0x80, ..] => {
                    address += 3;
                    NoteCommand { key, velocity, length: length.into() }
                }
                [op::WAIT, steps @ 1..0x80, ..] => {
                    address += 2;
                    break Halt::Rest(steps.into());
                }
                [op::JUMP, low, middle, high, ..] => {
                    address = self.jump(address + 4, u32::from_le_bytes([low, middle, high, 0]));
                    continue;
                }
                [code @ op::PAN..=op::MUTE, value, ..] => {
                    address += 2;
                    self.aside().set(code, value, address);
                    continue;
                }
                _ => {
                    rarely();
                    self.track.flow.address = address;
                    let result = self.aside().run_any_command();
                    address = self.track.flow.address;
                    match result {
                        Ok(Some(note)) => note,
                        Ok(None) => continue,
                        Err(halt) => break halt,
                    }
                }
            };
            if let Some(steps) = self.note(note) {
                break Halt::Rest(steps);
            }
        };
        self.track.flow.address = address;
        halt
    }

    /// Plays a note, and returns the steps for which the track then rests.
    #[inline(always)]
    fn note(&mut self, NoteCommand { key, velocity, length }: NoteCommand) -> Option<i32> {
        self.track.set_note(key, velocity, self.player.clock.step(), length);
        if self.player.mixer.is_muted(self.track.number()) || self.player.is_seeking {
            rarely();
        } else {
            self.player.schedule_note_off(length);
            if !self.track.play_simply(&mut self.shared.voices, self.io) {
                rarely();
                self.aside().play_in_full(length);
            }
        }
        self.track.finish_note();
        if !self.track.settings().is_on(op::NOTE_WAIT) {
            return None;
        }
        if length == 0 {
            rarely();
            self.track.flow.waits_for_voices = true;
            return Some(1);
        }
        Some(length)
    }

    /// For a note that needs its tone looked up, or more than its tone.
    #[inline(never)]
    fn play_in_full(self, length: i32) {
        let Player { song, mixer, .. } = self.player;
        if song.instruments.has_extension() && mixer.stale().contains(self.track.number()) {
            // Curves read the wheel as the note starts.
            self.track.update_mix(mixer, &mut self.shared.voices);
        }
        self.track.play(length, &song.instruments, self.shared, self.io);
    }

    /// Decodes the next command and carries it out, unless it is a note, which it hands back.
    #[inline(never)]
    fn run_any_command(mut self) -> Result<Option<NoteCommand>, Halt> {
        let code = self.io.memory(self.player.song.code);
        let mut cursor = Cursor::new(code, self.track.flow.address);
        let command = cursor.command();
        // As in the retail driver, a command that is skipped still draws its random number.
        let last = self.evaluate(command.last).map_err(Halt::Fault)?;
        if cursor.has_overrun() {
            return Err(Halt::Fault(Fault::BadAddress));
        }
        self.track.flow.address = cursor.address();
        if command.is_conditional && !self.track.flow.condition {
            return Ok(None);
        }
        if command.code < op::WAIT {
            return Ok(Some(NoteCommand {
                key: command.code,
                velocity: command.first,
                length: last,
            }));
        }
        self.execute(command, last).map(|()| None)
    }

    #[inline(always)]
    fn evaluate(&mut self, operand: Operand) -> Result<i32, Fault> {
        Ok(match operand {
            Operand::Fixed(value) => value,
            Operand::Random { low, high } => self.shared.random.between(low.into(), high.into()),
            Operand::Variable(number) => (*self.variable(number)?).into(),
        })
    }

    /// Carries out any command but a note. `last` is the value of its last operand.
    #[inline(always)]
    fn execute(&mut self, command: Command, last: i32) -> Result<(), Halt> {
        let flow = &mut self.track.flow;
        let next = flow.address;
        let target = last as u32;
        match command.code {
            op::WAIT if last != 0 => return Err(Halt::Rest(last)),
            op::PROGRAM if last <= i32::from(u16::MAX) => {
                self.track.set_program(Program(last as u16))
            }
            op::OPEN_TRACK => {
                return Err(Halt::OpenTrack { number: command.first, address: target });
            }
            // A loop made by a condition is not the song's loop.
            op::JUMP if command.is_conditional => flow.address = target,
            op::JUMP => self.track.flow.address = self.jump(next, target),
            op::CALL if flow.stack.push(next, 0) => flow.address = target,
            op::RETURN => flow.address = flow.stack.pop().unwrap_or(next),
            op::LOOP_END => self.end_loop(),
            op::FIN => return Err(Halt::Finished),
            UNASSIGNED => {}
            op::SET_VAR..=op::CMP_NE => {
                self.aside()
                    .calculate(command.code, command.first, last as i16)
                    .map_err(Halt::Fault)?;
            }
            op::PAN..=op::MUTE => self.aside().set(command.code, last as u8, next),
            op::MOD_DELAY => {
                self.track.set_mod_delay(last as u16);
                self.player.mixer.mark_stale(self.track.number());
            }
            op::TEMPO => self.player.clock.set_tempo(last as u16),
            op::SWEEP_PITCH => self.track.set_sweep_pitch(last as i16),
            _ => {}
        }
        Ok(())
    }

    /// Returns `target`. A jump backwards is the track's loop.
    #[inline(always)]
    fn jump(&mut self, next: u32, target: u32) -> u32 {
        if target < next {
            self.count_loop();
        }
        target
    }

    #[inline(always)]
    fn end_loop(&mut self) {
        match self.track.flow.stack.end_loop() {
            LoopEnd::Onward => {}
            LoopEnd::Again(start) => self.track.flow.address = start,
            LoopEnd::Forever(start) => {
                self.track.flow.address = start;
                self.count_loop();
            }
        }
    }

    #[inline(always)]
    fn count_loop(&mut self) {
        let Player { loops, roster, clock, .. } = self.player;
        if loops.track_looped(self.track.number(), roster.running(), clock.step()) {
            self.player.report(EventKind::Looped, self.io);
        }
    }

    /// Carries out a command from `pan` to `mute`. The command after it is at `next`.
    #[inline(never)]
    fn set(self, code: u8, value: u8, next: u32) {
        let Self { track, player, shared: Shared { voices, .. }, io } = self;
        player.mixer.mark_stale(track.number());
        match code {
            op::MAIN_VOLUME => player.mixer.set_main_volume(value),
            op::PRIORITY => {
                track.set(code, value);
                track.set_base_priority(player.song.setup.priority);
            }
            op::LOOP_START => _ = track.flow.stack.push(next, value),
            op::PRINT_VAR if value >= FIRST_CUE => {
                player.report(EventKind::Cue(value - FIRST_CUE), io)
            }
            op::PORTA => {
                track.set(code, value.wrapping_add(track.settings().get(op::TRANSPOSE)));
                track.set_articulation(op::PORTA_SWITCH, 1);
            }
            op::MUTE if value > mute::STOP => {}
            op::TIE | op::MUTE | op::PORTA_SWITCH | op::ATTACK..=op::RELEASE => {
                match (code, value) {
                    (op::TIE, _) => track.let_go(Release::Normal, &player.mixer, voices),
                    (op::MUTE, mute::STOP) => track.let_go(Release::Fastest, &player.mixer, voices),
                    (op::MUTE, mute::RELEASE) => {
                        track.update_mix(&player.mixer, voices);
                        voices.note_off(voices.voices_of(track.owner()), Release::Normal);
                    }
                    _ => {}
                }
                track.set_articulation(code, value);
            }
            _ => track.set(code, value),
        }
    }

    #[inline(always)]
    fn variable(&mut self, number: u8) -> Result<&mut i16, Fault> {
        variable(number.into(), &mut self.player.variables, &mut self.shared.variables)
            .ok_or(Fault::BadVariable)
    }

    /// Carries out a command from `setvar` to `cmp_ne` on variable `number`.
    #[inline(never)]
    fn calculate(mut self, code: u8, number: u8, operand: i16) -> Result<(), Fault> {
        let value = *self.variable(number)?;
        if code >= op::CMP_EQ {
            self.track.flow.condition = compare(code, value, operand);
        } else {
            let result = calculate(code, value, operand, &mut self.shared.random);
            *self.variable(number)? = result;
            self.io.variable(self.player.slot, number.into(), result);
        }
        Ok(())
    }
}
