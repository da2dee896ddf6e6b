//! The record of one tone.

use crate::bank::model::{Generator, Tone};
use crate::base::problem::Result;
use crate::wave::recipe::Key;
use bytemuck::Zeroable;
use septet::format::bank::{self, Entry, kind};

/// Gives a wave its number in the archive of a wave group.
pub type Numbering<'a> = dyn FnMut(usize, &Key) -> Result<u16> + 'a;

pub fn entry(tone: &Tone, numbering: &mut Numbering) -> Result<Entry> {
    let Tone { original_key, adsr, pan, .. } = *tone;
    let mut record = bank::Tone { wave: 0, group: 0, original_key, adsr, pan };
    let kind = match &tone.generator {
        Generator::Null => return Ok(Entry { kind: kind::NULL, ..Entry::zeroed() }),
        Generator::Noise => kind::NOISE,
        Generator::Square { duty } => {
            record.wave = u16::from(*duty);
            kind::SQUARE
        }
        Generator::Wave { recipe, group } => {
            record.wave = numbering(usize::from(*group), &recipe.key())?;
            record.group = u16::from(*group);
            kind::WAVE
        }
    };
    Ok(Entry { kind, reserved: 0, tone: record })
}
