//! The Maxmod layer, in a game of Maxmod's style on the stand-in for BlocksDS.

use crate::blocksds::Project;
use crate::c_package::folder_with_package;
use crate::listening::POWER_UP;
use std::ops::Range;
use testkit::modules::{Kind, Song};
use testkit::support::{assert_has, assert_near, sine};
use xtask::emulator::Emulator;
use xtask::measure::{Sound, cents, hertz};

/// Where `game.c` leaves `FINISHED`, and then the line of its first failure.
const RESULT_ADDRESS: u32 = 0x0230_0100;
const FINISHED: u32 = 0xD0E;
const SCENE_SECONDS: f64 = 30.0 / 59.8261;
/// The key that a made-up module's `C-5` plays.
const C5: u8 = 72;
/// More notes than there are channels.
const CHORD: Range<u8> = C5..C5 + 22;

fn chord() -> String {
    const NAMES: [&str; 12] =
        ["C-", "C#", "D-", "D#", "E-", "F-", "F#", "G-", "G#", "A-", "A#", "B-"];
    let cells = CHORD.map(|key| format!("{}{} i1", NAMES[usize::from(key % 12)], key / 12 - 1));
    cells.collect::<Vec<_>>().join(" | ")
}

fn game(definitions: &str) -> Vec<u8> {
    let project = Project::new();
    let folder = project.folder();
    let rests = " / .".repeat(31);
    let module = |patterns: &str| Song::new(Kind::Xm, patterns).to_bytes();
    folder.write("tune.xm", &module(&format!("C-5 i1 EF3{rests} ; G-5 i1{rests}")));
    folder.write("fanfare.xm", &module("C-6 i1 EF5 / . / . / ."));
    folder.write("chord.xm", &module(&(chord() + &rests)));
    folder.write("beep.wav", &folder.read("sine.wav"));
    folder.write("long-rumble.wav", &sine(50.0, 22_000.0, 44_000, None).to_wav());
    let files = "tune.xm long-rumble.wav fanfare.xm beep.wav chord.xm";
    folder.septet(&format!("mmutil {files} -d -osoundbank.bin -hsoundbank.h"), 0);
    folder.write("game.c", include_bytes!("../maxmod_game/game.c"));
    folder.write("system.c", include_bytes!("../maxmod_game/system.c"));

    let layer = std::fs::read_dir(folder.path("sdk/maxmod")).unwrap();
    let layer = layer.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let layer = layer.filter(|name| name.ends_with(".c")).map(|name| format!("sdk/maxmod/{name}"));
    let sources = layer.collect::<Vec<_>>().join(" ");
    let arguments = format!(
        "-O2 -mthumb -mcpu=arm946e-s -Wall -Wextra -Werror -DARM9 {definitions} -Isdk/include \
        -Iblocksds/libs/libnds/include -specs=blocksds/sys/crts/ds_arm9.specs game.c system.c \
        {sources} sdk/adapters/septet_blocksds.c -Lsdk/lib -Lblocksds/libs/libnds/lib -lseptet9 \
        -Wl,--start-group -lnds9 -lc -Wl,--end-group -o game.elf"
    );
    let mut compiler = xtask::command("arm-none-eabi-gcc", &arguments);
    xtask::output(compiler.current_dir(folder.path("")).env("BLOCKSDS", "blocksds")).unwrap();
    project.make("").unwrap();
    folder.septet("rom --arm9 game.elf --arm7 build/arm7.elf -o game.nds", 0);
    folder.read("game.nds")
}

/// A recording of `game.c`, to be gone through a scene at a time.
struct Scenes {
    sound: Sound,
    seconds_gone: f64,
}

impl Scenes {
    fn of(definitions: &str, emulator: Emulator) -> Self {
        let recording = emulator.run(&game(definitions), 11.5, &[]).unwrap();
        let result = recording.words(RESULT_ADDRESS, 2);
        assert_eq!(result, [FINISHED, 0], "finished, and the line of the first failure");
        Self { sound: recording.sound.from_onset(POWER_UP), seconds_gone: 0.0 }
    }

    /// The steady middle of the next scene.
    fn next(&mut self) -> Sound {
        let start = self.seconds_gone;
        self.seconds_gone += SCENE_SECONDS;
        self.sound.part(start + 0.16, start + 0.44)
    }
}

fn side(sound: &Sound, side: usize) -> Sound {
    let mut one = sound.part(0.0, sound.seconds());
    for frame in &mut one.frames {
        *frame = [frame[side]; 2];
    }
    one
}

#[track_caller]
fn assert_pitch(sound: &Sound, hertz: f64) {
    assert_near(cents(sound.pitch(), hertz), 0.0, 6.0);
}

fn check_modules(scenes: &mut Scenes) {
    let pitch = |semitones: u8| hertz((C5 + semitones).into());
    let plain = scenes.next();
    assert_pitch(&plain, pitch(0));
    let higher_and_softer = scenes.next();
    assert_pitch(&higher_and_softer, pitch(12));
    assert_near(higher_and_softer.level(), plain.level() - 6.0, 0.5);
    assert!(scenes.next().is_silent(), "paused");
    let resumed = scenes.next();
    assert_pitch(&resumed, pitch(0));
    assert_near(resumed.level(), plain.level(), 0.2);
    // The second order, and then the jingle.
    assert_pitch(&scenes.next(), pitch(7));
    assert_pitch(&scenes.next(), pitch(12));
}

fn check_effects(scenes: &mut Scenes) {
    let plain = scenes.next();
    assert_pitch(&plain, 440.0);
    let changed = scenes.next();
    assert_pitch(&changed, 660.0);
    // Two volumes each halve it, and all of it is on one side.
    assert_near(changed.side_level(0), plain.side_level(0) - 6.0, 0.4);
    assert!(side(&changed, 1).is_silent());
    let external = scenes.next();
    assert_pitch(&external, 500.0);
    assert!(side(&external, 0).is_silent());
    assert!(scenes.next().is_silent(), "cancelled, and every channel locked");
}

fn check_streams(scenes: &mut Scenes) {
    for (right_hertz, level) in [(500.0, -18.1), (250.0, -12.0)].repeat(2) {
        let stream = scenes.next();
        assert_pitch(&side(&stream, 0), 500.0);
        assert_pitch(&side(&stream, 1), right_hertz);
        for window in stream.windows(0.02) {
            assert_near(window.side_level(0), level, 0.8);
        }
    }
    assert_near(scenes.next().side_level(0), -24.1, 0.8);
    assert!(scenes.next().is_silent(), "a manual stream that is not updated");
}

fn check_reverb(scenes: &mut Scenes) {
    let direct = scenes.next();
    assert!(side(&direct, 0).is_silent());
    let echo = scenes.next();
    assert_pitch(&echo, 440.0);
    assert_near(echo.side_level(0), direct.side_level(1) - 6.0, 0.4);
    assert!(side(&echo, 1).is_silent());
    assert!(scenes.next().is_silent());
}

#[test]
fn a_maxmod_game_with_its_bank_linked_in_is_heard() {
    let mut scenes = Scenes::of("", Emulator::MelonDs);
    check_modules(&mut scenes);
    check_effects(&mut scenes);
    check_streams(&mut scenes);
    check_reverb(&mut scenes);

    let chord = scenes.sound.part(scenes.seconds_gone + 0.1, scenes.seconds_gone + 0.9);
    let levels = chord.key_levels(CHORD);
    let loudest = levels.iter().copied().fold(f64::MIN, f64::max);
    assert!(levels.iter().all(|level| loudest - level < 3.0), "in mode C: {levels:?}");
}

/// DeSmuME has no reverb.
#[test]
fn a_maxmod_game_with_its_bank_in_a_file_is_heard() {
    let mut scenes = Scenes::of("-DFROM_FILE", Emulator::DeSmuMe);
    check_modules(&mut scenes);
    check_effects(&mut scenes);
    check_streams(&mut scenes);
}

#[test]
fn a_maxmod_call_that_cannot_be_honoured_stops_the_build_and_says_why() {
    let compile = |call: &str| {
        let source = format!("#include <maxmod9.h>\nvoid play(void) {{ {call}; }}");
        let folder = folder_with_package(&[("game.cpp", source.as_bytes())]);
        let mut compiler =
            xtask::command("arm-none-eabi-g++", "-c -Wall -Werror -Isdk/include game.cpp");
        xtask::output(compiler.current_dir(folder.path(""))).map_err(|error| error.to_string())
    };
    compile("mmStart(0, MM_PLAY_LOOP)").unwrap();
    assert_has(
        &compile("mmPlayMAS(0, MM_PLAY_LOOP, MM_MAIN)").unwrap_err(),
        "cannot play MAS files",
    );
    assert_has(&compile("mmSetCustomSoundBankHandler(0)").unwrap_err(), "call mmSoundBankInFiles");
}
