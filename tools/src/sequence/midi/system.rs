//! The system exclusive messages that change how channels play.

const CHANNELS: u8 = 16;
const UNIVERSAL: u8 = 0x7E;
const ROLAND: u8 = 0x41;
const YAMAHA: u8 = 0x43;
/// The model's id, and for Roland the command that sets data.
const GS_SET: [u8; 2] = [0x42, 0x12];
const XG: u8 = 0x4C;

/// The standard that a song has switched on, which decides what bank select means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Standard {
    /// GS or General MIDI 1, which no font tells apart.
    #[default]
    Gs,
    Xg,
    Gm2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SystemMessage {
    /// Every channel goes back to how it starts.
    Reset(Standard),
    PartMode {
        channel: u8,
        is_drums: bool,
    },
}

impl SystemMessage {
    /// `bytes` follow the `F0`. Any device's number will do, and checksums are not looked at.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        match *bytes {
            [UNIVERSAL, _device, 0x09, 0x03, ..] => Some(Self::Reset(Standard::Gm2)),
            [UNIVERSAL, _device, 0x09, 0x01 | 0x02, ..] => Some(Self::Reset(Standard::Gs)),
            [ROLAND, _device, model, command, ref data @ ..] if [model, command] == GS_SET => {
                Self::parse_gs(data)
            }
            [YAMAHA, _device, XG, ref data @ ..] => Self::parse_xg(data),
            _ => None,
        }
    }

    /// `data` is an address of three bytes, then a value.
    fn parse_gs(data: &[u8]) -> Option<Self> {
        match *data {
            [0x40 | 0x00, 0x00, 0x7F, ..] => Some(Self::Reset(Standard::Gs)),
            [0x40, block @ 0x10..=0x1F, 0x15, kit, ..] => {
                // The blocks count channel 10 first.
                let channel = match block & 0x0F {
                    0 => 9,
                    low @ 1..=9 => low - 1,
                    high => high,
                };
                Some(Self::PartMode { channel, is_drums: kit != 0 })
            }
            _ => None,
        }
    }

    fn parse_xg(data: &[u8]) -> Option<Self> {
        match *data {
            [0x00, 0x00, 0x7E | 0x7F, ..] => Some(Self::Reset(Standard::Xg)),
            [0x08, channel @ ..CHANNELS, 0x07, mode, ..] => {
                Some(Self::PartMode { channel, is_drums: mode != 0 })
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gs_numbers_its_parts_from_channel_10() {
        for (block, channel) in [(0x10, 9), (0x11, 0), (0x19, 8), (0x1A, 10), (0x1F, 15)] {
            let message =
                SystemMessage::parse(&[0x41, 0x10, 0x42, 0x12, 0x40, block, 0x15, 2, 0, 0xF7]);
            assert_eq!(message, Some(SystemMessage::PartMode { channel, is_drums: true }));
        }
    }

    #[test]
    fn a_cut_or_foreign_message_means_nothing() {
        assert_eq!(SystemMessage::parse(&[0x43, 0x10, 0x4C, 0x08, 0x0A, 0x07]), None);
        assert_eq!(SystemMessage::parse(&[0x41, 0x10, 0x16, 0x12, 0x40, 0, 0x7F, 0]), None);
    }
}
