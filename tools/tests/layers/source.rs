//! What one file of Rust names, defines and passes on.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Such as `crate`, `text`, `Statement`. A glob ends in `*`.
pub type ItemPath = Vec<String>;

/// A `use`, which gives `name` to what `path` names.
pub struct Alias {
    pub name: String,
    pub path: ItemPath,
}

#[derive(Default)]
pub struct Source {
    /// Every path, but for those that are only passed on by `pub use`.
    pub paths: Vec<ItemPath>,
    pub aliases: Vec<Alias>,
    /// Every word outside its `use` lines, which has the names that it defines among them.
    pub words: Vec<String>,
}

impl Source {
    /// What is only compiled for tests is left out.
    pub fn parse(text: &str) -> Self {
        let mut source = Self::default();
        source.scan(text.parse().expect("it is Rust"));
        source
    }

    fn scan(&mut self, stream: TokenStream) {
        let tokens: Vec<_> = stream.into_iter().collect();
        let mut rest = &tokens[..];
        let mut follows_pub = false;
        while let [first, after @ ..] = rest {
            rest = match first {
                TokenTree::Group(group) if group.stream().to_string() == "cfg (test)" => {
                    after_item(after)
                }
                TokenTree::Group(group) => {
                    self.scan(group.stream());
                    after
                }
                TokenTree::Ident(word) if word == "use" && !starts_with(after, '<') => {
                    self.add_use(after, follows_pub)
                }
                TokenTree::Ident(_) => self.add_path(rest),
                _ => after,
            };
            if let TokenTree::Ident(word) = first {
                follows_pub = word == "pub";
            }
        }
    }

    fn add_use<'a>(&mut self, tokens: &'a [TokenTree], is_public: bool) -> &'a [TokenTree] {
        let mut aliases = Vec::new();
        let rest = read_tree(tokens, Vec::new(), &mut aliases);
        if !is_public {
            self.paths.extend(aliases.iter().map(|alias| alias.path.clone()));
        }
        self.aliases.extend(aliases);
        rest
    }

    fn add_path<'a>(&mut self, tokens: &'a [TokenTree]) -> &'a [TokenTree] {
        let mut path = vec![tokens[0].to_string()];
        let mut rest = &tokens[1..];
        while let Some([TokenTree::Ident(word), after @ ..]) = after_separator(rest) {
            path.push(word.to_string());
            rest = after;
        }
        self.words.push(path[0].clone());
        // An exported macro is named from the crate's root, wherever it is defined.
        let is_macro = starts_with(rest, '!') && matches!(rest.get(1), Some(TokenTree::Group(_)));
        if path.len() > 1 && !is_macro {
            self.paths.push(path);
        }
        rest
    }
}

fn starts_with(tokens: &[TokenTree], sign: char) -> bool {
    matches!(tokens, [TokenTree::Punct(first), ..] if first.as_char() == sign)
}

fn after_separator(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    (starts_with(tokens, ':') && starts_with(&tokens[1..], ':')).then(|| &tokens[2..])
}

/// An item ends with its braces or its semicolon.
fn after_item(tokens: &[TokenTree]) -> &[TokenTree] {
    let is_end = |token: &TokenTree| match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        TokenTree::Punct(sign) => sign.as_char() == ';',
        _ => false,
    };
    tokens.iter().position(is_end).map_or(&[], |end| &tokens[end + 1..])
}

/// Reads `a::b`, `a::b as c`, `a::*` or `a::{...}`, and gives what follows it.
fn read_tree<'a>(
    tokens: &'a [TokenTree],
    mut path: ItemPath,
    aliases: &mut Vec<Alias>,
) -> &'a [TokenTree] {
    let [first, rest @ ..] = tokens else { return tokens };
    if let TokenTree::Group(list) = first {
        let members: Vec<_> = list.stream().into_iter().collect();
        for member in members.split(|token| token.to_string() == ",") {
            read_tree(member, path.clone(), aliases);
        }
        return rest;
    }
    if first.to_string() != "self" || path.is_empty() {
        path.push(first.to_string());
    }
    if let Some(further) = after_separator(rest) {
        return read_tree(further, path, aliases);
    }
    let name = match rest {
        [TokenTree::Ident(word), name, ..] if word == "as" => name.to_string(),
        _ => path[path.len() - 1].clone(),
    };
    aliases.push(Alias { name, path });
    rest
}
