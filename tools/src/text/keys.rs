//! Key names: `cn4` is 60 and `cs4` is 61.

const NOTES: [&str; 12] = ["cn", "cs", "dn", "ds", "en", "fn", "fs", "gn", "gs", "an", "as", "bn"];
const OCTAVES: [&str; 11] = ["m1", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];

/// The number of a key name such as `cn4`, `fs3` or `cnm1`, in any letter case.
///
/// ```
/// assert_eq!(septet_tools::parse_key("an4"), Some(69));
/// assert_eq!(septet_tools::parse_key("an9"), None);
/// ```
pub fn parse_key(name: &str) -> Option<u8> {
    let (note, octave) = name.split_at_checked(2)?;
    let note = NOTES.iter().position(|known| known.eq_ignore_ascii_case(note))?;
    let octave = OCTAVES.iter().position(|known| known.eq_ignore_ascii_case(octave))?;
    let key = 12 * octave + note;
    (key < 128).then_some(key as u8)
}

pub fn key_name(key: u8) -> String {
    let note = NOTES[usize::from(key % 12)];
    match key / 12 {
        0 => format!("{note}m1"),
        octave => format!("{note}{}", octave - 1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_is_read_back_from_its_name_in_either_case() {
        assert_eq!(key_name(60), "cn4");
        for key in 0..128 {
            assert_eq!(parse_key(&key_name(key)), Some(key));
            assert_eq!(parse_key(&key_name(key).to_uppercase()), Some(key));
        }
    }
}
