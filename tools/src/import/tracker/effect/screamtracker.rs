//! The commands of S3M, and of IT, which adds more of them and gives each its own memory.

use super::kinds::OscillatorKind::{Panbrello, Tremolo, Vibrato};
use super::kinds::{Effect, EnvelopeKind, FlowEffect, Slide, VolumeChange};
use super::memory::{Memory, Slot, decimal, nibbles};
use crate::import::tracker::module::{Action, Cell, FULL_VOLUME, Format, Module};

/// What the digits of the volume column's portamento stand for.
const COLUMN_PORTAMENTO: [u8; 10] = [0, 1, 4, 8, 16, 32, 64, 96, 128, 255];

pub fn decode(module: &Module, cell: Cell, memory: &mut Memory, effects: &mut Vec<Effect>) {
    let mut dialect = Dialect { module, memory };
    effects.extend(cell.volume.and_then(|code| dialect.volume_column(code)));
    if !(1..=26).contains(&cell.command) {
        return;
    }
    let letter = b'A' + cell.command - 1;
    // In Scream Tracker any parameter at all is what the next 0 stands for.
    dialect.memory.recall(Slot::Shared, cell.parameter);
    match letter {
        b'K' => effects.push(dialect.vibrato([0, 0], 4)),
        b'L' => effects.push(dialect.portamento(0)),
        b'Z' if dialect.is_it() => return dialect.midi_macro(cell.parameter, effects),
        _ => {}
    }
    effects.extend(dialect.command(letter, cell.parameter));
}

/// `x0` up, `0x` down, `xF` finely up and `Fx` finely down.
fn up_or_down(parameter: u8) -> Option<Slide> {
    match nibbles(parameter).map(i32::from) {
        [up, 0] => Some(Slide::coarse(up)),
        [0, down] => Some(Slide::coarse(-down)),
        [up, 15] => Some(Slide::fine(up)),
        [15, down] => Some(Slide::fine(-down)),
        _ => None,
    }
}

/// `Fx` is fine, and `Ex` four times finer.
fn pitch_slide(parameter: u8) -> Slide {
    match nibbles(parameter).map(i32::from) {
        [0xF, amount] => Slide::fine(4 * amount),
        [0xE, amount] => Slide::fine(amount),
        _ => Slide::coarse(4 * i32::from(parameter)),
    }
}

struct Dialect<'a> {
    module: &'a Module,
    memory: &'a mut Memory,
}

impl Dialect<'_> {
    fn is_it(&self) -> bool {
        self.module.format == Format::It
    }

    fn has_old_effects(&self) -> bool {
        !self.is_it() || self.module.quirks.old_effects
    }

    /// For the commands that share one memory in S3M.
    fn recall(&mut self, slot: Slot, parameter: u8) -> u8 {
        self.memory.recall(if self.is_it() { slot } else { Slot::Shared }, parameter)
    }

    fn portamento(&mut self, parameter: u8) -> Effect {
        let is_linked = self.is_it() && !self.module.quirks.compatible_portamento;
        let slot = if is_linked { Slot::SlideUp } else { Slot::Portamento };
        Effect::Portamento { speed: 4 * i32::from(self.memory.recall(slot, parameter)) }
    }

    fn vibrato(&mut self, [speed, depth]: [u8; 2], scale: u8) -> Effect {
        // Scream Tracker remembers the digit, and Impulse Tracker the depth that it gave.
        let depth =
            if self.is_it() { depth } else { self.memory.recall(Slot::VibratoDepth, depth) };
        Effect::oscillate(
            Vibrato,
            [speed, depth],
            if self.has_old_effects() { 2 * scale } else { scale },
        )
    }

    fn volume_slide(&mut self, parameter: u8) -> Option<Effect> {
        let parameter = self.recall(Slot::VolumeSlide, parameter);
        let mut slide = match up_or_down(parameter) {
            None if !self.is_it() => Slide::coarse(-i32::from(parameter & 15)),
            slide => slide?,
        };
        // The steepest slides are also fine ones.
        if slide.later.abs() == 15 || self.module.quirks.fast_volume_slides && slide.later != 0 {
            slide.first = slide.later;
        }
        Some(Effect::VolumeSlide(slide))
    }

    fn volume_column(&mut self, code: u8) -> Option<Effect> {
        Some(match code {
            0..=64 => Effect::Volume(code.into()),
            128..=192 => Effect::Pan(4 * i32::from(code - 128)),
            _ if !self.is_it() => Effect::Volume(FULL_VOLUME),
            65..=104 => {
                let amount = self.memory.recall(Slot::VolumeColumnSlide, (code - 65) % 10).into();
                Effect::VolumeSlide(match code {
                    ..75 => Slide::fine(amount),
                    75..85 => Slide::fine(-amount),
                    85..95 => Slide::coarse(amount),
                    _ => Slide::coarse(-amount),
                })
            }
            105..=124 => {
                let amount = i32::from(self.recall(Slot::SlideUp, 4 * ((code - 105) % 10)));
                Effect::PitchSlide(Slide::coarse(if code < 115 { -4 } else { 4 } * amount))
            }
            193..=202 => self.portamento(COLUMN_PORTAMENTO[usize::from(code - 193)]),
            203..=212 => self.vibrato([0, code - 203], 4),
            _ => return None,
        })
    }

    fn command(&mut self, letter: u8, parameter: u8) -> Option<Effect> {
        let digits = nibbles(parameter);
        Some(match letter {
            b'A' if parameter != 0 => Effect::Flow(FlowEffect::Speed(parameter)),
            b'B' => Effect::Flow(FlowEffect::Jump { order: parameter.into() }),
            b'C' if self.is_it() => Effect::Flow(FlowEffect::Break { row: parameter.into() }),
            b'C' if decimal(parameter) < 64 => {
                Effect::Flow(FlowEffect::Break { row: decimal(parameter) })
            }
            b'D' | b'K' | b'L' => self.volume_slide(parameter)?,
            b'E' => {
                Effect::PitchSlide(pitch_slide(self.recall(Slot::SlideUp, parameter)).times(-1))
            }
            b'F' => Effect::PitchSlide(pitch_slide(self.recall(Slot::SlideUp, parameter))),
            b'G' => self.portamento(parameter),
            b'H' => self.vibrato(digits, 4),
            b'I' => {
                let extra = u8::from(self.has_old_effects());
                let [on, off] = nibbles(self.recall(Slot::Tremor, parameter));
                Effect::Tremor { on: (on + extra).max(1), off: (off + extra).max(1) }
            }
            b'J' => Effect::Arpeggio(nibbles(self.recall(Slot::Arpeggio, parameter))),
            b'M' if parameter <= 64 => Effect::ChannelVolume(parameter.into()),
            b'N' => {
                let parameter = self.memory.recall(Slot::ChannelVolumeSlide, parameter);
                Effect::ChannelVolumeSlide(up_or_down(parameter)?)
            }
            b'O' => {
                let high = self.memory.get(Slot::HighOffset);
                let low = self.memory.recall(Slot::Offset, parameter);
                Effect::Offset(256 * usize::from(u16::from_be_bytes([high, low])))
            }
            b'P' => {
                let leftwards = up_or_down(self.memory.recall(Slot::PanSlide, parameter))?;
                Effect::PanSlide(leftwards.times(-4))
            }
            b'Q' => {
                let [change, every] = nibbles(self.recall(Slot::Retrigger, parameter));
                Effect::MultiRetrigger { every: every.max(1), change: VolumeChange(change) }
            }
            b'R' if self.is_it() => Effect::oscillate(Tremolo, digits, 2),
            b'R' => Effect::oscillate(Tremolo, nibbles(self.memory.get(Slot::Shared)), 2),
            b'S' => {
                let parameter = self.recall(Slot::Special, parameter);
                self.special(nibbles(parameter))?
            }
            b'T' => Effect::Flow(self.tempo(parameter)?),
            b'U' => self.vibrato(digits, 1),
            b'V' if self.is_it() && parameter <= 128 => Effect::GlobalVolume(parameter.into()),
            b'V' if parameter <= 64 => Effect::GlobalVolume(2 * i32::from(parameter)),
            b'W' => {
                let slide = up_or_down(self.memory.recall(Slot::GlobalVolumeSlide, parameter))?;
                Effect::GlobalVolumeSlide(slide.times(if self.is_it() { 1 } else { 2 }))
            }
            b'X' if self.is_it() => Effect::Pan(parameter.into()),
            b'X' => Effect::seven_bit_pan(parameter)?,
            b'Y' => Effect::oscillate(Panbrello, digits, 8),
            _ => return None,
        })
    }

    fn tempo(&mut self, parameter: u8) -> Option<FlowEffect> {
        if !self.is_it() {
            return (parameter > 32).then_some(FlowEffect::Tempo(parameter));
        }
        let parameter = self.memory.recall(Slot::Tempo, parameter);
        Some(match nibbles(parameter) {
            [0, down] => FlowEffect::TempoSlide(-i32::from(down)),
            [1, up] => FlowEffect::TempoSlide(up.into()),
            _ => FlowEffect::Tempo(parameter),
        })
    }

    /// The commands `S0x` to `SFx`.
    fn special(&mut self, [kind, digit]: [u8; 2]) -> Option<Effect> {
        // Impulse Tracker takes a time of 0 as 1, and Scream Tracker as never.
        let frame = if self.is_it() { digit.max(1) } else { digit };
        Some(match kind {
            0x1 => Effect::Glissando(digit != 0),
            0x2 if !self.is_it() => Effect::Finetune(8 * (i32::from(digit) - 8)),
            0x3 => Effect::waveform(Vibrato, digit & 3),
            0x4 => Effect::waveform(Tremolo, digit & 3),
            0x5 => Effect::waveform(Panbrello, digit & 3),
            0x6 => Effect::Flow(FlowEffect::FrameDelay { frames: digit }),
            0x7 if self.is_it() => instrument_control(digit)?,
            0x8 => Effect::coarse_pan(digit),
            0x9 if digit <= 1 => Effect::Surround(digit == 1),
            0x9 if digit >= 8 => Effect::Unplayable("ModPlug's own `S9x` commands"),
            0xA => {
                self.memory.set(Slot::HighOffset, digit);
                return None;
            }
            0xB if digit == 0 => Effect::Flow(FlowEffect::LoopStart),
            0xB => Effect::Flow(FlowEffect::LoopBack { times: digit }),
            0xC if frame != 0 => Effect::NoteCut { frame },
            0xD if frame != 0 => Effect::NoteDelay { frame },
            0xD => Effect::NoteDelay { frame: u8::MAX },
            0xE => Effect::Flow(FlowEffect::RowDelay { rows: digit }),
            0xF => {
                self.memory.set(Slot::Macro, digit);
                Effect::Cue(digit)
            }
            _ => return None,
        })
    }

    /// `Zxx`. Of the messages that a macro can send, two are for the tracker's own filter.
    fn midi_macro(&self, parameter: u8, effects: &mut Vec<Effect>) {
        let macros = &self.module.macros;
        let text = match parameter.checked_sub(0x80) {
            None => macros.chosen.get(usize::from(self.memory.get(Slot::Macro))),
            Some(index) => macros.fixed.get(usize::from(index)),
        };
        let Some(text) = text else { return };
        let digits = text.replace(' ', "").replace('z', &format!("{parameter:02X}"));
        for message in digits.as_bytes().chunks(8) {
            let message =
                str::from_utf8(message).ok().and_then(|hex| u32::from_str_radix(hex, 16).ok());
            effects.push(match message.map(u32::to_be_bytes) {
                Some([0xF0, 0xF0, 0, value @ ..0x80]) => Effect::Cutoff(value),
                Some([0xF0, 0xF0, 1, value @ ..0x80]) => Effect::Resonance(value),
                _ => Effect::Unplayable("a MIDI macro that does not simply set the filter"),
            });
        }
    }
}

/// `S7x`.
fn instrument_control(digit: u8) -> Option<Effect> {
    let index = usize::from(digit);
    let envelopes = [EnvelopeKind::Volume, EnvelopeKind::Pan, EnvelopeKind::Pitch];
    Some(match digit {
        0..=2 => Effect::PastNotes([Action::Cut, Action::Off, Action::Fade][index]),
        3..=6 => Effect::NewNoteAction(
            [Action::Cut, Action::Continue, Action::Off, Action::Fade][index - 3],
        ),
        7..=12 => Effect::EnvelopeSwitch(envelopes[(index - 7) / 2], index % 2 == 0),
        _ => return None,
    })
}
