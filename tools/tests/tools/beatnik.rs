//! Real Beatnik files.

use septet::format::archive::{Directory, Kind};
use septet_tools::{Job, build_archive, build_song, import};
use testkit::measure::{Sound, correlation};
use testkit::reference;
use testkit::support::*;

#[test]
fn every_file_imports_builds_and_renders() {
    let Some(folder) = reference("beatnik", "the real Beatnik files") else { return };
    let files = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> =
        files.filter(|it| it.extension().is_some_and(|it| it != "md" && it != "csv")).collect();
    assert!(files.len() >= 22);
    for file in files {
        let is_song = file.extension().is_some_and(|it| it == "rmf" || it == "mid");
        let (job, bank) = (Job::new(), folder.join("patches.hsb"));
        let archive = imported(&job, &file, is_song.then_some(&bank));
        for number in Directory::of(&archive).unwrap().numbers(Kind::Sequence) {
            let rendering = render(&archive, &number.to_string(), Some(12.0));
            assert!(
                rendering.peak > 0.005 && rendering.faults.is_empty(),
                "{file:?} {number}: {}",
                rendering.peak
            );
        }
        let song = if is_song { file.clone() } else { folder.join("expression.mid") };
        let direct = render(
            &done(&job, build_song(&job, &song, Some(if is_song { &bank } else { &file }), None))
                .sdat,
            "SONG",
            None,
        );
        assert!((0.005..1.0).contains(&direct.peak), "{file:?}: {}", direct.peak);
    }
}

#[test]
fn one_song_in_five_codecs_has_the_same_sounds() {
    let Some(folder) = reference("beatnik", "the Beatnik codecs") else { return };
    let spectra = |codec: &str| {
        let files = done(
            &Job::new(),
            import(&Job::new(), &folder.join(format!("LT_RMF_{codec}.rmf")), None),
        );
        let waves = files
            .iter()
            .filter(|(name, _)| name.starts_with("waves"))
            .map(|(_, wav)| Sound::from(septet_tools::Audio::read(wav).unwrap().0));
        waves.max_by_key(|it| it.frames.len()).unwrap().semitone_spectrogram()
    };
    ["IMA", "MPEG", "alaw", "ulaw"]
        .into_iter()
        .for_each(|codec| assert_near(correlation(&spectra(codec), &spectra("PCM")), 1.0, 0.05));
}

#[test]
fn programs_follow_the_contours_of_beatniks_own_engine() {
    let Some(folder) = reference("beatnik", "Beatnik's loudness contours") else { return };
    let job = Job::new();
    done(&job, import(&job, &folder.join("patches_gm.hsb"), None))
        .into_iter()
        .for_each(|(name, bytes)| job.provide(name, bytes));
    (0..128).for_each(|program| {
        job.provide(program.to_string(), format!("prg {program}\ncn4 100, 192\nwait 192"))
    });
    let sequences: String =
        (0..128).map(|program| format!("{program} : TEXT, \"{program}\", B\n")).collect();
    job.provide(
        "all.sarc",
        format!("@WAVEARC\nW : AUTO\n@BANK\nB : TEXT, \"bank.bnk\", W\n@SEQ\n{sequences}"),
    );
    let archive = done(&job, build_archive(&job, "all.sarc".as_ref(), None)).sdat;
    let error = |line: &str| {
        let fields: Vec<f64> = line.split(',').map(|it| it.parse().unwrap()).collect();
        let levels: Vec<_> = Sound::from(render(&archive, &fields[0].to_string(), Some(3.1)))
            .part(TICK, 3.1)
            .windows(0.1)
            .map(|it| it.level())
            .collect();
        let loudest = levels.iter().copied().fold(f64::MIN, f64::max);
        (
            fields[0],
            levels
                .iter()
                .zip(&fields[2..])
                .map(|(level, wanted)| ((level - loudest).max(-40.0) - wanted).abs())
                .sum::<f64>()
                / 30.0,
        )
    };
    let errors: Vec<_> = std::fs::read_to_string(folder.join("contours.csv"))
        .unwrap()
        .lines()
        .skip(1)
        .map(error)
        .collect();
    let misses: Vec<_> = errors.iter().filter(|it| it.1 > 2.0).collect();
    println!(
        "{} of 128 within 2 dB, mean error {:.2} dB; {misses:.1?}",
        128 - misses.len(),
        errors.iter().map(|it| it.1).sum::<f64>() / 128.0
    );
    assert!(errors.len() == 128 && misses.len() <= 12);
}

#[test]
fn credits_become_comments_and_a_truncated_file_is_named() {
    let Some(file) = reference("beatnik/EndGame.rmf", "a real song's credits") else { return };
    let bytes = std::fs::read(file).unwrap();
    let folder = Folder::new(&[("whole.rmf", &bytes), ("cut.rmf", &bytes[..bytes.len() / 2])]);
    assert_has(&folder.septet("import whole.rmf -o a", 0), "what was approximated");
    assert_has(&folder.text("a/sound.sarc"), "; Name: ");
    assert_has(&folder.septet("import cut.rmf -o b", 1), "cut.rmf: the IREZ file is truncated");
}
