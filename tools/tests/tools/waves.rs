//! Loops, padding and the ADPCM encoder.

use septet::format::adpcm::State;
use septet_tools::Audio;
use testkit::measure::cents;
use testkit::support::*;

pub struct Stored {
    pub samples: Vec<f64>,
    pub loop_start: Option<usize>,
    pub rate: f64,
}

pub fn stored(coding: &str, file: &[u8]) -> Stored {
    let swar = bank(&format!("@INSTLIST\n0 : {coding}, \"wave\", , {GATE}"), &[("wave", file)])
        .remove(2)
        .1;
    let (header, data) = swar[0x40..].split_at(12);
    let half = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
    assert!(data.len() >= 16, "a wave of under four words hangs its channel");
    let mut state = State::from_header(*data.first_chunk().unwrap());
    let mut step = |code| (state = state.after(code), f64::from(state.predictor)).1;
    let (samples, loop_start) = match coding {
        "PCM8" => (data.iter().map(|&it| f64::from(it as i8) * 256.0).collect(), 4 * half(6)),
        "PCM16" => (
            data.as_chunks().0.iter().map(|&it| i16::from_le_bytes(it).into()).collect(),
            2 * half(6),
        ),
        _ => (
            data[4..].iter().flat_map(|it| [it & 15, it >> 4]).map(&mut step).collect(),
            8 * (half(6) - 1),
        ),
    };
    Stored {
        samples,
        loop_start: (header[1] != 0).then_some(loop_start),
        rate: f64::from(septet::CHANNEL_HZ) / half(4) as f64,
    }
}

#[test]
fn any_loop_comes_out_seamless_and_within_two_cents() {
    let cases = [
        (22050, 0, 50, 1),
        (22050, 13, 37, 1),
        (44100, 101, 1003, 10),
        (44100, 7, 20011, 200),
        (8000, 3, 25, 1),
        (96000, 999, 4001, 20),
        (65000, 1, 131, 1),
    ];
    for (coding, (rate, start, len, cycles)) in
        CODINGS.into_iter().flat_map(|coding| cases.map(|case| (coding, case)))
    {
        let pitch = f64::from(rate * cycles) / len as f64;
        let wave = stored(
            coding,
            &sine(pitch, rate.into(), start + len, Some(start..start + len)).to_wav(),
        );
        let body = &wave.samples[wave.loop_start.unwrap()..];
        let whole_cycles = (body.len() as f64 * pitch / wave.rate).round();
        assert_near(cents(whole_cycles * wave.rate / body.len() as f64, pitch), 0.0, 2.0);
        // A sine is foretold by its last two samples, across the seam as anywhere else.
        let factor = 2.0 * (std::f64::consts::TAU * whole_cycles / body.len() as f64).cos();
        let at = |index: usize| body[index % body.len()];
        let worst = (0..body.len())
            .map(|it| (at(it + 2) - factor * at(it + 1) + at(it)).abs())
            .fold(0.0, f64::max);
        let rounding = if coding == "PCM16" {
            12.0
        } else if coding == "PCM8" {
            520.0
        } else {
            1500.0
        };
        assert!(worst < rounding, "{coding} {rate} {start} {len}: {worst}");
    }
}

#[test]
fn tiny_waves_are_padded_and_end() {
    for (coding, frames) in
        CODINGS.into_iter().flat_map(|coding| (0..=32).map(move |frames| (coding, frames)))
    {
        let file = sine(900.0, 8000.0, frames, None).to_wav();
        assert!(stored(coding, &file).samples.len() >= frames);
        let archive = song_with(
            &format!("@INSTLIST\n0 : {coding}, \"wave\", , {GATE}"),
            b"cn4 127, 96",
            &[("wave", &file)],
        )
        .0;
        assert_eq!(events(&archive, 9, "stop").len(), 1);
    }
}

#[test]
fn searching_ahead_gains_a_decibel_on_instrument_sounds() {
    let font = std::fs::read(testkit::install::sound_font().unwrap()).unwrap();
    let gains = (1..=12).map(|part| {
        let samples: Vec<i16> = bytemuck::pod_collect_to_vec(&font[part * 400_000..][..40_000]);
        let mut state = State { predictor: samples[0], index: 30 };
        let mut nearest = |sample: i16| {
            (
                state = (0..16)
                    .map(|code| state.after(code))
                    .min_by_key(|it| it.predictor.abs_diff(sample))
                    .unwrap(),
                state,
            )
                .1
        };
        let greedy: f64 = samples
            .iter()
            .map(|&it| f64::from(nearest(it).predictor.abs_diff(it)).powi(2))
            .skip(100)
            .sum();
        let wave = stored(
            "ADPCM",
            &Audio::new(vec![samples.iter().map(|&it| it.into()).collect()], 16000.0, None)
                .to_wav(),
        );
        10.0 * (greedy
            / samples
                .iter()
                .zip(wave.samples)
                .map(|(&a, b)| (f64::from(a) - b).powi(2))
                .skip(100)
                .sum::<f64>())
        .log10()
    });
    let gains: Vec<_> = gains.collect();
    println!("{gains:.2?}");
    assert!(gains.iter().sum::<f64>() / 12.0 >= 1.0, "{gains:?}");
}

#[test]
fn resizing_one_wave_leaves_the_others_alone() {
    let text = ["sine", "b", "c"]
        .iter()
        .zip(0..)
        .map(|(name, number)| format!("{number} : ADPCM, \"{name}.wav\", , {GATE}\n"))
        .collect::<String>();
    let waves = [333, 2001].map(|frames| {
        let (b, c) =
            (sine(500.0, 8000.0, frames, None).to_wav(), sine(700.0, 8000.0, 99, None).to_wav());
        let folder = Folder::new(&[
            ("a.bnk", format!("@INSTLIST\n{text}").as_bytes()),
            ("b.wav", &b),
            ("c.wav", &c),
        ]);
        folder.septet("build a.bnk", 0);
        folder.ndspy("waves a.swar")
    });
    assert_eq!([0, 1, 2].map(|wave| waves[0][wave] == waves[1][wave]), [true, false, true]);
}
