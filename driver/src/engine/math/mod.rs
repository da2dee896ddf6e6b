//! The engine's arithmetic: tables, division, pitch, random numbers and bit sets.
//!
//! Numbers come in and numbers go out; nothing here knows of voices or sequences. The ARM7 has no
//! divider, no floats and no instruction that counts zeros, which shapes most of it.
//!
//! Every result must equal the retail driver's to the last bit, rounding included, because the
//! stored register traces are compared byte for byte. Three units run through the whole engine:
//!
//! | Quantity | Unit |
//! |---|---|
//! | level | tenths of a decibel; 0 is full, [`QUIETEST`] is the least that a channel can play |
//! | pitch | 64ths of a semitone |
//! | period | channel clock cycles in one sample |

mod divide;
mod fixed_point;
mod level;
mod pitch;
mod random;
mod set;
mod sweep;
mod tables;

pub use divide::{divide, divide_signed};
pub use level::{Level, saturate, squared_level};
pub use pitch::{SEMITONE, SQUARE_PERIOD, period};
pub use random::Random;
pub use set::{Member, Set};
pub use sweep::Sweep;
pub use tables::{MULTIPLIER, QUIETEST, divider_shift, sine};
