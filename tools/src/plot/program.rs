//! A program's envelope, as the engine plays it, and its zones.

use super::{COLOURS, Canvas, GRID, INK, LEFT, PLOT_WIDTH};
use crate::bank::adsr::TICK_SECONDS;
use crate::base::binary::Words;
use crate::base::problem::{Problem, Result};
use crate::preview::{self, Catalogue, Subject};
use crate::text::key_name;
use septet::format::archive::Kind;
use septet::format::bank::{Bank, Tone, kind};
use septet::format::extension::Extension;
use septet::{Key, Program};

const DEPTH_DB: f64 = 70.0;

struct Zone {
    keys: [u8; 2],
    velocities: [u8; 2],
    kind: u8,
    tone: Tone,
}

fn zones(bank: Bank, program: Program) -> Vec<Zone> {
    if let Some((_, zones)) =
        Extension::of(bank).and_then(|extension| extension.instrument(program))
    {
        return zones
            .iter()
            .map(|it| Zone {
                keys: it.keys,
                velocities: it.velocities,
                kind: it.kind,
                tone: it.tone,
            })
            .collect();
    }
    let mut zones = Vec::<Zone>::new();
    for (key, (kind, &tone)) in
        (0..=127).filter_map(|key| Some((key, bank.tone(program, Key::new(key))?)))
    {
        match zones.last_mut() {
            Some(last) if (last.kind, last.tone) == (kind, tone) => last.keys[1] = key,
            _ => zones.push(Zone { keys: [key, key], velocities: [0, 127], kind, tone }),
        }
    }
    zones.retain(|zone| zone.kind != kind::NULL);
    zones
}

/// The envelope is that of `key`, or of the key nearest to middle C that sounds.
pub fn program(
    archive: &[u8],
    bank: &str,
    program: Program,
    key: Option<Key>,
    title: &str,
) -> Result<String> {
    let catalogue = Catalogue::new(archive)?;
    let file = Words::new(catalogue.file(Kind::Bank, catalogue.find(Kind::Bank, bank)?)?);
    let zones = zones(Bank(file.bytes()), program);
    let nearest = zones
        .iter()
        .map(|zone| zone.keys[1].min(zone.keys[0].max(60)))
        .min_by_key(|key| key.abs_diff(60));
    let nearest = nearest.ok_or_else(|| {
        Problem::new(format!("has no program {}", program.0))
            .help("`septet info` lists what it has")
    })?;
    let key = key.unwrap_or(Key::new(nearest));
    let mut canvas = Canvas::new(520.0, &format!("{title}: program {}", program.0));
    draw_envelope(
        &mut canvas,
        &preview::loudness(archive, &Subject::Note { bank: bank.into(), program, key })?,
        key,
    );
    draw_zones(&mut canvas, &zones);
    Ok(canvas.finish())
}

fn draw_envelope(canvas: &mut Canvas, loudness: &[f64], key: Key) {
    let (top, height, seconds) =
        (60.0, 180.0, (loudness.len() as f64 * TICK_SECONDS * 1.05).max(1.2));
    canvas.text(
        LEFT,
        top - 10.0,
        "start",
        &format!("Channel volume for {}, held for one second", key_name(key.get())),
    );
    canvas.time_axis(seconds, top, top + height);
    let (x, y) = (
        |time: f64| LEFT + PLOT_WIDTH * time / seconds,
        |db: f64| top + height * (-db / DEPTH_DB).min(1.0),
    );
    for db in [0.0, -20.0, -40.0, -60.0] {
        canvas.line(&[(LEFT, y(db)), (LEFT + PLOT_WIDTH, y(db))], GRID, 1.0);
        canvas.text(LEFT - 8.0, y(db) + 4.0, "end", &format!("{db} dB"));
    }
    canvas.line(&[(x(1.0), top), (x(1.0), top + height)], INK, 1.0);
    canvas.text(x(1.0) - 6.0, top + height - 8.0, "end", "note-off");
    let levels = [0.0].iter().chain(loudness).enumerate();
    canvas.line(
        &levels
            .map(|(tick, level)| (x(tick as f64 * TICK_SECONDS), y(20.0 * level.log10())))
            .collect::<Vec<_>>(),
        COLOURS[0],
        2.0,
    );
}

fn draw_zones(canvas: &mut Canvas, zones: &[Zone]) {
    let (top, height, key_width) = (310.0, 160.0, PLOT_WIDTH / 128.0);
    canvas.text(
        LEFT,
        top - 10.0,
        "start",
        "Zones by key and velocity; the white mark is the original key",
    );
    canvas.rectangle([LEFT, top, PLOT_WIDTH, height], "#f4f4f4", "");
    let (x, y) = (
        |key: u8| LEFT + key_width * f64::from(key),
        |velocity: f64| top + height * (1.0 - velocity / 128.0),
    );
    // The first zone that fits a note plays it, so it is drawn last.
    for (place, &Zone { keys: [low, high], velocities: [soft, hard], kind, tone }) in
        zones.iter().enumerate().rev()
    {
        let name = match kind {
            kind::WAVE => format!("wave {}", tone.wave),
            kind::SQUARE => format!("PSG {}/8", tone.wave % 8 + 1),
            _ => "noise".into(),
        };
        let (upper, lower, width) = (
            y(f64::from(hard) + 1.0),
            y(soft.into()),
            (x(high) - x(low) + key_width - 1.0).max(0.0),
        );
        let hint = format!("{} to {}: {name}", key_name(low), key_name(high));
        canvas.rectangle(
            [x(low), upper, width, (lower - upper - 1.0).max(0.0)],
            COLOURS[[4, 1, 12, 11, 5, 14][place % 6]],
            &hint,
        );
        if (low..=high).contains(&tone.original_key) {
            canvas.rectangle(
                [x(tone.original_key) + 1.0, lower - 12.0, key_width - 3.0, 8.0],
                "#fff",
                "",
            );
        }
        if width > 52.0 && lower - upper > 20.0 {
            canvas.text(x(low) + width / 2.0, (upper + lower) / 2.0, "middle", &name);
        }
    }
    (0..=120).step_by(12).for_each(|key| {
        canvas.text(x(key) + key_width / 2.0, top + height + 16.0, "middle", &key_name(key))
    });
    [0.0, 64.0, 127.0].into_iter().for_each(|velocity| {
        canvas.text(LEFT - 8.0, y(velocity) + 4.0, "end", &velocity.to_string())
    });
}
