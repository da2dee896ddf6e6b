//! Sound files as editors and converters really write them.

use super::stored::stored;
use septet_tools::Audio;
use testkit::install::program;
use testkit::measure::{Sound, cents};
use testkit::signal::synthesise;
use testkit::support::*;

// Offsets in a WAV as `Audio::to_wav` writes it.
const CHANNELS: usize = 22;
const BYTE_RATE: usize = 28;
const BLOCK_ALIGN: usize = 32;
const BITS: usize = 34;
const DATA_CHUNK: usize = 36;

// And in `looped_sine`'s.
const SAMPLER_CHUNK: usize = 844;
const LOOP_COUNT: usize = 880;
const LOOP_DIRECTION: usize = 892;
const LOOP_FIRST: usize = 896;
const LOOP_LAST: usize = 900;

fn looped_sine() -> Vec<u8> {
    sine(400.0, 16000.0, 400, Some(80..400)).to_wav()
}

fn patched(file: &[u8], offset: usize, bytes: &[u8]) -> Vec<u8> {
    let mut file = file.to_vec();
    file[offset..offset + bytes.len()].copy_from_slice(bytes);
    file
}

#[track_caller]
fn read_clean(file: &[u8]) -> Audio {
    let (audio, warnings) = Audio::read(file).unwrap();
    assert!(warnings.is_empty(), "{warnings:?}");
    audio
}

#[track_caller]
fn assert_refused(file: &[u8], cause: &str) {
    assert_has(Audio::read(file).unwrap_err().message(), cause);
}

/// Converts `in.wav`. The arguments end with the name of the result.
fn convert(folder: &Folder, tool: &str, arguments: &str) -> Vec<u8> {
    let input = if tool == "sox" { "-D in.wav" } else { "-v error -y -i in.wav" };
    folder.run(program(tool, None).unwrap(), &format!("{input} {arguments}"));
    folder.read(arguments.rsplit(' ').next().unwrap())
}

#[test]
fn waves_from_sox_and_ffmpeg_give_the_same_samples() {
    // Every sample fits 8 bits, so no form loses anything.
    let coarse = |time: f64| (100.0 * (time * 2000.0).sin()).round() * 256.0 / 32000.0;
    let original = synthesise(16000.0, 1001, coarse).to_wav();
    let expected = stored("PCM16", &original).samples;
    let folder = Folder::new(&[("in.wav", &original)]);
    let forms = [
        ("sox", "-b 8 o.wav"),
        ("sox", "-b 24 o.wav"),
        ("sox", "-b 32 o.wav"),
        ("sox", "-e float -b 32 o.wav"),
        ("sox", "-e float -b 64 o.wav"),
        ("sox", "-B o.wav"),
        ("sox", "-c 2 o.wav"),
        ("sox", "-b 8 o.aiff"),
        ("sox", "o.aiff"),
        ("sox", "-b 24 o.aifc"),
        ("sox", "-b 32 o.aiff"),
        ("sox", "-e float -b 32 o.aifc"),
        ("sox", "o.flac"),
        ("ffmpeg", "o.wav"),
        ("ffmpeg", "-c:a pcm_s24le o.wav"),
        ("ffmpeg", "-c:a pcm_f32le o.wav"),
        ("ffmpeg", "-rf64 always o.wav"),
        ("ffmpeg", "-c:a pcm_s16le o.aiff"),
        ("ffmpeg", "-c:a pcm_f64be o.aiff"),
        ("ffmpeg", "-seekable 0 o.wav"),
    ];
    for (tool, arguments) in forms {
        let file = convert(&folder, tool, arguments);
        assert!(stored("PCM16", &file).samples == expected, "{tool} {arguments}");
    }
    for format in ["wav", "aiff"] {
        let mut ffmpeg = testkit::command("ffmpeg", &format!("-v error -i in.wav -f {format} -"));
        let piped = ffmpeg.current_dir(folder.path("")).output().unwrap().stdout;
        assert!(stored("PCM16", &piped).samples == expected, "piped {format}");
    }
}

#[test]
fn stereo_is_mixed_down_and_a_high_rate_is_lowered() {
    let folder = Folder::new(&[("in.wav", &looped_sine())]);
    let wide = convert(&folder, "sox", "-c 2 -r 96000 wide.wav");
    let bank = format!("@INSTLIST\n0 : PCM8, \"w\", , {GATE}");
    let (_, messages) = song_with(&bank, b"cn4 9, 9", &[("w", &wide)]);
    assert_has(&messages, "mixed down");
    assert_near(stored("PCM16", &wide).rate, 48000.0, 50.0);
}

#[test]
fn chunks_and_loops_in_any_form() {
    let clean = looped_sine();
    let head = &clean[..12];
    let format = &clean[12..DATA_CHUNK];
    let data = &clean[DATA_CHUNK..SAMPLER_CHUNK];
    let sampler = &clean[SAMPLER_CHUNK..];
    let swapped: Vec<_> = data[8..].chunks(2).flat_map(|pair| [pair[1], pair[0]]).collect();
    let aiff = [
        &b"FORM\0\0\0\0AIFF"[..],
        b"MARK\0\0\0\x14\0\x02\0\x01\0\0\0\x50\x02ab\0\0\x02\0\0\x01\x90\0\0",
        b"INST\0\0\0\x14\x3C\0\0\x7F\0\x7F\0\0\0\x01\0\x01\0\x02\0\0\0\0\0\0",
        b"COMM\0\0\0\x12\0\x01\0\0\x01\x90\0\x10\x40\x0C\xFA\0\0\0\0\0\0\0",
        b"SSND\0\0\x03\x28\0\0\0\0\0\0\0\0",
        &swapped,
    ];
    let forms = [
        [head, sampler, b"junk\x03\0\0\0abc\0", data, format].concat(),
        [head, b"junk\x01\0\0\0a", format, sampler, b"data\0\0\0\0", &data[8..]].concat(),
        patched(&clean, LOOP_LAST, &9999u32.to_le_bytes()),
        patched(&clean, LOOP_COUNT, &[2]),
        patched(&clean, BLOCK_ALIGN, &[0]),
        aiff.concat(),
    ];
    let wanted = stored("PCM16", &clean);
    for (index, form) in forms.iter().enumerate() {
        let found = stored("PCM16", form);
        assert!(found.samples == wanted.samples, "form {index}");
        assert_eq!(found.loop_start, Some(80), "form {index}");
    }
}

#[test]
fn a_loop_that_goes_back_and_forth_is_written_out() {
    let samples = stored("PCM16", &patched(&looped_sine(), LOOP_DIRECTION, &[1])).samples;
    assert_eq!(samples.len(), 718);
    assert!((1..319).all(|step| samples[399 + step] == samples[399 - step]));
}

#[test]
fn a_loop_that_ends_where_it_starts_is_no_loop() {
    for frame in [0u32, 399] {
        let file = patched(&looped_sine(), LOOP_FIRST, &[frame.to_le_bytes(); 2].concat());
        let (audio, warnings) = Audio::read(&file).unwrap();
        assert_eq!(audio.looped, None);
        assert_eq!(audio.frames(), 400);
        assert_has(warnings[0].message(), "holds no samples");
    }
}

#[test]
fn tagged_ogg_and_flac_files_loop() {
    let files: [&[u8]; 2] = [
        include_bytes!("../../data/loop-tags/tone.ogg"),
        include_bytes!("../../data/loop-tags/tone.flac"),
    ];
    for file in files {
        assert_eq!(read_clean(file).looped, Some(1000..3000));
        let definition = "@STRM_PLAYER\nP : MONO, 4\n@STRM\nS : PCM16, \"in\", 127, 64, P";
        let heard = Sound::from(render(&archive(definition, &[("in", file)]), "S", Some(2.0)));
        assert_near(heard.part(1.5, 2.0).level(), heard.part(0.05, 0.3).level(), 0.5);
    }
    let folder = Folder::new(&[("in.wav", &looped_sine())]);
    for name in ["o.ogg", "o.flac"] {
        let tags = "-metadata loopStart=80 -metadata loop_end=320";
        let file = convert(&folder, "ffmpeg", &format!("{tags} {name}"));
        assert_eq!(read_clean(&file).looped, Some(80..320), "{name}");
    }
}

/// The sine with each sample in 4 bytes, under a header that says 24 bits.
fn in_four_bytes(cell: impl Fn(i32) -> i32) -> Vec<u8> {
    let clean = looped_sine();
    let mut file = patched(&clean[..DATA_CHUNK], BYTE_RATE, &64000u32.to_le_bytes());
    file[BLOCK_ALIGN] = 4;
    file[BITS] = 24;
    file.extend(b"data\x40\x06\0\0");
    for &sample in &read_clean(&clean).channels[0] {
        file.extend(cell(sample as i32).to_le_bytes());
    }
    file
}

#[test]
fn samples_of_24_bits_are_found_at_either_end_of_4_bytes() {
    let wanted = read_clean(&looped_sine()).channels;
    assert_eq!(read_clean(&in_four_bytes(|sample| sample << 16)).channels, wanted);
    assert_eq!(read_clean(&in_four_bytes(|sample| sample << 8)).channels, wanted);
    assert_eq!(read_clean(&in_four_bytes(|sample| (sample << 8) & 0xFF_FFFF)).channels, wanted);
    assert_refused(&in_four_bytes(|sample| (sample as f32 / 3.0).to_bits() as i32), "all 32");
}

#[test]
fn adpcm_is_decoded_as_its_encoder_decodes_it() {
    let left = sine(440.0, 22050.0, 3001, None).channels.remove(0);
    let right = sine(660.0, 22050.0, 3001, None).channels.remove(0);
    let folder = Folder::new(&[("in.wav", &Audio::new(vec![left, right], 22050.0, None).to_wav())]);
    let forms = [
        ("sox", "-e ima-adpcm o.wav"),
        ("sox", "-e ms-adpcm o.wav"),
        ("sox", "-c 1 -e ima-adpcm o.wav"),
        ("sox", "-c 1 -e ms-adpcm o.wav"),
        ("ffmpeg", "-c:a adpcm_ima_wav o.wav"),
        ("ffmpeg", "-c:a adpcm_ms o.wav"),
    ];
    for (tool, arguments) in forms {
        let file = convert(&folder, tool, arguments);
        let ours = read_clean(&file);
        folder.run("ffmpeg", "-v error -y -i o.wav theirs.wav");
        let theirs = read_clean(&folder.read("theirs.wav"));
        assert_eq!(ours.channels.len(), theirs.channels.len());
        assert!((3001..=theirs.frames()).contains(&ours.frames()), "{tool} {arguments}");
        for (ours, theirs) in ours.channels.iter().zip(&theirs.channels) {
            assert!(ours[..] == theirs[..ours.len()], "{tool} {arguments}");
        }
        // A file that is cut in a block gives what it has.
        let (cut, _) = Audio::read(&file[..file.len() * 2 / 3]).unwrap();
        assert!(cut.frames() > 1500 && ours.channels[0].starts_with(&cut.channels[0]));
    }
}

#[test]
fn a_header_that_contradicts_itself_is_refused_with_the_cause() {
    let clean = looped_sine();
    assert_refused(
        &patched(&clean, BITS, &[8]),
        "1 × 8 bits take 1 bytes, but its block align is 2",
    );
    assert_refused(&patched(&clean, BITS, &[24]), "block align is 2");
    assert_refused(&patched(&clean, CHANNELS, &[2]), "block align is 2");
    assert_refused(&patched(&clean, BLOCK_ALIGN, &[3]), "block align is 3");
    assert_refused(&patched(&clean, 20, &[7]), "have 8 bits");

    let folder = Folder::new(&[("in.wav", &clean)]);
    let adpcm = convert(&folder, "sox", "-e ms-adpcm o.wav");
    assert_refused(&patched(&adpcm, BLOCK_ALIGN, &[0, 2]), "a block of 512 bytes");
    assert_refused(&patched(&adpcm, adpcm.len() - 60, &[0x88; 40]), "run away");
    let aiff = convert(&folder, "sox", "o.aiff");
    let common = aiff.windows(4).position(|tag| tag == b"COMM").unwrap();
    assert_refused(&patched(&aiff, common + 15, &[8]), "its 400 frames have 2 each");
}

#[test]
fn a_wrong_byte_rate_is_only_a_warning() {
    let (audio, warnings) =
        Audio::read(&patched(&looped_sine(), BYTE_RATE, &[0x80, 0x3E])).unwrap();
    assert_has(warnings[0].message(), "byte rate means 8000");
    assert_near(cents(Sound::from(audio).pitch(), 400.0), 0.0, 1.0);
}
