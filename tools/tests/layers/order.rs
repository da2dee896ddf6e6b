//! The two rules, which hold among the files and subfolders of every folder.

use crate::imports::Import;
use std::collections::{BTreeMap, BTreeSet};

/// Stands for what a folder's own `mod.rs` defines.
const OWN_FILE: &str = "mod.rs";

/// The order of a folder's parts. Each may import only those before it.
pub struct Layers {
    /// Empty for the top, where every part must be listed.
    pub folder: &'static str,
    pub lowest_first: &'static [&'static str],
}

/// For each part of a folder, the other parts that it imports, each with one import as a witness.
type Graph<'a> = BTreeMap<&'a str, BTreeMap<&'a str, &'a str>>;

pub fn broken_rules(imports: &[Import], layers: &[Layers]) -> Vec<String> {
    let mut broken = BTreeSet::new();
    let mut folders = BTreeMap::<String, Graph>::new();
    for import in imports {
        // It counts in the folder where the two paths part.
        let depth = import.from.iter().zip(&import.to).take_while(|(from, to)| from == to).count();
        let folder = import.from[..depth].join("/");
        let from = import.from.get(depth).map_or(OWN_FILE, String::as_str);
        let to = import.to.get(depth).map_or(OWN_FILE, String::as_str);
        if let Some(layers) = layers.iter().find(|layers| layers.folder == folder) {
            broken.extend(layers.objection(from, to, &import.description));
        }
        let imported = folders.entry(folder).or_default().entry(from).or_default();
        imported.entry(to).or_insert(&import.description);
    }
    for graph in folders.values() {
        let circle =
            graph.keys().find_map(|start| way_back(graph, start, start, &mut BTreeSet::new()));
        broken.extend(circle.map(|imports| format!("a circle: {}", imports.join(", and "))));
    }
    broken.into_iter().collect()
}

impl Layers {
    fn objection(&self, from: &str, to: &str, import: &str) -> Option<String> {
        let rank = |part: &str| self.lowest_first.iter().position(|layer| *layer == part);
        if self.folder.is_empty() && from != OWN_FILE && rank(from).is_none() {
            return Some(format!("`{from}` has no place in the order of layers"));
        }
        // What is not listed joins the layers, and so is above them all.
        let points_up = rank(from)? < rank(to).unwrap_or(usize::MAX);
        points_up.then(|| format!("{import}, but `{to}` is above `{from}`"))
    }
}

/// The imports that lead from `part` to `goal`.
fn way_back<'a>(
    graph: &Graph<'a>,
    part: &'a str,
    goal: &str,
    visited: &mut BTreeSet<&'a str>,
) -> Option<Vec<&'a str>> {
    for (&next, &import) in graph.get(part)? {
        if next == goal {
            return Some(vec![import]);
        }
        if visited.insert(next)
            && let Some(mut way) = way_back(graph, next, goal, visited)
        {
            way.insert(0, import);
            return Some(way);
        }
    }
    None
}
