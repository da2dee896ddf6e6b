//! Memory as the ARM7 sees it: where it is, and what the ARM9's cache hides.

#![allow(unsafe_code)]

use super::error::Error;
use super::platform::Platform;
use crate::Region;
use crate::protocol::{CACHE_LINE, Replies, Signal, Word};

/// The only user of the game's [`Platform`].
pub struct Shared<P>(P);

impl<P: Platform> Shared<P> {
    pub fn new(platform: P) -> Self {
        Self(platform)
    }

    /// Where the ARM7 finds `value`, at any alignment.
    pub fn region<T: ?Sized>(&self, value: &T) -> Result<Region, Error> {
        let start = core::ptr::from_ref(value).cast::<u8>();
        let len = size_of_val(value);
        let claimed = self.0.address(start, len).ok_or(Error::NotInMainRam)?;
        let region = Region { start: claimed, len: len as u32 };
        // `Platform` is a safe trait, so on the console its answer must not decide what the ARM7
        // reads and writes.
        #[cfg(all(target_arch = "arm", not(target_os = "linux")))]
        let region = seen_by_arm7(Region { start: start.addr() as u32, ..region }, dtcm_register())
            .ok_or(Error::NotInMainRam)?;
        if region.is_in_main_ram() { Ok(region) } else { Err(Error::NotInMainRam) }
    }

    /// Where the ARM7 finds sound data, which it reads in whole words.
    pub fn locate(&self, bytes: &[u8]) -> Result<Region, Error> {
        let region = self.region(bytes)?;
        if region.start.is_multiple_of(4) { Ok(region) } else { Err(Error::Misaligned) }
    }

    /// Writes `value` through to RAM.
    pub fn publish<T: ?Sized>(&self, value: &T) {
        self.0.clean(core::ptr::from_ref(value).cast(), size_of_val(value));
    }

    /// Makes sound data visible to the ARM7, and says where it finds it.
    pub fn share(&self, bytes: &[u8]) -> Result<Region, Error> {
        let region = self.locate(bytes)?;
        self.publish(bytes);
        Ok(region)
    }

    /// Sets a word of the ARM9's, in RAM.
    pub fn write(&self, request: &Word, value: u32) {
        request.set(value);
        self.publish(request);
    }

    /// Reads one of `replies` from RAM.
    pub fn read(&self, replies: &Replies, pick: impl FnOnce(&Replies) -> &Word) -> u32 {
        let reply = pick(replies);
        let line = core::ptr::from_ref(reply).cast::<u8>();
        let line = line.map_addr(|address| address & !(CACHE_LINE - 1));
        // SAFETY: replies have whole lines to themselves. The ARM9 writes them only to clear the
        // mailbox, and cleans them then.
        unsafe { self.0.invalidate(line) };
        reply.get()
    }

    pub fn signal(&self, signal: Signal) {
        self.0.send(signal.encode());
    }

    /// Waits about a millisecond.
    pub fn pause(&self) {
        self.0.pause();
    }
}

/// The ARM7's view of bytes that the ARM9 has at `region`.
#[cfg(any(test, all(target_arch = "arm", not(target_os = "linux"))))]
fn seen_by_arm7(region: Region, dtcm_register: u32) -> Option<Region> {
    /// Where a DSi's ARM9 reaches main RAM past its cache.
    const UNCACHED: Region = Region { start: 0x0C00_0000, len: Region::MAIN_RAM.len };
    if UNCACHED.contains(region.start) {
        let start = region.start - UNCACHED.start + Region::MAIN_RAM.start;
        return Some(Region { start, ..region });
    }
    region.outside_dtcm(dtcm_register).and(Some(region))
}

/// Says where the DTCM lies, which may be over a mirror of main RAM.
#[cfg(all(target_arch = "arm", not(target_os = "linux")))]
#[cfg_attr(target_feature = "thumb-mode", instruction_set(arm::a32))]
fn dtcm_register() -> u32 {
    let value;
    // SAFETY: it only reads a coprocessor register. Every DS runtime stays in a privileged mode.
    unsafe { core::arch::asm!("mrc p15, 0, {}, c9, c1, 0", out(reg) value) };
    value
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::Mailbox;
    use std::cell::Cell;

    /// Says that everything is at one address, and notes the line that it last dropped.
    struct Stubborn {
        address: u32,
        dropped: Cell<usize>,
    }

    impl Platform for Stubborn {
        fn address(&self, _: *const u8, _: usize) -> Option<u32> {
            Some(self.address)
        }
        fn clean(&self, _: *const u8, _: usize) {}
        unsafe fn invalidate(&self, line: *const u8) {
            self.dropped.set(line.addr());
        }
        fn send(&self, _: u32) {}
        fn pause(&self) {}
    }

    fn shared(address: u32) -> Shared<Stubborn> {
        Shared::new(Stubborn { address, dropped: Cell::new(0) })
    }

    #[test]
    fn an_address_outside_main_ram_is_never_believed() {
        let bytes = [0; 64];
        assert_eq!(shared(0x0380_0000).locate(&bytes), Err(Error::NotInMainRam));
        assert_eq!(shared(0x02FF_FFF0).locate(&bytes), Err(Error::NotInMainRam));
        assert_eq!(shared(0x0200_0002).locate(&bytes), Err(Error::Misaligned));
        assert_eq!(shared(0x0200_0004).locate(&bytes), Ok(Region { start: 0x0200_0004, len: 64 }));
    }

    #[test]
    fn on_the_console_the_pointer_decides() {
        const DTCM_OVER_A_MIRROR: u32 = 0x02FF_400A;
        let seen = |start| seen_by_arm7(Region { start, len: 64 }, DTCM_OVER_A_MIRROR);
        assert_eq!(seen(0x0210_0000), Some(Region { start: 0x0210_0000, len: 64 }));
        assert_eq!(seen(0x0C10_0000), Some(Region { start: 0x0210_0000, len: 64 }));
        for hidden in [0x02FF_4100, 0x02FF_3FF0, 0x0100_0000, 0x0B00_0000, 0x0600_0000] {
            assert_eq!(seen(hidden), None, "{hidden:#x}");
        }
    }

    #[test]
    fn reading_a_reply_drops_only_a_line_of_replies() {
        let mut memory = vec![0; size_of::<Mailbox>() + CACHE_LINE];
        let (Mailbox { replies, .. }, _) = Mailbox::carve(&mut memory).unwrap();
        let shared = shared(0);
        replies.tick.set(9);
        assert_eq!(shared.read(replies, |replies| &replies.tick), 9);
        assert_eq!(shared.0.dropped.get(), core::ptr::from_ref(replies).addr());
    }
}
