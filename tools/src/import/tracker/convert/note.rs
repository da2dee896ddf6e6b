//! A note as one channel of the console can play it.

use super::resonance::make_up_gain;
use super::waves::{WaveFile, octaves_lowered};
use crate::import::tracker::module::{Module, OCTAVE};
use crate::import::tracker::play::{Filter, Moment, Take};
use std::ops::Range;

/// A note that stays below this share of full scale has ended: the console's output has 10 bits.
const INAUDIBLE: f32 = 1.0 / 4096.0;

#[derive(Clone, Debug)]
pub struct Note {
    pub channel: usize,
    pub wave: WaveFile,
    /// Of its filter, if it has one at any time.
    pub resonance: Option<u8>,
    pub first_frame: usize,
    /// At least one. Their pitches are above the WAV's rate.
    pub moments: Vec<Moment>,
    pub runs_out: bool,
}

impl Note {
    /// One note for each side of the take's wave that is heard.
    pub fn from_take(module: &Module, take: &Take) -> Vec<Self> {
        let sample = &module.samples[take.source.sample];
        let side_count = sample.wave(take.source.is_sustained).sides().len();
        let raised = octaves_lowered(module, sample) * OCTAVE as i32;
        let resonance = usual_resonance(&take.moments);
        let boost = resonance.map_or(1.0, make_up_gain);
        let mut notes = Vec::new();
        for side in 0..side_count {
            let mut moments = take.moments.clone();
            for moment in &mut moments {
                moment.pitch += raised;
                moment.amplitude *= boost;
                if side_count == 2 {
                    moment.amplitude *= [1.0 - moment.pan, moment.pan][side];
                    moment.pan = side as f32;
                }
            }
            let is_heard = |moment: &Moment| moment.amplitude >= INAUDIBLE;
            let Some(last) = moments.iter().rposition(is_heard) else { continue };
            moments.truncate(last + 1);
            notes.push(Self {
                channel: take.channel,
                wave: WaveFile { source: take.source, side },
                resonance,
                first_frame: take.first_frame,
                runs_out: take.runs_out && moments.len() == take.moments.len(),
                moments,
            });
        }
        notes
    }

    pub fn frames(&self) -> Range<usize> {
        self.first_frame..self.first_frame + self.moments.len()
    }

    pub fn peak_amplitude(&self) -> f32 {
        self.moments.iter().map(|moment| moment.amplitude).fold(0.0, f32::max)
    }

    /// For each frame, the energy from there to the note's end.
    pub fn energies_to_come(&self) -> Vec<f64> {
        let mut energies: Vec<_> = self.moments.iter().map(energy).collect();
        for index in (1..energies.len()).rev() {
            energies[index - 1] += energies[index];
        }
        energies
    }

    /// Whether the module moves the resonance, which a note here cannot.
    pub fn changes_resonance(&self) -> bool {
        let mut filters = self.moments.iter().filter_map(|moment| moment.filter);
        filters.any(|filter| Some(filter.resonance) != self.resonance)
    }
}

pub fn energy(moment: &Moment) -> f64 {
    f64::from(moment.amplitude * moment.wave_peak).powi(2)
}

/// The median over the frames that are filtered.
fn usual_resonance(moments: &[Moment]) -> Option<u8> {
    let filters = moments.iter().filter_map(|moment| moment.filter);
    let mut resonances: Vec<_> = filters.map(|filter: Filter| filter.resonance).collect();
    resonances.sort_unstable();
    resonances.get(resonances.len() / 2).copied()
}
