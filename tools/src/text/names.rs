//! Makes names from other people's files safe to write into sources.

const LONGEST_IDENTIFIER: usize = 48;
const LONGEST_LINE: usize = 300;

/// `name` as a label that every language of ours, C and Rust all take.
pub fn identifier(name: &str) -> String {
    let parts = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    let words: Vec<_> = parts.filter(|part| !part.is_empty()).collect();
    let mut identifier = words.join("_").to_ascii_uppercase();
    identifier.truncate(LONGEST_IDENTIFIER);
    identifier
}

/// `text` made safe for one line of a comment or a terminal.
pub fn one_line(text: &str) -> String {
    let is_break = |letter: char| letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}');
    text.replace(is_break, " ").trim().chars().take(LONGEST_LINE).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_leave_its_label_or_its_line() {
        assert_eq!(identifier("../Grand  piano (2)"), "GRAND_PIANO_2");
        assert_eq!(one_line(" one\r\n@two\u{2028}"), "one  @two");
    }
}
