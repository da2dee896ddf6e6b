//! The commands of MOD, and of XM, which adds more of them, a volume column and much more memory.

use super::kinds::OscillatorKind::{Panbrello, Tremolo, Vibrato};
use super::kinds::{Effect, FlowEffect, Slide, VolumeChange};
use super::memory::{Memory, Slot, decimal, nibbles};
use crate::import::tracker::module::{Cell, FULL_VOLUME, Format, Module, Note};

/// The commands as trackers show them, in the order of their codes.
const LETTERS: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const VIBRATO_SCALE: u8 = 8;
const TREMOLO_SCALE: u8 = 4;

pub fn decode(module: &Module, cell: Cell, memory: &mut Memory, effects: &mut Vec<Effect>) {
    let mut dialect = Dialect { module, cell, memory };
    effects.extend(cell.volume.and_then(|code| dialect.volume_column(code)));
    let letter = LETTERS.get(usize::from(cell.command)).copied().unwrap_or(b'?');
    match letter {
        b'5' => effects.push(dialect.portamento(0)),
        b'6' => effects.push(Effect::oscillate(Vibrato, [0, 0], VIBRATO_SCALE)),
        _ => {}
    }
    effects.extend(dialect.command(letter, cell.parameter));
}

/// Up by the high digit, or else down by the low one.
fn up_or_down(parameter: u8) -> Slide {
    match nibbles(parameter) {
        [0, down] => Slide::coarse(-i32::from(down)),
        [up, _] => Slide::coarse(up.into()),
    }
}

struct Dialect<'a> {
    module: &'a Module,
    cell: Cell,
    memory: &'a mut Memory,
}

impl Dialect<'_> {
    fn is_xm(&self) -> bool {
        self.module.format == Format::Xm
    }

    /// For the commands that have a memory in XM only.
    fn recall(&mut self, slot: Slot, parameter: u8) -> u8 {
        if self.is_xm() { self.memory.recall(slot, parameter) } else { parameter }
    }

    fn amount(&mut self, slot: Slot, parameter: u8) -> i32 {
        self.recall(slot, parameter).into()
    }

    fn portamento(&mut self, parameter: u8) -> Effect {
        Effect::Portamento { speed: 4 * i32::from(self.memory.recall(Slot::Portamento, parameter)) }
    }

    fn volume_column(&mut self, code: u8) -> Option<Effect> {
        let [kind, digit] = nibbles(code);
        let amount = i32::from(digit);
        Some(match kind {
            _ if (0x10..=0x50).contains(&code) => Effect::Volume(i32::from(code) - 0x10),
            0x6 => Effect::VolumeSlide(Slide::coarse(-amount)),
            0x7 => Effect::VolumeSlide(Slide::coarse(amount)),
            0x8 => Effect::VolumeSlide(Slide::fine(-amount)),
            0x9 => Effect::VolumeSlide(Slide::fine(amount)),
            0xA => Effect::VibratoSpeed(4 * digit),
            0xB => Effect::oscillate(Vibrato, [0, digit], VIBRATO_SCALE),
            0xC => Effect::Pan(16 * amount),
            0xD => Effect::PanSlide(Slide::coarse(-amount)),
            0xE => Effect::PanSlide(Slide::coarse(amount)),
            0xF => self.portamento(16 * digit),
            _ => return None,
        })
    }

    fn command(&mut self, letter: u8, parameter: u8) -> Option<Effect> {
        let digits = nibbles(parameter);
        let has_column_portamento = self.cell.volume >= Some(0xF0);
        Some(match letter {
            b'0' if parameter == 0 => return None,
            b'0' => Effect::Arpeggio(digits),
            b'1' => Effect::PitchSlide(Slide::coarse(4 * self.amount(Slot::SlideUp, parameter))),
            b'2' => Effect::PitchSlide(Slide::coarse(-4 * self.amount(Slot::SlideDown, parameter))),
            b'3' => self.portamento(if has_column_portamento { 0 } else { parameter }),
            b'4' => Effect::oscillate(Vibrato, digits, VIBRATO_SCALE),
            b'5' | b'6' | b'A' => {
                Effect::VolumeSlide(up_or_down(self.recall(Slot::VolumeSlide, parameter)))
            }
            b'7' => Effect::oscillate(Tremolo, digits, TREMOLO_SCALE),
            b'8' if self.module.quirks.seven_bit_pan => Effect::seven_bit_pan(parameter)?,
            b'8' => Effect::Pan(parameter.into()),
            b'9' => {
                let has_note = matches!(self.cell.note, Some(Note::On(_)));
                if self.is_xm() && (has_column_portamento || !has_note) {
                    return None;
                }
                Effect::Offset(256 * usize::from(self.memory.recall(Slot::Offset, parameter)))
            }
            b'B' => Effect::Flow(FlowEffect::Jump { order: parameter.into() }),
            b'C' => Effect::Volume(i32::from(parameter).min(FULL_VOLUME)),
            b'D' => Effect::Flow(FlowEffect::Break { row: decimal(parameter) }),
            b'E' => self.extended(digits)?,
            b'F' if parameter == 0 => return None,
            b'F' if parameter < 32 || self.module.quirks.no_tempo => {
                Effect::Flow(FlowEffect::Speed(parameter))
            }
            b'F' => Effect::Flow(FlowEffect::Tempo(parameter)),
            _ => self.fasttracker_command(letter, parameter)?,
        })
    }

    fn fasttracker_command(&mut self, letter: u8, parameter: u8) -> Option<Effect> {
        let [high, low] = nibbles(parameter);
        Some(match letter {
            b'G' => Effect::GlobalVolume(2 * i32::from(parameter).min(FULL_VOLUME)),
            b'H' => {
                let slide = up_or_down(self.recall(Slot::GlobalVolumeSlide, parameter));
                Effect::GlobalVolumeSlide(slide.times(2))
            }
            b'K' => Effect::KeyOff { frame: parameter },
            b'L' => Effect::EnvelopePosition(parameter),
            b'P' => Effect::PanSlide(up_or_down(self.recall(Slot::PanSlide, parameter))),
            b'R' => Effect::MultiRetrigger {
                every: self.recall(Slot::Retrigger, low),
                change: VolumeChange(self.recall(Slot::RetriggerVolume, high)),
            },
            b'T' => {
                let [on, off] = nibbles(self.recall(Slot::Tremor, parameter));
                Effect::Tremor { on: on + 1, off: off + 1 }
            }
            b'X' => match high {
                1 => Effect::PitchSlide(Slide::fine(self.amount(Slot::ExtraFineSlideUp, low))),
                2 => Effect::PitchSlide(Slide::fine(-self.amount(Slot::ExtraFineSlideDown, low))),
                5 | 6 | 9 | 10 => Effect::Unplayable("ModPlug's own `X` commands"),
                _ => return None,
            },
            b'Y' => Effect::oscillate(Panbrello, [high, low], 8),
            b'Z' => Effect::Unplayable("ModPlug's `Z` command"),
            _ => return None,
        })
    }

    /// The commands `E0x` to `EFx`.
    fn extended(&mut self, [kind, digit]: [u8; 2]) -> Option<Effect> {
        Some(match kind {
            0x0 if digit & 1 == 0 && !self.is_xm() => {
                Effect::Unplayable("the Amiga's filter, `E00`")
            }
            0x1 => Effect::PitchSlide(Slide::fine(4 * self.amount(Slot::FineSlideUp, digit))),
            0x2 => Effect::PitchSlide(Slide::fine(-4 * self.amount(Slot::FineSlideDown, digit))),
            0x3 => Effect::Glissando(digit != 0),
            0x4 => Effect::waveform(Vibrato, digit),
            0x5 if self.is_xm() => Effect::Finetune(8 * (i32::from(digit) - 8)),
            0x5 => Effect::Finetune(8 * (i32::from(digit ^ 8) - 8)),
            0x6 if digit == 0 => Effect::Flow(FlowEffect::LoopStart),
            0x6 => Effect::Flow(FlowEffect::LoopBack { times: digit }),
            0x7 => Effect::waveform(Tremolo, digit),
            0x8 => Effect::coarse_pan(digit),
            0x9 => Effect::Retrigger { every: digit },
            0xA => Effect::VolumeSlide(Slide::fine(self.amount(Slot::FineVolumeUp, digit))),
            0xB => Effect::VolumeSlide(Slide::fine(-self.amount(Slot::FineVolumeDown, digit))),
            0xC => Effect::NoteCut { frame: digit },
            0xD if digit != 0 => Effect::NoteDelay { frame: digit },
            0xE => Effect::Flow(FlowEffect::RowDelay { rows: digit }),
            0xF => Effect::Cue(digit),
            _ => return None,
        })
    }
}
