//! A program's zones, as a map of keys against velocities.

use super::canvas::{Anchor, Area, COLOURS, Canvas, LEFT, PAPER, PLOT_WIDTH, point};
use crate::text::key_name;
use septet::format::bank::{Bank, Tone, kind};
use septet::format::extension::Extension;
use septet::{Key, Program};

const TOP: f64 = 310.0;
const HEIGHT: f64 = 160.0;
const KEY_WIDTH: f64 = PLOT_WIDTH / 128.0;
/// The colours that are pale enough to write on.
const PALE_COLOURS: [usize; 6] = [4, 1, 12, 11, 5, 14];

pub struct Zone {
    /// Lowest and highest.
    keys: [u8; 2],
    velocities: [u8; 2],
    kind: u8,
    tone: Tone,
}

impl Zone {
    /// The zones of a program, in the order in which a note tries them.
    pub fn all_of(bank: Bank, program: Program) -> Vec<Self> {
        let Some((_, zones)) = Extension::of(bank).and_then(|data| data.instrument(program)) else {
            return Self::all_of_plain(bank, program);
        };
        let zones = zones.iter().map(|zone| Self {
            keys: zone.keys,
            velocities: zone.velocities,
            kind: zone.kind,
            tone: zone.tone,
        });
        zones.collect()
    }

    /// Each run of keys with one tone is a zone.
    fn all_of_plain(bank: Bank, program: Program) -> Vec<Self> {
        let mut zones = Vec::<Self>::new();
        for key in 0..=127 {
            let Some((kind, &tone)) = bank.tone(program, Key::new(key)) else { continue };
            match zones.last_mut() {
                Some(last) if last.kind == kind && last.tone == tone => last.keys[1] = key,
                _ => zones.push(Self { keys: [key, key], velocities: [0, 127], kind, tone }),
            }
        }
        zones.retain(|zone| zone.kind != kind::NULL);
        zones
    }

    /// Its key that is nearest to `wanted`.
    pub fn nearest_key(&self, wanted: u8) -> u8 {
        let [low, high] = self.keys;
        wanted.max(low).min(high)
    }

    fn name(&self) -> String {
        match self.kind {
            kind::WAVE => format!("wave {}", self.tone.wave),
            kind::SQUARE => format!("PSG {}/8", self.tone.wave % 8 + 1),
            _ => "noise".into(),
        }
    }

    fn draw(&self, canvas: &mut Canvas, colour: &str) {
        let [low, high] = self.keys;
        let [softest, hardest] = self.velocities;
        let top = y_of(f64::from(hardest) + 1.0);
        let bottom = y_of(softest.into());
        let width = (x_of(high) - x_of(low) + KEY_WIDTH - 1.0).max(0.0);
        let area = Area { x: x_of(low), y: top, width, height: (bottom - top - 1.0).max(0.0) };
        let name = self.name();
        let tooltip = format!("{} to {}: {name}", key_name(low), key_name(high));
        canvas.rectangle(area, colour, Some(&tooltip));
        if (low..=high).contains(&self.tone.original_key) {
            let x = x_of(self.tone.original_key) + 1.0;
            let mark = Area { x, y: bottom - 12.0, width: KEY_WIDTH - 3.0, height: 8.0 };
            canvas.rectangle(mark, PAPER, None);
        }
        let has_room_for_name = width > 52.0 && bottom - top > 20.0;
        if has_room_for_name {
            canvas.text(point(area.x + width / 2.0, (top + bottom) / 2.0), Anchor::Middle, &name);
        }
    }
}

fn x_of(key: u8) -> f64 {
    LEFT + KEY_WIDTH * f64::from(key)
}

fn y_of(velocity: f64) -> f64 {
    TOP + HEIGHT * (1.0 - velocity / 128.0)
}

pub fn draw_zones(canvas: &mut Canvas, zones: &[Zone]) {
    let heading = "Zones by key and velocity; the white mark is the original key";
    canvas.text(point(LEFT, TOP - 10.0), Anchor::Start, heading);
    canvas.rectangle(Area { x: LEFT, y: TOP, width: PLOT_WIDTH, height: HEIGHT }, "#f4f4f4", None);
    // The first zone that fits a note plays it, so it is drawn last.
    for (place, zone) in zones.iter().enumerate().rev() {
        zone.draw(canvas, COLOURS[PALE_COLOURS[place % PALE_COLOURS.len()]]);
    }
    for key in (0..=120).step_by(12) {
        let below = point(x_of(key) + KEY_WIDTH / 2.0, TOP + HEIGHT + 16.0);
        canvas.text(below, Anchor::Middle, &key_name(key));
    }
    for velocity in [0.0, 64.0, 127.0] {
        canvas.label(y_of(velocity) + 4.0, &velocity.to_string());
    }
}
