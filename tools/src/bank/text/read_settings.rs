//! Reads the setting lines of an `@INSTRUMENT`.

use super::vocabulary::{self as words, Scale};
use crate::bank::shape::{
    Curve, Filter, MAX_CURVES, MAX_POINTS, MAX_STAGES, Modulator, PitchTable, Shape, Stage,
    StageKind, Wheel,
};
use crate::base::problem::Result;
use crate::text::Statement;
use crate::wave::modifier::Modifier;
use septet::format::extension::MAX_MODULATORS;

const MAX_PITCHES: usize = 4096;
/// `ZONE` never comes this far, but is here to be suggested for a misspelling.
const SETTINGS: &[&str] = &[
    "ZONE",
    "ENVELOPE",
    "MODULATOR",
    "CURVE",
    "PITCH_TABLE",
    "TUNE",
    "GAIN",
    "PAN",
    "DETUNE",
    "AT_NOTE_OFF",
    "IN_RELEASE",
    "PLAIN_RELEASE",
    "PAN_LAW",
    "FIXED_PITCH",
    "ONE_VOICE_PER_KEY",
    "FIT_OCTAVES",
    "EXCLUSIVE",
    "WHEEL",
    "VELOCITY",
    "SPLIT_BY",
    "VELOCITIES",
    "MODIFIER",
    "FILTER",
    "FILTER_BAKED",
    "FILTER_BUDGET",
    "FILTER_KEYS",
];

/// Reads one line other than a `ZONE` into `shape`.
pub fn read_setting(shape: &mut Shape, line: &mut Statement) -> Result<()> {
    match line.keyword(SETTINGS, "a setting")? {
        "ENVELOPE" => shape.envelope = read_envelope(line)?,
        "MODULATOR" => {
            let modulator = read_modulator(line)?;
            check_room(shape.modulators.len(), MAX_MODULATORS, "modulators", line)?;
            shape.modulators.push(modulator);
        }
        "CURVE" => {
            let curve = read_curve(line)?;
            check_room(shape.curves.len(), MAX_CURVES, "curves", line)?;
            shape.curves.push(curve);
        }
        "PITCH_TABLE" => shape.pitch_table = Some(read_pitch_table(line)?),
        "TUNE" => shape.tune = words::TUNE.read(line, "the tuning")?,
        "GAIN" => shape.gain = words::GAIN.read(line, "the gain")?,
        "PAN" => shape.pan = line.number("the shift of pan", -127..=127)?,
        "DETUNE" => shape.detune = words::DETUNE.read(line, "the most detuning")?,
        "AT_NOTE_OFF" => {
            let choices = [("HOLD", false), ("LEAVE_LOOP", true)];
            shape.leave_loop = line.choice(&choices, "what the loop does")?;
        }
        "IN_RELEASE" => {
            let choices = [("IGNORE", false), ("FOLLOW", true)];
            shape.follows_in_release = line.choice(&choices, "what a released note does")?;
        }
        "PAN_LAW" => {
            let choices = [("LINEAR", false), ("BALANCE", true)];
            shape.balance_pan = line.choice(&choices, "the law")?;
        }
        "PLAIN_RELEASE" => shape.plain_release = true,
        "FIXED_PITCH" => shape.fixed_pitch = true,
        "ONE_VOICE_PER_KEY" => shape.one_voice_per_key = true,
        "FIT_OCTAVES" => shape.fit_octaves = true,
        "EXCLUSIVE" => shape.exclusive = line.number("the class", 0..=255)?,
        "WHEEL" => shape.wheel = line.choice(&words::WHEELS, "what the wheel does")?,
        "VELOCITY" => shape.velocity = line.choice(&words::VELOCITY_LAWS, "a velocity law")?,
        "SPLIT_BY" => shape.split_by = line.choice(&words::SPLITS, "what picks the zone")?,
        "VELOCITIES" => {
            let low = line.number("the lowest velocity", 0..=127)?;
            let what = "the highest velocity";
            let high = line.comma(what)?.number(what, low..=127)?;
            shape.velocities = Some((low, high));
        }
        "MODIFIER" => shape.modifier = Some(read_modifier(line)?),
        "FILTER" => shape.filter = read_filter(line)?,
        "FILTER_BAKED" => shape.filter_baked = true,
        "FILTER_BUDGET" => shape.filter_budget = Some(words::BUDGET.read(line, "a size")? as usize),
        "FILTER_KEYS" => shape.filter_keys = Some(line.number("the number of keys", 1..=128)?),
        _ => return Err(line.expected("a setting")),
    }
    check_room_for_vibrato(shape, line)
}

fn check_room(count: usize, most: usize, what: &str, line: &Statement) -> Result<()> {
    if count >= most {
        let problem = line.last_place().error(format!("there can be at most {most} {what}"));
        return Err(problem.help("remove one"));
    }
    Ok(())
}

/// Where there is none, the vibrato is switched off, so that later lines do not repeat the error.
fn check_room_for_vibrato(shape: &mut Shape, line: &Statement) -> Result<()> {
    let of_voice = shape.modulators.iter().filter(|modulator| !modulator.target.is_of_filter());
    if shape.wheel == Wheel::Vibrato && of_voice.count() == MAX_MODULATORS {
        shape.wheel = Wheel::Off;
        let message = "the wheel's vibrato counts as a modulator, making seven";
        return Err(line.last_place().error(message).help("remove one"));
    }
    Ok(())
}

fn read_envelope(line: &mut Statement) -> Result<Vec<Stage>> {
    let mut stages = Vec::new();
    read_stage(line, &mut stages)?;
    while line.eat(",") {
        read_stage(line, &mut stages)?;
    }
    Ok(stages)
}

/// Reads a stage onto the end of `stages`.
fn read_stage(line: &mut Statement, stages: &mut Vec<Stage>) -> Result<()> {
    if stages.last().is_some_and(|last| last.kind == StageKind::Last) {
        let problem = line.place().error("nothing can follow `LAST`");
        return Err(problem.help("make the stage before a `LINE`"));
    }
    let kind = line.choice(&words::STAGES, "a stage")?;
    let mut stage = Stage { kind, level: 0.0, seconds: 0.0 };
    if kind != StageKind::Sustain {
        stage.level = words::STAGE_LEVEL.read(line, "a level")?;
    }
    if kind != StageKind::Sustain || line.eat("DECAY") {
        stage.seconds = words::STAGE_TIME.read(line, "a time")?;
    }
    check_room(stages.len(), MAX_STAGES, "stages", line)?;
    stages.push(stage);
    Ok(())
}

fn sees_one_of<T>(line: &Statement, table: &[(&str, T)]) -> bool {
    table.iter().any(|(word, _)| line.sees(0, word))
}

fn read_modulator(line: &mut Statement) -> Result<Modulator> {
    let mut modulator = Modulator::steady(line.choice(&words::TARGETS, "what to move")?);
    let scale = Scale::of_target(modulator.target);
    while line.eat(",") {
        if line.eat("OFFSET") {
            modulator.offset = scale.read(line, "the offset")?;
        } else if sees_one_of(line, &words::CONTOURS) {
            modulator.contour = line.choice(&words::CONTOURS, "a shape")?;
            modulator.depth = scale.read(line, "the depth")?;
            modulator.period = words::PERIOD.read(line, "the period")?;
        } else if sees_one_of(line, &words::STAGES) {
            read_stage(line, &mut modulator.envelope)?;
        } else {
            let help = "use OFFSET, a shape (TRIANGLE, RAMP, SQUARE, SINE) \
                        or a stage (LINE, SUSTAIN, RELEASE, LAST)";
            return Err(line.expected("a part of a modulator").help(help));
        }
    }
    Ok(modulator)
}

fn read_curve(line: &mut Statement) -> Result<Curve> {
    let source = line.choice(&words::SOURCES, "a curve's source")?;
    let scaled = line.comma("what it scales")?.choice(&words::SCALED, "what it scales")?;
    let mut points = Vec::new();
    let mut lowest: u8 = 0;
    while points.is_empty() || !line.is_done() {
        let input = line.comma("a point")?.number("the next point", lowest..=127)?;
        line.sign(":")?;
        let value = Scale::of_curve(scaled).read(line, "the point's value")?;
        check_room(points.len(), MAX_POINTS, "points", line)?;
        points.push((input, value));
        lowest = (input + 1).min(127);
    }
    Ok(Curve { source, scaled, points })
}

fn read_pitch_table(line: &mut Statement) -> Result<PitchTable> {
    let seconds_each = words::TABLE_STEP.read(line, "the time of each entry")?;
    let mut table = PitchTable { seconds_each, pitches: Vec::new(), loop_start: None };
    while table.pitches.is_empty() || !line.is_done() {
        if line.comma("a pitch")?.eat("LOOP") {
            table.loop_start = Some(table.pitches.len());
        }
        let pitch = words::TUNE.read(line, "a pitch")?;
        check_room(table.pitches.len(), MAX_PITCHES, "pitches", line)?;
        table.pitches.push(pitch);
    }
    Ok(table)
}

fn read_modifier(line: &mut Statement) -> Result<Modifier> {
    let word = line.keyword(&["GAIN", "SQUARE", "SLEW", "TREBLE"], "a modifier")?;
    let mut parameter = || line.comma("a parameter")?.number("a parameter", i16::MIN..=i16::MAX);
    Ok(match word {
        "GAIN" => Modifier::Gain(parameter()?, parameter()?),
        "SQUARE" => Modifier::Square(parameter()?, parameter()?),
        "SLEW" => Modifier::Slew(parameter()?),
        _ => Modifier::Treble,
    })
}

fn read_filter(line: &mut Statement) -> Result<Option<Filter>> {
    let word = line.keyword(&["COMB", "LOW_PASS", "OFF"], "a kind of filter")?;
    let mut field = |scale: Scale, what| scale.read(line.comma(what)?, what);
    Ok(match word {
        "COMB" => Some(Filter::Comb {
            amount: field(words::AMOUNT, "the amount")?,
            resonance: field(words::RESONANCE, "the resonance")?,
            delay: field(words::DELAY, "the delay")?,
        }),
        "LOW_PASS" => Some(Filter::LowPass {
            cutoff: field(words::CUTOFF, "the cutoff")?,
            peak: field(words::PEAK, "the peak")?,
        }),
        _ => None,
    })
}
