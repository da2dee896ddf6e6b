//! SF3, DLS, RMID and SFZ, and how much of a font a build takes.

use super::builder::generator::*;
use super::builder::{Built, DRUM_BANK, Events, Font, Zone, build, input, refusal, rmid, summary};
use super::dls::{self, Connection, point, setting};
use septet::Key;
use septet_tools::{build_program, build_song};
use testkit::measure::cents;
use testkit::support::*;

/// A song of two seconds that holds `key` for the first, after `set_up`.
fn song_of(set_up: &Events, status: u8, key: u8) -> Vec<u8> {
    let note: &Events = &[(0, &[status, key, 127]), (96, &[key, 0]), (192, b"\xFF\x01\0")];
    midi(&[&[set_up, note].concat()])
}

fn song() -> Vec<u8> {
    song_of(&[], 0x90, 69)
}

fn pitch(built: &Built) -> f64 {
    built.part(0.5, 0.9).pitch().round()
}

fn two_programs() -> Font {
    Font::of(&[Zone::sine(660)]).preset(0, 1, &[Zone::sine(110)])
}

#[test]
fn an_sf3_sounds_like_its_sf2_and_loops() {
    let compressed = build(&two_programs().to_sf3(|_| true), &song());
    let plain = build(&two_programs().to_bytes(), &song());
    assert_eq!(pitch(&compressed), 660.0);
    assert_near(compressed.part(0.5, 0.9).level(), plain.part(0.5, 0.9).level(), 0.2);
}

#[test]
fn only_the_samples_that_are_played_are_decoded() {
    let font = two_programs().to_sf3(|hertz| hertz != 110);
    assert_eq!(pitch(&build(&font, &song())), 660.0);
    let job = job(&[("font", &font)]);
    done(&job, build_program(&job, "font".as_ref(), "0", Some(Key::MIDDLE_C), None));
    assert_has(
        &refusal(&font, &song_of(&[(0, &[0xC0, 1])], 0x90, 69)),
        "font: is damaged: its sample",
    );
}

#[test]
fn a_command_in_a_text_event_may_play_any_program() {
    let built = build(
        &two_programs().to_bytes(),
        &song_of(&[(0, b"\xFF\x01\x0Etext_00: prg 1")], 0x90, 69),
    );
    assert_eq!(pitch(&built), 110.0);
}

#[test]
fn a_dls_bank_has_splits_banks_drums_and_both_widths_of_sample() {
    let whole = |wave, more: &[Vec<u8>]| [dls::region([0, 127], wave, more)];
    let bank = dls::bank(&[
        dls::instrument(0, 0, &[dls::region([0, 69], 0, &[]), dls::region([70, 127], 1, &[])], &[]),
        dls::instrument(8 << 8, 0, &whole(0, &[dls::playback(57, 0, 0)]), &[]),
        dls::instrument(dls::DRUMS, 0, &whole(1, &[]), &[]),
    ]);
    let plain = build(&bank, &song());
    assert_has(&summary(&bank, &song()), "nothing was approximated");
    assert_eq!(pitch(&plain), 440.0);
    assert_near(pitch(&build(&bank, &song_of(&[], 0x90, 81))), 1320.0, 3.0);
    assert_near(
        pitch(&build(&bank, &song_of(&[(0, &[0xB0, 0, 8]), (0, &[0xC0, 0])], 0x90, 69))),
        880.0,
        2.0,
    );
    assert_eq!(pitch(&build(&bank, &song_of(&[], 0x99, 69))), 660.0);
}

fn dls_note(more: &[Vec<u8>], connections: &[Connection], song: &[u8]) -> Built {
    build(
        &dls::bank(&[dls::instrument(0, 0, &[dls::region([0, 127], 0, more)], connections)]),
        song,
    )
}

#[test]
fn a_dls_region_has_its_tuning_gain_and_envelope() {
    let full = dls_note(&[], &[], &song()).part(0.5, 0.55).level();
    let level = |built: &Built, start: f64| built.part(start, start + 0.05).level() - full;

    let tuned = dls_note(&[dls::playback(69, 50, -60)], &[], &song());
    assert_near(cents(tuned.part(0.1, 0.9).pitch(), 440.0), 50.0, 2.0);
    assert_near(level(&tuned, 0.5), -6.0, 0.2);

    let envelope =
        [setting(point::DECAY, 1200), setting(point::SUSTAIN, 750), setting(point::RELEASE, 1200)];
    let shaped = dls_note(&[], &envelope, &song());
    assert_near(level(&shaped, 0.225), -12.0, 0.5);
    assert_near(level(&shaped, 0.8), -24.0, 0.5);
    assert_near(level(&shaped, 1.225), -36.0, 0.5);

    let with_its_own =
        dls_note(&[dls::articulation(&[setting(point::RELEASE, 0)])], &envelope, &song());
    assert_near(level(&with_its_own, 0.8), 0.0, 0.1);
}

#[test]
fn a_dls_bank_follows_the_wheel_and_the_velocity() {
    const ONE_HERTZ: i32 = -3637;
    let vibrato =
        Connection { source: point::LFO, control: point::WHEEL, ..setting(point::PITCH, 100) };
    let connections = [vibrato, setting(point::LFO_FREQUENCY, ONE_HERTZ)];
    let turned = dls_note(&[], &connections, &song_of(&[(0, &[0xB0, 1, 127])], 0x90, 69));
    assert_near(cents(turned.part(0.2, 0.3).pitch(), 440.0), 98.0, 3.0);

    let level = |velocity| {
        let law =
            Connection { source: point::VELOCITY, transform: 1, ..setting(point::GAIN, -480) };
        let song = midi(&[&[(0, &[0x90, 69, velocity]), (96, &[69, 0])]]);
        dls_note(&[], &[law], &song).part(0.5, 0.9).level()
    };
    assert_near(level(127) - level(64), 6.0, 0.2);
}

#[test]
fn an_rmid_file_plays_on_its_own_bank_and_imports_with_it() {
    let dls = dls::bank(&[dls::instrument(0, 0, &[dls::region([0, 127], 1, &[])], &[])]);
    for bank in [two_programs().to_bytes(), dls] {
        let job = job(&[("song.rmi", &rmid(&song(), &bank, None))]);
        let built = done(&job, build_song(&job, "song.rmi".as_ref(), None, None)).sdat;
        for archive in [built, imported(&job, "song.rmi".as_ref(), None)] {
            assert_eq!(listen(&archive, 0.9).pitch().round(), 660.0);
        }
    }
}

#[test]
fn an_rmid_file_takes_from_a_font_what_its_own_bank_lacks() {
    let own = Font::of(&[Zone::sine(660)]).to_bytes();
    let font = Font::of(&[Zone::sine(440)]).preset(DRUM_BANK, 0, &[Zone::sine(110)]).to_bytes();
    let play = |song: Vec<u8>, offset| pitch(&build(&font, &rmid(&song, &own, offset)));
    assert_eq!(play(song(), None), 660.0);
    assert_eq!(play(song_of(&[], 0x99, 69), None), 110.0);
    assert_eq!(play(song(), Some(1)), 440.0);
    assert_eq!(play(song_of(&[(0, &[0xB0, 0, 1]), (0, &[0xC0, 0])], 0x90, 69), Some(1)), 660.0);
    assert_eq!(pitch(&build(&font, &rmid(&song(), &[], None))), 440.0);
}

#[test]
fn an_rmid_file_on_bank_text_is_told_that_its_own_bank_is_not_used() {
    let file = rmid(&song(), &two_programs().to_bytes(), None);
    let (_, messages) = song_with(&format!("@INSTLIST\n0 : NOISE, , {GATE}"), &file, &[]);
    assert_has(&messages, "has a bank of its own, which is not used");
}

#[test]
fn an_sfz_is_refused_by_name() {
    let messages =
        refusal(b"// A tone\r\n<region> sample=tone.wav pitch_keycenter=69\r\n", &song());
    assert_has(&messages, "font: is an SFZ instrument");
    assert_has(&messages, "convert it to SF2");
}

#[test]
fn a_cut_font_is_refused_wherever_it_ends() {
    for font in [super::seeds::sf2(), super::seeds::sf3(), super::seeds::dls()] {
        for len in (12..font.len() - 1).step_by(61) {
            assert_has(&refusal(&font[..len], &song()), "truncated");
        }
    }
}

#[test]
fn files_past_a_limit_are_refused_with_it() {
    let crowded =
        (0..65).fold(Zone::sine(440), |zone, amount| zone.modulated(input::KEY, PAN, amount));
    assert_has(
        &refusal(&Font::of(&[crowded]).to_bytes(), &song()),
        "limit of 64 modulators in a zone",
    );

    let connections: Vec<_> = (0..257).map(|_| setting(point::DECAY, 0)).collect();
    let bank = dls::bank(&[dls::instrument(0, 0, &[], &connections)]);
    assert_has(&refusal(&bank, &song()), "limit of 256 connections");

    let bank = dls::bank(&vec![dls::instrument(0, 0, &[], &[]); 16_001]);
    assert_has(&refusal(&bank, &song()), "limit of 16000 instruments");

    let ports: Vec<_> = (0..65).map(|port| [0xFF, 0x21, 1, port]).collect();
    let events: Vec<_> = ports.iter().map(|port| (0, &port[..])).collect();
    assert_has(&refusal(&two_programs().to_bytes(), &midi(&[&events])), "limit of 64 ports");
}
