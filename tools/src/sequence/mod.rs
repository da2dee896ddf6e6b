//! Sequences: from text or MIDI to SSEQ and SSAR, and back to text.
//!
//! Everything here meets in [`instruction::Instruction`], one command of one track:
//!
//! ```text
//! .smft, .mus ── mnemonics ── assemble ───────────────┐
//! .mid ───────── midi ── subroutines ── link ─────────┴─▶ SSEQ, SSAR
//! SSEQ, SSAR ─── disassemble ── mnemonics ─▶ text
//! SSEQ ───────── usage ─▶ the notes that it can play
//! ```
//!
//! Files are read only through the [`Job`](crate::base::Job). A bank may be looked at, to choose
//! programs and to warn of silent notes, but is never changed.
//!
//! What must stay true:
//!
//! - [`instruction`] decodes a command exactly as the driver does, or [`usage`] would let a bank
//!   lose an instrument that the song plays.
//! - Text from [`disassemble`] assembles to commands that play the same. Where text cannot say
//!   them, there is no text.
//! - The same source gives the same bytes, so no hash table's order reaches the output.

pub mod assemble;
mod assembler;
pub mod checks;
pub mod disassemble;
pub mod instruction;
pub mod link;
pub mod midi;
pub mod mnemonics;
pub mod subroutines;
pub mod usage;

pub use link::write_sseq;
