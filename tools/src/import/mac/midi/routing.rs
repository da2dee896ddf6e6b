//! Which instrument a note plays, and at which key and velocity.

use super::channel::{Channel, DRUM_CHANNEL, Mode};
use crate::base::mac_options::Dialect;
use crate::import::mac::programs::{FIRST_DRUM, FIRST_KIT, IDS_PER_BANK, Played, is_drum};
use crate::import::mac::read::song::{Flag, Song};
use crate::import::mac::rules::{Disputed, Rules};

const CHANNELS: usize = 16;

/// A note-on as it is stored, with what the engine knows when it comes.
pub struct Written<'a> {
    pub channel_number: u8,
    pub channel: &'a Channel,
    /// For a song whose programs belong to tracks.
    pub track_program: u8,
    pub key: u8,
    pub velocity: u8,
}

/// A note as it sounds.
pub struct Routed {
    pub instrument: Played,
    pub key: u8,
    pub velocity: u8,
    /// The field by which the templates and the original engine give it different instruments.
    pub disputed: Option<Disputed>,
}

/// How many notes may sound at once. Beatnik's effect voices are extra, so they take nothing.
pub fn polyphony(song: &Song, dialect: Dialect) -> usize {
    let asked = if song.max_notes == 0 { CHANNELS } else { song.max_notes.into() };
    let spare = match dialect {
        Dialect::Classic => CHANNELS.saturating_sub(song.effect_voices.into()),
        Dialect::Beatnik => CHANNELS,
    };
    asked.min(spare).max(1)
}

/// `None` if the note makes no sound.
pub fn route(song: &Song, rules: Rules, note: &Written) -> Option<Routed> {
    let mut routed = match rules.dialect {
        Dialect::Classic => route_classic(song, note),
        Dialect::Beatnik => route_beatnik(song, note),
    }?;
    if let Some((field, id)) = template_instrument(song, rules.dialect, note, routed.instrument)
        && routed.instrument != Played::alone(id)
    {
        routed.disputed = Some(field);
        if rules.follows_templates {
            routed.instrument = Played::alone(id);
        }
    }
    Some(routed)
}

/// The instrument that a field gives the note, where the engine ignores that field.
fn template_instrument(
    song: &Song,
    dialect: Dialect,
    note: &Written,
    engines_own: Played,
) -> Option<(Disputed, u16)> {
    if song.has(Flag::LeadForAll) {
        return Some((Disputed::LeadForAll, song.lead.into()));
    }
    match (dialect, pinned_program(song, note)) {
        (Dialect::Classic, Some(program)) => {
            Some((Disputed::PercussionProgram, remapped(song, program).unwrap_or(program.into())))
        }
        (Dialect::Beatnik, None) if song.percussion >= 0 || !is_drum(engines_own.id) => {
            Some((Disputed::Remaps, remapped(song, note.channel.program)?))
        }
        _ => None,
    }
}

/// The song's percussion program, if it has one and the note is on the drum channel.
fn pinned_program(song: &Song, note: &Written) -> Option<u8> {
    (note.channel_number == DRUM_CHANNEL && song.percussion > 0).then_some(song.percussion as u8)
}

fn route_classic(song: &Song, note: &Written) -> Option<Routed> {
    let program =
        if song.has(Flag::ProgramsByTrack) { note.track_program } else { note.channel.program };
    let velocity = (u16::from(note.velocity) * u16::from(note.channel.volume) / 127) as u8;
    (velocity != 0).then(|| Routed {
        instrument: Played::alone(remapped(song, program).unwrap_or(program.into())),
        key: transposed(note.key, song.transpose).unwrap_or(note.key),
        velocity,
        disputed: None,
    })
}

fn route_beatnik(song: &Song, note: &Written) -> Option<Routed> {
    let key = if note.channel_number == DRUM_CHANNEL {
        note.key
    } else {
        // Beatnik reads only the low byte.
        transposed(note.key, (song.transpose as i8).into())?
    };
    let instrument = beatnik_instrument(song, note, key);
    Some(Routed { instrument, key, velocity: note.velocity, disputed: None })
}

fn beatnik_instrument(song: &Song, note: &Written, key: u8) -> Played {
    let channel = note.channel;
    let program = u16::from(channel.program);
    // A song that is not General MIDI has no banks.
    if song.percussion >= 0 {
        return Played::alone(pinned_program(song, note).map_or(program, u16::from));
    }
    let first_id = IDS_PER_BANK * u16::from(channel.bank);
    let drum_on_key = Played::in_kit(first_id + FIRST_DRUM + u16::from(key));
    match channel.mode {
        Mode::DrumByProgram => Played::alone(first_id + FIRST_DRUM + program),
        Mode::DrumByKey => drum_on_key,
        Mode::Normal if note.channel_number == DRUM_CHANNEL => drum_on_key,
        Mode::Normal | Mode::Melodic => Played::alone(first_id + program),
    }
}

fn remapped(song: &Song, program: u8) -> Option<u16> {
    let remap = song.remaps.iter().find(|remap| remap.program == u16::from(program))?;
    Some(remap.instrument.min(FIRST_KIT - 1))
}

/// `None` if it would leave the keyboard.
fn transposed(key: u8, semitones: i16) -> Option<u8> {
    u8::try_from(i16::from(key).saturating_add(semitones)).ok().filter(|&key| key < 128)
}
