//! The registers that both CPUs have, and putting them in order after a loader.

use bitflags::bitflags;
use core::cell::{Cell, UnsafeCell};
use voladdress::{Safe, VolAddress, VolSeries};

pub type Register<T> = VolAddress<T, Safe, Safe>;

macro_rules! registers {
    ($($visibility:vis $name:ident: $type:ty = $address:literal;)*) => {$(
        // SAFETY: this CPU has a register or video memory of that width there.
        $visibility const $name: $type = unsafe { <$type>::new($address) };
    )*};
}
pub(crate) use registers;

registers! {
    pub DISPSTAT: Register<u16> = 0x0400_0004;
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
}

/// Stops what a loader may have left running.
pub fn reset(fifo: Fifo) {
    IE.write(Interrupts::empty());
    DMAXCNT.iter().for_each(|control| control.write(0));
    TMXCNT.iter().for_each(|timer| timer.write(0));
    DISPSTAT.write(0);
    IPCSYNC.write(0);
    IPCFIFOCNT.write(Fifo::ENABLE | Fifo::CLEAR_SEND | Fifo::CLEAR_ERROR);
    IPCFIFOCNT.write(Fifo::ENABLE | fifo);
    IF.write(Interrupts::from_bits_retain(u32::MAX));
}

/// A static value that can be taken once.
pub struct Once<T> {
    value: UnsafeCell<T>,
    taken: Cell<bool>,
}

// SAFETY: each CPU has its own statics, one thread, and no interrupts.
unsafe impl<T: Send> Sync for Once<T> {}

impl<T> Once<T> {
    /// Not yet taken.
    pub const fn new(value: T) -> Self {
        Self { value: UnsafeCell::new(value), taken: Cell::new(false) }
    }

    /// The value, the first time.
    #[allow(clippy::mut_from_ref)]
    pub fn take(&'static self) -> Option<&'static mut T> {
        // SAFETY: the flag lets only one reference out.
        (!self.taken.replace(true)).then(|| unsafe { &mut *self.value.get() })
    }
}
