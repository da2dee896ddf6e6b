//! Prints a description for people.

use serde_json::Value;

/// The keys whose values open an item's line, with no name before them.
const HEADINGS: [&str; 3] = ["type", "number", "name"];

/// A description as an indented list, with one item to a line.
pub fn to_text(description: &Value) -> String {
    let mut text = String::new();
    write_item(&mut text, description, 0);
    text
}

fn write_item(text: &mut String, item: &Value, depth: usize) {
    let indent = "    ".repeat(depth);
    let fields = || item.as_object().into_iter().flatten().filter(|(_, value)| is_shown(value));
    let heading = HEADINGS.iter().filter_map(|key| item.get(key)).filter(|value| is_shown(value));
    let heading: Vec<_> = heading.map(plain).collect();
    let facts: Vec<_> = fields()
        .filter(|(key, value)| !HEADINGS.contains(&key.as_str()) && inner_items(value).is_none())
        .map(|(key, value)| format!("{} {}", spaced(key), plain(value)))
        .collect();
    let separator = if heading.is_empty() { "" } else { ": " };
    *text += &format!("{indent}{}{separator}{}\n", heading.join(" "), facts.join(", "));

    for (key, value) in fields() {
        let items = inner_items(value).unwrap_or_default();
        if !items.is_empty() {
            *text += &format!("{indent}  {}:\n", spaced(key));
        }
        for item in items {
            write_item(text, item, depth + 1);
        }
    }
}

fn is_shown(value: &Value) -> bool {
    !matches!(value, Value::Null | Value::Bool(false))
}

/// The items in a value, if it is one that needs lines of its own.
fn inner_items(value: &Value) -> Option<&[Value]> {
    match value {
        Value::Object(_) => Some(std::slice::from_ref(value)),
        Value::Array(list) if list.iter().all(Value::is_object) => Some(list),
        _ => None,
    }
}

fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        other => other.to_string().replace("null", "-"),
    }
}

fn spaced(key: &str) -> String {
    key.replace('_', " ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn lists_of_items_are_indented_and_what_is_absent_is_not_shown() {
        let bank =
            json!({ "number": 0, "name": null, "wave_archives": [1, null], "shared": false });
        let archive = json!({ "type": "SDAT", "bytes": 9, "banks": [bank], "groups": [] });
        assert_eq!(to_text(&archive), "SDAT: bytes 9\n  banks:\n    0: wave archives [1,-]\n");
    }
}
