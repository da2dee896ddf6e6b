//! Tells the user what of a module is not played as it is written.

use super::convert::Song;
use super::module::{Defect, Module};
use super::play::{Omission, Performance, Place};
use crate::base::problem::{Problem, Result};
use crate::import::sources::Sources;

/// A song that is turned down by less than this sounds as it was.
const AUDIBLE_DECIBELS: f32 = 1.0;
const MOST_VOICES: usize = 30;

fn sample_name(module: &Module, index: usize) -> String {
    match module.samples[index].name.as_str() {
        "" => format!("sample {}", index + 1),
        name => format!("sample {} \"{name}\"", index + 1),
    }
}

/// Warns of what the player left out. It is an error if the song needs what the file has lost.
pub fn report_omissions(
    sources: &mut Sources,
    module: &Module,
    performance: &Performance,
) -> Result<()> {
    for (&omission, &Place { position, channel }) in &performance.omissions {
        let place = format!("{position}, channel {}", channel + 1);
        let lost = |what: String| {
            Problem::new(format!("is truncated: it ends before {what}, which {place} plays"))
                .help("get a whole copy of the file")
        };
        let (subject, fate) = match omission {
            Omission::Command(name) => (name.to_owned(), "cannot be played"),
            Omission::Instrument(index) => {
                let name = format!("instrument {}", index + 1);
                if module.instruments.as_ref().is_some_and(|all| all[index].is_missing) {
                    return Err(lost(name));
                }
                (name, "is for MIDI or a plug-in, and is silent")
            }
            Omission::Sample(index) => {
                let name = sample_name(module, index);
                match module.samples[index].defect {
                    Some(Defect::AdLib) => (name, "is an AdLib instrument, and is silent"),
                    Some(Defect::Short) => (name, "is cut short by the end of the file"),
                    _ => return Err(lost(name)),
                }
            }
        };
        sources.warn(format!("{place}: {subject} {fate}"));
        sources.approximate("left out", subject);
    }
    for order in &performance.orders_left_out {
        sources.approximate(
            "hidden songs over the limits are left out",
            format!("from order {order}"),
        );
    }
    for section in performance.sections.iter().filter(|section| section.never_settles) {
        let position = section.frames[section.passes[1].start].position;
        let change = "a loop that sounds a little different on every pass repeats its second";
        sources.approximate(change, format!("from {position}"));
    }
    if performance.sections.iter().all(|section| section.takes.is_empty()) {
        sources.warn("plays no notes".into());
    }
    Ok(())
}

/// Lists what the conversion changed.
pub fn report_changes(sources: &mut Sources, module: &Module, song: &Song) {
    for crowding in &song.crowdings {
        let (needed, given) = (crowding.voices_needed, crowding.voices_given);
        let advice = if given < MOST_VOICES && needed > 16 {
            "; a game that asks for more voices can be built for them with `--voices 30`"
        } else {
            ""
        };
        sources.warn(format!(
            "needs {needed} voices and has {given}, so from {} on, {} notes that hold {:.1}% of \
             its energy are cut short or left out{advice}",
            crowding.first_position,
            crowding.loss.notes,
            100.0 * crowding.loss.energy_share,
        ));
        sources
            .approximate("the least audible notes give way", format!("{needed} voices to {given}"));
    }
    if song.overflow_notes > 0 {
        let change =
            "beyond 15 at once, a note's volume, pitch and pan follow up to five straight lines";
        sources.approximate(change, format!("{} notes", song.overflow_notes));
    }
    if song.stranded_notes > 0 {
        let change = "a note that rings into the loop's third pass ends there";
        sources.approximate(change, format!("{} notes", song.stranded_notes));
    }
    for &index in &song.moving_resonances {
        sources.approximate("a note keeps one resonance throughout", sample_name(module, index));
    }
    if song.decibels_lowered >= AUDIBLE_DECIBELS {
        let subject = format!("by {:.1} dB", song.decibels_lowered);
        sources.approximate("the song is turned down so that it does not clip", subject);
    }
}
