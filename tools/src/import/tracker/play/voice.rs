//! One note: its sample, its settings, and its instrument's envelopes.

use super::envelope::Cursor;
use super::oscillator::shape;
use super::performance::{Filter, Moment};
use super::pitch;
use super::playhead::{Playhead, Progress};
use super::stage::Stage;
use crate::import::tracker::effect::EnvelopeKind;
use crate::import::tracker::module::{
    Action, CENTRE, ChannelSetup, Envelope, FULL_GLOBAL_VOLUME, FULL_VOLUME, Format, Instrument,
    Module, RIGHT, SEMITONE, Sample, Waveform,
};

const ENVELOPES: [EnvelopeKind; 3] = [EnvelopeKind::Volume, EnvelopeKind::Pan, EnvelopeKind::Pitch];

/// What effects add to a note for one frame only.
#[derive(Clone, Copy, Default)]
pub struct Offsets {
    pub pitch: f64,
    pub volume: f64,
    pub pan: f64,
    pub is_silent: bool,
}

/// What commands set. A channel's next note inherits it, and a background note keeps it.
#[derive(Clone, Copy)]
pub struct Settings {
    pub pitch: f64,
    pub volume: i32,
    pub channel_volume: i32,
    pub pan: i32,
    pub is_surround: bool,
    pub filter: Filter,
    pub new_note_action: Action,
}

/// What a note is a note of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Identity {
    /// As the pattern has it, before the key map.
    pub note: u8,
    pub sample: usize,
    pub instrument: Option<usize>,
}

/// The part of a note that begins afresh with its envelopes.
#[derive(Clone, Copy, Default)]
struct Life {
    is_released: bool,
    /// Envelopes see a lifted key a frame late in Impulse Tracker.
    was_released: bool,
    is_fading: bool,
    faded: f64,
    vibrato_phase: u8,
    vibrato_depth: f64,
}

#[derive(Clone)]
pub struct Voice<'a> {
    module: &'a Module,
    pub settings: Settings,
    /// `None` until the channel's first note.
    identity: Option<Identity>,
    /// `None` while nothing sounds.
    playhead: Option<Playhead>,
    /// MOD: the sample that takes over when this one comes to its end.
    next_sample: Option<usize>,
    cursors: [Cursor; 3],
    life: Life,
    volume_swing: f64,
    pan_swing: f64,
    /// The filter as it is heard. Once on, it stays on until the next note.
    filter: Option<Filter>,
    amplitude: f32,
}

impl<'a> Voice<'a> {
    pub fn new(module: &'a Module, setup: ChannelSetup) -> Self {
        Self {
            module,
            settings: Settings {
                pitch: 0.0,
                volume: 0,
                channel_volume: setup.volume,
                pan: setup.pan,
                is_surround: setup.is_surround,
                filter: Filter::OPEN,
                new_note_action: Action::Cut,
            },
            identity: None,
            playhead: None,
            next_sample: None,
            cursors: Default::default(),
            life: Life::default(),
            volume_swing: 0.0,
            pan_swing: 0.0,
            filter: None,
            amplitude: 0.0,
        }
    }

    pub fn identity(&self) -> Option<Identity> {
        self.identity
    }

    pub fn is_playing(&self) -> bool {
        self.playhead.is_some()
    }

    /// How loud its last frame was.
    pub fn amplitude(&self) -> f32 {
        self.amplitude
    }

    pub fn sample(&self) -> Option<&'a Sample> {
        self.module.samples.get(self.identity?.sample)
    }

    pub fn instrument(&self) -> Option<&'a Instrument> {
        self.module.instruments.as_ref()?.get(self.identity?.instrument?)
    }

    fn envelope(&self, kind: EnvelopeKind) -> Option<&'a Envelope> {
        let instrument = self.instrument()?;
        match kind {
            EnvelopeKind::Volume => instrument.volume_envelope.as_ref(),
            EnvelopeKind::Pan => instrument.pan_envelope.as_ref(),
            EnvelopeKind::Pitch => instrument.pitch_envelope.as_ref(),
        }
    }

    /// The volume envelope, if there is one and it is switched on.
    pub fn volume_envelope(&self) -> Option<&'a Envelope> {
        let cursor = self.cursors[EnvelopeKind::Volume as usize];
        self.envelope(EnvelopeKind::Volume).filter(|envelope| cursor.is_running(envelope))
    }

    pub fn cursor(&mut self, kind: EnvelopeKind) -> &mut Cursor {
        &mut self.cursors[kind as usize]
    }

    /// Makes it a note of something else, without touching what sounds.
    pub fn set_identity(&mut self, identity: Identity) {
        self.identity = Some(identity);
        self.next_sample = None;
    }

    /// Starts its sample, `offset` samples in.
    pub fn strike(&mut self, offset: usize) {
        let Some(identity) = &mut self.identity else { return };
        identity.sample = self.next_sample.take().unwrap_or(identity.sample);
        self.playhead = Playhead::new(self.module, identity.sample, !self.life.is_released, offset);
        self.filter = None;
    }

    /// Changes sample as an Amiga does: when the present one next comes to its end.
    pub fn queue_sample(&mut self, sample: usize) {
        self.next_sample = self.identity.filter(|old| old.sample != sample).and(Some(sample));
        if !self.is_playing() {
            self.start_queued_sample();
        }
    }

    fn start_queued_sample(&mut self) {
        let Some(sample) = self.next_sample else { return };
        let loop_start = self.module.samples.get(sample).and_then(|next| next.wave.loop_start());
        self.strike(loop_start.unwrap_or(usize::MAX));
    }

    pub fn restart_envelopes(&mut self, has_forerunner: bool) {
        self.life = Life::default();
        for kind in ENVELOPES {
            let envelope = self.envelope(kind);
            self.cursor(kind).restart(envelope, has_forerunner);
        }
    }

    /// Draws the random parts of its volume and pan.
    pub fn swing(&mut self, stage: &mut Stage) {
        let Some(instrument) = self.instrument() else { return };
        self.volume_swing = instrument.volume_swing * stage.random.draw();
        self.pan_swing = instrument.pan_swing * stage.random.draw();
    }

    pub fn act(&mut self, action: Action) {
        match action {
            Action::Cut => self.playhead = None,
            Action::Continue => {}
            Action::Fade => self.life.is_fading = true,
            Action::Off => {
                self.life.is_released = true;
                self.playhead = self.playhead.and_then(|playhead| playhead.released(self.module));
                let plays_out = self.volume_envelope().is_some_and(|shape| shape.looped.is_none());
                self.life.is_fading |= self.module.format == Format::Xm || !plays_out;
            }
        }
    }

    /// Sounds for one frame of `seconds`.
    pub fn play(&mut self, offsets: Offsets, seconds: f64, stage: &mut Stage) {
        let Some(sample) = self.sample().filter(|_| self.is_playing()) else { return };
        let [volume, pan, pitch] = self.advance_envelopes();
        let moves_filter = self.instrument().is_some_and(|owner| owner.envelope_moves_filter);
        self.update_filter(pitch.filter(|_| moves_filter));
        let bend = pitch.filter(|_| !moves_filter).unwrap_or(0.0) * SEMITONE / 2.0;
        let pitch = self.vibrate(self.settings.pitch + offsets.pitch + bend.round(), sample, stage);

        let level = self.level(offsets, sample, stage) * volume.unwrap_or(64.0) / 64.0;
        let [left, right] = self.side_gains(offsets, pan.unwrap_or(0.0));
        self.amplitude = (level * (left + right)) as f32;
        let moment = Moment {
            pitch: (pitch - sample.tuning).round() as i32,
            amplitude: self.amplitude,
            pan: (right / (left + right)) as f32,
            filter: self.filter,
            ..Moment::default()
        };
        let Some(playhead) = &mut self.playhead else { return };
        let progress = playhead.play(moment, seconds, stage);
        if progress == Progress::RanOut || self.has_died_away(volume) {
            self.playhead = None;
        }
        if progress != Progress::Within {
            self.start_queued_sample();
        }
    }

    /// Moves the envelopes and the fade on, and gives the envelopes' values.
    fn advance_envelopes(&mut self) -> [Option<f64>; 3] {
        let format = self.module.format;
        let is_held = !self.life.was_released;
        self.life.was_released = self.life.is_released;
        let values = ENVELOPES.map(|kind| {
            let envelope = self.envelope(kind)?;
            self.cursor(kind).advance(envelope, is_held, format)
        });
        self.life.is_fading |= self.has_ended_envelope();
        if let Some(instrument) = self.instrument().filter(|_| self.life.is_fading) {
            self.life.faded = (self.life.faded + instrument.fade_step).min(1.0);
        }
        values
    }

    /// In Impulse Tracker a note fades once its volume envelope is over.
    fn has_ended_envelope(&self) -> bool {
        let cursor = self.cursors[EnvelopeKind::Volume as usize];
        self.module.format == Format::It
            && self.volume_envelope().is_some_and(|envelope| cursor.has_ended(envelope))
    }

    /// FastTracker's notes never do, for an instrument number can bring them back.
    fn has_died_away(&self, envelope: Option<f64>) -> bool {
        let has_faded = self.module.format == Format::It && self.life.faded >= 1.0;
        has_faded || self.has_ended_envelope() && envelope == Some(0.0)
    }

    fn update_filter(&mut self, envelope: Option<f64>) {
        let mut filter = self.settings.filter;
        if let Some(value) = envelope {
            filter.cutoff = (f64::from(filter.cutoff) * (value + 32.0) / 64.0).round() as u8;
        }
        if filter != Filter::OPEN {
            self.filter = Some(filter);
        }
    }

    fn vibrate(&mut self, pitch: f64, sample: &Sample, stage: &mut Stage) -> f64 {
        let vibrato = sample.vibrato;
        if vibrato.depth == 0.0 || vibrato.speed == 0 {
            return pitch;
        }
        let life = &mut self.life;
        life.vibrato_depth = (life.vibrato_depth + vibrato.growth).min(vibrato.depth);
        let phase = life.vibrato_phase;
        life.vibrato_phase = phase.wrapping_add(vibrato.speed);
        if self.module.format == Format::It {
            return pitch + (shape(vibrato.waveform, phase, stage) * life.vibrato_depth).round();
        }
        let value = shape(vibrato.waveform, life.vibrato_phase, stage);
        let is_ramp = matches!(vibrato.waveform, Waveform::RampDown | Waveform::RampUp);
        let upwards = if is_ramp { -value } else { value };
        pitch::shift(self.module, pitch, (upwards * life.vibrato_depth).round())
    }

    /// The amplitude before the volume envelope and the pan law.
    fn level(&self, offsets: Offsets, sample: &Sample, stage: &Stage) -> f64 {
        if offsets.is_silent {
            return 0.0;
        }
        let full = f64::from(FULL_VOLUME);
        // Tremolo does not bring a silent note back.
        let tremolo = if self.settings.volume == 0 { 0.0 } else { offsets.volume };
        let volume = (f64::from(self.settings.volume) + tremolo).clamp(0.0, full) / full;
        let instrument = 1.0 - self.instrument().map_or(0.0, |owner| owner.attenuation);
        let own = ((1.0 - sample.attenuation) * instrument * (1.0 + self.volume_swing)).min(1.0);
        let channel = f64::from(self.settings.channel_volume) / full;
        let global = f64::from(stage.global_volume) / f64::from(FULL_GLOBAL_VOLUME);
        volume * own * channel * global * (1.0 - self.life.faded) * self.module.gain
    }

    fn side_gains(&self, offsets: Offsets, envelope: f64) -> [f64; 2] {
        if self.settings.is_surround {
            return [0.5; 2];
        }
        let centre = f64::from(CENTRE);
        let pan = f64::from(self.settings.pan) + self.pan_swing + offsets.pan;
        let from_centre = (pan - centre).clamp(-centre, centre);
        // The envelope has only the room that is left on the nearer side.
        let from_centre = from_centre + envelope / 32.0 * (centre - from_centre.abs());
        let right = 0.5 + from_centre * self.module.separation / f64::from(RIGHT);
        let gains = [1.0 - right, right];
        if self.module.quirks.fasttracker { gains.map(f64::sqrt) } else { gains }
    }
}
