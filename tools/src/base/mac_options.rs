//! How SoundMusicSys and Beatnik files are read, where a file cannot say.

use std::str::FromStr;

/// The two generations share their resource types, but read some bits differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// SoundMusicSys, as on the Macintosh of 1994.
    Classic,
    /// Its successor, of RMF songs and HSB banks.
    Beatnik,
}

impl FromStr for Dialect {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_ascii_lowercase().as_str() {
            "classic" => Ok(Self::Classic),
            "beatnik" => Ok(Self::Beatnik),
            _ => Err("use classic or beatnik"),
        }
    }
}

/// Set with [`Job::set_mac_options`](crate::Job::set_mac_options). Start from the default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MacOptions {
    /// Without one, it is told from the file.
    pub dialect: Option<Dialect>,
    /// Ignore the fields that the original engine ignores, whatever their templates say.
    pub original_engine: bool,
}
