//! The names that `#define` has given, and the limit on how much text they may grow to.

use super::lexer::Token;
use crate::base::limits;
use crate::base::problem::{Place, Result};
use std::collections::HashMap;

/// Counts work against [`limits::TOKENS`]: a few short macros can stand for an endless text.
#[derive(Default)]
pub struct Allowance {
    spent: usize,
}

impl Allowance {
    pub fn is_used_up(&self) -> bool {
        self.spent > limits::TOKENS
    }

    pub fn spend(&mut self, tokens: usize, place: &Place) -> Result<()> {
        self.spent += tokens;
        if self.is_used_up() {
            let limit = limits::TOKENS;
            return Err(place.error(format!(
                "with its includes and macros, the text is over the limit of {limit} words"
            )));
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct Macros(HashMap<String, Vec<Token>>);

impl Macros {
    pub fn define(&mut self, name: String, body: Vec<Token>) {
        self.0.insert(name, body);
    }

    pub fn forget(&mut self, name: &str) {
        self.0.remove(name);
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// `tokens`, with each macro replaced by its body. Errors in a body are marked where it is used.
    pub fn expand(&self, tokens: &[Token], allowance: &mut Allowance) -> Result<Vec<Token>> {
        let mut expansion = Expansion { macros: self, allowance, within: vec![], output: vec![] };
        for token in tokens {
            expansion.add(token, &token.place)?;
        }
        Ok(expansion.output)
    }
}

struct Expansion<'a> {
    macros: &'a Macros,
    allowance: &'a mut Allowance,
    /// The macros being expanded. As in C, one that names itself stands for itself.
    within: Vec<&'a str>,
    output: Vec<Token>,
}

impl<'a> Expansion<'a> {
    fn add(&mut self, token: &'a Token, used_at: &Place) -> Result<()> {
        self.allowance.spend(1, used_at)?;
        let name = token.text();
        let Some(body) = self.macros.0.get(name).filter(|_| !self.within.contains(&name)) else {
            self.output.push(token.used_at(used_at));
            return Ok(());
        };
        if self.within.len() >= limits::NESTING {
            let limit = limits::NESTING;
            return Err(used_at.error(format!("macros are nested over the limit of {limit} deep")));
        }
        self.within.push(name);
        for part in body {
            self.add(part, used_at)?;
        }
        self.within.pop();
        Ok(())
    }
}
