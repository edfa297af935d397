//! What every contender returns.

use extab::Entry;

/// What an unwinder needs of an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answer {
    pub target: u32,
    pub depth: u32,
    pub lasti: bool,
}

impl From<Entry> for Answer {
    #[inline]
    fn from(Entry { target, depth, lasti, .. }: Entry) -> Self {
        Self { target, depth, lasti }
    }
}
