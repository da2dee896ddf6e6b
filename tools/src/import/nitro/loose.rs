//! Makes an archive of a file that comes on its own, so that there is one way to take things apart.

use crate::base::Job;
use crate::base::binary::{Words, data_file};
use crate::base::problem::{Problem, Result};
use crate::import::Input;
use crate::sdat::{Contents, Entry};
use crate::text::identifier;
use crate::wave::record::{Record, write_swar};
use septet::format::archive::{Kind, Playback};
use septet::format::bank::Bank;
use septet::format::declared_len;
use septet::format::stream::StreamHeader;

fn add<'a>(
    contents: &'a mut Contents,
    kind: Kind,
    number: u16,
    prefix: &str,
    input: Input,
) -> &'a mut Entry {
    let entry = contents.entry(kind, number);
    entry.name = Some(identifier(&format!(
        "{prefix} {}",
        input.path.file_stem().unwrap_or_default().display()
    )));
    entry.file = Some(input.bytes.into());
    entry
}

/// The waves of `X.sbnk` are in `X.swar`, and `X.1.swar` to `X.3.swar`, unless `waves` has the first.
fn add_bank(job: &Job, contents: &mut Contents, bank: Input, waves: Option<Input>) -> Result<()> {
    let mut archives = [None; 4];
    Bank(Words::new(bank.bytes).bytes()).for_each_wave_tone(|tone| {
        archives.get_mut(usize::from(tone.group)).into_iter().for_each(|it| *it = Some(tone.group))
    });
    for group in archives.into_iter().flatten() {
        let beside = bank.path.with_extension(if group == 0 {
            "swar".into()
        } else {
            format!("{group}.swar")
        });
        let path = waves.filter(|_| group == 0).map_or(beside.as_path(), |waves| waves.path);
        let bytes = job.read(path).map_err(|problem| {
            problem
                .help("the bank's waves must be beside it under this name, or be named with --bank")
        })?;
        add(contents, Kind::WaveArchive, group, "WAVES", Input { path, bytes: &bytes });
    }
    add(contents, Kind::Bank, 0, "BANK", bank).record = Entry::bank_record(archives);
    Ok(())
}

pub fn wrap(job: &Job, input: Input, companion: Option<Input>) -> Result<Vec<u8>> {
    let (mut contents, magic) = (Contents::default(), input.bytes.first_chunk().unwrap_or(&[0; 4]));
    if declared_len(input.bytes, magic).is_none_or(|len| len > input.bytes.len() + 3) {
        return Err("is truncated".into());
    }
    let empty_bank = data_file(b"SBNK", |file| file.resize(0x3C, 0));
    match (magic, companion.and_then(|it| it.bytes.first_chunk())) {
        (b"SSEQ" | b"SSAR", None | Some(b"SBNK")) => {
            add_bank(
                job,
                &mut contents,
                companion.unwrap_or(Input { bytes: &empty_bank, ..input }),
                None,
            )?;
            if magic == b"SSAR" {
                add(&mut contents, Kind::SequenceArchive, 0, "SEQARC", input);
            } else {
                let playback = Playback {
                    bank: 0,
                    volume: 127,
                    channel_priority: 64,
                    player_priority: 64,
                    player: 0,
                };
                add(&mut contents, Kind::Sequence, 0, "SEQ", input).record =
                    playback.to_bytes().into();
            }
        }
        (b"SBNK", None | Some(b"SWAR")) => add_bank(job, &mut contents, input, companion)?,
        (b"SWAR", None) => _ = add(&mut contents, Kind::WaveArchive, 0, "WAVES", input),
        (b"SWAV", None) => {
            let swar = write_swar([&Record::from_swav(input.bytes)?].into_iter());
            add(&mut contents, Kind::WaveArchive, 0, "WAVES", Input { bytes: &swar, ..input });
        }
        (b"STRM", None) => {
            let channels = StreamHeader::parse(input.bytes)
                .ok_or("is damaged, or has more than two channels")?
                .channels;
            contents.entry(Kind::StreamPlayer, 0).record = vec![channels, 4, 5, 0];
            add(&mut contents, Kind::Stream, 0, "STRM", input).record = vec![127, 64, 0, 0];
        }
        _ => {
            return Err(Problem::new("cannot take that file as --bank")
                .help("a sequence takes an SBNK, and an SBNK a SWAR"));
        }
    }
    contents.to_sdat()
}
