//! What the inner loops work on. `assembly.s` relies on the order of the fields here.
//!
//! A signal is in 128ths of a 16-bit sample's step, so that quiet voices and slow filters keep their
//! precision.

/// A gain that leaves samples as they are.
pub const UNIT_GAIN: i32 = 1 << 15;
/// The most frames that a comb filter looks back.
pub const LONGEST_DELAY: usize = 96;
/// Room for a block of PCM16 at just under two samples a frame, from anywhere in its first word.
pub const SOURCE_WORDS: usize = BlockLength::LONG.frames() + 2;

/// The frames in one block. The loops take up to eight at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockLength(usize);

impl BlockLength {
    /// A little less than a tick.
    pub const SHORT: Self = Self(168);
    /// A little more than a tick.
    pub const LONG: Self = Self(176);

    /// How many there are.
    #[inline(always)]
    pub const fn frames(self) -> usize {
        self.0
    }

    /// A block always ends at the end of the sums, so a short one starts this far in.
    #[inline(always)]
    pub const fn first_sum(self) -> usize {
        Self::LONG.0 - self.0
    }
}

/// One frame of all voices so far. Mid and side take one multiplication for each voice, where left
/// and right would take two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Sum {
    /// Left plus right, on top of [`Self::SILENT`]'s.
    pub mid: i32,
    /// Right less left, times 64.
    pub side: i32,
}

impl Sum {
    /// It is half way up the range of PCM16, so that one unsigned comparison finds any clipping.
    pub const SILENT: Self = Self { mid: 1 << 23, side: 0 };
    /// The assembly has no register left to count in, and stops when it loads this.
    const END: Self = Self { mid: i32::MIN, side: 0 };
}

/// The buffers that all voices use in turn. They belong in work RAM.
#[derive(Clone, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Workspace {
    /// The block being mixed.
    pub sums: [Sum; BlockLength::LONG.frames()],
    end: Sum,
    /// The samples of the voice being mixed.
    pub source: [u32; SOURCE_WORDS],
    /// A comb filter's past outputs, in eighths of the signal, and then room for the block's.
    pub delay_line: [u32; LONGEST_DELAY + BlockLength::LONG.frames()],
}

impl Workspace {
    /// With silence in the sums.
    pub const SILENT: Self =
        Self { sums: [Sum::SILENT; _], end: Sum::END, source: [0; _], delay_line: [0; _] };
}

/// How to step through [`Workspace::source`].
#[derive(Clone, Copy, Debug)]
pub struct Feed {
    /// PCM16, and not PCM8.
    pub is_wide: bool,
    /// Each frame moves on by a whole sample, besides the fraction.
    pub is_fast: bool,
    /// Where in the first word the sample is that played last.
    pub first_byte: usize,
    /// In the high half, how far that sample is over, and in the low half how far a frame takes it,
    /// both in 65536ths.
    pub phase: u32,
}

/// Which filter a voice goes through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum FilterKind {
    /// y = x
    None,
    /// y = x + a y\[-1\], with `a` in 256ths.
    OnePole,
    /// y = x + a y\[-1\] + b y\[-delay\], with both in 256ths.
    Comb,
    /// slope += b slope + a (x - y), and y += slope, with both in 2^29ths.
    TwoPoles,
}

/// A filter's coefficients, and what it carries from one frame to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Recursion {
    /// The last output.
    pub output: i32,
    /// See [`FilterKind`].
    pub a: i32,
    /// See [`FilterKind`].
    pub b: i32,
    /// Of two poles, in eighths of the signal.
    pub slope: i32,
    /// The 32 bits below `slope`, without which a low cutoff would stall.
    pub slope_fraction: u32,
}

impl Recursion {
    /// At rest, with no feedback.
    pub const SILENT: Self = Self { output: 0, a: 0, b: 0, slope: 0, slope_fraction: 0 };
}

/// What is done to one voice's samples on their way into the sums.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Pass {
    /// Before the filter, of [`UNIT_GAIN`].
    pub gain: i32,
    /// From -64 for left to 64 for right.
    pub pan: i32,
    /// The filter's numbers.
    pub recursion: Recursion,
    /// Of a comb, from 1 to [`LONGEST_DELAY`] frames.
    pub delay: u8,
    /// The filter.
    pub kind: FilterKind,
}

impl Pass {
    /// One that adds nothing.
    pub const SILENT: Self =
        Self { gain: 0, pan: 0, recursion: Recursion::SILENT, delay: 1, kind: FilterKind::None };
}
