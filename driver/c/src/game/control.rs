//! Changing sounds that are playing.

use super::state::with_sound;
use super::types::SeptetHandle;
use crate::result::SeptetResult;
use septet::{Handle, Pan, Pitch, Priority, Steps, TempoRatio, Ticks, Tracks, Variable, Volume};

/// Ends a sound. Its notes are released, and fade as their instruments say.
#[unsafe(no_mangle)]
pub extern "C" fn septet_stop(sound: SeptetHandle) -> SeptetResult {
    with_sound(|client| client.stop(Handle::from_bits(sound)))
}

/// Ends every sound.
#[unsafe(no_mangle)]
pub extern "C" fn septet_stop_all() -> SeptetResult {
    with_sound(|client| client.stop_all())
}

/// Ends a sound with no release: it fades within 50 ms, which is just slow enough not to click.
#[unsafe(no_mangle)]
pub extern "C" fn septet_cut(sound: SeptetHandle) -> SeptetResult {
    with_sound(|client| client.cut(Handle::from_bits(sound)))
}

/// Cuts every sound, and the release of each note that is still ringing.
#[unsafe(no_mangle)]
pub extern "C" fn septet_cut_all() -> SeptetResult {
    with_sound(|client| client.cut_all())
}

/// Changes the claim of a note or a wave to its channel, 0 to 127.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_priority(sound: SeptetHandle, priority: u8) -> SeptetResult {
    with_sound(|client| client.set_priority(Handle::from_bits(sound), Priority::new(priority)))
}

/// Releases a note or a looped wave.
#[unsafe(no_mangle)]
pub extern "C" fn septet_note_off(sound: SeptetHandle) -> SeptetResult {
    with_sound(|client| client.note_off(Handle::from_bits(sound)))
}

/// Holds a sound where it is.
#[unsafe(no_mangle)]
pub extern "C" fn septet_pause(sound: SeptetHandle) -> SeptetResult {
    with_sound(|client| client.pause(Handle::from_bits(sound)))
}

/// Takes back `septet_pause`.
#[unsafe(no_mangle)]
pub extern "C" fn septet_resume(sound: SeptetHandle) -> SeptetResult {
    with_sound(|client| client.resume(Handle::from_bits(sound)))
}

/// Sets a sound's volume, 0 to 127.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_volume(sound: SeptetHandle, volume: u8) -> SeptetResult {
    with_sound(|client| client.set_volume(Handle::from_bits(sound), Volume::new(volume)))
}

/// Shifts a sound: -64 is left, 63 right.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_pan(sound: SeptetHandle, pan: i8) -> SeptetResult {
    with_sound(|client| client.set_pan(Handle::from_bits(sound), Pan(pan)))
}

/// Raises or lowers a sound, in 64ths of a semitone.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_pitch(sound: SeptetHandle, pitch: i16) -> SeptetResult {
    with_sound(|client| client.set_pitch(Handle::from_bits(sound), Pitch(pitch)))
}

/// Moves a sound's fade to a volume of 0 to 127.
#[unsafe(no_mangle)]
pub extern "C" fn septet_fade_to(sound: SeptetHandle, volume: u8, ticks: u32) -> SeptetResult {
    with_sound(|client| client.fade_to(Handle::from_bits(sound), Volume::new(volume), Ticks(ticks)))
}

/// Fades a sound to silence, then stops it.
#[unsafe(no_mangle)]
pub extern "C" fn septet_fade_out(sound: SeptetHandle, ticks: u32) -> SeptetResult {
    with_sound(|client| client.fade_out(Handle::from_bits(sound), Ticks(ticks)))
}

/// Sets a sequence's speed; 256 is as written.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_tempo(sequence: SeptetHandle, ratio: u16) -> SeptetResult {
    with_sound(|client| {
        client.set_tempo(Handle::from_bits(sequence), TempoRatio::from_256ths(ratio))
    })
}

/// Runs a sequence silently to a position in 48ths of a quarter note.
#[unsafe(no_mangle)]
pub extern "C" fn septet_seek(sequence: SeptetHandle, steps: u32) -> SeptetResult {
    with_sound(|client| client.seek(Handle::from_bits(sequence), Steps(steps)))
}

/// Mutes the tracks whose bits are set, or lets them play again.
#[unsafe(no_mangle)]
pub extern "C" fn septet_mute_tracks(
    sequence: SeptetHandle,
    tracks: u16,
    muted: bool,
) -> SeptetResult {
    with_sound(|client| client.mute_tracks(Handle::from_bits(sequence), Tracks(tracks), muted))
}

/// Sets the volume of the tracks whose bits are set, 0 to 127.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_track_volume(
    sequence: SeptetHandle,
    tracks: u16,
    volume: u8,
) -> SeptetResult {
    with_sound(|client| {
        client.set_track_volume(Handle::from_bits(sequence), Tracks(tracks), Volume::new(volume))
    })
}

/// Sets one of a sequence's variables (0 to 15), or with any handle a shared one (16 to 31).
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_variable(
    sequence: SeptetHandle,
    number: u8,
    value: i16,
) -> SeptetResult {
    with_sound(|client| client.set_variable(Handle::from_bits(sequence), Variable(number), value))
}
