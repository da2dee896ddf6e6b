//! The registers that both CPUs have, by their names in GBATEK, and putting them in order after a
//! loader.

use bitflags::bitflags;
use voladdress::{Safe, VolAddress, VolSeries};

pub type Register<T> = VolAddress<T, Safe, Safe>;

/// Declares registers, a line each.
macro_rules! registers {
    ($($visibility:vis $name:ident: $type:ty = $address:literal;)*) => {$(
        $visibility const $name: $crate::console::OnConsole<$type> =
            // SAFETY: the module's CPU has a register or memory of that width there, outside any
            // Rust value. No register leaves this crate, which starts no DMA.
            $crate::console::OnConsole::new(unsafe { <$type>::new($address) });
    )*};
}
pub(crate) use registers;

registers! {
    pub DISPSTAT: Register<u16> = 0x0400_0004;
    pub VCOUNT: Register<u16> = 0x0400_0006;
    DMAXCNT: VolSeries<u32, (), Safe, 4, 12> = 0x0400_00B8;
    pub TMXCNT: VolSeries<u32, Safe, Safe, 4, 4> = 0x0400_0100;
    pub IPCSYNC: Register<u16> = 0x0400_0180;
    pub IPCFIFOCNT: Register<Fifo> = 0x0400_0184;
    pub IE: Register<Interrupts> = 0x0400_0210;
    pub IF: Register<Interrupts> = 0x0400_0214;
}

bitflags! {
    #[derive(Clone, Copy)]
    #[repr(transparent)]
    pub struct Interrupts: u32 {
        const VBLANK = 1;
        const TIMER_0 = 1 << 3;
        const FIFO_DATA = 1 << 18;
        const LID_OPENED = 1 << 22;
    }

    #[derive(Clone, Copy)]
    #[repr(transparent)]
    pub struct Fifo: u16 {
        const SEND_FULL = 1 << 1;
        const CLEAR_SEND = 1 << 3;
        const RECEIVE_EMPTY = 1 << 8;
        const INTERRUPT_ON_DATA = 1 << 10;
        const CLEAR_ERROR = 1 << 14;
        const ENABLE = 1 << 15;
    }

    /// What only the ARM7 can see. It passes them to the ARM9 in `IPCSYNC`.
    #[derive(Clone, Copy)]
    pub struct Arm7Keys: u16 {
        const X = 1;
        const Y = 1 << 1;
        const LID_SHUT = 1 << 2;
    }
}

/// What the ARM9 shows in `IPCSYNC` while it waits for the console to sleep.
pub const SLEEP_REQUEST: u16 = 5;

/// Stops what a loader may have left running, and enables the FIFO with the given options.
pub fn reset(fifo_options: Fifo) {
    IE.write(Interrupts::empty());
    for dma_control in DMAXCNT.iter() {
        dma_control.write(0);
    }
    for timer in TMXCNT.iter() {
        timer.write(0);
    }
    DISPSTAT.write(0);
    IPCSYNC.write(0);
    IPCFIFOCNT.write(Fifo::ENABLE | Fifo::CLEAR_SEND | Fifo::CLEAR_ERROR);
    IPCFIFOCNT.write(Fifo::ENABLE | fifo_options);
    IF.write(Interrupts::from_bits_retain(u32::MAX));
}
