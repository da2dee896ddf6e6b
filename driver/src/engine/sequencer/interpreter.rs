//! Carries out one track's commands, up to its next rest. `docs/sequences.md` describes each.

use super::call_stack::LoopEnd;
use super::decode::{Command, Cursor, Operand};
use super::player::Player;
use super::settings::Settings;
use super::shared::Shared;
use super::track::Track;
use super::variables::{calculate, compare, variable};
use crate::engine::budget::{OutOfTime, cost};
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

/// Why a track has stopped running commands.
#[derive(Clone, Copy)]
pub enum Halt {
    /// For so many steps, which must be above zero.
    Rest(i32),
    /// It wants another track opened, and then goes on.
    OpenTrack { number: u8, address: u32 },
    /// The tick's budget is spent. It goes on from here in a later tick.
    OutOfTime,
    /// At `fin`, or at a fault, which has been reported.
    End,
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

    /// Runs commands until the track halts.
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
            // A note that has to wait is read again from here.
            self.track.flow.address = address;
            if !self.shared.budget.spend_on_sequence(cost::COMMAND) {
                rarely();
                break Halt::OutOfTime;
            }

            // A few short forms are nearly all of any music, and skip the decoder.
            let rest = &code[code.len().min(address as usize)..];
            let note = match rest.first_chunk() {
                Some(&[key @ ..0x80, velocity, length @ ..0x80, _]) => {
                    address += 3;
                    NoteCommand { key, velocity, length: length.into() }
                }
                Some(&[key @ ..0x80, velocity, high, low @ ..0x80]) => {
                    address += 4;
                    NoteCommand { key, velocity, length: two_byte_length(high, low) }
                }
                Some(&[op::WAIT, steps @ 1..0x80, ..]) => {
                    address += 2;
                    break Halt::Rest(steps.into());
                }
                Some(&[code @ op::PAN..=op::MUTE, value, ..]) => {
                    address += 2;
                    self.set(code, value, address);
                    address += self.set_while_plain(&rest[2..]);
                    continue;
                }
                Some(&[op::JUMP, low, middle, high]) => {
                    address = self.jump(address + 4, u32::from_le_bytes([low, middle, high, 0]));
                    continue;
                }
                Some(&[op::PROGRAM, number @ ..0x80, ..]) => {
                    address += 2;
                    self.track.set_program(Program(number.into()));
                    continue;
                }
                Some(&[op::TEMPO, low, high, _]) => {
                    address += 3;
                    self.player.clock.set_tempo(u16::from_le_bytes([low, high]));
                    continue;
                }
                Some(&[op::OPEN_TRACK, number, low, middle]) if let Some(&high) = rest.get(4) => {
                    address += 5;
                    break Halt::OpenTrack {
                        number,
                        address: u32::from_le_bytes([low, middle, high, 0]),
                    };
                }
                _ => {
                    rarely();
                    let start = address;
                    let result = self.aside().run_any_command();
                    address = core::mem::replace(&mut self.track.flow.address, start);
                    match result {
                        Ok(Some(note)) => note,
                        Ok(None) => continue,
                        Err(halt) => break halt,
                    }
                }
            };

            match self.note(note) {
                Ok(None) => {}
                Ok(Some(steps)) => break Halt::Rest(steps),
                Err(OutOfTime) => return Halt::OutOfTime,
            }
        };
        self.track.flow.address = address;
        halt
    }

    /// Plays a note, and returns the steps for which the track then rests, if it does.
    #[inline(always)]
    fn note(
        &mut self,
        NoteCommand { key, velocity, length }: NoteCommand,
    ) -> Result<Option<i32>, OutOfTime> {
        let Self { track, player, shared, io } = self;
        track.play(key, velocity, length, player, shared, *io)?;
        if !track.settings().is_on(op::NOTE_WAIT) {
            return Ok(None);
        }
        if length == 0 {
            rarely();
            track.flow.waits_for_voices = true;
            return Ok(Some(1));
        }
        Ok(Some(length))
    }

    /// Decodes the track's next command and carries it out, unless it is a note, which it hands back.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn run_any_command(mut self) -> Result<Option<NoteCommand>, Halt> {
        self.shared.budget.spend(cost::RARE_COMMAND);
        self.track.flow.count_lap();
        let code = self.io.memory(self.player.song.code);
        let mut cursor = Cursor::new(code, self.track.flow.address);
        let command = cursor.command();
        // As in the retail driver, a command that is skipped still draws its random number.
        let Some(last) = self.evaluate(command.last) else {
            return Err(self.fail(Fault::BadVariable));
        };
        if cursor.has_overrun() {
            return Err(self.fail(Fault::BadAddress));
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
        self.execute(&command, last).map(|()| None)
    }

    #[inline(always)]
    fn fail(&self, fault: Fault) -> Halt {
        self.io.event(self.player.slot, EventKind::Error(fault));
        Halt::End
    }

    #[inline(always)]
    fn evaluate(&mut self, operand: Operand) -> Option<i32> {
        Some(match operand {
            Operand::Fixed(value) => value,
            Operand::Random { low, high } => {
                self.shared.budget.spend(cost::ARITHMETIC);
                self.shared.random.between(low.into(), high.into())
            }
            Operand::Variable(number) => (*self.variable(number)?).into(),
        })
    }

    /// Carries out any command but a note. `last` is the value of its last operand.
    #[inline(always)]
    fn execute(&mut self, command: &Command, last: i32) -> Result<(), Halt> {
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
            op::LOOP_END => match flow.stack.end_loop() {
                LoopEnd::Onward => {}
                LoopEnd::Again(start) => flow.address = start,
                LoopEnd::Forever(start) => self.track.flow.address = self.jump(u32::MAX, start),
            },
            op::FIN => return Err(Halt::End),
            UNASSIGNED => {}
            op::SET_VAR..=op::CMP_NE => {
                let outcome = self.calculate(command.code, command.first, last as i16);
                if outcome.is_none() {
                    return Err(self.fail(Fault::BadVariable));
                }
            }
            op::PAN..=op::MUTE => self.set(command.code, last as u8, next),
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
    fn count_loop(&mut self) {
        let Player { loops, roster, clock, .. } = self.player;
        // Every lap of a loop with no rest but the first two finds this true.
        if loops.has_looped(self.track.number()) {
            rarely();
            self.track.flow.count_lap();
        }
        if loops.track_looped(self.track.number(), roster.running(), clock.step()) {
            self.player.report(EventKind::Looped, self.io);
        }
    }

    /// Carries out the plain settings that `commands` open with, for a track that is marked stale,
    /// and returns their length. Settings come in runs, above all at the start of a song.
    #[inline(always)]
    fn set_while_plain(&mut self, commands: &[u8]) -> u32 {
        const LONGEST_RUN: usize = 12;
        let mut count = 0;
        for &[code, value] in commands.as_chunks().0.iter().take(LONGEST_RUN) {
            if !(op::PAN..=op::MUTE).contains(&code) || !Settings::is_plain(code) {
                break;
            }
            self.track.set(code, value);
            count += 1;
        }
        self.shared.budget.spend(count * cost::SETTING);
        2 * count as u32
    }

    /// Carries out a command from `pan` to `mute`. The command after it is at `next`.
    #[inline(always)]
    fn set(&mut self, code: u8, value: u8, next: u32) {
        self.player.mixer.mark_stale(self.track.number());
        if Settings::is_plain(code) {
            self.track.set(code, value);
        } else {
            rarely();
            self.aside().set_with_effect(code, value, next);
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn set_with_effect(self, code: u8, value: u8, next: u32) {
        let Self { track, player, shared, io } = self;
        shared.budget.spend(cost::TRACK);
        match code {
            op::MAIN_VOLUME => player.mixer.set_main_volume(value),
            op::PRIORITY => {
                track.set(code, value);
                track.set_base_priority(player.song.setup.priority);
            }
            op::LOOP_START => _ = track.flow.stack.push(next, value),
            op::PRINT_VAR if value < FIRST_CUE => {}
            op::PRINT_VAR => player.report(EventKind::Cue(value - FIRST_CUE), io),
            op::PORTA => {
                track.set(code, value.wrapping_add(track.settings().get(op::TRANSPOSE)));
                track.set_articulation(op::PORTA_SWITCH, 1);
            }
            op::MUTE if value > mute::STOP => {}
            _ => {
                match (code, value) {
                    (op::TIE, _) => track.let_go(Release::Normal, &mut player.mixer, shared),
                    (op::MUTE, mute::STOP) => {
                        track.let_go(Release::Fastest, &mut player.mixer, shared)
                    }
                    (op::MUTE, mute::RELEASE) => track.release_voices(&mut player.mixer, shared),
                    _ => {}
                }
                track.set_articulation(code, value);
                // Letting go takes the mark away, and the settings that follow count on it.
                player.mixer.mark_stale(track.number());
            }
        }
    }

    #[inline(always)]
    fn variable(&mut self, number: u8) -> Option<&mut i16> {
        variable(number.into(), &mut self.player.variables, &mut self.shared.variables)
    }

    /// Carries out a command from `setvar` to `cmp_ne` on variable `number`, if there is one.
    #[inline(always)]
    fn calculate(&mut self, code: u8, number: u8, operand: i16) -> Option<()> {
        self.shared.budget.spend(cost::ARITHMETIC);
        let value = *self.variable(number)?;
        if code >= op::CMP_EQ {
            self.track.flow.condition = compare(code, value, operand);
        } else {
            let result = calculate(code, value, operand, &mut self.shared.random);
            *self.variable(number)? = result;
            self.io.variable(self.player.slot, number.into(), result);
        }
        Some(())
    }
}

/// A variable-length number of two bytes.
#[inline(always)]
fn two_byte_length(high: u8, low: u8) -> i32 {
    i32::from(high & 0x7F) << 7 | i32::from(low)
}
