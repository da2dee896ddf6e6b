//! Files as people really save them.

use crate::waves::stored;
use testkit::install::program;
use testkit::support::*;

const TEXTS: [(&str, &str); 3] = [
    (
        "x.sarc",
        "; NOTE\n@WAVEARC\nW : AUTO\n@BANK\nB : TEXT, \"x.bnk\", W\n@SEQ\nS : TEXT, \"x.smft\", B, 100, 64, 64, 0\n",
    ),
    (
        "x.bnk",
        "; NOTE\n@PATH \"sub/../sub/deep\"\n@INSTLIST\n0 : PCM8, \"NAME.wav\", an4, 127, 127, 127, DISABLE\n1 : PSG, DUTY_2_8, cs4, 1, 2, 3, 4\n",
    ),
    ("x.smft", "; NOTE\nprg 1\ncs4 100, 48\nnotewait_off\nfin\n"),
];

type Save<'a> = &'a dyn Fn(String) -> Vec<u8>;

fn build(name: &str, save: Save) -> (Vec<u8>, String) {
    let folder =
        Folder::new(&[(&format!("sub/deep/{name}.wav"), &sine(440.0, 8000.0, 99, None).to_wav())]);
    TEXTS.iter().for_each(|(file, text)| {
        folder.write(file, &save(text.replace("NAME", name).replace("NOTE", name)))
    });
    let messages = folder.septet("build x.sarc", 0);
    (folder.read("x.sdat"), messages)
}

/// Changes what is outside quotes.
fn outside_names(text: &str, change: impl Fn(&str) -> String) -> Vec<u8> {
    text.split('"')
        .enumerate()
        .map(|(index, part)| if index % 2 == 0 { change(part) } else { part.into() })
        .collect::<Vec<_>>()
        .join("\"")
        .into()
}

#[test]
fn text_in_any_form_gives_the_same_bytes() {
    let clean = build("a", &String::into_bytes);
    let utf16 = |text: String, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    let forms: [(&str, Save); 17] = [
        ("é ü 音", &|text| text.into()),
        ("é", &|text| format!("\u{FEFF}{text}").into()),
        ("音", &|text| utf16(format!("\u{FEFF}{text}"), u16::to_le_bytes)),
        ("音", &|text| utf16(format!("\u{FEFF}{text}"), u16::to_be_bytes)),
        ("a", &|text| utf16(text, u16::to_le_bytes)),
        ("ソの音表", &|text| encoding_rs::SHIFT_JIS.encode(&text).0.into()),
        ("太鼓", &|text| encoding_rs::SHIFT_JIS.encode(&text).0.into()),
        ("flûte légère", &|text| encoding_rs::WINDOWS_1252.encode(&text).0.into()),
        ("a", &|text| encoding_rs::WINDOWS_1252.encode(&text.replace(", ", ",\u{A0}")).0.into()),
        ("a", &|text| text.replace('\n', "\r\n").into()),
        ("a", &|text| text.replace('\n', "\r").into()),
        ("a", &|text| format!("{}\x1A", text.trim_end()).into()),
        ("a b", &|text| outside_names(&text, |it| it.replace(' ', "\t\u{A0}\u{3000}"))),
        ("a", &|text| {
            outside_names(&text, |it| {
                if text.contains("@SEQ") {
                    it.replace("TEXT", "Text").replace("@SEQ", "@seq")
                } else {
                    it.to_lowercase()
                }
            })
        }),
        ("a", &|text| outside_names(&text, str::to_uppercase)),
        ("a", &|text| text.replace('\n', ",\n").into()),
        ("a", &|text| text.replace('/', "\\").into()),
    ];
    forms
        .iter()
        .enumerate()
        .for_each(|(index, (name, save))| assert!(build(name, save) == clean, "form {index}"));
    let (bytes, messages) =
        build("a", &|text| text.replace("a.wav", "A.WAV").replace("deep", "Deep").into());
    assert!(bytes == clean.0 && messages.contains("letter case differs"));
}

#[test]
fn a_name_that_fits_two_files_is_refused() {
    let wave = sine(440.0, 8000.0, 99, None).to_wav();
    let folder = Folder::new(&[
        ("ab.wav", &wave),
        ("AB.wav", &wave),
        ("x.bnk", b"@INSTLIST\n0 : PCM8, \"Ab.wav\", , 1, 1, 1, 1"),
    ]);
    assert_has(&folder.septet("build x.bnk", 1), "cannot be read");
}

#[test]
fn waves_from_sox_and_ffmpeg_give_the_same_samples() {
    let coarse = testkit::signal::synthesise(16000.0, 1001, |time| {
        (100.0 * (time * 2000.0).sin()).round() * 256.0 / 32000.0
    })
    .to_wav();
    let (folder, expected) =
        (Folder::new(&[("in.wav", &coarse)]), stored("PCM16", &coarse).samples);
    let sox = [
        "-b 8 o.wav",
        "-b 24 o.wav",
        "-b 32 o.wav",
        "-e float -b 32 o.wav",
        "-e float -b 64 o.wav",
        "-B o.wav",
        "-c 2 o.wav",
        "-b 8 o.aiff",
        "o.aiff",
        "-b 24 o.aifc",
        "-b 32 o.aiff",
        "-e float -b 32 o.aifc",
        "o.flac",
    ];
    let ffmpeg = [
        "o.wav",
        "-c:a pcm_s24le o.wav",
        "-c:a pcm_f32le o.wav",
        "-rf64 always o.wav",
        "-c:a pcm_s16le o.aiff",
        "-c:a pcm_f64be o.aiff",
        "-seekable 0 o.wav",
    ];
    let commands = sox
        .map(|it| ("sox", format!("-D in.wav {it}")))
        .into_iter()
        .chain(ffmpeg.map(|it| ("ffmpeg", format!("-v error -y -i in.wav {it}"))));
    for (tool, arguments) in commands {
        folder.run(program(tool, None).unwrap(), &arguments);
        assert!(
            stored("PCM16", &folder.read(arguments.rsplit(' ').next().unwrap())).samples
                == expected,
            "{tool} {arguments}"
        );
    }
    for format in ["wav", "aiff"] {
        let piped = testkit::command("ffmpeg", &format!("-v error -i in.wav -f {format} -"))
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        assert!(stored("PCM16", &piped.stdout).samples == expected, "piped {format}");
    }
    folder.run("sox", "in.wav -c 2 -r 96000 wide.wav");
    assert_has(
        &song_with(
            &format!("@INSTLIST\n0 : PCM8, \"w\", , {GATE}"),
            b"cn4 9, 9",
            &[("w", &folder.read("wide.wav"))],
        )
        .1,
        "mixed down",
    );
    assert_near(stored("PCM16", &folder.read("wide.wav")).rate, 48000.0, 50.0);
}

#[test]
fn chunks_and_loops_in_any_form() {
    let clean = sine(400.0, 16000.0, 400, Some(80..400)).to_wav();
    let (head, format, data, sampler) =
        (&clean[..12], &clean[12..36], &clean[36..844], &clean[844..]);
    let patched =
        |at: usize, value: u32| [&clean[..at], &value.to_le_bytes(), &clean[at + 4..]].concat();
    let samples: Vec<_> = data[8..].chunks(2).flat_map(|pair| [pair[1], pair[0]]).collect();
    let aiff = [
        &b"FORM\0\0\0\0AIFFMARK\0\0\0\x14\0\x02\0\x01\0\0\0\x50\x02ab\0\0\x02\0\0\x01\x90\0\0"[..],
        b"INST\0\0\0\x14\x3C\0\0\x7F\0\x7F\0\0\0\x01\0\x01\0\x02\0\0\0\0\0\0",
        b"COMM\0\0\0\x12\0\x01\0\0\x01\x90\0\x10\x40\x0C\xFA\0\0\0\0\0\0\0SSND\0\0\x03\x28\0\0\0\0\0\0\0\0",
        &samples,
    ];
    let forms = [
        [head, sampler, b"junk\x03\0\0\0abc\0", data, format].concat(),
        [head, b"junk\x01\0\0\0a", format, sampler, b"data\0\0\0\0", &data[8..]].concat(),
        patched(900, 9999),
        patched(880, 2),
        aiff.concat(),
    ];
    for (index, form) in forms.iter().enumerate() {
        let (found, wanted) = (stored("PCM16", form), stored("PCM16", &clean));
        assert!(found.samples == wanted.samples && found.loop_start == Some(80), "form {index}");
    }
    let both_ways = stored("PCM16", &patched(892, 1)).samples;
    assert!(
        both_ways.len() == 718
            && (1..319).all(|step| both_ways[399 + step] == both_ways[399 - step])
    );
}

#[test]
fn an_empty_file_gets_a_warning() {
    let folder = Folder::new(&[("empty.bnk", b"\r\n")]);
    assert_has(&folder.septet("build empty.bnk", 0), "empty.bnk: is empty");
}
