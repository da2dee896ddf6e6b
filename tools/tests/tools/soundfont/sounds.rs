//! Releases, layers and the font's own modulators.

use super::builder::generator::*;
use super::builder::{Built, Events, Font, Zone, input, summary};
use testkit::measure::cents;
use testkit::support::*;

const ON: &[u8] = &[0x90, 69, 127];
const OFF: &[u8] = &[0x80, 69, 0];

/// Of the 50 ms from `start`.
fn level(built: &Built, start: f64) -> f64 {
    built.part(start, start + 0.05).level()
}

#[test]
fn a_release_in_the_attack_only_falls() {
    let slow = Zone::sine(440).with(ATTACK, 1200).with(RELEASE, 1200);
    let built = Font::of(&[slow]).play(&[(0, ON), (10, OFF)]);
    let levels = [0.1, 0.15, 0.2, 0.25, 0.3, 0.35].map(|start| level(&built, start));
    assert!(levels.is_sorted_by(|earlier, later| earlier > later), "{levels:?}");
    // The release is 48 dB a second.
    assert_near(levels[1] - levels[5], 9.6, 0.4);
}

#[test]
fn a_release_after_a_long_decay_goes_on_from_there() {
    let zone =
        Zone::sine(440).with(HOLD, -3600).with(DECAY, 1200).with(SUSTAIN, 1000).with(RELEASE, 2400);
    let built = Font::of(&[zone]).play(&[(0, ON), (84, OFF)]);
    assert_near(level(&built, 0.05) - level(&built, 0.9), 37.2, 1.0);
    assert_near(level(&built, 0.9) - level(&built, 1.15), 6.0, 0.5);
}

#[test]
fn a_released_note_follows_its_channel() {
    let font = Font::of(&[Zone::sine(440).with(RELEASE, 3600)]);
    let after = |message: &[u8]| font.play(&[(0, ON), (96, OFF), (106, message)]).part(1.15, 1.4);
    assert!(after(&[0xB0, 7, 0]).is_silent());
    assert!(after(&[0xB0, 10, 0]).side_level(1) < -80.0);
    assert_near(after(&[0xE0, 0, 0]).pitch(), 392.0, 1.0);
}

#[test]
fn a_filter_sweeps_with_its_envelope_and_closes_after_note_off() {
    let zone =
        Zone::sine(440).with(CUTOFF, 5700).with(ENVELOPE_TO_CUTOFF, 4800).with(RELEASE, 8000);
    let built = Font::of(&[zone]).play(&[(0, ON), (96, OFF)]);
    assert_near(level(&built, 0.5) - level(&built, 1.1), 12.4, 0.3);
}

#[test]
fn the_wheel_opens_the_filter_of_a_held_note() {
    let zone = Zone::sine(440)
        .with(CUTOFF, 5700)
        .modulated(input::WHEEL, VIBRATO_TO_PITCH, 0)
        .modulated(input::WHEEL, CUTOFF, 4800);
    let built = Font::of(&[zone]).play(&[(0, ON), (96, &[0xB0, 1, 127])]);
    assert_near(level(&built, 1.5) - level(&built, 0.5), 12.3, 0.3);
}

#[test]
fn two_layers_of_like_loudness_both_sound() {
    let written = Zone::sine(440).with(ATTENUATION, 20);
    let built = Font::of(&[Zone::sine(440).with(COARSE_TUNE, 12), written]).play(&[(0, ON)]);
    let heard = built.part(0.1, 0.9);
    assert_near(heard.key_level(81) - heard.key_level(69), 0.8, 0.1);
    assert_has(&built.messages, "a second layer sounds only in MIDI songs");
}

#[test]
fn with_no_voice_to_spare_the_layer_at_the_written_pitch_plays_and_the_other_is_told_of() {
    let fifth_by_tuning = Zone::sine(440).with(COARSE_TUNE, 7);
    let octave_by_root = Zone::sine(440).with(ROOT_KEY, 57);
    let mended_root = Zone::sine(110).with(COARSE_TUNE, 24).with(ATTENUATION, 20);
    let chord: Vec<_> = (20..34).map(|key| [0x91, key, 1]).collect();
    let mut events = vec![(0, &[0xC1, 1][..]), (0, ON)];
    events.extend(chord.iter().map(|note_on| (0, &note_on[..])));
    for louder in [fifth_by_tuning, octave_by_root, Zone::sine(660)] {
        let font = Font::of(&[louder, mended_root.clone()]).preset(0, 1, &[Zone::sine(110)]);
        let built = font.play(&events);
        assert_near(built.part(0.1, 0.9).pitch(), 440.0, 1.0);
        assert_has(
            &built.messages,
            "without their second layer, for lack of voices (first at bar 1, beat 1)",
        );
    }
}

/// One note with `velocity`, after the wheel has been put at `wheel`.
fn touch(zone: &Zone, key: u8, velocity: u8, wheel: u8) -> Built {
    let events: &Events = &[(0, &[0xB0, 1, wheel]), (0, &[0x90, key, velocity])];
    Font::of(std::slice::from_ref(zone)).play(events)
}

#[test]
fn velocity_opens_a_filter() {
    let zone = Zone::sine(440).with(CUTOFF, 4500).modulated(input::VELOCITY, CUTOFF, 9000);
    let loss = |velocity| {
        level(&touch(&Zone::sine(440), 69, velocity, 0), 0.5)
            - level(&touch(&zone, 69, velocity, 0), 0.5)
    };
    assert_near(loss(127), 0.0, 0.2);
    // The cutoff is then at 220 Hz.
    assert_near(loss(17), 12.2, 0.3);
}

#[test]
fn a_font_may_replace_the_law_of_velocity() {
    let drop = |amount| {
        let zone = Zone::sine(440).modulated(input::FALLING_CONCAVE_VELOCITY, ATTENUATION, amount);
        level(&touch(&zone, 69, 127, 0), 0.5) - level(&touch(&zone, 69, 64, 0), 0.5)
    };
    assert_near(drop(960), 11.9, 0.2);
    assert_near(drop(480), 6.0, 0.2);
    assert_near(drop(0), 0.0, 0.01);
}

#[test]
fn a_presets_modulator_adds_to_its_instruments() {
    let zone = Zone::sine(440).modulated(input::VELOCITY, FINE_TUNE, 100);
    let global = Zone::default().modulated(input::VELOCITY, FINE_TUNE, 100);
    let font = Font::default().preset_with_global(0, 0, global, &[zone]);
    let pitch =
        |velocity| cents(font.play(&[(0, &[0x90, 69, velocity])]).part(0.1, 0.9).pitch(), 440.0);
    assert_near(pitch(127), 200.0, 3.0);
    assert_near(pitch(32), 50.4, 3.0);
}

#[test]
fn the_key_moves_the_level_and_velocity_the_attack() {
    let by_key = Zone::sine(440).modulated(input::KEY, ATTENUATION, 508);
    let drop = level(&touch(&by_key, 57, 127, 0), 0.5) - level(&touch(&by_key, 81, 127, 0), 0.5);
    assert_near(drop, 9.6, 0.5);

    let by_velocity = Zone::sine(440).with(ATTACK, 0).modulated(input::VELOCITY, ATTACK, -6000);
    let rise = |velocity| {
        let built = touch(&by_velocity, 69, velocity, 0);
        level(&built, 1.5) - level(&built, 0.1)
    };
    assert_near(rise(127), 0.0, 0.1);
    assert_near(rise(25), 12.5, 0.7);
}

#[test]
fn the_wheel_gives_the_fonts_own_vibrato() {
    const ONE_HERTZ: i16 = -3637;
    let zone = Zone::sine(440).with(VIBRATO_FREQUENCY, ONE_HERTZ).modulated(
        input::WHEEL,
        VIBRATO_TO_PITCH,
        200,
    );
    let top = |wheel| cents(touch(&zone, 69, 127, wheel).part(0.2, 0.3).pitch(), 440.0);
    assert_near(top(0), 0.0, 1.0);
    assert_near(top(64), 99.0, 3.0);
    assert_near(top(127), 196.0, 3.0);
}

#[test]
fn the_wheel_moves_the_level_and_the_pitch_of_a_held_note() {
    let zone = Zone::sine(440)
        .modulated(input::WHEEL, VIBRATO_TO_PITCH, 0)
        .modulated(input::WHEEL, ATTENUATION, 120)
        .modulated(input::WHEEL, COARSE_TUNE, 12);
    let built = Font::of(&[zone]).play(&[(0, ON), (96, &[0xB0, 1, 127])]);
    assert_near(level(&built, 0.5) - level(&built, 1.5), 12.0, 0.2);
    assert_near(built.part(0.1, 0.9).pitch(), 440.0, 1.0);
    assert_near(built.part(1.1, 1.9).pitch(), 880.0, 2.0);
}

#[test]
fn the_summary_lists_what_is_lost_and_nothing_else() {
    let summary = |zone: Zone| summary(&Font::of(&[zone]).to_bytes(), &midi(&[&[(0, ON)]]));
    let exact = [
        Zone::sine(440).modulated(input::VELOCITY, ATTENUATION, 100),
        Zone::sine(440).modulated(input::BREATH, CUTOFF, 0),
        Zone::sine(440).with(CUTOFF, 12_000),
    ];
    for zone in exact {
        assert_has(&summary(zone), "nothing was approximated");
    }
    let changed = [
        (Zone::sine(440).modulated(input::BREATH, CUTOFF, -900), "modulators follow only"),
        (Zone::sine(440).modulated(input::WHEEL, ATTACK, 900), "the wheel moves only"),
        (Zone::sine(440).with(CUTOFF, 5700), "still filters are baked"),
        (Zone::sine(440).with(RESONANCE, 900), "resonance is at most 48 dB"),
        (Zone::sine(440).with(LOOP_END, -200), "whose loop is empty"),
    ];
    for (zone, change) in changed {
        assert_has(&summary(zone), change);
    }
}
