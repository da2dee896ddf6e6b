//! Events as they lie in the mailbox.

use crate::engine::{EventKind, Fault};

const FINISHED: u32 = 0;
const LOOPED: u32 = 1;
const BEAT: u32 = 2;
const CUE: u32 = 3;
const ERROR: u32 = 4;

/// An event's kind and value as they are stored.
pub const fn encode_event(kind: EventKind) -> [u32; 2] {
    match kind {
        EventKind::Finished => [FINISHED, 0],
        EventKind::Looped => [LOOPED, 0],
        EventKind::Beat(beat) => [BEAT, beat],
        EventKind::Cue(cue) => [CUE, cue as u32],
        EventKind::Error(fault) => [ERROR, fault as u32],
    }
}

/// The reverse of [`encode_event`].
pub fn decode_event([kind, value]: [u32; 2]) -> Option<EventKind> {
    Some(match kind {
        FINISHED => EventKind::Finished,
        LOOPED => EventKind::Looped,
        BEAT => EventKind::Beat(value),
        CUE => EventKind::Cue(value as u8),
        ERROR => EventKind::Error(*Fault::KNOWN.get(value as usize)?),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_event_survives_the_mailbox() {
        let plain =
            [EventKind::Finished, EventKind::Looped, EventKind::Beat(70_000), EventKind::Cue(255)];
        let errors = Fault::KNOWN.iter().copied().map(EventKind::Error);
        for kind in plain.into_iter().chain(errors) {
            assert_eq!(decode_event(encode_event(kind)), Some(kind));
        }
        assert_eq!(decode_event([ERROR, 200]), None);
        assert_eq!(decode_event([ERROR + 1, 0]), None);
    }
}
