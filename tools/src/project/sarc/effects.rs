//! `@EFFECT`: a sound file that plays as an effect, and loads by itself.
//!
//! An SDAT has no such thing, so each is made of three standard ones: a wave archive of one wave, a
//! bank of one tone, and a sequence archive whose only entry strikes that tone and waits for it.

use super::definition::Definition;
use crate::bank::Bank;
use crate::base::Job;
use crate::base::problem::Result;
use crate::project::song::default_playback;
use crate::sequence::assemble::{self, optional_field};
use crate::text::{NamedFile, Statement, Symbols};
use crate::wave::Audio;
use crate::wave::recipe::Recipe;
use crate::wave::record::CODINGS;
use septet::format::archive::{Kind, Playback};
use septet::format::wave::Coding;
use std::path::Path;

/// Above that of music, whose notes give way when the channels run out.
const CHANNEL_PRIORITY: u8 = 96;
/// `AUTO` keeps a sound of up to this many frames as PCM16, which is 32 KiB.
const SHORT_FRAMES: usize = 16 << 10;

#[derive(Clone, Copy)]
enum Storage {
    Automatic,
    As(Coding),
    ReadySwav,
}

pub fn define(Definition { scope, draft, number, line }: Definition) -> Result<()> {
    let storage = read_storage(line)?;
    let file = scope.next_file(line)?;
    let volume = optional_field(line, "the volume", 127)?;
    let claims = scope.claims(draft, line)?;
    file.check_exists(scope.job)?;
    let coding = match storage {
        Storage::Automatic => Some(automatic_coding(&read_audio(scope.job, &file)?)),
        Storage::As(coding) => Some(coding),
        Storage::ReadySwav => None,
    };

    let title = draft.title(Kind::SequenceArchive, number);
    let mut imply = |kind, prefix| {
        draft.imply(kind, format!("{prefix}_{title}")).map_err(|problem| file.blame(problem))
    };
    let waves = imply(Kind::WaveArchive, "WAVES")?;
    let bank = imply(Kind::Bank, "BANK")?;
    let NamedFile { path, place } = file;
    let recipe = Recipe { path, coding, treatment: Default::default(), place };
    draft.set_bank(bank, Bank::of_one_wave(recipe), [Some(waves), None, None, None]);

    let mut playback = Playback { channel_priority: CHANNEL_PRIORITY, ..default_playback(bank) };
    playback.volume = volume.unwrap_or(playback.volume);
    let entry = draft.entry(Kind::SequenceArchive, number);
    entry.file = Some(ssar_of(scope.job, claims.over(playback)).into());
    entry.inner_names = vec![entry.name.clone()];
    draft.mark_as_effect(number);
    Ok(())
}

fn read_storage(line: &mut Statement) -> Result<Storage> {
    let mut types = vec![("AUTO", Storage::Automatic), ("SWAV", Storage::ReadySwav)];
    types.extend(CODINGS.map(|(name, coding)| (name, Storage::As(coding))));
    line.choice(&types, "a coding")
}

/// Its warnings are given when it is read again, to be encoded.
fn read_audio(job: &Job, file: &NamedFile) -> Result<Audio> {
    let (audio, _) = Audio::read(&file.read(job)?).map_err(|problem| file.blame(problem))?;
    Ok(audio)
}

/// Loses nothing where that is cheap, and takes a quarter of the room where it is not.
fn automatic_coding(audio: &Audio) -> Coding {
    let has_eight_bits = audio.channels.iter().flatten().all(|sample| sample % 256.0 == 0.0);
    if has_eight_bits {
        Coding::Pcm8
    } else if audio.frames() <= SHORT_FRAMES {
        Coding::Pcm16
    } else {
        Coding::Adpcm
    }
}

fn ssar_of(job: &Job, playback: Playback) -> Vec<u8> {
    let Playback { bank, volume, channel_priority, player_priority, player } = playback;
    // A note of no length lasts as long as its wave, and its track waits for that.
    let text = format!(
        "@SEQ_TABLE
        0 : Start, {bank}, {volume}, {channel_priority}, {player_priority}, {player}
        @SEQ_DATA
        Start: cn4 127, 0
        fin"
    );
    let path = Path::new("(effect).mus");
    job.provide(path, text);
    let (ssar, _) =
        assemble::sequence_archive(job, path, &Symbols::new(), &|_| None).unwrap_or_default();
    ssar
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_sound_of_over_eight_bits_becomes_adpcm() {
        let coding = |sample, frames| {
            automatic_coding(&Audio::new(vec![vec![sample; frames]], 8000.0, None))
        };
        assert_eq!(coding(-512.0, SHORT_FRAMES + 1), Coding::Pcm8);
        assert_eq!(coding(-500.0, SHORT_FRAMES), Coding::Pcm16);
        assert_eq!(coding(-500.0, SHORT_FRAMES + 1), Coding::Adpcm);
    }
}
