//! Plays extended instruments: zones, curves, staged envelopes, modulators and pitch tables.

use super::Io;
use super::arithmetic::Random;
use super::hardware::{Hardware, Samples, Waveform};
use super::note::{BankRegions, Note, Patch};
use super::set::Set;
use super::stages::{Factors, Score, StagedEnvelope};
use super::tables::SINE;
use super::voice::{Voice, replace_term};
use super::voices::Voices;
use crate::Region;
use crate::format::bank::Adsr;
use crate::format::extension::{
    Extension, Flags, Instrument, MAX_CURVES, MAX_MODULATORS, Modulator, Shape, UNIT_FACTOR,
    UNIT_LEVEL, Zone, contour, source, target,
};
use crate::format::wave::{Coding, WaveHeader};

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
    shape: u32,
    tail_words: u32,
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
    factors: Factors,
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

/// Starts PCM `samples` up to `skipped` samples in, but never past the loop point or the end.
fn skip_samples(samples: &mut Samples, skipped: u32) {
    let words = match samples.coding {
        Coding::Pcm8 => skipped / 4,
        Coding::Pcm16 => skipped / 2,
        Coding::Adpcm => 0,
    };
    let spare =
        (samples.body_words + u32::from(samples.lead_words)).saturating_sub(WaveHeader::MIN_WORDS);
    let from_lead = words.min(samples.lead_words.into()).min(spare);
    let from_body = if samples.looped { 0 } else { words.min(spare) - from_lead };
    samples.lead_words -= from_lead as u16;
    samples.body_words = samples.body_words.saturating_sub(from_body);
    samples.address += 4 * (from_lead + from_body);
}

impl Voices {
    #[inline(never)]
    pub fn play_extended(
        &mut self,
        note: &Note,
        (bank, region): (&BankRegions, Region),
        (instrument, zones): (&Instrument, &[Zone]),
        patch: &mut Patch,
        random: &mut Random,
        io: &impl Io,
    ) -> Option<usize> {
        let (key, velocity) = (note.origin.key.get(), note.velocity.get());
        let chooser = if instrument.random_zone != 0 { (random.draw() >> 9) as u8 } else { key };
        let within = |value, [low, high]: [u8; 2]| value <= high && low <= value;
        let zone =
            zones.iter().find(|it| within(chooser, it.keys) && within(velocity, it.velocities))?;
        let extension = Extension(io.memory(region));
        let (shape, _) = extension.shape(zone.shape)?;
        self.silence_rivals(note, shape, extension);
        patch.prepare(bank, zone.kind, &zone.tone, io);
        let (channel, wheel) = (self.play_patch(note, patch, io)?, note.mix.lfo.wheel as u8);

        let shaper = &mut self.shapers[channel & 15];
        (shaper.extension, shaper.shape, shaper.flags) = (region, zone.shape, shape.flags);
        (shaper.table_position, shaper.added_pitch, shaper.added_pan, shaper.phases) =
            (0, 0, 0, [0; MAX_MODULATORS]);
        (shaper.released, shaper.wheel) = (false, wheel);
        (shaper.envelope, shaper.activity) = (StagedEnvelope::START, Activity::Anything);
        for envelope in shaper.modulator_envelopes.iter_mut().take(shape.modulators.into()) {
            *envelope = StagedEnvelope::START;
        }
        shaper.read_curves(extension, [key, velocity, wheel, zone.split].map(Some));
        shaper.note_gain = shaper.factors.scale(UNIT_LEVEL, shape.gain_curves).max(0) as u16;
        shaper.owns_release = shape.envelope.count != 0;

        let voice = &mut self.voices[channel & 15];
        if shaper.owns_release {
            voice.envelope.set_adsr(Adsr::GATE);
        }
        if shape.flags.contains(Flags::OWN_VELOCITY) {
            replace_term(&mut voice.level, &mut voice.strength, 0);
        }
        if shape.flags.contains(Flags::OWN_WHEEL) {
            voice.mix.lfo.swing = 0;
            self.sets.wobbling -= Set::of(channel);
        }
        voice.level += i32::from(zone.gain);
        voice.pitch += i32::from(zone.tune);
        if shape.flags.contains(Flags::FIXED_PITCH) {
            voice.pitch -= 64 * (i32::from(key) - i32::from(zone.tone.original_key));
        }
        if shape.detune != 0 {
            voice.pitch += random.between(-i32::from(shape.detune), shape.detune.into());
        }
        if let Waveform::Samples(samples) = &mut voice.waveform {
            // The tail must lie in the wave's own memory, whatever the zone says.
            let record = bank.wave_record(&zone.tone, io).map_or(0, |record| record.len);
            let room =
                (record / 4).saturating_sub(3 + samples.body_words + u32::from(samples.lead_words));
            shaper.tail_words = zone.tail_words.min(room);
            if shape.start_curves != 0 {
                let skipped = shaper.factors.scale(UNIT_FACTOR, shape.start_curves);
                skip_samples(samples, skipped.max(0) as u32);
            }
        }
        self.sets.shaped |= Set::of(channel);
        self.sets.unusual |= Set::of(channel);
        if shape.flags.contains(Flags::RINGS_ON) {
            self.sets.endless |= Set::of(channel) - self.sets.one_shot;
        }
        Some(channel)
    }

    /// Ends the owner's earlier notes that may not sound together with this one.
    fn silence_rivals(&mut self, note: &Note, shape: &Shape, extension: Extension) {
        let by_key = shape.flags.contains(Flags::ONE_VOICE_PER_KEY);
        if !by_key && shape.exclusive_class == 0 {
            return;
        }
        for channel in self.attached(note.owner) & self.sets.shaped {
            let class =
                extension.shape(self.shapers[channel & 15].shape).map(|(it, _)| it.exclusive_class);
            if by_key && self.voice(channel).key == note.origin.key.get() {
                self.cut(Set::of(channel));
            } else if shape.exclusive_class != 0 && class == Some(shape.exclusive_class) {
                self.silence(Set::of(channel));
            }
        }
    }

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
