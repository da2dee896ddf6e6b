//! The 16 channels over time.

use super::{COLOURS, Canvas, LEFT, PLOT_WIDTH};
use crate::bank::adsr::TICK_SECONDS;
use crate::preview::{Ending, NoteSpan, Rendering};
use crate::text::key_name;
use std::collections::BTreeSet;

const TOP: f64 = 40.0;
const ROW: f64 = 20.0;
const ALARM: &str = "#e00";

/// Notes are coloured by track. A stolen one ends in a cross, and dropped ones have a row below.
pub fn channels(rendering: &Rendering, title: &str) -> String {
    let count = |ending| rendering.notes.iter().filter(|note| note.ending == ending).count();
    let title = format!(
        "{title}: {} notes, {} stolen, {} dropped",
        rendering.notes.len(),
        count(Ending::Stolen),
        count(Ending::Dropped)
    );
    let (bottom, seconds) = (TOP + 17.0 * ROW, rendering.seconds().max(0.1));
    let mut canvas = Canvas::new(bottom + 84.0, &title);
    canvas.time_axis(seconds, TOP, bottom);
    for row in 0..17 {
        let label = if row == 16 { "dropped".into() } else { format!("ch {row}") };
        canvas.text(LEFT - 8.0, TOP + ROW * f64::from(row) + 14.0, "end", &label);
    }
    let x = |ticks: septet::Ticks| {
        LEFT + PLOT_WIDTH * (f64::from(ticks.0) * TICK_SECONDS / seconds).min(1.0)
    };
    let y = |note: &NoteSpan| TOP + ROW * note.channel.map_or(16, |channel| channel.index()) as f64;
    for note in &rendering.notes {
        let (origin, width) = (note.origin, x(note.end) - x(note.start));
        let time = f64::from(note.start.0) * TICK_SECONDS;
        let hint = format!(
            "{time:.2} s: track {}, program {}, {}",
            origin.track,
            origin.program.0,
            key_name(origin.key.get())
        );
        let width = if note.ending == Ending::Dropped {
            3.0
        } else {
            (width - 0.6).max(width * 0.7).max(0.3)
        };
        canvas.rectangle(
            [x(note.start), y(note) + 3.0, width, ROW - 6.0],
            COLOURS[usize::from(origin.track % 16)],
            &hint,
        );
    }
    for note in rendering.notes.iter().filter(|note| note.ending != Ending::Natural) {
        mark(&mut canvas, x(note.end), y(note) + ROW / 2.0, note.ending);
    }
    let tracks: BTreeSet<_> = rendering.notes.iter().map(|note| note.origin.track).collect();
    canvas.text(LEFT - 8.0, bottom + 44.0, "end", "track");
    for (place, track) in tracks.into_iter().enumerate() {
        let left = LEFT + 48.0 * place as f64;
        canvas.rectangle([left, bottom + 34.0, 12.0, 12.0], COLOURS[usize::from(track % 16)], "");
        canvas.text(left + 16.0, bottom + 44.0, "start", &track.to_string());
    }
    let legend = [
        (0.0, Ending::Stolen, "stolen: cut while held, for another note"),
        (300.0, Ending::Dropped, "dropped: no channel for its priority"),
    ];
    for (offset, ending, meaning) in legend {
        mark(&mut canvas, LEFT + offset + 6.0, bottom + 64.0, ending);
        canvas.text(LEFT + offset + 16.0, bottom + 68.0, "start", meaning);
    }
    canvas.finish()
}

fn mark(canvas: &mut Canvas, x: f64, y: f64, ending: Ending) {
    let points = match ending {
        Ending::Stolen => {
            [(x - 4.0, y - 4.0), (x + 4.0, y + 4.0), (x, y), (x + 4.0, y - 4.0), (x - 4.0, y + 4.0)]
        }
        _ => [(x, y - 4.0), (x + 4.0, y - 4.0), (x, y + 4.0), (x - 4.0, y - 4.0), (x, y - 4.0)],
    };
    canvas.line(&points, "#fff", 4.0);
    canvas.line(&points, ALARM, 2.0);
}
