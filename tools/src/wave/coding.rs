//! Samples to and from the console's three codings.
//!
//! ADPCM takes a `decoder`, since a channel and the stream decoder round differently.

use super::adpcm;
use super::audio::to_i16;
use septet::format::adpcm::State;
use septet::format::wave::Coding;

/// One step of an 8-bit sample.
pub const PCM8_STEP: f32 = 256.0;

pub fn encode_samples(
    samples: &[f32],
    coding: Coding,
    decoder: impl Fn(State, u8) -> State + Copy,
) -> Vec<u8> {
    let words = samples.iter().map(|&sample| to_i16(sample));
    match coding {
        Coding::Pcm8 => {
            samples.iter().map(|sample| (sample / PCM8_STEP).round() as i8 as u8).collect()
        }
        Coding::Pcm16 => words.flat_map(i16::to_le_bytes).collect(),
        Coding::Adpcm => adpcm::encode(&words.collect::<Vec<_>>(), decoder),
    }
}

pub fn decode_samples(
    data: &[u8],
    coding: Coding,
    decoder: impl Fn(State, u8) -> State,
) -> Vec<f32> {
    match coding {
        Coding::Pcm8 => data.iter().map(|&byte| f32::from(byte as i8) * PCM8_STEP).collect(),
        Coding::Pcm16 => {
            let (pairs, _) = data.as_chunks();
            pairs.iter().map(|&pair| i16::from_le_bytes(pair).into()).collect()
        }
        Coding::Adpcm => {
            let Some((&opening, codes)) = data.split_first_chunk() else { return Vec::new() };
            adpcm::decode(&mut State::from_header(opening), codes, decoder)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pcm_rounds_and_clips() {
        let round_trip = |coding| {
            let data = encode_samples(&[200.4, -40_000.0, 40_000.0], coding, State::after);
            decode_samples(&data, coding, State::after)
        };
        assert_eq!(round_trip(Coding::Pcm16), [200.0, -32768.0, 32767.0]);
        assert_eq!(round_trip(Coding::Pcm8), [256.0, -32768.0, 32512.0]);
    }
}
