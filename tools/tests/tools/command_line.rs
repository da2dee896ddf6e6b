//! The `septet` command as a whole: usage, limits, output and installing.

use testkit::measure::Sound;
use testkit::support::*;

const BANK: &[u8] = b"@INSTLIST\nLEAD = 4 : PCM16, \"sine.wav\", an4, 100, 100, 90, 110";

fn folder() -> Folder {
    Folder::new(&[("a.bnk", BANK), ("a.smft", b"prg LEAD\nan4 127, 48")])
}

#[test]
fn every_help_has_an_example_and_bad_usage_is_status_2() {
    let folder = folder();
    for command in ["", "build", "render", "play", "trace", "info", "import", "rom", "new"] {
        assert_has(&folder.septet(&format!("{command} --help"), 0), "Example");
    }
    [
        "",
        "build",
        "render a.bnk -o a.wav",
        "build a.bnk --bank a.bnk",
        "build a.smft --budget lots",
    ]
    .into_iter()
    .for_each(|it| _ = folder.septet(it, 2));
    assert_has(&folder.septet("build a.smft", 1), "--bank");
    assert_has(&folder.septet("play a.smft --bank a.bnk", 1), "--features play");
}

#[test]
fn build_info_trace_and_render_agree_and_repeat() {
    let folder = folder();
    [
        "build a.smft --bank a.bnk -o b.sdat",
        "build a.smft --bank a.bnk",
        "render a.sdat SONG -o a.wav",
        "render a.smft --bank a.bnk -o b.wav",
    ]
    .into_iter()
    .for_each(|it| _ = folder.septet(it, 0));
    assert!(
        folder.read("a.sdat") == folder.read("b.sdat")
            && folder.read("a.wav") == folder.read("b.wav")
    );
    assert_has(&folder.septet("trace a.sdat SONG --ticks 1", 0), "period\n0,4,start,pcm:0:0,");
    assert_has(&folder.septet("trace a.sdat SNOG --ticks 1", 1), "did you mean `SONG`?");
    let info: serde_json::Value =
        serde_json::from_str(&folder.septet("info a.sdat --json", 0)).unwrap();
    assert!(
        info["bytes"] == folder.read("a.sdat").len()
            && info["wave_archives"][0]["waves"][0]["bytes"] == 2012
    );
    assert_has(&folder.septet("info a.sdat", 0), "0: bytes 2012, coding PCM16, rate 21990");
    for audition in ["a.bnk --program LEAD", "a.sdat --program 4"] {
        folder.septet(&format!("render {audition} --key an5 --seconds 0.5 -o c.wav"), 0);
        let heard = Sound::from(septet_tools::Audio::read(&folder.read("c.wav")).unwrap().0);
        assert!((heard.seconds() - 0.5).abs() < 0.001 && (heard.pitch() - 880.0).abs() < 2.0);
    }
}

#[test]
fn plots_mark_lost_notes_and_keep_names_as_text() {
    let folder = folder();
    folder.write(
        "<a&b>.smft",
        format!(
            "prg LEAD\nnotewait_off\n{}wait 9\nan4 9, 9\nprio 0\nan4 9, 9\nwait 99",
            "cn4 20, 96\n".repeat(16)
        )
        .as_bytes(),
    );
    folder.septet("render <a&b>.smft --bank a.bnk --plot a.svg", 0);
    assert_has(&folder.text("a.svg"), "&lt;a&amp;b&gt;.smft: 18 notes, 1 stolen, 1 dropped");
    folder.septet("info a.bnk --program LEAD --plot b.svg", 0);
    assert_has(&folder.text("b.svg"), "cnm1 to gn9: wave 0");
}

#[test]
fn nothing_that_a_person_wrote_is_replaced_unasked() {
    let folder = folder();
    folder.septet("build a.smft --bank a.bnk", 0);
    [0, 1].into_iter().for_each(|_| _ = folder.septet("import a.sdat -o out", 0));
    folder.write("out/sound.sarc", b"edited");
    assert_has(&folder.septet("import a.sdat -o out", 1), "--force");
    assert_eq!(folder.text("out/sound.sarc"), "edited");
    folder.septet("import a.sdat -o out --force", 0);
    std::fs::rename(folder.path("out/banks"), folder.path("elsewhere")).unwrap();
    std::os::unix::fs::symlink("../elsewhere", folder.path("out/banks")).unwrap();
    assert_has(&folder.septet("import a.sdat -o out --force", 1), "is a link");
    folder.write("main.rs", b"fn main() {}");
    folder.septet("build a.smft --bank a.bnk -o main.sdat", 1);
    folder.septet("render a.smft --bank a.bnk -o sine.wav", 1);
    assert!(folder.text("main.rs") == "fn main() {}" && !folder.path("main.sdat").exists());
}

#[test]
fn each_limit_is_refused_in_little_memory() {
    let doubling: String = (0..40)
        .map(|level| format!("#define M{level} M{next} M{next}\n", next = level + 1))
        .collect();
    let folder = folder();
    (0..40).for_each(|level| {
        folder.write(&format!("{level}.h"), format!("#include \"{}.h\"", level + 1).as_bytes())
    });
    (0..30).for_each(|level| {
        folder.write(
            &format!("{level}.i"),
            format!("#include \"{}.i\"\n", level + 1).repeat(2).as_bytes(),
        )
    });
    folder.write("30.i", b"");
    std::fs::File::create(folder.path("huge")).unwrap().set_len(600 << 20).unwrap();
    let cases = [
        (format!("@INSTLIST\n{}0 : NULL", "(".repeat(100_000)), "limit of 64 deep"),
        (format!("{doubling}M0"), "limit of"),
        ("#include \"0.h\"".into(), "limit of 32 deep"),
        ("#include \"0.i\"".into(), "limit of 2000000 words"),
        ("#include \"x.bnk\"".into(), "includes itself"),
        ("#include \"huge\"".into(), "limit of 8 MiB"),
        (format!("@INSTLIST\n0 : PCM8, \"huge\", , {GATE}"), "limit of 512 MiB"),
        (format!("@INSTLIST\n0 : PCM8, \"/dev/zero\", , {GATE}"), "not a plain file"),
    ];
    for (text, cause) in cases {
        folder.write("x.bnk", text.as_bytes());
        let mut command = testkit::command(
            testkit::install::program("time", None).unwrap(),
            "-q -f %M -o memory",
        );
        let output = command
            .arg(septet_command())
            .args(["build", "x.bnk"])
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        assert_has(&String::from_utf8_lossy(&output.stderr), cause);
        assert!(
            output.status.code() == Some(1)
                && folder.text("memory").trim().parse::<u32>().unwrap() < 256 << 10,
            "{cause}"
        );
    }
    assert_has(
        &folder.septet("render a.smft --bank a.bnk --seconds 1e9 -o a.wav", 1),
        "limit of 3600 seconds",
    );
}
