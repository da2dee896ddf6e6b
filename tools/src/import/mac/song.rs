//! Reads a `SONG` resource of either layout.

use super::container::roman;
use super::packing::descramble;
use crate::base::binary::Fields;
use crate::base::problem::Result;

/// Flags 1 in the high byte, flags 2 in the low.
pub mod flag {
    pub const END_DECAYING_NOTES: u16 = 0x4000;
    pub const INTERPOLATE: u16 = 0x3000;
    pub const PROGRAMS_BY_TRACK: u16 = 0x0800;
    pub const PROGRAM_CHANGES: u16 = 0x0400;
    pub const NO_CLICK_REMOVAL: u16 = 0x0200;
    pub const LEAD: u16 = 0x0108;
    pub const RANDOMNESS: u16 = 0x10;
    pub const FORCE_SCALING: u16 = 0x04;
    pub const SCALING: u16 = 0x02;
}

const ITEMS: [(&[u8; 4], &str); 17] = [
    (b"TITL", "Title"),
    (b"PERF", "Performer"),
    (b"COMP", "Composer"),
    (b"COPD", "Copyright"),
    (b"COPL", "Copyright"),
    (b"LICC", "Contact"),
    (b"LUSE", "Permitted use"),
    (b"LDOM", "Domain"),
    (b"LTRM", "Term"),
    (b"EXPD", "Expiry"),
    (b"NOTE", "Note"),
    (b"INDX", "Index"),
    (b"GENR", "Genre"),
    (b"SUBG", "Subgenre"),
    (b"TMPO", "Tempo"),
    (b"OSRC", "Source"),
    (b"MANU", "Maker"),
];

#[derive(Clone)]
pub struct Song {
    pub midi: i16,
    pub lead: u8,
    pub reverb: u8,
    /// A factor on the MIDI file's own tempo.
    pub speed: f64,
    pub transpose: i16,
    pub effect_voices: u16,
    pub max_notes: u16,
    pub mix_level: u16,
    pub flags: u16,
    /// In 60ths of a second.
    pub release: u8,
    pub percussion: i8,
    pub volume: u16,
    pub remaps: Vec<(u16, u16)>,
    /// Each with its topic.
    pub credits: Vec<(&'static str, String)>,
}

impl Song {
    /// How a MIDI file plays when it has no `SONG`, and how an instrument sounds outside any.
    pub const PLAIN: Self = Self {
        midi: 0,
        lead: 0,
        reverb: 0,
        speed: 1.0,
        transpose: 0,
        effect_voices: 0,
        max_notes: 16,
        mix_level: 8,
        flags: flag::PROGRAM_CHANGES | flag::SCALING | flag::RANDOMNESS,
        release: 6,
        percussion: -1,
        volume: 127,
        remaps: Vec::new(),
        credits: Vec::new(),
    };

    pub fn has(&self, flag: u16) -> bool {
        self.flags & flag != 0
    }

    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut fields = Fields::big(bytes, "the song");
        let (midi, lead, reverb, tempo, [layout, low]) =
            (fields.i16()?, fields.u8()?, fields.u8()?, fields.u16()?, fields.array()?);
        let mut song = Self {
            midi,
            reverb,
            speed: if tempo == 0 { 1.0 } else { f64::from(tempo) / 16667.0 },
            ..Self::PLAIN
        };
        match layout {
            1 => {
                (song.transpose, song.effect_voices, song.max_notes) =
                    (fields.i16()?, fields.u16()?, fields.u16()?);
                (song.mix_level, song.volume) =
                    (fields.u16()?, Some(fields.u16()?).filter(|&it| it != 0).unwrap_or(127));
                // The text is not needed to play the song, so what cannot be read of it is let go.
                _ = fields.at(30).and_then(|items| song.read_items(items, low != 0));
            }
            0 | 0xFF => {
                (song.lead, song.transpose) = (lead, i16::from_be_bytes([layout, low]));
                (song.effect_voices, song.max_notes, song.mix_level) =
                    (fields.u8()?.into(), fields.u8()?.into(), fields.u16()?);
                let [first, release, percussion, second] = fields.array()?;
                (song.flags, song.release, song.percussion) =
                    (u16::from_be_bytes([first, second]), release & 63, percussion as i8);
                song.remaps = (0..fields.u16().unwrap_or(0))
                    .map(|_| Ok((fields.u16()?, fields.u16()?)))
                    .collect::<Result<_>>()?;
                let topics = ["Copyright", "Author", "Title", "Contact"].into_iter();
                song.credits = topics
                    .map_while(|topic| Some((topic, roman(fields.counted().ok()?))))
                    .collect();
            }
            2 => return Err("it is streamed audio with no MIDI data".into()),
            _ => return Err(format!("it has the unknown layout {layout}").into()),
        }
        Ok(song)
    }

    fn read_items(&mut self, mut fields: Fields, scrambled: bool) -> Result<()> {
        for _ in 0..fields.u16()? {
            let tag: [u8; 4] = fields.array()?;
            let topic = ITEMS
                .iter()
                .find(|item| *item.0 == tag)
                .map(|item| item.1)
                .or(tag.starts_with(b"MSC").then_some("Other"));
            let Some(topic) = topic else { break };
            let plain: Box<dyn Iterator<Item = u8>> = if scrambled {
                Box::new(descramble(fields.rest))
            } else {
                Box::new(fields.rest.iter().copied())
            };
            let text: Vec<_> = plain.take_while(|&byte| byte != 0).collect();
            self.credits.push((topic, roman(&text)));
            fields.take(text.len() + 1)?;
        }
        Ok(())
    }
}
