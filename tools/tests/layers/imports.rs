//! Follows each path in a crate to the file that defines what it names.

use crate::source::{ItemPath, Source};
use std::collections::BTreeMap;
use std::path::Path;

/// Such as `engine`, `voices`; empty for the crate's root.
pub type Module = Vec<String>;

pub struct Import {
    pub from: Module,
    pub to: Module,
    /// The file, and the path as it is written there.
    pub description: String,
}

struct File {
    name: String,
    source: Source,
}

pub struct Crate(BTreeMap<Module, File>);

impl Crate {
    pub fn read(folder: &Path) -> Self {
        let mut texts = BTreeMap::new();
        let mut folders = vec![folder.to_owned()];
        while let Some(next) = folders.pop() {
            for path in next.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
                let name = path.strip_prefix(folder).unwrap().to_str().unwrap().replace('\\', "/");
                if path.is_dir() {
                    folders.push(path);
                } else if name.ends_with(".rs") && !name.ends_with("tests.rs") {
                    texts.insert(name, std::fs::read_to_string(path).unwrap());
                }
            }
        }
        Self::of(texts.iter().map(|(name, text)| (name.as_str(), text.as_str())))
    }

    /// From each file's name and text.
    pub fn of<'a>(files: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let mut modules = BTreeMap::new();
        for (name, text) in files {
            let mut module: Module =
                name.trim_end_matches(".rs").split('/').map(String::from).collect();
            module.pop_if(|last| matches!(last.as_str(), "mod" | "lib" | "main"));
            modules.insert(module, File { name: name.into(), source: Source::parse(text) });
        }
        Self(modules)
    }

    pub fn imports(&self) -> Vec<Import> {
        let mut imports = Vec::new();
        for (from, file) in &self.0 {
            for path in &file.source.paths {
                if let Some(to) = self.resolve(from, path).filter(|to| to != from) {
                    let description = format!("{} imports `{}`", file.name, path.join("::"));
                    imports.push(Import { from: from.clone(), to, description });
                }
            }
        }
        imports
    }

    /// `None` for what is in another crate.
    fn resolve(&self, from: &Module, path: &ItemPath) -> Option<Module> {
        let mut module = from.clone();
        for (index, part) in path.iter().enumerate() {
            match part.as_str() {
                "crate" => module = self.root_of(from),
                "super" => module.truncate(module.len().saturating_sub(1)),
                "self" | "*" => {}
                _ if self.0.contains_key(&child(&module, part)) => module = child(&module, part),
                _ if index == 0 => return None,
                _ => return self.follow_aliases(&module, &path[index..]).or(Some(module)),
            }
        }
        Some(module)
    }

    /// A folder with a `main.rs` is a crate of its own.
    fn root_of(&self, module: &Module) -> Module {
        let is_program =
            |root: &Module| self.0.get(root).is_some_and(|file| file.name.ends_with("main.rs"));
        let mut ancestors = (0..=module.len()).rev().map(|len| module[..len].to_vec());
        ancestors.find(is_program).unwrap_or_default()
    }

    /// Where `rest` leads, if `module` only passes its first name on.
    fn follow_aliases(&self, module: &Module, rest: &[String]) -> Option<Module> {
        let aliases = &self.0.get(module)?.source.aliases;
        if let Some(alias) = aliases.iter().find(|alias| alias.name == rest[0]) {
            return self.resolve(module, &[&alias.path, &rest[1..]].concat());
        }
        let globs = aliases.iter().filter(|alias| alias.name == "*");
        let mut sources = globs.filter_map(|glob| self.resolve(module, &glob.path));
        sources.find_map(|source| {
            let is_child = source.len() > module.len();
            let defines_it = self.0[&source].source.words.contains(&rest[0]);
            let passed_on = if is_child { self.follow_aliases(&source, rest) } else { None };
            passed_on.or(defines_it.then_some(source))
        })
    }
}

fn child(module: &Module, name: &str) -> Module {
    let mut child = module.clone();
    child.push(name.into());
    child
}
