//! The controllers' numbers, and what each set of conventions makes of the less usual ones.

use crate::sequence::instruction::Instruction;
use septet::format::sequence::op;

pub const BANK_HIGH: u8 = 0;
pub const WHEEL: u8 = 1;
pub const DATA_HIGH: u8 = 6;
pub const VOLUME: u8 = 7;
pub const PAN: u8 = 10;
pub const EXPRESSION: u8 = 11;
pub const BANK_LOW: u8 = 32;
pub const DATA_LOW: u8 = 38;
pub const SUSTAIN_PEDAL: u8 = 64;
pub const SOSTENUTO: u8 = 66;
pub const NRPN_LOW: u8 = 98;
pub const NRPN_HIGH: u8 = 99;
pub const RPN_LOW: u8 = 100;
pub const RPN_HIGH: u8 = 101;
pub const LOOP_START: u8 = 116;
pub const LOOP_END: u8 = 117;
pub const ALL_SOUND_OFF: u8 = 120;
pub const RESET_CONTROLLERS: u8 = 121;
/// The mode messages that follow it end all notes too.
pub const ALL_NOTES_OFF: u8 = 123;

/// The middle of a controller's range: zero for a signed one, and the first "on" of a switch.
pub const CENTRE: u8 = 64;

/// The command for a controller to which General MIDI gives another meaning, or none.
pub fn nitro_command(controller: u8, value: u8) -> Option<Instruction> {
    let plain = i32::from(value);
    let signed = plain - i32::from(CENTRE);
    Some(match controller {
        5 => Instruction::new(op::PORTA_TIME, plain),
        12 => Instruction::new(op::MAIN_VOLUME, plain),
        13 => Instruction::new(op::TRANSPOSE, signed),
        14 => Instruction::new(op::PRIORITY, plain),
        16..=19 => Instruction::with_first(op::SET_VAR, controller - 16, plain),
        20 => Instruction::new(op::BEND_RANGE, plain),
        21 => Instruction::new(op::MOD_SPEED, plain),
        22 => Instruction::new(op::MOD_TYPE, plain),
        23 => Instruction::new(op::MOD_RANGE, plain),
        26 => Instruction::new(op::MOD_DELAY, plain),
        27 => Instruction::new(op::MOD_DELAY, plain * 10),
        28 => Instruction::new(op::SWEEP_PITCH, signed),
        29 => Instruction::new(op::SWEEP_PITCH, signed * 24),
        65 => Instruction::new(op::PORTA_SWITCH, (value >= CENTRE).into()),
        84 => Instruction::new(op::PORTA, plain),
        85 => Instruction::new(op::ATTACK, plain),
        86 => Instruction::new(op::DECAY, plain),
        87 => Instruction::new(op::SUSTAIN, plain),
        88 => Instruction::new(op::RELEASE, plain),
        89 => Instruction::new(op::LOOP_START, plain),
        90 => Instruction::new(op::LOOP_END, 0),
        _ => return None,
    })
}

/// What to say of a controller that a General MIDI synthesiser would obey, unless it is at rest.
pub fn unplayed_in_general_midi(controller: u8, value: u8) -> Option<&'static str> {
    Some(match controller {
        8 if value != CENTRE => "balance (controller 8) is ignored",
        65 if value >= CENTRE => "portamento is ignored",
        84 => "portamento is ignored",
        67 if value >= CENTRE => "the soft pedal is ignored",
        68 if value >= CENTRE => "legato and mono mode are ignored",
        126 => "legato and mono mode are ignored",
        71..=78 if value != CENTRE => "the sound controllers (71 to 78) are ignored",
        91..=95 if value != 0 => "reverb, chorus and other effect sends are ignored",
        96 | 97 => "data increments and decrements are ignored",
        _ => return None,
    })
}
