//! The game that `septet new` writes.

use crate::base::Files;

macro_rules! files {
    ($($path:literal from $source:literal,)*) => { [$(($path, include_str!(concat!("../../template/", $source)))),*] };
}

const FILES: [(&str, &str); 12] = files![
    "Cargo.toml" from "workspace.toml",
    "README.md" from "README.md",
    ".gitignore" from "gitignore",
    "build.sh" from "build.sh",
    "arm7/Cargo.toml" from "arm7.toml",
    "arm7/src/main.rs" from "arm7.rs",
    "game/Cargo.toml" from "game.toml",
    "game/build.rs" from "build.rs",
    "game/src/main.rs" from "game.rs",
    "game/sound/sound.sarc" from "sound.sarc",
    "game/sound/chip.bnk" from "chip.bnk",
    "game/sound/theme.smft" from "theme.smft",
];

/// The files of a game called `name` that plays a song, and gets Septet from the git `url`.
pub fn new_game(name: &str, url: &str) -> Files {
    let name = Some(crate::text::identifier(name).to_ascii_lowercase())
        .filter(|name| !name.is_empty())
        .unwrap_or("game".into());
    // TOML's strings are escaped as JSON's are.
    let url = serde_json::Value::from(url).to_string();
    FILES
        .iter()
        .map(|(path, text)| {
            (
                path.into(),
                text.replace("GAME_NAME", &name).replace("\"SEPTET_URL\"", &url).into_bytes(),
            )
        })
        .collect()
}
