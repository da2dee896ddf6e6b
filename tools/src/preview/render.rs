//! The ways to ask for sound.

use super::loaded::LoadedSound;
use super::options::{Options, Settings};
use super::performance::{Keep, Performance};
use super::rendering::Rendering;
use super::stream;
use super::subject::Subject;
use crate::base::problem::Result;
use crate::sdat::catalogue::Catalogue;
use septet::VoiceCount;
use septet::format::archive::Kind;

/// Renders a sequence, a stream or a note of an archive.
///
/// A STRM or a SWAV may stand in for the archive, and is played whatever the subject.
///
/// # Errors
/// If the archive is damaged or lacks the subject, or a setting is out of range.
pub fn render(archive: &[u8], subject: &Subject, settings: &Settings) -> Result<Rendering> {
    render_with(archive, subject, &Options::from(*settings))
}

/// [`render`], with every option.
///
/// # Errors
/// As for [`render`].
pub fn render_with(archive: &[u8], subject: &Subject, options: &Options) -> Result<Rendering> {
    perform(archive, subject, options, Keep::Frames)
}

/// [`render_with`], for what it finds out: a sequence's samples are not kept.
///
/// # Errors
/// As for [`render`].
pub fn inspect(archive: &[u8], subject: &Subject, options: &Options) -> Result<Rendering> {
    perform(archive, subject, options, Keep::Figures)
}

fn perform(archive: &[u8], subject: &Subject, options: &Options, keep: Keep) -> Result<Rendering> {
    options.settings.check()?;
    if archive.starts_with(b"STRM") || archive.starts_with(b"SWAV") {
        return stream::render_file(archive, options.settings.frames());
    }
    let catalogue = Catalogue::new(archive)?;
    if let Subject::Named(name) = subject
        && let Some(number) = catalogue.by_name(Kind::Stream, name)
    {
        return stream::render(catalogue, number, options.settings.frames());
    }
    let sound = LoadedSound::load(catalogue, subject)?;
    Ok(Performance::start(sound, options)?.finish(keep))
}

/// A single note's channel volume at each tick, where 1 is full.
pub(crate) fn loudness(archive: &[u8], note: &Subject) -> Result<Vec<f64>> {
    Ok(measure(archive, note, VoiceCount::HARDWARE)?.loudness)
}

/// A whole rendering, but for its frames.
pub(crate) fn measure(archive: &[u8], subject: &Subject, voices: VoiceCount) -> Result<Rendering> {
    let sound = LoadedSound::load(Catalogue::new(archive)?, subject)?;
    Ok(Performance::start(sound, &Options { voices, ..Options::default() })?.finish(Keep::Figures))
}
