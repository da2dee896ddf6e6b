//! The process that DeSmuME's core runs in.

use super::controls::Hold;
use anyhow::{Result, bail};
use septet_tools::game::desmume;

/// Takes the same arguments as `melonds.mjs`, and also saves the last picture.
#[allow(unsafe_code)]
pub fn main(arguments: &[String]) -> Result<()> {
    let [core, rom, frames, out, holds @ ..] = arguments else { bail!("too few arguments") };
    let holds = holds.iter().map(|hold| hold.parse()).collect::<Result<Vec<Hold>>>()?;
    let buttons_at = |frame| {
        let held = holds.iter().filter(|hold| hold.frames.contains(&frame));
        held.fold(0, |buttons, hold| buttons | 1 << hold.button)
    };
    let frames = frames.parse()?;
    // SAFETY: the harness names the core, and starts a process for each run.
    unsafe { desmume::record(core.as_ref(), rom.as_ref(), frames, out.as_ref(), buttons_at) }?;
    Ok(())
}
