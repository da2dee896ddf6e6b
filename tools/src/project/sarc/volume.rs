//! The volume field of a song.

use crate::base::problem::Result;
use crate::text::Statement;

#[derive(Clone, Copy)]
pub enum Volume {
    Fixed(u8),
    /// `AUTO`: as loud as it can be without clipping.
    Automatic,
}

impl Volume {
    /// `None` if the field is blank, or left off.
    pub fn read(line: &mut Statement) -> Result<Option<Self>> {
        if !line.has_field() {
            return Ok(None);
        }
        if line.eat("AUTO") {
            return Ok(Some(Self::Automatic));
        }
        Ok(Some(Self::Fixed(line.number("the volume", 0..=127)?)))
    }
}
