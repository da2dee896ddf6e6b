//! Reads the units that follow an extended `INST`: its envelope, filter, modulators and curves.

use super::resources::Tag;
use crate::base::binary::Fields;
use crate::base::problem::Result;

/// Of an envelope's stages, and of a curve's points.
const MOST_ITEMS: u8 = 8;

pub struct Stage {
    pub level: i32,
    pub micros: i32,
    pub tag: Tag,
}

/// Each in 256ths.
pub struct Filter {
    pub delay: i32,
    pub resonance: i32,
    pub amount: i32,
}

pub struct Modulator {
    pub target: Tag,
    pub envelope: Vec<Stage>,
    pub period_micros: i32,
    pub waveform: Tag,
    pub offset: i32,
    pub depth: i32,
}

#[derive(Clone, Copy)]
pub struct Point {
    pub input: u8,
    pub output: i16,
}

pub struct Curve {
    pub source: Tag,
    pub target: Tag,
    pub points: Vec<Point>,
}

pub enum Unit {
    Envelope(Vec<Stage>),
    Filter(Filter),
    Modulator(Modulator),
    Curve(Curve),
    /// The wheel gives no vibrato.
    NoWheel,
    /// Units have no length, so one of an unknown kind is taken to be only its tag.
    Unknown,
}

impl Unit {
    pub fn read(fields: &mut Fields) -> Result<Self> {
        Ok(match &read_tag(fields)? {
            b"ADSR" => Self::Envelope(read_envelope(fields)?),
            b"LPGF" => Self::Filter(Filter {
                delay: fields.i32()?,
                resonance: fields.i32()?,
                amount: fields.i32()?,
            }),
            target @ (b"PITC" | b"VOLU" | b"SPAN" | b"LPFR" | b"LPRE" | b"LPAM") => {
                Self::Modulator(Modulator {
                    target: *target,
                    envelope: read_envelope(fields)?,
                    period_micros: fields.i32()?,
                    waveform: fields.array()?,
                    offset: fields.i32()?,
                    depth: fields.i32()?,
                })
            }
            b"CURV" => Self::Curve(Curve {
                source: read_tag(fields)?,
                target: read_tag(fields)?,
                points: read_points(fields)?,
            }),
            b"DMOD" => Self::NoWheel,
            _ => Self::Unknown,
        })
    }
}

/// In capitals, by the mask that Beatnik uses.
fn read_tag(fields: &mut Fields) -> Result<Tag> {
    let tag: Tag = fields.array()?;
    Ok(tag.map(|byte| byte & 0x5F))
}

fn read_count(fields: &mut Fields) -> Result<u8> {
    match fields.u8()? {
        count @ ..=MOST_ITEMS => Ok(count),
        _ => Err(format!("a count is over {MOST_ITEMS}").into()),
    }
}

fn read_envelope(fields: &mut Fields) -> Result<Vec<Stage>> {
    let mut stages = Vec::new();
    for _ in 0..read_count(fields)? {
        stages.push(Stage { level: fields.i32()?, micros: fields.i32()?, tag: read_tag(fields)? });
    }
    Ok(stages)
}

fn read_points(fields: &mut Fields) -> Result<Vec<Point>> {
    let mut points = Vec::new();
    for _ in 0..read_count(fields)? {
        points.push(Point { input: fields.u8()?, output: fields.i16()? });
    }
    Ok(points)
}
