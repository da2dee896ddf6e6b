//! Turns the messages of one MIDI channel into the commands of one track.

use super::controller::{self, nitro_command};
use super::keyboard::{Keyboard, Note};
use super::timed::Timed;
use crate::bank::{Bank, MidiBank};
use crate::sequence::instruction::{Instruction, Operand, is_note};
use midly::MidiMessage;
use septet::format::sequence::op;

const DRUM_CHANNEL: u8 = 9;
/// Where General MIDI starts a channel's volume; a sequence starts at 127.
const GENERAL_MIDI_VOLUME: i32 = 100;
/// The wheel has 14 bits, and `pitchbend` 8.
const BEND_DIVISOR: i32 = 64;

/// The registered parameter that data entry changes.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Parameter {
    high: u8,
    low: u8,
}

impl Parameter {
    const NONE: Self = Self { high: 127, low: 127 };
    const BEND_RANGE: Self = Self { high: 0, low: 0 };
}

/// What a channel plays.
pub struct Part {
    /// Empty if the channel does nothing that can be noticed.
    pub commands: Vec<Timed>,
    pub notes: Vec<Note>,
}

pub struct Channel<'a> {
    number: u8,
    bank: Option<&'a Bank>,
    /// The notes among them are in the keyboard's order, and get their lengths at the end.
    commands: Vec<Timed>,
    keyboard: Keyboard,
    bank_select: u8,
    program: u16,
    transpose: i8,
    parameter: Parameter,
}

impl<'a> Channel<'a> {
    pub fn new(number: u8, bank: Option<&'a Bank>) -> Self {
        let mut channel = Self {
            number,
            bank,
            commands: Vec::new(),
            keyboard: Keyboard::default(),
            bank_select: 0,
            program: 0,
            transpose: 0,
            parameter: Parameter::NONE,
        };
        if channel.is_general_midi() {
            channel.set(0, op::VOLUME, GENERAL_MIDI_VOLUME);
            channel.change_program(0, 0);
        }
        channel
    }

    pub fn take(&mut self, step: u32, message: MidiMessage) {
        match message {
            MidiMessage::NoteOn { key, vel } if vel > 0 => {
                self.note_on(step, key.as_int(), vel.as_int());
            }
            MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
                self.keyboard.note_off(step, key.as_int());
            }
            MidiMessage::ProgramChange { program } => self.change_program(step, program.as_int()),
            MidiMessage::PitchBend { bend } => {
                self.set(step, op::PITCH_BEND, i32::from(bend.as_int()) / BEND_DIVISOR);
            }
            MidiMessage::Controller { controller, value } => {
                self.control(step, controller.as_int(), value.as_int());
            }
            MidiMessage::Aftertouch { .. } | MidiMessage::ChannelAftertouch { .. } => {}
        }
    }

    /// The first step at which the song can end with all this channel's notes begun.
    pub fn earliest_end(&self) -> u32 {
        self.keyboard.earliest_end()
    }

    pub fn finish(self, end: u32) -> Part {
        let notes = self.keyboard.finish(end);
        let mut commands = self.commands;
        let note_commands = commands.iter_mut().filter(|timed| is_note(timed.command.code));
        for (timed, note) in note_commands.zip(&notes) {
            timed.command.last = Operand::Value(note.length as i32);
        }
        let reaches_others =
            |timed: &Timed| matches!(timed.command.code, op::MAIN_VOLUME | op::SET_VAR);
        if notes.is_empty() && !commands.iter().any(reaches_others) {
            commands.clear();
        }
        Part { commands, notes }
    }

    fn is_general_midi(&self) -> bool {
        self.bank.is_some_and(|bank| !bank.midi_map.is_empty())
    }

    /// Of several values for one setting before the step's next note, only the last counts.
    fn set(&mut self, step: u32, code: u8, value: i32) {
        let can_pass =
            |timed: &&mut Timed| timed.step == step && is_plain_setting(timed.command.code);
        let mut recent = self.commands.iter_mut().rev().take_while(can_pass);
        match recent.find(|timed| timed.command.code == code) {
            Some(earlier) => *earlier = Timed::new(step, code, value),
            None => self.commands.push(Timed::new(step, code, value)),
        }
    }

    fn note_on(&mut self, step: u32, key: u8, velocity: u8) {
        self.keyboard.note_on(Note {
            step,
            length: 0,
            channel: self.number,
            program: self.program,
            key,
            sounding_key: key.saturating_add_signed(self.transpose).min(127),
            velocity,
        });
        self.commands.push(Timed { step, command: Instruction::with_first(key, velocity, 0) });
    }

    fn change_program(&mut self, step: u32, change: u8) {
        let banked = u16::from(self.bank_select) << 7 | u16::from(change);
        self.program = match self.bank {
            Some(bank) if self.is_general_midi() => self.mapped_program(bank, change),
            Some(bank) if !bank.programs.contains_key(&banked) => change.into(),
            _ => banked,
        };
        self.set(step, op::PROGRAM, self.program.into());
    }

    fn mapped_program(&self, bank: &Bank, change: u8) -> u16 {
        let mut choices = Vec::new();
        if self.number == DRUM_CHANNEL {
            choices.extend([(MidiBank::Drums, change), (MidiBank::Drums, 0)]);
        }
        choices.push((MidiBank::Melodic(self.bank_select), change));
        choices.push((MidiBank::Melodic(0), change));
        let mapped = choices.iter().find_map(|choice| bank.midi_map.get(choice));
        mapped.copied().unwrap_or(change.into())
    }

    fn control(&mut self, step: u32, number: u8, value: u8) {
        let operand = i32::from(value);
        match number {
            controller::BANK_SELECT => self.bank_select = value,
            controller::WHEEL if self.is_general_midi() => {
                self.set(step, op::MOD_DEPTH, operand / 2)
            }
            controller::WHEEL => self.set(step, op::MOD_DEPTH, operand),
            controller::DATA_ENTRY if self.parameter == Parameter::BEND_RANGE => {
                self.set(step, op::BEND_RANGE, operand);
            }
            controller::VOLUME => self.set(step, op::VOLUME, operand),
            controller::PAN => self.set(step, op::PAN, operand),
            controller::EXPRESSION => self.set(step, op::VOLUME2, operand),
            controller::SUSTAIN_PEDAL => self.keyboard.set_pedal(step, value >= controller::CENTRE),
            controller::NRPN_LOW | controller::NRPN_HIGH => self.parameter = Parameter::NONE,
            controller::RPN_LOW => self.parameter.low = value,
            controller::RPN_HIGH => self.parameter.high = value,
            controller::ALL_SOUND_OFF => {
                self.keyboard.all_notes_off(step);
                self.keyboard.set_pedal(step, false);
            }
            controller::ALL_NOTES_OFF.. => self.keyboard.all_notes_off(step),
            controller::RESET_CONTROLLERS => self.reset_controllers(step),
            _ if self.is_general_midi() => {}
            _ => self.control_as_nitro(step, number, value),
        }
    }

    fn reset_controllers(&mut self, step: u32) {
        self.keyboard.set_pedal(step, false);
        self.parameter = Parameter::NONE;
        self.set(step, op::PITCH_BEND, 0);
        self.set(step, op::MOD_DEPTH, 0);
        self.set(step, op::VOLUME2, 127);
    }

    fn control_as_nitro(&mut self, step: u32, number: u8, value: u8) {
        let Some(command) = nitro_command(number, value) else { return };
        if let (op::TRANSPOSE, Operand::Value(semitones)) = (command.code, command.last) {
            self.transpose = semitones as i8;
        }
        self.commands.push(Timed { step, command });
    }
}

/// Whether a command only stores a value, which no other command of its step reads.
fn is_plain_setting(code: u8) -> bool {
    matches!(code, op::PROGRAM | op::PAN..=op::PRIORITY | op::MOD_DEPTH | op::VOLUME2)
        && code != op::TRANSPOSE
}
