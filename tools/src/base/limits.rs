//! The hard limits. Each is far above anything real, and is checked before the work that it bounds.

/// Bytes in a binary input file. An import may write twice as many.
pub const FILE_BYTES: u64 = 512 << 20;
/// Bytes unpacked from a BinHex file.
pub const UNPACKED_BYTES: usize = 64 << 20;
/// Bytes in a text file.
pub const TEXT_BYTES: u64 = 8 << 20;
/// Bytes in a MIDI file.
pub const MIDI_BYTES: u64 = 4 << 20;
/// Words and signs in a text, once includes and macros are expanded.
pub const TOKENS: usize = 2_000_000;
/// Nested parentheses, and nested macros.
pub const NESTING: usize = 64;
/// Nested includes.
pub const INCLUDE_DEPTH: usize = 32;
/// Samples in an instrument's wave.
pub const WAVE_SAMPLES: usize = 16 << 20;
/// Samples in a stream, all channels together.
pub const STREAM_SAMPLES: usize = 192 << 20;
/// Seconds in a rendering or a trace.
pub const RENDER_SECONDS: u32 = 3600;
/// Quarter notes in a MIDI file.
pub const MIDI_BEATS: u64 = 100_000;
/// Messages from one run.
pub const MESSAGES: usize = 1000;
