//! Turns the messages of one channel into a part.

use super::controller::{self, CENTRE, nitro_command, unplayed_in_general_midi};
use super::keyboard::{Keyboard, Note, Restrike};
use super::part::{Entry, Omissions, Part};
use super::program::{Conventions, Selection, Selector};
use super::routing::{Address, Message, Routed};
use super::system::Standard;
use super::timed::{Time, Timed};
use super::tuning::{Bend, Parameter, Tuning};
use crate::sequence::instruction::Operand;
use midly::MidiMessage;
use septet::format::sequence::op;

/// Where General MIDI starts a channel's volume; a sequence starts at 127.
const GENERAL_MIDI_VOLUME: i32 = 100;
/// Operands of `mute`.
const UNMUTE: i32 = 0;
const MUTE_AND_CUT: i32 = 3;

/// The part that `messages` make, in a song that ends at `end`.
pub fn play(address: Address, messages: &[Routed], conventions: Conventions, end: Time) -> Part {
    Channel::new(address, conventions, messages).play(messages, end)
}

/// For each key, whether some note-on of it never gets a note-off of its own.
fn unlifted_keys(messages: &[Routed]) -> [bool; 128] {
    let mut down = [0usize; 128];
    for routed in messages {
        match routed.message {
            Message::Channel(MidiMessage::NoteOn { key, vel }) if vel > 0 => {
                down[usize::from(key.as_int())] += 1;
            }
            Message::Channel(
                MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. },
            ) => {
                let count = &mut down[usize::from(key.as_int())];
                *count = count.saturating_sub(1);
            }
            _ => {}
        }
    }
    down.map(|count| count > 0)
}

struct Channel<'a> {
    address: Address,
    conventions: Conventions<'a>,
    unlifted_keys: [bool; 128],
    /// That of the message being taken.
    now: Time,
    entries: Vec<Entry>,
    omissions: Omissions,
    keyboard: Keyboard,
    selector: Selector,
    selection: Selection,
    tuning: Tuning,
    /// What the track was last given.
    bend: Bend,
    highest_bend: f64,
    transpose: i8,
}

impl<'a> Channel<'a> {
    fn new(address: Address, conventions: Conventions<'a>, messages: &[Routed]) -> Self {
        Self {
            address,
            conventions,
            unlifted_keys: unlifted_keys(messages),
            now: Time::START,
            entries: Vec::new(),
            omissions: Omissions::default(),
            keyboard: Keyboard::default(),
            selector: Selector::new(address.channel, Standard::default()),
            selection: Selection::default(),
            tuning: Tuning::default(),
            bend: Bend::FIRST,
            highest_bend: 0.0,
            transpose: 0,
        }
    }

    fn play(mut self, messages: &[Routed], end: Time) -> Part {
        if self.is_general_midi() {
            self.emit(op::VOLUME, GENERAL_MIDI_VOLUME);
            self.select_program();
        }
        for routed in messages {
            self.now = routed.time;
            match routed.message {
                Message::Channel(message) => self.take(message),
                _ if !self.is_general_midi() => {}
                Message::Reset(standard) => self.reset(standard),
                Message::SetDrums(is_drums) => {
                    self.selector.set_drums(is_drums);
                    self.select_program();
                }
            }
        }
        let Self { address, entries, omissions, keyboard, highest_bend, .. } = self;
        Part { address, entries, notes: keyboard.finish(end.step), highest_bend, omissions }
    }

    fn is_general_midi(&self) -> bool {
        self.conventions.is_general_midi()
    }

    fn emit(&mut self, code: u8, value: i32) {
        self.entries.push(Entry::Command(Timed::new(self.now, code, value)));
    }

    fn omit(&mut self, what: &'static str) {
        self.omissions.add(what, self.now);
    }

    fn take(&mut self, message: MidiMessage) {
        match message {
            MidiMessage::NoteOn { key, vel } if vel > 0 => self.note_on(key.as_int(), vel.as_int()),
            MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
                self.keyboard.note_off(self.now, key.as_int());
            }
            MidiMessage::ProgramChange { program } => {
                self.selector.set_change(program.as_int());
                self.select_program();
            }
            MidiMessage::PitchBend { bend } => {
                self.tuning.set_wheel(bend.as_int());
                self.emit_bend();
            }
            MidiMessage::Controller { controller, value } => {
                self.control(controller.as_int(), value.as_int());
            }
            MidiMessage::Aftertouch { vel, .. } | MidiMessage::ChannelAftertouch { vel } => {
                if vel > 0 && self.is_general_midi() {
                    self.omit("aftertouch is ignored");
                }
            }
        }
    }

    fn note_on(&mut self, key: u8, velocity: u8) {
        let restrike = if self.unlifted_keys[usize::from(key)] {
            Restrike::Replaces
        } else if self.is_general_midi() {
            Restrike::Succeeds
        } else {
            Restrike::Overlaps
        };
        let note = Note {
            start: self.now,
            program: self.selection.program,
            key,
            sounding_key: key.saturating_add_signed(self.transpose).min(127),
            velocity,
            ..Note::default()
        };
        self.keyboard.note_on(note, restrike);
        self.entries.push(Entry::Note);
        if self.selection.is_substitute {
            self.omit("a variation or a kit that the bank lacks is replaced by the standard one");
        }
    }

    fn select_program(&mut self) {
        self.selection = self.selector.select(self.conventions);
        self.emit(op::PROGRAM, self.selection.program.into());
    }

    fn emit_bend(&mut self) {
        if !self.is_general_midi() {
            return self.emit(op::PITCH_BEND, self.tuning.plain_bend().amount.into());
        }
        let bend = self.tuning.bend(self.bend.range);
        if bend.range != self.bend.range {
            self.emit(op::BEND_RANGE, bend.range.into());
        }
        if bend.amount != self.bend.amount {
            self.emit(op::PITCH_BEND, bend.amount.into());
        }
        self.bend = bend;
        self.highest_bend = self.highest_bend.max(bend.semitones());
    }

    /// Controllers that mean the same by both conventions.
    fn control(&mut self, number: u8, value: u8) {
        let step = self.now.step;
        match number {
            controller::BANK_HIGH => self.selector.set_bank_high(value),
            controller::VOLUME => self.emit(op::VOLUME, value.into()),
            controller::PAN => self.emit(op::PAN, value.into()),
            controller::EXPRESSION => self.emit(op::VOLUME2, value.into()),
            controller::SUSTAIN_PEDAL => self.keyboard.set_sustain(step, value >= CENTRE),
            controller::NRPN_LOW | controller::NRPN_HIGH => self.tuning.choose_unregistered(),
            controller::RPN_LOW => self.tuning.choose_low(value),
            controller::RPN_HIGH => self.tuning.choose_high(value),
            controller::RESET_CONTROLLERS => self.reset_controllers(),
            _ if self.is_general_midi() => self.control_as_general_midi(number, value),
            _ => self.control_as_nitro(number, value),
        }
        if number >= controller::ALL_NOTES_OFF {
            self.keyboard.all_notes_off(step);
        }
    }

    fn control_as_general_midi(&mut self, number: u8, value: u8) {
        match number {
            controller::BANK_LOW => self.selector.set_bank_low(value),
            // At half of its depth, the track's vibrato is the 50 cents that General MIDI asks for.
            controller::WHEEL => self.emit(op::MOD_DEPTH, (value / 2).into()),
            controller::DATA_HIGH if self.tuning.parameter() == Parameter::Other => {
                self.omit("parameters other than bend range and tuning (RPN 0 to 2) are ignored");
            }
            controller::DATA_HIGH => {
                self.tuning.enter_high(value);
                self.emit_bend();
            }
            controller::DATA_LOW => {
                self.tuning.enter_low(value);
                self.emit_bend();
            }
            controller::SOSTENUTO => self.keyboard.set_sostenuto(self.now.step, value >= CENTRE),
            controller::ALL_SOUND_OFF => self.cut_all_sound(),
            _ => {
                if let Some(what) = unplayed_in_general_midi(number, value) {
                    self.omit(what);
                }
            }
        }
    }

    fn control_as_nitro(&mut self, number: u8, value: u8) {
        match (number, self.tuning.parameter()) {
            (controller::WHEEL, _) => self.emit(op::MOD_DEPTH, value.into()),
            (controller::DATA_HIGH, Parameter::BendRange) => {
                self.emit(op::BEND_RANGE, value.into())
            }
            (controller::DATA_HIGH, Parameter::FineTuning | Parameter::CoarseTuning)
                if value != CENTRE =>
            {
                self.omit("tuning by RPN is ignored, as the bank has no `@MIDI_MAP`");
            }
            (controller::ALL_SOUND_OFF, _) => self.keyboard.all_sound_off(self.now.step),
            _ => {
                let Some(command) = nitro_command(number, value) else { return };
                if let (op::TRANSPOSE, Operand::Value(semitones)) = (command.code, command.last) {
                    self.transpose = semitones as i8;
                }
                self.entries.push(Entry::Command(Timed { time: self.now, command }));
            }
        }
    }

    /// Release tails too.
    fn cut_all_sound(&mut self) {
        if self.keyboard.has_played() {
            self.keyboard.all_sound_off(self.now.step);
            self.emit(op::MUTE, MUTE_AND_CUT);
            self.emit(op::MUTE, UNMUTE);
        }
    }

    fn reset_controllers(&mut self) {
        self.keyboard.set_sustain(self.now.step, false);
        self.keyboard.set_sostenuto(self.now.step, false);
        self.tuning.reset_controllers();
        self.emit_bend();
        self.emit(op::MOD_DEPTH, 0);
        self.emit(op::VOLUME2, 127);
    }

    fn reset(&mut self, standard: Standard) {
        self.cut_all_sound();
        self.tuning = Tuning::default();
        self.selector = Selector::new(self.address.channel, standard);
        self.reset_controllers();
        self.emit(op::VOLUME, GENERAL_MIDI_VOLUME);
        self.emit(op::PAN, CENTRE.into());
        self.select_program();
    }
}
