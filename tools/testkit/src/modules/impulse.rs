//! Writes an IT.

use super::cell::Pattern;
use super::parts::{Envelope, Instrument, Sample, put, put_text};
use super::song::Song;

const INSTRUMENT_BYTES: usize = 554;
const DATA_POINTER: usize = 0x48;

pub fn write(song: &Song) -> Vec<u8> {
    let grids = song.grids();
    let flags = song.flags | u16::from(!song.instruments.is_empty()) << 2;
    let mut file = b"IMPM".to_vec();
    put_text(&mut file, &song.title, 26);
    file.extend([4, 16]);
    put(
        &mut file,
        2,
        &[song.orders.len() + 1, song.instruments.len(), song.samples.len(), grids.len()],
    );
    put(&mut file, 2, &[0x0214, 0x0214, flags.into(), 4]);
    file.extend([128, song.mix_volume, song.speed, song.bpm, 128]);
    file.resize(0x3C, 0);
    // Players take a file with no editing time to be ModPlug's, and follow that instead.
    put(&mut file, 4, &[0x1234_5678]);
    file.extend([32; 64]);
    file.extend([64; 64]);
    file.extend(&song.orders);
    file.push(255);

    let parts = song.instruments.iter().map(instrument);
    let parts = parts.chain(song.samples.iter().map(sample_header));
    let parts: Vec<_> = parts.chain(grids.iter().map(pattern)).collect();
    let mut offsets = vec![file.len() + 4 * parts.len()];
    for part in &parts {
        offsets.push(offsets[offsets.len() - 1] + part.len());
    }
    put(&mut file, 4, &offsets[..parts.len()]);
    file.extend(parts.concat());
    for (sample, header) in song.samples.iter().zip(&offsets[song.instruments.len()..]) {
        let offset = file.len() as u32;
        file[header + DATA_POINTER..][..4].copy_from_slice(&offset.to_le_bytes());
        file.extend(if sample.is_compressed {
            compress(sample)
        } else {
            sample.bytes(|value, _| value)
        });
    }
    file
}

fn instrument(instrument: &Instrument) -> Vec<u8> {
    let mut record = Vec::new();
    put_text(&mut record, "IMPI", 17);
    record.extend(instrument.actions);
    put(&mut record, 2, &[instrument.fade_out.into()]);
    let pan = instrument.pan.unwrap_or(128 + 32);
    record.extend([instrument.pitch_pan as u8, 60, 128 - instrument.attenuation, pan]);
    record.resize(0x3A, 0);
    record.extend(instrument.filter.map_or([0; 2], |filter| filter.map(|value| value | 0x80)));
    record.extend([0, 255, 255, 255]);
    for note in 0..120 {
        record
            .extend([note, instrument.high_sample_at(note).unwrap_or(instrument.sample) as u8 + 1]);
    }
    for envelope in
        [&instrument.volume_envelope, &instrument.pan_envelope, &instrument.pitch_envelope]
    {
        put_envelope(&mut record, envelope);
    }
    record.resize(INSTRUMENT_BYTES, 0);
    record
}

fn put_envelope(record: &mut Vec<u8>, envelope: &Envelope) {
    let end = record.len() + 82;
    let loops =
        u8::from(envelope.looped.is_some()) << 1 | u8::from(envelope.sustain.is_some()) << 2;
    record.push(u8::from(!envelope.points.is_empty()) | loops | envelope.flags);
    record.push(envelope.points.len() as u8);
    record.extend(envelope.looped.unwrap_or_default());
    record.extend(envelope.sustain.unwrap_or_default());
    for &(frame, value) in &envelope.points {
        record.push(value as u8);
        put(record, 2, &[frame.into()]);
    }
    record.resize(end, 0);
}

fn sample_header(sample: &Sample) -> Vec<u8> {
    let flags = [
        true,
        sample.is_16_bit,
        sample.sides.len() > 1,
        sample.is_compressed,
        sample.looped.is_some(),
        sample.sustain_loop.is_some(),
        sample.is_ping_pong,
        sample.is_ping_pong,
    ];
    let flags = flags.into_iter().rev().fold(0, |flags, flag| flags << 1 | u8::from(flag));
    let looped = sample.looped.clone().unwrap_or_default();
    let sustain = sample.sustain_loop.clone().unwrap_or_default();
    let mut header = Vec::new();
    put_text(&mut header, "IMPS", 17);
    header.extend([sample.global_volume, flags, sample.volume]);
    put_text(&mut header, &sample.name, 26);
    header.extend([1, sample.pan.map_or(32, |pan| pan | 0x80)]);
    put(&mut header, 4, &[sample.len(), looped.start, looped.end, sample.rate as usize]);
    put(&mut header, 4, &[sustain.start, sustain.end, 0]);
    header.extend(sample.vibrato);
    header
}

/// Stays at the widest width, which is valid though it saves nothing.
fn compress(sample: &Sample) -> Vec<u8> {
    let depth = if sample.is_16_bit { 16 } else { 8 };
    let mut data = Vec::new();
    for side in sample.values() {
        for block in side.chunks(0x8000 * 8 / depth) {
            let mut bits = Vec::new();
            let mut previous = 0;
            for &value in block {
                bits.extend((0..depth).map(|bit| (value.wrapping_sub(previous) >> bit) as u8 & 1));
                bits.push(0);
                previous = value;
            }
            put(&mut data, 2, &[bits.len().div_ceil(8)]);
            data.extend(
                bits.chunks(8).map(|bits| bits.iter().rev().fold(0, |byte, bit| byte << 1 | bit)),
            );
        }
    }
    data
}

fn pattern(grid: &Pattern) -> Vec<u8> {
    let mut data = Vec::new();
    for row in grid {
        for (channel, cell) in (1..).zip(row) {
            let instrument = Some(cell.instrument).filter(|&number| number != 0);
            let columns =
                [cell.note, instrument, cell.volume, Some(cell.command).filter(|&code| code != 0)];
            let mask =
                columns.iter().rev().fold(0, |mask, column| mask << 1 | u8::from(column.is_some()));
            if mask != 0 {
                data.extend([0x80 | channel, mask]);
                data.extend(columns.iter().flatten());
                data.extend(columns[3].and(Some(cell.parameter)));
            }
        }
        data.push(0);
    }
    let mut header = Vec::new();
    put(&mut header, 2, &[data.len(), grid.len(), 0, 0]);
    [header, data].concat()
}
