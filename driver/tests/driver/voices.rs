//! Software voices beside everything else that a game does.

use rig::Rig;
use septet::{
    BankId, Channels, Fed, Feed, Hertz, Key, MixerBudget, Program, Reverb, SequenceId, Sound,
    Ticks, Velocity, VoiceCount, Volume,
};
use testkit::measure;
use testkit::support::{GATE, assert_near, song};

const A4: u8 = 69;
/// What the filter takes off a note at its cutoff.
const FILTERED: f64 = -3.0;

/// Program 0 is a filtered sine, and program 1 the same with no filter.
fn archive(sequence: &str) -> Vec<u8> {
    let bank = format!(
        "@INSTLIST
        0 : INSTRUMENT, _FILTERED
        1 : PCM16, \"sine.wav\", an4, {GATE}
        @INSTRUMENT
        _FILTERED =
            FILTER LOW_PASS, 440Hz, 0dB
            ZONE 0, 127 : PCM16, \"sine.wav\", an4"
    );
    song(&bank, sequence)
}

struct Game<'a> {
    rig: Rig,
    sound: Sound<'a, Rig>,
    song: septet::Handle,
    /// Of the filtered note.
    level: f64,
}

impl Game<'_> {
    fn playing_a_filtered_note() -> Self {
        let (rig, mut sound) = Rig::with(&archive("an4 127, 960"));
        let song = sound.play(SequenceId(0)).unwrap();
        let level = rig.settled(&mut sound).key_level(A4);
        Self { rig, sound, song, level }
    }

    fn heard(&mut self) -> measure::Sound {
        self.rig.settled(&mut self.sound)
    }

    /// The note is there, filtered, and with no crackle beside it.
    #[track_caller]
    fn assert_note_is_clean(&mut self) {
        let heard = self.heard();
        assert_near(heard.key_level(A4), self.level, 0.05);
        let beside = heard.key_levels((40..64).chain(74..100)).into_iter().fold(f64::MIN, f64::max);
        // Holding each sample, as a channel does, leaves about 50 dB below the note.
        assert!(beside < self.level - 45.0, "{beside} dB beside {} dB", self.level);
    }
}

#[test]
fn a_filtered_note_takes_two_channels_with_no_call_and_gives_them_back() {
    let mut game = Game::playing_a_filtered_note();
    game.assert_note_is_clean();
    assert_eq!(game.rig.busy_channels().len(), 2);
    game.sound.stop(game.song).unwrap();
    assert!(game.heard().is_silent());
    assert!(game.rig.busy_channels().is_empty());

    let note = game.sound.note_on(BankId(0), Program(0), Key::new(A4), Velocity::MAX).unwrap();
    game.assert_note_is_clean();
    game.sound.note_off(note).unwrap();
    game.heard();
    assert!(!game.sound.is_playing(note));
}

#[test]
fn with_no_budget_a_sounding_note_goes_on_unfiltered() {
    let mut game = Game::playing_a_filtered_note();
    game.sound.set_mixer_budget(MixerBudget::NONE).unwrap();
    assert_near(game.level - game.heard().key_level(A4), FILTERED, 0.05);
    assert_eq!(game.rig.busy_channels().len(), 1);
}

#[test]
fn a_game_that_asks_for_thirty_voices_hears_thirty_notes() {
    let notes: String =
        (-24..6).map(|shift| format!(" / transpose {shift} / cn4 30, 960")).collect();
    let heard_with = |voices| {
        let (rig, mut sound) =
            Rig::with(&archive(&format!("notewait_off / prg 1{notes} / wait 960")));
        sound.set_voices(voices).unwrap();
        sound.play(SequenceId(0)).unwrap();
        let levels = rig.listen(&mut sound, 1.5).part(0.2, 1.5).key_levels(36..66);
        levels.into_iter().filter(|&level| level > -40.0).count()
    };
    assert_eq!([VoiceCount::HARDWARE, VoiceCount::MAX].map(heard_with), [16, 30]);
}

#[test]
fn the_mixer_moves_off_channels_that_the_game_reserves() {
    let mut game = Game::playing_a_filtered_note();
    let first = game.rig.busy_channels();
    game.sound.reserve_channels(Channels(1 << first[0])).unwrap();
    game.assert_note_is_clean();
    assert!(!game.rig.busy_channels().contains(&first[0]));

    // With one channel left, the note has that.
    game.sound.reserve_channels(Channels(!(1 << 9))).unwrap();
    assert_near(game.level - game.heard().key_level(A4), FILTERED, 0.05);
    assert_eq!(game.rig.busy_channels(), [9]);
}

#[test]
fn a_stream_and_the_reverb_start_beside_the_mixer_without_a_gap() {
    let mut game = Game::playing_a_filtered_note();
    let mixers = game.rig.busy_channels();
    game.sound.play(Feed { rate: Hertz(16_000), stereo: true }).unwrap();
    let reverb = Reverb { depth: Volume::new(60), delay: Ticks::from_millis(100) };
    game.sound.set_reverb(Some(reverb)).unwrap();
    let mut silence = |_, samples: &mut [i16]| {
        samples.fill(0);
        Fed::Frames(samples.len() / 2)
    };
    let heard = game.rig.run(0.09, || game.sound.update_with(&mut silence).unwrap());
    assert_eq!(game.rig.busy_channels().len(), 6);
    assert_near(heard.key_level(A4), game.level, 0.1);
    assert!(mixers.iter().all(|channel| game.rig.busy_channels().contains(channel)));

    game.sound.stop(game.song).unwrap();
    assert!(game.heard().key_level(A4) > game.level - 20.0, "the reverb has not heard the note");
}

#[test]
fn a_software_voice_comes_back_after_a_pause() {
    let mut game = Game::playing_a_filtered_note();
    game.sound.pause(game.song).unwrap();
    assert!(game.heard().is_silent());
    game.sound.resume(game.song).unwrap();
    game.assert_note_is_clean();
}

#[test]
fn a_software_voice_comes_back_after_the_lid() {
    let mut game = Game::playing_a_filtered_note();
    for _ in 0..3 {
        game.rig.on_arm7(|driver, board| driver.set_asleep(true, board));
        assert!(game.heard().is_silent());
        game.rig.on_arm7(|driver, board| driver.set_asleep(false, board));
        game.heard();
        game.assert_note_is_clean();
    }
}

#[test]
fn lost_ticks_do_not_leave_the_rings_out_of_step() {
    let mut game = Game::playing_a_filtered_note();
    for lost in [1, 2, 3, 19] {
        game.rig.stall();
        game.rig.run(f64::from(lost) * testkit::support::TICK, || {});
        game.rig.unstall();
        game.rig.on_arm7(|driver, board| driver.ticks_lost(lost, board));
        game.assert_note_is_clean();
    }
}
