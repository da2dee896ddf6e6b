//! A size, as a person writes one.

/// The most bytes that an archive may take in RAM. Streams do not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget(pub usize);

impl std::str::FromStr for Budget {
    type Err = &'static str;

    /// ```
    /// assert_eq!("1.5M".parse(), Ok(septet_tools::Budget(1536 * 1024)));
    /// ```
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const HELP: &str = "write a size like 300000, 512K or 1.5M";
        let text = text.trim().to_ascii_lowercase();
        let unit_start = text.find(|letter: char| letter.is_ascii_alphabetic());
        let (number, unit) = text.split_at(unit_start.unwrap_or(text.len()));
        let unit_bytes = match unit {
            "" | "b" | "ib" => 1,
            "k" | "kb" | "kib" => 1 << 10,
            "m" | "mb" | "mib" => 1 << 20,
            _ => return Err(HELP),
        };
        match number.trim().parse::<f64>() {
            Ok(number) if number >= 0.0 => Ok(Self((number * f64::from(unit_bytes)) as usize)),
            _ => Err(HELP),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_powers_of_two_in_any_spelling() {
        for text in ["524288", "512K", " 512 kb ", "512KiB", "0.5m"] {
            assert_eq!(text.parse(), Ok(Budget(512 << 10)), "{text}");
        }
        for text in ["", "lots", "-1", "1G", "K"] {
            assert!(text.parse::<Budget>().is_err(), "{text}");
        }
    }
}
