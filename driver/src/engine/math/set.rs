//! Bit sets of voices, tracks or sounds, so that a tick visits only what has work to do.

use core::marker::PhantomData;
use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Sub, SubAssign};

/// Something that is numbered from 0 to at most 31.
pub trait Member: Copy {
    /// Takes the low bits of `index`, so that no number is out of range.
    fn from_index(index: usize) -> Self;
    fn index(self) -> usize;
}

/// One bit for each member. Iterating takes the members out, lowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Set<T>(u32, PhantomData<T>);

impl<T: Member> Set<T> {
    pub const EMPTY: Self = Self::from_bits(0);
    /// Every bit is set, those above the last member too, so that `& ALL` compiles to nothing.
    pub const ALL: Self = Self::from_bits(u32::MAX);

    #[inline(always)]
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits, PhantomData)
    }

    #[inline(always)]
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// The set that holds only `member`.
    #[inline(always)]
    pub fn of(member: T) -> Self {
        Self::from_bits(1 << member.index())
    }

    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub fn contains(self, member: T) -> bool {
        self.intersects(Self::of(member))
    }

    #[inline(always)]
    pub const fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline(always)]
    pub fn insert(&mut self, member: T) {
        *self |= Self::of(member);
    }

    #[inline(always)]
    pub fn insert_if(&mut self, condition: bool, member: T) {
        if condition {
            self.insert(member);
        }
    }

    #[inline(always)]
    pub fn remove(&mut self, member: T) {
        *self -= Self::of(member);
    }

    /// Puts `members` in or takes them out.
    #[inline(always)]
    pub fn assign(&mut self, members: Self, included: bool) {
        *self = if included { *self | members } else { *self - members };
    }

    /// Makes `to` a member if `from` is one, and otherwise takes it out.
    #[inline(never)]
    pub fn copy(&mut self, from: T, to: T) {
        self.assign(Self::of(to), self.contains(from));
    }

    /// Takes out the members that are also in `filter`, and returns them.
    #[inline(always)]
    pub fn extract(&mut self, filter: Self) -> Self {
        let taken = *self & filter;
        *self -= filter;
        taken
    }

    /// Visits the members by testing each bit in turn.
    ///
    /// The ARM7 cannot count zeros, so for a set that is often half full this beats iterating.
    #[inline(always)]
    pub fn visit(self, mut visit: impl FnMut(T)) {
        let mut bits = self.0;
        let mut index = 0;
        while bits != 0 {
            if bits & 1 != 0 {
                visit(T::from_index(index));
            }
            bits >>= 1;
            index += 1;
        }
    }
}

/// Times this, each of the 32 masks `(2 << n) - 1` has top five bits of its own.
const DE_BRUIJN: u32 = 0x07C4_ACDD;

/// The `n` of each such mask, by those five bits.
///
/// `trailing_zeros` does the same, but the compiler gives each use a copy of its table.
static LOWEST_BIT: [u8; 32] = {
    let mut table = [0; 32];
    let mut bit = 0;
    while bit < 32 {
        let mask = u32::MAX >> (31 - bit);
        table[(mask.wrapping_mul(DE_BRUIJN) >> 27) as usize] = bit;
        bit += 1;
    }
    table
};

impl<T: Member> Iterator for Set<T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        let less_one = self.0.checked_sub(1)?;
        let mask = self.0 ^ less_one;
        self.0 &= less_one;
        let index = LOWEST_BIT[(mask.wrapping_mul(DE_BRUIJN) >> 27) as usize];
        Some(T::from_index(index.into()))
    }
}

macro_rules! operator {
    ($trait:ident $method:ident, $assign_trait:ident $assign:ident, $combine:expr) => {
        impl<T: Member> $trait for Set<T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::from_bits($combine(self.0, other.0))
            }
        }

        impl<T: Member> $assign_trait for Set<T> {
            #[inline(always)]
            fn $assign(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    };
}

operator!(BitOr bitor, BitOrAssign bitor_assign, u32::bitor);
operator!(BitAnd bitand, BitAndAssign bitand_assign, u32::bitand);
operator!(Sub sub, SubAssign sub_assign, |kept: u32, removed: u32| kept & !removed);

/// For things that have no type of their own, such as the curves of a shape.
impl Member for usize {
    #[inline(always)]
    fn from_index(index: usize) -> Self {
        index % 32
    }

    #[inline(always)]
    fn index(self) -> usize {
        self % 32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn iterating_and_visiting_give_the_members_in_order() {
        let singles = (0..32).map(|bit| 1 << bit);
        for bits in singles.chain([0, u32::MAX, 0x8000_0001, 0x1234_5678]) {
            let set = Set::<usize>::from_bits(bits);
            let expected: Vec<usize> = (0..32).filter(|bit| bits >> bit & 1 != 0).collect();
            assert_eq!(set.collect::<Vec<_>>(), expected);
            let mut visited = Vec::new();
            set.visit(|member| visited.push(member));
            assert_eq!(visited, expected);
        }
    }

    #[test]
    fn extract_splits_a_set() {
        let mut set = Set::<usize>::from_bits(0b0111);
        assert_eq!(set.extract(Set::from_bits(0b1110)).bits(), 0b0110);
        assert_eq!(set.bits(), 0b0001);
    }
}
