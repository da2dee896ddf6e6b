//! SoundFonts and budgets.

use septet_tools::{Audio, Budget, Job, build_song};
use testkit::install;
use testkit::measure::{Sound, cents, correlation};
use testkit::support::*;

#[test]
fn every_real_song_fits_does_not_clip_and_is_the_piece_that_fluidsynth_plays() {
    let (font, folder) = (install::sound_font().unwrap(), Folder::new(&[]));
    let measure = |song: std::path::PathBuf| {
        let job = Job::new();
        let archive = done(&job, build_song(&job, &song, Some(&font), None)).sdat;
        let rendering = render(&archive, "SONG", None);
        let arguments =
            format!("-niq -R 0 -C 0 -r 32728 -F theirs.wav {} {}", font.display(), song.display());
        folder.run(install::program("fluidsynth", None).unwrap(), &arguments);
        let (peak, ours) = (rendering.peak, Sound::from(rendering));
        let theirs = Sound::from(Audio::read(&folder.read("theirs.wav")).unwrap().0)
            .part(0.0, ours.seconds());
        let likeness = correlation(&ours.semitone_spectrogram(), &theirs.semitone_spectrogram());
        println!(
            "{}: {} bytes, peak {peak:.2}, correlation {likeness:.3}",
            song.file_name().unwrap().display(),
            archive.len()
        );
        archive.len() <= 1 << 20 && peak < 1.0 && likeness >= 0.85
    };
    assert_eq!(
        install::midi_songs().unwrap().into_iter().map(measure).filter(|&passes| passes).count(),
        31
    );
}

type Zones<'a> = &'a [&'a [(u16, i16)]];

/// Presets of a bank, a number and zones, over instruments. Samples 0 and 1 are 440 and 660 Hz at key 69.
pub fn font(presets: &[(u16, u16, Zones)], instruments: &[Zones]) -> Vec<u8> {
    let chunk = |tag: &[u8], body: &[u8]| [tag, &(body.len() as u32).to_le_bytes(), body].concat();
    let halves = |values: &[u16]| bytemuck::cast_slice::<_, u8>(values).to_vec();
    let tables = |all: Vec<(Vec<u8>, Zones)>, padding: usize| {
        let (mut heads, mut bags, mut generators) = (Vec::new(), Vec::new(), Vec::new());
        for (numbers, zones) in all
            .iter()
            .map(|(numbers, zones)| (&numbers[..], *zones))
            .chain([(&all[0].0[..], &[&[][..]][..])])
        {
            heads.extend(
                [
                    b"<b>\"\n../name\0\0\0\0\0\0\0\0",
                    numbers,
                    &halves(&[bags.len() as u16 / 4]),
                    &vec![0; padding],
                ]
                .concat(),
            );
            for zone in zones {
                bags.extend(halves(&[generators.len() as u16 / 4, 0]));
                generators.extend(
                    zone.iter().flat_map(|&(generator, value)| halves(&[generator, value as u16])),
                );
            }
        }
        [heads, bags, generators]
    };
    let [phdr, pbag, pgen] = tables(
        presets.iter().map(|&(bank, number, zones)| (halves(&[number, bank]), zones)).collect(),
        12,
    );
    let [inst, ibag, igen] =
        tables(instruments.iter().map(|&zones| (Vec::new(), zones)).collect(), 0);
    let data: Vec<i16> = [440.0, 660.0]
        .iter()
        .flat_map(|&pitch| sine(pitch, 22000.0, 1400, None).channels.remove(0))
        .map(|it| it as i16)
        .collect();
    let header = |start: u16| {
        [
            vec![0; 20],
            halves(&[
                start,
                0,
                start + 1400,
                0,
                start + 100,
                0,
                start + 300,
                0,
                22000,
                0,
                69,
                0,
                1,
            ]),
        ]
        .concat()
    };
    let parts = [
        (b"phdr", phdr),
        (b"pbag", pbag),
        (b"pgen", pgen),
        (b"inst", inst),
        (b"ibag", ibag),
        (b"igen", igen),
        (b"shdr", [header(0), header(1400)].concat()),
    ];
    let lists = [
        [b"sdta", &chunk(b"smpl", bytemuck::cast_slice(&data))[..]].concat(),
        [b"pdta".to_vec(), parts.map(|(tag, body)| chunk(tag, &body)).concat()].concat(),
    ];
    chunk(b"RIFF", &[b"sfbk".to_vec(), lists.map(|list| chunk(b"LIST", &list)).concat()].concat())
}

pub const LOOPED: [(u16, i16); 2] = [(54, 1), (53, 0)];

fn play(font: &[u8], events: &[(u32, &[u8])]) -> (Vec<u8>, String) {
    let job =
        job(&[("font", font), ("song", &midi(&[&[events, &[(192, &[0xB0, 1, 0])]].concat()]))]);
    (
        done(&job, build_song(&job, "song".as_ref(), Some("font".as_ref()), None)).sdat,
        job.messages(),
    )
}

fn note(zones: Zones) -> Sound {
    listen(
        &play(&font(&[(0, 0, &[&[(41, 0)]])], &[zones]), &[(0, &[0x90, 69, 127]), (96, &[69, 0])])
            .0,
        2.0,
    )
}

#[test]
fn generators_have_their_effects() {
    let with = |generators: &[(u16, i16)]| note(&[generators, &LOOPED]);
    let (plain, level) =
        (with(&[]), |sound: &Sound, start: f64| sound.part(start, start + 0.05).level());
    assert_near(
        cents(with(&[(51, 12), (52, -30), (58, 70)]).part(0.1, 0.9).pitch(), 440.0),
        1070.0,
        4.0,
    );
    assert_near(level(&with(&[(48, 150)]), 0.5) - level(&plain, 0.5), -6.0, 0.2);
    assert!(
        with(&[(17, -500)]).side_level(1) < -80.0 && note(&[&[(53, 0)]]).part(0.1, 1.0).is_silent()
    );
    let shaped = with(&[(36, 1200), (37, 200), (38, 0)]);
    [(0.2, -10.6), (0.8, -20.0), (1.1, -32.0)].into_iter().for_each(|(start, wanted)| {
        assert_near(level(&shaped, start) - level(&plain, 0.5), wanted, 1.2)
    });
    assert_near(level(&with(&[(34, -1200)]), 0.225) - level(&plain, 0.5), -6.0, 0.5);
    assert_near(cents(with(&[(6, 100), (24, -3637)]).part(0.2, 0.3).pitch(), 440.0), 98.0, 6.0);
    assert_near(level(&with(&[(43, 0x4545), (8, 5700)]), 0.5) - level(&plain, 0.5), -12.3, 0.5);
}

#[test]
fn ranges_banks_drums_and_exclusive_classes() {
    let range = |low: i16, high: i16| high << 8 | low;
    let split: Zones = &[
        &[(43, range(0, 69)), (44, range(0, 63)), (54, 1), (53, 0)],
        &[(44, range(64, 127)), (54, 1), (53, 1)],
    ];
    let presets: [(u16, u16, Zones); 3] =
        [(0, 0, &[&[(41, 0)]]), (8, 0, &[&[(51, 12)], &[(41, 0)]]), (128, 0, &[&[(41, 1)]])];
    let font = font(&presets, &[split, &[&[(57, 1), (56, 0), (54, 1), (53, 0)]]]);
    let pitch = |events: &[(u32, &[u8])]| {
        (listen(&play(&font, events).0, 1.0).part(0.5, 1.0).pitch() / 10.0).round()
    };
    assert_eq!(
        [
            pitch(&[(0, &[0x90, 69, 60])]),
            pitch(&[(0, &[0x90, 69, 99])]),
            pitch(&[(0, &[0x99, 30, 99])])
        ],
        [44.0, 66.0, 44.0]
    );
    assert_eq!(
        [8, 5].map(|bank| pitch(&[(0, &[0xB0, 0, bank]), (0, &[0xC0, 0]), (0, &[0x90, 69, 60])])),
        [88.0, 44.0]
    );
    assert_has(&play(&font, &[(0, &[0x90, 70, 60])]).1, "lacks key 70");
    assert!(
        render(&play(&font, &[(0, &[0x99, 42, 99]), (10, &[46, 99])]).0, "0", None).notes[0].end.0
            < 25
    );
}

#[test]
fn stereo_pairs_are_mixed_and_layers_reduced_to_one_channel() {
    let pair: Zones = &[&[(17, -500), (54, 1), (53, 0)], &[(17, 500), (54, 1), (53, 1)]];
    let layers: Zones = &[&[(48, 300), (54, 1), (53, 0)], &[(54, 1), (53, 1)]];
    for (zones, summary, has_both) in
        [(pair, "stereo pairs are mixed down", true), (layers, "layers are reduced", false)]
    {
        let (archive, messages) =
            play(&font(&[(0, 0, &[&[(41, 0)]])], &[zones]), &[(0, &[0x90, 69, 127])]);
        assert_has(&messages, summary);
        let heard = listen(&archive, 1.0);
        assert!(
            events(&archive, 99, "start").len() == 1
                && heard.key_level(76) > -25.0
                && (heard.key_level(69) > -25.0) == has_both
        );
    }
}

#[test]
fn a_budget_is_met_and_an_impossible_one_names_the_smallest_that_works() {
    let (font, song) = (install::sound_font().unwrap(), install::midi_songs().unwrap().remove(4));
    let build = |budget: Option<usize>| {
        let job = Job::new();
        (build_song(&job, &song, Some(&font), budget.map(Budget)).map(|it| it.sdat), job.messages())
    };
    let full = build(None).0.unwrap();
    let (half, report) = build(Some(full.len() / 2));
    assert_has(&report, " Hz to ADPCM at ");
    let half = half.unwrap();
    assert!((full.len() * 2 / 5..=full.len() / 2).contains(&half.len()));
    assert!(
        correlation(
            &listen(&half, 30.0).semitone_spectrogram(),
            &listen(&full, 30.0).semitone_spectrogram()
        ) > 0.9
    );
    let refusal = build(Some(1000)).1;
    let smallest: usize = refusal
        .split("the smallest size that works is ")
        .nth(1)
        .unwrap()
        .lines()
        .next()
        .unwrap()
        .parse()
        .unwrap();
    assert!(
        build(Some(smallest)).0.unwrap().len() <= smallest && build(Some(smallest - 1)).0.is_err()
    );
}
