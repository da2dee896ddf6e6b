//! Gives items labels that a `.sarc` accepts, and remembers them for what refers to the items.

use crate::base::problem::Result;
use crate::import::sources::Sources;
use crate::sdat::catalogue::kind_name;
use crate::text::{identifier, parse_key};
use septet::format::archive::{Kind, Playback};
use std::collections::{BTreeMap, HashSet};

#[derive(Default)]
pub struct Labels {
    taken: HashSet<String>,
    /// Of the items that have been written, by kind and number.
    defined: BTreeMap<(Kind, u16), String>,
}

impl Labels {
    /// A label for an item. If that is not the item's name, the summary says so.
    pub fn name_item(
        &mut self,
        sources: &mut Sources,
        name: Option<&str>,
        stand_in: &str,
    ) -> String {
        let label = self.choose(name, stand_in);
        if let Some(name) = name.filter(|name| !name.is_empty() && *name != label) {
            let change = "names that cannot be labels, or are taken, are changed";
            sources.approximate(change, format!("`{name}` to {label}"));
        }
        label
    }

    /// `name` if it can be a label and is free; otherwise `stand_in` with what can be kept of it.
    fn choose(&mut self, name: Option<&str>, stand_in: &str) -> String {
        let mut label = match name {
            Some(name) if is_label(name) && !self.taken.contains(name) => name.into(),
            _ => identifier(&format!("{stand_in} {}", name.unwrap_or(""))),
        };
        while self.taken.contains(&label) {
            label.push('_');
        }
        self.taken.insert(label.clone());
        label
    }

    pub fn define(&mut self, kind: Kind, number: u16, label: String) {
        self.defined.insert((kind, number), label);
    }

    pub fn is_empty(&self) -> bool {
        self.defined.is_empty()
    }

    /// The label of an item that another needs.
    pub fn of(&self, kind: Kind, number: u16) -> Result<&str> {
        match self.defined.get(&(kind, number)) {
            Some(label) => Ok(label),
            None => Err(format!("its {} {number} is missing", kind_name(kind)).into()),
        }
    }

    /// The fields that say how a sequence or an effect plays.
    pub fn playback_fields(
        &self,
        sources: &mut Sources,
        label: &str,
        playback: Playback,
    ) -> String {
        let label_or_number =
            |kind, number: u16| self.of(kind, number).map_or(number.to_string(), String::from);
        format!(
            "{}, {}, {}, {}, {}",
            label_or_number(Kind::Bank, playback.bank),
            at_most_127(sources, label, "volume", playback.volume),
            playback.channel_priority,
            playback.player_priority,
            label_or_number(Kind::Player, playback.player.into()),
        )
    }
}

/// A field of an item, as text can say it.
pub fn at_most_127(sources: &mut Sources, label: &str, field: &str, value: u8) -> u8 {
    if value > 127 {
        let subject = format!("the {field} of {label}, which is {value}");
        sources.approximate("values over 127 are lowered to 127", subject);
    }
    value.min(127)
}

fn is_label(name: &str) -> bool {
    let is_one_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let starts_well = name.starts_with(|first: char| !first.is_ascii_digit());
    is_one_word && starts_well && parse_key(name).is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_kept_only_if_it_is_a_free_label() {
        let mut labels = Labels::default();
        assert_eq!(labels.choose(Some("Town"), "SEQ_0"), "Town");
        assert_eq!(labels.choose(Some("Town"), "SEQ_1"), "SEQ_1_TOWN");
        assert_eq!(labels.choose(Some("cn4"), "SEQ_2"), "SEQ_2_CN4");
        assert_eq!(labels.choose(Some("SEQ_4"), "SEQ_3"), "SEQ_4");
        assert_eq!(labels.choose(None, "SEQ_4"), "SEQ_4_");
    }
}
