//! Music that follows the game, and a screen that follows the music.

#![no_std]
#![no_main]

use septet::{Error, EventKind, Sound, TempoRatio, Tracks, Variable};
use septet_rt::{Arm9, Buttons, Input, wait_for_vblank};

septet::include_archive!(sounds, "adaptive");
septet_rt::entry!(main);

const DANGER: Variable = Variable(0);
const DRUMS: Tracks = Tracks::only(1);
const BEATS_A_BAR: u32 = 4;

fn main() -> Result<(), Error> {
    septet_rt::sleep_with_lid(true);
    panel::open("Music that follows the game", &["A  danger", "B  calm"]);
    let mut sound = Sound::new(Arm9, septet_rt::memory!(septet::MIN_MEMORY))?;
    sound.start()?;
    sound.mount(sounds::DATA)?;
    let music = sound.play(sounds::PATROL)?;
    sound.mute_tracks(music, DRUMS, true)?;
    let mut input = Input::default();
    loop {
        let pressed = input.scan();
        if pressed.intersects(Buttons::A | Buttons::B) {
            let danger = pressed.contains(Buttons::A);
            sound.set_variable(music, DANGER, danger.into())?;
            sound.mute_tracks(music, DRUMS, !danger)?;
            sound.set_tempo(music, TempoRatio::percent(if danger { 130 } else { 100 }))?;
        }
        while let Some(event) = sound.next_event() {
            if let EventKind::Beat(beat) = event.kind {
                let bar = beat / BEATS_A_BAR + 1;
                let beat = beat % BEATS_A_BAR + 1;
                panel::print(6, panel::ACCENT, format_args!("Bar {bar}, beat {beat}"));
            }
        }
        sound.update()?;
        wait_for_vblank();
    }
}
