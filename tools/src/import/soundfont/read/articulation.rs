//! DLS's connections, as SoundFont's generators and modulators.
//!
//! A connection adds to a destination the product of a source, a control and an amount. The two
//! formats share nearly all units, so most of the work is finding the generator.

use super::riff::{List, MOST_MODULATORS, keep_playable, over_the_limit};
use crate::base::binary::Fields;
use crate::base::problem::Result;
use crate::import::soundfont::font::Changes;
use crate::import::soundfont::font::generator::{
    self, Generator, Generators, INSTANT, MOD_ENVELOPE, MOD_LFO, VIBRATO, VOLUME_ENVELOPE,
};
use crate::import::soundfont::font::modulator::{Curve, Input, Modulator, Source};
use std::sync::Arc;

const MOST_CONNECTIONS: usize = 4 * MOST_MODULATORS;
/// An LFO's frequency unless a connection sets it: 5 Hz.
const LFO_CENTS: i32 = -851;

/// Sources and controls.
mod source {
    pub const NONE: u16 = 0;
    pub const LFO: u16 = 1;
    pub const VELOCITY: u16 = 2;
    pub const KEY: u16 = 3;
    pub const MOD_ENVELOPE: u16 = 5;
    pub const PITCH_WHEEL: u16 = 6;
    pub const KEY_PRESSURE: u16 = 7;
    pub const CHANNEL_PRESSURE: u16 = 8;
    pub const VIBRATO: u16 = 9;
    pub const FIRST_CONTROLLER: u16 = 0x80;
    /// Bend range, then fine and coarse tuning.
    pub const FIRST_PARAMETER: u16 = 0x100;
    pub const LAST_PARAMETER: u16 = 0x102;
}

mod destination {
    pub const GAIN: u16 = 1;
    pub const PITCH: u16 = 3;
    pub const KEY: u16 = 5;
    /// How fast a note ends when another of its class starts.
    pub const SHUTDOWN_TIME: u16 = 0x20D;
    pub const CUTOFF: u16 = 0x500;
}

const GENERATORS: [(u16, Generator); 23] = [
    (destination::GAIN, generator::ATTENUATION),
    (destination::PITCH, generator::FINE_TUNE),
    (0x004, generator::PAN),
    (0x080, generator::CHORUS),
    (0x081, generator::REVERB),
    (0x104, MOD_LFO.frequency),
    (0x105, MOD_LFO.delay),
    (0x114, VIBRATO.frequency),
    (0x115, VIBRATO.delay),
    (0x206, VOLUME_ENVELOPE.attack),
    (0x207, VOLUME_ENVELOPE.decay),
    (0x209, VOLUME_ENVELOPE.release),
    (0x20A, VOLUME_ENVELOPE.sustain),
    (0x20B, VOLUME_ENVELOPE.delay),
    (0x20C, VOLUME_ENVELOPE.hold),
    (0x30A, MOD_ENVELOPE.attack),
    (0x30B, MOD_ENVELOPE.decay),
    (0x30D, MOD_ENVELOPE.release),
    (0x30E, MOD_ENVELOPE.sustain),
    (0x30F, MOD_ENVELOPE.delay),
    (0x310, MOD_ENVELOPE.hold),
    (destination::CUTOFF, generator::CUTOFF),
    (0x501, generator::RESONANCE),
];

struct Connection {
    source: u16,
    control: u16,
    destination: u16,
    /// From the lowest bit: four for the output's curve, six for the control, six for the source.
    transform: u16,
    /// In the destination's unit, less the 16 bits of fraction that the file has.
    amount: i32,
}

impl Connection {
    fn read(fields: &mut Fields) -> Result<Self> {
        Ok(Self {
            source: fields.u16()?,
            control: fields.u16()?,
            destination: fields.u16()?,
            transform: fields.u16()?,
            amount: (f64::from(fields.i32()?) / 65536.0).round() as i32,
        })
    }

    /// The generator for the depth of an LFO or an envelope, if that is the source.
    fn depth_generator(&self) -> Option<Generator> {
        Some(match (self.source, self.destination) {
            (source::LFO, destination::PITCH) => generator::MOD_LFO_TO_PITCH,
            (source::LFO, destination::GAIN) => generator::MOD_LFO_TO_VOLUME,
            (source::LFO, destination::CUTOFF) => generator::MOD_LFO_TO_CUTOFF,
            (source::VIBRATO, destination::PITCH) => generator::VIBRATO_TO_PITCH,
            (source::MOD_ENVELOPE, destination::PITCH) => generator::MOD_ENVELOPE_TO_PITCH,
            (source::MOD_ENVELOPE, destination::CUTOFF) => generator::MOD_ENVELOPE_TO_CUTOFF,
            _ => return None,
        })
    }

    fn source_input(&self) -> Input {
        let mut input = input(self.source, self.transform >> 10);
        // Level 1 has only the output's curve, and means it for a source that turns a note down.
        if self.transform == 1 {
            input.curve = Curve::Concave;
            input.is_falling = self.destination == destination::GAIN;
        }
        input
    }

    fn control_input(&self) -> Input {
        input(self.control, self.transform >> 4)
    }
}

/// `bits` has a curve in its lowest four, then whether it is bipolar and whether it falls.
fn input(number: u16, bits: u16) -> Input {
    let source = match number {
        source::NONE => return Input::NOTHING,
        source::VELOCITY => Source::Velocity,
        source::KEY => Source::Key,
        source::PITCH_WHEEL => Source::PitchWheel,
        source::KEY_PRESSURE => Source::KeyPressure,
        source::CHANNEL_PRESSURE => Source::ChannelPressure,
        source::FIRST_CONTROLLER..source::FIRST_PARAMETER => {
            Source::Controller((number - source::FIRST_CONTROLLER) as u8)
        }
        source::FIRST_PARAMETER => Source::BendRange,
        _ => Source::Unknown,
    };
    let curve = Curve::from_number(bits & 0xF).unwrap_or(Curve::Linear);
    Input { source, curve, is_bipolar: bits & 0x10 != 0, is_falling: bits & 0x20 != 0 }
}

/// All that the connections of an instrument or a region say.
#[derive(Clone)]
pub struct Articulation {
    pub values: Generators<i32>,
    pub modulators: Arc<[Modulator]>,
}

impl Articulation {
    /// That of `owner`, or `None` if it has no connections.
    pub fn read(owner: List, changes: &mut Changes) -> Result<Option<Self>> {
        let mut connections = Vec::new();
        let chunks = owner.lists(&[b"lart", b"lar2"]).flat_map(List::chunks);
        for chunk in chunks.filter(|chunk| matches!(&chunk.tag, b"art1" | b"art2")) {
            let start = Fields::little(chunk.body, "a list of connections");
            let mut header = start;
            let mut blocks = start.at(header.size()?)?;
            for _ in 0..header.size()? {
                connections.push(Connection::read(&mut blocks)?);
                if connections.len() > MOST_CONNECTIONS {
                    return Err(over_the_limit(MOST_CONNECTIONS, "connections in a region"));
                }
            }
        }
        Ok((!connections.is_empty()).then(|| Self::of(&connections, changes)))
    }

    pub fn unconnected() -> Self {
        Self::of(&[], &mut Changes::new())
    }

    fn of(connections: &[Connection], changes: &mut Changes) -> Self {
        let mut draft = Draft { values: Generators::defaults(), modulators: Vec::new() };
        draft.values[MOD_LFO.frequency] = LFO_CENTS;
        draft.values[VIBRATO.frequency] = LFO_CENTS;
        for connection in connections {
            if draft.connect(connection).is_none() && connection.amount != 0 {
                changes.insert("connections that a SoundFont has no word for are left out");
            }
        }
        let mut modulators = vec![Modulator::VELOCITY_TO_LEVEL];
        if !draft.modulators.iter().any(Modulator::reads_the_wheel) {
            modulators.push(Modulator::WHEEL_TO_VIBRATO);
        }
        for modulator in draft.modulators {
            modulator.override_in(&mut modulators);
        }
        Self { values: draft.values, modulators: keep_playable(&modulators, changes) }
    }
}

struct Draft {
    values: Generators<i32>,
    modulators: Vec<Modulator>,
}

impl Draft {
    /// `None` if it has no place here.
    fn connect(&mut self, connection: &Connection) -> Option<()> {
        let Connection { source, control, destination, amount, .. } = *connection;
        if let Some(depth) = connection.depth_generator() {
            match control {
                source::NONE => self.values[depth] = amount,
                _ => {
                    self.modulators.push(Modulator::new(connection.control_input(), depth, amount))
                }
            }
            return Some(());
        }
        match (source, destination) {
            (source::KEY, destination::PITCH) => {
                self.values[generator::SCALE_TUNING] = amount / 128
            }
            // Files restate these, and every track does as they say.
            (source::FIRST_PARAMETER..=source::LAST_PARAMETER, _)
            | (source::KEY, destination::KEY)
            | (_, destination::SHUTDOWN_TIME) => {}
            _ => {
                let &(_, target) = GENERATORS.iter().find(|(number, _)| *number == destination)?;
                if source == source::NONE && control == source::NONE {
                    self.values[target] = setting(target, amount);
                } else {
                    let inputs = [connection.source_input(), connection.control_input()];
                    let amount = setting(target, amount) - setting(target, 0);
                    self.modulators.push(Modulator { inputs, target, amount, is_absolute: false });
                }
            }
        }
        Some(())
    }
}

/// DLS says how loud where SoundFont says how far down, and its volume's sustain is a share of 96 dB.
fn setting(target: Generator, amount: i32) -> i32 {
    if target == generator::ATTENUATION {
        -amount
    } else if target == VOLUME_ENVELOPE.sustain {
        (1000 - amount) * 960 / 1000
    } else if target == MOD_ENVELOPE.sustain {
        1000 - amount
    } else {
        // The lowest amount stands for no time at all.
        amount.max(INSTANT)
    }
}
