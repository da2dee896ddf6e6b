//! The numbers of an archive's items, each of its own type so that a wrong one fails to compile.
//!
//! `septet build` writes them out under the names of the `.sarc`.

use crate::format::archive::Kind;
use crate::format::sequence::LOCAL_VARIABLES;

macro_rules! ids {
    ($(#[$doc:meta] $name:ident $(=> $kind:ident)?,)*) => {$(
        #[$doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name(pub u16);

        $(impl From<$name> for Item {
            fn from(id: $name) -> Self {
                Self { kind: Kind::$kind, number: id.0 }
            }
        })?
    )*};
}

ids! {
    /// An entry of `@SEQ`.
    SequenceId => Sequence,
    /// An entry of `@SEQARC`.
    SequenceArchiveId => SequenceArchive,
    /// An entry of `@BANK`.
    BankId => Bank,
    /// An entry of `@WAVEARC`.
    WaveArchiveId => WaveArchive,
    /// An entry of `@GROUP`.
    GroupId => Group,
    /// An entry of `@PLAYER`.
    PlayerId,
    /// An entry of `@STRM_PLAYER`.
    StreamPlayerId,
    /// An entry of `@STRM`.
    StreamId,
}

/// A sequence in a sequence archive.
///
/// A song cannot be passed off as one:
///
/// ```compile_fail
/// let jump: septet::EffectId = septet::SequenceId(0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EffectId(pub SequenceArchiveId, pub u16);

/// A wave in a wave archive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WaveId(pub WaveArchiveId, pub u16);

/// Something to load: a sequence, sequence archive, bank, wave archive or group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Item {
    pub(super) kind: Kind,
    pub(super) number: u16,
}

impl From<EffectId> for Item {
    /// The effect's whole sequence archive.
    fn from(EffectId(archive, _): EffectId) -> Self {
        archive.into()
    }
}

impl From<WaveId> for Item {
    /// The wave's whole wave archive.
    fn from(WaveId(archive, _): WaveId) -> Self {
        archive.into()
    }
}

/// A variable of a sequence: 0 to 15 are its own, and 16 to 31 are shared by all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable(pub u8);

/// Who sees a variable.
pub(super) enum Scope {
    Sequence,
    Shared,
}

impl Variable {
    /// `None` if there is no such variable.
    pub(super) fn scope(self) -> Option<Scope> {
        match usize::from(self.0) / LOCAL_VARIABLES {
            0 => Some(Scope::Sequence),
            1 => Some(Scope::Shared),
            _ => None,
        }
    }
}

/// A set of a sequence's tracks; bit n is track n, which is MIDI channel n + 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tracks(pub u16);

impl Tracks {
    /// Every track.
    pub const ALL: Self = Self(0xFFFF);

    /// Track `number` alone.
    pub const fn only(number: u8) -> Self {
        Self(1 << (number & 15))
    }
}
