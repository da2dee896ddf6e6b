//! Filters and modifiers that are baked into the wave.

use super::fixture::{BRIGHT_ZONE, bright_note, song_on};
use std::f64::consts::TAU;
use testkit::measure::Sound;
use testkit::support::assert_near;

#[test]
fn a_baked_filter_has_its_formulas_response() {
    let plain = bright_note("TUNE 0", 1.0);
    let filtered = bright_note("FILTER COMB, 80%, 50%, 25 / FILTER_KEYS 1", 1.0);
    for (key, harmonic) in [(69, 1.0), (81, 2.0), (88, 3.0), (93, 4.0)] {
        // y[n] = 0.2 x[n] + 0.7984 y[n-1] - 0.1 y[n-25], at 44.1 kHz.
        let turn = TAU * harmonic * 440.0 / 44100.0;
        let real = 1.0 - 0.7984 * turn.cos() + 0.1 * (25.0 * turn).cos();
        let imaginary = 0.7984 * turn.sin() - 0.1 * (25.0 * turn).sin();
        let decibels = 20.0 * (0.2 / real.hypot(imaginary)).log10();
        assert_near(filtered.key_level(key) - plain.key_level(key), decibels, 0.01);
    }
}

#[test]
fn a_curve_scales_a_baked_filter() {
    let note = |lines| bright_note(&format!("FILTER_KEYS 1 / {lines}"), 0.5);
    let half_closed = note("FILTER COMB, 45%, 0%, 1");
    assert!(note("FILTER COMB, 90%, 0%, 1 / CURVE KEY, FILTER_AMOUNT, 0 : 50%") == half_closed);
    assert!(note("FILTER COMB, 90%, 0%, 1") != half_closed);
}

#[test]
fn curves_move_a_baked_low_pass() {
    let note = |lines: &str| bright_note(&format!("FILTER_BAKED / {lines}"), 0.5);
    let moved = "FILTER LOW_PASS, 250Hz, 2dB / MODULATOR CUTOFF, OFFSET 24st \
                 / CURVE KEY, CUTOFF, 0 : 12st / CURVE KEY, PEAK, 0 : 4dB \
                 / CURVE KEY, CUTOFF_DEPTH, 0 : 50%";
    assert!(note(moved) == note("FILTER LOW_PASS, 1kHz, 6dB"));
}

#[test]
fn a_moving_filter_is_unrolled_within_its_budget() {
    let sweep = |kibibytes| {
        format!(
            "FILTER_BUDGET {kibibytes}KiB / FILTER COMB, 0%, 0%, 1 \
             / MODULATOR FILTER_AMOUNT, OFFSET 90%, LINE 100% 1s"
        )
    };
    let treble = |sound: &Sound, start: f64| sound.part(start, start + 0.1).key_level(105);
    let roomy = bright_note(&sweep(64), 2.0);
    assert!(treble(&roomy, 0.0) > treble(&roomy, 0.6) + 1.5);
    assert!(treble(&roomy, 0.6) > treble(&roomy, 1.2) + 6.0);

    let hurried = bright_note(&sweep(8), 2.0);
    assert_near(treble(&hurried, 0.5), treble(&roomy, 1.8), 0.1);
    let archive = song_on(&format!("{} / {BRIGHT_ZONE}", sweep(8)), "an4 127, 9");
    assert!(archive.len() < 10_500, "{}", archive.len());
}

#[test]
fn modifiers_are_baked() {
    let plain = bright_note("TUNE 0", 0.5);
    let change = |modifier: &str, key| {
        bright_note(&format!("MODIFIER {modifier}"), 0.5).key_level(key) - plain.key_level(key)
    };
    assert_near(change("GAIN, 50, 100", 69), -6.02, 0.01);
    assert_near(change("SQUARE, 1, 4", 69), 2.5, 0.1);
    assert_near(change("SLEW, 2", 105), -45.7, 1.0);
    assert_near(change("TREBLE", 112), -0.26, 0.05);
}
