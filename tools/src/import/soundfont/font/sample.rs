//! A font's recordings, each decoded when it is first asked for.

use crate::base::limits::WAVE_SAMPLES;
use crate::base::problem::{Problem, Result};
use crate::text::one_line;
use crate::wave::{Audio, compressed};
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Frames that one import may decode, which take 512 MiB.
const MOST_DECODED: usize = 256 << 20;

/// Little-endian PCM16, as an SF2 file has it.
pub type Frames = [[u8; 2]];

/// How a file holds a recording.
pub enum Storage<'a> {
    /// It is in a sound card's ROM, or outside the file.
    Missing,
    Pcm16(&'a Frames),
    /// A whole Ogg Vorbis or FLAC file.
    Compressed(&'a [u8]),
    /// The chunks of a WAV file.
    WavChunks(&'a [u8]),
}

/// A recording.
pub struct Sample<'a> {
    pub name: String,
    pub storage: Storage<'a>,
    /// From its start. It may reach outside the recording.
    pub looped: Range<i64>,
    pub rate: u32,
    /// The key at which it was recorded.
    pub root: u8,
    /// What puts it in tune.
    pub cents: i8,
}

#[derive(Default)]
pub struct Samples<'a> {
    all: Vec<Sample<'a>>,
    /// One for each sample.
    decoded: Vec<OnceLock<Result<Vec<[u8; 2]>>>>,
    decoded_frames: AtomicUsize,
}

impl<'a> Samples<'a> {
    /// Returns its place.
    pub fn push(&mut self, sample: Sample<'a>) -> usize {
        self.all.push(sample);
        self.decoded.push(OnceLock::new());
        self.all.len() - 1
    }

    /// Returns the place of the first.
    pub fn append(&mut self, other: Self) -> usize {
        let first = self.all.len();
        for sample in other.all {
            self.push(sample);
        }
        first
    }

    /// `None` if it is plain without decoding that there is nothing to play.
    pub fn get(&self, place: usize) -> Option<&Sample<'a>> {
        let is_there = |sample: &&Sample| {
            sample.rate != 0
                && !matches!(
                    sample.storage,
                    Storage::Missing | Storage::Pcm16([]) | Storage::Compressed([])
                )
        };
        self.all.get(place).filter(is_there)
    }

    /// The sound of a sample that [`Self::get`] finds.
    pub fn frames(&self, place: usize) -> Result<&Frames> {
        let sample = &self.all[place];
        let decoded = match sample.storage {
            Storage::Missing => return Ok(&[]),
            Storage::Pcm16(frames) => return Ok(frames),
            Storage::Compressed(file) => self.decoded[place].get_or_init(|| {
                self.decode(sample, || Ok(compressed::read(file, WAVE_SAMPLES)?.audio))
            }),
            Storage::WavChunks(chunks) => self.decoded[place].get_or_init(|| {
                let len = (chunks.len() as u32).saturating_add(4).to_le_bytes();
                let file = [b"RIFF", &len, b"WAVE", chunks].concat();
                self.decode(sample, || Ok(Audio::read(&file)?.0))
            }),
        };
        decoded.as_deref().map_err(Problem::clone)
    }

    fn decode(&self, sample: &Sample, read: impl Fn() -> Result<Audio>) -> Result<Vec<[u8; 2]>> {
        if self.decoded_frames.load(Ordering::Relaxed) > MOST_DECODED {
            let limit = MOST_DECODED >> 20;
            let problem =
                Problem::new(format!("unpacks to over the limit of {limit} million samples"));
            return Err(
                problem.help("build a song with it, which unpacks only what the song plays")
            );
        }
        let audio = match read() {
            Ok(audio) => audio,
            Err(problem) => {
                let name = one_line(&sample.name);
                return Err(format!("is damaged: its sample `{name}` {}", problem.message()).into());
            }
        };
        self.decoded_frames.fetch_add(audio.frames(), Ordering::Relaxed);
        Ok(audio
            .into_mono()
            .samples
            .into_iter()
            .map(|level| (level.round() as i16).to_le_bytes())
            .collect())
    }
}
