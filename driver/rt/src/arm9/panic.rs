//! A panic on the ARM9 logs its message and turns the screen red.

use super::frame::wait_for_vblank;
use super::screen::{Colour, HEIGHT, WIDTH, fill, show_screen};
use super::text_log::write_log;

const RED: Colour = Colour::new(24, 0, 0);

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    write_log(format_args!("{info}"));
    show_screen();
    fill(0..WIDTH, 0..HEIGHT, RED);
    loop {
        wait_for_vblank();
    }
}
