//! What the ARM9 can ask of the ARM7.

use crate::engine::Slot;

/// The regions that [`Command::Bind`] sets for the commands after it.
pub mod part {
    /// A sequence's commands, a wave record, or the left buffer of a stream or the reverb.
    pub const FIRST: usize = 0;
    /// A bank, or the right buffer.
    pub const SECOND: usize = 1;
    /// The first of a bank's four wave archives.
    pub const WAVES: usize = 2;
    /// How many there are.
    pub const COUNT: usize = 6;
}

/// A command's first word has its code in the low byte, and its slot above that.
const SLOT_SHIFT: u32 = 8;

/// Either kind of command, for the client's queue.
pub(crate) trait Encode {
    fn words(self, slot: Slot) -> [u32; 4];
}

macro_rules! commands {
    (
        $(#[$attribute:meta])*
        $commands:ident:
        $($(#[$doc:meta])+ $code:literal $name:ident { $($field:ident: $type:ty),* },)*
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(missing_docs)]
        pub enum $commands {
            $($(#[$doc])+ $name { $($field: $type),* },)*
        }

        impl Encode for $commands {
            fn words(self, slot: Slot) -> [u32; 4] {
                self.encode(slot)
            }
        }

        impl $commands {
            /// The command as it lies in the ring.
            pub fn encode(self, slot: Slot) -> [u32; 4] {
                let (code, fields): (u32, &[u32]) = match self {
                    $(Self::$name { $($field),* } => ($code, &[$(bytemuck::cast($field)),*]),)*
                };
                let field = |index: usize| fields.get(index).copied().unwrap_or(0);
                [code | (slot.index() as u32) << SLOT_SHIFT, field(0), field(1), field(2)]
            }

            /// The reverse of [`Self::encode`].
            #[inline(always)]
            pub fn decode([head, fields @ ..]: [u32; 4]) -> Option<(Slot, Self)> {
                let command = match head as u8 {
                    $($code => {
                        let [$($field,)* ..] = fields;
                        Self::$name { $($field: bytemuck::cast($field)),* }
                    })*
                    _ => return None,
                };
                Some((Slot::new((head >> SLOT_SHIFT) as usize), command))
            }
        }
    };
}

commands! {
    /// An order, for the slot that travels with it. Each field is one word.
    Command:
    /// Sets one [`part`].
    0 Bind { part: u32, start: u32, len: u32 },
    /// Ends the slot's sound and gives the slot to a new one.
    1 Open { handle: u32 },
    /// Sets the level, pan and pitch.
    2 Mix { level: i32, pan: i32, pitch: i32 },
    /// Starts a fade.
    3 Fade { volume: u32, ticks: u32, then_stop: u32 },
    /// Starts a sequence; `options` are its priority and whether it reports beats.
    4 Sequence { entry: u32, channels: u32, options: [u16; 2] },
    /// Starts a note; `strike` is its key, velocity and priority.
    5 Note { program: u32, strike: [u8; 4] },
    /// Starts a wave.
    6 Wave { priority: u32 },
    /// Makes the slot a stream.
    7 OpenStream {},
    /// Starts a stream's channels; `route` is its place, left channel and right channel.
    8 StartStream { route: [u8; 4], period: u32, position: u32 },
    /// Says what a stream's rings hold. The slot's number is the stream's place.
    9 Supply { written: u32, end: u32, loop_frames: u32 },
    /// Ends a sound.
    10 Stop {},
    /// Note-off.
    11 Release {},
    /// Pauses or resumes.
    12 Pause { paused: u32 },
    /// Sets the tempo ratio, in 256ths.
    13 Tempo { ratio: u32 },
    /// Goes to a step.
    14 Seek { step: u32 },
    /// Mutes tracks or lets them play.
    15 MuteTracks { tracks: u32, muted: u32 },
    /// Sets the volume of tracks.
    16 TrackVolume { tracks: u32, volume: u32 },
    /// Sets a variable.
    17 Variable { number: u32, value: i32 },
    /// Sets the master volume.
    18 MasterVolume { volume: u32 },
    /// Says which channels notes may not take.
    19 Reserve { channels: u32 },
    /// Starts the reverb on the bound buffers, or stops it if they are empty.
    20 Reverb { depth: u32 },
    /// Cuts every note that reads a region.
    21 Forget { start: u32, len: u32 },
    /// Switches the meters.
    22 Meters { on: u32 },
    /// Switches the hardware off or on again.
    23 Suspend { suspended: u32 },
    /// Ends all sound and lets go of the mailbox.
    24 Shutdown {},
}

commands! {
    /// As [`Command`], which programs may match whole and which therefore cannot grow. New
    /// commands go here.
    #[non_exhaustive]
    AddedCommand:
    /// Fades every note of the slots whose bits are set within 50 ms, release tails too.
    32 Cut { slots: u32 },
    /// Sets one side of the reverb going on the bound buffer, or stops it if that is empty.
    /// `route` is the side, its pan, its depth and whether the dry sound is heard.
    33 ReverbSide { route: [u8; 4], period: u32 },
    /// Starts the bound samples, which have no header. `format` is their coding, whether they
    /// loop, and their priority.
    34 Samples { format: [u8; 4], lead_words: u32, period: u32 },
    /// Changes the priority of a note or a wave.
    35 Priority { priority: u32 },
    /// Sets how many voices there are, and the share of the ARM7 that the mixer may take.
    36 Voices { voices: u32, percent: u32 },
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_survive_the_ring_with_their_slot_and_signs() {
        let commands = [
            Command::Mix { level: -723, pan: -64, pitch: -32768 },
            Command::Sequence { entry: 9, channels: 0xFFFF, options: [64, 1] },
            Command::Note { program: 300, strike: [60, 127, 64, 0] },
            Command::Shutdown {},
        ];
        let slot = Slot::new(31);
        for command in commands {
            assert_eq!(Command::decode(command.encode(slot)), Some((slot, command)));
        }
        assert_eq!(Command::decode([0xFF, 0, 0, 0]), None);
    }

    #[test]
    fn no_code_means_two_things() {
        for code in 0..=0xFF {
            let words = [code, 0, 0, 0];
            assert!(Command::decode(words).is_none() || AddedCommand::decode(words).is_none());
        }
    }
}
