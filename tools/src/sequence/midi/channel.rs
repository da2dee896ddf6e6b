//! Turns the messages of one MIDI channel into the commands of one track.

use super::Timed;
use crate::bank::{Bank, MidiBank};
use crate::sequence::instruction::Instruction;
use midly::MidiMessage;
use septet::format::sequence::op;
use std::collections::VecDeque;

const DRUM_CHANNEL: u8 = 9;
/// Where General MIDI starts a channel's volume; a sequence starts at 127.
const GENERAL_MIDI_VOLUME: i32 = 100;
const NO_PARAMETER: [u8; 2] = [127, 127];

#[derive(Clone, Copy)]
pub struct Note {
    pub step: u32,
    pub length: u32,
    pub channel: u8,
    pub program: u16,
    pub velocity: u8,
    /// After transposing.
    pub sounding_key: u8,
    key: u8,
    /// Its place among the channel's commands.
    command: usize,
}

pub struct Channel<'a> {
    number: u8,
    bank: Option<&'a Bank>,
    commands: Vec<Timed>,
    pub notes: Vec<Note>,
    /// For each key, its notes that are down, oldest first.
    down: Vec<VecDeque<usize>>,
    /// The notes that only the pedal holds, while it is down.
    pedalled: Option<Vec<usize>>,
    bank_select: u8,
    program: u16,
    transpose: i8,
    parameter: [u8; 2],
}

impl<'a> Channel<'a> {
    pub fn new(number: u8, bank: Option<&'a Bank>) -> Self {
        let mut channel = Self {
            number,
            bank,
            commands: Vec::new(),
            notes: Vec::new(),
            down: vec![VecDeque::new(); 128],
            pedalled: None,
            bank_select: 0,
            program: 0,
            transpose: 0,
            parameter: NO_PARAMETER,
        };
        if channel.is_general_midi() {
            channel.set(0, op::VOLUME, GENERAL_MIDI_VOLUME);
            channel.change_program(0, 0);
        }
        channel
    }

    fn is_general_midi(&self) -> bool {
        self.bank.is_some_and(|bank| !bank.midi_map.is_empty())
    }

    /// Of several values for one setting before the step's next note, only the last counts.
    fn set(&mut self, step: u32, code: u8, value: i32) {
        let is_plain = |code| {
            matches!(code, op::PROGRAM | op::PAN..=op::PRIORITY | op::MOD_DEPTH | op::VOLUME2)
                && code != op::TRANSPOSE
        };
        let mut recent = self
            .commands
            .iter_mut()
            .rev()
            .take_while(|(at, command)| *at == step && is_plain(command.code));
        match recent.find(|(_, command)| command.code == code) {
            Some((_, command)) => *command = Instruction::new(code, value),
            None => self.commands.push((step, Instruction::new(code, value))),
        }
    }

    pub fn take(&mut self, step: u32, message: MidiMessage) {
        match message {
            MidiMessage::NoteOn { key, vel } if vel > 0 => {
                self.strike(step, key.as_int(), vel.as_int())
            }
            MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
                self.lift(step, key.as_int())
            }
            MidiMessage::ProgramChange { program } => self.change_program(step, program.as_int()),
            MidiMessage::PitchBend { bend } => {
                self.set(step, op::PITCH_BEND, i32::from(bend.as_int()) / 64)
            }
            MidiMessage::Controller { controller, value } => {
                self.control(step, controller.as_int(), value.as_int())
            }
            MidiMessage::Aftertouch { .. } | MidiMessage::ChannelAftertouch { .. } => {}
        }
    }

    fn strike(&mut self, step: u32, key: u8, velocity: u8) {
        // Striking a key again ends its note under the pedal, as on a piano.
        if let Some(place) =
            self.pedalled.iter().flatten().position(|&note| self.notes[note].key == key)
        {
            self.pedalled
                .as_mut()
                .map(|notes| notes.swap_remove(place))
                .into_iter()
                .for_each(|note| self.end(note, step));
        }
        self.down[usize::from(key)].push_back(self.notes.len());
        let (channel, program, sounding_key) =
            (self.number, self.program, key.saturating_add_signed(self.transpose).min(127));
        self.notes.push(Note {
            step,
            length: 0,
            channel,
            program,
            velocity,
            sounding_key,
            key,
            command: self.commands.len(),
        });
        self.commands.push((step, Instruction::new(key, 0)));
    }

    fn lift(&mut self, step: u32, key: u8) {
        match (self.down[usize::from(key)].pop_front(), &mut self.pedalled) {
            (Some(note), Some(pedalled)) => pedalled.push(note),
            (Some(note), None) => self.end(note, step),
            (None, _) => {}
        }
    }

    fn end(&mut self, note: usize, step: u32) {
        let note = &mut self.notes[note];
        // A length of 0 would mean no end.
        note.length = step.saturating_sub(note.step).max(1);
        self.commands[note.command].1 =
            Instruction::with_first(note.key, note.velocity, note.length as i32);
    }

    fn lift_pedal(&mut self, step: u32) {
        self.pedalled.take().into_iter().flatten().for_each(|note| self.end(note, step));
    }

    fn lift_all(&mut self, step: u32) {
        for key in 0..128 {
            (0..self.down[usize::from(key)].len()).for_each(|_| self.lift(step, key));
        }
    }

    fn change_program(&mut self, step: u32, change: u8) {
        let banked = u16::from(self.bank_select) << 7 | u16::from(change);
        self.program = match self.bank {
            Some(bank) if self.is_general_midi() => {
                let drums = [(MidiBank::Drums, change), (MidiBank::Drums, 0)]
                    .into_iter()
                    .filter(|_| self.number == DRUM_CHANNEL);
                let mut choices = drums.chain([
                    (MidiBank::Melodic(self.bank_select), change),
                    (MidiBank::Melodic(0), change),
                ]);
                choices
                    .find_map(|choice| bank.midi_map.get(&choice).copied())
                    .unwrap_or(change.into())
            }
            Some(bank) if !bank.programs.contains_key(&banked) => change.into(),
            _ => banked,
        };
        self.set(step, op::PROGRAM, self.program.into());
    }

    fn control(&mut self, step: u32, controller: u8, value: u8) {
        let number = i32::from(value);
        match controller {
            0 => self.bank_select = value,
            1 => self.set(
                step,
                op::MOD_DEPTH,
                if self.is_general_midi() { number / 2 } else { number },
            ),
            6 if self.parameter == [0, 0] => self.set(step, op::BEND_RANGE, number),
            7 => self.set(step, op::VOLUME, number),
            10 => self.set(step, op::PAN, number),
            11 => self.set(step, op::VOLUME2, number),
            64 if value >= 64 => _ = self.pedalled.get_or_insert_default(),
            64 => self.lift_pedal(step),
            98 | 99 => self.parameter = NO_PARAMETER,
            100 | 101 => self.parameter[usize::from(controller - 100)] = value,
            120 | 123..=127 => {
                self.lift_all(step);
                if controller == 120 {
                    self.lift_pedal(step);
                }
            }
            121 => {
                self.lift_pedal(step);
                self.parameter = NO_PARAMETER;
                [(op::PITCH_BEND, 0), (op::MOD_DEPTH, 0), (op::VOLUME2, 127)]
                    .into_iter()
                    .for_each(|(code, to)| self.set(step, code, to));
            }
            // General MIDI songs mean other things by the rest.
            _ if self.is_general_midi() => {}
            _ => {
                self.transpose = if controller == 13 { value as i8 - 64 } else { self.transpose };
                self.commands
                    .extend(sequencer_control(controller, number).map(|command| (step, command)));
            }
        }
    }

    /// Ends the notes that the file does not, and returns them all.
    pub fn finish(&mut self, end: u32) -> Vec<Note> {
        self.lift_all(end);
        self.lift_pedal(end);
        self.notes.clone()
    }

    /// Empty if the channel does nothing that can be noticed.
    pub fn into_commands(mut self) -> Vec<Timed> {
        let reaches_others =
            |(_, command): &Timed| matches!(command.code, op::MAIN_VOLUME | op::SET_VAR);
        if self.notes.is_empty() && !self.commands.iter().any(reaches_others) {
            self.commands.clear();
        }
        self.commands
    }
}

fn sequencer_control(controller: u8, value: i32) -> Option<Instruction> {
    let (code, value) = match controller {
        5 => (op::PORTA_TIME, value),
        12 => (op::MAIN_VOLUME, value),
        13 => (op::TRANSPOSE, value - 64),
        14 => (op::PRIORITY, value),
        16..=19 => return Some(Instruction::with_first(op::SET_VAR, controller - 16, value)),
        20 => (op::BEND_RANGE, value),
        21 => (op::MOD_SPEED, value),
        22 => (op::MOD_TYPE, value),
        23 => (op::MOD_RANGE, value),
        26 => (op::MOD_DELAY, value),
        27 => (op::MOD_DELAY, value * 10),
        28 => (op::SWEEP_PITCH, value - 64),
        29 => (op::SWEEP_PITCH, (value - 64) * 24),
        65 => (op::PORTA_SWITCH, (value >= 64).into()),
        84 => (op::PORTA, value),
        85..=88 => (op::ATTACK + (controller - 85), value),
        89 => (op::LOOP_START, value),
        90 => (op::LOOP_END, 0),
        _ => return None,
    };
    Some(Instruction::new(code, value))
}
