//! What an engine is given to play on.

use super::amplitude::Amplitude;
use super::event::EventKind;
use super::hardware::{Hardware, Output, Waveform};
use super::listener::{Listener, NoteOrigin};
use super::slot::Slot;
use super::software_voice::SoftwareVoice;
use crate::format::bank::Tone;
use crate::units::{Channel, Region};

/// Hardware to play on and someone to tell.
pub trait Io: Hardware + Listener {}

impl<T: Hardware + Listener> Io for T {}

/// An [`Io`] made of its two halves.
pub struct Joined<'a, H, L>(pub &'a H, pub &'a L);

/// Implements each method by calling it on one half.
macro_rules! forward {
    ($half:tt: $($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        #[inline(always)]
        fn $name(&self, $($argument: $type),*) $(-> $result)? {
            self.$half.$name($($argument),*)
        }
    )*};
}

impl<H: Hardware, L> Hardware for Joined<'_, H, L> {
    forward! { 0:
        memory(region: Region) -> &[u8];
        load(channel: Channel, waveform: &Waveform, output: Output);
        start(channel: Channel);
        stop(channel: Channel);
        set_amplitude(channel: Channel, amplitude: Amplitude);
        set_period(channel: Channel, period: u16);
        set_pan(channel: Channel, pan: u8);
        leave_loop(channel: Channel, body_words: u32);
        is_busy(channel: Channel) -> bool;
    }
}

impl<H, L: Listener> Listener for Joined<'_, H, L> {
    forward! { 1:
        event(slot: Slot, kind: EventKind);
        position(slot: Slot, position: u32);
        variable(slot: Slot, number: usize, value: i16);
        stream_played(place: usize, frames: u32);
        stream_halted(place: usize, frames: u32);
        note_started(note: NoteOrigin, channel: Channel, tone: &Tone);
        note_stolen(thief: NoteOrigin, channel: Channel, was_held: bool);
        note_dropped(note: NoteOrigin);
        note_unfiltered(channel: Channel);
        software_note_started(note: NoteOrigin, voice: SoftwareVoice, has_filter: bool);
        software_note_stolen(voice: SoftwareVoice, was_held: bool);
        note_moved(voice: SoftwareVoice, channel: Channel);
        note_displaced(channel: Channel, was_held: bool);
        mixer_took(channel: Channel);
    }
}
