//! Each command of MOD and XM, against `openmpt123`.

use super::oracle::{assert_as_judged, assert_patterns, slow};
use testkit::modules::{Kind, Song};

const BOTH: [Kind; 2] = [Kind::Mod, Kind::Xm];

#[test]
fn pitch_commands() {
    assert_patterns(
        &BOTH,
        &[
            ("notes", "C-5 i1 / G-5 / C-6 i3 / D#4 / C00 / | A-5 i1 / . / . | C00"),
            ("0xy", "C-5 i1 047 / 0C3 / . / F05 / 047 / 047"),
            ("1xx and 2xx", "C-5 i1 104 / 100 / 208 / 200 / 100 / ."),
            ("3xx", "C-5 i1 / E-5 306 / 300 / 300 / C-5 i1 310 / . / 300"),
            ("4xy", "C-5 i1 448 / 400 / 40F / . / 470 / C-5 i1 400 / 400"),
            ("5xy", "C-5 i1 / G-5 304 / 504 / 500 / 520"),
            ("6xy", "C-5 i1 468 / 604 / 600 / 620"),
            ("E1x and E2x", "C-5 i1 E18 / E10 / E2F / E20 / E10"),
            ("E3x", "C-5 i1 E31 / G-5 302 / 300 / 300 / E30 / 300"),
            ("E4x", "C-5 i1 E41 / 468 / 400 / E42 / 400 / E46 / C-5 i1 400"),
            ("E5x", "C-5 i1 E53 / C-5 i1 / C-5 i1 E5C / C-5 i1 E50 / ."),
        ],
    );
}

#[test]
fn volume_and_pan_commands() {
    assert_patterns(
        &BOTH,
        &[
            ("7xy", "C-5 i3 746 / 700 / 703 / . / 780 / C-5 i3 700"),
            ("8xx", "C-5 i1 800 / 840 / 880 / 8C0 / 8FF / C-5 i1 / ."),
            ("Axy", "C-5 i1 A04 / A00 / A30 / A25 / A0F / A50"),
            ("Cxx", "C-5 i1 C20 / C10 / C-5 / i1 / C00 / C7F"),
            ("E7x", "C-5 i3 E72 / 764 / 700 / E70 / 700"),
            ("E8x", "C-5 i1 E80 / E84 / E8C / E8F"),
            ("EAx and EBx", "C-5 i3 EBF / EB0 / EA8 / EA0 / EAF"),
            ("an instrument alone", "C-5 i3 C10 / i3 / C-5 i1 C10 / i3 / . / E-5"),
        ],
    );
}

#[test]
fn commands_that_time_a_note() {
    assert_patterns(
        &BOTH,
        &[
            ("9xx", "C-5 i2 904 / C-5 i2 90C / C-5 i2 900 / C-5 i2 / C-5 i2 920 / C-5 i2 908"),
            ("E9x", "C-5 i2 E93 / E94 / . / C-5 i2 E92"),
            ("ECx", "C-5 i1 EC3 / C20 / C-5 i1 EC0 / C-5 i1 EC7"),
            ("EDx", "C-5 i1 / E-5 i3 ED3 / G-5 i1 ED0 / C-5 i1 ED5"),
        ],
    );
}

#[test]
fn commands_that_steer_the_song() {
    assert_patterns(
        &BOTH,
        &[
            ("Bxx", "C-5 i1 / B02 ; D-5 i1 / E-5 ; F-5 i3 / G-5 B01"),
            ("Dxx", "C-5 i1 / D11 / D-5 ; E-5 / / / / / / / / / / / F-5 i3 / G-5"),
            ("Bxx and Dxx", "C-5 i1 / B02 | D01 ; D-5 i1 ; E-5 i1 / F-5 / G-5"),
            ("E6x", "C-5 i1 F03 / D-5 E60 / E-5 / F-5 E62 / G-5 D00 ; A-5 i3"),
            ("nested E6x", "C-5 i1 F02 | E60 / D-5 E60 / E-5 E61 / F-5 | E62 / G-5"),
            ("EEx", "C-5 i1 / E-5 A02 | EE2 / G-5 i1 EB8 | EE1"),
            ("Fxx", "C-5 i1 / D-5 F03 / E-5 F30 / F-5 F09 / G-5 F21 / A-5"),
            ("F00", "C-5 i1 / D-5 / E-5 F00 / F-5 / G-5"),
        ],
    );
}

#[test]
fn fasttrackers_own_commands() {
    assert_patterns(
        &[Kind::Xm],
        &[
            ("Gxx", "C-5 i1 / G20 / G10 / G7F"),
            ("Hxy", "C-5 i1 H04 / H00 / H20 / H00 / G40"),
            ("Kxx", "C-5 i1 K03 / C-5 i1 / K00 / C-5 i1 / === / v32"),
            ("Pxy", "C-5 i1 P0F / P00 / PF0 / P00 / P00"),
            ("Rxy", "C-5 i2 R03 / R00 / R44 / R00 / C-5 i2 v32 RB3 / R73"),
            ("Txy", "C-5 i1 T21 / T00 / T00 / . / i1 / T12 / i1"),
            ("X1x and X2x", "C-5 i1 X1F / X10 / X10 / X2F / X20"),
            ("a delay with no note", "C-5 i2 / ED3 / . / v32 ED2"),
            ("the column's volume", "C-5 i1 v32 / w64 / w73 / w8F / w9A / v64"),
            ("the column's vibrato", "C-5 i1 wA6 / wB8 / wB0 / wBF / ."),
            ("the column's pan", "C-5 i1 wC2 / wEF / wEF / wD8 / wCF"),
            ("the column's portamento", "C-5 i1 / C-6 wF1 / wF0 / 300 / C-5 wF3"),
        ],
    );
}

#[test]
fn flags_and_variants() {
    let xm = |patterns| slow(Kind::Xm, patterns);
    let six_channels = "C-5 i1 F28 / C00 | | | | E-5 i3 / . | | | | C00";
    assert_as_judged([
        ("Amiga slides", Song { flags: 0, ..xm("C-6 i1 104 / 208 / C-5 306 / 300 / 448 / 400") }),
        ("ModPlug's pan", Song { tracker: "OpenMPT 1.17.02.52", ..xm("C-5 i1 / 800 / 840 / 8FF") }),
        ("a restart", Song { restart: 1, ..xm("C-5 i1 ; D-5 / E-5 ; F-5") }),
        ("a restart", Song { restart: 1, ..slow(Kind::Mod, "C-5 i1 ; D-5 / E-5 ; F-5") }),
        ("the row after a loop", xm("C-5 i1 F03 / D-5 E60 / E-5 E61 ; F-5 / G-5 / A-5")),
        ("the Amiga's range", slow(Kind::Mod, "A-6 i1 108 / 108 / D-4 i1 220 / 220")),
        ("notes beyond it", slow(Kind::Mod, "C-7 i1 / 448 / 400 / C-5 i1")),
        ("six channels", Song::new(Kind::Mod, six_channels)),
        ("a pan of seven bits", slow(Kind::Mod, "C-5 i1 800 / 840 / 880 / 860")),
    ]);
}
