//! Software voices on the ARM7: the assembly, the sound, and the time that they take.

use crate::listening::{POWER_UP, boot, run_script};
use septet::{MixerBudget, TICK_CYCLES, VoiceCount};
use septet_tools::preview::{Options, Settings, render_with};
use septet_tools::rom::Program;
use std::f64::consts::TAU;
use testkit::measure::Sound;
use testkit::signal::synthesise;
use testkit::support::{GATE, song_with};
use xtask::bench::mixer::{COSTLY_KINDS, Chord, USUAL_KINDS, time};
use xtask::console::{ARM7, elf, probe};
use xtask::emulator::Emulator;

/// Program 0 is a sine, and program 1 has twelve harmonics under a sweeping filter.
fn archive(sequence: &str) -> Vec<u8> {
    let harmonic = |number: i32, time: f64| (TAU * 440.0 * f64::from(number) * time).sin() / 14.0;
    let mut bright = synthesise(22000.0, 1000, |time| (1..=12).map(|n| harmonic(n, time)).sum());
    bright.looped = Some(500..1000);
    let bank = format!(
        "@INSTLIST
        0 : PCM8, \"sine.wav\", an4, {GATE}
        1 : INSTRUMENT, _SWEEP
        @INSTRUMENT
        _SWEEP =
            FILTER LOW_PASS, 300Hz, 12dB
            MODULATOR CUTOFF, OFFSET 48st, LINE 100% 1s, LINE 0% 1s
            ZONE 0, 127 : PCM16, \"bright.wav\", an4"
    );
    song_with(&bank, sequence.as_bytes(), &[("bright.wav", &bright.to_wav())]).0
}

/// The worst difference in decibels between melonDS and the preview, for any of `keys` that is well
/// above the console's noise, in windows of `window` seconds.
fn worst_error(archive: &[u8], keys: &[u8], window: f64) -> f64 {
    const SECONDS: f64 = 2.0;
    const QUIETEST: f64 = -50.0;
    let recording =
        run_script(Emulator::MelonDs, archive, "embed; voices 30 35; wait 12; sequence 0", 3.2);
    let heard = recording.sound.from_onset(POWER_UP).part(0.0, SECONDS);
    let mut options = Options::from(Settings { seconds: Some(SECONDS + 0.5), reverb: None });
    options.voices = VoiceCount::MAX;
    let preview = Sound::from(render_with(archive, &"0".into(), &options).unwrap()).from_onset(0.0);

    let mut errors = Vec::new();
    for (heard, wanted) in heard.windows(window).zip(preview.windows(window)) {
        let levels = |sound: &Sound| sound.key_levels(keys.iter().copied());
        let pairs = levels(&heard).into_iter().zip(levels(&wanted));
        let audible = pairs.filter(|&(_, wanted)| wanted > QUIETEST);
        errors.extend(audible.map(|(heard, wanted)| (heard - wanted).abs()));
        errors.extend([0, 1].map(|side| (heard.side_level(side) - wanted.side_level(side)).abs()));
    }
    assert!(errors.len() >= 3 * keys.len(), "too little is heard");
    errors.into_iter().fold(0.0, f64::max)
}

#[test]
fn a_filter_sweep_in_melonds_matches_the_preview() {
    let error =
        worst_error(&archive("prg 1 / pan 40 / an4 127, 240"), &[69, 81, 88, 93, 100, 105], 0.1);
    assert!(error < 0.01, "{error} dB");
}

#[test]
fn a_chord_of_thirty_notes_in_melonds_matches_the_preview() {
    let keys: Vec<u8> = (42..72).collect();
    let notes: String = keys
        .iter()
        .map(|key| format!(" / transpose {} / cn4 36, 240", i32::from(*key) - 60))
        .collect();
    // So many notes take more than one tick's budget. On the console the game's play command is paid
    // for from the first tick's, which the preview does not model, so the chord comes after a rest.
    let sequence = format!("notewait_off / pan 80 / wait 4{notes} / wait 240");
    let error = worst_error(&archive(&sequence), &keys, 0.5);
    assert!(error < 0.01, "{error} dB");
}

#[test]
fn the_assembly_and_its_rust_twin_agree_on_every_sample() {
    /// Where `xtask/roms/src/twins.rs` leaves its counts.
    const RESULTS: u32 = 0x0238_0000;
    let mut rom = probe(&[], "").unwrap();
    rom.arm7 = Program::from_elf(&elf(ARM7, "test-roms", "twins", "").unwrap()).unwrap();
    let counts = boot(Emulator::MelonDs, &rom, 2.0).words(RESULTS, 2);
    // 32 rounds try every routine at both lengths.
    assert!(counts[0] >= 5 * 32, "only {} rounds ran", counts[0]);
    assert_eq!(counts[1], 0, "of {} rounds", counts[0]);
}

#[test]
fn sixteen_voices_of_any_kind_keep_to_the_budget_in_melonds() {
    let kinds = USUAL_KINDS.iter().chain(&COSTLY_KINDS);
    let chords: Vec<_> = kinds.map(|kind| Chord { kind, notes: 16 }).collect();
    let cycles = time(Emulator::MelonDs, &chords, MixerBudget::DEFAULT).unwrap();
    for (chord, cycles) in chords.iter().zip(cycles) {
        let percent = |cycles| 100 * cycles / TICK_CYCLES;
        // That holds even with the engine's share, which the budget leaves out.
        assert!((25..35).contains(&percent(cycles.peak)), "{}: {}", chord.kind.name, cycles.peak);
        // Channels read a tenth of a tick ahead, so a block must be ready by then.
        assert!(percent(cycles.start_peak) < 88, "{}: {}", chord.kind.name, cycles.start_peak);
    }
}
