//! Loading through a reader.

use crate::rig::Rig;
use septet::*;
use std::cell::Cell;
use testkit::support::*;

/// Counts what it reads, and fails when told to.
pub struct Disk<'a> {
    pub bytes: &'a [u8],
    pub read: &'a Cell<usize>,
    pub failing: &'a Cell<bool>,
}

impl Reader for Disk<'_> {
    fn read(&mut self, offset: u32, buffer: &mut [u8]) -> Result<(), ReadError> {
        self.read.set(self.read.get() + buffer.len());
        if self.failing.get() { Err(ReadError) } else { self.bytes.read(offset, buffer) }
    }
}

const TOWN: SequenceId = SequenceId(0);
const CAVE: SequenceId = SequenceId(1);
const BLIP_BYTES: usize = 8800;

/// Both banks use `sine.wav`, and only the cave's uses `blip.wav`.
fn levels(flag: &str) -> Vec<u8> {
    let definition = format!(
        "@WAVEARC\nW : AUTO, , {flag}\n@BANK\nA : TEXT, \"a.bnk\", W\nB : TEXT, \"b.bnk\", W\n@SEQ\nTOWN : TEXT, \"s\", A\nCAVE : TEXT, \"s\", B\n\
        @SEQARC\nE : TEXT, \"e.mus\"\n@GROUP\nALL :\nTOWN\nCAVE\nE"
    );
    let town = "@INSTLIST\n0 : ADPCM, \"sine.wav\", an4, 127, 127, 127, 60";
    let cave = format!("{town}\n1 : PCM16, \"blip.wav\", an4, {GATE}");
    archive(
        &definition,
        &[
            ("a.bnk", town.as_bytes()),
            ("b.bnk", cave.as_bytes()),
            ("s", b"an4 127, 96"),
            ("e.mus", b"@SEQ_TABLE\n0 : A, B\n@SEQ_DATA\nA: prg 1\nan4 127, 9"),
        ],
    )
}

fn with_disk(
    flag: &str,
    memory: usize,
    test: impl FnOnce(&Rig, &mut Sound<Rig>, &Cell<usize>, &Cell<bool>),
) {
    let (rig, bytes, read, failing) = (Rig::new(), levels(flag), Cell::new(0), Cell::new(false));
    let mut disk = Disk { bytes: &bytes, read: &read, failing: &failing };
    let mut sound = rig.client(memory);
    sound.start().and(sound.mount_reader(&mut disk)).unwrap();
    read.set(0);
    test(&rig, &mut sound, &read, &failing);
}

#[test]
fn embedded_whole_and_one_by_one_sound_the_same() {
    let expected = listen(&levels(""), 0.6).from_onset(0.0).part(0.0, 0.5);
    let check = |rig: &Rig, sound: &mut Sound<Rig>| {
        sound.load(TOWN).and(sound.play(TOWN)).unwrap();
        assert!(rig.listen(sound, 0.6).from_onset(0.0).part(0.0, 0.5) == expected);
    };
    let (rig, mut sound) = Rig::with(&levels("s"));
    check(&rig, &mut sound);
    assert_eq!(sound.memory_used(), 0);
    ["", "s"]
        .into_iter()
        .for_each(|flag| with_disk(flag, 40_000, |rig, sound, _, _| check(rig, sound)));
}

#[test]
fn shared_archives_load_once_and_single_waves_only_when_used() {
    with_disk("", 40_000, |_, sound, read, _| {
        assert_eq!(
            (sound.play(TOWN), sound.load(SequenceId(9))),
            (Err(Error::NotLoaded), Err(Error::NotFound))
        );
        sound.load(WaveArchiveId(0)).unwrap();
        assert!(read.take() > BLIP_BYTES);
        sound.load(TOWN).and(sound.load(CAVE)).unwrap();
        assert!(read.get() < 400);
    });
    with_disk("s", 40_000, |rig, sound, read, _| {
        sound.load(TOWN).unwrap();
        assert!(read.take() < 1500);
        sound
            .load(SequenceArchiveId(0))
            .and(sound.play(EffectId(SequenceArchiveId(0), 0)))
            .unwrap();
        assert!(
            (BLIP_BYTES..BLIP_BYTES + 400).contains(&read.get())
                && !rig.listen(sound, 0.1).is_silent()
        );
    });
}

#[test]
fn memory_stays_while_it_plays_and_until_the_arm7_has_let_go() {
    with_disk("s", 40_000, |rig, sound, _, _| {
        let empty = sound.memory_used();
        let town = sound.load(TOWN).and(sound.play(TOWN)).unwrap();
        sound.unload(TOWN);
        assert!(!rig.settled(sound).is_silent());
        let playing = sound.memory_used();
        rig.0.borrow_mut().stalled = u32::MAX;
        sound.stop(town).unwrap();
        rig.listen(sound, 0.1);
        assert!(sound.memory_used() == playing && playing > empty);
        rig.0.borrow_mut().stalled = 0;
        // The note's long release would otherwise still be reading its wave.
        assert!(rig.settled(sound).is_silent() && sound.memory_used() == empty);
    });
}

#[test]
fn a_thousand_rounds_end_at_the_starting_byte_count() {
    for flag in ["", "s"] {
        with_disk(flag, 20_000, |rig, sound, _, _| {
            let (empty, items): (_, [Item; 5]) = (
                sound.memory_used(),
                [
                    TOWN.into(),
                    CAVE.into(),
                    GroupId(0).into(),
                    BankId(1).into(),
                    WaveArchiveId(0).into(),
                ],
            );
            for round in 0..1000 {
                let (first, second) = (items[round % 5], items[round / 5 % 5]);
                sound.load(first).and(sound.load(second)).unwrap();
                _ = sound.play(CAVE);
                rig.listen(sound, TICK);
                sound.unload(first);
                sound.stop_all().unwrap();
                sound.unload(second);
            }
            rig.listen(sound, 0.1);
            assert_eq!(sound.memory_used(), empty);
        });
    }
}

#[test]
fn a_load_that_fails_leaves_nothing_behind() {
    with_disk("s", 12_000, |_, sound, _, failing| {
        let empty = sound.memory_used();
        assert_eq!((sound.load(CAVE), sound.memory_used()), (Err(Error::OutOfMemory), empty));
        failing.set(true);
        assert_eq!((sound.load(TOWN), sound.memory_used()), (Err(Error::ReadFailed), empty));
        failing.set(false);
        sound.load(TOWN).and(sound.play(TOWN)).unwrap();
    });
}
