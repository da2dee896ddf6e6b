//! The 16 voices: who gets one, and what starts, changes and ends them.

use super::envelope::Envelope;
use super::hardware::Waveform;
use super::lfo::{Lfo, LfoSettings};
use super::listener::Slot;
use super::pitch::Sweep;
use super::set::Set;
use super::shaping::Shaper;
use super::voice::{Mix, Owner, Terms, Voice};
use crate::Region;
use crate::format::bank::Adsr;
use crate::format::extension::Flags;

/// The order in which equally good channels are taken.
const SCAN_ORDER: [u8; 16] = [4, 5, 6, 7, 2, 0, 3, 1, 8, 9, 10, 11, 14, 12, 15, 13];
/// The release value that silences a voice within two ticks.
pub const FASTEST_RELEASE: u8 = 127;

/// Priority, loudness and scan order in one word, so that the voice to take is the lowest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(u32);

impl Rank {
    const RELEASED: u32 = 1;
    const FULL_LOUDNESS: u32 = 127 * 16;

    #[inline(always)]
    fn priority(self) -> u32 {
        self.0 >> 16
    }

    #[inline(always)]
    fn set(&mut self, priority: u32, loudness: u32) {
        self.0 = priority << 16 | loudness << 4 | self.0 & 15;
    }

    #[inline(always)]
    fn set_priority(&mut self, priority: u32) {
        self.0 = priority << 16 | self.0 & 0xFFFF;
    }

    #[inline(always)]
    pub fn set_loudness(&mut self, loudness: u32) {
        self.0 = self.0 & 0xFFFF_000F | loudness << 4;
    }
}

/// Voices whose level, pitch or pan needs work.
#[derive(Clone, Copy)]
pub struct Changes {
    pub level: Set,
    pub pitch: Set,
    pub pan: Set,
}

impl Changes {
    const NONE: Self = Self { level: Set::EMPTY, pitch: Set::EMPTY, pan: Set::EMPTY };

    #[inline(always)]
    fn add(&mut self, voices: Set) {
        self.level |= voices;
        self.pitch |= voices;
        self.pan |= voices;
    }
}

/// What is true of an active voice. Ending a voice takes it out of all these sets.
#[derive(Clone, Copy)]
pub struct Sets {
    pub active: Set,
    pub released: Set,
    /// The envelope is not resting in its sustain.
    pub enveloping: Set,
    /// The LFO can be heard.
    pub wobbling: Set,
    pub sweeping: Set,
    /// The sweep moves with the steps of the sequence, not with ticks.
    pub step_swept: Set,
    /// An extended instrument's shape applies.
    pub shaped: Set,
    /// The wave can run out, so the channel is polled.
    pub one_shot: Set,
    /// The note has a length.
    pub timed: Set,
    /// The note's length ran out in this tick.
    pub expired: Set,
    /// The instrument's release is `DISABLE`.
    pub ignores_note_off: Set,
    /// Releasing the note would not end it in any reasonable time.
    pub endless: Set,
    pub to_start: Set,
    pub to_leave_loop: Set,
}

/// How a new voice sounds.
pub struct Sound {
    pub waveform: Waveform,
    pub base_period: u16,
    pub adsr: Adsr,
    pub level: i16,
    pub pitch: i16,
    pub pan: u8,
    pub key: u8,
}

#[repr(C)]
pub struct Voices {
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
    pub ranks: [Rank; 16],
    attached: [u16; Owner::COUNT],
    pub voices: [Voice; 16],
    pub shapers: [Shaper; 16],
}

impl Voices {
    pub const fn new() -> Self {
        let mut ranks = [Rank(0); 16];
        let mut place = 0;
        while place < 16 {
            ranks[SCAN_ORDER[place] as usize] = Rank(place as u32);
            place += 1;
        }
        let none = Set::EMPTY;
        Self {
            sets: Sets {
                active: none,
                released: none,
                enveloping: none,
                wobbling: none,
                sweeping: none,
                step_swept: none,
                shaped: none,
                one_shot: none,
                timed: none,
                expired: none,
                ignores_note_off: none,
                endless: none,
                to_start: none,
                to_leave_loop: none,
            },
            due: Changes::NONE,
            unwritten: Changes::NONE,
            to_stop: none,
            reserved: none,
            clock: 0,
            ranks,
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

    /// The channel that a note of `priority` gets: the lowest priority, then the quietest.
    #[inline(always)]
    pub fn choose(&self, usable: Set, priority: u32) -> Option<usize> {
        let usable = usable - self.reserved;
        let mut best = Rank(u32::MAX);
        if usable == Set(0xFFFF) {
            // Most notes may go anywhere, and this scan needs no test of each channel.
            for ranks in self.ranks.as_chunks::<4>().0 {
                best = best.min(ranks[0]).min(ranks[1]).min(ranks[2]).min(ranks[3]);
            }
        } else {
            usable.for_each(|channel| best = best.min(self.ranks[channel & 15]));
        }
        (priority >= best.priority()).then_some(SCAN_ORDER[best.0 as usize & 15].into())
    }

    /// Ends voices at once.
    #[inline(never)]
    pub fn cut(&mut self, voices: Set) {
        let voices = voices & self.sets.active;
        let sets = &mut self.sets;
        sets.active -= voices;
        sets.released -= voices;
        sets.enveloping -= voices;
        sets.wobbling -= voices;
        sets.sweeping -= voices;
        sets.step_swept -= voices;
        sets.shaped -= voices;
        sets.one_shot -= voices;
        sets.timed -= voices;
        sets.expired -= voices;
        sets.ignores_note_off -= voices;
        sets.endless -= voices;
        sets.to_start -= voices;
        sets.to_leave_loop -= voices;
        self.to_stop |= voices;
        for channel in voices {
            self.attached[self.voices[channel & 15].owner.index()] &= !(voices.0 as u16);
            self.ranks[channel & 15].set(0, 0);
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

    /// Starts a voice on a free channel.
    #[inline(always)]
    pub fn begin(
        &mut self,
        channel: usize,
        sound: &Sound,
        slot: Slot,
        owner: Owner,
        priority: u32,
    ) {
        let this = Set::of(channel);
        let voice = &mut self.voices[channel & 15];
        voice.level = Terms { note: sound.level, ..Terms::ZERO };
        voice.pitch = Terms { note: sound.pitch, ..Terms::ZERO };
        voice.pan = Terms { note: sound.pan.into(), ..Terms::ZERO };
        voice.envelope = Envelope::new(sound.adsr);
        voice.lfo = Lfo::new(self.clock);
        voice.waveform = sound.waveform;
        voice.base_period = sound.base_period;
        voice.period_mask = if matches!(sound.waveform, Waveform::Square { .. }) { !3 } else { !0 };
        (voice.owner, voice.slot, voice.key) = (owner, slot, sound.key);
        if matches!(sound.waveform, Waveform::Samples(samples) if !samples.looped) {
            self.sets.one_shot |= this;
        }
        self.sets.active |= this;
        self.sets.enveloping |= this;
        self.sets.to_start |= this;
        self.due.add(this);
        self.attached[owner.index()] |= this.0 as u16;
        // Counting as loud until it is first computed shields it from the rest of its chord.
        self.ranks[channel & 15].set(priority, Rank::FULL_LOUDNESS);
    }

    /// Gives a tied voice its next key and level.
    pub fn tie(&mut self, channel: usize, key: u8, level: i16) {
        let flags = self.shape_flags(channel);
        let voice = &mut self.voices[channel & 15];
        if !flags.contains(Flags::FIXED_PITCH) {
            let interval = 64 * (i16::from(key) - i16::from(voice.key));
            voice.pitch.note = voice.pitch.note.wrapping_add(interval);
        }
        voice.key = key;
        if !self.sets.shaped.has(channel) {
            voice.level.note = level;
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
    pub fn override_envelope(&mut self, channel: usize, values: Adsr) {
        let adsr = &mut self.voices[channel & 15].envelope.adsr;
        let pick = |own, value: u8| if value == 255 { own } else { value.min(127) };
        *adsr = Adsr {
            attack: pick(adsr.attack, values.attack),
            decay: pick(adsr.decay, values.decay),
            sustain: pick(adsr.sustain, values.sustain),
            release: pick(adsr.release, values.release),
        };
        if values.release != 255 {
            self.sets.endless -= Set::of(channel);
            self.shapers[channel & 15].owns_release = false;
        }
    }

    pub fn start_sweep(&mut self, channel: usize, amount: i16, length: u32) {
        self.voice(channel).sweep = Sweep::new(amount, length);
        self.sets.sweeping |= Set::of(channel);
    }

    /// Passes `mix` to the voices of `owner`. Released ones follow only the fader.
    pub fn apply(&mut self, owner: Owner, mix: &Mix) {
        for channel in self.attached(owner) {
            let this = Set::of(channel);
            let voice = &mut self.voices[channel & 15];
            let follow = |term: &mut i16, value, due: &mut Set| {
                if *term != value {
                    *term = value;
                    *due |= this;
                }
            };
            follow(&mut voice.level.extra, mix.fader, &mut self.due.level);
            if self.sets.released.meets(this) {
                continue;
            }
            follow(&mut voice.level.track, mix.level, &mut self.due.level);
            follow(&mut voice.pitch.track, mix.pitch, &mut self.due.pitch);
            follow(&mut voice.pan.track, mix.pan, &mut self.due.pan);
            let mut lfo = mix.lfo;
            if self.sets.shaped.meets(this) {
                let shaper = &mut self.shapers[channel & 15];
                shaper.turn_wheel(mix.wheel);
                if shaper.flags.contains(Flags::OWN_WHEEL) {
                    lfo = LfoSettings::OFF;
                }
            }
            if self.sets.wobbling.meets(this) && voice.lfo.settings != lfo {
                (voice.level.lfo, voice.pitch.lfo, voice.pan.lfo) = (0, 0, 0);
                self.due.add(this);
                self.sets.wobbling -= this;
            }
            voice.lfo.change(lfo, self.clock);
            if lfo.is_audible() {
                self.sets.wobbling |= this;
            }
        }
    }

    /// Note-off. The voices stay attached.
    pub fn release(&mut self, voices: Set) {
        self.sets.released |= voices;
        self.sets.enveloping |= voices;
        self.sets.timed -= voices;
        for channel in voices {
            self.ranks[channel & 15].set_priority(Rank::RELEASED);
            if !(self.sets.shaped.has(channel) && self.shapers[channel & 15].owns_release) {
                self.voice(channel).envelope.release();
            }
        }
    }

    /// Note-off at the fastest rate, whatever the instrument says.
    pub fn silence(&mut self, voices: Set) {
        for channel in voices {
            self.voice(channel).envelope.adsr.release = FASTEST_RELEASE;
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
