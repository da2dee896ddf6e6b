//! Starting sounds, and asking after them.

use super::types::*;
use super::{Failure, Game, answer, checked, with_game};
use crate::SeptetResult;
use septet::*;

impl Game {
    fn source(
        &self,
        SeptetSource { kind, id, index, key, velocity }: SeptetSource,
    ) -> Result<Source, Error> {
        let note = |bank| {
            Note {
                bank,
                program: Program(index),
                key: Key::new(key),
                velocity: Velocity::new(velocity),
            }
            .into()
        };
        Ok(match kind {
            SEPTET_SEQUENCE => SequenceId(id).into(),
            SEPTET_SEQUENCE_ARCHIVE => EffectId(SequenceArchiveId(id), index).into(),
            SEPTET_BANK => note(BankId(id).into()),
            SEPTET_WAVE_ARCHIVE => WaveId(WaveArchiveId(id), index).into(),
            SEPTET_STREAM => StreamId(id).into(),
            SEPTET_EMBEDDED_BANK => {
                note(self.banks.get(usize::from(id)).copied().flatten().ok_or(Error::NotFound)?)
            }
            SEPTET_EMBEDDED_WAVE => {
                self.waves.get(usize::from(id)).copied().flatten().ok_or(Error::NotFound)?.into()
            }
            SEPTET_FEED if matches!(index, 1 | 2) => {
                Feed { rate: Hertz(id.into()), stereo: index == 2 }.into()
            }
            SEPTET_FEED => return Err(Error::OutOfRange),
            _ => return Err(Error::WrongKind),
        })
    }
}

fn options(given: SeptetOptions) -> Options {
    let options = Options::new()
        .volume(Volume::new(given.volume))
        .pan(Pan(given.pan))
        .pitch(Pitch(given.pitch));
    let options = if given.priority < 0 {
        options
    } else {
        options.priority(Priority::new(given.priority.min(127) as u8))
    };
    let options = if given.beats < 0 { options } else { options.beats(given.beats != 0) };
    let options = if given.fade_in_ticks == 0 {
        options
    } else {
        options.fade_in(Ticks(given.fade_in_ticks))
    };
    if given.buffer_frames == 0 { options } else { options.buffer(Frames(given.buffer_frames)) }
}

/// As `answer`, for a handle that the game may not want.
unsafe fn start(
    handle: *mut SeptetHandle,
    work: impl FnOnce(&mut Game) -> Result<Handle, Failure>,
) -> SeptetResult {
    if handle.is_null() {
        return with_game(|game| work(game).map(drop));
    }
    // SAFETY: the caller vouches for the place.
    unsafe { answer(handle, |game| work(game).map(Handle::to_bits)) }
}

/// Options that change nothing.
#[unsafe(no_mangle)]
pub extern "C" fn septet_default_options() -> SeptetOptions {
    SeptetOptions {
        volume: 127,
        pan: 0,
        pitch: 0,
        priority: -1,
        beats: -1,
        fade_in_ticks: 0,
        buffer_frames: 0,
    }
}

/// Starts any sound. `with` and `handle` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_play(
    source: *const SeptetSource,
    with: *const SeptetOptions,
    handle: *mut SeptetHandle,
) -> SeptetResult {
    // SAFETY: the game's pointers are to what their types say.
    unsafe {
        start(handle, |game| {
            let with = if with.is_null() { Options::new() } else { options(*checked(with)?) };
            Ok(game.sound.play_with(game.source(*checked(source)?)?, with)?)
        })
    }
}

/// Starts a song. `handle` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_play_sequence(id: u16, handle: *mut SeptetHandle) -> SeptetResult {
    // SAFETY: the game's pointer is to a handle.
    unsafe { start(handle, |game| Ok(game.sound.play(SequenceId(id))?)) }
}

/// Starts an entry of a sequence archive. `handle` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_play_effect(
    archive: u16,
    entry: u16,
    handle: *mut SeptetHandle,
) -> SeptetResult {
    // SAFETY: the game's pointer is to a handle.
    unsafe {
        start(handle, |game| Ok(game.sound.play(EffectId(SequenceArchiveId(archive), entry))?))
    }
}

/// Fades one sound out while another fades in. `handle` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_crossfade(
    from: SeptetHandle,
    to: *const SeptetSource,
    ticks: u32,
    handle: *mut SeptetHandle,
) -> SeptetResult {
    // SAFETY: the game's pointers are to what their types say.
    unsafe {
        start(handle, |game| {
            Ok(game.sound.crossfade(
                Handle::from_bits(from),
                game.source(*checked(to)?)?,
                Ticks(ticks),
            )?)
        })
    }
}

/// Whether a sound has yet to end. A paused one has.
#[unsafe(no_mangle)]
pub extern "C" fn septet_is_playing(sound: SeptetHandle) -> bool {
    with_game(|game| {
        game.sound.is_playing(Handle::from_bits(sound)).then_some(()).ok_or(Error::NotFound.into())
    }) == 0
}

/// Where a sound has got to: a sequence in 48ths of a quarter note, a stream in frames, a note or a
/// wave in ticks. `SEPTET_ERROR_NOT_FOUND` once it has ended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_get_position(
    sound: SeptetHandle,
    position: *mut u32,
) -> SeptetResult {
    let count = |(Position::Steps(Steps(count))
                 | Position::Frames(Frames(count))
                 | Position::Ticks(Ticks(count)))| count;
    // SAFETY: the game's pointer is to a word.
    unsafe {
        answer(position, |game| {
            Ok(game.sound.position(Handle::from_bits(sound)).map(count).ok_or(Error::NotFound)?)
        })
    }
}

/// Reads one of a sequence's variables (0 to 15), or with any handle a shared one (16 to 31).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_get_variable(
    sequence: SeptetHandle,
    number: u8,
    value: *mut i16,
) -> SeptetResult {
    // SAFETY: the game's pointer is to a value.
    unsafe {
        answer(value, |game| {
            Ok(game
                .sound
                .variable(Handle::from_bits(sequence), Variable(number))
                .ok_or(Error::NotFound)?)
        })
    }
}

/// Takes the oldest event, or gives one of kind `SEPTET_EVENT_NONE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_next_event(event: *mut SeptetEvent) -> SeptetResult {
    const NONE: SeptetEvent = SeptetEvent { kind: SEPTET_EVENT_NONE, sound: 0, tick: 0, value: 0 };
    let convert = |event: Event| {
        let (kind, value) = match event.kind {
            EventKind::Finished => (SEPTET_EVENT_FINISHED, 0),
            EventKind::Looped => (SEPTET_EVENT_LOOPED, 0),
            EventKind::Beat(beat) => (SEPTET_EVENT_BEAT, beat),
            EventKind::Cue(cue) => (SEPTET_EVENT_CUE, cue.into()),
            EventKind::Error(fault) => (SEPTET_EVENT_ERROR, fault as u32),
        };
        SeptetEvent { kind, sound: event.sound.to_bits(), tick: event.tick.0, value }
    };
    // SAFETY: the game's pointer is to an event.
    unsafe { answer(event, |game| Ok(game.sound.next_event().map(convert).unwrap_or(NONE))) }
}

/// The clock, the counts and the meters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_get_status(status: *mut SeptetStatus) -> SeptetResult {
    let read = |Game { sound, .. }: &mut Game| {
        let Meters { loudness, tick_cycles } = sound.meters();
        let loudness = loudness.map(|channel| channel.map_or(-1, |it| it as i16));
        Ok(SeptetStatus {
            tick: sound.now().0,
            events_lost: sound.events_lost(),
            memory_used: sound.memory_used() as u32,
            tick_cycles,
            loudness,
        })
    };
    // SAFETY: the game's pointer is to a status.
    unsafe { answer(status, read) }
}
