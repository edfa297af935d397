//! Gathering the steps of constant code, for `#![verify]` and `#![step]`.

pub(super) mod read_cause;
pub(super) mod reader;
