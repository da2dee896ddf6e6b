//! Effect memory: a parameter of 0 stands for the last one given.

/// A remembered parameter. Commands that share a memory use the same slot.
#[derive(Clone, Copy)]
pub enum Slot {
    /// Most of Scream Tracker's commands.
    Shared,
    Arpeggio,
    SlideUp,
    SlideDown,
    FineSlideUp,
    FineSlideDown,
    ExtraFineSlideUp,
    ExtraFineSlideDown,
    Portamento,
    VibratoDepth,
    VolumeSlide,
    FineVolumeUp,
    FineVolumeDown,
    VolumeColumnSlide,
    ChannelVolumeSlide,
    GlobalVolumeSlide,
    PanSlide,
    Tremor,
    Retrigger,
    RetriggerVolume,
    Offset,
    HighOffset,
    Tempo,
    Special,
    Macro,
}

#[derive(Clone, Default)]
pub struct Memory([u8; Slot::Macro as usize + 1]);

impl Memory {
    /// Remembers `parameter` unless it is 0, and returns what the slot then holds.
    pub fn recall(&mut self, slot: Slot, parameter: u8) -> u8 {
        if parameter != 0 {
            self.set(slot, parameter);
        }
        self.get(slot)
    }

    pub fn get(&self, slot: Slot) -> u8 {
        self.0[slot as usize]
    }

    pub fn set(&mut self, slot: Slot, parameter: u8) {
        self.0[slot as usize] = parameter;
    }
}

/// The high and the low digit of a parameter.
pub fn nibbles(parameter: u8) -> [u8; 2] {
    [parameter >> 4, parameter & 15]
}

/// A parameter whose digits are read as decimal, as the row of a pattern break is.
pub fn decimal(parameter: u8) -> usize {
    let [tens, units] = nibbles(parameter);
    usize::from(10 * tens + units)
}
