//! A bank whose instruments are as costly as the format allows, which is more than the compiler does.

use crate::bench::workloads::{Drums, as_drum_sets};
use bytemuck::{Pod, Zeroable};
use septet::format::bank::{Bank, kind};
use septet::format::extension::{
    Flags, Header, Instrument, MAGIC, MAX_CURVES, MAX_MODULATORS, Modulator, PitchTable, Shape,
    Stage, Stages, Zone, contour, source,
};
use septet::{Key, Program};
use testkit::support::sine;

/// In the order of their numbers. The first two are plain drum sets.
pub const PROGRAMS: [&str; 5] = ["one-shots", "loops", "modulators", "stages", "zones"];

const ALL_CURVES: u8 = (1 << MAX_CURVES) - 1;
/// More than the driver looks at.
const ZONES: u16 = 5000;

/// The files of a bank that has a plain tone for each program.
pub fn sources() -> Vec<(String, Vec<u8>)> {
    let mut text =
        String::from("@INSTLIST\n0 : PCM16, \"once.wav\", cn4, 127, 127, 127, DISABLE\n");
    for program in 1..PROGRAMS.len() {
        text += &format!("{program} : PCM16, \"looped.wav\", cn4, 100, 1, 0, 110\n");
    }
    vec![
        ("bank.bnk".into(), text.into()),
        ("once.wav".into(), sine(250.0, 8000.0, 640, None).to_wav()),
        ("looped.wav".into(), sine(250.0, 8000.0, 640, Some(320..640)).to_wav()),
    ]
}

/// Extension data, written a record at a time.
struct Writer(Vec<u8>);

impl Writer {
    /// Returns the records' offset.
    fn add<T: Pod>(&mut self, records: &[T]) -> u32 {
        let offset = self.0.len() as u32;
        self.0.extend(bytemuck::cast_slice(records));
        offset
    }

    /// An envelope of as many stages as can be played, each of `ticks`.
    fn stages(&mut self, ticks: u16) -> Stages {
        let stage = |level| Stage {
            level,
            ticks,
            level_curves: ALL_CURVES,
            time_curves: ALL_CURVES,
            ..Stage::zeroed()
        };
        let mut stages = [stage(4096), stage(100)].repeat(127);
        stages.push(Stage { sustain: 1, ticks: 1, ..stage(0) });
        Stages { offset: self.add(&stages), count: stages.len() as u16, release: 0 }
    }

    /// A shape in which every curve scales everything.
    fn shape(&mut self, envelope: Stages) -> u32 {
        let unit_curve = self.add(&[256i16; 128]);
        let offset = self.add(&[Shape {
            flags: Flags::LEAVE_LOOP,
            modulators: MAX_MODULATORS as u8,
            gain_curves: ALL_CURVES,
            start_curves: ALL_CURVES,
            exclusive_class: 1,
            detune: 9,
            envelope,
            pitch_table: PitchTable { offset: unit_curve, speed: 1 << 16, count: 9, loop_count: 9 },
            curves: [unit_curve + source::WHEEL; MAX_CURVES],
            ..Shape::zeroed()
        }]);
        for place in 0..MAX_MODULATORS as u8 {
            self.add(&[Modulator {
                target: place % 3,
                contour: contour::SINE,
                depth_curves: ALL_CURVES,
                speed_curves: ALL_CURVES,
                speed: 9000,
                depth: 900,
                envelope,
                ..Modulator::zeroed()
            }]);
        }
        offset
    }

    fn instrument(&mut self, zones: &[Zone]) -> u32 {
        let offset = self.add(&[Instrument { zones: zones.len() as u16, random_zone: 0 }]);
        self.add(zones);
        offset
    }
}

/// The bank made from [`sources`], with the instruments that [`PROGRAMS`] names.
pub fn make_costly(bank: Bank) -> Vec<u8> {
    let (_, &tone) = bank.tone(Program(1), Key::MIDDLE_C).expect("program 1 is in the sources");
    let mut writer = Writer(Vec::new());
    writer.add(&[Header { magic: MAGIC, version: 1, programs: PROGRAMS.len() as u16 }]);
    let table = writer.add(&[0u32; PROGRAMS.len()]) as usize;

    let mut zone_with = |ticks| {
        let envelope = writer.stages(ticks);
        let shape = writer.shape(envelope);
        Zone {
            keys: [0, 127],
            velocities: [0, 127],
            kind: kind::WAVE,
            tone,
            tail_words: 1,
            shape,
            ..Zone::zeroed()
        }
    };
    let stage_each_tick = zone_with(1);
    let all_stages_at_once = zone_with(0);
    // Each has the right keys, so that the velocity is looked at too.
    let misses = vec![Zone { velocities: [128, 255], ..stage_each_tick }; ZONES.into()];

    let offsets = [
        0,
        0,
        writer.instrument(&[stage_each_tick]),
        writer.instrument(&[all_stages_at_once]),
        writer.instrument(&[&misses[..], &[stage_each_tick]].concat()),
    ];
    writer.0[table..][..size_of_val(&offsets)].copy_from_slice(bytemuck::cast_slice(&offsets));
    [as_drum_sets(bank, Drums::AllDifferent), writer.0].concat()
}
