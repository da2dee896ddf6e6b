//! A fork of one song, two instruments and two sounds, with every field open to change.

use super::writing::{Resource, fork, longs, words};
use septet_tools::{Job, MacOptions};
use testkit::measure::cents;
use testkit::support::{Row, events, imported, job, midi};

/// Bits of the SONG's flags 1, in the high byte, and of its flags 2.
pub mod song_flag {
    pub const END_DECAYING_NOTES: u16 = 0x4000;
    pub const PROGRAMS_BY_TRACK: u16 = 0x0800;
    pub const PROGRAM_CHANGES: u16 = 0x0400;
    pub const NO_CLICK_REMOVAL: u16 = 0x0200;
    pub const PITCH_RANDOMNESS: u16 = 0x10;
    pub const FORCE_SCALING: u16 = 0x04;
    pub const ALLOW_SCALING: u16 = 0x02;
}

/// Bits of the INST's flags A, in the high byte, and of its flags B.
pub mod inst_flag {
    pub const SCALE_AMPLITUDE: u16 = 0x4000;
    pub const IGNORE_LOOP: u16 = 0x2000;
    pub const OWN_RATE: u16 = 0x0800;
    pub const HOLD: u16 = 0x0400;
    pub const EXTENDED: u16 = 0x0200;
    pub const SPLIT_BY_VELOCITY: u16 = 0x0100;
    pub const FIXED_PITCH: u16 = 0x40;
    pub const FIT_OCTAVES: u16 = 0x20;
    pub const MODIFY: u16 = 0x10;
    /// Beatnik reads it as "the parameters are a root and a volume".
    pub const SPLITS_NAME_INSTS: u16 = 0x08;
    pub const NOT_POLYPHONIC: u16 = 0x04;
    pub const DETUNE: u16 = 0x02;
    pub const RANDOM_SPLIT: u16 = 0x01;
}

/// The sound of INST 0, with its root at middle C.
pub const HIGH_SOUND: i16 = 100;
/// The sound of INST 1, which plays an octave lower.
pub const LOW_SOUND: i16 = 101;
pub const MIDI_ID: i16 = 7;
/// The period of a channel at the classic driver's rate.
const CLASSIC_PERIOD: f64 = 753.0;
const TRACE_TICKS: u32 = 900;

/// A square wave of 8000 frames that claims 11 kHz, looped from 1000 to 2000.
pub fn sound(root: u8) -> Vec<u8> {
    let samples = (0..8000).map(|frame| if frame / 25 % 2 == 0 { 160 } else { 96 }).collect();
    [words(&[2, 0, 0]), longs(&[0, 8000, 11025 << 16, 1000, 2000]), vec![0, root], samples].concat()
}

/// The fields down to `remaps` are the SONG's, and those down to `units` are INST 0's.
#[derive(Clone, Default)]
pub struct Fixture {
    pub lead: u8,
    pub tempo: u16,
    pub transpose: i16,
    pub effect_voices: u8,
    pub max_notes: u8,
    pub mix_level: u8,
    pub song_flags: u16,
    pub release: u8,
    pub percussion: i8,
    /// Each a program and an instrument.
    pub remaps: Vec<[i32; 2]>,
    pub root: i16,
    pub pan: i8,
    pub inst_flags: u16,
    pub modifier: u8,
    pub parameters: [i32; 2],
    /// What keys or velocities from 50 to 62 play, and those from 63 to 70.
    pub splits: Option<[i16; 2]>,
    pub tremolo: Vec<i32>,
    /// With their count.
    pub units: Vec<u8>,
    /// The second track: each a tick and a message.
    pub events: Vec<(u32, Vec<u8>)>,
    /// How it is imported.
    pub original_engine: bool,
}

impl Fixture {
    /// Middle C at velocity 63 for half a second, on channel 0, which starts with INST 0.
    pub fn new() -> Self {
        let fixture = Self {
            max_notes: 16,
            mix_level: 2,
            song_flags: song_flag::NO_CLICK_REMOVAL,
            ..Self::default()
        };
        fixture.playing(&[(0, &[0x90, 60, 63]), (48, &[60, 0])])
    }

    pub fn playing(self, events: &[(u32, &[u8])]) -> Self {
        let mut events: Vec<_> =
            events.iter().map(|&(tick, message)| (tick, message.to_vec())).collect();
        // The song goes on after its notes, so that they end by themselves.
        events.push((400, vec![0xB0, 1, 0]));
        Self { events, ..self }
    }

    pub fn with_song_flags(&self, flags: u16) -> Self {
        Self { song_flags: self.song_flags | flags, ..self.clone() }
    }

    pub fn with_inst_flags(&self, flags: u16) -> Self {
        Self { inst_flags: self.inst_flags | flags, ..self.clone() }
    }

    fn song(&self) -> Vec<u8> {
        let [flags_1, flags_2] = self.song_flags.to_be_bytes();
        [
            words(&[MIDI_ID.into()]),
            vec![self.lead, 0],
            words(&[self.tempo.into(), self.transpose.into()]),
            vec![self.effect_voices, self.max_notes, 0, self.mix_level],
            vec![flags_1, self.release, self.percussion as u8, flags_2],
            words(&[self.remaps.len() as i32]),
            words(self.remaps.as_flattened()),
            b"\x03(c)\x02Me".to_vec(),
        ]
        .concat()
    }

    fn inst(&self) -> Vec<u8> {
        let [flags_a, flags_b] = self.inst_flags.to_be_bytes();
        let splits = match self.splits {
            Some([low, high]) => {
                words(&[2, 50 << 8 | 62, low.into(), 0, 0, 63 << 8 | 70, high.into(), 0, 0])
            }
            None => words(&[0]),
        };
        [
            words(&[HIGH_SOUND.into(), self.root.into()]),
            vec![self.pan as u8, flags_a, flags_b, self.modifier],
            words(&self.parameters),
            splits,
            words(&[self.tremolo.len() as i32]),
            words(&self.tremolo),
            words(&[0x8000, 0, 0]),
            vec![0; 12],
            self.units.clone(),
        ]
        .concat()
    }

    pub fn resources(&self) -> Vec<Resource> {
        let events: Vec<_> = self.events.iter().map(|(tick, bytes)| (*tick, &bytes[..])).collect();
        vec![
            Resource { tag: b"SONG", id: 1, body: self.song() },
            Resource { tag: b"Midi", id: MIDI_ID, body: midi(&[&[], &events]) },
            Resource { tag: b"INST", id: 0, body: self.inst() },
            Resource { tag: b"INST", id: 1, body: words(&[LOW_SOUND.into(), 0, 0, 0, 0, 0, 0]) },
            Resource { tag: b"snd ", id: HIGH_SOUND, body: sound(60) },
            Resource { tag: b"snd ", id: LOW_SOUND, body: sound(72) },
        ]
    }

    /// A job that has the fork as the file `in`.
    fn job(&self) -> Job {
        let job = job(&[("in", &fork(&self.resources()))]);
        let mut options = MacOptions::default();
        options.original_engine = self.original_engine;
        job.set_mac_options(options);
        job
    }

    pub fn archive(&self) -> Vec<u8> {
        imported(&self.job(), "in".as_ref(), None)
    }

    /// What importing and building it says.
    pub fn messages(&self) -> String {
        let job = self.job();
        imported(&job, "in".as_ref(), None);
        job.messages()
    }

    pub fn starts(&self) -> Vec<Row> {
        events(&self.archive(), TRACE_TICKS, "start")
    }

    /// Each note's semitones above the classic rate.
    pub fn pitches(&self) -> Vec<i32> {
        let semitones = |row: &Row| (cents(CLASSIC_PERIOD, row.period.into()) / 100.0).round();
        self.starts().iter().map(|row| semitones(row) as i32).collect()
    }

    /// How many different values the notes start with in a column of the trace.
    pub fn distinct(&self, column: fn(&Row) -> u32) -> usize {
        self.starts().iter().map(column).collect::<std::collections::BTreeSet<_>>().len()
    }

    /// Of the first note.
    pub fn gain(&self) -> f64 {
        self.starts()[0].gain
    }

    /// The tick at which the first note stops.
    pub fn end(&self) -> u32 {
        events(&self.archive(), TRACE_TICKS, "stop")[0].tick
    }
}
