//! Builds a bank of one wave, and reads the wave back.

use septet::format::adpcm::State;
use testkit::support::{GATE, bank};

/// A wave as a channel would play it, read back with none of the tools' own code.
pub struct Stored {
    pub samples: Vec<f64>,
    pub loop_start: Option<usize>,
    pub rate: f64,
}

pub fn one_wave_bank(coding: &str) -> String {
    format!("@INSTLIST\n0 : {coding}, \"wave\", , {GATE}")
}

/// What a bank makes of a sound file.
#[track_caller]
pub fn stored(coding: &str, file: &[u8]) -> Stored {
    const FIRST_RECORD: usize = 0x40;
    let (_, swar) = bank(&one_wave_bank(coding), &[("wave", file)]).remove(2);
    let (header, data) = swar[FIRST_RECORD..].split_at(12);
    assert!(data.len() >= 16, "a wave of under four words hangs its channel");
    let field = |offset: usize| u16::from_le_bytes([header[offset], header[offset + 1]]);
    let is_looped = header[1] != 0;
    let period = field(4);
    let lead_words = usize::from(field(6));
    let samples = match coding {
        "PCM8" => data.iter().map(|&byte| f64::from(byte as i8) * 256.0).collect(),
        "PCM16" => {
            data.chunks(2).map(|pair| i16::from_le_bytes([pair[0], pair[1]]).into()).collect()
        }
        _ => decode_adpcm(data),
    };
    let lead = match coding {
        "PCM8" => 4 * lead_words,
        "PCM16" => 2 * lead_words,
        _ => 8 * (lead_words - 1),
    };
    let rate = f64::from(septet::CHANNEL_HZ) / f64::from(period);
    Stored { samples, loop_start: is_looped.then_some(lead), rate }
}

fn decode_adpcm(data: &[u8]) -> Vec<f64> {
    let (&opening, codes) = data.split_first_chunk().unwrap();
    let mut state = State::from_header(opening);
    let mut samples = Vec::new();
    for code in codes.iter().flat_map(|byte| [byte & 15, byte >> 4]) {
        state = state.after(code);
        samples.push(state.predictor.into());
    }
    samples
}
