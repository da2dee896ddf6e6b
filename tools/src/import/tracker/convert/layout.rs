//! Lays the tracks out as the text of one sequence, as [`septet::format::module`] describes it.
//!
//! The driver counts a jump backwards as a loop, so each pass must end with one, and no other jump
//! may be one. Passes therefore lie in reverse order, but for the last two. Those usually differ
//! only in how they start, and share the rest:
//!
//! ```text
//! Pass0:  what only the first pass has;  jump Shared
//! Pass1:  what only the later ones have
//! Shared: the rest;  jump Pass1
//! ```

use super::arrangement::Arrangement;
use super::command::{Command, Settings};
use super::entry::{Ramp, entry_points};
use super::sharing::share;
use septet::format::module::{ENTRY_VARIABLE, MARK, MARK_VARIABLE, ONCE, ONCE_VARIABLE};
use std::collections::BTreeSet;
use std::ops::Range;

/// Below the other tracks' 64, so that with too few voices these notes are the ones to go.
const OVERFLOW_PRIORITY: u8 = 32;

enum Line {
    Label(String),
    Text(String),
    /// The next of the layout's blocks.
    Block,
}

#[derive(Default)]
struct Layout {
    lines: Vec<Line>,
    /// Runs of commands with no label in them, which may be cut up into subroutines.
    blocks: Vec<Vec<Command>>,
}

/// One track of one section.
struct TrackPlan<'a> {
    name: String,
    passes: &'a [Vec<Command>],
    /// The places in the first pass at which entry points join it.
    joins: BTreeSet<usize>,
    has_overflow: bool,
    /// For the conductor, where to go when the game wants no more passes.
    ending: Option<String>,
}

/// Whether `commands` only repeat the settings that a track has so far into one of its passes.
fn changes_nothing(commands: &[Command], passes: &[Vec<Command>], pass: usize, len: usize) -> bool {
    let mut settings = Settings::FIRST;
    for &command in passes[..pass].iter().flatten().chain(&passes[pass][..len]) {
        settings.follow(command);
    }
    commands.iter().all(|&command| settings.has(command))
}

impl Layout {
    fn label(&mut self, label: impl Into<String>) {
        self.lines.push(Line::Label(label.into()));
    }

    fn text(&mut self, text: impl Into<String>) {
        self.lines.push(Line::Text(text.into()));
    }

    fn block(&mut self, commands: &[Command]) {
        self.lines.push(Line::Block);
        self.blocks.push(commands.to_vec());
    }

    /// Starts every track but the conductor's, each at its label.
    fn open_tracks(&mut self, song: &Arrangement, label: impl Fn(usize) -> String) {
        for number in 1..song.tracks.len() {
            self.text(format!("opentrack {number}, {}", label(number)));
        }
    }

    fn start_track(&mut self, plan: &TrackPlan) {
        self.text("notewait_off");
        if plan.has_overflow {
            self.text(format!("prio {OVERFLOW_PRIORITY}"));
        }
    }

    /// An entry point part-way through, from which each track goes by its ramp into its first pass.
    fn entry(&mut self, name: &str, song: &Arrangement, plans: &[TrackPlan], ramps: &[Ramp]) {
        self.label(name);
        self.open_tracks(song, |number| format!("{name}_Track{number}"));
        for (number, (plan, ramp)) in plans.iter().zip(ramps).enumerate() {
            self.label(format!("{name}_Track{number}"));
            self.start_track(plan);
            self.block(&ramp.commands);
            self.text(format!("jump {}_At{}", plan.name, ramp.index));
        }
    }

    /// Some commands of a pass, with labels for the entry points that join at any of `places`.
    fn part(&mut self, plan: &TrackPlan, pass: usize, places: Range<usize>) {
        let commands = &plan.passes[pass];
        let mut start = places.start;
        for &join in plan.joins.range(places.clone()).filter(|_| pass == 0) {
            self.block(&commands[start..join]);
            self.label(format!("{}_At{join}", plan.name));
            start = join;
        }
        self.block(&commands[start..places.end.min(commands.len())]);
    }

    fn end_pass(&mut self, plan: &TrackPlan, next: usize) {
        if let Some(ending) = &plan.ending {
            self.text(format!("cmp_eq {ONCE_VARIABLE}, {ONCE}"));
            self.text(format!("jump_if {ending}"));
        }
        self.text(format!("jump {}_Pass{next}", plan.name));
    }

    fn track(&mut self, plan: &TrackPlan) {
        let name = &plan.name;
        let last = plan.passes.len() - 1;
        let before = last - 1;
        let pairs = plan.passes[last].iter().rev().zip(plan.passes[before].iter().rev());
        let shared = pairs.take_while(|(a, b)| a == b).count();
        let own_len = |pass: usize| plan.passes[pass].len() - shared;

        self.label(name);
        self.start_track(plan);
        if before > 0 {
            self.text(format!("jump {name}_Pass0"));
            self.label(format!("{name}_Pass{before}"));
        }
        self.part(plan, before, 0..own_len(before));
        if !changes_nothing(
            &plan.passes[last][..own_len(last)],
            plan.passes,
            before,
            own_len(before),
        ) {
            self.text(format!("jump {name}_Shared"));
        }
        self.label(format!("{name}_Pass{last}"));
        if own_len(last) > 0 {
            self.block(&plan.passes[last][..own_len(last)]);
            self.label(format!("{name}_Shared"));
        }
        self.part(plan, before, own_len(before)..usize::MAX);
        self.end_pass(plan, last);
        for pass in (0..before).rev() {
            self.label(format!("{name}_Pass{pass}"));
            self.part(plan, pass, 0..usize::MAX);
            self.end_pass(plan, pass + 1);
        }
    }

    /// Lays out a section, and returns the labels of its entry points: its start, then the others.
    fn section(&mut self, name: &str, song: &Arrangement) -> Vec<String> {
        let entries = entry_points(song);
        let plan = |number: usize| TrackPlan {
            name: format!("{name}_Track{number}"),
            passes: &song.tracks[number],
            joins: entries.iter().map(|ramps| ramps[number].index).collect(),
            has_overflow: number == 0 && song.overflow_notes > 0,
            ending: (number == 0).then(|| format!("{name}_End")),
        };
        let plans: Vec<_> = (0..song.tracks.len()).map(plan).collect();
        let mut labels = vec![name.to_owned()];
        for ramps in &entries {
            let label = format!("{name}_Entry{}", labels.len());
            self.entry(&label, song, &plans, ramps);
            labels.push(label);
        }
        self.label(name);
        self.open_tracks(song, |number| plans[number].name.clone());
        for plan in &plans {
            self.track(plan);
        }
        self.label(format!("{name}_End"));
        self.open_tracks(song, |_| format!("{name}_Stop"));
        self.label(format!("{name}_Stop"));
        self.text("fin");
        labels
    }

    fn into_text(self) -> String {
        let shared = share(&self.blocks);
        let mut blocks = shared.blocks.iter();
        let mut text = String::new();
        let indented = |commands: &[Command]| -> String {
            commands.iter().map(|command| format!("    {command}\n")).collect()
        };
        for line in self.lines {
            text += &match line {
                Line::Label(label) => format!("{label}:\n"),
                Line::Text(line) => format!("    {line}\n"),
                Line::Block => blocks.next().map(|block| indented(block)).unwrap_or_default(),
            };
        }
        for (number, commands) in shared.subroutines.iter().enumerate() {
            text += &format!("Phrase{number}:\n{}", indented(commands));
        }
        text
    }
}

/// The sequence for a module's sections, the main one first.
pub fn sequence_text(sections: &[Arrangement], main_volume: u8) -> String {
    let mut body = Layout::default();
    let mut entries = Vec::new();
    for (number, section) in sections.iter().enumerate() {
        entries.extend(body.section(&format!("Song{number}"), section));
    }
    let track_count = sections.iter().map(|section| section.tracks.len()).max().unwrap_or(1);
    let mut text = format!("    alloctrack {:#X}\n", (1u32 << track_count) - 1);
    text += &format!("    setvar {MARK_VARIABLE}, {MARK:#X}    ; a module, version 1\n");
    text += &format!("    main_volume {main_volume}\n");
    for (number, label) in entries.iter().enumerate().skip(1) {
        text += &format!("    cmp_eq {ENTRY_VARIABLE}, {number}\n    jump_if {label}\n");
    }
    text += &format!("    jump {}\n", entries[0]);
    text + &body.into_text()
}
