//! Collects one section's frames and notes as they are played.

use super::performance::{Frame, Moment, Omission, Place, Section, Source, Take};
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// A note that is being written down.
#[derive(Clone, Copy, Debug)]
pub struct TakeId(usize);

#[derive(Default)]
pub struct Recorder {
    section: Section,
    omissions: BTreeMap<Omission, Place>,
    moment_count: usize,
    /// Sums up what has been heard since the pass began.
    digest: DefaultHasher,
}

impl Recorder {
    pub fn frame_count(&self) -> usize {
        self.section.frames.len()
    }

    pub fn moment_count(&self) -> usize {
        self.moment_count
    }

    /// Closes a frame, once its notes have been added.
    pub fn end_frame(&mut self, frame: Frame) {
        (frame.bpm, frame.position).hash(&mut self.digest);
        self.section.frames.push(frame);
    }

    /// Starts a note in the present frame.
    pub fn start_take(&mut self, channel: usize, source: Source) -> TakeId {
        source.hash(&mut self.digest);
        let first_frame = self.frame_count();
        let takes = &mut self.section.takes;
        takes.push(Take { channel, source, first_frame, moments: Vec::new(), runs_out: false });
        TakeId(takes.len() - 1)
    }

    pub fn add_moment(&mut self, take: TakeId, moment: Moment) {
        if moment.amplitude > 0.0 {
            let mix = [moment.amplitude.to_bits(), moment.pan.to_bits()];
            (moment.pitch, mix, moment.filter).hash(&mut self.digest);
        }
        self.section.takes[take.0].moments.push(moment);
        self.moment_count += 1;
    }

    pub fn run_out(&mut self, take: TakeId) {
        self.section.takes[take.0].runs_out = true;
    }

    pub fn omit(&mut self, omission: Omission, place: Place) {
        self.omissions.entry(omission).or_insert(place);
    }

    /// Ends a pass, and returns a number that only a pass which sounds the same will share.
    pub fn end_pass(&mut self) -> u64 {
        let start = self.section.passes.last().map_or(0, |pass| pass.end);
        self.section.passes.push(start..self.frame_count());
        std::mem::take(&mut self.digest).finish()
    }

    pub fn finish(self) -> (Section, BTreeMap<Omission, Place>) {
        (self.section, self.omissions)
    }
}
