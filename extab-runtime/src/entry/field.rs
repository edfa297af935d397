//! An entry's numbers, and how large each may be.

pub(crate) const GROUP_BITS: u32 = 6;
pub(crate) const MAX_NUMBER_LEN: usize = 5;
pub(crate) const MAX_NUMBER: u32 = (1 << (GROUP_BITS * MAX_NUMBER_LEN as u32)) - 1;
pub(crate) const MAX_DEPTH: u32 = MAX_NUMBER >> 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "only the macros name it")]
pub enum Field {
    Start,
    Length,
    /// Not stored, but written in rows.
    End,
    Target,
    Depth,
}

impl Field {
    pub(crate) const fn max(self) -> u32 {
        match self {
            Self::Start | Self::Length | Self::Target => MAX_NUMBER,
            Self::End => 2 * MAX_NUMBER,
            Self::Depth => MAX_DEPTH,
        }
    }
}
