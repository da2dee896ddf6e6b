//! The first ten minutes, as `docs/first-sound.md` has them: installing the command, starting a
//! game, changing it, and the jukebox. It is one test, since each step builds on the last.

use crate::outside::{Snapshot, in_folder, messages, quick_build, target_folder};
use std::process::Command;
use testkit::measure::Sound;
use testkit::support::{Folder, assert_has, assert_near, sine};
use xtask::emulator::{Button, Emulator};

/// The melody's first note, and what it is changed to.
const E5: u8 = 76;
const F_SHARP_5: u8 = 78;
/// The jump passes through this, far above the tune.
const C6: u8 = 84;
/// The coin, which is no overtone of the tune.
const B_FLAT_6: u8 = 94;

struct Desk {
    folder: Folder,
}

impl Desk {
    fn with_septet_from(snapshot: &Snapshot) -> Self {
        let folder = Folder::new(&[]);
        let mut install = quick_build(&folder.path(""), "install --locked --debug --root .");
        messages(install.args(["--git", &snapshot.url, "septet-tools"]), true);
        Self { folder }
    }

    fn septet(&self, arguments: &str) -> Command {
        in_folder(&self.folder.path(""), self.folder.path("bin/septet"), arguments)
    }

    fn cargo(&self, arguments: &str) -> Command {
        in_folder(&self.folder.path("my-game"), "cargo", arguments)
    }

    fn make_rom(&self) -> String {
        messages(&mut self.cargo("run -- --no-open"), true)
    }

    fn refusal(&self) -> String {
        messages(&mut self.cargo("run -- --no-open"), false)
    }

    #[track_caller]
    fn edit(&self, file: &str, old: &str, new: &str) {
        let file = format!("my-game/{file}");
        let text = self.folder.text(&file);
        assert_has(&text, old);
        self.folder.write(&file, text.replace(old, new).as_bytes());
    }

    /// The first second and a half of a ROM, with A pressed after one.
    fn hear(&self, rom: &str) -> Sound {
        Emulator::MelonDs.run(&self.folder.read(rom), 1.5, &[(1.0, Button::A)]).unwrap().sound
    }

    fn hear_game(&self) -> Sound {
        self.hear("my-game/my_game.nds")
    }
}

/// How much louder `key` is once A has been pressed, in decibels.
fn rise_on_press(heard: &Sound, key: u8) -> f64 {
    heard.part(1.05, 1.25).key_level(key) - heard.part(0.75, 0.95).key_level(key)
}

fn first_note_level(heard: &Sound, key: u8) -> f64 {
    heard.from_onset(0.0).part(0.05, 0.45).key_level(key)
}

#[test]
fn an_installed_command_starts_a_game_that_plays() {
    let snapshot = Snapshot::get();
    let desk = Desk::with_septet_from(snapshot);
    messages(&mut desk.septet("new my-game"), true);
    let pin = format!("git = \"{}\", rev = \"{}\"", snapshot.url, snapshot.commit);
    assert_has(&desk.folder.text("my-game/Cargo.toml"), &pin);

    it_plays_a_song_and_an_effect(&desk);
    it_opens_in_an_emulator(&desk);
    editors_find_no_fault(&desk);
    a_change_to_the_folder_is_heard(&desk);
    an_archive_that_is_too_big_is_explained(&desk);
    the_jukebox_plays_its_folder(&desk);
    its_logs_can_be_read(&desk);
}

fn it_plays_a_song_and_an_effect(desk: &Desk) {
    let said = desk.make_rom();
    assert_has(&said, "my_game.nds");
    assert!(said.matches("Compiling septet-tools").count() <= 1, "{said}");
    let heard = desk.hear_game();
    assert!(first_note_level(&heard, E5) > first_note_level(&heard, F_SHARP_5) + 20.0);
    assert!(rise_on_press(&heard, C6) > 8.0, "{}", rise_on_press(&heard, C6));
    let again = desk.make_rom();
    assert!(!again.contains("Compiling"), "{again}");
}

fn it_opens_in_an_emulator(desk: &Desk) {
    // This stands in for one, and prints the path that it is given.
    std::fs::create_dir(desk.folder.path("emulators")).unwrap();
    std::fs::copy("/usr/bin/realpath", desk.folder.path("emulators/melonDS")).unwrap();
    let search_path = std::env::var("PATH").unwrap();
    let mut cargo = desk.cargo("run");
    cargo.env("PATH", format!("{}:{search_path}", desk.folder.path("emulators").display()));
    let opened = testkit::output(cargo.env_remove("SEPTET_EMULATOR")).unwrap();
    assert!(opened.ends_with("my-game/my_game.nds\n"), "{opened}");
}

fn editors_find_no_fault(desk: &Desk) {
    messages(&mut desk.cargo("clippy --workspace --all-targets -- -D warnings"), true);
    messages(&mut desk.cargo("check --workspace"), true);
}

fn a_change_to_the_folder_is_heard(desk: &Desk) {
    desk.edit("game/sound/theme.smft", "en5", "fs5");
    desk.folder
        .write("my-game/game/sound/Coin 1.WAV", &sine(1864.66, 22000.0, 9000, None).to_wav());
    desk.edit("game/src/main.rs", "SFX_JUMP", "SFX_COIN_1");
    desk.make_rom();
    let heard = desk.hear_game();
    // The bass has an overtone on the E, so that only fades.
    assert!(first_note_level(&heard, F_SHARP_5) > first_note_level(&heard, E5) + 3.0);
    assert!(rise_on_press(&heard, B_FLAT_6) > 20.0, "{}", rise_on_press(&heard, B_FLAT_6));

    let coin = desk.folder.path("my-game/game/sound/Coin 1.WAV");
    let set_aside = desk.folder.path("coin.wav");
    std::fs::rename(&coin, &set_aside).unwrap();
    assert_has(&desk.refusal(), "cannot find value `SFX_COIN_1`");
    std::fs::rename(&set_aside, &coin).unwrap();
}

fn an_archive_that_is_too_big_is_explained(desk: &Desk) {
    let rain = sine(110.0, 32000.0, 2 << 20, None).to_wav();
    desk.folder.write("my-game/game/sound/streams/rain.pcm16.wav", &rain);
    let assert_explained = || {
        let said = desk.refusal();
        for part in ["is too big to embed", "KiB  STRM_RAIN", "in_rom_file"] {
            assert_has(&said, part);
        }
        assert!(!said.contains("linking"), "{said}");
    };
    assert_explained();
    messages(&mut desk.septet("sarc my-game/game/sound"), true);
    desk.edit("game/build.rs", "(\"sound\")", "(\"sound.sarc\")");
    assert_explained();

    // The way out that it offers.
    desk.edit(
        "game/build.rs",
        "embed(\"sound.sarc\")",
        "Embed::new(\"sound\").in_rom_file().run()",
    );
    let open = "let mut file = septet_rt::RomFile::open(\"sound.sdat\")?;\n    let mut sound =";
    desk.edit("game/src/main.rs", "let mut sound =", open);
    let load = "mount_reader(&mut file)?;
        sound.load(sounds::SEQ_THEME)?;
        sound.load(sounds::SFX_COIN_1)?";
    desk.edit("game/src/main.rs", "mount(sounds::DATA)?", load);
    desk.make_rom();
    assert!(rise_on_press(&desk.hear_game(), B_FLAT_6) > 20.0);
}

fn the_jukebox_plays_its_folder(desk: &Desk) {
    let jukebox = |input: &str| {
        let said = messages(&mut desk.septet(&format!("jukebox {input} -o jukebox.nds")), true);
        (said, desk.hear("jukebox.nds").from_onset(0.0).part(0.05, 0.35).pitch())
    };
    let (said, pitch) = jukebox("my-game/game/sound --play STRM_RAIN");
    assert_has(&said, "reads it from the ROM");
    assert_near(pitch, 110.0, 0.5);

    let (said, pitch) = jukebox("my-game/game/sound/theme.bnk --play BASS");
    assert!(!said.contains("Compiling"), "{said}");
    assert_near(pitch, 261.6, 0.5);
}

fn its_logs_can_be_read(desk: &Desk) {
    testkit::install::desmume().unwrap();
    let crowded = format!("prg LEAD\nnotewait_off\n{}wait 96", "cn4 20, 96\n".repeat(7));
    desk.folder.write("my-game/game/sound/theme.smft", crowded.as_bytes());
    desk.edit("game/src/main.rs", "    loop {", "    septet_rt::log!(\"hello\");\n    loop {");
    desk.edit("arm7/Cargo.toml", "workspace = true", "workspace = true, features = [\"defmt\"]");
    desk.make_rom();
    let mut run = desk.septet("run my-game/my_game.nds --seconds 0.5 --wav run.wav --arm7");
    let logs =
        testkit::output(run.arg(target_folder().join("armv4t-none-eabi/arm7/arm7"))).unwrap();
    assert!(logs.starts_with("hello\n") && logs.contains("WARN"), "{logs}");
    let (audio, _) = septet_tools::Audio::read(&desk.folder.read("run.wav")).unwrap();
    assert_near(Sound::from(audio).part(0.3, 0.45).pitch(), 261.6, 1.0);
}
