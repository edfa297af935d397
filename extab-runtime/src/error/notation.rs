//! The ways a row can be written, so that messages quote it the way its author did.

use crate::entry::field::Field;

/// CPython's tables count instructions of this many bytes; `dis` prints bytes.
const INSTRUCTION_BYTES: i64 = 2;

/// One range and target, four ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `2..17 => 19`
    Exclusive,
    /// `2..=16 => 19`
    Inclusive,
    /// `4 to 32 -> 38`
    Dis,
    /// `4 to 34 -> 38`, under the header of pycdas
    Pycdas,
}

impl Notation {
    /// Whether this is a Python tool's listing.
    pub const fn counts_bytes(self) -> bool {
        matches!(self, Self::Dis | Self::Pycdas)
    }

    /// How many written units make one stored unit of `field`.
    pub(crate) const fn scale(self, field: Field) -> i64 {
        if self.counts_bytes() && !matches!(field, Field::Depth) { INSTRUCTION_BYTES } else { 1 }
    }

    /// How far, in stored units, the written `field` is below the stored one.
    pub(crate) const fn shortfall(self, field: Field) -> i64 {
        matches!((self, field), (Self::Inclusive | Self::Dis, Field::End)) as i64
    }

    /// How the stored `value` of `field` is written.
    pub(crate) const fn written(self, field: Field, value: u32) -> i64 {
        (value as i64 - self.shortfall(field)) * self.scale(field)
    }

    /// What stands between the start of a range and its end.
    pub(crate) const fn between(self) -> &'static str {
        match self {
            Self::Exclusive => "..",
            Self::Inclusive => "..=",
            Self::Dis | Self::Pycdas => " to ",
        }
    }
}
