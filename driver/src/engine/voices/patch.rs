//! A tone of a bank, looked up and checked, ready for a voice to copy.

use super::envelope::Envelope;
use super::id::VoiceSet;
use super::instruments::{BankRegions, Wave};
use crate::engine::io::{Hardware, Waveform};
use crate::engine::math::SQUARE_PERIOD;
use crate::format::bank::{Adsr, Bank, RELEASE_DISABLED, Tone, kind};
use crate::format::wave::Coding;
use crate::format::wave::WaveHeader;
use crate::units::{Channels, Key, Program};

/// Which kind of voice a note can use. As bits, so that one test admits it or not.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Route {
    /// ADPCM, a square wave or noise.
    Hardware = 0,
    Either = 1,
    /// It loses its filter on a hardware channel.
    Filtered = 2,
}

impl Route {
    /// For a wave with no filter. Decoding ADPCM would double a software voice's cost.
    #[inline(always)]
    pub fn of(coding: Coding) -> Self {
        if coding == Coding::Adpcm { Self::Hardware } else { Self::Either }
    }
}

/// The keys that a patch is right for.
#[derive(Clone, Copy)]
struct KeyRange {
    lowest: u8,
    highest: u8,
}

impl KeyRange {
    const NONE: Self = Self { lowest: 1, highest: 0 };
}

/// What is known of the patch's wave.
#[derive(Clone, Copy, PartialEq, Eq)]
enum WaveState {
    /// It has none, or must be loaded afresh.
    Unknown,
    /// It has been found and checked, and nothing else has changed since.
    Ready,
    /// It is damaged or not loaded.
    Missing,
}

/// Each track keeps its latest patch, which spares most notes the look-up.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Patch {
    envelope: Envelope,
    waveform: Waveform,
    tone: Tone,
    base_period: u16,
    /// The channels that can play it; none if it is silent.
    channels: Channels,
    keys: KeyRange,
    /// Square waves ignore the two low bits of the period.
    ignored_period_bits: u8,
    wave: WaveState,
    is_special: bool,
    route: Route,
}

impl Patch {
    pub const SILENT: Self = Self {
        envelope: Envelope::GATE,
        waveform: Waveform::Noise,
        tone: Tone {
            wave: 0,
            group: 0,
            original_key: Key::MIDDLE_C.get(),
            adsr: Adsr::GATE,
            pan: Tone::CENTRE,
        },
        base_period: SQUARE_PERIOD,
        channels: Channels::NONE,
        keys: KeyRange::NONE,
        ignored_period_bits: 0,
        wave: WaveState::Unknown,
        is_special: false,
        route: Route::Hardware,
    };

    /// A wave that plays as it is at middle C, with no envelope.
    #[inline(always)]
    pub fn of_wave(wave: Wave, pan: u8) -> Self {
        Self {
            waveform: Waveform::Samples(wave.samples),
            tone: Tone { pan, ..Self::SILENT.tone },
            base_period: wave.period,
            channels: Channels::ALL,
            is_special: !wave.samples.looped,
            route: Route::of(wave.samples.coding),
            ..Self::SILENT
        }
    }

    /// Whether it is already what `key` plays.
    #[inline(always)]
    pub fn holds(&self, key: Key) -> bool {
        self.keys.lowest <= key.get() && key.get() <= self.keys.highest
    }

    /// Makes it hold no key, as after a program change.
    #[inline(always)]
    pub fn invalidate(&mut self) {
        self.wave = WaveState::Unknown;
        self.keys = KeyRange::NONE;
    }

    /// Becomes what `key` plays in a plain program, which may be silence.
    #[inline(never)]
    pub fn look_up(
        &mut self,
        bank: &BankRegions,
        program: Program,
        key: Key,
        hardware: &impl Hardware,
    ) {
        let found = Bank(hardware.memory(bank.bank)).tone_and_keys(program, key);
        if let Some((kind, tone, [lowest, highest])) = found {
            self.keys = KeyRange { lowest, highest };
            self.load(bank, kind, tone, hardware);
        } else {
            self.invalidate();
            self.channels = Channels::NONE;
        }
    }

    /// Becomes `tone`, which is of a [`kind`].
    #[inline(always)]
    pub fn load(&mut self, bank: &BankRegions, kind: u8, tone: &Tone, hardware: &impl Hardware) {
        // Banks with over eight splits are written as drum sets, with runs of keys that share a tone.
        let halves = bytemuck::cast_ref::<Tone, [u16; 5]>;
        let is_same = |place: usize| halves(tone)[place] == halves(&self.tone)[place];
        let has_it = self.wave == WaveState::Ready
            && kind == kind::WAVE
            && is_same(0)
            && is_same(1)
            && is_same(2)
            && is_same(3)
            && is_same(4);
        if !has_it {
            self.load_afresh(bank, kind, tone, hardware);
        }
    }

    #[inline(never)]
    fn load_afresh(&mut self, bank: &BankRegions, kind: u8, tone: &Tone, hardware: &impl Hardware) {
        self.tone = *tone;
        self.base_period = SQUARE_PERIOD;
        self.ignored_period_bits = 0;
        self.wave = WaveState::Unknown;
        self.route = Route::Hardware;
        // `DISABLE` leaves the slowest release for whatever does end the note.
        let release = if self.ignores_note_off() { 0 } else { tone.adsr.release };
        self.envelope = Envelope::new(Adsr { release, ..tone.adsr });
        self.channels = match kind {
            kind::WAVE => {
                let record = bank.wave_record(tone, hardware);
                if let Some(wave) = record.and_then(|record| Wave::read(record, hardware)) {
                    self.waveform = Waveform::Samples(wave.samples);
                    self.base_period = wave.period;
                    self.wave = WaveState::Ready;
                    self.route = Route::of(wave.samples.coding);
                    Channels::ALL
                } else if record
                    .is_some_and(|record| WaveHeader::is_placeholder(hardware.memory(record)))
                {
                    Channels::NONE
                } else {
                    self.wave = WaveState::Missing;
                    Channels::ALL
                }
            }
            kind::SQUARE => {
                self.waveform = Waveform::Square { duty: tone.wave as u8 & 7 };
                self.ignored_period_bits = 0b11;
                Channels::SQUARE
            }
            kind::NOISE => {
                self.waveform = Waveform::Noise;
                Channels::NOISE
            }
            _ => Channels::NONE,
        };
        self.is_special = self.is_one_shot() || self.ignores_note_off() || self.is_missing();
    }

    #[inline(always)]
    pub fn envelope(&self) -> &Envelope {
        &self.envelope
    }

    #[inline(always)]
    pub fn waveform(&self) -> &Waveform {
        &self.waveform
    }

    #[inline(always)]
    pub fn tone(&self) -> &Tone {
        &self.tone
    }

    /// The period at the tone's original key.
    #[inline(always)]
    pub fn base_period(&self) -> u16 {
        self.base_period
    }

    #[inline(always)]
    pub fn ignored_period_bits(&self) -> u8 {
        self.ignored_period_bits
    }

    /// The voices that can play it; none if it is silent.
    #[inline(always)]
    pub fn voices(&self) -> VoiceSet {
        VoiceSet::on(self.channels)
    }

    /// Which kind of voice it can use.
    #[inline(always)]
    pub fn route(&self) -> Route {
        self.route
    }

    /// The same, for a hardware channel only.
    #[inline(always)]
    pub fn for_channel(self) -> Self {
        Self { route: Route::Hardware, ..self }
    }

    /// Asks for a software voice, if one can play it.
    #[inline(always)]
    pub fn ask_for_filter(&mut self) {
        if self.wave == WaveState::Ready {
            self.wave = WaveState::Unknown;
        }
        if self.route == Route::Either {
            self.route = Route::Filtered;
        }
    }

    /// Whether its wave is damaged or not loaded.
    #[inline(always)]
    pub fn is_missing(&self) -> bool {
        self.wave == WaveState::Missing
    }

    /// Whether it is a one-shot, ignores note-off or is missing, in one test.
    #[inline(always)]
    pub fn is_special(&self) -> bool {
        self.is_special
    }

    /// Whether its wave ends by itself.
    #[inline(always)]
    pub fn is_one_shot(&self) -> bool {
        matches!(self.waveform, Waveform::Samples(samples) if !samples.looped)
    }

    /// Whether its release is `DISABLE`.
    #[inline(always)]
    pub fn ignores_note_off(&self) -> bool {
        self.tone.adsr.release == RELEASE_DISABLED
    }
}
