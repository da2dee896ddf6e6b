//! A track's calls and counted loops, which share one stack.

use crate::format::sequence::STACK_DEPTH;

/// An address of 24 bits, under the passes that a loop has left. With none, it never ends.
#[derive(Clone, Copy)]
struct Frame(u32);

impl Frame {
    const ADDRESS_BITS: u32 = 24;
    const ONE_PASS: u32 = 1 << Self::ADDRESS_BITS;

    fn address(self) -> u32 {
        self.0 % Self::ONE_PASS
    }

    fn passes(self) -> u32 {
        self.0 >> Self::ADDRESS_BITS
    }
}

/// Where `loop_end` goes.
#[derive(Debug, PartialEq, Eq)]
pub enum LoopEnd {
    Onward,
    Again(u32),
    Forever(u32),
}

pub struct CallStack(heapless::Vec<Frame, STACK_DEPTH, u8>);

impl CallStack {
    pub const fn new() -> Self {
        Self(heapless::Vec::new())
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Enters a loop of so many `passes`, or with 0 a call. Says whether there was room.
    #[inline(always)]
    pub fn push(&mut self, address: u32, passes: u8) -> bool {
        let frame = Frame(address % Frame::ONE_PASS + u32::from(passes) * Frame::ONE_PASS);
        self.0.push(frame).is_ok()
    }

    /// The frames from the bottom up, then zeros.
    pub fn words(&self) -> [u32; STACK_DEPTH] {
        core::array::from_fn(|depth| self.0.get(depth).map_or(0, |frame| frame.0))
    }

    /// The address to return to.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<u32> {
        self.0.pop().map(Frame::address)
    }

    #[inline(always)]
    pub fn end_loop(&mut self) -> LoopEnd {
        let Some(frame) = self.0.last_mut() else { return LoopEnd::Onward };
        match frame.passes() {
            0 => LoopEnd::Forever(frame.address()),
            1 => {
                self.0.pop();
                LoopEnd::Onward
            }
            _ => {
                frame.0 -= Frame::ONE_PASS;
                LoopEnd::Again(frame.address())
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_counted_loop_inside_a_call_runs_its_passes_and_returns() {
        let mut stack = CallStack::new();
        assert!(stack.push(0xFF_FFFF, 0) && stack.push(20, 2));
        assert_eq!(stack.end_loop(), LoopEnd::Again(20));
        assert_eq!(stack.end_loop(), LoopEnd::Onward);
        assert_eq!(stack.pop(), Some(0xFF_FFFF));
        assert_eq!((stack.pop(), stack.end_loop()), (None, LoopEnd::Onward));
    }

    #[test]
    fn a_fourth_frame_is_refused() {
        let mut stack = CallStack::new();
        assert_eq!([1, 2, 3, 4].map(|address| stack.push(address, 0)), [true, true, true, false]);
        assert_eq!(stack.end_loop(), LoopEnd::Forever(3));
    }
}
