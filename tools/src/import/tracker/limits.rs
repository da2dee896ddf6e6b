//! The limits on a module. Each is far above real music, and is checked before the work it bounds.

/// Channels in a pattern.
pub const CHANNELS: usize = 64;
/// Orders, and also rows in a pattern. A game is told of each in one byte.
pub const ORDERS: usize = 256;
pub const ROWS: usize = 256;
/// Patterns, and also instruments.
pub const PATTERNS: usize = 256;
/// Samples, of all instruments together.
pub const SAMPLES: usize = 4096;
/// Sample points read from one module, and also written for it.
pub const SAMPLE_POINTS: usize = 32 << 20;
/// Frames before a song ends or repeats: an hour at 125 BPM. This is what stops pattern loops that
/// never end.
pub const FRAMES: usize = 180_000;
/// Frames of all notes together, over all the passes that are tried.
pub const NOTE_FRAMES: usize = 8 << 20;
/// Notes that ring on behind one channel's own. Past it the quietest gives way, as in a tracker.
pub const BACKGROUND_VOICES: usize = 64;
/// Programs in the bank.
pub const PROGRAMS: usize = 8192;
/// Commands in one section of the sequence, before repeats are shared.
pub const COMMANDS: usize = 4 << 20;
