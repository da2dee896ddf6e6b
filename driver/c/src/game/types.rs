//! What crosses the boundary. Enumerations cross as plain numbers, since C can pass any.

use core::ffi::c_void;

/// One playing of a sound. Using it after the sound has ended does nothing. 0 is never a sound.
pub type SeptetHandle = u32;
/// Passes a word of 24 bits to `septet_driver_receive` on the ARM7. It may drop it.
pub type SeptetSend = Option<extern "C" fn(word: u32)>;
/// Fills `buffer` with `bytes` from `offset` in the archive, and says whether it could.
pub type SeptetRead =
    Option<extern "C" fn(user: *mut c_void, offset: u32, buffer: *mut c_void, bytes: u32) -> bool>;
/// Writes at most `room` samples of a feed, left before right, and returns how many frames that is.
/// It sets `*is_last` once there will be no more.
pub type SeptetFeeder = Option<
    extern "C" fn(
        user: *mut c_void,
        stream: SeptetHandle,
        samples: *mut i16,
        room: u32,
        is_last: *mut bool,
    ) -> u32,
>;
/// As `SeptetFeeder`, for samples of eight bits.
pub type SeptetFeederPcm8 = Option<
    extern "C" fn(
        user: *mut c_void,
        stream: SeptetHandle,
        samples: *mut i8,
        room: u32,
        is_last: *mut bool,
    ) -> u32,
>;
/// Gives `bytes` of main RAM that start on a multiple of 32, or null.
pub type SeptetAllocate = Option<extern "C" fn(bytes: u32) -> *mut c_void>;

/// The least memory that `septet_init` takes. Loading, streams and reverb use what is over.
pub const SEPTET_MIN_MEMORY: u32 = 8192;
const _: () = assert!(SEPTET_MIN_MEMORY as usize == septet::MIN_MEMORY);
/// How many banks, and how many waves, can be embedded outside an archive.
pub const SEPTET_MAX_EMBEDDED: usize = 32;

/// Kinds of item and of source: an entry of `@SEQ`.
pub const SEPTET_SEQUENCE: u32 = 0;
/// An entry of `@SEQARC`; as a source, `index` is the effect in it.
pub const SEPTET_SEQUENCE_ARCHIVE: u32 = 1;
/// An entry of `@BANK`; as a source, a note of program `index`.
pub const SEPTET_BANK: u32 = 2;
/// An entry of `@WAVEARC`; as a source, wave `index` in it.
pub const SEPTET_WAVE_ARCHIVE: u32 = 3;
/// An entry of `@GROUP`, which can only be loaded.
pub const SEPTET_GROUP: u32 = 4;
/// An entry of `@STRM`, which can only be played.
pub const SEPTET_STREAM: u32 = 5;
/// A note of program `index` from what `septet_embed_bank` gave.
pub const SEPTET_EMBEDDED_BANK: u32 = 6;
/// What `septet_embed_wave` gave.
pub const SEPTET_EMBEDDED_WAVE: u32 = 7;
/// A stream from a `SeptetFeeder`: `id` is its rate in hertz, and `index` its channels, 1 or 2.
pub const SEPTET_FEED: u32 = 8;

/// Something to play.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct SeptetSource {
    /// `SEPTET_SEQUENCE` or one of the kinds after it.
    pub kind: u32,
    /// Which one.
    pub id: u16,
    /// What in it, as the kind says.
    pub index: u16,
    /// For a note, 0 to 127; 60 is middle C.
    pub key: u8,
    /// For a note, 0 to 127.
    pub velocity: u8,
}

/// How a sound starts. Begin with `septet_default_options()`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct SeptetOptions {
    /// 0 to 127.
    pub volume: u8,
    /// -64 is left, 63 right.
    pub pan: i8,
    /// In 64ths of a semitone.
    pub pitch: i16,
    /// 0 to 127, or -1 for the archive's.
    pub priority: i16,
    /// Whether a sequence reports beats: 1, 0, or -1 for songs but not effects.
    pub beats: i16,
    /// Rises from silence over this time.
    pub fade_in_ticks: u32,
    /// The length of a stream's ring, or 0 for about an eighth of a second.
    pub buffer_frames: u32,
}

/// Codings: signed, eight bits.
pub const SEPTET_PCM8: u8 = 0;
/// Signed, 16 bits.
pub const SEPTET_PCM16: u8 = 1;
/// IMA ADPCM, after a word of decoder state.
pub const SEPTET_ADPCM: u8 = 2;

/// Mono samples that have no header.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct SeptetSamples {
    /// In main RAM, on a multiple of four bytes.
    pub data: *const c_void,
    /// At least 16.
    pub bytes: u32,
    /// The byte to which they loop back: a multiple of four, below 256 KiB.
    pub loop_start: u32,
    /// In hertz, from 256.
    pub rate: u16,
    /// `SEPTET_PCM8` or one of the codings after it.
    pub coding: u8,
    /// Not 0 if they loop.
    pub looped: u8,
}

/// Speakers: its echo takes channel 1.
pub const SEPTET_LEFT: u32 = 0;
/// Its echo takes channel 3.
pub const SEPTET_RIGHT: u32 = 1;

/// An echo of all that one speaker plays.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct SeptetReverbSide {
    /// The time between echoes, 8 to 131,070 frames at `rate`. Each frame takes two bytes.
    pub delay_frames: u32,
    /// The rate at which it is recorded in hertz, from 256. The mixer's own is 32728.
    pub rate: u16,
    /// Each echo is depth/128 of the one before.
    pub depth: u8,
    /// Where the echo is heard: -64 is left, 63 right.
    pub pan: i8,
    /// Not 0 if the speaker plays only the echoes.
    pub wet_only: u8,
}

/// Buses: sequences and streams. A player's bus is its number, from 0 to 31.
pub const SEPTET_BUS_MUSIC: i32 = -1;
/// Entries of sequence archives, waves and notes.
pub const SEPTET_BUS_EFFECTS: i32 = -2;

/// Kinds of event: no event is waiting.
pub const SEPTET_EVENT_NONE: u32 = 0;
/// The sound ended, was stopped or lost its place.
pub const SEPTET_EVENT_FINISHED: u32 = 1;
/// It went back to its loop start.
pub const SEPTET_EVENT_LOOPED: u32 = 2;
/// Quarter note `value` began.
pub const SEPTET_EVENT_BEAT: u32 = 3;
/// It passed cue `value`.
pub const SEPTET_EVENT_CUE: u32 = 4;
/// `value` is one of `SEPTET_FAULT_*`.
pub const SEPTET_EVENT_ERROR: u32 = 5;

/// Something that happened to a sound.
#[repr(C)]
pub struct SeptetEvent {
    /// One of `SEPTET_EVENT_*`.
    pub kind: u32,
    /// Which sound.
    pub sound: SeptetHandle,
    /// When, on the clock of `septet_get_status`.
    pub tick: u32,
    /// As the kind says.
    pub value: u32,
}

/// The state of all sound.
#[repr(C)]
pub struct SeptetStatus {
    /// Ticks since the start; a second has 191.96.
    pub tick: u32,
    /// Events that found the queue of 128 full.
    pub events_lost: u32,
    /// Bytes taken by loaded items, streams and the reverb.
    pub memory_used: u32,
    /// With the meters on, the bus cycles that the last tick took, of 174,592.
    pub tick_cycles: u32,
    /// With the meters on, each channel's volume in 2048ths, or -1 if it is free.
    pub loudness: [i16; 16],
}
