//! SoundMusicSys and Beatnik. `docs/beatnik.md` says what becomes of each field.

mod bank;
mod beatnik;
mod classic;
mod container;
mod inst;
mod packing;
mod score;
mod song;
mod sound;

pub use container::recognises;

use super::sources::{Sources, comment, file_name};
use super::{ARCHIVE, Input, Scope};
use crate::base::problem::{Problem, Result};
use crate::sequence::midi::file;
use crate::text::identifier;
use bank::Library;
use container::{Resources, Tag, roman};
use score::Score;
use song::{Song, flag};
use std::collections::BTreeSet;

/// In the order in which they are searched.
const SOUND_TYPES: [&Tag; 3] = [b"csnd", b"esnd", b"snd "];
const MIDI_TYPES: [&Tag; 5] = [b"ecmi", b"emid", b"cmid", b"Midi", b"MIDI"];
const READ_TYPES: [&Tag; 11] = [
    b"csnd", b"esnd", b"snd ", b"ecmi", b"emid", b"cmid", b"Midi", b"MIDI", b"INST", b"SONG",
    b"ALIS",
];
/// Programs are instrument ids. From here up come the three drum kits, within MIDI's reach.
const FIRST_KIT: u16 = 16_256;
const NO_REVERB: &str = "reverb and chorus are left out; a game can switch on the console's reverb";
const NO_INTERPOLATION: &str = "the console cannot interpolate";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Classic,
    Beatnik,
}

fn dialect(file: &Resources) -> Dialect {
    let is_extended = |bytes: &[u8]| {
        bytes.get(5).is_some_and(|&flags| u16::from(flags) << 8 & inst::flag::EXTENDED != 0)
    };
    let has = |tag| file.of(tag).next().is_some();
    let is_beatnik = file.is_irez
        || has(b"BANK")
        || has(b"VERS")
        || file.of(b"INST").any(|(_, inst)| is_extended(&inst.bytes));
    if is_beatnik { Dialect::Beatnik } else { Dialect::Classic }
}

/// A song that has been read.
struct Piece {
    id: i32,
    name: String,
    song: Song,
    midi: file::Song,
}

fn read_pieces(sources: &mut Sources, files: &[Resources], scope: Scope) -> Result<Vec<Piece>> {
    let mut songs: Vec<_> =
        files[0].of(b"SONG").map(|(id, it)| (id, &it.name, Song::read(&it.bytes))).collect();
    if songs.is_empty() {
        let bare = MIDI_TYPES.iter().flat_map(|tag| files[0].of(tag));
        songs.extend(
            bare.map(|(id, it)| (id, &it.name, Ok(Song { midi: id as i16, ..Song::PLAIN }))),
        );
    }
    songs.truncate([usize::MAX, 0, 1][scope as usize]);
    let (mut pieces, mut first_problem) = (Vec::new(), None);
    for (id, name, song) in songs {
        let read = |song: Song| {
            let (tag, resource) = files
                .iter()
                .find_map(|file| file.find(&MIDI_TYPES, song.midi.into()))
                .ok_or("its MIDI data is missing")?;
            let warn = |problem: Problem| {
                sources.job.warn(format!("the MIDI data of SONG {id}: {}", problem.message()))
            };
            let midi = file::Song::read(&packing::unpack(tag, &resource.bytes)?, &warn);
            Ok(Piece {
                id,
                name: name.clone(),
                song,
                midi: midi.map_err(|problem| format!("its MIDI data {}", problem.message()))?,
            })
        };
        match song.and_then(read) {
            Ok(piece) => pieces.push(piece),
            Err(problem) => {
                sources.warn(format!("SONG {id} is left out: {}", problem.message()));
                first_problem.get_or_insert(problem);
            }
        }
    }
    if pieces.is_empty() && files[0].of(b"INST").next().is_none() {
        return Err(first_problem.unwrap_or("holds no songs and no instruments".into()));
    }
    Ok(pieces)
}

pub fn import(
    sources: &mut Sources,
    input: Input,
    bank: Option<Input>,
    scope: Scope,
) -> Result<()> {
    let mut files = vec![if file::is_midi(input.bytes) {
        let name = input.path.file_stem().unwrap_or_default().to_string_lossy().into();
        Resources {
            all: [((*b"Midi", 0), container::Resource { name, bytes: input.bytes.into() })].into(),
            is_irez: false,
        }
    } else {
        Resources::read(input.bytes)?
    }];
    files.extend(
        bank.map(|bank| Resources::read(bank.bytes).map_err(|problem| problem.in_file(bank.path)))
            .transpose()?,
    );
    let dialect =
        files.iter().map(dialect).find(|&it| it == Dialect::Beatnik).unwrap_or(Dialect::Classic);
    let mut library = Library::new(&files, dialect);
    let mut wanted =
        if scope == Scope::FirstSong { BTreeSet::new() } else { library.own_instruments() };
    for (id, _) in files[0].of(b"INST").filter(|(id, _)| !(0..FIRST_KIT.into()).contains(id)) {
        sources.approximate(
            "instruments whose ids no program can reach are left out",
            format!("INST {id}"),
        );
    }

    let (mut banks, mut players, mut sequences) =
        (String::from("BANK : TEXT, \"bank.bnk\", WAVES\n"), String::new(), String::new());
    for Piece { id, name, song, mut midi } in read_pieces(sources, &files, scope)? {
        let score = Score::rewrite(&mut midi, &song, dialect);
        let (stem, subject) = (file_name(id, &name), format!("SONG {id}"));
        let label = identifier(&stem);
        sources.add(&format!("songs/{stem}.mid"), midi.to_bytes())?;
        let mut bank = "BANK".to_owned();
        if dialect == Dialect::Classic {
            // A classic song sets its instruments' release and loudness, so it has a bank of its own.
            let text = library.bank_text(sources, &score.instruments, &song)?;
            sources.add(&format!("bank_{stem}.bnk"), text)?;
            bank = format!("BANK_{label}");
            banks += &format!("{bank} : TEXT, \"bank_{stem}.bnk\", WAVES\n");
        } else {
            wanted.extend(&score.instruments);
        }
        let (channels, volume) =
            playback(&song, &score, dialect, &mut |change| sources.approximate(change, &subject));
        let player = format!("PLAYER_{channels}_CHANNELS");
        if !players.contains(&player) {
            players += &format!("{player} : 1, 0, {:#06x}\n", (1u32 << channels) - 1);
        }
        let lead = (song.lead != 0).then(|| ("Lead instrument", song.lead.to_string()));
        let credits = [("Name", name)].into_iter().chain(song.credits.iter().cloned()).chain(lead);
        sequences.extend(credits.map(|(topic, text)| comment(&format!("{topic}: "), &text)));
        sequences += &format!(
            "SEQ_{label} : SMF, \"songs/{stem}.mid\", {bank}, {volume}, 64, 64, {player}\n\n"
        );
    }
    let about = files[0]
        .of(b"BANK")
        .flat_map(|(_, bank)| bank.bytes.get(4..).unwrap_or(&[]).split(|&byte| byte == 0).take(2));
    let text = about.map(|text| comment("", &roman(text))).collect::<String>()
        + &library.bank_text(sources, &wanted, &Song::PLAIN)?;
    sources.add("bank.bnk", text)?;
    sources.add(
        ARCHIVE,
        format!("@WAVEARC\nWAVES : AUTO\n\n@BANK\n{banks}\n@PLAYER\n{players}\n@SEQ\n{sequences}"),
    )
}

/// How many channels a song gets, and its volume.
fn playback(
    song: &Song,
    score: &Score,
    dialect: Dialect,
    approximate: &mut dyn FnMut(&'static str),
) -> (usize, u8) {
    let (is_classic, mix_level) = (dialect == Dialect::Classic, f64::from(song.mix_level.max(1)));
    // A centred channel gives half to each side.
    let gain = if is_classic {
        2.0 / mix_level.min(16.0)
    } else {
        f64::from(song.volume) / 127.0 * (8.0 / mix_level).sqrt()
    };
    let changes = [
        (gain > 1.0, "a volume above full is lowered to full"),
        (
            !is_classic && score.most_held > 16,
            "the console has 16 channels, so more notes than that cut one another",
        ),
        (!is_classic && song.reverb > 1, NO_REVERB),
        (is_classic && song.has(flag::INTERPOLATE), NO_INTERPOLATION),
        (
            is_classic && song.has(flag::LEAD),
            "the flags for the lead instrument do nothing, as in the original driver",
        ),
        (is_classic && !song.has(flag::NO_CLICK_REMOVAL), "click removal becomes a 10 ms fade"),
    ];
    changes
        .into_iter()
        .filter(|change| change.0)
        .map(|change| change.1)
        .chain(score.approximations.iter().copied())
        .for_each(approximate);
    // With fewer channels, a released note gives way sooner.
    let ends_early = is_classic && song.has(flag::END_DECAYING_NOTES);
    let channels = if ends_early { score.most_held.max(mix_level as usize) } else { 16 };
    (channels.min(score.polyphony()), (127.0 * gain).round().clamp(1.0, 127.0) as u8)
}
