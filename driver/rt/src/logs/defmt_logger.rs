//! Sends the ARM7's defmt frames to its ring.

use super::ring;

#[defmt::global_logger]
struct Logger;

static mut ENCODER: defmt::Encoder = defmt::Encoder::new();

fn with_encoder(encode: impl FnOnce(&mut defmt::Encoder)) {
    let encoder = &raw mut ENCODER;
    // SAFETY: the ARM7 takes no interrupts, and encoding into the ring logs nothing, so no second
    // reference is made while this one lives.
    encode(unsafe { &mut *encoder });
}

// SAFETY: the encoder is borrowed only within each call. A `Format` that logs while it is being
// logged garbles that frame, which the decoder skips, and can do no other harm.
unsafe impl defmt::Logger for Logger {
    fn acquire() {
        with_encoder(|encoder| encoder.start_frame(ring::append));
    }

    unsafe fn flush() {}

    unsafe fn release() {
        with_encoder(|encoder| encoder.end_frame(ring::append));
    }

    unsafe fn write(bytes: &[u8]) {
        with_encoder(|encoder| encoder.write(bytes, ring::append));
    }
}
