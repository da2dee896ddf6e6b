//! The ARM7's side: the driver that ticks the engine, and the real registers.
//!
//! Commands come in through the [mailbox](crate::protocol). Register writes go out through a
//! [`Machine`], and events go back to the mailbox. The driver installs no interrupt vector and owns
//! no FIFO: whoever does calls [`Driver::tick`] every [`TICK_CYCLES`](crate::TICK_CYCLES), and
//! [`Driver::receive`] with each word from the ARM9.
//!
//! ```
//! use septet::arm7::{Driver, Machine};
//!
//! enum Interrupt {
//!     Timer,
//!     Fifo(u32),
//! }
//!
//! fn handle(interrupt: Interrupt, driver: &mut Driver, machine: &impl Machine) {
//!     match interrupt {
//!         Interrupt::Timer => driver.tick(machine),
//!         Interrupt::Fifo(word) => driver.receive(word, machine),
//!     }
//! }
//! ```
//!
//! | File | Owns |
//! |---|---|
//! | `driver.rs` | the order of a tick, and whether sound is running |
//! | `session.rs` | which mailbox is served, and how far |
//! | `dispatch.rs` | the memory that the client has bound, and what each command does |
//! | `report.rs` | what the engine tells the mailbox |
//! | `master.rs` | all that comes after the channels: the volume, `reverb.rs` and `power.rs` |
//! | `tick_watch.rs` | noticing ticks that were never run |
//! | `registers/` | the only code that touches the hardware |
//!
//! # What must stay true
//!
//! - A tick writes the registers first and computes afterwards, so load never becomes jitter.
//! - Every region that reaches the engine or a capture unit has been checked to lie in main RAM.
//! - Nothing is written to a mailbox that its client has withdrawn.
//! - No command, in any order, makes the driver panic.

mod dispatch;
mod driver;
mod log;
mod machine;
mod master;
mod power;
mod registers;
mod report;
mod reverb;
mod session;
mod tick_watch;

pub use driver::Driver;
pub use machine::{CaptureUnits, Machine};
pub use power::PowerPolicy;
pub use registers::Registers;
pub use reverb::Echo;
pub use tick_watch::TickWatch;
