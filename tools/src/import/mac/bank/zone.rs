//! One split of an instrument: its WAV, its loop, its tuning and its coding.

use super::classic;
use super::sounds::{BEATNIK_HZ, NamedSound, has_a_loop};
use crate::bank::shape::{Scaled, Shape};
use crate::base::mac_options::Dialect;
use crate::base::problem::Result;
use crate::import::bank_text::Zone;
use crate::import::mac::read::inst::{Flag, Inst, Split};
use crate::import::mac::read::sound::Sound;
use crate::import::mac::rules::{Disputed, Rules};
use crate::import::sources::Sources;
use crate::text::key_name;
use crate::wave::modifier::Modifier;
use crate::wave::record::coding_name;
use septet::format::wave::Coding;
use std::ops::RangeInclusive;

/// The classic driver plays every sound as if it had this rate.
const CLASSIC_HZ: f64 = 22_254.5;

/// What a zone is made from.
pub struct ZoneSource<'a> {
    pub rules: Rules,
    /// What messages call the instrument.
    pub subject: &'a str,
    pub inst: &'a Inst,
    pub split: &'a Split,
    pub sound: &'a NamedSound,
}

impl ZoneSource<'_> {
    /// `shape` is the instrument's.
    pub fn zone(
        &self,
        sources: &mut Sources,
        range: RangeInclusive<u8>,
        mut shape: Shape,
    ) -> Result<Zone> {
        shape.modifier = self.modifier(sources);
        shape.gain += self.own_gain_db();
        let file = self.write_wav(sources)?;
        // Whole semitones go into the original key, as far as it reaches.
        let rate_semitones = 12.0 * (self.base_hz() / self.sound.sound.audio.rate.round()).log2();
        let exact_key = f64::from(self.root() + self.inst.shift) - rate_semitones;
        let key = exact_key.round().clamp(0.0, 127.0);
        shape.tune = if shape.fixed_pitch { rate_semitones } else { key - exact_key };
        let coding = coding_name(coding(&shape, &self.sound.sound));
        let tone = format!("{coding}, \"{file}\", {}", key_name(key as u8));
        Ok(Zone { range, tone, shape: Some(shape) })
    }

    fn modifier(&self, sources: &mut Sources) -> Option<Modifier> {
        let asked = classic::modifier(self.inst, self.split).transpose()?;
        if self.rules.dialect == Dialect::Beatnik
            && !self.rules.settle(Disputed::Modifier, self.subject, sources)
        {
            return None;
        }
        if asked.is_err() {
            sources.warn(format!(
                "{} uses the unknown sound modifier SMOD {}, and plays without it",
                self.subject, self.inst.modifier
            ));
        }
        asked.ok()
    }

    fn has_own_root_and_volume(&self) -> bool {
        self.rules.dialect == Dialect::Beatnik && self.inst.has(Flag::BEATNIK_ROOT_AND_VOLUME)
    }

    fn root(&self) -> i32 {
        let [own_root, _] = self.split.parameters;
        if self.has_own_root_and_volume() { own_root.into() } else { self.sound.sound.root.into() }
    }

    fn own_gain_db(&self) -> f64 {
        let [_, percent] = self.split.parameters;
        if !self.has_own_root_and_volume() || percent == 0 {
            return 0.0;
        }
        20.0 * (f64::from(percent.max(1)) / 100.0).log10()
    }

    /// The frames a second that the root plays.
    fn base_hz(&self) -> f64 {
        match self.rules.dialect {
            Dialect::Classic => CLASSIC_HZ,
            Dialect::Beatnik if self.inst.has(Flag::OwnRate) => self.sound.sound.audio.rate,
            Dialect::Beatnik => BEATNIK_HZ,
        }
    }

    /// Returns the file's name. An instrument that ignores the sound's loop gets a copy without it.
    fn write_wav(&self, sources: &mut Sources) -> Result<String> {
        let NamedSound { file_stem, sound } = self.sound;
        let has_a_loop = has_a_loop(sound, self.rules.dialect);
        let drops_loop = has_a_loop && self.inst.has(Flag::IgnoreLoop);
        let file = format!("{file_stem}{}.wav", if drops_loop { "_once" } else { "" });
        let path = format!("waves/{file}");
        if !sources.has(&path) {
            let mut audio = sound.audio.clone();
            audio.looped = (has_a_loop && !drops_loop).then(|| sound.looped.clone());
            sources.add(&path, audio.to_wav())?;
        }
        Ok(file)
    }
}

fn coding(shape: &Shape, sound: &Sound) -> Coding {
    // ADPCM can be played only from its start, and only by a channel.
    let starts_within = shape.curves.iter().any(|curve| curve.scaled == Scaled::Start);
    if sound.coding != Coding::Adpcm || (!starts_within && shape.filter.is_none()) {
        sound.coding
    } else if sound.was_eight_bit || is_loud_throughout(sound) {
        Coding::Pcm8
    } else {
        Coding::Pcm16
    }
}

/// Whether 8 bits leave the sound, and its loop, at least 33 dB above their noise. That is about
/// what it had from being compressed, and twice the bytes would buy little.
fn is_loud_throughout(sound: &Sound) -> bool {
    const QUIETEST_RMS: f64 = 0.1 * 32768.0;
    let is_loud = |samples: &[f32]| {
        let energy: f64 = samples.iter().map(|&sample| f64::from(sample).powi(2)).sum();
        energy >= QUIETEST_RMS.powi(2) * samples.len() as f64
    };
    let samples = &sound.audio.channels[0];
    is_loud(samples) && samples.get(sound.looped.clone()).is_none_or(is_loud)
}
