//! The 16 channels over time.

use super::canvas::{Anchor, Area, COLOURS, Canvas, LEFT, PAPER, PLOT_WIDTH, Point, point};
use crate::bank::adsr::TICK_SECONDS;
use crate::preview::{Ending, NoteSpan, Rendering};
use crate::text::key_name;
use septet::Ticks;
use std::collections::BTreeSet;

const TOP: f64 = 40.0;
const ROW_HEIGHT: f64 = 20.0;
/// It follows the channels' rows.
const DROPPED_ROW: usize = 16;
const BOTTOM: f64 = TOP + (DROPPED_ROW + 1) as f64 * ROW_HEIGHT;
const ALARM: &str = "#e00";

/// Notes are coloured by track. A stolen one ends in a cross, and dropped ones have a row below.
pub fn channels(rendering: &Rendering, title: &str) -> String {
    let notes = &rendering.notes;
    let count = |ending| notes.iter().filter(|note| note.ending == ending).count();
    let title = format!(
        "{title}: {} notes, {} stolen, {} dropped",
        notes.len(),
        count(Ending::Stolen),
        count(Ending::Dropped)
    );
    let seconds = rendering.seconds().max(0.1);
    let mut canvas = Canvas::new(BOTTOM + 84.0, &title);
    canvas.time_axis(seconds, TOP, BOTTOM);
    for row in 0..=DROPPED_ROW {
        let label = if row == DROPPED_ROW { "dropped".into() } else { format!("ch {row}") };
        canvas.label(row_top(row) + 14.0, &label);
    }
    for note in notes {
        draw_note(&mut canvas, note, seconds);
    }
    // The marks come after all the notes, so that none is painted over.
    for note in notes.iter().filter(|note| note.ending != Ending::Natural) {
        let centre = point(x_of(note.end, seconds), row_top(row_of(note)) + ROW_HEIGHT / 2.0);
        draw_mark(&mut canvas, centre, note.ending);
    }
    draw_legend(&mut canvas, notes);
    canvas.finish()
}

fn row_of(note: &NoteSpan) -> usize {
    note.channel.map_or(DROPPED_ROW, |channel| channel.index())
}

fn row_top(row: usize) -> f64 {
    TOP + ROW_HEIGHT * row as f64
}

fn x_of(time: Ticks, whole_seconds: f64) -> f64 {
    LEFT + PLOT_WIDTH * (f64::from(time.0) * TICK_SECONDS / whole_seconds).min(1.0)
}

fn colour_of(track: u8) -> &'static str {
    COLOURS[usize::from(track) % COLOURS.len()]
}

fn draw_note(canvas: &mut Canvas, note: &NoteSpan, whole_seconds: f64) {
    let origin = note.origin;
    let tooltip = format!(
        "{:.2} s: track {}, program {}, {}",
        f64::from(note.start.0) * TICK_SECONDS,
        origin.track,
        origin.program.0,
        key_name(origin.key.get())
    );
    let x = x_of(note.start, whole_seconds);
    let span = x_of(note.end, whole_seconds) - x;
    // A gap parts it from the next note, unless that would leave too little to see.
    let width =
        if note.ending == Ending::Dropped { 3.0 } else { (span - 0.6).max(span * 0.7).max(0.3) };
    let area = Area { x, y: row_top(row_of(note)) + 3.0, width, height: ROW_HEIGHT - 6.0 };
    canvas.rectangle(area, colour_of(origin.track), Some(&tooltip));
}

fn draw_mark(canvas: &mut Canvas, centre: Point, ending: Ending) {
    const CROSS: [[f64; 2]; 5] = [[-4.0, -4.0], [4.0, 4.0], [0.0, 0.0], [4.0, -4.0], [-4.0, 4.0]];
    const WEDGE: [[f64; 2]; 5] = [[0.0, -4.0], [4.0, -4.0], [0.0, 4.0], [-4.0, -4.0], [0.0, -4.0]];
    let outline = if ending == Ending::Stolen { CROSS } else { WEDGE };
    let points = outline.map(|[right, down]| point(centre.x + right, centre.y + down));
    canvas.line(&points, PAPER, 4.0);
    canvas.line(&points, ALARM, 2.0);
}

fn draw_legend(canvas: &mut Canvas, notes: &[NoteSpan]) {
    let tracks: BTreeSet<_> = notes.iter().map(|note| note.origin.track).collect();
    canvas.label(BOTTOM + 44.0, "track");
    for (place, track) in tracks.into_iter().enumerate() {
        let x = LEFT + 48.0 * place as f64;
        let swatch = Area { x, y: BOTTOM + 34.0, width: 12.0, height: 12.0 };
        canvas.rectangle(swatch, colour_of(track), None);
        canvas.text(point(x + 16.0, BOTTOM + 44.0), Anchor::Start, &track.to_string());
    }
    let mut explain = |x: f64, ending, meaning| {
        draw_mark(canvas, point(x + 6.0, BOTTOM + 64.0), ending);
        canvas.text(point(x + 16.0, BOTTOM + 68.0), Anchor::Start, meaning);
    };
    explain(LEFT, Ending::Stolen, "stolen: cut while held, for another note");
    explain(LEFT + 300.0, Ending::Dropped, "dropped: no channel for its priority");
}
