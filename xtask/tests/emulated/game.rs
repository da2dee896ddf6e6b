//! Packing a ROM, and starting a new game.

use testkit::support::*;
use xtask::console;
use xtask::emulator::Emulator;

/// The BIOS's CRC-16, worked out bit by bit and apart from the tools' own.
fn crc16(bytes: &[u8]) -> usize {
    let mut crc = 0xFFFF;
    for &byte in bytes {
        crc ^= usize::from(byte);
        for _ in 0..8 {
            crc = if crc & 1 == 0 { crc >> 1 } else { (crc >> 1) ^ 0xA001 };
        }
    }
    crc
}

#[test]
fn a_rom_has_what_loaders_look_for() {
    let folder = Folder::new(&[
        ("7.elf", &console::driver_elf().unwrap()),
        ("9.elf", &console::elf(console::ARM9, "septet-examples", "hello", "").unwrap()),
        ("fs/deep/b.txt", b"two"),
        ("a.txt", b"one"),
    ]);
    let files = "--file a.txt --file fs --file x/y=a.txt";
    folder.septet(&format!("rom --arm9 9.elf --arm7 7.elf --title Game {files} -o a.nds"), 0);
    let expected = serde_json::json!({
        "title": "GAME",
        "banner": 0x840,
        "files": { "a.txt": "one", "deep/b.txt": "two", "x/y": "one" },
    });
    assert_eq!(folder.ndspy("cartridge a.nds a.txt deep/b.txt x/y"), expected);

    let rom = folder.read("a.nds");
    let word = |offset: usize| u32::from_le_bytes(*rom[offset..].first_chunk().unwrap()) as usize;
    let half = |offset: usize| word(offset) & 0xFFFF;
    let banner = word(0x68);
    assert_eq!(half(0x15E), crc16(&rom[..0x15E]), "the header's CRC");
    assert_eq!(half(0x6C), crc16(&rom[0x200..0x8000]), "the secure area's CRC");
    assert_eq!(half(banner + 2), crc16(&rom[banner + 0x20..banner + 0x840]), "the banner's CRC");
    assert_eq!([0x20, 0x24, 0x28].map(word), [0x200, 0x200_0000, 0x200_0000], "the ARM9's place");
    assert_eq!(word(0x38), 0x37F_8000, "the ARM7's address");
    assert!(word(0x30) >= 0x8000 && word(0x30) % 512 == 0, "the ARM7's offset");
    assert_eq!(&rom[0x0C..0x14], b"####\0\0\0\0", "the game code of DS homebrew");
    assert_ne!(word(0x200), 0xE3A0_C301, "loaders take this first word for a retail game's");
    assert!(rom[0xC0..0x15C].iter().all(|&byte| byte == 0), "there is no logo");
    assert_has(&folder.septet("rom --arm9 7.elf --arm7 9.elf -o b.nds", 1), "not swapped");
}

/// It builds everything twice more, so it takes some minutes.
#[test]
fn an_installed_command_starts_a_game_that_plays() {
    let folder = Folder::new(&[]);
    let tracked = xtask::output(&mut xtask::command(
        "git",
        "ls-files Cargo.toml Cargo.lock driver tools xtask examples linker",
    ))
    .unwrap();
    tracked
        .lines()
        .filter_map(|name| Some((name, std::fs::read(xtask::path(name)).ok()?)))
        .for_each(|(name, bytes)| folder.write(&format!("origin/{name}"), &bytes));
    ["init -q", "add .", "-c user.name=Test -c user.email=test@example.org commit -qm Copy"]
        .into_iter()
        .for_each(|it| _ = folder.run("git", &format!("-C origin {it}")));
    let url = format!("file://{}", folder.path("origin").display());
    folder.run(
        "cargo",
        &format!(
            "install --quiet --locked --debug --root . --target-dir build --git {url} septet-tools"
        ),
    );
    folder.run(folder.path("bin/septet"), "new tune");
    assert_has(&folder.text("tune/Cargo.toml"), &url);
    let path = format!("{}:{}", folder.path("bin").display(), std::env::var("PATH").unwrap());
    let build = || {
        xtask::output(
            xtask::command("sh", "tune/build.sh").current_dir(folder.path("")).env("PATH", &path),
        )
    };
    let first_pitch = || {
        build().unwrap();
        Emulator::MelonDs
            .run(&folder.read("tune/tune.nds"), 1.0, &[])
            .unwrap()
            .sound
            .from_onset(0.0)
            .part(0.05, 0.45)
            .key_levels([76, 78].into_iter())
    };
    let edit =
        |file: &str, from, to| folder.write(file, folder.text(file).replace(from, to).as_bytes());
    let before = first_pitch();
    assert!(before[0] > before[1] + 20.0, "{before:?}");
    edit("tune/game/sound/theme.smft", "en5", "fs5");
    // The bass has an overtone on the E, so that only fades.
    let after = first_pitch();
    assert!(after[1] > before[1] + 20.0 && after[1] > after[0] + 3.0, "{after:?}");
    edit("tune/game/src/main.rs", "sounds::THEME", "sounds::CHIP");
    assert_has(&build().unwrap_err().to_string(), "BankId");
}
