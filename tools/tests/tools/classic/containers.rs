//! Wrappers, packings, and sounds that cannot be read.

use super::fixture::{Fixture, HIGH_SOUND, MIDI_ID};
use super::writing::{Resource, fork, longs, words, wrappers};
use septet_tools::{Files, import};
use std::path::Component;
use testkit::support::{assert_has, done, job};

fn sources(file: &[u8]) -> Files {
    let job = job(&[("in", file)]);
    done(&job, import(&job, "in".as_ref(), None))
}

/// LZSS that copies nothing.
fn literals(delta_mode: usize, plain: &[u8]) -> Vec<u8> {
    let mut packed = longs(&[delta_mode << 24 | plain.len()]);
    for eight in plain.chunks(8) {
        packed.push(0xFF);
        packed.extend(eight);
    }
    packed
}

fn deltas(plain: &[u8]) -> Vec<u8> {
    let earlier = [0].iter().chain(plain);
    plain.iter().zip(earlier).map(|(byte, earlier)| byte.wrapping_sub(*earlier)).collect()
}

#[test]
fn every_wrapper_and_packing_gives_the_same_sources() {
    let mut resources = Fixture::new().resources();
    let expected = sources(&fork(&resources));
    for file in wrappers(&fork(&resources)) {
        assert!(sources(&file) == expected);
    }
    for resource in &mut resources {
        if resource.id == MIDI_ID {
            resource.tag = b"cmid";
            resource.body = literals(255, &resource.body);
        } else if resource.id == HIGH_SOUND {
            resource.tag = b"csnd";
            resource.body = literals(0, &deltas(&resource.body));
        }
    }
    assert!(sources(&fork(&resources)) == expected);
}

#[test]
fn a_name_stays_in_its_folder_and_in_its_comment() {
    let files = sources(&fork(&Fixture::new().resources()));
    for (path, _) in &files {
        assert!(path.components().all(|part| matches!(part, Component::Normal(_))), "{path:?}");
    }
    let (_, definition) = files.iter().find(|(path, _)| path.ends_with("sound.sarc")).unwrap();
    let credits = "; Name: ../.. \"\\@xé\n; Copyright: (c)\n; Author: Me\n";
    assert_has(str::from_utf8(definition).unwrap(), credits);
}

/// Why an instrument with only this sound cannot be imported.
fn refusal(tag: &'static [u8; 4], body: Vec<u8>) -> String {
    let inst = Fixture::new().resources().into_iter().find(|resource| resource.tag == b"INST");
    let job = job(&[("in", &fork(&[inst.unwrap(), Resource { tag, id: HIGH_SOUND, body }]))]);
    assert!(import(&job, "in".as_ref(), None).is_err());
    job.messages()
}

#[test]
fn mace_and_an_inflated_size_are_named() {
    let header = [words(&[2, 0, 0]), longs(&[0, 1, 11025 << 16, 0, 0]), vec![0xFE, 60]].concat();
    let mace = [header, vec![0; 34], words(&[3]), vec![0; 99]].concat();
    assert_has(&refusal(b"snd ", mace), "MACE");
    assert_has(&refusal(b"csnd", vec![0, 255, 255, 255, 0, 0, 0]), "truncated");
}
