//! Integer expressions.

use super::lexer::Kind;
use super::{Statement, Symbols, parse_key};
use crate::base::limits;
use crate::base::problem::Result;

/// Loosest first.
const LEVELS: [&[&str]; 9] = [
    &["||"],
    &["&&"],
    &["|"],
    &["&"],
    &["==", "!="],
    &["<", "<=", ">", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/"],
];

struct Scope<'a> {
    what: &'a str,
    symbols: &'a Symbols,
    depth: usize,
}

impl Statement {
    pub(super) fn expression(&mut self, what: &str, symbols: &Symbols) -> Result<i64> {
        self.operations(0, &Scope { what, symbols, depth: 0 })
    }

    /// A term and all operations on it of `level` or tighter.
    fn operations(&mut self, level: usize, scope: &Scope) -> Result<i64> {
        let mut value = self.term(scope)?;
        while let Some((found, sign)) = (level..LEVELS.len())
            .find_map(|level| Some((level, *LEVELS[level].iter().find(|sign| self.sees(0, sign))?)))
        {
            let place = self.place();
            self.advance();
            let right = self.operations(found + 1, scope)?;
            value = apply(sign, value, right).ok_or_else(|| match sign {
                "/" if right == 0 => place.error("division by zero").help("change the divisor"),
                _ => place.error("the result does not fit 64 bits").help("use smaller numbers"),
            })?;
        }
        Ok(value)
    }

    fn term(&mut self, scope: &Scope) -> Result<i64> {
        if scope.depth > limits::NESTING {
            return Err(self.place().error(format!(
                "the expression is nested over the limit of {} deep",
                limits::NESTING
            )));
        }
        let inner = &Scope { depth: scope.depth + 1, ..*scope };
        let value = match self.kind(0) {
            Some(Kind::Number(value)) => value,
            Some(Kind::Name) => {
                let name = self.word();
                scope.symbols.get(name).copied().or(parse_key(name).map(i64::from)).ok_or_else(|| {
                    let help = "use a number, a key name such as cn4 or fs3 (there are no flats), or a name from `#define`";
                    let problem = self.place().error(format!("`{name}` is not defined, so it cannot be {}", scope.what));
                    problem.suggest(name, scope.symbols.keys().map(String::as_str), help)
                })?
            }
            _ if self.eat("(") => {
                return self.operations(0, inner).and_then(|value| self.sign(")").map(|()| value));
            }
            _ if self.eat("{") => return self.bit_list(inner),
            _ if self.eat("-") => return self.term(inner).map(i64::wrapping_neg),
            _ if self.eat("+") => return self.term(inner),
            _ if self.eat("~") => return self.term(inner).map(|value| !value),
            _ if self.eat("!") => return self.term(inner).map(|value| (value == 0).into()),
            _ => return Err(self.expected(scope.what)),
        };
        self.advance();
        Ok(value)
    }

    /// `{ 1, 3, 6-8 }`, after its brace.
    fn bit_list(&mut self, scope: &Scope) -> Result<i64> {
        let mut bits = 0;
        while !self.eat("}") {
            let (start, low) = (self.place(), self.term(scope)?);
            let high = if self.eat("-") { self.term(scope)? } else { low };
            if low < 0 || low > high || high > 31 {
                let place = start.through(&self.last_place());
                return Err(place
                    .error("these are not bits of a word")
                    .help("use 0 to 31, lowest first"));
            }
            bits |= (2 << high) - (1 << low);
            if !self.eat(",") && !self.sees(0, "}") {
                return Err(self.expected("`,` or `}`"));
            }
        }
        Ok(bits)
    }
}

fn apply(sign: &str, left: i64, right: i64) -> Option<i64> {
    match sign {
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right),
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "<<" => left.checked_mul(2i64.checked_pow(right.try_into().ok()?)?),
        ">>" => left.checked_shr(right.try_into().ok()?),
        "&" => Some(left & right),
        "|" => Some(left | right),
        _ => Some(i64::from(match sign {
            "<" => left < right,
            "<=" => left <= right,
            ">" => left > right,
            ">=" => left >= right,
            "==" => left == right,
            "!=" => left != right,
            "&&" => left != 0 && right != 0,
            _ => left != 0 || right != 0,
        })),
    }
}
