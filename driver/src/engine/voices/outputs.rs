//! What the channels are to be told. Nothing else in the engine writes to them.

use super::id::{Changes, PerVoice, VoiceId, VoiceSet, each_channel};
use super::voice::Voice;
use crate::engine::io::{Amplitude, Hardware, Output, Samples, Waveform};

/// The values as last computed, and which of them the hardware has yet to get.
#[repr(C)]
pub struct Outputs {
    amplitudes: PerVoice<Amplitude>,
    periods: PerVoice<u16>,
    pans: PerVoice<u8>,
    unwritten: Changes,
    to_start: VoiceSet,
    to_stop: VoiceSet,
    to_leave_loop: VoiceSet,
    waveforms: PerVoice<Waveform>,
}

impl Outputs {
    pub const NEW: Self = Self {
        amplitudes: PerVoice::filled_with(Amplitude::SILENT),
        periods: PerVoice::filled_with(0),
        pans: PerVoice::filled_with(0),
        unwritten: Changes::NONE,
        to_start: VoiceSet::EMPTY,
        to_stop: VoiceSet::EMPTY,
        to_leave_loop: VoiceSet::EMPTY,
        waveforms: PerVoice::filled_with(Waveform::Noise),
    };

    #[inline(always)]
    pub fn amplitudes(&self) -> &PerVoice<Amplitude> {
        &self.amplitudes
    }

    #[inline(always)]
    pub fn period(&self, id: VoiceId) -> u16 {
        self.periods[id]
    }

    /// Voices whose channel starts at the next write.
    #[inline(always)]
    pub fn starting(&self) -> VoiceSet {
        self.to_start
    }

    /// Voices whose channel stops at the next write, unless it starts again.
    #[inline(always)]
    pub fn stopping(&self) -> VoiceSet {
        self.to_stop
    }

    /// What a voice plays, unless it is a square wave or noise.
    #[inline(always)]
    pub fn samples(&mut self, id: VoiceId) -> Option<&mut Samples> {
        match &mut self.waveforms[id] {
            Waveform::Samples(samples) => Some(samples),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn start(&mut self, id: VoiceId, waveform: &Waveform) {
        self.to_start.insert(id);
        self.waveforms[id] = *waveform;
    }

    /// Starts a voice's channel again, from the start of its wave.
    #[inline(always)]
    pub fn restart(&mut self, id: VoiceId) {
        self.to_start.insert(id);
    }

    #[inline(always)]
    pub fn stop(&mut self, voices: VoiceSet) {
        self.to_start -= voices;
        self.to_stop |= voices;
    }

    /// For a note that moves to another voice.
    #[inline(always)]
    pub fn copy(&mut self, from: VoiceId, to: VoiceId) {
        self.amplitudes.copy(from, to);
        self.waveforms.copy(from, to);
        self.to_start.insert(to);
    }

    /// The software voices that have a new note. Their periods are worked out here.
    #[inline(always)]
    pub fn take_software_starts(&mut self, voices: &PerVoice<Voice>) -> VoiceSet {
        let starting = self.to_start.extract(VoiceSet::SOFTWARE);
        if !starting.is_empty() {
            self.compute_periods(starting, voices);
        }
        starting
    }

    /// The software voices that have a new period or pan.
    #[inline(always)]
    pub fn take_software_changes(&mut self) -> VoiceSet {
        self.unwritten.level &= VoiceSet::HARDWARE;
        self.unwritten.pitch.extract(VoiceSet::SOFTWARE)
            | self.unwritten.pan.extract(VoiceSet::SOFTWARE)
    }

    /// Lets a looped wave play on into the `tail_words` after its loop, and says whether it was one.
    #[inline(always)]
    pub fn leave_loop(&mut self, id: VoiceId, tail_words: u32) -> bool {
        let Some(samples) = self.samples(id).filter(|samples| samples.looped) else { return false };
        samples.looped = false;
        samples.body_words += tail_words;
        self.to_leave_loop |= VoiceSet::of(id) & VoiceSet::HARDWARE;
        true
    }

    /// Calls off [`Self::leave_loop`], for voices whose note has ended.
    #[inline(always)]
    pub fn cancel_leave_loop(&mut self, voices: VoiceSet) {
        self.to_leave_loop -= voices;
    }

    /// Takes effect with [`Self::amplitudes_changed`], so that a pass marks all its voices at once.
    #[inline(always)]
    pub fn store_amplitude(&mut self, id: VoiceId, amplitude: Amplitude) {
        self.amplitudes[id] = amplitude;
    }

    #[inline(always)]
    pub fn amplitudes_changed(&mut self, voices: VoiceSet) {
        self.unwritten.level |= voices;
    }

    /// Takes effect with [`Self::periods_changed`].
    #[inline(always)]
    pub fn store_period(&mut self, id: VoiceId, period: u16) {
        self.periods[id] = period;
    }

    #[inline(always)]
    pub fn periods_changed(&mut self, voices: VoiceSet) {
        self.unwritten.pitch |= voices;
    }

    /// Voices that are about to start are passed over, and get theirs when they do.
    #[inline(always)]
    pub fn compute_periods(&mut self, due: VoiceSet, voices: &PerVoice<Voice>) {
        let due = due - self.to_start;
        due.visit(|id| self.periods[id] = voices[id].period());
        self.unwritten.pitch |= due;
    }

    /// As [`Self::compute_periods`].
    #[inline(always)]
    pub fn compute_pans(&mut self, due: VoiceSet, voices: &PerVoice<Voice>) {
        let due = due - self.to_start;
        due.visit(|id| self.pans[id] = voices[id].pan());
        self.unwritten.pan |= due;
    }

    /// Stops at once the channels of `active` voices and of those that were about to stop.
    #[inline(always)]
    pub fn halt_channels(&self, active: VoiceSet, hardware: &impl Hardware) {
        ((active | self.to_stop) & VoiceSet::HARDWARE).visit(|id| hardware.stop(id.channel()));
    }

    /// Writes what is new for the voices in `filter`.
    #[inline(always)]
    pub fn write(&mut self, filter: VoiceSet, voices: &PerVoice<Voice>, hardware: &impl Hardware) {
        let seldom = self.to_start | self.to_stop | self.to_leave_loop | self.unwritten.pan;
        if seldom.intersects(filter) {
            self.write_notes(filter, voices, hardware);
        }
        if self.unwritten.level.intersects(filter) {
            let changed = self.unwritten.level.extract(filter);
            self.write_amplitudes(changed, hardware);
        }
        if self.unwritten.pitch.intersects(filter) {
            let changed = self.unwritten.pitch.extract(filter);
            self.write_periods(changed, hardware);
        }
    }

    /// Stops, starts and pans, which most ticks have none of.
    #[inline(never)]
    fn write_notes(
        &mut self,
        filter: VoiceSet,
        voices: &PerVoice<Voice>,
        hardware: &impl Hardware,
    ) {
        // The mixer needs no word of a stop, and takes the rest of what is new for its voices.
        let stopping = self.to_stop.extract(filter) & VoiceSet::HARDWARE;
        let filter = filter & VoiceSet::HARDWARE;
        let starting = self.to_start.extract(filter);
        for id in stopping - starting {
            hardware.stop(id.channel());
        }
        if self.to_leave_loop.intersects(filter) {
            self.write_loop_exits(filter, starting, hardware);
        }
        // Period and pan wait until now, which spares the busy tick that started the notes.
        starting.visit(|id| {
            let period = voices[id].period();
            // Streams count their frames by it.
            self.periods[id] = period;
            let output = Output { amplitude: self.amplitudes[id], period, pan: voices[id].pan() };
            hardware.load(id.channel(), &self.waveforms[id], output);
        });
        // A second pass, so that a chord begins together.
        each_channel!(|id| if starting.contains(id) {
            hardware.start(id.channel());
        });
        // A stopped channel may be the game's by now, so nothing more is written to it.
        let settled = starting | stopping;
        self.unwritten.level -= settled;
        self.unwritten.pitch -= settled;
        for id in self.unwritten.pan.extract(filter) - settled {
            hardware.set_pan(id.channel(), self.pans[id]);
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    fn write_loop_exits(&mut self, filter: VoiceSet, starting: VoiceSet, hardware: &impl Hardware) {
        for id in self.to_leave_loop.extract(filter) - starting {
            if let Some(samples) = self.samples(id) {
                hardware.leave_loop(id.channel(), samples.body_words);
            }
        }
    }

    #[inline(never)]
    fn write_amplitudes(&self, voices: VoiceSet, hardware: &impl Hardware) {
        each_channel!(|id| if voices.contains(id) {
            hardware.set_amplitude(id.channel(), self.amplitudes[id]);
        });
    }

    #[inline(never)]
    fn write_periods(&self, voices: VoiceSet, hardware: &impl Hardware) {
        each_channel!(|id| if voices.contains(id) {
            hardware.set_period(id.channel(), self.periods[id]);
        });
    }
}
