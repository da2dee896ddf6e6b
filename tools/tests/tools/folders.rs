//! A bare folder as a project, and the forms of a `.sarc` that it stands for.

use septet::format::archive::{Directory, Kind};
use septet_tools::{Audio, Job, build_files};
use testkit::measure::{Sound, cents};
use testkit::support::{Folder, assert_has, assert_near, midi, render, sine, trace};

const BANK: &[u8] = b"@INSTLIST\nLEAD : PCM16, \"waves/Lead.wav\", an4, 127, 127, 127, 127";

/// A fifth of a second.
fn beep(hertz: f64) -> Vec<u8> {
    sine(hertz, 22000.0, 4400, None).to_wav()
}

fn one_note_midi(key: u8) -> Vec<u8> {
    midi(&[&[(0, &[0x90, key, 100]), (96, &[key, 0])]])
}

/// `sound/` has one of most things, under the names that people and systems really give.
fn untidy_folder() -> Folder {
    Folder::new(&[
        ("sound/Big Jump.WAV", &beep(880.0)),
        ("sound/ui/caf\u{E9}.v2.wav", &beep(660.0)),
        ("sound/Streams/rain.loop.wav", &beep(330.0)),
        ("sound/band.bnk", BANK),
        ("sound/waves/lead.wav", &sine(440.0, 22000.0, 1000, Some(500..1000)).to_wav()),
        ("sound/town.MID", &one_note_midi(69)),
        ("sound/cave.smft", b"prg LEAD\nAgain: an3 127, 48\njump Again"),
        ("sound/.DS_Store", b"\0\0\0\x01Bud1"),
        ("sound/._Big Jump.WAV", b"\0\x05\x16\x07\0\x02\0\0"),
        ("sound/__MACOSX/town.MID", b""),
        ("sound/Thumbs.db", b"\xD0\xCF\x11\xE0"),
        ("sound/credits.txt", b"Music by us"),
    ])
}

fn pitch(archive: &[u8], name: &str) -> f64 {
    Sound::from(render(archive, name, Some(0.2))).part(0.03, 0.18).pitch()
}

#[test]
fn each_file_gets_its_id_and_is_heard() {
    let folder = untidy_folder();
    folder.septet("build sound", 0);
    let ids = folder.text("sound.sadl");
    let named = |prefix| ids.lines().filter(|line| line.contains(prefix)).count();
    assert_eq!([" SFX_", " SEQ_", " STRM_"].map(named), [2, 2, 1], "{ids}");
    assert_has(
        &folder.text("sound.rs"),
        "SFX_CAF_: septet::EffectId = septet::EffectId(septet::SequenceArchiveId(1), 0);",
    );
    let archive = folder.read("sound.sdat");
    for (name, hertz) in [
        ("SFX_BIG_JUMP", 880.0),
        ("SFX_CAF_", 660.0),
        ("STRM_RAIN", 330.0),
        ("SEQ_TOWN", 440.0),
        ("SEQ_CAVE", 220.0),
    ] {
        assert_near(cents(pitch(&archive, name), hertz), 0.0, 3.0);
    }
    let seconds = |name| render(&archive, name, None).seconds();
    assert_near(seconds("SFX_BIG_JUMP"), 0.21, 0.02);
    assert!(seconds("SEQ_TOWN") < 1.1, "it does not say that it loops");
    assert!(seconds("SEQ_CAVE") > 5.0 && seconds("STRM_RAIN") > 5.0, "these do");
}

#[test]
fn render_trace_and_info_take_a_folder() {
    let folder = untidy_folder();
    folder.septet("render sound SFX_CAF_ -o out.wav", 0);
    let (audio, _) = Audio::read(&folder.read("out.wav")).unwrap();
    assert_near(Sound::from(audio).part(0.03, 0.18).pitch(), 660.0, 1.0);
    assert_has(&folder.septet("trace sound SEQ_TOWN --ticks 2", 0), ",start,");
    assert_has(&folder.septet("info sound/", 0), "STRM_RAIN");
    // With no song, the first effect is played.
    folder.septet("render sound/ui -o out.wav", 0);
}

#[test]
fn the_definition_that_is_written_out_builds_to_the_same_bytes() {
    let folder = untidy_folder();
    folder.septet("build sound", 0);
    for definition in ["sound.sarc", "sound/own.sarc", "elsewhere/deep/x.sarc"] {
        folder.septet(&format!("sarc sound -o {definition}"), 0);
        folder.septet(&format!("build {definition} -o again.sdat"), 0);
        assert!(folder.read("again.sdat") == folder.read("sound.sdat"), "{definition}");
    }
    folder.write("sound.sarc", b"; edited");
    assert_has(&folder.septet("sarc sound", 1), "--force");
    assert_eq!(folder.text("sound.sarc"), "; edited");
}

#[test]
fn the_order_of_listing_and_what_was_built_before_change_nothing() {
    let names = ["b.wav", "a.wav", "z/c.wav", "D.wav"];
    let build = |order: [usize; 4]| {
        let folder = Folder::new(&[]);
        for index in order {
            folder.write(&format!("sound/{}", names[index]), &beep(300.0 + 100.0 * index as f64));
        }
        folder.septet("build sound -o sound/out.sdat", 0);
        folder.septet("build sound -o sound/out.sdat", 0);
        (folder.read("sound/out.sdat"), folder.text("sound/out.sadl"))
    };
    let (archive, ids) = build([0, 1, 2, 3]);
    assert_has(&ids, "#define SFX_A 0\n#define SFX_B 1\n#define SFX_C 2\n#define SFX_D 3\n");
    assert!(build([3, 2, 1, 0]).0 == archive);
}

#[test]
fn what_cannot_be_built_is_named() {
    let refusal = |name: &str, bytes: &[u8]| {
        let folder = untidy_folder();
        folder.write(name, bytes);
        let messages = folder.septet("build sound", 1);
        assert!(!folder.path("sound.sdat").exists());
        messages
    };
    let clash = refusal("sound/more/big_jump.wav", &beep(500.0));
    for part in ["Big Jump.WAV", "big_jump.wav", "`SFX_BIG_JUMP`"] {
        assert_has(&clash, part);
    }
    assert_has(&refusal("sound/hit.wav", b"not a sound"), "hit.wav: is not a sound file");
    assert_has(&refusal("sound/streams/wind.ogg", b""), "wind.ogg: is not a sound file");
    assert_has(&refusal("sound/boss.mid", b"MThd"), "boss.mid");
    assert_has(&refusal("sound/boss.xm", b"cut short"), "boss.xm");
    assert_has(&refusal("sound/other.bnk", BANK), "could play on any of band.bnk, other.bnk");
    assert_has(&untidy_folder().septet("build sound/__MACOSX", 1), "no bank or font");
    assert_has(&Folder::new(&[("x/a.txt", b"")]).septet("build x", 1), "holds no sound");
}

#[test]
fn a_song_plays_on_the_bank_of_its_own_name() {
    let folder = untidy_folder();
    folder.write("sound/Town.bnk", b"@INSTLIST\n0 : PSG, DUTY_4_8, cn4, 127, 127, 127, 127");
    // That leaves `band.bnk` as the only one for the other song.
    folder.septet("build sound", 0);
    let archive = folder.read("sound.sdat");
    assert_has(&trace(&archive, "SEQ_TOWN", 2), ",start,psg");
    assert_has(&trace(&archive, "SEQ_CAVE", 2), ",start,pcm");
}

#[cfg(unix)]
#[test]
fn a_name_that_no_text_can_spell_and_a_link_in_a_circle_still_build() {
    let folder = Folder::new(&[("sound/say \"hi\".wav", &beep(500.0))]);
    std::os::unix::fs::symlink(".", folder.path("sound/again")).unwrap();
    folder.septet("build sound", 0);
    assert_near(pitch(&folder.read("sound.sdat"), "SFX_SAY__HI_"), 500.0, 1.0);
    assert_has(&folder.septet("sarc sound", 1), "cannot spell");
}

#[test]
fn two_general_midi_songs_share_a_font_within_one_mib() {
    let folder = Folder::new(&[]);
    folder.write("sound/gm.sf2", &std::fs::read(testkit::install::sound_font().unwrap()).unwrap());
    for song in testkit::install::midi_songs().unwrap() {
        let name = song.file_name().unwrap().to_str().unwrap();
        if ["tttheme2.mid", "train_filled_with_cash.mid"].contains(&name) {
            folder.write(&format!("sound/{name}"), &std::fs::read(&song).unwrap());
        }
    }
    for effect in ["jump", "coin", "hit"] {
        folder.write(&format!("sound/{effect}.wav"), &sine(500.0, 44100.0, 88200, None).to_wav());
    }
    folder.septet("build sound", 0);
    let archive = folder.read("sound.sdat");
    assert!(archive.len() < 1 << 20, "{}", archive.len());
    let directory = Directory::of(&archive).unwrap();
    assert_eq!(directory.sequence(0).unwrap().bank, directory.sequence(1).unwrap().bank);
    let rendering = render(&archive, "SEQ_TRAIN_FILLED_WITH_CASH", None);
    assert!((0.5..1.0).contains(&rendering.peak), "{}", rendering.peak);
    assert!(rendering.faults.is_empty());
}

#[test]
fn an_rmf_brings_its_own_instruments_whatever_it_is_called() {
    let Some(rmf) = testkit::reference("beatnik/LT_RMF_PCM.rmf", "an RMF in a folder") else {
        return;
    };
    let song = std::fs::read(rmf).unwrap();
    let folder = Folder::new(&[("sound/boss.dat", &song), ("sound/boss 2.rmf", &song)]);
    folder.septet("build sound", 0);
    folder.septet("build sound/boss.dat -o alone.sdat", 0);
    let archive = folder.read("sound.sdat");
    let alone = folder.read("alone.sdat");
    assert!(
        render(&archive, "SEQ_BOSS", Some(2.0)).frames == render(&alone, "0", Some(2.0)).frames
    );
    assert!(archive.len() < alone.len() + 2000, "the two songs share their samples");
}

#[test]
fn an_effect_in_a_definition_takes_its_fields_and_joins_a_group_whole() {
    let definition = r#"@BUDGET 4K
        @EFFECT
        JUMP : PCM16, "jump.wav", 64, 100, 70, 3
        @GROUP
        LEVEL : JUMP"#;
    let folder = Folder::new(&[("x.sarc", definition.as_bytes()), ("jump.wav", &beep(440.0))]);
    assert_has(&folder.septet("build x.sarc", 0), "warning: to fit a budget of 4096 bytes");
    let archive = folder.read("x.sdat");
    assert!(archive.len() <= 4096);
    assert_near(render(&archive, "JUMP", None).peak, 0.125, 0.02);
    let directory = Directory::of(&archive).unwrap();
    let ssar = directory.file(Kind::SequenceArchive, 0).unwrap().of(&archive).unwrap();
    let playback = septet::format::sequence::entry(ssar, 0).unwrap().playback;
    assert_eq!(
        [playback.channel_priority, playback.player_priority, playback.player],
        [100, 70, 3]
    );
    assert_eq!(directory.group(0).unwrap().next().unwrap().parts.bits(), 0b1110);
    assert_eq!(folder.text("x.sadl"), "#define JUMP 0\n#define LEVEL 0\n");
}

#[test]
fn a_list_of_files_keeps_its_order() {
    let folder = Folder::new(&[("z.wav", &beep(500.0)), ("a.wav", &beep(700.0))]);
    let job = Job::new();
    let archive = build_files(&job, &[folder.path("z.wav"), folder.path("a.wav")], None).unwrap();
    let [first, second] = archive.items() else { panic!("{:?}", archive.items()) };
    assert_eq!((first.name.as_str(), first.number), ("SFX_Z", 0));
    assert_eq!(second.wave, Some(septet::WaveId(septet::WaveArchiveId(1), 0)));
    assert_near(pitch(&archive.sdat, "1:0"), 700.0, 1.0);
}
