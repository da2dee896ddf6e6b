//! Reads an `INST` resource of either dialect.

use super::container::{Tag, roman};
use crate::base::binary::Fields;
use crate::base::problem::Result;

/// Flags A in the high byte, flags B in the low. Some mean different things in the two dialects.
pub mod flag {
    pub const INTERPOLATE: u16 = 0x8000;
    pub const SCALE_AMPLITUDE: u16 = 0x4000;
    pub const IGNORE_LOOP: u16 = 0x2000;
    pub const OWN_RATE: u16 = 0x0800;
    pub const HOLD: u16 = 0x0400;
    pub const EXTENDED: u16 = 0x0200;
    pub const CLASSIC_SPLIT_BY_VELOCITY: u16 = 0x0100;
    pub const BEATNIK_NO_REVERB: u16 = 0x0100;
    pub const FIXED_PITCH: u16 = 0x40;
    pub const FIT_OCTAVES: u16 = 0x20;
    pub const MODIFY: u16 = 0x10;
    pub const CLASSIC_SPLITS_NAME_INSTS: u16 = 0x08;
    pub const BEATNIK_ROOT_AND_VOLUME: u16 = 0x08;
    pub const ONE_VOICE_PER_KEY: u16 = 0x04;
    pub const DETUNE: u16 = 0x02;
    pub const RANDOM_SPLIT: u16 = 0x01;
}

#[derive(Clone, Copy)]
pub struct Split {
    pub low: u8,
    pub high: u8,
    pub sound: i16,
    pub parameters: [i16; 2],
}

pub struct Stage {
    pub level: i32,
    pub micros: i32,
    pub tag: Tag,
}

pub enum Unit {
    Envelope(Vec<Stage>),
    Filter {
        delay: i32,
        resonance: i32,
        amount: i32,
    },
    Modulator {
        target: Tag,
        envelope: Vec<Stage>,
        micros: i32,
        shape: Tag,
        offset: i32,
        depth: i32,
    },
    Curve {
        source: Tag,
        target: Tag,
        points: Vec<(u8, i16)>,
    },
    NoWheel,
    Unknown,
}

pub struct Inst {
    /// The header's own sound, for every key.
    pub whole: Split,
    /// How far the root is from middle C.
    pub shift: i32,
    pub pan: i8,
    flags: u16,
    pub modifier: u8,
    pub splits: Vec<Split>,
    pub tremolo: Vec<u16>,
    /// Copyright and author.
    pub credits: Vec<String>,
    pub units: Vec<Unit>,
    /// The units ended before their count did.
    pub is_untidy: bool,
}

impl Inst {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut fields = Fields::big(bytes, "the instrument");
        let (sound, root, pan, flags, modifier) =
            (fields.i16()?, fields.i16()?, fields.u8()? as i8, fields.u16()?, fields.u8()?);
        let whole = Split { low: 0, high: 127, sound, parameters: [fields.i16()?, fields.i16()?] };
        let count = fields.u16()?;
        let split = |_| {
            Ok(Split {
                low: fields.u8()?,
                high: fields.u8()?,
                sound: fields.i16()?,
                parameters: [fields.i16()?, fields.i16()?],
            })
        };
        let splits = (0..count).map(split).collect::<Result<_>>()?;
        let shift = if root == 0 { 0 } else { i32::from(root) - 60 };
        let (tremolo, credits, units) = Default::default();
        let mut inst = Self {
            whole,
            shift,
            pan,
            flags,
            modifier,
            splits,
            tremolo,
            credits,
            units,
            is_untidy: false,
        };
        inst.is_untidy = inst.read_rest(fields).is_err() && inst.has(flag::EXTENDED);
        Ok(inst)
    }

    pub fn has(&self, flag: u16) -> bool {
        self.flags & flag != 0
    }

    fn read_rest(&mut self, mut fields: Fields) -> Result<()> {
        self.tremolo = (0..fields.u16()?).map(|_| fields.u16()).collect::<Result<_>>()?;
        fields.take(4)?;
        self.credits = vec![roman(fields.counted()?), roman(fields.counted()?)];
        if self.has(flag::EXTENDED) {
            fields.take(12)?;
            for _ in 0..fields.u8()? {
                self.units.push(read_unit(&mut fields)?);
            }
        }
        Ok(())
    }
}

fn read_tag(fields: &mut Fields) -> Result<Tag> {
    fields.array().map(|tag: Tag| tag.map(|byte| byte & 0x5F))
}

fn read_count(fields: &mut Fields) -> Result<u8> {
    Ok(Some(fields.u8()?).filter(|&count| count <= 8).ok_or("a count is over 8")?)
}

fn read_envelope(fields: &mut Fields) -> Result<Vec<Stage>> {
    (0..read_count(fields)?)
        .map(|_| Ok(Stage { level: fields.i32()?, micros: fields.i32()?, tag: read_tag(fields)? }))
        .collect()
}

fn read_unit(fields: &mut Fields) -> Result<Unit> {
    Ok(match &read_tag(fields)? {
        b"ADSR" => Unit::Envelope(read_envelope(fields)?),
        b"LPGF" => {
            Unit::Filter { delay: fields.i32()?, resonance: fields.i32()?, amount: fields.i32()? }
        }
        target @ (b"PITC" | b"VOLU" | b"SPAN" | b"LPFR" | b"LPRE" | b"LPAM") => {
            let (envelope, micros) = (read_envelope(fields)?, fields.i32()?);
            Unit::Modulator {
                target: *target,
                envelope,
                micros,
                shape: fields.array()?,
                offset: fields.i32()?,
                depth: fields.i32()?,
            }
        }
        b"CURV" => {
            let (source, target) = (read_tag(fields)?, read_tag(fields)?);
            Unit::Curve {
                source,
                target,
                points: (0..read_count(fields)?)
                    .map(|_| Ok((fields.u8()?, fields.i16()?)))
                    .collect::<Result<_>>()?,
            }
        }
        b"DMOD" => Unit::NoWheel,
        _ => Unit::Unknown,
    })
}
