//! `openmpt123` as the judge of how a module should sound.

use crate::measure::{Sound, correlation};
use crate::{command, install, output};
use anyhow::Result;
use septet_tools::Audio;

/// Plays a module round and round for `seconds`, with hardly any smoothing of its changes of volume.
pub fn openmpt(module: &[u8], seconds: f64) -> Result<Sound> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("module"), module)?;
    let arguments = format!(
        "--quiet --batch --subsong 0 --repeat -1 --end-time {seconds} --samplerate 32728 \
         --no-float --dither 0 --ramping 1 --output out.wav module"
    );
    output(command(install::program("openmpt123", None)?, &arguments).current_dir(&folder))?;
    let (audio, _) = Audio::read(&std::fs::read(folder.path().join("out.wav"))?)?;
    Ok(Sound::from(audio).part(0.0, seconds))
}

/// The correlation of two recordings' semitone spectrograms. It hears neither pan nor overall level.
pub fn similarity(ours: &Sound, theirs: &Sound) -> f64 {
    correlation(&ours.semitone_spectrogram(), &theirs.semitone_spectrogram())
}
