//! Reads and carries out a track's commands.

use super::Io;
use super::listener::{EventKind, Fault};
use super::note::Patch;
use super::player::{Sequencer, TRACK_POOL};
use super::set::Set;
use super::track::{LoopEnd, Track};
use super::voice::Owner;
use crate::Program;
use crate::format::sequence::{FIRST_CUE, LOCAL_VARIABLES, op};
use crate::hint::rarely;

/// A place in a sequence's commands. Reading past the end gives zeros, and is found out after.
struct Cursor<'a> {
    code: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    fn byte(&mut self) -> u8 {
        let byte = self.code.get(self.at).copied().unwrap_or(0);
        self.at += 1;
        byte
    }

    /// A little-endian number of `len` bytes.
    #[inline(never)]
    fn number(&mut self, len: u32) -> u32 {
        (0..len).fold(0, |number, place| number | u32::from(self.byte()) << (8 * place))
    }

    #[inline(always)]
    fn signed(&mut self) -> i32 {
        (self.number(2) as i16).into()
    }

    /// A MIDI-style number, or -1 if it runs over four bytes.
    #[inline(always)]
    fn variable_length(&mut self) -> i32 {
        let mut number = 0;
        loop {
            let byte = self.byte();
            number = number << 7 | i32::from(byte & 0x7F);
            if byte < 0x80 {
                return number;
            }
            if number >= 1 << 21 {
                return -1;
            }
        }
    }
}

/// A command with its operands worked out.
struct Command {
    code: u8,
    /// A velocity, a variable or a track; for other commands, 1 if they were conditional.
    first: u8,
    last: i32,
}

/// Why a track stops running commands.
enum Halt {
    Rest(i32),
    Fin,
    Fault(Fault),
}

impl<I: Io> Sequencer<'_, I> {
    /// Runs a track up to its next rest or its end.
    #[inline(always)]
    pub fn run_commands(&mut self, number: usize, place: usize) {
        if self.track(place).waits_for_notes {
            rarely();
            if !self.shared.voices.attached(Owner::track(place)).is_empty() {
                self.track(place).wake = self.player.step.wrapping_add(1);
                return;
            }
            self.track(place).waits_for_notes = false;
        }
        let io = self.io;
        let (code, mut at) = (io.memory(self.player.code), self.track(place).cursor as usize);
        let halt = loop {
            if self.commands_left == 0 {
                rarely();
                // The budget is spent by this track's loop, so the others get a new one.
                self.commands_left = 256;
                break Halt::Fault(Fault::EndlessLoop);
            }
            self.commands_left -= 1;
            // Short notes, rests, jumps and settings are most of any music.
            let note = match code[at.min(code.len())..] {
                [key @ ..0x80, velocity, length @ ..0x80, ..] => {
                    at += 3;
                    Command { code: key, first: velocity, last: length.into() }
                }
                [op::WAIT, steps @ 1..0x80, ..] => {
                    at += 2;
                    break Halt::Rest(steps.into());
                }
                [op::JUMP, low, middle, high, ..] => {
                    at = self.jump(
                        at as u32 + 4,
                        u32::from_le_bytes([low, middle, high, 0]),
                        number,
                    ) as usize;
                    continue;
                }
                [code @ op::PAN..=op::MUTE, value, ..] => {
                    at += 2;
                    self.setting(code, value, at as u32, number, place);
                    continue;
                }
                _ => {
                    rarely();
                    let mut cursor = Cursor { code, at };
                    let result = self.run_unless_note(&mut cursor, number, place);
                    at = cursor.at;
                    match result {
                        Ok(Some(note)) => note,
                        Ok(None) => continue,
                        Err(halt) => break halt,
                    }
                }
            };
            if let Some(steps) = self.strike(place, note.code, note.first, note.last) {
                break Halt::Rest(steps);
            }
        };
        if let Halt::Rest(steps @ 1..) = halt {
            let wake = self.player.step.wrapping_add(steps as u32);
            let track = self.track(place);
            (track.cursor, track.wake) = (at as u32, wake);
            return;
        }
        rarely();
        match halt {
            Halt::Rest(_) => io.event(self.slot, EventKind::Error(Fault::BadRest)),
            Halt::Fault(fault) => io.event(self.slot, EventKind::Error(fault)),
            Halt::Fin => {}
        }
        self.close_track(number);
    }

    #[inline(always)]
    fn track(&mut self, place: usize) -> &mut Track {
        &mut self.shared.tracks[place % TRACK_POOL]
    }

    #[inline(never)]
    fn run_unless_note(
        &mut self,
        cursor: &mut Cursor,
        number: usize,
        place: usize,
    ) -> Result<Option<Command>, Halt> {
        match self.decode(cursor, place).map_err(Halt::Fault)? {
            Some(command) if command.code >= op::WAIT => {
                self.execute(command, cursor, number, place).map(|()| None)
            }
            note => Ok(note),
        }
    }

    /// Reads one command in full. It is `None` if its condition fails.
    #[inline(always)]
    fn decode(&mut self, cursor: &mut Cursor, place: usize) -> Result<Option<Command>, Fault> {
        let mut code = cursor.byte();
        let (mut conditional, mut prefix) = (false, 0);
        if code & 0xF0 == op::RANDOM {
            if code == op::IF {
                (conditional, code) = (true, cursor.byte());
            }
            for candidate in [op::RANDOM, op::VARIABLE] {
                if code == candidate {
                    (prefix, code) = (candidate, cursor.byte());
                }
            }
        }
        let has_first = code < op::WAIT || code & 0xF0 == op::SET_VAR || code == op::OPEN_TRACK;
        let first = if has_first { cursor.byte() } else { conditional.into() };
        let last = match code {
            ..0x90 | 0xB0..0xF0 if prefix != 0 => self.computed_operand(cursor, prefix)?,
            ..0x90 => cursor.variable_length(),
            0xC0..0xE0 => cursor.byte().into(),
            op::OPEN_TRACK..=op::CALL => cursor.number(3) as i32,
            0xB0..0xF0 => cursor.signed(),
            _ => 0,
        };
        if cursor.at > cursor.code.len() {
            return Err(Fault::BadAddress);
        }
        let applies = !conditional || self.track(place).condition;
        Ok(applies.then_some(Command { code, first, last }))
    }

    #[inline(never)]
    fn computed_operand(&mut self, cursor: &mut Cursor, prefix: u8) -> Result<i32, Fault> {
        if prefix == op::RANDOM {
            let (low, high) = (cursor.signed(), cursor.signed());
            Ok(self.shared.random.between(low, high))
        } else {
            Ok((*self.variable(cursor.byte().into())?).into())
        }
    }

    #[inline(always)]
    fn execute(
        &mut self,
        command: Command,
        cursor: &mut Cursor,
        number: usize,
        place: usize,
    ) -> Result<(), Halt> {
        let Command { code, first, last } = command;
        match code {
            op::WAIT if last != 0 => return Err(Halt::Rest(last)),
            op::PAN..=op::MUTE => self.setting(code, last as u8, cursor.at as u32, number, place),
            op::SET_VAR..=op::CMP_NE => self.arithmetic(command, place).map_err(Halt::Fault)?,
            op::FIN => return Err(Halt::Fin),
            _ => cursor.at = self.control(code, first, last, cursor.at as u32, number) as usize,
        }
        Ok(())
    }

    /// The commands that are neither notes, settings nor arithmetic. Returns the next address.
    #[inline(never)]
    fn control(&mut self, code: u8, first: u8, last: i32, next: u32, number: usize) -> u32 {
        let track = &mut self.shared.tracks[self.player.place(number)];
        let address = last as u32;
        match code {
            op::PROGRAM if last < 0x1_0000 && last as u16 != track.note.origin.program.0 => {
                (track.note.origin.program, track.patch.keys) =
                    (Program(last as u16), Patch::NO_KEYS)
            }
            op::TEMPO => self.player.set_tempo(last as u16, self.player.tempo_ratio),
            op::SWEEP_PITCH => {
                track.sweep_pitch = last as i16;
                track.review(self.player.priority);
            }
            op::MOD_DELAY => {
                track.mod_delay = last as u16;
                self.player.stale |= Set::of(number);
            }
            op::OPEN_TRACK => self.open_track(first.into(), address, number),
            // A loop made by a condition is not the song's loop.
            op::JUMP if first != 0 => return address,
            op::JUMP => return self.jump(next, address, number),
            op::CALL if track.push(next, 0) => return address,
            op::RETURN => return track.pop().unwrap_or(next),
            op::LOOP_END => match track.end_loop() {
                LoopEnd::Onward => {}
                LoopEnd::Again(start) => return start,
                LoopEnd::Forever(start) => {
                    self.note_loop(number);
                    return start;
                }
            },
            _ => {}
        }
        next
    }

    #[inline(always)]
    fn jump(&mut self, from: u32, to: u32, number: usize) -> u32 {
        if to < from {
            self.note_loop(number);
        }
        to
    }

    /// The sequence has looped once all its tracks have.
    #[inline(always)]
    fn note_loop(&mut self, number: usize) {
        self.player.looped |= Set::of(number);
        if (self.player.running - self.player.looped).is_empty()
            && self.player.last_loop != self.player.step
        {
            (self.player.looped, self.player.last_loop) = (Set::EMPTY, self.player.step);
            self.report(EventKind::Looped);
        }
    }

    #[inline(never)]
    fn setting(&mut self, code: u8, mut value: u8, next: u32, number: usize, place: usize) {
        self.player.stale |= Set::of(number);
        let track = &mut self.shared.tracks[place % TRACK_POOL];
        match code {
            op::MAIN_VOLUME => {
                (self.player.main_volume, self.player.stale) = (value, Set::ALL);
            }
            op::TIE => self.let_go(number, false),
            op::PORTA => {
                value = value.wrapping_add(track.settings.get(op::TRANSPOSE));
                track.settings.set(op::PORTA_SWITCH, 1);
            }
            op::LOOP_START => _ = track.push(next, value),
            op::PRINT_VAR if value >= FIRST_CUE => self.report(EventKind::Cue(value - FIRST_CUE)),
            op::MUTE if value == 2 => {
                self.refresh(number);
                let voices = &mut self.shared.voices;
                voices.release(voices.attached(Owner::track(place)));
            }
            op::MUTE if value == 3 => self.let_go(number, true),
            op::MUTE if value > 3 => return,
            _ => {}
        }
        self.track(place).settings.set(code, value);
        self.shared.tracks[place % TRACK_POOL].review(self.player.priority);
    }

    pub fn variable(&mut self, number: usize) -> Result<&mut i16, Fault> {
        match number.checked_sub(LOCAL_VARIABLES) {
            None => self.player.variables.get_mut(number),
            Some(shared) => self.shared.variables.get_mut(shared),
        }
        .ok_or(Fault::BadVariable)
    }

    #[inline(never)]
    fn arithmetic(
        &mut self,
        Command { code, first, last }: Command,
        place: usize,
    ) -> Result<(), Fault> {
        const UNASSIGNED: u8 = 0xB7;
        if code == UNASSIGNED {
            return Ok(());
        }
        let (value, operand) = (i32::from(*self.variable(first.into())?), i32::from(last as i16));
        let magnitude = operand.unsigned_abs();
        let with_sign = |result: i32| if operand < 0 { -result } else { result };
        let result = match code {
            op::SET_VAR => operand,
            op::ADD_VAR => value + operand,
            op::SUB_VAR => value - operand,
            op::MUL_VAR => value * operand,
            op::DIV_VAR => with_sign(super::arithmetic::divide_signed(value, magnitude)),
            op::SHIFT_VAR if operand < 0 => value >> magnitude.min(16),
            op::SHIFT_VAR => value << magnitude.min(16),
            op::RAND_VAR => with_sign(self.shared.random.between(0, magnitude as i32)),
            _ => {
                self.track(place).condition = match code {
                    op::CMP_EQ => value == operand,
                    op::CMP_GE => value >= operand,
                    op::CMP_GT => value > operand,
                    op::CMP_LE => value <= operand,
                    op::CMP_LT => value < operand,
                    _ => value != operand,
                };
                return Ok(());
            }
        };
        *self.variable(first.into())? = result as i16;
        self.io.variable(self.slot, first.into(), result as i16);
        Ok(())
    }
}
