//! What the benchmark has measured.

use serde_json::Value;

/// A tree of numbers. A path names a place in it, as `cycles.SONG.peak` does.
#[derive(Default)]
pub struct Figures(Value);

impl Figures {
    pub fn set(&mut self, path: &str, value: impl Into<Value>) {
        let place = path.split('.').fold(&mut self.0, |branch, name| &mut branch[name]);
        *place = value.into();
    }

    pub fn get(&self, path: &str) -> Option<f64> {
        path.split('.').fold(&self.0, |branch, name| &branch[name]).as_f64()
    }

    pub fn to_json(&self) -> String {
        format!("{:#}", self.0)
    }

    /// A line for each branch that holds only numbers.
    pub fn to_table(&self) -> String {
        let mut lines = Vec::new();
        add_lines("", &self.0, &mut lines);
        lines.join("\n")
    }
}

fn add_lines(path: &str, value: &Value, lines: &mut Vec<String>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| add_lines(path, item, lines)),
        Value::Object(fields) if !path.is_empty() && fields.values().all(Value::is_number) => {
            let cells: Vec<_> =
                fields.iter().map(|(name, number)| format!("{name} {number}")).collect();
            lines.push(format!("{path:<32}{}", cells.join(", ")));
        }
        Value::Object(fields) => {
            for (name, field) in fields {
                add_lines(format!("{path}.{name}").trim_start_matches('.'), field, lines);
            }
        }
        _ => lines.push(format!("{path:<32}{value}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_make_a_tree_and_a_table() {
        let mut figures = Figures::default();
        figures.set("cycles.SONG.mean", 2);
        figures.set("cycles.SONG.peak", 9);
        assert_eq!(figures.get("cycles.SONG.peak"), Some(9.0));
        assert_eq!(figures.get("cycles.STORM.peak"), None);
        assert_eq!(figures.to_table(), format!("{:<32}mean 2, peak 9", "cycles.SONG"));
    }
}
