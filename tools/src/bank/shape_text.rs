//! Reads and writes the setting lines of an `@INSTRUMENT`.

use super::shape::*;
use crate::base::problem::Result;
use crate::text::Statement;
use crate::wave::modifier::Modifier;
use septet::format::extension::MAX_MODULATORS;
use std::ops::RangeInclusive;

type Units = &'static [(&'static str, f64)];
const TIME: Units = &[("ms", 0.001), ("s", 1.0)];
const PITCH: Units = &[("ct", 0.01), ("st", 1.0)];
const SHARE: Units = &[("%", 0.01)];
const LEVEL: Units = &[("dB", 1.0)];
const FREQUENCY: Units = &[("Hz", 1.0), ("kHz", 1000.0)];
const BYTES: Units = &[("KiB", 1024.0), ("MiB", 1_048_576.0)];
const PLAIN: Units = &[("", 1.0)];
const SECONDS: RangeInclusive<f64> = 0.0..=340.0;

const SETTINGS: [&str; 22] = [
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
    "FILTER_BUDGET",
    "FILTER_KEYS",
];
const STAGES: [(&str, StageKind); 4] = [
    ("LINE", StageKind::Line),
    ("SUSTAIN", StageKind::Sustain),
    ("RELEASE", StageKind::Release),
    ("LAST", StageKind::Last),
];
const TARGETS: [(&str, Target); 7] = [
    ("PITCH", Target::Pitch),
    ("VOLUME", Target::Volume),
    ("PAN", Target::Pan),
    ("FILTER_AMOUNT", Target::FilterAmount),
    ("FILTER_RESONANCE", Target::FilterResonance),
    ("FILTER_DELAY", Target::FilterDelay),
    ("CUTOFF", Target::Cutoff),
];
const CONTOURS: [(&str, Contour); 4] = [
    ("TRIANGLE", Contour::Triangle),
    ("RAMP", Contour::Ramp),
    ("SQUARE", Contour::Square),
    ("SINE", Contour::Sine),
];
const SOURCES: [(&str, Source); 4] = [
    ("KEY", Source::Key),
    ("VELOCITY", Source::Velocity),
    ("WHEEL", Source::Wheel),
    ("SPLIT", Source::Split),
];
const SCALED: [(&str, Scaled); 13] = [
    ("GAIN", Scaled::Gain),
    ("ATTACK_TIME", Scaled::AttackTime),
    ("ATTACK_LEVEL", Scaled::AttackLevel),
    ("DECAY_TIME", Scaled::DecayTime),
    ("SUSTAIN_LEVEL", Scaled::SustainLevel),
    ("RELEASE_TIME", Scaled::ReleaseTime),
    ("PITCH_DEPTH", Scaled::PitchDepth),
    ("VOLUME_DEPTH", Scaled::VolumeDepth),
    ("PITCH_PERIOD", Scaled::PitchPeriod),
    ("VOLUME_PERIOD", Scaled::VolumePeriod),
    ("FILTER_AMOUNT", Scaled::FilterAmount),
    ("FILTER_DELAY", Scaled::FilterDelay),
    ("START", Scaled::Start),
];
const WHEELS: [(&str, Wheel); 3] =
    [("TRACK", Wheel::Track), ("VIBRATO", Wheel::Vibrato), ("OFF", Wheel::Off)];
const LAWS: [(&str, VelocityLaw); 4] = [
    ("SQUARED", VelocityLaw::Squared),
    ("LINEAR", VelocityLaw::Linear),
    ("BEATNIK", VelocityLaw::Beatnik),
    ("OFF", VelocityLaw::Off),
];
const SPLITS: [(&str, SplitBy); 3] =
    [("KEY", SplitBy::Key), ("VELOCITY", SplitBy::Velocity), ("RANDOM", SplitBy::Random)];

/// A unit and the range of values, which writing keeps to so that what is written can be read.
struct Scale(Units, RangeInclusive<f64>);

const STAGE_TIME: Scale = Scale(TIME, SECONDS);
const STAGE_LEVEL: Scale = Scale(SHARE, -7.99..=7.99);
const TUNE: Scale = Scale(PITCH, -255.0..=255.0);
const GAIN: Scale = Scale(LEVEL, -96.0..=24.0);
const DETUNE: Scale = Scale(PITCH, 0.0..=3.9);
const AMOUNT: Scale = Scale(SHARE, -1.0..=1.0);
const RESONANCE: Scale = Scale(SHARE, 0.0..=1.0);
const DELAY: Scale = Scale(PLAIN, -1.0..=127.0);
const CUTOFF: Scale = Scale(FREQUENCY, 5.0..=22050.0);
const PEAK: Scale = Scale(LEVEL, 0.0..=48.0);

impl Scale {
    fn of_target(target: Target) -> Self {
        match target {
            Target::Pitch | Target::Cutoff => Self(PITCH, -127.0..=127.0),
            Target::Pan | Target::FilterDelay => Self(PLAIN, -2000.0..=2000.0),
            _ => STAGE_LEVEL,
        }
    }

    fn of_curve(scaled: Scaled) -> Self {
        if scaled == Scaled::Start { Self(PLAIN, 0.0..=32767.0) } else { Self(SHARE, 0.0..=127.0) }
    }

    fn read(&self, line: &mut Statement, what: &str) -> Result<f64> {
        line.quantity(what, self.0, self.1.clone())
    }

    fn write(&self, value: f64) -> String {
        let (unit, factor) = self.0[0];
        let inside = value.clamp(self.1.start() + 1e-9, self.1.end() - 1e-9);
        format!("{}{unit}", (inside / factor * 1000.0).round() / 1000.0 + 0.0)
    }
}

fn word<T: PartialEq>(table: &[(&'static str, T)], value: T) -> &'static str {
    table.iter().find(|(_, it)| *it == value).map_or("", |(word, _)| word)
}

fn push_within<T>(
    list: &mut Vec<T>,
    item: T,
    most: usize,
    what: &str,
    line: &Statement,
) -> Result<()> {
    if list.len() >= most {
        return Err(line
            .last_place()
            .error(format!("there can be at most {most} {what}"))
            .help("remove one"));
    }
    list.push(item);
    Ok(())
}

fn read_stage(line: &mut Statement, stages: &mut Vec<Stage>) -> Result<()> {
    if stages.last().is_some_and(|last| last.kind == StageKind::Last) {
        return Err(line
            .place()
            .error("nothing can follow `LAST`")
            .help("make the stage before a `LINE`"));
    }
    let kind = line.choice(&STAGES, "a stage")?;
    let level = if kind == StageKind::Sustain { 0.0 } else { STAGE_LEVEL.read(line, "a level")? };
    let seconds = if kind != StageKind::Sustain || line.eat("DECAY") {
        STAGE_TIME.read(line, "a time")?
    } else {
        0.0
    };
    push_within(stages, Stage { kind, level, seconds }, MAX_STAGES, "stages", line)
}

fn write_stage(stage: &Stage) -> String {
    match stage.kind {
        StageKind::Sustain if stage.seconds == 0.0 => "SUSTAIN".into(),
        StageKind::Sustain => format!("SUSTAIN DECAY {}", STAGE_TIME.write(stage.seconds)),
        kind => format!(
            "{} {} {}",
            word(&STAGES, kind),
            STAGE_LEVEL.write(stage.level),
            STAGE_TIME.write(stage.seconds)
        ),
    }
}

fn read_modulator(line: &mut Statement) -> Result<Modulator> {
    let mut modulator = Modulator::steady(line.choice(&TARGETS, "what to move")?);
    let scale = Scale::of_target(modulator.target);
    while line.eat(",") {
        if line.eat("OFFSET") {
            modulator.offset = scale.read(line, "the offset")?;
        } else if let Some(&(_, contour)) = CONTOURS.iter().find(|(word, _)| line.eat(word)) {
            modulator.contour = contour;
            modulator.depth = scale.read(line, "the depth")?;
            modulator.period = line.quantity("the period", TIME, 0.011..=340.0)?;
        } else {
            let help = "use OFFSET, a shape (TRIANGLE, RAMP, SQUARE, SINE) or a stage (LINE, SUSTAIN, RELEASE, LAST)";
            if !STAGES.iter().any(|(word, _)| line.sees(0, word)) {
                return Err(line.expected("a part of a modulator").help(help));
            }
            read_stage(line, &mut modulator.envelope)?;
        }
    }
    Ok(modulator)
}

fn write_modulator(modulator: &Modulator) -> String {
    let (scale, mut parts) =
        (Scale::of_target(modulator.target), vec![word(&TARGETS, modulator.target).to_owned()]);
    if modulator.offset != 0.0 {
        parts.push(format!("OFFSET {}", scale.write(modulator.offset)));
    }
    if modulator.period != 0.0 {
        let period = STAGE_TIME.write(modulator.period.max(0.0111));
        parts.push(format!(
            "{} {} {period}",
            word(&CONTOURS, modulator.contour),
            scale.write(modulator.depth)
        ));
    }
    parts.extend(modulator.envelope.iter().map(write_stage));
    format!("MODULATOR {}", parts.join(", "))
}

fn read_curve(line: &mut Statement) -> Result<Curve> {
    let source = line.choice(&SOURCES, "a curve's source")?;
    let scaled = line.comma("what it scales")?.choice(&SCALED, "what it scales")?;
    let mut points = Vec::<(u8, f64)>::new();
    while points.is_empty() || !line.is_done() {
        let lowest = points.last().map_or(0, |&(x, _)| (x + 1).min(127));
        let x = line.comma("a point")?.number("the next point", lowest..=127)?;
        line.sign(":")?;
        let y = Scale::of_curve(scaled).read(line, "the point's value")?;
        push_within(&mut points, (x, y), MAX_POINTS, "points", line)?;
    }
    Ok(Curve { source, scaled, points })
}

fn read_pitch_table(line: &mut Statement) -> Result<PitchTable> {
    let seconds_each = line.quantity("the time of each entry", TIME, 0.0055..=60.0)?;
    let mut table = PitchTable { seconds_each, pitches: Vec::new(), loop_start: None };
    while table.pitches.is_empty() || !line.is_done() {
        if line.comma("a pitch")?.eat("LOOP") {
            table.loop_start = Some(table.pitches.len());
        }
        push_within(&mut table.pitches, TUNE.read(line, "a pitch")?, 4096, "pitches", line)?;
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
            amount: field(AMOUNT, "the amount")?,
            resonance: field(RESONANCE, "the resonance")?,
            delay: field(DELAY, "the delay")?,
        }),
        "LOW_PASS" => Some(Filter::LowPass {
            cutoff: field(CUTOFF, "the cutoff")?,
            peak: field(PEAK, "the peak")?,
        }),
        _ => None,
    })
}

impl Shape {
    /// Reads one line other than a `ZONE`.
    pub fn read_setting(&mut self, line: &mut Statement) -> Result<()> {
        match line.keyword(&SETTINGS, "a setting")? {
            "ENVELOPE" => {
                self.envelope.clear();
                while self.envelope.is_empty() || line.eat(",") {
                    read_stage(line, &mut self.envelope)?;
                }
            }
            "MODULATOR" => push_within(
                &mut self.modulators,
                read_modulator(line)?,
                MAX_MODULATORS,
                "modulators",
                line,
            )?,
            "CURVE" => {
                push_within(&mut self.curves, read_curve(line)?, MAX_CURVES, "curves", line)?
            }
            "PITCH_TABLE" => self.pitch_table = Some(read_pitch_table(line)?),
            "TUNE" => self.tune = TUNE.read(line, "the tuning")?,
            "GAIN" => self.gain = GAIN.read(line, "the gain")?,
            "PAN" => self.pan = line.number("the shift of pan", -127..=127)?,
            "DETUNE" => self.detune = DETUNE.read(line, "the most detuning")?,
            "AT_NOTE_OFF" => {
                self.leave_loop =
                    line.choice(&[("HOLD", false), ("LEAVE_LOOP", true)], "what the loop does")?
            }
            "FIXED_PITCH" => self.fixed_pitch = true,
            "ONE_VOICE_PER_KEY" => self.one_voice_per_key = true,
            "FIT_OCTAVES" => self.fit_octaves = true,
            "EXCLUSIVE" => self.exclusive = line.number("the class", 0..=255)?,
            "WHEEL" => self.wheel = line.choice(&WHEELS, "what the wheel does")?,
            "VELOCITY" => self.velocity = line.choice(&LAWS, "a velocity law")?,
            "SPLIT_BY" => self.split_by = line.choice(&SPLITS, "what picks the zone")?,
            "VELOCITIES" => {
                let low = line.number("the lowest velocity", 0..=127)?;
                self.velocities = Some((
                    low,
                    line.comma("the highest velocity")?
                        .number("the highest velocity", low..=127)?,
                ));
            }
            "MODIFIER" => self.modifier = Some(read_modifier(line)?),
            "FILTER" => self.filter = read_filter(line)?,
            "FILTER_BUDGET" => {
                self.filter_budget =
                    Some(line.quantity("a size", BYTES, 0.0..=2_097_152.0)? as usize)
            }
            _ => self.filter_keys = Some(line.number("the number of keys", 1..=128)?),
        }
        if self.wheel == Wheel::Vibrato
            && self.modulators.iter().filter(|it| !it.target.is_baked()).count() == MAX_MODULATORS
        {
            self.wheel = Wheel::Off;
            return Err(line
                .last_place()
                .error("the wheel's vibrato counts as a modulator, making seven")
                .help("remove one"));
        }
        Ok(())
    }

    /// The lines that make this of the default shape.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let mut add = |is_set: bool, line: String| lines.extend(is_set.then_some(line));
        add(self.split_by != SplitBy::Key, format!("SPLIT_BY {}", word(&SPLITS, self.split_by)));
        add(self.fit_octaves, "FIT_OCTAVES".into());
        self.velocities
            .iter()
            .for_each(|(low, high)| add(true, format!("VELOCITIES {low}, {high}")));
        add(
            self.velocity != VelocityLaw::Squared,
            format!("VELOCITY {}", word(&LAWS, self.velocity)),
        );
        add(self.wheel != Wheel::Track, format!("WHEEL {}", word(&WHEELS, self.wheel)));
        add(self.leave_loop, "AT_NOTE_OFF LEAVE_LOOP".into());
        add(self.fixed_pitch, "FIXED_PITCH".into());
        add(self.one_voice_per_key, "ONE_VOICE_PER_KEY".into());
        add(self.exclusive != 0, format!("EXCLUSIVE {}", self.exclusive));
        add(self.tune.abs() > 0.001, format!("TUNE {}", TUNE.write(self.tune)));
        add(self.detune != 0.0, format!("DETUNE {}", DETUNE.write(self.detune)));
        add(self.gain != 0.0, format!("GAIN {}", GAIN.write((self.gain * 10.0).round() / 10.0)));
        add(self.pan != 0, format!("PAN {}", self.pan.max(-127)));
        let stages: Vec<_> = self.envelope.iter().map(write_stage).collect();
        add(!stages.is_empty(), format!("ENVELOPE {}", stages.join(", ")));
        lines.extend(self.modulators.iter().map(write_modulator));
        lines.extend(self.curves.iter().map(|Curve { source, scaled, points }| {
            let points: String = points
                .iter()
                .map(|&(x, y)| format!(", {x} : {}", Scale::of_curve(*scaled).write(y)))
                .collect();
            format!("CURVE {}, {}{points}", word(&SOURCES, *source), word(&SCALED, *scaled))
        }));
        lines.extend(self.pitch_table.iter().map(|table| {
            let entry = |(place, &pitch)| {
                format!(
                    ", {}{}",
                    if table.loop_start == Some(place) { "LOOP " } else { "" },
                    TUNE.write(pitch)
                )
            };
            format!(
                "PITCH_TABLE {}{}",
                STAGE_TIME.write(table.seconds_each),
                table.pitches.iter().enumerate().map(entry).collect::<String>()
            )
        }));
        lines.extend(self.modifier.map(|modifier| match modifier {
            Modifier::Gain(times, over) => format!("MODIFIER GAIN, {times}, {over}"),
            Modifier::Square(push, every) => format!("MODIFIER SQUARE, {push}, {every}"),
            Modifier::Slew(most) => format!("MODIFIER SLEW, {most}"),
            Modifier::Treble => "MODIFIER TREBLE".into(),
        }));
        lines.extend(self.filter.map(|filter| match filter {
            Filter::Comb { amount, resonance, delay } => {
                format!(
                    "FILTER COMB, {}, {}, {}",
                    AMOUNT.write(amount),
                    RESONANCE.write(resonance),
                    DELAY.write(delay)
                )
            }
            Filter::LowPass { cutoff, peak } => {
                format!("FILTER LOW_PASS, {}, {}", CUTOFF.write(cutoff.round()), PEAK.write(peak))
            }
        }));
        lines.extend(self.filter_budget.map(|bytes| format!("FILTER_BUDGET {}KiB", bytes >> 10)));
        lines.extend(self.filter_keys.map(|keys| format!("FILTER_KEYS {keys}")));
        lines
    }
}
