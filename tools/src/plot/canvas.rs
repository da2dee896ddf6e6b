//! Writes SVG. The few shapes that the plots need do not warrant a drawing crate.

use crate::text::one_line;

const WIDTH: f64 = 960.0;
/// Where plots start; labels go to the left of it.
pub const LEFT: f64 = 64.0;
pub const PLOT_WIDTH: f64 = WIDTH - LEFT - 24.0;
pub const INK: &str = "#222";
pub const GRID: &str = "#ddd";
pub const PAPER: &str = "#fff";
/// One for each track.
pub const COLOURS: [&str; 16] = [
    "#4477aa", "#ee9933", "#228833", "#aa3377", "#66ccee", "#ccbb44", "#8866cc", "#999999",
    "#44aa99", "#885533", "#223377", "#ffaabb", "#99cc66", "#666600", "#cc99dd", "#335555",
];

/// From the top left, as are all places.
#[derive(Clone, Copy)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

#[derive(Clone, Copy)]
pub struct Area {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

/// Which part of a text is at its point.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

pub struct Canvas {
    svg: String,
}

impl Canvas {
    pub fn new(height: f64, title: &str) -> Self {
        let size = format!(r#"width="{WIDTH}" height="{height}""#);
        let view = format!(r#"viewBox="0 0 {WIDTH} {height}""#);
        let font = r#"font-family="sans-serif" font-size="12""#;
        let title = escape(title);
        let mut canvas = Self { svg: String::new() };
        canvas.add(&format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {view} {font}>"#));
        canvas.add(&format!(r#"<rect {size} fill="{PAPER}"/>"#));
        canvas
            .add(&format!(r#"<text x="{LEFT}" y="24" font-size="15" fill="{INK}">{title}</text>"#));
        canvas
    }

    fn add(&mut self, element: &str) {
        self.svg += element;
        self.svg.push('\n');
    }

    pub fn text(&mut self, Point { x, y }: Point, anchor: Anchor, text: &str) {
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let text = escape(text);
        self.add(&format!(
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{INK}">{text}</text>"#
        ));
    }

    /// A text in the margin, ending just before the plot.
    pub fn label(&mut self, baseline: f64, text: &str) {
        self.text(point(LEFT - 8.0, baseline), Anchor::End, text);
    }

    /// A viewer shows `tooltip` under the pointer.
    pub fn rectangle(&mut self, area: Area, colour: &str, tooltip: Option<&str>) {
        let Area { x, y, width, height } = area;
        let place = format!(r#"x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}""#);
        let title = tooltip.map(|text| format!("<title>{}</title>", escape(text)));
        self.add(&format!(r#"<rect {place} fill="{colour}">{}</rect>"#, title.unwrap_or_default()));
    }

    pub fn line(&mut self, points: &[Point], colour: &str, width: f64) {
        let points: Vec<_> = points.iter().map(|Point { x, y }| format!("{x:.1},{y:.1}")).collect();
        let points = points.join(" ");
        self.add(&format!(
            r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#
        ));
    }

    /// Grid lines from `top` to `bottom`, with times below them.
    pub fn time_axis(&mut self, seconds: f64, top: f64, bottom: f64) {
        let step = grid_step(seconds);
        for index in 0..=(seconds / step) as u32 {
            let time = f64::from(index) * step;
            let x = LEFT + PLOT_WIDTH * time / seconds;
            self.line(&[point(x, top), point(x, bottom)], GRID, 1.0);
            let label = format!("{} s", (time * 10.0).round() / 10.0);
            self.text(point(x, bottom + 16.0), Anchor::Middle, &label);
        }
    }

    pub fn finish(mut self) -> String {
        self.add("</svg>");
        self.svg
    }
}

/// The shortest round time between grid lines that leaves room for their labels.
fn grid_step(seconds: f64) -> f64 {
    const MOST_LINES: f64 = 14.0;
    const STEPS: [f64; 11] = [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 60.0, 120.0];
    STEPS.into_iter().find(|step| seconds / step <= MOST_LINES).unwrap_or(300.0)
}

fn escape(text: &str) -> String {
    // XML allows these two nowhere, even escaped.
    let text = one_line(text).replace(['\u{FFFE}', '\u{FFFF}'], " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_cannot_become_markup() {
        assert_eq!(escape("<a b=\"&\">"), "&lt;a b=&quot;&amp;&quot;&gt;");
    }

    #[test]
    fn the_grid_widens_with_the_length() {
        assert_eq!([1.0, 14.0, 15.0, 3600.0].map(grid_step), [0.1, 1.0, 2.0, 300.0]);
    }
}
