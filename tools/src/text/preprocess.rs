//! `#include`, `#define` and conditionals.

use super::decode::read_lines;
use super::lexer::{Kind, Token, tokens};
use super::statement::Statement;
use crate::base::job::tidy;
use crate::base::problem::{Line, Place, Problem, Result, Severity};
use crate::base::{Failed, Job, limits};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const DIRECTIVES: [&str; 10] =
    ["include", "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "pragma"];

/// Hands each statement of a file to `visit`. An error is reported, and the next line is read.
pub fn statements(
    job: &Job,
    path: &Path,
    visit: &mut dyn FnMut(&mut Statement) -> Result<()>,
) -> Result<(), Failed> {
    let mut lines = job.attempt(read_lines(job, path))?.peekable();
    if lines.peek().is_none() {
        job.report(Problem::new("is empty").in_file(path).with_severity(Severity::Warning));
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
    Preprocessor {
        job,
        visit,
        macros: HashMap::new(),
        open: Vec::new(),
        once: Vec::new(),
        spent: 0,
    }
    .file(path, lines);
}

struct Preprocessor<'a> {
    job: &'a Job,
    visit: &'a mut dyn FnMut(&mut Statement) -> Result<()>,
    macros: HashMap<String, Vec<Token>>,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    once: Vec<PathBuf>,
    /// Work done, against [`limits::TOKENS`].
    spent: usize,
}

struct Conditional {
    place: Place,
    active: bool,
    /// No later branch may be taken.
    settled: bool,
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| tidy(path))
}

impl Preprocessor<'_> {
    fn file(&mut self, path: &Path, lines: impl Iterator<Item = Arc<Line>>) {
        self.open.push(identity(path));
        let (mut conditionals, mut in_comment, mut last) = (Vec::<Conditional>::new(), false, None);
        for line in lines {
            if self.spent > limits::TOKENS || self.job.is_swamped() {
                return;
            }
            let is_active = conditionals.last().is_none_or(|it| it.active);
            let whole = Place { line: line.clone(), bytes: 0..line.text.len() as u32 };
            let result = match tokens(&line, &mut in_comment) {
                Ok(tokens) if tokens.first().is_some_and(|first| first.is("#")) => {
                    self.spend(tokens.len(), &whole).and_then(|()| {
                        self.directive(Statement::new(tokens, &line), &mut conditionals)
                    })
                }
                Ok(tokens) if is_active && !tokens.is_empty() => self.statement(&tokens, &line),
                Err(problem) if is_active => Err(problem),
                _ => self.spend(1 + line.text.len() / 16, &whole),
            };
            _ = self.job.attempt(result);
            last = Some(whole);
        }
        for conditional in conditionals {
            self.job.report(
                conditional.place.error("this conditional is never closed").help("add `#endif`"),
            );
        }
        if let Some(last) = last.filter(|_| in_comment) {
            self.job.report(
                last.error("the file ends inside a `/*` comment").help("close it with `*/`"),
            );
        }
        self.open.pop();
    }

    fn spend(&mut self, cost: usize, place: &Place) -> Result<()> {
        self.spent += cost;
        if self.spent > limits::TOKENS {
            return Err(place.error(format!(
                "with its includes and macros, the text is over the limit of {} words",
                limits::TOKENS
            )));
        }
        Ok(())
    }

    fn statement(&mut self, tokens: &[Token], line: &Arc<Line>) -> Result<()> {
        let mut expanded = Vec::new();
        self.expand(tokens, None, &mut Vec::new(), &mut expanded)?;
        while expanded.pop_if(|last| last.is(",")).is_some() {}
        if expanded.is_empty() {
            return Ok(());
        }
        let mut statement = Statement::new(expanded, line);
        let result = (self.visit)(&mut statement).and_then(|()| statement.end());
        statement.take_problems().for_each(|problem| self.job.report(problem));
        result
    }

    fn expand(
        &mut self,
        tokens: &[Token],
        used_at: Option<&Place>,
        within: &mut Vec<String>,
        out: &mut Vec<Token>,
    ) -> Result<()> {
        for token in tokens {
            let place = used_at.unwrap_or(&token.place);
            self.spend(1, place)?;
            let body = self
                .macros
                .get(token.text())
                .filter(|_| !within.iter().any(|name| name == token.text()));
            let Some(body) = body.cloned() else {
                out.push(token.clone());
                out.last_mut().into_iter().for_each(|copy| copy.place = place.clone());
                continue;
            };
            if within.len() >= limits::NESTING {
                return Err(place.error(format!(
                    "macros are nested over the limit of {} deep",
                    limits::NESTING
                )));
            }
            within.push(token.text().into());
            self.expand(&body, Some(place), within, out)?;
            within.pop();
        }
        Ok(())
    }

    fn directive(
        &mut self,
        mut line: Statement,
        conditionals: &mut Vec<Conditional>,
    ) -> Result<()> {
        line.eat("#");
        let is_active = conditionals.last().is_none_or(|it| it.active);
        let (word, place) = (line.keyword(&DIRECTIVES, "a directive"), line.last_place());
        let word = if is_active { word? } else { word.unwrap_or("pragma") };
        match word {
            "if" | "ifdef" | "ifndef" => {
                conditionals.push(Conditional { place, active: false, settled: !is_active });
                self.branch(word, line, conditionals)
            }
            "elif" | "else" | "endif" if conditionals.is_empty() => Err(place
                .error(format!("`#{word}` has no `#if`"))
                .help("remove it, or add the `#if` above")),
            "elif" | "else" => self.branch(word, line, conditionals),
            "endif" => conditionals.pop().map_or(Ok(()), |_| line.end()),
            _ if !is_active => Ok(()),
            "include" => self.include(line),
            "pragma" => {
                self.once.extend(self.open.last().filter(|_| line.eat("once")).cloned());
                Ok(())
            }
            "undef" => line.name("a macro's name").map(|name| _ = self.macros.remove(&name)),
            _ => {
                let name = line.name("a macro's name")?;
                let after_name = line.last_place().bytes.end;
                let body = line.take_rest();
                if let Some(open) =
                    body.first().filter(|it| it.is("(") && it.place.bytes.start == after_name)
                {
                    return Err(open
                        .place
                        .error("macros cannot take arguments")
                        .help("put a space before `(` if it is part of the value"));
                }
                self.macros.insert(name, body);
                Ok(())
            }
        }
    }

    fn branch(
        &mut self,
        word: &str,
        mut line: Statement,
        conditionals: &mut [Conditional],
    ) -> Result<()> {
        let Some(conditional) = conditionals.last_mut() else { return Ok(()) };
        conditional.active = false;
        if !conditional.settled {
            conditional.active = match word {
                "else" => true,
                "if" | "elif" => self.condition(line)?,
                _ => self.macros.contains_key(&line.name("a macro's name")?) == (word == "ifdef"),
            };
            conditional.settled = conditional.active;
        }
        Ok(())
    }

    /// As in C, a name that is not defined counts as 0.
    fn condition(&mut self, mut line: Statement) -> Result<bool> {
        let (mut expanded, mut asking) = (Vec::new(), false);
        for mut token in line.take_rest() {
            if token.is("defined") {
                asking = true;
            } else if token.kind == Kind::Name && std::mem::take(&mut asking) {
                token.kind = Kind::Number(self.macros.contains_key(token.text()).into());
                expanded.push(token);
            } else {
                self.expand(&[token], None, &mut Vec::new(), &mut expanded)?;
            }
        }
        expanded
            .iter_mut()
            .filter(|token| token.kind == Kind::Name)
            .for_each(|token| token.kind = Kind::Number(0));
        let mut condition = Statement::new(expanded, &line.last_place().line);
        let value = condition.expression("a condition", &Default::default())?;
        condition.end().map(|()| value != 0)
    }

    fn include(&mut self, mut line: Statement) -> Result<()> {
        const COST_OF_OPENING: usize = 200;
        let name = line.text("a file name")?;
        let place = line.last_place();
        self.spend(COST_OF_OPENING, &place)?;
        let mut path = self.job.locate(place.folder(), &name, &place);
        // Lists that this build makes are found by name, wherever the text expects them.
        let generated = crate::project::generated_list(&path);
        if self.job.exists(&generated) && !self.job.exists(&path) {
            path = generated;
        }
        if self.once.contains(&identity(&path)) {
            return Ok(());
        } else if self.open.iter().filter(|open| **open == identity(&path)).count() >= 2 {
            // One return is allowed, since an include guard may end it.
            return Err(place
                .error(format!("`{name}` includes itself"))
                .help("remove one `#include` of the cycle"));
        } else if self.open.len() > limits::INCLUDE_DEPTH {
            return Err(place.error(format!(
                "includes are nested over the limit of {} deep",
                limits::INCLUDE_DEPTH
            )));
        }
        let lines = read_lines(self.job, &path).map_err(|problem| problem.at(&place))?;
        self.file(&path, lines);
        line.end()
    }
}
