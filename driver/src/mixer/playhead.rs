//! Where a software voice is in its wave, and fetching the samples that its next block needs.

use super::loops::{BlockLength, Feed, SOURCE_WORDS, copy_words};
use crate::engine::{Hardware, Samples, divide};
use crate::format::wave::Coding;
use crate::hint::rarely;
use crate::units::Region;

/// Channel clock cycles in one frame of the mix. It is the hardware's own output rate, so the sum is
/// not resampled a second time on its way out.
pub const FRAME_PERIOD: u16 = 512;
/// One sample a frame, as a step.
pub const UNIT_STEP: u32 = 1 << 16;
/// Any step times its period.
const STEP_TIMES_PERIOD: u32 = FRAME_PERIOD as u32 * UNIT_STEP;
/// A channel plays its first sample this many periods after it is started, and so do we.
const START_DELAY: i32 = 3;

/// A PCM wave in memory.
#[derive(Clone, Copy)]
pub struct Wave<'a> {
    words: &'a [u32],
    /// How many at the end repeat; 0 for a one-shot.
    loop_words: usize,
    /// 1 for PCM16 and 0 for PCM8: the shift from samples to bytes.
    width: u32,
}

impl<'a> Wave<'a> {
    /// A wave that is not all there, or not aligned, has no samples.
    #[inline(always)]
    pub fn of(samples: &Samples, hardware: &'a impl Hardware) -> Self {
        let len = 4 * (u32::from(samples.lead_words) + samples.body_words);
        let bytes = hardware.memory(Region { start: samples.address, len });
        let words: &[u32] = bytemuck::try_cast_slice(bytes).unwrap_or(&[]);
        let body_words = (samples.body_words as usize).min(words.len());
        let loop_words = if samples.looped { body_words } else { 0 };
        Self { words, loop_words, width: u32::from(samples.coding == Coding::Pcm16) }
    }

    #[inline(always)]
    fn end(&self) -> i32 {
        4 * self.words.len() as i32
    }
}

/// The place in a wave, and how fast it moves.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Playhead {
    /// The offset of the sample that played last. It is negative while the start is delayed.
    byte: i32,
    /// Samples a frame, of [`UNIT_STEP`].
    step: u32,
    /// How far that sample is over, of [`UNIT_STEP`].
    fraction: u16,
    period: u16,
}

impl Playhead {
    /// Before the first sample. It does not move until it is given a period.
    pub const fn at_start(coding: Coding) -> Self {
        let sample_bytes = if matches!(coding, Coding::Pcm16) { 2 } else { 1 };
        Self { byte: -START_DELAY * sample_bytes, step: 0, fraction: 0, period: 0 }
    }

    /// The whole words that have been played.
    #[inline(always)]
    pub fn words_played(&self) -> u32 {
        self.byte.max(0) as u32 / 4
    }

    #[inline(always)]
    pub fn step(&self) -> u32 {
        self.step
    }

    #[inline(always)]
    pub fn period(&self) -> u16 {
        self.period
    }

    /// Moves as fast as a hardware channel does with this period.
    #[inline(always)]
    pub fn set_period(&mut self, period: u16) {
        self.period = period;
        // A vibrato changes it a little in every tick. One turn of Newton's method follows that to
        // a tenth of a cent, in a tenth of the time that dividing takes.
        let error = i64::from(STEP_TIMES_PERIOD) - i64::from(self.step) * i64::from(period);
        if error.unsigned_abs() < u64::from(STEP_TIMES_PERIOD / 128) {
            let correction = i64::from(self.step as i32) * i64::from(error as i32);
            let rounded =
                (correction + i64::from(STEP_TIMES_PERIOD / 2)) >> STEP_TIMES_PERIOD.ilog2();
            self.step = self.step.wrapping_add(rounded as u32);
        } else {
            let period = u32::from(period);
            self.step = divide(STEP_TIMES_PERIOD + period / 2, period).quotient;
        }
    }

    /// Where a block ends, from the start of the last sample played, of [`UNIT_STEP`].
    #[inline(always)]
    fn reach(&self, length: BlockLength) -> u32 {
        self.step.wrapping_mul(length.frames() as u32).wrapping_add(self.fraction.into())
    }

    /// Puts the samples of the next block in `source`, and says how to play them.
    #[inline(always)]
    pub fn fetch(&self, wave: Wave, length: BlockLength, source: &mut [u32; SOURCE_WORDS]) -> Feed {
        if self.step >= 2 * UNIT_STEP {
            rarely();
            self.pick(&wave, source);
            return Feed { is_wide: true, is_fast: true, first_byte: 0, phase: 0 };
        }
        let first_byte = self.byte as usize % 4;
        let last_byte = first_byte + ((self.reach(length) / UNIT_STEP) << wave.width) as usize;
        let needed = &mut source[..(last_byte / 4 + 1).min(SOURCE_WORDS)];
        let first_word = self.byte >> 2;
        match wave.words.get(first_word as usize..) {
            Some(rest) if rest.len() >= needed.len() => copy_words(needed, rest),
            _ => copy_across_ends(needed, &wave, first_word),
        }
        Feed {
            is_wide: wave.width != 0,
            is_fast: self.step >= UNIT_STEP,
            first_byte,
            phase: (u32::from(self.fraction) << 16) | (self.step % UNIT_STEP),
        }
    }

    /// For a voice that skips most of its samples: takes just one for each frame, as PCM16.
    #[inline(never)]
    fn pick(&self, wave: &Wave, source: &mut [u32; SOURCE_WORDS]) {
        let picked: &mut [i16] = bytemuck::cast_slice_mut(source);
        let picked = &mut picked[1..=BlockLength::LONG.frames()];
        let words = wave.words;
        if wave.width == 0 {
            let widen = |sample: i8| i16::from(sample) << 8;
            self.pick_from(bytemuck::cast_slice(words), 4 * wave.loop_words, picked, widen);
        } else {
            let keep = |sample: i16| sample;
            self.pick_from(bytemuck::cast_slice(words), 2 * wave.loop_words, picked, keep);
        }
    }

    #[inline(always)]
    fn pick_from<T: Copy>(
        &self,
        samples: &[T],
        loop_len: usize,
        picked: &mut [i16],
        widen: impl Fn(T) -> i16,
    ) {
        // Before the start this wraps round, and so finds no sample.
        let mut index = (self.byte >> size_of::<T>().ilog2()) as usize;
        // In the high half of a word, the fraction carries by itself.
        let mut fraction = u32::from(self.fraction) << 16;
        for place in picked {
            let (sum, carries) = fraction.overflowing_add(self.step << 16);
            fraction = sum;
            index = index.wrapping_add((self.step / UNIT_STEP) as usize + usize::from(carries));
            if index >= samples.len() {
                rarely();
                while loop_len != 0 && index as isize >= samples.len() as isize {
                    index -= loop_len;
                }
            }
            *place = samples.get(index).map_or(0, |&sample| widen(sample));
        }
    }

    /// Moves on by a block, and says whether the wave goes on.
    #[inline(always)]
    pub fn advance(&mut self, wave: Wave, length: BlockLength) -> bool {
        let reach = self.reach(length);
        self.fraction = reach as u16;
        self.byte += ((reach / UNIT_STEP) << wave.width) as i32;
        if self.byte < wave.end() {
            return true;
        }
        let loop_bytes = 4 * wave.loop_words as u32;
        let mut beyond = (self.byte - wave.end()) as u32;
        if beyond >= loop_bytes {
            beyond = divide(beyond, loop_bytes).remainder;
        }
        self.byte = wave.end() - loop_bytes as i32 + beyond as i32;
        loop_bytes != 0
    }
}

/// Fills `to` from `first_word` on, with silence before the wave and its loop or silence after it.
#[inline(never)]
fn copy_across_ends(to: &mut [u32], wave: &Wave, first_word: i32) {
    let silent_words = first_word.min(0).unsigned_abs() as usize;
    let (silence, to) = to.split_at_mut(silent_words.min(to.len()));
    clear(silence);

    let rest = wave.words.get(first_word.max(0) as usize..).unwrap_or(&[]);
    copy_words(to, rest);
    let Some(to) = to.get_mut(rest.len()..) else { return };

    let body = wave.words.get(wave.words.len() - wave.loop_words..).unwrap_or(&[]);
    if body.is_empty() {
        return clear(to);
    }
    copy_words(to, body);
    // Doubling what is there keeps a very short loop from taking a call for each time round.
    let mut filled = body.len();
    while let Some((done, empty)) = to.split_at_mut_checked(filled) {
        copy_words(empty, done);
        filled *= 2;
    }
}

#[inline(always)]
fn clear(words: &mut [u32]) {
    if !words.is_empty() {
        words.fill(0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mixer::loops::{Pass, UNIT_GAIN, Workspace, portable};

    /// What a hardware channel plays, a frame at a time.
    fn channel_output(wave: &Wave, period: u16, frame: usize) -> i32 {
        let bytes: &[u8] = bytemuck::cast_slice(wave.words);
        let passed = (frame + 1) * usize::from(FRAME_PERIOD) / usize::from(period);
        let Some(sample) = passed.checked_sub(START_DELAY as usize) else { return 0 };
        let mut byte = sample << wave.width;
        while byte >= bytes.len() && wave.loop_words != 0 {
            byte -= 4 * wave.loop_words;
        }
        match bytes.get(byte..) {
            Some([low, high, ..]) if wave.width == 1 => i16::from_le_bytes([*low, *high]).into(),
            Some([high, ..]) => i16::from_le_bytes([0, *high]).into(),
            _ => 0,
        }
    }

    fn assert_plays_as_a_channel(wave: Wave, period: u16) {
        let coding = if wave.width == 1 { Coding::Pcm16 } else { Coding::Pcm8 };
        let mut playhead = Playhead::at_start(coding);
        playhead.set_period(period);
        let mut played = Vec::new();
        for length in [BlockLength::SHORT, BlockLength::LONG, BlockLength::SHORT] {
            let mut workspace = Workspace::SILENT;
            let feed = playhead.fetch(wave, length, &mut workspace.source);
            portable::mix(
                &mut workspace,
                length,
                feed,
                &mut Pass { gain: UNIT_GAIN, ..Pass::SILENT },
            );
            let sums = workspace.sums[length.first_sum()..].iter();
            played.extend(sums.map(|sum| (sum.mid - Workspace::SILENT.sums[0].mid) >> 7));
            playhead.advance(wave, length);
        }
        let expected: Vec<_> = (0..512).map(|frame| channel_output(&wave, period, frame)).collect();
        assert_eq!(played, expected, "period {period}, loop of {}", wave.loop_words);
    }

    #[test]
    fn a_voice_plays_the_samples_that_a_channel_plays() {
        let words: Vec<u32> = (1..=200u32).map(|n| n.wrapping_mul(0x9E37_79B9)).collect();
        // These divide evenly into a step, or round it up, so that no frame is off by rounding.
        for period in [16, 128, 256, 320, 512, 768, 1024, 32768] {
            for (loop_words, width) in [0, 1, 7, 150].into_iter().flat_map(|n| [(n, 0), (n, 1)]) {
                assert_plays_as_a_channel(Wave { words: &words, loop_words, width }, period);
            }
        }
    }

    #[test]
    fn the_step_follows_a_gliding_period_to_a_tenth_of_a_cent() {
        let mut playhead = Playhead::at_start(Coding::Pcm8);
        for period in (16..2000).chain((16..2000).rev().step_by(7)) {
            playhead.set_period(period);
            let ratio = f64::from(playhead.step) * f64::from(period) / f64::from(STEP_TIMES_PERIOD);
            assert!((1200.0 * ratio.log2()).abs() < 0.13, "{period}: {ratio}");
        }
    }

    #[test]
    fn only_a_one_shot_ends() {
        let ends = |loop_words| {
            let mut playhead = Playhead::at_start(Coding::Pcm8);
            playhead.set_period(FRAME_PERIOD);
            !playhead.advance(Wave { words: &[0; 8], loop_words, width: 0 }, BlockLength::SHORT)
        };
        assert_eq!([0, 1].map(ends), [true, false]);
    }
}
