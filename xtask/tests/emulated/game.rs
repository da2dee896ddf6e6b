//! Packing a ROM.

use testkit::support::{Folder, assert_has};
use xtask::console;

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
    assert_eq!(word(0x38), 0x23A_8000, "the ARM7's address");
    assert!(word(0x30) >= 0x8000 && word(0x30) % 512 == 0, "the ARM7's offset");
    assert_eq!(&rom[0x0C..0x14], b"####\0\0\0\0", "the game code of DS homebrew");
    assert_ne!(word(0x200), 0xE3A0_C301, "loaders take this first word for a retail game's");
    assert!(rom[0xC0..0x15C].iter().all(|&byte| byte == 0), "there is no logo");
    assert_has(&folder.septet("rom --arm9 7.elf --arm7 9.elf -o b.nds", 1), "not swapped");
}
