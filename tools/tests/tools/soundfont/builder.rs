//! Writes small SoundFonts of sine waves, and plays songs on them.

use septet_tools::{build_song, import};
use testkit::measure::Sound;
use testkit::support::*;

/// The generators' numbers.
pub mod generator {
    pub const LOOP_END: u16 = 3;
    pub const VIBRATO_TO_PITCH: u16 = 6;
    pub const CUTOFF: u16 = 8;
    pub const RESONANCE: u16 = 9;
    pub const ENVELOPE_TO_CUTOFF: u16 = 11;
    pub const PAN: u16 = 17;
    pub const VIBRATO_FREQUENCY: u16 = 24;
    pub const ATTACK: u16 = 34;
    pub const HOLD: u16 = 35;
    pub const DECAY: u16 = 36;
    pub const SUSTAIN: u16 = 37;
    pub const RELEASE: u16 = 38;
    pub const INSTRUMENT: u16 = 41;
    pub const KEYS: u16 = 43;
    pub const VELOCITIES: u16 = 44;
    pub const ATTENUATION: u16 = 48;
    pub const COARSE_TUNE: u16 = 51;
    pub const FINE_TUNE: u16 = 52;
    pub const SAMPLE: u16 = 53;
    pub const LOOP_MODE: u16 = 54;
    pub const SCALE_TUNING: u16 = 56;
    pub const EXCLUSIVE_CLASS: u16 = 57;
    pub const ROOT_KEY: u16 = 58;
}

/// What a modulator reads.
pub mod input {
    pub const VELOCITY: u16 = 2;
    pub const FALLING_CONCAVE_VELOCITY: u16 = 0x502;
    pub const KEY: u16 = 3;
    pub const WHEEL: u16 = 0x81;
    pub const BREATH: u16 = 0x82;
}

pub const DRUM_BANK: u16 = 128;
/// What each sample sounds at key 69.
const SAMPLE_PITCHES: [u16; 3] = [440, 660, 110];
const SAMPLE_RATE: u32 = 22_000;
const SAMPLE_FRAMES: u32 = 1400;

/// The ticks and the bytes of a track's messages. A second is 96 ticks.
pub type Events<'a> = [(u32, &'a [u8])];

/// A zone of a preset or of an instrument.
#[derive(Clone, Default)]
pub struct Zone {
    generators: Vec<[u16; 2]>,
    modulators: Vec<[u16; 5]>,
}

impl Zone {
    /// Plays a loop of 440, 660 or 110 Hz.
    pub fn sine(hertz: u16) -> Self {
        let sample = SAMPLE_PITCHES.iter().position(|&pitch| pitch == hertz).unwrap();
        Self::default().with(generator::SAMPLE, sample as i16).with(generator::LOOP_MODE, 1)
    }

    /// The generator goes first, since ranges must lead and links must end a zone.
    pub fn with(mut self, generator: u16, value: i16) -> Self {
        self.generators.retain(|[number, _]| *number != generator);
        self.generators.insert(0, [generator, value as u16]);
        self
    }

    pub fn modulated(mut self, input: u16, generator: u16, amount: i16) -> Self {
        self.modulators.push([input, generator, amount as u16, 0, 0]);
        self
    }

    pub fn with_range(self, generator: u16, low: i16, high: i16) -> Self {
        self.with(generator, high << 8 | low)
    }
}

/// The tables of the presets, or of the instruments.
#[derive(Clone, Default)]
struct Tables {
    headers: Vec<u8>,
    bags: Vec<[u16; 2]>,
    generators: Vec<[u16; 2]>,
    modulators: Vec<[u16; 5]>,
}

impl Tables {
    /// `before` and `after` are the header's fields around the index of its first bag.
    fn add(&mut self, before: &[u16], after: &[u16], zones: &[Zone]) {
        // A name that would do harm in bank text or in a path.
        self.headers.extend(b"<b>\"\n../name\0\0\0\0\0\0\0\0");
        let fields = [before, &[self.bags.len() as u16], after].concat();
        self.headers.extend(bytemuck::cast_slice(&fields));
        for zone in zones {
            self.bags.push([self.generators.len() as u16, self.modulators.len() as u16]);
            self.generators.extend(&zone.generators);
            self.modulators.extend(&zone.modulators);
        }
    }

    /// With the records that end them. `letter` starts the chunks' tags.
    fn chunks(mut self, header_tag: &str, letter: char, before: &[u16], after: &[u16]) -> Vec<u8> {
        self.add(before, after, &[Zone { generators: vec![[0; 2]], modulators: vec![[0; 5]] }]);
        let chunks = [
            chunk(header_tag, &self.headers),
            chunk(&format!("{letter}bag"), bytemuck::cast_slice(&self.bags)),
            chunk(&format!("{letter}mod"), bytemuck::cast_slice(&self.modulators)),
            chunk(&format!("{letter}gen"), bytemuck::cast_slice(&self.generators)),
        ];
        chunks.concat()
    }
}

pub fn chunk(tag: &str, body: &[u8]) -> Vec<u8> {
    let padding = vec![0; body.len() % 2];
    [tag.as_bytes(), &(body.len() as u32).to_le_bytes(), body, &padding].concat()
}

/// A `RIFF` or a `LIST`.
pub fn list(tag: &str, kind: &str, chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk(tag, &[kind.as_bytes(), &chunks.concat()].concat())
}

#[derive(Clone, Default)]
pub struct Font {
    presets: Tables,
    instruments: Tables,
    count: i16,
}

impl Font {
    const UNUSED_PRESET_FIELDS: [u16; 6] = [0; 6];

    /// With one preset, program 0.
    pub fn of(zones: &[Zone]) -> Self {
        Self::default().preset(0, 0, zones)
    }

    /// Adds a preset that plays an instrument of `zones`.
    pub fn preset(self, bank: u16, number: u16, zones: &[Zone]) -> Self {
        self.preset_with_global(bank, number, Zone::default(), zones)
    }

    pub fn preset_with_global(
        mut self,
        bank: u16,
        number: u16,
        global: Zone,
        zones: &[Zone],
    ) -> Self {
        let link = Zone::default().with(generator::INSTRUMENT, self.count);
        self.presets.add(&[number, bank], &Self::UNUSED_PRESET_FIELDS, &[global, link]);
        self.instruments.add(&[], &[], zones);
        self.count += 1;
        self
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut data = Vec::<i16>::new();
        let mut headers = Vec::new();
        for pitch in SAMPLE_PITCHES {
            let start = data.len() as u32;
            let wave = sine(pitch.into(), SAMPLE_RATE.into(), SAMPLE_FRAMES as usize, None);
            data.extend(wave.channels[0].iter().map(|&sample| sample as i16));
            let points = [0, SAMPLE_FRAMES, 100, 300].map(|frame| start + frame);
            headers.extend(sample_header(points, MONO));
        }
        self.with_samples(2, bytemuck::cast_slice(&data), &headers)
    }

    /// With Ogg Vorbis samples. Those whose pitch `is_whole` turns down are cut short.
    pub fn to_sf3(&self, is_whole: impl Fn(u16) -> bool) -> Vec<u8> {
        let mut data = Vec::new();
        let mut headers = Vec::new();
        for pitch in SAMPLE_PITCHES {
            let wave = sine(pitch.into(), SAMPLE_RATE.into(), SAMPLE_FRAMES as usize, None);
            let folder = Folder::new(&[("in.wav", &wave.to_wav())]);
            folder.run(testkit::install::program("sox", None).unwrap(), "-R in.wav -C 8 out.ogg");
            let file = folder.read("out.ogg");
            let start = data.len() as u32;
            data.extend_from_slice(if is_whole(pitch) { &file } else { &file[..99] });
            headers.extend(sample_header([start, data.len() as u32, 100, 300], MONO | COMPRESSED));
        }
        self.with_samples(3, &data, &headers)
    }

    /// The file, with these bodies for its `smpl` and `shdr` chunks.
    fn with_samples(&self, version: u8, data: &[u8], headers: &[u8]) -> Vec<u8> {
        let tables = [
            self.presets.clone().chunks("phdr", 'p', &[0, 0], &Self::UNUSED_PRESET_FIELDS),
            self.instruments.clone().chunks("inst", 'i', &[], &[]),
            chunk("shdr", &[headers, &[0; 46]].concat()),
        ];
        let lists = [
            list("LIST", "INFO", &[chunk("ifil", &[version, 0, 1, 0])]),
            list("LIST", "sdta", &[chunk("smpl", data)]),
            list("LIST", "pdta", &tables),
        ];
        list("RIFF", "sfbk", &lists)
    }

    /// Builds a song of one track, which lasts at least two seconds.
    pub fn play(&self, events: &Events) -> Built {
        let last_tick = events.last().map_or(0, |&(tick, _)| tick);
        let nothing: &Events = &[(last_tick.max(192), b"\xFF\x01\0")];
        build(&self.to_bytes(), &midi(&[&[events, nothing].concat()]))
    }
}

/// Bits of a sample's type.
const MONO: u8 = 1;
const COMPRESSED: u8 = 0x10;

/// `points` are its start and end, then its loop's.
fn sample_header(points: [u32; 4], kind: u8) -> Vec<u8> {
    const ROOT_KEY: u8 = 69;
    let rest = [ROOT_KEY, 0, 0, 0, kind, 0];
    [&[0; 20], bytemuck::cast_slice(&points), &SAMPLE_RATE.to_le_bytes()[..], &rest].concat()
}

/// A song that was built on a font.
pub struct Built {
    pub archive: Vec<u8>,
    pub messages: String,
}

impl Built {
    /// What is heard from `start` to `end`, in seconds.
    pub fn part(&self, start: f64, end: f64) -> Sound {
        listen(&self.archive, end).part(start, end)
    }
}

#[track_caller]
pub fn build(font: &[u8], song: &[u8]) -> Built {
    let job = job(&[("font", font), ("song", song)]);
    let result = build_song(&job, "song".as_ref(), Some("font".as_ref()), None);
    Built { archive: done(&job, result).sdat, messages: job.messages() }
}

/// Two seconds of key 69, held for the first.
pub fn note(zones: &[Zone]) -> Sound {
    Font::of(zones).play(&[(0, &[0x90, 69, 127]), (96, &[69, 0])]).part(0.0, 2.0)
}

/// A MIDI file with another number of ticks a beat.
pub fn retimed(mut file: Vec<u8>, ticks_a_beat: u16) -> Vec<u8> {
    file[12..14].copy_from_slice(&ticks_a_beat.to_be_bytes());
    file
}

/// The messages of a build that must fail.
#[track_caller]
pub fn refusal(font: &[u8], song: &[u8]) -> String {
    let job = job(&[("font", font), ("song", song)]);
    assert!(build_song(&job, "song".as_ref(), Some("font".as_ref()), None).is_err());
    job.messages()
}

/// An RMID file, with `bank` inside it unless that is empty.
pub fn rmid(song: &[u8], bank: &[u8], bank_offset: Option<u8>) -> Vec<u8> {
    let information = Vec::from_iter(bank_offset.map(|offset| chunk("DBNK", &[offset, 0])));
    list("RIFF", "RMID", &[chunk("data", song), list("LIST", "INFO", &information), bank.into()])
}

/// What `septet import` says of a song and its font.
#[track_caller]
pub fn summary(font: &[u8], song: &[u8]) -> String {
    let job = job(&[("font", font), ("song", song)]);
    done(&job, import(&job, "song".as_ref(), Some("font".as_ref())));
    job.messages()
}
