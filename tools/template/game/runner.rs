//! What `cargo run` does: builds both programs, packs the ROM and opens it in an emulator.

use septet_tools::game::Game;
use std::process::ExitCode;

fn main() -> ExitCode {
    Game::new("GAME_NAME", env!("CARGO_MANIFEST_DIR")).run()
}
