//! One channel's effects, frame by frame.

use super::notes::{Articulation, Notes};
use super::oscillator::{Oscillator, Tremor};
use super::performance::Omission;
use super::pitch;
use super::stage::Stage;
use super::voice::Offsets;
use crate::import::tracker::effect::{
    Decoder, Effect, EnvelopeKind, Oscillation, OscillatorKind, Slide, VolumeChange,
};
use crate::import::tracker::module::{
    Action, Cell, ChannelSetup, FULL_GLOBAL_VOLUME, FULL_VOLUME, Format, Module, Note, SEMITONE,
};

/// Where a frame lies in its row.
#[derive(Clone, Copy)]
pub struct RowTime {
    /// Counts from 0 again in each repeat.
    pub frame: usize,
    pub row_frames: usize,
    /// A row delay is playing the row again.
    pub is_repeat: bool,
}

pub struct Channel<'a> {
    module: &'a Module,
    is_muted: bool,
    decoder: Decoder,
    cell: Cell,
    effects: Vec<Effect>,
    notes: Notes<'a>,
    /// By `OscillatorKind`.
    oscillators: [Oscillator; 3],
    tremor: Tremor,
    /// FastTracker counts a retrigger's frames up, and the others count them down.
    retrigger_count: u8,
    has_glissando: bool,
    /// What this frame's effects add.
    offsets: Offsets,
    /// Impulse Tracker keeps a panbrello's last swing until the pan is next set.
    held_pan_offset: f64,
}

impl<'a> Channel<'a> {
    pub fn new(module: &'a Module, setup: ChannelSetup) -> Self {
        Self {
            module,
            is_muted: setup.is_muted,
            decoder: Decoder::default(),
            cell: Cell::default(),
            effects: Vec::new(),
            notes: Notes::new(module, setup),
            oscillators: Default::default(),
            tremor: Tremor::default(),
            retrigger_count: 0,
            has_glissando: false,
            offsets: Offsets::default(),
            held_pan_offset: 0.0,
        }
    }

    /// Takes the next row's cell, and returns its effects.
    pub fn read(&mut self, cell: Cell) -> &[Effect] {
        self.cell = cell;
        self.effects.clear();
        // Scream Tracker does not even read a muted channel.
        if !(self.is_muted && self.module.format == Format::S3m) {
            self.decoder.decode(self.module, cell, &mut self.effects);
        }
        &self.effects
    }

    /// Carries out the cell's part in a frame.
    pub fn update(&mut self, time: RowTime, stage: &mut Stage) {
        self.offsets = Offsets {
            pan: self.held_pan_offset,
            // FastTracker's tremor can leave a note silent, until its volume is next set.
            is_silent: self.offsets.is_silent && self.module.format == Format::Xm,
            ..Offsets::default()
        };
        let delay = self.effects.iter().find_map(|effect| match effect {
            Effect::NoteDelay { frame } => Some(usize::from(*frame)),
            _ => None,
        });
        let start = delay.unwrap_or(0);
        if time.frame < start {
            // ProTracker delays only the note.
            if time.frame == 0 && self.module.format == Format::Mod {
                self.notes.start(Cell { note: None, ..self.cell }, Articulation::default(), stage);
            }
            return;
        }
        let starts_cell = time.frame == start && (!time.is_repeat || delay.is_some());
        if starts_cell {
            self.start_cell(stage);
        }
        // Only FastTracker does not take a repeat's first frame for a first frame.
        let is_first = starts_cell || time.frame == start && self.module.format != Format::Xm;
        for index in 0..self.effects.len() {
            self.slide(self.effects[index], is_first, stage);
            self.time_note(self.effects[index], time);
        }
        for index in 0..self.effects.len() {
            self.modulate(self.effects[index], time, is_first, stage);
        }
    }

    /// Sounds for a frame of `seconds`, once every channel has been updated.
    pub fn play(&mut self, seconds: f64, stage: &mut Stage) {
        if !self.is_muted {
            self.notes.play(self.offsets, seconds, stage);
        }
    }

    fn start_cell(&mut self, stage: &mut Stage) {
        let mut cell = self.cell;
        let mut how = Articulation::default();
        for effect in &self.effects {
            match *effect {
                Effect::Portamento { .. } => how.is_portamento = true,
                Effect::NoteDelay { .. } => how.is_delayed = true,
                Effect::Volume(_) => how.sets_volume = true,
                Effect::Offset(offset) => how.offset = offset,
                Effect::Finetune(finetune) => how.finetune = Some(finetune),
                Effect::KeyOff { frame: 0 } => cell.note = Some(Note::Off),
                _ => {}
            }
        }
        let is_struck = !self.is_muted && self.notes.start(cell, how, stage);
        let format = self.module.format;
        if if format == Format::Xm { cell.instrument != 0 } else { is_struck } {
            self.restart_modulation();
        }
        for index in 0..self.effects.len() {
            self.set(self.effects[index], stage);
        }
    }

    fn restart_modulation(&mut self) {
        self.oscillator(OscillatorKind::Vibrato).restart();
        self.retrigger_count = 0;
        self.held_pan_offset = 0.0;
        self.offsets = Offsets::default();
        if self.module.format != Format::It {
            self.oscillator(OscillatorKind::Tremolo).restart();
            self.tremor = Tremor::default();
        }
    }

    fn oscillator(&mut self, kind: OscillatorKind) -> &mut Oscillator {
        &mut self.oscillators[kind as usize]
    }

    /// The effects that act once, after the cell's note.
    fn set(&mut self, effect: Effect, stage: &mut Stage) {
        let voice = &mut self.notes.voice;
        match effect {
            Effect::Unplayable(name) => stage.omit(Omission::Command(name)),
            Effect::Volume(volume) => {
                voice.settings.volume = volume;
                self.offsets.is_silent = false;
            }
            Effect::ChannelVolume(volume) => voice.settings.channel_volume = volume,
            Effect::GlobalVolume(volume) => stage.global_volume = volume,
            Effect::Pan(pan) => {
                self.notes.set_pan(pan);
                self.notes.set_surround(false);
                self.held_pan_offset = 0.0;
                self.offsets.pan = 0.0;
            }
            Effect::Surround(is_on) => self.notes.set_surround(is_on),
            Effect::Glissando(is_on) => self.has_glissando = is_on,
            Effect::Oscillate(kind, settings) => self.oscillator(kind).set(settings),
            Effect::VibratoSpeed(speed) => {
                self.oscillator(OscillatorKind::Vibrato).set(Oscillation { speed, depth: 0 });
            }
            Effect::Waveform { kind, waveform, restarts } => {
                self.oscillator(kind).set_waveform(waveform, restarts);
                if kind == OscillatorKind::Panbrello {
                    self.oscillator(kind).restart();
                }
            }
            Effect::EnvelopePosition(frame) => {
                voice.cursor(EnvelopeKind::Volume).seek(frame.into());
                // FastTracker looks at the wrong flag here.
                if voice.volume_envelope().is_some_and(|envelope| envelope.sustain.is_some()) {
                    voice.cursor(EnvelopeKind::Pan).seek(frame.into());
                }
            }
            Effect::EnvelopeSwitch(kind, is_on) => voice.cursor(kind).switch(is_on),
            Effect::PastNotes(action) => self.notes.act_on_background(action),
            Effect::NewNoteAction(action) => voice.settings.new_note_action = action,
            Effect::Cutoff(cutoff) => voice.settings.filter.cutoff = cutoff,
            Effect::Resonance(resonance) => voice.settings.filter.resonance = resonance,
            _ => {}
        }
    }

    /// The effects that change a setting on frame after frame.
    fn slide(&mut self, effect: Effect, is_first: bool, stage: &mut Stage) {
        let step = |slide: Slide| if is_first { slide.first } else { slide.later };
        let settings = &mut self.notes.voice.settings;
        match effect {
            Effect::VolumeSlide(slide) => {
                settings.volume = (settings.volume + step(slide)).clamp(0, FULL_VOLUME);
                self.offsets.is_silent = false;
            }
            Effect::ChannelVolumeSlide(slide) => {
                let volume = settings.channel_volume + step(slide);
                settings.channel_volume = volume.clamp(0, FULL_VOLUME);
            }
            Effect::GlobalVolumeSlide(slide) => {
                let volume = stage.global_volume + step(slide);
                stage.global_volume = volume.clamp(0, FULL_GLOBAL_VOLUME);
            }
            Effect::PanSlide(slide) => {
                let pan = settings.pan + step(slide);
                self.notes.set_pan(pan);
            }
            Effect::PitchSlide(slide) => {
                settings.pitch = pitch::slide(self.module, settings.pitch, step(slide));
            }
            Effect::Portamento { .. } if is_first && self.module.is_protracker() => {}
            Effect::Portamento { speed } => self.glide(if is_first { 0 } else { speed }),
            _ => {}
        }
    }

    fn glide(&mut self, speed: i32) {
        let Some(target) = self.notes.target() else { return };
        let voice = &mut self.notes.voice;
        let mut pitch = voice.settings.pitch;
        if speed != 0 {
            pitch = pitch::approach(self.module, pitch, target, speed);
        }
        voice.settings.pitch = pitch;
        if let Some(sample) = voice.sample().filter(|_| self.has_glissando) {
            self.offsets.pitch = pitch::whole_semitone(self.module, pitch, sample.tuning) - pitch;
        }
        if pitch == target {
            self.notes.arrive();
        }
    }

    /// The effects that end or strike the note on some frame.
    fn time_note(&mut self, effect: Effect, time: RowTime) {
        let format = self.module.format;
        let is_at = |frame: u8| time.frame == usize::from(frame);
        let voice = &mut self.notes.voice;
        match effect {
            Effect::NoteCut { frame } if is_at(frame) && format == Format::It => {
                voice.act(Action::Cut)
            }
            Effect::NoteCut { frame } if is_at(frame) => voice.settings.volume = 0,
            Effect::KeyOff { frame: frame @ 1.. } if is_at(frame) => self.notes.key_off(),
            Effect::Retrigger { every } => {
                let is_due = match (format, every) {
                    (Format::Xm, 0) => time.frame == 0,
                    (_, 0) => false,
                    (Format::Mod, _) if time.frame == 0 => self.cell.note.is_none(),
                    _ => time.frame != 0 && time.frame.is_multiple_of(every.into()),
                };
                if is_due {
                    voice.restart_envelopes(false);
                    voice.strike(0);
                }
            }
            Effect::MultiRetrigger { every, change } => self.retrigger(every, change, time),
            _ => {}
        }
    }

    fn is_retrigger_due(&mut self, every: u8, time: RowTime) -> bool {
        let count = &mut self.retrigger_count;
        if self.module.format == Format::Xm {
            if time.frame == 0 && self.cell.volume.is_some() {
                return false;
            }
            *count = if *count + 1 < every { *count + 1 } else { 0 };
            return *count == 0;
        }
        let has_new_note = time.frame == 0 && matches!(self.cell.note, Some(Note::On(_)));
        let is_due = !has_new_note && *count <= 1;
        *count = if has_new_note || is_due { every } else { *count - 1 };
        is_due
    }

    fn retrigger(&mut self, every: u8, change: VolumeChange, time: RowTime) {
        let format = self.module.format;
        if !self.is_retrigger_due(every, time) {
            return;
        }
        let voice = &mut self.notes.voice;
        voice.settings.volume = change.apply(voice.settings.volume).clamp(0, FULL_VOLUME);
        if let Some(&Effect::Volume(volume)) = self.effects.first().filter(|_| format == Format::Xm)
        {
            voice.settings.volume = volume;
        }
        if voice.is_playing() || format != Format::It {
            voice.strike(0);
        }
    }

    /// The effects that last for this frame only.
    fn modulate(&mut self, effect: Effect, time: RowTime, is_first: bool, stage: &mut Stage) {
        let format = self.module.format;
        match effect {
            Effect::Arpeggio([second, third]) => {
                // FastTracker counts its frames down, and its table has 16 entries.
                let index = match time.row_frames - time.frame {
                    _ if format != Format::Xm || time.frame == 0 => time.frame % 3,
                    17.. => 2,
                    16 => 0,
                    frames_left => frames_left % 3,
                };
                self.offsets.pitch += f64::from([0, second, third][index]) * SEMITONE;
            }
            Effect::Tremor { on, off } => {
                if !(is_first && format == Format::Xm) {
                    self.tremor.advance(on, off);
                }
                self.offsets.is_silent = self.tremor.is_silent();
            }
            Effect::Oscillate(kind, _) => self.oscillate(kind, is_first, stage),
            _ => {}
        }
    }

    fn oscillate(&mut self, kind: OscillatorKind, is_first: bool, stage: &mut Stage) {
        let module = self.module;
        let is_impulse = module.format == Format::It;
        let has_new_effects = is_impulse && !module.quirks.old_effects;
        let moves = !is_first || has_new_effects || kind == OscillatorKind::Panbrello;
        let moves_before = is_impulse && kind == OscillatorKind::Vibrato;
        let oscillator = self.oscillator(kind);
        if moves && moves_before {
            oscillator.advance();
        }
        let value = oscillator.value(stage);
        if moves && !moves_before {
            oscillator.advance();
        }
        match kind {
            // ProTracker plays the plain note on a row's first frame.
            _ if is_first && module.is_protracker() => {}
            OscillatorKind::Vibrato => {
                let pitch = self.notes.voice.settings.pitch;
                let upwards = if has_new_effects { value } else { -value };
                self.offsets.pitch += pitch::shift(module, pitch, upwards) - pitch;
            }
            OscillatorKind::Tremolo => self.offsets.volume = value,
            OscillatorKind::Panbrello => {
                self.offsets.pan = value;
                self.held_pan_offset = if is_impulse { value } else { 0.0 };
            }
        }
    }
}
