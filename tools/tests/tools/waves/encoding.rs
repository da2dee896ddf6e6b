//! Loops, padding and the ADPCM encoder.

use super::stored::{one_wave_bank, stored};
use septet::format::adpcm::State;
use septet_tools::Audio;
use std::f64::consts::TAU;
use testkit::measure::cents;
use testkit::support::*;

/// A loop of whole cycles of a sine.
#[derive(Debug)]
struct SineLoop {
    rate: f64,
    start: usize,
    len: usize,
    cycles: f64,
}

#[test]
fn any_loop_comes_out_seamless_and_in_tune() {
    let cases = [
        SineLoop { rate: 22050.0, start: 0, len: 50, cycles: 1.0 },
        SineLoop { rate: 22050.0, start: 13, len: 37, cycles: 1.0 },
        SineLoop { rate: 44100.0, start: 101, len: 1003, cycles: 10.0 },
        SineLoop { rate: 44100.0, start: 7, len: 20011, cycles: 200.0 },
        SineLoop { rate: 8000.0, start: 3, len: 25, cycles: 1.0 },
        SineLoop { rate: 96000.0, start: 999, len: 4001, cycles: 20.0 },
        SineLoop { rate: 65000.0, start: 1, len: 131, cycles: 1.0 },
    ];
    for (coding, rounding) in [("PCM16", 12.0), ("PCM8", 520.0), ("ADPCM", 1500.0)] {
        for case in &cases {
            let pitch = case.rate * case.cycles / case.len as f64;
            let end = case.start + case.len;
            let wave = stored(coding, &sine(pitch, case.rate, end, Some(case.start..end)).to_wav());
            let body = &wave.samples[wave.loop_start.unwrap()..];
            let len = body.len() as f64;
            let whole_cycles = (len * pitch / wave.rate).round();
            assert_near(cents(whole_cycles * wave.rate / len, pitch), 0.0, 1.5);

            // A sine is foretold by its last two samples, across the seam as anywhere else.
            let factor = 2.0 * (TAU * whole_cycles / len).cos();
            let at = |index: usize| body[index % body.len()];
            for index in 0..body.len() {
                let surprise = at(index + 2) - factor * at(index + 1) + at(index);
                assert!(surprise.abs() < rounding, "{coding} {case:?}: {surprise} at {index}");
            }
        }
    }
}

#[test]
fn tiny_waves_are_padded_and_end() {
    for coding in CODINGS {
        for frames in 0..=32 {
            let file = sine(900.0, 8000.0, frames, None).to_wav();
            assert!(stored(coding, &file).samples.len() >= frames);
            let (archive, _) =
                song_with(&one_wave_bank(coding), b"cn4 127, 96", &[("wave", &file)]);
            assert_eq!(events(&archive, 9, "stop").len(), 1);
        }
    }
}

/// What comes of choosing each code alone, as the one that comes nearest.
fn greedy_adpcm(samples: &[i16]) -> Vec<f64> {
    let mut state = State { predictor: samples[0], index: 30 };
    let mut decoded = Vec::new();
    for &sample in samples {
        let choices = (0..16).map(|code| state.after(code));
        state = choices.min_by_key(|choice| choice.predictor.abs_diff(sample)).unwrap();
        decoded.push(state.predictor.into());
    }
    decoded
}

/// In decibels, once the step has had time to settle.
fn noise(samples: &[i16], decoded: &[f64]) -> f64 {
    let errors = samples.iter().zip(decoded).map(|(&sample, heard)| f64::from(sample) - heard);
    10.0 * errors.skip(100).map(|error| error * error).sum::<f64>().log10()
}

#[test]
fn searching_ahead_gains_a_decibel_on_instrument_sounds() {
    let font = std::fs::read(testkit::install::sound_font().unwrap()).unwrap();
    let mut gains = Vec::new();
    for part in 1..=12 {
        let (pairs, _) = font[part * 400_000..][..40_000].as_chunks();
        let samples: Vec<_> = pairs.iter().map(|&pair| i16::from_le_bytes(pair)).collect();
        let channel = samples.iter().map(|&sample| sample.into()).collect();
        let searched = stored("ADPCM", &Audio::new(vec![channel], 16000.0, None).to_wav());
        gains.push(noise(&samples, &greedy_adpcm(&samples)) - noise(&samples, &searched.samples));
    }
    let mean = gains.iter().sum::<f64>() / gains.len() as f64;
    println!("{mean:.2} dB, from {gains:.2?}");
    assert!(mean >= 1.15, "{gains:?}");
}

#[test]
fn resizing_one_wave_leaves_the_others_alone() {
    let text = format!(
        "@INSTLIST
        0 : ADPCM, \"sine.wav\", , {GATE}
        1 : ADPCM, \"resized.wav\", , {GATE}
        2 : ADPCM, \"last.wav\", , {GATE}"
    );
    let [short, long] = [333, 2001].map(|frames| {
        let folder = Folder::new(&[
            ("a.bnk", text.as_bytes()),
            ("resized.wav", &sine(500.0, 8000.0, frames, None).to_wav()),
            ("last.wav", &sine(700.0, 8000.0, 99, None).to_wav()),
        ]);
        folder.septet("build a.bnk", 0);
        folder.ndspy("waves a.swar")
    });
    assert_eq!([0, 1, 2].map(|wave| short[wave] == long[wave]), [true, false, true]);
}
