//! Lists what the engine writes to the sound registers, tick by tick.

use super::{Catalogue, Cue, Subject};
use crate::base::binary::Words;
use crate::base::limits;
use crate::base::problem::{Problem, Result};
use septet::engine::{Amplitude, Engine, Hardware, Listener, NoteOrigin, Output, Waveform};
use septet::format::bank::Tone;
use septet::{Channel, Region, TICK_CYCLES, Ticks};
use std::cell::RefCell;
use std::fmt::Write;

#[derive(Clone, Copy)]
struct Registers {
    waveform: Waveform,
    output: Output,
    playing: bool,
    started: bool,
    /// Samples played, with no delay at the start.
    position: f64,
    /// The wave group and number of the latest note.
    wave: (u16, u16),
}

struct Recorder {
    memory: Words,
    channels: RefCell<[Registers; 16]>,
}

impl Registers {
    fn run_for_a_tick(&mut self) {
        if let Waveform::Samples(samples) = self.waveform {
            let count =
                |words: u32| f64::from(words) * f64::from(samples.coding.samples_per_word());
            let end = count(
                (u32::from(samples.lead_words) + samples.body_words)
                    .saturating_sub(samples.coding.header_words()),
            );
            self.position += f64::from(TICK_CYCLES / 2) / f64::from(self.output.period);
            if samples.looped && self.position >= end {
                self.position = end - count(samples.body_words)
                    + (self.position - end) % count(samples.body_words.max(1));
            }
            self.playing &= self.position < end || samples.looped;
        }
    }

    /// The columns from `event` on, if anything has changed since `before`.
    fn row(&self, before: &Self) -> Option<String> {
        let (event, source) = match self.waveform {
            _ if !self.playing => return before.playing.then(|| "stop,,,,,".into()),
            _ if !self.started => {
                (Some("set").filter(|_| self.output != before.output)?, String::new())
            }
            Waveform::Samples(_) => ("start", format!("pcm:{}:{}", self.wave.0, self.wave.1)),
            Waveform::Square { duty } => ("start", format!("psg:{}", duty + 1)),
            Waveform::Noise => ("start", "noise".into()),
        };
        let Output { amplitude, period, pan } = self.output;
        Some(format!(
            "{event},{source},{},{},{pan},{period}",
            amplitude.multiplier(),
            1 << amplitude.shift()
        ))
    }
}

impl Recorder {
    fn change(&self, channel: Channel, change: impl FnOnce(&mut Registers)) {
        change(&mut self.channels.borrow_mut()[channel.index()]);
    }
}

impl Hardware for Recorder {
    fn memory(&self, region: Region) -> &[u8] {
        let rest = self
            .memory
            .bytes()
            .get(region.start.wrapping_sub(Region::MAIN_RAM.start) as usize..)
            .unwrap_or(&[]);
        rest.get(..region.len as usize).unwrap_or(rest)
    }

    fn load(&self, channel: Channel, &waveform: &Waveform, output: Output) {
        self.change(channel, |it| {
            *it = Registers { waveform, output, playing: false, position: 0.0, ..*it }
        });
    }

    fn start(&self, channel: Channel) {
        self.change(channel, |it| (it.playing, it.started) = (true, true));
    }

    fn stop(&self, channel: Channel) {
        self.change(channel, |it| it.playing = false);
    }

    fn set_amplitude(&self, channel: Channel, amplitude: Amplitude) {
        self.change(channel, |it| it.output.amplitude = amplitude);
    }

    fn set_period(&self, channel: Channel, period: u16) {
        self.change(channel, |it| it.output.period = period);
    }

    fn set_pan(&self, channel: Channel, pan: u8) {
        self.change(channel, |it| it.output.pan = pan);
    }

    fn leave_loop(&self, channel: Channel, body_words: u32) {
        self.change(channel, |it| {
            if let Waveform::Samples(samples) = &mut it.waveform {
                (samples.looped, samples.body_words) = (false, body_words);
            }
        });
    }

    fn is_busy(&self, channel: Channel) -> bool {
        self.channels.borrow()[channel.index()].playing
    }
}

impl Listener for Recorder {
    fn note_started(&self, _: NoteOrigin, channel: Channel, tone: &Tone) {
        self.change(channel, |it| it.wave = (tone.group, tone.wave));
    }
}

/// The CSV that `docs/sequences.md` describes, for the first `ticks`.
pub fn trace(archive: &[u8], subject: &Subject, ticks: Ticks) -> Result<String> {
    let longest = Ticks::from_millis(limits::RENDER_SECONDS * 1000);
    if ticks > longest {
        return Err(Problem::new(format!(
            "the trace would be over the limit of {} ticks",
            longest.0
        )));
    }
    let cue = Cue::find(Catalogue::new(archive)?, subject)?;
    let output = Output { amplitude: Amplitude::SILENT, period: 1, pan: 0 };
    let mut before = [Registers {
        waveform: Waveform::Noise,
        output,
        playing: false,
        started: false,
        position: 0.0,
        wave: (0, 0),
    }; 16];
    let (mut engine, recorder) = (
        Box::new(Engine::new()),
        Recorder { memory: Words::new(&cue.memory), channels: before.into() },
    );
    let mut csv = String::from("tick,channel,event,source,volume,divider,pan,period\n");
    cue.begin(&mut engine, &recorder);
    for tick in 0..ticks.0 {
        engine.advance(&recorder);
        recorder.channels.borrow_mut().iter_mut().for_each(Registers::run_for_a_tick);
        engine.write(&recorder);
        for (channel, (now, before)) in
            recorder.channels.borrow_mut().iter_mut().zip(&mut before).enumerate()
        {
            now.row(before).into_iter().for_each(|row| _ = writeln!(csv, "{tick},{channel},{row}"));
            now.started = false;
            *before = *now;
        }
    }
    Ok(csv)
}
