//! Reads an `INST` resource of either dialect.

use super::resources::mac_roman;
use super::units::Unit;
use crate::base::binary::Fields;
use crate::base::problem::Result;

const MIDDLE_C: i32 = 60;

/// The bits of flags A, in the high byte, and of flags B. Those for interpolation are not here,
/// since the console has none.
#[derive(Clone, Copy)]
#[repr(u16)]
pub enum Flag {
    ScaleAmplitude = 0x4000,
    IgnoreLoop = 0x2000,
    OwnRate = 0x0800,
    /// The sound stays in its loop after note-off.
    Hold = 0x0400,
    /// Units follow.
    Extended = 0x0200,
    /// Classic: velocity picks the split. Beatnik: no reverb.
    A01 = 0x0100,
    FixedPitch = 0x40,
    FitOctaves = 0x20,
    Modify = 0x10,
    /// Classic: splits name instruments. Beatnik: the parameters are a root and a volume.
    B08 = 0x08,
    NotPolyphonic = 0x04,
    Detune = 0x02,
    RandomSplit = 0x01,
}

impl Flag {
    pub const CLASSIC_SPLIT_BY_VELOCITY: Self = Self::A01;
    pub const BEATNIK_NO_REVERB: Self = Self::A01;
    pub const CLASSIC_SPLITS_NAME_INSTS: Self = Self::B08;
    pub const BEATNIK_ROOT_AND_VOLUME: Self = Self::B08;
}

#[derive(Clone, Copy)]
pub struct Split {
    pub low: u8,
    pub high: u8,
    pub sound: i16,
    /// Of the sound modifier, or a root and a volume.
    pub parameters: [i16; 2],
}

pub struct Inst {
    /// The header's own sound, for every key.
    pub whole: Split,
    /// How far the root is from middle C.
    pub shift: i32,
    pub pan: i8,
    flags: u16,
    /// The id of an `SMOD`.
    pub modifier: u8,
    pub splits: Vec<Split>,
    pub tremolo: Vec<u16>,
    pub copyright: String,
    pub author: String,
    pub units: Vec<Unit>,
    /// The units ended before their count did.
    pub is_untidy: bool,
}

impl Inst {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut fields = Fields::big(bytes, "the instrument");
        let sound = fields.i16()?;
        let root = fields.i16()?;
        let pan = fields.u8()? as i8;
        let flags = fields.u16()?;
        let modifier = fields.u8()?;
        let parameters = [fields.i16()?, fields.i16()?];
        let mut inst = Self {
            whole: Split { low: 0, high: 127, sound, parameters },
            shift: if root == 0 { 0 } else { i32::from(root) - MIDDLE_C },
            pan,
            flags,
            modifier,
            splits: read_splits(&mut fields)?,
            tremolo: Vec::new(),
            copyright: String::new(),
            author: String::new(),
            units: Vec::new(),
            is_untidy: false,
        };
        // A plain instrument may well end after its splits.
        let is_cut_short = inst.read_after_splits(fields).is_err();
        inst.is_untidy = is_cut_short && inst.has(Flag::Extended);
        Ok(inst)
    }

    pub fn has(&self, flag: Flag) -> bool {
        self.flags & flag as u16 != 0
    }

    fn read_after_splits(&mut self, mut fields: Fields) -> Result<()> {
        const TREMOLO_END_BYTES: usize = 4;
        const RESERVED_BYTES: usize = 12;
        let words = usize::from(fields.u16()?);
        let (tremolo, _) = fields.take(2 * words)?.as_chunks();
        self.tremolo = tremolo.iter().copied().map(u16::from_be_bytes).collect();
        fields.take(TREMOLO_END_BYTES)?;
        self.copyright = mac_roman(fields.counted()?);
        self.author = mac_roman(fields.counted()?);
        if self.has(Flag::Extended) {
            fields.take(RESERVED_BYTES)?;
            for _ in 0..fields.u8()? {
                self.units.push(Unit::read(&mut fields)?);
            }
        }
        Ok(())
    }
}

fn read_splits(fields: &mut Fields) -> Result<Vec<Split>> {
    let mut splits = Vec::new();
    for _ in 0..fields.u16()? {
        splits.push(Split {
            low: fields.u8()?,
            high: fields.u8()?,
            sound: fields.i16()?,
            parameters: [fields.i16()?, fields.i16()?],
        });
    }
    Ok(splits)
}
