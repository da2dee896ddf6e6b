//! `@INSTRUMENT`, setting by setting.

use testkit::measure::{Sound, cents};
use testkit::support::*;

const ZONE: &str = "ZONE 0, 127 : PCM16, \"sine.wav\", an4";

fn with(lines: &str, sequence: &str) -> Vec<u8> {
    let lines = if lines.contains("ZONE") { lines.into() } else { format!("{lines}\n{ZONE}") };
    let bright = testkit::signal::synthesise(22000.0, 1000, |time| {
        (1..=12).map(|it| (std::f64::consts::TAU * 440.0 * f64::from(it) * time).sin() / 14.0).sum()
    });
    let tailed = sine(440.0, 22000.0, 11000, Some(500..1000));
    let mut bright = bright;
    bright.looped = Some(500..1000);
    let text =
        format!("@INSTLIST\n0 : INSTRUMENT, _I\n@INSTRUMENT\n_I =\n{}", lines.replace(" / ", "\n"));
    song_with(
        &text,
        format!("{sequence} / wait 192").as_bytes(),
        &[("bright.wav", &bright.to_wav()), ("tailed.wav", &tailed.to_wav())],
    )
    .0
}

/// The channel's gain at a time, or 0 once it has stopped.
fn gain_at(archive: &[u8], seconds: f64) -> f64 {
    rows(archive, (seconds / TICK) as u32 + 1).last().unwrap().gain
}

fn end(archive: &[u8]) -> f64 {
    f64::from(events(archive, 1500, "stop")[0].tick) * TICK
}

/// The lowest and highest of a column, and how many times it turns from rising to falling.
fn swing(archive: &[u8], column: fn(&Row) -> f64) -> (f64, f64, usize) {
    let mut values: Vec<_> = rows(archive, 192).iter().map(column).collect();
    values.dedup();
    let peaks = values.windows(3).filter(|it| it[1] > it[0] && it[1] > it[2]).count();
    (
        values.iter().copied().fold(f64::MAX, f64::min),
        values.iter().copied().fold(f64::MIN, f64::max),
        peaks,
    )
}

fn semitones(row: &Row) -> f64 {
    cents(761.0, row.period.into()) / 100.0
}

#[test]
fn stages_ramp_sustain_decay_and_release() {
    let archive = with(
        "ENVELOPE LINE 100% 200ms, LINE 20% 200ms, LINE 50% 100ms, SUSTAIN DECAY 500ms, LINE 100% 100ms, LAST 0% 200ms",
        "an4 127, 96",
    );
    for (seconds, gain) in
        [(0.1, 0.5), (0.3, 0.6), (0.495, 0.5), (0.995, 0.25), (1.1, 0.5), (1.2, 0.25)]
    {
        assert_near(gain_at(&archive, seconds), gain, 0.03);
    }
    assert_near(end(&archive), 1.3, 0.02);
}

#[test]
fn note_off_holds_or_leaves_the_loop() {
    let lines = |setting| {
        format!(
            "AT_NOTE_OFF {setting} / ENVELOPE LINE 100% 0ms, SUSTAIN, LAST 0% 1s / ZONE 0, 127 : ADPCM, \"tailed.wav\", an4"
        )
    };
    assert_near(end(&with(&lines("HOLD"), "an4 127, 48")), 1.5, 0.02);
    assert_near(end(&with(&lines("LEAVE_LOOP"), "an4 127, 48")), 0.5 + 10_000.0 / 22_000.0, 0.07);
}

#[test]
fn modulators_move_pitch_volume_and_pan() {
    let archive = with(
        "GAIN -6dB / MODULATOR PITCH, OFFSET 1st, TRIANGLE 1st 250ms / MODULATOR VOLUME, SQUARE 50% 500ms / MODULATOR PAN, RAMP 30 1s",
        "an4 127, 192",
    );
    let ((low, high, peaks), (quiet, loud, _), (left, right, _)) = (
        swing(&archive, semitones),
        swing(&archive, |it| it.gain),
        swing(&archive, |it| it.pan.into()),
    );
    [
        (low, 0.0),
        (high, 2.0),
        (peaks as f64, 4.0),
        (quiet, 0.25),
        (loud, 0.75),
        (left / 34.0, 1.0),
        (right / 94.0, 1.0),
    ]
    .into_iter()
    .for_each(|(a, b)| assert_near(a, b, 0.06));
    assert_eq!(
        rows(
            &with("MODULATOR PITCH, SINE 1st 100ms, LINE 0% 1s, LINE 100% 0ms", "an4 127, 192"),
            190
        )
        .len(),
        1
    );
}

#[test]
fn the_wheel_gives_the_tracks_lfo_its_own_vibrato_or_nothing() {
    let highest = |setting| {
        swing(&with(&format!("WHEEL {setting}"), "mod_depth 127 / an4 127, 192"), semitones).1
    };
    [("TRACK", 1.0), ("VIBRATO", 0.25), ("OFF", 0.0)]
        .into_iter()
        .for_each(|(setting, wanted)| assert_near(highest(setting), wanted, 0.04));
}

#[test]
fn the_pitch_table_steps_and_loops() {
    let pitches: Vec<_> = rows(&with("PITCH_TABLE 100ms, 12st, LOOP 0st, 7st", "an4 127, 192"), 90)
        .iter()
        .map(|it| semitones(it).round())
        .collect();
    assert_eq!(pitches, [12.0, 0.0, 7.0, 0.0, 7.0]);
}

#[test]
fn curves_scale_each_target() {
    let shape = "ENVELOPE LINE 100% 200ms, LINE 80% 100ms, SUSTAIN DECAY 1s, LAST 0% 400ms";
    let halved = |target: &str, lines: &str| {
        with(&format!("{lines} / CURVE KEY, {target}, 57 : 100%, 81 : 0%"), "an4 127, 192")
    };
    let gains = [
        ("GAIN", 0.195, 0.5),
        ("ATTACK_TIME", 0.045, 0.5),
        ("ATTACK_LEVEL", 0.195, 0.5),
        ("DECAY_TIME", 0.8, 0.4),
        ("SUSTAIN_LEVEL", 0.3, 0.4),
    ];
    gains.into_iter().for_each(|(target, seconds, gain)| {
        assert_near(gain_at(&halved(target, shape), seconds), gain, 0.04)
    });
    assert_near(end(&halved("RELEASE_TIME", shape)), 2.2, 0.02);
    let (vibrato, tremolo) =
        ("MODULATOR PITCH, TRIANGLE 2st 250ms", "GAIN -6dB / MODULATOR VOLUME, TRIANGLE 80% 250ms");
    assert_near(swing(&halved("PITCH_DEPTH", vibrato), semitones).1, 1.0, 0.05);
    assert_near(swing(&halved("VOLUME_DEPTH", tremolo), |it| it.gain).1, 0.7, 0.02);
    assert_eq!(
        [
            swing(&halved("PITCH_PERIOD", vibrato), semitones).2,
            swing(&halved("VOLUME_PERIOD", tremolo), |it| it.gain).2
        ],
        [8, 8]
    );
    assert_near(
        end(&with(
            "CURVE KEY, START, 0 : 2200 / ZONE 0, 127 : PCM16, \"blip.wav\", an4",
            "an4 127, 96",
        )),
        0.1,
        0.01,
    );
    let filtered = |amount, curve| {
        listen(
            &with(
                &format!(
                    "FILTER COMB, {amount}%, 0%, 1 / {curve} / ZONE 69 : PCM16, \"bright.wav\""
                ),
                "an4 127, 96",
            ),
            0.5,
        )
    };
    assert!(
        filtered(90, "CURVE KEY, FILTER_AMOUNT, 0 : 50%") == filtered(45, "TUNE 0")
            && filtered(90, "TUNE 0") != filtered(45, "TUNE 0")
    );
}

#[test]
fn curves_read_each_source() {
    let gain = |source: &str, sequence| {
        gain_at(
            &with(
                &format!(
                    "VELOCITY OFF / CURVE {source}, GAIN, 0 : 10%, 100 : 90% / ZONE 0 : NULL / {ZONE}"
                ),
                sequence,
            ),
            0.1,
        )
    };
    [("KEY", 0.65), ("VELOCITY", 0.5), ("WHEEL", 0.3), ("SPLIT", 0.11)].into_iter().for_each(
        |(source, wanted)| assert_near(gain(source, "mod_depth 25 / an4 50, 96"), wanted, 0.02),
    );
    let live = with(
        "WHEEL OFF / MODULATOR PITCH, SQUARE 2st 9s / CURVE WHEEL, PITCH_DEPTH, 0 : 0%, 100 : 100%",
        "notewait_off / an4 127, 96 / wait 9 / mod_depth 50",
    );
    assert_near(swing(&live, semitones).0, -1.0, 0.03);
}

#[test]
fn tuning_gain_and_velocity_laws() {
    let first = |lines| rows(&with(lines, "an5 64, 9"), 1).remove(0);
    [("TUNE -50ct", 11.5), ("FIXED_PITCH", 0.0)]
        .into_iter()
        .for_each(|(lines, wanted)| assert_near(semitones(&first(lines)), wanted, 0.05));
    let gains = [
        ("GAIN 6dB", 0.51),
        ("VELOCITY LINEAR", 0.51),
        ("VELOCITY BEATNIK", 0.34),
        ("VELOCITY OFF", 1.0),
        ("VELOCITY SQUARED", 0.255),
    ];
    gains.into_iter().for_each(|(lines, wanted)| assert_near(first(lines).gain, wanted, 0.012));
    let detuned: Vec<_> =
        events(&with("DETUNE 50ct", "loop_start 40 / an4 127, 2 / loop_end"), 160, "start")
            .iter()
            .map(semitones)
            .collect();
    assert!(
        detuned.iter().all(|it| it.abs() < 0.53)
            && detuned.iter().any(|&it| it > 0.3)
            && detuned.iter().any(|&it| it < -0.3)
    );
}

#[test]
fn zones_are_picked_by_key_velocity_octave_or_chance() {
    let zones: String = (0..14)
        .map(|zone| {
            format!(" / ZONE {}, {} : PSG, DUTY_{}_8", 48 + 2 * zone, 49 + 2 * zone, zone % 7 + 1)
        })
        .collect();
    let duties = |setting: &str, sequence| {
        events(&with(&format!("{setting}{zones}"), sequence), 999, "start")
            .into_iter()
            .map(|it| it.source[4..].to_owned())
            .collect::<String>()
    };
    let notes = "cn3 74, 4 / ds5 50, 4 / fn2 127, 4";
    assert_eq!(
        [
            duties("SPLIT_BY KEY", notes),
            duties("SPLIT_BY VELOCITY", notes),
            duties("FIT_OCTAVES", notes)
        ],
        ["17", "72", "173"]
    );
    let random = duties("SPLIT_BY RANDOM", "loop_start 200 / cn3 127, 2 / loop_end");
    assert!(('1'..='7').all(|duty| random.contains(duty)));
}

#[test]
fn rivals_on_a_key_or_in_a_class_are_cut() {
    let left = |setting| {
        let archive = with(
            setting,
            "notewait_off / an4 127, 96 / wait 4 / an4 127, 96 / wait 4 / bn4 127, 96",
        );
        render(&archive, "0", None).notes.iter().filter(|note| note.end.0 > 100).count()
    };
    assert_eq!(["TUNE 0", "ONE_VOICE_PER_KEY", "EXCLUSIVE 1"].map(left), [3, 2, 1]);
}

fn bright(lines: &str, seconds: f64) -> Sound {
    listen(&with(&format!("{lines} / ZONE 69 : PCM16, \"bright.wav\""), "an4 127, 384"), seconds)
}

#[test]
fn a_baked_filter_has_its_formulas_response() {
    let (plain, filtered) = (bright("TUNE 0", 1.0), bright("FILTER COMB, 80%, 50%, 25", 1.0));
    for key in [69, 81, 88, 93] {
        let turn =
            std::f64::consts::TAU * (testkit::measure::hertz(key.into()) / 440.0).round() * 440.0
                / 44100.0;
        let (real, imaginary) = (
            1.0 - 0.7984 * turn.cos() + 0.1 * (25.0 * turn).cos(),
            0.7984 * turn.sin() - 0.1 * (25.0 * turn).sin(),
        );
        assert_near(
            filtered.key_level(key) - plain.key_level(key),
            20.0 * (0.2 / real.hypot(imaginary)).log10(),
            0.3,
        );
    }
}

#[test]
fn a_moving_filter_is_unrolled_within_its_budget() {
    let sweep = |budget| {
        format!(
            "FILTER_BUDGET {budget}KiB / FILTER COMB, 0%, 0%, 1 / MODULATOR FILTER_AMOUNT, OFFSET 90%, LINE 100% 1s"
        )
    };
    let top = |sound: &Sound, start: f64| sound.part(start, start + 0.1).key_level(105);
    let (roomy, tight) = (bright(&sweep(64), 2.0), bright(&sweep(8), 2.0));
    assert!(top(&roomy, 0.0) > top(&roomy, 0.6) + 1.5 && top(&roomy, 0.6) > top(&roomy, 1.2) + 6.0);
    assert_near(top(&tight, 0.5), top(&roomy, 1.8), 0.5);
    assert!(
        with(&format!("{} / ZONE 69 : PCM16, \"bright.wav\"", sweep(8)), "an4 127, 9").len()
            < 10_500
    );
}

#[test]
fn modifiers_are_baked() {
    let change = |modifier: &str, key| {
        bright(&format!("MODIFIER {modifier}"), 0.5).key_level(key)
            - bright("TUNE 0", 0.5).key_level(key)
    };
    assert_near(change("GAIN, 50, 100", 69), -6.0, 0.1);
    let changes = [change("SQUARE, 1, 4", 69), change("SLEW, 2", 105), change("TREBLE", 112)];
    assert!(changes[0] > 2.0 && changes[1] < -10.0 && changes[2].abs() > 0.2, "{changes:?}");
}

#[test]
fn other_readers_see_the_nearest_plain_bank_and_plain_banks_have_no_extension() {
    let plain = format!("@INSTLIST\n0 : NOISE, , {GATE}\n");
    let sbnk = bank(&plain, &[]).remove(0).1;
    assert_eq!(sbnk[8..12], (sbnk.len() as u32).to_le_bytes());
    let text = format!(
        "{plain}1 : INSTRUMENT, _I\n@INSTRUMENT\n_I =\nENVELOPE LINE 100% 0ms, LINE 25% 500ms, SUSTAIN, LAST 0% 300ms\n{ZONE}"
    );
    let folder = Folder::new(&[("a.bnk", text.as_bytes())]);
    folder.septet("build a.bnk", 0);
    assert_eq!(
        folder.ndspy("bank a.sbnk")[1],
        serde_json::json!({ "splits": [[127, [1, 0, 0, 69, 127, 78, 64, 114, 64]]] })
    );
}

#[test]
fn faults_in_instruments_are_explained() {
    let lines = "ENVELOPE LINE 100% 20\nMODULATOR PITH\nCURVE KEY, GAIN, 9 : 1%, 3 : 1%\nFILTER LOW_PASS, 900Hz, 0dB\nZONE 0, 9 : NOISE";
    let messages =
        bank_errors(&format!("@INSTLIST\n0 : INSTRUMENT, _I\n@INSTRUMENT\n_I =\n{lines}"), &[]);
    [
        "like `12ms` or `12s`",
        "did you mean `PITCH`?",
        "use 10 to 127",
        "only a wave can be filtered",
    ]
    .into_iter()
    .for_each(|it| assert_has(&messages, it));
}
