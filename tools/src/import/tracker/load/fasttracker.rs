//! XM: the header and patterns of FastTracker 2's files.

use super::common::{at_most, bit, in_part, name};
use super::fasttracker_instrument::InstrumentReader;
use crate::base::binary::Fields;
use crate::base::problem::{Problem, Result};
use crate::import::tracker::limits;
use crate::import::tracker::module::{
    CENTRE, Cell, ChannelSetup, Format, Module, Note, Order, Pattern,
};

const MAGIC: &[u8] = b"Extended Module: ";
/// The header's stated size counts from here.
const SIZE_OFFSET: usize = 60;
const KEY_OFF: u8 = 97;

pub fn recognises(bytes: &[u8]) -> bool {
    bytes.get(..MAGIC.len()).is_some_and(|magic| magic.eq_ignore_ascii_case(MAGIC))
}

pub fn load(bytes: &[u8]) -> Result<Module> {
    let mut fields = Fields::little(bytes, "the header").at(MAGIC.len())?;
    let mut module = Module::new(Format::Xm, name(fields.take(20)?));
    fields.u8()?;
    let tracker = name(fields.take(20)?);
    let version = fields.u16()?;
    if matches!(version, 0x0102 | 0x0103) {
        let problem = Problem::new("is in an XM layout from before FastTracker 2's release");
        return Err(problem.help("save it again from a tracker"));
    }
    let mut offset = SIZE_OFFSET.saturating_add(fields.size()?);
    let order_count = at_most(fields.u16()?, limits::ORDERS, "orders")?;
    let restart = fields.u16()?.into();
    let channels = at_most(fields.u16()?, limits::CHANNELS, "channels")?;
    let pattern_count = at_most(fields.u16()?, limits::PATTERNS, "patterns")?;
    let instrument_count = at_most(fields.u16()?, limits::PATTERNS, "instruments")?;
    module.quirks.linear_slides = bit(fields.u16()?, 0);
    module.set_pace(fields.u16()?, fields.u16()?);
    let orders = fields.take(order_count)?.iter();
    module.orders = orders.map(|&pattern| Order::Pattern(pattern.into())).collect();
    module.restart = if restart < order_count { restart } else { 0 };
    module.channels = vec![ChannelSetup::panned(CENTRE); channels];
    module.quirks.fasttracker = tracker == "FastTracker v2.00" || tracker.starts_with("Milky");
    module.gain = 0.375;

    for number in 0..pattern_count {
        let pattern = read_pattern(bytes, &mut offset, channels);
        module.patterns.push(in_part("pattern", number, pattern)?);
    }
    let mut reader = InstrumentReader::new(bytes, offset);
    let mut instruments = Vec::new();
    for number in 1..=instrument_count {
        instruments.push(in_part("instrument", number, reader.read(&mut module.samples))?);
    }
    module.instruments = Some(instruments);
    Ok(module)
}

/// Reads the pattern at `offset`, and moves that on to the next.
fn read_pattern(bytes: &[u8], offset: &mut usize, channels: usize) -> Result<Pattern> {
    let start = Fields::little(bytes, "its data").at(*offset)?;
    let mut header = start;
    let header_len = header.size()?;
    header.u8()?;
    let rows = match at_most(header.u16()?, limits::ROWS, "rows")? {
        0 => 64,
        rows => rows,
    };
    let data = start.at(header_len)?.take(header.u16()?.into())?;
    *offset += header_len + data.len();

    // Empty cells at the end may be left off.
    let mut data = data.iter().copied().peekable();
    let mut pattern = Pattern::new(rows);
    for index in 0..rows * channels {
        if data.peek().is_none() {
            break;
        }
        let present = data.next_if(|&first| bit(first, 7)).unwrap_or(0x1F);
        let mut columns = [0; 5];
        for (number, column) in (0..).zip(&mut columns) {
            if bit(present, number) {
                *column = data.next().unwrap_or(0);
            }
        }
        pattern.set(index / channels, index % channels, cell(columns));
    }
    Ok(pattern)
}

fn cell([note, instrument, volume, command, parameter]: [u8; 5]) -> Cell {
    let note = match note {
        1..KEY_OFF => Some(Note::On(note + 11)),
        KEY_OFF => Some(Note::Off),
        _ => None,
    };
    Cell { note, instrument, volume: (volume >= 0x10).then_some(volume), command, parameter }
}
