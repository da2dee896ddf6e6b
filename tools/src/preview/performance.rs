//! Ticks the engine on the model of the hardware until a sound is over.

use super::ending::{Course, PATIENCE, find_course};
use super::loaded::LoadedSound;
use super::mixer::{Mixer, clip};
use super::note_log::NoteLog;
use super::options::Options;
use super::rendering::{FRAME_CYCLES, Rendering};
use super::software::SoftwareMixer;
use crate::base::problem::Result;
use septet::arm7::Echo;
use septet::engine::{Engine, Joined, Slot, SoftwareVoice};
use septet::{Channel, Channels, Reverb, TICK_CYCLES, Ticks, Volume};

/// How long a sound that would go on takes to fade out.
pub const FADE_SECONDS: u32 = 5;
const FADE: Ticks = Ticks::from_millis(FADE_SECONDS * 1000);
/// How long notes may ring on after their song.
const LONGEST_TAIL: Ticks = Ticks::from_millis(10_000);
const NOTE_LENGTH: Ticks = Ticks::from_millis(1000);
/// An echo below this level has died away.
const QUIET: i32 = 8;
/// The loudness of a channel at full volume: 127, undivided.
const FULL_LOUDNESS: f64 = 127.0 * 16.0;

/// Whether the samples are wanted, or only what is learnt about them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    Frames,
    Figures,
}

/// Frames of output from the start until `time`.
fn frames_until(time: Ticks) -> usize {
    (u64::from(time.0) * u64::from(TICK_CYCLES) / u64::from(FRAME_CYCLES)) as usize
}

/// Gives the reverb its two delay lines, after the sound's files.
fn allocate_echo(sound: &mut LoadedSound, reverb: Reverb) -> Result<Echo> {
    let bytes = reverb.line_bytes().ok_or("the reverb's delay must be from 5 to 1000 ms")?;
    let buffers = [sound.allocate(bytes as usize), sound.allocate(bytes as usize)];
    Ok(Echo { buffers, depth: reverb.depth })
}

fn fade_time(sound: &LoadedSound, options: &Options) -> Ticks {
    const NEVER: Ticks = Ticks(u32::MAX);
    if options.settings.seconds.is_some() {
        return NEVER;
    }
    if sound.is_note() {
        return LONGEST_TAIL;
    }
    match find_course(sound, options) {
        Course::LoopsTwiceBy(time) => Ticks(time.0 + 1),
        // With fewer channels, a track that waits for its notes could take another way.
        Course::Ends | Course::Unknown => PATIENCE,
    }
}

pub struct Performance {
    engine: Box<Engine>,
    mixer: Mixer,
    software: SoftwareMixer,
    log: NoteLog,
    slot: Slot,
    is_note: bool,
    options: Options,
    /// When a sound that has not ended starts to fade.
    fade_time: Ticks,
    /// The exact length in frames, if one was asked for.
    length: Option<usize>,
    is_fading: bool,
    /// Ticks since the output was last above [`QUIET`].
    quiet_ticks: u32,
    rendering: Rendering,
}

impl Performance {
    pub fn start(mut sound: LoadedSound, options: &Options) -> Result<Self> {
        let fade_time = fade_time(&sound, options);
        let reverb = options.settings.reverb;
        let echo = match reverb {
            Some(reverb) => allocate_echo(&mut sound, reverb)?,
            None => Echo::OFF,
        };
        let mut engine = Box::new(Engine::new());
        let software = SoftwareMixer::attach(&mut engine, &mut sound, options);
        let mixer = Mixer::new(sound.memory());
        let log = NoteLog::default();
        let io = Joined(&mixer, &log);
        engine.reserve(if reverb.is_some() { Channels::CAPTURE } else { Channels::NONE }, &io);
        echo.start(&mixer);
        let slot = sound.start(&mut engine, &io);
        Ok(Self {
            engine,
            mixer,
            software,
            log,
            slot,
            is_note: sound.is_note(),
            options: options.clone(),
            fade_time,
            length: options.settings.frames(),
            is_fading: false,
            quiet_ticks: 0,
            rendering: Rendering::default(),
        })
    }

    pub fn finish(mut self, keep: Keep) -> Rendering {
        loop {
            let now = self.log.now();
            self.tick(now);
            self.mix(frames_until(self.log.now()) - frames_until(now), keep);
            let is_over = match self.length {
                Some(length) => frames_until(self.log.now()) >= length,
                None => self.has_ended(now),
            };
            if is_over {
                break;
            }
        }
        if let Some(length) = self.length {
            self.rendering.frames.truncate(length);
        }
        let mixer_log = self.log.take_mixer_log();
        self.rendering.mixed_notes = mixer_log.mixed_notes;
        self.rendering.mixer_spans = mixer_log.spans;
        Rendering { notes: self.log.take_notes(), faults: self.log.take_faults(), ..self.rendering }
    }

    /// One tick of the engine, with the game's calls between its two halves as on the console.
    fn tick(&mut self, now: Ticks) {
        self.engine.write(&Joined(&self.mixer, &self.log));
        if self.is_note && now == NOTE_LENGTH {
            self.engine.release_note(self.slot);
        }
        self.options.set_variables(
            now,
            &mut self.engine,
            self.slot,
            &Joined(&self.mixer, &self.log),
        );
        if now == self.fade_time {
            self.engine.fade(self.slot, Volume::MIN, FADE, true);
            self.is_fading = true;
            self.rendering.gave_up = now >= PATIENCE;
        }
        self.engine.advance(&Joined(&self.mixer, &self.log));
        self.software.mix(&mut self.engine, &mut self.mixer, &self.log);
        self.log.end_tick(&self.engine);
        if self.is_note {
            self.rendering.loudness.push(self.loudness());
        }
    }

    /// The sum of the voices' volumes, where 1 is one channel at full.
    fn loudness(&self) -> f64 {
        let channels = (0..16).map(Channel::new).filter(|&channel| !self.log.is_mixers(channel));
        let in_hardware = channels.map(|channel| self.engine.amplitude(channel));
        let voices = (0..SoftwareVoice::COUNT).map(SoftwareVoice::new);
        let in_software = voices.map(|voice| self.engine.software_amplitude(voice));
        let amplitudes = in_hardware.chain(in_software).flatten();
        f64::from(amplitudes.map(|amplitude| amplitude.loudness()).sum::<u32>()) / FULL_LOUDNESS
    }

    fn mix(&mut self, frames: usize, keep: Keep) {
        let sums = self.mixer.mix(frames);
        let loudest = sums.as_flattened().iter().map(|sum| sum.abs()).max().unwrap_or(0);
        self.rendering.peak = self.rendering.peak.max(f64::from(loudest) / 32768.0);
        self.quiet_ticks = if loudest < QUIET { self.quiet_ticks + 1 } else { 0 };
        if keep == Keep::Frames {
            self.rendering.frames.extend(sums.iter().map(|frame| frame.map(clip)));
        }
    }

    fn has_ended(&self, now: Ticks) -> bool {
        let Some(finished_at) = self.log.finished_at() else { return false };
        let echo_is_over =
            self.options.settings.reverb.is_none_or(|reverb| self.quiet_ticks > reverb.delay.0);
        let has_died_away = self.engine.is_idle() && echo_is_over;
        has_died_away || self.is_fading || now.0 >= finished_at.0 + LONGEST_TAIL.0
    }
}
