//! Starts a note of an extended instrument: its zone, its rivals and its tuning.

use super::Io;
use super::arithmetic::Random;
use super::hardware::{Samples, Waveform};
use super::note::{BankRegions, Note, Patch};
use super::set::Set;
use super::voice::replace_term;
use super::voices::Voices;
use crate::Region;
use crate::format::bank::Adsr;
use crate::format::extension::{Extension, Flags, Instrument, Shape, UNIT_FACTOR, Zone};
use crate::format::wave::{Coding, WaveHeader};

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
        shaper.begin((region, extension), zone, shape, [key, velocity, wheel, zone.split]);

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
}
