//! Writes one command.

use super::table::{FirstOperand, HIGHEST_VARIABLE, MNEMONICS, Mnemonic};
use crate::sequence::instruction::{Instruction, Operand, is_note};
use crate::text::key_name;
use septet::format::sequence::op;

/// A command's word without `_if`, and its last operand.
struct Spelling {
    word: String,
    last: Option<String>,
}

/// The text of a command, or `None` if text cannot say it. `label` names an address.
pub fn write(instruction: &Instruction, label: impl Fn(usize) -> String) -> Option<String> {
    let Instruction { code, conditional, first, last } = *instruction;
    let mut spelling = if is_note(code) {
        spell(&key_name(code), &Mnemonic::note(code), last)?
    } else {
        let mut candidates = MNEMONICS.iter().filter(|mnemonic| mnemonic.code == code);
        candidates.find_map(|mnemonic| spell(mnemonic.name, mnemonic, last))?
    };
    if let Some(address) = instruction.target() {
        spelling.last = Some(label(address));
    }

    let mut operands = Vec::new();
    if let Some(operand) = FirstOperand::of(code) {
        if first > operand.highest {
            return None;
        }
        operands.push(first.to_string());
    }
    operands.extend(spelling.last);
    let condition = if conditional { "_if" } else { "" };
    let text = format!("{}{condition} {}", spelling.word, operands.join(", "));
    Some(text.trim_end().into())
}

/// `None` if `mnemonic` cannot have that operand.
fn spell(name: &str, mnemonic: &Mnemonic, last: Operand) -> Option<Spelling> {
    match last {
        Operand::Value(stored) => {
            let value = written_value(mnemonic, stored)?;
            let last = match mnemonic.code {
                _ if mnemonic.is_fixed() => None,
                op::ALLOC_TRACK => Some(format!("{value:#06x}")),
                _ => Some(value.to_string()),
            };
            Some(Spelling { word: name.into(), last })
        }
        _ if mnemonic.is_fixed() => None,
        Operand::Random(low, high) => {
            Some(Spelling { word: format!("{name}_r"), last: Some(format!("{low}, {high}")) })
        }
        Operand::Variable(variable @ ..=HIGHEST_VARIABLE) => {
            Some(Spelling { word: format!("{name}_v"), last: Some(variable.to_string()) })
        }
        Operand::Variable(_) => None,
    }
}

/// Decoding leaves operands unsigned, so the signed ones get their sign back here.
fn written_value(mnemonic: &Mnemonic, stored: i32) -> Option<i32> {
    let signed = if mnemonic.lowest == i32::from(i8::MIN) {
        (stored as i8).into()
    } else if mnemonic.lowest == i32::from(i16::MIN) {
        (stored as i16).into()
    } else {
        stored
    };
    let value = signed - mnemonic.bias;
    (mnemonic.lowest..=mnemonic.highest).contains(&value).then_some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(instruction: Instruction) -> Option<String> {
        write(&instruction, |address| format!("L{address}"))
    }

    #[test]
    fn the_operand_chooses_among_a_codes_names() {
        assert_eq!(text(Instruction::new(op::TIE, 0)).unwrap(), "tieoff");
        assert_eq!(text(Instruction::new(op::PRINT_VAR, 31)).unwrap(), "printvar 31");
        assert_eq!(text(Instruction::new(op::PRINT_VAR, 37)).unwrap(), "cue 5");
        let switch = Instruction { last: Operand::Variable(2), ..Instruction::new(op::TIE, 0) };
        assert_eq!(text(Instruction { conditional: true, ..switch }).unwrap(), "tie_v_if 2");
    }

    #[test]
    fn operands_get_their_signs_and_labels() {
        assert_eq!(text(Instruction::new(op::TRANSPOSE, 0xFE)).unwrap(), "transpose -2");
        assert_eq!(text(Instruction::with_first(op::OPEN_TRACK, 1, 9)).unwrap(), "opentrack 1, L9");
    }

    #[test]
    fn what_could_not_be_read_back_is_not_written() {
        assert_eq!(text(Instruction::new(op::PAN, 128)), None);
        assert_eq!(text(Instruction::with_first(60, 128, 1)), None);
        assert_eq!(text(Instruction::new(0xB7, 0)), None);
    }
}
