//! Finds resources in a song's own file first, and then in its bank's.

use crate::base::binary::Fields;
use crate::base::mac_options::Dialect;
use crate::import::mac::programs::{FIRST_KIT, IDS_PER_BANK, Played, is_drum};
use crate::import::mac::read::resources::{Resource, Resources, SOUND_TYPES, Tag};
use crate::import::mac::rules::Rules;
use std::collections::BTreeSet;

const MOST_ALIASES: u32 = 4096;

/// An id that stands for another.
struct Alias {
    asked: u32,
    used: u32,
}

pub struct Library<'a> {
    /// The file that is being imported, and perhaps its bank.
    files: &'a [Resources],
    rules: Rules,
    aliases: Vec<Alias>,
}

impl<'a> Library<'a> {
    pub fn new(files: &'a [Resources], rules: Rules) -> Self {
        let tables = files.iter().flat_map(|file| file.of(b"ALIS"));
        let aliases = tables.flat_map(|table| read_aliases(&table.bytes)).collect();
        Self { files, rules, aliases }
    }

    pub fn rules(&self) -> Rules {
        self.rules
    }

    pub fn dialect(&self) -> Dialect {
        self.rules.dialect
    }

    /// The file that is being imported.
    pub fn own_file(&self) -> &'a Resources {
        &self.files[0]
    }

    pub fn has_a_bank(&self) -> bool {
        self.files.len() > 1
    }

    pub fn has_sounds(&self) -> bool {
        self.files.iter().any(|file| file.has_any(&SOUND_TYPES))
    }

    pub fn find(&self, tags: &[&Tag], id: i32) -> Option<&'a Resource> {
        self.files.iter().find_map(|file| file.find(tags, id))
    }

    /// The instruments of the own file, each by itself and drums also in their kits.
    pub fn own_instruments(&self) -> BTreeSet<Played> {
        let mut ids: Vec<_> = self.own_file().of(b"INST").map(|inst| inst.id).collect();
        if !self.has_a_bank() {
            ids.extend(self.aliases.iter().map(|alias| alias.asked as i32));
        }
        let mut instruments = BTreeSet::new();
        for id in ids.into_iter().filter_map(reachable) {
            instruments.insert(Played::alone(id));
            if self.dialect() == Dialect::Beatnik && is_drum(id) {
                instruments.insert(Played::in_kit(id));
            }
        }
        instruments
    }

    /// The own file's instruments that no program can select.
    pub fn unreachable_instruments(&self) -> impl Iterator<Item = &'a Resource> {
        self.own_file().of(b"INST").filter(|inst| reachable(inst.id).is_none())
    }

    /// The `INST` that plays for an id. Under Beatnik, the first bank's stands in for a missing one.
    pub fn instrument(&self, asked: u16) -> Option<&'a Resource> {
        let found = self.aliased_instrument(asked);
        if found.is_none() && self.dialect() == Dialect::Beatnik {
            return self.aliased_instrument(asked % IDS_PER_BANK);
        }
        found
    }

    /// An alias wins even over an instrument that has the id.
    fn aliased_instrument(&self, asked: u16) -> Option<&'a Resource> {
        let alias = self.aliases.iter().find(|alias| alias.asked == u32::from(asked));
        let aliased = alias.and_then(|alias| self.find(&[b"INST"], alias.used as i32));
        aliased.or_else(|| self.find(&[b"INST"], asked.into()))
    }
}

fn reachable(id: i32) -> Option<u16> {
    u16::try_from(id).ok().filter(|&id| id < FIRST_KIT)
}

/// As many as can be read.
fn read_aliases(table: &[u8]) -> Vec<Alias> {
    let mut fields = Fields::big(table, "the alias table");
    let _version = fields.u32();
    let mut aliases = Vec::new();
    for _ in 0..fields.u32().unwrap_or(0).min(MOST_ALIASES) {
        let (Ok(asked), Ok(used)) = (fields.u32(), fields.u32()) else { break };
        aliases.push(Alias { asked, used });
    }
    aliases
}
