//! A track's note command: ties, envelope overrides and sweeps.

use super::Io;
use super::player::{Sequencer, Shared, TRACK_POOL};
use super::set::Set;
use super::track::Track;
use super::voices::Voices;
use crate::format::sequence::op;
use crate::hint::rarely;
use crate::{Key, Velocity};

impl<I: Io> Sequencer<'_, I> {
    /// Plays a note on the track at `place`, and returns the steps for which the track then rests.
    #[inline(always)]
    pub fn strike(&mut self, place: usize, key: u8, velocity: u8, length: i32) -> Option<i32> {
        let track = &mut self.shared.tracks[place % TRACK_POOL];
        let transposed = i32::from(key) + i32::from(track.settings.get(op::TRANSPOSE) as i8);
        let (key, note) = (Key::new(transposed.clamp(0, 127) as u8), &mut track.note);
        (note.origin.key, note.velocity) = (key, Velocity::new(velocity));
        (note.end, note.length) = (self.player.step.wrapping_add(length as u32), length);
        if self.player.muted_by_game.has(note.origin.track.into()) || self.player.seeking {
            rarely();
        } else {
            let first_end = self.player.next_note_off.wrapping_sub(self.player.step);
            if length > 0 && (length as u32) < first_end {
                self.player.next_note_off = note.end;
            }
            if track.is_simple && track.patch.holds(key) {
                self.shared.voices.play_patch(note, &track.patch, self.io);
            } else {
                rarely();
                self.strike_in_full(place);
            }
        }
        let track = &mut self.shared.tracks[place % TRACK_POOL];
        track.settings.set(op::PORTA, key.get());
        if !track.settings.is_on(op::NOTE_WAIT) {
            return None;
        }
        if length == 0 {
            rarely();
            track.waits_for_notes = true;
            return Some(1);
        }
        Some(length)
    }

    /// For a note that needs its tone looked up, or more than its tone.
    #[inline(never)]
    fn strike_in_full(&mut self, place: usize) {
        let number = self.shared.tracks[place % TRACK_POOL].note.origin.track.into();
        if self.player.extension.len != 0 && self.player.stale.has(number) {
            // Curves read the wheel as the note starts.
            self.refresh(number);
        }
        let Shared { voices, random, tracks, .. } = self.shared;
        let track = &mut tracks[place % TRACK_POOL];
        if track.settings.get(op::MUTE) != 0 {
            return;
        }
        let (note, is_tied) = (&mut track.note, track.settings.is_on(op::TIE));
        let (key, length) = (note.origin.key, note.length);
        if is_tied {
            note.length = 0;
        }
        // Switching ties on detaches every voice, so a tied track has at most one.
        let channel = if is_tied && let Some(channel) = voices.attached(note.owner).next() {
            voices.tie(channel, key.get(), note.velocity);
            Some(channel)
        } else {
            let bank = (&self.player.bank, self.player.extension);
            voices.play(note, bank, &mut track.patch, random, self.io)
        };
        if let Some(channel) = channel.filter(|_| !track.is_simple) {
            ornament(voices, channel, track, key, length);
        }
    }
}

#[inline(never)]
fn ornament(voices: &mut Voices, channel: usize, track: &Track, key: Key, length: i32) {
    let settings = &track.settings;
    if let Some(values) = settings.envelope() {
        voices.override_envelope(channel, values);
    }
    let mut amount = track.sweep_pitch;
    if settings.is_on(op::PORTA_SWITCH) {
        amount =
            amount.wrapping_add(64 * (i16::from(settings.get(op::PORTA)) - i16::from(key.get())));
    }
    if amount != 0 || settings.is_on(op::TIE) {
        let time = u32::from(settings.get(op::PORTA_TIME));
        voices.sets.step_swept.add_if(time == 0, Set::of(channel));
        let duration = if time == 0 {
            length.max(0) as u32
        } else {
            (time * time * u32::from(amount.unsigned_abs())) >> 11
        };
        voices.start_sweep(channel, amount, duration);
    }
}
