//! A track's note command: ties, envelope overrides and sweeps.

use super::Io;
use super::arithmetic::Random;
use super::listener::{NoteOrigin, Slot};
use super::note::Note;
use super::player::Player;
use super::set::Set;
use super::track::Track;
use super::voice::Owner;
use super::voices::Voices;
use crate::format::sequence::op;
use crate::{Key, Program, Velocity};

pub struct Strike {
    /// Before transposing.
    pub key: u8,
    pub velocity: Velocity,
    pub length: i32,
    pub slot: Slot,
    /// The track's number in its sequence, and its place in the pool.
    pub number: u8,
    pub place: u8,
}

// Left to LLVM, which inlines it and still knows that the arguments do not overlap.
#[inline]
pub fn strike(
    voices: &mut Voices,
    track: &mut Track,
    random: &mut Random,
    player: &Player,
    strike: &Strike,
    io: &impl Io,
) {
    let transposed = i32::from(strike.key) + i32::from(track.settings.get(op::TRANSPOSE) as i8);
    let (key, owner) = (Key::new(transposed.max(0) as u8), Owner::track(strike.place.into()));
    let is_heard = !player.muted_by_game.has(strike.number.into()) && !player.seeking;
    if is_heard && (track.is_simple || track.settings.get(op::MUTE) == 0) {
        let is_tied = !track.is_simple && track.settings.is_on(op::TIE);
        // Switching ties on detaches every voice, so a tied track has at most one.
        let channel = if is_tied && let Some(channel) = voices.attached(owner).next() {
            voices.tie(channel, key.get(), strike.velocity);
            Some(channel)
        } else {
            let note = Note {
                origin: NoteOrigin {
                    slot: strike.slot,
                    track: strike.number,
                    program: Program(track.program),
                    key,
                },
                velocity: strike.velocity,
                priority: u32::from(player.priority) + u32::from(track.settings.get(op::PRIORITY)),
                channels: player.channels,
                owner,
                mix: &track.mix,
                step: player.step,
            };
            if !track.patch.holds(key) && player.extension.len == 0 {
                track.patch.look_up(&player.bank, note.origin.program, key, io);
            }
            if player.extension.len == 0 || track.patch.holds(key) {
                voices.play_patch_inline(&note, &track.patch, io)
            } else {
                voices.play(
                    &{ note },
                    (&player.bank, player.extension),
                    &mut track.patch,
                    random,
                    io,
                )
            }
        };
        if let Some(channel) = channel {
            if strike.length > 0 && !is_tied {
                voices.voice(channel).note_off = player.step.wrapping_add(strike.length as u32);
                voices.sets.timed |= Set::of(channel) - voices.sets.ignores_note_off;
            }
            if !track.is_simple {
                ornament(voices, channel, track, key, strike.length);
            }
        }
    }
    track.settings.set(op::PORTA, key.get());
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
