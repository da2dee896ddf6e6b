//! Loading through a reader.

use rig::{Disk, Rig};
use septet::*;
use testkit::support::*;

const TOWN: SequenceId = SequenceId(0);
const CAVE: SequenceId = SequenceId(1);
const BLIP: EffectId = EffectId(SequenceArchiveId(0), 0);
const BLIP_BYTES: usize = 8800;

/// How a wave archive loads.
#[derive(Clone, Copy)]
enum Waves {
    Whole,
    OneByOne,
}

/// Both banks use `sine.wav`, and only the cave's uses `blip.wav`.
fn levels(waves: Waves) -> Vec<u8> {
    let flag = match waves {
        Waves::Whole => "",
        Waves::OneByOne => "s",
    };
    let definition = format!(
        r#"
        @WAVEARC
        W : AUTO, , {flag}
        @BANK
        A : TEXT, "town.bnk", W
        B : TEXT, "cave.bnk", W
        @SEQ
        TOWN : TEXT, "song", A
        CAVE : TEXT, "song", B
        @SEQARC
        E : TEXT, "effects.mus"
        @GROUP
        ALL :
        TOWN
        CAVE
        E
        "#
    );
    let town = "@INSTLIST\n0 : ADPCM, \"sine.wav\", an4, 127, 127, 127, 60";
    let cave = format!("{town}\n1 : PCM16, \"blip.wav\", an4, {GATE}");
    let sources = [
        ("town.bnk", town.as_bytes()),
        ("cave.bnk", cave.as_bytes()),
        ("song", b"an4 127, 96"),
        ("effects.mus", b"@SEQ_TABLE\n0 : A, B\n@SEQ_DATA\nA: prg 1\nan4 127, 9"),
    ];
    archive(&definition, &sources)
}

/// A started game that reads [`levels`].
struct Game {
    rig: Rig,
    disk: Disk,
    sound: Sound<'static, Rig>,
}

impl Game {
    fn new(waves: Waves, memory: usize) -> Self {
        let rig = Rig::new();
        let disk = Disk::new(&levels(waves));
        let sound = rig.started_on(&disk, memory);
        Self { rig, disk, sound }
    }
}

fn assert_plays_town(rig: &Rig, sound: &mut Sound<Rig, impl Reader>) {
    let previewed = listen(&levels(Waves::Whole), 0.6).from_onset(0.0).part(0.0, 0.5);
    sound.load(TOWN).unwrap();
    sound.play(TOWN).unwrap();
    assert!(rig.listen(sound, 0.6).from_onset(0.0).part(0.0, 0.5) == previewed);
}

#[test]
fn embedded_whole_and_one_by_one_sound_the_same() {
    let (rig, mut sound) = Rig::with(&levels(Waves::OneByOne));
    assert_plays_town(&rig, &mut sound);
    assert_eq!(sound.memory_used(), 0);
    for waves in [Waves::Whole, Waves::OneByOne] {
        let Game { rig, mut sound, .. } = Game::new(waves, 40_000);
        assert_plays_town(&rig, &mut sound);
    }
}

#[test]
fn an_archive_can_be_opened_for_each_level_and_is_closed_by_the_next() {
    let rig = Rig::new();
    let mut sound = Sound::with_owned_readers(rig.clone(), rig.memory(20_000)).unwrap();
    sound.start().unwrap();
    let disks =
        [Waves::Whole, Waves::OneByOne, Waves::Whole].map(|waves| Disk::new(&levels(waves)));
    for (level, disk) in disks.iter().enumerate() {
        sound.mount_owned(disk.clone()).unwrap();
        rig.listen(&mut sound, 4.0 * TICK);
        sound.load(TOWN).unwrap();
        sound.play(TOWN).unwrap();
        assert!(!rig.settled(&mut sound).is_silent());
        let open: Vec<_> =
            (0..disks.len()).filter(|&disk| disks[disk].is_open_elsewhere()).collect();
        assert_eq!(open, [level]);
    }
    sound.unmount().unwrap();
    assert!(!disks.iter().any(Disk::is_open_elsewhere));
    assert_eq!(sound.memory_used(), 0);
}

#[test]
fn a_shared_wave_archive_loads_once() {
    let Game { disk, mut sound, .. } = Game::new(Waves::Whole, 40_000);
    assert_eq!(sound.play(TOWN), Err(Error::NotLoaded));
    assert_eq!(sound.load(SequenceId(9)), Err(Error::NotFound));
    sound.load(WaveArchiveId(0)).unwrap();
    assert!(disk.take_count() > BLIP_BYTES);
    sound.load(TOWN).unwrap();
    sound.load(CAVE).unwrap();
    assert!(disk.take_count() < 400);
}

#[test]
fn single_waves_load_only_when_used() {
    let Game { rig, disk, mut sound } = Game::new(Waves::OneByOne, 40_000);
    sound.load(TOWN).unwrap();
    assert!(disk.take_count() < 1500);
    sound.load(BLIP).unwrap();
    assert!((BLIP_BYTES..BLIP_BYTES + 400).contains(&disk.take_count()));
    sound.play(BLIP).unwrap();
    assert!(!rig.listen(&mut sound, 0.1).is_silent());
}

#[test]
fn memory_stays_while_it_plays_and_until_the_arm7_has_let_go() {
    let Game { rig, mut sound, .. } = Game::new(Waves::OneByOne, 40_000);
    let empty = sound.memory_used();
    sound.load(TOWN).unwrap();
    let town = sound.play(TOWN).unwrap();
    sound.unload(TOWN);
    assert!(!rig.settled(&mut sound).is_silent());
    let playing = sound.memory_used();
    assert!(playing > empty);

    rig.stall();
    sound.stop(town).unwrap();
    rig.listen(&mut sound, 0.1);
    assert_eq!(sound.memory_used(), playing);
    rig.unstall();
    // The note's long release would otherwise still be reading its wave.
    assert!(rig.settled(&mut sound).is_silent());
    assert_eq!(sound.memory_used(), empty);
}

#[test]
fn a_thousand_rounds_end_at_the_starting_byte_count() {
    let items: [Item; 5] =
        [TOWN.into(), CAVE.into(), GroupId(0).into(), BankId(1).into(), WaveArchiveId(0).into()];
    for waves in [Waves::Whole, Waves::OneByOne] {
        let Game { rig, mut sound, .. } = Game::new(waves, 20_000);
        let empty = sound.memory_used();
        for round in 0..1000 {
            let first = items[round % items.len()];
            let second = items[round / items.len() % items.len()];
            sound.load(first).unwrap();
            sound.load(second).unwrap();
            assert!(matches!(sound.play(CAVE), Ok(_) | Err(Error::NotLoaded)));
            rig.listen(&mut sound, TICK);
            sound.unload(first);
            sound.stop_all().unwrap();
            sound.unload(second);
        }
        rig.listen(&mut sound, 0.1);
        assert_eq!(sound.memory_used(), empty);
    }
}

#[test]
fn a_load_that_fails_leaves_nothing_behind() {
    let Game { disk, mut sound, .. } = Game::new(Waves::OneByOne, 12_000);
    let empty = sound.memory_used();
    assert_eq!(sound.load(CAVE), Err(Error::OutOfMemory));
    assert_eq!(sound.memory_used(), empty);

    disk.set_failing(true);
    assert_eq!(sound.load(TOWN), Err(Error::ReadFailed));
    assert_eq!(sound.memory_used(), empty);

    disk.set_failing(false);
    sound.load(TOWN).unwrap();
    sound.play(TOWN).unwrap();
}
