//! Moves the voices of extended instruments: curves, staged envelopes, modulators and pitch tables.

use super::hardware::{Hardware, Waveform};
use super::set::Set;
use super::stages::{Factors, Score, StagedEnvelope};
use super::tables::SINE;
use super::voice::{Voice, replace_term};
use super::voices::Voices;
use crate::Region;
use crate::format::extension::{
    Extension, Flags, MAX_CURVES, MAX_MODULATORS, Modulator, Shape, UNIT_LEVEL, Zone, contour,
    source, target,
};

/// What moves in a shaped voice until note-off or the wheel.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Activity {
    Nothing,
    /// Within a stage it needs nothing from the shape.
    Envelope,
    Anything,
}

/// What an extended instrument adds to the state of a voice.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Shaper {
    pub extension: Region,
    pub shape: u32,
    pub tail_words: u32,
    /// The place in the pitch table, in 65536ths.
    table_position: u32,
    /// In 4096ths.
    note_gain: u16,
    /// The terms that the modulators and the table have in the voice's pitch and pan.
    added_pitch: i16,
    added_pan: i16,
    pub flags: Flags,
    /// Whether the stages, and not the plain envelope, end the note.
    pub owns_release: bool,
    released: bool,
    wheel: u8,
    wheel_moved: bool,
    activity: Activity,
    /// The modulators that can be heard.
    audible: u8,
    pub factors: Factors,
    phases: [u16; MAX_MODULATORS],
    envelope: StagedEnvelope,
    modulator_envelopes: [StagedEnvelope; MAX_MODULATORS],
}

impl Shaper {
    pub const UNUSED: Self = Self {
        extension: Region::EMPTY,
        shape: 0,
        tail_words: 0,
        table_position: 0,
        note_gain: 0,
        added_pitch: 0,
        added_pan: 0,
        flags: Flags::empty(),
        owns_release: false,
        released: false,
        wheel: 0,
        wheel_moved: false,
        activity: Activity::Anything,
        audible: 0,
        factors: Factors([0; MAX_CURVES]),
        phases: [0; MAX_MODULATORS],
        envelope: StagedEnvelope::START,
        modulator_envelopes: [StagedEnvelope::START; MAX_MODULATORS],
    };

    /// Readies it for a new note. `sources` are the values that its curves read.
    #[inline(always)]
    pub fn begin(
        &mut self,
        (region, extension): (Region, Extension),
        zone: &Zone,
        shape: &Shape,
        sources: [u8; 4],
    ) {
        (self.extension, self.shape, self.flags) = (region, zone.shape, shape.flags);
        (self.table_position, self.added_pitch, self.added_pan, self.phases) =
            (0, 0, 0, [0; MAX_MODULATORS]);
        (self.released, self.wheel) = (false, sources[source::WHEEL as usize]);
        (self.envelope, self.activity) = (StagedEnvelope::START, Activity::Anything);
        for envelope in self.modulator_envelopes.iter_mut().take(shape.modulators.into()) {
            *envelope = StagedEnvelope::START;
        }
        self.read_curves(extension, sources.map(Some));
        self.note_gain = self.factors.scale(UNIT_LEVEL, shape.gain_curves).max(0) as u16;
        self.owns_release = shape.envelope.count != 0;
    }

    /// Makes the next tick look at everything, as it must after note-off.
    #[inline(always)]
    pub fn wake(&mut self) {
        self.activity = Activity::Anything;
    }

    #[inline(always)]
    pub fn turn_wheel(&mut self, wheel: u8) {
        if wheel != self.wheel {
            (self.wheel, self.wheel_moved, self.activity) = (wheel, true, Activity::Anything);
        }
    }

    /// Looks up the curves whose source has a value in `sources`.
    #[inline(never)]
    fn read_curves(&mut self, extension: Extension, sources: [Option<u8>; 4]) {
        let Some((shape, modulators)) = extension.shape(self.shape) else { return };
        for (factor, &curve) in self.factors.0.iter_mut().zip(&shape.curves) {
            if let Some(value) = sources[curve as usize & 3].filter(|_| curve != 0) {
                *factor = extension.value(curve & !3, value.min(127).into()).unwrap_or(0);
            }
        }
        self.audible = 0;
        for (place, modulator) in modulators.iter().take(MAX_MODULATORS).enumerate() {
            let depth = self.factors.scale(modulator.depth.into(), modulator.depth_curves);
            if depth != 0 || modulator.offset != 0 {
                self.audible |= 1 << place;
            }
        }
    }

    /// Takes in note-off, and says whether the channel must leave its loop.
    #[inline(never)]
    fn release(&mut self, shape: &Shape, modulators: &[Modulator], voice: &mut Voice) -> bool {
        self.released = true;
        self.envelope.release(&shape.envelope);
        for (envelope, modulator) in self.modulator_envelopes.iter_mut().zip(modulators) {
            envelope.release(&modulator.envelope);
        }
        match &mut voice.waveform {
            Waveform::Samples(samples)
                if samples.looped && self.flags.contains(Flags::LEAVE_LOOP) =>
            {
                samples.looped = false;
                samples.body_words += self.tail_words;
                true
            }
            _ => false,
        }
    }

    #[inline(always)]
    fn enveloped_gain(&self) -> i32 {
        (self.envelope.level() * i32::from(self.note_gain >> 1)) >> 11
    }

    /// One tick of the envelope, the modulators and the pitch table.
    #[inline(always)]
    fn advance(
        &mut self,
        extension: Extension,
        shape: &Shape,
        modulators: &[Modulator],
        voice: &mut Voice,
    ) {
        let score = Score { extension, factors: &self.factors, released: self.released };
        self.envelope.advance(&shape.envelope, &score);
        let mut gain = self.enveloped_gain();
        let (mut pitch, mut tremolo, mut pan) = (0, 0, 0);
        for place in Set(self.audible.into()) {
            let (Some(modulator), Some(envelope), Some(phase)) = (
                modulators.get(place),
                self.modulator_envelopes.get_mut(place),
                self.phases.get_mut(place),
            ) else {
                break;
            };
            envelope.advance(&modulator.envelope, &score);
            let depth = self.factors.scale(modulator.depth.into(), modulator.depth_curves);
            let swing = (depth * waveform(modulator.contour, *phase)) >> 14;
            let speed = self.factors.scale(modulator.speed.into(), modulator.speed_curves);
            *phase = phase.wrapping_add(speed as u16);
            let output = (i32::from(modulator.offset) + swing).wrapping_mul(envelope.level()) >> 12;
            match modulator.target {
                target::PITCH => pitch += output,
                target::VOLUME => tremolo += output,
                _ => pan += output,
            }
        }
        if tremolo != 0 {
            gain = (gain.min(0xFFFF) * (UNIT_LEVEL + tremolo).clamp(0, 0x7FFF)) >> 12;
        }
        pitch >>= 2;
        if shape.pitch_table.count != 0 {
            pitch += self.next_table_pitch(extension, shape);
        }
        voice.gain = gain.clamp(0, 0xFFFF) as u16;
        replace_term(&mut voice.pan, &mut self.added_pan, (pan >> 4) as i16);
        replace_term(&mut voice.pitch, &mut self.added_pitch, pitch as i16);
        self.activity = if self.audible != 0 || shape.pitch_table.count != 0 {
            Activity::Anything
        } else if self.envelope.is_still() {
            Activity::Nothing
        } else {
            Activity::Envelope
        };
    }

    #[inline(never)]
    fn next_table_pitch(&mut self, extension: Extension, shape: &Shape) -> i32 {
        let table = &shape.pitch_table;
        let pitch = extension.value(table.offset, self.table_position >> 16).unwrap_or(0);
        let next = self.table_position.wrapping_add(table.speed);
        if next >> 16 < u32::from(table.count) {
            self.table_position = next;
        } else if table.loop_count != 0 {
            self.table_position = next.wrapping_sub(u32::from(table.loop_count) << 16);
        }
        pitch.into()
    }
}

/// A modulator's waveform, from -16384 to 16384.
#[inline(always)]
fn waveform(shape: u8, phase: u16) -> i32 {
    let from_middle = i32::from(phase) - 0x8000;
    if shape == contour::TRIANGLE {
        return 0x4000 - from_middle.abs();
    }
    match shape {
        contour::RAMP => from_middle >> 1,
        contour::SQUARE if from_middle < 0 => -0x4000,
        contour::SQUARE => 0x4000,
        _ => i32::from(SINE[usize::from(phase >> 9)]) * 129,
    }
}

impl Voices {
    #[inline(never)]
    pub fn advance_shapes(&mut self, filter: Set, hardware: &impl Hardware) {
        let (mut changed, mut busy) = (Set::EMPTY, Set::EMPTY);
        (self.sets.shaped & filter).visit(&mut self.shapers, |channel, this, shaper| {
            if shaper.activity == Activity::Envelope && shaper.envelope.is_within_stage() {
                shaper.envelope.go_on();
                let gain = shaper.enveloped_gain().clamp(0, 0xFFFF) as u16;
                let voice = &mut self.voices[channel.index()];
                changed.add_if(core::mem::replace(&mut voice.gain, gain) != gain, this);
            } else {
                busy.add_if(shaper.activity != Activity::Nothing, this);
            }
        });
        self.due.level |= changed;
        if !busy.is_empty() {
            self.advance_shapes_in_full(busy, hardware);
        }
    }

    #[inline(never)]
    fn advance_shapes_in_full(&mut self, voices: Set, hardware: &impl Hardware) {
        let mut ended = Set::EMPTY;
        for channel in voices {
            let this = Set::of(channel);
            let (shaper, voice) = (&mut self.shapers[channel & 15], &mut self.voices[channel & 15]);
            let just_released = self.sets.released.meets(this) && !shaper.released;
            let extension = Extension(hardware.memory(shaper.extension));
            let Some((shape, modulators)) = extension.shape(shaper.shape) else { continue };
            if shaper.wheel_moved {
                shaper.wheel_moved = false;
                let mut sources = [None; 4];
                sources[source::WHEEL as usize] = Some(shaper.wheel);
                shaper.read_curves(extension, sources);
            }
            if just_released && shaper.release(shape, modulators, voice) {
                self.sets.to_leave_loop |= this;
                self.sets.one_shot |= this;
            }
            let before = (voice.gain, voice.pitch, voice.pan);
            shaper.advance(extension, shape, modulators, voice);
            self.due.level.add_if(voice.gain != before.0, this);
            self.due.pitch.add_if(voice.pitch != before.1, this);
            self.due.pan.add_if(voice.pan != before.2, this);
            let envelope = &shaper.envelope;
            let is_over = if shaper.released {
                envelope.has_died_away()
            } else {
                envelope.ended_in_silence()
            };
            ended.add_if(is_over, this);
        }
        if !ended.is_empty() {
            self.cut(ended);
        }
    }
}
