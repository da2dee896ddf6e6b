//! SSEQ sequences, SSAR sequence archives and their command codes.

use super::archive::Playback;
use super::bytes::{BODY_OFFSET, array_at, u32_at};

/// Tracks in one sequence.
pub const TRACKS: usize = 16;
/// Variables of one sequence; the next as many are shared by all.
pub const LOCAL_VARIABLES: usize = 16;
/// Calls and loops that a track can nest.
pub const STACK_DEPTH: usize = 3;
/// `printvar` with an operand from here up is a cue. Other drivers play nothing for it.
pub const FIRST_CUE: u8 = 32;
/// The address of an SSAR entry that is not in use.
pub const UNUSED_ENTRY: u32 = u32::MAX;

// An SSAR's table of entries.
const ENTRY_COUNT_OFFSET: usize = 0x1C;
const ENTRIES_OFFSET: usize = 0x20;
const ENTRY_LEN: usize = 12;

/// The command codes. Codes below 0x80 are notes. `docs/sequences.md` describes each.
#[allow(missing_docs)]
pub mod op {
    pub const WAIT: u8 = 0x80;
    pub const PROGRAM: u8 = 0x81;
    pub const OPEN_TRACK: u8 = 0x93;
    pub const JUMP: u8 = 0x94;
    pub const CALL: u8 = 0x95;
    pub const RANDOM: u8 = 0xA0;
    pub const VARIABLE: u8 = 0xA1;
    pub const IF: u8 = 0xA2;
    pub const SET_VAR: u8 = 0xB0;
    pub const ADD_VAR: u8 = 0xB1;
    pub const SUB_VAR: u8 = 0xB2;
    pub const MUL_VAR: u8 = 0xB3;
    pub const DIV_VAR: u8 = 0xB4;
    pub const SHIFT_VAR: u8 = 0xB5;
    pub const RAND_VAR: u8 = 0xB6;
    pub const CMP_EQ: u8 = 0xB8;
    pub const CMP_GE: u8 = 0xB9;
    pub const CMP_GT: u8 = 0xBA;
    pub const CMP_LE: u8 = 0xBB;
    pub const CMP_LT: u8 = 0xBC;
    pub const CMP_NE: u8 = 0xBD;
    pub const PAN: u8 = 0xC0;
    pub const VOLUME: u8 = 0xC1;
    pub const MAIN_VOLUME: u8 = 0xC2;
    pub const TRANSPOSE: u8 = 0xC3;
    pub const PITCH_BEND: u8 = 0xC4;
    pub const BEND_RANGE: u8 = 0xC5;
    pub const PRIORITY: u8 = 0xC6;
    pub const NOTE_WAIT: u8 = 0xC7;
    pub const TIE: u8 = 0xC8;
    pub const PORTA: u8 = 0xC9;
    pub const MOD_DEPTH: u8 = 0xCA;
    pub const MOD_SPEED: u8 = 0xCB;
    pub const MOD_TYPE: u8 = 0xCC;
    pub const MOD_RANGE: u8 = 0xCD;
    pub const PORTA_SWITCH: u8 = 0xCE;
    pub const PORTA_TIME: u8 = 0xCF;
    pub const ATTACK: u8 = 0xD0;
    pub const DECAY: u8 = 0xD1;
    pub const SUSTAIN: u8 = 0xD2;
    pub const RELEASE: u8 = 0xD3;
    pub const LOOP_START: u8 = 0xD4;
    pub const VOLUME2: u8 = 0xD5;
    pub const PRINT_VAR: u8 = 0xD6;
    pub const MUTE: u8 = 0xD7;
    pub const MOD_DELAY: u8 = 0xE0;
    pub const TEMPO: u8 = 0xE1;
    pub const SWEEP_PITCH: u8 = 0xE3;
    pub const LOOP_END: u8 = 0xFC;
    pub const RETURN: u8 = 0xFD;
    pub const ALLOC_TRACK: u8 = 0xFE;
    pub const FIN: u8 = 0xFF;
}

/// Where the commands of an SSEQ or SSAR start. Addresses in commands count from there.
pub fn commands_offset(file: &[u8]) -> Option<u32> {
    u32_at(file, BODY_OFFSET).filter(|&offset| offset as usize <= file.len())
}

/// One sequence of an SSAR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArchiveEntry {
    /// Where it starts in the shared commands.
    pub address: u32,
    /// How it plays.
    pub playback: Playback,
}

/// How many entries an SSAR has, used or not.
pub fn entry_count(ssar: &[u8]) -> u32 {
    let room = (ssar.len() / ENTRY_LEN) as u32;
    u32_at(ssar, ENTRY_COUNT_OFFSET).unwrap_or(0).min(room)
}

/// Entry `index` of an SSAR, if it is in use.
pub fn entry(ssar: &[u8], index: u16) -> Option<ArchiveEntry> {
    if u32::from(index) >= entry_count(ssar) {
        return None;
    }
    let offset = ENTRIES_OFFSET + ENTRY_LEN * usize::from(index);
    let address = u32_at(ssar, offset).filter(|&address| address != UNUSED_ENTRY)?;
    let playback = Playback::from_bytes(array_at(ssar, offset + 4)?);
    Some(ArchiveEntry { address, playback })
}
