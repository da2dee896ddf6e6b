//! Writes MIDI files byte by byte, so that a test can make any, however odd.

const TICKS_A_BEAT: u16 = 48;
const END_OF_TRACK: [u8; 4] = [0, 0xFF, 0x2F, 0];

/// A format 1 MIDI file with 48 ticks a beat, from each track's times and messages.
pub fn midi(tracks: &[&[(u32, &[u8])]]) -> Vec<u8> {
    let mut file = b"MThd\0\0\0\x06\0\x01".to_vec();
    file.extend((tracks.len() as u16).to_be_bytes());
    file.extend(TICKS_A_BEAT.to_be_bytes());
    for events in tracks {
        let mut body = Vec::new();
        let mut now = 0;
        for &(tick, message) in *events {
            put_delta(&mut body, tick - now);
            body.extend(message);
            now = tick;
        }
        body.extend(END_OF_TRACK);
        file.extend(b"MTrk");
        file.extend((body.len() as u32).to_be_bytes());
        file.extend(body);
    }
    file
}

/// Seven bits to a byte, highest first. The top bit says that more follow.
fn put_delta(track: &mut Vec<u8>, delta: u32) {
    for shift in [21, 14, 7] {
        if delta >> shift != 0 {
            track.push((delta >> shift) as u8 | 0x80);
        }
    }
    track.push(delta as u8 & 0x7F);
}
