//! The 16 voices: who gets one, and what starts, changes and ends them.

use super::hardware::{Amplitude, Waveform};
use super::lfo::{Lfo, LfoSettings};
use super::listener::Slot;
use super::note::{Note, Patch};
use super::pitch::Sweep;
use super::ranks::Ranks;
use super::set::Set;
use super::shaping::Shaper;
use super::tables::SQUARED_LEVEL;
use super::voice::{Mix, Owner, Voice, replace_term};
use super::voice_sets::{Changes, Sets};
use crate::format::bank::{Adsr, RELEASE_DISABLED};
use crate::format::extension::Flags;
use crate::hint::rarely;
use crate::{Region, Velocity};

/// The release value that silences a voice within two ticks.
pub const FASTEST_RELEASE: u8 = 127;

/// The priority of a voice in its release.
const RELEASED: u32 = 1;

/// As last computed; the hardware gets them at the start of the next tick.
#[repr(C)]
pub struct Outputs {
    pub amplitudes: [Amplitude; 16],
    pub periods: [u16; 16],
    pub pans: [u8; 16],
}

#[repr(C)]
pub struct Voices {
    pub outputs: Outputs,
    pub sets: Sets,
    /// To be computed in this tick.
    pub due: Changes,
    /// To be written to the hardware in the next.
    pub unwritten: Changes,
    pub to_stop: Set,
    /// Channels that notes may not take.
    pub reserved: Set,
    /// Ticks so far.
    pub clock: u32,
    pub ranks: Ranks,
    attached: [u16; Owner::COUNT],
    pub voices: [Voice; 16],
    pub shapers: [Shaper; 16],
}

impl Voices {
    pub const fn new() -> Self {
        Self {
            outputs: Outputs {
                amplitudes: [Amplitude::SILENT; 16],
                periods: [0; 16],
                pans: [0; 16],
            },
            ranks: Ranks::FREE,
            sets: Sets::NONE,
            due: Changes::NONE,
            unwritten: Changes::NONE,
            to_stop: Set::EMPTY,
            reserved: Set::EMPTY,
            clock: 0,
            attached: [0; Owner::COUNT],
            voices: [Voice::UNUSED; 16],
            shapers: [Shaper::UNUSED; 16],
        }
    }

    #[inline(always)]
    pub fn voice(&mut self, channel: usize) -> &mut Voice {
        &mut self.voices[channel & 15]
    }

    #[inline(always)]
    pub fn attached(&self, owner: Owner) -> Set {
        Set(self.attached[owner.index()].into())
    }

    /// The channel that a note of `priority` gets.
    #[inline(always)]
    pub fn choose(&mut self, usable: Set, priority: u32) -> Option<usize> {
        if !self.ranks.outdated.is_empty() {
            self.ranks.note_loudness(&self.outputs.amplitudes);
        }
        self.ranks.choose(usable - self.reserved, priority)
    }

    /// Ends voices at once.
    #[inline(never)]
    pub fn cut(&mut self, voices: Set) {
        let voices = self.sets.active.extract(voices);
        self.sets.enveloping -= voices;
        self.sets.to_start -= voices;
        self.sets.released -= voices;
        self.sets.timed -= voices;
        self.sets.expired -= voices;
        self.sets.wobbling -= voices;
        if self.sets.unusual.meets(voices) {
            self.sets.reset_unusual(voices);
        }
        self.to_stop |= voices;
        self.ranks.outdated -= voices;
        for channel in voices {
            let voice = &mut self.voices[channel & 15];
            self.attached[voice.owner.index()] &= !(voices.0 as u16);
            self.ranks.set(channel, 0, 0);
        }
    }

    /// Ends every voice that reads samples or a shape from `region`.
    pub fn cut_readers(&mut self, region: Region) {
        for channel in self.sets.active {
            let reads_samples = matches!(self.voice(channel).waveform,
                Waveform::Samples(samples) if region.contains(samples.address));
            let reads_shape = self.sets.shaped.has(channel)
                && region.contains(self.shapers[channel & 15].extension.start);
            if reads_samples || reads_shape {
                self.cut(Set::of(channel));
            }
        }
    }

    /// Starts a voice, in place of any that the channel has.
    #[inline(always)]
    pub fn begin(&mut self, channel: usize, patch: &Patch, note: &Note) {
        let (channel, mix) = (channel & 15, &note.mix);
        let (this, voice) = (Set::of(channel), &mut self.voices[channel]);
        // A free voice is attached to no one, so it needs no case of its own.
        self.attached[voice.owner.index()] &= !(this.0 as u16);
        self.attached[note.owner.index()] |= this.0 as u16;
        voice.owner = note.owner;
        self.sets.active |= this;
        self.sets.released -= this;
        self.sets.timed.assign(this, note.length > 0);
        self.sets.expired -= this;
        self.sets.to_start |= this;
        self.sets.wobbling.assign(this, mix.lfo.is_audible());
        voice.note_off = note.end;
        // Counting as loud until it is first computed shields it from the rest of its chord.
        self.ranks.set(channel, note.priority, Amplitude::FULL.rank());

        voice.envelope = patch.envelope;
        voice.waveform = patch.waveform;
        (voice.base_period, voice.period_mask) = (patch.base_period, patch.period_mask);
        (voice.lfo, voice.wobble, voice.glide) = (Lfo::new(self.clock), 0, 0);
        (voice.slot, voice.key) = (note.origin.slot, note.origin.key.get());
        voice.strength = SQUARED_LEVEL[usize::from(note.velocity.get())];
        voice.level = i32::from(voice.strength) + i32::from(mix.level) + i32::from(mix.fader);
        voice.pitch =
            64 * (i32::from(voice.key) - i32::from(patch.tone.original_key)) + i32::from(mix.pitch);
        voice.pan = i32::from(patch.tone.pan) + i32::from(mix.pan);
        if self.sets.unusual.meets(this) || patch.is_unusual {
            rarely();
            self.begin_unusual(this, patch);
        }
        // Last, or the compiler takes the copy apart to serve the reads above.
        self.voices[channel].mix = note.mix;
    }

    #[inline(never)]
    fn begin_unusual(&mut self, this: Set, patch: &Patch) {
        self.sets.reset_unusual(this);
        self.sets.unusual.add_if(patch.is_unusual, this);
        self.sets.one_shot.add_if(patch.runs_out(), this);
        if patch.tone.adsr.release == RELEASE_DISABLED {
            self.sets.timed -= this;
            self.sets.ignores_note_off |= this;
            self.sets.endless |= this - self.sets.one_shot;
        }
    }

    /// Gives a tied voice its next key and velocity.
    #[inline(never)]
    pub fn tie(&mut self, channel: usize, key: u8, velocity: Velocity) {
        let flags = self.shape_flags(channel);
        let voice = &mut self.voices[channel & 15];
        if !flags.contains(Flags::FIXED_PITCH) {
            voice.pitch += 64 * (i32::from(key) - i32::from(voice.key));
        }
        voice.key = key;
        if !flags.contains(Flags::OWN_VELOCITY) {
            replace_term(
                &mut voice.level,
                &mut voice.strength,
                SQUARED_LEVEL[usize::from(velocity.get())],
            );
        }
        self.due.add(Set::of(channel));
    }

    #[inline(always)]
    fn shape_flags(&self, channel: usize) -> Flags {
        if self.sets.shaped.has(channel) {
            self.shapers[channel & 15].flags
        } else {
            Flags::empty()
        }
    }

    /// Applies a track's envelope values; 255 leaves a value alone.
    #[inline(never)]
    pub fn override_envelope(&mut self, channel: usize, values: Adsr) {
        let envelope = &mut self.voices[channel & 15].envelope;
        let adsr = envelope.adsr();
        let pick = |own, value: u8| if value == 255 { own } else { value.min(127) };
        envelope.set_adsr(Adsr {
            attack: pick(adsr.attack, values.attack),
            decay: pick(adsr.decay, values.decay),
            sustain: pick(adsr.sustain, values.sustain),
            release: pick(adsr.release, values.release),
        });
        if values.release != 255 {
            self.sets.endless -= Set::of(channel);
            self.shapers[channel & 15].owns_release = false;
        }
    }

    pub fn start_sweep(&mut self, channel: usize, amount: i16, length: u32) {
        self.voice(channel).sweep = Sweep::new(amount, length);
        self.sets.sweeping |= Set::of(channel);
        self.sets.unusual |= Set::of(channel);
    }

    #[inline(never)]
    pub fn step_sweeps(&mut self, owner: Owner) {
        (self.attached(owner) & self.sets.step_swept & self.sets.sweeping)
            .for_each(|channel| self.voice(channel).sweep.advance());
    }

    /// Passes `mix` to the voices of `owner`. Released ones follow only the fader.
    #[inline(never)]
    pub fn apply(&mut self, owner: Owner, mix: &Mix) {
        for channel in self.attached(owner) {
            let (this, due) = (Set::of(channel), &mut self.due);
            let voice = &mut self.voices[channel & 15];
            due.level.add_if(replace_term(&mut voice.level, &mut voice.mix.fader, mix.fader), this);
            if self.sets.released.meets(this) {
                continue;
            }
            due.level.add_if(replace_term(&mut voice.level, &mut voice.mix.level, mix.level), this);
            due.pitch.add_if(replace_term(&mut voice.pitch, &mut voice.mix.pitch, mix.pitch), this);
            due.pan.add_if(replace_term(&mut voice.pan, &mut voice.mix.pan, mix.pan), this);
            if voice.mix.lfo != mix.lfo {
                self.change_lfo(channel, mix.lfo);
            }
        }
    }

    #[inline(never)]
    pub fn change_lfo(&mut self, channel: usize, mut lfo: LfoSettings) {
        let (this, flags) = (Set::of(channel), self.shape_flags(channel));
        if self.sets.shaped.meets(this) {
            self.shapers[channel & 15].turn_wheel(lfo.wheel as u8);
        }
        if flags.contains(Flags::OWN_WHEEL) {
            lfo.swing = 0;
        }
        let voice = &mut self.voices[channel & 15];
        if voice.wobble != 0 {
            voice.stop_wobbling();
            self.due.add(this);
        }
        voice.lfo.catch_up(&voice.mix.lfo, self.clock);
        voice.mix.lfo = lfo;
        self.sets.wobbling.assign(this, lfo.is_audible());
        self.sets.vibrating -= this;
    }

    /// Note-off. The voices stay attached.
    #[inline(never)]
    pub fn release(&mut self, voices: Set) {
        self.sets.released |= voices;
        self.sets.enveloping |= voices;
        self.sets.timed -= voices;
        for channel in voices {
            self.ranks.set_priority(channel, RELEASED);
            let (shaper, is_shaped) =
                (&mut self.shapers[channel & 15], self.sets.shaped.has(channel));
            if is_shaped {
                shaper.wake();
            }
            if !(is_shaped && shaper.owns_release) {
                self.voice(channel).envelope.release();
            }
        }
    }

    /// Note-off at the fastest rate, whatever the instrument says.
    pub fn silence(&mut self, voices: Set) {
        for channel in voices {
            let envelope = &mut self.voice(channel).envelope;
            envelope.set_adsr(Adsr { release: FASTEST_RELEASE, ..envelope.adsr() });
            self.shapers[channel & 15].owns_release = false;
        }
        self.release(voices);
    }

    /// Silences the voices of `slot` that a release would leave ringing.
    pub fn silence_endless(&mut self, slot: Slot) {
        for channel in self.sets.endless {
            if self.voice(channel).slot == slot {
                self.silence(Set::of(channel));
            }
        }
    }

    /// Releases the voices of `owner`, at once if `fast`, and lets them ring on without it.
    pub fn let_go(&mut self, owner: Owner, fast: bool) {
        let voices = self.attached(owner);
        if fast {
            self.silence(voices);
        } else {
            self.release(voices);
        }
        self.attached[owner.index()] = 0;
    }
}
