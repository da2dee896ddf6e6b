//! From an SBNK back to bank text. Each step gives `None` for what the text could not say.

use crate::base::binary::Words;
use crate::base::limits::TEXT_BYTES;
use crate::text::key_name;
use septet::format::bank::{Bank, Entry, Instrument, RELEASE_DISABLED, Tone, kind};
use septet::format::extension::Extension;
use septet::format::{declared_len, table};

/// The coding and file of a tone's wave, as bank text names them.
type WaveFields<'a> = &'a dyn Fn(&Tone) -> Option<String>;

/// The kind of an entry that was never filled in.
const UNUSED: u8 = 0;
/// Duties from one to seven eighths.
const DUTIES: u16 = 7;
const MOST_BYTES: usize = TEXT_BYTES as usize / 2;

pub fn text(sbnk: &[u8], wave_fields: WaveFields) -> Option<String> {
    let words = Words::new(sbnk);
    let bank = Bank(words.bytes());
    declared_len(sbnk, b"SBNK")?;
    if table::count(bank.0)? > 32768 || Extension::of(bank).is_some() {
        return None;
    }
    let instruments =
        || bank.programs().filter_map(|program| Some((program.0, bank.instrument(program)?)));
    let mut writer = Writer { wave_fields, text: "@INSTLIST\n".into(), group: 0 };
    for (number, instrument) in instruments() {
        writer.program(number, instrument)?;
    }
    for (number, instrument) in instruments() {
        match instrument {
            Instrument::Single(..) => {}
            Instrument::DrumSet(lowest, entries) => writer.drum_set(number, lowest, entries)?,
            Instrument::KeySplit(tops, entries) => writer.key_split(number, &tops[..], entries)?,
        }
        // Programs can share their entries, so a small bank can stand for a huge text.
        if writer.text.len() >= MOST_BYTES {
            return None;
        }
    }
    Some(writer.text)
}

struct Writer<'a> {
    wave_fields: WaveFields<'a>,
    text: String,
    /// The wave group that is in force at the end of the text.
    group: u16,
}

impl Writer<'_> {
    fn program(&mut self, number: u16, instrument: Instrument) -> Option<()> {
        self.text += &match instrument {
            Instrument::Single(kind, tone) => return self.tone(&number.to_string(), kind, tone),
            Instrument::DrumSet(..) => format!("{number} : DRUM_SET, _DRUMS_{number}\n"),
            Instrument::KeySplit(..) => format!("{number} : KEY_SPLIT, _KEYS_{number}\n"),
        };
        Some(())
    }

    fn drum_set(&mut self, number: u16, lowest: u8, entries: &[Entry]) -> Option<()> {
        self.text += &format!("\n@DRUM_SET\n_DRUMS_{number} =\n");
        for (place, entry) in entries.iter().enumerate() {
            // A key that is left out repeats the one below.
            let is_at_an_end = place == 0 || place + 1 == entries.len();
            if is_at_an_end || *entry != entries[place - 1] {
                self.member(lowest + place as u8, entry)?;
            }
        }
        Some(())
    }

    fn key_split(&mut self, number: u16, tops: &[u8], entries: &[Entry]) -> Option<()> {
        if !tops[..entries.len()].is_sorted_by(|lower, higher| lower < higher) {
            return None;
        }
        self.text += &format!("\n@KEY_SPLIT\n_KEYS_{number} =\n");
        for (&top, entry) in tops.iter().zip(entries) {
            self.member(top, entry)?;
        }
        Some(())
    }

    fn member(&mut self, key: u8, entry: &Entry) -> Option<()> {
        let head = format!("    {}", key_name(seven_bit(key)?));
        self.tone(&head, entry.kind, &entry.tone)
    }

    fn tone(&mut self, head: &str, kind: u8, tone: &Tone) -> Option<()> {
        let voice = match kind {
            kind::WAVE => (self.wave_fields)(tone)?,
            kind::SQUARE if tone.wave < DUTIES => format!("PSG, DUTY_{}_8", tone.wave + 1),
            kind::NOISE => "NOISE".into(),
            UNUSED | kind::NULL => {
                self.text += &format!("{head} : NULL\n");
                return Some(());
            }
            _ => return None,
        };
        if kind == kind::WAVE && tone.group != self.group {
            self.group = tone.group;
            self.text += &format!("@WGROUP {}\n", tone.group);
        }
        self.text += &format!("{head} : {voice}, {}\n", tone_fields(tone)?);
        Some(())
    }
}

fn seven_bit(value: u8) -> Option<u8> {
    (value < 128).then_some(value)
}

/// The original key, the envelope and the pan.
fn tone_fields(tone: &Tone) -> Option<String> {
    let release = match tone.adsr.release {
        RELEASE_DISABLED => "DISABLE".into(),
        rate => seven_bit(rate)?.to_string(),
    };
    Some(format!(
        "{}, {}, {}, {}, {release}, {}",
        key_name(seven_bit(tone.original_key)?),
        seven_bit(tone.adsr.attack)?,
        seven_bit(tone.adsr.decay)?,
        seven_bit(tone.adsr.sustain)?,
        seven_bit(tone.pan)?,
    ))
}
