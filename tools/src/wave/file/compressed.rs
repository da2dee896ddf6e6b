//! FLAC, Ogg Vorbis and MPEG audio, through `symphonia`.

use super::loop_tags::LoopTags;
use super::pcm::check_len;
use super::reading::Reading;
use crate::base::problem::{Problem, Result};
use crate::wave::audio::{Audio, FULL_SCALE};
use symphonia::core::audio::GenericAudioBufferRef;
use symphonia::core::codecs::audio::AudioDecoderOptions;
use symphonia::core::errors::Error;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatOptions, FormatReader, TrackType};
use symphonia::core::io::{MediaSourceStream, MediaSourceStreamOptions};
use symphonia::core::meta::MetadataOptions;
use symphonia::default::formats::MpaReader;

/// With the loop that the file's tags give.
pub fn read(bytes: &[u8], max_samples: usize) -> Result<Reading> {
    let mut reader = open(bytes)?;
    let tags = loop_tags(&mut *reader);
    let mut reading = Reading::of(decode(&mut *reader, max_samples)?);
    match tags.frames(reading.audio.rate, reading.audio.frames()) {
        Ok(looped) => reading.audio.looped = looped,
        Err(problem) => reading.warn(problem),
    }
    Ok(reading)
}

fn loop_tags(reader: &mut dyn FormatReader) -> LoopTags {
    let mut tags = LoopTags::default();
    let mut metadata = reader.metadata();
    while let Some(revision) = metadata.current() {
        let of_tracks = revision.per_track.iter().flat_map(|track| &track.metadata.tags);
        for tag in revision.media.tags.iter().chain(of_tracks) {
            tags.note(&tag.raw.key, &tag.raw.value.to_string());
        }
        // The last revision cannot be taken away.
        if metadata.pop().is_none() {
            break;
        }
    }
    tags
}

/// Bare MPEG frames, of which a reader that probes would refuse a short run.
pub fn read_mpeg(bytes: &[u8], max_samples: usize) -> Result<Audio> {
    let mut reader =
        MpaReader::try_new(source(bytes), FormatOptions::default()).map_err(damaged)?;
    decode(&mut reader, max_samples)
}

fn open(bytes: &[u8]) -> Result<Box<dyn FormatReader + '_>> {
    symphonia::default::get_probe()
        .probe(&Hint::new(), source(bytes), FormatOptions::default(), MetadataOptions::default())
        .map_err(|_| unknown())
}

fn source(bytes: &[u8]) -> MediaSourceStream<'_> {
    let cursor = Box::new(std::io::Cursor::new(bytes));
    MediaSourceStream::new(cursor, MediaSourceStreamOptions::default())
}

fn unknown() -> Problem {
    Problem::new("is not a sound file of a known kind")
        .help("use WAV, AIFF, FLAC, Ogg Vorbis or MP3")
}

pub(super) fn damaged(error: Error) -> Problem {
    Problem::new(format!("cannot be decoded: {error}"))
}

fn decode(reader: &mut dyn FormatReader, max_samples: usize) -> Result<Audio> {
    let track = reader.default_track(TrackType::Audio).ok_or_else(unknown)?;
    let track_id = track.id;
    let codec = track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or_else(unknown)?;
    let declared_channels = codec.channels.as_ref().map_or(1, |channels| channels.count());
    let declared_frames = track.num_frames.unwrap_or(0) as usize;
    check_len(declared_frames.saturating_mul(declared_channels), max_samples)?;
    let mut decoder = symphonia::default::get_codecs()
        .make_audio_decoder(codec, &AudioDecoderOptions::default())
        .map_err(damaged)?;

    let mut audio = Audio::default();
    loop {
        let packet = match reader.next_packet() {
            Ok(Some(packet)) if packet.track_id == track_id => packet,
            Ok(Some(_)) => continue,
            Ok(None) | Err(Error::IoError(_)) => break,
            Err(error) => return Err(damaged(error)),
        };
        append(&mut audio, &decoder.decode(&packet).map_err(damaged)?)?;
        check_len(audio.frames() * audio.channels.len(), max_samples)?;
    }
    if audio.channels.is_empty() {
        return Err("is truncated: it holds no sound".into());
    }
    Ok(audio)
}

/// Adds what a packet has decoded to. The first sets the rate and the number of channels.
pub(super) fn append(audio: &mut Audio, decoded: &GenericAudioBufferRef) -> Result<()> {
    let channel_count = decoded.spec().channels().count();
    if audio.channels.is_empty() {
        audio.channels = vec![Vec::new(); channel_count];
        audio.rate = decoded.spec().rate().into();
    } else if channel_count != audio.channels.len() {
        return Err("changes its number of channels part-way".into());
    }
    let mut interleaved = vec![0f32; decoded.samples_interleaved()];
    decoded.copy_to_slice_interleaved(&mut interleaved);
    for (index, channel) in audio.channels.iter_mut().enumerate() {
        let samples = interleaved.iter().skip(index).step_by(channel_count);
        channel.extend(samples.map(|sample| sample * FULL_SCALE));
    }
    Ok(())
}
