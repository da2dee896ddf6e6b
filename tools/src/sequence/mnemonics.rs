//! Reads and writes one command as text.

use super::instruction::{Instruction, LONGEST, Operand, has_address, has_first, is_computable};
use crate::base::problem::{Place, Result};
use crate::text::{Statement, Symbols, key_name, parse_key};
use septet::format::sequence::{FIRST_CUE, op};

/// A name, a code, and the lowest and highest last operand. With only one, it is not written.
type Mnemonic = (&'static str, u8, i32, i32);

const WORD: (i32, i32) = (-32768, 32767);
const ADDRESS: i32 = 0xFF_FFFF;

const fn variable(name: &'static str, code: u8) -> Mnemonic {
    (name, code, WORD.0, WORD.1)
}

#[rustfmt::skip]
const MNEMONICS: [Mnemonic; 53] = [
    ("wait", op::WAIT, 0, LONGEST), ("prg", op::PROGRAM, 0, 65535),
    ("opentrack", op::OPEN_TRACK, 0, ADDRESS), ("jump", op::JUMP, 0, ADDRESS), ("call", op::CALL, 0, ADDRESS),
    variable("setvar", op::SET_VAR), variable("addvar", op::ADD_VAR), variable("subvar", op::SUB_VAR),
    variable("mulvar", op::MUL_VAR), variable("divvar", op::DIV_VAR), variable("shiftvar", op::SHIFT_VAR),
    variable("randvar", op::RAND_VAR), variable("cmp_eq", op::CMP_EQ), variable("cmp_ge", op::CMP_GE),
    variable("cmp_gt", op::CMP_GT), variable("cmp_le", op::CMP_LE), variable("cmp_lt", op::CMP_LT),
    variable("cmp_ne", op::CMP_NE),
    ("pan", op::PAN, 0, 127), ("volume", op::VOLUME, 0, 127), ("main_volume", op::MAIN_VOLUME, 0, 127),
    ("transpose", op::TRANSPOSE, -128, 127), ("pitchbend", op::PITCH_BEND, -128, 127),
    ("bendrange", op::BEND_RANGE, 0, 255), ("prio", op::PRIORITY, 0, 255),
    ("notewait_on", op::NOTE_WAIT, 1, 1), ("notewait_off", op::NOTE_WAIT, 0, 0),
    ("tieon", op::TIE, 1, 1), ("tieoff", op::TIE, 0, 0),
    ("porta", op::PORTA, 0, 127), ("porta_on", op::PORTA_SWITCH, 1, 1), ("porta_off", op::PORTA_SWITCH, 0, 0),
    ("porta_time", op::PORTA_TIME, 0, 255),
    ("mod_depth", op::MOD_DEPTH, 0, 255), ("mod_speed", op::MOD_SPEED, 0, 255), ("mod_type", op::MOD_TYPE, 0, 2),
    ("mod_range", op::MOD_RANGE, 0, 255), ("mod_delay", op::MOD_DELAY, 0, 65535),
    ("attack", op::ATTACK, 0, 255), ("decay", op::DECAY, 0, 255), ("sustain", op::SUSTAIN, 0, 255),
    ("release", op::RELEASE, 0, 255),
    ("loop_start", op::LOOP_START, 0, 255), ("loop_end", op::LOOP_END, 0, 0),
    ("volume2", op::VOLUME2, 0, 127), ("mute", op::MUTE, 0, 3),
    ("printvar", op::PRINT_VAR, 0, FIRST_CUE as i32 - 1), ("cue", op::PRINT_VAR, 0, 255 - FIRST_CUE as i32),
    ("tempo", op::TEMPO, 0, 65535), variable("sweep_pitch", op::SWEEP_PITCH),
    ("ret", op::RETURN, 0, 0), ("alloctrack", op::ALLOC_TRACK, 0, 65535), ("fin", op::FIN, 0, 0),
];

/// The switches, for use with `_r` and `_v`.
const SWITCHES: [Mnemonic; 3] = [
    ("notewait", op::NOTE_WAIT, 0, 1),
    ("tie", op::TIE, 0, 1),
    ("porta_switch", op::PORTA_SWITCH, 0, 1),
];

fn all() -> impl Iterator<Item = Mnemonic> {
    MNEMONICS.into_iter().chain(SWITCHES)
}

fn offset(name: &str) -> i32 {
    if name == "cue" { FIRST_CUE.into() } else { 0 }
}

/// A command, and the label that it goes to, if any.
pub fn read(
    line: &mut Statement,
    symbols: &Symbols,
) -> Result<(Instruction, Option<(String, Place)>)> {
    let (place, word) = (line.place(), line.name("a command")?.to_ascii_lowercase());
    let (stem, conditional) =
        word.strip_suffix("_if").map_or((&word[..], false), |stem| (stem, true));
    let (stem, suffix) = ["_r", "_v"]
        .into_iter()
        .find_map(|it| Some((stem.strip_suffix(it)?, it)))
        .unwrap_or((stem, ""));
    let note = parse_key(stem).map(|key| ("", key, 0, LONGEST));
    let (name, code, low, high) = note.or(all().find(|it| it.0 == stem)).ok_or_else(|| {
        let help = "notes are written like cn4 and fs3; a label needs a `:` after it";
        place.error(format!("`{word}` is not a command")).suggest(stem, all().map(|it| it.0), help)
    })?;
    if !suffix.is_empty() && (!is_computable(code) || low == high) {
        return Err(place
            .error(format!("`{stem}` cannot take `{suffix}`"))
            .help("remove the suffix"));
    }
    let what = match code {
        ..op::WAIT => "the length",
        op::WAIT => "the number of steps",
        op::PROGRAM => "the program",
        _ => "the value",
    };
    let mut first = 0;
    if has_first(code) {
        let (name, highest) = match code {
            ..op::WAIT => ("the velocity", 127),
            op::OPEN_TRACK => ("the track", 15),
            _ => ("the variable", 31),
        };
        first = line.number_with(name, 0..=highest, symbols)?;
        line.comma(if code == op::OPEN_TRACK { "a label" } else { what })?;
    }
    let mut label = None;
    let last = match suffix {
        "_v" => Operand::Variable(line.number_with("the variable", 0..=31, symbols)?),
        "_r" => {
            let value = |line: &mut Statement, what| {
                line.number_with(what, i16::MIN..=i16::MAX - offset(name) as i16, symbols)
            };
            let (low, high) = (
                value(line, "the lowest value")?,
                value(line.comma("the highest value")?, "the highest value")?,
            );
            Operand::Random(low + offset(name) as i16, high + offset(name) as i16)
        }
        _ if has_address(code) => {
            label = Some((line.name("a label")?, line.last_place()));
            Operand::Value(0)
        }
        _ if low == high => Operand::Value(low),
        _ => Operand::Value(line.number_with(what, low..=high, symbols)? + offset(name)),
    };
    Ok((Instruction { code, conditional, first, last }, label))
}

/// `None` if the text could not say it.
pub fn write(instruction: &Instruction, label: impl Fn(usize) -> String) -> Option<String> {
    let Instruction { code, conditional, first, last } = *instruction;
    let note = (code < op::WAIT).then_some(("", code, 0, LONGEST));
    let (name, suffix, last) = note.into_iter().chain(all().filter(|it| it.1 == code)).find_map(
        |(name, _, low, high)| {
            Some(match last {
                Operand::Value(value) => {
                    let signed = if low == -128 {
                        (value as i8).into()
                    } else if low == WORD.0 {
                        (value as i16).into()
                    } else {
                        value
                    };
                    let value =
                        Some(signed - offset(name)).filter(|value| (low..=high).contains(value))?;
                    let text = if code == op::ALLOC_TRACK {
                        format!("{value:#06x}")
                    } else {
                        value.to_string()
                    };
                    (name, "", instruction.target().map(&label).or((low != high).then_some(text)))
                }
                _ if low == high => return None,
                Operand::Random(low, high) => (name, "_r", Some(format!("{low}, {high}"))),
                Operand::Variable(variable) => {
                    (name, "_v", Some(Some(variable).filter(|&it| it < 32)?.to_string()))
                }
            })
        },
    )?;
    if first
        > if code < op::WAIT {
            127
        } else if code == op::OPEN_TRACK {
            15
        } else {
            31
        }
    {
        return None;
    }
    let name = if code < op::WAIT { key_name(code) } else { name.into() };
    let operands: Vec<_> =
        has_first(code).then(|| first.to_string()).into_iter().chain(last).collect();
    Some(
        format!("{name}{suffix}{} {}", if conditional { "_if" } else { "" }, operands.join(", "))
            .trim_end()
            .into(),
    )
}
