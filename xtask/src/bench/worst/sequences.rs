//! Sequences that each strain one part of the engine, for ever.

use super::bank;
use crate::bench::workloads::with_bank_changed;
use anyhow::Result;
use std::fmt::Write;
use testkit::support;

/// What every track does once, and then over and over. A `/` parts the commands.
pub struct Loop {
    pub name: &'static str,
    once: &'static str,
    again: &'static str,
}

/// Sixteen long notes, so that the last track to run them holds every voice.
const CHORD: &str = "notewait_off / loop_start 16 / cn4 127, 30000 / loop_end";

pub const LOOPS: [Loop; 10] = [
    Loop { name: "notes", once: "tempo 65535", again: "cn4 100, 1 / dn4 100, 1" },
    Loop {
        name: "chords",
        once: "tempo 240 / notewait_off",
        again: "cn4 100, 1 / dn4 100, 1 / en4 100, 1 / wait 1",
    },
    Loop {
        name: "notes with no rest",
        once: "notewait_off / mod_depth 99",
        again: "cn4 100, 1 / dn4 100, 1",
    },
    Loop {
        name: "glides",
        once: "tempo 65535 / porta_on / sweep_pitch 32000 / attack 9 / mod_depth 99 / mod_type 2 / notewait_off",
        again: "cn1 100, 30000 / cn8 100, 30000 / wait 40",
    },
    Loop {
        name: "controllers",
        once: "tempo 240 / mod_delay 1 / sweep_pitch 9000 / porta_time 255",
        again: "notewait_off / cn4 127, 900 / mod_depth_r 1, 127 / pan_r 0, 127 / pitchbend_r -99, 99 / main_volume_r 99, 127 / wait 1",
    },
    Loop {
        name: "wheel on a chord",
        once: CHORD,
        again: "tempo 240 / mod_depth 9 / pan 9 / wait 1 / mod_depth 99 / pan 99 / wait 1",
    },
    Loop { name: "mutes", once: CHORD, again: "mod_depth_r 1, 127 / mute 2 / mute 0" },
    Loop {
        name: "arithmetic",
        once: "",
        again: "setvar 0, 32767 / divvar_r 0, 1, 2 / cmp_ne_r 0, 0, 9 / cue 8",
    },
    Loop {
        name: "ties",
        once: "tempo 65535 / porta_on",
        again: "tieon / cn1 9, 1 / cn8 9, 1 / opentrack 1, Again",
    },
    Loop {
        name: "rests",
        once: "tempo 65535 / mod_depth 99 / cn4 127, 30000",
        again: "wait 30000",
    },
];

/// How many sequences share the 32 tracks.
pub const PLAYER_COUNTS: [usize; 2] = [16, 2];

pub fn number(loop_number: usize, program: usize, sharing: usize) -> usize {
    (loop_number * bank::PROGRAMS.len() + program) * PLAYER_COUNTS.len() + sharing
}

fn text(Loop { once, again, .. }: &Loop, program: usize, players: usize) -> String {
    let tracks = 32 / players;
    let mut commands = format!("alloctrack {}", (1 << tracks) - 1);
    for track in 1..tracks {
        _ = write!(commands, " / opentrack {track}, Once");
    }
    _ = write!(commands, " / Once: prg {program} / {once} / Again: {again} / jump Again");
    commands.replace(" / ", "\n")
}

/// Every loop on every program, shared out each way, in the order that [`number`] gives.
pub fn archive() -> Result<Vec<u8>> {
    let mut definition = String::from(
        "@WAVEARC\nWAVES : AUTO\n@BANK\nBANK : TEXT, \"bank.bnk\", WAVES\n@PLAYER\nALL : 16\n@SEQ\n",
    );
    let mut files = bank::sources();
    for (loop_number, each) in LOOPS.iter().enumerate() {
        for program in 0..bank::PROGRAMS.len() {
            for (sharing, players) in PLAYER_COUNTS.into_iter().enumerate() {
                let name = format!("S{}", number(loop_number, program, sharing));
                _ = writeln!(definition, "{name} : TEXT, \"{name}.smft\", BANK, 127, 64, 64, ALL");
                files.push((format!("{name}.smft"), text(each, program, players).into()));
            }
        }
    }
    let sources: Vec<_> = files.iter().map(|(name, bytes)| (name.as_str(), &bytes[..])).collect();
    with_bank_changed(&support::archive(&definition, &sources), bank::make_costly)
}
