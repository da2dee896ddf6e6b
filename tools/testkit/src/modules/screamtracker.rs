//! Writes an S3M.

use super::cell::{CUT, Pattern};
use super::parts::{Sample, put, put_text};
use super::song::Song;

const PARAGRAPH: usize = 16;

pub fn write(song: &Song) -> Vec<u8> {
    let grids = song.grids();
    let mut orders = song.orders.clone();
    orders.resize((orders.len() + 1).next_multiple_of(2), 255);
    let mut file = Vec::new();
    put_text(&mut file, &song.title, 28);
    file.extend([0x1A, 16, 0, 0]);
    put(
        &mut file,
        2,
        &[orders.len(), song.samples.len(), grids.len(), song.flags.into(), 0x1320, 2],
    );
    file.extend(b"SCRM");
    file.extend([64, song.speed, song.bpm, 0x80 | song.mix_volume, 16, 0]);
    file.resize(0x40, 0);
    // Channels go left and right in turn.
    let width = grids[0][0].len() as u8;
    file.extend(
        (0..32)
            .map(|channel| if channel < width { channel % 2 * 8 + channel / 2 % 8 } else { 255 }),
    );
    file.extend(orders);

    let mut pointer = file.len();
    file.resize(pointer + 2 * (song.samples.len() + grids.len()), 0);
    let headers = song.samples.iter().map(sample_header);
    let mut offsets = Vec::new();
    for part in headers.chain(grids.iter().map(pattern)) {
        let offset = append(&mut file, &part);
        file[pointer..pointer + 2].copy_from_slice(&paragraph(offset));
        offsets.push(offset);
        pointer += 2;
    }
    for (sample, header) in song.samples.iter().zip(offsets) {
        let sign_bit = if sample.is_16_bit { i16::MIN } else { 0x80 };
        let offset = append(&mut file, &sample.bytes(|value, _| value ^ sign_bit));
        file[header + 14..header + 16].copy_from_slice(&paragraph(offset));
    }
    file
}

fn paragraph(offset: usize) -> [u8; 2] {
    ((offset / PARAGRAPH) as u16).to_le_bytes()
}

fn append(file: &mut Vec<u8>, part: &[u8]) -> usize {
    let offset = file.len().next_multiple_of(PARAGRAPH);
    file.resize(offset, 0);
    file.extend(part);
    offset
}

fn sample_header(sample: &Sample) -> Vec<u8> {
    let mut header = vec![if sample.is_adlib { 2 } else { 1 }];
    header.resize(16, 0);
    let looped = sample.looped.clone().unwrap_or_default();
    put(&mut header, 4, &[sample.len(), looped.start, looped.end]);
    let flags = u8::from(!looped.is_empty())
        | u8::from(sample.sides.len() > 1) << 1
        | u8::from(sample.is_16_bit) << 2;
    header.extend([sample.volume, 0, 0, flags]);
    // The 1 is what Scream Tracker leaves there when it has played through a Sound Blaster.
    put(&mut header, 4, &[sample.rate as usize, 0, 1, 0]);
    put_text(&mut header, &sample.name, 28);
    header.extend(b"SCRS");
    header
}

fn pattern(grid: &Pattern) -> Vec<u8> {
    let mut data = vec![0, 0];
    for row in grid {
        for (channel, cell) in (0..).zip(row) {
            let note = match cell.note {
                None => 255,
                Some(CUT..) => CUT,
                Some(note) => (note / 12 - 1) << 4 | (note % 12),
            };
            data.extend([
                0xA0 | channel | u8::from(cell.volume.is_some()) << 6,
                note,
                cell.instrument,
            ]);
            data.extend(cell.volume);
            data.extend([cell.command, cell.parameter]);
        }
        data.push(0);
    }
    let len = data.len() as u16;
    data[..2].copy_from_slice(&len.to_le_bytes());
    data
}
