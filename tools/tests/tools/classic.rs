//! Synthetic Macintosh files: each container, and each SONG and INST flag by its effect.

use septet_tools::{Job, import};
use testkit::support::*;

type Resource = (&'static [u8; 4], i16, Vec<u8>);

fn words(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|&it| (it as u16).to_be_bytes()).collect()
}

fn longs(values: &[usize]) -> Vec<u8> {
    values.iter().flat_map(|&it| (it as u32).to_be_bytes()).collect()
}

/// Every resource is named so as to try to get out of its folder and its comment.
pub fn fork(resources: &[Resource]) -> Vec<u8> {
    let (mut data, mut types, mut references) =
        (Vec::new(), words(&[resources.len() as i32 - 1]), Vec::new());
    for (tag, id, body) in resources {
        types.extend(
            [&tag[..], &words(&[0, (2 + 8 * resources.len() + references.len()) as i32])].concat(),
        );
        references.extend([words(&[(*id).into(), 0]), longs(&[data.len(), 0])].concat());
        data.extend([&longs(&[body.len()]), &body[..]].concat());
    }
    let map = [
        vec![0; 24],
        words(&[28, (28 + types.len() + references.len()) as i32]),
        types,
        references,
        b"\x0B../..\r\"\\@x\x8E".to_vec(),
    ]
    .concat();
    [longs(&[16, 16 + data.len(), data.len(), map.len()]), data, map].concat()
}

/// A square wave of 8000 frames that claims 11 kHz, looped from 1000 to 2000.
fn sound(root: u8) -> Vec<u8> {
    let samples = (0..8000).map(|frame| if frame / 25 % 2 == 0 { 160 } else { 96 }).collect();
    [words(&[2, 0, 0]), longs(&[0, 8000, 11025 << 16, 1000, 2000]), vec![0, root], samples].concat()
}

#[derive(Clone)]
pub struct Fixture {
    /// The SONG's first eight words.
    song: [i32; 8],
    remaps: Vec<i32>,
    /// The INST's root, pan and flags A, flags B and SMOD id, and two parameters.
    inst: [i32; 5],
    splits: Vec<i32>,
    tremolo: Vec<i32>,
    units: Vec<u8>,
    events: Vec<(u32, Vec<u8>)>,
}

const TEMPO: usize = 2;
const TRANSPOSE: usize = 3;
const VOICES: usize = 4;
const HEADROOM: usize = 5;
const FLAGS_1: usize = 6;
const FLAGS_2: usize = 7;

impl Fixture {
    /// One note of INST 0 at velocity 63, from track 1 on channel 0. INST 1 is an octave lower.
    pub fn new() -> Self {
        let events = vec![(0, vec![0x90, 60, 63]), (48, vec![60, 0]), (200, vec![0xB0, 1, 0])];
        Self {
            song: [7, 0, 0, 0, 16, 2, 0x0200, 0],
            remaps: vec![],
            inst: [0; 5],
            splits: vec![],
            tremolo: vec![],
            units: vec![],
            events,
        }
    }

    fn song(mut self, word: usize, value: i32) -> Self {
        self.song[word] = value;
        self
    }

    fn flags(mut self, a: i32, b: i32) -> Self {
        (self.inst[1], self.inst[2]) = (a, b << 8);
        self
    }

    /// Keys or velocities up to 62 play `low`, and 63 to 70 `high`.
    fn splits(self, low: i32, high: i32) -> Self {
        Self { splits: vec![50 << 8 | 62, low, 0, 0, 63 << 8 | 70, high, 0, 0], ..self }
    }

    fn playing(self, events: &[(u32, &[u8])]) -> Self {
        Self {
            events: events
                .iter()
                .map(|(tick, bytes)| (*tick, bytes.to_vec()))
                .chain([(400, vec![0xB0, 1, 0])])
                .collect(),
            ..self
        }
    }

    pub fn resources(&self) -> Vec<Resource> {
        let [root, a, b, first, second] = self.inst;
        let head = words(&[100, root, a, b, first, second, self.splits.len() as i32 / 4]);
        let tremolo = [
            words(&[self.tremolo.len() as i32]),
            words(&self.tremolo),
            words(&[0x8000, 0, 0]),
            vec![0; 12],
        ]
        .concat();
        let events: Vec<_> = self.events.iter().map(|(tick, bytes)| (*tick, &bytes[..])).collect();
        vec![
            (
                b"SONG",
                1,
                [
                    words(&self.song),
                    words(&[self.remaps.len() as i32 / 2]),
                    words(&self.remaps),
                    b"\x03(c)\x02Me".to_vec(),
                ]
                .concat(),
            ),
            (b"Midi", 7, midi(&[&[], &events])),
            (b"INST", 0, [head, words(&self.splits), tremolo, self.units.clone()].concat()),
            (b"INST", 1, words(&[101, 0, 0, 0, 0, 0, 0])),
            (b"snd ", 100, sound(60)),
            (b"snd ", 101, sound(72)),
        ]
    }

    fn archive(&self) -> Vec<u8> {
        imported(&job(&[("in", &fork(&self.resources()))]), "in".as_ref(), None)
    }

    fn starts(&self) -> Vec<Row> {
        events(&self.archive(), 900, "start")
    }

    /// Each note's semitones above the classic rate.
    fn pitches(&self) -> Vec<i32> {
        self.starts()
            .iter()
            .map(|row| (testkit::measure::cents(753.0, row.period.into()) / 100.0).round() as i32)
            .collect()
    }

    fn gain(&self) -> f64 {
        self.starts()[0].gain
    }

    fn end(&self) -> f64 {
        events(&self.archive(), 900, "stop")[0].tick.into()
    }
}

#[test]
fn song_fields_have_their_effects() {
    let plain = Fixture::new;
    assert_eq!(
        [
            plain().pitches(),
            plain().song(TRANSPOSE, -5).pitches(),
            plain().song(TRANSPOSE, 100).pitches()
        ],
        [[0], [-5], [0]]
    );
    assert_eq!(
        [
            plain().end(),
            plain().song(TEMPO, 33334).end(),
            plain().song(FLAGS_1, 0x0200 | 12).end(),
            plain().song(FLAGS_1, 0).end()
        ],
        [96.0, 48.0, 134.0, 98.0]
    );
    assert_near(plain().song(HEADROOM, 8).gain() / plain().gain(), 0.25, 0.01);
    assert_eq!(
        [
            Fixture { remaps: vec![5, 0, 0, 1, 1, 0], ..plain() }.pitches(),
            plain().song(FLAGS_1, 0x0800).pitches()
        ],
        [[-12], [-12]]
    );
    let changing = plain().playing(&[(0, &[0xC0, 1]), (0, &[0x90, 60, 63]), (9, &[0x91, 61, 63])]);
    assert_eq!(
        [changing.pitches(), changing.song(FLAGS_1, 0x0400).pitches()],
        [[0, -11], [-12, -11]]
    );

    let chord = plain().playing(&[(0, &[0x90, 60, 63]), (1, &[62, 63]), (2, &[64, 63])]);
    assert_eq!(
        [
            chord.pitches().len(),
            chord.clone().song(VOICES, 2).pitches().len(),
            chord.song(VOICES, 15 << 8 | 9).pitches().len()
        ],
        [3, 2, 1]
    );
    let run = plain().playing(&[
        (0, &[0x90, 60, 63]),
        (1, &[60, 0]),
        (2, &[62, 63]),
        (3, &[62, 0]),
        (4, &[64, 63]),
    ]);
    let channels = |flags| {
        run.clone()
            .song(FLAGS_1, flags | 30)
            .starts()
            .iter()
            .map(|it| it.channel)
            .collect::<std::collections::BTreeSet<_>>()
            .len()
    };
    assert_eq!([channels(0), channels(0x4000)], [3, 2]);
}

#[test]
fn velocity_counts_only_where_the_flags_allow() {
    let gain = |song, inst| Fixture::new().song(FLAGS_2, song).flags(inst, 0).gain();
    for (song, inst, wanted) in
        [(0, 0x40, 1.0), (2, 0, 1.0), (2, 0x40, 0.5), (6, 0, 0.5), (4, 0x40, 1.0)]
    {
        assert_near(gain(song, inst), wanted, 0.01);
    }
    assert_near(
        Fixture::new()
            .song(FLAGS_2, 6)
            .playing(&[(0, &[0xB0, 7, 64]), (0, &[0x90, 60, 63])])
            .gain(),
        0.25,
        0.01,
    );
}

#[test]
fn flags_with_no_effect_in_the_original_have_none_and_are_reported() {
    let flagged = Fixture::new()
        .song(1, 0x0100)
        .song(FLAGS_1, 0xB300)
        .song(FLAGS_2, 0x0588)
        .flags(0x9C, 0x80);
    assert_eq!(rows(&flagged.archive(), 200), rows(&Fixture::new().archive(), 200));
    let job = job(&[("in", &fork(&flagged.resources()))]);
    imported(&job, "in".as_ref(), None);
    ["cannot interpolate", "lead instrument"]
        .into_iter()
        .for_each(|it| assert_has(&job.messages(), it));
}

#[test]
fn instrument_flags_have_their_effects() {
    let tune = || Fixture::new().playing(&[(0, &[0x90, 60, 70]), (9, &[65, 55]), (18, &[77, 127])]);
    assert_eq!(
        [Fixture { inst: [72, 0, 0, 0, 0], ..tune() }.pitches(), tune().flags(0, 0x40).pitches()],
        [[-12, -7, 5], [0, 0, 0]]
    );
    assert_eq!(tune().splits(100, 101).pitches(), [0, -7]);
    assert_eq!(tune().splits(100, 101).flags(1, 0).pitches(), [-12, 5]);
    assert_eq!(tune().splits(100, 101).flags(0, 0x20).pitches(), [0, -7, -7]);
    assert_eq!(tune().splits(1, 1).flags(0, 0x08).pitches(), [-12, -7]);
    assert_near(Fixture::new().flags(0x20, 0).end(), 8000.0 / 22254.5 / TICK, 1.0);

    let repeated: Vec<_> = (0..180)
        .map(|tick| (2 * tick, if tick % 2 == 0 { &[0x90, 60, 63][..] } else { &[60, 0] }))
        .collect();
    let repeated = Fixture::new().playing(&repeated).song(FLAGS_1, 0x0200 | 3);
    let distinct = |fixture: Fixture, column: fn(&Row) -> u32| {
        fixture.starts().iter().map(column).collect::<std::collections::BTreeSet<_>>().len()
    };
    assert_eq!(
        [
            distinct(repeated.clone(), |it| it.channel),
            distinct(repeated.clone().flags(0, 4), |it| it.channel)
        ],
        [2, 1]
    );
    let periods =
        |song, b| distinct(repeated.clone().song(FLAGS_2, song).flags(0, b), |it| it.period);
    assert!(periods(0x10, 0) == 1 && periods(0, 2) == 1 && periods(0x10, 2) > 1);
    assert_eq!(distinct(repeated.splits(100, 101).flags(0, 1), |it| it.period), 2);
    let periods: Vec<_> =
        rows(&Fixture { tremolo: vec![1024, -1024, 0x80FE], ..Fixture::new() }.archive(), 12)
            .iter()
            .map(|it| it.period)
            .collect();
    assert!(
        periods.len() == 4 && periods[0] == periods[2] && periods[1].abs_diff(2 * periods[0]) <= 1,
        "{periods:?}"
    );
}

#[test]
fn modifiers_are_baked_and_an_unknown_one_is_named() {
    let with = |id: i32| Fixture { inst: [0, 0, 0x1000 | id, 1, 2], ..Fixture::new() };
    let level = |fixture: Fixture| listen(&fixture.archive(), 0.4).level();
    let changes = [0, 1, 2, 3].map(|id| level(with(id)) - level(Fixture::new()));
    assert!(
        (changes[0] + 6.0).abs() < 0.1
            && changes[1] > 1.0
            && changes[2] < -3.0
            && changes[3] > 0.02,
        "{changes:?}"
    );
    let job = job(&[("in", &fork(&with(9).resources()))]);
    imported(&job, "in".as_ref(), None);
    assert_has(&job.messages(), "SMOD 9");
}

#[test]
fn the_same_flags_mean_other_things_to_beatnik() {
    let envelope = [
        &b"\x01ADSR\x03"[..],
        &longs(&[4096, 0]),
        b"LINE",
        &longs(&[0, 0]),
        b"SUST",
        &longs(&[0, 1_000_000]),
        b"LAST",
    ]
    .concat();
    let beatnik = |a: i32, b: i32| Fixture {
        inst: [0, 2 | a, b << 8, 48, 50],
        units: envelope.clone(),
        ..Fixture::new()
    };
    assert_eq!(
        [beatnik(0, 0).pitches(), beatnik(8, 0).pitches(), beatnik(0, 8).pitches()],
        [[0], [-12], [12]]
    );
    assert_near(beatnik(0, 8).gain() / beatnik(0, 0).gain(), 0.5, 0.02);
    assert_near(beatnik(4, 0).end(), 96.0 + 1.054 / TICK, 2.0);
    assert!(beatnik(0, 0).end() < 170.0 && beatnik(63 << 8, 0).starts()[0].pan == 127);
    let drums = beatnik(0, 0).song(FLAGS_1, 0x0400).playing(&[(0, &[0x99, 60, 63])]);
    assert_eq!(
        [drums.clone().song(FLAGS_2, 0x0100).pitches(), drums.song(FLAGS_2, 0xFF00).pitches()],
        [vec![-12], vec![]]
    );
}

fn binhex(fork: &[u8]) -> Vec<u8> {
    let checksum = fork.iter().fold(0u16, |sum, &byte| {
        (0..8).fold(sum ^ u16::from(byte) << 8, |sum, _| (sum << 1) ^ ((sum >> 15) * 0x1021))
    });
    let plain =
        [&b"\x01x\0TYPEMAKR\0\0"[..], &longs(&[0, fork.len(), 0]), fork, &checksum.to_be_bytes()]
            .concat();
    let runs = plain.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(200));
    let packed: Vec<_> = runs
        .flat_map(|run| {
            [
                vec![run[0]],
                vec![0; usize::from(run[0] == 0x90)],
                [0x90, run.len() as u8].repeat(usize::from(run.len() > 1)),
            ]
            .concat()
        })
        .collect();
    let digits = b"!\"#$%&'()*+,-012345689@ABCDEFGHIJKLMNPQRSTUVXYZ[`abcdefhijklmpqr";
    let bit = |at: usize| usize::from(packed.get(at / 8).unwrap_or(&0) >> (7 - at % 8) & 1);
    let text: Vec<_> = (0..packed.len() * 8)
        .step_by(6)
        .map(|at| digits[(at..at + 6).fold(0, |value, at| value << 1 | bit(at))])
        .collect();
    [
        &b"Mail\r(This file must be converted with BinHex 4.0)\r:"[..],
        &text.chunks(64).collect::<Vec<_>>().join(&b'\r'),
        b":",
    ]
    .concat()
}

pub fn wrappers(fork: &[u8]) -> [Vec<u8>; 4] {
    let apple = |magic| {
        [&longs(&[magic, 0x20000, 0, 0, 0, 0]), &words(&[1]), &longs(&[2, 38, fork.len()]), fork]
            .concat()
    };
    let mut mac_binary =
        [&[0, 1, b'x'][..], &[0; 80], &longs(&[3, fork.len()]), &[0; 37], b"abc", &[0; 125], fork]
            .concat();
    mac_binary.resize(mac_binary.len().next_multiple_of(128), 0);
    [apple(0x51607), apple(0x51600), mac_binary, binhex(fork)]
}

#[test]
fn every_wrapper_and_packing_gives_the_same_sources() {
    let sources = |file: &[u8]| {
        let job = job(&[("in", file)]);
        done(&job, import(&job, "in".as_ref(), None))
    };
    let resources = Fixture::new().resources();
    let expected = sources(&fork(&resources));
    wrappers(&fork(&resources)).iter().for_each(|file| assert!(sources(file) == expected));
    let literals = |mode: usize, plain: &[u8]| {
        [
            longs(&[mode << 24 | plain.len()]),
            plain.chunks(8).flat_map(|it| [&[255], it].concat()).collect(),
        ]
        .concat()
    };
    let delta: Vec<_> = sound(60)
        .iter()
        .scan(0, |before, &byte| Some(byte.wrapping_sub(std::mem::replace(before, byte))))
        .collect();
    let packed = [
        resources[0].clone(),
        (b"cmid", 7, literals(255, &resources[1].2)),
        resources[2].clone(),
        resources[3].clone(),
        (b"csnd", 100, literals(0, &delta)),
        resources[5].clone(),
    ];
    assert!(sources(&fork(&packed)) == expected);
    assert!(expected.iter().all(|(name, _)| {
        name.components().all(|it| matches!(it, std::path::Component::Normal(_)))
    }));
    assert_has(
        str::from_utf8(&expected.iter().find(|it| it.0.ends_with("sound.sarc")).unwrap().1)
            .unwrap(),
        "; Name: ../.. \"\\@xé\n; Copyright: (c)\n; Author: Me\n",
    );
}

#[test]
fn mace_and_an_inflated_size_are_named() {
    let mace = [
        words(&[2, 0, 0]),
        longs(&[0, 1, 11025 << 16, 0, 0]),
        vec![0xFE, 60],
        vec![0; 34],
        words(&[3]),
        vec![0; 99],
    ]
    .concat();
    for (tag, body, cause) in
        [(b"snd ", mace, "MACE"), (b"csnd", vec![0, 255, 255, 255, 0, 0, 0], "truncated")]
    {
        let job = Job::new();
        job.provide("in", fork(&[Fixture::new().resources().remove(2), (tag, 100, body)]));
        assert!(import(&job, "in".as_ref(), None).is_err());
        assert_has(&job.messages(), cause);
    }
}
