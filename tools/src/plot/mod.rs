//! Pictures, as SVG: where a song's notes went, and what a program is made of.

mod channels;
mod program;

pub use channels::channels;
pub use program::program;

use std::fmt::Write;

const WIDTH: f64 = 960.0;
const LEFT: f64 = 64.0;
const PLOT_WIDTH: f64 = WIDTH - LEFT - 24.0;
const INK: &str = "#222";
const GRID: &str = "#ddd";
const COLOURS: [&str; 16] = [
    "#4477aa", "#ee9933", "#228833", "#aa3377", "#66ccee", "#ccbb44", "#8866cc", "#999999",
    "#44aa99", "#885533", "#223377", "#ffaabb", "#99cc66", "#666600", "#cc99dd", "#335555",
];

struct Canvas(String);

fn escape(text: &str) -> String {
    let text = crate::text::one_line(text).replace(['\u{FFFE}', '\u{FFFF}'], " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

impl Canvas {
    fn new(height: f64, title: &str) -> Self {
        let size = format!(r#"width="{WIDTH}" height="{height}""#);
        let opening = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12">"#
        );
        let mut canvas = Self(format!("{opening}\n<rect {size} fill=\"#fff\"/>\n"));
        _ = writeln!(
            canvas.0,
            r#"<text x="{LEFT}" y="24" font-size="15" fill="{INK}">{}</text>"#,
            escape(title)
        );
        canvas
    }

    fn text(&mut self, x: f64, y: f64, anchor: &str, text: &str) {
        _ = writeln!(
            self.0,
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{INK}">{}</text>"#,
            escape(text)
        );
    }

    fn rectangle(&mut self, [x, y, width, height]: [f64; 4], colour: &str, hint: &str) {
        let hint = if hint.is_empty() {
            String::new()
        } else {
            format!("<title>{}</title>", escape(hint))
        };
        _ = writeln!(
            self.0,
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{colour}">{hint}</rect>"#
        );
    }

    fn line(&mut self, points: &[(f64, f64)], colour: &str, width: f64) {
        let points: Vec<_> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        _ = writeln!(
            self.0,
            r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#,
            points.join(" ")
        );
    }

    /// Grid lines from `top` to `bottom`, with times below them.
    fn time_axis(&mut self, seconds: f64, top: f64, bottom: f64) {
        let steps = [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 60.0, 120.0];
        let step = steps.into_iter().find(|step| seconds / step <= 14.0).unwrap_or(300.0);
        for time in (0..=(seconds / step) as u32).map(|index| f64::from(index) * step) {
            let x = LEFT + PLOT_WIDTH * time / seconds;
            self.line(&[(x, top), (x, bottom)], GRID, 1.0);
            self.text(x, bottom + 16.0, "middle", &format!("{} s", (time * 10.0).round() / 10.0));
        }
    }

    fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}
