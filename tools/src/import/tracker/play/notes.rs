//! What a cell's note and instrument number do to a channel. Each tracker has its own rules.

use super::performance::Omission;
use super::stage::Stage;
use super::voice::{Identity, Offsets, Voice};
use crate::import::tracker::limits;
use crate::import::tracker::module::{
    Action, Cell, ChannelSetup, DuplicateCheck, Format, MIDDLE_NOTE, Module, Note, RIGHT, SEMITONE,
    Sample,
};

/// What the cell's effects say about how its note starts.
#[derive(Clone, Copy, Default)]
pub struct Articulation {
    pub is_portamento: bool,
    pub is_delayed: bool,
    pub sets_volume: bool,
    pub offset: usize,
    pub finetune: Option<i32>,
}

/// A note that has been looked up.
#[derive(Clone, Copy)]
struct Choice<'a> {
    identity: Identity,
    sample: &'a Sample,
    /// After the key map.
    note: u8,
}

impl Choice<'_> {
    fn pitch_on(self, sample: &Sample) -> f64 {
        (f64::from(self.note) - f64::from(MIDDLE_NOTE)) * SEMITONE + sample.tuning
    }
}

/// The notes of one channel: the one that its commands reach, and those that ring on behind it.
pub struct Notes<'a> {
    module: &'a Module,
    pub voice: Voice<'a>,
    background: Vec<Voice<'a>>,
    /// The last instrument number given, from 1.
    instrument: u8,
    last_note: Option<u8>,
    /// Where portamento is going.
    target: Option<f64>,
    /// IT: what a note's pan is unless its instrument or sample has one.
    pan: i32,
    is_surround: bool,
}

impl<'a> Notes<'a> {
    pub fn new(module: &'a Module, setup: ChannelSetup) -> Self {
        Self {
            module,
            voice: Voice::new(module, setup),
            background: Vec::new(),
            instrument: 0,
            last_note: None,
            target: None,
            pan: setup.pan,
            is_surround: setup.is_surround,
        }
    }

    pub fn target(&self) -> Option<f64> {
        self.target
    }

    /// Ends a portamento that has arrived. FastTracker alone remembers where it went.
    pub fn arrive(&mut self) {
        if self.module.format != Format::Xm {
            self.target = None;
        }
    }

    pub fn set_pan(&mut self, pan: i32) {
        self.pan = pan.clamp(0, RIGHT);
        self.voice.settings.pan = self.pan;
    }

    pub fn set_surround(&mut self, is_surround: bool) {
        self.is_surround = is_surround;
        self.voice.settings.is_surround = is_surround;
    }

    pub fn act_on_background(&mut self, action: Action) {
        for voice in &mut self.background {
            voice.act(action);
        }
    }

    /// FastTracker's key-off, which silences a note that has no envelope to end it.
    pub fn key_off(&mut self) {
        self.voice.act(Action::Off);
        if self.voice.volume_envelope().is_none() {
            self.voice.settings.volume = 0;
        }
    }

    /// Sounds every note for one frame of `seconds`.
    pub fn play(&mut self, offsets: Offsets, seconds: f64, stage: &mut Stage) {
        self.voice.play(offsets, seconds, stage);
        for voice in &mut self.background {
            voice.play(Offsets::default(), seconds, stage);
        }
        // No command can turn a background note up again.
        self.background.retain(|voice| {
            voice.is_playing() && voice.settings.volume > 0 && voice.settings.channel_volume > 0
        });
    }

    /// Acts on a cell, and says whether that struck a new note.
    pub fn start(&mut self, cell: Cell, how: Articulation, stage: &mut Stage) -> bool {
        if cell.instrument != 0 {
            self.instrument = cell.instrument;
        }
        let is_struck = match self.module.format {
            Format::Mod | Format::S3m => self.start_plain(cell, how, stage),
            Format::Xm => self.start_fasttracker(cell, how, stage),
            Format::It => self.start_impulse(cell, how, stage),
        };
        if let Some(Note::On(note)) = cell.note {
            self.last_note = Some(note);
        }
        is_struck
    }

    /// What the channel's instrument plays for a note, if anything.
    fn choose(&self, note: u8, stage: &mut Stage) -> Option<Choice<'a>> {
        let index = usize::from(self.instrument).checked_sub(1)?;
        let mut identity = Identity { note, sample: index, instrument: None };
        let mut mapped_note = note;
        if let Some(instruments) = &self.module.instruments {
            let instrument = instruments.get(index)?;
            let mapping = instrument.keys.get(usize::from(note)).copied().flatten();
            let sample = mapping.and_then(|mapping| self.module.samples.get(mapping.sample));
            let is_silent = sample.is_none_or(|sample| sample.wave.len() == 0);
            if instrument.is_missing || instrument.is_external && is_silent {
                stage.omit(Omission::Instrument(index));
            }
            identity = Identity { note, sample: mapping?.sample, instrument: Some(index) };
            mapped_note = mapping?.note;
        }
        let sample = self.module.samples.get(identity.sample)?;
        if sample.defect.is_some() {
            stage.omit(Omission::Sample(identity.sample));
        }
        Some(Choice { identity, sample, note: mapped_note })
    }

    /// Starts the chosen sample at its pitch.
    fn strike(&mut self, choice: Choice, how: Articulation) {
        let sample = choice.sample;
        let retuning = how.finetune.map_or(0.0, |finetune| f64::from(finetune) - sample.finetune);
        self.voice.set_identity(choice.identity);
        self.voice.settings.pitch = choice.pitch_on(sample) + retuning;

        let wave = sample.wave(true);
        let offset = match self.module.format {
            _ if how.offset < wave.forward_len() => how.offset,
            Format::Mod => wave.loop_start().unwrap_or(wave.len()),
            Format::S3m => how.offset,
            Format::Xm => return self.voice.act(Action::Cut),
            Format::It if self.module.quirks.old_effects => wave.forward_len(),
            Format::It => 0,
        };
        self.voice.strike(offset);
    }

    /// MOD and S3M, where an instrument is only a sample.
    fn start_plain(&mut self, cell: Cell, how: Articulation, stage: &mut Stage) -> bool {
        let is_mod = self.module.format == Format::Mod;
        if let Some(index) = usize::from(cell.instrument).checked_sub(1) {
            let sample = self.module.samples.get(index);
            if let Some(sample) = sample.filter(|sample| is_mod || sample.wave.len() > 0) {
                self.voice.settings.volume = sample.volume;
            }
            if is_mod {
                self.voice.queue_sample(index);
            }
        }
        let note = match cell.note {
            Some(Note::On(note)) => note,
            Some(_) => {
                self.voice.act(Action::Cut);
                return false;
            }
            None => return false,
        };
        let Some(choice) = self.choose(note, stage) else { return false };
        if how.is_portamento && (self.voice.is_playing() || is_mod || cell.instrument == 0) {
            let sample = self.voice.sample().filter(|_| !is_mod).unwrap_or(choice.sample);
            self.target = Some(choice.pitch_on(sample));
            return false;
        }
        let old_pitch = self.voice.identity().and(Some(self.voice.settings.pitch));
        self.strike(choice, how);
        if !is_mod {
            self.target = Some(self.voice.settings.pitch);
        }
        // Scream Tracker slides even from a note that has ended.
        if let Some(pitch) = old_pitch.filter(|_| how.is_portamento) {
            self.voice.settings.pitch = pitch;
        }
        true
    }

    fn start_fasttracker(&mut self, cell: Cell, how: Articulation, stage: &mut Stage) -> bool {
        // A delay with no note strikes the last one again.
        let note = cell.note.or(self.last_note.filter(|_| how.is_delayed).map(Note::On));
        let mut is_struck = false;
        match note {
            Some(Note::On(note)) if how.is_portamento && !how.is_delayed => {
                let semitones = f64::from(note) - f64::from(MIDDLE_NOTE);
                self.target =
                    self.voice.sample().map(|sample| semitones * SEMITONE + sample.tuning);
            }
            Some(Note::On(note)) => match self.choose(note, stage) {
                Some(choice) => {
                    self.strike(choice, how);
                    is_struck = true;
                }
                None => self.voice.act(Action::Cut),
            },
            Some(_) if how.sets_volume => self.voice.act(Action::Off),
            Some(_) => self.key_off(),
            None => {}
        }
        // An instrument number recalls the settings of what is playing, whichever it names.
        if let Some(sample) = self.voice.sample().filter(|_| cell.instrument != 0) {
            self.voice.settings.volume = sample.volume;
            self.set_pan(sample.pan.unwrap_or(self.pan));
        }
        if how.is_delayed || cell.instrument != 0 && note != Some(Note::Off) {
            self.voice.restart_envelopes(false);
        }
        is_struck
    }

    fn start_impulse(&mut self, cell: Cell, how: Articulation, stage: &mut Stage) -> bool {
        let has_instrument = cell.instrument != 0;
        let note = match cell.note {
            Some(Note::On(note)) => Some(note),
            Some(Note::Off) => {
                self.voice.act(Action::Off);
                None
            }
            Some(Note::Fade) => {
                self.voice.act(Action::Fade);
                None
            }
            Some(Note::Cut) => {
                self.voice.act(Action::Cut);
                self.last_note = None;
                None
            }
            // An instrument number alone strikes the last note again, unless that still plays it.
            None => self.last_note.filter(|_| has_instrument && !self.plays_instrument()),
        };
        let Some(note) = note else {
            self.recall_volume(has_instrument);
            return false;
        };
        let Some(choice) = self.choose(note, stage) else {
            if self.module.instruments.is_none() {
                self.voice.act(Action::Cut);
            }
            return false;
        };
        let is_struck = !(how.is_portamento && self.voice.is_playing());
        if is_struck {
            self.strike_impulse(choice, how, stage);
        } else {
            self.slide_impulse(choice, has_instrument);
        }
        self.recall_volume(has_instrument);
        is_struck
    }

    fn recall_volume(&mut self, has_instrument: bool) {
        if let Some(sample) = self.voice.sample().filter(|_| has_instrument) {
            self.voice.settings.volume = sample.volume;
        }
    }

    fn plays_instrument(&self) -> bool {
        let playing = self.voice.identity().filter(|_| self.voice.is_playing());
        let index = playing.map(|identity| identity.instrument.unwrap_or(identity.sample));
        index == usize::from(self.instrument).checked_sub(1)
    }

    fn slide_impulse(&mut self, choice: Choice, has_instrument: bool) {
        let Some(old) = self.voice.identity() else { return };
        let keeps_sample = self.module.quirks.compatible_portamento;
        let sample = if keeps_sample { old.sample } else { choice.identity.sample };
        self.voice.set_identity(Identity { sample, ..choice.identity });
        if has_instrument && (keeps_sample || old.instrument != choice.identity.instrument) {
            self.voice.restart_envelopes(true);
        }
        if sample != old.sample {
            self.voice.strike(0);
        }
        self.target = self.voice.sample().map(|sample| choice.pitch_on(sample));
    }

    fn strike_impulse(&mut self, choice: Choice, how: Articulation, stage: &mut Stage) {
        let old_instrument = self.voice.identity().and_then(|old| old.instrument);
        let has_forerunner =
            self.voice.is_playing() && old_instrument == choice.identity.instrument;
        self.move_to_background();
        self.voice.set_identity(choice.identity);
        self.voice.restart_envelopes(has_forerunner);
        self.voice.swing(stage);
        self.strike(choice, how);
        self.target = None;

        let instrument = self.voice.instrument();
        let own_pan = choice.sample.pan.or(instrument.and_then(|instrument| instrument.pan));
        let settings = &mut self.voice.settings;
        settings.pan = own_pan.unwrap_or(self.pan);
        settings.is_surround = self.is_surround && own_pan.is_none();
        let Some(instrument) = instrument else { return };
        let semitones = f64::from(choice.identity.note) - f64::from(instrument.pitch_pan_centre);
        settings.pan = (settings.pan + (semitones * instrument.pitch_pan) as i32).clamp(0, RIGHT);
        settings.new_note_action = instrument.new_note_action;
        settings.filter.cutoff = instrument.cutoff.unwrap_or(settings.filter.cutoff);
        settings.filter.resonance = instrument.resonance.unwrap_or(settings.filter.resonance);
        if let Some(check) = instrument.duplicate_check {
            self.end_duplicates(choice.identity, check, instrument.duplicate_action);
        }
    }

    /// Applies the sounding note's new-note action to a copy of it, which then rings on.
    fn move_to_background(&mut self) {
        let mut old = self.voice.clone();
        old.act(old.settings.new_note_action);
        if !old.is_playing() {
            return;
        }
        if self.background.len() >= limits::BACKGROUND_VOICES {
            let amplitude = |index: &usize| self.background[*index].amplitude();
            let indices = 0..self.background.len();
            let quietest = indices.min_by(|a, b| amplitude(a).total_cmp(&amplitude(b)));
            self.background.remove(quietest.unwrap_or(0));
        }
        self.background.push(old);
    }

    fn end_duplicates(&mut self, new: Identity, check: DuplicateCheck, action: Action) {
        let is_duplicate = |old: Identity| {
            old.instrument == new.instrument
                && match check {
                    DuplicateCheck::Note => old.note == new.note,
                    DuplicateCheck::Sample => old.sample == new.sample,
                    DuplicateCheck::Instrument => true,
                }
        };
        for voice in &mut self.background {
            if voice.identity().is_some_and(is_duplicate) {
                voice.act(action);
            }
        }
    }
}
