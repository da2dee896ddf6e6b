//! From an SBNK back to bank text.

use crate::base::binary::Words;
use crate::text::key_name;
use septet::format::bank::{Bank, Entry, Instrument, RELEASE_DISABLED, Tone, kind};
use septet::format::{declared_len, table};

struct Writer<'a> {
    /// A wave's type and file, by its group and number.
    wave: &'a dyn Fn(u16, u16) -> Option<String>,
    text: String,
    group: u16,
}

impl Writer<'_> {
    fn tone(&mut self, head: &str, kind: u8, tone: &Tone) -> Option<()> {
        let voice = match kind {
            kind::WAVE => (self.wave)(tone.group, tone.wave)?,
            kind::SQUARE if tone.wave < 7 => format!("PSG, DUTY_{}_8", tone.wave + 1),
            kind::NOISE => "NOISE".into(),
            0 | kind::NULL => {
                self.text += &format!("{head} : NULL\n");
                return Some(());
            }
            _ => return None,
        };
        if kind == kind::WAVE && std::mem::replace(&mut self.group, tone.group) != tone.group {
            self.text += &format!("@WGROUP {}\n", tone.group);
        }
        let number = |value: u8| (value < 128).then(|| value.to_string());
        let release = if tone.adsr.release == RELEASE_DISABLED {
            Some("DISABLE".into())
        } else {
            number(tone.adsr.release)
        };
        let key = number(tone.original_key).map(|_| key_name(tone.original_key));
        let fields = [
            key,
            number(tone.adsr.attack),
            number(tone.adsr.decay),
            number(tone.adsr.sustain),
            release,
            number(tone.pan),
        ];
        self.text += &format!(
            "{head} : {voice}, {}\n",
            fields.into_iter().collect::<Option<Vec<_>>>()?.join(", ")
        );
        Some(())
    }

    fn member(&mut self, key: u8, entry: &Entry) -> Option<()> {
        self.tone(
            &format!("    {}", key_name(Some(key).filter(|&key| key < 128)?)),
            entry.kind,
            &entry.tone,
        )
    }
}

/// `None` if the text could not say it.
pub fn text(sbnk: &[u8], wave: &dyn Fn(u16, u16) -> Option<String>) -> Option<String> {
    let words = Words::new(sbnk);
    let bank = Bank(words.bytes());
    let is_plain = septet::format::extension::Extension::of(bank).is_none();
    declared_len(sbnk, b"SBNK")
        .and(table::count(bank.0))
        .filter(|&count| count <= 32768 && is_plain)?;
    let instruments =
        || bank.programs().filter_map(|program| Some((program.0, bank.instrument(program)?)));
    let mut writer = Writer { wave, text: "@INSTLIST\n".into(), group: 0 };
    for (number, instrument) in instruments() {
        match instrument {
            Instrument::Single(kind, tone) => writer.tone(&number.to_string(), kind, tone)?,
            Instrument::DrumSet(..) => {
                writer.text += &format!("{number} : DRUM_SET, _DRUMS_{number}\n")
            }
            Instrument::KeySplit(..) => {
                writer.text += &format!("{number} : KEY_SPLIT, _KEYS_{number}\n")
            }
        }
    }
    for (number, instrument) in instruments() {
        match instrument {
            Instrument::Single(..) => {}
            Instrument::DrumSet(lowest, entries) => {
                writer.text += &format!("\n@DRUM_SET\n_DRUMS_{number} =\n");
                // A key that is left out repeats the one below.
                for place in (0..entries.len()).filter(|&it| {
                    it == 0 || it + 1 == entries.len() || entries[it] != entries[it - 1]
                }) {
                    writer.member(lowest + place as u8, &entries[place])?;
                }
            }
            Instrument::KeySplit(tops, entries) => {
                writer.text += &format!("\n@KEY_SPLIT\n_KEYS_{number} =\n");
                tops[..entries.len()].is_sorted_by(|a, b| a < b).then_some(())?;
                tops.iter().zip(entries).try_for_each(|(&top, entry)| writer.member(top, entry))?;
            }
        }
        (writer.text.len() < crate::base::limits::TEXT_BYTES as usize / 2).then_some(())?;
    }
    Some(writer.text)
}
