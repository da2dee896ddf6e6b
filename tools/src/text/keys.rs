//! Key names: `cn4` is 60 and `cs4` is 61.

const NAMES: [&str; 12] = ["cn", "cs", "dn", "ds", "en", "fn", "fs", "gn", "gs", "an", "as", "bn"];

/// The number of a key name such as `cn4`, `fs3` or `cnm1`, in any letter case.
pub fn parse_key(name: &str) -> Option<u8> {
    let (note, octave) = name.split_at_checked(2)?;
    let note = NAMES.iter().position(|it| it.eq_ignore_ascii_case(note))? as u8;
    let octave = match octave.as_bytes() {
        [b'm' | b'M', b'1'] => 0,
        [digit @ b'0'..=b'9'] => digit - b'0' + 1,
        _ => return None,
    };
    Some(12 * octave + note).filter(|&key| key < 128)
}

pub fn key_name(key: u8) -> String {
    let note = NAMES[usize::from(key % 12)];
    (key / 12).checked_sub(1).map_or(format!("{note}m1"), |octave| format!("{note}{octave}"))
}
