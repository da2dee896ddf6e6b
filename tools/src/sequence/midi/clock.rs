//! A song's time in steps, bars and seconds.

use super::Timed;
use super::file::{DEFAULT_TEMPO, Kind, Song};
use crate::sequence::instruction::Instruction;
use septet::Steps;
use septet::format::sequence::op;

/// How far the song may run ahead or behind before the tempo is nudged.
const SLACK_SECONDS: f64 = 0.005;
/// At a crawl one step uses that up, so the slack grows to what this many steps would.
const SLACK_STEPS: f64 = 4.0;

pub struct Clock {
    ticks_per_beat: u64,
    /// Each tempo's exact start in steps, and its beats a minute.
    tempos: Vec<(f64, f64)>,
    /// Each metre's first step, beats in a bar and steps in a beat.
    metres: Vec<(u32, u32, u32)>,
}

impl Clock {
    pub fn new(song: &Song) -> Self {
        let tempos = vec![(0.0, 60e6 / f64::from(DEFAULT_TEMPO))];
        let mut clock = Self {
            ticks_per_beat: song.ticks_per_beat.into(),
            tempos,
            metres: vec![(0, 4, Steps::PER_BEAT)],
        };
        for event in &song.events {
            let exact =
                event.tick as f64 * f64::from(Steps::PER_BEAT) / clock.ticks_per_beat as f64;
            match event.kind {
                Kind::Tempo(micros) => clock.tempos.push((exact, 60e6 / f64::from(micros))),
                Kind::Metre(beats @ 1.., unit @ ..=6) => {
                    clock.metres.push((clock.step(event.tick), beats.into(), 192 >> unit))
                }
                _ => {}
            }
        }
        clock
    }

    /// Each time is rounded on its own, so errors never add up.
    pub fn step(&self, tick: u64) -> u32 {
        ((tick * u64::from(Steps::PER_BEAT) + self.ticks_per_beat / 2) / self.ticks_per_beat) as u32
    }

    pub fn bar_and_beat(&self, step: u32) -> String {
        let metres = &self.metres[..self.metres.partition_point(|metre| metre.0 <= step)];
        let earlier_bars: u32 = metres
            .windows(2)
            .map(|pair| (pair[1].0 - pair[0].0).div_ceil(pair[0].1 * pair[0].2))
            .sum();
        let (start, beats, beat_steps) = metres[metres.len() - 1];
        let beat = (step - start) / beat_steps;
        format!("bar {}, beat {}", earlier_bars + beat / beats + 1, beat % beats + 1)
    }

    /// Tempos are whole beats a minute, so one in between is kept to by switching between its two
    /// neighbours. The tempo is stated again at `loop_start`.
    pub fn tempo_changes(&self, loop_start: Option<u32>, end: u32) -> Vec<Timed> {
        let step_seconds = |tempo: f64| 60.0 / f64::from(Steps::PER_BEAT) / tempo;
        let (mut changes, mut playing, mut lateness, mut place) = (Vec::new(), 120.0, 0.0, 0);
        for step in 0..end.max(1) {
            let before = self.tempos[place].1;
            while self.tempos.get(place + 1).is_some_and(|next| next.0 < f64::from(step) + 0.5) {
                place += 1;
            }
            let wanted = self.tempos[place].1;
            let is_whole = (wanted - wanted.round()).abs() < 0.002;
            let spread = step_seconds(wanted) - step_seconds(wanted + 1.0);
            let slack = SLACK_SECONDS.max(SLACK_STEPS * spread);
            let tempo = match lateness {
                _ if is_whole => wanted.round(),
                late if late >= slack => wanted.ceil(),
                late if late < -slack => wanted.floor().max(1.0),
                _ if step == 0 || wanted != before => wanted.round().max(1.0),
                _ => playing,
            };
            if tempo != playing
                || (loop_start == Some(step)
                    && (self.tempos.len() > 2 || !is_whole || self.tempos[place..].len() > 1))
            {
                changes.push((step, Instruction::new(op::TEMPO, tempo as i32)));
            }
            playing = tempo;
            lateness += step_seconds(playing) - step_seconds(wanted);
        }
        changes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_very_slow_tempo_is_kept_to_without_a_command_at_each_step() {
        let (wanted, end) = (3.6, 48_000);
        let clock = Clock { ticks_per_beat: 48, tempos: vec![(0.0, wanted)], metres: Vec::new() };
        let changes = clock.tempo_changes(None, end);
        assert!(changes.len() < end as usize / 10, "{}", changes.len());
        let is_fast = |change: &Timed| change.1 == Instruction::new(op::TEMPO, 4);
        let ends = changes.iter().skip(1).map(|change| change.0).chain([end]);
        let time: f64 = (changes.iter().zip(ends))
            .map(|(change, end)| {
                f64::from(end - change.0) / if is_fast(change) { 4.0 } else { 3.0 }
            })
            .sum();
        assert!((time * wanted / f64::from(end) - 1.0).abs() < 0.001, "{time}");
    }
}
