//! The driver's software mixer, with its rings in the model's RAM.

use super::loaded::LoadedSound;
use super::mixer::Mixer;
use super::options::Options;
use septet::Region;
use septet::engine::{Engine, Joined, Listener};
use septet::mixer::{Mixer as DriverMixer, MixerMemory};

pub struct SoftwareMixer {
    mixer: Box<DriverMixer>,
    memory: Box<MixerMemory>,
    /// Where the model's channels find the rings.
    rings: Region,
}

impl SoftwareMixer {
    /// Puts the rings after the sound's files.
    pub fn attach(engine: &mut Engine, sound: &mut LoadedSound, options: &Options) -> Self {
        let mut mixer = Box::<DriverMixer>::default();
        mixer.attach(engine, options.voices, options.mixer_budget);
        let memory = Box::new(MixerMemory::EMPTY);
        let rings = sound.allocate(memory.rings().len());
        Self { mixer, memory, rings }
    }

    /// The last part of a tick.
    pub fn mix(&mut self, engine: &mut Engine, hardware: &mut Mixer, listener: &impl Listener) {
        if !engine.needs_mixer() {
            return;
        }
        self.mixer.mix(engine, &mut self.memory, self.rings.start, &Joined(hardware, listener));
        let offset = (self.rings.start - Region::MAIN_RAM.start) as usize;
        let rings = self.memory.rings();
        hardware.memory_mut()[offset..][..rings.len()].copy_from_slice(rings);
    }
}
