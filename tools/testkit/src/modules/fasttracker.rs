//! Writes an XM.

use super::cell::{OFF, Pattern};
use super::parts::{Envelope, Instrument, Sample, put};
use super::song::Song;

const INSTRUMENT_BYTES: usize = 263;

pub fn write(song: &Song) -> Vec<u8> {
    let grids = song.grids();
    let mut instruments = song.instruments.clone();
    if instruments.is_empty() {
        instruments = (0..song.samples.len()).map(Instrument::of).collect();
    }
    let mut file = b"Extended Module: ".to_vec();
    file.extend(format!("{:20}\x1A{:20}", song.title, song.tracker).bytes());
    put(&mut file, 2, &[0x0104, 276, 0, song.orders.len(), song.restart.into(), grids[0][0].len()]);
    put(&mut file, 2, &[grids.len(), instruments.len(), song.flags.into()]);
    put(&mut file, 2, &[song.speed.into(), song.bpm.into()]);
    file.extend(song.orders.iter().chain(std::iter::repeat(&0)).take(256));
    for grid in &grids {
        put_pattern(&mut file, grid);
    }
    for instrument in &instruments {
        put_instrument(&mut file, instrument, &song.samples);
    }
    file
}

fn put_pattern(file: &mut Vec<u8>, grid: &Pattern) {
    let mut data = Vec::new();
    for cell in grid.iter().flatten() {
        let note = cell.note.map_or(0, |note| if note == OFF { 97 } else { note - 11 });
        let columns =
            [note, cell.instrument, cell.volume.unwrap_or(0), cell.command, cell.parameter];
        let present =
            columns.iter().rev().fold(0, |mask, &column| mask << 1 | u8::from(column != 0));
        if present != 0x1F {
            data.push(0x80 | present);
        }
        data.extend(columns.iter().filter(|&&column| column != 0));
    }
    file.extend([9, 0, 0, 0, 0]);
    put(file, 2, &[grid.len(), data.len()]);
    file.extend(data);
}

fn put_instrument(file: &mut Vec<u8>, instrument: &Instrument, samples: &[Sample]) {
    let indices = [Some(instrument.sample), instrument.high_sample];
    let samples: Vec<_> = indices.into_iter().flatten().map(|index| &samples[index]).collect();
    let end = file.len() + INSTRUMENT_BYTES;
    put(file, 4, &[INSTRUMENT_BYTES]);
    file.extend([b' '; 22]);
    file.push(0);
    put(file, 2, &[samples.len(), 40, 0]);
    file.extend((12..108).map(|note| u8::from(instrument.high_sample_at(note).is_some())));

    let envelopes = [&instrument.volume_envelope, &instrument.pan_envelope];
    for (envelope, centre) in envelopes.into_iter().zip([0, 32]) {
        let end = file.len() + 48;
        for &(frame, value) in &envelope.points {
            put(file, 2, &[frame.into(), (value + centre) as usize]);
        }
        file.resize(end, 0);
    }
    file.extend(envelopes.map(|envelope| envelope.points.len() as u8));
    for envelope in envelopes {
        file.push(envelope.sustain.unwrap_or_default()[0]);
        file.extend(envelope.looped.unwrap_or_default());
    }
    file.extend(envelopes.map(envelope_flags));
    file.extend(samples[0].vibrato);
    put(file, 2, &[instrument.fade_out.into()]);
    file.resize(end, 0);

    for sample in &samples {
        put_sample_header(file, sample);
    }
    for sample in samples {
        file.extend(sample.bytes(i16::wrapping_sub));
    }
}

fn envelope_flags(envelope: &Envelope) -> u8 {
    let sustains = u8::from(envelope.sustain.is_some());
    u8::from(!envelope.points.is_empty()) | sustains << 1 | u8::from(envelope.looped.is_some()) << 2
}

fn put_sample_header(file: &mut Vec<u8>, sample: &Sample) {
    let frame_bytes = sample.sides.len() << u8::from(sample.is_16_bit);
    let looped = sample.looped.clone().unwrap_or_default();
    put(file, 4, &[sample.len(), looped.start, looped.len()].map(|frames| frames * frame_bytes));
    let loop_kind = u8::from(!looped.is_empty()) << u8::from(sample.is_ping_pong);
    let flags = loop_kind | u8::from(sample.is_16_bit) << 4 | u8::from(sample.sides.len() > 1) << 5;
    let pan = sample.pan.unwrap_or(128);
    file.extend([sample.volume, sample.finetune as u8, flags, pan, sample.transpose as u8]);
    file.push(sample.name.len() as u8);
    file.extend(format!("{:22}", sample.name).bytes());
}
