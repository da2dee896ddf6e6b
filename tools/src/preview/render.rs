//! Renders to samples, noting what became of each note.

use super::{Catalogue, Cue, Mixer, Start, Subject};
use crate::base::limits;
use crate::base::problem::{Problem, Result};
use crate::wave::{Audio, stream};
use septet::arm7::Echo;
use septet::engine::{Engine, Joined, Listener, NoteOrigin, Slot};
use septet::format::archive::Kind;
use septet::format::bank::Tone;
use septet::{
    BUS_HZ, CHANNEL_HZ, Channel, Channels, EventKind, Fault, Region, Reverb, TICK_CYCLES, Ticks,
    Volume,
};
use std::cell::{Cell, RefCell};

/// The mixer's samples a second.
pub const SAMPLE_RATE: f64 = BUS_HZ as f64 / 1024.0;
const FADE: Ticks = Ticks::from_millis(5000);
/// When a song that neither ends nor loops is faded out.
const PATIENCE: Ticks = Ticks::from_millis(20 * 60_000);
/// How long notes may ring on after their song.
const LONGEST_TAIL: Ticks = Ticks::from_millis(10_000);

/// How to render.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// An exact length. Without one, a song plays to its end, or loops twice and fades.
    pub seconds: Option<f64>,
    /// As the game would set it.
    pub reverb: Option<Reverb>,
}

impl Settings {
    /// Refuses a length over the limit, before any work is done.
    pub fn check(&self) -> Result<()> {
        if self
            .seconds
            .is_some_and(|seconds| !(0.0..=f64::from(limits::RENDER_SECONDS)).contains(&seconds))
        {
            return Err(Problem::new(format!(
                "the length must be from 0 to the limit of {} seconds",
                limits::RENDER_SECONDS
            )));
        }
        Ok(())
    }
}

/// What became of a note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It played out, or gave up its channel in its release.
    Natural,
    /// Another note took its channel while it was held.
    Stolen,
    /// It never got a channel.
    Dropped,
}

/// One note on one channel.
#[derive(Clone, Copy, Debug)]
pub struct NoteSpan {
    /// Who played what.
    pub origin: NoteOrigin,
    /// `None` if it was dropped.
    pub channel: Option<Channel>,
    /// When it began.
    pub start: Ticks,
    /// When its channel was free again.
    pub end: Ticks,
    /// Why.
    pub ending: Ending,
}

/// Sound, and how it came about.
#[derive(Clone, Debug, Default)]
pub struct Rendering {
    /// Left and right at [`SAMPLE_RATE`].
    pub frames: Vec<[i16; 2]>,
    /// The highest sample before clipping, where 1 is full scale.
    pub peak: f64,
    /// Every note, in order.
    pub notes: Vec<NoteSpan>,
    /// The first time that each fault came.
    pub faults: Vec<(Ticks, Fault)>,
    /// It neither ended nor looped, and was faded after 20 minutes.
    pub gave_up: bool,
    /// For a single note, its channel's volume at each tick, where 1 is full.
    loudness: Vec<f64>,
}

impl Rendering {
    /// The length.
    pub fn seconds(&self) -> f64 {
        self.frames.len() as f64 / SAMPLE_RATE
    }

    /// As a 16-bit stereo WAV file.
    pub fn to_wav(&self) -> Vec<u8> {
        let side = |side: usize| self.frames.iter().map(|frame| frame[side].into()).collect();
        Audio::new(vec![side(0), side(1)], SAMPLE_RATE, None).to_wav()
    }
}

#[derive(Default)]
struct Log {
    now: Cell<Ticks>,
    loops: Cell<u32>,
    finished: Cell<Option<Ticks>>,
    notes: RefCell<Vec<NoteSpan>>,
    /// The place in `notes` of each channel's note.
    sounding: [Cell<Option<usize>>; 16],
    faults: RefCell<Vec<(Ticks, Fault)>>,
}

impl Log {
    fn add(&self, origin: NoteOrigin, channel: Option<Channel>, ending: Ending) -> Option<usize> {
        const MOST_NOTES: usize = 1 << 20;
        let mut notes = self.notes.borrow_mut();
        (notes.len() < MOST_NOTES).then(|| {
            notes.push(NoteSpan {
                origin,
                channel,
                start: self.now.get(),
                end: self.now.get(),
                ending,
            });
            notes.len() - 1
        })
    }
}

impl Listener for Log {
    fn event(&self, _: Slot, kind: EventKind) {
        match kind {
            EventKind::Finished => self.finished.set(Some(self.now.get())),
            EventKind::Looped => self.loops.set(self.loops.get() + 1),
            EventKind::Error(fault) if self.faults.borrow().iter().all(|it| it.1 != fault) => {
                self.faults.borrow_mut().push((self.now.get(), fault))
            }
            _ => {}
        }
    }

    fn note_started(&self, note: NoteOrigin, channel: Channel, _: &Tone) {
        self.sounding[channel.index()].set(self.add(note, Some(channel), Ending::Natural));
    }

    fn note_stolen(&self, _: NoteOrigin, channel: Channel, was_held: bool) {
        if let Some(place) = self.sounding[channel.index()].get().filter(|_| was_held) {
            self.notes.borrow_mut()[place].ending = Ending::Stolen;
        }
    }

    fn note_dropped(&self, note: NoteOrigin) {
        self.add(note, None, Ending::Dropped);
    }
}

/// Renders a sequence, a stream or a note of an archive.
pub fn render(archive: &[u8], subject: &Subject, settings: &Settings) -> Result<Rendering> {
    settings.check()?;
    let (catalogue, length) = (
        Catalogue::new(archive)?,
        settings.seconds.map(|seconds| (seconds * SAMPLE_RATE).round() as usize),
    );
    if let Subject::Named(name) = subject
        && let Some(number) = catalogue.by_name(Kind::Stream, name)
    {
        return render_stream(catalogue, number, length);
    }
    perform(Cue::find(catalogue, subject)?, length, settings.reverb, true)
}

/// The highest sample of a whole rendering.
pub(crate) fn peak(archive: &[u8], subject: &Subject) -> Result<f64> {
    Ok(perform(Cue::find(Catalogue::new(archive)?, subject)?, None, None, false)?.peak)
}

pub(crate) fn loudness(archive: &[u8], note: &Subject) -> Result<Vec<f64>> {
    Ok(perform(Cue::find(Catalogue::new(archive)?, note)?, None, None, false)?.loudness)
}

fn perform(
    mut cue: Cue,
    length: Option<usize>,
    reverb: Option<Reverb>,
    keep: bool,
) -> Result<Rendering> {
    let mut echo = Echo::OFF;
    if let Some(reverb) = reverb {
        let len = reverb.line_bytes().ok_or("the reverb's delay must be from 5 to 1000 ms")?;
        let start = cue.memory.len().next_multiple_of(4);
        cue.memory.resize(start + 2 * len as usize, 0);
        let buffers = [0, len]
            .map(|offset| Region { start: Region::MAIN_RAM.start + start as u32 + offset, len });
        echo = Echo { buffers, depth: reverb.depth };
    }
    let (mut engine, mut mixer, log) =
        (Box::new(Engine::new()), Mixer::new(&cue.memory), Log::default());
    engine.reserve(
        if reverb.is_some() { Channels::CAPTURE } else { Channels::NONE },
        &Joined(&mixer, &log),
    );
    echo.start(&mixer);
    let slot = cue.begin(&mut engine, &Joined(&mixer, &log));
    let (mut rendering, mut peak, mut is_fading, mut quiet_ticks) =
        (Rendering::default(), 0, false, 0);
    for tick in 0u32.. {
        log.now.set(Ticks(tick));
        let io = Joined(&mixer, &log);
        engine.write(&io);
        if matches!(cue.start, Start::Note(_)) && tick == Ticks::from_millis(1000).0 {
            engine.release_note(slot);
        }
        let is_overdue =
            tick >= if matches!(cue.start, Start::Note(_)) { LONGEST_TAIL } else { PATIENCE }.0;
        if length.is_none() && !is_fading && (log.loops.get() >= 2 || is_overdue) {
            engine.fade(slot, Volume::MIN, FADE, true);
            (is_fading, rendering.gave_up) = (true, tick >= PATIENCE.0);
        }
        engine.advance(&io);
        for (channel, sounding) in log.sounding.iter().enumerate() {
            sounding
                .set(sounding.get().filter(|_| engine.amplitude(Channel::new(channel)).is_some()));
            sounding
                .get()
                .into_iter()
                .for_each(|place| log.notes.borrow_mut()[place].end = Ticks(tick + 1));
        }
        if matches!(cue.start, Start::Note(_)) {
            let channels = (0..16).filter_map(|channel| engine.amplitude(Channel::new(channel)));
            rendering
                .loudness
                .push(f64::from(channels.map(|it| it.loudness()).sum::<u32>()) / 2032.0);
        }
        let frames_by = |tick: u32| (u64::from(tick) * u64::from(TICK_CYCLES) / 1024) as usize;
        let frames = mixer.mix(frames_by(tick + 1) - frames_by(tick));
        let loudest =
            frames.as_flattened().iter().fold(0, |loudest, sample| sample.abs().max(loudest));
        (peak, quiet_ticks) = (peak.max(loudest), if loudest < 8 { quiet_ticks + 1 } else { 0 });
        if keep {
            rendering.frames.extend(
                frames.iter().map(|frame| frame.map(|sample| sample.clamp(-32768, 32767) as i16)),
            );
        }
        let has_died_away =
            engine.is_idle() && reverb.is_none_or(|reverb| quiet_ticks > reverb.delay.0);
        let has_ended = log
            .finished
            .get()
            .is_some_and(|at| has_died_away || is_fading || tick >= at.0 + LONGEST_TAIL.0);
        if length.map_or(has_ended, |length| frames_by(tick + 1) >= length) {
            break;
        }
    }
    rendering.frames.truncate(length.unwrap_or(usize::MAX));
    Ok(Rendering {
        peak: f64::from(peak) / 32768.0,
        notes: log.notes.take(),
        faults: log.faults.take(),
        ..rendering
    })
}

fn render_stream(catalogue: Catalogue, number: u16, length: Option<usize>) -> Result<Rendering> {
    let (audio, _) = stream::decode(catalogue.file(Kind::Stream, number)?)?;
    let record = catalogue.directory.stream(number).ok_or("the stream's record is truncated")?;
    let is_wide = catalogue
        .directory
        .stream_channels(record.player.into())
        .is_some_and(|channels| channels.len() > 1);
    let is_centred = !is_wide || (audio.channels.len() == 1 && !record.both_sides);
    let gain = f32::from(record.volume.min(127)) / 127.0 * if is_centred { 0.5 } else { 1.0 };
    let speed = f64::from(CHANNEL_HZ) / (f64::from(CHANNEL_HZ) / audio.rate).round() / SAMPLE_RATE;
    let fade =
        if audio.looped.is_some() && length.is_none() { (5.0 * SAMPLE_RATE) as usize } else { 0 };
    let natural = ((audio.frames() + audio.looped.as_ref().map_or(0, |looped| looped.len())) as f64
        / speed) as usize
        + fade;
    let length =
        length.unwrap_or(natural.min((f64::from(limits::RENDER_SECONDS) * SAMPLE_RATE) as usize));
    let frame = |index: usize| {
        let at = (index as f64 * speed) as usize;
        let at = audio
            .looped
            .as_ref()
            .filter(|it| at >= it.end)
            .map_or(at, |it| it.start + (at - it.start) % it.len());
        let gain = gain * ((length - index) as f32 / fade as f32).min(1.0);
        [0, audio.channels.len() - 1]
            .map(|side| (audio.channels[side].get(at).unwrap_or(&0.0) * gain) as i16)
    };
    Ok(Rendering { frames: (0..length).map(frame).collect(), ..Rendering::default() })
}
