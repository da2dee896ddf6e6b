//! A small game's world, in which the examples in `septet`'s documentation run.

use crate::{Disk, Rig};
use septet::{BankId, EffectId, Reader, SequenceArchiveId, SequenceId, Sound, StreamId};
use testkit::support::{self, GATE, TICK};

pub const SEQ_TOWN: SequenceId = SequenceId(0);
pub const SEQ_CAVE: SequenceId = SequenceId(1);
pub const SE_COIN: EffectId = EffectId(SequenceArchiveId(0), 0);
pub const BANK_BAND: BankId = BankId(0);
pub const STRM_RAIN: StreamId = StreamId(0);

const DEFINITION: &str = r#"
@WAVEARC
WAVES : AUTO
@BANK
BANK_BAND : TEXT, "band.bnk", WAVES
@PLAYER
EVERYTHING : 4
@SEQ
SEQ_TOWN : TEXT, "song", BANK_BAND
SEQ_CAVE : TEXT, "song", BANK_BAND
@SEQARC
SE : TEXT, "effects.mus"
@STRM_PLAYER
WEATHER : MONO, 6
@STRM
STRM_RAIN : PCM16, "sine.wav", 127, 64, WEATHER
"#;

thread_local! {
    static RIG: Rig = Rig::new();
}

fn band() -> String {
    format!("@INSTLIST\n0 : PCM16, \"sine.wav\", an4, {GATE}")
}

fn archive_bytes() -> Vec<u8> {
    let band = band();
    let sources = [
        ("band.bnk", band.as_bytes()),
        ("song", b"Again: an4 127, 192\njump Again"),
        (
            "effects.mus",
            b"@SEQ_TABLE\nSE_COIN : Coin, BANK_BAND\n@SEQ_DATA\nCoin: en5 127, 12\nfin",
        ),
    ];
    support::archive(DEFINITION, &sources)
}

pub fn platform() -> Rig {
    RIG.with(Rig::clone)
}

pub fn memory(len: usize) -> &'static mut [u8] {
    platform().memory(len)
}

/// The game's allocator.
pub fn allocate(len: usize) -> &'static mut [u8] {
    platform().allocate(len)
}

pub fn free(_memory: &'static mut [u8]) {}

pub fn samples() -> &'static [u8] {
    platform().embed(&[0, 100, 0, 156].repeat(200))
}

pub fn archive() -> &'static [u8] {
    platform().embed(&archive_bytes())
}

fn file_of_band(magic: &[u8]) -> Vec<u8> {
    let mut files = support::bank(&band(), &[]).into_iter().map(|(_, bytes)| bytes);
    files.find(|bytes| bytes.starts_with(magic)).unwrap()
}

pub fn bank_file() -> &'static [u8] {
    platform().embed(&file_of_band(b"SBNK"))
}

pub fn wave_archive_file() -> &'static [u8] {
    platform().embed(&file_of_band(b"SWAR"))
}

pub fn wave_file() -> &'static [u8] {
    platform().embed(&std::fs::read(testkit::path("examples/sounds/waves/bell.swav")).unwrap())
}

/// The game's file system, in which every file is the archive.
pub struct File;

impl File {
    pub fn open(_name: &str) -> Disk {
        Disk::new(&archive_bytes())
    }
}

pub fn started() -> Sound<'static, Rig> {
    platform().started(&archive_bytes())
}

pub fn started_on_a_reader() -> Sound<'static, Rig> {
    platform().started_on(&File::open("sound.sdat"), 64 << 10)
}

pub fn wait_for_vblank() {
    platform().run(3.0 * TICK, || ());
}

pub fn wait_frames(sound: &mut Sound<Rig, impl Reader>, frames: u32) {
    for _ in 0..frames {
        wait_for_vblank();
        sound.update().unwrap();
    }
}
