//! The workspaces that are written from `template/`: a new game, and the jukebox.

use super::origin::Origin;
use crate::base::Files;
use crate::text::identifier;
use crate::wave::Audio;
use std::f64::consts::TAU;

/// Pairs each path in a workspace with its text in `template/`. A manifest has another name there,
/// because Cargo leaves out of a package any folder that holds a `Cargo.toml`.
macro_rules! templates {
    ($($path:literal from $source:literal,)*) => {
        &[$(($path, include_str!(concat!("../../template/", $source)))),*]
    };
}

type Templates = &'static [(&'static str, &'static str)];

const DRIVER_PROGRAM: Templates = templates![
    "arm7/Cargo.toml" from "arm7.toml",
    "arm7/src/main.rs" from "arm7.rs",
];

const GAME: Templates = templates![
    "README.md" from "game/README.md",
    ".gitignore" from "game/gitignore",
    ".cargo/config.toml" from "game/config.toml",
    "game/Cargo.toml" from "game/game.toml",
    "game/build.rs" from "game/build.rs",
    "game/src/main.rs" from "game/main.rs",
    "game/sound/theme.bnk" from "game/theme.bnk",
    "game/sound/theme.smft" from "game/theme.smft",
    "runner/Cargo.toml" from "game/runner.toml",
    "runner/src/main.rs" from "game/runner.rs",
];

const JUKEBOX: Templates = templates![
    "jukebox/Cargo.toml" from "jukebox/jukebox.toml",
    "jukebox/src/main.rs" from "jukebox/main.rs",
    "jukebox/src/display.rs" from "jukebox/display.rs",
    "jukebox/src/panel.rs" from "jukebox/panel.rs",
    "jukebox/src/payload.rs" from "jukebox/payload.rs",
];

/// Septet's own. Cargo keeps the versions that a workspace needs, and drops the rest.
pub const LOCK_FILE: &str = include_str!(concat!(env!("OUT_DIR"), "/Cargo.lock"));

/// The files of a game called `name` that plays a song, and gets Septet from the git `url`.
pub fn new_game(name: &str, url: &str) -> Files {
    new_game_from(name, &Origin::Git { url: url.into(), revision: None })
}

/// The files of a game called `name`, which plays a song, and an effect on a button.
pub fn new_game_from(name: &str, origin: &Origin) -> Files {
    let mut name = identifier(name).to_ascii_lowercase();
    if name.is_empty() {
        name = "game".into();
    }
    let members = "members = [\"arm7\", \"game\", \"runner\"]\ndefault-members = [\"runner\"]";
    let manifest = manifest(members, origin) + include_str!("../../template/game/profiles.toml");
    let mut files = vec![file("Cargo.toml", &manifest)];
    for (path, text) in DRIVER_PROGRAM.iter().chain(GAME) {
        files.push(file(path, &text.replace("GAME_NAME", &name)));
    }
    files.push(file("Cargo.lock", LOCK_FILE));
    files.push(("game/sound/jump.wav".into(), jump().to_wav()));
    files
}

/// The sources of the jukebox's two programs.
pub fn jukebox(origin: &Origin) -> Files {
    let mut files =
        vec![file("Cargo.toml", &manifest("members = [\"arm7\", \"jukebox\"]", origin))];
    files.extend(DRIVER_PROGRAM.iter().chain(JUKEBOX).map(|(path, text)| file(path, text)));
    files
}

fn manifest(members: &str, origin: &Origin) -> String {
    let text = include_str!("../../template/workspace.toml").replace("MEMBERS", members);
    text.replace("SEPTET_DEPENDENCIES", &origin.dependencies())
}

/// The same bytes, whatever line ends the templates were checked out with.
fn file(path: &str, text: &str) -> (std::path::PathBuf, Vec<u8>) {
    (path.into(), text.replace("\r\n", "\n").into_bytes())
}

/// A tone that rises by an octave as it fades.
fn jump() -> Audio {
    const RATE: f64 = 16_384.0;
    const SECONDS: f64 = 0.25;
    const FIRST_HERTZ: f64 = 900.0;
    const PEAK: f64 = 28_000.0;
    let sample = |frame: usize| {
        let time = frame as f64 / RATE;
        let progress = time / SECONDS;
        let cycles = FIRST_HERTZ * time * (1.0 + progress / 2.0);
        (PEAK * (1.0 - progress) * (TAU * cycles).sin()) as f32
    };
    let frames = (RATE * SECONDS) as usize;
    Audio::new(vec![(0..frames).map(sample).collect()], RATE, None)
}
