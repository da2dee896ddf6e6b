//! Passes on to the mailbox what the engine reports.

use super::log;
use crate::Channel;
use crate::engine::{EventKind, Listener, NoteOrigin, STREAMS, Slot};
use crate::format::sequence::LOCAL_VARIABLES;
use crate::protocol::{EVENTS, Handle, Mailbox, encode_event};

impl Listener for Mailbox {
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn event(&self, slot: Slot, kind: EventKind) {
        let Mailbox { requests, replies } = self;
        let sound = &replies.sounds[slot.index()];
        let handle = sound.get();
        match kind {
            // Kept apart from the ring, so that a lost event never leaks a handle.
            EventKind::Finished => sound.set(handle | Handle::FINISHED),
            EventKind::Error(fault) => log::warn!("sound {=usize}: {}", slot.index(), fault),
            _ => {}
        }
        let written = replies.events_written.get();
        let waiting = written.wrapping_sub(requests.events_read.get());
        if waiting >= EVENTS as u32 {
            replies.events_lost.set(replies.events_lost.get().wrapping_add(1));
            return;
        }
        let [code, value] = encode_event(kind);
        let [sound_word, tick_word, code_word, value_word] =
            &replies.events[written as usize % EVENTS];
        sound_word.set(handle);
        tick_word.set(replies.tick.get());
        code_word.set(code);
        value_word.set(value);
        replies.events_written.set(written.wrapping_add(1));
    }

    #[inline(always)]
    fn position(&self, slot: Slot, position: u32) {
        self.replies.positions[slot.index()].set(position);
    }

    fn variable(&self, slot: Slot, number: usize, value: i16) {
        const SHARED_ROW: usize = Slot::SEQUENCES;
        let is_shared = number >= LOCAL_VARIABLES;
        let row = if is_shared { SHARED_ROW } else { slot.index() % Slot::SEQUENCES };
        self.replies.variables[row][number % LOCAL_VARIABLES].set(value as u32);
    }

    fn stream_played(&self, place: usize, frames: u32) {
        self.replies.streams[place % STREAMS].played.set(frames);
    }

    fn stream_halted(&self, place: usize, frames: u32) {
        self.stream_played(place, frames);
        // The channels stop at the start of the next tick, and this one may not be over yet.
        let still_from = self.replies.tick.get().wrapping_add(2);
        // 0 would mean that they are running.
        self.replies.streams[place % STREAMS].still_from.set(still_from.max(1));
    }

    #[inline(always)]
    fn note_stolen(&self, thief: NoteOrigin, channel: Channel, was_held: bool) {
        if was_held {
            log::warn!(
                "stolen voice: channel {=usize} goes to sound {=usize}",
                channel.index(),
                thief.slot.index()
            );
        }
    }

    #[inline(always)]
    fn note_dropped(&self, note: NoteOrigin) {
        log::warn!("dropped note: key {=u8} of sound {=usize}", note.key.get(), note.slot.index());
    }
}
