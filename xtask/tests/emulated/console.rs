//! The real driver, heard in emulators.

use septet_tools::rom::{Program, Rom};
use testkit::support::*;
use xtask::console::{self, ARM7, probe};
use xtask::emulator::{BOTH, Emulator, FRAMES_A_SECOND, Recording};
use xtask::measure::{Sound, cents};

pub fn boot(emulator: Emulator, rom: &Rom, seconds: f64) -> Recording {
    emulator.run(&rom.pack().unwrap(), seconds, &[]).unwrap()
}

/// The preview of sequence 0 and a recording, in windows of a tenth of a second.
#[track_caller]
pub fn assert_matches_preview(heard: &Sound, archive: &[u8], seconds: f64, decibels: f64) {
    let expected = listen(archive, seconds + 0.5).from_onset(0.0).part(0.0, seconds);
    assert!(heard.seconds() >= seconds);
    for (index, (heard, expected)) in heard
        .windows(0.1)
        .zip(expected.windows(0.1))
        .enumerate()
        .filter(|(_, pair)| pair.1.level() > -45.0)
    {
        assert!(
            (0..2).all(|side| (heard.side_level(side).max(-50.0)
                - expected.side_level(side).max(-50.0))
            .abs()
                < decibels),
            "level in window {index}"
        );
        let (heard, wanted) = (heard.key_levels(45..108), expected.key_levels(45..108));
        let loudest = wanted.iter().copied().fold(f64::MIN, f64::max);
        let errors: Vec<_> = heard
            .iter()
            .zip(&wanted)
            .filter(|it| *it.1 > loudest - 15.0)
            .map(|(a, b)| (a - b).abs())
            .collect();
        assert!(
            errors.iter().sum::<f64>() < 2.0 * decibels * errors.len() as f64,
            "spectrum in window {index}: {errors:?}"
        );
    }
}

#[test]
fn notes_have_their_pitch_pan_and_envelope_in_both_emulators() {
    let bank = format!(
        "@INSTLIST\n0 : PCM16, \"sine.wav\", an4, {GATE}\n1 : PCM8, \"sine.wav\", an4, {GATE}, 0\n2 : ADPCM, \"sine.wav\", an4, {GATE}, 96\n\
        3 : PSG, DUTY_4_8, , {GATE}, 127\n4 : PCM16, \"high.wav\", , 32, 127, 127, 100\n5 : DRUM_SET, _D\n6 : PCM16, \"sine.wav\", an4, 127, 127, 127, DISABLE\n\
        @DRUM_SET\n_D =\n60 : NOISE, , {GATE}"
    );
    let high = sine(2000.0, 32000.0, 64, Some(0..64)).to_wav();
    let archive = archive(
        "@WAVEARC\nW : AUTO\n@BANK\nB : TEXT, \"b.bnk\", W",
        &[("b.bnk", bank.as_bytes()), ("high.wav", &high)],
    );
    let second = |note: &str| format!("note {note}; wait 40; off; wait 20;");
    let script = format!(
        "embed; wait 9; {} note 4 60; wait 40; off; wait 80; {} master 64; wait 60",
        ["0 69", "1 81", "2 57", "3 69"].map(second).concat(),
        ["5 59", "5 60", "6 69"].map(second).concat()
    );
    for emulator in BOTH {
        let recording = boot(emulator, &probe(&archive, &script).unwrap(), 11.0);
        let heard = recording.sound.from_onset(0.15);
        let slot = |index: u32, start: f64, end: f64| {
            heard.part(
                f64::from(60 * index) / FRAMES_A_SECOND + start,
                f64::from(60 * index) / FRAMES_A_SECOND + end,
            )
        };
        for (index, pitch) in (0..).zip([440.0, 880.0, 220.0, 440.0]) {
            assert_near(cents(slot(index, 0.05, 0.6).pitch(), pitch), 0.0, 3.0);
            assert!(slot(index, 0.75, 0.95).is_silent(), "{emulator:?}");
        }
        let balance =
            |index| slot(index, 0.05, 0.6).side_level(1) - slot(index, 0.05, 0.6).side_level(0);
        assert!(
            balance(0).abs() < 0.2
                && balance(1) < -60.0
                && (balance(2) - 9.54).abs() < 0.35
                && balance(3) > 60.0,
            "{emulator:?}"
        );

        // Attack 32 leaves 223/256 of the distance each tick, so from -20 dB to -2 dB takes 16.7 ticks.
        let full = slot(4, 0.5, 0.6).level();
        let reaches = |decibels: f64| {
            slot(4, 0.0, 0.5).windows(0.001).position(|it| it.level() > full + decibels).unwrap()
                as f64
                * 0.001
        };
        assert_near(reaches(-2.0) - reaches(-20.0), 16.7 * TICK, 1.5 * TICK);
        // The manual gives release 100 as 0.0444 dB a millisecond.
        assert_near(
            (slot(4, 0.8, 0.85).level() - slot(4, 1.3, 1.35).level()) / 500.0,
            0.0444,
            0.0015,
        );

        assert!(
            slot(6, 0.4, 0.9).is_silent() && slot(7, 0.1, 0.6).level() > -10.0,
            "a drum set has only its own keys"
        );
        assert_near(slot(8, 0.8, 0.95).level(), slot(0, 0.05, 0.6).level(), 0.2);
        assert_near(slot(9, 0.1, 0.6).level() - slot(8, 0.1, 0.6).level(), -6.0, 0.2);
        assert_has(&recording.log(), "done");
    }
}

#[test]
fn a_song_in_melonds_matches_its_preview() {
    let archive = console::archive(&xtask::path("examples/hello/hello.sarc")).unwrap();
    let recording = boot(
        Emulator::MelonDs,
        &probe(&archive, "open; load 0; wait 9; sequence 0").unwrap(),
        21.0,
    );
    assert_matches_preview(&recording.sound.from_onset(0.15), &archive, 20.0, 0.5);
}

#[test]
fn an_adpcm_loop_and_a_stream_are_exact_in_melonds() {
    let wave = testkit::samples::wandering(3000, Some(1000..3000));
    let bank = format!("@INSTLIST\n0 : ADPCM, \"in\", , {GATE}");
    let definition = "@WAVEARC\nW : AUTO\n@BANK\nB : TEXT, \"b.bnk\", W\n@STRM_PLAYER\nP : STEREO, 4, 5\n@STRM\nS : ADPCM, \"in\", 127, 64, P";
    let archive = archive(definition, &[("in", &wave), ("b.bnk", bank.as_bytes())]);
    let hear = |play: &str| {
        boot(Emulator::MelonDs, &probe(&archive, &format!("embed; wait 9; {play}")).unwrap(), 1.5)
            .sound
            .from_onset(0.15)
            .frames
    };
    let (note, stream) = (hear("note 0 60"), hear("stream 0"));
    assert!(
        note[1000..3000] == note[3000..5000]
            && note[1000..3000] == note[21_000..23_000]
            && note[1000..2000] != note[2000..3000]
    );
    let expected = Sound::from(render(&archive, "S", Some(1.0))).frames;
    assert!(
        stream[..25_000]
            .iter()
            .zip(expected)
            .all(|(a, b)| (0..2).all(|side| (a[side] - b[side]).abs() <= 1.0 / 32768.0))
    );
}

#[test]
fn reverb_echoes_in_melonds() {
    let heard = boot(
        Emulator::MelonDs,
        &probe(&testkit::samples::sounds(), "embed; reverb 64 96; wait 9; sequence 2").unwrap(),
        2.0,
    )
    .sound
    .from_onset(0.15);
    [1.0, 2.0].into_iter().for_each(|echo| {
        assert_near(
            heard.part(0.5 * echo + 0.02, 0.5 * echo + 0.23).level()
                - heard.part(0.02, 0.23).level(),
            -6.0 * echo,
            0.3,
        )
    });
    assert!(heard.part(0.3, 0.49).is_silent());
}

#[test]
fn the_life_cycle_and_a_stalled_stream_in_both_emulators() {
    let script = "embed; wait 9; sequence 0; wait 60; suspend; wait 54; wake; wait 50; start; rival; dtcm; shutdown; stall 54; start; stream 0; wait 60; stall 12";
    for emulator in BOTH {
        let recording = boot(emulator, &probe(&testkit::samples::sounds(), script).unwrap(), 6.5);
        let heard = recording.sound.from_onset(0.15);
        let levels: String = heard
            .part(0.0, 6.0)
            .windows(0.02)
            .map(|it| if it.key_level(69).max(it.key_level(70)) > -16.0 { '#' } else { ' ' })
            .collect();
        let runs: Vec<_> = levels.split_whitespace().map(str::len).filter(|&len| len > 5).collect();
        assert!(runs.len() == 4 && runs.iter().all(|&len| len > 20), "{emulator:?}: {levels}");
        assert!(heard.part(1.3, 1.9).is_silent() && heard.part(3.2, 3.8).is_silent());
        ["start: AlreadyStarted", "rival: AlreadyStarted", "dtcm: NotInMainRam", "done"]
            .into_iter()
            .for_each(|line| assert_has(&recording.log(), line));
    }
}

/// Puts `loader.s` in front of a program.
fn behind_a_careless_loader(program: &mut Program, is_arm7: bool, delay: u32) {
    let folder = Folder::new(&[("loader.s", include_bytes!("../loader.s"))]);
    xtask::install::arm_gcc().unwrap();
    folder.run(
        "arm-none-eabi-as",
        &format!(
            "--defsym ARM7={} --defsym ENTRY={} --defsym DELAY={delay} loader.s",
            u8::from(is_arm7),
            program.entry
        ),
    );
    folder.run("arm-none-eabi-objcopy", "-O binary a.out loader.bin");
    program.entry = program.address + program.image.len() as u32;
    program.image.extend(folder.read("loader.bin"));
}

#[test]
fn either_cpu_may_start_late_after_a_loader_that_leaves_everything_running() {
    let archive = testkit::samples::sounds();
    for (emulator, [arm7_delay, arm9_delay]) in
        BOTH.into_iter().flat_map(|emulator| [[60, 30], [30, 60]].map(|it| (emulator, it)))
    {
        let mut rom = probe(&archive, "embed; wait 30; sequence 2; wait 60").unwrap();
        behind_a_careless_loader(&mut rom.arm7, true, arm7_delay);
        behind_a_careless_loader(&mut rom.arm9, false, arm9_delay);
        let recording = boot(emulator, &rom, 3.0);
        assert!(
            recording.sound.part(0.1, 0.4).level() > -30.0,
            "the loader's noise is not heard in {emulator:?}"
        );
        let heard = recording.sound.from_onset(1.3);
        assert_near(heard.part(0.02, 0.22).level(), -12.2, 0.3);
        assert_near(cents(heard.part(0.02, 0.22).pitch(), 440.0), 0.0, 3.0);
        assert!(recording.sound.part(1.3, 1.5).is_silent() && heard.part(0.3, 1.0).is_silent());
    }
}

#[test]
fn the_drivers_logs_decode() {
    let mut archive = testkit::samples::sounds();
    let elf = console::elf(ARM7, "test-roms", "faulty", "defmt").unwrap();
    let run = |archive: &[u8], script: &str| {
        let rom = Rom { arm7: Program::from_elf(&elf).unwrap(), ..probe(archive, script).unwrap() };
        boot(Emulator::DeSmuMe, &rom, 1.5).driver_log(&elf).unwrap().join("\n")
    };
    let log = run(&archive, &format!("embed; sequence 0; wait 2; {}", "note 0 60;".repeat(16)));
    ["WARN stolen voice: channel", "WARN late tick", "ERROR panic at xtask/roms/src/faulty.rs"]
        .into_iter()
        .for_each(|line| assert_has(&log, line));
    let swar = archive.windows(4).position(|it| it == b"SWAR").unwrap();
    archive[swar + 0x3C] = 0;
    assert_has(&run(&archive, "embed; sequence 0"), "sound 0: MissingWave");
}

#[test]
fn the_driver_has_no_formatting_floats_long_division_panics_or_logs() {
    let folder = Folder::new(&[("arm7.elf", &console::driver_elf().unwrap())]);
    xtask::install::arm_gcc().unwrap();
    let symbols = folder.run("arm-none-eabi-nm", "--demangle arm7.elf");
    assert_has(&symbols, "Driver>::tick");
    for unwanted in ["fmt", "panic", "__aeabi_f", "__aeabi_d", "ldivmod", "u64_div"] {
        assert!(!symbols.contains(unwanted), "{unwanted} is in:\n{symbols}");
    }
}

#[test]
fn ten_minutes_of_random_commands_lose_and_leak_nothing() {
    let archive = console::archive(&xtask::path("examples/effects/effects.sarc")).unwrap();
    let recording = boot(Emulator::DeSmuMe, &probe(&archive, "embed; soak 35900").unwrap(), 607.0);
    assert_has(&recording.log(), "unfinished 0, lost commands 0, lost events 0, voices 0\ndone");
    assert!(
        recording.log().split_whitespace().nth(1).unwrap().parse::<u32>().unwrap() > 20_000,
        "{}",
        recording.log()
    );
    assert!(
        recording.sound.part(500.0, 600.0).level() > -30.0
            && recording.sound.part(606.0, 607.0).is_silent()
    );
}
