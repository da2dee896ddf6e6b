//! A song's time in steps, bars and seconds.

use super::file::{DEFAULT_TEMPO, Kind, Song};
use super::timed::{Time, Timed};
use crate::bank::adsr::TICK_SECONDS;
use septet::Steps;
use septet::format::sequence::op;
use std::ops::Range;

/// The beats a minute at which every sequence starts.
const FIRST_BPM: f64 = 120.0;
const WHOLE_NOTE_STEPS: u32 = 4 * Steps::PER_BEAT;
/// A 64th note is the shortest that is a whole number of steps.
const HIGHEST_UNIT_POWER: u8 = 6;
/// How far the song may run ahead or behind before the tempo is nudged.
const SLACK_SECONDS: f64 = 0.005;
/// At a crawl one step uses that up, so the slack grows to what this many steps would.
const SLACK_STEPS: f64 = 4.0;

struct Tempo {
    /// In steps, not rounded.
    start: f64,
    bpm: f64,
}

impl Tempo {
    fn new(start: f64, microseconds_a_beat: u32) -> Self {
        Self { start, bpm: 60e6 / f64::from(microseconds_a_beat) }
    }
}

struct Metre {
    /// In steps.
    start: u32,
    beats: u32,
    beat_steps: u32,
}

/// Turns a file's ticks into steps, and steps into places that a composer can find.
pub struct Clock {
    ticks_per_beat: u64,
    /// Both are in order, and start with the default.
    tempos: Vec<Tempo>,
    metres: Vec<Metre>,
}

impl Clock {
    pub fn new(song: &Song) -> Self {
        let mut clock = Self {
            ticks_per_beat: song.ticks_per_beat.into(),
            tempos: vec![Tempo::new(0.0, DEFAULT_TEMPO)],
            metres: vec![Metre { start: 0, beats: 4, beat_steps: Steps::PER_BEAT }],
        };
        for event in &song.events {
            match event.kind {
                Kind::Tempo(microseconds) => {
                    let start = event.tick as f64 * f64::from(Steps::PER_BEAT)
                        / clock.ticks_per_beat as f64;
                    clock.tempos.push(Tempo::new(start, microseconds));
                }
                Kind::Metre { beats: beats @ 1.., unit_power: power @ ..=HIGHEST_UNIT_POWER } => {
                    let start = clock.step(event.tick);
                    let beat_steps = WHOLE_NOTE_STEPS >> power;
                    clock.metres.push(Metre { start, beats: beats.into(), beat_steps });
                }
                _ => {}
            }
        }
        clock
    }

    /// Raises each tempo by the share that the console's clock is slow, 14 ms in a minute. The song
    /// then stays in step with itself as any other player has it.
    pub fn keep_real_time(&mut self) {
        // A tempo counts as if there were this many ticks in a second.
        const NOMINAL_TICKS: f64 = 192.0;
        for tempo in &mut self.tempos {
            tempo.bpm *= NOMINAL_TICKS * TICK_SECONDS;
        }
    }

    pub fn time(&self, tick: u64) -> Time {
        Time { step: self.step(tick), tick }
    }

    /// Each time is rounded on its own, so errors never add up.
    fn step(&self, tick: u64) -> u32 {
        ((tick * u64::from(Steps::PER_BEAT) + self.ticks_per_beat / 2) / self.ticks_per_beat) as u32
    }

    /// As a sequencer would show it, counting from 1.
    pub fn bar_and_beat(&self, step: u32) -> String {
        let begun = &self.metres[..self.metres.partition_point(|metre| metre.start <= step)];
        let bars_of = |pair: &[Metre]| {
            (pair[1].start - pair[0].start).div_ceil(pair[0].beats * pair[0].beat_steps)
        };
        let earlier_bars: u32 = begun.windows(2).map(bars_of).sum();
        let metre = &begun[begun.len() - 1];
        let beat = (step - metre.start) / metre.beat_steps;
        format!("bar {}, beat {}", earlier_bars + beat / metre.beats + 1, beat % metre.beats + 1)
    }

    /// When each step starts, up to and with `end`.
    pub fn seconds_at_each_step(&self, end: u32) -> Vec<f64> {
        let mut seconds = vec![0.0];
        for step in 0..end {
            let begun = self.tempos.partition_point(|tempo| tempo.start < f64::from(step) + 0.5);
            seconds.push(seconds[step as usize] + step_seconds(self.tempos[begun - 1].bpm));
        }
        seconds
    }

    /// The `tempo` commands up to `end`.
    ///
    /// Those are whole beats a minute, so a tempo in between is kept to by switching between its
    /// two neighbours. If the tempo ever moves, it is stated again where `looped` starts.
    pub fn tempo_changes(&self, looped: Option<&Range<Time>>, end: u32) -> Vec<Timed> {
        let loop_start = looped.map(|looped| looped.start.step);
        let mut changes = Vec::new();
        let mut playing = FIRST_BPM;
        let mut seconds_late = 0.0;
        let mut place = 0;
        for step in 0..end.max(1) {
            let wanted_before = self.tempos[place].bpm;
            while self.tempos.get(place + 1).is_some_and(|next| next.start < f64::from(step) + 0.5)
            {
                place += 1;
            }
            let wanted = self.tempos[place].bpm;
            let is_new = step == 0 || wanted != wanted_before;
            let unless_nudged = if is_new { wanted.round().max(1.0) } else { playing };
            let bpm = nudged(wanted, seconds_late).unwrap_or(unless_nudged);

            let is_last = place + 1 == self.tempos.len();
            let ever_moves = self.tempos.len() > 2 || !is_whole(wanted) || !is_last;
            if bpm != playing || (loop_start == Some(step) && ever_moves) {
                changes.push(Timed::new(self.tempo_time(step, looped), op::TEMPO, bpm as i32));
            }
            playing = bpm;
            seconds_late += step_seconds(playing) - step_seconds(wanted);
        }
        changes
    }

    /// A tempo is that of its whole step, so it comes after any loop point in the step.
    fn tempo_time(&self, step: u32, looped: Option<&Range<Time>>) -> Time {
        let tick = u64::from(step) * self.ticks_per_beat / u64::from(Steps::PER_BEAT);
        let loop_points = looped.into_iter().flat_map(|looped| [looped.start, looped.end]);
        loop_points.filter(|point| point.step == step).fold(Time { step, tick }, Time::max)
    }
}

fn step_seconds(bpm: f64) -> f64 {
    60.0 / f64::from(Steps::PER_BEAT) / bpm
}

/// A file stores microseconds, so a whole tempo comes back a little off.
fn is_whole(bpm: f64) -> bool {
    (bpm - bpm.round()).abs() < 0.002
}

/// The whole tempo that must play now, or `None` if either neighbour of `wanted` will do.
fn nudged(wanted: f64, seconds_late: f64) -> Option<f64> {
    let spread = step_seconds(wanted) - step_seconds(wanted + 1.0);
    let slack = SLACK_SECONDS.max(SLACK_STEPS * spread);
    if is_whole(wanted) {
        Some(wanted.round())
    } else if seconds_late >= slack {
        Some(wanted.ceil())
    } else if seconds_late < -slack {
        Some(wanted.floor().max(1.0))
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sequence::instruction::Instruction;
    use crate::sequence::midi::file::Event;

    fn clock(ticks_per_beat: u32, events: &[(u64, Kind)]) -> Clock {
        let event =
            |(tick, kind): &(u64, Kind)| Event { tick: *tick, track: 0, kind: kind.clone() };
        Clock::new(&Song { ticks_per_beat, events: events.iter().map(event).collect(), end: 0 })
    }

    #[test]
    fn ticks_go_to_the_nearest_step() {
        assert_eq!([4, 5, 480].map(|tick| clock(480, &[]).step(tick)), [0, 1, 48]);
    }

    #[test]
    fn a_new_metre_starts_a_new_bar() {
        let clock = clock(48, &[(240, Kind::Metre { beats: 6, unit_power: 3 })]);
        assert_eq!(clock.bar_and_beat(239), "bar 2, beat 1");
        assert_eq!(clock.bar_and_beat(240 + 7 * 24), "bar 4, beat 2");
    }

    #[test]
    fn a_very_slow_tempo_is_kept_to_without_a_command_at_each_step() {
        const BPM: f64 = 3.6;
        const END: u32 = 48_000;
        let changes = clock(48, &[(0, Kind::Tempo((60e6 / BPM) as u32))]).tempo_changes(None, END);
        assert!(changes.len() < END as usize / 10, "{}", changes.len());

        let mut seconds = 0.0;
        for (place, change) in changes.iter().enumerate() {
            let until = changes.get(place + 1).map_or(END, |next| next.time.step);
            let bpm = if change.command == Instruction::new(op::TEMPO, 4) { 4.0 } else { 3.0 };
            seconds += f64::from(until - change.time.step) * step_seconds(bpm);
        }
        let ratio = seconds / (f64::from(END) * step_seconds(BPM));
        assert!((ratio - 1.0).abs() < 0.0001, "{ratio}");
    }
}
