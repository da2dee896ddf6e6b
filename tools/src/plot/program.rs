//! A program's envelope, as the engine plays it, above its zones.

use super::canvas::{Anchor, COLOURS, Canvas, GRID, INK, LEFT, PLOT_WIDTH, point};
use super::zones::{Zone, draw_zones};
use crate::bank::adsr::TICK_SECONDS;
use crate::base::binary::Words;
use crate::base::problem::{Problem, Result};
use crate::preview::{self, Subject};
use crate::sdat::catalogue::Catalogue;
use crate::text::key_name;
use septet::format::archive::Kind;
use septet::format::bank::Bank;
use septet::{Key, Program};

const TOP: f64 = 60.0;
const HEIGHT: f64 = 180.0;
const BOTTOM: f64 = TOP + HEIGHT;
/// How far below full volume the bottom is.
const DEPTH_DB: f64 = 70.0;
const NOTE_OFF_SECONDS: f64 = 1.0;

/// The envelope is that of `key`, or of the key nearest to middle C that sounds.
///
/// # Errors
/// If the archive is damaged, or lacks the bank or the program.
pub fn program(
    archive: &[u8],
    bank: &str,
    program: Program,
    key: Option<Key>,
    title: &str,
) -> Result<String> {
    let catalogue = Catalogue::new(archive)?;
    let file = Words::new(catalogue.file(Kind::Bank, catalogue.find(Kind::Bank, bank)?)?);
    let zones = Zone::all_of(Bank(file.bytes()), program);
    let middle = Key::MIDDLE_C.get();
    let keys = zones.iter().map(|zone| zone.nearest_key(middle));
    let Some(nearest) = keys.min_by_key(|key| key.abs_diff(middle)) else {
        let problem = Problem::new(format!("has no program {}", program.0));
        return Err(problem.help("`septet info` lists what it has"));
    };
    let key = key.unwrap_or(Key::new(nearest));
    let loudness = preview::loudness(archive, &Subject::Note { bank: bank.into(), program, key })?;

    let mut canvas = Canvas::new(520.0, &format!("{title}: program {}", program.0));
    draw_envelope(&mut canvas, &loudness, key);
    draw_zones(&mut canvas, &zones);
    Ok(canvas.finish())
}

fn draw_envelope(canvas: &mut Canvas, loudness: &[f64], key: Key) {
    let seconds = (loudness.len() as f64 * TICK_SECONDS * 1.05).max(1.2);
    let x_of = |time: f64| LEFT + PLOT_WIDTH * time / seconds;
    let y_of = |decibels: f64| TOP + HEIGHT * (-decibels / DEPTH_DB).min(1.0);

    let heading = format!("Channel volume for {}, held for one second", key_name(key.get()));
    canvas.text(point(LEFT, TOP - 10.0), Anchor::Start, &heading);
    canvas.time_axis(seconds, TOP, BOTTOM);
    for decibels in [0.0, -20.0, -40.0, -60.0] {
        let y = y_of(decibels);
        canvas.line(&[point(LEFT, y), point(LEFT + PLOT_WIDTH, y)], GRID, 1.0);
        canvas.label(y + 4.0, &format!("{decibels} dB"));
    }
    let note_off = x_of(NOTE_OFF_SECONDS);
    canvas.line(&[point(note_off, TOP), point(note_off, BOTTOM)], INK, 1.0);
    canvas.text(point(note_off - 6.0, BOTTOM - 8.0), Anchor::End, "note-off");

    // The channel is silent until the first tick's result is written.
    let levels = [0.0].iter().chain(loudness).enumerate();
    let curve: Vec<_> = levels
        .map(|(tick, level)| point(x_of(tick as f64 * TICK_SECONDS), y_of(20.0 * level.log10())))
        .collect();
    canvas.line(&curve, COLOURS[0], 2.0);
}
