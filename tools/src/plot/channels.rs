//! The 16 channels over time, and below them any software voices.

use super::canvas::{Anchor, Area, COLOURS, Canvas, LEFT, PAPER, PLOT_WIDTH, Point, point};
use crate::bank::adsr::TICK_SECONDS;
use crate::preview::{Ending, MixedNote, NoteSpan, Rendering};
use crate::text::key_name;
use septet::Ticks;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

const TOP: f64 = 40.0;
const ROW_HEIGHT: f64 = 20.0;
const CHANNELS: usize = 16;
const ALARM: &str = "#e00";
const MIXER_COLOUR: &str = "#ccc";

/// What can befall a note.
#[derive(Clone, Copy)]
enum Mark {
    Stolen,
    Dropped,
    Unfiltered,
}

/// Where things go on the page.
struct Layout {
    seconds: f64,
    /// It is the last, after the channels and the software voices in use.
    dropped_row: usize,
}

impl Layout {
    fn bottom(&self) -> f64 {
        row_top(self.dropped_row + 1)
    }

    fn x_of(&self, time: Ticks) -> f64 {
        LEFT + PLOT_WIDTH * (f64::from(time.0) * TICK_SECONDS / self.seconds).min(1.0)
    }

    fn centre(&self, time: Ticks, row: usize) -> Point {
        point(self.x_of(time), row_top(row) + ROW_HEIGHT / 2.0)
    }

    fn bar(&self, time: Range<Ticks>, row: usize) -> Area {
        let x = self.x_of(time.start);
        let span = self.x_of(time.end) - x;
        // A gap parts it from the next note, unless that would leave too little to see.
        let width =
            if row == self.dropped_row { 3.0 } else { (span - 0.6).max(span * 0.7).max(0.3) };
        Area { x, y: row_top(row) + 3.0, width, height: ROW_HEIGHT - 6.0 }
    }
}

/// Notes are coloured by track. A stolen one ends in a cross, dropped ones have a row below, and
/// one that lost its filter has a square where it did.
pub fn channels(rendering: &Rendering, title: &str) -> String {
    let voices = rendering.mixed_notes().iter().filter_map(|mixed| mixed.voice);
    let software_rows = voices.map(|voice| voice.index() + 1).max().unwrap_or(0);
    let layout =
        Layout { seconds: rendering.seconds().max(0.1), dropped_row: CHANNELS + software_rows };
    let has_mixer = !rendering.mixed_notes().is_empty();
    let legend_height = if has_mixer { 104.0 } else { 84.0 };
    let mut canvas = Canvas::new(layout.bottom() + legend_height, &heading(rendering, title));
    draw_rows(&mut canvas, &layout);
    for span in rendering.mixer_spans() {
        let bar = layout.bar(span.start..span.end, span.channel.index());
        canvas.rectangle(bar, MIXER_COLOUR, Some("one side of the software voices"));
    }
    let mixed: HashMap<_, _> =
        rendering.mixed_notes().iter().map(|mixed| (mixed.note, mixed)).collect();
    let mut marks = Vec::new();
    for (place, note) in rendering.notes.iter().enumerate() {
        marks.extend(draw_note(&mut canvas, &layout, note, mixed.get(&place).copied()));
    }
    // The marks come after all the notes, so that none is painted over.
    for (centre, mark) in marks {
        draw_mark(&mut canvas, centre, mark);
    }
    draw_legend(&mut canvas, layout.bottom(), &rendering.notes, has_mixer);
    canvas.finish()
}

fn heading(rendering: &Rendering, title: &str) -> String {
    let notes = &rendering.notes;
    let count = |ending| notes.iter().filter(|note| note.ending == ending).count();
    let mut heading = format!(
        "{title}: {} notes, {} stolen, {} dropped",
        notes.len(),
        count(Ending::Stolen),
        count(Ending::Dropped)
    );
    let unfiltered = rendering.mixed_notes().iter().filter_map(MixedNote::unfiltered_from).count();
    if unfiltered != 0 {
        heading += &format!(", {unfiltered} unfiltered");
    }
    heading
}

fn draw_rows(canvas: &mut Canvas, layout: &Layout) {
    canvas.time_axis(layout.seconds, TOP, layout.bottom());
    for row in 0..=layout.dropped_row {
        let label = match row {
            ..CHANNELS => format!("ch {row}"),
            _ if row == layout.dropped_row => "dropped".into(),
            _ => format!("soft {}", row - CHANNELS),
        };
        canvas.label(row_top(row) + 14.0, &label);
    }
}

fn row_top(row: usize) -> f64 {
    TOP + ROW_HEIGHT * row as f64
}

fn colour_of(track: u8) -> &'static str {
    COLOURS[usize::from(track) % COLOURS.len()]
}

/// Draws a note on the voices that it had, and returns the marks that it needs.
fn draw_note(
    canvas: &mut Canvas,
    layout: &Layout,
    note: &NoteSpan,
    mixed: Option<&MixedNote>,
) -> Vec<(Point, Mark)> {
    let origin = note.origin;
    let tooltip = format!(
        "{:.2} s: track {}, program {}, {}",
        f64::from(note.start.0) * TICK_SECONDS,
        origin.track,
        origin.program.0,
        key_name(origin.key.get())
    );
    let mut draw = |time, row| {
        canvas.rectangle(layout.bar(time, row), colour_of(origin.track), Some(&tooltip));
    };
    let channel_row = note.channel.map_or(layout.dropped_row, |channel| channel.index());
    let software_row = mixed.and_then(|mixed| mixed.voice).map(|voice| CHANNELS + voice.index());
    let on_channel_from = mixed.map_or(Some(note.start), |mixed| mixed.on_channel_from);
    let mut last_row = channel_row;
    if let Some(row) = software_row.filter(|_| on_channel_from != Some(note.start)) {
        draw(note.start..on_channel_from.unwrap_or(note.end), row);
        last_row = row;
    }
    if let Some(start) = on_channel_from {
        draw(start..note.end, channel_row);
        last_row = channel_row;
    }

    let mut marks = Vec::new();
    if let Some(time) = mixed.and_then(MixedNote::unfiltered_from) {
        marks.push((layout.centre(time, channel_row), Mark::Unfiltered));
    }
    match note.ending {
        Ending::Natural => {}
        Ending::Stolen => marks.push((layout.centre(note.end, last_row), Mark::Stolen)),
        Ending::Dropped => marks.push((layout.centre(note.end, last_row), Mark::Dropped)),
    }
    marks
}

fn draw_mark(canvas: &mut Canvas, centre: Point, mark: Mark) {
    let outline = match mark {
        Mark::Stolen => [[-4.0, -4.0], [4.0, 4.0], [0.0, 0.0], [4.0, -4.0], [-4.0, 4.0]],
        Mark::Dropped => [[0.0, -4.0], [4.0, -4.0], [0.0, 4.0], [-4.0, -4.0], [0.0, -4.0]],
        Mark::Unfiltered => [[-4.0, -4.0], [4.0, -4.0], [4.0, 4.0], [-4.0, 4.0], [-4.0, -4.0]],
    };
    let points = outline.map(|[right, down]| point(centre.x + right, centre.y + down));
    canvas.line(&points, PAPER, 4.0);
    canvas.line(&points, ALARM, 2.0);
}

fn draw_legend(canvas: &mut Canvas, top: f64, notes: &[NoteSpan], has_mixer: bool) {
    let swatch = |x, y| Area { x, y, width: 12.0, height: 12.0 };
    let tracks: BTreeSet<_> = notes.iter().map(|note| note.origin.track).collect();
    canvas.label(top + 44.0, "track");
    for (place, track) in tracks.into_iter().enumerate() {
        let x = LEFT + 48.0 * place as f64;
        canvas.rectangle(swatch(x, top + 34.0), colour_of(track), None);
        canvas.text(point(x + 16.0, top + 44.0), Anchor::Start, &track.to_string());
    }
    let mut explain = |x: f64, y: f64, mark, meaning| {
        draw_mark(canvas, point(x + 6.0, y), mark);
        canvas.text(point(x + 16.0, y + 4.0), Anchor::Start, meaning);
    };
    let right = LEFT + 300.0;
    explain(LEFT, top + 64.0, Mark::Stolen, "stolen: cut while held, for another note");
    explain(right, top + 64.0, Mark::Dropped, "dropped: no channel for its priority");
    if has_mixer {
        explain(LEFT, top + 84.0, Mark::Unfiltered, "unfiltered: no room in the mixer");
        canvas.rectangle(swatch(right, top + 78.0), MIXER_COLOUR, None);
        canvas.text(point(right + 16.0, top + 88.0), Anchor::Start, "plays the software voices");
    }
}
