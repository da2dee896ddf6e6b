//! The ARM9's view of main RAM.

use crate::board::{BLOCK, Board, RAM};
use septet::Aligned;
use septet::protocol::{CACHE_LINE, Mailbox};

pub struct Cache {
    /// Leaked, since clients take their memory for good.
    view: *mut u8,
    /// That view as of each line's last clean or invalidate, to tell which lines are dirty.
    synced: Vec<u8>,
    given_out: usize,
}

impl Cache {
    pub fn new() -> Self {
        let lines = (0..RAM / CACHE_LINE).map(|_| Aligned([0u8; CACHE_LINE]));
        let view = lines.collect::<Vec<_>>().leak().as_mut_ptr().cast();
        Self { view, synced: vec![0; RAM], given_out: 0 }
    }

    /// Memory that starts a block.
    pub fn take(&mut self, len: usize) -> &'static mut [u8] {
        let start = self.given_out;
        self.given_out = (start + len).next_multiple_of(BLOCK);
        assert!(self.given_out <= RAM, "the rig's RAM is used up");
        // SAFETY: each part of the leaked memory is given out once.
        unsafe { std::slice::from_raw_parts_mut(self.view.add(start), len) }
    }

    /// How far into RAM these bytes are, if they are in it.
    pub fn offset(&self, start: *const u8, len: usize) -> Option<usize> {
        start.addr().checked_sub(self.view.addr()).filter(|offset| offset + len <= RAM)
    }

    /// Writes back the dirty lines among these bytes.
    pub fn clean(&mut self, start: usize, len: usize, board: &mut Board) {
        // Writing the same bytes dirties a line too, which only a reset of the mailbox relies on.
        let is_reset = len == size_of::<Mailbox>();
        for offset in (start - start % CACHE_LINE..start + len).step_by(CACHE_LINE) {
            let is_shared = board.is_in_mailbox(offset) && !is_reset;
            let Line { cached, synced } = self.line(offset);
            if is_shared && cached == synced {
                continue;
            }
            let ram = board.line(offset);
            assert!(!is_shared || synced == ram, "both CPUs wrote the line at {offset:#x}");
            ram.copy_from_slice(cached);
            synced.copy_from_slice(cached);
        }
    }

    /// Sets a word behind the client's back.
    pub fn write_through(&mut self, offset: usize, word: u32, board: &mut Board) {
        let within = offset % CACHE_LINE;
        self.line(offset - within).cached[within..][..4].copy_from_slice(&word.to_le_bytes());
        self.clean(offset, 4, board);
    }

    /// Drops a line, and reads it again.
    pub fn invalidate(&mut self, offset: usize, board: &mut Board) {
        assert!(offset.is_multiple_of(CACHE_LINE));
        let Line { cached, synced } = self.line(offset);
        assert!(cached == synced, "a write was thrown away");
        cached.copy_from_slice(board.line(offset));
        synced.copy_from_slice(cached);
    }

    fn line(&mut self, offset: usize) -> Line<'_> {
        let synced = &mut self.synced[offset..][..CACHE_LINE];
        // SAFETY: the line is inside the leaked memory, as `synced` has just shown. The client, who
        // holds it too, is waiting for this call, as it would for the hardware.
        let cached = unsafe { std::slice::from_raw_parts_mut(self.view.add(offset), CACHE_LINE) };
        Line { cached, synced }
    }
}

struct Line<'a> {
    cached: &'a mut [u8],
    synced: &'a mut [u8],
}
