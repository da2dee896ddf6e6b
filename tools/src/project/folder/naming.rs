//! From a file's name to its id.

use std::path::Path;

/// The name up to its first dot, in capitals, with `_` for each other character.
pub fn stem(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let mut stem = String::new();
    for letter in name.chars().take_while(|&letter| letter != '.') {
        if joins_previous(letter) {
            stem.pop();
        }
        stem.push(if letter.is_ascii_alphanumeric() { letter.to_ascii_uppercase() } else { '_' });
    }
    stem
}

/// macOS may store `é` as `e` and an accent, and likewise kana and Hangul in parts. Other systems
/// store one character, and a folder must have the same ids on all of them.
fn joins_previous(letter: char) -> bool {
    matches!(letter, '\u{300}'..='\u{36F}' | '\u{3099}' | '\u{309A}' | '\u{1160}'..='\u{11FF}')
}

/// Whether `word` stands between two dots of the name, as in `jump.pcm8.wav`.
pub fn has_tag(path: &Path, word: &str) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    stem.split('.').skip(1).any(|tag| tag.eq_ignore_ascii_case(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_other_character_becomes_one_underscore() {
        assert_eq!(stem("fx/Big jump - 2.v3.WAV".as_ref()), "BIG_JUMP___2");
    }

    #[test]
    fn an_accent_counts_the_same_however_it_is_stored() {
        assert_eq!(stem("caf\u{E9}s.wav".as_ref()), "CAF_S");
        assert_eq!(stem("cafe\u{301}s.wav".as_ref()), "CAF_S");
    }

    #[test]
    fn a_tag_is_neither_the_name_nor_the_extension() {
        assert!(has_tag("jump.PCM8.wav".as_ref(), "pcm8"));
        assert!(!has_tag("pcm8.wav".as_ref(), "pcm8"));
        assert!(!has_tag("jump.pcm8".as_ref(), "pcm8"));
    }
}
