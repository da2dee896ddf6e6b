//! Decodes each sound once, when an instrument first needs it.

use super::library::Library;
use crate::base::problem::Result;
use crate::import::mac::read::packing::unpack;
use crate::import::mac::read::resources::SOUND_TYPES;
use crate::import::mac::read::sound::Sound;
use crate::import::sources::{Sources, file_name};
use std::collections::HashMap;

/// The rate that Beatnik takes a sound to have, unless its instrument says otherwise.
pub const BEATNIK_HZ: f64 = 22_050.0;
/// No channel plays slower, so a lower rate can only be an unfilled field.
const LOWEST_HZ: f64 = 256.0;

pub struct NamedSound {
    /// Of its WAV, with no extension.
    pub file_stem: String,
    /// In mono.
    pub sound: Sound,
}

#[derive(Default)]
pub struct Sounds {
    /// `None` for one that cannot be used.
    by_id: HashMap<i16, Option<NamedSound>>,
}

impl Sounds {
    /// Warns, the first time, if the sound cannot be used.
    pub fn get(
        &mut self,
        library: &Library,
        sources: &mut Sources,
        id: i16,
    ) -> Option<&NamedSound> {
        let entry = self.by_id.entry(id).or_insert_with(|| match load(library, sources, id) {
            Ok(sound) => Some(sound),
            Err(problem) => {
                let cause = problem.message();
                sources.warn(format!("sound {id} is left out with its zones: {cause}"));
                None
            }
        });
        entry.as_ref()
    }

    /// Whether sounds have been asked for, and none could be used.
    pub fn all_failed(&self) -> bool {
        !self.by_id.is_empty() && self.by_id.values().all(Option::is_none)
    }
}

fn load(library: &Library, sources: &mut Sources, id: i16) -> Result<NamedSound> {
    let resource = library.find(&SOUND_TYPES, id.into()).ok_or("it is missing")?;
    let mut sound = Sound::read(&unpack(resource)?)?;
    if sound.audio.rate < LOWEST_HZ {
        sound.audio.rate = BEATNIK_HZ;
    }
    if sound.audio.channels.len() > 1 {
        sources.approximate("stereo sounds are mixed down", format!("sound {id}"));
        sound.audio = sound.audio.into_mono().into();
    }
    Ok(NamedSound { file_stem: file_name(id, &resource.name), sound })
}
