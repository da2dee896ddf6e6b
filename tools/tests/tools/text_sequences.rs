//! Text sequences: the code of each command, and what of a bank a song keeps.

use septet::format::archive::{Directory, Kind};
use septet::format::sequence::commands_offset;
use testkit::support::{GATE, song};

/// The commands that `text` assembles to.
fn assembled(text: &str) -> Vec<u8> {
    let archive = song("@INSTLIST\nLEAD = 300 : NULL", text);
    let extent = Directory::of(&archive).unwrap().file(Kind::Sequence, 0).unwrap();
    let sseq = extent.of(&archive).unwrap();
    sseq[commands_offset(sseq).unwrap() as usize..].to_vec()
}

#[test]
fn every_mnemonic_has_its_code() {
    let cases: [(&str, &[u8]); 9] = [
        (
            "cn4_r 100, 12, 24 / volume_v_if 3 / gn9 1, 200",
            &[0xA0, 0x3C, 0x64, 12, 0, 24, 0, 0xA2, 0xA1, 0xC1, 3, 127, 1, 0x81, 0x48],
        ),
        (
            "alloctrack 0x00ff / A: opentrack 1, A / call _b / _b: jump_if A / ret",
            &[0xFE, 255, 0, 0x93, 1, 3, 0, 0, 0x95, 12, 0, 0, 0xA2, 0x94, 3, 0, 0, 0xFD],
        ),
        (
            "wait 48 / prg LEAD / tempo 300 / mod_delay 258 / sweep_pitch -2",
            &[0x80, 48, 0x81, 0x82, 0x2C, 0xE1, 44, 1, 0xE0, 2, 1, 0xE3, 254, 255],
        ),
        (
            "setvar 1, -1 / addvar 2, 0 / subvar 3, 0 / mulvar 4, 0",
            &[0xB0, 1, 255, 255, 0xB1, 2, 0, 0, 0xB2, 3, 0, 0, 0xB3, 4, 0, 0],
        ),
        (
            "divvar 0, 0 / shiftvar 0, 0 / randvar 31, 0 / cmp_eq 0, 0",
            &[0xB4, 0, 0, 0, 0xB5, 0, 0, 0, 0xB6, 31, 0, 0, 0xB8, 0, 0, 0],
        ),
        (
            "cmp_ge_v 0, 1 / cmp_gt_v 0, 1 / cmp_le_v 0, 1",
            &[0xA1, 0xB9, 0, 1, 0xA1, 0xBA, 0, 1, 0xA1, 0xBB, 0, 1],
        ),
        (
            "cmp_lt 0, 0 / cmp_ne 0, 0 / loop_end / transpose -12 / cue 2",
            &[0xBC, 0, 0, 0, 0xBD, 0, 0, 0, 0xFC, 0xC3, 244, 0xD6, 34],
        ),
        (
            "notewait_on / notewait_off / tieon / tieoff / porta_on / porta_off",
            &[0xC7, 1, 0xC7, 0, 0xC8, 1, 0xC8, 0, 0xCE, 1, 0xCE, 0],
        ),
        ("fin", &[0xFF]),
    ];
    for (text, bytes) in cases {
        assert_eq!(&assembled(text)[..bytes.len()], bytes, "{text}");
    }
}

#[test]
fn settings_of_one_byte_have_their_codes() {
    // In the order of their codes. Those marked `-` are switches, which take no number.
    let settings = "pan volume main_volume transpose pitchbend bendrange prio - - porta mod_depth \
        mod_speed mod_type mod_range - porta_time attack decay sustain release loop_start volume2 \
        printvar mute";
    for (name, code) in settings.split(' ').zip(0xC0..) {
        if name != "-" {
            assert_eq!(assembled(&format!("{name} 2"))[..2], [code, 2], "{name}");
        }
    }
}

#[test]
fn a_song_keeps_only_what_it_can_play() {
    const BLIP_BYTES: usize = 8800;
    let bank = format!(
        r#"@INSTLIST
        0 : PCM16, "blip.wav", , {GATE}
        1 : KEY_SPLIT, _K
        @KEY_SPLIT
        _K =
        70 : PCM8, "sine.wav", , {GATE}
        127 : PCM16, "blip.wav", , {GATE}"#
    );
    let keeps_blip = |sequence| song(&bank, sequence).len() > BLIP_BYTES;
    assert!(!keeps_blip("prg 1 / cn4 127, 4"));
    assert!(keeps_blip("prg 1 / transpose 12 / cn4 127, 4"));
    assert!(keeps_blip("prg 1 / A: cn4 127, 4 / prg_if 0 / jump A"));
    assert!(keeps_blip("prg_v 0 / cn4 127, 4"));
}
