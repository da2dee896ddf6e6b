//! The C package, in a game that owns its interrupts and FIFO as an SDK would.

use testkit::support::*;
use xtask::emulator::BOTH;
use xtask::measure::cents;

const DRIVER: &str = include_str!("../c_game/arm7.c");
const GAME: &str = include_str!("../c_game/arm9.c");

#[test]
fn a_c_game_calls_every_function_and_is_heard_in_both_emulators() {
    let sdk = xtask::sdk::build().unwrap();
    let swav = std::fs::read(xtask::path("examples/sounds/waves/bell.swav")).unwrap();
    let files = bank(&format!("@INSTLIST\n0 : PCM16, \"sine.wav\", an4, {GATE}"), &[]);
    let sources = [
        ("arm7.c", DRIVER.as_bytes()),
        ("arm9.c", GAME.as_bytes()),
        ("start.s", include_bytes!("../c_game/start.s")),
    ];
    let folder = Folder::new(
        &[
            &sources[..],
            &[
                ("sdat", &testkit::samples::sounds()),
                ("sbnk", &files[0].1),
                ("swar", &files[2].1),
                ("swav", &swav),
            ],
        ]
        .concat(),
    );
    std::os::unix::fs::symlink(&sdk, folder.path("sdk")).unwrap();

    let header = folder.text("sdk/include/septet.h");
    let declared = header
        .lines()
        .filter(|line| !line.starts_with([' ', '/']))
        .filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    let mut declared: Vec<_> = declared.filter(|name| name.starts_with("septet_")).collect();
    assert!(
        declared.len() > 45
            && declared.iter().all(|name| [DRIVER, GAME].concat().contains(&format!("{name}("))),
        "{declared:?}"
    );
    let symbols = folder.run(
        "arm-none-eabi-nm",
        "--extern-only --format=just-symbols sdk/lib/libseptet7.a sdk/lib/libseptet9.a",
    );
    let mut symbols: Vec<_> =
        symbols.lines().filter(|line| !line.is_empty() && !line.ends_with(':')).collect();
    [&mut symbols, &mut declared].into_iter().for_each(|names| names.sort());
    assert_eq!(
        symbols, declared,
        "the libraries export the interface, and need and export nothing else"
    );
    folder.run(
        "arm-none-eabi-g++",
        "-Wall -Wextra -Werror -fsyntax-only -x c++ -Isdk/include sdk/include/septet_adapter.h",
    );

    for (cpu, options) in
        [(7, "-mcpu=arm7tdmi -Wl,-Ttext=0x37F8000"), (9, "-mcpu=arm946e-s -Wl,-Ttext=0x2000000")]
    {
        let link = format!(
            "-nostartfiles -Wl,-N,--no-warn-rwx-segments -Wa,--defsym,CPU={cpu} start.s arm{cpu}.c -Lsdk/lib -lseptet{cpu} -o {cpu}.elf"
        );
        folder.run(
            "arm-none-eabi-gcc",
            &format!("-O2 -mthumb -Wall -Wextra -Werror -Isdk/include {options} {link}"),
        );
    }
    folder.septet("rom --arm9 9.elf --arm7 7.elf -o game.nds", 0);
    for emulator in BOTH {
        let recording = emulator.run(&folder.read("game.nds"), 5.0, &[]).unwrap();
        assert_eq!(
            recording.words(0x0230_0000, 2),
            [0xD0E, 0],
            "finished, and the line of the first failure"
        );
        let heard = recording.sound.from_onset(0.15);
        assert_near(cents(heard.part(0.1, 0.9).pitch(), 440.0), 0.0, 3.0);
        assert_near(cents(heard.part(1.2, 1.9).pitch(), 500.0), 0.0, 3.0);
    }
}
