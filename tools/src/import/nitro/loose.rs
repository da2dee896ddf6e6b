//! Makes an archive of a file that comes on its own, so that there is one way to take things apart.

use super::unpack::is_whole;
use crate::base::binary::{Words, data_file};
use crate::base::job::Job;
use crate::base::problem::{Problem, Result};
use crate::import::input::Input;
use crate::import::sources::Sources;
use crate::sdat::{Contents, Entry, record};
use crate::text::identifier;
use crate::wave::record::{Record, write_swar};
use septet::format::archive::{Kind, Playback, Stream};
use septet::format::bank::{Bank, WAVE_GROUPS};
use septet::format::stream::StreamHeader;

const PLAYBACK: Playback =
    Playback { bank: 0, volume: 127, channel_priority: 64, player_priority: 64, player: 0 };
/// The header of an SBNK, up to and with its count of programs.
const EMPTY_BANK_BYTES: usize = 0x3C;

/// `companion` is a sequence's bank or a bank's waves.
pub fn wrap(sources: &mut Sources, input: Input, companion: Option<Input>) -> Result<Vec<u8>> {
    let magic = input.bytes.first_chunk().unwrap_or(&[0; 4]);
    if !is_whole(input.bytes, magic) {
        return Err("is truncated".into());
    }
    let mut archive = Wrapper { job: sources.job(), contents: Contents::default() };
    let companion_magic = companion.and_then(|companion| companion.bytes.first_chunk());
    if matches!(magic, b"SSEQ" | b"SSAR") && companion.is_none() {
        sources.warn("has no bank, so it gets an empty one; name its SBNK with --bank".into());
    }
    match (magic, companion_magic) {
        (b"SSEQ", None | Some(b"SBNK")) => {
            archive.add_bank_of(input, companion)?;
            archive.add(Kind::Sequence, 0, "SEQ", input).record = PLAYBACK.to_bytes().into();
        }
        (b"SSAR", None | Some(b"SBNK")) => {
            archive.add_bank_of(input, companion)?;
            archive.add(Kind::SequenceArchive, 0, "SEQARC", input);
        }
        (b"SBNK", None | Some(b"SWAR")) => archive.add_bank(input, companion)?,
        (b"SWAR", None) => archive.add_waves(0, input),
        (b"SWAV", None) => {
            let swar = write_swar([&Record::from_swav(input.bytes)?].into_iter());
            archive.add_waves(0, Input { bytes: &swar, ..input });
        }
        (b"STRM", None) => archive.add_stream(input)?,
        _ => {
            let problem = Problem::new("cannot take that file as --bank");
            return Err(problem.help("a sequence takes an SBNK, and an SBNK a SWAR"));
        }
    }
    archive.contents.to_sdat()
}

struct Wrapper<'a> {
    job: &'a Job,
    contents: Contents,
}

impl Wrapper<'_> {
    /// Adds a file under `prefix` and its own name.
    fn add(&mut self, kind: Kind, number: u16, prefix: &str, file: Input) -> &mut Entry {
        let entry = self.contents.entry(kind, number);
        entry.name = Some(identifier(&format!("{prefix} {}", file.stem())));
        entry.file = Some(file.bytes.into());
        entry
    }

    fn add_waves(&mut self, number: u16, swar: Input) {
        self.add(Kind::WaveArchive, number, "WAVES", swar);
    }

    /// A sequence must have a bank, so one that comes with none gets an empty one.
    fn add_bank_of(&mut self, sequence: Input, bank: Option<Input>) -> Result<()> {
        let empty = data_file(b"SBNK", |file| file.resize(EMPTY_BANK_BYTES, 0));
        self.add_bank(bank.unwrap_or(Input { bytes: &empty, ..sequence }), None)
    }

    /// The waves of `X.sbnk` are in `X.swar` and `X.1.swar` to `X.3.swar`, unless `first_waves`
    /// names the first of them.
    fn add_bank(&mut self, bank: Input, first_waves: Option<Input>) -> Result<()> {
        let groups = wave_groups(bank.bytes);
        for group in groups.into_iter().flatten() {
            let path = match (group, first_waves) {
                (0, Some(waves)) => waves.path.into(),
                (0, None) => bank.path.with_extension("swar"),
                _ => bank.path.with_extension(format!("{group}.swar")),
            };
            let help =
                "the bank's waves must be beside it under this name, or be named with --bank";
            let bytes = self.job.read(&path).map_err(|problem| problem.help(help))?;
            self.add_waves(group, Input { path: &path, bytes: &bytes });
        }
        self.add(Kind::Bank, 0, "BANK", bank).record = record::bank(groups);
        Ok(())
    }

    fn add_stream(&mut self, strm: Input) -> Result<()> {
        const CHANNELS: [u8; 2] = [4, 5];
        let header =
            StreamHeader::parse(strm.bytes).ok_or("is damaged, or has more than two channels")?;
        let channels = &CHANNELS[..header.channels.into()];
        self.contents.entry(Kind::StreamPlayer, 0).record = record::stream_player(channels);
        let stream = Stream { volume: 127, priority: 64, player: 0, both_sides: false };
        self.add(Kind::Stream, 0, "STRM", strm).record = record::stream(stream);
        Ok(())
    }
}

/// Each wave group that a bank uses, in its own place.
fn wave_groups(sbnk: &[u8]) -> [Option<u16>; WAVE_GROUPS] {
    let mut groups = [None; WAVE_GROUPS];
    Bank(Words::new(sbnk).bytes()).for_each_wave_tone(|tone| {
        if let Some(group) = groups.get_mut(usize::from(tone.group)) {
            *group = Some(tone.group);
        }
    });
    groups
}
