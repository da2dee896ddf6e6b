//! Asking after sounds, events and the clock.

use super::state::{Game, with_game, with_output};
use super::types::{
    SEPTET_EVENT_BEAT, SEPTET_EVENT_CUE, SEPTET_EVENT_ERROR, SEPTET_EVENT_FINISHED,
    SEPTET_EVENT_LOOPED, SEPTET_EVENT_NONE, SeptetEvent, SeptetHandle, SeptetStatus,
};
use crate::result::SeptetResult;
use septet::{Error, Event, EventKind, Handle, Position, Variable};

const NO_EVENT: SeptetEvent = SeptetEvent { kind: SEPTET_EVENT_NONE, sound: 0, tick: 0, value: 0 };

fn to_c_event(event: Event) -> SeptetEvent {
    let of_kind =
        |kind, value| SeptetEvent { kind, sound: event.sound.to_bits(), tick: event.tick.0, value };
    match event.kind {
        EventKind::Finished => of_kind(SEPTET_EVENT_FINISHED, 0),
        EventKind::Looped => of_kind(SEPTET_EVENT_LOOPED, 0),
        EventKind::Beat(beat) => of_kind(SEPTET_EVENT_BEAT, beat),
        EventKind::Cue(cue) => of_kind(SEPTET_EVENT_CUE, cue.into()),
        EventKind::Error(fault) => of_kind(SEPTET_EVENT_ERROR, fault as u32),
    }
}

/// True until the sound ends or is stopped. A paused sound counts as playing.
#[unsafe(no_mangle)]
pub extern "C" fn septet_is_playing(sound: SeptetHandle) -> bool {
    let mut is_playing = false;
    with_game(|game| {
        is_playing = game.sound.is_playing(Handle::from_bits(sound));
        Ok(())
    });
    is_playing
}

/// Where a sound has got to: a sequence in 48ths of a quarter note, a stream in frames, a note or a
/// wave in ticks. `SEPTET_ERROR_NOT_FOUND` once it has ended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_get_position(
    sound: SeptetHandle,
    position: *mut u32,
) -> SeptetResult {
    let query = |game: &mut Game| {
        let position = game.sound.position(Handle::from_bits(sound)).ok_or(Error::NotFound)?;
        Ok(match position {
            Position::Steps(steps) => steps.0,
            Position::Frames(frames) => frames.0,
            Position::Ticks(ticks) => ticks.0,
        })
    };
    // SAFETY: the game's pointer is to a word.
    unsafe { with_output(position, query) }
}

/// Reads one of a sequence's variables (0 to 15), or with any handle a shared one (16 to 31).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_get_variable(
    sequence: SeptetHandle,
    number: u8,
    value: *mut i16,
) -> SeptetResult {
    let query = |game: &mut Game| {
        let value = game.sound.variable(Handle::from_bits(sequence), Variable(number));
        Ok(value.ok_or(Error::NotFound)?)
    };
    // SAFETY: the game's pointer is to a value.
    unsafe { with_output(value, query) }
}

/// Takes the oldest event, or gives one of kind `SEPTET_EVENT_NONE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_next_event(event: *mut SeptetEvent) -> SeptetResult {
    let take = |game: &mut Game| Ok(game.sound.next_event().map_or(NO_EVENT, to_c_event));
    // SAFETY: the game's pointer is to an event.
    unsafe { with_output(event, take) }
}

/// The clock, the counts and the meters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_get_status(status: *mut SeptetStatus) -> SeptetResult {
    const FREE_CHANNEL: i16 = -1;
    let query = |game: &mut Game| {
        let meters = game.sound.meters();
        Ok(SeptetStatus {
            tick: game.sound.now().0,
            events_lost: game.sound.events_lost(),
            memory_used: game.sound.memory_used() as u32,
            tick_cycles: meters.tick_cycles,
            loudness: meters
                .loudness
                .map(|channel| channel.map_or(FREE_CHANNEL, |level| level as i16)),
        })
    };
    // SAFETY: the game's pointer is to a status.
    unsafe { with_output(status, query) }
}

/// The nearest number of ticks to a time in milliseconds.
#[unsafe(no_mangle)]
pub extern "C" fn septet_ticks_from_millis(millis: u32) -> u32 {
    septet::Ticks::from_millis(millis).0
}
