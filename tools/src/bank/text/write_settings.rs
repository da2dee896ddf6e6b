//! Writes the setting lines of an `@INSTRUMENT`, for importers.

use super::vocabulary::{self as words, Scale, keyword};
use crate::bank::shape::{
    Curve, Filter, Modulator, PitchTable, Shape, SplitBy, Stage, StageKind, VelocityLaw, Wheel,
};
use crate::wave::modifier::Modifier;

/// Just above the shortest that can be read, so that rounding cannot put it below.
const SHORTEST_PERIOD: f64 = 0.0111;

impl Shape {
    /// The lines that make this of the default shape.
    pub fn lines(&self) -> Vec<String> {
        [choice_lines(self), level_lines(self), movement_lines(self), wave_lines(self)].concat()
    }
}

/// How a note finds its zone, and how it answers the player.
fn choice_lines(shape: &Shape) -> Vec<String> {
    let mut lines = Vec::new();
    if shape.split_by != SplitBy::Key {
        lines.push(format!("SPLIT_BY {}", keyword(&words::SPLITS, shape.split_by)));
    }
    if shape.fit_octaves {
        lines.push("FIT_OCTAVES".into());
    }
    if let Some((low, high)) = shape.velocities {
        lines.push(format!("VELOCITIES {low}, {high}"));
    }
    if shape.velocity != VelocityLaw::Squared {
        lines.push(format!("VELOCITY {}", keyword(&words::VELOCITY_LAWS, shape.velocity)));
    }
    if shape.wheel != Wheel::Track {
        lines.push(format!("WHEEL {}", keyword(&words::WHEELS, shape.wheel)));
    }
    if shape.leave_loop {
        lines.push("AT_NOTE_OFF LEAVE_LOOP".into());
    }
    if shape.follows_in_release {
        lines.push("IN_RELEASE FOLLOW".into());
    }
    if shape.plain_release {
        lines.push("PLAIN_RELEASE".into());
    }
    if shape.balance_pan {
        lines.push("PAN_LAW BALANCE".into());
    }
    if shape.fixed_pitch {
        lines.push("FIXED_PITCH".into());
    }
    if shape.one_voice_per_key {
        lines.push("ONE_VOICE_PER_KEY".into());
    }
    if shape.exclusive != 0 {
        lines.push(format!("EXCLUSIVE {}", shape.exclusive));
    }
    lines
}

/// What is added to a note's pitch, level and pan.
fn level_lines(shape: &Shape) -> Vec<String> {
    let mut lines = Vec::new();
    if shape.tune.abs() > 0.001 {
        lines.push(format!("TUNE {}", words::TUNE.write(shape.tune)));
    }
    if shape.detune != 0.0 {
        lines.push(format!("DETUNE {}", words::DETUNE.write(shape.detune)));
    }
    if shape.gain != 0.0 {
        let in_tenths = (shape.gain * 10.0).round() / 10.0;
        lines.push(format!("GAIN {}", words::GAIN.write(in_tenths)));
    }
    if shape.pan != 0 {
        lines.push(format!("PAN {}", shape.pan.max(-127)));
    }
    lines
}

fn movement_lines(shape: &Shape) -> Vec<String> {
    let mut lines = Vec::new();
    if !shape.envelope.is_empty() {
        let stages: Vec<_> = shape.envelope.iter().map(stage_text).collect();
        lines.push(format!("ENVELOPE {}", stages.join(", ")));
    }
    lines.extend(shape.modulators.iter().map(modulator_line));
    lines.extend(shape.curves.iter().map(curve_line));
    lines.extend(shape.pitch_table.as_ref().map(pitch_table_line));
    lines
}

/// What changes the samples.
fn wave_lines(shape: &Shape) -> Vec<String> {
    let mut lines = Vec::new();
    lines.extend(shape.modifier.map(modifier_line));
    lines.extend(shape.filter.map(filter_line));
    if shape.filter_baked {
        lines.push("FILTER_BAKED".into());
    }
    if let Some(bytes) = shape.filter_budget {
        lines.push(format!("FILTER_BUDGET {}KiB", bytes / 1024));
    }
    if let Some(keys) = shape.filter_keys {
        lines.push(format!("FILTER_KEYS {keys}"));
    }
    lines
}

fn stage_text(stage: &Stage) -> String {
    let time = words::STAGE_TIME.write(stage.seconds);
    match stage.kind {
        StageKind::Sustain if stage.seconds == 0.0 => "SUSTAIN".into(),
        StageKind::Sustain => format!("SUSTAIN DECAY {time}"),
        kind => {
            let level = words::STAGE_LEVEL.write(stage.level);
            format!("{} {level} {time}", keyword(&words::STAGES, kind))
        }
    }
}

fn modulator_line(modulator: &Modulator) -> String {
    let scale = Scale::of_target(modulator.target);
    let mut parts = vec![keyword(&words::TARGETS, modulator.target).to_owned()];
    if modulator.offset != 0.0 {
        parts.push(format!("OFFSET {}", scale.write(modulator.offset)));
    }
    if modulator.period != 0.0 {
        let contour = keyword(&words::CONTOURS, modulator.contour);
        let period = words::PERIOD.write(modulator.period.max(SHORTEST_PERIOD));
        parts.push(format!("{contour} {} {period}", scale.write(modulator.depth)));
    }
    parts.extend(modulator.envelope.iter().map(stage_text));
    format!("MODULATOR {}", parts.join(", "))
}

fn curve_line(curve: &Curve) -> String {
    let source = keyword(&words::SOURCES, curve.source);
    let mut line = format!("CURVE {source}, {}", keyword(&words::SCALED, curve.scaled));
    for &(input, value) in &curve.points {
        line += &format!(", {input} : {}", Scale::of_curve(curve.scaled).write(value));
    }
    line
}

fn pitch_table_line(table: &PitchTable) -> String {
    let mut line = format!("PITCH_TABLE {}", words::STAGE_TIME.write(table.seconds_each));
    for (place, &pitch) in table.pitches.iter().enumerate() {
        let mark = if table.loop_start == Some(place) { "LOOP " } else { "" };
        line += &format!(", {mark}{}", words::TUNE.write(pitch));
    }
    line
}

fn modifier_line(modifier: Modifier) -> String {
    match modifier {
        Modifier::Gain(times, over) => format!("MODIFIER GAIN, {times}, {over}"),
        Modifier::Square(push, every) => format!("MODIFIER SQUARE, {push}, {every}"),
        Modifier::Slew(most) => format!("MODIFIER SLEW, {most}"),
        Modifier::Treble => "MODIFIER TREBLE".into(),
    }
}

fn filter_line(filter: Filter) -> String {
    match filter {
        Filter::Comb { amount, resonance, delay } => {
            let amount = words::AMOUNT.write(amount);
            let resonance = words::RESONANCE.write(resonance);
            format!("FILTER COMB, {amount}, {resonance}, {}", words::DELAY.write(delay))
        }
        Filter::LowPass { cutoff, peak } => {
            let cutoff = words::CUTOFF.write(cutoff.round());
            format!("FILTER LOW_PASS, {cutoff}, {}", words::PEAK.write(peak))
        }
    }
}
