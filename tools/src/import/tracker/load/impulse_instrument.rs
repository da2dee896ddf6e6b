//! IT: instruments, in the layout of version 2 and in the one before.

use super::common::bit;
use crate::base::binary::Fields;
use crate::base::problem::Result;
use crate::import::tracker::module::{
    Action, DuplicateCheck, Envelope, Instrument, KeyMapping, NOTES, Point, RIGHT,
};
use std::ops::RangeInclusive;

const SETTINGS_OFFSET: usize = 0x11;
const FILTER_OFFSET: usize = 0x3A;
const KEYS_OFFSET: usize = 0x40;
const ENVELOPES_OFFSET: usize = 0x130;
const OLD_POINTS_OFFSET: usize = 0x1F8;
const ENVELOPE_POINTS: usize = 25;

pub fn read(bytes: &[u8], offset: usize, is_old: bool) -> Result<Instrument> {
    if offset == 0 {
        return Ok(Instrument::default());
    }
    let record = Fields::little(bytes, "its header").at(offset)?;
    let instrument = if is_old { read_old(record)? } else { read_new(record)? };
    let mapping = |&[note, sample]: &[u8; 2]| {
        let sample = usize::from(sample).checked_sub(1)?;
        (usize::from(note) < NOTES).then_some(KeyMapping { sample, note })
    };
    let table = record.at(KEYS_OFFSET)?.take(2 * NOTES)?;
    Ok(Instrument { keys: table.as_chunks().0.iter().map(mapping).collect(), ..instrument })
}

fn new_note_action(code: u8) -> Action {
    match code {
        1 => Action::Continue,
        2 => Action::Off,
        3 => Action::Fade,
        _ => Action::Cut,
    }
}

fn read_new(record: Fields) -> Result<Instrument> {
    let mut fields = record.at(SETTINGS_OFFSET)?;
    let [action, duplicate_check, duplicate_action] = fields.array()?;
    let fade_out = fields.u16()?;
    let [pitch_pan, pitch_pan_centre, volume, pan, volume_swing, pan_swing] = fields.array()?;
    let [cutoff, resonance, midi_channel] = record.at(FILTER_OFFSET)?.array()?;

    let mut envelopes = record.at(ENVELOPES_OFFSET)?;
    let volume_envelope = read_envelope(&mut envelopes, 0..=64)?;
    let pan_envelope = read_envelope(&mut envelopes, -32..=32)?;
    let pitch_flags = envelopes.at(0)?.u8()?;
    let pitch_envelope = read_envelope(&mut envelopes, -32..=32)?;
    let if_set = |value: u8| bit(value, 7).then_some(value & 0x7F);
    Ok(Instrument {
        volume_envelope,
        pan_envelope,
        pitch_envelope,
        envelope_moves_filter: bit(pitch_flags, 7),
        fade_step: f64::from(fade_out) / 1024.0,
        attenuation: 1.0 - f64::from(volume.min(128)) / 128.0,
        pan: (!bit(pan, 7)).then(|| (4 * i32::from(pan)).min(RIGHT)),
        pitch_pan: f64::from(pitch_pan as i8) / 2.0,
        pitch_pan_centre,
        volume_swing: f64::from(volume_swing.min(100)) / 100.0,
        pan_swing: 4.0 * f64::from(pan_swing.min(64)),
        new_note_action: new_note_action(action),
        duplicate_check: match duplicate_check {
            1 => Some(DuplicateCheck::Note),
            2 => Some(DuplicateCheck::Sample),
            3 => Some(DuplicateCheck::Instrument),
            _ => None,
        },
        duplicate_action: match duplicate_action {
            1 => Action::Off,
            2 => Action::Fade,
            _ => Action::Cut,
        },
        cutoff: if_set(cutoff),
        resonance: if_set(resonance),
        is_external: midi_channel != 0,
        ..Instrument::default()
    })
}

fn read_envelope(fields: &mut Fields, range: RangeInclusive<i32>) -> Result<Option<Envelope>> {
    let [flags, count] = fields.array()?;
    let marks = fields.array()?;
    let mut points = Vec::new();
    for _ in 0..ENVELOPE_POINTS {
        let value = i32::from(fields.u8()? as i8).clamp(*range.start(), *range.end());
        points.push(Point { frame: fields.u16()?.into(), value });
    }
    fields.u8()?;
    points.truncate(count.into());
    Ok(envelope(points, flags, marks))
}

fn envelope(
    points: Vec<Point>,
    flags: u8,
    [loop_start, loop_end, sustain_start, sustain_end]: [u8; 4],
) -> Option<Envelope> {
    let mut envelope = Envelope::new(points, bit(flags, 0))?;
    envelope.looped = envelope.span(loop_start, loop_end).filter(|_| bit(flags, 1));
    envelope.sustain = envelope.span(sustain_start, sustain_end).filter(|_| bit(flags, 2));
    envelope.carries = bit(flags, 3);
    Some(envelope)
}

fn read_old(record: Fields) -> Result<Instrument> {
    const END: u8 = 0xFF;
    let mut fields = record.at(SETTINGS_OFFSET)?;
    let flags = fields.u8()? & 7;
    let marks = fields.array()?;
    fields.u16()?;
    let fade_out = fields.u16()?;
    let [action, checks_duplicates] = fields.array()?;
    let pairs = record.at(OLD_POINTS_OFFSET)?.take(2 * ENVELOPE_POINTS)?.as_chunks().0;
    let pairs = pairs.iter().take_while(|&&[frame, _]| frame != END);
    let point =
        |&[frame, value]: &[u8; 2]| Point { frame: frame.into(), value: value.min(64).into() };
    Ok(Instrument {
        volume_envelope: envelope(pairs.map(point).collect(), flags, marks),
        fade_step: f64::from(fade_out) / 512.0,
        new_note_action: new_note_action(action),
        duplicate_check: (checks_duplicates != 0).then_some(DuplicateCheck::Note),
        ..Instrument::default()
    })
}
