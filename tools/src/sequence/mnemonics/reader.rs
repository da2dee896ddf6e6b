//! Reads one command.

use super::table::{FirstOperand, HIGHEST_VARIABLE, MNEMONICS, Mnemonic};
use crate::base::problem::{Place, Result};
use crate::sequence::instruction::{Instruction, Operand, has_address, is_computable};
use crate::text::{Statement, Symbols, parse_key};

/// A label, where a text names it.
pub struct LabelUse {
    pub name: String,
    pub place: Place,
}

/// A command as it was read.
pub struct Parsed {
    /// Its address, if it has one, is 0.
    pub instruction: Instruction,
    /// Where it goes.
    pub label: Option<LabelUse>,
}

/// What stands for the last operand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Suffix {
    None,
    Random,
    Variable,
}

/// A command's word, taken apart.
struct Word<'a> {
    stem: &'a str,
    suffix: Suffix,
    conditional: bool,
}

impl Suffix {
    fn text(self) -> &'static str {
        match self {
            Self::None => "",
            Self::Random => "_r",
            Self::Variable => "_v",
        }
    }
}

impl<'a> Word<'a> {
    fn split(word: &'a str) -> Self {
        let conditional = word.ends_with("_if");
        let rest = word.strip_suffix("_if").unwrap_or(word);
        for suffix in [Suffix::Random, Suffix::Variable] {
            if let Some(stem) = rest.strip_suffix(suffix.text()) {
                return Self { stem, suffix, conditional };
            }
        }
        Self { stem: rest, suffix: Suffix::None, conditional }
    }
}

/// Reads a command and its operands, which may use `symbols`.
pub fn read(line: &mut Statement, symbols: &Symbols) -> Result<Parsed> {
    let place = line.place();
    let word = line.name("a command")?.to_ascii_lowercase();
    let Word { stem, suffix, conditional } = Word::split(&word);
    let Some(mnemonic) = find(stem) else {
        let help = "notes are written like cn4 and fs3; a label needs a `:` after it";
        let names = MNEMONICS.iter().map(|mnemonic| mnemonic.name);
        return Err(place.error(format!("`{word}` is not a command")).suggest(stem, names, help));
    };
    let code = mnemonic.code;
    if suffix != Suffix::None && (!is_computable(code) || mnemonic.is_fixed()) {
        let message = format!("`{stem}` cannot take `{}`", suffix.text());
        return Err(place.error(message).help("remove the suffix"));
    }

    let mut first = 0;
    if let Some(operand) = FirstOperand::of(code) {
        first = line.number_with(operand.name, 0..=operand.highest, symbols)?;
        line.comma(if has_address(code) { "a label" } else { mnemonic.last_operand_name() })?;
    }
    let mut label = None;
    let mut last = Operand::Value(0);
    if has_address(code) {
        let name = line.name("a label")?;
        label = Some(LabelUse { name, place: line.last_place() });
    } else {
        last = read_last(line, &mnemonic, suffix, symbols)?;
    }
    Ok(Parsed { instruction: Instruction { code, conditional, first, last }, label })
}

fn find(stem: &str) -> Option<Mnemonic> {
    match parse_key(stem) {
        Some(key) => Some(Mnemonic::note(key)),
        None => MNEMONICS.iter().find(|mnemonic| mnemonic.name == stem).copied(),
    }
}

fn read_last(
    line: &mut Statement,
    mnemonic: &Mnemonic,
    suffix: Suffix,
    symbols: &Symbols,
) -> Result<Operand> {
    match suffix {
        Suffix::Variable => Ok(Operand::Variable(line.number_with(
            "the variable",
            0..=HIGHEST_VARIABLE,
            symbols,
        )?)),
        Suffix::Random => {
            let bias = mnemonic.bias as i16;
            let range = i16::MIN..=i16::MAX - bias;
            let low = line.number_with("the lowest value", range.clone(), symbols)?;
            line.comma("the highest value")?;
            let high = line.number_with("the highest value", range, symbols)?;
            Ok(Operand::Random(low + bias, high + bias))
        }
        Suffix::None if mnemonic.is_fixed() => Ok(Operand::Value(mnemonic.lowest)),
        Suffix::None => {
            let range = mnemonic.lowest..=mnemonic.highest;
            let value = line.number_with(mnemonic.last_operand_name(), range, symbols)?;
            Ok(Operand::Value(value + mnemonic.bias))
        }
    }
}
