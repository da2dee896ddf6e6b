//! A tracker module, with its position and its cues on the screen.

#![no_std]
#![no_main]

use septet::{Error, EventKind, ModulePosition, Sound};
use septet_rt::{Arm9, Buttons, Input, wait_for_vblank};

septet::include_archive!(sounds, "module");
septet_rt::entry!(main);

const THEME: ModulePosition = ModulePosition::start_of(1);
/// The theme never reaches this order, which loops by itself.
const STORM: ModulePosition = ModulePosition::start_of(5);

fn main() -> Result<(), Error> {
    septet_rt::sleep_with_lid(true);
    let help = ["A  the storm", "B  the theme", "X  end with this pass"];
    panel::open("A tracker module", &help);
    let mut sound = Sound::new(Arm9, septet_rt::memory!(septet::MIN_MEMORY))?;
    sound.start()?;
    sound.mount(sounds::DATA)?;
    let mut music = sound.play(sounds::TIDEPOOL)?;
    let mut input = Input::default();
    loop {
        let pressed = input.scan();
        if pressed.intersects(Buttons::A | Buttons::B) {
            if !sound.is_playing(music) {
                music = sound.play(sounds::TIDEPOOL)?;
            }
            sound.seek_module(music, if pressed.contains(Buttons::A) { STORM } else { THEME })?;
        }
        if pressed.contains(Buttons::X) {
            sound.set_looping(music, false)?;
        }
        if let Some(ModulePosition { order, row }) = sound.module_position(music) {
            panel::print(7, panel::ACCENT, format_args!("Order {order}, row {row:2}"));
        }
        while let Some(event) = sound.next_event() {
            if let EventKind::Cue(cue) = event.kind {
                panel::print(8, panel::INK, format_args!("Cue {cue}"));
            }
        }
        sound.update()?;
        wait_for_vblank();
    }
}
