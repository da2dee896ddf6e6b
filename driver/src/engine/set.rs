//! Sets of channels, tracks or sounds, so that a tick visits only what has work to do.

use crate::Channel;
use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Sub, SubAssign};

/// A set of numbers below 32.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Set(pub u32);

impl Set {
    pub const EMPTY: Self = Self(0);
    pub const ALL: Self = Self(u32::MAX);

    #[inline(always)]
    pub const fn of(member: usize) -> Self {
        Self(1 << (member & 31))
    }

    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub const fn has(self, member: usize) -> bool {
        self.meets(Self::of(member))
    }

    #[inline(always)]
    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Puts `members` in or takes them out.
    #[inline(always)]
    pub fn assign(&mut self, members: Self, included: bool) {
        *self = if included { *self | members } else { *self - members };
    }

    #[inline(always)]
    pub fn add_if(&mut self, condition: bool, members: Self) {
        if condition {
            *self |= members;
        }
    }

    /// Visits the channels in the set, each with its own set and its item.
    ///
    /// The ARM7 cannot count zeros, so for a set that is often half full this beats iterating.
    #[inline(always)]
    pub fn visit<T>(self, items: &mut [T; 16], mut visit: impl FnMut(Channel, Self, &mut T)) {
        let (mut members, mut channel) = (self.0 & 0xFFFF, 0);
        while members != 0 {
            if members & 1 != 0 {
                visit(Channel::new(channel), Self::of(channel & 15), &mut items[channel & 15]);
            }
            members >>= 1;
            channel += 1;
        }
    }

    /// Takes out the members that are also in `filter`, and returns them.
    #[inline(always)]
    pub fn extract(&mut self, filter: Self) -> Self {
        let taken = *self & filter;
        *self -= filter;
        taken
    }
}

/// Repeats a short statement for channels 0 to 15, where a loop would cost more than its work.
macro_rules! each_channel {
    (|$channel:ident| $body:expr) => {
        each_channel!($channel, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($channel:ident, $body:expr, $($number:literal)*) => {{$(
        let $channel: usize = $number;
        $body;
    )*}};
}
pub(super) use each_channel;

impl Iterator for Set {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.0 == 0 {
            return None;
        }
        let member = self.0.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(member as usize)
    }
}

macro_rules! operator {
    ($trait:ident $method:ident, $assign_trait:ident $assign:ident, |$a:ident, $b:ident| $bits:expr) => {
        impl $trait for Set {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let ($a, $b) = (self.0, other.0);
                Self($bits)
            }
        }

        impl $assign_trait for Set {
            #[inline(always)]
            fn $assign(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    };
}

operator!(BitOr bitor, BitOrAssign bitor_assign, |a, b| a | b);
operator!(BitAnd bitand, BitAndAssign bitand_assign, |a, b| a & b);
operator!(Sub sub, SubAssign sub_assign, |a, b| a & !b);
