//! A finished archive.

use super::budget::{Budget, Fitter};
use super::draft::Draft;
use super::ids::Ids;
use super::level::{self, Lowered};
use super::memory::warn_of_large_sounds;
use crate::base::{Failed, Files, Job, Problem};
use crate::preview::{Overload, find_overloads};
use septet::format::archive::Kind;
use septet::{BUS_HZ, TICK_CYCLES};
use septet::{VoiceCount, WaveId};
use std::path::{Path, PathBuf};

/// A built sound archive.
pub struct Archive {
    /// The SDAT file.
    pub sdat: Vec<u8>,
    ids: Ids,
    items: Vec<Item>,
}

/// What one file of a folder or a list became.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// The file.
    pub path: PathBuf,
    /// Its id, such as `SFX_JUMP`.
    pub name: String,
    /// An effect is the only entry of a [`Kind::SequenceArchive`].
    pub kind: Kind,
    /// Among the items of its kind.
    pub number: u16,
    /// For an effect, its sound, which can also be played with no sequence.
    pub wave: Option<WaveId>,
}

/// What is done to a draft once its waves are encoded.
#[derive(Default)]
pub struct Finish {
    /// From whoever builds it. With one, the next three fields do not count.
    pub budget: Option<Budget>,
    /// From its own `@BUDGET`.
    pub own_budget: Option<Budget>,
    /// Met as nearly as it can be, where nobody has set one.
    pub usual_budget: Option<Budget>,
    /// The banks that come from fonts, whose waves are kept to an allowance.
    pub fonts: Vec<u16>,
    /// The sequences to turn down if they clip.
    pub levelled: Vec<u16>,
}

impl Finish {
    pub fn within(budget: Option<Budget>) -> Self {
        Self { budget, ..Self::default() }
    }
}

impl Archive {
    /// Encodes a draft's waves and links it. It fails if the job has met any error so far.
    pub(super) fn compile(job: &Job, draft: &Draft, finish: &Finish) -> Result<Self, Failed> {
        let mut fitter = Fitter::encode(job, draft)?;
        if VoiceCount::new(job.voices()) > VoiceCount::HARDWARE {
            fitter.keep_pcm_for_software_voices()?;
        }
        if let Some(budget) = finish.budget {
            fitter.fit_given_budget(budget)?;
        } else {
            for &bank in &finish.fonts {
                fitter.fit_font(bank)?;
            }
            if let Some(budget) = finish.usual_budget {
                fitter.fit_usual_budget(budget)?;
            }
            if let Some(budget) = finish.own_budget {
                fitter.fit_own_budget(budget)?;
            }
        }
        let mut sdat = fitter.into_sdat();
        let lowered = job.attempt(level::keep_from_clipping(job, &mut sdat, &finish.levelled))?;
        for Lowered { sequence, volume } in lowered {
            let song = draft.title(Kind::Sequence, sequence);
            job.note(format!(
                "the volume of `{song}` is set to {volume}, so that it does not clip"
            ));
        }
        warn_of_large_sounds(job, &sdat);
        warn_of_overloads(job, &sdat);
        Ok(Self { sdat, ids: draft.ids(), items: Vec::new() })
    }

    pub(super) fn with_items(self, items: Vec<Item>) -> Self {
        Self { items, ..self }
    }

    /// For an archive from a folder or from [`build_files`](crate::build_files), what each file
    /// became. Others have none.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The SDAT at `path`, with its ids beside it as `.sadl`, `.h` and `.rs`.
    pub fn files(&self, path: &Path) -> Files {
        let mut files = vec![
            (path.with_extension("sadl"), self.ids.to_defines().into_bytes()),
            (path.with_extension("h"), self.ids.to_c_header(path).into_bytes()),
            (path.with_extension("rs"), self.rust_ids().into_bytes()),
        ];
        // If the archive itself is given one of those extensions, it keeps the name.
        files.retain(|(list, _)| list != path);
        files.push((path.into(), self.sdat.clone()));
        files
    }

    /// Typed constants for every name.
    pub fn rust_ids(&self) -> String {
        self.ids.to_rust()
    }
}

fn warn_of_overloads(job: &Job, sdat: &[u8]) {
    for Overload { name, time } in find_overloads(sdat) {
        let seconds = f64::from(time.0) * f64::from(TICK_CYCLES) / f64::from(BUS_HZ);
        let problem = Problem::new(format!(
            "`{name}` has more to do than the driver has time for, so it falls behind and is \
             ended after {seconds:.0} s"
        ));
        job.warn(
            problem.help("lower its tempo, or give it fewer notes and commands between rests"),
        );
    }
}
