//! Reads a file line by line, carrying out `#include`, `#define` and conditionals.

use super::conditionals::Conditionals;
use super::decode::read_lines;
use super::expression::{Symbols, evaluate};
use super::folder::generated_list;
use super::lexer::{Kind, Lexer, Token};
use super::macros::{Allowance, Macros};
use super::statement::Statement;
use crate::base::paths::tidy;
use crate::base::problem::{Line, Place, Problem, Result};
use crate::base::{Failed, Job, limits};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const DIRECTIVES: [&str; 10] =
    ["include", "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "pragma"];

/// What is taken from the [`Allowance`] for work that yields no tokens.
const COST_OF_OPENING_A_FILE: usize = 200;
const SKIPPED_BYTES_PER_TOKEN: usize = 16;

/// Hands each statement of a file to `visit`. An error is reported, and the next line is read.
pub fn statements(
    job: &Job,
    path: &Path,
    visit: &mut dyn FnMut(&mut Statement) -> Result<()>,
) -> Result<(), Failed> {
    let mut lines = job.attempt(read_lines(job, path))?.peekable();
    if lines.peek().is_none() {
        job.warn(Problem::new("is empty").in_file(path));
    }
    statements_in(job, path, lines, visit);
    Ok(())
}

/// As [`statements`], for lines that are at hand.
pub fn statements_in(
    job: &Job,
    path: &Path,
    lines: impl Iterator<Item = Arc<Line>>,
    visit: &mut dyn FnMut(&mut Statement) -> Result<()>,
) {
    let mut preprocessor = Preprocessor {
        job,
        visit,
        macros: Macros::default(),
        allowance: Allowance::default(),
        open_files: Vec::new(),
        read_once: Vec::new(),
    };
    preprocessor.file(path, lines);
}

struct Preprocessor<'a> {
    job: &'a Job,
    visit: &'a mut dyn FnMut(&mut Statement) -> Result<()>,
    macros: Macros,
    allowance: Allowance,
    /// The files being read, outermost first.
    open_files: Vec<PathBuf>,
    /// Those that have said `#pragma once`.
    read_once: Vec<PathBuf>,
}

/// Equal for every path to one file.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| tidy(path))
}

impl Preprocessor<'_> {
    fn file(&mut self, path: &Path, lines: impl Iterator<Item = Arc<Line>>) {
        self.open_files.push(identity(path));
        let mut lexer = Lexer::default();
        let mut conditionals = Conditionals::default();
        let mut last_line = None;
        for line in lines {
            if self.allowance.is_used_up() || self.job.is_swamped() {
                return;
            }
            if let Err(problem) = self.line(&line, &mut lexer, &mut conditionals) {
                self.job.report(problem);
            }
            last_line = Some(line);
        }
        for place in conditionals.places() {
            self.job.report(place.error("this conditional is never closed").help("add `#endif`"));
        }
        if let Some(line) = last_line
            && lexer.is_in_comment()
        {
            let problem = Place::whole_line(&line).error("the file ends inside a `/*` comment");
            self.job.report(problem.help("close it with `*/`"));
        }
        self.open_files.pop();
    }

    fn line(
        &mut self,
        line: &Arc<Line>,
        lexer: &mut Lexer,
        conditionals: &mut Conditionals,
    ) -> Result<()> {
        let place = Place::whole_line(line);
        match lexer.tokens(line) {
            Ok(tokens) if tokens.first().is_some_and(|first| first.is("#")) => {
                self.allowance.spend(tokens.len(), &place)?;
                self.directive(Statement::new(tokens, line), conditionals)
            }
            Ok(tokens) if conditionals.is_active() && !tokens.is_empty() => {
                self.statement(&tokens, line)
            }
            Err(problem) if conditionals.is_active() => Err(problem),
            _ => self.allowance.spend(1 + line.text.len() / SKIPPED_BYTES_PER_TOKEN, &place),
        }
    }

    fn statement(&mut self, tokens: &[Token], line: &Arc<Line>) -> Result<()> {
        let mut expanded = self.macros.expand(tokens, &mut self.allowance)?;
        // Spreadsheets pad their rows with commas.
        while expanded.last().is_some_and(|last| last.is(",")) {
            expanded.pop();
        }
        if expanded.is_empty() {
            return Ok(());
        }
        let mut statement = Statement::new(expanded, line);
        let outcome = (self.visit)(&mut statement);
        for problem in statement.take_problems() {
            self.job.report(problem);
        }
        outcome?;
        statement.end()
    }

    fn directive(&mut self, mut line: Statement, conditionals: &mut Conditionals) -> Result<()> {
        line.eat("#");
        let directive = match line.keyword(&DIRECTIVES, "a directive") {
            Ok(directive) => directive,
            Err(problem) if conditionals.is_active() => return Err(problem),
            Err(_) => return Ok(()),
        };
        let place = line.last_place();
        match directive {
            "if" | "ifdef" | "ifndef" => {
                conditionals.open(place);
                conditionals.branch(|| self.holds(directive, line))
            }
            "elif" | "else" | "endif" if conditionals.is_empty() => {
                let problem = place.error(format!("`#{directive}` has no `#if`"));
                Err(problem.help("remove it, or add the `#if` above"))
            }
            "elif" | "else" => conditionals.branch(|| self.holds(directive, line)),
            "endif" => {
                conditionals.close();
                line.end()
            }
            _ if !conditionals.is_active() => Ok(()),
            "include" => self.include(line),
            "define" => self.define(line),
            "undef" => {
                self.macros.forget(&line.name("a macro's name")?);
                Ok(())
            }
            // As in C, a pragma that is not known is passed over.
            _ => {
                if line.eat("once") {
                    self.read_once.extend(self.open_files.last().cloned());
                }
                Ok(())
            }
        }
    }

    fn define(&mut self, mut line: Statement) -> Result<()> {
        let name = line.name("a macro's name")?;
        let touches_name = line.place().bytes.start == line.last_place().bytes.end;
        if line.sees(0, "(") && touches_name {
            let problem = line.place().error("macros cannot take arguments");
            return Err(problem.help("put a space before `(` if it is part of the value"));
        }
        self.macros.define(name, line.take_rest());
        Ok(())
    }

    /// Whether the branch that a directive starts is to be taken.
    fn holds(&mut self, directive: &str, mut line: Statement) -> Result<bool> {
        match directive {
            "ifdef" => Ok(self.macros.is_defined(&line.name("a macro's name")?)),
            "ifndef" => Ok(!self.macros.is_defined(&line.name("a macro's name")?)),
            "else" => Ok(true),
            _ => self.condition(line),
        }
    }

    fn condition(&mut self, mut line: Statement) -> Result<bool> {
        let mut expanded = Vec::new();
        let mut after_defined = false;
        for mut token in line.take_rest() {
            if token.is("defined") {
                after_defined = true;
            } else if after_defined && token.kind == Kind::Name {
                after_defined = false;
                token.kind = Kind::Number(self.macros.is_defined(token.text()).into());
                expanded.push(token);
            } else {
                expanded.extend(self.macros.expand(&[token], &mut self.allowance)?);
            }
        }
        // As in C, a name that is not defined counts as 0.
        for token in &mut expanded {
            if token.kind == Kind::Name {
                token.kind = Kind::Number(0);
            }
        }
        let mut condition = Statement::new(expanded, &line.last_place().line);
        let value = evaluate(&mut condition, "a condition", &Symbols::new())?;
        condition.end()?;
        Ok(value != 0)
    }

    fn include(&mut self, mut line: Statement) -> Result<()> {
        let name = line.text("a file name")?;
        let place = line.last_place();
        self.allowance.spend(COST_OF_OPENING_A_FILE, &place)?;
        let mut path = self.job.locate(place.folder(), &name, &place);
        // Lists that this build makes are found by name, wherever the text expects them.
        let generated = generated_list(&path);
        if self.job.exists(&generated) && !self.job.exists(&path) {
            path = generated;
        }
        let included = identity(&path);
        if self.read_once.contains(&included) {
            return Ok(());
        }
        // One return to a file is allowed, since an include guard may end it.
        let times_open = self.open_files.iter().filter(|open| **open == included).count();
        if times_open >= 2 {
            let problem = place.error(format!("`{name}` includes itself"));
            return Err(problem.help("remove one `#include` of the cycle"));
        }
        if self.open_files.len() > limits::INCLUDE_DEPTH {
            let limit = limits::INCLUDE_DEPTH;
            return Err(place.error(format!("includes are nested over the limit of {limit} deep")));
        }
        let lines = read_lines(self.job, &path).map_err(|problem| problem.at(&place))?;
        self.file(&path, lines);
        line.end()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The number that each statement consists of.
    fn numbers(text: &str) -> Vec<u8> {
        let job = Job::new();
        job.provide("main", text);
        job.provide("other", "#pragma once\n9");
        let mut numbers = Vec::new();
        let mut collect = |line: &mut Statement| {
            numbers.push(line.number("a number", 0..=255)?);
            Ok(())
        };
        statements(&job, "main".as_ref(), &mut collect).unwrap();
        assert_eq!(job.messages(), "");
        numbers
    }

    #[test]
    fn only_the_first_branch_that_holds_is_read() {
        let text = "#define A 2\n#if A == 1\n1\n#elif defined(A)\n2\n#elif 1\n3\n#else\n4\n#endif";
        assert_eq!(numbers(text), [2]);
        assert_eq!(numbers("#ifdef B\n#odd\n#if 1\n1\n#endif\n#else\n2\n#endif"), [2]);
    }

    #[test]
    fn macros_are_expanded_where_they_are_used() {
        assert_eq!(numbers("#define A B + 1\n#define B 2\nA * 3"), [5]);
        assert_eq!(numbers("#define cn4 cn4 + 1\ncn4"), [61]);
    }

    #[test]
    fn a_file_can_ask_to_be_read_once() {
        assert_eq!(numbers("#include \"other\"\n#include \"other\""), [9]);
    }
}
