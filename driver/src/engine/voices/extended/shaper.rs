//! What an extended instrument adds to the state of one voice.

use super::balance::Balance;
use super::curves::Factors;
use super::filter::{FilterMoves, FilterSettings};
use super::modulator;
use super::stages::{StageContext, StagedEnvelope};
use super::zone::ShapedNote;
use crate::engine::budget::{Budget, cost};
use crate::engine::io::Hardware;
use crate::engine::math::saturate;
use crate::engine::voices::voice::Voice;
use crate::format::extension::{
    Extension, Flags, MAX_MODULATORS, Modulator, PitchTable, Shape, UNIT_LEVEL, target,
};
use crate::units::{Key, Region};

/// A note's records in its bank.
pub struct Records<'a> {
    extension: Extension<'a>,
    pub shape: &'a Shape,
    modulators: &'a [Modulator],
}

/// What the next ticks need, unless note-off or the wheel comes first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Activity {
    Nothing,
    /// Only the amplitude envelope moves, and within a stage it needs nothing from the bank.
    Envelope,
    Anything,
}

/// What a shaper gives its voice in one tick.
pub struct Modulation {
    /// In 4096ths.
    gain: i32,
    pitch: i32,
    pan: i32,
}

/// Which of a voice's values a tick changed.
pub struct Changed {
    pub level: bool,
    pub pitch: bool,
    pub pan: bool,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Shaper {
    extension: Region,
    shape_offset: u32,
    /// What plays once the note has left its loop.
    tail_words: u32,
    /// The place in the pitch table, in 65536ths.
    table_position: u32,
    /// In 4096ths.
    note_gain: u16,
    /// Under the balance law, what that is at the centre. Otherwise 0.
    centre_gain: u16,
    /// The terms that the modulators and the table have in the voice's pitch and pan.
    pitch_term: i16,
    pan_term: i16,
    flags: Flags,
    released: bool,
    wheel: u8,
    wheel_moved: bool,
    /// It is a software voice, which alone has a use for the modulators of a filter.
    can_filter: bool,
    /// A bit for each modulator that can be heard.
    audible: u8,
    /// What a tick of the shaper takes from the budget, apart from new stages.
    tick_cost: u16,
    factors: Factors,
    filter_moves: FilterMoves,
    phases: [u16; MAX_MODULATORS],
    envelope: StagedEnvelope,
    modulator_envelopes: [StagedEnvelope; MAX_MODULATORS],
}

impl Shaper {
    pub const UNUSED: Self = Self {
        extension: Region::EMPTY,
        shape_offset: 0,
        tail_words: 0,
        table_position: 0,
        note_gain: 0,
        centre_gain: 0,
        pitch_term: 0,
        pan_term: 0,
        flags: Flags::empty(),
        released: false,
        wheel: 0,
        wheel_moved: false,
        can_filter: false,
        audible: 0,
        tick_cost: 0,
        factors: Factors::ZERO,
        filter_moves: [0; _],
        phases: [0; MAX_MODULATORS],
        envelope: StagedEnvelope::START,
        modulator_envelopes: [StagedEnvelope::START; MAX_MODULATORS],
    };

    /// Note-on.
    #[inline(always)]
    pub fn start(&mut self, note: &ShapedNote, can_filter: bool, budget: &mut Budget) {
        if cfg!(feature = "mixer") {
            self.can_filter = can_filter;
        }
        self.extension = note.region;
        self.shape_offset = note.zone.shape;
        self.tail_words = 0;
        self.table_position = 0;
        self.pitch_term = 0;
        self.pan_term = 0;
        self.flags = note.shape.flags;
        self.released = false;
        self.wheel = note.sources.wheel;
        self.wheel_moved = false;
        self.envelope = StagedEnvelope::START;
        self.audible = 0;
        self.tick_cost = cost::SHAPER as u16;
        self.factors.look_up(note.extension, note.shape, note.sources);
        if !note.modulators.is_empty() {
            let states = self.modulator_envelopes.iter_mut().zip(&mut self.phases);
            for (envelope, phase) in states.take(note.modulators.len()) {
                *envelope = StagedEnvelope::START;
                *phase = 0;
            }
            self.find_audible(note.modulators, budget);
        }
        self.note_gain = self.factors.scale(UNIT_LEVEL, note.shape.gain_curves).max(0) as u16;
        let is_balanced = note.shape.reserved & Shape::BALANCE_PAN != 0;
        self.centre_gain = if is_balanced { self.note_gain } else { 0 };
    }

    #[inline(always)]
    fn can_filter(&self) -> bool {
        cfg!(feature = "mixer") && self.can_filter
    }

    #[inline(always)]
    pub fn factors(&self) -> &Factors {
        &self.factors
    }

    #[inline(always)]
    pub fn flags(&self) -> Flags {
        self.flags
    }

    #[inline(always)]
    pub fn set_tail_words(&mut self, words: u32) {
        self.tail_words = words;
    }

    #[inline(always)]
    pub fn tail_words(&self) -> u32 {
        self.tail_words
    }

    #[inline(always)]
    pub fn reads(&self, region: Region) -> bool {
        region.contains(self.extension.start)
    }

    #[inline(always)]
    pub fn records<'a>(&self, hardware: &'a impl Hardware) -> Option<Records<'a>> {
        let extension = Extension(hardware.memory(self.extension));
        let (shape, modulators) = extension.shape(self.shape_offset)?;
        Some(Records { extension, shape, modulators })
    }

    /// In 4096ths.
    #[inline(always)]
    pub fn note_gain(&self) -> u16 {
        self.note_gain
    }

    /// Its live filter as of the last tick, if it has one.
    #[inline(always)]
    pub fn filter(&self, key: Key, hardware: &impl Hardware) -> Option<FilterSettings> {
        let extension = Extension(hardware.memory(self.extension));
        let filter = extension.filter(self.shape_offset)?;
        Some(FilterSettings::of(filter, extension, key, &self.factors, &self.filter_moves))
    }

    /// Notes where the wheel is, for the next tick, and says whether it has moved.
    #[inline(always)]
    pub fn turn_wheel(&mut self, wheel: u8) -> bool {
        let moved = wheel != self.wheel;
        self.wheel = wheel;
        self.wheel_moved |= moved;
        moved
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn follow_wheel(&mut self, records: &Records, budget: &mut Budget) {
        budget.spend(cost::SHAPER);
        self.wheel_moved = false;
        self.factors.turn_wheel(records.extension, records.shape, self.wheel);
        self.find_audible(records.modulators, budget);
    }

    #[inline(never)]
    fn find_audible(&mut self, modulators: &[Modulator], budget: &mut Budget) {
        self.audible = 0;
        let mut tick_cost = cost::SHAPER;
        for (place, modulator) in modulators.iter().take(MAX_MODULATORS).enumerate() {
            if modulator.target >= target::FILTER && !self.can_filter() {
                continue;
            }
            let cost = modulator::cost(modulator);
            budget.spend(cost / 2);
            if modulator::is_audible(modulator, &self.factors) {
                self.audible |= 1 << place;
                tick_cost += cost;
            }
        }
        self.tick_cost = tick_cost as u16;
    }

    #[inline(always)]
    pub fn is_released(&self) -> bool {
        self.released
    }

    /// Note-off.
    #[inline(never)]
    pub fn release(&mut self, records: &Records) {
        self.released = true;
        self.envelope.release(&records.shape.envelope);
        for (envelope, modulator) in self.modulator_envelopes.iter_mut().zip(records.modulators) {
            envelope.release(&modulator.envelope);
        }
    }

    /// Whether the stages have ended the note.
    #[inline(always)]
    pub fn is_over(&self) -> bool {
        let is_in_staged_release = self.released && !self.flags.contains(Flags::PLAIN_RELEASE);
        if is_in_staged_release {
            self.envelope.has_died_away()
        } else {
            self.envelope.ended_in_silence()
        }
    }

    #[inline(always)]
    pub fn activity(&self, records: &Records) -> Activity {
        if self.audible != 0 || records.shape.pitch_table.count != 0 {
            Activity::Anything
        } else if self.envelope.is_still() {
            Activity::Nothing
        } else {
            Activity::Envelope
        }
    }

    /// One tick of [`Activity::Envelope`], which gives the gain. At the end of a stage it does
    /// nothing, and the tick needs [`Self::advance`].
    #[inline(always)]
    pub fn advance_envelope(&mut self) -> Option<u16> {
        if !self.envelope.is_within_stage() {
            return None;
        }
        self.envelope.advance_within_stage();
        Some(bound_gain(self.enveloped_gain()))
    }

    #[inline(always)]
    fn enveloped_gain(&self) -> i32 {
        // Halving the gain first keeps the product within 32 bits.
        (self.envelope.level() * i32::from(self.note_gain >> 1)) >> 11
    }

    /// One tick of the envelope, the modulators and the pitch table.
    #[inline(always)]
    pub fn advance(
        &mut self,
        records: &Records,
        voice: &mut Voice,
        budget: &mut Budget,
    ) -> Changed {
        if self.wheel_moved {
            self.follow_wheel(records, budget);
        }
        if self.is_balanced() {
            self.note_gain = self.centre_gain;
        }
        budget.spend(self.tick_cost.into());
        let mut modulation = self.modulate(records, budget);
        if self.is_balanced() {
            self.balance(voice, &mut modulation);
        }
        let table = &records.shape.pitch_table;
        if table.count != 0 {
            modulation.pitch += self.next_table_pitch(records.extension, table);
        }
        Changed {
            level: voice.set_gain(bound_gain(modulation.gain)),
            pitch: voice.replace_pitch_term(&mut self.pitch_term, modulation.pitch as i16),
            pan: voice.replace_pan_term(&mut self.pan_term, modulation.pan as i16),
        }
    }

    #[inline(always)]
    fn modulate(&mut self, records: &Records, budget: &mut Budget) -> Modulation {
        let mut context = StageContext {
            budget,
            extension: records.extension,
            factors: &self.factors,
            released: self.released,
        };
        self.envelope.advance(&records.shape.envelope, &mut context);
        let mut gain = self.enveloped_gain();
        let mut vibrato = 0;
        let mut tremolo = 0;
        let mut pan = 0;
        self.filter_moves = [0; _];
        let mut audible = self.audible;
        let states = self.modulator_envelopes.iter_mut().zip(&mut self.phases);
        for (modulator, (envelope, phase)) in records.modulators.iter().zip(states) {
            if audible == 0 {
                break;
            }
            let is_audible = audible & 1 != 0;
            audible >>= 1;
            if !is_audible {
                continue;
            }
            envelope.advance(&modulator.envelope, &mut context);
            let value = modulator::oscillate(modulator, &self.factors, phase);
            let output = value.wrapping_mul(envelope.level()) >> UNIT_LEVEL.ilog2();
            match modulator.target {
                target::PITCH => vibrato += output,
                target::VOLUME => tremolo += output,
                target::PAN => pan += output,
                of_filter => {
                    let setting = usize::from(of_filter - target::FILTER);
                    if let Some(moved) = self.filter_moves.get_mut(setting) {
                        *moved = saturate(i32::from(*moved) + output);
                    }
                }
            }
        }
        if tremolo != 0 {
            let factor = (UNIT_LEVEL + tremolo).clamp(0, 0x7FFF);
            gain = (gain.min(0xFFFF) * factor) >> UNIT_LEVEL.ilog2();
        }
        // Modulators count in 256ths of a semitone and 16ths of a pan step.
        Modulation { gain, pitch: vibrato >> 2, pan: pan >> 4 }
    }

    /// Whether its gain depends on its pan.
    #[inline(always)]
    pub fn is_balanced(&self) -> bool {
        self.centre_gain != 0
    }

    /// Puts the whole of the voice's pan through the balance law.
    #[inline(always)]
    fn balance(&mut self, voice: &Voice, modulation: &mut Modulation) {
        let unmodulated = voice.pan_sum().wrapping_sub(self.pan_term.into());
        let balance = Balance::of(unmodulated.wrapping_add(modulation.pan));
        let scale = |gain: u16| (u32::from(gain) * balance.gain) >> 8;
        modulation.pan = balance.pan.wrapping_sub(unmodulated);
        modulation.gain = scale(bound_gain(modulation.gain)) as i32;
        // The ticks that move only the envelope go on from this.
        self.note_gain = scale(self.centre_gain) as u16;
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn next_table_pitch(&mut self, extension: Extension, table: &PitchTable) -> i32 {
        let pitch = extension.value(table.offset, self.table_position >> 16).unwrap_or(0);
        let next = self.table_position.wrapping_add(table.speed);
        if next >> 16 < u32::from(table.count) {
            self.table_position = next;
        } else if table.loop_count != 0 {
            self.table_position = next.wrapping_sub(u32::from(table.loop_count) << 16);
        }
        pitch.into()
    }
}

#[inline(always)]
fn bound_gain(gain: i32) -> u16 {
    gain.clamp(0, u16::MAX.into()) as u16
}
