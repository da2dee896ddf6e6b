//! Lists what the engine writes to the sound registers, tick by tick.

use super::loaded::LoadedSound;
use super::options::Options;
use super::recorder::{Recorder, Registers};
use super::subject::Subject;
use crate::base::limits::RENDER_SECONDS;
use crate::base::problem::Result;
use crate::sdat::catalogue::Catalogue;
use septet::engine::{Engine, Joined, Listener, NoteOrigin, Output, Waveform};
use septet::format::bank::Tone;
use septet::{Channel, Ticks};
use std::cell::Cell;

const HEADING: &str = "tick,channel,event,source,volume,divider,pan,period\n";
const LONGEST: Ticks = Ticks::from_millis(RENDER_SECONDS * 1000);

/// A wave as a bank names it. The registers know only its address.
#[derive(Clone, Copy, Default)]
struct WaveNumber {
    group: u16,
    wave: u16,
}

#[derive(Default)]
struct TraceListener {
    /// Of each channel's latest note.
    waves: [Cell<WaveNumber>; 16],
}

impl Listener for TraceListener {
    fn note_started(&self, _: NoteOrigin, channel: Channel, tone: &Tone) {
        self.waves[channel.index()].set(WaveNumber { group: tone.group, wave: tone.wave });
    }
}

/// The columns from `event` on, if a channel has changed.
fn row(before: &Registers, now: &Registers, wave: WaveNumber) -> Option<String> {
    if !now.is_playing {
        return before.is_playing.then(|| "stop,,,,,".into());
    }
    let event = if now.was_started {
        match now.waveform {
            Waveform::Samples(_) => format!("start,pcm:{}:{}", wave.group, wave.wave),
            Waveform::Square { duty } => format!("start,psg:{}", duty + 1),
            Waveform::Noise => "start,noise".into(),
        }
    } else if now.output != before.output {
        "set,".into()
    } else {
        return None;
    };
    let Output { amplitude, period, pan } = now.output;
    let divider = 1 << amplitude.shift();
    Some(format!("{event},{},{divider},{pan},{period}", amplitude.multiplier()))
}

/// The CSV that `docs/sequences.md` describes, for the first `ticks`.
///
/// # Errors
/// If the archive is damaged or lacks the subject, or `ticks` is over an hour.
pub fn trace(archive: &[u8], subject: &Subject, ticks: Ticks) -> Result<String> {
    trace_with(archive, subject, ticks, &Options::default())
}

/// [`trace`], with the variables that `options` set. Its other fields do not count.
///
/// # Errors
/// As for [`trace`].
pub fn trace_with(
    archive: &[u8],
    subject: &Subject,
    ticks: Ticks,
    options: &Options,
) -> Result<String> {
    if ticks > LONGEST {
        return Err(format!("the trace would be over the limit of {} ticks", LONGEST.0).into());
    }
    let sound = LoadedSound::load(Catalogue::new(archive)?, subject)?;
    let mut engine = Box::new(Engine::new());
    let mut recorder = Recorder::new(sound.memory());
    let listener = TraceListener::default();
    let slot = sound.start(&mut engine, &Joined(&recorder, &listener));

    let mut csv = String::from(HEADING);
    let mut before = [Registers::STOPPED; 16];
    for tick in 0..ticks.0 {
        options.set_variables(Ticks(tick), &mut engine, slot, &Joined(&recorder, &listener));
        // A row bears the number of the tick that worked it out, not of the next, which writes it.
        engine.advance(&Joined(&recorder, &listener));
        recorder.run_for_a_tick();
        engine.write(&Joined(&recorder, &listener));
        let now = recorder.snapshot();
        for (channel, wave) in listener.waves.iter().enumerate() {
            if let Some(row) = row(&before[channel], &now[channel], wave.get()) {
                csv += &format!("{tick},{channel},{row}\n");
            }
        }
        before = now;
    }
    Ok(csv)
}
