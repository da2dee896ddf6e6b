//! Writes a MOD.

use super::parts::{Sample, put_text};
use super::song::Song;

/// ProTracker's lowest octave, from `C-4` here.
const PERIODS: [f64; 12] =
    [856.0, 808.0, 762.0, 720.0, 678.0, 640.0, 604.0, 570.0, 538.0, 508.0, 480.0, 453.0];

pub fn write(song: &Song) -> Vec<u8> {
    let mut file = Vec::new();
    put_text(&mut file, &song.title, 20);
    for index in 0..31 {
        put_sample_header(&mut file, song.samples.get(index));
    }
    file.extend([song.orders.len() as u8, if song.restart == 0 { 127 } else { song.restart }]);
    file.extend(song.orders.iter().chain(std::iter::repeat(&0)).take(128));
    let grids = song.grids();
    file.extend(match grids[0][0].len() {
        4 => b"M.K.".to_vec(),
        channels @ ..10 => format!("{channels}CHN").into_bytes(),
        channels => format!("{channels}CH").into_bytes(),
    });
    for cell in grids.iter().flatten().flatten() {
        let period =
            |note: u8| PERIODS[usize::from(note % 12)] * 2f64.powi(4 - i32::from(note / 12));
        let [high, low] = (cell.note.map_or(0.0, period).round() as u16).to_be_bytes();
        let instrument = cell.instrument;
        file.extend([
            instrument & 0x10 | high,
            low,
            instrument << 4 | cell.command,
            cell.parameter,
        ]);
    }
    for sample in &song.samples {
        file.extend(sample.bytes(|value, _| value));
    }
    file
}

fn put_sample_header(file: &mut Vec<u8>, sample: Option<&Sample>) {
    let words = |bytes: usize| (bytes as u16 / 2).to_be_bytes();
    put_text(file, sample.map_or("", |sample| &sample.name), 22);
    file.extend(words(sample.map_or(0, Sample::len)));
    file.extend(sample.map_or([0; 2], |sample| [sample.finetune as u8 & 15, sample.volume]));
    let looped = sample.and_then(|sample| sample.looped.clone()).unwrap_or(0..2);
    file.extend(words(looped.start));
    file.extend(words(looped.len()));
}
