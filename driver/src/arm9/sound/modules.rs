//! The calls that only tracker modules have. [`crate::format::module`] says how they work.

use super::Sound;
use crate::Steps;
use crate::arm9::archive::Reader;
use crate::arm9::error::Error;
use crate::arm9::ids::Variable;
use crate::arm9::platform::Platform;
use crate::arm9::slots::Class;
use crate::format::module::{self, ModulePosition};
use crate::format::sequence::commands_offset;
use crate::protocol::Handle;

impl<P: Platform, R: Reader> Sound<'_, P, R> {
    /// Says whether a module goes round again when it comes to its end or its loop, as it does
    /// unless told. It can be said at any time before then.
    ///
    /// ```no_run
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// # let SEQ_FANFARE = SEQ_TOWN;
    /// let jingle = sound.play(SEQ_FANFARE)?;
    /// sound.set_looping(jingle, false)?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongKind`] unless the sound is a module.
    pub fn set_looping(&mut self, module: Handle, looping: bool) -> Result<(), Error> {
        if self.module_commands(module)?.is_none() {
            return Ok(());
        }
        let value = if looping { 0 } else { module::ONCE };
        self.set_variable(module, Variable(module::ONCE_VARIABLE), value)
    }

    /// The order and row that a module is playing. `None` for any other sound, and once it has ended.
    pub fn module_position(&self, module: Handle) -> Option<ModulePosition> {
        self.module_commands(module).ok().flatten().filter(|_| self.is_playing(module))?;
        let variable = |number| self.variable(module, Variable(number));
        let has_begun = variable(module::MARK_VARIABLE) == Some(module::MARK);
        let position =
            variable(module::POSITION_VARIABLE).filter(|&value| has_begun && value != -1);
        Some(position.map(ModulePosition::from_variable).unwrap_or_default())
    }

    /// Makes a module go on from a row, with the tempo and volumes that it first has there. Notes
    /// that would be ringing are not struck. It takes some ticks, in which the module is silent.
    ///
    /// ```no_run
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// sound.seek_module(music, ModulePosition::start_of(4))?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongKind`] unless the sound is a module, or [`Error::OutOfRange`] if it never plays
    /// that row.
    pub fn seek_module(&mut self, module: Handle, position: ModulePosition) -> Result<(), Error> {
        let Some(commands) = self.module_commands(module)? else { return Ok(()) };
        let route = module::locate(commands, position).ok_or(Error::OutOfRange)?;
        self.port.reserve(3)?;
        self.set_variable(module, Variable(module::ENTRY_VARIABLE), route.entry)?;
        self.seek(module, Steps(0))?;
        self.seek(module, route.steps)
    }

    /// `None` if the sound has ended.
    fn module_commands(&self, sound: Handle) -> Result<Option<&[u8]>, Error> {
        let Some(playing) = self.slots.get(sound) else { return Ok(None) };
        let profile = playing.profile();
        let item = profile.item.filter(|_| profile.class == Class::Song).ok_or(Error::WrongKind)?;
        let file = self.library.catalogue(&self.heap)?.bytes(item)?;
        let commands = commands_offset(file).and_then(|offset| file.get(offset as usize..));
        let commands = commands.filter(|commands| module::is_module(commands));
        commands.map(Some).ok_or(Error::WrongKind)
    }
}
