//! FLAC, Ogg Vorbis and MPEG audio.

use super::Audio;
use super::pcm::check_len;
use crate::base::problem::{Problem, Result};
use symphonia::core::codecs::audio::AudioDecoderOptions;
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatReader, TrackType, probe::Hint};
use symphonia::core::io::MediaSourceStream;

fn unknown() -> Problem {
    Problem::new("is not a sound file of a known kind")
        .help("use WAV, AIFF, FLAC, Ogg Vorbis or MP3")
}

fn damaged(error: Error) -> Problem {
    Problem::new(format!("cannot be decoded: {error}"))
}

fn source(bytes: &[u8]) -> MediaSourceStream<'_> {
    MediaSourceStream::new(Box::new(std::io::Cursor::new(bytes)), Default::default())
}

pub fn read(bytes: &[u8], max_samples: usize) -> Result<Audio> {
    let probed = symphonia::default::get_probe().probe(
        &Hint::new(),
        source(bytes),
        Default::default(),
        Default::default(),
    );
    decode(probed.map_err(|_| unknown())?, max_samples)
}

fn decode(mut format: Box<dyn FormatReader + '_>, max_samples: usize) -> Result<Audio> {
    let track = format.default_track(TrackType::Audio).ok_or_else(unknown)?;
    let parameters = track.codec_params.as_ref().and_then(|it| it.audio()).ok_or_else(unknown)?;
    let width = parameters.channels.as_ref().map_or(1, |channels| channels.count());
    check_len((track.num_frames.unwrap_or(0) as usize).saturating_mul(width), max_samples)?;
    let (id, options) = (track.id, AudioDecoderOptions::default());
    let mut decoder = symphonia::default::get_codecs()
        .make_audio_decoder(parameters, &options)
        .map_err(damaged)?;

    let (mut audio, mut interleaved) = (Audio::default(), Vec::<f32>::new());
    loop {
        let packet = match format.next_packet() {
            Ok(Some(packet)) if packet.track_id == id => packet,
            Ok(Some(_)) => continue,
            Ok(None) | Err(Error::IoError(_)) => break,
            Err(error) => return Err(damaged(error)),
        };
        let buffer = decoder.decode(&packet).map_err(damaged)?;
        let width = buffer.spec().channels().count();
        if audio.channels.is_empty() {
            (audio.channels, audio.rate) = (vec![Vec::new(); width], buffer.spec().rate().into());
        } else if width != audio.channels.len() {
            return Err("changes its number of channels part-way".into());
        }
        interleaved.resize(buffer.samples_interleaved(), 0.0);
        buffer.copy_to_slice_interleaved(&mut interleaved);
        for (index, channel) in audio.channels.iter_mut().enumerate() {
            channel.extend(
                interleaved.iter().skip(index).step_by(width).map(|sample| sample * 32768.0),
            );
        }
        check_len(audio.frames() * width, max_samples)?;
    }
    if audio.channels.is_empty() {
        Err("is truncated: it holds no sound".into())
    } else {
        Ok(audio)
    }
}

/// Bare MPEG frames, of which a reader that probes would refuse a short run.
pub fn read_mpeg(bytes: &[u8], max_samples: usize) -> Result<Audio> {
    let reader = symphonia::default::formats::MpaReader::try_new(source(bytes), Default::default());
    decode(Box::new(reader.map_err(damaged)?), max_samples)
}
