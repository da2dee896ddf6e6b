//! Each command of S3M and IT, against `openmpt123`.

use super::oracle::{assert_as_judged, assert_patterns, slow};
use testkit::modules::{Kind, Song};

const BOTH: [Kind; 2] = [Kind::S3m, Kind::It];

#[test]
fn pitch_commands() {
    assert_patterns(
        &BOTH,
        &[
            ("notes", "C-5 i1 / G-5 / C-6 i3 / ^^^ / | A-5 i1 / . / . | ^^^"),
            ("Exx and Fxx", "C-5 i1 F04 / F00 / E00 / E08 / FF8 / EEF / E00"),
            ("Gxx", "C-5 i1 / E-5 G06 / G00 / G00 / C-5 i1 G10 / . / G00"),
            ("Gxx with no note before", "E-5 i1 G06 / G00 / ^^^ / C-5 i1 G02"),
            ("Gxx after the wave has ended", "C-5 i2 / . / . / E-5 G02 / G00 / . / G-5 i2 G02"),
            ("Hxy", "C-5 i1 H48 / H00 / H0F / . / H70 / C-5 i1 H00 / H00"),
            ("Jxy", "C-5 i1 J47 / J00 / JC3 / ."),
            ("Kxy", "C-5 i1 H68 / K04 / K00 / K20"),
            ("Lxy", "C-5 i1 / G-5 G04 / L04 / L00 / L20"),
            ("Uxy", "C-5 i1 U4F / U00 / H00 / U00"),
            ("S1x", "C-5 i1 S11 / G-5 G03 / G00 / G00 / S10 / G00"),
            ("S3x", "C-5 i1 S31 / H68 / H00 / S32 / H00 / H00"),
        ],
    );
}

#[test]
fn volume_and_pan_commands() {
    assert_patterns(
        &BOTH,
        &[
            ("Dxy", "C-5 i1 D04 / D00 / D30 / DF8 / D00 / D9F / D23"),
            ("D0F and DF0", "C-5 i1 A03 / D0F / DF0 / D0F"),
            ("Ixy", "C-5 i1 I21 / I00 / I00 / v64 / I00 / v64"),
            ("Rxy", "C-5 i3 R48 / R00 / R48 / . / R84"),
            ("S4x", "C-5 i3 S42 / R68 / R68 / S41 / R68 / R68"),
            ("S8x", "C-5 i1 S80 / S84 / S8C / S8F / C-5 i1"),
            ("Vxx", "C-5 i1 V20 / C-5 i1 V10 / C-5 i1 V40 / C-5 i1 VC0"),
            ("Xxx", "C-5 i1 X00 / X20 / X60 / X80"),
            ("the column's volume", "C-5 i1 v32 / v16 / C-5 / i1 / v0 / v64"),
        ],
    );
}

#[test]
fn commands_that_time_a_note() {
    assert_patterns(
        &BOTH,
        &[
            ("Oxx", "C-5 i2 O04 / C-5 i2 O0C / C-5 i2 O00 / C-5 i2 / C-5 i2 O20 / C-5 i2 O08"),
            ("Qxy", "C-5 i2 Q03 / Q00 / Q44 / Q00 / C-5 i2 v32 QB3 / Q73"),
            ("SCx", "C-5 i1 SC3 / . / C-5 i1 SC0 / C-5 i1 SC7"),
            ("SDx", "C-5 i1 / E-5 i3 SD3 / G-5 i1 SD0 / C-5 i1 SD7 / D-5 i1 SD2 / F-5 i1 S00"),
        ],
    );
}

#[test]
fn commands_that_steer_the_song() {
    assert_patterns(
        &BOTH,
        &[
            ("Axx and Txx", "C-5 i1 / D-5 A03 / E-5 T30 / F-5 A09 / G-5 T21 / A-5 A00"),
            ("Bxx", "C-5 i1 / B02 ; D-5 i1 / E-5 ; F-5 i3 / G-5 B01"),
            ("Cxx", "C-5 i1 / C02 / D-5 ; E-5 / / F-5 i3 / G-5"),
            ("Cxx and Bxx", "C-5 i1 / C01 | B02 ; D-5 i1 ; E-5 i1 / F-5 / G-5 B00"),
            ("SBx", "C-5 i1 A03 / D-5 SB0 / E-5 SB2 / F-5 / G-5 SB1 / A-5"),
            ("SEx", "C-5 i1 / E-5 D02 | SE2 / G-5 i1 DF8 | SE1"),
        ],
    );
}

#[test]
fn impulse_trackers_own_commands() {
    assert_patterns(
        &[Kind::It],
        &[
            ("Mxx and Nxy", "C-5 i1 M20 / N02 / N00 / N40 / NF8 / C-5 i1 / M40"),
            ("Pxy", "C-5 i1 P04 / P00 / P80 / PF8 / P8F"),
            ("T0x and T1x", "C-5 i1 T11 / D-5 T00 / E-5 T02 / F-5 / G-5 T28"),
            ("Wxy", "C-5 i1 W08 / W00 / W40 / WFF / V80"),
            ("Yxy", "C-5 i1 YF8 / Y00 / Y00 / . / YFF / X80"),
            ("S5x", "C-5 i1 S52 / YF8 / Y00 / S51 / Y00 / Y00"),
            ("S6x", "C-5 i1 S63 / D-5 D02 | S62 / E-5 i1"),
            ("an instrument alone", "C-5 i1 v16 / i1 / i3 / E-5 i2 / . / i2"),
            ("Gxx to another sample", "C-5 i1 / E-5 i3 G04 / G00 / C-5 i2 G08 / G00"),
            ("the column's slides", "C-5 i1 v32 / w49 / w4F / w57 / w62 / w5F"),
            ("the column's pitch", "C-5 i1 w6B / w69 / w75 / F00"),
            ("the column's pan", "C-5 i1 w80 / w90 / wC0 / C-5 i1"),
            ("the column's portamento", "C-5 i1 / C-6 wC3 / wC1 / G00 / C-5 wC6"),
            ("the column's vibrato", "C-5 i1 H41 / wD4 / wCB / ."),
        ],
    );
}

#[test]
fn flags_and_variants() {
    let s3m = |flags, patterns| Song { flags, ..slow(Kind::S3m, patterns) };
    let it = |flags, patterns| Song { flags, ..slow(Kind::It, patterns) };
    assert_as_judged([
        ("one memory for all", s3m(0, "C-5 i1 D02 / E00 / F00 / H40 / D00")),
        ("fast volume slides", s3m(64, "C-5 i1 D04 / D00 / D20")),
        ("the Amiga's range", s3m(16, "A-6 i1 F08 / F08 / D-4 i1 E20 / E20")),
        ("S2x", s3m(0, "C-5 i1 S20 / C-5 i1 S2F / C-5 i1")),
        ("the master volume", Song { mix_volume: 96, ..s3m(0, "C-5 i1") }),
        ("the mix volume", Song { mix_volume: 96, ..it(9, "C-5 i1") }),
        ("Amiga slides", it(1, "C-6 i1 F04 / E08 / C-5 G06 / G00 / H48 / H00")),
        ("old effects", it(25, "C-5 i1 H48 / H00 / I21 / I00 / C-5 i2 O20 / C-5 i3 R48")),
        ("compatible Gxx", it(41, "C-5 i1 F08 / C-4 i3 G02 / E00 / G00 / G00")),
        ("a skipped order", Song { orders: vec![0, 254, 1, 255, 0], ..it(9, "C-5 i1 ; E-5") }),
    ]);
}
