//! Makes each pass of a loop start with the settings that the first had.
//!
//! A sequencer looks back for them when it jumps. A track only carries on with what it has, so
//! whatever a pass leaves changed is stated again at the loop's start.

use super::timed::{Time, Timed};
use crate::sequence::instruction::{Instruction, Operand, is_note};
use septet::format::sequence::op;
use std::ops::Range;

/// A track's envelope commands with this value leave the instrument's alone.
const INSTRUMENTS_OWN: i32 = 255;

/// A command that stores a value, and the value with which a track starts.
struct Setting {
    code: u8,
    first: i32,
}

const fn setting(code: u8, first: i32) -> Setting {
    Setting { code, first }
}

/// The one setting that is the whole sequence's, whichever track changes it.
const MAIN_VOLUME: Setting = setting(op::MAIN_VOLUME, 127);

const TRACK_SETTINGS: [Setting; 20] = [
    setting(op::PROGRAM, 0),
    setting(op::VOLUME, 127),
    setting(op::VOLUME2, 127),
    setting(op::PAN, 64),
    setting(op::BEND_RANGE, 2),
    setting(op::PITCH_BEND, 0),
    setting(op::TRANSPOSE, 0),
    setting(op::PRIORITY, 64),
    setting(op::MOD_DEPTH, 0),
    setting(op::MOD_SPEED, 16),
    setting(op::MOD_TYPE, 0),
    setting(op::MOD_RANGE, 1),
    setting(op::MOD_DELAY, 0),
    setting(op::PORTA_SWITCH, 0),
    setting(op::PORTA_TIME, 0),
    setting(op::SWEEP_PITCH, 0),
    setting(op::ATTACK, INSTRUMENTS_OWN),
    setting(op::DECAY, INSTRUMENTS_OWN),
    setting(op::SUSTAIN, INSTRUMENTS_OWN),
    setting(op::RELEASE, INSTRUMENTS_OWN),
];

impl Setting {
    /// The value that `command` gives it.
    fn value_from(&self, command: &Instruction) -> Option<i32> {
        match command.last {
            Operand::Value(value) if command.code == self.code => Some(value),
            _ if command.code == op::PORTA && self.code == op::PORTA_SWITCH => Some(1),
            _ => None,
        }
    }

    /// Its value once all the `commands` before `time` have run.
    fn value_at(&self, commands: &[Timed], time: Time) -> i32 {
        let before = &commands[..commands.partition_point(|timed| timed.time < time)];
        before.iter().rev().find_map(|timed| self.value_from(&timed.command)).unwrap_or(self.first)
    }

    /// The command that a later pass needs, if it needs one.
    fn restatement(&self, commands: &[Timed], looped: &Range<Time>) -> Option<Timed> {
        let wanted = self.value_at(commands, looped.start);
        let inside = &commands[commands.partition_point(|timed| timed.time < looped.start)..];
        let is_set_anew = inside
            .iter()
            .take_while(|timed| {
                timed.time.step == looped.start.step && !is_note(timed.command.code)
            })
            .any(|timed| self.value_from(&timed.command).is_some());
        let is_needed = !is_set_anew && self.value_at(commands, looped.end) != wanted;
        is_needed.then(|| Timed::new(looped.start, self.code, wanted))
    }

    fn is_among(&self, commands: &[Timed]) -> bool {
        commands.iter().any(|timed| timed.command.code == self.code)
    }
}

/// Adds what later passes need to `tracks`, which hold the channels' commands in order.
///
/// A setting that a track's `written` commands touch is left alone, as its author's to look after.
pub fn restate(tracks: &mut [Vec<Timed>], written: &[Vec<Timed>], looped: &Range<Time>) {
    let mut main_volumes: Vec<_> = tracks.concat();
    main_volumes.retain(|timed| timed.command.code == MAIN_VOLUME.code);
    main_volumes.sort_by_key(|timed| timed.time);

    for (number, track) in tracks.iter_mut().enumerate() {
        let mut restated = Vec::new();
        for setting in TRACK_SETTINGS.iter().filter(|setting| !setting.is_among(&written[number])) {
            restated.extend(setting.restatement(track, looped));
        }
        if number == 0 && !written.iter().any(|commands| MAIN_VOLUME.is_among(commands)) {
            restated.extend(MAIN_VOLUME.restatement(&main_volumes, looped));
        }
        let start = track.partition_point(|timed| timed.time < looped.start);
        track.splice(start..start, restated);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(step: u32, code: u8, value: i32) -> Timed {
        Timed::new(Time::at(step), code, value)
    }

    /// What is added to a track whose loop is from step 10 to step 20.
    fn added(track: &[Timed], written: &[Timed]) -> Vec<Timed> {
        let mut tracks = [track.to_vec()];
        restate(&mut tracks, &[written.to_vec()], &(Time::at(10)..Time::at(20)));
        tracks[0].iter().filter(|timed| !track.contains(timed)).copied().collect()
    }

    #[test]
    fn a_setting_goes_back_to_its_value_before_the_loop_or_to_its_default() {
        let track = [at(0, op::VOLUME, 90), at(15, op::VOLUME, 9), at(15, op::PAN, 0)];
        assert_eq!(added(&track, &[]), [at(10, op::VOLUME, 90), at(10, op::PAN, 64)]);
        assert_eq!(added(&[at(15, op::PORTA, 60)], &[]), [at(10, op::PORTA_SWITCH, 0)]);
        assert_eq!(added(&[at(15, op::MAIN_VOLUME, 9)], &[]), [at(10, op::MAIN_VOLUME, 127)]);
    }

    #[test]
    fn nothing_is_added_where_the_song_sees_to_it() {
        assert_eq!(added(&[at(10, op::PAN, 9), at(15, op::PAN, 0)], &[]), []);
        assert_eq!(added(&[at(12, op::PAN, 9), at(19, op::PAN, 64), at(20, op::PAN, 0)], &[]), []);
        assert_eq!(added(&[at(15, op::PAN, 0)], &[at(0, op::PAN, 9)]), []);
    }
}
