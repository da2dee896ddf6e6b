//! Starting sounds.

use super::failure::Failure;
use super::pointers;
use super::state::{Game, with_game, with_output};
use super::types::{
    SEPTET_ADPCM, SEPTET_BANK, SEPTET_EMBEDDED_BANK, SEPTET_EMBEDDED_WAVE, SEPTET_FEED,
    SEPTET_PCM8, SEPTET_PCM16, SEPTET_SEQUENCE, SEPTET_SEQUENCE_ARCHIVE, SEPTET_STREAM,
    SEPTET_WAVE_ARCHIVE, SeptetHandle, SeptetOptions, SeptetSamples, SeptetSource,
};
use crate::result::SeptetResult;
use septet::format::wave::Coding;
use septet::{
    Bank, BankId, EffectId, Error, Feed, Frames, Handle, Hertz, Key, Note, Options, Pan, Pitch,
    Priority, Program, SampleFormat, SequenceArchiveId, SequenceId, Source, StreamId, Ticks,
    Velocity, Volume, WaveArchiveId, WaveId,
};

fn to_source(game: &Game, given: SeptetSource) -> Result<Source, Error> {
    let SeptetSource { kind, id, index, key, velocity } = given;
    let note_of = |bank: Bank| Note {
        bank,
        program: Program(index),
        key: Key::new(key),
        velocity: Velocity::new(velocity),
    };
    Ok(match kind {
        SEPTET_SEQUENCE => SequenceId(id).into(),
        SEPTET_SEQUENCE_ARCHIVE => EffectId(SequenceArchiveId(id), index).into(),
        SEPTET_BANK => note_of(BankId(id).into()).into(),
        SEPTET_WAVE_ARCHIVE => WaveId(WaveArchiveId(id), index).into(),
        SEPTET_STREAM => StreamId(id).into(),
        SEPTET_EMBEDDED_BANK => note_of(game.banks.get(id)?).into(),
        SEPTET_EMBEDDED_WAVE => game.waves.get(id)?.into(),
        SEPTET_FEED => to_feed(Hertz(id.into()), index)?.into(),
        _ => return Err(Error::WrongKind),
    })
}

fn to_feed(rate: Hertz, channels: u16) -> Result<Feed, Error> {
    match channels {
        1 => Ok(Feed { rate, stereo: false }),
        2 => Ok(Feed { rate, stereo: true }),
        _ => Err(Error::OutOfRange),
    }
}

fn to_coding(code: u8) -> Result<Coding, Error> {
    match code {
        SEPTET_PCM8 => Ok(Coding::Pcm8),
        SEPTET_PCM16 => Ok(Coding::Pcm16),
        SEPTET_ADPCM => Ok(Coding::Adpcm),
        _ => Err(Error::OutOfRange),
    }
}

fn to_options(given: SeptetOptions) -> Options {
    let mut options = Options::new()
        .volume(Volume::new(given.volume))
        .pan(Pan(given.pan))
        .pitch(Pitch(given.pitch));
    if given.priority >= 0 {
        options = options.priority(Priority::new(given.priority.min(127) as u8));
    }
    if given.beats >= 0 {
        options = options.beats(given.beats != 0);
    }
    if given.fade_in_ticks != 0 {
        options = options.fade_in(Ticks(given.fade_in_ticks));
    }
    if given.buffer_frames != 0 {
        options = options.buffer(Frames(given.buffer_frames));
    }
    options
}

/// # Safety
/// `with` must be null, or as [`pointers::read`] asks.
unsafe fn read_options(with: *const SeptetOptions) -> Result<Options, Failure> {
    if with.is_null() {
        return Ok(Options::new());
    }
    // SAFETY: the caller vouches for the options.
    unsafe { pointers::read(with, 0) }.map(to_options)
}

/// Starts a sound, and stores its handle if the game wants it.
///
/// # Safety
/// `handle` must be null, or as [`with_output`] asks.
unsafe fn start_sound(
    handle: *mut SeptetHandle,
    start: impl FnOnce(&mut Game) -> Result<Handle, Failure>,
) -> SeptetResult {
    if handle.is_null() {
        return with_game(|game| start(game).map(drop));
    }
    // SAFETY: the caller vouches for the place.
    unsafe { with_output(handle, |game| start(game).map(Handle::to_bits)) }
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
    let play = |game: &mut Game| {
        // SAFETY: the game's pointer is null or to options.
        let options = unsafe { read_options(with) }?;
        // SAFETY: the game's pointer is to a source.
        let source = to_source(game, unsafe { pointers::read(source, 0) }?)?;
        Ok(game.sound.play_with(source, options)?)
    };
    // SAFETY: the game's pointer is to a handle.
    unsafe { start_sound(handle, play) }
}

/// Starts samples that have no header, as a wave. They must stay until it has ended. `with` and
/// `handle` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_play_samples(
    samples: *const SeptetSamples,
    with: *const SeptetOptions,
    handle: *mut SeptetHandle,
) -> SeptetResult {
    let play = |game: &mut Game| {
        // SAFETY: the game's pointer is null or to options.
        let options = unsafe { read_options(with) }?;
        // SAFETY: the game's pointer is to a description of samples.
        let given = unsafe { pointers::read(samples, 0) }?;
        // SAFETY: the game keeps the bytes while they play.
        let bytes = unsafe { pointers::bytes(given.data, given.bytes) }?;
        let coding = to_coding(given.coding)?;
        let mut format = SampleFormat::new(coding, Hertz(given.rate.into()));
        format.loop_start = (given.looped != 0).then_some(given.loop_start);
        let wave = game.sound.embed_samples(bytes, format)?;
        Ok(game.sound.play_with(wave, options)?)
    };
    // SAFETY: the game's pointer is null or to a handle.
    unsafe { start_sound(handle, play) }
}

/// Starts a song. `handle` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_play_sequence(id: u16, handle: *mut SeptetHandle) -> SeptetResult {
    let play = |game: &mut Game| Ok(game.sound.play(SequenceId(id))?);
    // SAFETY: the game's pointer is to a handle.
    unsafe { start_sound(handle, play) }
}

/// Starts an entry of a sequence archive. `handle` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_play_effect(
    archive: u16,
    entry: u16,
    handle: *mut SeptetHandle,
) -> SeptetResult {
    let effect = EffectId(SequenceArchiveId(archive), entry);
    let play = |game: &mut Game| Ok(game.sound.play(effect)?);
    // SAFETY: the game's pointer is to a handle.
    unsafe { start_sound(handle, play) }
}

/// Fades one sound out while another fades in. `handle` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_crossfade(
    from: SeptetHandle,
    to: *const SeptetSource,
    ticks: u32,
    handle: *mut SeptetHandle,
) -> SeptetResult {
    let crossfade = |game: &mut Game| {
        // SAFETY: the game's pointer is to a source.
        let to = to_source(game, unsafe { pointers::read(to, 0) }?)?;
        Ok(game.sound.crossfade(Handle::from_bits(from), to, Ticks(ticks))?)
    };
    // SAFETY: the game's pointer is to a handle.
    unsafe { start_sound(handle, crossfade) }
}
