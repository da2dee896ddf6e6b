//! Integer expressions, with C's operators and their order.

use super::keys::parse_key;
use super::lexer::Kind;
use super::statement::Statement;
use crate::base::limits;
use crate::base::problem::Result;
use std::collections::BTreeMap;

/// Names that stand for numbers.
pub type Symbols = BTreeMap<String, i64>;

struct Operator {
    sign: &'static str,
    /// Higher binds tighter.
    precedence: u8,
    /// `None` if there is no such number.
    apply: fn(i64, i64) -> Option<i64>,
}

impl Operator {
    const fn new(sign: &'static str, precedence: u8, apply: fn(i64, i64) -> Option<i64>) -> Self {
        Self { sign, precedence, apply }
    }
}

const OPERATORS: [Operator; 16] = [
    Operator::new("||", 0, |left, right| Some((left != 0 || right != 0).into())),
    Operator::new("&&", 1, |left, right| Some((left != 0 && right != 0).into())),
    Operator::new("|", 2, |left, right| Some(left | right)),
    Operator::new("&", 3, |left, right| Some(left & right)),
    Operator::new("==", 4, |left, right| Some((left == right).into())),
    Operator::new("!=", 4, |left, right| Some((left != right).into())),
    Operator::new("<", 5, |left, right| Some((left < right).into())),
    Operator::new("<=", 5, |left, right| Some((left <= right).into())),
    Operator::new(">", 5, |left, right| Some((left > right).into())),
    Operator::new(">=", 5, |left, right| Some((left >= right).into())),
    Operator::new("<<", 6, |left, bits| left.checked_mul(2i64.checked_pow(bits.try_into().ok()?)?)),
    Operator::new(">>", 6, |left, bits| left.checked_shr(bits.try_into().ok()?)),
    Operator::new("+", 7, i64::checked_add),
    Operator::new("-", 7, i64::checked_sub),
    Operator::new("*", 8, i64::checked_mul),
    Operator::new("/", 8, i64::checked_div),
];

/// Reads one expression. `what` says what it is to be, for the messages.
pub fn evaluate(line: &mut Statement, what: &str, symbols: &Symbols) -> Result<i64> {
    Evaluator { line, what, symbols, depth: 0 }.operations(0)
}

struct Evaluator<'a> {
    line: &'a mut Statement,
    what: &'a str,
    symbols: &'a Symbols,
    /// How many terms the one being read lies within.
    depth: usize,
}

impl Evaluator<'_> {
    /// A term, and all operations on it of `precedence` or tighter.
    fn operations(&mut self, precedence: u8) -> Result<i64> {
        let mut value = self.term()?;
        while let Some(operator) = self.next_operator(precedence) {
            let place = self.line.place();
            self.line.advance();
            let right = self.operations(operator.precedence + 1)?;
            if operator.sign == "/" && right == 0 {
                return Err(place.error("division by zero").help("change the divisor"));
            }
            let overflow =
                || place.error("the result does not fit 64 bits").help("use smaller numbers");
            value = (operator.apply)(value, right).ok_or_else(overflow)?;
        }
        Ok(value)
    }

    fn next_operator(&self, precedence: u8) -> Option<&'static Operator> {
        let operator = OPERATORS.iter().find(|operator| self.line.sees(0, operator.sign))?;
        (operator.precedence >= precedence).then_some(operator)
    }

    fn term(&mut self) -> Result<i64> {
        if self.depth > limits::NESTING {
            let limit = limits::NESTING;
            let message = format!("the expression is nested over the limit of {limit} deep");
            return Err(self.line.place().error(message));
        }
        let value = match self.line.kind(0) {
            Some(Kind::Number(value)) => value,
            Some(Kind::Name) => self.value_of_name()?,
            _ => {
                self.depth += 1;
                let value = self.compound_term();
                self.depth -= 1;
                return value;
            }
        };
        self.line.advance();
        Ok(value)
    }

    /// A term in brackets, or one with a sign before it.
    fn compound_term(&mut self) -> Result<i64> {
        if self.line.eat("(") {
            let value = self.operations(0)?;
            self.line.sign(")")?;
            Ok(value)
        } else if self.line.eat("{") {
            self.bit_list()
        } else if self.line.eat("-") {
            Ok(self.term()?.wrapping_neg())
        } else if self.line.eat("+") {
            self.term()
        } else if self.line.eat("~") {
            Ok(!self.term()?)
        } else if self.line.eat("!") {
            Ok(i64::from(self.term()? == 0))
        } else {
            Err(self.line.expected(self.what))
        }
    }

    fn value_of_name(&self) -> Result<i64> {
        let name = self.line.word();
        if let Some(&value) = self.symbols.get(name) {
            return Ok(value);
        }
        if let Some(key) = parse_key(name) {
            return Ok(key.into());
        }
        let message = format!("`{name}` is not defined, so it cannot be {}", self.what);
        let help = "use a number, a key name such as cn4 or fs3 (there are no flats), \
            or a name from `#define`";
        let known = self.symbols.keys().map(String::as_str);
        Err(self.line.place().error(message).suggest(name, known, help))
    }

    /// `{ 1, 3, 6-8 }`, after its brace.
    fn bit_list(&mut self) -> Result<i64> {
        let mut bits = 0;
        while !self.line.eat("}") {
            let start = self.line.place();
            let low = self.term()?;
            let high = if self.line.eat("-") { self.term()? } else { low };
            if low < 0 || low > high || high > 31 {
                let place = start.through(&self.line.last_place());
                let problem = place.error("these are not bits of a word");
                return Err(problem.help("use 0 to 31, lowest first"));
            }
            bits |= (2 << high) - (1 << low);
            if !self.line.eat(",") && !self.line.sees(0, "}") {
                return Err(self.line.expected("`,` or `}`"));
            }
        }
        Ok(bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str) -> Result<i64> {
        let symbols = Symbols::from([("TEN".into(), 10)]);
        evaluate(&mut Statement::of_text(text), "a number", &symbols)
    }

    #[test]
    fn operators_bind_as_in_c() {
        assert_eq!(value("1 + 2 * 3 << 1").unwrap(), 14);
        assert_eq!(value("TEN - 4 - 3").unwrap(), 3);
        assert_eq!(value("-(cn4 / 7) < 0 && !0").unwrap(), 1);
        assert_eq!(value("{ 0, 4-6 } | 2").unwrap(), 0b111_0011);
    }

    #[test]
    fn what_has_no_value_is_an_error() {
        assert_eq!(value("1 / 0").unwrap_err().message(), "division by zero");
        assert_eq!(value("1 << 63").unwrap_err().message(), "the result does not fit 64 bits");
        assert!(value(&"(".repeat(1000)).unwrap_err().message().contains("nested"));
    }
}
