//! The commands' names, and the values that their operands may have.

use crate::sequence::instruction::{LONGEST, has_first, is_note};
use septet::format::sequence::{FIRST_CUE, op};

pub const HIGHEST_VARIABLE: u8 = 31;
const HIGHEST_ADDRESS: i32 = 0xFF_FFFF;

/// A way to write a command.
#[derive(Clone, Copy)]
pub struct Mnemonic {
    /// Empty for a note, which is named by its key.
    pub name: &'static str,
    pub code: u8,
    /// The range of the last operand, as written.
    pub lowest: i32,
    pub highest: i32,
    /// What is added to the written operand to store it.
    pub bias: i32,
}

impl Mnemonic {
    pub const fn note(key: u8) -> Self {
        up_to("", key, LONGEST)
    }

    /// Whether the name alone gives the last operand, which is then not written.
    pub fn is_fixed(&self) -> bool {
        self.lowest == self.highest
    }

    /// What an error calls the last operand.
    pub fn last_operand_name(&self) -> &'static str {
        match self.code {
            code if is_note(code) => "the length",
            op::WAIT => "the number of steps",
            op::PROGRAM => "the program",
            _ => "the value",
        }
    }
}

/// The byte that some commands have before their last operand.
pub struct FirstOperand {
    pub name: &'static str,
    pub highest: u8,
}

impl FirstOperand {
    pub fn of(code: u8) -> Option<Self> {
        match code {
            _ if !has_first(code) => None,
            _ if is_note(code) => Some(Self { name: "the velocity", highest: 127 }),
            op::OPEN_TRACK => Some(Self { name: "the track", highest: 15 }),
            _ => Some(Self { name: "the variable", highest: HIGHEST_VARIABLE }),
        }
    }
}

const fn up_to(name: &'static str, code: u8, highest: i32) -> Mnemonic {
    Mnemonic { name, code, lowest: 0, highest, bias: 0 }
}

const fn fixed(name: &'static str, code: u8, value: i32) -> Mnemonic {
    Mnemonic { lowest: value, ..up_to(name, code, value) }
}

const fn signed_byte(name: &'static str, code: u8) -> Mnemonic {
    Mnemonic { lowest: i8::MIN as i32, ..up_to(name, code, i8::MAX as i32) }
}

const fn signed_word(name: &'static str, code: u8) -> Mnemonic {
    Mnemonic { lowest: i16::MIN as i32, ..up_to(name, code, i16::MAX as i32) }
}

/// Where a code has several names, the first that fits is the one written.
pub const MNEMONICS: &[Mnemonic] = &[
    up_to("wait", op::WAIT, LONGEST),
    up_to("prg", op::PROGRAM, 65535),
    up_to("opentrack", op::OPEN_TRACK, HIGHEST_ADDRESS),
    up_to("jump", op::JUMP, HIGHEST_ADDRESS),
    up_to("call", op::CALL, HIGHEST_ADDRESS),
    signed_word("setvar", op::SET_VAR),
    signed_word("addvar", op::ADD_VAR),
    signed_word("subvar", op::SUB_VAR),
    signed_word("mulvar", op::MUL_VAR),
    signed_word("divvar", op::DIV_VAR),
    signed_word("shiftvar", op::SHIFT_VAR),
    signed_word("randvar", op::RAND_VAR),
    signed_word("cmp_eq", op::CMP_EQ),
    signed_word("cmp_ge", op::CMP_GE),
    signed_word("cmp_gt", op::CMP_GT),
    signed_word("cmp_le", op::CMP_LE),
    signed_word("cmp_lt", op::CMP_LT),
    signed_word("cmp_ne", op::CMP_NE),
    up_to("pan", op::PAN, 127),
    up_to("volume", op::VOLUME, 127),
    up_to("main_volume", op::MAIN_VOLUME, 127),
    signed_byte("transpose", op::TRANSPOSE),
    signed_byte("pitchbend", op::PITCH_BEND),
    up_to("bendrange", op::BEND_RANGE, 255),
    up_to("prio", op::PRIORITY, 255),
    fixed("notewait_on", op::NOTE_WAIT, 1),
    fixed("notewait_off", op::NOTE_WAIT, 0),
    fixed("tieon", op::TIE, 1),
    fixed("tieoff", op::TIE, 0),
    up_to("porta", op::PORTA, 127),
    fixed("porta_on", op::PORTA_SWITCH, 1),
    fixed("porta_off", op::PORTA_SWITCH, 0),
    up_to("porta_time", op::PORTA_TIME, 255),
    up_to("mod_depth", op::MOD_DEPTH, 255),
    up_to("mod_speed", op::MOD_SPEED, 255),
    up_to("mod_type", op::MOD_TYPE, 2),
    up_to("mod_range", op::MOD_RANGE, 255),
    up_to("mod_delay", op::MOD_DELAY, 65535),
    up_to("attack", op::ATTACK, 255),
    up_to("decay", op::DECAY, 255),
    up_to("sustain", op::SUSTAIN, 255),
    up_to("release", op::RELEASE, 255),
    up_to("loop_start", op::LOOP_START, 255),
    fixed("loop_end", op::LOOP_END, 0),
    up_to("volume2", op::VOLUME2, 127),
    up_to("mute", op::MUTE, 3),
    up_to("printvar", op::PRINT_VAR, FIRST_CUE as i32 - 1),
    Mnemonic { bias: FIRST_CUE as i32, ..up_to("cue", op::PRINT_VAR, 255 - FIRST_CUE as i32) },
    up_to("tempo", op::TEMPO, 65535),
    signed_word("sweep_pitch", op::SWEEP_PITCH),
    fixed("ret", op::RETURN, 0),
    up_to("alloctrack", op::ALLOC_TRACK, 65535),
    fixed("fin", op::FIN, 0),
    // The switches again, with an operand that `_r` and `_v` can stand for.
    up_to("notewait", op::NOTE_WAIT, 1),
    up_to("tie", op::TIE, 1),
    up_to("porta_switch", op::PORTA_SWITCH, 1),
];
