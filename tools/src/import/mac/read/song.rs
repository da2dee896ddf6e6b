//! Reads a `SONG` resource of either layout.

use super::packing::Descrambler;
use super::resources::{Tag, mac_roman};
use crate::base::binary::Fields;
use crate::base::problem::Result;

/// The tempo that leaves the MIDI data's own as it is: a 60th of a second, in microseconds.
const NORMAL_TEMPO: f64 = 16667.0;
const FULL_VOLUME: u16 = 127;

/// The bits of flags 1, in the high byte, and of flags 2.
#[derive(Clone, Copy)]
#[repr(u16)]
pub enum Flag {
    EndDecayingNotes = 0x4000,
    ProgramsByTrack = 0x0800,
    ProgramChanges = 0x0400,
    NoClickRemoval = 0x0200,
    LeadForAll = 0x0100,
    PitchRandomness = 0x10,
    ScaleLead = 0x08,
    ForceScaling = 0x04,
    AllowScaling = 0x02,
}

/// An instrument that plays in place of a program.
#[derive(Clone, Copy)]
pub struct Remap {
    pub program: u16,
    pub instrument: u16,
}

pub struct Credit {
    pub topic: &'static str,
    pub text: String,
}

pub struct Song {
    /// The id of the MIDI data.
    pub midi: i16,
    /// The id of the lead instrument.
    pub lead: u8,
    /// A preset; 0 and 1 add none.
    pub reverb: u8,
    /// A factor on the MIDI data's own tempo.
    pub speed: f64,
    pub transpose: i16,
    pub effect_voices: u16,
    pub max_notes: u16,
    /// How many notes fit without clipping.
    pub mix_level: u16,
    flags: u16,
    /// In 60ths of a second.
    pub release: u8,
    /// The program of channel 10 if above 0. Below 0, that channel plays General MIDI's drums.
    pub percussion: i8,
    /// Of 127.
    pub volume: u16,
    pub remaps: Vec<Remap>,
    pub credits: Vec<Credit>,
}

impl Song {
    /// How MIDI data plays when it has no `SONG`, and how an instrument sounds outside any.
    pub fn plain(midi: i16) -> Self {
        Self {
            midi,
            lead: 0,
            reverb: 0,
            speed: 1.0,
            transpose: 0,
            effect_voices: 0,
            max_notes: 16,
            mix_level: 8,
            flags: Flag::ProgramChanges as u16
                | Flag::AllowScaling as u16
                | Flag::PitchRandomness as u16,
            release: 6,
            percussion: -1,
            volume: FULL_VOLUME,
            remaps: Vec::new(),
            credits: Vec::new(),
        }
    }

    pub fn has(&self, flag: Flag) -> bool {
        self.flags & flag as u16 != 0
    }

    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut fields = Fields::big(bytes, "the song");
        let mut song = Self::plain(fields.i16()?);
        let lead = fields.u8()?;
        song.reverb = fields.u8()?;
        let tempo = fields.u16()?;
        if tempo != 0 {
            song.speed = f64::from(tempo) / NORMAL_TEMPO;
        }
        // The old layout has its transpose here, whose high byte can only be 0 or 0xFF.
        match fields.array()? {
            transpose @ [0 | 0xFF, _] => {
                song.lead = lead;
                song.transpose = i16::from_be_bytes(transpose);
                song.read_old_layout(fields)?;
            }
            [1, scrambled] => song.read_rmf_layout(fields, scrambled != 0)?,
            [2, _] => return Err("it is streamed audio with no MIDI data".into()),
            [layout, _] => return Err(format!("it has the unknown layout {layout}").into()),
        }
        Ok(song)
    }

    fn read_old_layout(&mut self, mut fields: Fields) -> Result<()> {
        const RELEASE_BITS: u8 = 63;
        self.effect_voices = fields.u8()?.into();
        self.max_notes = fields.u8()?.into();
        self.mix_level = fields.u16()?;
        let [flags_1, release, percussion, flags_2] = fields.array()?;
        self.flags = u16::from_be_bytes([flags_1, flags_2]);
        self.release = release & RELEASE_BITS;
        self.percussion = percussion as i8;
        // All that follows may be missing.
        for _ in 0..fields.u16().unwrap_or(0) {
            self.remaps.push(Remap { program: fields.u16()?, instrument: fields.u16()? });
        }
        for topic in ["Copyright", "Author", "Title", "Contact"] {
            let Ok(text) = fields.counted() else { break };
            self.credits.push(Credit { topic, text: mac_roman(text) });
        }
        Ok(())
    }

    fn read_rmf_layout(&mut self, mut fields: Fields, is_scrambled: bool) -> Result<()> {
        const RESERVED_BYTES: usize = 30;
        self.transpose = fields.i16()?;
        self.effect_voices = fields.u16()?;
        self.max_notes = fields.u16()?;
        self.mix_level = fields.u16()?;
        self.volume = match fields.u16()? {
            0 => FULL_VOLUME,
            volume => volume,
        };
        // The text is not needed to play the song, so what cannot be read of it is let go.
        if let Ok(items) = fields.at(RESERVED_BYTES) {
            _ = self.read_items(items, is_scrambled);
        }
        Ok(())
    }

    fn read_items(&mut self, mut fields: Fields, is_scrambled: bool) -> Result<()> {
        for _ in 0..fields.u16()? {
            // Items have no length, so nothing after an unknown one can be found.
            let Some(topic) = topic_of(&fields.array()?) else { break };
            self.credits.push(Credit { topic, text: read_text(&mut fields, is_scrambled) });
        }
        Ok(())
    }
}

/// Up to a zero, which is scrambled with the rest, or to the end.
fn read_text(fields: &mut Fields, is_scrambled: bool) -> String {
    let mut descrambler = Descrambler::new();
    let mut text = Vec::new();
    while let Ok(stored) = fields.u8() {
        match if is_scrambled { descrambler.plain(stored) } else { stored } {
            0 => break,
            byte => text.push(byte),
        }
    }
    mac_roman(&text)
}

fn topic_of(tag: &Tag) -> Option<&'static str> {
    Some(match tag {
        b"TITL" => "Title",
        b"PERF" => "Performer",
        b"COMP" => "Composer",
        b"COPD" | b"COPL" => "Copyright",
        b"LICC" => "Contact",
        b"LUSE" => "Permitted use",
        b"LDOM" => "Domain",
        b"LTRM" => "Term",
        b"EXPD" => "Expiry",
        b"NOTE" => "Note",
        b"INDX" => "Index",
        b"GENR" => "Genre",
        b"SUBG" => "Subgenre",
        b"TMPO" => "Tempo",
        b"OSRC" => "Source",
        b"MANU" => "Maker",
        [b'M', b'S', b'C', _] => "Other",
        _ => return None,
    })
}
