//! A game as `septet new` wrote it at 03dcc31 still builds with its `build.sh`, and plays.
//!
//! `xtask/tests/release/03dcc31/game` is that game, and is never written again.

use crate::outside::{Snapshot, in_folder, messages, target_folder};
use testkit::support::{Folder, septet_command};
use xtask::emulator::Emulator;

#[test]
fn a_game_of_03dcc31_builds_with_its_script_and_plays() {
    let folder = Folder::new(&[]);
    let stored = testkit::path("xtask/tests/release/03dcc31/game");
    messages(in_folder(&folder.path(""), "cp", "-R").arg(stored).arg("tune"), true);
    let manifest = folder.text("tune/Cargo.toml").replace("file:///septet", &Snapshot::get().url);
    folder.write("tune/Cargo.toml", manifest.as_bytes());
    // The versions of other crates must not change from one run of the test to the next.
    folder.write("tune/Cargo.lock", &std::fs::read(testkit::path("Cargo.lock")).unwrap());
    // The script names its own target folder.
    std::os::unix::fs::symlink(target_folder(), folder.path("tune/target")).unwrap();

    let installed = septet_command().with_file_name("");
    let search_path = format!("{}:{}", installed.display(), std::env::var("PATH").unwrap());
    let mut script = in_folder(&folder.path(""), "sh", "tune/build.sh");
    // Its tune has no waves to encode, and the tools compile far sooner so.
    script.env("CARGO_PROFILE_RELEASE_BUILD_OVERRIDE_OPT_LEVEL", "0");
    messages(script.env("PATH", search_path), true);

    let heard = Emulator::MelonDs.run(&folder.read("tune/tune.nds"), 1.0, &[]).unwrap().sound;
    let first_note = heard.from_onset(0.0).part(0.05, 0.45);
    const E5: u8 = 76;
    assert!(first_note.key_level(E5) > first_note.key_level(E5 + 2) + 20.0);
}
