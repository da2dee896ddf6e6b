//! The library's state, and the ways in to it.

use super::failure::{Failure, result_code};
use super::platform::{CallbackReader, Host};
use super::pointers;
use super::types::SEPTET_MAX_EMBEDDED;
use crate::guarded::Guarded;
use crate::result::SeptetResult;
use septet::{Bank, Error, Sound, Wave};

pub type Client = Sound<'static, Host, CallbackReader>;

/// What there is from `septet_init` to `septet_release`.
pub struct Game {
    pub sound: Client,
    pub banks: Embedded<Bank>,
    pub waves: Embedded<Wave>,
}

impl Game {
    pub fn new(sound: Client) -> Self {
        Self { sound, banks: Embedded([None; _]), waves: Embedded([None; _]) }
    }
}

/// Gives numbers to things that C cannot hold. Nothing is taken out, so the free places come last.
pub struct Embedded<T>([Option<T>; SEPTET_MAX_EMBEDDED]);

impl<T: Copy + PartialEq> Embedded<T> {
    /// The same thing gets the same number again.
    pub fn add(&mut self, thing: T) -> Result<u16, Error> {
        for (id, place) in (0..).zip(&mut self.0) {
            if place.is_none_or(|known| known == thing) {
                *place = Some(thing);
                return Ok(id);
            }
        }
        Err(Error::OutOfMemory)
    }

    pub fn get(&self, id: u16) -> Result<T, Error> {
        self.0.get(usize::from(id)).copied().flatten().ok_or(Error::NotFound)
    }
}

static GAME: Guarded<Option<Game>> = Guarded::new(None);

/// For the calls that make or drop the state.
pub fn with_state(work: impl FnOnce(&mut Option<Game>) -> Result<(), Failure>) -> SeptetResult {
    GAME.enter(|state| result_code(work(state)))
}

pub fn with_game(work: impl FnOnce(&mut Game) -> Result<(), Failure>) -> SeptetResult {
    with_state(|state| work(state.as_mut().ok_or(Error::NotStarted)?))
}

pub fn with_sound(work: impl FnOnce(&mut Client) -> Result<(), Error>) -> SeptetResult {
    with_game(|game| Ok(work(&mut game.sound)?))
}

/// Stores the result of `work` at `out`. The work is only done if there is somewhere to store it.
///
/// # Safety
/// A pointer that passes [`pointers::check`] must be writable.
pub unsafe fn with_output<T>(
    out: *mut T,
    work: impl FnOnce(&mut Game) -> Result<T, Failure>,
) -> SeptetResult {
    with_game(|game| {
        pointers::check(out)?;
        let value = work(game)?;
        // SAFETY: the caller vouches for the place.
        unsafe { out.write(value) };
        Ok(())
    })
}
