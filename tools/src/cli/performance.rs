//! The options that `render` and `play` share, and the sound that they ask for.

use crate::input::{self, Selection};
use crate::instrument::{Audition, Instrument, Keys};
use crate::mac::MacArguments;
use crate::terminal::{Outcome, misuse, refuse};
use clap::Args;
use septet::{BUS_HZ, MixerBudget, Reverb, TICK_CYCLES, Ticks, VoiceCount, Volume};
use septet_tools::preview::{
    MixedNote, Options, Rendering, Settings, Subject, VariableChange, render_with,
};
use septet_tools::{Budget, Job, Problem, Severity};
use std::path::PathBuf;

/// What to play, and how.
#[derive(Args)]
pub struct Performance {
    /// A folder, an .sdat, a .sarc, a song, or a STRM, SWAV or SSAR; with --program, an archive or a bank
    input: PathBuf,
    /// The name or number of a sequence, effect or stream in the input; with --program, of a bank
    #[arg(value_name = "SEQ")]
    name: Option<String>,
    /// The song's bank: bank text, or anything that `import` reads; FILE:BANK for one of an archive's
    #[arg(long)]
    bank: Option<PathBuf>,
    /// An exact length [default: to the end, or two loops and a fade]
    #[arg(long)]
    seconds: Option<f64>,
    /// Add the console's reverb: a depth of 0 to 112 and a delay in milliseconds
    #[arg(long, value_name = "DEPTH,MS", value_parser = reverb)]
    reverb: Option<Reverb>,
    /// As for `build`
    #[arg(long, value_name = "SIZE")]
    budget: Option<Budget>,
    /// Hear it as a game that asks for up to 30 voices does
    #[arg(long, value_name = "N", default_value_t = 16)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=30))]
    voices: u8,
    /// The share of the ARM7 that the game allows for software voices
    #[arg(long, value_name = "PERCENT", default_value_t = MixerBudget::DEFAULT.percent())]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=i64::from(MixerBudget::MAX.percent())))]
    mixer_budget: u8,
    #[command(flatten)]
    audition: Audition,
    #[command(flatten)]
    variables: Variables,
    #[command(flatten)]
    mac: MacArguments,
}

/// What a game would write to a sequence's variables.
#[derive(Args)]
pub struct Variables {
    /// Set a variable as a game would, at the start or after some seconds; may be repeated
    #[arg(long = "variable", value_name = "N=VALUE[@SECONDS]")]
    changes: Vec<VariableChange>,
}

impl Variables {
    pub fn changes(&self) -> Vec<VariableChange> {
        self.changes.clone()
    }
}

impl Performance {
    /// What to call the sound.
    pub fn title(&self) -> String {
        self.name.clone().unwrap_or_else(|| input::file_name(&self.input))
    }

    /// Builds and plays the input, and reports what the listener should know.
    pub fn render(&self, job: &Job) -> Outcome<Rendering> {
        self.mac.apply_to(job);
        job.set_voices(self.voices);
        let settings = Settings { seconds: self.seconds, reverb: self.reverb };
        job.attempt(settings.check())?;
        let Selection { archive, subject } = self.select(job)?;
        let mut options = Options::from(settings);
        options.voices = VoiceCount::new(self.voices);
        options.mixer_budget = MixerBudget::from_percent(self.mixer_budget);
        options.variables = self.variables.changes();
        let rendered = render_with(&archive, &subject, &options);
        let rendering = job.attempt(rendered.map_err(|problem| problem.in_file(&self.input)))?;
        report_warnings(job, &rendering);
        if matches!(subject, Subject::Note { .. }) && rendering.notes.is_empty() {
            let problem = Problem::new("has nothing for that program at that key");
            let problem = problem.in_file(&self.input).help("`septet info --plot` shows its zones");
            return refuse(job, problem);
        }
        Ok(rendering)
    }

    fn select(&self, job: &Job) -> Outcome<Selection> {
        if self.audition.program.is_some() {
            return self.select_note(job);
        }
        input::sound(job, &self.input, self.name.as_deref(), self.bank.as_deref(), self.budget)
    }

    fn select_note(&self, job: &Job) -> Outcome<Selection> {
        if self.bank.is_some() {
            return misuse("with --program, give the bank as the input and leave out --bank");
        }
        let bank = self.name.as_deref();
        let Instrument { archive, bank, program } =
            self.audition.instrument(job, &self.input, bank, Keys::Auditioned, self.budget)?;
        let subject = Subject::Note { bank, program, key: self.audition.key() };
        Ok(Selection { archive, subject })
    }
}

/// Says what went wrong in a rendering, as it would on the console.
pub fn report_warnings(job: &Job, rendering: &Rendering) {
    for warning in warnings(rendering) {
        job.report(warning.with_severity(Severity::Warning));
    }
}

fn warnings(rendering: &Rendering) -> Vec<Problem> {
    let mut warnings = Vec::new();
    for (tick, fault) in &rendering.faults {
        warnings.push(Problem::new(format!("at {:.2} s: {fault}", seconds(*tick))));
    }
    let unfiltered = || rendering.mixed_notes().iter().filter_map(MixedNote::unfiltered_from);
    if let Some(first) = unfiltered().min() {
        let message = format!(
            "the mixer has no room for {} of the notes, which play unfiltered, the first at {:.2} s",
            unfiltered().count(),
            seconds(first)
        );
        let help = "`render --plot` shows them; raise the mixer's budget, or bake some filters";
        warnings.push(Problem::new(message).help(help));
    }
    if rendering.peak > 1.0 {
        let decibels = 20.0 * rendering.peak.log10();
        let message = format!("the mix clips by {decibels:.1} dB, as it will on the console");
        warnings.push(Problem::new(message).help("lower its volume"));
    }
    if rendering.gave_up {
        let message = "the song neither ends nor loops, so it is faded after 20 minutes";
        warnings.push(Problem::new(message).help("set a length with --seconds"));
    }
    warnings
}

fn seconds(time: Ticks) -> f64 {
    f64::from(time.0) * f64::from(TICK_CYCLES) / f64::from(BUS_HZ)
}

fn reverb(text: &str) -> Result<Reverb, &'static str> {
    const HELP: &str = "write it like 48,120, with 5 to 1000 ms";
    let (depth, millis) = text.split_once(',').ok_or(HELP)?;
    let (Ok(depth @ 0..=127), Ok(millis)) = (depth.trim().parse(), millis.trim().parse()) else {
        return Err(HELP);
    };
    let reverb = Reverb { depth: Volume::new(depth), delay: Ticks::from_millis(millis) };
    if reverb.line_bytes().is_some() { Ok(reverb) } else { Err(HELP) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reverb_is_a_depth_and_a_delay_that_the_console_can_make() {
        let wanted = Reverb { depth: Volume::new(48), delay: Ticks::from_millis(120) };
        assert_eq!(reverb("48, 120"), Ok(wanted));
        for text in ["48", "128,120", "48,5000", "deep,120"] {
            assert!(reverb(text).is_err(), "{text}");
        }
    }
}
