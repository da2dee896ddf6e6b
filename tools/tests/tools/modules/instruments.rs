//! Samples, envelopes and new-note actions, against `openmpt123`.

use super::oracle::{assert_as_judged, slow};
use testkit::modules::{Envelope, Instrument, Kind, Sample, Song};

const RISE_AND_FALL: [(u16, i8); 4] = [(0, 16), (4, 64), (8, 32), (16, 8)];
const SWING: [(u16, i8); 4] = [(0, 0), (4, 24), (8, -24), (16, 8)];
const HELD_THEN_LIFTED: &str = "C-5 i1 / . / . / === / . / . / . / .";

fn with_sample(kind: Kind, patterns: &str, sample: Sample) -> Song {
    Song { samples: vec![sample], ..slow(kind, patterns) }
}

/// With a second instrument, which is plain.
fn with_instrument(kind: Kind, patterns: &str, instrument: Instrument) -> Song {
    Song { instruments: vec![instrument, Instrument::of(2)], ..slow(kind, patterns) }
}

fn stairs() -> Sample {
    Sample::stairs(&[0.9, 0.6, 0.4, 0.25, 0.15], 1024)
}

fn with_volume(volume_envelope: Envelope) -> Instrument {
    Instrument { volume_envelope, fade_out: 0, ..Instrument::default() }
}

#[test]
fn samples_of_every_layout() {
    let held = "C-5 i1 / . / . / . / . / . / . / .";
    let looped = Sample { looped: Some(1024..4096), ..stairs() };
    let deep = Sample { is_16_bit: true, ..looped.clone() };
    let right = Sample::stairs(&[0.1, 0.2, 0.8, 0.4, 0.3], 1024).sides.remove(0);
    let stereo = Sample { sides: vec![stairs().sides.remove(0), right], ..deep.clone() };
    let mut cases = Vec::new();
    for kind in Kind::ALL {
        cases.push(("a loop", with_sample(kind, held, looped.clone())));
        let offsets =
            if matches!(kind, Kind::Mod | Kind::Xm) { ["908", "912"] } else { ["O08", "O12"] };
        let patterns = format!("C-5 i1 {} / . / . / C-5 i1 {} / . / .", offsets[0], offsets[1]);
        cases.push(("offsets in and past a loop", with_sample(kind, &patterns, looped.clone())));
        let tuned = Sample { finetune: -5, transpose: 7, rate: 12_345, ..Sample::tone() };
        cases.push(("tuning", with_sample(kind, "C-5 i1 / G-5", tuned)));
    }
    for kind in [Kind::S3m, Kind::Xm, Kind::It] {
        cases.push(("16 bits", with_sample(kind, held, deep.clone())));
        cases.push(("stereo", with_sample(kind, held, stereo.clone())));
    }
    for kind in [Kind::Xm, Kind::It] {
        let ping_pong = Sample { is_ping_pong: true, ..looped.clone() };
        cases.push(("ping-pong", with_sample(kind, held, ping_pong)));
        let panned = Sample { pan: Some(16), global_volume: 32, volume: 48, ..Sample::tone() };
        cases.push(("pan and volume", with_sample(kind, "C-5 i1 / C-5", panned)));
    }
    for sample in [looped, deep, stereo] {
        cases.push((
            "compressed",
            with_sample(Kind::It, held, Sample { is_compressed: true, ..sample }),
        ));
    }
    let long = Sample::stairs(&[0.2, 0.9, 0.5], 34_000);
    cases.push(("SAx", with_sample(Kind::It, "C-5 i1 SA1 / C-5 O04 / . / SA0 / C-5 O90", long)));
    assert_as_judged(cases);
}

#[test]
fn sustain_loops_are_left_when_the_key_is_lifted() {
    let sustained = Sample { sustain_loop: Some(1024..1088), ..stairs() };
    let then_looped = Sample { looped: Some(3072..4096), ..sustained.clone() };
    let long = Sample { sustain_loop: Some(0..3072), ..stairs() };
    assert_as_judged([
        ("to the end", with_sample(Kind::It, HELD_THEN_LIFTED, sustained)),
        ("to the loop", with_sample(Kind::It, HELD_THEN_LIFTED, then_looped)),
        ("from part-way", with_sample(Kind::It, "C-5 i1 / A04 / === / . / . / . A06", long)),
    ]);
}

#[test]
fn auto_vibrato() {
    let held = "C-5 i1 / . / . / . / C-5 i1 / . / . / .";
    let song = |kind, vibrato| with_sample(kind, held, Sample { vibrato, ..Sample::tone() });
    assert_as_judged([
        ("sine", song(Kind::Xm, [0, 0, 15, 20])),
        ("a sweep", song(Kind::Xm, [0, 16, 15, 30])),
        ("square", song(Kind::Xm, [1, 0, 15, 20])),
        ("ramp down", song(Kind::Xm, [2, 0, 15, 20])),
        ("ramp up", song(Kind::Xm, [3, 0, 15, 20])),
        ("sine", song(Kind::It, [20, 32, 255, 0])),
        ("ramp down", song(Kind::It, [20, 32, 255, 1])),
        ("square", song(Kind::It, [20, 32, 255, 2])),
    ]);
}

#[test]
fn envelopes_and_fades() {
    let plain = Envelope::through(&RISE_AND_FALL);
    let sustained = Envelope { sustain: Some([1, 1]), ..plain.clone() };
    let looped = Envelope { looped: Some([0, 2]), ..plain.clone() };
    let mut cases = Vec::new();
    for (kind, fade_out) in [(Kind::Xm, 1536), (Kind::It, 48)] {
        let song = |instrument| with_instrument(kind, HELD_THEN_LIFTED, instrument);
        let fading =
            |envelope: &Envelope| song(Instrument { fade_out, ..with_volume(envelope.clone()) });
        let panning =
            Instrument { pan_envelope: Envelope::through(&SWING), ..Instrument::default() };
        let split = Instrument { high_sample: Some(2), ..Instrument::default() };
        cases.extend([
            ("no envelope", fading(&Envelope::default())),
            ("a volume envelope", fading(&plain)),
            ("a sustain", fading(&sustained)),
            ("a loop", fading(&looped)),
            ("a pan envelope", song(panning)),
            ("a key map", with_instrument(kind, "C-5 i1 / C-6 i1 / B-5 / D-6", split)),
        ]);
    }
    let it = |patterns, instrument| with_instrument(Kind::It, patterns, instrument);
    let bending = Instrument { pitch_envelope: Envelope::through(&SWING), ..Instrument::default() };
    let sustain_loop = Envelope { sustain: Some([1, 2]), ..plain.clone() };
    let carried = Envelope { flags: 8, ..plain.clone() };
    let placed =
        Instrument { pan: Some(24), pitch_pan: 12, attenuation: 48, ..Instrument::default() };
    let xm = |patterns| with_instrument(Kind::Xm, patterns, with_volume(plain.clone()));
    cases.extend([
        ("Lxx", xm("C-5 i1 L06 / . / L02 / .")),
        ("what restarts an envelope", xm("C-5 i1 / D-5 / i1 / E-5 i1 308 / F-5 308 / C-5 ED2")),
        ("a pitch envelope", it(HELD_THEN_LIFTED, bending.clone())),
        ("a sustain loop", it(HELD_THEN_LIFTED, with_volume(sustain_loop))),
        ("carry", it("C-5 i1 / D-5 i1 / E-5 i1 / ^^^ / C-5 i1", with_volume(carried))),
        (
            "a note fade",
            it("C-5 i1 / ~~~ / . / .", Instrument { fade_out: 64, ..Instrument::default() }),
        ),
        ("S77 and S78", it("C-5 i1 / S77 / S78 / .", with_volume(plain.clone()))),
        ("S7B and S7C", it("C-5 i1 / S7B / S7C / .", bending)),
        ("pan by instrument and pitch", it("C-5 i1 / C-6 / G-4 / C-5 i2", placed)),
    ]);
    assert_as_judged(cases);
}

#[test]
fn new_note_actions() {
    // The old note is on the left and the new, much quieter, on the right.
    let two_notes = "C-5 i1 X00 / E-6 i2 v4 XFF / . / . / . / . / . / .";
    let envelope = Envelope { sustain: Some([1, 1]), ..Envelope::through(&RISE_AND_FALL) };
    let song = |patterns, actions| {
        let instrument = Instrument { actions, fade_out: 24, ..with_volume(envelope.clone()) };
        with_instrument(Kind::It, patterns, instrument)
    };
    let repeated = "C-5 i1 X00 / G-5 i1 v4 XFF / . / C-5 i1 v2 / . / . / . / .";
    assert_as_judged([
        ("cut", song(two_notes, [0, 0, 0])),
        ("continue", song("C-5 i1 X00 / E-6 i2 v16 XFF / . / S70 / .", [1, 0, 0])),
        ("off", song(two_notes, [2, 0, 0])),
        ("fade", song(two_notes, [3, 0, 0])),
        ("S71", song("C-5 i1 X00 / E-6 i2 v4 XFF / S71 / . / . / . / . / .", [1, 0, 0])),
        ("S76", song("C-5 i1 X00 / S76 / E-6 i2 v16 XFF / . / . / . / . / .", [0, 0, 0])),
        ("a duplicate note", song(repeated, [1, 1, 0])),
        ("a duplicate sample", song(repeated, [1, 2, 2])),
        ("a duplicate instrument", song(repeated, [1, 3, 1])),
    ]);
}
