//! The one thing that verification has to say, and where a macro is to say it.

use crate::error::text::Text;

#[derive(Clone, Copy)]
pub struct Diagnostic {
    /// What to mark. For a table, the id of a row, or `IN_CODE`.
    pub(super) site: usize,
    pub(super) message: Text,
}

pub(super) const IN_CODE: usize = usize::MAX;
